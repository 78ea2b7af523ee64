//! Walks that call no user code, so that nothing can change under them and they need take no
//! counts.

use super::cell::Fields;
use super::word::Word;
use super::{Datum, Mode, MutValue, Mutable};

impl Word {
    /// # Safety
    ///
    /// The word must be live and belong to mode `M`.
    #[inline]
    unsafe fn read_pair<M: Mode>(self) -> Option<Fields> {
        let (is_pair, cell) = if M::MUTABLE {
            (self.is_counted_pair(), self.pair_cell())
        } else {
            (self.is_pair(), self.cell())
        };
        // SAFETY: a live pair starts with its fields (invariant 1).
        is_pair.then(|| unsafe { cell.cast::<Fields>().read() })
    }
}

impl<M: Mode> Datum<M> {
    /// The number of pairs along the cdrs and whether `()` ends them, or the length of their cycle.
    #[inline]
    pub(crate) fn count_spine(&self) -> Result<(usize, bool), usize> {
        let (mut here, mut count) = (self.word, 0);
        let (mut mark, mut marked_at) = (here, 0);
        // SAFETY: `self` keeps live all that it reaches (invariant 2).
        while let Some(pair) = unsafe { here.read_pair::<M>() } {
            (here, count) = (pair.cdr, count + 1);
            if M::MUTABLE && here == mark {
                return Err(count - marked_at);
            }
            if M::MUTABLE && count > 2 * marked_at {
                (mark, marked_at) = (here, count);
            }
        }
        Ok((count, here == Word::NIL))
    }
}

// These two move only onto pairs with one owner, so they cannot go round: a cycle is entered at a
// pair with two, and so is the pair that `self` holds, if a cdr leads back to it.
impl MutValue {
    /// Moves two lists past the cars that they have in common, as far as their last pairs at most.
    /// Returns how many that was.
    #[inline]
    pub(super) fn skip_same(&mut self, other: &mut Self) -> usize {
        let (mut a, mut b, mut skipped) = (self.word, other.word, 0);
        // SAFETY: `self` and `other` keep live all that they reach, until both clones are made.
        unsafe {
            while let (Some(left), Some(right)) =
                (a.read_pair::<Mutable>(), b.read_pair::<Mutable>())
                && left.car == right.car
                && left.cdr.is_sole_pair()
                && right.cdr.is_sole_pair()
            {
                (a, b, skipped) = (left.cdr, right.cdr, skipped + 1);
            }
            (*self, *other) = (Self::clone_word(a), Self::clone_word(b));
        }
        skipped
    }

    /// Moves an association list past entries with other keys, if one word can tell.
    #[inline]
    pub(super) fn skip_other_keys<M: Mode>(&mut self, key: &Datum<M>) {
        let mut here = self.word;
        // SAFETY: `self` keeps live all that it reaches, until the clone is made.
        unsafe {
            while key.is_immediate()
                && let Some(pair) = here.read_pair::<Mutable>()
                && pair.car.read_pair::<Mutable>().is_some_and(|entry| entry.car != key.word)
                && pair.cdr.is_sole_pair()
            {
                here = pair.cdr;
            }
            *self = Self::clone_word(here);
        }
    }
}
