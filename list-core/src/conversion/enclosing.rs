//! The lists and vectors around the part that is being converted.

use std::cell::RefCell;

use super::CONTEXT;
use crate::{Datum, Mode, Value};

/// The enclosing forms as a list, innermost first. A list can be captured in constant time.
pub(super) struct Stack(RefCell<Value>);

impl Stack {
    pub const fn new() -> Self {
        Self(RefCell::new(Value::NIL))
    }
}

/// Returns the list of the forms around the part being converted, innermost first.
#[inline]
pub(crate) fn enclosing_forms() -> Value {
    CONTEXT.with(|context| context.enclosing.0.borrow().clone())
}

/// A guard that keeps one form on the stack of enclosing forms.
pub(crate) struct EnclosingForm {
    /// The stack as it was before, which dropping the guard restores.
    outer_forms: Value,
}

impl EnclosingForm {
    /// Pushes the datum, unless it is an atom or is mutable. Only a `Value` can be in a document.
    #[inline]
    pub fn enter<M: Mode>(datum: &Datum<M>) -> Option<Self> {
        let form = datum.as_value().filter(|form| form.is_container())?;
        let outer_forms = enclosing_forms();
        set_stack(Value::cons(form, &outer_forms));
        Some(Self { outer_forms })
    }
}

impl Drop for EnclosingForm {
    #[inline]
    fn drop(&mut self) {
        set_stack(std::mem::take(&mut self.outer_forms));
    }
}

#[inline]
fn set_stack(forms: Value) {
    drop(CONTEXT.with(|context| context.enclosing.0.replace(forms)));
}
