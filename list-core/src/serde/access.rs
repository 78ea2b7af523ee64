//! Handing the parts of a sequence, a map or an enum to a visitor, and noting the path to a fault.

use serde_core::de::{self, DeserializeSeed, Deserializer as _, Visitor};

use super::Error;
use super::de::Deserializer;
use crate::Value;

pub(super) struct Elements<'de, I> {
    parent: Deserializer<'de>,
    rest: I,
    taken: usize,
}

impl<'de, I: Iterator<Item = &'de Value>> Elements<'de, I> {
    pub fn visit<V: Visitor<'de>>(
        parent: Deserializer<'de>,
        rest: I,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let mut elements = Self { parent, rest, taken: 0 };
        let value = visitor.visit_seq(&mut elements)?;
        match elements.rest.count() {
            0 => Ok(value),
            extra => Err(Error::new(format_args!(
                "expected {} elements, found {}",
                elements.taken,
                elements.taken + extra
            ))),
        }
    }
}

impl<'de, I: Iterator<Item = &'de Value>> de::SeqAccess<'de> for Elements<'de, I> {
    type Error = Error;

    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, Error> {
        let Some(element) = self.rest.next() else { return Ok(None) };
        self.taken += 1;
        seed.deserialize(self.parent.nested(element)?)
            .map(Some)
            .map_err(|error| error.in_element(self.taken - 1))
    }
}

pub(super) struct Entries<'de, I> {
    parent: Deserializer<'de>,
    rest: I,
    current: Option<&'de [Value; 2]>,
}

impl<'de, I: Iterator<Item = &'de Value>> Entries<'de, I> {
    /// Each of `entries` must be a pair.
    pub fn visit<V: Visitor<'de>>(
        parent: Deserializer<'de>,
        entries: I,
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_map(Self { parent, rest: entries, current: None })
    }
}

impl<'de, I: Iterator<Item = &'de Value>> de::MapAccess<'de> for Entries<'de, I> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Error> {
        self.current = self.rest.next().and_then(Value::fields);
        self.current.map(|[key, _]| seed.deserialize(self.parent.nested(key)?)).transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Error> {
        let [key, value] = self
            .current
            .take()
            .ok_or_else(|| Error::new("a value was asked for before its key"))?;
        seed.deserialize(self.parent.nested(value)?).map_err(|error| error.in_field(key))
    }
}

pub(super) struct Variant<'de> {
    pub name: Deserializer<'de>,
    pub content: Option<Deserializer<'de>>,
}

impl<'de> Variant<'de> {
    fn with_content<T>(
        self,
        read: impl FnOnce(Deserializer<'de>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let content = self
            .content
            .ok_or_else(|| self.name.unexpected(&"the variant in a list, with its content"))?;
        read(content).map_err(|error| error.in_field(self.name.datum))
    }
}

impl<'de> de::EnumAccess<'de> for Variant<'de> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<V: DeserializeSeed<'de>>(self, seed: V) -> Result<(V::Value, Self), Error> {
        seed.deserialize(self.name).map(|variant| (variant, self))
    }
}

impl<'de> de::VariantAccess<'de> for Variant<'de> {
    type Error = Error;

    fn unit_variant(self) -> Result<(), Error> {
        if self.content.is_some() {
            self.with_content(de::Deserialize::deserialize)
        } else {
            Ok(())
        }
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value, Error> {
        self.with_content(|content| seed.deserialize(content))
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Error> {
        self.with_content(|content| content.deserialize_seq(visitor))
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.with_content(|content| content.deserialize_map(visitor))
    }
}
