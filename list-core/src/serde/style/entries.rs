//! Splits a map into its keys, and gathers the entries of each key.
//!
//! In `Forms`, `(port 1) (host "a") (port 2)` gives the key `port` with two entries, and then `host`
//! with one. A property list such as `(:port 1 :host "a")` gives the same kind of result, with each
//! value as the one argument of an entry.

use std::collections::HashMap;

use super::source::{Entry, mismatch, path_step, single_entry};
use super::syntax::{check_unquoted, name_of, without_text_properties};
use super::tables::{hash_table_data, is_association_list};
use crate::Value;
use crate::data::excerpt;
use crate::serde::Error;
use crate::serde::lists::elements;

/// A key with all its entries. There is at least one entry.
pub(super) struct KeyGroup<'de> {
    pub key: &'de Value,
    pub entries: Vec<Entry<'de>>,
}

/// What makes two keys the same. So `a`, `"a"`, `:a` and `#:a` are all one key.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum KeyIdentity<'a> {
    Name(&'a str),
    Other(&'a Value),
}

impl<'a> KeyIdentity<'a> {
    pub fn of(key: &'a Value) -> Self {
        name_of(key).map_or(Self::Other(key), Self::Name)
    }
}

/// Gathers entries by their key, and keeps the keys in the order in which they first appear.
pub(super) struct KeyGrouper<'de> {
    groups: Vec<KeyGroup<'de>>,
    group_indices: HashMap<KeyIdentity<'de>, usize>,
}

impl<'de> KeyGrouper<'de> {
    pub fn with_capacity(key_count: usize) -> Self {
        Self {
            groups: Vec::with_capacity(key_count),
            group_indices: HashMap::with_capacity(key_count),
        }
    }

    pub fn add(&mut self, key: &'de Value, entry: Entry<'de>) {
        let index = *self.group_indices.entry(KeyIdentity::of(key)).or_insert_with(|| {
            self.groups.push(KeyGroup { key, entries: Vec::new() });
            self.groups.len() - 1
        });
        self.groups[index].entries.push(entry);
    }

    /// Adds an entry that has one value. An error about the entry will point to its key.
    fn add_property(&mut self, key: &'de Value, value: &'de Value) {
        self.add(key, Entry { form: key, arguments: vec![value] });
    }

    pub fn finish(self) -> Vec<KeyGroup<'de>> {
        self.groups
    }

    /// Returns the groups, or an error if a key has come twice.
    fn finish_without_repeats(self) -> Result<Vec<KeyGroup<'de>>, Error> {
        for group in &self.groups {
            single_entry(&group.entries).map_err(|error| error.in_field(&path_step(group.key)))?;
        }
        Ok(self.groups)
    }
}

/// Returns the keys and values of a map in `Plist`: a hash table, an association list or a property list.
pub(super) fn group_plist_map(map: &Value) -> Result<Vec<KeyGroup<'_>>, Error> {
    if let Some(data) = hash_table_data(map) {
        group_hash_table(data)
    } else if is_association_list(map) {
        group_associations(map)
    } else {
        group_properties(&Vec::from_iter(elements(map)))
    }
}

/// Returns the keys and values of a hash table, from its list of data: `("a" 1 "b" 2)`. Any datum can be
/// a key.
fn group_hash_table(data: &Value) -> Result<Vec<KeyGroup<'_>>, Error> {
    if !data.is_list() {
        return Err(mismatch("a list of keys and values", data));
    }
    let mut grouper = KeyGrouper::with_capacity(data.iter().count() / 2);
    let mut items = data.iter();
    while let Some(key) = items.next() {
        let value = items.next().ok_or_else(|| no_value(key))?;
        grouper.add_property(without_text_properties(key), value);
    }
    grouper.finish_without_repeats()
}

/// Returns the keys and values of an association list. A value is the cdr of its entry, so in
/// `((a . 1) (b 2 3))` the values are `1` and `(2 3)`. The caller has checked that each entry is a pair.
fn group_associations(list: &Value) -> Result<Vec<KeyGroup<'_>>, Error> {
    let mut grouper = KeyGrouper::with_capacity(list.iter().count());
    for entry in list {
        check_unquoted(entry)?;
        if let Some([key, value]) = entry.fields() {
            grouper.add_property(without_text_properties(key), value);
        }
    }
    grouper.finish_without_repeats()
}

/// Returns the keys and values of a property list, such as `(:a 1 :b 2)`, given its elements.
fn group_properties<'de>(items: &[&'de Value]) -> Result<Vec<KeyGroup<'de>>, Error> {
    // In `(:a :b 1)`, the likely mistake is that `:a` has no value. The loop below would blame the `1`.
    if let Some(key) = key_without_value(items) {
        return Err(no_value(key));
    }
    let mut grouper = KeyGrouper::with_capacity(items.len() / 2);
    for key_and_value in items.chunks(2) {
        let key = key_and_value[0];
        if !can_be_property_key(key) {
            return Err(mismatch("a key such as `:name`", key));
        }
        let value = key_and_value.get(1).ok_or_else(|| no_value(key))?;
        grouper.add_property(key, value);
    }
    grouper.finish_without_repeats()
}

/// If a value is missing, finds the key that most likely lacks it: the `:a` of `(:a :b 1)`.
/// With an even number of items nothing is missing, and a keyword can be a value.
fn key_without_value<'de>(items: &[&'de Value]) -> Option<&'de Value> {
    if items.len().is_multiple_of(2) {
        return None;
    }
    let key_and_value = items.chunks_exact(2).find(|pair| pair[1].property_name().is_some())?;
    Some(key_and_value[0])
}

pub(super) fn can_be_property_key(datum: &Value) -> bool {
    datum.property_name().is_some() || datum.is_string() || datum.is_number()
}

fn no_value(key: &Value) -> Error {
    Error::new(format_args!("`{}` has no value", excerpt(key))).at(key)
}
