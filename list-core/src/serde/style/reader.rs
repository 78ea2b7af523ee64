//! The deserializer of the styles. It reads atoms and options itself, and passes the other types on.
//!
//! Its *source* is the piece of text that holds one Rust value: one datum, a name, or the arguments of
//! entries. An *entry* is a list such as `(ports 80 443)`, and its *arguments* are what follows its key.
//!
//! For an element of a sequence, the source may be an `EntryStart`, whose end is still open. In
//! `(key 1 2)`, an element of the type `u8` takes only the `1`, but a `(u8, u8)` takes both arguments.
//!
//! Where the text has two meanings, the `Guesses` say which one to take. If the type refuses the first,
//! the whole text is read again with the second. Each such pass is a *try*.

use std::any::type_name;

use serde_core::de::{self, DeserializeSeed, Expected, Visitor};

use super::guesses::{Ambiguity, Guesses, Reading};
use super::maps::StructInfo;
use super::source::{Entry, Taken, ValueSource, mismatch, single_entry};
use super::syntax::{
    ImpliedNumber, StyleSyntax, WantedNumber, check_no_leading_colon, name_of,
    without_text_properties,
};
use super::variants::StyleVariant;
use crate::Value;
use crate::data::excerpt;
use crate::serde::de::{DatumDeserializer, numbers};
use crate::serde::depth::Depth;
use crate::serde::forward::{common_methods, forward};
use crate::serde::marks::NONE;
use crate::serde::{Error, embedded};

/// What all the deserializers of one conversion share.
pub(super) struct StyleContext {
    pub syntax: StyleSyntax,
    pub guesses: Guesses,
    pub input: StyleInput,
}

/// What the user has passed to the style.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum StyleInput {
    Text,
    /// One form, or the list of a file's forms.
    Datum,
}

/// Where a value is in its file. Only at the top is a struct written with its name.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Level {
    /// The whole file, or an element of a sequence that is at the top.
    Top,
    /// Anything within an entry or a variant.
    Nested,
}

#[derive(Clone, Copy)]
pub(in crate::serde) struct StyleDeserializer<'de, 'a> {
    pub(super) context: &'a StyleContext,
    pub(super) source: ValueSource<'de, 'a>,
    pub(super) depth: Depth,
    pub(super) level: Level,
}

impl<'de, 'a> StyleDeserializer<'de, 'a> {
    pub(super) fn root(context: &'a StyleContext, source: ValueSource<'de, 'a>) -> Self {
        Self { context, source, depth: Depth::ROOT, level: Level::Top }
    }

    pub(super) fn nested(
        context: &'a StyleContext,
        source: ValueSource<'de, 'a>,
        depth: Depth,
    ) -> Self {
        Self { context, source, depth, level: Level::Nested }
    }

    pub(super) fn child(self, source: ValueSource<'de, 'a>) -> Result<Self, Error> {
        Ok(Self::nested(self.context, source, self.depth.deeper()?))
    }

    pub(super) fn syntax(self) -> &'a StyleSyntax {
        &self.context.syntax
    }

    /// Converts the source. An error points to the source, unless it already points to a part of it.
    pub(super) fn read<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Error> {
        seed.deserialize(self).map_err(|error| error.at(self.culprit()))
    }

    /// Returns the datum whose position is reported if the source does not fit the type. For `(port "a")`
    /// and a `u16`, that is the `"a"`.
    fn culprit(self) -> &'de Value {
        match self.source {
            ValueSource::Datum(datum) | ValueSource::Name(datum) => datum,
            // An element of `(key 1 2)` is either the `1`, or all the arguments and so the whole entry.
            ValueSource::EntryStart(start) => match start.taken.get() {
                Taken::FirstArgument => start.entry.arguments[0],
                Taken::AllArguments | Taken::AllArgumentsByGuess => start.entry.form,
            },
            ValueSource::Entries(entries) => match entries[0].only_argument() {
                // This is the `1` of `(key 1)`, or the only form of a file.
                Some(only) if !only.is_pair() || self.level == Level::Top => only,
                // The fault may be in several arguments, or in all of the map `(key (a 1))`.
                _ => entries[0].form,
            },
        }
    }

    /// Returns the source, but replaces an `EntryStart` by the arguments that the value takes.
    ///
    /// For an `EntryStart` at `(key 1 2)`, `decide` says whether the value is the `1` or all of `1 2`.
    /// The decision is also recorded, so that the enclosing sequence knows where its next element starts.
    pub(super) fn source_with_fixed_end(
        self,
        decide: impl FnOnce(&Entry<'de>) -> Taken,
    ) -> ValueSource<'de, 'a> {
        match self.source {
            ValueSource::EntryStart(start) => start.choose_source(decide(start.entry)),
            other => other,
        }
    }

    /// Returns the datum for a type that takes exactly one, such as a number. `(key 1)` gives `1`, while
    /// `(key)`, `(key 1 2)` and `(key 1) (key 2)` are errors. `expected` names the type in the message.
    pub(super) fn single_datum(self, expected: &dyn Expected) -> Result<&'de Value, Error> {
        let entry = match self.source {
            ValueSource::Datum(datum) | ValueSource::Name(datum) => return Ok(datum),
            // The enclosing sequence reads any further arguments as its next elements.
            ValueSource::EntryStart(start) => return Ok(start.entry.arguments[0]),
            ValueSource::Entries(entries) => single_entry(entries)?,
        };
        match entry.arguments[..] {
            [only] => Ok(only),
            [] => Err(Error::new(format_args!("expected {expected}, found nothing"))),
            [_, second, ..] => {
                let message =
                    format!("expected {expected} alone, but `{}` follows", excerpt(second));
                Err(Error::new(message).at(second))
            }
        }
    }

    /// Whether the source is an entry with no arguments, such as `(tls)`. An empty file is not one.
    pub(super) fn is_flag(self) -> bool {
        let ValueSource::Entries([entry]) = self.source else { return false };
        entry.arguments.is_empty() && self.level == Level::Nested
    }

    /// Reads Emacs's `nil`, which is both false and the empty list, as the option `V::Value`. It is
    /// `Some(false)` for an `Option<bool>`, but `None` for an `Option<String>`.
    ///
    /// Serde does not say which types take `nil`. So the first try offers it as the content of a `Some`,
    /// and if that fails, the next try gives `None`.
    fn read_nil_as_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let guesses = &self.context.guesses;
        let option_type = type_name::<V::Value>();
        let ambiguity = Ambiguity::Nil { option_type };
        let is_none = if guesses.can_retry() {
            guesses.choose_reading(&ambiguity) == Reading::Alternative
        } else {
            // With only one try, a failure would be final. We know only that `bool` takes `nil`.
            option_type != type_name::<Option<bool>>()
        };
        if is_none {
            return visitor.visit_none();
        }
        let content = Self { depth: self.depth.deeper()?, ..self };
        visitor.visit_some(content).inspect_err(|_| guesses.reject_usual_reading(&ambiguity))
    }
}

/// Returns the datum without any text properties, or an error if it is a list or vector.
#[inline]
fn as_atom<'de>(datum: &'de Value, expected: &dyn Expected) -> Result<&'de Value, Error> {
    let datum = without_text_properties(datum);
    if datum.is_container() || datum.is_null() {
        return Err(mismatch(expected, datum));
    }
    Ok(datum)
}

/// Returns a deserializer that reads an atom as the default mapping does.
pub(super) fn by_default_mapping(atom: &Value) -> DatumDeserializer<'_, '_> {
    DatumDeserializer::new(atom, Depth::ROOT)
}

/// Defines the methods for numbers. They also take what the dialect writes for a number: `(- 1)` in
/// SMT-LIB, `?a` in Emacs Lisp, and `"7"` in KiCad.
macro_rules! number_methods {
    ($($method:ident($wanted:expr) => $visit:path;)+) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            let datum = self.single_datum(&visitor)?;
            if let Some(number) = self.syntax().as_negative_number(datum) {
                return $visit(&number, visitor);
            }
            let atom = as_atom(datum, &visitor)?;
            match self.syntax().implied_number(atom, $wanted) {
                Some(ImpliedNumber::Integer(n)) => visitor.visit_i64(n),
                Some(ImpliedNumber::Float(x)) => visitor.visit_f64(x),
                None => by_default_mapping(atom).$method(visitor),
            }
        }
    )+};
}

impl<'de> de::Deserializer<'de> for StyleDeserializer<'de, '_> {
    type Error = Error;

    common_methods!();

    number_methods! {
        deserialize_i64(WantedNumber::Integer) => numbers::visit_number;
        deserialize_f32(WantedNumber::Float) => numbers::visit_f32;
        deserialize_f64(WantedNumber::Float) => numbers::visit_f64;
    }

    forward! {
        deserialize_any() => read_untyped;
        deserialize_seq() => read_sequence;
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value, Error> {
        self.read_tuple(len, visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _name: &'static str,
        len: usize,
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.read_tuple(len, visitor)
    }

    /// Reads the dialect's word for true or false, as in `(tls #t)` or KiCad's `(tls yes)`. The entry
    /// `(tls)` alone is true.
    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.is_flag() {
            return visitor.visit_bool(true);
        }
        let datum = self.single_datum(&visitor)?;
        match self.syntax().as_bool(datum) {
            Some(b) => visitor.visit_bool(b),
            None => Err(mismatch(self.syntax().describe_bools(), datum)),
        }
    }

    /// Reads `"a"` or the symbol `a` as the string "a". So does `:a` as a key, but not as a value in `Plist`.
    /// In KiCad, a number such as `1.10` gives its spelling.
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if let ValueSource::Name(key) = self.source
            && let Some(name) = name_of(key)
        {
            return visitor.visit_borrowed_str(name);
        }
        // In `(:host :port 80 :tls)`, `:port` is surely a key, and the host is missing. Scheme reads it as
        // a symbol, which would otherwise pass for a string.
        if let ValueSource::Datum(datum) = self.source
            && self.syntax().is_plist()
            && datum.is_symbol()
            && datum.property_name().is_some()
        {
            return Err(mismatch("a value before the next key", datum));
        }
        let atom = as_atom(self.single_datum(&visitor)?, &visitor)?;
        match self.syntax().number_as_text(atom) {
            Some(text) => visitor.visit_string(text),
            None => by_default_mapping(atom).deserialize_str(visitor),
        }
    }

    /// Reads what `deserialize_str` reads, and in Emacs Lisp also an integer: 97 is `'a'`.
    fn deserialize_char<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let datum = self.single_datum(&visitor).ok();
        match datum.and_then(|datum| self.syntax().integer_as_char(datum)) {
            Some(c) => visitor.visit_char(c),
            None => self.deserialize_str(visitor),
        }
    }

    /// Takes only a name, because serde would take a number for the index of a field or variant.
    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let datum = self.single_datum(&visitor)?;
        let name = name_of(datum).ok_or_else(|| mismatch("a name", datum))?;
        visitor.visit_borrowed_str(name)
    }

    /// Reads a bytevector, or else a sequence of numbers such as `(key 1 2)`.
    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.single_datum(&visitor).ok().and_then(Value::as_bytes) {
            Some(bytes) => visitor.visit_borrowed_bytes(bytes),
            None => self.read_sequence(visitor),
        }
    }

    /// Reads any text as `Some`, because `None` is normally written by leaving the field out. The
    /// exceptions are `#!null`, which is `None`, and Emacs's `nil`, which may be either.
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.single_datum(&visitor) {
            Ok(datum) if *datum == NONE.into() => visitor.visit_none(),
            Ok(datum) if datum.is_null() && self.syntax().is_nil_false() => {
                self.read_nil_as_option(visitor)
            }
            // This includes a source that is not one datum: `(key 1 2)` is a valid `Option<Vec<u8>>`.
            _ => visitor.visit_some(Self { depth: self.depth.deeper()?, ..self }),
        }
    }

    /// Reads `(key)` or the datum `()`.
    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.is_flag() {
            return visitor.visit_unit();
        }
        let datum = self.single_datum(&visitor)?;
        if datum.is_null() { visitor.visit_unit() } else { Err(mismatch("`()`", datum)) }
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let groups = self.groups_of_map(&visitor)?;
        self.visit_groups(groups, visitor)
    }

    /// Reads a struct from its entries, such as `(host "a") (port 1)`.
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        // A field of the type `Value` asks for a struct with this special name, and takes any one datum.
        if name == embedded::STRUCT_NAME {
            return embedded::visit_datum(self.single_datum(&"a datum")?, visitor);
        }
        // A key is read without its colon, so a field that is renamed to `:name` could never match.
        for field in fields {
            check_no_leading_colon(field)?;
        }
        // A group is one key with all its entries.
        let groups = self.groups_of_struct(StructInfo { name, fields }, &visitor)?;
        self.visit_groups(groups, visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        let variant = StyleVariant::find(self, variants, &visitor)?;
        visitor.visit_enum(variant)
    }

    /// Skips a value. For an element of a sequence, it must still record how many arguments are skipped:
    /// all of `(key (a 1) (b 2))`, which is one map, but only the first of `(key 1 2)`.
    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if let ValueSource::EntryStart(start) = self.source {
            let is_one_map = start.entry.holds_only_entries(self.syntax());
            start.taken.set(if is_one_map { Taken::AllArguments } else { Taken::FirstArgument });
        }
        visitor.visit_unit()
    }
}
