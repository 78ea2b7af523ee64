//! The space and comments between two elements, and whose they are.

use std::ops::Range;

use crate::ReadOptions;

/// Four places that cut a gap:
///
/// ```text
/// (one)  ; trailing⏎ ⏎ ;; loose⏎ ⏎  ;; attached⏎  (two)
///      ^start      ^lines          ^attached   ^own_line
/// ```
///
/// Each of the last three is at a line end. With no line end, all are at the start.
#[derive(Clone, Copy, Default)]
pub(super) struct Gap {
    start: usize,
    lines: usize,
    attached: usize,
    own_line: usize,
    end: usize,
    pub has_line_end: bool,
}

impl Gap {
    /// The edges of the text count as line ends.
    pub fn new(text: &str, range: Range<usize>, options: ReadOptions, is_first: bool) -> Self {
        let Range { start, end } = range;
        let mut gap = Self {
            start,
            lines: start,
            attached: start,
            own_line: start,
            end,
            has_line_end: is_first,
        };
        let (mut at, mut is_line_blank) = (start, is_first);
        while let Some(c) = text[at..end].chars().next() {
            at += match c {
                '\n' | '\r' => {
                    if !std::mem::replace(&mut gap.has_line_end, true) {
                        (gap.lines, gap.attached) = (at, at);
                    }
                    gap.own_line = at;
                    if std::mem::replace(&mut is_line_blank, true) {
                        gap.attached = at;
                    }
                    if text[at..end].starts_with("\r\n") { 2 } else { 1 }
                }
                _ if c <= ' ' || c.is_whitespace() => c.len_utf8(),
                _ => {
                    is_line_blank = false;
                    // What is no comment is a label, which stays with the element.
                    options.comment_len(&text[at..end]).unwrap_or(end - at)
                }
            };
        }
        if end == text.len() && !gap.has_line_end {
            (gap.lines, gap.attached, gap.own_line) = (end, end, end);
        }
        // What is at the top of a file is about the file.
        if is_first {
            gap.attached = gap.own_line;
        }
        gap
    }

    /// What follows the element before on its line.
    pub fn trailing(self) -> Range<usize> {
        self.start..self.lines
    }

    /// All the rest.
    pub fn leading(self) -> Range<usize> {
        self.lines..self.end
    }

    /// The whole lines.
    pub fn lines(self) -> Range<usize> {
        self.lines..self.own_line
    }

    /// Those of them up to the last blank one.
    pub fn loose(self) -> Range<usize> {
        self.lines..self.attached
    }

    /// The comment lines directly above the element after.
    pub fn attached(self) -> Range<usize> {
        self.attached..self.own_line
    }

    /// Any line end before the element after, and what is between that and the element.
    pub fn own_line(self) -> Range<usize> {
        self.own_line..self.end
    }
}
