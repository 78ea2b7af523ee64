//! Collects the elements of a sequence or tuple, or the entries of a map or struct, as serde passes them.
//!
//! Serde has seven traits for this, and one type implements them all. What it builds, `O`, is a datum
//! for the default mapping and a tree for the styles. A value is *untyped* if serde will not give its
//! type when the text is read back.

use serde_core::ser::{self, Serialize};

use super::typing::is_unsized_str;
use super::{CompoundKind, EntryKey, KeyKind, OutputSerializer, SerializerOutput, Typing};
use crate::Value;
use crate::serde::{Error, embedded};

pub(super) struct CompoundSerializer<O> {
    serializer: OutputSerializer<O>,
    kind: CompoundKind,
    typing: Typing,
    /// The name of the variant, if these are the fields of one.
    variant: Option<Value>,
    items: Vec<O>,
    /// The key of the map's entry whose value comes next.
    pending_key: EntryKey,
    /// A `Value` passes through serde as a struct whose one field is the datum's text. This holds that text,
    /// or `()` until it arrives. For anything but that struct, this is `None`.
    embedded_text: Option<Value>,
}

impl<O: SerializerOutput> CompoundSerializer<O> {
    pub fn new(serializer: OutputSerializer<O>, kind: CompoundKind, typing: Typing) -> Self {
        Self {
            typing: typing.max(serializer.typing),
            serializer,
            kind,
            variant: None,
            items: Vec::new(),
            pending_key: EntryKey { datum: Value::NIL, kind: KeyKind::MapKey },
            embedded_text: None,
        }
    }

    pub fn for_variant(serializer: OutputSerializer<O>, kind: CompoundKind, name: &str) -> Self {
        let mut fields = Self::new(serializer, kind, Typing::Typed);
        fields.variant = Some(Value::symbol(name));
        fields
    }

    pub fn for_struct(serializer: OutputSerializer<O>, name: &'static str) -> Self {
        let mut fields = Self::new(serializer, CompoundKind::Struct(name), Typing::Typed);
        if name == embedded::STRUCT_NAME {
            fields.embedded_text = Some(Value::NIL);
        }
        fields
    }

    pub fn push_element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        match self.serializer.serialize_child(value) {
            Ok(element) => self.items.push(element),
            Err(error) => return Err(self.add_variant_to_path(error.in_element(self.items.len()))),
        }
        Ok(())
    }

    /// Adds a named field as an entry. The one field of a `Value`'s struct is kept apart, for `finish`.
    fn push_field<T: Serialize + ?Sized>(&mut self, name: &str, value: &T) -> Result<(), Error> {
        if self.embedded_text.is_some() {
            self.embedded_text = Some(self.serializer.serialize_child(value)?);
            return Ok(());
        }
        self.push_entry(EntryKey { datum: Value::symbol(name), kind: KeyKind::FieldName }, value)
    }

    /// Serializes the value and adds the entry. An error gets the key in its path.
    fn push_entry<T: Serialize + ?Sized>(&mut self, key: EntryKey, value: &T) -> Result<(), Error> {
        // An internally tagged enum passes its tag first, with `T` = `str`. An ordinary field has `String`
        // or `&str` instead. Serde reads the other entries of such an enum with no type.
        if O::USES_TYPING && self.items.is_empty() && is_unsized_str::<T>() {
            self.typing = Typing::Untyped;
        }
        let entry =
            self.serializer.serialize_child(value).and_then(|value| O::entry(key.clone(), value));
        let entry = entry.map_err(|error| self.add_variant_to_path(error.in_field(&key.datum)))?;
        self.items.push(entry);
        Ok(())
    }

    /// Serializes a key of a map, or of a struct with a flattened field, which serde presents as a map.
    fn make_entry_key<T: Serialize + ?Sized>(&self, key: &T) -> Result<EntryKey, Error> {
        let serialized: O = self.serializer.serialize_child(key)?;
        let Some(entry_key) = serialized.into_key() else {
            // A style cannot write a key such as a tuple, and `O::entry` will report that. The error's path
            // needs the key as a datum, so serialize it again, by the default mapping.
            let datum: Value = self.serializer.serialize_child(key)?;
            return Ok(EntryKey { datum, kind: KeyKind::MapKey });
        };
        Ok(if self.kind == CompoundKind::Map { entry_key } else { into_struct_key::<T>(entry_key) })
    }

    fn add_variant_to_path(&self, error: Error) -> Error {
        match &self.variant {
            Some(name) => error.in_field(name),
            None => error,
        }
    }

    /// Builds the whole value from the items that were pushed.
    pub fn finish(self) -> Result<O, Error> {
        if let Some(text) = &self.embedded_text {
            return embedded::datum_from_field(text).map(O::embedded);
        }
        let content = O::compound(self.kind, self.items, self.typing);
        match self.variant {
            Some(name) => Ok(O::variant(name, content, self.serializer.typing)),
            None => Ok(content),
        }
    }
}

/// Adapts a key of the Rust type `T` to a struct with a flattened field. A string becomes a symbol there,
/// even if it comes from a flattened map.
fn into_struct_key<T: ?Sized>(mut key: EntryKey) -> EntryKey {
    if let Some(name) = key.datum.as_str() {
        key.datum = Value::symbol(name);
    }
    // Derived code passes a field's name as a `str`, while a flattened map passes a `String` or a `&str`.
    if is_unsized_str::<T>() {
        key.kind = KeyKind::FieldName;
    }
    key
}

/// Implements one of serde's traits for compound values. `$method` passes its arguments to `$push`.
macro_rules! impl_compound {
    ($trait:ident, $method:ident($($name:ident)?) => $push:ident) => {
        impl<O: SerializerOutput> ser::$trait for CompoundSerializer<O> {
            type Ok = O;
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(
                &mut self,
                $($name: &'static str,)?
                value: &T,
            ) -> Result<(), Error> {
                self.$push($($name,)? value)
            }

            fn end(self) -> Result<O, Error> {
                self.finish()
            }
        }
    };
}

impl_compound!(SerializeSeq, serialize_element() => push_element);
impl_compound!(SerializeTuple, serialize_element() => push_element);
impl_compound!(SerializeTupleStruct, serialize_field() => push_element);
impl_compound!(SerializeTupleVariant, serialize_field() => push_element);
impl_compound!(SerializeStruct, serialize_field(name) => push_field);
impl_compound!(SerializeStructVariant, serialize_field(name) => push_field);

impl<O: SerializerOutput> ser::SerializeMap for CompoundSerializer<O> {
    type Ok = O;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Error> {
        self.pending_key = self.make_entry_key(key)?;
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        self.push_entry(self.pending_key.clone(), value)
    }

    fn end(self) -> Result<O, Error> {
        self.finish()
    }
}
