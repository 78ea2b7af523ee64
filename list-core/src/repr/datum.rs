//! The owning handle, with the operations that need only its word.
//!
//! A datum is one *word*. That is either an *immediate*, such as a small integer, or the address of
//! a *cell*. Unless the cell is static, the datum owns one *count* on it, which keeps the cell
//! live. Cloning adds a count. Dropping gives one up, and frees the cell if that was the last.
//!
//! The `SAFETY` comments cite two invariants of `repr/mod.rs` most. Invariant 2: each datum and
//! each field of a pair owns one count. Invariant 3: a datum reaches only pairs and vectors of its
//! own *mode*, which is persistent or mutable.

use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ptr;

use super::cell::{Body, Cell, Fields, ONE_OWNER};
use super::word::Word;
use super::{Mode, Mutable, Persistent, pool, release};

/// Any Scheme datum, in one machine word. Use it through its aliases, [`Value`] and [`MutValue`].
///
/// Cloning takes constant time and shares the datum. `==` is Scheme's `equal?`. `Display` and
/// `Debug` are Scheme's `write`, and `{:#}` pretty-prints. No operation recurses on the call stack,
/// so only memory limits the depth and length of a datum.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let form = scheme! { (define x 42) };
/// assert_eq!(form, Value::cons(Value::symbol("define"), scheme! { (x 42) }));
/// assert_eq!(form.iter().find_map(Value::as_i64), Some(42));
/// assert_eq!(form.to_string(), "(define x 42)");
/// ```
#[must_use = "a procedure returns its result, also one that ends in `_mut`, and does not leave it in the argument; assign it"]
#[repr(transparent)]
pub struct Datum<M: Mode> {
    pub(super) word: Word,
    // This makes mutable data neither `Send` nor `Sync` (invariant 5).
    mode: PhantomData<M>,
}

/// An immutable datum. It is `Send` and `Sync`, and is never circular.
pub type Value = Datum<Persistent>;

/// A datum whose pairs and vectors can be changed through any of its clones. It stays on one
/// thread.
///
/// It may be circular: see [`collect_cycles`](super::collect_cycles).
pub type MutValue = Datum<Mutable>;

impl<M: Mode> Datum<M> {
    /// The empty list.
    pub const NIL: Self = Self { word: Word::NIL, mode: PhantomData };
    /// The boolean `#t`.
    pub const TRUE: Self = Self { word: Word::TRUE, mode: PhantomData };
    /// The boolean `#f`.
    pub const FALSE: Self = Self { word: Word::FALSE, mode: PhantomData };

    /// Wraps a word, and takes over the caller's count on it.
    ///
    /// # Safety
    ///
    /// The word must belong to mode `M`. If it is counted, the caller must give up one count on it.
    #[inline]
    pub(super) const unsafe fn from_word(word: Word) -> Self {
        Self { word, mode: PhantomData }
    }

    /// Wraps a word, and adds a count to it.
    ///
    /// # Safety
    ///
    /// The word must be live and belong to mode `M`.
    #[inline]
    pub(super) unsafe fn clone_word(word: Word) -> Self {
        // SAFETY: the caller promises that the word is live and of this mode.
        unsafe { word.retain::<M>() };
        // SAFETY: the new count goes to the new datum (invariant 2).
        unsafe { Self::from_word(word) }
    }

    /// Returns the word. The caller takes over the datum's count on it.
    #[inline]
    pub(super) fn into_word(self) -> Word {
        ManuallyDrop::new(self).word
    }

    #[inline(always)]
    pub(crate) fn new_pair(car: Self, cdr: Self) -> Self {
        let pair = Fields { car: car.into_word(), cdr: cdr.into_word() };
        // SAFETY: the new cell has one count, and has taken over those of two words of this mode
        // (invariants 2 and 3).
        unsafe { Self::from_word(Word::counted_pair(Cell::allocate(Body { pair }))) }
    }

    /// Puts the items in front of `tail`: `[a, b]` and `(c)` give `(a b c)`.
    ///
    /// This is faster than making each pair in turn, because all the cells are allocated at once.
    /// The pool gives at most four at once, so a larger `N` does not compile.
    #[inline(always)]
    pub(crate) fn new_pairs<const N: usize>(items: [Self; N], tail: Self) -> Self {
        let cells = pool::allocate_cells::<N>();
        // The pairs take over the counts of the items, so the items must not be dropped.
        let items = ManuallyDrop::new(items);

        // The list grows from its back: each new pair has the list so far as its cdr.
        let mut list = tail.into_word();
        for index in (0..N).rev() {
            let pair = Fields { car: items[index].word, cdr: list };
            // SAFETY: the pool returned memory for a whole cell, which nothing else uses.
            unsafe { cells[index].write(Cell { body: Body { pair }, count: ONE_OWNER }) };
            list = Word::counted_pair(cells[index]);
        }
        // SAFETY: each new cell has one count, and has taken over those of two words of this mode
        // (invariants 2 and 3).
        unsafe { Self::from_word(list) }
    }

    #[inline]
    pub(crate) fn new_char(c: char) -> Self {
        Self { word: Word::character(c), mode: PhantomData }
    }

    #[inline]
    pub(crate) fn new_marker(index: u8) -> Self {
        Self { word: Word::marker(index), mode: PhantomData }
    }

    /// Returns whether this is the empty list.
    #[inline]
    #[must_use]
    pub fn is_null(&self) -> bool {
        self.word == Word::NIL
    }

    /// Returns whether this is a pair. The empty list is not a pair.
    #[inline]
    #[must_use]
    pub fn is_pair(&self) -> bool {
        // Literals are persistent (invariant 3), so a mutable pair is always counted.
        if M::MUTABLE { self.word.is_counted_pair() } else { self.word.is_pair() }
    }

    /// Returns whether the word is the whole datum. Such a datum equals only those with the same
    /// word.
    #[inline]
    pub(crate) fn is_immediate(&self) -> bool {
        self.word.is_immediate()
    }

    /// Returns a number that two live datums share exactly if they are the same cell, or the same
    /// immediate.
    #[inline]
    pub(crate) fn address(&self) -> usize {
        self.word.bits()
    }

    /// Returns a number that distinguishes this part of a datum from all others, even equal ones.
    ///
    /// That is the address of its cell. An immediate has no cell, so it is identified by the
    /// address of the field or slot that holds it.
    #[inline]
    pub(crate) fn identity(&self) -> usize {
        // A pair has the same address as its car field. The address of a field is aligned, so
        // setting these low bits makes the identity of the car differ from that of the pair.
        const FIELD_TAG: usize = 0b11;
        if self.is_immediate() { ptr::from_ref(self).addr() | FIELD_TAG } else { self.address() }
    }

    /// Returns whether an identity is that of a counted pair.
    pub(crate) fn is_identity_of_pair(identity: usize) -> bool {
        Word::is_counted_pair_bits(identity)
    }

    /// Returns whether this is the symbol `name`. With a constant short name, that is one
    /// comparison.
    #[inline(always)]
    pub(crate) fn has_name(&self, name: &str) -> bool {
        match Word::short_symbol(name) {
            Some(word) => self.word == word,
            None => self.has_long_name(name),
        }
    }

    /// Returns a short symbol's name, padded with NULs to a fixed length, and its length without
    /// them.
    #[inline]
    pub(crate) fn as_padded_symbol(&self) -> Option<(&str, usize)> {
        self.word.as_padded_symbol()
    }

    /// Returns the number of owners, or `None` for an immediate or a static cell.
    #[inline]
    pub(crate) fn owners(&self) -> Option<usize> {
        // SAFETY: `self` keeps the word live (invariant 2).
        unsafe { self.word.owners() }
    }
}

impl Value {
    /// Returns the car and the cdr, if this is a pair.
    #[inline]
    pub(crate) fn fields(&self) -> Option<&[Value; 2]> {
        // SAFETY: a pair starts with two words of this mode (invariants 1 and 3). `self` keeps
        // them live, and they do not change (invariants 2 and 4).
        self.word.pair().map(|pair| unsafe { pair.cast().as_ref() })
    }
}

impl<M: Mode> Clone for Datum<M> {
    #[inline]
    fn clone(&self) -> Self {
        // SAFETY: the word is of this mode, and `self` keeps it live (invariant 2).
        unsafe { Self::clone_word(self.word) }
    }
}

impl<M: Mode> Drop for Datum<M> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: `self` owns a count on a word of this mode (invariant 2), and is not used again.
        let was_last_owner = unsafe { self.word.release::<M>() };
        if was_last_owner {
            // SAFETY: the last count has just been given up.
            unsafe { release::destroy::<M>(self.word) };
        }
    }
}
