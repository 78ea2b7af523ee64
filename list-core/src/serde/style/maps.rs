//! Reads maps and structs in a style.
//!
//! An *entry* is a list such as `(host "a")`, and its *arguments* are what follows its key. In `Forms`,
//! the entries of a struct `Server` may be written in three ways:
//!
//! - as the arguments of an entry or the datums of a file: `(key (host "a") (port 1))`;
//! - in one list: `(key ((host "a") (port 1)))`;
//! - in a *named form*, which is a list that starts with the struct's name: `(key (server (host "a")))`.
//!
//! In `Plist` they are always one datum, such as `(:host "a" :port 1)`. The *top* is the whole file, or
//! an element of the sequence that the whole file is.

use serde_core::de::{DeserializeSeed, Expected, Visitor};

use super::entries::{KeyGroup, KeyGrouper, group_table};
use super::reader::{Level, StyleContext, StyleDeserializer, StyleInput};
use super::source::{Arguments, Taken, ValueSource, mismatch, path_step, single_entry};
use super::syntax::{StyleSyntax, check_unquoted, name_of};
use super::tables::{hash_table_data, is_association_list, is_dotted};
use crate::Value;
use crate::serde::Error;
use crate::serde::access::{self, MapEntry};
use crate::serde::depth::Depth;
use crate::serde::lists::{elements, is_sequence, only_element};

/// What serde tells about the struct that it asks for. A map has neither a name nor fields, a struct
/// variant has no name, and a struct with a flattened field has no list of fields.
#[derive(Clone, Copy, Default)]
pub(super) struct StructInfo<'a> {
    pub name: &'a str,
    pub fields: &'static [&'static str],
}

impl StructInfo<'_> {
    fn has_field(self, key: &Value) -> bool {
        name_of(key).is_some_and(|name| self.fields.contains(&name))
    }

    /// Whether the datum is the struct's name, so that `http-server` matches `HttpServer`.
    fn has_name(self, head: &Value) -> bool {
        let Some(head) = head.name() else { return false };
        !self.name.is_empty() && lowercase_letters(head).eq(lowercase_letters(self.name))
    }

    /// Whether the datum is a named form of this struct, and not one of the struct's entries.
    fn is_named_form(self, datum: &Value, level: Level, syntax: &StyleSyntax) -> bool {
        let Some([head, rest]) = datum.fields() else { return false };
        if !self.has_name(head) || !rest.is_list() {
            return false;
        }
        if self.has_field(head) {
            // The head is both the name and a field. The name is only written at the top, and only
            // fields can follow it there.
            let are_all_fields = rest.iter().all(|entry| self.has_field(&entry[0]));
            return level == Level::Top && syntax.is_map(rest) && are_all_fields;
        }
        // If the fields are unknown, the head may still be one, so entries must follow it.
        !self.fields.is_empty() || syntax.is_map(rest)
    }

    /// Whether the datum is a named form, and its head is known not to be a field.
    fn is_surely_named_form(self, datum: &Value, syntax: &StyleSyntax) -> bool {
        !self.fields.is_empty() && self.is_named_form(datum, Level::Nested, syntax)
    }

    /// Refuses a datum such as `(client (host "a"))`, where `client` is neither this struct's name nor
    /// one of its fields. As an entry it would be skipped, and all the data would be lost.
    fn check_not_other_struct(self, datum: &Value, syntax: &StyleSyntax) -> Result<(), Error> {
        let Some([head, rest]) = datum.fields() else { return Ok(()) };
        let has_unknown_head = !head.is_container() && !self.has_field(head);
        let holds_entries = rest.is_pair() && syntax.is_map(rest);
        if !self.name.is_empty() && has_unknown_head && holds_entries {
            return Err(mismatch(format_args!("`({} …)`, or its entries alone", self.name), datum));
        }
        Ok(())
    }

    /// Gathers entries such as `(key 1 2)` by their key.
    pub fn group_entries<'de>(
        self,
        entries: impl Iterator<Item = &'de Value>,
    ) -> Result<Vec<KeyGroup<'de>>, Error> {
        let mut grouper = KeyGrouper::with_capacity(entries.size_hint().0);
        for entry in entries {
            // `(quote (a 1))` is most likely `'(a 1)`, unless the struct has a field `quote`.
            if entry[1].is_pair() && !self.has_field(&entry[0]) {
                check_unquoted(entry)?;
            }
            let (key, arguments) = Arguments::split(entry)?;
            grouper.add(key, arguments);
        }
        Ok(grouper.finish())
    }
}

fn lowercase_letters(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|c| !matches!(c, '-' | '_')).flat_map(char::to_lowercase)
}

impl<'de> StyleDeserializer<'de, '_> {
    pub(super) fn visit_groups<V: Visitor<'de>>(
        self,
        groups: Vec<KeyGroup<'de>>,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let len = groups.len();
        let entries = groups.into_iter().map(|group| StyleEntry { context: self.context, group });
        access::visit_map(entries, len, self.depth, visitor)
    }

    /// Returns the keys of a map, each with its entries.
    ///
    /// Serde also asks for a map when a struct has a flattened field. At the top of a file we need that
    /// struct's name, which serde gives only in the visitor's description, "struct Name".
    pub(super) fn groups_of_map(
        self,
        expected: &dyn Expected,
    ) -> Result<Vec<KeyGroup<'de>>, Error> {
        let description = match self.level {
            Level::Top => expected.to_string(),
            Level::Nested => String::new(),
        };
        let name = description.strip_prefix("struct ").unwrap_or_default();
        self.groups_of_struct(StructInfo { name, fields: &[] }, expected)
    }

    /// Returns the keys of the struct that `info` describes, each with its entries.
    pub(super) fn groups_of_struct(
        self,
        info: StructInfo<'_>,
        expected: &dyn Expected,
    ) -> Result<Vec<KeyGroup<'de>>, Error> {
        let Some(file) = self.as_list_of_forms() else {
            return self.groups_in_source(info, expected);
        };
        let source = ValueSource::of_file(&file, self.syntax())?;
        StyleDeserializer { source, ..self }.groups_in_source(info, expected)
    }

    /// `from_value` takes either one form, or the list of a file's forms. This recognises the second.
    fn as_list_of_forms(self) -> Option<Arguments<'de>> {
        let ValueSource::Datum(datum) = self.source else { return None };
        if self.depth != Depth::ROOT || !datum.is_list() {
            return None;
        }
        let is_list_of_forms = if self.syntax().is_plist() {
            self.holds_plist_file(datum)
        } else {
            datum[0].is_pair()
        };
        is_list_of_forms.then(|| Arguments::of_file(datum))
    }

    /// In `Plist`, decides whether a list at the root holds a file's forms, or is itself the map.
    fn holds_plist_file(self, list: &Value) -> bool {
        if !is_association_list(list) {
            return list[0].is_pair() || hash_table_data(&list[0]).is_some();
        }
        // `((a 1))` may be a map of one entry, or a file with the one form `(a 1)`. If we have read the
        // text ourselves, we have already taken the form out of its file.
        let could_be_only_form = only_element(list).is_some_and(|only| !is_dotted(only));
        could_be_only_form && self.context.input == StyleInput::Datum
    }

    /// Finds the map's entries, which are either the arguments of an entry or within one datum.
    fn groups_in_source(
        self,
        info: StructInfo<'_>,
        expected: &dyn Expected,
    ) -> Result<Vec<KeyGroup<'de>>, Error> {
        match self.resolve_source(|entry| self.arguments_for_one_map(entry, info)) {
            ValueSource::Entries(entries) => {
                self.groups_in_arguments(single_entry(entries)?, info, expected)
            }
            _ => self.groups_in_datum(self.datum(expected)?, info, expected),
        }
    }

    /// Whether this one datum holds all the entries of a map: it is a list of them, or a named form.
    fn is_whole_map(self, datum: &Value, info: StructInfo<'_>) -> bool {
        self.syntax().is_map(datum) || info.is_named_form(datum, self.level, self.syntax())
    }

    /// Decides how much of an entry is one element in a sequence of maps. `(key (a 1) (b 2))` holds one
    /// map, but `(key ((a 1)) ((a 2)))` holds two, of which the first argument is the first.
    fn arguments_for_one_map(self, entry: &Arguments<'de>, info: StructInfo<'_>) -> Taken {
        let are_whole_maps = entry.items.iter().all(|item| self.is_whole_map(item, info));
        // If a file starts with a named form, any other form is an element that is at fault.
        let is_file_of_named_forms =
            self.level == Level::Top && info.is_surely_named_form(entry.items[0], self.syntax());
        if are_whole_maps || is_file_of_named_forms { Taken::First } else { Taken::All }
    }

    /// Reads arguments that are the map's entries, or one argument that holds them all.
    fn groups_in_arguments(
        self,
        arguments: &Arguments<'de>,
        info: StructInfo<'_>,
        expected: &dyn Expected,
    ) -> Result<Vec<KeyGroup<'de>>, Error> {
        if let Some(only) = arguments.only()
            && self.is_whole_map(only, info)
        {
            return self.groups_in_datum(only, info, expected);
        }
        if self.level == Level::Top {
            self.check_forms_are_entries(arguments, info)?;
        }
        info.group_entries(arguments.items.iter().copied())
    }

    /// Refuses a file whose forms are about to be read as a struct's entries, if they look like whole
    /// structs instead. Serde would skip such a form as an unknown field.
    fn check_forms_are_entries(
        self,
        file: &Arguments<'de>,
        info: StructInfo<'_>,
    ) -> Result<(), Error> {
        if let Some(only) = file.only() {
            return info.check_not_other_struct(only, self.syntax());
        }
        if file.items.iter().any(|form| info.is_surely_named_form(form, self.syntax())) {
            let message = format!("expected `({} …)` alone, but more follows", info.name);
            return Err(Error::new(message).at(file.items[1]));
        }
        Ok(())
    }

    /// Reads one datum that holds the whole map: a table in `Plist`, a list of entries or a named form.
    fn groups_in_datum(
        self,
        datum: &'de Value,
        info: StructInfo<'_>,
        expected: &dyn Expected,
    ) -> Result<Vec<KeyGroup<'de>>, Error> {
        let syntax = self.syntax();
        check_unquoted(datum)?;
        if !is_sequence(datum) {
            return Err(mismatch(expected, datum));
        }
        if syntax.is_plist() {
            return group_table(datum);
        }
        if info.is_named_form(datum, self.level, syntax) {
            return info.group_entries(elements(datum).skip(1));
        }
        if self.level == Level::Top {
            info.check_not_other_struct(datum, syntax)?;
        }
        info.group_entries(elements(datum))
    }
}

/// One key of a map with its value, as serde sees it. In the text, that may be several entries.
struct StyleEntry<'de, 'a> {
    context: &'a StyleContext,
    group: KeyGroup<'de>,
}

impl<'de> MapEntry<'de> for StyleEntry<'de, '_> {
    fn read_key<S: DeserializeSeed<'de>>(&self, depth: Depth, seed: S) -> Result<S::Value, Error> {
        StyleDeserializer::nested(self.context, ValueSource::Name(self.group.key), depth).read(seed)
    }

    /// Reads the value from all the key's entries, and adds the key to the path of any error.
    fn read_value<S: DeserializeSeed<'de>>(self, depth: Depth, seed: S) -> Result<S::Value, Error> {
        let KeyGroup { key, entries } = &self.group;
        let source = if self.context.syntax.is_plist() {
            // In a property list, each key has one entry, and that has one argument.
            ValueSource::Datum(entries[0].items[0])
        } else {
            ValueSource::Entries(entries)
        };
        let outcome = StyleDeserializer::nested(self.context, source, depth).read(seed);
        outcome.map_err(|error| error.in_field(&path_step(key)))
    }

    fn culprit(&self) -> &Value {
        self.group.key
    }
}
