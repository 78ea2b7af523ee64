//! From the datums of a style to Rust values.

use std::any::type_name;
use std::slice;

use serde_core::de::value::MapDeserializer;
use serde_core::de::{self, DeserializeOwned, DeserializeSeed, Expected, Visitor};

use super::access::{self, Variant};
use super::guesses::{Guesses, Head, has_head};
use super::source::{
    Arguments, Groups, Source, StructInfo, Taken, is_map, mismatch, name_of, properties, single,
    unquoted,
};
use super::words::{Numeral, Words, check_field_name, without_properties};
use crate::Value;
use crate::data::excerpt;
use crate::serde::de::{Deserializer as Plain, elements, is_sequence};
use crate::serde::error::deeper;
use crate::serde::form::NONE;
use crate::serde::forward::{forward, forward_to_kin};
use crate::serde::{Error, impls};

/// Reads the list of a text's datums.
pub(super) fn read<T: DeserializeOwned>(
    forms: &Value,
    words: &Words,
    is_plist: bool,
) -> Result<T, Error> {
    read_from(source_of(&[Arguments::file(forms)], is_plist)?, words, is_plist)
}

fn source_of<'de, 'a>(
    file: &'a [Arguments<'de>; 1],
    is_plist: bool,
) -> Result<Source<'de, 'a>, Error> {
    let (forms, count) = (file[0].form, file[0].items.len());
    match file[0].only() {
        _ if !is_plist => Ok(Source::Entries(file)),
        Some(only) => Ok(Source::Datum(only)),
        None if forms[0].property_name().is_some() => Ok(Source::Datum(forms)),
        None => Err(Error::new(format_args!("expected one datum, found {count}")).at(&forms[1])),
    }
}

pub(super) fn read_from<T: DeserializeOwned>(
    source: Source<'_, '_>,
    words: &Words,
    is_plist: bool,
) -> Result<T, Error> {
    let context = Context { words, is_plist, guesses: Guesses::default() };
    let reader = StyleDeserializer { context: &context, source, depth: 0, is_top: true };
    context.guesses.settle(|| reader.seed(std::marker::PhantomData)).map_err(advise)
}

pub(super) fn read_once<'de, T>(
    datum: &'de Value,
    words: &Words,
    is_plist: bool,
    read: impl FnOnce(StyleDeserializer<'de, '_>) -> Result<T, Error>,
) -> Result<T, Error> {
    let guesses = Guesses { is_last_try: true, ..Guesses::default() };
    let context = &Context { words, is_plist, guesses };
    read(StyleDeserializer { context, source: Source::Datum(datum), depth: 0, is_top: true })
        .map_err(advise)
}

/// Only serde's own buffer words an error so, since this reader knows when a sequence is wanted.
fn advise(error: Error) -> Error {
    if error.message().starts_with("invalid type")
        && error.message().ends_with("expected a sequence")
    {
        error.noting("where serde gives no type, as under `flatten`, write this sequence as a vector: `#(element …)`")
    } else {
        error
    }
}

pub(super) struct Context<'a> {
    words: &'a Words,
    pub is_plist: bool,
    pub guesses: Guesses,
}

#[derive(Clone, Copy)]
pub(in crate::serde) struct StyleDeserializer<'de, 'a> {
    pub(super) context: &'a Context<'a>,
    source: Source<'de, 'a>,
    depth: usize,
    /// Whether it is the whole file, or an element of that.
    pub is_top: bool,
}

impl<'de, 'a> StyleDeserializer<'de, 'a> {
    pub(super) fn nested<'b>(
        self,
        source: Source<'de, 'b>,
    ) -> Result<StyleDeserializer<'de, 'b>, Error>
    where
        'a: 'b,
    {
        Ok(StyleDeserializer {
            context: self.context,
            source,
            depth: deeper(self.depth)?,
            is_top: false,
        })
    }

    /// Reads a value, and puts any error here that has no place further in.
    pub fn seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Error> {
        seed.deserialize(self).map_err(|error| {
            error.at(match self.source {
                Source::Datum(datum) | Source::Name(datum) => datum,
                Source::Start(entry, taken) if taken.get() == Taken::First => entry.items[0],
                Source::Start(entry, _) => entry.form,
                Source::Entries(entries) => entries[0]
                    .only()
                    .filter(|only| self.is_top || !only.is_pair())
                    .unwrap_or(entries[0].form),
            })
        })
    }

    /// Never `Start`.
    fn settled(self, takes_all: impl FnOnce(&Arguments<'de>) -> bool) -> Source<'de, 'a> {
        let Source::Start(entry, taken) = self.source else { return self.source };
        taken.set(if takes_all(entry) { Taken::All } else { Taken::First });
        if taken.get() == Taken::All {
            Source::Entries(slice::from_ref(entry))
        } else {
            Source::Datum(entry.items[0])
        }
    }

    /// The datum, where the type takes just one.
    fn datum(self, expected: &dyn Expected) -> Result<&'de Value, Error> {
        match self.source {
            Source::Datum(datum) | Source::Name(datum) => Ok(datum),
            Source::Start(entry, _) => Ok(entry.items[0]),
            Source::Entries(entries) => match single(entries)?.items[..] {
                [only] => Ok(only),
                [] => Err(Error::new(format_args!("expected {expected}, found nothing"))),
                [_, second, ..] => {
                    let message =
                        format!("expected {expected} alone, but `{}` follows", excerpt(second));
                    Err(Error::new(message).at(second))
                }
            },
        }
    }

    fn atom(self, expected: &dyn Expected) -> Result<Plain<'de, 'a>, Error> {
        let datum = without_properties(self.datum(expected)?);
        if datum.is_container() || datum.is_null() {
            return Err(mismatch(&expected.to_string(), datum));
        }
        Ok(Plain::new(datum))
    }

    /// Whether this is an entry such as `(tls)`.
    fn is_flag(self) -> bool {
        matches!(self.source, Source::Entries([entry]) if entry.items.is_empty() && !self.is_top)
    }

    /// The entries of a map, or of a struct that may have its name in front.
    fn groups(self, shape: StructInfo<'_>, expected: &dyn Expected) -> Result<Groups<'de>, Error> {
        if let Source::Datum(forms) = self.source
            && self.depth == 0
            && forms[0].is_pair()
            && forms.is_list()
        {
            let file = [Arguments::file(forms)];
            let source = source_of(&file, self.context.is_plist)?;
            return StyleDeserializer { source, depth: 1, ..self }.groups(shape, expected);
        }
        let is_whole = |item: &Value| is_map(item) || shape.names(item, self.is_top);
        let takes_all = |entry: &Arguments<'de>| {
            !(entry.items.iter().all(|item| is_whole(item))
                || self.is_top && shape.names(entry.items[0], false) && !shape.fields.is_empty())
        };
        let other_struct =
            |form| mismatch(&format!("`({} …)`, or its entries alone", shape.name), form);
        let datum = match self.settled(takes_all) {
            Source::Entries(entries) => match (single(entries)?, entries[0].only()) {
                (_, Some(only)) if is_whole(only) => only,
                (_, Some(only)) if self.is_top && is_other_struct(only, shape) => {
                    return Err(other_struct(only));
                }
                (entry, _)
                    if self.is_top
                        && entry
                            .items
                            .iter()
                            .any(|item| shape.names(item, false) && !shape.fields.is_empty()) =>
                {
                    let message = format!("expected `({} …)` alone, but more follows", shape.name);
                    return Err(Error::new(message).at(entry.items.get(1).unwrap_or(&entry.form)));
                }
                (entry, _) => return shape.group(entry.items.iter().copied()),
            },
            _ => self.datum(expected)?,
        };
        if !is_sequence(unquoted(datum)?) {
            return Err(mismatch(&expected.to_string(), datum));
        }
        if self.context.is_plist {
            return properties(&Vec::from_iter(elements(datum)));
        }
        let is_named = shape.names(datum, self.is_top);
        if self.is_top && !is_named && is_other_struct(datum, shape) {
            return Err(other_struct(datum));
        }
        shape.group(elements(datum).skip(is_named.into()))
    }

    /// `(name argument …)` as a map of one entry, which is how serde buffers a variant.
    fn tagged<V: Visitor<'de>>(self, datum: &'de Value, visitor: V) -> Result<V::Value, Error> {
        let (name, mut arguments) = Arguments::of(unquoted(datum)?)?;
        if self.context.is_plist {
            arguments.items = vec![plist_content(&arguments)];
        }
        access::visit_map(self, vec![(name, vec![arguments])], visitor)
    }

    /// The forms that this is, if they are at the top and each may start with a struct's name.
    fn headed_forms(self) -> Option<Vec<&'de Value>> {
        match self.source {
            _ if !self.is_top || self.context.is_plist => None,
            Source::Datum(form) if has_head(form) => Some(vec![form]),
            Source::Start(file, _) if file.have_heads() => Some(file.items.clone()),
            Source::Entries([file]) if file.items.len() == 1 && file.have_heads() => {
                Some(file.items.clone())
            }
            _ => None,
        }
    }

    fn tuple<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let Source::Entries(entries) = self.settled(|entry| !entry.are_sequences()) else {
            return de::Deserializer::deserialize_seq(self, visitor);
        };
        let entry = single(entries)?;
        match entry.only().map(without_properties).and_then(Value::slots) {
            Some(slots) => access::visit_datums(self, slots.iter(), visitor),
            None => access::visit_datums(self, entry.items.iter().copied(), visitor),
        }
    }

    fn any_datum<V: Visitor<'de>>(self, datum: &'de Value, visitor: V) -> Result<V::Value, Error> {
        let datum = without_properties(datum);
        let (this, first) =
            (Self { source: Source::Datum(datum), ..self }, datum.fields().map(|[first, _]| first));
        let is_map = match self.context.is_plist {
            true => first.is_some_and(|first| first.property_name().is_some()),
            false => datum.as_vector().is_none() && is_map(datum),
        };
        match self.context.words.as_bool(datum) {
            Some(b) => visitor.visit_bool(b),
            None if is_map => de::Deserializer::deserialize_map(this, visitor),
            None if first.is_some_and(Value::is_symbol) => self.tagged(datum, visitor),
            None if datum.is_container() || datum.is_null() => {
                de::Deserializer::deserialize_seq(this, visitor)
            }
            None => match datum.as_keyword() {
                Some(name) => visitor.visit_borrowed_str(name),
                None => de::Deserializer::deserialize_any(Plain::new(datum), visitor),
            },
        }
    }
}

/// `(client (host "a"))`, where the struct is no client and has none.
fn is_other_struct(form: &Value, shape: StructInfo<'_>) -> bool {
    form.fields().is_some_and(|[head, rest]| {
        !shape.name.is_empty()
            && !head.is_container()
            && !shape.has_field(head)
            && rest.is_pair()
            && is_map(rest)
    })
}

/// The content of a variant in a property list: its one argument, or the list of them.
pub(super) fn plist_content<'de>(arguments: &Arguments<'de>) -> &'de Value {
    arguments.only().or(arguments.form.fields().map(|[_, rest]| rest)).unwrap_or(arguments.form)
}

macro_rules! numbers {
    ($($method:ident(is_whole: $is_whole:literal))+) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            let atom = self.atom(&visitor)?;
            match self.context.words.number_in(atom.datum, $is_whole) {
                Some(Numeral::Integer(n)) => visitor.visit_i64(n),
                Some(Numeral::Float(x)) => visitor.visit_f64(x),
                None => atom.$method(visitor),
            }
        }
    )+};
}

impl<'de> de::Deserializer<'de> for StyleDeserializer<'de, '_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if let Some(forms) = self.headed_forms() {
            self.context.guesses.has_met_head.set(true);
            match self.context.guesses.head.get() {
                Head::Key => {}
                Head::Decoy => {
                    self.settled(|_| true);
                    let decoys = forms
                        .iter()
                        .map(|form| (form[0].as_symbol().unwrap_or_default(), &b""[..]));
                    return visitor.visit_map(MapDeserializer::new(decoys));
                }
                Head::Name => {
                    let entries = StructInfo::default().group(forms[0].iter().skip(1))?;
                    return access::visit_map(self, entries, visitor);
                }
            }
        }
        let is_one_map = |entry: &Arguments<'de>| entry.are_entries() && !entry.are_like_variants();
        let this = Self { source: self.settled(is_one_map), ..self };
        if let (Source::Start(_, taken), Source::Entries(_)) = (self.source, this.source) {
            taken.set(Taken::AllUntyped);
        }
        match this.source {
            Source::Name(_) => this.deserialize_str(visitor),
            _ if this.is_flag() => visitor.visit_bool(true),
            Source::Entries([entry]) if entry.are_entries() || entry.items.is_empty() => {
                this.deserialize_map(visitor)
            }
            Source::Entries(entries) if entries.len() > 1 || entries[0].items.len() > 1 => {
                this.deserialize_seq(visitor)
            }
            _ => this.any_datum(this.datum(&visitor)?, visitor),
        }
    }

    forward_to_kin!();

    numbers! {
        deserialize_f32(is_whole: false) deserialize_f64(is_whole: false)
        deserialize_i64(is_whole: true)
    }

    forward! {
        deserialize_tuple(usize) deserialize_tuple_struct(&'static str, usize) => tuple;
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.is_flag() {
            return visitor.visit_bool(true);
        }
        let (datum, words) = (self.datum(&visitor)?, self.context.words);
        let expected = || format!("`{}` or `{}`", words.spellings[1], words.spellings[0]);
        visitor.visit_bool(words.as_bool(datum).ok_or_else(|| mismatch(&expected(), datum))?)
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.source {
            Source::Name(name) if name_of(name).is_some() => {
                visitor.visit_borrowed_str(name_of(name).unwrap_or_default())
            }
            Source::Datum(key)
                if self.context.is_plist && key.is_symbol() && key.property_name().is_some() =>
            {
                Err(mismatch("a value before the next key", key))
            }
            _ => {
                let atom = self.atom(&visitor)?;
                match self.context.words.text_in(atom.datum) {
                    Some(text) => visitor.visit_string(text),
                    None => atom.deserialize_str(visitor),
                }
            }
        }
    }

    fn deserialize_char<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.datum(&visitor).ok().and_then(|datum| self.context.words.char_in(datum)) {
            Some(c) => visitor.visit_char(c),
            None => self.deserialize_str(visitor),
        }
    }

    /// A number would be taken for the index of a field or variant.
    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let datum = self.datum(&visitor)?;
        visitor.visit_borrowed_str(name_of(datum).ok_or_else(|| mismatch("a name", datum))?)
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.datum(&visitor).ok().and_then(Value::as_bytes) {
            Some(bytes) => visitor.visit_borrowed_bytes(bytes),
            None => self.deserialize_seq(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let (name, refusers) = (type_name::<V::Value>(), &self.context.guesses.nil_refusers);
        let datum = self.datum(&visitor).ok();
        let is_nil = self.context.words.has_nil() && datum.is_some_and(Value::is_null);
        let refuses_nil = match self.context.guesses.is_last_try {
            true => name != type_name::<Option<bool>>(),
            false => refusers.borrow().contains(&name),
        };
        if is_nil && refuses_nil || datum == Some(&NONE.into()) {
            return visitor.visit_none();
        }
        let outcome = visitor.visit_some(Self { depth: deeper(self.depth)?, ..self });
        refusers.borrow_mut().extend((is_nil && outcome.is_err()).then_some(name));
        outcome
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.datum(&visitor) {
            _ if self.is_flag() => visitor.visit_unit(),
            Ok(datum) if datum.is_null() => visitor.visit_unit(),
            datum => Err(mismatch("`()`", datum?)),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let datum = match self.settled(|entry| !entry.are_sequences()) {
            Source::Entries(entries) => return access::visit_entries(self, entries, visitor),
            _ => self.datum(&visitor)?,
        };
        if !is_sequence(unquoted(datum)?) {
            return Err(mismatch(&(&visitor as &dyn Expected).to_string(), datum));
        }
        access::visit_datums(self, elements(datum), visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        // A struct with a flattened field tells its name only in what it says it expects.
        let expected =
            if self.is_top { (&visitor as &dyn Expected).to_string() } else { String::new() };
        let shape =
            StructInfo { name: expected.strip_prefix("struct ").unwrap_or_default(), fields: &[] };
        access::visit_map(self, self.groups(shape, &visitor)?, visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        if name == impls::NAME {
            return Plain::new(self.datum(&"a datum")?).deserialize_struct(name, fields, visitor);
        }
        fields.iter().try_for_each(|field| check_field_name(field))?;
        access::visit_map(self, self.groups(StructInfo { name, fields }, &visitor)?, visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        let (name, arguments) = match self.source {
            // `(storage disk (path "a"))`, for `(storage (disk (path "a")))`.
            Source::Entries([Arguments { form, items }])
                if items.len() > 1 && !items[0].is_pair() =>
            {
                (items[0], Some(Arguments { form, items: items[1..].to_vec() }))
            }
            _ => match self.datum(&visitor)? {
                // As a flattened struct writes its lone entry.
                form if form[0].is_pair() && form.iter().count() == 1 => {
                    Arguments::of(&form[0]).map(|(name, arguments)| (name, Some(arguments)))?
                }
                form if form.is_pair() => Arguments::of(unquoted(form)?)
                    .map(|(name, arguments)| (name, Some(arguments)))?,
                name => (name, None),
            },
        };
        visitor.visit_enum(Variant { parent: self, name, arguments })
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.settled(Arguments::are_entries);
        visitor.visit_unit()
    }
}
