//! The three kinds of procedure. The library has no datum for a procedure, so each is a Rust value
//! inside a `MutValue`, and is printed by the name of its type, as in `#[Builtin]`.
//!
//! A type that holds datums implements `Managed`. Its `trace` reports them to the library's cycle
//! collector, which could otherwise not free a cycle that passes through the value.

use scheme_lists::prelude::*;

use crate::arguments::Arguments;
use crate::error::Result;
use crate::scope::Scope;

/// A procedure that is written in Rust. The tables in `bindings` make them.
#[derive(Clone, Copy)]
pub struct Builtin {
    pub name: &'static str,
    pub run: fn(&mut Arguments<'_>) -> Result<MutValue>,
}

/// A procedure that `lambda` has made.
pub struct Closure {
    pub parameters: MutValue,
    pub body: MutValue,
    /// The scope in which the `lambda` was evaluated.
    pub scope: Scope,
}

impl Managed for Closure {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(&self.parameters);
        tracer.visit(&self.body);
        self.scope.trace(tracer);
    }
}

/// A builtin that has been given its first arguments. `(list-deletor even?)` returns one.
pub struct Partial {
    pub builtin: Builtin,
    pub first_arguments: Vec<MutValue>,
}

impl Managed for Partial {
    fn trace(&self, tracer: &mut Tracer) {
        for argument in &self.first_arguments {
            tracer.visit(argument);
        }
    }
}

pub fn is_procedure(value: &MutValue) -> bool {
    value.downcast_ref::<Builtin>().is_some()
        || value.downcast_ref::<Closure>().is_some()
        || value.downcast_ref::<Partial>().is_some()
}
