//! The printer, which chooses a layout for a datum and runs the walk with it.
//!
//! There are three layouts: one line, pretty-printed, and *native*, which is that of the dialect's
//! own program. A *sink* takes the text in pieces as it grows. A method that is given a `Sink`
//! returns the last piece, which the sink has not taken. With no sink, that is the whole text.

use super::line::{OneLine, preferred_line_len};
use super::pretty::{Page, Pretty};
use super::sink::{Sink, flush_if_full};
use super::{WriteError, WriteStyle, walk};
use crate::dialect::{Relayout, Spelling};
use crate::repr::Held;
use crate::{Datum, Mode, Value};

/// The width of pretty-printed text, if none is given.
pub(super) const DEFAULT_WIDTH: usize = 80;

/// The text of most datums fits a buffer of this size.
const INITIAL_CAPACITY: usize = 1024;

/// How lines are broken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Breaking {
    #[default]
    /// The datum is written on one line.
    None,
    /// Pretty-printed for this width.
    Pretty(usize),
    /// As the dialect's own program breaks them.
    Native,
}

/// The options for writing, with their dialect looked up.
#[derive(Clone, Copy)]
pub(crate) struct Printer {
    pub(super) spelling: &'static Spelling,
    pub(super) style: WriteStyle,
    pub(super) breaking: Breaking,
}

impl Printer {
    /// Gives the whole text of `datum` to `sink`, in pieces.
    pub(super) fn write_all_to<M: Mode>(
        self,
        datum: &Datum<M>,
        sink: &mut dyn FnMut(&str) -> Result<(), WriteError>,
    ) -> Result<(), WriteError> {
        let last_piece = self.write(datum, Some(sink))?;
        sink(&last_piece)
    }

    /// Writes a datum of either mode, and returns the text that the sink has not taken.
    pub(super) fn write<M: Mode>(
        self,
        datum: &Datum<M>,
        sink: Sink<'_>,
    ) -> Result<String, WriteError> {
        // Both branches do the same. The second goes through a function that is not generic, so the
        // printer for `Value` is compiled once, here, and not in each caller's crate.
        if M::MUTABLE {
            self.write_in_chosen_layout(datum, sink)
        } else {
            self.write_non_generic(datum.as_value().expect("the datum is not mutable"), sink)
        }
    }

    fn write_non_generic(self, datum: &Value, sink: Sink<'_>) -> Result<String, WriteError> {
        self.write_in_chosen_layout(datum, sink)
    }

    /// Writes a top-level datum in the layout that the options ask for.
    fn write_in_chosen_layout<M: Mode>(
        self,
        datum: &Datum<M>,
        sink: Sink<'_>,
    ) -> Result<String, WriteError> {
        // The style `Display` is for people, so its text need not suit the dialect's own program.
        let must_read_back = self.style != WriteStyle::Display;
        // A top-level symbol starts its line, and KiCad reads a line such as `#PWR` as a comment.
        if must_read_back
            && let Some(name) = datum.as_symbol()
            && !self.spelling.may_start_line(name)
        {
            return Err(self.unwritable(datum));
        }

        // In SMT-LIB, the head of the form chooses how its strings are spelled.
        let printer = self.for_form(datum);
        match (printer.breaking, printer.spelling.native_layout) {
            (Breaking::None, _) => printer.write_on_one_line(datum, sink),
            (Breaking::Native, Some(make_relayout)) if must_read_back => {
                printer.write_native(datum, make_relayout(), sink)
            }
            // Pretty-printing is also the fallback where no native layout applies.
            (Breaking::Pretty(_) | Breaking::Native, _) => {
                let start_column = 0;
                printer.write_pretty(datum, Page::new(start_column, "\n"), sink)
            }
        }
    }

    /// Returns the printer to use for this top-level form, and for any part of it. In SMT-LIB, the
    /// form's head decides how its strings are spelled.
    pub fn for_form<M: Mode>(self, form: &Datum<M>) -> Self {
        if let Some(spelling_for_head) = self.spelling.for_head
            && let Some(head) = Held::new(form).car()
            && let Some(spelling) = spelling_for_head(head.content())
        {
            return Self { spelling, ..self };
        }
        self
    }

    /// Writes the datum in the native layout. The datum is first written on one line, and `relayout`, the
    /// dialect's filter, lays out each piece of that line on its way to the sink.
    fn write_native<M: Mode>(
        self,
        datum: &Datum<M>,
        mut relayout: Relayout,
        mut sink: Sink<'_>,
    ) -> Result<String, WriteError> {
        let mut laid_out = String::new();
        let mut lay_out_piece = |piece: &str| {
            relayout(piece, &mut laid_out);
            flush_if_full(&mut laid_out, &mut sink)
        };
        let last_piece = self.write_on_one_line(datum, Some(&mut lay_out_piece))?;
        lay_out_piece(&last_piece)?;
        Ok(laid_out)
    }

    /// Writes the datum on one line, and returns the text that the sink has not taken.
    fn write_on_one_line<M: Mode>(
        self,
        datum: &Datum<M>,
        sink: Sink<'_>,
    ) -> Result<String, WriteError> {
        let caller_keeps_text = sink.is_none();
        let mut text = String::with_capacity(INITIAL_CAPACITY);
        let mut listener = OneLine::new(self.spelling, sink);
        walk::spell(datum, self.spelling, self.style, &mut text, &mut listener)?;
        // The walk does this only between elements, so the end of the datum has not been checked yet.
        listener.wrap_and_flush_if_due(&mut text)?;
        // Return a short text as a clone, which has no spare capacity. A large buffer and one copy
        // cost less than a small buffer that grows step by step.
        let is_short = text.len() < INITIAL_CAPACITY;
        Ok(if caller_keeps_text && is_short { text.clone() } else { text })
    }

    /// Pretty-prints a datum that is to go into other text, starting at `column`.
    pub fn to_string_at(
        self,
        datum: &Value,
        column: usize,
        line_end: &'static str,
    ) -> Result<String, WriteError> {
        self.write_pretty(datum, Page::new(column, line_end), None)
    }

    /// Pretty-prints the datum onto `page`, and returns the text that the sink has not taken.
    fn write_pretty<M: Mode>(
        self,
        datum: &Datum<M>,
        page: Page,
        sink: Sink<'_>,
    ) -> Result<String, WriteError> {
        let mut listener = Pretty::new(self.spelling, self.page_width(), page, sink);
        walk::spell(datum, self.spelling, self.style, &mut String::new(), &mut listener)?;
        Ok(listener.finish())
    }

    /// Returns the width that the options ask for, or else the default, but within the dialect's line limit.
    #[inline]
    fn page_width(self) -> usize {
        let width = match self.breaking {
            Breaking::Pretty(width) => width,
            Breaking::None | Breaking::Native => DEFAULT_WIDTH,
        };
        let Some(line_limit) = self.spelling.line_limit else { return width };
        // The limit counts bytes, and the width counts characters.
        const MAX_BYTES_PER_CHARACTER: usize = 4;
        width.min(preferred_line_len(line_limit) / MAX_BYTES_PER_CHARACTER)
    }

    pub fn unwritable<M: Mode>(self, part: &Datum<M>) -> WriteError {
        WriteError::unwritable(self.spelling, part)
    }
}
