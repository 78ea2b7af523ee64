//! Building a list from its front, by writing to the cdr of its last pair.
//!
//! A builder keeps the list so far, which ends in `()`, and a pointer to its `last` pair. Only the
//! builder can reach those pairs. So it may write to them even if they are persistent.
//!
//! A *word* is the bits of a datum. Each datum, car and cdr owns one reference *count* on the cell
//! that it points to. `into_word` and `from_word` pass that count on, and do not change it. A pair
//! is *unshared* if it has one owner, and the cycle collector does not watch it.
//!
//! The numbered invariants are in `repr/mod.rs`.

use std::{mem, ptr};

use super::cell::Cell;
use super::word::Word;
use super::{Datum, Mode};

/// A list under construction.
pub struct Builder<M: Mode> {
    /// The list so far. It ends in `()`.
    head: Datum<M>,
    /// The last pair of `head`, or null if it has none.
    last: *mut Cell,
}

// SAFETY: `last` points to a pair that `head` owns, so the builder may go wherever `head` may.
unsafe impl<M: Mode + Send> Send for Builder<M> {}
// SAFETY: no method that takes `&self` follows `last`.
unsafe impl<M: Mode + Sync> Sync for Builder<M> {}

impl<M: Mode> Default for Builder<M> {
    #[inline]
    fn default() -> Self {
        Self { head: Datum::NIL, last: ptr::null_mut() }
    }
}

impl<M: Mode> Builder<M> {
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.last.is_null()
    }

    /// Adds an element at the end.
    #[inline(always)]
    pub fn push(&mut self, item: Datum<M>) {
        let pair = Datum::new_pair(item, Datum::NIL);
        let cell = pair.word.pair_cell();
        self.end_with(pair);
        self.last = cell;
    }

    /// Moves the leading unshared pairs of `list` to the end of the builder, which saves copying
    /// them. Returns the rest of `list`.
    ///
    /// The last pair of a dotted list is never moved: `(a b . c)` adds `a`, and returns `(b . c)`.
    #[inline]
    pub(crate) fn adopt(&mut self, list: Datum<M>) -> Datum<M> {
        let first = list.into_word();
        let mut last_adopted: *mut Cell = ptr::null_mut();
        let mut rest = first;

        // First find the last pair that can be moved.
        // SAFETY: this function owns the count of `list`, which keeps its pairs live (invariant 2).
        while unsafe { is_adoptable(rest) } {
            last_adopted = rest.pair_cell();
            // SAFETY: an adoptable word is a counted pair (invariant 1).
            rest = unsafe { (*last_adopted).body.pair.cdr };
        }

        // Then cut the list after that pair, and attach the front to the builder.
        if !last_adopted.is_null() {
            // SAFETY: this pair and all before it have one owner, so nothing else can reach it
            // (invariant 4).
            unsafe { (*last_adopted).body.pair.cdr = Word::NIL };
            // SAFETY: the count of `list` goes to the builder.
            self.end_with(unsafe { Datum::from_word(first) });
            self.last = last_adopted;
        }
        // SAFETY: `rest` has the count of the cdr that was cut off above, or else that of `list`.
        unsafe { Datum::from_word(rest) }
    }

    /// Replaces the last element, if there is one.
    #[inline]
    pub(crate) fn set_last(&mut self, item: Datum<M>) {
        if self.last.is_null() {
            return;
        }
        // SAFETY: `head` keeps the last pair live, and nothing else can reach it (invariants 2 and
        // 4).
        let old_car = unsafe { mem::replace(&mut (*self.last).body.pair.car, item.into_word()) };
        // SAFETY: the car owned a count on a word of this mode (invariants 2 and 3).
        drop(unsafe { Datum::<M>::from_word(old_car) });
    }

    /// Returns the list, with `tail` as its last cdr.
    #[inline(always)]
    pub fn finish(mut self, tail: Datum<M>) -> Datum<M> {
        self.end_with(tail);
        self.head
    }

    /// Attaches `tail` in place of the final `()`, which needs no dropping. If the builder is used
    /// again, the caller must update `last`.
    #[inline]
    fn end_with(&mut self, tail: Datum<M>) {
        if self.last.is_null() {
            self.head.word = tail.into_word();
        } else {
            // SAFETY: `head` keeps the last pair live, and nothing else can reach it (invariants 2
            // and 4).
            unsafe { (*self.last).body.pair.cdr = tail.into_word() };
        }
    }
}

/// Returns whether a builder may take this word over: an unshared pair, whose cdr is a pair or
/// `()`.
///
/// So of `(a b . c)`, the pair `(b . c)` is left. The caller of `adopt` needs that pair to report a
/// dotted list, since a bare `c` is reported as "not a list".
///
/// # Safety
///
/// The word must be live.
#[inline(always)]
unsafe fn is_adoptable(word: Word) -> bool {
    // SAFETY: the caller keeps the word live.
    if !unsafe { word.is_unshared_pair() } {
        return false;
    }
    // SAFETY: the word is a live, counted pair (invariant 1).
    let cdr = unsafe { (*word.pair_cell()).body.pair.cdr };
    cdr.is_pair() || cdr == Word::NIL
}
