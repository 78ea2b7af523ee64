//! The values that the library has no kind for, as foreign values.

use scheme_lists::prelude::*;

use crate::arguments::Arguments;
use crate::error::Result;

#[derive(Clone, Copy)]
pub struct Builtin {
    pub name: &'static str,
    pub run: fn(&mut Arguments<'_>) -> Result<MutValue>,
}

pub struct Closure {
    pub parameters: MutValue,
    pub body: MutValue,
    pub scope: MutValue,
}

impl Managed for Closure {
    fn trace(&self, tracer: &mut Tracer) {
        [&self.parameters, &self.body, &self.scope].into_iter().for_each(|part| tracer.visit(part));
    }
}

/// A builtin that has been given its first arguments, as `(list-deletor even?)` returns.
pub struct Partial {
    pub builtin: Builtin,
    pub given: Vec<MutValue>,
}

impl Managed for Partial {
    fn trace(&self, tracer: &mut Tracer) {
        self.given.iter().for_each(|argument| tracer.visit(argument));
    }
}

/// Any number of results but one.
pub struct Values(Vec<MutValue>);

impl Managed for Values {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.iter().for_each(|value| tracer.visit(value));
    }
}

impl Values {
    pub fn pack(values: impl Into<Vec<MutValue>>) -> MutValue {
        <[MutValue; 1]>::try_from(values.into())
            .map_or_else(|values| MutValue::managed(Self(values)), |[only]| only)
    }

    pub fn unpack(result: &MutValue) -> &[MutValue] {
        result.downcast_ref::<Self>().map_or(std::slice::from_ref(result), |values| &values.0)
    }

    pub fn describe(result: &MutValue) -> String {
        Vec::from_iter(Self::unpack(result).iter().map(MutValue::to_string)).join(" ")
    }
}

pub fn is_procedure(value: &MutValue) -> bool {
    value.downcast_ref::<Builtin>().is_some()
        || value.downcast_ref::<Closure>().is_some()
        || value.downcast_ref::<Partial>().is_some()
}
