//! Walking one list, or several in step, on behalf of a procedure.
//!
//! A walk moves a *cursor* along a list. It ends with `None` at `()`, and with an error that names
//! the procedure at a dotted tail or in a cycle.
//!
//! `L::peek` gives the element at the cursor. `L::step` moves the cursor, and returns true when it
//! finds that the list is circular. The cursor is then inside the cycle, whose length is the
//! *period*.

use super::Chain;
use crate::data::ListShape;
use crate::error::InProcedure;
use crate::{Datum, Error, ErrorKind, Mode};

/// A walk that fails, in the procedure's name, on reaching a dotted tail or finding a cycle.
pub(crate) struct Walk<'a, L: Chain> {
    list: &'a L,
    cursor: L::Cursor<'a>,
    procedure: &'static str,
}

impl<'a, L: Chain> Walk<'a, L> {
    #[inline(always)]
    pub fn new(procedure: &'static str, list: &'a L) -> Self {
        Self { list, cursor: L::cursor(list), procedure }
    }

    /// Starts a walk for a procedure whose result may be as long as the list. Fails if a copy of
    /// the list would not fit in memory.
    #[inline(always)]
    pub fn for_copy(procedure: &'static str, list: &'a L) -> Result<Self, Error> {
        L::check_copyable(list).in_procedure(procedure)?;
        Ok(Self::new(procedure, list))
    }

    /// Returns the next element, without moving past it.
    #[inline(always)]
    pub fn peek(&self) -> Result<Option<L::Ref<'a>>, Error> {
        L::peek(&self.cursor).map_or_else(|| self.result_at_end(), |item| Ok(Some(item)))
    }

    /// Returns the result of a walk that has no element left: `None` at `()`, and otherwise an
    /// error.
    #[inline(always)]
    fn result_at_end(&self) -> Result<Option<L::Ref<'a>>, Error> {
        if L::is_at_null(&self.cursor) {
            Ok(None)
        } else {
            Err(improper_list_error(self.list).in_procedure(self.procedure))
        }
    }

    /// Moves past an element. If that reveals a cycle, the next `peek` or `next` fails.
    #[inline(always)]
    pub fn step(&mut self) {
        let is_in_cycle = L::step(&mut self.cursor);
        if is_in_cycle {
            L::halt(&mut self.cursor);
        }
    }

    #[inline(always)]
    pub fn next(&mut self) -> Result<Option<L::Ref<'a>>, Error> {
        let Some(item) = L::peek(&self.cursor) else { return self.result_at_end() };
        self.step();
        Ok(Some(item))
    }

    /// Moves past entries of an association list whose keys are not `eq?` to `key`. This is only a
    /// shortcut for `assq`, and may stop early.
    #[inline]
    pub fn skip_other_keys<M: Mode>(&mut self, key: &Datum<M>) {
        L::skip_other_keys(&mut self.cursor, key);
    }

    /// Returns the next pair, and moves past it. The walk has then read the pair's cdr, so a
    /// callback may overwrite that.
    #[inline]
    pub fn next_pair(&mut self) -> Result<Option<L>, Error> {
        let pair = self.tail();
        Ok(self.next()?.map(|_| pair))
    }

    /// Returns the rest of the list, which shares its cells with the original.
    #[inline]
    pub fn tail(&self) -> L {
        L::tail_at(&self.cursor)
    }

    /// Collects the remaining elements.
    pub fn into_vec(mut self) -> Result<Vec<L::Ref<'a>>, Error> {
        let mut items = Vec::new();
        while let Some(item) = self.next()? {
            items.push(item);
        }
        Ok(items)
    }

    /// Collects the remaining pairs: `(a b)` gives `(a b)` and `(b)`.
    pub fn into_pairs(mut self) -> Result<Vec<L>, Error> {
        std::iter::from_fn(|| self.next_pair().transpose()).collect()
    }

    /// Adds the remaining elements to the end of `builder`.
    #[inline(always)]
    pub fn copy_into(mut self, builder: &mut L::Builder) -> Result<(), Error> {
        while let Some(item) = self.next()? {
            L::push(builder, L::own(item));
        }
        Ok(())
    }
}

/// Returns the error for a walk that has not ended at `()`.
#[cold]
fn improper_list_error<L: Chain>(list: &L) -> Error {
    match L::shape(list).proper_length(|| L::kind_of(list)) {
        Err(error) => error,
        // The walk found the list improper, but a callback has since changed pairs that it had
        // passed.
        Ok(_) => Error::dotted(),
    }
}

/// Returns a cursor that has passed `count` pairs, or `None` if the list has fewer.
///
/// A circular list has enough pairs for any count, and even a huge count is quick.
#[inline]
pub(crate) fn seek<L: Chain>(list: &L, count: usize) -> Option<L::Cursor<'_>> {
    let mut cursor = L::cursor(list);
    let mut steps_left = count;
    while steps_left > 0 {
        let has_ended = L::peek(&cursor).is_none();
        if has_ended {
            return None;
        }
        let is_in_cycle = L::step(&mut cursor);
        steps_left -= 1;
        if is_in_cycle {
            for _ in 0..without_whole_laps(list, steps_left) {
                L::step(&mut cursor);
            }
            break;
        }
    }
    Some(cursor)
}

/// Shortens a walk of `steps` pairs within the list's cycle. A whole lap leads back to the same
/// pair, so 7 steps in a cycle of 3 pairs are the same as 1 step.
#[cold]
fn without_whole_laps<L: Chain>(list: &L, steps: usize) -> usize {
    match L::shape(list) {
        ListShape::Circular { period, .. } => steps % period,
        ListShape::Proper(_) | ListShape::Dotted(_) => steps,
    }
}

/// Several lists walked together until the shortest ends. Some may be circular, but not all.
pub(crate) struct Lockstep<'a, L: Chain> {
    walks: Vec<Walk<'a, L>>,
    /// Which of the walks are known to be in a cycle.
    are_circular: Vec<bool>,
    /// The elements that `next` returned last. The vector is kept only to reuse its memory.
    items: Vec<L::Item>,
}

impl<'a, L: Chain> Lockstep<'a, L> {
    /// Starts a walk along each list. Fails if there are no lists.
    pub fn new(
        procedure: &'static str,
        lists: impl IntoIterator<Item = &'a L>,
    ) -> Result<Self, Error> {
        let walks: Vec<_> = lists.into_iter().map(|list| Walk::new(procedure, list)).collect();
        if walks.is_empty() {
            return Err(Error::new(ErrorKind::OutOfRange, "expected at least one list")
                .in_procedure(procedure));
        }
        Ok(Self { are_circular: vec![false; walks.len()], walks, items: Vec::new() })
    }

    /// As `new`, for a procedure whose result is as long as the shortest list. Fails if even that
    /// list is too long to copy.
    pub fn for_copy(
        procedure: &'static str,
        lists: impl IntoIterator<Item = &'a L>,
    ) -> Result<Self, Error> {
        let lockstep = Self::new(procedure, lists)?;
        let checks = lockstep.walks.iter().map(|walk| L::check_copyable(walk.list));
        // `Result::or` gives an error only if every check has failed.
        if let Some(Err(error)) = checks.reduce(Result::or) {
            return Err(error.in_procedure(procedure));
        }
        Ok(lockstep)
    }

    /// Returns the next element of each list, or `None` once any list has ended. Fails at a dotted
    /// tail, and if all the lists are circular.
    pub fn next(&mut self) -> Result<Option<&[L::Item]>, Error> {
        self.items.clear();
        // Every list is looked at, so a dotted tail is an error even if another list ends here.
        for walk in &self.walks {
            if let Some(item) = walk.peek()? {
                self.items.push(L::own(item));
            }
        }
        let has_any_ended = self.items.len() < self.walks.len();
        if has_any_ended {
            return Ok(None);
        }

        let would_never_end = self.are_circular.iter().all(|&is_circular| is_circular);
        if would_never_end {
            return Err(Error::circular().in_procedure(self.walks[0].procedure));
        }
        for (walk, is_circular) in self.walks.iter_mut().zip(&mut self.are_circular) {
            *is_circular |= L::step(&mut walk.cursor);
        }
        Ok(Some(&self.items))
    }

    /// Returns the next pair of each list, as [`Walk::next_pair`] does for one list.
    pub fn next_pairs(&mut self) -> Result<Option<Vec<L>>, Error> {
        let pairs = self.walks.iter().map(Walk::tail).collect();
        Ok(self.next()?.map(|_| pairs))
    }
}
