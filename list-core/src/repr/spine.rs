//! Walks that call no user code, so that nothing can change under them and they need
//! take no counts.

use std::mem::ManuallyDrop;

use super::cell::{Field, Fields};
use super::word::Word;
use super::{Datum, Mode, MutValue, Mutable};

impl Word {
    /// # Safety
    ///
    /// The word must be live and belong to mode `M`.
    #[inline]
    pub(super) unsafe fn read_pair<M: Mode>(self) -> Option<Fields> {
        let pair = self.pair().filter(|_| !M::MUTABLE || self.is_counted_pair())?;
        // SAFETY: a live pair starts with its fields (invariant 1).
        Some(unsafe { pair.read() })
    }
}

/// What a walk along the cdrs comes to.
pub(crate) enum SpineEnd {
    Null { pairs: usize },
    OtherAtom { pairs: usize },
    Cycle { period: usize },
}

impl<M: Mode> Datum<M> {
    /// Follows the cdrs to their end, or until they are known to form a cycle.
    #[inline]
    pub(crate) fn spine_end(&self) -> SpineEnd {
        let (mut here, mut count) = (self.word, 0);
        let (mut mark, mut marked_at) = (here, 0);
        // SAFETY: `self` keeps live all that it reaches (invariant 2).
        while let Some(pair) = unsafe { here.read_pair::<M>() } {
            (here, count) = (pair.cdr, count + 1);
            if M::MUTABLE && here == mark {
                return SpineEnd::Cycle { period: count - marked_at };
            }
            if M::MUTABLE && count > 2 * marked_at {
                (mark, marked_at) = (here, count);
            }
        }
        if here == Word::NIL {
            SpineEnd::Null { pairs: count }
        } else {
            SpineEnd::OtherAtom { pairs: count }
        }
    }

    /// Returns a field of the pair that follows `count` others. It goes round a cycle.
    #[inline]
    pub(crate) fn field_after(&self, count: usize, field: Field) -> Option<Self> {
        // SAFETY: `self` keeps live all that it reaches (invariant 2).
        unsafe {
            let here =
                (0..count).try_fold(self.word, |here, _| Some(here.read_pair::<M>()?.cdr))?;
            here.read_pair::<M>().map(|pair| Self::clone_word(pair.get(field)))
        }
    }
}

// The first two move only onto pairs with one owner, so they cannot go round: a cycle is entered at a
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
                && left.cdr.is_unshared_pair()
                && right.cdr.is_unshared_pair()
            {
                (a, b, skipped) = (left.cdr, right.cdr, skipped + 1);
            }
            (*self, *other) = (Self::clone_word(a), Self::clone_word(b));
        }
        skipped
    }

    /// Moves an association list past entries with other keys. `assq` is five times as fast for it.
    #[inline]
    pub(super) fn skip_other_keys<M: Mode>(&mut self, key: &Datum<M>) {
        let mut here = self.word;
        // SAFETY: `self` keeps live all that it reaches, until the clone is made.
        unsafe {
            let is_key = |word: Word| {
                word == key.word || key.has_long_name_of(&ManuallyDrop::new(Self::from_word(word)))
            };
            while let Some(pair) = here.read_pair::<Mutable>()
                && pair.car.read_pair::<Mutable>().is_some_and(|entry| !is_key(entry.car))
                && pair.cdr.is_unshared_pair()
            {
                here = pair.cdr;
            }
            *self = Self::clone_word(here);
        }
    }

    /// Whether a search of a few steps rules out that `target` can be reached from this.
    pub(super) fn stays_clear_of(&self, target: &Self) -> bool {
        const STEPS: usize = 12;
        let (mut pending, mut len) = ([self.word; STEPS + 2], 1);
        for _ in 0..STEPS {
            len -= 1;
            let word = pending[len];
            // SAFETY: `self` keeps live all that it reaches (invariant 2).
            match unsafe { word.read_pair::<Mutable>() } {
                Some(pair) if word != target.word => {
                    for field in [pair.cdr, pair.car] {
                        pending[len] = field;
                        len += usize::from(field.is_counted());
                    }
                }
                // SAFETY: as above, and the handle is not dropped.
                _ if ManuallyDrop::new(unsafe { Self::from_word(word) }).is_traceable() => {
                    return false;
                }
                _ => {}
            }
            if len == 0 {
                return true;
            }
        }
        false
    }
}
