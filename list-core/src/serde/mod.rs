//! Converts any `Serialize` type to a datum or to text, and back. Needs the feature `serde`.
//!
//! The functions of this module use the default mapping, which suits any data and also reads what
//! serde-lexpr writes. For files that people write, use a [`Style`]. The manual describes each
//! mapping in full.
//!
//! # Examples
//!
//! ```
//! # use scheme_lists::prelude::*;
//! #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
//! struct Server {
//!     host: String,
//!     ports: Vec<u16>,
//! }
//!
//! let server = Server { host: "example".to_owned(), ports: vec![80, 443] };
//! let datum = scheme_lists::serde::to_value(&server)?;
//! assert_eq!(datum, scheme! { ((host . "example") (ports 80 443)) });
//! assert_eq!(scheme_lists::serde::from_value::<Server>(&datum)?, server);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod access;
mod de;
mod depth;
mod deserializer;
mod embedded;
mod error;
mod expansion;
mod forward;
mod lists;
mod marks;
mod ser;
mod style;
mod symbol;
mod typed_lists;

use std::marker::PhantomData;

use serde_core::de::{Deserialize, DeserializeOwned};
use serde_core::ser::Serialize;

use de::DatumDeserializer;
use depth::Depth;
pub use deserializer::Deserializer;
pub use error::Error;
use expansion::check_expansion;
pub use style::Style;

use crate::{ReadOptions, Value};

/// The options for reading any text here. They set no limit on depth, because the reader does not recurse,
/// and a `Value` in the data may have any depth.
const READING: ReadOptions = ReadOptions::new().max_depth(usize::MAX);

/// Converts a Rust value to a datum.
///
/// # Errors
///
/// Fails if the value's `Serialize` fails, or if the value is nested more than 128 deep.
pub fn to_value<T: Serialize + ?Sized>(value: &T) -> Result<Value, Error> {
    ser::serialize(value)
}

/// Converts a Rust value to one line of text. For more lines, format [`to_value`] with `{:#}`.
///
/// # Errors
///
/// Fails as [`to_value`] does.
pub fn to_string<T: Serialize + ?Sized>(value: &T) -> Result<String, Error> {
    to_value(value).map(|datum| datum.to_string())
}

/// Converts a datum to a Rust value, which may borrow its strings and bytes.
///
/// # Errors
///
/// Fails if the datum does not fit the type, or is nested more than 128 deep. Also fails if copying
/// its shared parts would pass the limit that the manual gives.
pub fn from_value<'de, T: Deserialize<'de>>(datum: &'de Value) -> Result<T, Error> {
    check_expansion(datum)?;
    DatumDeserializer::new(datum, Depth::ROOT).read(PhantomData)
}

/// Converts text that holds one datum to a Rust value. For a file's bytes, [`read`](crate::read())
/// them first.
///
/// # Errors
///
/// Fails on bad syntax or a circular datum, and as [`from_value`] does.
pub fn from_str<T: DeserializeOwned>(text: &str) -> Result<T, Error> {
    let datum = READING.read(text).map_err(Error::bad_syntax)?;
    from_value(&datum).map_err(|error| error_with_position::<T>(text).unwrap_or(error))
}

/// Repeats a conversion that has failed, this time from a document, which knows where each datum was
/// written. A document is slower to read, so `from_str` does not start with one.
fn error_with_position<T: DeserializeOwned>(text: &str) -> Option<Error> {
    let document = READING.document(text).ok()?;
    let error = from_value::<T>(&document.forms()[0]).err()?;
    Some(error.with_position_in(&document))
}
