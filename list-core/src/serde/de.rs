//! From datums to Rust values.

use std::cell::Cell;
use std::iter::Chain;
use std::slice;

use serde_core::de::value::MapDeserializer;
use serde_core::de::{self, Unexpected, Visitor};

use super::access::{Elements, Entries, Variant};
use super::error::{Error, deeper};
use super::form::{Form, NONE, UNIT, only_element};
use super::forward::{forward, forward_to_kin};
use super::impls;
use crate::data::excerpt;
use crate::{Iter, Persistent, Value, View, is_list};

#[derive(Clone, Copy)]
pub(super) struct Deserializer<'de, 'w> {
    pub datum: &'de Value,
    pub wrapper: Option<Wrapper<'de, 'w>>,
    depth: usize,
}

/// The list that a datum is first in, while it is open which of the two is meant.
///
/// Where an option is expected, `(x)` is taken for serde-lexpr's `Some(x)`. But it may be a list of
/// one element, and then each first element from there down stands for the list that holds it. The
/// first type that only the wrapper fits settles that.
#[derive(Clone, Copy)]
pub(super) struct Wrapper<'de, 'w> {
    pub list: &'de Value,
    pub is_meant: &'w Cell<bool>,
}

impl<'de> Wrapper<'de, '_> {
    pub fn choose(self) -> &'de Value {
        self.is_meant.set(true);
        self.list
    }
}

impl<'de> Deserializer<'de, '_> {
    pub fn new(datum: &'de Value) -> Self {
        Self { datum, wrapper: None, depth: 0 }
    }

    pub fn nested(self, datum: &'de Value) -> Result<Self, Error> {
        Ok(Self { datum, wrapper: None, depth: deeper(self.depth)? })
    }

    pub fn within<'w>(self, wrapper: Option<Wrapper<'de, 'w>>) -> Deserializer<'de, 'w> {
        Deserializer { datum: self.datum, wrapper, depth: self.depth }
    }

    pub fn unexpected(self, expected: &dyn de::Expected) -> Error {
        de::Error::invalid_type(Unexpected::Other(&format!("`{}`", excerpt(self.datum))), expected)
    }

    /// The datum if it passes `test`, or else its wrapper if that does.
    fn fitting(
        self,
        test: impl Fn(&Value) -> bool,
        expected: &dyn de::Expected,
    ) -> Result<&'de Value, Error> {
        match self.wrapper {
            _ if test(self.datum) => Ok(self.datum),
            Some(wrapper) if test(wrapper.list) => Ok(wrapper.choose()),
            _ => Err(self.unexpected(expected)),
        }
    }

    /// For types that are always atoms, so that a list is reported as it was written.
    fn atom<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match only_element(self.datum) {
            Some(_) => {
                let cause = self.unexpected(&visitor);
                Err(Error::new(format_args!("{cause}; an entry is written `(key . value)`")))
            }
            None if self.datum.is_container() => Err(self.unexpected(&visitor)),
            None => de::Deserializer::deserialize_any(self, visitor),
        }
    }

    fn number<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let datum = self.datum;
        if let Some(n) = datum.as_i64() {
            visitor.visit_i64(n)
        } else if let Ok(n) = u64::try_from(datum) {
            visitor.visit_u64(n)
        } else if let Ok(n) = i128::try_from(datum) {
            visitor.visit_i128(n)
        } else if let Ok(n) = u128::try_from(datum) {
            visitor.visit_u128(n)
        } else if let Some(x) = float(datum) {
            visitor.visit_f64(x)
        } else {
            Err(self.unexpected(&visitor))
        }
    }
}

/// The nearest float, unless an exact number is beyond them all.
fn float(datum: &Value) -> Option<f64> {
    let number = datum.as_number()?;
    number.to_f64().filter(|x| x.is_finite() || !number.is_exact())
}

/// The elements of a list or vector.
pub(super) fn elements(sequence: &Value) -> Items<'_> {
    sequence.slots().unwrap_or_default().iter().chain(sequence)
}

pub(super) type Items<'de> = Chain<slice::Iter<'de, Value>, Iter<'de, Persistent>>;

pub(super) fn is_sequence(datum: &Value) -> bool {
    is_list(datum) || datum.as_vector().is_some()
}

impl<'de> de::Deserializer<'de> for Deserializer<'de, '_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.datum.view() {
            View::Bool(b) => visitor.visit_bool(b),
            View::Number(_) => self.number(visitor),
            View::Char(c) => visitor.visit_char(c),
            View::String(text) | View::Symbol(text) => visitor.visit_borrowed_str(text),
            View::Bytevector(bytes) => visitor.visit_borrowed_bytes(bytes),
            View::Marker(UNIT) => visitor.visit_unit(),
            View::Marker(NONE) => visitor.visit_none(),
            View::Null | View::Pair(_) | View::Vector(_) => match Form::of(self.datum) {
                (Form::Sequence, _) => self.deserialize_seq(visitor),
                (Form::Map, _) => self.deserialize_map(visitor),
                (Form::Variant, variant) if variant.is_pair() => {
                    Entries::visit(self, slice::from_ref(variant).iter(), visitor)
                }
                (Form::Variant, _) => Err(self.unexpected(&visitor)),
                (Form::Some, content) => visitor.visit_some(self.nested(content)?),
            },
            _ => Err(self.unexpected(&visitor)),
        }
    }

    forward_to_kin!();

    forward! {
        deserialize_bool() deserialize_char() deserialize_str() deserialize_identifier()
        deserialize_i64() => atom;
        deserialize_bytes() => deserialize_any;
        deserialize_tuple(usize) deserialize_tuple_struct(&'static str, usize) => deserialize_seq;
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let x = float(self.datum)
            .and(f32::try_from(self.datum).ok())
            .ok_or_else(|| self.unexpected(&visitor))?;
        visitor.visit_f32(x)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let x = float(self.datum).ok_or_else(|| self.unexpected(&visitor))?;
        visitor.visit_f64(x)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.datum.is_null() || *self.datum == NONE.into() {
            return visitor.visit_none();
        }
        let content = match (Form::Some.unmarked(self.datum), only_element(self.datum)) {
            (Some(content), _) => return visitor.visit_some(self.nested(content)?),
            (None, None) => return visitor.visit_some(self.nested(self.datum)?),
            (None, Some(content)) => content,
        };
        let wrapper = Wrapper { list: self.datum, is_meant: &Cell::new(false) };
        visitor.visit_some(self.nested(content)?.within(Some(wrapper))).map_err(|error| {
            if wrapper.is_meant.get() || !content.is_pair() {
                return error;
            }
            error.noting(format_args!(
                "for an option, `{}` is ambiguous, and was taken for `Some` of its one element; \
                 for a list of one, write `{}`",
                excerpt(self.datum),
                excerpt(&Form::Some.express(self.datum.clone())),
            ))
        })
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.datum.is_null() { visitor.visit_unit() } else { self.deserialize_any(visitor) }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let sequence = self.fitting(is_sequence, &visitor)?;
        let wrapper = self.wrapper.filter(|wrapper| !wrapper.is_meant.get());
        Elements::visit(self.within(wrapper), sequence, visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        fn entries(datum: &Value) -> &Value {
            Form::Map.unmarked(datum).unwrap_or(datum)
        }
        let is_map = |datum: &Value| {
            is_sequence(entries(datum)) && elements(entries(datum)).all(Value::is_pair)
        };
        Entries::visit(self, elements(entries(self.fitting(is_map, &visitor)?)), visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        if name != impls::NAME {
            return self.deserialize_map(visitor);
        }
        visitor.visit_map(MapDeserializer::new(
            [(impls::FIELD, impls::text_of(self.datum))].into_iter(),
        ))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        let variant = Form::Variant.unmarked(self.datum).unwrap_or(self.datum);
        visitor.visit_enum(match variant.fields() {
            Some([name, content]) => {
                Variant { name: self.nested(name)?, content: Some(self.nested(content)?) }
            }
            None => Variant { name: self, content: None },
        })
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }
}
