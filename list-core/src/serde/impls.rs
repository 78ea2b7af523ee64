//! `Serialize` and `Deserialize` for this library's own types.
//!
//! Serde's data model has no symbols or dotted pairs, so a `Value` goes through it as a struct with
//! its text in one field. This library's own format knows that struct, and puts the datum
//! in its place.

use std::fmt;

use serde_core::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_core::ser::{self, Serialize, SerializeStruct, Serializer};

use super::READING;
use crate::{List, RaList, Value, WriteOptions, WriteStyle};

pub(super) const NAME: &str = "SchemeListsValue";
pub(super) const FIELD: &str = "sexp";

pub(super) fn text_of(datum: &Value) -> String {
    WriteOptions::new()
        .style(WriteStyle::Shared)
        .to_string(datum)
        .expect("the default dialect writes every datum")
}

impl Serialize for Value {
    /// Fails for a datum that would not read back, such as one that holds a foreign value.
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let text = text_of(self);
        _ = READING.read(&text).map_err(|error| {
            ser::Error::custom(format_args!("this datum would not read back: {}", error.message()))
        })?;
        let mut wrapper = serializer.serialize_struct(NAME, 1)?;
        wrapper.serialize_field(FIELD, &text)?;
        wrapper.end()
    }
}

struct ValueVisitor;

impl ValueVisitor {
    fn read<E: de::Error>(text: Option<String>) -> Result<Value, E> {
        READING.read(text.ok_or_else(|| E::missing_field(FIELD))?).map_err(E::custom)
    }
}

impl<'de> Visitor<'de> for ValueVisitor {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a struct with a datum's text in `sexp`")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<Value, A::Error> {
        Self::read(fields.next_element()?)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Value, A::Error> {
        Self::read(
            fields
                .next_entry::<String, String>()?
                .filter(|(name, _)| name == FIELD)
                .map(|(_, text)| text),
        )
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_struct(NAME, &[FIELD], ValueVisitor)
    }
}

macro_rules! as_sequence {
    ($($list:ident),+) => {$(
        impl<T: Serialize> Serialize for $list<T> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_seq(self)
            }
        }

        impl<'de, T: Deserialize<'de>> Deserialize<'de> for $list<T> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Vec::deserialize(deserializer).map(Self::from)
            }
        }
    )+};
}

as_sequence!(List, RaList);
