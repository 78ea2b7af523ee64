//! Literals in static memory, laid out at compile time.
//!
//! A macro expands to `static CELLS: Literal<P, O, S> = Literal::new(&CELLS, code, text)`. One
//! constant function that runs a small program compiles in linear time, where a constructor call
//! for each cell takes quadratic time. The program is checked as it runs, so a wrong one is a
//! panic and never an invalid word.

use super::Value;
use super::cell::Fields;
use super::object::{Object, ObjectKind};
use super::word::Word;

/// The operations of a literal's program. Each is one byte, then a little-endian operand of four.
///
/// Most make a datum and push it on a stack.
pub struct Op;

#[allow(missing_docs)]
impl Op {
    /// The operand is the value.
    pub const INTEGER: u8 = 0;
    /// Pops a tail and that many elements.
    pub const LIST: u8 = 1;
    /// This and the next three take that many bytes of the text.
    pub const SYMBOL: u8 = 2;
    pub const STRING: u8 = 3;
    pub const KEYWORD: u8 = 4;
    pub const NUMBER: u8 = 5;
    /// The operand is 0 for `()`, 1 for `#f` and 2 for `#t`.
    pub const CONSTANT: u8 = 6;
    pub const CHAR: u8 = 7;
    pub const MARKER: u8 = 8;
    /// This and the next two are followed by that many bytes.
    pub const WIDE_INTEGER: u8 = 9;
    pub const FLOAT: u8 = 10;
    pub const BYTES: u8 = 11;
    /// Pops that many elements.
    pub const VECTOR: u8 = 12;
    /// Copies the top of the stack to that place, below the stack.
    pub const SAVE: u8 = 13;
    /// Pushes a copy of that place.
    pub const LOAD: u8 = 14;
}

/// The pairs, objects and vector slots of one literal.
pub struct Literal<const PAIRS: usize, const OBJECTS: usize, const SLOTS: usize> {
    pairs: [Fields; PAIRS],
    objects: [Object; OBJECTS],
    slots: [Word; SLOTS],
    root: Word,
}

// SAFETY: a literal never changes, and points only to static memory that never changes.
unsafe impl<const P: usize, const O: usize, const S: usize> Sync for Literal<P, O, S> {}

impl<const PAIRS: usize, const OBJECTS: usize, const SLOTS: usize> Literal<PAIRS, OBJECTS, SLOTS> {
    /// Runs `code`, whose stack starts at `saved` and stays below `STACK`.
    ///
    /// `home` is the static being initialised. Were it another, the words would still be valid:
    /// every element of every `Literal` is. Two could then form a cycle, so no unsafe code may
    /// rely on a `Value` having none.
    pub const fn new<const STACK: usize>(
        home: &'static Self,
        saved: usize,
        mut code: &'static [u8],
        mut text: &'static str,
    ) -> Self {
        let mut pairs = [Fields { car: Word::NIL, cdr: Word::NIL }; PAIRS];
        let mut objects = [Object::scalar(ObjectKind::Float, 0, 0); OBJECTS];
        let mut slots = [Word::NIL; SLOTS];
        let mut stack = [Word::NIL; STACK];
        let (mut pair_count, mut object_count, mut slot_count, mut top) = (0, 0, 0, saved);

        while let &[op, a, b, c, d, ref rest @ ..] = code {
            code = rest;
            let operand = a as u32 | (b as u32) << 8 | (c as u32) << 16 | (d as u32) << 24;
            let mut len = operand as usize;
            let made = match op {
                Op::INTEGER => integer(operand as i32 as i64),
                Op::LIST => {
                    top -= 1;
                    let mut cdr = stack[top];
                    while len > 0 {
                        (len, top) = (len - 1, top - 1);
                        pairs[pair_count] = Fields { car: stack[top], cdr };
                        // SAFETY: `home` is static, and the index was checked.
                        cdr = unsafe { Word::static_pair(&raw const home.pairs[pair_count]) };
                        pair_count += 1;
                    }
                    Ok(cdr)
                }
                Op::SYMBOL..=Op::NUMBER => {
                    let name;
                    (name, text) = text.split_at(len);
                    textual(op, name)
                }
                Op::CONSTANT => Ok([Word::NIL, Word::FALSE, Word::TRUE][len]),
                Op::CHAR => Ok(Word::character(char::from_u32(operand).unwrap())),
                Op::MARKER => Ok(Word::marker(a)),
                Op::WIDE_INTEGER..=Op::BYTES => {
                    let bytes;
                    (bytes, code) = code.split_at(len);
                    binary(op, bytes)
                }
                Op::VECTOR => {
                    let first = home.slots.split_at(slot_count).1.split_at(len).0.as_ptr();
                    top -= len;
                    let mut index = 0;
                    while index < len {
                        slots[slot_count + index] = stack[top + index];
                        index += 1;
                    }
                    slot_count += len;
                    Err(Object::new(ObjectKind::Vector, len, first.cast()))
                }
                Op::SAVE => {
                    stack[len] = stack[top - 1];
                    continue;
                }
                Op::LOAD => Ok(stack[len]),
                _ => panic!("unknown operation in a literal"),
            };
            stack[top] = match made {
                Ok(word) => word,
                Err(object) => {
                    objects[object_count] = object;
                    object_count += 1;
                    Word::static_object(&home.objects[object_count - 1])
                }
            };
            top += 1;
        }
        Self { pairs, objects, slots, root: stack[saved] }
    }

    /// An element, from the back, of a datum that is a vector: the constants of one template.
    #[inline]
    pub fn element(&'static self, index: usize) -> Value {
        // SAFETY: as in `value`.
        unsafe { Value::from_word(self.slots[SLOTS - 1 - index]) }
    }

    /// The datum.
    pub const fn value(&'static self) -> Value {
        // SAFETY: `new` makes only immediates and static words, which need no count.
        unsafe { Value::from_word(self.root) }
    }
}

/// A word, or an object that still needs a place.
type Made = Result<Word, Object>;

const fn integer(n: i64) -> Made {
    match Word::integer(n) {
        Some(word) => Ok(word),
        None => Err(Object::scalar(ObjectKind::Integer, 0, n as u64)),
    }
}

const fn textual(op: u8, text: &'static str) -> Made {
    let kind = match op {
        Op::STRING => return Err(Object::new(ObjectKind::String, text.len(), text.as_ptr())),
        Op::KEYWORD => ObjectKind::Keyword,
        Op::NUMBER => ObjectKind::Number,
        _ => match Word::short_symbol(text) {
            Some(word) => return Ok(word),
            None => ObjectKind::Symbol,
        },
    };
    Err(Object::of_bytes(kind, text.as_bytes(), text.as_ptr()))
}

const fn binary(op: u8, bytes: &'static [u8]) -> Made {
    match op {
        Op::WIDE_INTEGER => integer(i64::from_le_bytes(*bytes.first_chunk().unwrap())),
        Op::FLOAT => Err(Object::scalar(
            ObjectKind::Float,
            0,
            u64::from_le_bytes(*bytes.first_chunk().unwrap()),
        )),
        _ => Err(Object::new(ObjectKind::Bytes, bytes.len(), bytes.as_ptr())),
    }
}
