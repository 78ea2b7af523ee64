//! Building a list from its front.

use std::ptr;

use super::cell::Cell;
use super::word::Word;
use super::{Datum, Mode};

/// A list under construction. Nobody else can reach its pairs, so it may write to them in either
/// mode (invariant 4).
pub struct Builder<M: Mode> {
    head: Datum<M>,
    /// The last pair of `head`, or null if it has none.
    last: *mut Cell,
}

// SAFETY: `last` points into `head`, and is used only through `&mut self`.
unsafe impl<M: Mode + Send> Send for Builder<M> {}
// SAFETY: as for `Send`.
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

    /// Takes over the first pairs of a list, as far as nobody else can reach them, and returns the
    /// rest. It leaves the pair before a dotted tail, so that the rest is still a dotted list.
    #[inline]
    pub(crate) fn adopt(&mut self, list: Datum<M>) -> Datum<M> {
        let first = list.into_word();
        let (mut last, mut rest) = (ptr::null_mut::<Cell>(), first);
        // SAFETY: we own `first`, and through it each pair that has one owner. The count that the
        // last one's cdr owned goes to the result.
        unsafe {
            while rest.is_unshared_pair()
                && let cdr = (*rest.pair_cell()).body.pair.cdr
                && (cdr.is_pair() || cdr == Word::NIL)
            {
                (last, rest) = (rest.pair_cell(), cdr);
            }
            if !last.is_null() {
                (*last).body.pair.cdr = Word::NIL;
                self.end_with(Datum::from_word(first));
                self.last = last;
            }
            Datum::from_word(rest)
        }
    }

    /// Replaces the last element, if there is one.
    #[inline]
    pub(crate) fn set_last(&mut self, item: Datum<M>) {
        if !self.last.is_null() {
            // SAFETY: `head` keeps `last` live, nobody else can reach it, and its car owned a count.
            drop(unsafe {
                Datum::<M>::from_word(std::mem::replace(
                    &mut (*self.last).body.pair.car,
                    item.into_word(),
                ))
            });
        }
    }

    /// The list, with `tail` as its last cdr.
    #[inline(always)]
    pub fn finish(mut self, tail: Datum<M>) -> Datum<M> {
        self.end_with(tail);
        self.head
    }

    /// Replaces the final `()`, which needs no dropping.
    #[inline]
    fn end_with(&mut self, tail: Datum<M>) {
        if self.last.is_null() {
            self.head.word = tail.into_word();
        } else {
            // SAFETY: `head` keeps `last` live, and nobody else can reach it.
            unsafe { (*self.last).body.pair.cdr = tail.into_word() };
        }
    }
}
