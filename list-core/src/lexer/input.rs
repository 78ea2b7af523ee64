//! The text that the lexer reads, with a cursor into it.
//!
//! A string is borrowed whole. For a stream, the text is a window. It grows only when the lexer
//! needs another byte, so a terminal is never asked for more than one datum. Between datums, the
//! text before the cursor is *discarded*, which keeps memory bounded and changes all indices.
//!
//! The input *fails* if its source returns an I/O error or its bytes cannot be decoded. To the
//! lexer, a failure looks like the end of the input, so the lexer needs no code for it. The parser
//! asks afterwards whether there was a failure, and then reports that instead of the lexer's
//! result.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::Read;

use super::decode::{BadBytes, Decoder, Stop};
use super::position::PositionCounter;
use super::{Position, ReadError, ReadErrorKind, scan};

/// What the text so far has decided about how to read the rest.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Conventions {
    /// Set by `#!fold-case`.
    pub folds_case: bool,
    /// Set by `#!r6rs`.
    pub is_r6rs: bool,
    /// Whether lines end in CRLF. This is `None` until a string of Emacs Lisp has needed to know.
    pub uses_crlf: Option<bool>,
}

/// A point between two tokens that the input can be rewound to, as long as no text is discarded.
#[derive(Clone, Copy)]
pub(crate) struct RewindPoint {
    cursor: usize,
    conventions: Conventions,
}

/// What may happen to text that the lexer skips.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum SkippedText {
    /// It must be kept, because indices into it are in use, as they are within a datum.
    Keep,
    /// It may be discarded, because the lexer is between top-level datums.
    Discard,
}

/// Something that must be skipped to its end before the next token is read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum UnfinishedSkip {
    LineComment,
    /// The rest of a line in which an error has been reported.
    BadLine,
    /// Nested block comments, of which `depth` are open.
    BlockComments {
        depth: usize,
        outermost: CommentStart,
    },
}

/// Where a block comment starts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum CommentStart {
    Position(Position),
    /// An index is cheaper to get than a position, but is valid only while no text is discarded.
    Index(usize),
}

#[derive(Debug)]
pub(crate) struct Input<'text, R: ?Sized> {
    pub text: Cow<'text, str>,
    /// The index in `text` of the next byte to read.
    pub cursor: usize,
    /// The point from which positions are counted. An index before it has no known position.
    pub origin: PositionCounter,
    pub conventions: Conventions,
    /// Whether the last line of the discarded text has only blanks.
    is_discarded_line_blank: bool,
    pub unfinished_skip: Option<UnfinishedSkip>,
    decoder: Decoder,
    /// Why `text` cannot grow, if it cannot.
    stop: Option<Stop>,
    /// Whether the lexer has asked for a byte past the point where `text` stopped growing. Until it has, a
    /// failure in `stop` is ignored, because the decoder runs ahead of the lexer.
    pub has_reached_stop: bool,
    source: R,
}

impl<R> Input<'_, R> {
    pub fn streaming(source: R) -> Self {
        Self {
            text: Cow::Owned(String::new()),
            cursor: 0,
            origin: PositionCounter::START,
            conventions: Conventions::default(),
            is_discarded_line_blank: true,
            unfinished_skip: None,
            decoder: Decoder::default(),
            stop: None,
            has_reached_stop: false,
            source,
        }
    }
}

impl<'text> Input<'text, &'text [u8]> {
    /// Borrows the bytes if they are UTF-8, and otherwise decodes them as a stream.
    pub fn of_bytes(bytes: &'text [u8]) -> Self {
        match str::from_utf8(bytes) {
            Ok(text) => Self::of_text(text),
            Err(_) => Self::streaming(bytes),
        }
    }

    pub fn of_text(text: &'text str) -> Self {
        Self { text: Cow::Borrowed(text), stop: Some(Stop::End), ..Self::streaming(&[]) }
    }
}

impl Input<'_, dyn Read + '_> {
    /// Appends more of the source to the text. Returns false if the input has ended or failed.
    #[cold]
    pub fn read_more(&mut self) -> bool {
        let old_len = self.text.len();
        while self.text.len() == old_len && self.stop.is_none() {
            self.stop = self.decoder.read_into(&mut self.source, self.text.to_mut()).err();
        }
        self.has_reached_stop = self.text.len() == old_len;
        !self.has_reached_stop
    }

    /// Returns the byte that is `ahead` bytes after the cursor, or `None` if the input stops first.
    #[inline]
    pub fn peek(&mut self, ahead: usize) -> Option<u8> {
        loop {
            if let Some(&byte) = self.text.as_bytes().get(self.cursor + ahead) {
                return Some(byte);
            }
            if !self.read_more() {
                return None;
            }
        }
    }

    /// Moves past the character at the cursor, and returns it.
    pub fn next_char(&mut self) -> Option<char> {
        // The text grows by whole characters, so if one byte is there, the character is.
        self.peek(0)?;
        let c = self.text[self.cursor..].chars().next()?;
        self.cursor += c.len_utf8();
        Some(c)
    }

    /// Returns the text from the index `start` up to the cursor.
    #[inline]
    pub fn text_from(&self, start: usize) -> &str {
        &self.text[start..self.cursor]
    }

    /// Moves past `expected` if it is at the cursor, in upper or lower case, and returns whether it
    /// was. This asks the source for no byte after the first one that differs.
    #[inline]
    pub fn eat(&mut self, expected: &str) -> bool {
        let is_next = expected.bytes().enumerate().all(|(ahead, byte)| {
            self.peek(ahead).is_some_and(|found| found.eq_ignore_ascii_case(&byte))
        });
        if is_next {
            self.cursor += expected.len();
        }
        is_next
    }

    /// Moves past LF, CRLF or CR, and returns whether one was at the cursor.
    pub fn eat_line_end(&mut self) -> bool {
        let has_return = self.eat("\r");
        let has_line_feed = self.eat("\n");
        has_return || has_line_feed
    }

    /// Moves to the first byte that fails `test`, and returns it, or `None` if the input stops
    /// first.
    #[inline]
    pub fn skip_while(&mut self, test: impl Fn(u8) -> bool) -> Option<u8> {
        self.skip_run(SkippedText::Keep, scan::no_prefilter, test)
    }

    /// As `skip_while`, but faster: `prefilter`, a function from [`scan`], rules out most bytes before
    /// `test` sees them. `skipped` says whether the text that is passed over may be discarded.
    #[inline(always)]
    pub fn skip_run(
        &mut self,
        skipped: SkippedText,
        prefilter: impl Fn(u64) -> u64,
        test: impl Fn(u8) -> bool,
    ) -> Option<u8> {
        loop {
            let bytes = self.text.as_bytes();
            self.cursor = scan::run_end(bytes, self.cursor, &prefilter, &test);
            if let Some(&byte_after) = bytes.get(self.cursor) {
                return Some(byte_after);
            }
            // The run reaches the end of the text so far, and may continue in the source.
            if skipped == SkippedText::Discard {
                self.discard_text_before_cursor();
            }
            if !self.read_more() {
                return None;
            }
        }
    }

    /// Moves to the next CR or LF.
    pub fn skip_to_line_end(&mut self, skipped: SkippedText) {
        self.skip_run(skipped, scan::line_ends, |byte| !matches!(byte, b'\n' | b'\r'));
    }

    /// Discards a stream's text before the cursor, which invalidates all earlier indices.
    ///
    /// The rest of the text must be moved to the front. To keep the total cost linear, nothing is
    /// done until at least half of the text has been read.
    #[inline]
    pub fn discard_text_before_cursor(&mut self) {
        let is_stream = matches!(self.text, Cow::Owned(_));
        if is_stream && 2 * self.cursor >= self.text.len() {
            self.is_discarded_line_blank = self.is_first_on_line(self.cursor);
            self.move_origin_to_cursor();
            self.text.to_mut().drain(..self.cursor);
            self.cursor = 0;
            self.origin.index = 0;
        }
    }

    /// Moves `origin` forward to the cursor, and returns the position there.
    pub fn move_origin_to_cursor(&mut self) -> Position {
        self.origin.advance_to(&self.text, self.cursor)
    }

    /// Returns whether only blanks come before `index` on its line.
    pub fn is_first_on_line(&self, index: usize) -> bool {
        // KiCad takes NUL for a blank.
        let before_blanks = self.text[..index].trim_end_matches([' ', '\t', '\0']);
        let is_nothing_discarded = self.origin.position.offset == self.origin.index;
        match before_blanks {
            // The blanks reach back to the start of `text`, so the discarded text decides.
            "" => self.is_discarded_line_blank,
            // At the very start of the input, U+FEFF is a byte-order mark, and counts as nothing.
            "\u{FEFF}" => is_nothing_discarded,
            _ => before_blanks.ends_with(['\n', '\r']),
        }
    }

    /// Returns whether the last line end before `index` is CRLF, or `None` on the first line.
    pub fn is_last_line_end_crlf(&self, index: usize) -> Option<bool> {
        let mut counter = self.origin;
        let position = counter.advance_to(&self.text, index);
        (position.line > 1).then_some(counter.was_crlf)
    }

    pub fn rewind_point(&self) -> RewindPoint {
        RewindPoint { cursor: self.cursor, conventions: self.conventions }
    }

    /// Goes back to `point`, and forgets the directives and comments that were met since.
    pub fn rewind(&mut self, point: RewindPoint) {
        self.cursor = point.cursor;
        self.conventions = point.conventions;
        self.unfinished_skip = None;
    }

    /// Returns whether nothing has been read yet.
    pub fn is_at_start(&self) -> bool {
        self.origin.position.offset == 0 && self.cursor == 0
    }

    /// Returns the position of an index in the text, by counting lines from the origin.
    pub fn position_of(&self, index: usize) -> Position {
        let mut counter = self.origin;
        counter.advance_to(&self.text, index)
    }

    #[cold]
    pub fn error(&self, kind: ReadErrorKind, index: usize, message: impl Display) -> ReadError {
        ReadError::new(kind, self.position_of(index), message)
    }

    #[cold]
    pub fn syntax_error(&self, index: usize, message: impl Display) -> ReadError {
        self.error(ReadErrorKind::Syntax, index, message)
    }

    /// Returns whether what the lexer took for the end of the input was a failure.
    #[inline]
    pub fn has_failed(&self) -> bool {
        self.has_reached_stop && !matches!(self.stop, Some(Stop::End))
    }

    /// Returns whether the input has failed with an I/O error, such as `WouldBlock`. No text is
    /// lost then, so reading can continue later.
    pub fn is_interrupted(&self) -> bool {
        self.has_reached_stop && matches!(self.stop, Some(Stop::Io(_)))
    }

    /// Returns whether the input has failed at bytes that cannot be decoded.
    pub fn is_at_bad_bytes(&self) -> bool {
        self.has_failed() && !self.is_interrupted()
    }

    /// Returns the error for the input's failure, and clears the failure so that reading can
    /// continue.
    #[cold]
    pub fn take_failure(&mut self) -> ReadError {
        let mut counter = self.origin;
        self.take_failure_counting_from(&mut counter)
    }

    /// As `take_failure`, but finds the error's position by advancing `counter` to the end of the text. A
    /// caller that expects many failures keeps its counter, so that no line is counted twice.
    #[cold]
    pub fn take_failure_counting_from(&mut self, counter: &mut PositionCounter) -> ReadError {
        let position = counter.advance_to(&self.text, self.text.len());
        self.has_reached_stop = false;
        match self.stop.take() {
            Some(Stop::Io(error)) => ReadError::io(position, error),
            Some(Stop::BadBytes(BadBytes { message, len })) => {
                // Add and skip a filler for each bad byte, so that later offsets still count them.
                self.text.to_mut().extend(std::iter::repeat_n('?', len));
                self.cursor = self.text.len();
                ReadError::new(ReadErrorKind::Encoding, position, message)
            }
            None | Some(Stop::End) => unreachable!("the input has failed"),
        }
    }
}
