//! Compiling a datum to the program that [`Literal`](super::Literal) runs.

use crate::repr::{Content, Held, Op, TextKind};
use crate::table::AddressMap;
use crate::{Persistent, Value};

/// The arguments of `Literal::new`, and the sizes of the literal.
#[derive(Default)]
pub struct Program {
    pub code: Vec<u8>,
    pub text: String,
    pub pairs: usize,
    pub objects: usize,
    pub slots: usize,
    /// Places below the stack, for what is shared.
    pub saved: usize,
    /// The greatest height of the stack, with those places.
    pub stack: usize,
}

enum Task<'a> {
    Push(&'a Value),
    /// Makes a list or vector of so many elements.
    Make(u8, usize),
    Save(usize),
}

impl Program {
    /// `None` if a part of the datum is too long for an operand.
    #[must_use]
    #[inline] // So that only the macros compile it.
    pub fn of(datum: &Value) -> Option<Self> {
        let mut program = Self::default();
        let mut places = AddressMap::default();
        let (mut tasks, mut height) = (vec![Task::Push(datum)], 0);
        let is_shared =
            |datum: &Value| !datum.is_immediate() && Held::<Persistent>::new(datum).may_be_shared();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Push(datum) if places.contains_key(&datum.address()) => {
                    program.emit(Op::LOAD, places[&datum.address()])?
                }
                Task::Push(datum) => {
                    if is_shared(datum) {
                        tasks.push(Task::Save(datum.address()));
                    }
                    if let Some(slots) = datum.slots() {
                        (program.objects, program.slots) =
                            (program.objects + 1, program.slots + slots.len());
                        tasks.push(Task::Make(Op::VECTOR, slots.len()));
                        tasks.extend(slots.iter().rev().map(Task::Push));
                        continue;
                    }
                    let (mut elements, mut tail) = (Vec::new(), datum);
                    while let Some([car, cdr]) =
                        tail.fields().filter(|_| elements.is_empty() || !is_shared(tail))
                    {
                        elements.push(car);
                        tail = cdr;
                    }
                    if !elements.is_empty() {
                        program.pairs += elements.len();
                        tasks.extend([Task::Make(Op::LIST, elements.len()), Task::Push(tail)]);
                        tasks.extend(elements.into_iter().rev().map(Task::Push));
                        continue;
                    }
                    program.atom(datum)?;
                }
                Task::Make(op, len) => {
                    program.emit(op, len)?;
                    height -= len + usize::from(op == Op::LIST);
                }
                Task::Save(address) => {
                    program.emit(Op::SAVE, places.len())?;
                    places.insert(address, places.len());
                    continue;
                }
            }
            height += 1;
            program.stack = program.stack.max(height);
        }
        program.saved = places.len();
        program.stack += program.saved;
        Some(program)
    }

    fn emit(&mut self, op: u8, operand: usize) -> Option<()> {
        self.code.push(op);
        self.code.extend(u32::try_from(operand).ok()?.to_le_bytes());
        Some(())
    }

    fn emit_bytes(&mut self, op: u8, bytes: &[u8]) -> Option<()> {
        self.objects += 1;
        self.emit(op, bytes.len()).map(|()| self.code.extend(bytes))
    }

    /// Objects are counted for the narrowest target, since the macro does not know which it is.
    fn atom(&mut self, atom: &Value) -> Option<()> {
        const NARROW_INTEGERS: std::ops::Range<i64> = -(1 << 28)..1 << 28;
        const NARROW_SYMBOL_BYTES: usize = 3;
        match atom.content() {
            Content::Null => self.emit(Op::CONSTANT, 0),
            Content::Bool(b) => self.emit(Op::CONSTANT, 1 + usize::from(b)),
            Content::Char(c) => self.emit(Op::CHAR, c as usize),
            Content::Marker(index) => self.emit(Op::MARKER, index.into()),
            Content::Integer(n) if NARROW_INTEGERS.contains(&n) => {
                self.emit(Op::INTEGER, n as u32 as usize)
            }
            Content::Integer(n) => self.emit_bytes(Op::WIDE_INTEGER, &n.to_le_bytes()),
            Content::Float(x, _) => self.emit_bytes(Op::FLOAT, &x.to_le_bytes()),
            Content::Bytes(bytes) => self.emit_bytes(Op::BYTES, bytes),
            Content::Text(sort, text) => {
                self.objects +=
                    usize::from(sort != TextKind::Symbol || text.len() > NARROW_SYMBOL_BYTES);
                self.text.push_str(text);
                let op = match sort {
                    TextKind::Symbol => Op::SYMBOL,
                    TextKind::String => Op::STRING,
                    TextKind::Keyword => Op::KEYWORD,
                    TextKind::Number => Op::NUMBER,
                };
                self.emit(op, text.len())
            }
            Content::Pair | Content::Vector(_) | Content::Foreign(_) => None,
        }
    }
}
