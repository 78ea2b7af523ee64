//! Handing the parts of a sequence, a map or an enum to a visitor, and noting the path to a fault.

use std::any::type_name;
use std::cell::Cell;
use std::{slice, vec};

use serde_core::de::{self, DeserializeSeed, Deserializer as _, Visitor};

use super::reader::{StyleDeserializer, plist_content};
use super::source::{Arguments, Groups, Source, Taken, step};
use super::words::without_properties;
use crate::Value;
use crate::data::excerpt;
use crate::serde::Error;

struct Elements<'de, 'a> {
    parent: StyleDeserializer<'de, 'a>,
    /// What is left of the entry or list that is being read.
    datums: vec::IntoIter<&'de Value>,
    entries: slice::Iter<'a, Arguments<'de>>,
    taken: usize,
}

pub(super) fn visit_datums<'de, V: Visitor<'de>>(
    parent: StyleDeserializer<'de, '_>,
    datums: impl Iterator<Item = &'de Value>,
    visitor: V,
) -> Result<V::Value, Error> {
    Elements { parent, datums: Vec::from_iter(datums).into_iter(), entries: [].iter(), taken: 0 }
        .visit(visitor)
}

/// The elements that all the entries of one key give.
pub(super) fn visit_entries<'de, 'a, V: Visitor<'de>>(
    parent: StyleDeserializer<'de, 'a>,
    entries: &'a [Arguments<'de>],
    visitor: V,
) -> Result<V::Value, Error> {
    let entries = match entries.iter().find(|entry| entry.items.is_empty()) {
        Some(_) if entries.len() == 1 => &[],
        Some(empty) => {
            let message = "an empty entry is an empty sequence, so it cannot be one of several; \
                           an empty element is written `(key ())`";
            return Err(Error::new(message).at(empty.form));
        }
        None => entries,
    };
    Elements { parent, datums: Vec::new().into_iter(), entries: entries.iter(), taken: 0 }
        .visit(visitor)
}

impl<'de> Elements<'de, '_> {
    fn visit<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        let value = visitor.visit_seq(&mut self)?;
        match self.datums.next().or(self.entries.next().map(|entry| entry.form)) {
            Some(extra) => {
                Err(Error::new(format_args!("expected only {} elements", self.taken)).at(extra))
            }
            None => Ok(value),
        }
    }

    fn read<T: DeserializeSeed<'de>>(
        &mut self,
        source: Source<'de, '_>,
        seed: T,
    ) -> Result<Option<T::Value>, Error> {
        let mut reader = self.parent.nested(source)?;
        reader.is_top = self.parent.is_top;
        self.taken += 1;
        reader.seed(seed).map(Some).map_err(|error| error.in_element(self.taken - 1))
    }
}

impl<'de> de::SeqAccess<'de> for Elements<'de, '_> {
    type Error = Error;

    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, Error> {
        loop {
            if let Some(datum) = self.datums.next() {
                return self.read(Source::Datum(datum), seed);
            }
            let Some(entry) = self.entries.next() else { return Ok(None) };
            if let Some(slots) = entry.only().map(without_properties).and_then(Value::slots) {
                self.datums = Vec::from_iter(slots).into_iter();
                continue;
            }
            let (lone, name) =
                (&self.parent.context.guesses.lone_elements, type_name::<T::Value>());
            if lone.borrow().contains(&name) {
                self.datums = entry.items.clone().into_iter();
                continue;
            }
            let taken = Cell::new(Taken::First);
            let element = self.read(Source::Start(entry, &taken), seed);
            match taken.get() {
                Taken::First => self.datums = Vec::from(&entry.items[1..]).into_iter(),
                Taken::AllUntyped if element.is_err() && entry.items.len() > 1 => {
                    lone.borrow_mut().push(name)
                }
                Taken::All | Taken::AllUntyped => {}
            }
            return element;
        }
    }
}

struct Entries<'de, 'a> {
    parent: StyleDeserializer<'de, 'a>,
    rest: vec::IntoIter<(&'de Value, Vec<Arguments<'de>>)>,
    current: Option<(&'de Value, Vec<Arguments<'de>>)>,
}

pub(super) fn visit_map<'de, V: Visitor<'de>>(
    parent: StyleDeserializer<'de, '_>,
    groups: Groups<'de>,
    visitor: V,
) -> Result<V::Value, Error> {
    let mut entries = Entries { parent, rest: groups.into_iter(), current: None };
    let value = visitor.visit_map(&mut entries)?;
    match entries.rest.next() {
        Some((key, _)) => {
            Err(Error::new(format_args!("the entry `{}` is one too many", excerpt(key))).at(key))
        }
        None => Ok(value),
    }
}

impl<'de> de::MapAccess<'de> for Entries<'de, '_> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Error> {
        self.current = self.rest.next();
        self.current
            .as_ref()
            .map(|(key, _)| self.parent.nested(Source::Name(key))?.seed(seed))
            .transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Error> {
        let (key, entries) = self
            .current
            .take()
            .ok_or_else(|| Error::new("a value was asked for before its key"))?;
        let source = match self.parent.context.is_plist {
            true => Source::Datum(entries[0].items[0]),
            false => Source::Entries(&entries),
        };
        self.parent.nested(source)?.seed(seed).map_err(|error| error.in_field(&step(key)))
    }
}

pub(super) struct Variant<'de, 'a> {
    pub parent: StyleDeserializer<'de, 'a>,
    pub name: &'de Value,
    pub arguments: Option<Arguments<'de>>,
}

impl<'de> Variant<'de, '_> {
    fn with_content<T>(
        self,
        is_tuple: bool,
        read: impl FnOnce(StyleDeserializer<'de, '_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let Some(arguments) = &self.arguments else {
            let message = format!("`{}` needs its content, in a list with it", excerpt(self.name));
            return Err(Error::new(message).at(self.name));
        };
        let source = match self.parent.context.is_plist && !is_tuple {
            true => Source::Datum(plist_content(arguments)),
            false => Source::Entries(slice::from_ref(arguments)),
        };
        read(self.parent.nested(source)?)
            .map_err(|error| error.at(arguments.form).in_field(&step(self.name)))
    }
}

impl<'de> de::EnumAccess<'de> for Variant<'de, '_> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<V: DeserializeSeed<'de>>(self, seed: V) -> Result<(V::Value, Self), Error> {
        self.parent.nested(Source::Name(self.name))?.seed(seed).map(|variant| (variant, self))
    }
}

impl<'de> de::VariantAccess<'de> for Variant<'de, '_> {
    type Error = Error;

    fn unit_variant(self) -> Result<(), Error> {
        match self.arguments.and_then(|arguments| arguments.items.first().copied()) {
            Some(extra) => {
                Err(Error::new(format_args!("nothing may follow `{}`", excerpt(self.name)))
                    .at(extra))
            }
            None => Ok(()),
        }
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value, Error> {
        self.with_content(false, |content| content.seed(seed))
    }

    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value, Error> {
        self.with_content(true, |content| content.deserialize_tuple(len, visitor))
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.with_content(false, |content| content.deserialize_struct("", fields, visitor))
    }
}
