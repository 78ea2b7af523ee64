//! The tagged word: a datum's bits, with no ownership. Only this file knows the tag bits.
//!
//! The lowest three bits are the *tag*. A word is either the address of a cell plus its tag, or an
//! *immediate*, which is the whole datum. These are the immediates, with the lowest bit last:
//!
//! ```text
//! [ value                                 101 ]  a small integer
//! [ 0 for (), 1 for #f, 2 for #t | 000 00 111 ]  a constant
//! [ code point                   | 000 01 111 ]  a character
//! [ name, padded with NULs       | len 10 111 ]  a short symbol
//! [ index                        | 000 11 111 ]  a marker, such as #!eof
//! ```

use std::ptr::{self, NonNull};
use std::slice;

use super::cell::{Cell, Fields};
use super::object::Object;

const TAG_BITS: u32 = 3;
const TAG_MASK: usize = 0b111;
/// This bit of the tag is set if there is no count: in the words of static cells, and in
/// immediates.
const UNCOUNTED_BIT: usize = 0b001;
const IMMEDIATE_BIT: usize = 0b100;

const COUNTED_PAIR: usize = 0b000;
const STATIC_PAIR: usize = COUNTED_PAIR | UNCOUNTED_BIT;
const COUNTED_OBJECT: usize = 0b010;
const STATIC_OBJECT: usize = COUNTED_OBJECT | UNCOUNTED_BIT;
const INTEGER: usize = 0b101;

/// The *class* is the tag 111 together with the two bits above it.
const CLASS_MASK: usize = 0b11_111;
const CONSTANT: usize = 0b00_111;
const CHARACTER: usize = 0b01_111;
const SYMBOL: usize = 0b10_111;
const MARKER: usize = 0b11_111;
/// The value of an immediate that has a class starts above the lowest byte.
const VALUE_SHIFT: u32 = 8;

const SYMBOL_LEN_SHIFT: u32 = 5;
const SYMBOL_LEN_MASK: usize = 0b111;
/// Symbols up to this length are always stored in the word, and longer ones never.
const SHORT_SYMBOL_BYTES: usize = size_of::<usize>() - 1;

/// Like `u32::from_le_bytes`, but makes no call. Literals are built in the compiler's interpreter,
/// where each call is slow.
macro_rules! u32_from_le_bytes {
    ($a:expr, $b:expr, $c:expr, $d:expr) => {
        $a as u32 | ($b as u32) << 8 | ($c as u32) << 16 | ($d as u32) << 24
    };
}
pub(super) use u32_from_le_bytes;

/// A datum's bits, with no ownership.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub(super) struct Word(NonNull<u8>);

// SAFETY: no safe method of a word follows its pointer. The types that own words decide for
// themselves whether they may cross threads.
unsafe impl Send for Word {}
// SAFETY: a `&Word` gives no more access than a copy of the word, which is `Send`.
unsafe impl Sync for Word {}

impl Word {
    pub const NIL: Self = Self::immediate(CONSTANT);
    pub const FALSE: Self = Self::immediate((1 << VALUE_SHIFT) | CONSTANT);
    pub const TRUE: Self = Self::immediate((2 << VALUE_SHIFT) | CONSTANT);

    #[inline]
    const fn immediate(bits: usize) -> Self {
        let pointer = ptr::without_provenance_mut(bits | UNCOUNTED_BIT);
        // SAFETY: the lowest bit is set, so the pointer is not null.
        Self(unsafe { NonNull::new_unchecked(pointer) })
    }

    /// Returns the immediate for an integer, or `None` if it does not fit beside the tag.
    #[inline]
    pub const fn integer(n: i64) -> Option<Self> {
        let shifted = (n as isize) << TAG_BITS;
        // The integer fits if shifting back restores it.
        if (shifted >> TAG_BITS) as i64 == n {
            Some(Self::immediate(shifted as usize | INTEGER))
        } else {
            None
        }
    }

    #[inline]
    pub const fn character(c: char) -> Self {
        Self::immediate(((c as usize) << VALUE_SHIFT) | CHARACTER)
    }

    #[inline]
    pub const fn marker(index: u8) -> Self {
        Self::immediate(((index as usize) << VALUE_SHIFT) | MARKER)
    }

    /// Packs a symbol's name into an immediate, or returns `None` if the name is too long.
    ///
    /// The name is copied in pieces that may overlap, such as `lamb` and `mbda` for `lambda`.
    /// Overlapping bytes are equal, so `|` can join the pieces. A loop over the bytes would be
    /// slower, because the processor would mispredict its end.
    #[inline]
    pub const fn short_symbol(name: &str) -> Option<Self> {
        let bytes = name.as_bytes();
        let len = bytes.len();
        if len > SHORT_SYMBOL_BYTES {
            return None;
        }

        // Byte `i` of the name goes to bit `8 * i` of `packed`.
        let packed = if let [a, b, c, d, ..] = *bytes
            && let [.., w, x, y, z] = *bytes
        {
            let first_four = u32_from_le_bytes!(a, b, c, d) as u64;
            let last_four = (u32_from_le_bytes!(w, x, y, z) as u64) << (8 * (len - 4));
            (first_four | last_four) as usize
        } else if len > 0 {
            // These three pieces cover a name of one, two or three bytes.
            let first = bytes[0] as usize;
            let middle = (bytes[len / 2] as usize) << (8 * (len / 2));
            let last = (bytes[len - 1] as usize) << (8 * (len - 1));
            first | middle | last
        } else {
            0
        };

        // The name must be in order in memory, so that it can be lent as a `&str`. Both branches
        // leave the lowest byte free for the length and the tag.
        let name_bits = if cfg!(target_endian = "little") {
            packed << VALUE_SHIFT
        } else {
            packed.swap_bytes()
        };
        Some(Self::immediate(name_bits | (len << SYMBOL_LEN_SHIFT) | SYMBOL))
    }

    #[inline]
    pub fn counted_pair(cell: NonNull<Cell>) -> Self {
        Self(cell.cast())
    }

    #[inline]
    pub fn counted_object(cell: NonNull<Cell>) -> Self {
        // SAFETY: the tag is smaller than a cell, so the sum stays inside the cell.
        Self(unsafe { cell.cast().add(COUNTED_OBJECT) })
    }

    /// Returns the word for a pair of a literal.
    ///
    /// # Safety
    ///
    /// `fields` must point to a pair in a static.
    pub const unsafe fn static_pair(fields: *const Fields) -> Self {
        // SAFETY: the tag is smaller than a pair, so the sum stays inside the pair.
        let tagged = unsafe { (fields as *mut u8).add(STATIC_PAIR) };
        // SAFETY: a pointer into a static is not null.
        Self(unsafe { NonNull::new_unchecked(tagged) })
    }

    pub const fn static_object(object: &'static Object) -> Self {
        let address = object as *const Object as *mut u8;
        // SAFETY: the tag is smaller than an object, so the sum stays inside the object.
        let tagged = unsafe { address.add(STATIC_OBJECT) };
        // SAFETY: a pointer into an object is not null.
        Self(unsafe { NonNull::new_unchecked(tagged) })
    }

    #[inline]
    pub fn bits(self) -> usize {
        self.0.addr().get()
    }

    #[inline]
    pub fn is_counted(self) -> bool {
        self.bits() & UNCOUNTED_BIT == 0
    }

    #[inline]
    pub fn is_immediate(self) -> bool {
        self.bits() & IMMEDIATE_BIT != 0
    }

    #[inline]
    pub fn is_pair(self) -> bool {
        self.bits() & TAG_MASK & !UNCOUNTED_BIT == COUNTED_PAIR
    }

    #[inline]
    pub fn is_counted_pair(self) -> bool {
        Self::is_counted_pair_bits(self.bits())
    }

    #[inline]
    pub fn is_counted_pair_bits(bits: usize) -> bool {
        bits & TAG_MASK == COUNTED_PAIR
    }

    #[inline]
    pub fn is_object(self) -> bool {
        self.bits() & TAG_MASK & !UNCOUNTED_BIT == COUNTED_OBJECT
    }

    /// Returns the address of the word's cell, by masking the tag off. It has no meaning for an
    /// immediate. A static cell has no count, so that field must not be used through the result.
    #[inline]
    pub fn cell(self) -> *mut Cell {
        // `map_addr` would be the usual way to mask a pointer. But it compiles to two instructions
        // here, and a walk along a list would wait for both at every pair.
        ptr::with_exposed_provenance_mut(self.0.as_ptr().expose_provenance() & !TAG_MASK)
    }

    /// Like [`cell`](Self::cell), but only for a counted pair. Its tag is zero and needs no
    /// masking.
    #[inline]
    pub fn pair_cell(self) -> *mut Cell {
        self.0.as_ptr().cast()
    }

    /// Returns the address of a pair's fields, or `None` if the word is not a pair.
    ///
    /// Masking the tag off would serve both kinds of pair. But a walk along a list would then wait
    /// for the mask at every pair, and it does not wait for a branch that is well predicted.
    #[inline(always)]
    pub fn pair(self) -> Option<NonNull<Fields>> {
        if self.is_counted_pair() {
            // The tag is zero, so the word is already the address.
            return Some(self.0.cast());
        }
        if self.bits() & TAG_MASK != STATIC_PAIR {
            return None;
        }

        mark_branch_as_unlikely();
        // SAFETY: `static_pair` added this tag to the address of a pair (invariant 1).
        Some(unsafe { self.0.sub(STATIC_PAIR) }.cast())
    }

    /// Returns the address of an object, or `None` if the word is not an object.
    #[inline(always)]
    pub fn object(self) -> Option<NonNull<Object>> {
        let tag = self.bits() & TAG_MASK;
        // SAFETY: an object's word is its address plus the tag (invariant 1).
        self.is_object().then(|| unsafe { self.0.sub(tag) }.cast())
    }

    #[inline]
    pub fn as_integer(self) -> Option<i64> {
        // The shift is signed, so it keeps the integer's sign.
        (self.bits() & TAG_MASK == INTEGER).then_some((self.bits() as isize >> TAG_BITS) as i64)
    }

    #[inline]
    pub fn as_character(self) -> Option<char> {
        if self.bits() & CLASS_MASK != CHARACTER {
            return None;
        }
        char::from_u32((self.bits() >> VALUE_SHIFT) as u32)
    }

    #[inline]
    pub fn as_marker(self) -> Option<u8> {
        (self.bits() & CLASS_MASK == MARKER).then_some((self.bits() >> VALUE_SHIFT) as u8)
    }

    /// Returns a short symbol's name with its padding, and the length without the padding:
    /// `("car\0\0\0\0", 3)` for `car`. The text is borrowed from the word's own bytes.
    #[inline]
    pub fn as_padded_symbol(&self) -> Option<(&str, usize)> {
        if self.bits() & CLASS_MASK != SYMBOL {
            return None;
        }

        // The byte with the tag is first in memory on a little-endian target, and otherwise last.
        let name_offset = if cfg!(target_endian = "little") { 1 } else { 0 };
        let name_start = ptr::from_ref(self).cast::<u8>().wrapping_add(name_offset);
        // SAFETY: these are the bytes of `self` other than the tag's, and the result borrows
        // `self`.
        let bytes = unsafe { slice::from_raw_parts(name_start, SHORT_SYMBOL_BYTES) };
        // SAFETY: only `short_symbol` makes such a word, and it stores a whole `str` and then NULs.
        let padded = unsafe { str::from_utf8_unchecked(bytes) };

        Some((padded, (self.bits() >> SYMBOL_LEN_SHIFT) & SYMBOL_LEN_MASK))
    }

    #[inline]
    pub fn as_short_symbol(&self) -> Option<&str> {
        let (padded, len) = self.as_padded_symbol()?;
        // SAFETY: the padded name starts with a whole `str` of this length.
        Some(unsafe { padded.get_unchecked(..len) })
    }
}

/// Does nothing, but the compiler takes a branch that calls a cold function to be unlikely.
#[cold]
#[inline(always)]
fn mark_branch_as_unlikely() {}
