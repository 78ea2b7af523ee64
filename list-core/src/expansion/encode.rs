//! Compiling a datum to the program that [`Literal`](super::Literal) runs at compile time.
//!
//! The program is for a stack machine, so the parts of a list come before the list: `(1 2)` becomes
//! `INTEGER 1, INTEGER 2, CONSTANT 0, LIST 2`, where the constant is the tail `()`. A part that is
//! *shared*, as in `(#0=(a) #0#)`, is made once, saved in a *register*, and then loaded from there.
//!
//! The encoder also counts what the literal needs room for: pairs, vector slots, the height of the
//! machine's stack, and *objects*. An object is a vector, or an atom too big for one machine word.
//!
//! The encoder does not recurse, but keeps its own stack of *tasks*. Its functions return
//! `Some(())` on success, and `None` if the datum cannot be a literal.

use std::ops::Range;

use crate::repr::{Content, Held, Op, TextKind};
use crate::table::AddressMap;
use crate::{Persistent, Value};

// A macro does not know the target, so it counts as an object all that would not fit a 32-bit word.
const INTEGERS_IN_WORD: Range<i64> = -(1 << 28)..1 << 28;
const SYMBOL_BYTES_IN_WORD: usize = 3;

// The operands of `Op::CONSTANT`, which are indices into the table of constants in `Literal::new`.
const NULL_INDEX: usize = 0;
const FALSE_INDEX: usize = 1;
const TRUE_INDEX: usize = 2;

/// The arguments of `Literal::new`, and the sizes of the literal.
#[derive(Default)]
pub struct Program {
    pub code: Vec<u8>,
    pub text: String,
    pub pairs: usize,
    pub objects: usize,
    pub slots: usize,
    /// The number of registers, which hold the shared parts.
    pub saved: usize,
    /// The greatest height of the stack, plus the registers.
    pub stack: usize,
}

impl Program {
    /// Compiles a datum. Returns `None` if it has a foreign value, or a part that is too long for
    /// an operand.
    #[must_use]
    #[inline] // This and the encoder are inline, so that only the macros compile them.
    pub fn of(datum: &Value) -> Option<Self> {
        let mut encoder = Encoder::default();
        encoder.tasks.push(Task::Encode(datum));
        while let Some(task) = encoder.tasks.pop() {
            encoder.do_task(task)?;
        }

        let mut program = encoder.program;
        program.saved = encoder.registers.len();
        program.stack = encoder.max_stack_height + program.saved;
        Some(program)
    }

    /// Appends one operation. Returns `None` if the operand does not fit in its four bytes.
    fn emit(&mut self, op: u8, operand: usize) -> Option<()> {
        self.code.push(op);
        self.code.extend(u32::try_from(operand).ok()?.to_le_bytes());
        Some(())
    }

    /// Appends an operation that makes an object from the bytes that follow it in the code.
    fn emit_with_bytes(&mut self, op: u8, bytes: &[u8]) -> Option<()> {
        self.objects += 1;
        self.emit(op, bytes.len())?;
        self.code.extend(bytes);
        Some(())
    }

    /// Appends an operation that makes a symbol, string, keyword or big number from its text.
    ///
    /// The operation has only the text's length. The texts themselves are joined in `self.text`. So the
    /// symbol `if` and then the string `"a"` give `SYMBOL 2, STRING 1`, and the text `ifa`.
    fn emit_with_text(&mut self, kind: TextKind, text: &str) -> Option<()> {
        let fits_in_word = kind == TextKind::Symbol && text.len() <= SYMBOL_BYTES_IN_WORD;
        if !fits_in_word {
            self.objects += 1;
        }

        let op = match kind {
            TextKind::Symbol => Op::SYMBOL,
            TextKind::String => Op::STRING,
            TextKind::Keyword => Op::KEYWORD,
            TextKind::Number => Op::NUMBER,
        };
        self.text.push_str(text);
        self.emit(op, text.len())
    }

    /// Appends the operation that pushes an atom on the machine's stack. Returns `None` for a
    /// foreign value, which is a Rust value that exists only at run time.
    fn emit_atom(&mut self, atom: &Value) -> Option<()> {
        match atom.content() {
            Content::Null => self.emit(Op::CONSTANT, NULL_INDEX),
            Content::Bool(false) => self.emit(Op::CONSTANT, FALSE_INDEX),
            Content::Bool(true) => self.emit(Op::CONSTANT, TRUE_INDEX),
            Content::Char(c) => self.emit(Op::CHAR, c as usize),
            Content::Marker(index) => self.emit(Op::MARKER, index.into()),
            Content::Integer(n) if INTEGERS_IN_WORD.contains(&n) => {
                // The machine reads these 32 bits as an `i32`, which restores the sign.
                self.emit(Op::INTEGER, n as u32 as usize)
            }
            Content::Integer(n) => self.emit_with_bytes(Op::WIDE_INTEGER, &n.to_le_bytes()),
            Content::Float(x, _decimals_as_written) => {
                self.emit_with_bytes(Op::FLOAT, &x.to_le_bytes())
            }
            Content::Bytes(bytes) => self.emit_with_bytes(Op::BYTES, bytes),
            Content::Text(kind, text) => self.emit_with_text(kind, text),
            Content::Foreign(_) => None,
            // These are not atoms, and the caller never passes them.
            Content::Pair | Content::Vector(_) => None,
        }
    }
}

enum Task<'a> {
    /// Emits the code that pushes this datum on the machine's stack.
    Encode(&'a Value),
    /// Emits the operation that makes a list of `len` elements and a tail, which have been encoded.
    MakeList { len: usize },
    /// Emits the operation that makes a vector of `len` elements, which have been encoded.
    MakeVector { len: usize },
    /// Saves the shared part that has just been encoded in a new register.
    Save { address: usize },
}

#[derive(Default)]
struct Encoder<'a> {
    program: Program,
    /// What is left to do. The last task runs first.
    tasks: Vec<Task<'a>>,
    /// The register of each shared part that has been saved, by the part's address.
    registers: AddressMap<usize>,
    /// How many words the machine will have on its stack, after the code emitted so far.
    stack_height: usize,
    max_stack_height: usize,
}

impl<'a> Encoder<'a> {
    /// Does one task, and counts the room that its operation needs.
    ///
    /// `Encode` may add more tasks. Each of the others runs just after its parts have been encoded, so
    /// its operation finds them on top of the machine's stack.
    #[inline]
    fn do_task(&mut self, task: Task<'a>) -> Option<()> {
        match task {
            Task::Encode(datum) => self.encode(datum)?,
            Task::MakeList { len } => {
                self.program.emit(Op::LIST, len)?;
                self.program.pairs += len;
                // The operation pops the elements and the tail, and pushes the list.
                self.stack_height -= len + 1;
                self.note_one_pushed();
            }
            Task::MakeVector { len } => {
                self.program.emit(Op::VECTOR, len)?;
                self.program.objects += 1;
                self.program.slots += len;
                // The operation pops the elements, and pushes the vector.
                self.stack_height -= len;
                self.note_one_pushed();
            }
            Task::Save { address } => {
                // The shared part is copied to the next free register, and stays on the stack.
                let register = self.registers.len();
                self.program.emit(Op::SAVE, register)?;
                self.registers.insert(address, register);
            }
        }
        Some(())
    }

    /// Emits the code that pushes a datum on the machine's stack, or adds the tasks that will.
    #[inline]
    fn encode(&mut self, datum: &'a Value) -> Option<()> {
        // A shared part that has been made before is only loaded.
        if let Some(&register) = self.registers.get(&datum.address()) {
            self.program.emit(Op::LOAD, register)?;
            self.note_one_pushed();
            return Some(());
        }
        // Tasks run last in, first out. So `Save` runs after the tasks below have made the datum.
        if may_be_shared(datum) {
            self.tasks.push(Task::Save { address: datum.address() });
        }

        if let Some(vector_elements) = datum.slots() {
            self.add_vector_tasks(vector_elements);
        } else if datum.is_pair() {
            self.add_list_tasks(datum);
        } else {
            self.program.emit_atom(datum)?;
            self.note_one_pushed();
        }
        Some(())
    }

    /// Adds, in reverse, the tasks to encode each element and then make the vector.
    #[inline]
    fn add_vector_tasks(&mut self, elements: &'a [Value]) {
        self.tasks.push(Task::MakeVector { len: elements.len() });
        self.tasks.extend(elements.iter().rev().map(Task::Encode));
    }

    /// Adds, in reverse, the tasks to encode each element, encode the tail, and then make the list.
    #[inline]
    fn add_list_tasks(&mut self, list: &'a Value) {
        let (elements, tail) = split_at_shared_tail(list);
        self.tasks.push(Task::MakeList { len: elements.len() });
        self.tasks.push(Task::Encode(tail));
        self.tasks.extend(elements.into_iter().rev().map(Task::Encode));
    }

    /// Records that the last operation leaves one more word on the machine's stack.
    #[inline]
    fn note_one_pushed(&mut self) {
        self.stack_height += 1;
        self.max_stack_height = self.max_stack_height.max(self.stack_height);
    }
}

/// Whether the datum may occur more than once in the literal. One that has no cell is never shared.
#[inline]
fn may_be_shared(datum: &Value) -> bool {
    !datum.is_immediate() && Held::<Persistent>::new(datum).may_be_shared()
}

/// Returns the leading elements of a list, and the tail after them. The tail is the atom that ends
/// the list, or else its first shared cdr, which must be made on its own so that it can be saved.
///
/// `(a b)` gives `[a, b]` and `()`. If `(b)` is shared, it gives `[a]` and `(b)`.
#[inline]
fn split_at_shared_tail(list: &Value) -> (Vec<&Value>, &Value) {
    let mut elements = Vec::new();
    let mut tail = list;
    while let Some([car, cdr]) = tail.fields() {
        elements.push(car);
        tail = cdr;
        if may_be_shared(tail) {
            break;
        }
    }
    (elements, tail)
}
