//! Turns a Scheme procedure into the Rust closures that the library's procedures take.
//!
//! The `try_` methods return the procedure's error. The others are for callbacks that cannot
//! return an error, and so they throw it, as `error` explains. The `n_ary` closures are for the
//! procedures that walk several lists at once, and get a slice with one element of each list.

use scheme_lists::prelude::*;

use crate::error::{Result, throw};
use crate::eval::Interpreter;
use crate::linear;

/// A Scheme procedure that was passed to a builtin, and the interpreter that can call it.
pub struct Callback<'a> {
    pub interpreter: &'a Interpreter,
    pub procedure: MutValue,
}

impl Callback<'_> {
    pub fn try_call<'v>(
        &self,
        arguments: impl IntoIterator<Item = &'v MutValue>,
    ) -> Result<MutValue> {
        let arguments: Vec<MutValue> = arguments.into_iter().cloned().collect();
        self.interpreter.apply(&self.procedure, &arguments)
    }

    pub fn try_predicate(&self) -> impl Fn(&MutValue) -> Result<bool> {
        |x| Ok(self.try_call([x])?.is_true())
    }

    /// Returns one step of a fold, which passes an element and then the result so far.
    pub fn try_fold_step(&self) -> impl Fn(&MutValue, MutValue) -> Result<MutValue> {
        |x, so_far| self.try_call([x, &so_far])
    }

    pub fn call<'v>(&self, arguments: impl IntoIterator<Item = &'v MutValue>) -> MutValue {
        self.try_call(arguments).unwrap_or_else(|error| throw(error))
    }

    pub fn unary(&self) -> impl Fn(&MutValue) -> MutValue + Copy {
        |x| self.call([x])
    }

    pub fn predicate(&self) -> impl Fn(&MutValue) -> bool + Copy {
        |x| self.call([x]).is_true()
    }

    /// Returns a test of two values, such as an equality or an order.
    pub fn relation(&self) -> impl Fn(&MutValue, &MutValue) -> bool + Copy {
        |a, b| self.call([a, b]).is_true()
    }

    pub fn n_ary(&self) -> impl Fn(&[MutValue]) -> MutValue {
        |elements| self.call(elements)
    }

    /// Works like `n_ary`, for a procedure that returns a list. Any random-access pairs along that
    /// list are copied to ordinary pairs.
    pub fn n_ary_to_list(&self) -> impl Fn(&[MutValue]) -> MutValue {
        |elements| linear::list(&self.call(elements)).unwrap_or_else(|error| throw(error))
    }

    /// Returns one step of a fold, which passes an element of each list and the result so far.
    pub fn n_ary_fold_step(&self) -> impl Fn(&[MutValue], MutValue) -> MutValue {
        |elements, so_far| self.call(elements.iter().chain([&so_far]))
    }
}
