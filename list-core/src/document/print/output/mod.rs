//! The new text, joined from pieces of the old text and from newly printed pieces.
//!
//! Pieces that were not adjacent in the old text may read differently when they are joined: `a` and
//! `b` would become `ab`, and whatever follows `; note` would become part of the comment. So
//! [`NewText`] remembers how the text *ends*, and adds a space or a line end where one is needed.
//!
//! A *token* is an atom or a bracket. The comment after an element is *held back* until something
//! other than a closing bracket is written. So `(a ; note⏎ b)` without its `b` becomes
//! `(a) ; note`.
//!
//! The methods named `write_…` take new text. Those named `copy_…` are in `copying.rs`.

mod copying;

use std::rc::Rc;

use super::shift::{Shift, margin_after};
use crate::document::gaps::{
    LINE_ENDS, SPACE_OR_TAB, indentation_of, is_blank, is_space, starts_with_line_end,
};
use crate::read::SourceMap;
use crate::{ReadOptions, Value, WriteError, WriteOptions};

/// The usual width of a line. New text is never indented further than this, so that deep nesting
/// cannot make the text grow quadratically.
pub(super) const MAX_COLUMN: usize = 100;

/// What the text ends in, which decides what may follow it directly.
#[derive(Clone, Copy, PartialEq)]
enum TextEnding {
    /// White space, an opening bracket or a prefix such as `'`. Anything may follow.
    Delimiter,
    /// Something that could run together with the next piece.
    Token,
    /// A comment that may extend to the end of the line.
    Comment,
}

/// The white space at the start of a line.
#[derive(Clone, Copy)]
pub(super) enum Indentation<'a> {
    /// That of a line of the old text. The current shift is applied to it.
    Old(&'a str),
    /// This many spaces.
    Column(usize),
    /// Exactly this white space.
    Exact(&'a str),
}

pub(super) struct NewText<'a> {
    source_map: &'a SourceMap,
    options: ReadOptions,
    /// The kind of line end that the old text has.
    line_end: &'static str,

    text: String,
    ending: TextEnding,
    /// The offset in `text` at which the last line starts.
    line_start: usize,
    /// The offset in `text` at which the last token ends, or 0 if there is none.
    token_end: usize,
    /// The offset in `text` of the line on which that token ends.
    token_line_start: usize,
    /// The offset in `text` of the first token since `begin_element`.
    element_start: Option<usize>,
    /// If the last piece was copied, the offset in the old text at which it ended.
    copied_up_to: Option<usize>,
    /// The comments that will end the current line.
    held_back: String,

    /// The indentation to use if a comment forces a line break.
    pub indentation: Indentation<'a>,
    /// How to change the indentation of old lines, within a part that has moved.
    pub shift: Option<Rc<Shift>>,
}

impl<'a> NewText<'a> {
    /// Starts the new text with the old one's preamble: any byte-order mark and script header.
    pub fn new(source_map: &'a SourceMap, options: ReadOptions, preamble_len: usize) -> Self {
        // Most edits change the length only a little.
        const SPARE_CAPACITY: usize = 64;
        let mut text = String::with_capacity(source_map.text.len() + SPARE_CAPACITY);
        text.push_str(&source_map.text[..preamble_len]);
        // A script header starts with `#!`, and like a comment it needs a line end after it.
        let ending = if text.contains('#') { TextEnding::Comment } else { TextEnding::Delimiter };
        Self {
            source_map,
            options,
            line_end: first_line_end(&source_map.text),
            text,
            ending,
            line_start: preamble_len,
            token_end: 0,
            token_line_start: 0,
            element_start: None,
            copied_up_to: Some(preamble_len),
            held_back: String::new(),
            indentation: Indentation::Column(0),
            shift: None,
        }
    }

    pub fn finish(mut self) -> String {
        self.write_held_back();
        self.text
    }

    /// Columns are counted in bytes, which is close enough for layout.
    fn column(&self) -> usize {
        self.text.len() - self.line_start
    }

    pub fn column_after_last_token(&self) -> usize {
        self.token_end - self.token_line_start
    }

    /// Announces that the next token starts an element. A space or line end may yet come before it.
    pub fn begin_element(&mut self) {
        self.element_start = None;
    }

    /// Returns the offset of the first token since `begin_element`.
    pub fn element_start(&self) -> usize {
        self.element_start.unwrap_or(self.text.len())
    }

    /// Returns whether the last token ends on a later line than this offset of the text.
    pub fn spans_lines_from(&self, offset: usize) -> bool {
        self.token_line_start > offset
    }

    /// Returns whether nothing has been written, except perhaps a byte-order mark.
    pub fn is_empty(&self) -> bool {
        self.text.is_empty() || self.text == "\u{FEFF}"
    }

    /// Returns whether a comment, written or held back, keeps any element from following on this line.
    pub fn line_ends_in_comment(&self) -> bool {
        self.ending == TextEnding::Comment || !is_blank(&self.held_back)
    }

    fn is_at_line_start(&self) -> bool {
        is_blank(&self.text[self.line_start..])
    }

    /// Returns whether the dialect limits the length of a line, and this line is half that long.
    pub fn is_line_half_full(&self) -> bool {
        let limit = self.options.dialect.spelling().line_limit;
        limit.is_some_and(|limit| self.column() > limit / 2)
    }

    /// Appends a piece exactly as it is. `ending` says what the piece ends in.
    fn push(&mut self, piece: &str, ending: TextEnding) {
        if let Some(line_end) = piece.rfind(LINE_ENDS) {
            self.line_start = self.text.len() + line_end + 1;
        }
        self.text.push_str(piece);
        self.ending = ending;
        self.copied_up_to = None;
    }

    fn push_space(&mut self) {
        self.push(" ", TextEnding::Delimiter);
    }

    fn push_token(&mut self, token: &str, ending: TextEnding) {
        self.record_token_start();
        self.push(token, ending);
        self.record_token_end();
    }

    fn record_token_start(&mut self) {
        self.element_start.get_or_insert(self.text.len());
    }

    fn record_token_end(&mut self) {
        self.token_end = self.text.len();
        self.token_line_start = self.line_start;
    }

    /// Writes the comments that have been held back for the end of this line.
    pub fn write_held_back(&mut self) {
        if self.held_back.is_empty() {
            return;
        }
        let held_back = std::mem::take(&mut self.held_back);
        // `;` ends an atom, but `#` does not: `a#|note|#` would be read as one symbol.
        if held_back.starts_with('#') && !self.text.ends_with([')', ']', '"']) {
            self.push_space();
        }
        let ending = if is_blank(&held_back) { TextEnding::Delimiter } else { TextEnding::Comment };
        self.push(&held_back, ending);
    }

    /// Ends the current line, after any held-back comments, and starts one with this indentation.
    pub fn break_line(&mut self, indentation: Indentation<'_>) {
        self.write_held_back();
        if self.ending == TextEnding::Delimiter {
            // Leave no spaces at the end of the line, unless they are part of a token, as in `#\ `.
            let trimmed_len = self.text.trim_end_matches(SPACE_OR_TAB).len();
            self.text.truncate(trimmed_len.max(self.token_end));
        }
        let white_space = match (indentation, &self.shift) {
            (Indentation::Column(column), _) => " ".repeat(column),
            (Indentation::Old(old), Some(shift)) => shift.new_indentation(old),
            (Indentation::Old(exact), None) | (Indentation::Exact(exact), _) => exact.to_owned(),
        };
        self.push_new_line(&white_space);
    }

    /// Starts a line that is indented to the column of this earlier offset in the text. If that is
    /// too far into its line, the current indentation is used.
    pub fn break_line_under(&mut self, offset: usize) {
        match margin_after(&self.text[..offset]) {
            Some(margin) => self.break_line(Indentation::Exact(&margin)),
            None => self.break_line(self.indentation),
        }
    }

    fn push_new_line(&mut self, white_space: &str) {
        self.push(&[self.line_end, white_space].concat(), TextEnding::Delimiter);
    }

    /// Keeps `piece` from running into the text so far. This writes any held-back comments, and
    /// then a space or a line end if one is needed.
    ///
    /// Returns the part of `piece` that the caller should then write. If a line had to be started,
    /// that is the piece without its leading spaces, and otherwise it is the whole piece.
    fn separate_from<'p>(&mut self, piece: &'p str) -> &'p str {
        self.write_held_back();
        let needs_space = match self.ending {
            // A comment needs a line end after it. If the piece has none, start a line here.
            TextEnding::Comment if starts_with_line_end(piece) => false,
            TextEnding::Comment => {
                self.break_line(self.indentation);
                return &piece[indentation_of(piece).len()..];
            }
            TextEnding::Token => !piece.starts_with(is_space),
            // `,` before `@a` would be read as `,@`. The same goes for Guix's `#$` and `#+`.
            TextEnding::Delimiter => piece.starts_with('@') && self.text.ends_with([',', '$', '+']),
        };
        if needs_space {
            self.push_space();
        }
        piece
    }

    /// Writes a space, or starts a line if this one ends in a comment.
    pub fn write_space(&mut self) {
        let space = self.separate_from(" ");
        self.push(space, TextEnding::Delimiter);
    }

    /// Writes an opening bracket, a label, or a dot with its space.
    pub fn write_opener(&mut self, opener: &str) {
        self.separate_from(opener);
        self.push_token(opener, TextEnding::Delimiter);
    }

    /// Writes a closing bracket, which may have spaces and block comments in front of it. Held-back
    /// comments are not written yet, so that they come after the bracket.
    pub fn write_closer(&mut self, mut closer: &str) {
        if self.ending == TextEnding::Comment {
            self.break_line(self.indentation);
            closer = closer.trim_start();
        } else if self.ending == TextEnding::Token && closer.starts_with('#') {
            // Without a space, the comment in `#|note|#)` would become part of the last atom.
            self.push_space();
        }
        self.push_token(closer, TextEnding::Token);
    }

    /// Writes the text of an atom, of a reference, or of a whole new list.
    pub fn write_part(&mut self, part: &str) -> Result<(), WriteError> {
        if self.would_start_comment(part) {
            return self.write_after_last_token(part);
        }
        self.separate_from(part);
        self.push_token(part, TextEnding::Token);
        Ok(())
    }

    /// Pretty-prints a new datum at the current column.
    ///
    /// It is broken into lines only if it would pass `MAX_COLUMN` and is wider than `width`.
    /// `form` is the top-level datum that it is in, whose head may select a variant of the dialect.
    pub fn write_datum(
        &mut self,
        datum: &Value,
        form: &Value,
        width: usize,
    ) -> Result<(), WriteError> {
        // A datum that starts far to the right still gets this much room.
        const MIN_WIDTH: usize = MAX_COLUMN / 2;
        // Break the line first, because the layout depends on the column.
        if self.line_ends_in_comment() {
            self.break_line(self.indentation);
        }
        let column = self.column().min(MAX_COLUMN);
        let column_limit = MAX_COLUMN.max(column + width.max(MIN_WIDTH));
        let options = WriteOptions::new().dialect(self.options.dialect).pretty(column_limit);
        let text = options.printer().for_form(form).to_string_at(datum, column, self.line_end)?;
        self.write_part(&text)
    }

    /// Returns whether this atom would come first on a line, and be read as a comment there. In KiCad,
    /// `#` starts a comment at the start of a line, and is otherwise part of an atom such as `#PWR1`.
    fn would_start_comment(&self, atom: &str) -> bool {
        let comment_mark = self.options.dialect.spelling().line_comment;
        comment_mark.is_some_and(|mark| atom.starts_with(mark))
            && (self.line_ends_in_comment() || self.is_at_line_start())
    }

    /// Writes an atom directly after the last token, and not on the new line where it was going to
    /// be. In KiCad, the `#PWR1` of `(a⏎ #PWR1)` would be read as a comment, so this writes
    /// `(a #PWR1)`.
    ///
    /// Fails if there is no earlier token, or if that line would become too long for the dialect.
    fn write_after_last_token(&mut self, atom: &str) -> Result<(), WriteError> {
        let dialect = self.options.dialect;
        let line_limit = dialect.spelling().line_limit.unwrap_or(usize::MAX);
        let has_earlier_token = self.token_end > 0;
        let fits_on_line = self.column_after_last_token() + atom.len() < line_limit;
        if !has_earlier_token || !fits_on_line {
            return Err(WriteError::Unwritable { dialect, part: atom.to_owned() });
        }
        // Cut the text back to the last token. Any comments that are cut off are held back, and so
        // are written again after the atom.
        let comments = self.text[self.token_end..].trim_end_matches(is_space);
        self.held_back.insert_str(0, comments);
        self.text.truncate(self.token_end);
        self.line_start = self.token_line_start;

        let follows_opener = self.text.ends_with('(');
        if !follows_opener {
            self.push_space();
        }
        self.push_token(atom, TextEnding::Token);
        Ok(())
    }
}

/// Returns the first line end in the text, or `\n` if it has none.
fn first_line_end(text: &str) -> &'static str {
    match text.find(LINE_ENDS).map(|offset| &text[offset..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}
