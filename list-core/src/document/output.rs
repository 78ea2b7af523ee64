//! Joining pieces of old and new text so that each still reads as it did.

use std::ops::Range;
use std::rc::Rc;

use super::gaps::{is_blank, is_space};
use super::shift::{Shift, margin_after};
use crate::lexer::Start;
use crate::read::SourceMap;
use crate::{ReadOptions, Value, WriteError, WriteOptions};

const LINE_ENDS: [char; 2] = ['\n', '\r'];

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

/// How far in a line starts.
#[derive(Clone, Copy)]
pub(super) enum Indent<'a> {
    /// As a line of the old text did, before any shift.
    Old(&'a str),
    Column(usize),
}

pub(super) struct Output<'a> {
    layout: &'a SourceMap,
    options: ReadOptions,
    pub line_end: &'static str,
    text: String,
    line_start: usize,
    /// Where the latest bracket or atom ends, and where its line starts.
    latest_token: (usize, usize),
    last: Last,
    /// Where the latest piece ended in the source, if it was copied.
    copied_to: Option<usize>,
    /// What ends the line, after any closers that are still to come.
    trailing: String,
    /// For a line that has to be broken.
    pub indent: Indent<'a>,
    /// For the lines that are copied.
    pub shift: Option<Rc<Shift>>,
}

impl<'a> Output<'a> {
    /// Starts with the first `preamble` bytes of the source.
    pub fn new(layout: &'a SourceMap, options: ReadOptions, preamble: usize) -> Self {
        let source = &*layout.text;
        let first = source.find(LINE_ENDS).map_or("", |index| &source[index..]);
        let line_end =
            ["\r\n", "\r"].into_iter().find(|end| first.starts_with(end)).unwrap_or("\n");
        let mut text = String::with_capacity(source.len() + 64);
        text.push_str(&source[..preamble]);
        Self {
            layout,
            options,
            line_end,
            last: if text.contains('#') { Last::Comment } else { Last::Open },
            text,
            line_start: preamble,
            latest_token: (0, 0),
            copied_to: Some(preamble),
            trailing: String::new(),
            indent: Indent::Column(0),
            shift: None,
        }
    }

    pub fn finish(mut self) -> String {
        self.write_trailing();
        self.text
    }

    fn source(&self, range: Range<usize>) -> &'a str {
        &self.layout.text[range]
    }

    /// In bytes, which is near enough for layout.
    fn column(&self) -> usize {
        self.text.len() - self.line_start
    }

    /// The column after the latest token.
    pub fn opener_column(&self) -> usize {
        self.latest_token.0 - self.latest_token.1
    }

    /// Whether there is only a byte-order mark so far.
    pub fn is_empty(&self) -> bool {
        matches!(&*self.text, "" | "\u{FEFF}")
    }

    /// Whether the next element cannot go on this line.
    pub fn is_in_comment(&self) -> bool {
        self.last == Last::Comment || !is_blank(&self.trailing)
    }

    fn is_at_line_start(&self) -> bool {
        is_blank(&self.text[self.line_start..])
    }

    /// Whether a line has grown near to the dialect's limit.
    pub fn is_line_full(&self) -> bool {
        self.options.dialect.spelling().line_limit.is_some_and(|limit| self.column() > limit / 2)
    }

    /// What moves the part that started there in the source to where the text has come.
    pub fn shift_from(&self, start: usize) -> Option<Rc<Shift>> {
        Shift::between(self.source(0..start), &self.text).map(Rc::new)
    }

    fn push(&mut self, piece: &str, last: Last) {
        if let Some(index) = piece.rfind(LINE_ENDS) {
            self.line_start = self.text.len() + index + 1;
        }
        self.text.push_str(piece);
        (self.last, self.copied_to) = (last, None);
    }

    fn push_token(&mut self, piece: &str, last: Last) {
        self.push(piece, last);
        self.latest_token = (self.text.len(), self.line_start);
    }

    /// Holds back the comment after an element, since closers go before it.
    pub fn defer(&mut self, range: Range<usize>) {
        self.trailing.push_str(self.source(range));
    }

    pub fn write_trailing(&mut self) {
        if !self.trailing.is_empty() {
            let trailing = std::mem::take(&mut self.trailing);
            // `a;b` is two things in every dialect that has such comments, but `a#|b|#` is not.
            if trailing.starts_with('#') && !self.text.ends_with([')', ']', '"']) {
                self.push(" ", Last::Open);
            }
            self.push(&trailing, if is_blank(&trailing) { Last::Open } else { Last::Comment });
        }
    }

    /// Starts a line, with no space left at the end of this one.
    pub fn break_line(&mut self, indent: Indent<'_>) {
        self.write_trailing();
        if self.last == Last::Open {
            let kept = self.text.trim_end_matches([' ', '\t']).len();
            self.text.truncate(kept.max(self.latest_token.0));
        }
        let indent = match (indent, &self.shift) {
            (Indent::Column(column), _) => " ".repeat(column),
            (Indent::Old(indent), Some(shift)) => shift.apply(indent),
            (Indent::Old(indent), None) => indent.to_owned(),
        };
        self.push(&[self.line_end, &indent].concat(), Last::Open);
    }

    /// Adds what must stand between the text and a piece that did not follow it in the source.
    /// Returns how many bytes of space the piece can then do without.
    fn join(&mut self, piece: &str) -> usize {
        self.write_trailing();
        match self.last {
            Last::Comment if !piece.trim_start_matches([' ', '\t']).starts_with(LINE_ENDS) => {
                self.break_line(self.indent);
                return piece.len() - piece.trim_start_matches([' ', '\t']).len();
            }
            Last::Token if !piece.starts_with(is_space) => self.push(" ", Last::Open),
            Last::Open if piece.starts_with('@') && self.text.ends_with([',', '$', '+']) => {
                self.push(" ", Last::Open)
            }
            _ => {}
        }
        0
    }

    /// As `join`, for a piece of the source. Returns what is left of it to copy.
    fn join_old(&mut self, Range { start, end }: Range<usize>) -> Range<usize> {
        let is_seamless = self.copied_to == Some(start) && self.trailing.is_empty();
        if is_seamless { start..end } else { start + self.join(self.source(start..end))..end }
    }

    /// Copies text that has no atom in it, with its lines shifted.
    fn push_between_atoms(&mut self, Range { start, end }: Range<usize>, last: Last) {
        let (source, mut copied, mut at) = (&*self.layout.text, start, start);
        while let Some(shift) = self.shift.clone().filter(|_| at < end) {
            let byte = source.as_bytes()[at];
            if matches!(byte, b'\n' | b'\r') {
                at += 1;
                let line = source[at..].trim_start_matches([' ', '\t']);
                let indent = at..source.len() - line.len();
                if indent.end <= end && !line.is_empty() && !line.starts_with(LINE_ENDS) {
                    self.push(&source[copied..at], last);
                    self.push(&shift.apply(&source[indent.clone()]), last);
                    (copied, at) = (indent.end, indent.end);
                }
            } else {
                // The lines within a comment are its text, as those within a string are.
                let may_be_comment = self.options.dialect.grammar().alphabet.starts
                    [usize::from(byte)]
                    == Start::Comment;
                let comment = may_be_comment.then(|| self.options.comment_len(&source[at..end]));
                at += comment.flatten().unwrap_or(1);
            }
        }
        self.push(&source[copied..end], last);
        self.copied_to = Some(end);
    }

    /// Space and comments that a line end followed.
    pub fn copy_to_line_end(&mut self, range: Range<usize>) {
        if !range.is_empty() {
            let last_line = self.source(range.clone()).rsplit(LINE_ENDS).next().unwrap_or_default();
            let range = self.join_old(range);
            self.push_between_atoms(
                range,
                if is_blank(last_line) { Last::Open } else { Last::Comment },
            );
        }
    }

    /// Space and comments that a datum or a bracket followed.
    pub fn copy_gap(&mut self, range: Range<usize>) {
        if !range.is_empty() {
            let ends_in_space = self.source(range.clone()).ends_with(|c| is_space(c) || c == '=');
            let range = self.join_old(range);
            self.push_between_atoms(range, if ends_in_space { Last::Open } else { Last::Token });
        }
    }

    /// Writes comment lines where an element would start, and leaves the text at that column again.
    pub fn copy_above(&mut self, range: Range<usize>) {
        let lines = self.source(range.clone()).trim_start_matches(is_space);
        if lines.is_empty() {
            return;
        }
        let start = range.end - lines.len();
        let may_follow_opener = self.options.dialect.spelling().line_comment.is_none()
            && self.last == Last::Open
            && self.latest_token.0 == self.text.len();
        if self.is_in_comment()
            || !(self.is_at_line_start() || may_follow_opener)
            || margin_after(&self.text).is_none()
        {
            self.break_line(self.indent);
        }
        let (margin, shift) =
            (margin_after(&self.text).unwrap_or_default(), self.shift_from(start));
        let outer_shift = std::mem::replace(&mut self.shift, shift);
        self.push_between_atoms(start..range.end, Last::Comment);
        self.push(&[self.line_end, &margin].concat(), Last::Open);
        self.shift = outer_shift;
    }

    /// Moves to where the part that starts with this text will stand.
    pub fn prepare_for(&mut self, range: Range<usize>) {
        if !self.would_be_comment(self.source(range.clone())) {
            self.copied_to = Some(self.join_old(range).start);
        }
    }

    pub fn copy_opener(&mut self, range: Range<usize>) {
        self.prepare_for(range.clone());
        self.push_token(self.source(range.clone()), Last::Open);
        self.copied_to = Some(range.end);
    }

    /// A closer, with any space before it that is on its line.
    pub fn copy_closer(&mut self, range: Range<usize>) {
        if !range.is_empty() {
            self.write_closer(self.source(range.clone()));
            self.copied_to = Some(range.end);
        }
    }

    pub fn write_closer(&mut self, mut closer: &str) {
        if self.last == Last::Comment {
            self.break_line(self.indent);
            closer = closer.trim_start();
        } else if self.last == Last::Token && closer.starts_with('#') {
            self.push(" ", Last::Open);
        }
        self.push_token(closer, Last::Token);
    }

    /// A whole part, with its atoms as they are.
    pub fn copy_part(&mut self, node: usize) -> Result<(), WriteError> {
        let (layout, Range { start, end }) = (self.layout, self.layout.range(node));
        if self.would_be_comment(self.source(start..end)) {
            return self.write_on_line_before(self.source(start..end));
        }
        self.prepare_for(start..end);
        let mut copied = start;
        if self.shift.is_some() {
            let is_atom = |&inner: &usize| {
                layout.is_leaf(inner) && !self.source(layout.range(inner)).starts_with(['(', '['])
            };
            for atom in Vec::from_iter((node..layout.after(node)).filter(is_atom)) {
                self.push_between_atoms(copied..layout.range(atom).start, Last::Token);
                self.push(self.source(layout.range(atom)), Last::Token);
                copied = layout.range(atom).end;
            }
        }
        self.push_between_atoms(copied..end, Last::Token);
        self.latest_token = (self.text.len(), self.line_start);
        Ok(())
    }

    pub fn write_space(&mut self, space: &str) {
        if self.join(space) < space.len() {
            self.push(space, Last::Open);
        }
    }

    /// An opening bracket, a label, or a dot with its space.
    pub fn write_opener(&mut self, opener: &str) {
        self.join(opener);
        self.push_token(opener, Last::Open);
    }

    /// An atom, a reference or a whole new part.
    pub fn write_part(&mut self, part: &str) -> Result<(), WriteError> {
        if self.would_be_comment(part) {
            return self.write_on_line_before(part);
        }
        self.join(part);
        self.push_token(part, Last::Token);
        Ok(())
    }

    /// `room` is how wide it may be before it is broken, if that is more than the usual margin allows.
    /// `form` is the top-level datum that it is in.
    pub fn write_datum(
        &mut self,
        datum: &Value,
        form: &Value,
        room: usize,
    ) -> Result<(), WriteError> {
        const MARGIN: usize = 100;
        if self.is_in_comment() {
            self.break_line(self.indent);
        }
        let column = self.column().min(MARGIN);
        let options = WriteOptions::new()
            .dialect(self.options.dialect)
            .pretty(MARGIN.max(column + room.max(MARGIN / 2)));
        self.write_part(&options.printer().for_form(form).to_string_at(
            datum,
            column,
            self.line_end,
        )?)
    }

    fn would_be_comment(&self, atom: &str) -> bool {
        self.options.dialect.spelling().line_comment.is_some_and(|mark| atom.starts_with(mark))
            && (self.is_in_comment() || self.is_at_line_start())
    }

    /// Puts an atom straight after the latest token, and any comments since then after it.
    fn write_on_line_before(&mut self, atom: &str) -> Result<(), WriteError> {
        let (dialect, (end, line_start)) = (self.options.dialect, self.latest_token);
        let limit = dialect.spelling().line_limit.unwrap_or(usize::MAX);
        if end == 0 || end - line_start + atom.len() >= limit {
            return Err(WriteError::Unwritable { dialect, part: atom.to_owned() });
        }
        self.trailing.insert_str(0, self.text[end..].trim_end_matches(is_space));
        self.text.truncate(end);
        self.line_start = line_start;
        if !self.text.ends_with('(') {
            self.text.push(' ');
        }
        self.push_token(atom, Last::Token);
        Ok(())
    }
}
