//! Reads the parts of a sequence, a map or an enum variant by the default mapping.
//!
//! serde-lexpr writes `Some(x)` as `(x)`, but a person writes `Some(vec![x])` that way. So for an option
//! we read `x`, and keep the list `(x)` as a *fallback*. A type that `x` does not fit uses that instead.

use std::cell::Cell;

use serde_core::de::{self, Deserialize, DeserializeSeed, Deserializer as _, Visitor};

use super::fallback::Fallback;
use super::{DatumDeserializer, invalid_type};
use crate::Value;
use crate::serde::Error;
use crate::serde::access::{ElementSource, MapEntry};
use crate::serde::depth::Depth;
use crate::serde::lists::{SequenceIter, elements};

/// The elements of a list or vector.
pub(super) struct DatumElements<'de, 'a> {
    sequence: &'de Value,
    len: usize,
    unread: SequenceIter<'de>,
    /// The list that may be meant in place of `sequence`. Reading the first element decides that.
    fallback: Option<Fallback<'de, 'a>>,
}

impl<'de, 'a> DatumElements<'de, 'a> {
    pub fn new(sequence: &'de Value, len: usize, fallback: Option<Fallback<'de, 'a>>) -> Self {
        // Only in a list can the first element have been mistaken for the content of an option.
        let fallback = fallback.filter(|_| sequence.is_pair());
        Self { sequence, len, unread: elements(sequence), fallback }
    }

    /// Reads the first element, whose type shows whether this sequence or `outer_list` was meant.
    ///
    /// For the text `((1 2))`, the sequence is at first `(1 2)`, and `outer_list` is the whole text:
    ///
    /// | Type | The first element | Result |
    /// |---|---|---|
    /// | `Option<Vec<u8>>` | A `u8`, which `1` fits | `Some([1, 2])` |
    /// | `Option<Vec<Vec<u8>>>` | A `Vec`, which takes all of `(1 2)` instead | `Some([[1, 2]])` |
    fn read_first_and_settle<S: DeserializeSeed<'de>>(
        &mut self,
        first: DatumDeserializer<'de, '_>,
        outer_list: Fallback<'de, 'a>,
        seed: S,
    ) -> Result<S::Value, Error> {
        let took_whole_sequence = Cell::new(false);
        let whole_sequence = Fallback { list: self.sequence, is_used: &took_whole_sequence };
        let outcome = DatumDeserializer { fallback: Some(whole_sequence), ..first }.read(seed);

        if took_whole_sequence.get() {
            // The real sequence is the outer list, and its first element has now been read.
            let real_sequence = outer_list.mark_used_and_get_list();
            self.len = real_sequence.iter().count();
            self.unread = elements(real_sequence);
            self.unread.next();
        }
        outcome
    }
}

impl<'de> ElementSource<'de> for DatumElements<'de, '_> {
    type Element = &'de Value;

    fn next_element(&mut self) -> Option<&'de Value> {
        self.unread.next()
    }

    /// Converts one element. If the sequence has a fallback, its first element settles which of the two
    /// was meant.
    fn read<S: DeserializeSeed<'de>>(
        &mut self,
        element: &'de Value,
        depth: Depth,
        seed: S,
    ) -> Result<S::Value, Error> {
        let deserializer = DatumDeserializer::new(element, depth);
        match self.fallback.take() {
            Some(outer_list) => self.read_first_and_settle(deserializer, outer_list, seed),
            None => deserializer.read(seed),
        }
    }

    fn count_left(&self, read_count: usize) -> Option<usize> {
        // While there is a fallback, we do not know which of two lists is the sequence.
        if self.fallback.is_some() { None } else { Some(self.len - read_count) }
    }

    fn check_none_left(self, read_count: usize) -> Result<(), Error> {
        let total = read_count + self.unread.count();
        if total == read_count {
            return Ok(());
        }
        Err(Error::new(format_args!("expected {read_count} elements, found {total}")))
    }
}

/// The entry `(key . value)`.
pub(super) struct PairEntry<'de> {
    pair: &'de Value,
    key: &'de Value,
    value: &'de Value,
}

impl<'de> PairEntry<'de> {
    #[inline]
    pub fn new(pair: &'de Value) -> Option<Self> {
        let [key, value] = pair.fields()?;
        Some(Self { pair, key, value })
    }
}

impl<'de> MapEntry<'de> for PairEntry<'de> {
    fn read_key<S: DeserializeSeed<'de>>(&self, depth: Depth, seed: S) -> Result<S::Value, Error> {
        DatumDeserializer::new(self.key, depth).read(seed)
    }

    fn read_value<S: DeserializeSeed<'de>>(self, depth: Depth, seed: S) -> Result<S::Value, Error> {
        // The value of `(key)` has no text of its own, so the error also points to the key.
        let outcome = DatumDeserializer::new(self.value, depth).read(seed);
        outcome.map_err(|error| error.at(self.key).in_field(self.key))
    }

    fn culprit(&self) -> &Value {
        self.pair
    }
}

/// The variant `Name` or `(Name . content)`.
pub(super) struct DatumVariant<'de, 'a> {
    pub name_deserializer: DatumDeserializer<'de, 'a>,
    pub content: Option<DatumDeserializer<'de, 'a>>,
}

impl<'de, 'a> DatumVariant<'de, 'a> {
    /// Returns a deserializer for the content, or an error if the variant is only a name.
    fn content(&self) -> Result<DatumDeserializer<'de, 'a>, Error> {
        if let Some(content) = self.content {
            return Ok(content);
        }
        // For an option, `(Items)` was first taken for `Some` of the bare name `Items`. This variant needs
        // content, so the fallback was meant: the whole list, `(Items . ())`, whose cdr is the content.
        if let Some(fallback) = self.name_deserializer.fallback
            && let Some([_name, content]) = fallback.mark_used_and_get_list().fields()
        {
            return self.name_deserializer.child(content);
        }
        Err(invalid_type(self.name_deserializer.datum, &"the variant in a list, with its content"))
    }

    /// Calls `read` on the content, and adds the variant's name to the path of any error.
    fn read_content<T>(
        self,
        read: impl FnOnce(DatumDeserializer<'de, 'a>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let content = self.content()?;
        read(content)
            .map_err(|error| error.at(content.datum).in_field(self.name_deserializer.datum))
    }
}

impl<'de> de::EnumAccess<'de> for DatumVariant<'de, '_> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), Error> {
        let variant = self.name_deserializer.read(seed)?;
        Ok((variant, self))
    }
}

impl<'de> de::VariantAccess<'de> for DatumVariant<'de, '_> {
    type Error = Error;

    fn unit_variant(self) -> Result<(), Error> {
        if self.content.is_some() { self.read_content(<()>::deserialize) } else { Ok(()) }
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Error> {
        self.read_content(|content| seed.deserialize(content))
    }

    fn tuple_variant<V: Visitor<'de>>(self, _len: usize, visitor: V) -> Result<V::Value, Error> {
        self.read_content(|content| content.deserialize_seq(visitor))
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        _fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.read_content(|content| content.deserialize_map(visitor))
    }
}
