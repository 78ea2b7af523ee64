//! The printer's settings, and its entry points.

use std::{fmt, io};

use super::WriteError;
use super::printer::{Breaking, Printer};
use crate::{Datum, Dialect, Mode};

/// Which of Scheme's output procedures to follow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WriteStyle {
    /// Scheme's `write`. The text reads back as an equal datum, and only cycles get labels.
    #[default]
    Write,
    /// Scheme's `write-shared`. Every pair and vector that is reached twice gets a label.
    Shared,
    /// Scheme's `display`, which is for people to read. Strings, characters and symbols are written
    /// as they are, without quotes or escapes.
    Display,
}

/// How to write: the dialect, the style and the layout. For the defaults, you can use `Display`
/// instead.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let form = scheme! { (define (twice x) (* 2 x)) };
/// let text = WriteOptions::new().pretty(20).to_string(&form)?;
/// assert_eq!(text, "(define (twice x)\n  (* 2 x))");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct WriteOptions {
    pub(crate) dialect: Dialect,
    style: WriteStyle,
    breaking: Breaking,
    /// Whether the text is a settings file of a serde style, which some dialects spell differently.
    is_for_settings: bool,
}

impl WriteOptions {
    /// Returns options that write as Scheme's `write` does, in the `scheme` dialect and on one
    /// line.
    pub const fn new() -> Self {
        Self {
            dialect: Dialect::Scheme,
            style: WriteStyle::Write,
            breaking: Breaking::None,
            is_for_settings: false,
        }
    }

    /// Sets the dialect.
    pub const fn dialect(mut self, dialect: Dialect) -> Self {
        self.dialect = dialect;
        self
    }

    /// Sets the style.
    pub const fn style(mut self, style: WriteStyle) -> Self {
        self.style = style;
        self
    }

    /// Breaks and indents lines to fit `width` characters where it can, and writes `(quote a)` as
    /// `'a`. The time that this takes is linear in the length of the output.
    pub const fn pretty(mut self, width: usize) -> Self {
        self.breaking = Breaking::Pretty(width);
        self
    }

    /// Lays the text out as the dialect's own program does, so that saving the file in that program
    /// changes nothing.
    ///
    /// For KiCad, this is the layout of versions 8 and 9. Those also end a file with a line feed,
    /// which is not written here. For any other dialect, and for [`WriteStyle::Display`], this is
    /// `pretty(80)`.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// let writing = WriteOptions::new().dialect(Dialect::KiCad).native_layout();
    /// assert_eq!(writing.to_string(&scheme! { (pad "1" (at 0 0)) })?, "(pad \"1\"\n\t(at 0 0)\n)");
    /// # Ok::<(), Error>(())
    /// ```
    pub const fn native_layout(mut self) -> Self {
        self.breaking = Breaking::Native;
        self
    }

    /// Returns the text of a datum.
    ///
    /// # Errors
    ///
    /// Fails if the dialect cannot write a part of it.
    #[inline(always)]
    pub fn to_string<M: Mode>(self, datum: &Datum<M>) -> Result<String, WriteError> {
        self.printer().write(datum, None)
    }

    /// Writes a datum, with no newline after it, in pieces of a few kilobytes.
    ///
    /// # Errors
    ///
    /// Fails if the dialect cannot write a part of it, or if the sink fails. The start of a long
    /// datum may have been written by then.
    #[inline(always)]
    pub fn to_writer<M: Mode>(
        self,
        mut sink: impl io::Write,
        datum: &Datum<M>,
    ) -> Result<(), WriteError> {
        self.printer().write_all_to(datum, &mut |text| {
            sink.write_all(text.as_bytes()).map_err(WriteError::Io)
        })
    }

    /// Like [`to_writer`](Self::to_writer), but writes to a formatter or a `String`.
    ///
    /// # Errors
    ///
    /// Fails if the dialect cannot write a part of the datum, or the sink fails.
    #[inline(always)]
    pub fn to_fmt_writer<M: Mode>(
        self,
        mut sink: impl fmt::Write,
        datum: &Datum<M>,
    ) -> Result<(), WriteError> {
        self.printer()
            .write_all_to(datum, &mut |text| sink.write_str(text).map_err(WriteError::Fmt))
    }

    #[cfg(feature = "serde")]
    pub(crate) const fn for_settings(mut self) -> Self {
        self.is_for_settings = true;
        self
    }

    /// This and the methods that call it are always inlined, so that a program with a constant
    /// dialect links only that dialect's spelling.
    #[inline(always)]
    pub(crate) fn printer(self) -> Printer {
        let Self { dialect, style, breaking, is_for_settings } = self;
        let spelling =
            if is_for_settings { dialect.spelling_of_settings() } else { dialect.spelling() };
        Printer { spelling, style, breaking }
    }
}
