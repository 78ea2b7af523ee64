//! The one serializer, for the default mapping and for the styles.
//!
//! It turns serde's calls into calls of the constructors of a [`SerializerOutput`], `O`. That is a
//! datum for the default mapping, and a tree for the styles.
//!
//! On the way it works out the *opacity* of each value: whether serde will give the value's type when
//! the text is read back. It gives none under `flatten` or in an untagged enum, and a style must then
//! write more explicitly. The sign of such a value is that the type whose `Serialize` is running is
//! not the type that it claims to be. The module `opacity` has the details.

mod compound;
mod opacity;
mod output;

use std::any::type_name;
use std::marker::PhantomData;

use serde_core::ser::{self, Serialize, SerializeMap as _};

use super::depth::Depth;
use super::marks::{NONE, UNIT};
use super::{Error, embedded, symbol};
use crate::Value;
use crate::data::number::widen_as_written;
use compound::CompoundSerializer;
pub(super) use opacity::Opacity;
use opacity::TypeName;
pub(super) use output::{CompoundKind, EntryKey, KeyKind, SerializerOutput};

pub(super) fn serialize<O: SerializerOutput, T: Serialize + ?Sized>(value: &T) -> Result<O, Error> {
    value.serialize(OutputSerializer::new::<T>(Depth::ROOT, Opacity::Typed))
}

/// Serializes one value.
struct OutputSerializer<O> {
    depth: Depth,
    /// The type whose `Serialize` was given this serializer.
    caller: TypeName,
    /// The highest opacity of the structs, variants and newtypes that enclose the value.
    opacity: Opacity,
    output: PhantomData<O>,
}

impl<O: SerializerOutput> OutputSerializer<O> {
    /// Returns a serializer for a value of type `T`.
    fn new<T: ?Sized>(depth: Depth, opacity: Opacity) -> Self {
        Self { depth, caller: TypeName::of::<T>(), opacity, output: PhantomData }
    }

    /// Serializes a part of the value.
    fn child<C: SerializerOutput, T: Serialize + ?Sized>(&self, part: &T) -> Result<C, Error> {
        part.serialize(OutputSerializer::new::<T>(self.depth.deeper()?, self.opacity))
    }

    /// Returns the opacity of a value that claims to be a collection, tuple or unit. The name of a type
    /// that really is one starts with one of `prefixes`.
    fn opacity_as_builtin(&self, prefixes: &[&str]) -> Opacity {
        if !O::USES_OPACITY {
            return self.opacity;
        }
        self.opacity.max(self.caller.opacity_as_builtin(prefixes))
    }

    /// Raises the opacity if the caller is not the struct or enum that it claims to be.
    fn claiming_name(mut self, name: &str) -> Self {
        if O::USES_OPACITY {
            self.opacity = self.opacity.max(self.caller.opacity_as_named(name));
        }
        self
    }
}

/// Defines the methods for the types that convert to an atom with `into`.
macro_rules! atom_methods {
    ($($method:ident($type:ty))+) => {$(
        fn $method(self, value: $type) -> Result<O, Error> {
            Ok(O::atom(value.into(), self.opacity))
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
        Ok(O::atom(Value::bytevector(bytes), self.opacity))
    }

    fn serialize_none(self) -> Result<O, Error> {
        Ok(O::atom(NONE.into(), self.opacity))
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<O, Error> {
        O::some(self.child(value)?)
    }

    fn serialize_unit(self) -> Result<O, Error> {
        Ok(O::atom(UNIT.into(), self.opacity_as_builtin(&["()"])))
    }

    fn serialize_unit_struct(self, _name: &'static str) -> Result<O, Error> {
        Ok(O::atom(UNIT.into(), self.opacity))
    }

    fn serialize_unit_variant(
        self,
        enum_name: &'static str,
        _index: u32,
        variant: &'static str,
    ) -> Result<O, Error> {
        Ok(O::atom(Value::symbol(variant), self.claiming_name(enum_name).opacity))
    }

    /// A newtype is its content, except for the one that a `Symbol` wraps its name in.
    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &T,
    ) -> Result<O, Error> {
        if name == symbol::NEWTYPE_NAME {
            let string: Value = self.child(value)?;
            return Ok(O::symbol(Value::symbol(string.as_str().unwrap_or_default())));
        }
        O::newtype(self.claiming_name(name).child(value)?)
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
        let serializer = self.claiming_name(enum_name);
        let content = serializer.child(value).map_err(|error| error.in_field(&name))?;
        Ok(O::variant(name, content, serializer.opacity))
    }

    /// The standard collections call `collect_seq`. Any other caller may read itself back with no type.
    fn serialize_seq(self, _len: Option<usize>) -> Result<CompoundSerializer<O>, Error> {
        Ok(CompoundSerializer::new(self, CompoundKind::Sequence, Opacity::Opaque))
    }

    /// A collection passes itself as `elements`, so it is typed if `I` is the caller's own type.
    fn collect_seq<I: IntoIterator<Item: Serialize>>(self, elements: I) -> Result<O, Error> {
        let opacity = self.opacity_as_builtin(&[type_name::<I>()]);
        let mut sequence = CompoundSerializer::new(self, CompoundKind::Sequence, opacity);
        for element in elements {
            sequence.push_element(&element)?;
        }
        sequence.finish()
    }

    fn serialize_tuple(self, _len: usize) -> Result<CompoundSerializer<O>, Error> {
        // The name of a tuple type starts with `(`, and that of an array type with `[`.
        let opacity = self.opacity_as_builtin(&["(", "["]);
        Ok(CompoundSerializer::new(self, CompoundKind::Tuple, opacity))
    }

    fn serialize_tuple_struct(
        self,
        name: &'static str,
        _len: usize,
    ) -> Result<CompoundSerializer<O>, Error> {
        Ok(CompoundSerializer::new(self.claiming_name(name), CompoundKind::Tuple, Opacity::Typed))
    }

    /// Starts collecting the unnamed fields of a variant, which become its content.
    fn serialize_tuple_variant(
        self,
        enum_name: &'static str,
        _index: u32,
        variant: &'static str,
        _len: usize,
    ) -> Result<CompoundSerializer<O>, Error> {
        let serializer = self.claiming_name(enum_name);
        Ok(CompoundSerializer::for_variant(serializer, CompoundKind::TupleVariant, variant))
    }

    /// The standard maps call `collect_map`. Any other caller may read itself back with no type.
    fn serialize_map(self, len: Option<usize>) -> Result<CompoundSerializer<O>, Error> {
        // Serde presents a struct with a flattened field as a map of unknown length.
        let kind = if len.is_some() { CompoundKind::Map } else { CompoundKind::UnnamedStruct };
        Ok(CompoundSerializer::new(self, kind, Opacity::Opaque))
    }

    /// A map passes itself as `entries`, so it is typed if `I` is the caller's own type. Unlike in
    /// `serialize_map`, an unknown length does not make it a struct.
    fn collect_map<K: Serialize, V: Serialize, I: IntoIterator<Item = (K, V)>>(
        self,
        entries: I,
    ) -> Result<O, Error> {
        let opacity = self.opacity_as_builtin(&[type_name::<I>()]);
        let mut map = CompoundSerializer::new(self, CompoundKind::Map, opacity);
        for (key, value) in entries {
            map.serialize_entry(&key, &value)?;
        }
        map.finish()
    }

    /// Starts a struct. If it is the one that a `Value` serializes as, the datum will replace it.
    fn serialize_struct(
        self,
        name: &'static str,
        len: usize,
    ) -> Result<CompoundSerializer<O>, Error> {
        if name == embedded::STRUCT_NAME {
            embedded::check_field_count(len)?;
        }
        Ok(CompoundSerializer::for_struct(self.claiming_name(name), name))
    }

    /// Starts collecting the named fields of a variant, which become its content.
    fn serialize_struct_variant(
        self,
        enum_name: &'static str,
        _index: u32,
        variant: &'static str,
        _len: usize,
    ) -> Result<CompoundSerializer<O>, Error> {
        let serializer = self.claiming_name(enum_name);
        Ok(CompoundSerializer::for_variant(serializer, CompoundKind::UnnamedStruct, variant))
    }
}
