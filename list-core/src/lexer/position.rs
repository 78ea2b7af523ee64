//! Positions in the input, and the counting of lines and columns.

use std::fmt;

/// A position in the input. It prints as `line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Position {
    /// The number of bytes before this position. UTF-16 input is counted as if it were UTF-8.
    pub offset: usize,
    /// The line number, counted from 1. LF, CRLF and CR each end a line.
    pub line: usize,
    /// The column, counted in characters from 1.
    pub column: usize,
}

impl Position {
    pub(crate) const START: Self = Self { offset: 0, line: 1, column: 1 };
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// An index into a text, together with its position. The lexer works with indices alone, and lines
/// are counted only when a position is needed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PositionCounter {
    /// The index in the buffer that `position` belongs to.
    pub index: usize,
    pub position: Position,
    /// Whether the byte before `index` is CR.
    is_after_return: bool,
    /// Whether the latest line end was CRLF.
    pub(super) was_crlf: bool,
}

impl PositionCounter {
    pub const START: Self =
        Self { index: 0, position: Position::START, is_after_return: false, was_crlf: false };

    /// Moves forward to `index` in `buffer`, counting lines and columns, and returns the new
    /// position.
    pub fn advance_to(&mut self, buffer: &str, index: usize) -> Position {
        let passed = &buffer[self.index..index];
        // A byte-order mark at the start of the input takes up no column.
        let visible = match passed.strip_prefix('\u{FEFF}') {
            Some(after_mark) if self.position.offset == 0 => after_mark,
            _ => passed,
        };
        for byte in visible.bytes() {
            if matches!(byte, b'\n' | b'\r') {
                // The LF of a CRLF starts no line, because the CR has done so.
                self.was_crlf = byte == b'\n' && self.is_after_return;
                if !self.was_crlf {
                    self.position.line += 1;
                }
                self.position.column = 1;
            } else if starts_character(byte) {
                self.position.column += 1;
            }
            self.is_after_return = byte == b'\r';
        }
        self.position.offset += passed.len();
        self.index = index;
        self.position
    }
}

/// In UTF-8, each byte of a character but the first has `10` as its top bits.
fn starts_character(byte: u8) -> bool {
    byte & 0b1100_0000 != 0b1000_0000
}
