//! The window of text that the lexer looks at. It grows only when the lexer needs another byte, so
//! a terminal is never asked for more than a datum.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::Read;

use super::decode::{Decoder, Stop};
use super::position::Tracker;
use super::{Position, ReadError, ReadErrorKind, scan};

/// What the text so far has settled: by `#!` directives, or by its line ends.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Directives {
    pub folds_case: bool,
    pub is_r6rs: bool,
    /// Whether its lines end in CRLF, once a string has had to ask.
    pub is_of_dos: Option<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Skipping {
    LineComment,
    /// The rest of a line that has had its error.
    BadLine,
    /// So many block comments, of which the outermost starts there.
    Blocks(usize, Opening),
}

/// Where a comment starts. An index holds only while no text is let go.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Opening {
    At(Position),
    Index(usize),
}

#[derive(Debug)]
pub(crate) struct Input<'t, R: ?Sized = dyn Read + 't> {
    pub text: Cow<'t, str>,
    /// The index of the next byte.
    pub at: usize,
    /// Not after any index that an error may yet refer to.
    pub(crate) origin: Tracker,
    pub directives: Directives,
    /// Whether the text that was let go ends in a line that is blank so far.
    starts_line: bool,
    /// What the input stopped in the middle of.
    pub(crate) skipping: Option<Skipping>,
    decoder: Decoder,
    stop: Option<Stop>,
    /// Whether the lexer has asked for a byte beyond the stop.
    pub is_exhausted: bool,
    source: R,
}

impl<'t, R> Input<'t, R> {
    pub fn streaming(source: R) -> Self {
        Self {
            text: Cow::Owned(String::new()),
            at: 0,
            origin: Tracker::START,
            directives: Directives::default(),
            starts_line: true,
            skipping: None,
            decoder: Decoder::default(),
            stop: None,
            is_exhausted: false,
            source,
        }
    }
}

impl<'t> Input<'t, &'t [u8]> {
    pub fn of_bytes(bytes: &'t [u8]) -> Self {
        str::from_utf8(bytes).map_or_else(|_| Self::streaming(bytes), Self::of_text)
    }

    pub fn of_text(text: &'t str) -> Self {
        Self { text: Cow::Borrowed(text), stop: Some(Stop::End), ..Self::streaming(&[]) }
    }
}

impl Input<'_, dyn Read + '_> {
    /// Makes the text longer, unless the input has stopped.
    #[cold]
    pub fn fill(&mut self) -> bool {
        let len = self.text.len();
        while self.text.len() == len && self.stop.is_none() {
            self.stop = self.decoder.read_into(&mut self.source, self.text.to_mut()).err();
        }
        self.is_exhausted = self.text.len() == len;
        !self.is_exhausted
    }

    /// The byte `ahead` places after the next.
    #[inline]
    pub fn peek(&mut self, ahead: usize) -> Option<u8> {
        loop {
            match self.text.as_bytes().get(self.at + ahead).copied() {
                Some(byte) => return Some(byte),
                None if self.fill() => {}
                None => return None,
            }
        }
    }

    pub fn peek_char(&mut self) -> Option<char> {
        self.peek(0)?;
        self.text[self.at..].chars().next()
    }

    pub fn next_char(&mut self) -> Option<char> {
        self.peek_char().inspect(|c| self.at += c.len_utf8())
    }

    /// Moves past `expected` if it is next, in either case. Looks no further than
    /// the first difference.
    #[inline]
    pub fn eat(&mut self, expected: &str) -> bool {
        let is_next = expected.bytes().enumerate().all(|(ahead, byte)| {
            self.peek(ahead).is_some_and(|found| found.eq_ignore_ascii_case(&byte))
        });
        if is_next {
            self.at += expected.len();
        }
        is_next
    }

    /// Moves past LF, CRLF or CR.
    pub fn eat_line_end(&mut self) -> bool {
        self.eat("\r") | self.eat("\n")
    }

    /// Moves to the first byte that fails `test`, and returns it.
    #[inline]
    pub fn skip_while(&mut self, test: impl Fn(u8) -> bool) -> Option<u8> {
        self.skip_run(false, scan::any, test)
    }

    /// As `skip_while`, sped up by a sieve from [`scan`]. Between datums, what is skipped is also
    /// let go.
    #[inline(always)]
    pub fn skip_run(
        &mut self,
        is_between: bool,
        sieve: impl Fn(u64) -> u64,
        test: impl Fn(u8) -> bool,
    ) -> Option<u8> {
        loop {
            let bytes = self.text.as_bytes();
            self.at = scan::run_end(bytes, self.at, &sieve, &test);
            if let Some(&stop) = bytes.get(self.at) {
                return Some(stop);
            }
            if is_between {
                self.discard();
            }
            if !self.fill() {
                return None;
            }
        }
    }

    /// Moves to the end of the line.
    pub fn skip_line(&mut self, is_between: bool) {
        self.skip_run(is_between, scan::line, |byte| !matches!(byte, b'\n' | b'\r'));
    }

    /// Lets go of what has been read, once that is worth moving the rest for. Indices change.
    #[inline]
    pub fn discard(&mut self) {
        if matches!(self.text, Cow::Owned(_)) && 2 * self.at >= self.text.len() {
            self.starts_line = self.is_first_on_line(self.at);
            let text = self.text.to_mut();
            self.origin.advance(text, self.at);
            text.drain(..self.at);
            (self.at, self.origin.index) = (0, 0);
        }
    }

    /// The position of the next byte. No earlier index can be located afterwards.
    pub fn rebase(&mut self) -> Position {
        self.origin.advance(&self.text, self.at)
    }

    /// Whether only blanks come before this index on its line.
    pub fn is_first_on_line(&self, index: usize) -> bool {
        match self.text[..index].trim_end_matches([' ', '\t', '\0']) {
            "" => self.starts_line,
            "\u{FEFF}" => self.origin.position.offset == self.origin.index,
            before => before.ends_with(['\n', '\r']),
        }
    }

    /// Whether the last line end before the index is CRLF, if there is any.
    pub fn has_had_crlf(&self, index: usize) -> Option<bool> {
        let mut tracker = self.origin;
        tracker.advance(&self.text, index);
        (tracker.position.line > 1).then_some(tracker.was_crlf)
    }

    pub fn is_at_start(&self) -> bool {
        self.origin.position.offset == 0 && self.at == 0
    }

    pub fn locate(&self, index: usize) -> Position {
        { self.origin }.advance(&self.text, index)
    }

    #[cold]
    pub fn error(&self, kind: ReadErrorKind, index: usize, message: impl Display) -> ReadError {
        ReadError::new(kind, self.locate(index), message)
    }

    #[cold]
    pub fn wrong(&self, index: usize, message: impl Display) -> ReadError {
        self.error(ReadErrorKind::Syntax, index, message)
    }

    /// Whether what the lexer took for the end of the input was a fault.
    #[inline]
    pub fn is_cut_short(&self) -> bool {
        self.is_exhausted && !matches!(self.stop, Some(Stop::End))
    }

    /// Whether that fault is the source's, so that the text may go on as if there had been none.
    pub fn is_interrupted(&self) -> bool {
        self.is_exhausted && matches!(self.stop, Some(Stop::Io(_)))
    }

    /// Reports the fault that cut the input short, and lets it go on. `frontier` is moved to the
    /// end of the text.
    #[cold]
    pub(crate) fn take_fault(&mut self, frontier: &mut Tracker) -> ReadError {
        let position = frontier.advance(&self.text, self.text.len());
        self.is_exhausted = false;
        match self.stop.take() {
            Some(Stop::Io(error)) => ReadError::io(position, error),
            Some(Stop::Encoding(message, bytes)) => {
                // Later offsets still count the bad bytes.
                self.text.to_mut().extend(std::iter::repeat_n('?', bytes));
                self.at = self.text.len();
                ReadError::new(ReadErrorKind::Encoding, position, message)
            }
            None | Some(Stop::End) => unreachable!("the input was cut short"),
        }
    }

    /// Whether the input is cut short by bad bytes.
    pub fn is_at_bad_bytes(&self) -> bool {
        self.is_cut_short() && !self.is_interrupted()
    }
}
