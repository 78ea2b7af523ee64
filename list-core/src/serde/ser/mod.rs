//! The one serializer, for the default mapping and for the styles.
//!
//! It turns serde's calls into calls of the constructors of a [`SerializerOutput`], `O`. That is a
//! datum for the default mapping, and a tree for the styles.
//!
//! It also works out each value's *typing*. A value is *typed* if serde will give its type when the text is
//! read back, and *untyped* if not, as in an untagged enum. A style writes an untyped value more explicitly.
//!
//! To find such values, the serializer compares a value's Rust type with the call that it gets. If `Shape` is
//! untagged, then `Shape::Round(circle)` has the type `Shape`, but calls `serialize_struct("Circle", …)`.
//! The names differ, so the value may be untyped. The module `typing` has the details.

mod compound;
mod output;
mod typing;

use std::any::type_name;
use std::marker::PhantomData;

use serde_core::ser::{self, Serialize, SerializeMap as _};

use super::depth::Depth;
use super::marks::{NONE, UNIT};
use super::{Error, embedded, symbol};
use crate::Value;
use crate::data::number::widen_as_written;
use compound::CompoundSerializer;
pub(super) use output::{CompoundKind, EntryKey, KeyKind, SerializerOutput};
use typing::TypeName;
pub(super) use typing::Typing;

pub(super) fn serialize<O: SerializerOutput, T: Serialize + ?Sized>(value: &T) -> Result<O, Error> {
    value.serialize(OutputSerializer::new::<T>(Depth::ROOT, Typing::Typed))
}

/// Serializes one value.
struct OutputSerializer<O> {
    depth: Depth,
    /// The Rust type of the value. Its `Serialize` may pass this serializer on to a value of another type.
    rust_type: TypeName,
    /// The typing of the enclosing structs, variants and newtypes. If they differ, the least typed counts.
    typing: Typing,
    output: PhantomData<O>,
}

impl<O: SerializerOutput> OutputSerializer<O> {
    /// Returns a serializer for a value of type `T`.
    fn new<T: ?Sized>(depth: Depth, typing: Typing) -> Self {
        Self { depth, rust_type: TypeName::of::<T>(), typing, output: PhantomData }
    }

    fn serialize_child<C: SerializerOutput, T: Serialize + ?Sized>(
        &self,
        child: &T,
    ) -> Result<C, Error> {
        child.serialize(OutputSerializer::new::<T>(self.depth.deeper()?, self.typing))
    }

    /// Returns the typing of a value that serializes as a collection, tuple or unit. The value is typed only
    /// if its Rust type really is such a type, whose name then starts with one of `prefixes`.
    fn typing_if_type_starts_with(&self, prefixes: &[&str]) -> Typing {
        if !O::USES_TYPING {
            return self.typing;
        }
        self.typing.max(self.rust_type.typing_if_type_starts_with(prefixes))
    }

    /// Returns this serializer for a value that serializes as the struct or enum `name`. If that name seems
    /// to belong to another Rust type, the value and all its parts count as possibly untyped.
    fn with_typing_by_name(mut self, name: &str) -> Self {
        if O::USES_TYPING {
            self.typing = self.typing.max(self.rust_type.typing_by_name(name));
        }
        self
    }
}

/// Defines the methods for the types that convert to an atom with `into`.
macro_rules! atom_methods {
    ($($method:ident($type:ty))+) => {$(
        fn $method(self, value: $type) -> Result<O, Error> {
            Ok(O::atom(value.into(), self.typing))
        }
    )+};
}

impl<O: SerializerOutput> ser::Serializer for OutputSerializer<O> {
    type Ok = O;
    type Error = Error;
    type SerializeSeq = CompoundSerializer<O>;
    type SerializeTuple = CompoundSerializer<O>;
    type SerializeTupleStruct = CompoundSerializer<O>;
    type SerializeTupleVariant = CompoundSerializer<O>;
    type SerializeMap = CompoundSerializer<O>;
    type SerializeStruct = CompoundSerializer<O>;
    type SerializeStructVariant = CompoundSerializer<O>;

    atom_methods! {
        serialize_bool(bool) serialize_char(char) serialize_str(&str) serialize_f64(f64)
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64) serialize_i128(i128)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64) serialize_u128(u128)
    }

    fn serialize_f32(self, x: f32) -> Result<O, Error> {
        self.serialize_f64(widen_as_written(x))
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<O, Error> {
        Ok(O::atom(Value::bytevector(bytes), self.typing))
    }

    fn serialize_none(self) -> Result<O, Error> {
        Ok(O::atom(NONE.into(), self.typing))
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<O, Error> {
        O::some(self.serialize_child(value)?)
    }

    fn serialize_unit(self) -> Result<O, Error> {
        Ok(O::atom(UNIT.into(), self.typing_if_type_starts_with(&["()"])))
    }

    fn serialize_unit_struct(self, _name: &'static str) -> Result<O, Error> {
        Ok(O::atom(UNIT.into(), self.typing))
    }

    fn serialize_unit_variant(
        self,
        enum_name: &'static str,
        _index: u32,
        variant: &'static str,
    ) -> Result<O, Error> {
        let serializer = self.with_typing_by_name(enum_name);
        Ok(O::atom(Value::symbol(variant), serializer.typing))
    }

    /// Serializes a newtype as its content: `Meters(3)` becomes `3`.
    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &T,
    ) -> Result<O, Error> {
        if name == symbol::NEWTYPE_NAME {
            // A `Symbol` passes its text in this newtype, because serde's data model has no symbols.
            let string: Value = self.serialize_child(value)?;
            return Ok(O::symbol(Value::symbol(string.as_str().unwrap_or_default())));
        }
        let serializer = self.with_typing_by_name(name);
        O::newtype(serializer.serialize_child(value)?)
    }

    /// Serializes a variant's one field, and adds the variant's name to the path of any error.
    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        enum_name: &'static str,
        _index: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<O, Error> {
        let name = Value::symbol(variant);
        let serializer = self.with_typing_by_name(enum_name);
        let content = serializer.serialize_child(value).map_err(|error| error.in_field(&name))?;
        Ok(O::variant(name, content, serializer.typing))
    }

    /// Starts a sequence, which counts as untyped. The standard collections call `collect_seq` instead, and
    /// any other type may read itself back without saying that it expects a sequence.
    fn serialize_seq(self, _len: Option<usize>) -> Result<CompoundSerializer<O>, Error> {
        Ok(CompoundSerializer::new(self, CompoundKind::Sequence, Typing::Untyped))
    }

    /// Serializes a whole sequence. A `Vec` passes itself as `elements`, so `I` is the value's own Rust type,
    /// and the value is typed. For an untagged enum that holds the `Vec`, the two types differ.
    fn collect_seq<I: IntoIterator<Item: Serialize>>(self, elements: I) -> Result<O, Error> {
        let typing = self.typing_if_type_starts_with(&[type_name::<I>()]);
        let mut sequence = CompoundSerializer::new(self, CompoundKind::Sequence, typing);
        for element in elements {
            sequence.push_element(&element)?;
        }
        sequence.finish()
    }

    fn serialize_tuple(self, _len: usize) -> Result<CompoundSerializer<O>, Error> {
        // The name of a tuple type starts with `(`, and that of an array type with `[`.
        let typing = self.typing_if_type_starts_with(&["(", "["]);
        Ok(CompoundSerializer::new(self, CompoundKind::Tuple, typing))
    }

    fn serialize_tuple_struct(
        self,
        name: &'static str,
        _len: usize,
    ) -> Result<CompoundSerializer<O>, Error> {
        let serializer = self.with_typing_by_name(name);
        Ok(CompoundSerializer::new(serializer, CompoundKind::Tuple, Typing::Typed))
    }

    /// Starts collecting the unnamed fields of a variant, which become its content.
    fn serialize_tuple_variant(
        self,
        enum_name: &'static str,
        _index: u32,
        variant: &'static str,
        _len: usize,
    ) -> Result<CompoundSerializer<O>, Error> {
        let serializer = self.with_typing_by_name(enum_name);
        Ok(CompoundSerializer::for_variant(serializer, CompoundKind::TupleVariant, variant))
    }

    /// Starts a map, which counts as untyped. The standard maps call `collect_map` instead, and any other
    /// type may read itself back without saying that it expects a map.
    fn serialize_map(self, len: Option<usize>) -> Result<CompoundSerializer<O>, Error> {
        // Serde presents a struct with a flattened field as a map of unknown length.
        let kind = if len.is_some() { CompoundKind::Map } else { CompoundKind::UnnamedStruct };
        Ok(CompoundSerializer::new(self, kind, Typing::Untyped))
    }

    /// Serializes a whole map. A `BTreeMap` passes itself as `entries`, so `I` is the value's own Rust type,
    /// and the value is typed. For an untagged enum that holds the map, the two types differ.
    fn collect_map<K: Serialize, V: Serialize, I: IntoIterator<Item = (K, V)>>(
        self,
        entries: I,
    ) -> Result<O, Error> {
        let typing = self.typing_if_type_starts_with(&[type_name::<I>()]);
        let mut map = CompoundSerializer::new(self, CompoundKind::Map, typing);
        for (key, value) in entries {
            map.serialize_entry(&key, &value)?;
        }
        map.finish()
    }

    /// Starts collecting the fields of a struct.
    fn serialize_struct(
        self,
        name: &'static str,
        len: usize,
    ) -> Result<CompoundSerializer<O>, Error> {
        if name == embedded::STRUCT_NAME {
            // A `Value` passes through serde as this struct, with one field. The output gets the datum in
            // place of the struct, so a second field would be lost.
            embedded::check_field_count(len)?;
        }
        Ok(CompoundSerializer::for_struct(self.with_typing_by_name(name), name))
    }

    /// Starts collecting the named fields of a variant, which become its content.
    fn serialize_struct_variant(
        self,
        enum_name: &'static str,
        _index: u32,
        variant: &'static str,
        _len: usize,
    ) -> Result<CompoundSerializer<O>, Error> {
        let serializer = self.with_typing_by_name(enum_name);
        Ok(CompoundSerializer::for_variant(serializer, CompoundKind::UnnamedStruct, variant))
    }
}
