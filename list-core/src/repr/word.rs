//! The tagged word. Only this file knows the tag bits.

use std::ptr::{self, NonNull};

use super::cell::{Cell, Fields};
use super::object::Object;

const TAG: usize = 0b111;
const UNCOUNTED: usize = 0b001;
const PAIR: usize = 0b000;
const OBJECT: usize = 0b010;
const INTEGER: usize = 0b101;
const IMMEDIATE: usize = 0b100;

// Under tag 111, two more bits give the class. A symbol keeps its length in the three above.
const CLASS: usize = 0b11_111;
const CONSTANT: usize = 0b00_111;
const CHARACTER: usize = 0b01_111;
const SYMBOL: usize = 0b10_111;
const MARKER: usize = 0b11_111;

/// Symbols up to this length are always stored in the word, and longer ones never.
const SHORT_SYMBOL_BYTES: usize = size_of::<usize>() - 1;

/// A datum's bits, with no ownership.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub(super) struct Word(NonNull<u8>);

// SAFETY: a word alone gives no access; its owners state their own thread safety.
unsafe impl Send for Word {}
// SAFETY: as for `Send`.
unsafe impl Sync for Word {}

impl Word {
    pub const NIL: Self = Self::immediate(CONSTANT);
    pub const FALSE: Self = Self::immediate(1 << 8 | CONSTANT);
    pub const TRUE: Self = Self::immediate(2 << 8 | CONSTANT);

    #[inline]
    const fn immediate(bits: usize) -> Self {
        // SAFETY: the lowest bit is set, so the address is not null.
        Self(unsafe { NonNull::new_unchecked(ptr::without_provenance_mut(bits | UNCOUNTED)) })
    }

    #[inline]
    pub const fn integer(n: i64) -> Option<Self> {
        let shifted = (n as isize) << 3;
        if (shifted >> 3) as i64 == n {
            Some(Self::immediate(shifted as usize | INTEGER))
        } else {
            None
        }
    }

    #[inline]
    pub const fn character(c: char) -> Self {
        Self::immediate((c as usize) << 8 | CHARACTER)
    }

    #[inline]
    pub const fn marker(index: u8) -> Self {
        Self::immediate((index as usize) << 8 | MARKER)
    }

    #[inline]
    pub const fn short_symbol(name: &str) -> Option<Self> {
        let bytes = name.as_bytes();
        let len = bytes.len();
        if len > SHORT_SYMBOL_BYTES {
            return None;
        }
        // Pieces that overlap, instead of a loop whose end the processor would mispredict.
        let text = match (bytes, bytes) {
            (&[a, b, c, d, ..], &[.., w, x, y, z]) => {
                let front = a as u64 | (b as u64) << 8 | (c as u64) << 16 | (d as u64) << 24;
                let back = w as u64 | (x as u64) << 8 | (y as u64) << 16 | (z as u64) << 24;
                (front | back << (8 * (len - 4))) as usize
            }
            (&[first, ..], &[.., last]) => {
                first as usize
                    | (bytes[len / 2] as usize) << (8 * (len / 2))
                    | (last as usize) << (8 * (len - 1))
            }
            _ => 0,
        };
        // Either way the name lies in memory in order, beside the tag byte.
        let text = if cfg!(target_endian = "little") { text << 8 } else { text.swap_bytes() };
        Some(Self::immediate(text | len << 5 | SYMBOL))
    }

    #[inline]
    pub fn counted_pair(cell: NonNull<Cell>) -> Self {
        Self(cell.cast())
    }

    #[inline]
    pub fn counted_object(cell: NonNull<Cell>) -> Self {
        // SAFETY: the offset stays inside the cell.
        Self(unsafe { cell.cast().add(OBJECT) })
    }

    /// # Safety
    ///
    /// `fields` must point to a pair in a static.
    pub const unsafe fn static_pair(fields: *const Fields) -> Self {
        // SAFETY: the offset stays inside the pair, so the address is not null.
        Self(unsafe { NonNull::new_unchecked((fields as *mut u8).add(PAIR | UNCOUNTED)) })
    }

    pub const fn static_object(object: &'static Object) -> Self {
        let address = object as *const Object as *mut u8;
        // SAFETY: the offset stays inside the object, so the address is not null.
        Self(unsafe { NonNull::new_unchecked(address.add(OBJECT | UNCOUNTED)) })
    }

    #[inline]
    pub fn bits(self) -> usize {
        self.0.addr().get()
    }

    #[inline]
    pub fn is_counted(self) -> bool {
        self.bits() & UNCOUNTED == 0
    }

    #[inline]
    pub fn is_immediate(self) -> bool {
        self.bits() & IMMEDIATE != 0
    }

    #[inline]
    pub fn is_pair(self) -> bool {
        self.bits() & TAG & !UNCOUNTED == PAIR
    }

    #[inline]
    pub fn is_counted_pair(self) -> bool {
        Self::is_counted_pair_bits(self.bits())
    }

    #[inline]
    pub fn is_counted_pair_bits(bits: usize) -> bool {
        bits & TAG == PAIR
    }

    #[inline]
    pub fn is_object(self) -> bool {
        self.bits() & TAG & !UNCOUNTED == OBJECT
    }

    /// The cell of a pointer word. A static cell ends before the count.
    #[inline]
    pub fn cell(self) -> *mut Cell {
        // `map_addr` compiles to two steps here, and a walk waits for both at every pair.
        ptr::with_exposed_provenance_mut(self.0.as_ptr().expose_provenance() & !TAG)
    }

    /// The start of a pair, if this is one.
    #[inline(always)]
    pub fn pair(self) -> Option<NonNull<Fields>> {
        // A branch, where masking would make a walk wait for one more step at every pair.
        #[cold]
        #[inline(always)]
        fn rarely() {}
        if self.is_counted_pair() {
            return Some(self.0.cast());
        }
        if self.bits() & TAG != PAIR | UNCOUNTED {
            return None;
        }
        rarely();
        // SAFETY: the tag is an offset within the pair.
        Some(unsafe { self.0.sub(PAIR | UNCOUNTED) }.cast())
    }

    /// The start of an object, if this is one.
    #[inline(always)]
    pub fn object(self) -> Option<NonNull<Object>> {
        // SAFETY: the tag is an offset within the object.
        self.is_object().then(|| unsafe { self.0.sub(self.bits() & TAG) }.cast())
    }

    /// The cell of a counted pair, whose tag is zero: a walk saves the masking on each step.
    #[inline]
    pub fn pair_cell(self) -> *mut Cell {
        self.0.as_ptr().cast()
    }

    #[inline]
    pub fn as_integer(self) -> Option<i64> {
        (self.bits() & TAG == INTEGER).then_some((self.bits() as isize >> 3) as i64)
    }

    #[inline]
    pub fn as_character(self) -> Option<char> {
        if self.bits() & CLASS == CHARACTER {
            char::from_u32((self.bits() >> 8) as u32)
        } else {
            None
        }
    }

    #[inline]
    pub fn as_marker(self) -> Option<u8> {
        (self.bits() & CLASS == MARKER).then_some((self.bits() >> 8) as u8)
    }

    /// The name, filled up with NULs to the greatest length, and its own length.
    #[inline]
    pub fn as_padded_symbol(&self) -> Option<(&str, usize)> {
        if self.bits() & CLASS != SYMBOL {
            return None;
        }
        let start =
            ptr::from_ref(self).cast::<u8>().wrapping_add(cfg!(target_endian = "little").into());
        // SAFETY: only `short_symbol` makes this class, and it put a whole `str` there, then zeros.
        let padded = unsafe {
            str::from_utf8_unchecked(std::slice::from_raw_parts(start, SHORT_SYMBOL_BYTES))
        };
        Some((padded, self.bits() >> 5 & 7))
    }

    #[inline]
    pub fn as_short_symbol(&self) -> Option<&str> {
        // SAFETY: the length is that of the `str` which the padded name starts with.
        self.as_padded_symbol().map(|(padded, len)| unsafe { padded.get_unchecked(..len) })
    }
}
