//! The stretches of text that a Rust value can be read from.

use std::cell::Cell;
use std::collections::HashMap;

use super::words::{QUOTES, is_name_of};
use crate::Value;
use crate::data::excerpt;
use crate::serde::Error;
use crate::serde::de::{elements, is_sequence};

#[derive(Clone, Copy)]
pub(super) enum Source<'de, 'a> {
    Datum(&'de Value),
    /// A key, or the name of a variant.
    Name(&'de Value),
    /// All the entries that have one key. There is at least one.
    Entries(&'a [Arguments<'de>]),
    /// The start of an entry, as an element of a sequence. The type that is asked for settles
    /// whether that is the first argument or all of them, and the cell then says which.
    Start(&'a Arguments<'de>, &'a Cell<Taken>),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Taken {
    First,
    All,
    /// All, by their looks, since no type was given.
    AllUntyped,
}

/// What follows the name in an entry or a variant, or all that is in a file.
pub(super) struct Arguments<'de> {
    pub form: &'de Value,
    pub items: Vec<&'de Value>,
}

impl<'de> Arguments<'de> {
    /// The name and arguments of `(name a b)` or `(name . a)`.
    pub fn of(form: &'de Value) -> Result<(&'de Value, Self), Error> {
        let (name, items) = match form.fields().filter(|_| is_entry(form)) {
            Some([name, rest]) if rest.is_list() => (name, rest.iter().collect()),
            Some([name, rest]) => (name, vec![rest]),
            _ => return Err(mismatch("an entry such as `(key value)`", form)),
        };
        Ok((name, Self { form, items }))
    }

    pub fn file(forms: &'de Value) -> Self {
        Self { form: forms, items: forms.iter().collect() }
    }

    pub fn only(&self) -> Option<&'de Value> {
        self.items.first().copied().filter(|_| self.items.len() == 1)
    }

    pub fn are_entries(&self) -> bool {
        !self.items.is_empty() && self.items.iter().all(|item| is_entry(item))
    }

    /// Whether they are as `(a 1) (a 2)`. A map that is written repeats a key only for maps.
    pub fn are_like_variants(&self) -> bool {
        let holds_map = |item: &&Value| {
            item.fields().is_some_and(|[_, rest]| is_map(rest) || rest[0].is_null())
        };
        self.items.len() > 1
            && self.items.iter().all(|item| item[0] == self.items[0][0])
            && !self.items.iter().all(holds_map)
    }

    pub fn are_sequences(&self) -> bool {
        self.items.iter().all(|item| is_sequence(item))
    }
}

pub(super) fn mismatch(expected: &str, found: &Value) -> Error {
    Error::new(format_args!("expected {expected}, found `{}`", excerpt(found))).at(found)
}

/// Refuses `'x`, which would pass for an entry or for a sequence of two.
pub(super) fn unquoted(datum: &Value) -> Result<&Value, Error> {
    let is_quote =
        datum.is_pair() && datum[0].as_symbol().is_some_and(|head| QUOTES.contains(&head));
    match is_quote && datum.iter().take(3).count() == 2 {
        true => Err(Error::new("this is data, and takes no quote").at(datum)),
        false => Ok(datum),
    }
}

pub(super) fn is_entry(datum: &Value) -> bool {
    datum.get(0).is_some_and(|head| !head.is_container() && !head.is_null()) && datum.is_pair()
}

/// A list of entries.
pub(super) fn is_map(datum: &Value) -> bool {
    is_sequence(datum) && elements(datum).all(is_entry)
}

/// The text of a name, without the colon of a keyword.
pub(super) fn name_of(datum: &Value) -> Option<&str> {
    datum.property_name().or_else(|| datum.name())
}

/// A key as it stands in the path of an error.
pub(super) fn step(key: &Value) -> Value {
    name_of(key).map_or(key.clone(), Value::symbol)
}

/// What serde tells of the struct or map that is asked for.
#[derive(Clone, Copy, Default)]
pub(super) struct StructInfo<'a> {
    pub name: &'a str,
    pub fields: &'static [&'static str],
}

impl StructInfo<'_> {
    pub fn has_field(self, key: &Value) -> bool {
        name_of(key).is_some_and(|key| self.fields.contains(&key))
    }

    pub fn group<'de>(
        self,
        entries: impl Iterator<Item = &'de Value>,
    ) -> Result<Groups<'de>, Error> {
        group(entries.map(|entry| match entry[1].is_pair() && !self.has_field(&entry[0]) {
            true => Arguments::of(unquoted(entry)?),
            false => Arguments::of(entry),
        }))
    }

    /// Whether the form is `(name entry …)`. Only at the top can that name be a field's too.
    pub fn names(self, form: &Value, is_top: bool) -> bool {
        let Some([head, rest]) = form.fields() else { return false };
        let are_fields = || is_top && rest.iter().all(|entry| self.has_field(&entry[0]));
        !self.name.is_empty()
            && is_name_of(head, self.name)
            && rest.is_list()
            && (!self.has_field(head) && !self.fields.is_empty() || is_map(rest))
            && (!self.has_field(head) || are_fields())
    }
}

/// Each key, in the order of the text, with all its entries.
pub(super) type Groups<'de> = Vec<(&'de Value, Vec<Arguments<'de>>)>;

fn group<'de>(
    entries: impl Iterator<Item = Result<(&'de Value, Arguments<'de>), Error>>,
) -> Result<Groups<'de>, Error> {
    let (mut groups, mut indices) = (Groups::new(), HashMap::new());
    for entry in entries {
        let (key, arguments) = entry?;
        let index = *indices.entry(name_of(key).ok_or(key)).or_insert(groups.len());
        if index == groups.len() {
            groups.push((key, Vec::new()));
        }
        groups[index].1.push(arguments);
    }
    Ok(groups)
}

/// The entries of a property list, each with its one value.
pub(super) fn properties<'de>(items: &[&'de Value]) -> Result<Groups<'de>, Error> {
    let no_value =
        |key: &Value| Error::new(format_args!("`{}` has no value", excerpt(key))).at(key);
    let is_key = |item: &Value| item.property_name().is_some();
    if let Some(entry) =
        items.chunks_exact(2).find(|entry| items.len() % 2 == 1 && is_key(entry[1]))
    {
        return Err(no_value(entry[0]));
    }
    let groups = group(items.chunks(2).map(|entry| match *entry {
        [key, ..] if !(is_key(key) || key.as_str().is_some() || key.as_number().is_some()) => {
            Err(mismatch("a key such as `:name`", key))
        }
        [key, value] => Ok((key, Arguments { form: key, items: vec![value] })),
        _ => Err(no_value(entry[0])),
    }))?;
    groups.iter().try_for_each(|(key, entries)| {
        single(entries).map(drop).map_err(|error| error.in_field(&step(key)))
    })?;
    Ok(groups)
}

/// The entry of a key that may have only one.
pub(super) fn single<'a, 'de>(entries: &'a [Arguments<'de>]) -> Result<&'a Arguments<'de>, Error> {
    match entries.get(1) {
        Some(second) => Err(Error::new("this is given twice").at(second.form)),
        None => Ok(&entries[0]),
    }
}
