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
//! an element of the sequence that the whole file is. A *group* is one key with all its entries, which
//! serde sees as one field: `(port 1) (host "a") (port 2)` has two groups.

use serde_core::de::{DeserializeSeed, Expected, Visitor};

use super::entries::{KeyGroup, KeyGrouper, group_plist_map};
use super::reader::{Level, StyleContext, StyleDeserializer, StyleInput};
use super::source::{Entry, Taken, ValueSource, mismatch, path_step, single_entry};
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
    fn are_fields_known(self) -> bool {
        !self.fields.is_empty()
    }

    fn has_field(self, key: &Value) -> bool {
        name_of(key).is_some_and(|name| self.fields.contains(&name))
    }

    /// Whether the datum is the struct's name, so that `http-server` matches `HttpServer`.
    fn is_named_by(self, head: &Value) -> bool {
        let Some(head) = head.name() else { return false };
        !self.name.is_empty() && lowercase_letters(head).eq(lowercase_letters(self.name))
    }

    /// Whether the datum is the whole struct with its name in front, and not one of its entries. For a
    /// struct `Server`, `(server (port 1))` is such a named form, and `(port 1)` is not.
    fn matches_named_form(self, datum: &Value, level: Level, syntax: &StyleSyntax) -> bool {
        let Some([head, rest]) = self.split_if_headed_by_name(datum) else { return false };
        if self.has_field(head) {
            // The struct `Server` has a field `server`. The head then counts as the name only at the top,
            // where a style writes the name, and only if nothing but fields follows it.
            let are_all_fields = rest.iter().all(|entry| self.has_field(&entry[0]));
            return level == Level::Top && syntax.is_sequence_of_entries(rest) && are_all_fields;
        }
        if self.are_fields_known() {
            return true;
        }
        // Serde does not list the fields of a struct that has a flattened one. `(server "a")` may then be
        // a field, so the head counts as the name only if entries follow it.
        syntax.is_sequence_of_entries(rest)
    }

    /// Whether the datum is a named form whose head is known not to be a field.
    fn surely_matches_named_form(self, datum: &Value) -> bool {
        let Some([head, _]) = self.split_if_headed_by_name(datum) else { return false };
        self.are_fields_known() && !self.has_field(head)
    }

    /// Returns the head and the rest of a proper list that starts with the struct's name.
    fn split_if_headed_by_name(self, datum: &Value) -> Option<[&Value; 2]> {
        let [head, rest] = datum.fields()?;
        if self.is_named_by(head) && rest.is_list() { Some([head, rest]) } else { None }
    }

    /// Refuses a datum such as `(client (host "a"))`, where `client` is neither this struct's name nor
    /// one of its fields. As an entry it would be skipped, and all the data would be lost.
    fn check_not_other_struct(self, datum: &Value, syntax: &StyleSyntax) -> Result<(), Error> {
        let Some([head, rest]) = datum.fields() else { return Ok(()) };
        let has_unknown_head = !head.is_container() && !self.has_field(head);
        let holds_entries = rest.is_pair() && syntax.is_sequence_of_entries(rest);
        if !self.name.is_empty() && has_unknown_head && holds_entries {
            return Err(mismatch(format_args!("`({} …)`, or its entries alone", self.name), datum));
        }
        Ok(())
    }

    /// Gathers entries such as `(key 1 2)` by their key.
    pub fn group_entries<'de>(
        self,
        forms: impl Iterator<Item = &'de Value>,
    ) -> Result<Vec<KeyGroup<'de>>, Error> {
        let mut grouper = KeyGrouper::with_capacity(forms.size_hint().0);
        for form in forms {
            // `(quote (a 1))` is most likely `'(a 1)`, unless the struct has a field `quote`.
            if form[1].is_pair() && !self.has_field(&form[0]) {
                check_unquoted(form)?;
            }
            let (key, entry) = Entry::split_off_key(form)?;
            grouper.add(key, entry);
        }
        Ok(grouper.finish())
    }
}

/// Yields the characters by which names are compared: in lower case, and without `-` and `_`.
fn lowercase_letters(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|c| !matches!(c, '-' | '_')).flat_map(char::to_lowercase)
}

impl<'de> StyleDeserializer<'de, '_> {
    /// Gives the visitor a map that has one key and one value for each group.
    pub(super) fn visit_groups<V: Visitor<'de>>(
        self,
        groups: Vec<KeyGroup<'de>>,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let len = groups.len();
        let entries = groups.into_iter().map(|group| GroupReader { context: self.context, group });
        access::visit_map(entries, len, self.depth, visitor)
    }

    /// Splits the source into groups, where serde has asked for a map.
    ///
    /// Serde also asks for a map for a struct with a flattened field. A file may start with that struct's
    /// name, as in `(server (port 1))`, so we need the name. Serde gives it only in `expected`, the
    /// visitor's description for error messages, which is then "struct Server".
    pub(super) fn groups_of_map(
        self,
        expected: &dyn Expected,
    ) -> Result<Vec<KeyGroup<'de>>, Error> {
        let description = match self.level {
            Level::Top => expected.to_string(),
            // A style writes the name only at the top.
            Level::Nested => String::new(),
        };
        let name = description.strip_prefix("struct ").unwrap_or_default();
        self.groups_of_struct(StructInfo { name, fields: &[] }, expected)
    }

    /// Splits the source into groups, for the struct that `info` describes. If the source is the list of
    /// a file's forms, such as `((server (port 1)))`, it is read as that file would be.
    pub(super) fn groups_of_struct(
        self,
        info: StructInfo<'_>,
        expected: &dyn Expected,
    ) -> Result<Vec<KeyGroup<'de>>, Error> {
        let Some(file) = self.root_datum_as_file() else {
            return self.groups_in_source(info, expected);
        };
        let source = ValueSource::of_file(&file, self.syntax())?;
        StyleDeserializer { source, ..self }.groups_in_source(info, expected)
    }

    /// Returns the forms of a file as an entry with no key, if the source is the outermost datum and is a
    /// list of such forms.
    ///
    /// `from_value` takes both the form `(server (port 1))` and the list `((server (port 1)))`, which is
    /// what `Document::forms` gives. Only the look of the datum shows which of them it was given.
    fn root_datum_as_file(self) -> Option<Entry<'de>> {
        let ValueSource::Datum(datum) = self.source else { return None };
        if self.depth != Depth::ROOT || !datum.is_list() {
            return None;
        }
        let is_list_of_forms = if self.syntax().is_plist() {
            self.holds_forms_of_plist_file(datum)
        } else {
            // One form starts with a name, so a list that starts with a list holds forms.
            datum.get(0).is_some_and(Value::is_pair)
        };
        is_list_of_forms.then(|| Entry::of_file(datum))
    }

    /// Whether the outermost list in `Plist` holds the forms of a file, as `((:a 1))` does. Otherwise it
    /// is itself the map, as `(:a 1)` and `((a . 1))` are.
    fn holds_forms_of_plist_file(self, list: &Value) -> bool {
        if !is_association_list(list) {
            return list[0].is_pair() || hash_table_data(&list[0]).is_some();
        }
        // `((a 1))` may be a map of one entry, or a file with the one form `(a 1)`. If the input was a text,
        // it is the map, because `ValueSource::of_file` has already taken the form out of its file.
        let could_be_only_form = only_element(list).is_some_and(|only| !is_dotted(only));
        could_be_only_form && self.context.input == StyleInput::Datum
    }

    /// Splits the source into groups. The map's entries are either arguments, as in `(key (a 1) (b 2))`,
    /// or within one datum, such as `((a 1) (b 2))`.
    fn groups_in_source(
        self,
        info: StructInfo<'_>,
        expected: &dyn Expected,
    ) -> Result<Vec<KeyGroup<'de>>, Error> {
        // If the map is an element of a sequence, first decide how many of the entry's arguments it takes.
        match self.source_with_fixed_end(|entry| self.arguments_taken_by_map(entry, info)) {
            ValueSource::Entries(entries) => {
                self.groups_in_arguments(single_entry(entries)?, info, expected)
            }
            // What is left is a `Datum` or a `Name`, each of which is one datum.
            _ => self.groups_in_datum(self.single_datum(expected)?, info, expected),
        }
    }

    /// Whether this one datum holds all the entries of a map: it is a list of them, or a named form.
    fn is_whole_map(self, datum: &Value, info: StructInfo<'_>) -> bool {
        self.syntax().is_sequence_of_entries(datum)
            || info.matches_named_form(datum, self.level, self.syntax())
    }

    /// Decides which arguments of an entry make the next element in a sequence of maps. In
    /// `(key (a 1) (b 2))` all of them make one map, but in `(key ((a 1)) ((a 2)))` the first is a map by
    /// itself.
    fn arguments_taken_by_map(self, entry: &Entry<'de>, info: StructInfo<'_>) -> Taken {
        let are_whole_maps = entry.arguments.iter().all(|datum| self.is_whole_map(datum, info));
        // In the file `(server …) (client …)`, each form is meant as one `Server`. Taking the forms one by
        // one makes the error point to `(client …)`.
        let is_file_of_named_forms =
            self.level == Level::Top && info.surely_matches_named_form(entry.arguments[0]);
        if are_whole_maps || is_file_of_named_forms {
            Taken::FirstArgument
        } else {
            Taken::AllArguments
        }
    }

    /// Splits the arguments of an entry, or the forms of a file, into groups. They are the map's entries,
    /// as in `(key (a 1) (b 2))`, or one datum that holds them all, as in `(key ((a 1) (b 2)))`.
    fn groups_in_arguments(
        self,
        entry: &Entry<'de>,
        info: StructInfo<'_>,
        expected: &dyn Expected,
    ) -> Result<Vec<KeyGroup<'de>>, Error> {
        if let Some(only) = entry.only_argument()
            && self.is_whole_map(only, info)
        {
            return self.groups_in_datum(only, info, expected);
        }
        if self.level == Level::Top {
            self.check_forms_are_entries(entry, info)?;
        }
        info.group_entries(entry.arguments.iter().copied())
    }

    /// Refuses a file whose forms should be the entries of a struct, but look like whole structs. Serde
    /// would skip such a form as an unknown field, and its data would be lost.
    ///
    /// For a struct `Server`, that is the file `(client (port 1))`, or `(server (port 1)) (host "a")`.
    fn check_forms_are_entries(self, file: &Entry<'de>, info: StructInfo<'_>) -> Result<(), Error> {
        if let Some(only) = file.only_argument() {
            return info.check_not_other_struct(only, self.syntax());
        }
        if file.arguments.iter().any(|form| info.surely_matches_named_form(form)) {
            // A named form must be the file's only form, so wherever it stands, the second is one too many.
            let message = format!("expected `({} …)` alone, but more follows", info.name);
            return Err(Error::new(message).at(file.arguments[1]));
        }
        Ok(())
    }

    /// Splits one datum that holds the whole map into groups. That is `((port 1))` or `(server (port 1))`
    /// in `Forms`, and for example `(:port 1)` in `Plist`.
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
            return group_plist_map(datum);
        }
        if info.matches_named_form(datum, self.level, syntax) {
            return info.group_entries(elements(datum).skip(1));
        }
        if self.level == Level::Top {
            info.check_not_other_struct(datum, syntax)?;
        }
        info.group_entries(elements(datum))
    }
}

/// Reads a group as one key of a map and its value.
struct GroupReader<'de, 'a> {
    context: &'a StyleContext,
    group: KeyGroup<'de>,
}

impl<'de> MapEntry<'de> for GroupReader<'de, '_> {
    fn read_key<S: DeserializeSeed<'de>>(&self, depth: Depth, seed: S) -> Result<S::Value, Error> {
        StyleDeserializer::nested(self.context, ValueSource::Name(self.group.key), depth).read(seed)
    }

    /// Reads the value from all the key's entries, and adds the key to the path of any error.
    fn read_value<S: DeserializeSeed<'de>>(self, depth: Depth, seed: S) -> Result<S::Value, Error> {
        let KeyGroup { key, entries } = &self.group;
        let source = if self.context.syntax.is_plist() {
            // In a property list, each key has one entry, and that has one argument.
            ValueSource::Datum(entries[0].arguments[0])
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
