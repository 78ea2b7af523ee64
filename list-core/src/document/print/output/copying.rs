//! Copying ranges of the old text to the end of the new text.
//!
//! A range that directly continues the last one copied is appended as it is. Before any other, a
//! space or line end is added if the two pieces would otherwise run together. That depends on the
//! *ending* of the text so far: a delimiter, a token, or a comment that extends to the end of its
//! line.
//!
//! While a *shift* is set, the copied text is within a part that has moved to another column, and
//! each of its lines is indented anew. Lines within strings and block comments are left as they
//! are. A *node* is a datum as it was written in the old text, and a *gap* is what lies between two
//! nodes.

use std::ops::Range;
use std::rc::Rc;

use super::{NewText, TextEnding};
use crate::WriteError;
use crate::document::gaps::{LINE_ENDS, indentation_of, is_blank, is_space};
use crate::document::print::shift::{Shift, margin_after};
use crate::lexer::Start;
use crate::read::NodeId;

impl<'a> NewText<'a> {
    fn old_text(&self, range: Range<usize>) -> &'a str {
        &self.source_map.text[range]
    }

    /// Holds back the comment after an element, so that closing brackets can go before it.
    pub fn hold_back(&mut self, range: Range<usize>) {
        self.held_back.push_str(self.old_text(range));
    }

    /// Makes the later lines of the old list `node` move as far as its first line does. The list
    /// must be the next thing that is written.
    pub fn start_shifting(&mut self, node: NodeId) {
        let range = self.source_map.range(node);
        // Any space or line end must be written first, because it changes the column.
        self.prepare_to_copy(range.clone());
        self.shift = self.shift_from(range.start);
    }

    /// Returns the shift that moves a part from this offset in the old text to the end of the new.
    fn shift_from(&self, old_start: usize) -> Option<Rc<Shift>> {
        Shift::between(self.old_text(0..old_start), &self.text).map(Rc::new)
    }

    /// Writes any space or line end that must come before this range of the old text. Returns the
    /// range that remains to be copied, which may lack some leading spaces.
    fn separate_from_old(&mut self, range: Range<usize>) -> Range<usize> {
        let continues_last_copy =
            self.copied_up_to == Some(range.start) && self.held_back.is_empty();
        if continues_last_copy {
            return range;
        }
        let remaining = self.separate_from(self.old_text(range.clone()));
        range.end - remaining.len()..range.end
    }

    /// Writes any space or line end that must come before an old opener or part. A second call for
    /// the same part does nothing.
    fn prepare_to_copy(&mut self, range: Range<usize>) {
        let remaining = self.separate_from_old(range);
        self.copied_up_to = Some(remaining.start);
    }

    /// Copies white space and comments that a line end followed in the old text. So they may end in a
    /// line comment.
    pub fn copy_lines(&mut self, range: Range<usize>) {
        if range.is_empty() {
            return;
        }
        let last_line = self.old_text(range.clone()).rsplit(LINE_ENDS).next().unwrap_or_default();
        let ending = if is_blank(last_line) { TextEnding::Delimiter } else { TextEnding::Comment };
        let range = self.separate_from_old(range);
        self.push_shifted(range, ending);
    }

    /// Copies white space and comments that a datum or a bracket followed in the old text. So they
    /// cannot end in a line comment.
    pub fn copy_gap(&mut self, range: Range<usize>) {
        if range.is_empty() {
            return;
        }
        // A gap can end in a token, as the datum comment `#;old` does.
        let ends_in_space = self.old_text(range.clone()).ends_with(is_space);
        let ending = if ends_in_space { TextEnding::Delimiter } else { TextEnding::Token };
        let range = self.separate_from_old(range);
        self.push_shifted(range, ending);
    }

    /// Copies comment lines to where the next element was going to start. Then starts a line for
    /// that element, directly under the comments.
    pub fn copy_comments_above(&mut self, range: Range<usize>) {
        let comments = self.old_text(range.clone()).trim_start_matches(is_space);
        if comments.is_empty() {
            return;
        }
        let start = range.end - comments.len();
        if !self.can_start_comments_here() {
            self.break_line(self.indentation);
        }
        let margin = margin_after(&self.text).unwrap_or_default();

        // The later comment lines must move as far as the first, whatever the enclosing list does.
        let shift_of_list = self.shift.take();
        self.shift = self.shift_from(start);
        self.push_shifted(start..range.end, TextEnding::Comment);
        self.shift = shift_of_list;

        self.push_new_line(&margin);
    }

    /// Returns whether the comments above an element may start at the end of the text. They may at
    /// the start of a line, or directly after an opener. Elsewhere they would seem to be the
    /// trailing comments of the previous element.
    fn can_start_comments_here(&self) -> bool {
        let follows_opener =
            self.ending == TextEnding::Delimiter && self.token_end == self.text.len();
        // In KiCad, a comment must be the first thing on its line.
        let needs_own_line = self.options.dialect.spelling().line_comment.is_some();
        let is_good_position = self.is_at_line_start() || (follows_opener && !needs_own_line);
        // The element will go under the comments, which is impossible far into a long line.
        is_good_position && !self.line_ends_in_comment() && margin_after(&self.text).is_some()
    }

    /// Copies an opening bracket, a prefix such as `'`, or a label.
    pub fn copy_opener(&mut self, range: Range<usize>) {
        self.prepare_to_copy(range.clone());
        self.push_token(self.old_text(range.clone()), TextEnding::Delimiter);
        self.copied_up_to = Some(range.end);
    }

    /// Copies a closing bracket, with any gap before it on its line. The range is empty for `'a`,
    /// which has no closing bracket.
    pub fn copy_closer(&mut self, range: Range<usize>) {
        if !range.is_empty() {
            self.write_closer(self.old_text(range.clone()));
            self.copied_up_to = Some(range.end);
        }
    }

    /// Copies the whole text of an old part. Fails only for an atom that the dialect cannot have
    /// here.
    pub fn copy_part(&mut self, node: NodeId) -> Result<(), WriteError> {
        let map = self.source_map;
        if self.would_start_comment(map.text_of(node)) {
            return self.write_after_last_token(map.text_of(node));
        }
        let mut uncopied = map.range(node);
        self.prepare_to_copy(uncopied.clone());
        self.record_token_start();
        if self.shift.is_some() {
            // An atom may be a string with line ends in it, so only the text between atoms is
            // shifted.
            let is_atom =
                |&part: &NodeId| map.is_leaf(part) && !map.text_of(part).starts_with(['(', '[']);
            for atom in map.subtree(node).filter(is_atom) {
                self.push_shifted(uncopied.start..map.range(atom).start, TextEnding::Token);
                self.push(map.text_of(atom), TextEnding::Token);
                uncopied.start = map.range(atom).end;
            }
        }
        self.push_shifted(uncopied, TextEnding::Token);
        self.record_token_end();
        Ok(())
    }

    /// Appends a range of the old text. Within a part that has moved to another column, each line
    /// of the range is indented anew. `ending` says what the range ends in.
    ///
    /// Within such a part, the caller must leave atoms out of the range, because the lines of a
    /// multi-line string must not change.
    fn push_shifted(&mut self, range: Range<usize>, ending: TextEnding) {
        let mut uncopied = range;
        if let Some(shift) = self.shift.clone() {
            while let Some(indentation) = self.first_indentation_in(uncopied.clone()) {
                self.push(self.old_text(uncopied.start..indentation.start), ending);
                self.push(&shift.new_indentation(self.old_text(indentation.clone())), ending);
                uncopied.start = indentation.end;
            }
        }
        self.push(self.old_text(uncopied.clone()), ending);
        self.copied_up_to = Some(uncopied.end);
    }

    /// Finds the first line that starts within this range of the old text, and returns the range of
    /// its indentation, which may be empty. Blank lines, and lines within comments, are skipped.
    fn first_indentation_in(&self, range: Range<usize>) -> Option<Range<usize>> {
        let old = self.source_map.text.as_str();
        let mut offset = range.start;
        while offset < range.end {
            if !matches!(old.as_bytes()[offset], b'\n' | b'\r') {
                // Skip a whole comment, or else one byte.
                offset += self.comment_len_at(offset..range.end).unwrap_or(1);
                continue;
            }
            offset += 1;
            let indentation_end = offset + indentation_of(&old[offset..]).len();
            let rest_of_file = &old[indentation_end..];
            let is_blank_line = rest_of_file.is_empty() || rest_of_file.starts_with(LINE_ENDS);
            let is_within_range = indentation_end <= range.end;
            if is_within_range && !is_blank_line {
                return Some(offset..indentation_end);
            }
        }
        None
    }

    /// Returns the length of the comment that this range of the old text starts with, if any.
    fn comment_len_at(&self, range: Range<usize>) -> Option<usize> {
        // Look at the first byte before starting the lexer, which is much slower.
        let first_byte = self.source_map.text.as_bytes()[range.start];
        let alphabet = &self.options.dialect.grammar().alphabet;
        if alphabet.starts[usize::from(first_byte)] != Start::Comment {
            return None;
        }
        self.options.comment_len(self.old_text(range))
    }
}
