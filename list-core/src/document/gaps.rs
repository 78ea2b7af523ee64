//! Cutting a *gap*, the white space and comments between two elements, into five pieces.
//!
//! ```text
//! (one) ; about one        trailing: the rest of the previous element's line
//! ;; A loose comment       detached: the lines up to the last blank line
//!
//! ;; About two.            above: the comment lines that directly precede the next element
//! ;;;###autoload             (this line is a *cookie*: a comment that a tool reads)
//!   #|note|# (two)         separator: the line end and indentation; inline: `#|note|# `
//! ```
//!
//! Any piece may be empty. A piece includes the line end before it, and not the one after it.
//! A gap with no line end has only a separator and an inline piece.
//!
//! This file only cuts. `comments.rs` says who owns each piece.

use std::ops::Range;

use crate::ReadOptions;

pub(super) const LINE_ENDS: [char; 2] = ['\n', '\r'];
pub(super) const SPACE_OR_TAB: [char; 2] = [' ', '\t'];

/// Returns whether `c` is white space, or a control character, which some dialects skip likewise.
pub(super) fn is_space(c: char) -> bool {
    c <= ' ' || c.is_whitespace()
}

pub(super) fn is_blank(text: &str) -> bool {
    text.chars().all(is_space)
}

/// Returns whether the text reaches a line end before anything but spaces and tabs.
pub(super) fn starts_with_line_end(text: &str) -> bool {
    text.trim_start_matches(SPACE_OR_TAB).starts_with(LINE_ENDS)
}

/// Returns the spaces and tabs that the line starts with.
pub(super) fn indentation_of(line: &str) -> &str {
    let rest = line.trim_start_matches(SPACE_OR_TAB);
    &line[..line.len() - rest.len()]
}

/// What comes before a gap.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum BeforeGap {
    TopOfFile,
    Opener,
    Element,
}

/// The offsets in the text at which the pieces of a gap start, in ascending order.
#[derive(Clone, Copy, Default)]
pub(super) struct Gap {
    start: usize,
    detached_start: usize,
    above_start: usize,
    /// The first cookie in the `above` piece. This equals `separator_start` if there is none.
    cookie_start: usize,
    separator_start: usize,
    inline_start: usize,
    end: usize,
    /// The top of the file counts as a line end. A line end within a block comment does not.
    pub has_line_end: bool,
    /// Whether the `above` piece starts on the opener's line, as in `(;; why⏎ a)`, or on the first
    /// line of the file.
    above_starts_on_first_line: bool,
}

impl Gap {
    /// Cuts up `text[range]`, which must hold only white space and comments.
    pub fn new(text: &str, range: Range<usize>, options: ReadOptions, before: BeforeGap) -> Self {
        let mut cutter = GapCutter::new(range.start, before);
        let mut offset = range.start;
        while let Some(c) = text[offset..range.end].chars().next() {
            let rest = &text[offset..range.end];
            if LINE_ENDS.contains(&c) {
                cutter.visit_line_end(offset);
                offset += if rest.starts_with("\r\n") { 2 } else { 1 };
            } else if is_space(c) {
                offset += c.len_utf8();
            } else {
                let comment_len = options.comment_len(rest).unwrap_or(rest.len());
                cutter.visit_comment(offset, &rest[..comment_len], options);
                offset += comment_len;
            }
        }
        cutter.finish(text, range.end)
    }

    pub fn trailing(self) -> Range<usize> {
        self.start..self.detached_start
    }

    pub fn all_but_trailing(self) -> Range<usize> {
        self.detached_start..self.end
    }

    pub fn detached(self) -> Range<usize> {
        self.detached_start..self.above_start
    }

    pub fn above(self) -> Range<usize> {
        self.above_start..self.separator_start
    }

    pub fn detached_and_above(self) -> Range<usize> {
        self.detached_start..self.separator_start
    }

    /// Returns the detached and above pieces, as far as the first cookie.
    pub fn lines_before_cookie(self) -> Range<usize> {
        self.detached_start..self.cookie_start
    }

    pub fn separator(self) -> Range<usize> {
        self.separator_start..self.inline_start
    }

    /// Returns the separator to use if the comments above the element are not written. Without its
    /// comment, `(;; why⏎ a)` becomes `(a)`.
    pub fn separator_if_comments_removed(self) -> Range<usize> {
        if self.above_starts_on_first_line { 0..0 } else { self.separator() }
    }

    pub fn inline(self) -> Range<usize> {
        self.inline_start..self.end
    }

    /// Returns this gap with an empty detached piece, for when that has been written already.
    pub fn without_detached(self) -> Self {
        Self { detached_start: self.above_start, ..self }
    }

    /// Returns whether the next element, or else the comment above it, is on the gap's first line.
    pub fn continues_line(self) -> bool {
        !self.has_line_end || self.above_starts_on_first_line
    }

    /// Returns whether a blank line sets the next element apart from what precedes the gap.
    pub fn has_blank_line(self, text: &str) -> bool {
        // A detached piece need not show a blank line. It may instead end in a directive, or start
        // with a file's opening comment.
        let detached = &text[self.detached()];
        detached.starts_with(LINE_ENDS)
            && detached.trim_end_matches(SPACE_OR_TAB).ends_with(LINE_ENDS)
    }
}

/// Finds where the pieces of a gap start, in one pass over its line ends and comments. At each
/// point, the offsets are those that would be right if the gap ended there.
struct GapCutter {
    before: BeforeGap,
    start: usize,
    detached_start: usize,
    above_start: usize,
    cookie_start: Option<usize>,
    separator_start: usize,
    inline_start: Option<usize>,
    has_line_end: bool,
    /// Whether the current line is blank so far, or ends in a directive such as `#!fold-case`.
    line_counts_as_blank: bool,
}

impl GapCutter {
    /// Starts to cut a gap at the offset `start`. All its pieces are empty so far, and start there.
    fn new(start: usize, before: BeforeGap) -> Self {
        // The top of the file is treated as if it followed a line end.
        let starts_line = before == BeforeGap::TopOfFile;
        Self {
            before,
            start,
            detached_start: start,
            above_start: start,
            cookie_start: None,
            separator_start: start,
            inline_start: None,
            has_line_end: starts_line,
            line_counts_as_blank: starts_line,
        }
    }

    /// Moves the starts of the pieces to where they belong, given a line end at `offset`.
    fn visit_line_end(&mut self, offset: usize) {
        // The first line end after an element ends the trailing piece, so the next pieces start
        // here.
        let ends_trailing_piece = self.before == BeforeGap::Element && !self.has_line_end;
        if ends_trailing_piece {
            self.detached_start = offset;
            self.above_start = offset;
        }
        // A blank line detaches the lines so far, so the `above` piece starts anew. So does a line with a
        // directive to the reader, such as `#!fold-case`.
        // After a cookie nothing is detached, because a cookie must stay with its element.
        let detaches_earlier_lines = self.line_counts_as_blank && self.cookie_start.is_none();
        if detaches_earlier_lines {
            self.above_start = offset;
        }
        // The next element may be on the line that starts here. It is blank until a comment is visited.
        self.separator_start = offset;
        self.inline_start = None;
        self.has_line_end = true;
        self.line_counts_as_blank = true;
    }

    /// Moves the starts of the pieces to where they belong, given a comment or a directive at `offset`.
    fn visit_comment(&mut self, offset: usize, comment: &str, options: ReadOptions) {
        let is_cookie = options.dialect.grammar().is_cookie;
        // A *cookie* is a comment that a tool reads, such as `;;;###autoload`. It must start its line.
        // Only Emacs Lisp has cookies, and there no comment can follow a directive on its line.
        let starts_line = self.line_counts_as_blank;
        let is_first_cookie = starts_line && self.cookie_start.is_none() && is_cookie(comment);
        if is_first_cookie {
            // Like any piece, a cookie starts at the line end before it.
            self.cookie_start = Some(self.separator_start);
        }
        // The inline piece starts at the first comment of the line.
        if self.inline_start.is_none() {
            self.inline_start = Some(offset);
        }
        // A directive such as `#!fold-case` must stay in place when the next element moves. So its line
        // counts as blank, which puts it in the detached piece.
        let is_directive = comment.starts_with("#!");
        self.line_counts_as_blank = is_directive;
    }

    /// Returns the finished gap, which ends at the offset `end` of `text`.
    ///
    /// The gaps at the top and the end of the file need a correction. Each piece ends where the next
    /// one starts, so a piece is made longer by moving the starts of the later pieces.
    fn finish(mut self, text: &str, end: usize) -> Gap {
        // If the file ends in `(a) ; note` with no line end, the whole gap is the trailing piece.
        let is_all_trailing = end == text.len() && !self.has_line_end;
        if is_all_trailing {
            self.detached_start = end;
            self.above_start = end;
            self.separator_start = end;
            self.inline_start = None;
        }
        // The cookies are the last lines of the `above` piece. If there are none, they start at its end.
        let cookie_start = self.cookie_start.unwrap_or(self.separator_start);
        // Comments at the top of a file are about the file. So they are all detached, and the `above`
        // piece keeps only the cookies.
        if self.before == BeforeGap::TopOfFile {
            self.above_start = cookie_start;
        }
        // In `(;; why⏎ a)`, unlike `(⏎ ;; why⏎ a)`, the comment above `a` is the very start of the gap.
        // The printer needs to know that, to give `(a)` and not `(⏎ a)` when the comment is removed.
        let above_is_first_piece = self.above_start == self.start;
        let has_lines_above = self.above_start < self.separator_start;
        let above_starts_on_first_line =
            above_is_first_piece && has_lines_above && !starts_with_line_end(&text[self.start..]);
        Gap {
            start: self.start,
            detached_start: self.detached_start,
            above_start: self.above_start,
            cookie_start,
            separator_start: self.separator_start,
            inline_start: self.inline_start.unwrap_or(end),
            end,
            has_line_end: self.has_line_end,
            above_starts_on_first_line,
        }
    }
}
