//! `Serialize` and `Deserialize` for a `Value` that is embedded in other Rust data.
//!
//! Serde's data model has no symbols or dotted pairs. So a `Value` passes through serde as a struct
//! whose one field, `sexp`, holds the datum's text. In JSON, `(a . b)` is `{"sexp": "(a . b)"}`.
//! This library's own mappings know that struct by its name, and put the datum itself in its place.
//!
//! Under `flatten` and in tagged or untagged enums, serde first copies the data into a buffer, where
//! `(quit)` and `#("quit")` are the same. A datum cannot be recovered from there, so that is an error.

mod handover;

use std::{fmt, iter};

use serde_core::de::value::MapDeserializer;
use serde_core::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_core::ser::{self, Serialize, SerializeStruct, Serializer};

use super::error::is_our_format;
use super::{Error, READING};
use crate::{Value, WriteOptions, WriteStyle};
use handover::{Offer, take_offered};

pub(super) const STRUCT_NAME: &str = "SchemeListsValue";
const FIELD_NAME: &str = "sexp";

/// Writes shared parts with labels, so that the text is no larger than the datum.
fn text_of(datum: &Value) -> String {
    let writing = WriteOptions::new().style(WriteStyle::Shared);
    writing.to_string(datum).expect("the default dialect writes every datum")
}

impl Serialize for Value {
    /// Writes a struct whose field `sexp` holds the datum's text. Fails for a datum that would not read back,
    /// such as one that holds a foreign value.
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let text = text_of(self);
        if let Err(error) = READING.read(&text) {
            let message = format!("this datum would not read back: {}", error.message());
            return Err(ser::Error::custom(message));
        }
        // This library's own formats, which we recognise by their error type, take the datum itself: in the
        // text, KiCad's `1e-05` would lose its spelling. A thread-local holds it until `_offer` is dropped.
        let _offer = is_our_format::<S::Error>().then(|| Offer::new(self));
        let mut fields = serializer.serialize_struct(STRUCT_NAME, 1)?;
        fields.serialize_field(FIELD_NAME, &text)?;
        fields.end()
    }
}

/// Returns the datum that a `Value` has serialized, given the string in its struct's field.
pub(super) fn datum_from_field(field: &Value) -> Result<Value, Error> {
    match take_offered() {
        Some(datum) => Ok(datum),
        None => READING.read(field.as_str().unwrap_or_default()).map_err(Error::new),
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_struct(STRUCT_NAME, &[FIELD_NAME], ValueVisitor)
    }
}

/// Gives a datum to the visitor of a `Value`, as the struct that it has asked for.
pub(super) fn visit_datum<'de, V: Visitor<'de>>(
    datum: &Value,
    visitor: V,
) -> Result<V::Value, Error> {
    let mut field = Some((FIELD_NAME, text_of(datum)));
    // `iter::once` would give a size hint, which `ValueVisitor` takes for a sign of serde's buffer.
    let fields = iter::from_fn(|| field.take());
    let _offer = Offer::new(datum);
    visitor.visit_map(MapDeserializer::new(fields))
}

struct ValueVisitor;

impl<'de> Visitor<'de> for ValueVisitor {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a struct with a datum's text in `sexp`")
    }

    /// Formats such as bincode write a struct as the sequence of its fields.
    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<Value, A::Error> {
        if is_our_format::<A::Error>() {
            // Our mappings pass the struct only as a map. So this is a list that has been through the buffer.
            return Err(lost_in_buffer());
        }
        parse_sexp_field(fields.next_element()?)
    }

    /// Reads the struct as a map, which is how this library's mappings and formats such as JSON pass it.
    fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<Value, A::Error> {
        if is_our_format::<A::Error>() {
            // Serde's buffer holds the fields of a flattened struct or an untagged enum, and has lost the
            // datum. Its maps are the only ones here that know their length.
            let is_from_buffer = fields.size_hint().is_some();
            if is_from_buffer {
                return Err(lost_in_buffer());
            }
            // `visit_datum` leaves the datum itself in a thread-local, so that its text need not be read.
            if let Some(datum) = take_offered() {
                return Ok(datum);
            }
        }
        // In another format, or for a field `#[serde(flatten)] value: Value`, the text is in the entry `sexp`.
        parse_sexp_field(find_sexp_field(fields)?)
    }
}

/// Returns the field `sexp`, if there is one. Like a derived struct, this skips unknown fields. It reads
/// the map to its end, because some formats close a map with a marker that must be consumed.
fn find_sexp_field<'de, A: MapAccess<'de>>(mut fields: A) -> Result<Option<String>, A::Error> {
    let mut text = None;
    while let Some(key) = fields.next_key()? {
        match key {
            FieldKey::Unknown => {
                fields.next_value::<de::IgnoredAny>()?;
            }
            FieldKey::Sexp if text.is_some() => return Err(de::Error::duplicate_field(FIELD_NAME)),
            FieldKey::Sexp => text = Some(fields.next_value()?),
        }
    }
    Ok(text)
}

/// Refuses the struct of a `Value` if serde has added a field to it. That is the tag of an internally
/// tagged enum, and the datum that replaces the struct would have no place for it.
pub(super) fn check_field_count(count: usize) -> Result<(), Error> {
    if count == 1 {
        return Ok(());
    }
    Err(Error::new("a `Value` cannot be the content of a variant in an internally tagged enum"))
}

fn lost_in_buffer<E: de::Error>() -> E {
    E::custom(
        "a `Value` cannot be read where serde gives no type: under `flatten`, or in an untagged or \
         internally tagged enum",
    )
}

/// A key in the struct that a `Value` serializes as.
enum FieldKey {
    Sexp,
    Unknown,
}

impl<'de> Deserialize<'de> for FieldKey {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_identifier(FieldKeyVisitor)
    }
}

struct FieldKeyVisitor;

impl Visitor<'_> for FieldKeyVisitor {
    type Value = FieldKey;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the name or index of a field")
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<FieldKey, E> {
        self.visit_bytes(name.as_bytes())
    }

    fn visit_bytes<E: de::Error>(self, name: &[u8]) -> Result<FieldKey, E> {
        Ok(if name == FIELD_NAME.as_bytes() { FieldKey::Sexp } else { FieldKey::Unknown })
    }

    /// Packed CBOR gives a field by its index.
    fn visit_u64<E: de::Error>(self, index: u64) -> Result<FieldKey, E> {
        Ok(if index == 0 { FieldKey::Sexp } else { FieldKey::Unknown })
    }
}

/// Reads the text of the field `sexp`, which is `None` if the struct lacked it.
fn parse_sexp_field<E: de::Error>(text: Option<String>) -> Result<Value, E> {
    let text = text.ok_or_else(|| E::missing_field(FIELD_NAME))?;
    READING.read(text).map_err(E::custom)
}
