//! The printer's settings, its entry points and its error.

use std::{fmt, io};

use super::line::{Limited, Line};
use super::pretty::{Page, Pretty};
use super::walk;
use crate::data::excerpt;
use crate::{Datum, Dialect, Error, ErrorKind, Mode, Value};

/// Which of Scheme's output procedures to follow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WriteStyle {
    /// `write`: text that reads back equal, with labels on cycles only.
    #[default]
    Write,
    /// `write-shared`: labels on every pair and vector that is reached twice.
    Shared,
    /// `display`: strings, characters and symbols as they are, for people.
    Display,
}

/// How to write: the dialect, the style and the layout. `Display` is enough for the defaults.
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
    pub(super) dialect: Dialect,
    pub(super) style: WriteStyle,
    pub(super) width: Option<usize>,
}

/// Why writing failed.
#[derive(Debug)]
#[non_exhaustive]
pub enum WriteError {
    /// The dialect has no way to write a part of the datum so that it reads back.
    #[non_exhaustive]
    Unwritable {
        /// The dialect that was asked for.
        dialect: Dialect,
        /// The start of that part, in the default dialect.
        part: String,
    },
    /// The [`io::Write`] failed.
    Io(io::Error),
    /// The [`fmt::Write`] failed.
    Fmt(fmt::Error),
    /// [`Document::reprint`](crate::Document::reprint) was given no list of forms.
    NoForms,
}

const FIRST_CAPACITY: usize = 1024;

impl WriteOptions {
    /// `write` in the `scheme` dialect, on one line.
    pub const fn new() -> Self {
        Self { dialect: Dialect::Scheme, style: WriteStyle::Write, width: None }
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
    /// `'a`. Takes time linear in the output.
    pub const fn pretty(mut self, width: usize) -> Self {
        self.width = Some(width);
        self
    }

    /// Returns the text of a datum.
    ///
    /// # Errors
    ///
    /// Fails if the dialect cannot write a part of it.
    pub fn to_string<M: Mode>(self, datum: &Datum<M>) -> Result<String, WriteError> {
        // Most texts fit the first buffer, and a copy is cheaper than growing one by steps.
        let text = self.write(datum, |_| Ok(()))?;
        Ok(if text.len() < FIRST_CAPACITY { text.clone() } else { text })
    }

    /// Writes a datum, with no newline after it, in pieces of a few kilobytes.
    ///
    /// # Errors
    ///
    /// Fails if the dialect cannot write a part of it, or the sink fails. The start of a long datum
    /// may have been written by then.
    pub fn to_writer<M: Mode>(
        self,
        mut sink: impl io::Write,
        datum: &Datum<M>,
    ) -> Result<(), WriteError> {
        self.write_through(datum, &mut |text| {
            sink.write_all(text.as_bytes()).map_err(WriteError::Io)
        })
    }

    /// As [`to_writer`](Self::to_writer), to a formatter or a `String`.
    ///
    /// # Errors
    ///
    /// Fails if the dialect cannot write a part of the datum, or the sink fails.
    pub fn to_fmt_writer<M: Mode>(
        self,
        mut sink: impl fmt::Write,
        datum: &Datum<M>,
    ) -> Result<(), WriteError> {
        self.write_through(datum, &mut |text| sink.write_str(text).map_err(WriteError::Fmt))
    }

    fn write_through<M: Mode>(
        self,
        datum: &Datum<M>,
        sink: &mut dyn FnMut(&str) -> Result<(), WriteError>,
    ) -> Result<(), WriteError> {
        const PIECE: usize = 8 << 10;
        let rest = self.write(datum, |text| {
            if text.len() >= PIECE {
                sink(text)?;
                text.clear();
            }
            Ok(())
        })?;
        sink(&rest)
    }

    /// Returns the text that `drain`, which is called often, has not taken.
    fn write<M: Mode>(
        self,
        datum: &Datum<M>,
        drain: impl FnMut(&mut String) -> Result<(), WriteError>,
    ) -> Result<String, WriteError> {
        let comment =
            self.dialect.description().line_comment.filter(|_| self.style != WriteStyle::Display);
        if comment.zip(datum.as_symbol()).is_some_and(|(mark, name)| name.starts_with(mark)) {
            return Err(self.unwritable(datum));
        }
        let mut text = String::with_capacity(FIRST_CAPACITY);
        match (self.width, self.dialect.description().line_limit) {
            (None, None) => walk::spell(datum, self, &mut text, &mut Line(drain))?,
            (None, Some(limit)) => {
                walk::spell(datum, self, &mut text, &mut Limited::new(self.dialect, limit, drain))?
            }
            (Some(_), _) => return self.write_pretty(datum, Page::new(0, "\n"), drain),
        }
        Ok(text)
    }

    /// The pretty text of a datum that starts at `column`, among other text.
    pub(crate) fn to_string_at(
        self,
        datum: &Value,
        column: usize,
        line_end: &'static str,
    ) -> Result<String, WriteError> {
        self.write_pretty(datum, Page::new(column, line_end), |_| Ok(()))
    }

    fn write_pretty<M: Mode>(
        self,
        datum: &Datum<M>,
        page: Page,
        mut drain: impl FnMut(&mut String) -> Result<(), WriteError>,
    ) -> Result<String, WriteError> {
        // A character has up to four bytes, and a line may run over the margin.
        let widest = self.dialect.description().line_limit.map_or(usize::MAX, |limit| limit / 40);
        let mut pretty =
            Pretty::new(self.dialect, self.width.unwrap_or(0).min(widest), page, &mut drain);
        walk::spell(datum, self, &mut String::new(), &mut pretty)?;
        Ok(pretty.finish())
    }

    #[cold]
    pub(crate) fn unwritable<M: Mode>(self, part: &Datum<M>) -> WriteError {
        WriteError::Unwritable { dialect: self.dialect, part: excerpt(part) }
    }
}

impl fmt::Display for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unwritable { dialect, part } => {
                write!(f, "the `{dialect}` dialect has no way to write `{part}`")
            }
            Self::Io(error) => write!(f, "cannot write the output: {error}"),
            Self::Fmt(error) => write!(f, "cannot write the output: {error}"),
            Self::NoForms => f.write_str(
                "expected the list of all the file's forms; for one, use `Value::list([form])`",
            ),
        }
    }
}

impl From<WriteError> for Error {
    /// So that one function can use `?` on both.
    fn from(error: WriteError) -> Self {
        Self::new(ErrorKind::Write, error)
    }
}

impl std::error::Error for WriteError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Unwritable { .. } | Self::NoForms => None,
            Self::Io(error) => Some(error),
            Self::Fmt(error) => Some(error),
        }
    }
}
