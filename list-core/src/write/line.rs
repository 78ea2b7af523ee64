//! The layout that leaves a datum on one line, and passes the text on to a sink as it grows.
//!
//! Some programs, such as KiCad, cannot read a line beyond a limit. For their dialects, a line is
//! *wrapped* once it is past a tenth of the limit: the space before its last element becomes a line
//! feed.
//!
//! Both jobs are rare. So after each element, the text's length is compared with one number, and
//! only when it reaches that number is there a *check* of what needs doing.

use super::WriteError;
use super::listener::Listener;
use super::sink::{PIECE_LEN, Sink, flush_if_full};
use crate::dialect::Spelling;

pub(super) struct OneLine<'s> {
    spelling: &'static Spelling,
    sink: Sink<'s>,
    /// The length of the text at which the next check is due.
    next_check: usize,
    /// The length of the text just after the last check.
    checked_len: usize,
    /// How many bytes the current line had at the last check.
    line_len: usize,
    /// The index in the text of the last space between elements, if it was written since the last
    /// check.
    last_space: Option<usize>,
}

impl<'s> OneLine<'s> {
    pub fn new(spelling: &'static Spelling, sink: Sink<'s>) -> Self {
        Self {
            spelling,
            sink,
            next_check: PIECE_LEN,
            checked_len: 0,
            line_len: 0,
            last_space: None,
        }
    }

    #[inline(always)]
    pub fn check_if_due(&mut self, text: &mut String) -> Result<(), WriteError> {
        if text.len() >= self.next_check { self.check(text) } else { Ok(()) }
    }

    /// Wraps the line and flushes the text as needed, and schedules the next check. Fails if the
    /// line is over the dialect's limit even after wrapping.
    #[cold]
    fn check(&mut self, text: &mut String) -> Result<(), WriteError> {
        let line_limit = self.spelling.line_limit.unwrap_or(usize::MAX);
        let wrap_len = line_limit / 10;
        self.line_len += text.len() - self.checked_len;

        // An error shows the text from here on: the last element, or else all that is new.
        let mut culprit_start = self.checked_len;
        if let Some(space) = self.last_space.take() {
            let last_element = &text[space + 1..];
            culprit_start = space + 1;
            if self.line_len > wrap_len && self.spelling.may_start_line(last_element) {
                self.line_len = last_element.len();
                text.replace_range(space..=space, "\n");
            }
        }
        if self.line_len >= line_limit {
            return Err(WriteError::line_too_long(self.spelling, &text[culprit_start..]));
        }

        flush_if_full(text, &mut self.sink)?;
        self.checked_len = text.len();
        let room_on_line = wrap_len.saturating_sub(self.line_len);
        self.next_check = text.len() + room_on_line.min(PIECE_LEN);
        Ok(())
    }
}

impl Listener for OneLine<'_> {
    #[inline(always)]
    fn separate(&mut self, text: &mut String) -> Result<(), WriteError> {
        self.check_if_due(text)?;
        self.last_space = Some(text.len());
        text.push(' ');
        Ok(())
    }
}
