//! Reads Rust values from datums by the default mapping.
//!
//! Serde calls the method for the type that it expects, and that method is lenient: a list fills a
//! tuple, and a symbol fills a string. Where serde gives no type, `marks` says what a list means.
//!
//! Where an option is expected, `(x)` may be `Some(x)`, as serde-lexpr writes it, or a list of one
//! element. So `x` is read with the list `(x)` as its *fallback*, which a type uses if `x` does not
//! fit it. The module `fallback` has an example.

mod fallback;
pub(super) mod numbers;
mod parts;

use std::cell::Cell;
use std::iter;

use serde_core::de::{self, DeserializeSeed, Expected, Unexpected, Visitor};

use super::depth::Depth;
use super::forward::{common_methods, forward};
use super::lists::{elements, only_element, sequence_len};
use super::marks::{Meaning, NONE, UNIT};
use super::{Error, access, embedded};
use crate::data::excerpt;
use crate::{Value, View};
use fallback::Fallback;
use parts::{DatumElements, DatumVariant, PairEntry};

#[derive(Clone, Copy)]
pub(super) struct DatumDeserializer<'de, 'a> {
    datum: &'de Value,
    fallback: Option<Fallback<'de, 'a>>,
    depth: Depth,
}

impl<'de> DatumDeserializer<'de, '_> {
    pub fn new(datum: &'de Value, depth: Depth) -> Self {
        Self { datum, fallback: None, depth }
    }

    /// Converts the datum. An error points to this datum, unless it already points to a part of it.
    pub fn read<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Error> {
        seed.deserialize(self).map_err(|error| error.at(self.datum))
    }

    /// Returns a deserializer for a part of the datum.
    fn child(self, part: &'de Value) -> Result<Self, Error> {
        Ok(Self::new(part, self.depth.deeper()?))
    }

    /// Returns the sequence or map to read, with its length. That is this deserializer's own datum if it has
    /// the right shape, or else the fallback. `len_if_fits` returns `None` for a datum of the wrong shape.
    fn datum_or_fallback(
        self,
        len_if_fits: impl Fn(&Value) -> Option<usize>,
        expected: &dyn Expected,
    ) -> Result<(&'de Value, usize), Error> {
        if let Some(len) = len_if_fits(self.datum) {
            return Ok((self.datum, len));
        }
        if let Some(fallback) = self.fallback
            && let Some(len) = len_if_fits(fallback.list)
        {
            return Ok((fallback.mark_used_and_get_list(), len));
        }
        Err(invalid_type(self.datum, expected))
    }

    /// Reads a type that is always an atom, such as `bool`. A list or vector is refused here and not by the
    /// visitor, whose error could not show the datum's text.
    fn deserialize_atom<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if !self.datum.is_container() {
            return de::Deserializer::deserialize_any(self, visitor);
        }
        let error = invalid_type(self.datum, &visitor);
        if only_element(self.datum).is_some() {
            // The datum is a list such as `(80)`. Most likely, `(port 80)` was written for `(port . 80)`.
            return Err(Error::new(format_args!("{error}; an entry is written `(key . value)`")));
        }
        Err(error)
    }

    /// Reads a list or vector for which serde gives no type. A mark such as `#:map` at its start says what
    /// it is. Without a mark, its shape does: `(1 2)` is a sequence, and `((a . 1))` is a map.
    fn deserialize_untyped_container<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let (meaning, content) = Meaning::of(self.datum);
        match meaning {
            Meaning::Sequence => de::Deserializer::deserialize_seq(self, visitor),
            Meaning::Map => de::Deserializer::deserialize_map(self, visitor),
            Meaning::Some => visitor.visit_some(self.child(content)?),
            // With no type, serde expects a variant as a map from its name to its content.
            Meaning::Variant => match PairEntry::new(content) {
                Some(entry) => access::visit_map(iter::once(entry), 1, self.depth, visitor),
                None => Err(invalid_type(self.datum, &visitor)),
            },
        }
    }

    /// Reads the datum `(element)` as `Some(element)`, or as `Some` of the whole list if only that fits.
    fn deserialize_some_in_list<V: Visitor<'de>>(
        self,
        element: &'de Value,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let is_whole_list_used = Cell::new(false);
        let fallback = Some(Fallback { list: self.datum, is_used: &is_whole_list_used });
        let outcome = visitor.visit_some(DatumDeserializer { fallback, ..self.child(element)? });

        // An element that is itself a list can seem to fit, and then fail further in, although the whole
        // list was meant. Serde allows no second try, so a note tells how to write `Some` of the whole list.
        let may_have_chosen_wrongly = element.is_pair() && !is_whole_list_used.get();
        match outcome {
            Err(error) if may_have_chosen_wrongly => Err(note_ambiguous_option(error, self.datum)),
            outcome => outcome,
        }
    }
}

/// Returns serde's usual error for a wrong type, with the start of the datum's text in it.
fn invalid_type(datum: &Value, expected: &dyn Expected) -> Error {
    let found = format!("`{}`", excerpt(datum));
    de::Error::invalid_type(Unexpected::Other(&found), expected)
}

fn note_ambiguous_option(error: Error, list: &Value) -> Error {
    let marked = Meaning::Some.mark_if_needed(list.clone());
    error.with_note(format_args!(
        "for an option, `{}` is ambiguous, and was taken for `Some` of its one element; \
         for a list of one, write `{}`",
        excerpt(list),
        excerpt(&marked),
    ))
}

fn without_map_mark(datum: &Value) -> &Value {
    Meaning::Map.strip_mark(datum).unwrap_or(datum)
}

/// Returns the length of a list or vector of pairs, which may have the mark `#:map`. Returns `None` for
/// any other datum.
fn map_len(datum: &Value) -> Option<usize> {
    let entries = without_map_mark(datum);
    sequence_len(entries).filter(|_| elements(entries).all(Value::is_pair))
}

impl<'de> de::Deserializer<'de> for DatumDeserializer<'de, '_> {
    type Error = Error;

    common_methods!();

    forward! {
        deserialize_bool() deserialize_char() deserialize_str() deserialize_identifier()
        deserialize_i64() => deserialize_atom;
        deserialize_bytes() => deserialize_any;
        deserialize_tuple(usize) deserialize_tuple_struct(&'static str, usize) => deserialize_seq;
    }

    /// Gives each kind of datum as the nearest thing in serde's data model. A symbol is a string there.
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.datum.view() {
            View::Bool(b) => visitor.visit_bool(b),
            View::Number(_) => numbers::visit_number(self.datum, visitor),
            View::Char(c) => visitor.visit_char(c),
            View::String(text) | View::Symbol(text) => visitor.visit_borrowed_str(text),
            View::Bytevector(bytes) => visitor.visit_borrowed_bytes(bytes),
            View::Marker(UNIT) => visitor.visit_unit(),
            View::Marker(NONE) => visitor.visit_none(),
            View::Null | View::Pair(_) | View::Vector(_) => {
                self.deserialize_untyped_container(visitor)
            }
            _ => Err(invalid_type(self.datum, &visitor)),
        }
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        numbers::visit_f32(self.datum, visitor)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        numbers::visit_f64(self.datum, visitor)
    }

    /// Reads `()` and `#!null` as `None`. Reads `(#:some . x)`, `(x)` and plain `x` as `Some(x)`.
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.datum.is_null() || *self.datum == NONE.into() {
            visitor.visit_none()
        } else if let Some(content) = Meaning::Some.strip_mark(self.datum) {
            visitor.visit_some(self.child(content)?)
        } else if let Some(element) = only_element(self.datum) {
            self.deserialize_some_in_list(element, visitor)
        } else {
            visitor.visit_some(self.child(self.datum)?)
        }
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.datum.is_null() { visitor.visit_unit() } else { self.deserialize_any(visitor) }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let (sequence, len) = self.datum_or_fallback(sequence_len, &visitor)?;
        // If the fallback was not needed here, the first element may still show that it was meant.
        let unused_fallback = self.fallback.filter(|fallback| !fallback.is_used.get());
        access::visit_seq(DatumElements::new(sequence, len, unused_fallback), self.depth, visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let (map, len) = self.datum_or_fallback(map_len, &visitor)?;
        let entries = elements(without_map_mark(map)).filter_map(PairEntry::new);
        access::visit_map(entries, len, self.depth, visitor)
    }

    /// Reads a struct from a map. A `Value` also asks for a struct, under a special name, and it gets the
    /// datum itself, whatever that is.
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        _fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        if name == embedded::STRUCT_NAME {
            embedded::visit_datum(self.datum, visitor)
        } else {
            self.deserialize_map(visitor)
        }
    }

    /// Reads a variant from `Name`, `(Name . content)` or `(#:variant Name . content)`.
    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _name: &'static str,
        _variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        let unmarked = Meaning::Variant.strip_mark(self.datum).unwrap_or(self.datum);
        let variant = match unmarked.fields() {
            Some([name, content]) => DatumVariant {
                name_deserializer: self.child(name)?,
                content: Some(self.child(content)?),
            },
            None => DatumVariant { name_deserializer: self, content: None },
        };
        visitor.visit_enum(variant)
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }
}
