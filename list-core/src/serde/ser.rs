//! From Rust values to the parts of a mapping.

use std::any::type_name;
use std::marker::PhantomData;

use serde_core::ser::{self, Serialize, SerializeMap as _, SerializeSeq as _};

use super::error::{Error, deeper};
use super::form::{NONE, UNIT};
use super::mapping::{Goal, Part};
use super::opacity::{Holder, Opacity, is_name};
use super::{READING, impls};
use crate::Value;
use crate::data::number::widen_as_written;

pub(super) fn serialize<P: Part, T: Serialize + ?Sized>(value: &T) -> Result<P, Error> {
    let (holder, opacity) = (Holder::of::<T>(), Opacity::Typed);
    value.serialize(Serializer { depth: 0, holder, opacity, part: PhantomData })
}

struct Serializer<P> {
    depth: usize,
    holder: Holder,
    /// That of the variants and newtypes round the part, which the mapping does not see.
    opacity: Opacity,
    part: PhantomData<P>,
}

impl<P: Part> Serializer<P> {
    fn nested<Q: Part, T: Serialize + ?Sized>(&self, value: &T) -> Result<Q, Error> {
        let (depth, holder) = (deeper(self.depth)?, Holder::of::<T>());
        value.serialize(Serializer { depth, holder, opacity: self.opacity, part: PhantomData })
    }

    fn posing_as(&self, starts: &[&str]) -> Opacity {
        if P::HEEDS_OPACITY {
            self.holder.posing_as(starts).max(self.opacity)
        } else {
            self.opacity
        }
    }

    /// Takes note of the name that a struct or enum gives.
    fn named(mut self, name: &str) -> Self {
        if P::HEEDS_OPACITY {
            self.opacity = self.opacity.max(self.holder.calling_itself(name));
        }
        self
    }

    fn compound(self, goal: Goal, opacity: Opacity) -> Compound<P> {
        Compound {
            opacity: opacity.max(self.opacity),
            serializer: self,
            goal,
            variant: None,
            items: Vec::new(),
            key: (Value::NIL, false),
            embedded: None,
        }
    }

    fn variant(self, goal: Goal, name: &str) -> Result<Compound<P>, Error> {
        Ok(Compound { variant: Some(Value::symbol(name)), ..self.compound(goal, Opacity::Typed) })
    }
}

macro_rules! atoms {
    ($($method:ident $type:ty,)+) => {$(
        fn $method(self, value: $type) -> Result<P, Error> {
            Ok(P::atom(value.into(), self.opacity))
        }
    )+};
}

impl<P: Part> ser::Serializer for Serializer<P> {
    type Ok = P;
    type Error = Error;
    type SerializeSeq = Compound<P>;
    type SerializeTuple = Compound<P>;
    type SerializeTupleStruct = Compound<P>;
    type SerializeTupleVariant = Compound<P>;
    type SerializeMap = Compound<P>;
    type SerializeStruct = Compound<P>;
    type SerializeStructVariant = Compound<P>;

    atoms! {
        serialize_bool bool, serialize_char char, serialize_str &str, serialize_f64 f64,
        serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64, serialize_i128 i128,
        serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64, serialize_u128 u128,
    }

    fn serialize_f32(self, x: f32) -> Result<P, Error> {
        self.serialize_f64(widen_as_written(x))
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<P, Error> {
        Ok(P::atom(Value::bytevector(bytes), self.opacity))
    }

    fn serialize_none(self) -> Result<P, Error> {
        Ok(P::atom(NONE.into(), self.opacity))
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<P, Error> {
        P::some(self.nested(value)?)
    }

    fn serialize_unit(self) -> Result<P, Error> {
        Ok(P::atom(UNIT.into(), self.posing_as(&["()"])))
    }

    fn serialize_unit_struct(self, _: &'static str) -> Result<P, Error> {
        Ok(P::atom(UNIT.into(), self.opacity))
    }

    fn serialize_unit_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
    ) -> Result<P, Error> {
        Ok(P::atom(Value::symbol(variant), self.opacity))
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &T,
    ) -> Result<P, Error> {
        P::newtype(self.named(name).nested(value)?)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<P, Error> {
        let head = Value::symbol(variant);
        let content = self.named(name).nested(value).map_err(|error| error.in_field(&head))?;
        Ok(P::variant(head, content))
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Compound<P>, Error> {
        Ok(self.compound(Goal::Sequence, Opacity::Opaque))
    }

    fn collect_seq<I: IntoIterator<Item: Serialize>>(self, elements: I) -> Result<P, Error> {
        let opacity = self.posing_as(&[type_name::<I>()]);
        let mut sequence = self.compound(Goal::Sequence, opacity);
        elements.into_iter().try_for_each(|element| sequence.serialize_element(&element))?;
        sequence.finish()
    }

    fn serialize_tuple(self, _: usize) -> Result<Compound<P>, Error> {
        let opacity = self.posing_as(&["(", "["]);
        Ok(self.compound(Goal::Tuple, opacity))
    }

    fn serialize_tuple_struct(self, name: &'static str, _: usize) -> Result<Compound<P>, Error> {
        Ok(self.named(name).compound(Goal::Tuple, Opacity::Typed))
    }

    fn serialize_tuple_variant(
        self,
        name: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Compound<P>, Error> {
        self.named(name).variant(Goal::Fields, variant)
    }

    fn serialize_map(self, len: Option<usize>) -> Result<Compound<P>, Error> {
        // A struct with a flattened field comes as a map of unknown length.
        Ok(self
            .compound(if len.is_some() { Goal::Map } else { Goal::Struct(None) }, Opacity::Opaque))
    }

    /// Whatever the iterator knows of its length, this is no struct.
    fn collect_map<K: Serialize, V: Serialize, I: IntoIterator<Item = (K, V)>>(
        self,
        entries: I,
    ) -> Result<P, Error> {
        let opacity = self.posing_as(&[type_name::<I>()]);
        let mut map = self.compound(Goal::Map, opacity);
        entries.into_iter().try_for_each(|(key, value)| map.serialize_entry(&key, &value))?;
        map.finish()
    }

    fn serialize_struct(self, name: &'static str, _: usize) -> Result<Compound<P>, Error> {
        let embedded = (name == impls::NAME).then_some(Value::NIL);
        Ok(Compound {
            embedded,
            ..self.named(name).compound(Goal::Struct(Some(name)), Opacity::Typed)
        })
    }

    fn serialize_struct_variant(
        self,
        name: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Compound<P>, Error> {
        self.named(name).variant(Goal::Struct(None), variant)
    }
}

struct Compound<P> {
    serializer: Serializer<P>,
    goal: Goal,
    opacity: Opacity,
    variant: Option<Value>,
    items: Vec<P>,
    /// The key of the entry whose value is next, and whether it names a field.
    key: (Value, bool),
    /// The text in the struct that a `Value` serializes as, which is unpacked again.
    embedded: Option<Value>,
}

impl<P: Part> Compound<P> {
    fn within_variant(&self, error: Error) -> Error {
        self.variant.iter().fold(error, Error::in_field)
    }

    fn element(&mut self, value: &(impl Serialize + ?Sized)) -> Result<(), Error> {
        let element = self
            .serializer
            .nested(value)
            .map_err(|error| self.within_variant(error.in_element(self.items.len())))?;
        self.items.push(element);
        Ok(())
    }

    fn entry<T: Serialize + ?Sized>(
        &mut self,
        (key, is_field): (Value, bool),
        value: &T,
    ) -> Result<(), Error> {
        if let Some(text) = &mut self.embedded {
            *text = self.serializer.nested(value)?;
            return Ok(());
        }
        if P::HEEDS_OPACITY && self.items.is_empty() && is_name::<T>() {
            self.opacity = Opacity::Opaque;
        }
        let entry =
            self.serializer.nested(value).and_then(|value| P::entry(key.clone(), value, is_field));
        self.items.push(entry.map_err(|error| self.within_variant(error.in_field(&key)))?);
        Ok(())
    }

    fn finish(self) -> Result<P, Error> {
        if let Some(text) = self.embedded {
            return READING
                .read(text.as_str().unwrap_or_default())
                .map(P::embedded)
                .map_err(Error::new);
        }
        let content = P::compound(self.goal, self.items, self.opacity);
        Ok(self.variant.into_iter().fold(content, |content, name| P::variant(name, content)))
    }
}

macro_rules! compounds {
    ($($($name:ident)+ { $($methods:tt)+ })+) => {$(compounds! { @each [$($name)+] { $($methods)+ } })+};
    (@each [$($name:ident)+] $methods:tt) => {$(compounds! { @one $name $methods })+};
    (@one $name:ident { $($methods:tt)+ }) => {
        impl<P: Part> ser::$name for Compound<P> {
            type Ok = P;
            type Error = Error;

            $($methods)+

            fn end(self) -> Result<P, Error> {
                self.finish()
            }
        }
    };
}

compounds! {
    SerializeSeq SerializeTuple {
        fn serialize_element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
            self.element(value)
        }
    }
    SerializeTupleStruct SerializeTupleVariant {
        fn serialize_field<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
            self.element(value)
        }
    }
    SerializeStruct SerializeStructVariant {
        fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result<(), Error> {
            self.entry((Value::symbol(name), true), value)
        }
    }
    SerializeMap {
        fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Error> {
            let key: Value = self.serializer.nested(key)?;
            let name = key.as_str().filter(|_| self.goal != Goal::Map).map(Value::symbol);
            self.key = (name.unwrap_or(key), self.goal != Goal::Map && is_name::<T>());
            Ok(())
        }

        fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
            self.entry(self.key.clone(), value)
        }
    }
}
