//! The reader's error.

use std::sync::Arc;
use std::{fmt, io};

use super::Position;
use crate::{Error, ErrorKind};

/// Why and where reading failed. It prints as `line:column: cause`.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let error = read("(a . b c)").unwrap_err();
/// assert_eq!((error.kind(), error.position().column), (ReadErrorKind::Syntax, 8));
/// assert_eq!(read("(a").unwrap_err().kind(), ReadErrorKind::Unfinished);
/// ```
#[derive(Clone)]
pub struct ReadError(Box<ReadErrorDetail>);

#[derive(Clone)]
struct ReadErrorDetail {
    kind: ReadErrorKind,
    position: Position,
    message: String,
    source: Option<Arc<io::Error>>,
}

/// The kind of a [`ReadError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ReadErrorKind {
    /// The input ended inside a list, string or comment, or before a datum. More input could
    /// complete it.
    Unfinished,
    /// The text is wrong, and no further input could correct it.
    Syntax,
    /// The bytes are neither UTF-8 nor UTF-16 with a byte-order mark.
    Encoding,
    /// The input exceeds one of the limits of [`ReadOptions`](crate::ReadOptions).
    Limit,
    /// The source returned an I/O error, which [`Error::source`](std::error::Error::source) gives.
    Io,
}

impl ReadError {
    #[cold]
    pub(crate) fn new(kind: ReadErrorKind, position: Position, message: impl fmt::Display) -> Self {
        Self(Box::new(ReadErrorDetail {
            kind,
            position,
            message: message.to_string(),
            source: None,
        }))
    }

    pub(crate) fn io(position: Position, source: io::Error) -> Self {
        let message = format!("cannot read the input: {source}");
        let mut error = Self::new(ReadErrorKind::Io, position, message);
        error.0.source = Some(Arc::new(source));
        error
    }

    /// The kind of failure.
    #[must_use]
    pub fn kind(&self) -> ReadErrorKind {
        self.0.kind
    }

    /// Where the faulty text starts. If a list, string or comment is never closed, this is where it
    /// opens.
    #[must_use]
    pub fn position(&self) -> Position {
        self.0.position
    }

    /// The cause, without the position.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0.message
    }
}

impl PartialEq for ReadError {
    fn eq(&self, other: &Self) -> bool {
        self.kind() == other.kind()
            && self.position() == other.position()
            && self.message() == other.message()
    }
}

impl Eq for ReadError {}

impl From<ReadError> for Error {
    /// Lets one function use `?` on both kinds of error. The position is kept only in the message.
    fn from(error: ReadError) -> Self {
        Self::new(ErrorKind::Read, error)
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.position(), self.message())
    }
}

impl fmt::Debug for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ReadError").field(&self.kind()).field(&self.to_string()).finish()
    }
}

impl std::error::Error for ReadError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        let io_error: &io::Error = self.0.source.as_deref()?;
        Some(io_error)
    }
}
