//! The reader, which turns the lexer's tokens into datums and can record where each was written.
//!
//! `options` and `stream` have the entry points. They call `top_level` for each datum of an input,
//! and that calls `parser` to build it.

mod frame;
mod label_mentions;
mod labels;
mod lookahead;
mod options;
mod parser;
mod source_map;
mod span;
mod stream;
mod top_level;

use std::str::FromStr;

pub use options::ReadOptions;
pub(crate) use source_map::{NodeId, Role, SourceMap};
pub(crate) use span::SourcePart;
pub use span::Span;
pub use stream::Reader;

use crate::lexer::{Position, ReadError, ReadErrorKind};
use crate::{Datum, Mode, Number, Value};

/// Reads text or bytes that hold exactly one datum. For other dialects and
/// limits, see [`ReadOptions`].
///
/// # Errors
///
/// Fails on bad syntax, and if the input holds no datum or several. It also fails on a circular
/// datum, which must be parsed as a [`MutValue`](crate::MutValue).
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(read("(a . (b)) ; a list")?, scheme! { (a b) });
///
/// let error = read("(a\n  (b").unwrap_err();
/// assert_eq!(error.to_string(), "2:3: this `(` is never closed; add `)`");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn read(input: impl AsRef<[u8]>) -> Result<Value, ReadError> {
    ReadOptions::new().read(input)
}

/// Reads every datum of a text or of a file's bytes.
///
/// # Errors
///
/// Fails on bad syntax, or on a circular datum.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(read_all("a (b)")?, [scheme! { a }, scheme! { (b) }]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn read_all(input: impl AsRef<[u8]>) -> Result<Vec<Value>, ReadError> {
    ReadOptions::new().read_all(input)
}

impl<M: Mode> FromStr for Datum<M> {
    type Err = ReadError;

    /// Reads exactly one datum, as [`read`] does. A `MutValue` may be circular.
    fn from_str(text: &str) -> Result<Self, ReadError> {
        ReadOptions::new().with_mode().read(text)
    }
}

impl FromStr for Number {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        Self::try_from(&read(text)?)
            .map_err(|error| ReadError::new(ReadErrorKind::Syntax, Position::START, error))
    }
}
