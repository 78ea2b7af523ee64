//! The deserializer that other crates can wrap.

use serde_core::de::{self, IntoDeserializer, Visitor};

use super::{Error, Style};
use crate::Value;

/// Reads a Rust value from a datum, which may lend it strings and bytes.
///
/// Use it with a `DeserializeSeed`, or with a crate that wraps a deserializer, such as serde_ignored.
/// [`new`](Self::new) gives the default mapping, and [`Style::deserializer`] a style.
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
    pub(super) style: Option<Style>,
}

impl<'de> Deserializer<'de> {
    /// Reads by the default mapping, as [`from_value`](super::from_value) does.
    #[must_use]
    pub fn new(datum: &'de Value) -> Self {
        Self { datum, style: None }
    }
}

macro_rules! methods {
    (@one $method:ident ($($name:ident: $type:ty),*)) => {
        fn $method<V: Visitor<'de>>(self, $($name: $type,)* visitor: V) -> Result<V::Value, Error> {
            match self.style {
                None => super::de::Deserializer::new(self.datum).$method($($name,)* visitor),
                Some(style) => style.read_once(self.datum, |reader| reader.$method($($name,)* visitor)),
            }
            .map_err(|error| error.at(self.datum))
        }
    };
    ($($parameters:tt: $($method:ident)+;)+) => {$($(methods! { @one $method $parameters })+)+};
}

impl<'de> de::Deserializer<'de> for Deserializer<'de> {
    type Error = Error;

    methods! {
        (): deserialize_any deserialize_ignored_any deserialize_bool deserialize_char
            deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
            deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128
            deserialize_f32 deserialize_f64 deserialize_str deserialize_string
            deserialize_identifier deserialize_bytes deserialize_byte_buf deserialize_option
            deserialize_unit deserialize_seq deserialize_map;
        (name: &'static str): deserialize_unit_struct deserialize_newtype_struct;
        (len: usize): deserialize_tuple;
        (name: &'static str, len: usize): deserialize_tuple_struct;
        (name: &'static str, parts: &'static [&'static str]): deserialize_struct deserialize_enum;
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
