//! Handing the parts of a sequence, a map or an enum to a visitor, and noting the path to a fault.

use std::cell::Cell;

use serde_core::de::{self, DeserializeSeed, Deserializer as _, Visitor};

use super::Error;
use super::de::{Deserializer, Items, Wrapper, elements};
use crate::Value;
use crate::data::excerpt;

pub(super) struct Elements<'de, 'w> {
    parent: Deserializer<'de, 'w>,
    rest: Items<'de>,
    taken: usize,
}

impl<'de, 'w> Elements<'de, 'w> {
    pub fn visit<V: Visitor<'de>>(
        parent: Deserializer<'de, 'w>,
        sequence: &'de Value,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let mut this = Self { parent, rest: elements(sequence), taken: 0 };
        let value = visitor.visit_seq(&mut this)?;
        match this.rest.count() {
            0 => Ok(value),
            extra => Err(Error::new(format_args!(
                "expected {} elements, found {}",
                this.taken,
                this.taken + extra
            ))),
        }
    }
}

impl<'de> de::SeqAccess<'de> for Elements<'de, '_> {
    type Error = Error;

    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, Error> {
        let Some(element) = self.rest.next() else { return Ok(None) };
        let outer = self.parent.wrapper.take().filter(|_| self.parent.datum.is_pair());
        let inner = Wrapper { list: self.parent.datum, is_meant: &Cell::new(false) };
        let value = seed.deserialize(self.parent.nested(element)?.within(outer.and(Some(inner))));
        if let Some(outer) = outer.filter(|_| inner.is_meant.get()) {
            self.rest = elements(outer.choose());
            self.rest.next();
        }
        self.taken += 1;
        value.map(Some).map_err(|error| error.at(element).in_element(self.taken - 1))
    }
}

pub(super) struct Entries<'de, 'w, I> {
    parent: Deserializer<'de, 'w>,
    rest: I,
    current: Option<&'de [Value; 2]>,
}

impl<'de, 'w, I: Iterator<Item = &'de Value>> Entries<'de, 'w, I> {
    /// Each of `entries` must be a pair.
    pub fn visit<V: Visitor<'de>>(
        parent: Deserializer<'de, 'w>,
        entries: I,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let mut this = Self { parent, rest: entries, current: None };
        let value = visitor.visit_map(&mut this)?;
        match this.rest.next() {
            None => Ok(value),
            Some(extra) => {
                Err(Error::new(format_args!("the entry `{}` is one too many", excerpt(extra)))
                    .at(extra))
            }
        }
    }
}

impl<'de, I: Iterator<Item = &'de Value>> de::MapAccess<'de> for Entries<'de, '_, I> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Error> {
        self.current = self.rest.next().and_then(Value::fields);
        self.current
            .map(|[key, _]| {
                seed.deserialize(self.parent.nested(key)?).map_err(|error| error.at(key))
            })
            .transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Error> {
        let [key, value] = self
            .current
            .take()
            .ok_or_else(|| Error::new("a value was asked for before its key"))?;
        seed.deserialize(self.parent.nested(value)?)
            .map_err(|error| error.at(value).at(key).in_field(key))
    }
}

pub(super) struct Variant<'de, 'w> {
    pub name: Deserializer<'de, 'w>,
    pub content: Option<Deserializer<'de, 'w>>,
}

impl<'de, 'w> Variant<'de, 'w> {
    fn with_content<T>(
        self,
        read: impl FnOnce(Deserializer<'de, 'w>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let content =
            match (self.content, self.name.wrapper.and_then(|wrapper| wrapper.choose().fields())) {
                (Some(content), _) => content,
                (None, Some([_, content])) => self.name.nested(content)?,
                (None, None) => {
                    return Err(self.name.unexpected(&"the variant in a list, with its content"));
                }
            };
        read(content).map_err(|error| error.at(content.datum).in_field(self.name.datum))
    }
}

impl<'de> de::EnumAccess<'de> for Variant<'de, '_> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<V: DeserializeSeed<'de>>(self, seed: V) -> Result<(V::Value, Self), Error> {
        let name = self.name.datum;
        seed.deserialize(self.name).map(|variant| (variant, self)).map_err(|error| error.at(name))
    }
}

impl<'de> de::VariantAccess<'de> for Variant<'de, '_> {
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
