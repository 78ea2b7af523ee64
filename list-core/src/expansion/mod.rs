//! What the macros' expansions call, and what the macros themselves need of the core.

mod build;
mod encode;
mod form;
mod pattern;
mod repeat;
mod typed;
mod unquote;

pub use build::*;
pub use encode::Program;
pub use form::*;
pub use pattern::{FromPart, Part, convert, mention, subject, within};
pub use repeat::{in_step, repeated};
pub use typed::*;
pub use unquote::*;

pub use crate::data::number::widen_as_written;
pub use crate::repr::{Builder, LinkBuilder as TypedBuilder, Literal};
use crate::{MutValue, ReadOptions};

/// A circular literal, from the text that the macro wrote for it.
#[inline]
pub fn circular(text: &str) -> MutValue {
    let options = ReadOptions::new()
        .max_depth(usize::MAX)
        .max_digits(usize::MAX)
        .max_label_expansion(usize::MAX);
    options.mutable().read(text).expect("the macro has read this literal")
}

/// What stands in an editor's sketch, or beside a compile error, and so is never run.
#[must_use]
pub fn unknown<T>() -> T {
    unreachable!("this code does not compile")
}
