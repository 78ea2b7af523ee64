//! The layout of an object: any datum that is neither a pair nor small enough for the word.
//!
//! An object is a *header* and a *payload*. The payload is either a number, or the address of the
//! object's text, bytes, vector slots or foreign value. The header has three parts:
//!
//! ```text
//! [ length: 40 bits | hash: 16 bits | kind: 8 bits ]
//! ```
//!
//! Only the *names*, which are symbols and keywords, have a hash. It lets one comparison of headers
//! distinguish most names, so there is no need for a symbol table.

use std::{mem, slice};

use super::word::u32_from_le_bytes;

const HASH_SHIFT: u32 = 8;
const LEN_SHIFT: u32 = 24;
const LEN_BITS: u32 = u64::BITS - LEN_SHIFT;

/// The number of decimals of an integer, or of a float that remembers none.
pub(super) const NO_DECIMALS: u8 = 0;

/// What an object is. That decides what its payload is (invariant 6).
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum ObjectKind {
    // The payload of the first four kinds is the address of UTF-8 text.
    String,
    Symbol,
    Keyword,
    Number,
    /// The payload is the address of the bytes.
    Bytes,
    /// The payload is the bits of an `i64`.
    Integer,
    /// The payload is the bits of an `f64`. The length is the number of decimals it was written
    /// with.
    Float,
    /// The payload is the address of bytes: the eight of an `f64`, then the text it was read from.
    SpelledFloat,
    /// The payload is the address of the slots, each of which is a word.
    Vector,
    /// The payload is the address of a boxed `Foreign`.
    Foreign,
}

#[derive(Clone, Copy)]
pub(super) union Payload {
    pub address: *const u8,
    pub bits: u64,
}

#[derive(Clone, Copy)]
#[repr(C, align(8))]
pub(super) struct Object {
    header: u64,
    pub payload: Payload,
}

impl Object {
    /// Returns an object whose payload is an address. Use [`of_bytes`](Self::of_bytes) for a name.
    #[inline(always)]
    pub const fn new(kind: ObjectKind, len: usize, address: *const u8) -> Self {
        assert!(len as u64 >> LEN_BITS == 0, "a datum has under 2^40 bytes or slots");
        Self { header: ((len as u64) << LEN_SHIFT) | kind as u64, payload: Payload { address } }
    }

    /// Returns an object for text or bytes, with a hash if it is a name. The `address` is that of
    /// `bytes` or of a copy of them.
    #[inline(always)]
    pub const fn of_bytes(kind: ObjectKind, bytes: &[u8], address: *const u8) -> Self {
        let mut object = Self::new(kind, bytes.len(), address);
        if matches!(kind, ObjectKind::Symbol | ObjectKind::Keyword) {
            object.header |= (hash_name(bytes) as u64) << HASH_SHIFT;
        }
        object
    }

    /// Returns an integer or a float. It has no length, so the header holds `decimals` instead.
    #[inline]
    pub const fn scalar(kind: ObjectKind, decimals: u8, bits: u64) -> Self {
        Self { header: ((decimals as u64) << LEN_SHIFT) | kind as u64, payload: Payload { bits } }
    }

    #[inline]
    pub fn kind(&self) -> ObjectKind {
        // SAFETY: the header is private, and each constructor puts an `ObjectKind` in its lowest
        // byte.
        unsafe { mem::transmute::<u8, ObjectKind>(self.header as u8) }
    }

    #[inline]
    pub fn len(&self) -> usize {
        (self.header >> LEN_SHIFT) as usize
    }

    #[inline(always)]
    pub fn has_header_of(&self, other: &Self) -> bool {
        self.header == other.header
    }

    /// # Safety
    ///
    /// The payload must be the address of text or bytes that outlive the reference to the object.
    #[inline(always)]
    pub unsafe fn bytes(&self) -> &[u8] {
        // SAFETY: the header has the number of bytes, and they never change (invariant 6).
        unsafe { slice::from_raw_parts(self.payload.address, self.len()) }
    }

    /// Returns whether both objects are the same symbol, or the same keyword.
    ///
    /// # Safety
    ///
    /// The payloads of both must not have been freed.
    #[inline(always)]
    pub unsafe fn is_same_name(&self, other: &Self) -> bool {
        if !self.has_header_of(other) {
            return false;
        }
        if !matches!(self.kind(), ObjectKind::Symbol | ObjectKind::Keyword) {
            return false;
        }

        let len = other.len();
        // SAFETY: the headers are equal, so `self` is a name of `len` bytes (invariant 6).
        let left = unsafe { slice::from_raw_parts(self.payload.address, len) };
        // SAFETY: `other` is a name too, so its payload is the address of text (invariant 6).
        let right = unsafe { other.bytes() };

        if (8..=16).contains(&len) {
            // Most names are this long. Their first and last eight bytes cover them completely,
            // and comparing those saves a call to `memcmp`.
            left.first_chunk::<8>() == right.first_chunk::<8>()
                && left.last_chunk::<8>() == right.last_chunk::<8>()
        } else {
            left == right
        }
    }
}

/// Hashes a name by its first byte, its middle byte and its last four bytes. A name of under five
/// bytes hashes to 0.
///
/// With no loop, the hash of a constant name is folded to a constant, and literals compile quickly.
/// A weak hash is enough, because a collision only means that the names are compared in full.
#[inline(always)]
const fn hash_name(name: &[u8]) -> u16 {
    /// This is 2^32 divided by the golden ratio, as in Fibonacci hashing.
    const MULTIPLIER: u64 = 0x9E37_79B9;
    let &[first, .., w, x, y, z] = name else { return 0 };
    let middle = name[name.len() / 2];

    // The shifts are arbitrary. They are not multiples of 8, so that equal bytes do not cancel out.
    let sample = u32_from_le_bytes!(w, x, y, z) ^ ((first as u32) << 5) ^ ((middle as u32) << 13);

    // Multiplying mixes the sample best into the middle bits of the product, so those are kept.
    ((sample as u64 * MULTIPLIER) >> 24) as u16
}
