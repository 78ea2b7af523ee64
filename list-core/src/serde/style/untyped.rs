//! Reads a value in a style when serde gives no type, so that only the look of the text can decide.
//!
//! That happens under `flatten`, in untagged and internally tagged enums, and for a type such as
//! `serde_json::Value`. An *entry* is a list that starts with its key, and its *arguments* follow that.
//! Where a text has two meanings we guess, and after a failure read it again. Each pass is a *try*.
//!
//! | Text | Is read as |
//! |---|---|
//! | `(key)` | True |
//! | `(key 1)` | Its one argument |
//! | `(key (a 1) (b 2))`, `((a 1) (b 2))`, and in `Plist` `(:a 1)`, `((a . 1))` or a hash table | A map |
//! | `(key 1 2)`, `(1 2)`, `#(a b)`, or a key with several entries | A sequence. Each of several entries is one element. |
//! | The datum `(name 1 2)` | A variant, which serde expects as a map of one entry |

use serde_core::de::value::{MapDeserializer, UnitDeserializer};
use serde_core::de::{Deserialize, Deserializer as _, Unexpected, Visitor};

use super::entries::KeyGroup;
use super::guesses::{Ambiguity, Reading};
use super::maps::StructInfo;
use super::reader::{Level, StyleDeserializer, by_default_mapping};
use super::sequences::AskedFor;
use super::source::{Entry, EntryStart, Taken, ValueSource};
use super::syntax::{check_unquoted, without_text_properties};
use super::tables::{hash_table_data, is_association_list, is_dotted};
use crate::Value;
use crate::serde::Error;
use crate::serde::de::numbers;

impl<'de> StyleDeserializer<'de, '_> {
    /// Reads a value for which serde gives no type.
    ///
    /// At the top of a file, `(server (port 1))` has two meanings, and the current try says which to
    /// take: the map `{server: {port: 1}}`, or the struct `Server`, which is the map `{port: 1}`. The first
    /// is tried first. It stands if a further try, with a dummy value, shows that the type uses that key.
    pub(super) fn read_untyped<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let Some(forms) = self.forms_with_ambiguous_head() else {
            return self.read_by_look(visitor);
        };
        match self.context.guesses.choose_reading(&Ambiguity::KeyOrStructName) {
            // The head, `server`, is a key like any other.
            Reading::Usual => self.read_by_look(visitor),
            Reading::DummyValue => self.visit_heads_with_dummy_values(&forms, visitor),
            // The head is the name of a struct, and is skipped. If there are further forms, the enclosing
            // sequence reads them as its next elements.
            Reading::Alternative => {
                let unknown_struct = StructInfo::default();
                let groups = unknown_struct.group_entries(forms[0].iter().skip(1))?;
                self.visit_groups(groups, visitor)
            }
        }
    }

    /// Returns the forms of the source if each is like `(server (port 1))`, whose head may be a key or
    /// the name of a struct. That doubt arises only in `Forms`, and only at the top of a file.
    fn forms_with_ambiguous_head(self) -> Option<Vec<&'de Value>> {
        if self.level != Level::Top || self.syntax().is_plist() {
            return None;
        }
        let forms = match &self.source {
            ValueSource::Datum(form) => std::slice::from_ref(form),
            ValueSource::Entries([file]) if file.arguments.len() == 1 => &file.arguments,
            // The file is being read as a sequence, so it may hold several structs.
            ValueSource::EntryStart(start) => &start.entry.arguments,
            // A file with no form or with several cannot be one struct with its name.
            _ => return None,
        };
        let are_all_ambiguous = forms.iter().all(|form| self.syntax().is_symbol_with_entries(form));
        are_all_ambiguous.then(|| forms.to_vec())
    }

    /// Tests whether the type has a field for the `server` of `(server (port 1))`. If it has none, `server`
    /// must be the struct's name, and reading it as a key would silently skip all the data.
    ///
    /// The visitor gets the map `{server: b""}`. Almost no type accepts bytes, so a type with such a field
    /// fails, and a type that skips the key succeeds. Only that outcome is used, and never the value.
    fn visit_heads_with_dummy_values<V: Visitor<'de>>(
        self,
        forms: &[&'de Value],
        visitor: V,
    ) -> Result<V::Value, Error> {
        const DUMMY_VALUE: &[u8] = b"";
        if let ValueSource::EntryStart(start) = self.source {
            // This one map covers all the forms, so the enclosing sequence must not read them again.
            start.taken.set(Taken::AllArguments);
        }
        let heads = forms.iter().map(|form| form[0].as_symbol().unwrap_or_default());
        visitor.visit_map(MapDeserializer::new(heads.map(|head| (head, DUMMY_VALUE))))
    }

    /// Reads the source as the kind of value that it looks like: `(key)` as true, `(key 1)` as a number,
    /// `(key 1 2)` as a sequence, and `(key (a 1))` as a map. This file's table has all the cases.
    fn read_by_look<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        if let ValueSource::EntryStart(start) = self.source {
            self.source = start.choose_source(self.arguments_taken_by_untyped_element(start));
        }
        match self.source {
            ValueSource::Name(key) => match key.property_name() {
                // In `Forms`, the key of `(:ping 1)` may be a variant whose name includes the colon.
                Some(name) if !self.syntax().is_plist() => self.visit_keyword(name, visitor),
                _ => self.deserialize_str(visitor),
            },
            _ if self.is_flag() => visitor.visit_bool(true),
            // A file counts as an entry whose arguments are its forms. An empty file is an empty map.
            ValueSource::Entries([file]) if file.arguments.is_empty() => {
                self.deserialize_map(visitor)
            }
            ValueSource::Entries([entry]) if entry.holds_only_entries(self.syntax()) => {
                self.deserialize_map(visitor)
            }
            ValueSource::Entries(entries)
                if entries.len() > 1 || entries[0].arguments.len() > 1 =>
            {
                self.visit_entries(entries, AskedFor::AnyValue, visitor)
            }
            // What is left is one datum, alone or as in `(key 1)`.
            _ => self.read_untyped_datum(self.single_datum(&visitor)?, visitor),
        }
    }

    /// Decides which arguments of an entry make the next element of a sequence, when the element has no
    /// type. That is the first argument alone, unless all of them together look like one value.
    fn arguments_taken_by_untyped_element(self, start: &EntryStart<'de, '_>) -> Taken {
        let entry = start.entry;
        // `(key (a 1) (b 2))` holds one map. A map cannot repeat a key, so `(key (a 1) (a 2))` holds two
        // enum variants. If reading fails after `AllArgumentsByGuess`, the caller tries one at a time.
        if entry.holds_only_entries(self.syntax())
            && !self.are_variants_of_one_name(&entry.arguments)
        {
            return Taken::AllArgumentsByGuess;
        }
        // `(xy 1 2) (xy 3 4)` holds two points, unless an earlier try with that reading has failed.
        if let Some(key) = start.repeated_key
            && entry.arguments.len() > 1
            && self.context.guesses.chooses_element_per_entry(key)
        {
            return Taken::AllArgumentsByGuess;
        }
        Taken::FirstArgument
    }

    /// Whether these entries look like a sequence of variants, as `(a 1) (a 2)` do, and not like one map.
    /// A style repeats a key in a map only for a sequence of maps, as in `(a (x 1)) (a (x 2))`.
    fn are_variants_of_one_name(self, entries: &[&Value]) -> bool {
        let holds_map = |entry: &&Value| {
            let Some([_key, arguments]) = entry.fields() else { return false };
            // An empty map is written `(key ())`.
            self.syntax().is_sequence_of_entries(arguments) || arguments[0].is_null()
        };
        let first_key = &entries[0][0];
        let have_one_key = entries.iter().all(|entry| entry[0] == *first_key);
        entries.len() > 1 && have_one_key && !entries.iter().all(holds_map)
    }

    /// Reads one datum as the first kind of value that it looks like. The order matters: Emacs's `nil` is
    /// false before it is an empty list, and SMT-LIB's `(- 1)` is a number before it is a variant.
    fn read_untyped_datum<V: Visitor<'de>>(
        mut self,
        datum: &'de Value,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let datum = without_text_properties(datum);
        self.source = ValueSource::Datum(datum);
        if let Some(b) = self.syntax().as_bool(datum) {
            visitor.visit_bool(b)
        } else if let Some(number) = self.syntax().as_negative_number(datum) {
            numbers::visit_number(&number, visitor)
        } else if self.is_read_as_map(datum) {
            self.deserialize_map(visitor)
        } else if datum.is_pair() && datum[0].is_symbol() {
            self.read_untyped_variant(datum, visitor)
        } else if self.syntax().is_plist() && is_dotted(datum) {
            self.visit_cars_and_tail(datum, 2, visitor)
        } else if datum.is_container() || datum.is_null() {
            self.read_sequence(visitor)
        } else if let Some(name) = datum.as_keyword() {
            self.visit_keyword(name, visitor)
        } else {
            by_default_mapping(datum).deserialize_any(visitor)
        }
    }

    /// Visits the keyword `:ping` as the string "ping". If a try has failed with that, the next gives
    /// ":ping", which a variant that is renamed to `:ping` needs.
    fn visit_keyword<V: Visitor<'de>>(self, name: &'de str, visitor: V) -> Result<V::Value, Error> {
        if self.context.guesses.choose_reading(&Ambiguity::Keyword) == Reading::Usual {
            visitor.visit_borrowed_str(name)
        } else {
            visitor.visit_string(format!(":{name}"))
        }
    }

    /// Whether a datum is read as a map when serde gives no type. In `Forms` that is a list of entries,
    /// such as `((a 1))`. In `Plist` it is a hash table, `(:a 1)` or `((a . 1))`.
    fn is_read_as_map(self, datum: &Value) -> bool {
        if !self.syntax().is_plist() {
            // A style writes a vector such as `#((a 1))` to show that it is a sequence, and not a map.
            return !datum.is_vector() && self.syntax().is_sequence_of_entries(datum);
        }
        let Some([first, _]) = datum.fields() else { return hash_table_data(datum).is_some() };
        if first.property_name().is_some() {
            return true;
        }
        // Some entry must be dotted, because `Plist` writes a sequence of variants as `((a 1) (b 2))`.
        let has_dotted_entries =
            first.is_pair() && is_association_list(datum) && datum.iter().any(is_dotted);
        // Even `((a . 1))` may be a sequence of pairs, which a later try assumes if the map does not fit.
        has_dotted_entries
            && self.context.guesses.choose_reading(&Ambiguity::DottedEntries) == Reading::Usual
    }

    /// Reads `(line 1 2)` as the map `{line: [1, 2]}`. With no type, serde expects a variant in that
    /// shape.
    fn read_untyped_variant<V: Visitor<'de>>(
        self,
        form: &'de Value,
        visitor: V,
    ) -> Result<V::Value, Error> {
        check_unquoted(form)?;
        let (name, mut entry) = Entry::split_off_key(form)?;
        if self.syntax().is_plist() {
            // `visit_groups` needs each value in `Plist` as one datum, so `1 2` becomes the list `(1 2)`.
            entry.arguments = vec![entry.arguments_as_one_datum()];
        }
        self.visit_groups(vec![KeyGroup { key: name, entries: vec![entry] }], visitor)
    }
}

/// Adds advice to an error such as "invalid type: integer `1`, expected a sequence". Serde gives that for
/// `(key 1)` and a `Vec<u8>` under `flatten`, where the text must be `(key #(1))`.
pub(super) fn with_advice_on_sequences(error: Error) -> Error {
    if !says_sequence_was_expected(error.message()) {
        return error;
    }
    error.with_note(
        "where serde gives no type, as under `flatten`, write this sequence as a vector: \
         `#(element …)`",
    )
}

/// Whether this is serde's message for a value that is given in place of a sequence. To avoid relying on its
/// wording, we have serde make that message for a unit, and compare the words around the unit's description.
fn says_sequence_was_expected(message: &str) -> bool {
    let Err(sample) = Vec::<()>::deserialize(UnitDeserializer::<Error>::new()) else {
        return false;
    };
    let words_around_unit = sample.message().split_once(&Unexpected::Unit.to_string());
    words_around_unit
        .is_some_and(|(start, end)| message.starts_with(start) && message.ends_with(end))
}
