//! Places in the input.

use std::fmt;

/// A place in the input. It prints as `line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Position {
    /// Bytes from the start. UTF-16 input is counted as if it were UTF-8.
    pub offset: usize,
    /// The line, from 1. LF, CRLF and CR each end one.
    pub line: usize,
    /// The character within the line, from 1.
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

/// Counts lines and columns on demand, so that reading itself need not.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tracker {
    /// The index in the buffer that `position` belongs to.
    pub index: usize,
    pub position: Position,
    is_after_return: bool,
    /// Whether the latest line end was CRLF.
    pub(super) was_crlf: bool,
}

impl Tracker {
    pub const START: Self =
        Self { index: 0, position: Position::START, is_after_return: false, was_crlf: false };

    pub fn advance(&mut self, buffer: &str, index: usize) -> Position {
        let passed = &buffer[self.index..index];
        let Position { offset, line, column } = &mut self.position;
        // A byte-order mark takes no column.
        let visible = passed.strip_prefix('\u{FEFF}').filter(|_| *offset == 0).unwrap_or(passed);
        for byte in visible.bytes() {
            if matches!(byte, b'\n' | b'\r') {
                *line += usize::from(byte == b'\r' || !self.is_after_return);
                (*column, self.was_crlf) = (1, byte == b'\n' && self.is_after_return);
            } else {
                *column += usize::from(byte & 0xC0 != 0x80);
            }
            self.is_after_return = byte == b'\r';
        }
        *offset += passed.len();
        self.index = index;
        self.position
    }
}
