//! From Rust values to datums.

use serde_core::ser::{self, Serialize, SerializeMap as _};

use super::error::{Error, deeper};
use super::form::{Form, NONE, UNIT};
use super::{READING, impls};
use crate::Value;

type Outcome = Result<Value, Error>;

#[derive(Clone, Copy)]
pub(super) struct Serializer {
    depth: usize,
}

impl Serializer {
    pub const ROOT: Self = Self { depth: 0 };

    fn nested(self, value: &(impl Serialize + ?Sized)) -> Outcome {
        value.serialize(Self { depth: deeper(self.depth)? })
    }

    fn compound(self, goal: Goal, variant: Option<&str>) -> Result<Compound, Error> {
        Ok(Compound {
            serializer: self,
            goal,
            variant: variant.map(Value::symbol),
            items: Vec::new(),
            key: Value::NIL,
        })
    }
}

fn tagged(variant: Value, content: Outcome) -> Outcome {
    let content = content.map_err(|error| error.in_field(&variant))?;
    Ok(Form::Variant.express(Value::cons(variant, content)))
}

macro_rules! atoms {
    ($($method:ident $type:ty,)+) => {$(
        fn $method(self, value: $type) -> Outcome {
            Ok(value.into())
        }
    )+};
}

impl ser::Serializer for Serializer {
    type Ok = Value;
    type Error = Error;
    type SerializeSeq = Compound;
    type SerializeTuple = Compound;
    type SerializeTupleStruct = Compound;
    type SerializeTupleVariant = Compound;
    type SerializeMap = Compound;
    type SerializeStruct = Compound;
    type SerializeStructVariant = Compound;

    atoms! {
        serialize_bool bool, serialize_char char, serialize_str &str, serialize_f64 f64,
        serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64, serialize_i128 i128,
        serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64, serialize_u128 u128,
    }

    /// The float with the shortest digits of this one, unless reading it would round twice.
    fn serialize_f32(self, x: f32) -> Outcome {
        let short =
            ryu::Buffer::new().format(x).parse().ok().filter(|&wide: &f64| wide as f32 == x);
        Ok(short.unwrap_or(x.into()).into())
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Outcome {
        Ok(Value::bytevector(bytes))
    }

    fn serialize_none(self) -> Outcome {
        Ok(NONE.into())
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Outcome {
        self.nested(value).map(|content| Form::Some.express(content))
    }

    fn serialize_unit(self) -> Outcome {
        Ok(UNIT.into())
    }

    fn serialize_unit_struct(self, _: &'static str) -> Outcome {
        self.serialize_unit()
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Outcome {
        Ok(Value::symbol(variant))
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        value: &T,
    ) -> Outcome {
        self.nested(value)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Outcome {
        tagged(Value::symbol(variant), self.nested(value))
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Compound, Error> {
        self.compound(Goal::List, None)
    }

    fn serialize_tuple(self, _: usize) -> Result<Compound, Error> {
        self.compound(Goal::Vector, None)
    }

    fn serialize_tuple_struct(self, _: &'static str, _: usize) -> Result<Compound, Error> {
        self.compound(Goal::Vector, None)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Compound, Error> {
        self.compound(Goal::List, Some(variant))
    }

    fn serialize_map(self, len: Option<usize>) -> Result<Compound, Error> {
        // A struct with a flattened field comes as a map of unknown length.
        self.compound(if len.is_some() { Goal::Map } else { Goal::Struct }, None)
    }

    /// Whatever the iterator knows of its length, this is no struct.
    fn collect_map<K: Serialize, V: Serialize, I: IntoIterator<Item = (K, V)>>(
        self,
        entries: I,
    ) -> Outcome {
        let mut map = self.compound(Goal::Map, None)?;
        entries.into_iter().try_for_each(|(key, value)| map.serialize_entry(&key, &value))?;
        map.finish()
    }

    fn serialize_struct(self, name: &'static str, _: usize) -> Result<Compound, Error> {
        self.compound(if name == impls::NAME { Goal::Datum } else { Goal::Struct }, None)
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Compound, Error> {
        self.compound(Goal::Struct, Some(variant))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Goal {
    List,
    Vector,
    Map,
    /// A map whose string keys are written as symbols.
    Struct,
    /// The struct that a `Value` serializes as, which is unpacked again.
    Datum,
}

pub(super) struct Compound {
    serializer: Serializer,
    goal: Goal,
    variant: Option<Value>,
    items: Vec<Value>,
    /// The key of the entry whose value is next.
    key: Value,
}

impl Compound {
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

    fn entry(&mut self, key: Value, value: &(impl Serialize + ?Sized)) -> Result<(), Error> {
        let value = self
            .serializer
            .nested(value)
            .map_err(|error| self.within_variant(error.in_field(&key)))?;
        self.items.push(if self.goal == Goal::Datum { value } else { Value::cons(key, value) });
        Ok(())
    }

    fn finish(self) -> Outcome {
        let content = match self.goal {
            Goal::List => Form::Sequence.express(self.items.into()),
            Goal::Vector => Value::vector(self.items),
            Goal::Map | Goal::Struct => Form::Map.express(self.items.into()),
            Goal::Datum => READING
                .read(self.items.first().and_then(Value::as_str).unwrap_or_default())
                .map_err(Error::new)?,
        };
        match self.variant {
            Some(variant) => tagged(variant, Ok(content)),
            None => Ok(content),
        }
    }
}

macro_rules! compounds {
    ($($($name:ident)+ { $($methods:tt)+ })+) => {$(compounds! { @each [$($name)+] { $($methods)+ } })+};
    (@each [$($name:ident)+] $methods:tt) => {$(compounds! { @one $name $methods })+};
    (@one $name:ident { $($methods:tt)+ }) => {
        impl ser::$name for Compound {
            type Ok = Value;
            type Error = Error;

            $($methods)+

            fn end(self) -> Outcome {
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
            self.entry(Value::symbol(name), value)
        }
    }
    SerializeMap {
        fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Error> {
            let key = self.serializer.nested(key)?;
            self.key = key.as_str().filter(|_| self.goal == Goal::Struct).map(Value::symbol).unwrap_or(key);
            Ok(())
        }

        fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
            self.entry(self.key.clone(), value)
        }
    }
}
