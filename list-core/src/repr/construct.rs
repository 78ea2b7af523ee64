//! Constructors of numbers, text, bytevectors and vectors.
//!
//! A small integer or a short symbol becomes an *immediate*, which is stored in the word itself.
//! Anything else becomes an *object*: a new cell, which owns the *payload* that has its text, bytes
//! or slots. A datum that can be an immediate always is one, so immediates are compared as words.
//!
//! A *word* is the bits of a datum. A datum that points to a cell owns one reference *count* on it,
//! and `into_word` passes that count on to whatever stores the word. The *mode* `M` is persistent
//! or mutable. The numbered invariants are in `repr/mod.rs`.

use std::alloc::Layout;
use std::ptr;

use super::cell::{Body, Cell};
use super::object::{NO_DECIMALS, Object, ObjectKind};
use super::word::Word;
use super::{Datum, Mode, TextKind, pool};

impl<M: Mode> Datum<M> {
    /// Moves an object into a new cell.
    ///
    /// # Safety
    ///
    /// The object must own a payload that suits its kind and this mode (invariants 3 and 6).
    #[inline]
    pub(super) unsafe fn from_object(object: Object) -> Self {
        let word = Word::counted_object(Cell::allocate(Body { object }));
        // SAFETY: the new cell has one count, which goes to the datum (invariant 2). The caller
        // promises that the object suits the mode.
        unsafe { Self::from_word(word) }
    }

    #[inline]
    pub(crate) fn new_integer(n: i64) -> Self {
        match Word::integer(n) {
            // SAFETY: an immediate has no count, and belongs to both modes.
            Some(word) => unsafe { Self::from_word(word) },
            None => Self::new_wide_integer(n),
        }
    }

    /// Returns an integer that is too large for the word, and so needs a cell.
    #[cold]
    fn new_wide_integer(n: i64) -> Self {
        // SAFETY: the payload of an integer is its bits (invariant 6).
        unsafe { Self::from_object(Object::scalar(ObjectKind::Integer, NO_DECIMALS, n as u64)) }
    }

    /// Returns a float that remembers how many decimals it was written with, such as 2 for `1.50`.
    /// A `decimals` of 0 means that there is nothing to remember.
    #[inline]
    pub(crate) fn new_float(x: f64, decimals: u8) -> Self {
        let object = Object::scalar(ObjectKind::Float, decimals, normalize_nan(x).to_bits());
        // SAFETY: the payload of a float is its bits (invariant 6).
        unsafe { Self::from_object(object) }
    }

    /// Returns a float that remembers the whole text that it was read from. This is for a text that
    /// cannot be printed again from the value and a number of decimals.
    pub(crate) fn new_spelled_float(x: f64, spelling: &str) -> Self {
        let payload = [&normalize_nan(x).to_le_bytes(), spelling.as_bytes()].concat();
        // SAFETY: the object owns a copy of the float's bytes and then the text (invariant 6).
        unsafe { Self::from_object(object_with_copy(ObjectKind::SpelledFloat, &payload)) }
    }

    /// Returns a string, symbol, keyword or big number with a copy of this text. A short symbol
    /// becomes an immediate. Any other text becomes an object.
    #[inline(always)]
    pub(crate) fn new_text(text_kind: TextKind, text: &str) -> Self {
        let kind = match text_kind {
            TextKind::String => ObjectKind::String,
            TextKind::Keyword => ObjectKind::Keyword,
            TextKind::Number => ObjectKind::Number,
            TextKind::Symbol => match Word::short_symbol(text) {
                // SAFETY: an immediate has no count, and belongs to both modes.
                Some(word) => return unsafe { Self::from_word(word) },
                None => ObjectKind::Symbol,
            },
        };
        // SAFETY: the object owns a copy of a `str`, so its text is UTF-8 (invariant 6).
        unsafe { Self::from_object(object_with_copy(kind, text.as_bytes())) }
    }

    pub(crate) fn new_bytes(bytes: &[u8]) -> Self {
        // SAFETY: the object owns a copy of the bytes (invariant 6).
        unsafe { Self::from_object(object_with_copy(ObjectKind::Bytes, bytes)) }
    }

    /// Returns a vector of the items. Its payload is a new array with one word, or *slot*, for
    /// each.
    ///
    /// The items are moved out of the `Vec`, because a payload must be allocated by the pool.
    pub(crate) fn new_vector(items: Vec<Self>) -> Self {
        let len = items.len();
        let slots = pool::allocate(pool::array_layout::<Word>(len)).cast::<Word>();
        for (index, item) in items.into_iter().enumerate() {
            // SAFETY: the new memory has room for `len` words, and `index` is below `len`.
            unsafe { slots.add(index).write(item.into_word()) };
        }

        let object = Object::new(ObjectKind::Vector, len, slots.as_ptr().cast());
        // SAFETY: each slot has taken over the count of an item of this mode (invariants 2 and 3).
        unsafe { Self::from_object(object) }
    }
}

/// Replaces any NaN by the standard one. All NaNs are written alike, so no other NaN would be equal
/// to itself after it is written and read back.
#[inline]
fn normalize_nan(x: f64) -> f64 {
    if x.is_nan() { f64::NAN } else { x }
}

/// Returns an object whose payload is a new copy of the bytes.
#[inline]
fn object_with_copy(kind: ObjectKind, bytes: &[u8]) -> Object {
    let copy = pool::allocate(Layout::for_value(bytes)).as_ptr();
    // SAFETY: the memory is as long as `bytes`. It is new, so the two do not overlap.
    unsafe { ptr::copy_nonoverlapping(bytes.as_ptr(), copy, bytes.len()) };
    Object::of_bytes(kind, bytes, copy)
}
