//! Objects: every datum that is neither a pair nor small enough for the word.

use std::alloc::Layout;
use std::{ptr, slice};

use super::cell::{Body, Cell};
use super::word::Word;
use super::{Datum, Foreign, Mode, Value, pool};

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

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum ObjectKind {
    String,
    Symbol,
    Keyword,
    Number,
    Bytes,
    Integer,
    Float,
    /// Its payload is bytes: the eight of a float, and then the text that it was read from.
    SpelledFloat,
    Vector,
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
    /// From the top: the length, a hash of a symbol's or keyword's name, and a byte for the kind.
    header: u64,
    pub payload: Payload,
}

const LEN_SHIFT: u32 = 24;

/// Of a few bytes, with no loop and no call: so it is a constant for a constant name, and quick in
/// the compiler's interpreter. A collision costs no more than comparing the names.
#[inline(always)]
const fn hash(name: &[u8]) -> u16 {
    const ODD: u64 = 0x9E37_79B9;
    let &[first, .., w, x, y, z] = name else { return 0 };
    let end = w as u32 | (x as u32) << 8 | (y as u32) << 16 | (z as u32) << 24;
    let bits = end ^ (first as u32) << 5 ^ (name[name.len() / 2] as u32) << 13;
    ((bits as u64 * ODD) >> 24) as u16
}

impl Object {
    #[inline(always)]
    pub const fn new(kind: ObjectKind, len: usize, address: *const u8) -> Self {
        assert!(
            len as u64 >> (u64::BITS - LEN_SHIFT) == 0,
            "a datum has under 2^40 bytes or slots"
        );
        Self { header: (len as u64) << LEN_SHIFT | kind as u64, payload: Payload { address } }
    }

    /// Text or bytes, whose payload at `address` is or will be these.
    #[inline(always)]
    pub const fn of_bytes(kind: ObjectKind, bytes: &[u8], address: *const u8) -> Self {
        let mut object = Self::new(kind, bytes.len(), address);
        if matches!(kind, ObjectKind::Symbol | ObjectKind::Keyword) {
            object.header |= (hash(bytes) as u64) << 8;
        }
        object
    }

    #[inline]
    pub const fn scalar(kind: ObjectKind, detail: u8, bits: u64) -> Self {
        Self { header: (detail as u64) << LEN_SHIFT | kind as u64, payload: Payload { bits } }
    }

    #[inline]
    pub fn kind(&self) -> ObjectKind {
        // SAFETY: the constructors put a `ObjectKind` in the low byte.
        unsafe { std::mem::transmute::<u8, ObjectKind>(self.header as u8) }
    }

    #[inline]
    pub fn len(&self) -> usize {
        (self.header >> LEN_SHIFT) as usize
    }
}

/// The layout of the payload of `len` items that are already in memory somewhere.
#[inline]
pub(super) fn array_layout<T>(len: usize) -> Layout {
    Layout::array::<T>(len).expect("an array that exists has a layout")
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
    /// With the number of decimals it was written with, if the `data` dialect read it, or else 0.
    Float(f64, u8),
    Text(TextKind, &'a str),
    Bytes(&'a [u8]),
    Vector(usize),
    Foreign(&'a Foreign),
}

impl<M: Mode> Datum<M> {
    /// # Safety
    ///
    /// The object must own a payload that suits its kind and this mode (invariants 3 and 6).
    #[inline]
    pub(super) unsafe fn from_object(object: Object) -> Self {
        // SAFETY: the cell is new and has one count.
        unsafe { Self::from_word(Word::counted_object(Cell::allocate(Body { object }))) }
    }

    #[inline]
    pub(crate) fn new_integer(n: i64) -> Self {
        match Word::integer(n) {
            // SAFETY: an immediate has no mode and no count.
            Some(word) => unsafe { Self::from_word(word) },
            None => Self::new_wide_integer(n),
        }
    }

    #[cold]
    fn new_wide_integer(n: i64) -> Self {
        // SAFETY: any bits are an integer.
        unsafe { Self::from_object(Object::scalar(ObjectKind::Integer, 0, n as u64)) }
    }

    #[inline]
    pub(crate) fn new_float(x: f64, decimals: u8) -> Self {
        // Text has one NaN, so data has one: otherwise it would not read back equal.
        let x = if x.is_nan() { f64::NAN } else { x };
        // SAFETY: any bits are a float.
        unsafe { Self::from_object(Object::scalar(ObjectKind::Float, decimals, x.to_bits())) }
    }

    /// A float that remembers a spelling which its value and decimals do not give.
    pub(crate) fn new_spelled_float(x: f64, spelling: &str) -> Self {
        let x = if x.is_nan() { f64::NAN } else { x };
        let payload = [&x.to_le_bytes(), spelling.as_bytes()].concat();
        // SAFETY: the payload is a copy of those bytes.
        unsafe { Self::from_object(copy_bytes(ObjectKind::SpelledFloat, &payload)) }
    }

    /// What `new_spelled_float` was given.
    pub(crate) fn float_spelling(&self) -> Option<&str> {
        let object = self.object().filter(|object| object.kind() == ObjectKind::SpelledFloat)?;
        // SAFETY: the payload is that many bytes, and lives as long as the object (invariant 6).
        let payload = unsafe { slice::from_raw_parts(object.payload.address, object.len()) };
        str::from_utf8(&payload[size_of::<f64>()..]).ok()
    }

    #[inline(always)]
    pub(crate) fn new_text(sort: TextKind, text: &str) -> Self {
        let kind = match sort {
            TextKind::String => ObjectKind::String,
            TextKind::Keyword => ObjectKind::Keyword,
            TextKind::Number => ObjectKind::Number,
            TextKind::Symbol => match Word::short_symbol(text) {
                // SAFETY: an immediate has no mode and no count.
                Some(word) => return unsafe { Self::from_word(word) },
                None => ObjectKind::Symbol,
            },
        };
        // SAFETY: the payload is a copy of a `str`.
        unsafe { Self::from_object(copy_bytes(kind, text.as_bytes())) }
    }

    pub(crate) fn new_bytes(bytes: &[u8]) -> Self {
        // SAFETY: the payload is a copy of the bytes.
        unsafe { Self::from_object(copy_bytes(ObjectKind::Bytes, bytes)) }
    }

    pub(crate) fn new_vector(items: Vec<Self>) -> Self {
        let len = items.len();
        let slots = pool::allocate(array_layout::<Word>(len)).cast::<Word>();
        for (index, item) in items.into_iter().enumerate() {
            // SAFETY: there is room for `len` words.
            unsafe { slots.add(index).write(item.into_word()) };
        }
        // SAFETY: the payload is `len` owned words of this mode.
        unsafe { Self::from_object(Object::new(ObjectKind::Vector, len, slots.as_ptr().cast())) }
    }

    #[inline]
    pub(super) fn object(&self) -> Option<&Object> {
        // SAFETY: the cell starts with an object, which `self` keeps live and which never changes
        // (invariants 1, 2 and 6).
        self.word.object().map(|object| unsafe { object.as_ref() })
    }

    #[inline(always)]
    pub(crate) fn content(&self) -> Content<'_> {
        let word = self.word;
        if let Some(n) = word.as_integer() {
            Content::Integer(n)
        } else if let Some(name) = self.word.as_short_symbol() {
            Content::Text(TextKind::Symbol, name)
        } else if word.is_pair() {
            Content::Pair
        } else if let Some(object) = self.object() {
            // SAFETY: the object is live, and its payload lives as long as it does.
            unsafe { object_content(object) }
        } else if word == Word::NIL {
            Content::Null
        } else if let Some(c) = word.as_character() {
            Content::Char(c)
        } else if let Some(index) = word.as_marker() {
            Content::Marker(index)
        } else {
            Content::Bool(word == Word::TRUE)
        }
    }

    /// The integer, if it fits `i64`. Floats are not integers here, even `1.0`.
    #[inline]
    #[must_use]
    pub fn as_i64(&self) -> Option<i64> {
        self.word.as_integer().or_else(|| {
            let object = self.object().filter(|object| object.kind() == ObjectKind::Integer)?;
            // SAFETY: the payload of an integer is its bits (invariant 6).
            Some(unsafe { object.payload.bits } as i64)
        })
    }

    /// The name of a symbol that is too long for the word.
    #[inline]
    pub(crate) fn as_long_symbol(&self) -> Option<&str> {
        let object = self.object().filter(|object| object.kind() == ObjectKind::Symbol)?;
        // SAFETY: the object is live, and its payload lives as long as it does.
        if let Content::Text(_, name) = unsafe { object_content(object) } {
            Some(name)
        } else {
            None
        }
    }

    /// Whether this is the symbol `name`, which is too long for the word.
    #[inline(always)]
    pub(super) fn has_long_name(&self, name: &str) -> bool {
        let model = Object::of_bytes(ObjectKind::Symbol, name.as_bytes(), name.as_ptr());
        // SAFETY: the model's payload is `name`.
        self.object().is_some_and(|object| unsafe { is_same_name(object, &model) })
    }

    /// Whether both are the same keyword, or the same symbol that is too long for the word.
    #[inline(always)]
    pub(crate) fn has_long_name_of<N: Mode>(&self, other: &Datum<N>) -> bool {
        // SAFETY: both objects are live.
        self.object().is_some_and(|a| other.object().is_some_and(|b| unsafe { is_same_name(a, b) }))
    }

    /// Whether both are objects of one kind and length.
    #[inline]
    pub(crate) fn has_header_of(&self, other: &Self) -> bool {
        self.object().zip(other.object()).is_some_and(|(a, b)| a.header == b.header)
    }

    /// The first slot of a vector, and how many there are.
    #[inline]
    pub(super) fn raw_slots(&self) -> Option<(*mut Word, usize)> {
        let object = self.object().filter(|object| object.kind() == ObjectKind::Vector)?;
        // SAFETY: the payload of a vector is an address (invariant 6).
        Some((unsafe { object.payload.address }.cast_mut().cast(), object.len()))
    }

    /// Whether this is a pair or a vector.
    #[inline]
    pub(crate) fn is_container(&self) -> bool {
        self.is_pair() || self.raw_slots().is_some()
    }

    /// The same datum in any mode, unless it is a container or is tied to this thread.
    #[inline]
    pub(crate) fn to_mode<N: Mode>(&self) -> Option<Datum<N>> {
        let is_shareable = match self.content() {
            Content::Pair | Content::Vector(_) => false,
            Content::Foreign(foreign) => foreign.is_thread_safe(),
            _ => true,
        };
        // SAFETY: `self` keeps the word live, and both modes may hold it (invariant 3).
        is_shareable.then(|| unsafe { Datum::clone_word(self.word) })
    }
}

impl Value {
    /// An atom as a datum of either mode.
    #[inline(always)]
    pub(crate) fn into_atom<M: Mode>(self) -> Datum<M> {
        assert!(!M::MUTABLE || !self.is_container());
        // SAFETY: both modes may hold any atom that a `Value` does (invariant 3).
        unsafe { Datum::from_word(self.into_word()) }
    }

    #[inline]
    pub(crate) fn slots(&self) -> Option<&[Value]> {
        let (first, len) = self.raw_slots()?;
        // SAFETY: these are words of this mode, which `self` keeps live and which do not change
        // (invariants 2 to 4).
        Some(unsafe { slice::from_raw_parts(first.cast(), len) })
    }
}

/// # Safety
///
/// The payloads of both must be live.
#[inline(always)]
unsafe fn is_same_name(a: &Object, b: &Object) -> bool {
    a.header == b.header && matches!(a.kind(), ObjectKind::Symbol | ObjectKind::Keyword) && {
        // SAFETY: both are text of this length (invariant 6).
        let [a, b] =
            [a, b].map(|name| unsafe { slice::from_raw_parts(name.payload.address, b.len()) });
        // Most names need no call.
        match a.len() {
            8..=16 => {
                a.first_chunk::<8>() == b.first_chunk() && a.last_chunk::<8>() == b.last_chunk()
            }
            _ => a == b,
        }
    }
}

#[inline]
fn copy_bytes(kind: ObjectKind, bytes: &[u8]) -> Object {
    let copy = pool::allocate(Layout::for_value(bytes)).as_ptr();
    // SAFETY: the new memory is as long as `bytes`.
    unsafe { ptr::copy_nonoverlapping(bytes.as_ptr(), copy, bytes.len()) };
    Object::of_bytes(kind, bytes, copy)
}

/// # Safety
///
/// The object must belong to a datum that outlives the reference.
#[inline(always)]
unsafe fn object_content(object: &Object) -> Content<'_> {
    // SAFETY: each arm reads the payload as its kind says it was written (invariant 6).
    unsafe {
        let bytes = || slice::from_raw_parts(object.payload.address, object.len());
        let text = |sort| Content::Text(sort, str::from_utf8_unchecked(bytes()));
        match object.kind() {
            ObjectKind::String => text(TextKind::String),
            ObjectKind::Symbol => text(TextKind::Symbol),
            ObjectKind::Keyword => text(TextKind::Keyword),
            ObjectKind::Number => text(TextKind::Number),
            ObjectKind::Bytes => Content::Bytes(bytes()),
            ObjectKind::Integer => Content::Integer(object.payload.bits as i64),
            ObjectKind::Float => {
                Content::Float(f64::from_bits(object.payload.bits), object.len() as u8)
            }
            ObjectKind::SpelledFloat => Content::Float(
                f64::from_le_bytes(object.payload.address.cast::<[u8; 8]>().read()),
                0,
            ),
            ObjectKind::Vector => Content::Vector(object.len()),
            ObjectKind::Foreign => Content::Foreign(&*object.payload.address.cast()),
        }
    }
}
