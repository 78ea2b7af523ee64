//! Any `Serialize` type to a datum or to text, and back. Needs the feature `serde`.
//!
//! The functions use the default mapping, which suits any data and also reads what serde-lexpr
//! writes. For files that people write there is [`Style`]. The manual gives each mapping in full.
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
mod deserializer;
mod error;
mod expansion;
mod form;
mod forward;
mod impls;
mod mapping;
mod opacity;
mod ser;
mod style;

use serde_core::de::{Deserialize, DeserializeOwned};
use serde_core::ser::Serialize;

pub use deserializer::Deserializer;
pub use error::Error;
use expansion::check_expansion;
pub use style::Style;

use crate::{Document, ReadOptions, Value};

/// Serde recurses, so nesting is limited, as in serde_json.
const MAX_DEPTH: usize = 128;

/// Reading does not recurse, and a `Value` among the data may be of any depth.
const READING: ReadOptions = ReadOptions::new().max_depth(usize::MAX);

/// Converts a Rust value to a datum.
///
/// # Errors
///
/// Fails if the value's `Serialize` does, or if it is nested more than 128 deep.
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
/// Fails if the datum does not fit the type, is nested more than 128 deep, or shares so much that
/// copying it out would pass the limit that the manual gives.
pub fn from_value<'de, T: Deserialize<'de>>(datum: &'de Value) -> Result<T, Error> {
    check_expansion(datum)
        .and_then(|()| T::deserialize(de::Deserializer::new(datum)))
        .map_err(|error| error.at(datum))
}

/// Converts text that holds one datum to a Rust value. For a file's bytes, [`read`](crate::read())
/// them first.
///
/// # Errors
///
/// Fails on bad syntax or a circular datum, and as [`from_value`] does.
pub fn from_str<T: DeserializeOwned>(text: &str) -> Result<T, Error> {
    from_value(&READING.read(text).map_err(Error::reading)?).map_err(|error| {
        // Places cost time to record, so they are only found for an error, by meeting it again.
        let placed = |document: Document| {
            Some(from_value::<T>(&document.forms()[0]).err()?.placed_in(&document))
        };
        READING.document(text).ok().and_then(placed).unwrap_or(error)
    })
}
