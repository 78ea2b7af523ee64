//! The owning handle, with the operations that need only the word.

use std::marker::PhantomData;
use std::mem::ManuallyDrop;

use super::cell::{Body, Cell, Fields, ONE_OWNER};
use super::word::Word;
use super::{Mode, Mutable, Persistent, pool, release};

/// Any Scheme datum, in one word. Use it through its aliases, [`Value`] and [`MutValue`].
///
/// Cloning takes constant time and shares the datum. `==` is Scheme's `equal?`. `Display` and
/// `Debug` are Scheme's `write`, and `{:#}` pretty-prints. No operation recurses on the machine
/// stack, so depth and length are bounded by memory alone.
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
    // Makes mutable data neither `Send` nor `Sync` (invariant 5).
    mode: PhantomData<M>,
}

/// An immutable datum: `Send`, `Sync`, and never circular.
pub type Value = Datum<Persistent>;

/// A datum whose pairs and vectors can be changed through any alias. It stays on one thread.
///
/// It may be circular: see [`collect_cycles`](super::collect_cycles).
pub type MutValue = Datum<Mutable>;

impl<M: Mode> Datum<M> {
    /// The empty list.
    pub const NIL: Self = Self { word: Word::NIL, mode: PhantomData };
    /// `#t`.
    pub const TRUE: Self = Self { word: Word::TRUE, mode: PhantomData };
    /// `#f`.
    pub const FALSE: Self = Self { word: Word::FALSE, mode: PhantomData };

    /// # Safety
    ///
    /// The word must belong to mode `M`, and the caller must give up one count on it.
    #[inline]
    pub(super) const unsafe fn from_word(word: Word) -> Self {
        Self { word, mode: PhantomData }
    }

    /// # Safety
    ///
    /// The word must be live and belong to mode `M`.
    #[inline]
    pub(super) unsafe fn clone_word(word: Word) -> Self {
        // SAFETY: the word is live, and the new count goes to the new datum.
        unsafe {
            word.retain::<M>();
            Self::from_word(word)
        }
    }

    /// The word, with its count.
    #[inline]
    pub(super) fn into_word(self) -> Word {
        ManuallyDrop::new(self).word
    }

    #[inline(always)]
    pub(crate) fn new_pair(car: Self, cdr: Self) -> Self {
        let pair = Fields { car: car.into_word(), cdr: cdr.into_word() };
        // SAFETY: the cell is new, has one count, and owns two words of this mode.
        unsafe { Self::from_word(Word::counted_pair(Cell::allocate(Body { pair }))) }
    }

    /// Up to four items, before `tail`.
    #[inline(always)]
    pub(crate) fn new_pairs<const N: usize>(items: [Self; N], tail: Self) -> Self {
        let (cells, items, mut cdr) =
            (pool::allocate_cells::<N>(), ManuallyDrop::new(items), tail.into_word());
        for index in (0..N).rev() {
            let pair = Fields { car: items[index].word, cdr };
            // SAFETY: the pool gives whole cells to us alone.
            unsafe { cells[index].write(Cell { body: Body { pair }, count: ONE_OWNER }) };
            cdr = Word::counted_pair(cells[index]);
        }
        // SAFETY: each cell is new, has one count, and has taken over two words of this mode.
        unsafe { Self::from_word(cdr) }
    }

    #[inline]
    pub(crate) fn new_char(c: char) -> Self {
        Self { word: Word::character(c), mode: PhantomData }
    }

    #[inline]
    pub(crate) fn new_marker(index: u8) -> Self {
        Self { word: Word::marker(index), mode: PhantomData }
    }

    /// Whether this is the empty list.
    #[inline]
    #[must_use]
    pub fn is_null(&self) -> bool {
        self.word == Word::NIL
    }

    /// Whether this is a pair. The empty list is not.
    #[inline]
    #[must_use]
    pub fn is_pair(&self) -> bool {
        // Literals are persistent (invariant 3), so a mutable pair is always counted.
        if M::MUTABLE { self.word.is_counted_pair() } else { self.word.is_pair() }
    }

    /// Whether the word is the whole datum, so that no other word is equal to it.
    #[inline]
    pub(crate) fn is_immediate(&self) -> bool {
        self.word.is_immediate()
    }

    /// The same for two live datums exactly when they are one cell or one immediate.
    #[inline]
    pub(crate) fn address(&self) -> usize {
        self.word.bits()
    }

    /// Tells this part of a datum from all others: by its cell, or if it has none, by the field
    /// that holds it. The low bits keep a pair apart from its own car.
    #[inline]
    pub(crate) fn identity(&self) -> usize {
        if self.is_immediate() { std::ptr::from_ref(self).addr() | 3 } else { self.address() }
    }

    /// Whether an identity is that of a counted pair.
    pub(crate) fn is_identity_of_pair(identity: usize) -> bool {
        Word::is_counted_pair_bits(identity)
    }

    /// Whether this is the symbol `name`. With a constant short name, that is one comparison.
    #[inline(always)]
    pub(crate) fn has_name(&self, name: &str) -> bool {
        match Word::short_symbol(name) {
            Some(word) => self.word == word,
            None => self.has_long_name(name),
        }
    }

    /// A short symbol's name, filled up with NULs to a fixed length, and its own length.
    #[inline]
    pub(crate) fn as_padded_symbol(&self) -> Option<(&str, usize)> {
        self.word.as_padded_symbol()
    }

    /// The number of owners, if they are counted.
    #[inline]
    pub(crate) fn owners(&self) -> Option<usize> {
        // SAFETY: `self` keeps the word live (invariant 2).
        unsafe { self.word.owners() }
    }
}

impl Value {
    /// The car and the cdr.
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
        // SAFETY: `self` keeps the word live (invariant 2).
        unsafe { Self::clone_word(self.word) }
    }
}

impl<M: Mode> Drop for Datum<M> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: `self` owns a count (invariant 2), and the cell is destroyed only after the last.
        unsafe {
            if self.word.release::<M>() {
                release::destroy::<M>(self.word);
            }
        }
    }
}
