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

/// Returns how many bytes a line should have at most, in a dialect with this limit. The margin is
/// wide because an atom cannot be broken, and a long one must still fit.
pub(super) fn preferred_line_len(line_limit: usize) -> usize {
    line_limit / 10
}

pub(super) struct OneLine<'s> {
    spelling: &'static Spelling,
    sink: Sink<'s>,
    text_len_at_next_check: usize,
    text_len_at_last_check: usize,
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
            text_len_at_next_check: PIECE_LEN,
            text_len_at_last_check: 0,
            line_len: 0,
            last_space: None,
        }
    }

    #[inline(always)]
    pub fn wrap_and_flush_if_due(&mut self, text: &mut String) -> Result<(), WriteError> {
        if text.len() >= self.text_len_at_next_check { self.wrap_and_flush(text) } else { Ok(()) }
    }

    /// Wraps the line and flushes the text as needed, and schedules the next check. Fails if the
    /// line is over the dialect's limit even after wrapping.
    #[cold]
    fn wrap_and_flush(&mut self, text: &mut String) -> Result<(), WriteError> {
        let line_limit = self.spelling.line_limit.unwrap_or(usize::MAX);
        let wrap_len = preferred_line_len(line_limit);
        let new_byte_count = text.len() - self.text_len_at_last_check;
        self.line_len += new_byte_count;

        // The space is forgotten either way, because the flush below may make its index invalid.
        let last_space = self.last_space.take();
        if self.line_len > wrap_len
            && let Some(space) = last_space
        {
            self.wrap_if_allowed(text, space);
        }
        // After a wrap, `line_len` is that of the new line.
        if self.line_len >= line_limit {
            // The error quotes the last element, or else all the new text.
            let quote_start = last_space.map_or(self.text_len_at_last_check, |space| space + 1);
            return Err(WriteError::line_too_long(self.spelling, &text[quote_start..]));
        }

        flush_if_full(text, &mut self.sink)?;
        self.text_len_at_last_check = text.len();
        // Check again when the line is due for wrapping, or another piece for the sink is full.
        let room_on_line = wrap_len.saturating_sub(self.line_len);
        self.text_len_at_next_check = text.len() + room_on_line.min(PIECE_LEN);
        Ok(())
    }

    /// Turns the space at index `space` into a line feed, unless the element after it would then start a
    /// comment, as KiCad's `#PWR` would.
    fn wrap_if_allowed(&mut self, text: &mut String, space: usize) {
        let element_start = space + " ".len();
        if self.spelling.may_start_line(&text[element_start..]) {
            text.replace_range(space..element_start, "\n");
            self.line_len = text[element_start..].len();
        }
    }
}

impl Listener for OneLine<'_> {
    #[inline(always)]
    fn begin_after_space(&mut self, text: &mut String) -> Result<(), WriteError> {
        self.wrap_and_flush_if_due(text)?;
        self.last_space = Some(text.len());
        text.push(' ');
        Ok(())
    }
}
