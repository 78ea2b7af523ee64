//! What the macros' expansions call, and what the macros themselves need of the core.

mod encode;
mod pattern;
mod template;

pub use encode::Program;
pub use pattern::{Part, convert, finish_typed, subject};
pub use template::*;

pub use crate::repr::{Builder, LinkBuilder as TypedBuilder, Literal};
use crate::{Datum, List, Mode, MutValue, ReadOptions, Symbol, Value};

/// A circular literal, from the text that the macro wrote for it.
#[must_use]
pub fn circular(text: &str) -> MutValue {
    let options = ReadOptions::new()
        .max_depth(usize::MAX)
        .max_digits(usize::MAX)
        .max_label_expansion(usize::MAX);
    options.mutable().read(text).expect("the macro has read this literal")
}

/// A typed literal. As a function, it lets rustc blame the element that has the wrong type.
#[must_use]
pub fn typed_list<T, const N: usize>(items: [T; N]) -> List<T> {
    items.into()
}

/// A symbol in a typed literal.
#[must_use]
pub fn typed_symbol(literal: &Value) -> Symbol {
    Symbol::try_from(literal).expect("the macro has read this as a symbol")
}

/// A new pair. Unlike `Datum::cons`, it is always inlined.
#[inline(always)]
#[must_use]
pub fn pair<M: Mode>(car: Datum<M>, cdr: Datum<M>) -> Datum<M> {
    Datum::new_pair(car, cdr)
}
