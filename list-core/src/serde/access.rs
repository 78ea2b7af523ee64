//! Hands the elements of a sequence, or the entries of a map, to a serde visitor.
//!
//! The default mapping and the styles find elements and entries in different ways, which they
//! describe with [`ElementSource`] and [`MapEntry`]. The rest is the same for both, and is here:
//! the limit on depth, the index in an error's path, and the rule that a visitor must read
//! everything. Without that rule, `(1 2 3)` would fill a pair and silently lose the `3`.

use serde_core::de::{self, DeserializeSeed, Visitor};

use super::Error;
use super::depth::Depth;
use crate::Value;
use crate::data::excerpt;

/// The elements of a sequence that have not been read yet.
pub(super) trait ElementSource<'de> {
    type Element;

    fn next_element(&mut self) -> Option<Self::Element>;

    /// Converts the element that `next_element` has just returned.
    fn read<S: DeserializeSeed<'de>>(
        &mut self,
        element: Self::Element,
        depth: Depth,
        seed: S,
    ) -> Result<S::Value, Error>;

    /// Returns how many elements are left after `read_count` of them, if that is known.
    fn count_left(&self, read_count: usize) -> Option<usize>;

    /// Fails if any element is left, now that the visitor has stopped after `read_count` of them.
    fn check_none_left(self, read_count: usize) -> Result<(), Error>;
}

/// Lets the visitor read a sequence that is at `depth`. It must read all the elements.
pub(super) fn visit_seq<'de, V: Visitor<'de>>(
    elements: impl ElementSource<'de>,
    depth: Depth,
    visitor: V,
) -> Result<V::Value, Error> {
    let mut access = ElementAccess { elements, depth, read_count: 0 };
    let value = visitor.visit_seq(&mut access)?;
    access.elements.check_none_left(access.read_count)?;
    Ok(value)
}

struct ElementAccess<E> {
    elements: E,
    depth: Depth,
    read_count: usize,
}

impl<'de, E: ElementSource<'de>> de::SeqAccess<'de> for ElementAccess<E> {
    type Error = Error;

    /// Reads the next element, and adds its index to the path of any error.
    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Error> {
        let Some(element) = self.elements.next_element() else { return Ok(None) };
        let depth = self.depth.deeper()?;
        let index = self.read_count;
        self.read_count += 1;
        match self.elements.read(element, depth, seed) {
            Ok(value) => Ok(Some(value)),
            Err(error) => Err(error.in_element(index)),
        }
    }

    fn size_hint(&self) -> Option<usize> {
        self.elements.count_left(self.read_count)
    }
}

/// One key of a map, with its value.
pub(super) trait MapEntry<'de> {
    fn read_key<S: DeserializeSeed<'de>>(&self, depth: Depth, seed: S) -> Result<S::Value, Error>;

    /// Converts the value, and adds the key to the path of any error.
    fn read_value<S: DeserializeSeed<'de>>(self, depth: Depth, seed: S) -> Result<S::Value, Error>;

    /// The datum that an error about the whole entry shows and points to.
    fn culprit(&self) -> &Value;
}

/// Lets the visitor read a map of `len` entries that is at `depth`. It must read them all.
pub(super) fn visit_map<'de, V: Visitor<'de>>(
    entries: impl Iterator<Item: MapEntry<'de>>,
    len: usize,
    depth: Depth,
    visitor: V,
) -> Result<V::Value, Error> {
    let mut access = EntryAccess { entries, count_left: len, depth, current: None };
    let value = visitor.visit_map(&mut access)?;
    if let Some(unread) = access.entries.next() {
        let culprit = unread.culprit();
        let message = format!("the entry `{}` is one too many", excerpt(culprit));
        return Err(Error::new(message).at(culprit));
    }
    Ok(value)
}

struct EntryAccess<I: Iterator> {
    entries: I,
    count_left: usize,
    depth: Depth,
    /// The entry whose key has been read, and whose value has not.
    current: Option<I::Item>,
}

impl<'de, I: Iterator<Item: MapEntry<'de>>> de::MapAccess<'de> for EntryAccess<I> {
    type Error = Error;

    /// Reads the key of the next entry, and keeps that entry for `next_value_seed`.
    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Error> {
        self.current = self.entries.next();
        self.count_left = self.count_left.saturating_sub(1);
        match &self.current {
            Some(entry) => entry.read_key(self.depth.deeper()?, seed).map(Some),
            None => Ok(None),
        }
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Error> {
        match self.current.take() {
            Some(entry) => entry.read_value(self.depth.deeper()?, seed),
            None => Err(Error::new("a value was asked for before its key")),
        }
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.count_left)
    }
}
