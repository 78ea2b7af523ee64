//! What the serializer builds with: datums for the default mapping, and a tree for the styles.

use super::Error;
use super::form::Form;
use super::opacity::Opacity;
use crate::Value;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    Sequence,
    Tuple,
    /// The fields of a tuple variant.
    Fields,
    Map,
    /// A map whose string keys are written as symbols. A flattened struct has no name.
    Struct(Option<&'static str>),
}

pub(super) trait Part: Sized {
    /// Whether opacity is worth finding out.
    const HEEDS_OPACITY: bool;

    /// Also `None` and a unit, as their markers, and a unit variant, as a symbol.
    fn atom(atom: Value, opacity: Opacity) -> Self;
    /// A `Value` among the data.
    fn embedded(datum: Value) -> Self;
    fn some(content: Self) -> Result<Self, Error>;
    fn newtype(content: Self) -> Result<Self, Error>;
    fn variant(name: Value, content: Self) -> Self;
    fn entry(key: Value, value: Self, is_field: bool) -> Result<Self, Error>;
    fn compound(goal: Goal, items: Vec<Self>, opacity: Opacity) -> Self;
}

impl Part for Value {
    const HEEDS_OPACITY: bool = false;

    fn atom(atom: Value, _: Opacity) -> Self {
        atom
    }

    fn embedded(datum: Value) -> Self {
        datum
    }

    fn some(content: Self) -> Result<Self, Error> {
        Ok(Form::Some.express(content))
    }

    fn newtype(content: Self) -> Result<Self, Error> {
        Ok(content)
    }

    fn variant(name: Value, content: Self) -> Self {
        Form::Variant.express(Value::cons(name, content))
    }

    fn entry(key: Value, value: Self, _: bool) -> Result<Self, Error> {
        Ok(Value::cons(key, value))
    }

    fn compound(goal: Goal, items: Vec<Self>, _: Opacity) -> Self {
        match goal {
            Goal::Sequence | Goal::Fields => Form::Sequence.express(items.into()),
            Goal::Tuple => Value::vector(items),
            Goal::Map | Goal::Struct(_) => Form::Map.express(items.into()),
        }
    }
}
