//! The settings with their dialect looked up, and the choice of a layout.

use super::line::{Line, Sink, drain};
use super::pretty::{Page, Pretty};
use super::{WriteError, WriteStyle, walk};
use crate::data::excerpt;
use crate::dialect::{Relayout, Spelling};
use crate::repr::Held;
use crate::{Datum, Mode, Value};

const FIRST_CAPACITY: usize = 1024;

/// How lines are broken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Breaking {
    #[default]
    None,
    Pretty(usize),
    Native,
}

#[derive(Clone, Copy)]
pub(crate) struct Printer {
    pub(super) spelling: &'static Spelling,
    pub(super) style: WriteStyle,
    pub(super) breaking: Breaking,
}

impl Printer {
    pub(super) fn write_through<M: Mode>(
        self,
        datum: &Datum<M>,
        sink: &mut dyn FnMut(&str) -> Result<(), WriteError>,
    ) -> Result<(), WriteError> {
        let rest = self.write(datum, Some(sink))?;
        sink(&rest)
    }

    /// Returns the text that the sink has not taken.
    pub(super) fn write<M: Mode>(
        self,
        datum: &Datum<M>,
        sink: Sink<'_>,
    ) -> Result<String, WriteError> {
        if M::MUTABLE {
            self.write_any(datum, sink)
        } else {
            self.write_value(datum.as_value().expect("there are two modes"), sink)
        }
    }

    /// Not generic, so that a caller's crate compiles no second copy.
    fn write_value(self, datum: &Value, sink: Sink<'_>) -> Result<String, WriteError> {
        self.write_any(datum, sink)
    }

    fn write_any<M: Mode>(self, datum: &Datum<M>, sink: Sink<'_>) -> Result<String, WriteError> {
        let comment = self.spelling.line_comment.filter(|_| self.style != WriteStyle::Display);
        if comment.zip(datum.as_symbol()).is_some_and(|(mark, name)| name.starts_with(mark)) {
            return Err(self.unwritable(datum));
        }
        let this = self.for_form(datum);
        let native = this.spelling.native_layout.filter(|_| this.style != WriteStyle::Display);
        match (this.breaking, native) {
            (Breaking::None, _) => this.write_line(datum, sink),
            (Breaking::Native, Some(layout)) => this.write_native(datum, layout(), sink),
            _ => this.write_pretty(datum, Page::new(0, "\n"), sink),
        }
    }

    /// The printer for this top-level datum, and for any part of it.
    pub fn for_form<M: Mode>(self, form: &Datum<M>) -> Self {
        let special =
            self.spelling.for_head.and_then(|pick| pick(Held::new(form).car()?.content()));
        Self { spelling: special.unwrap_or(self.spelling), ..self }
    }

    fn write_native<M: Mode>(
        self,
        datum: &Datum<M>,
        mut layout: Relayout,
        mut sink: Sink<'_>,
    ) -> Result<String, WriteError> {
        let mut text = String::new();
        let mut take = |piece: &str| {
            layout(piece, &mut text);
            drain(&mut text, &mut sink)
        };
        let rest = self.write_line(datum, Some(&mut take))?;
        take(&rest).map(|()| text)
    }

    fn write_line<M: Mode>(self, datum: &Datum<M>, sink: Sink<'_>) -> Result<String, WriteError> {
        let (mut text, is_kept) = (String::with_capacity(FIRST_CAPACITY), sink.is_none());
        let mut line = Line::new(self.spelling, sink);
        walk::spell(datum, self, &mut text, &mut line)?;
        line.catch_up(&mut text)?;
        // Most texts fit the first buffer, and a copy is cheaper than growing one by steps.
        Ok(if is_kept && text.len() < FIRST_CAPACITY { text.clone() } else { text })
    }

    /// The pretty text of a datum that starts at `column`, among other text.
    pub fn to_string_at(
        self,
        datum: &Value,
        column: usize,
        line_end: &'static str,
    ) -> Result<String, WriteError> {
        self.write_pretty(datum, Page::new(column, line_end), None)
    }

    fn write_pretty<M: Mode>(
        self,
        datum: &Datum<M>,
        page: Page,
        sink: Sink<'_>,
    ) -> Result<String, WriteError> {
        // A character has up to four bytes, and a line may run over the margin.
        let widest = self.spelling.line_limit.map_or(usize::MAX, |limit| limit / 40);
        let width = if let Breaking::Pretty(width) = self.breaking { width } else { 80 };
        let mut pretty = Pretty::new(self.spelling, width.min(widest), page, sink);
        walk::spell(datum, self, &mut String::new(), &mut pretty)?;
        Ok(pretty.finish())
    }

    #[cold]
    pub fn unwritable<M: Mode>(self, part: &Datum<M>) -> WriteError {
        WriteError::Unwritable { dialect: self.spelling.dialect, part: excerpt(part) }
    }
}
