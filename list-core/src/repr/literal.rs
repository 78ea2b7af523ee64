//! Literals in static memory, laid out at compile time.
//!
//! A macro expands to a static `Literal`, whose initialiser calls `Literal::new` with some `code`
//! and `text`. The code is a program for a small stack machine. For `(1 ab)`, the text is `"ab"`
//! and the program is `INTEGER 1, SYMBOL 2, CONSTANT 0, LIST 2`. All this runs in the compiler's
//! interpreter, where each function call is slow.
//!
//! A datum is one machine *word*. A small integer or a short symbol fits in the word itself. Larger
//! atoms and vectors are *objects*, which the word points to. So an operation makes either a
//! finished word (`Made::Word`), or an object that `new` has yet to store (`Made::Object`).
//!
//! One constant function that runs a program compiles in linear time, where a constructor call for
//! each cell takes quadratic time. The program is checked as it runs, so a wrong one is a panic and
//! never an invalid word.

use super::Value;
use super::cell::Fields;
use super::object::{NO_DECIMALS, Object, ObjectKind};
use super::word::{Word, u32_from_le_bytes};

/// The operations of a literal's program. Each is one byte, followed by an operand `n` of four
/// bytes in little-endian order.
pub struct Op;

impl Op {
    /// Pushes the integer `n`, which is signed.
    pub const INTEGER: u8 = 0;
    /// Pops a tail and then `n` elements, and pushes their list.
    pub const LIST: u8 = 1;
    /// Pushes a symbol, from the next `n` bytes of the text.
    pub const SYMBOL: u8 = 2;
    /// Pushes a string, from the next `n` bytes of the text.
    pub const STRING: u8 = 3;
    /// Pushes a keyword, from the next `n` bytes of the text.
    pub const KEYWORD: u8 = 4;
    /// Pushes a number that fits neither `i64` nor `f64`, from the next `n` bytes of the text.
    pub const NUMBER: u8 = 5;
    /// Pushes `()` if `n` is 0, `#f` if it is 1, and `#t` if it is 2.
    pub const CONSTANT: u8 = 6;
    /// Pushes the character with the code point `n`.
    pub const CHAR: u8 = 7;
    /// Pushes the marker with the index `n`.
    pub const MARKER: u8 = 8;
    /// Pushes an `i64`, from the next `n` bytes of the code.
    pub const WIDE_INTEGER: u8 = 9;
    /// Pushes an `f64`, from the next `n` bytes of the code.
    pub const FLOAT: u8 = 10;
    /// Pushes a bytevector, from the next `n` bytes of the code.
    pub const BYTES: u8 = 11;
    /// Pops `n` elements, and pushes their vector.
    pub const VECTOR: u8 = 12;
    /// Copies the top of the stack to register `n`. That is how a literal shares a part.
    pub const SAVE: u8 = 13;
    /// Pushes a copy of register `n`.
    pub const LOAD: u8 = 14;
}

/// The pairs, objects and vector slots of one literal.
pub struct Literal<const PAIRS: usize, const OBJECTS: usize, const SLOTS: usize> {
    pairs: [Fields; PAIRS],
    objects: [Object; OBJECTS],
    slots: [Word; SLOTS],
    root: Word,
}

// SAFETY: a literal never changes, and points only to static memory that never changes
// (invariant 1).
unsafe impl<const P: usize, const O: usize, const S: usize> Sync for Literal<P, O, S> {}

impl<const PAIRS: usize, const OBJECTS: usize, const SLOTS: usize> Literal<PAIRS, OBJECTS, SLOTS> {
    /// Runs `code`, with an array of `STACK` words. The first `registers` of them hold the parts
    /// that the literal shares, and the rest are the stack.
    ///
    /// `home` is the static that is being initialised. The arrays here are locals that will be
    /// moved there, so every pointer is made to the same index in `home`.
    ///
    /// If `home` were another literal, the words would still be valid, because every element of
    /// every `Literal` is. But two literals could then form a cycle, so no unsafe code may rely on
    /// a `Value` having none.
    // This is one long function because it runs in the compiler's interpreter, where calls are
    // slow.
    pub const fn new<const STACK: usize>(
        home: &'static Self,
        registers: usize,
        mut code: &'static [u8],
        mut text: &'static str,
    ) -> Self {
        // Any element that the program does not fill keeps these valid values.
        let mut pairs = [Fields { car: Word::NIL, cdr: Word::NIL }; PAIRS];
        let mut objects = [Object::scalar(ObjectKind::Float, NO_DECIMALS, 0); OBJECTS];
        let mut slots = [Word::NIL; SLOTS];
        let mut stack = [Word::NIL; STACK];
        let mut pair_count = 0;
        let mut object_count = 0;
        let mut slot_count = 0;
        let mut height = registers;

        while let &[op, a, b, c, d, ref rest @ ..] = code {
            code = rest;
            let operand = u32_from_le_bytes!(a, b, c, d) as usize;
            let made = match op {
                Op::INTEGER => make_integer(operand as i32 as i64),
                Op::LIST => {
                    // The tail is on top, so the list is built from its back.
                    height -= 1;
                    let mut list = stack[height];
                    let mut elements_left = operand;
                    while elements_left > 0 {
                        elements_left -= 1;
                        height -= 1;
                        pairs[pair_count] = Fields { car: stack[height], cdr: list };
                        // SAFETY: `home` is static, and indexing checks that this is one of its
                        // pairs.
                        list = unsafe { Word::static_pair(&raw const home.pairs[pair_count]) };
                        pair_count += 1;
                    }
                    Made::Word(list)
                }
                Op::SYMBOL | Op::STRING | Op::KEYWORD | Op::NUMBER => {
                    let (own_text, later_text) = text.split_at(operand);
                    text = later_text;
                    make_from_text(op, own_text)
                }
                Op::CONSTANT => Made::Word([Word::NIL, Word::FALSE, Word::TRUE][operand]),
                Op::CHAR => Made::Word(Word::character(char::from_u32(operand as u32).unwrap())),
                Op::MARKER => Made::Word(Word::marker(operand as u8)),
                Op::WIDE_INTEGER | Op::FLOAT | Op::BYTES => {
                    let (bytes, later_code) = code.split_at(operand);
                    code = later_code;
                    make_from_bytes(op, bytes)
                }
                Op::VECTOR => {
                    // Splitting checks that all the vector's slots are inside `home`.
                    let (_, unused_slots) = home.slots.split_at(slot_count);
                    let (own_slots, _) = unused_slots.split_at(operand);
                    height -= operand;
                    let mut index = 0;
                    while index < operand {
                        slots[slot_count + index] = stack[height + index];
                        index += 1;
                    }
                    slot_count += operand;
                    Made::Object(Object::new(
                        ObjectKind::Vector,
                        operand,
                        own_slots.as_ptr().cast(),
                    ))
                }
                Op::SAVE => {
                    stack[operand] = stack[height - 1];
                    continue;
                }
                Op::LOAD => Made::Word(stack[operand]),
                _ => panic!("unknown operation in a literal"),
            };

            stack[height] = match made {
                Made::Word(word) => word,
                Made::Object(object) => {
                    objects[object_count] = object;
                    object_count += 1;
                    Word::static_object(&home.objects[object_count - 1])
                }
            };
            height += 1;
        }
        // The whole datum is left at the bottom of the stack, just above the registers.
        Self { pairs, objects, slots, root: stack[registers] }
    }

    /// Returns one of the constant parts of a template. The macro puts them all in one literal
    /// vector, and `index` counts from the back of that vector: 0 is its last element.
    ///
    /// The vector is made last, so it ends where `slots` ends. Where it starts is not known here.
    #[inline]
    pub fn element(&'static self, index: usize) -> Value {
        // SAFETY: `new` makes only immediates and static words, which are persistent and need no
        // count (invariant 1).
        unsafe { Value::from_word(self.slots[SLOTS - 1 - index]) }
    }

    /// Returns the datum.
    pub const fn value(&'static self) -> Value {
        // SAFETY: `new` makes only immediates and static words, which are persistent and need no
        // count (invariant 1).
        unsafe { Value::from_word(self.root) }
    }
}

/// The datum that one operation makes.
enum Made {
    /// A finished word.
    Word(Word),
    /// An object, which must be stored in the literal before a word can point to it.
    Object(Object),
}

/// Makes an integer: in the word if it fits there, and otherwise as an object.
const fn make_integer(n: i64) -> Made {
    match Word::integer(n) {
        Some(word) => Made::Word(word),
        None => Made::Object(Object::scalar(ObjectKind::Integer, NO_DECIMALS, n as u64)),
    }
}

/// Makes the string, keyword, big number or symbol that `op` asks for. The text is static, so an
/// object can point to it and needs no copy.
const fn make_from_text(op: u8, text: &'static str) -> Made {
    let object = match op {
        Op::STRING => Object::new(ObjectKind::String, text.len(), text.as_ptr()),
        Op::NUMBER => Object::new(ObjectKind::Number, text.len(), text.as_ptr()),
        // `Object::of_bytes` also stores a hash of the name. It takes the bytes to hash, and the address
        // to point to, which here are the same text.
        Op::KEYWORD => Object::of_bytes(ObjectKind::Keyword, text.as_bytes(), text.as_ptr()),
        // Only `Op::SYMBOL` is left.
        _ => match Word::short_symbol(text) {
            Some(word) => return Made::Word(word),
            None => Object::of_bytes(ObjectKind::Symbol, text.as_bytes(), text.as_ptr()),
        },
    };
    Made::Object(object)
}

/// Makes the `i64`, `f64` or bytevector that `op` asks for, from the bytes that follow it in the
/// code. A number is eight little-endian bytes, and this panics if there are fewer. A bytevector
/// needs no copy, because the code is static.
const fn make_from_bytes(op: u8, bytes: &'static [u8]) -> Made {
    match op {
        Op::WIDE_INTEGER => make_integer(i64::from_le_bytes(*bytes.first_chunk().unwrap())),
        Op::FLOAT => {
            let bits = u64::from_le_bytes(*bytes.first_chunk().unwrap());
            Made::Object(Object::scalar(ObjectKind::Float, NO_DECIMALS, bits))
        }
        // Only `Op::BYTES` is left.
        _ => Made::Object(Object::new(ObjectKind::Bytes, bytes.len(), bytes.as_ptr())),
    }
}
