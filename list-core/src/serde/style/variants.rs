//! Reads enum variants in a style.
//!
//! A unit variant is its name, such as `dot`. Any other variant is a list of its name and its
//! *arguments*, such as `(line 1 2)`, `(square (side 1))` or, in `Plist`, `(square :side 1)`.

use std::slice;

use serde_core::de::value::BorrowedStrDeserializer;
use serde_core::de::{self, DeserializeSeed, Deserializer as _, Expected, Visitor};

use super::reader::StyleDeserializer;
use super::source::{Entry, ValueSource, path_step};
use super::syntax::check_unquoted;
use crate::Value;
use crate::data::excerpt;
use crate::serde::Error;

pub(super) struct StyleVariant<'de, 'a> {
    parent: StyleDeserializer<'de, 'a>,
    /// The names of all the enum's variants.
    variants: &'static [&'static str],
    name: &'de Value,
    /// The list that the name is in, such as `(line 1 2)`. This is `None` for a bare name.
    list: Option<Entry<'de>>,
}

/// The kind of content that a variant holds.
#[derive(PartialEq)]
enum ContentKind {
    /// The fields of a tuple variant.
    TupleFields,
    /// The value of a newtype variant, or the map of a struct variant.
    OneValue,
}

impl<'de, 'a> StyleVariant<'de, 'a> {
    /// Finds the name and the arguments of the variant that the source holds: `dot`, or `(line 1 2)`.
    pub fn find(
        parent: StyleDeserializer<'de, 'a>,
        variants: &'static [&'static str],
        expected: &dyn Expected,
    ) -> Result<Self, Error> {
        // `(storage disk (path "a"))` is short for `(storage (disk (path "a")))`.
        if let ValueSource::Entries([entry]) = parent.source
            && let [name, rest @ ..] = &entry.arguments[..]
            && !name.is_pair()
            && !rest.is_empty()
        {
            let list = Entry { form: entry.form, arguments: rest.to_vec() };
            return Ok(Self { parent, variants, name, list: Some(list) });
        }

        let mut form = parent.single_datum(expected)?;
        if !form.is_pair() {
            return Ok(Self { parent, variants, name: form, list: None });
        }
        check_unquoted(form)?;
        // A struct with a flattened field may write its only entry as `(key ((disk 1)))`.
        if form[0].is_pair() && form.iter().count() == 1 {
            form = &form[0];
        }
        let (name, list) = Entry::split_off_key(form)?;
        Ok(Self { parent, variants, name, list: Some(list) })
    }

    /// If the name is a keyword, returns the variant that is renamed to it, colon and all.
    fn variant_named_by_keyword(&self) -> Option<&'static str> {
        let name = self.name.property_name()?;
        self.variants.iter().copied().find(|variant| variant.strip_prefix(':') == Some(name))
    }

    /// Reads what a variant holds, such as the `1 2` of `(line 1 2)`, by calling `read` with a
    /// deserializer for that. A bare `line` is an error. Any error from `read` gets the variant's name in
    /// its path.
    fn read_content<T>(
        self,
        kind: ContentKind,
        read: impl FnOnce(StyleDeserializer<'de, '_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let Some(list) = &self.list else {
            let message = format!("`{}` needs its content, in a list with it", excerpt(self.name));
            return Err(Error::new(message).at(self.name));
        };
        // A newtype or struct variant holds one value, which `Plist` reads from one datum: `(square :side 1)`
        // holds `(:side 1)`. Otherwise the list is read like `(key 1 2)`, with the name as its key.
        let source = if self.parent.syntax().is_plist() && kind == ContentKind::OneValue {
            ValueSource::Datum(list.arguments_as_one_datum())
        } else {
            ValueSource::Entries(slice::from_ref(list))
        };
        let outcome = read(self.parent.child(source)?);
        outcome.map_err(|error| error.at(list.form).in_field(&path_step(self.name)))
    }
}

impl<'de> de::EnumAccess<'de> for StyleVariant<'de, '_> {
    type Error = Error;
    type Variant = Self;

    /// `:ping` is the variant `:ping` if the enum has one, and otherwise the variant `ping`.
    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), Error> {
        let variant = match self.variant_named_by_keyword() {
            Some(name) => seed.deserialize(BorrowedStrDeserializer::<Error>::new(name))?,
            None => self.parent.child(ValueSource::Name(self.name))?.read(seed)?,
        };
        Ok((variant, self))
    }
}

impl<'de> de::VariantAccess<'de> for StyleVariant<'de, '_> {
    type Error = Error;

    /// A unit variant may be `dot` or `(dot)`, but may have no arguments.
    fn unit_variant(self) -> Result<(), Error> {
        if let Some(list) = &self.list
            && let Some(unexpected) = list.arguments.first()
        {
            let message = format!("nothing may follow `{}`", excerpt(self.name));
            return Err(Error::new(message).at(unexpected));
        }
        Ok(())
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Error> {
        self.read_content(ContentKind::OneValue, |content| content.read(seed))
    }

    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value, Error> {
        self.read_content(ContentKind::TupleFields, |fields| fields.deserialize_tuple(len, visitor))
    }

    /// Reads `(square (side 1))`, whose arguments together are one value: a struct. The variant's name has
    /// been read already, so that struct has no name of its own to look for.
    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        let no_name = "";
        self.read_content(ContentKind::OneValue, |content| {
            content.deserialize_struct(no_name, fields, visitor)
        })
    }
}
