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
    /// For each new element, the old one from within which it comes.
    pub holders: Vec<Option<usize>>,
    /// For each old element, whether it is known to stand somewhere, and so is like no other.
    pub is_standing: Vec<bool>,
    pub seats: Vec<Seat>,
    /// Set if values have only changed places on their lines. They keep their spelling, but the
    /// lines and comments stay.
    pub keeps_places: bool,
}

/// Where an old element stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Seat {
    First,
    /// After another on its line.
    Inline,
    OwnLine,
}

impl<'a> Sides<'a> {
    /// Also adds to `known` and `is_standing`.
    pub fn align(&mut self) -> Vec<Step> {
        self.match_unique(|part| part.property_name().and_then(|_| head(part)));
        self.match_values();
        self.match_unique(head);
        // Among lists of one length, a number after the head is a value and no name.
        let takes_numbers = self.old.len() != self.new.len();
        self.match_unique(|part| head_and_name(part, takes_numbers));
        let anchors = self.anchors();
        let (mut steps, mut from) = (Vec::new(), (0, 0));
        for (old, new) in longest_rising(&anchors) {
            self.align_between(from.0..old, from.1..new, &anchors, &mut steps);
            steps.push((Some(old), Some(new)));
            from = (old + 1, new + 1);
        }
        self.align_between(from.0..self.old.len(), from.1..self.new.len(), &anchors, &mut steps);
        steps
    }

    fn is_inline_atom(&self, old: usize) -> bool {
        self.seats[old] == Seat::Inline && !self.old[old].is_container()
    }

    /// For each new element, the place that it would best have.
    fn anchors(&mut self) -> Vec<Option<usize>> {
        let mut anchors = self.known.clone();
        let displaced = Vec::from_iter(
            (anchors.iter().enumerate())
                .filter_map(|(new, &old)| Some([old.filter(|&old| old != new)?, new])),
        );
        self.keeps_places = self.old.len() == self.new.len()
            && displaced.as_flattened().iter().all(|&index| self.is_inline_atom(index));
        if self.keeps_places {
            displaced.iter().for_each(|&[_, new]| anchors[new] = None);
        }
        // In a column whose top is beside the head, what is sorted to the top goes there too.
        if self.seats.starts_with(&[Seat::First, Seat::Inline, Seat::OwnLine])
            && matches!(anchors[..], [Some(0), Some(2..), ..])
            && let Some(former_top) = anchors.iter().position(|&anchor| anchor == Some(1))
        {
            (anchors[1], anchors[former_top]) = (Some(1), None);
        }
        // The first part that is taken out of a list gets its place, unless a new list may be
        // what is left of that.
        let may_be_rest = |new: usize| {
            anchors[new].is_none() && self.holders[new].is_none() && self.new[new].is_container()
        };
        if (0..anchors.len()).any(may_be_rest) {
            return anchors;
        }
        let mut is_taken = self.is_standing.clone();
        for (anchor, holder) in anchors.iter_mut().zip(&self.holders) {
            if let Some(old) = holder.filter(|&old| anchor.is_none() && !is_taken[old]) {
                (*anchor, is_taken[old]) = (Some(old), true);
            }
        }
        anchors
    }

    /// A small atom has no identity, nor has a list that was made afresh. But the only part with
    /// its key on both sides is taken to be the same.
    fn match_unique(&mut self, key_of: impl Fn(&'a Value) -> Option<Key<'a>>) {
        let mut places = HashMap::<(bool, Key<'a>), [(usize, usize); 2], FixedState>::default();
        let old =
            (0..self.old.len()).filter(|&index| !self.is_standing[index]).map(|index| (0, index));
        let new = (0..self.new.len())
            .filter(|&index| self.known[index].is_none())
            .map(|index| (1, index));
        for (side, index) in old.chain(new) {
            let part = [self.old, self.new][side][index];
            if let Some(key) = key_of(part) {
                let place = &mut places.entry((part.is_container(), key)).or_default()[side];
                *place = (place.0 + 1, index);
            }
        }
        // In lists of one length, `(at 1 2)` to `(at 2 3)` is two changes, and no move.
        let is_changed = |this: &Self, old: usize, new: usize| {
            this.old.len() == this.new.len()
                && old != new
                && this.is_inline_atom(old)
                && this.is_inline_atom(new)
        };
        let is_permutation = places.values().all(|[(old, _), (new, _)]| old == new);
        for ((is_list, _), [(old_count, old), (new_count, new)]) in places {
            if (old_count, new_count) == (1, 1)
                && (is_list || is_permutation || !is_changed(self, old, new))
            {
                (self.known[new], self.is_standing[old]) = (Some(old), true);
            }
        }
    }

    /// In a property list, a value goes with its key.
    fn match_values(&mut self) {
        for new in 1..self.new.len() {
            if let Some(old) = self.known[new - 1].map(|key| key + 1)
                && self.new[new - 1].property_name().is_some()
                && self.known[new].is_none()
                && self.is_standing.get(old) == Some(&false)
            {
                (self.known[new], self.is_standing[old]) = (Some(old), true);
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
        !self.is_standing[old]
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

/// The atoms that an element is known by.
type Key<'a> = (&'a Value, Option<&'a Value>);

/// An atom is its own head.
fn head(part: &Value) -> Option<Key<'_>> {
    Some((part.get(0).unwrap_or(part), None)).filter(|(head, _)| !head.is_container())
}

/// As in `(define name …)`.
fn head_and_name(part: &Value, takes_numbers: bool) -> Option<Key<'_>> {
    let name =
        part.get(1).filter(|name| !name.is_container() && (takes_numbers || !name.is_number()));
    Some((head(part)?.0, Some(name?)))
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
