//! Fast walks over pairs. They read the bare *words* of datums, and add to no reference count.
//!
//! That is safe because these walks call no code of the user's. Nothing can change or free a pair
//! during a walk, and the datum where the walk starts keeps *live* all that it reaches. Two equal
//! words are the same datum. The numbered invariants are in `repr/mod.rs`.
//!
//! The *mode* `M` is persistent or mutable. Only mutable pairs can form a cycle, and each walk has
//! its own way to end on one. A pair is *unshared* if it has one owner, and the cycle collector
//! does not watch it. A walk that steps only onto unshared pairs cannot loop, because the pair
//! where it would enter a cycle has two owners.
//!
//! A *managed* value is a Rust value inside a datum that holds further datums, and reports them.

use std::mem::ManuallyDrop;

use super::cell::{Field, Fields};
use super::word::Word;
use super::{Datum, Mode, MutValue, Mutable};

impl Word {
    /// Returns a copy of the car and cdr, if this is a pair. It adds to no count.
    ///
    /// # Safety
    ///
    /// The word must be live and belong to mode `M`.
    #[inline]
    pub(super) unsafe fn read_pair<M: Mode>(self) -> Option<Fields> {
        // A mutable pair is never static. Saying so here removes a branch from each step of a walk.
        let pair = self.pair().filter(|_| !M::MUTABLE || self.is_counted_pair())?;
        // SAFETY: a live pair starts with its fields (invariant 1), and no other thread writes to
        // them (invariants 4 and 5).
        Some(unsafe { pair.read() })
    }
}

/// How a list ends.
pub(crate) enum SpineEnd {
    /// The list ends in `()`, after this many pairs.
    Null { pairs: usize },
    /// The list ends in a dotted tail, after this many pairs.
    OtherAtom { pairs: usize },
    /// The list leads to a cycle of this many pairs.
    Cycle { period: usize },
}

impl<M: Mode> Datum<M> {
    /// Follows the cdrs to their end, or until they are known to form a cycle.
    ///
    /// This is Brent's cycle detection. The walk leaves a checkpoint behind, and has found a cycle
    /// if it comes back to it. The checkpoint moves up to the walk after 1, 3, 7, 15… steps. So it
    /// is soon inside any cycle, and stays there long enough for the walk to go all the way around.
    #[inline]
    pub(crate) fn spine_end(&self) -> SpineEnd {
        let mut rest = self.word;
        let mut steps = 0;
        let mut checkpoint = rest;
        let mut steps_at_checkpoint = 0;

        // SAFETY: all that `self` reaches is live and of its mode (invariants 2 and 3).
        while let Some(pair) = unsafe { rest.read_pair::<M>() } {
            rest = pair.cdr;
            steps += 1;
            if M::MUTABLE {
                if rest == checkpoint {
                    return SpineEnd::Cycle { period: steps - steps_at_checkpoint };
                }
                let is_time_to_move_checkpoint = steps > 2 * steps_at_checkpoint;
                if is_time_to_move_checkpoint {
                    checkpoint = rest;
                    steps_at_checkpoint = steps;
                }
            }
        }

        if rest == Word::NIL {
            SpineEnd::Null { pairs: steps }
        } else {
            SpineEnd::OtherAtom { pairs: steps }
        }
    }

    /// Skips `count` pairs, and returns the car or cdr of the next. Returns `None` if the list is
    /// too short. On a circular list it goes around as often as needed.
    #[inline]
    pub(crate) fn field_after(&self, count: usize, field: Field) -> Option<Self> {
        let mut rest = self.word;
        for _ in 0..count {
            // SAFETY: all that `self` reaches is live and of its mode (invariants 2 and 3).
            rest = unsafe { rest.read_pair::<M>() }?.cdr;
        }
        // SAFETY: `self` reaches `rest`, so that is live and of its mode too.
        let pair = unsafe { rest.read_pair::<M>() }?;
        // SAFETY: `self` reaches the fields of that pair too.
        Some(unsafe { Self::clone_word(pair.get(field)) })
    }
}

impl MutValue {
    /// Advances both lists past their leading elements that are the same word, and returns how many
    /// it skipped. `(a b c)` and `(a b d)` become `(c)` and `(d)`.
    ///
    /// This is a shortcut for `equal?`, which compares what is left, so it may stop early. It steps
    /// only onto unshared pairs. So it cannot loop in a cycle, and never passes a list's last pair.
    #[inline]
    pub(super) fn skip_same(&mut self, other: &mut Self) -> usize {
        let mut left = self.word;
        let mut right = other.word;
        let mut skipped = 0;

        // SAFETY: `self` and `other` keep every word here live and mutable (invariants 2 and 3).
        // They are replaced only after both clones have been made.
        unsafe {
            while let Some(left_pair) = left.read_pair::<Mutable>()
                && let Some(right_pair) = right.read_pair::<Mutable>()
                && left_pair.car == right_pair.car
                && left_pair.cdr.is_unshared_pair()
                && right_pair.cdr.is_unshared_pair()
            {
                left = left_pair.cdr;
                right = right_pair.cdr;
                skipped += 1;
            }
            let left_rest = Self::clone_word(left);
            let right_rest = Self::clone_word(right);
            *self = left_rest;
            *other = right_rest;
        }
        skipped
    }

    /// Advances an association list past its leading entries whose key is not `eq?` to `key`.
    ///
    /// This shortcut makes `assq` five times as fast. The caller searches what is left, so it may
    /// stop early, as it does at an entry that is not a pair. It steps only onto unshared pairs. So
    /// it cannot loop in a cycle, and never passes the list's last pair.
    #[inline]
    pub(super) fn skip_other_keys<M: Mode>(&mut self, key: &Datum<M>) {
        let mut rest = self.word;
        // SAFETY: `self` keeps every word here live and mutable (invariants 2 and 3). It is
        // replaced only after the clone has been made.
        unsafe {
            while let Some(pair) = rest.read_pair::<Mutable>()
                && let Some(entry) = pair.car.read_pair::<Mutable>()
                && !Self::is_word_eq(entry.car, key)
                && pair.cdr.is_unshared_pair()
            {
                rest = pair.cdr;
            }
            *self = Self::clone_word(rest);
        }
    }

    /// Returns whether a word is `eq?` to `key`. Either they are the same word, or they are two
    /// keywords or long symbols with the same name.
    ///
    /// # Safety
    ///
    /// The word must be live and mutable.
    #[inline(always)]
    unsafe fn is_word_eq<M: Mode>(word: Word, key: &Datum<M>) -> bool {
        // SAFETY: the caller keeps the word live.
        let datum = unsafe { Self::borrow_word(word) };
        word == key.word || key.has_same_long_name(&*datum)
    }

    /// Searches briefly for `target`, depth first. Returns false only if this datum certainly does
    /// not reach it.
    ///
    /// A mutation such as `set-cdr!` calls this to learn whether it may close a cycle, so the search
    /// must be cheap. It looks only inside pairs, and gives up with true after a few steps. It also
    /// returns true at any vector or managed value, which may be `target` or may lead to it.
    pub(super) fn may_reach_by_search(&self, target: &Self) -> bool {
        const MAX_STEPS: usize = 12;
        // The words still to visit. Each step pops one and pushes at most two.
        let mut stack = [self.word; MAX_STEPS + 1];
        let mut stack_len = 1;

        for _ in 0..MAX_STEPS {
            stack_len -= 1;
            let word = stack[stack_len];
            // SAFETY: all that `self` reaches is live and mutable (invariants 2 and 3).
            if let Some(pair) = unsafe { word.read_pair::<Mutable>() } {
                if word == target.word {
                    return true;
                }
                for field in [pair.cdr, pair.car] {
                    // Only a word with a reference count can lead to a mutable cell.
                    if field.is_counted() {
                        stack[stack_len] = field;
                        stack_len += 1;
                    }
                }
            } else {
                // SAFETY: `self` reaches the word, so it stays live and is mutable.
                let is_vector_or_managed = unsafe { Self::borrow_word(word) }.is_traceable();
                if is_vector_or_managed {
                    return true;
                }
            }

            let has_visited_all = stack_len == 0;
            if has_visited_all {
                return false;
            }
        }
        true
    }

    /// Wraps a word in a temporary datum, which neither adds to its count nor subtracts from it.
    ///
    /// # Safety
    ///
    /// The word must be mutable, and stay live while the handle is used. The handle must stay in
    /// its `ManuallyDrop`.
    #[inline]
    unsafe fn borrow_word(word: Word) -> ManuallyDrop<Self> {
        // SAFETY: the handle is never dropped, so it needs no count of its own (invariant 2).
        ManuallyDrop::new(unsafe { Self::from_word(word) })
    }
}
