//! What the macros' expansions call, and what the macros themselves need of the core.

mod build;
mod encode;
mod form;
mod pattern;
mod repeat;
mod unquote;

pub use build::*;
pub use encode::Program;
pub use form::*;
pub use pattern::{FromPart, Part, convert, finish_typed, mention, subject};
pub use repeat::{in_step, repeated};
pub use unquote::*;

pub use crate::data::number::widen_as_written;
pub use crate::repr::{Builder, LinkBuilder as TypedBuilder, Literal};
use crate::{List, MutValue, ReadOptions, Symbol, Value};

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
pub fn typed_list<T, const N: usize>(items: [T; N]) -> List<T> {
    items.into()
}

/// A symbol in a typed literal.
#[must_use]
pub fn typed_symbol(literal: &Value) -> Symbol {
    Symbol::try_from(literal).expect("the macro has read this as a symbol")
}
