//! Joining pieces of old and new text so that each still reads as it did.

use std::ops::Range;

use crate::{Dialect, Value, WriteError, WriteOptions};

/// What the text ends in.
#[derive(Clone, Copy, PartialEq)]
enum Last {
    /// Space, an opening bracket or a mark, which anything may follow.
    Open,
    /// Something that could run into what follows.
    Token,
    /// A comment that may go on to the end of the line.
    Comment,
}

pub(super) struct Output<'a> {
    source: &'a str,
    dialect: Dialect,
    pub line_end: &'static str,
    text: String,
    line_start: usize,
    last: Last,
    /// Where the latest piece ended in the source, if it was copied.
    copied_to: Option<usize>,
    /// For a line that has to be broken after a comment.
    pub indent: &'a str,
}

pub(super) fn is_blank(text: &str) -> bool {
    text.trim_start_matches(|c: char| c <= ' ' || c.is_whitespace()).is_empty()
}

impl<'a> Output<'a> {
    /// Starts with the first `preamble` bytes of the source.
    pub fn new(source: &'a str, dialect: Dialect, preamble: usize) -> Self {
        let first = source.find(['\n', '\r']).map_or("", |index| &source[index..]);
        let line_end =
            ["\r\n", "\r"].into_iter().find(|end| first.starts_with(end)).unwrap_or("\n");
        let mut text = String::with_capacity(source.len() + 64);
        text.push_str(&source[..preamble]);
        let last = if text.contains('#') { Last::Comment } else { Last::Open };
        Self {
            source,
            dialect,
            line_end,
            text,
            line_start: preamble,
            last,
            copied_to: Some(preamble),
            indent: "",
        }
    }

    pub fn finish(self) -> String {
        self.text
    }

    /// In bytes, which is near enough for layout.
    pub fn column(&self) -> usize {
        self.text.len() - self.line_start
    }

    /// Whether there is only a byte-order mark so far.
    pub fn is_empty(&self) -> bool {
        matches!(&*self.text, "" | "\u{FEFF}")
    }

    pub fn is_in_comment(&self) -> bool {
        self.last == Last::Comment
    }

    /// Whether a line has grown near to the dialect's limit.
    pub fn is_line_full(&self) -> bool {
        self.dialect.description().line_limit.is_some_and(|limit| self.column() > limit / 2)
    }

    fn push(&mut self, piece: &str, last: Last) {
        if let Some(index) = piece.rfind(['\n', '\r']) {
            self.line_start = self.text.len() + index + 1;
        }
        self.text.push_str(piece);
        (self.last, self.copied_to) = (last, None);
    }

    /// Adds what must stand between the text and a piece that did not follow it in the source.
    fn join(&mut self, piece: &str, is_closer: bool) {
        match self.last {
            Last::Comment if !piece.starts_with(['\n', '\r']) => {
                self.push(&[self.line_end, self.indent].concat(), Last::Open)
            }
            Last::Token if !is_closer && !piece.starts_with([' ', '\t', '\n', '\r']) => {
                self.push(" ", Last::Open)
            }
            Last::Open if piece.starts_with('@') && self.text.ends_with([',', '$', '+']) => {
                self.push(" ", Last::Open)
            }
            _ => {}
        }
    }

    fn copy(&mut self, range: Range<usize>, last: Last, is_closer: bool) {
        if !range.is_empty() {
            if self.copied_to != Some(range.start) {
                self.join(&self.source[range.clone()], is_closer);
            }
            self.push(&self.source[range.clone()], last);
            self.copied_to = Some(range.end);
        }
    }

    /// Space and comments that a line end followed.
    pub fn copy_to_line_end(&mut self, range: Range<usize>) {
        let last_line = self.source[range.clone()].rsplit(['\n', '\r']).next().unwrap_or_default();
        self.copy(range, if is_blank(last_line) { Last::Open } else { Last::Comment }, false);
    }

    /// Space and comments that a datum or a bracket followed.
    pub fn copy_gap(&mut self, range: Range<usize>) {
        let ends_in_space = self.source[range.clone()].ends_with([' ', '\t', '\n', '\r', '=']);
        self.copy(range, if ends_in_space { Last::Open } else { Last::Token }, false);
    }

    pub fn copy_opener(&mut self, range: Range<usize>) {
        self.copy(range, Last::Open, false);
    }

    pub fn copy_closer(&mut self, range: Range<usize>) {
        self.copy(range, Last::Token, true);
    }

    pub fn copy_datum(&mut self, range: Range<usize>) -> Result<(), WriteError> {
        self.keep_from_line_start(&self.source[range.clone()])?;
        self.copy(range, Last::Token, false);
        Ok(())
    }

    /// Space, an opening bracket or a dot with its space.
    pub fn write_open(&mut self, piece: &str) {
        if !piece.is_empty() {
            self.join(piece, false);
            self.push(piece, Last::Open);
        }
    }

    pub fn write_closer(&mut self, closer: &str) {
        self.join(closer, true);
        self.push(closer, Last::Token);
    }

    /// `room` is how wide it may be before it is broken, if that is more than the usual margin allows.
    pub fn write_datum(&mut self, datum: &Value, room: usize) -> Result<(), WriteError> {
        const MARGIN: usize = 100;
        let column = self.column().min(MARGIN);
        let options = WriteOptions::new()
            .dialect(self.dialect)
            .pretty(MARGIN.max(column + room.max(MARGIN / 2)));
        let piece = options.to_string_at(datum, column, self.line_end)?;
        self.keep_from_line_start(&piece)?;
        self.join(&piece, false);
        self.push(&piece, Last::Token);
        Ok(())
    }

    /// Moves up to the line before, if the atom would be a comment at the start of this one.
    fn keep_from_line_start(&mut self, atom: &str) -> Result<(), WriteError> {
        let Some(mark) =
            self.dialect.description().line_comment.filter(|&mark| atom.starts_with(mark))
        else {
            return Ok(());
        };
        if self.last != Last::Comment && !is_blank(&self.text[self.line_start..]) {
            return Ok(());
        }
        self.text.truncate(self.text.trim_end_matches([' ', '\t', '\n', '\r', '\0']).len());
        self.line_start = self.text.rfind(['\n', '\r']).map_or(0, |index| index + 1);
        if self.is_empty()
            || self.text[self.line_start..]
                .trim_start_matches([' ', '\t', '\u{FEFF}'])
                .starts_with(mark)
        {
            return Err(WriteError::Unwritable { dialect: self.dialect, part: atom.to_owned() });
        }
        self.push(" ", Last::Open);
        Ok(())
    }
}
