//! Cutting up the space and comments between two elements.

use std::ops::Range;

use crate::ReadOptions;

/// What a gap comes after.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Edge {
    TopOfFile,
    Opener,
    Element,
}

/// The places that cut a gap:
///
/// ```text
/// (one)  ; trailing⏎ ⏎ ;; loose⏎ ⏎ ;; above⏎ ;;;###autoload⏎  #|inline|# (two)
///      ^start      ^lines       ^above    ^cookie         ^own_line
/// ```
///
/// Each of the last four is at a line end, or at the start.
#[derive(Clone, Copy, Default)]
pub(super) struct Gap {
    start: usize,
    lines: usize,
    above: usize,
    cookie: usize,
    own_line: usize,
    inline: usize,
    end: usize,
    pub has_line_end: bool,
    /// Whether the comments above the element begin right after the opener or at the top of the file.
    starts_with_comment: bool,
}

pub(super) fn is_space(c: char) -> bool {
    c <= ' ' || c.is_whitespace()
}

pub(super) fn is_blank(text: &str) -> bool {
    text.chars().all(is_space)
}

impl Gap {
    /// The edges of the text count as line ends.
    pub fn new(text: &str, range: Range<usize>, options: ReadOptions, edge: Edge) -> Self {
        let Range { start, end } = range;
        let is_top = edge == Edge::TopOfFile;
        let (mut lines, mut above, mut own_line) = (start, start, start);
        let (mut cookie, mut inline) = (None, None);
        let (mut at, mut has_line_end, mut is_line_blank) = (start, is_top, is_top);
        while let Some(c) = text[at..end].chars().next() {
            let rest = &text[at..end];
            at += match c {
                '\n' | '\r' => {
                    if !std::mem::replace(&mut has_line_end, true) && edge == Edge::Element {
                        (lines, above) = (at, at);
                    }
                    (own_line, inline) = (at, None);
                    if std::mem::replace(&mut is_line_blank, true) && cookie.is_none() {
                        above = at;
                    }
                    if rest.starts_with("\r\n") { 2 } else { 1 }
                }
                _ if is_space(c) => c.len_utf8(),
                _ => {
                    let comment = &rest[..options.comment_len(rest).unwrap_or(rest.len())];
                    if is_line_blank && (options.dialect.grammar().is_cookie)(comment) {
                        cookie.get_or_insert(own_line);
                    }
                    inline.get_or_insert(at);
                    // A directive is about all that follows, so it stands apart as a blank line does.
                    is_line_blank = comment.starts_with("#!");
                    comment.len()
                }
            };
        }
        if end == text.len() && !has_line_end {
            (lines, above, own_line, inline) = (end, end, end, None);
        }
        let cookie = cookie.unwrap_or(own_line);
        // What is at the top of a file is about the file.
        let above = if is_top { cookie } else { above };
        let starts_with_comment = edge != Edge::Element
            && above == start
            && above < own_line
            && !text[start..].trim_start_matches([' ', '\t']).starts_with(['\n', '\r']);
        let inline = inline.unwrap_or(end);
        Self {
            start,
            lines,
            above,
            cookie,
            own_line,
            inline,
            end,
            has_line_end,
            starts_with_comment,
        }
    }

    /// What follows the element before on its line.
    pub fn trailing(self) -> Range<usize> {
        self.start..self.lines
    }

    /// All the rest.
    pub fn leading(self) -> Range<usize> {
        self.lines..self.end
    }

    /// The whole lines up to the last blank one.
    pub fn loose(self) -> Range<usize> {
        self.lines..self.above
    }

    /// The gap without those.
    pub fn past_loose(self) -> Self {
        Self { lines: self.above, ..self }
    }

    /// The comment lines directly above the element after.
    pub fn above(self) -> Range<usize> {
        self.above..self.own_line
    }

    /// The whole lines that stay when the element after is removed.
    pub fn staying(self) -> Range<usize> {
        self.lines..self.cookie
    }

    /// Whether the element after, or else the comment above it, is on the line where the gap starts.
    pub fn starts_inline(self) -> bool {
        !self.has_line_end || self.starts_with_comment
    }

    /// Any line end before the element after, and the space that follows that.
    pub fn line_start(self) -> Range<usize> {
        self.own_line..self.inline
    }

    /// The space before the element, once the comments above it have gone.
    pub fn bare_start(self) -> Range<usize> {
        if self.starts_with_comment { 0..0 } else { self.line_start() }
    }

    /// The comments before the element after, on its line.
    pub fn inline(self) -> Range<usize> {
        self.inline..self.end
    }
}
