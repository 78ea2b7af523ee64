//! The printer's error.

use std::{fmt, io};

use crate::data::excerpt;
use crate::dialect::Spelling;
use crate::{Datum, Dialect, Error, ErrorKind, Mode};

/// Why writing failed.
#[derive(Debug)]
#[non_exhaustive]
pub enum WriteError {
    /// The dialect has no way to write a part of the datum so that it reads back.
    #[non_exhaustive]
    Unwritable {
        /// The dialect that was asked for.
        dialect: Dialect,
        /// The start of that part, written in the default dialect.
        part: String,
    },
    /// The [`io::Write`] failed.
    Io(io::Error),
    /// The [`fmt::Write`] failed.
    Fmt(fmt::Error),
    /// [`Document::reprint`](crate::Document::reprint) was given a datum that is not a list of
    /// forms.
    NoForms,
}

impl WriteError {
    #[cold]
    pub(super) fn unwritable<M: Mode>(spelling: &Spelling, part: &Datum<M>) -> Self {
        Self::Unwritable { dialect: spelling.dialect, part: excerpt(part) }
    }

    /// Returns the error for `text` that makes its line longer than the dialect allows.
    #[cold]
    pub(super) fn line_too_long(spelling: &Spelling, text: &str) -> Self {
        Self::Unwritable { dialect: spelling.dialect, part: excerpt(&text.trim_start()) }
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
    /// Lets one function use `?` on both kinds of error.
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
