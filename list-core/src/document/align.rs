//! Lining up the elements of a new list with those of an old one, in O(n log n) time.

use std::collections::HashMap;
use std::ops::Range;

use foldhash::fast::FixedState;

use crate::Value;
use crate::data::Children;

/// The index of an old element, that of a new one, or both if they take one place.
pub(super) type Step = (Option<usize>, Option<usize>);

pub(super) struct Sides<'a> {
    pub old: &'a [&'a Value],
    pub new: &'a [&'a Value],
    /// For each new element, the old one that it is known to be or to be made from.
    pub known: Vec<Option<usize>>,
    /// For each old element, whether it is known to stand somewhere, and so is like no other.
    pub is_taken: Vec<bool>,
    /// For each old element, whether it is an atom after another element on its line.
    pub is_inline_atom: Vec<bool>,
}

impl Sides<'_> {
    /// Also adds to `known`.
    pub fn align(&mut self) -> Vec<Step> {
        self.match_unique();
        // Values that change places keep their spelling, but the lines and comments stay.
        let displaced = || {
            self.known
                .iter()
                .enumerate()
                .filter_map(|(new, &old)| Some([old.filter(|&old| old != new)?, new]))
        };
        let mut anchors = self.known.clone();
        if self.old.len() == self.new.len()
            && displaced().flatten().all(|index| self.is_inline_atom[index])
        {
            displaced().for_each(|[_, new]| anchors[new] = None);
        }
        let (mut steps, mut from) = (Vec::new(), (0, 0));
        for (old, new) in longest_rising(&anchors) {
            self.align_between(from.0..old, from.1..new, &anchors, &mut steps);
            steps.push((Some(old), Some(new)));
            from = (old + 1, new + 1);
        }
        self.align_between(from.0..self.old.len(), from.1..self.new.len(), &anchors, &mut steps);
        steps
    }

    /// A small atom has no identity, nor has a list that was made afresh. But the only such atom,
    /// or the only list with its head, on both sides is taken to be the same.
    fn match_unique(&mut self) {
        let mut places = HashMap::<(bool, &Value), [(usize, usize); 2], FixedState>::default();
        let old =
            (0..self.old.len()).filter(|&index| !self.is_taken[index]).map(|index| (0, index));
        let new = (0..self.new.len())
            .filter(|&index| self.known[index].is_none())
            .map(|index| (1, index));
        for (side, index) in old.chain(new) {
            let part = [self.old, self.new][side][index];
            let key = part.get(0).unwrap_or(part);
            if !key.is_container() {
                let place = &mut places.entry((part.is_container(), key)).or_default()[side];
                *place = (place.0 + 1, index);
            }
        }
        // In lists of one length, `(at 1 2)` to `(at 2 3)` is two changes, and no move.
        let is_moved = |old: usize, new: usize| old != new && self.old.len() == self.new.len();
        let is_permutation = places.values().all(|[(old, _), (new, _)]| old == new);
        for ((is_list, _), [(old_count, old), (new_count, new)]) in places {
            if (old_count, new_count) == (1, 1)
                && (is_list || is_permutation || !is_moved(old, new))
            {
                (self.known[new], self.is_taken[old]) = (Some(old), true);
            }
        }
    }

    /// Equal atoms, or lists with equal heads, of which nothing else is known.
    fn is_like(&self, old: usize, new: usize) -> bool {
        let head = |part: &'_ Value| {
            Some(part.get(0).filter(|head| !head.is_container()).cloned())
                .filter(|_| part.is_container())
        };
        let (a, b) = (self.old[old], self.new[new]);
        !self.is_taken[old]
            && self.known[new].is_none()
            && if a.is_container() { head(a) == head(b) } else { a == b }
    }

    /// Exact for removals alone and for insertions alone.
    fn align_between(
        &self,
        mut old: Range<usize>,
        mut new: Range<usize>,
        anchors: &[Option<usize>],
        steps: &mut Vec<Step>,
    ) {
        let is_same =
            |a: usize, b: usize| self.is_like(a, b) && look_equal(self.old[a], self.new[b]);
        let mut last = Vec::new();
        while !old.is_empty()
            && !new.is_empty()
            && !is_same(old.start, new.start)
            && is_same(old.end - 1, new.end - 1)
        {
            last.push((old.next_back(), new.next_back()));
        }
        while !old.is_empty() || !new.is_empty() {
            let is_paired = !old.is_empty() && !new.is_empty() && {
                // Of several lists with one head, the one that is unchanged is the one that stays.
                let next_is_same = old.len() > new.len() && is_same(old.start + 1, new.start)
                    || new.len() > old.len() && is_same(old.start, new.start + 1);
                old.len() == new.len() && anchors[new.start].is_none()
                    || is_same(old.start, new.start)
                    || self.is_like(old.start, new.start) && !next_is_same
            };
            steps.push(match is_paired {
                true => (old.next(), new.next()),
                false if old.len() >= new.len() => (old.next(), None),
                false => (None, new.next()),
            });
        }
        steps.extend(last.into_iter().rev());
    }
}

/// Equal in their own atoms, and in the first parts of their inner lists. To go to the end at each
/// level would take quadratic time.
fn look_equal(a: &Value, b: &Value) -> bool {
    const INNER_PARTS: usize = 32;
    let atom = |part| Some(part).filter(|part: &&Value| !part.is_container());
    Children::of(a).map(atom).eq(Children::of(b).map(atom))
        && a.parts().take(INNER_PARTS).map(atom).eq(b.parts().take(INNER_PARTS).map(atom))
}

/// The most `(value, index)` of `values` that rise in both.
fn longest_rising(values: &[Option<usize>]) -> Vec<(usize, usize)> {
    // The last of the best chain of each length, and what comes before each in its chain.
    let (mut ends, mut before) = (Vec::<(usize, usize)>::new(), vec![None; values.len()]);
    for (index, value) in
        values.iter().enumerate().filter_map(|(index, value)| Some((index, (*value)?)))
    {
        let len = ends.partition_point(|&(end, _)| end < value);
        before[index] = len.checked_sub(1).map(|shorter| ends[shorter]);
        match ends.get_mut(len) {
            Some(end) if end.0 == value => {}
            Some(end) => *end = (value, index),
            None => ends.push((value, index)),
        }
    }
    let mut chain =
        Vec::from_iter(std::iter::successors(ends.last().copied(), |&(_, index)| before[index]));
    chain.reverse();
    chain
}
