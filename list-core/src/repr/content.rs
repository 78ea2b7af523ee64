//! Reading what a datum holds.
//!
//! A datum's word is a pair, an *immediate* (a small integer, short symbol, character, constant, or
//! marker such as `#!eof`), or an *object*, which is any other datum. An object has a kind, a
//! length and a *payload*: the bits of a number, or the address of its data. [`Datum::content`]
//! decodes any word, and the other accessors are shortcuts for one kind. The numbered invariants
//! are listed in `repr/mod.rs`.

use std::slice;

use super::object::{NO_DECIMALS, Object, ObjectKind};
use super::word::Word;
use super::{Datum, Foreign, Mode, Value};

/// The kinds of datum that are stored as text.
///
/// Numbers beyond `i64` and `f64` are among them, in their one printed form: this library reads,
/// writes and compares them far more than it computes with them, and text can be a literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TextKind {
    String,
    Symbol,
    Keyword,
    Number,
}

/// What a datum holds, as it is stored.
#[derive(Clone, Copy)]
pub(crate) enum Content<'a> {
    Null,
    Pair,
    Bool(bool),
    Char(char),
    Marker(u8),
    Integer(i64),
    /// The value, and the number of decimals that it was written with: 2 for `1.50`. That number is
    /// 0 unless the `data` dialect read the float.
    Float(f64, u8),
    Text(TextKind, &'a str),
    Bytes(&'a [u8]),
    /// The number is the vector's length.
    Vector(usize),
    Foreign(&'a Foreign),
}

impl<M: Mode> Datum<M> {
    #[inline]
    pub(super) fn object(&self) -> Option<&Object> {
        // SAFETY: the cell starts with an object (invariant 1). `self` keeps it live, and it never
        // changes (invariants 2 and 6).
        self.word.object().map(|object| unsafe { object.as_ref() })
    }

    #[inline]
    pub(super) fn object_of_kind(&self, kind: ObjectKind) -> Option<&Object> {
        self.object().filter(|object| object.kind() == kind)
    }

    /// Decodes the datum into an enum that safe code can match on. The common kinds are tried
    /// first.
    #[inline(always)]
    pub(crate) fn content(&self) -> Content<'_> {
        if let Some(n) = self.word.as_integer() {
            Content::Integer(n)
        } else if let Some(name) = self.word.as_short_symbol() {
            Content::Text(TextKind::Symbol, name)
        } else if self.word.is_pair() {
            Content::Pair
        } else if let Some(object) = self.object() {
            // SAFETY: the object belongs to `self`, which the result borrows.
            unsafe { object_content(object) }
        } else if self.word == Word::NIL {
            Content::Null
        } else if let Some(c) = self.word.as_character() {
            Content::Char(c)
        } else if let Some(index) = self.word.as_marker() {
            Content::Marker(index)
        } else {
            // Only `#t` and `#f` are left.
            Content::Bool(self.word == Word::TRUE)
        }
    }

    /// Returns the value of an integer that fits in `i64`. A float gives `None`, even `1.0`.
    #[inline]
    #[must_use]
    pub fn as_i64(&self) -> Option<i64> {
        self.word.as_integer().or_else(|| {
            let object = self.object_of_kind(ObjectKind::Integer)?;
            // SAFETY: the payload of an integer is its bits (invariant 6).
            Some(unsafe { object.payload.bits } as i64)
        })
    }

    /// Returns the text of a float that was made by `new_spelled_float`.
    pub(crate) fn float_spelling(&self) -> Option<&str> {
        let object = self.object_of_kind(ObjectKind::SpelledFloat)?;
        // SAFETY: the payload of this kind is bytes, which `self` keeps live (invariants 2 and 6).
        let bytes = unsafe { object.bytes() };
        str::from_utf8(&bytes[size_of::<f64>()..]).ok()
    }

    /// Returns the name of a symbol that is too long for the word.
    #[inline]
    pub(crate) fn as_long_symbol(&self) -> Option<&str> {
        let object = self.object_of_kind(ObjectKind::Symbol)?;
        // SAFETY: the object belongs to `self`, which the result borrows.
        let Content::Text(_, name) = (unsafe { object_content(object) }) else { return None };
        Some(name)
    }

    /// Returns whether this is the symbol `name`, which is too long for the word.
    #[inline(always)]
    pub(super) fn has_long_name(&self, name: &str) -> bool {
        let expected = Object::of_bytes(ObjectKind::Symbol, name.as_bytes(), name.as_ptr());
        // SAFETY: `self` keeps its payload live (invariant 2), and that of `expected` is `name`.
        self.object().is_some_and(|object| unsafe { object.is_same_name(&expected) })
    }

    /// Returns whether both are the same keyword, or the same symbol that is too long for the word.
    #[inline(always)]
    pub(crate) fn has_same_long_name<N: Mode>(&self, other: &Datum<N>) -> bool {
        let Some(left) = self.object() else { return false };
        let Some(right) = other.object() else { return false };
        // SAFETY: `self` and `other` keep the payloads live (invariant 2).
        unsafe { left.is_same_name(right) }
    }

    /// Returns whether both are objects of the same kind, length and hash, as equal objects are.
    #[inline]
    pub(crate) fn has_header_of(&self, other: &Self) -> bool {
        let Some(left) = self.object() else { return false };
        other.object().is_some_and(|right| left.has_header_of(right))
    }

    /// Returns the address of a vector's first slot, and the number of slots.
    #[inline]
    pub(super) fn raw_slots(&self) -> Option<(*mut Word, usize)> {
        let object = self.object_of_kind(ObjectKind::Vector)?;
        // SAFETY: the payload of a vector is an address (invariant 6).
        Some((unsafe { object.payload.address }.cast_mut().cast(), object.len()))
    }

    /// Returns whether this is a pair or a vector.
    #[inline]
    pub(crate) fn is_container(&self) -> bool {
        self.is_pair() || self.raw_slots().is_some()
    }

    /// Returns a clone of an atom, as a datum of mode `N`.
    ///
    /// Returns `None` for what the persistent and mutable modes cannot share: a pair, a vector, or
    /// a foreign value that must stay on its thread.
    #[inline]
    pub(crate) fn to_mode<N: Mode>(&self) -> Option<Datum<N>> {
        let is_shareable = match self.content() {
            Content::Pair | Content::Vector(_) => false,
            Content::Foreign(foreign) => foreign.is_thread_safe(),
            _ => true,
        };
        // SAFETY: `self` keeps the word live, and both modes may hold it (invariants 2 and 3).
        is_shareable.then(|| unsafe { Datum::clone_word(self.word) })
    }
}

impl Value {
    /// Converts an atom to a datum of either mode. Panics if asked to make a container mutable.
    #[inline(always)]
    pub(crate) fn into_atom<M: Mode>(self) -> Datum<M> {
        assert!(!M::MUTABLE || !self.is_container());
        // SAFETY: both modes may hold any atom that a `Value` holds (invariant 3). The count of
        // `self` goes to the result.
        unsafe { Datum::from_word(self.into_word()) }
    }

    /// Returns the elements, if this is a vector.
    #[inline]
    pub(crate) fn slots(&self) -> Option<&[Value]> {
        let (first, len) = self.raw_slots()?;
        // SAFETY: a `Value` is laid out as a word, and the slots are persistent words (invariant
        // 3). `self` keeps them live, and they do not change (invariants 2 and 4).
        Some(unsafe { slice::from_raw_parts(first.cast(), len) })
    }
}

/// Decodes an object's payload according to its kind.
///
/// # Safety
///
/// The object must belong to a datum that outlives the reference.
#[inline(always)]
unsafe fn object_content(object: &Object) -> Content<'_> {
    // SAFETY: the datum keeps the payload live (invariant 2). Each arm reads the payload as what
    // the kind says that it is, and text is UTF-8 (invariant 6).
    unsafe {
        let text = |kind: TextKind| Content::Text(kind, str::from_utf8_unchecked(object.bytes()));
        match object.kind() {
            ObjectKind::String => text(TextKind::String),
            ObjectKind::Symbol => text(TextKind::Symbol),
            ObjectKind::Keyword => text(TextKind::Keyword),
            ObjectKind::Number => text(TextKind::Number),
            ObjectKind::Bytes => Content::Bytes(object.bytes()),
            ObjectKind::Integer => Content::Integer(object.payload.bits as i64),
            ObjectKind::Float => {
                // A float has no length. That field holds how many decimals it was written with.
                let decimals = object.len() as u8;
                Content::Float(f64::from_bits(object.payload.bits), decimals)
            }
            ObjectKind::SpelledFloat => {
                // The payload is the float's eight bytes, and then the text it was read from. That
                // text is left out here: `float_spelling` returns it.
                let float_bytes = object.payload.address.cast::<[u8; 8]>().read();
                Content::Float(f64::from_le_bytes(float_bytes), NO_DECIMALS)
            }
            ObjectKind::Vector => Content::Vector(object.len()),
            ObjectKind::Foreign => Content::Foreign(&*object.payload.address.cast::<Foreign>()),
        }
    }
}
