//! The deserializer that other crates can wrap.

use serde_core::de::{self, IntoDeserializer, Visitor};

use super::de::DatumDeserializer;
use super::depth::Depth;
use super::{Error, Style};
use crate::Value;

/// Reads a Rust value from a datum. The value may borrow the datum's strings and bytes.
///
/// Use it with a `DeserializeSeed`, or with a crate that wraps a deserializer, such as serde_ignored.
/// [`new`](Self::new) makes one for the default mapping, and [`Style::deserializer`] for a style.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// use scheme_lists::serde::Deserializer;
/// use serde::Deserialize;
///
/// let names = scheme! { ("a" "b") };
/// assert_eq!(Vec::<&str>::deserialize(Deserializer::new(&names))?, ["a", "b"]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Deserializer<'de> {
    pub(super) datum: &'de Value,
    /// `None` stands for the default mapping.
    pub(super) style: Option<Style>,
}

impl<'de> Deserializer<'de> {
    /// Reads by the default mapping, as [`from_value`](super::from_value) does.
    #[must_use]
    pub fn new(datum: &'de Value) -> Self {
        Self { datum, style: None }
    }
}

/// Defines methods that call the method of the same name on the deserializer of the chosen mapping.
macro_rules! delegate {
    ($($method:ident($($argument:ident: $type:ty),*))+) => {$(
        fn $method<V: Visitor<'de>>(
            self,
            $($argument: $type,)*
            visitor: V,
        ) -> Result<V::Value, Error> {
            let outcome = match self.style {
                None => DatumDeserializer::new(self.datum, Depth::ROOT).$method($($argument,)* visitor),
                Some(style) => style.read_once(self.datum, |inner| inner.$method($($argument,)* visitor)),
            };
            outcome.map_err(|error| error.at(self.datum))
        }
    )+};
}

impl<'de> de::Deserializer<'de> for Deserializer<'de> {
    type Error = Error;

    delegate! {
        deserialize_any() deserialize_ignored_any() deserialize_bool() deserialize_char()
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
        deserialize_f32() deserialize_f64() deserialize_str() deserialize_string()
        deserialize_identifier() deserialize_bytes() deserialize_byte_buf() deserialize_option()
        deserialize_unit() deserialize_seq() deserialize_map()
        deserialize_unit_struct(name: &'static str)
        deserialize_newtype_struct(name: &'static str)
        deserialize_tuple(len: usize)
        deserialize_tuple_struct(name: &'static str, len: usize)
        deserialize_struct(name: &'static str, fields: &'static [&'static str])
        deserialize_enum(name: &'static str, variants: &'static [&'static str])
    }
}

impl<'de> IntoDeserializer<'de, Error> for Deserializer<'de> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de> IntoDeserializer<'de, Error> for &'de Value {
    type Deserializer = Deserializer<'de>;

    fn into_deserializer(self) -> Deserializer<'de> {
        Deserializer::new(self)
    }
}
