//! Reads a value in a style when serde gives no type, so that only the look of the text can decide.
//!
//! That happens under `flatten`, in untagged and internally tagged enums, and for a type such as
//! `serde_json::Value`. An *entry* is a list that starts with its key, and its *arguments* follow that.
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
use super::reader::{Level, StyleDeserializer};
use super::sequences::SequenceType;
use super::source::{Arguments, EntryStart, Taken, ValueSource};
use super::syntax::{check_unquoted, without_text_properties};
use super::tables::{hash_table_data, is_association_list, is_dotted};
use crate::Value;
use crate::serde::Error;
use crate::serde::de::{DatumDeserializer, numbers};
use crate::serde::depth::Depth;

impl<'de> StyleDeserializer<'de, '_> {
    /// Reads any value. At the top of a file, it first decides what the head of `(head entry …)` is.
    pub(super) fn read_untyped<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let Some(forms) = self.headed_maps_at_top() else {
            return self.read_by_look(visitor);
        };
        match self.context.guesses.choose(&Ambiguity::Head) {
            // The head is a key like any other.
            Reading::First => self.read_by_look(visitor),
            Reading::Probe => self.visit_probe(&forms, visitor),
            // The head is the name of a struct, so skip it. Any further form is the next element.
            Reading::Second => {
                let groups = StructInfo::default().group_entries(forms[0].iter().skip(1))?;
                self.visit_groups(groups, visitor)
            }
        }
    }

    /// Returns the forms of the source, if they are at the top of a file and each is `(head entry …)`.
    /// There may be several only if the file is being read as a sequence.
    fn headed_maps_at_top(self) -> Option<Vec<&'de Value>> {
        if self.level != Level::Top || self.syntax().is_plist() {
            return None;
        }
        let forms = match &self.source {
            ValueSource::Datum(form) => std::slice::from_ref(form),
            ValueSource::Entries([file]) if file.items.len() == 1 => &file.items,
            ValueSource::EntryStart(start) => &start.entry.items,
            _ => return None,
        };
        let are_headed_maps = forms.iter().all(|form| self.syntax().is_headed_map(form));
        are_headed_maps.then(|| forms.to_vec())
    }

    /// Visits a map from the head of each form to empty bytes. A type that wanted the form's entries
    /// refuses those, so success shows that the type skips these keys.
    fn visit_probe<V: Visitor<'de>>(
        self,
        forms: &[&'de Value],
        visitor: V,
    ) -> Result<V::Value, Error> {
        const UNWANTED_VALUE: &[u8] = b"";
        // If this is an element of a sequence, it stands for all the forms.
        self.resolve_source(|_| Taken::All);
        let heads = forms.iter().map(|form| form[0].as_symbol().unwrap_or_default());
        visitor.visit_map(MapDeserializer::new(heads.map(|head| (head, UNWANTED_VALUE))))
    }

    /// Reads the source as the table at the head of this file says.
    fn read_by_look<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        if let ValueSource::EntryStart(start) = self.source {
            self.source = start.take(self.arguments_for_untyped_element(start));
        }
        match self.source {
            ValueSource::Name(key) => match key.property_name() {
                // In `Forms`, the key of `(:ping 1)` may be the name of a variant.
                Some(name) if !self.syntax().is_plist() => self.visit_keyword(name, visitor),
                _ => self.deserialize_str(visitor),
            },
            _ if self.is_flag() => visitor.visit_bool(true),
            // An empty entry that is not a flag is an empty file.
            ValueSource::Entries([entry])
                if entry.items.is_empty() || entry.are_entries(self.syntax()) =>
            {
                self.deserialize_map(visitor)
            }
            ValueSource::Entries(entries) if entries.len() > 1 || entries[0].items.len() > 1 => {
                self.visit_entries(entries, SequenceType::Unknown, visitor)
            }
            _ => self.read_untyped_datum(self.datum(&visitor)?, visitor),
        }
    }

    /// Decides how much of an entry is one element of a sequence.
    fn arguments_for_untyped_element(self, start: &EntryStart<'de, '_>) -> Taken {
        let entry = start.entry;
        // `(key (a 1) (b 2))` holds one map.
        if entry.are_entries(self.syntax()) && !self.are_variants(&entry.items) {
            return Taken::AllByGuess;
        }
        // `(xy 1 2) (xy 3 4)` holds two points, unless the type has refused that in an earlier try.
        if let Some(key) = start.repeated_key
            && entry.items.len() > 1
            && self.context.guesses.keeps_entries_apart(key)
        {
            return Taken::AllByGuess;
        }
        Taken::First
    }

    /// Whether these entries look like several variants of one name, as `(a 1) (a 2)` do. They cannot
    /// be a map that we wrote, because such a map repeats a key only for a sequence of maps.
    fn are_variants(self, entries: &[&Value]) -> bool {
        let holds_map = |entry: &&Value| {
            let Some([_key, arguments]) = entry.fields() else { return false };
            // An empty map is written `(key ())`.
            self.syntax().is_map(arguments) || arguments[0].is_null()
        };
        let first_key = &entries[0][0];
        let have_one_key = entries.iter().all(|entry| entry[0] == *first_key);
        entries.len() > 1 && have_one_key && !entries.iter().all(holds_map)
    }

    /// Reads one datum as a boolean, SMT-LIB's `(- 1)`, a map, a variant, a dotted pair, a sequence or an
    /// atom. The first of these that it looks like wins.
    fn read_untyped_datum<V: Visitor<'de>>(
        mut self,
        datum: &'de Value,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let datum = without_text_properties(datum);
        self.source = ValueSource::Datum(datum);
        if let Some(b) = self.syntax().as_bool(datum) {
            visitor.visit_bool(b)
        } else if let Some(number) = self.syntax().negative_number(datum) {
            numbers::visit_number(&number, visitor)
        } else if self.looks_like_map(datum) {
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
            DatumDeserializer::new(datum, Depth::ROOT).deserialize_any(visitor)
        }
    }

    /// Visits the name of a keyword. It gets its colon only if an earlier try has failed without that,
    /// as it does for a variant that is renamed to `:ping`.
    fn visit_keyword<V: Visitor<'de>>(self, name: &'de str, visitor: V) -> Result<V::Value, Error> {
        match self.context.guesses.choose(&Ambiguity::Keyword) {
            Reading::First => visitor.visit_borrowed_str(name),
            _ => visitor.visit_string(format!(":{name}")),
        }
    }

    /// Whether a datum is read as a map when serde gives no type.
    fn looks_like_map(self, datum: &Value) -> bool {
        if !self.syntax().is_plist() {
            // A vector is how a style marks a sequence.
            return !datum.is_vector() && self.syntax().is_map(datum);
        }
        let Some([first, _]) = datum.fields() else { return hash_table_data(datum).is_some() };
        if first.property_name().is_some() {
            return true;
        }
        // Without a dotted entry, `((a 1) (b 2))` is how `Plist` writes a sequence of variants.
        let has_dotted_entries =
            first.is_pair() && is_association_list(datum) && datum.iter().any(is_dotted);
        has_dotted_entries
            && self.context.guesses.choose(&Ambiguity::DottedEntries) == Reading::First
    }

    /// Reads `(name argument …)` as a map from the name to the arguments.
    fn read_untyped_variant<V: Visitor<'de>>(
        self,
        form: &'de Value,
        visitor: V,
    ) -> Result<V::Value, Error> {
        check_unquoted(form)?;
        let (name, mut arguments) = Arguments::split(form)?;
        if self.syntax().is_plist() {
            // In a property list, the value of a key is always one datum.
            arguments.items = vec![arguments.as_one_datum()];
        }
        self.visit_groups(vec![KeyGroup { key: name, entries: vec![arguments] }], visitor)
    }
}

/// Adds advice to serde's error for a value that was read with no type, and should have been a sequence.
///
/// Serde's errors are only text. To know this one without relying on its wording, we have serde make the
/// same error for a unit, and compare the text before and after the place that names the unit.
pub(super) fn with_advice_on_sequences(error: Error) -> Error {
    let Err(sample) = Vec::<()>::deserialize(UnitDeserializer::<Error>::new()) else {
        return error;
    };
    let Some((start, end)) = sample.message().split_once(&Unexpected::Unit.to_string()) else {
        return error;
    };
    if !error.message().starts_with(start) || !error.message().ends_with(end) {
        return error;
    }
    error.with_note(
        "where serde gives no type, as under `flatten`, write this sequence as a vector: \
         `#(element …)`",
    )
}
