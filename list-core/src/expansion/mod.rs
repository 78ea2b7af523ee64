//! What the code that the macros generate calls at run time. It is exported as `__private`.
//!
//! | Macro | Modules |
//! |---|---|
//! | `scheme!` | `encode`, which the macro itself runs |
//! | `quasiquote!`, `scheme_template!` | `build`, `unquote`, `splice`, `repeat` |
//! | `scheme_match!` | `subject`, `pattern` |
//! | Any of those with `typed` | `typed` |
//! | `#[derive(Form)]` | `form`, and those of templates and patterns |
//!
//! Several of them act differently for different Rust types. `probe` explains how.

mod build;
mod encode;
mod form;
mod pattern;
mod probe;
mod repeat;
mod splice;
mod subject;
mod typed;
mod unquote;

pub use build::*;
pub use encode::Program;
pub use form::*;
pub use pattern::{FromPart, Part, convert, inside_subject, mark_used};
pub use probe::Probe;
pub use repeat::{check_repeated, zip_lists};
pub use splice::copy_spliced;
pub use subject::{datum_subject, typed_subject};
pub use typed::*;
pub use unquote::Unquote;

pub use crate::data::number::widen_as_written;
pub use crate::repr::{Builder, LinkBuilder as TypedBuilder, Literal};
use crate::{MutValue, ReadOptions};

/// Builds a circular literal, which static memory cannot hold, from the text that the macro printed.
#[inline]
pub fn read_circular(text: &str) -> MutValue {
    // The macro has checked the limits, and printing may have made the text longer.
    let options = ReadOptions::new()
        .max_depth(usize::MAX)
        .max_digits(usize::MAX)
        .max_label_expansion(usize::MAX);
    options.mutable().read(text).expect("the macro has read this literal")
}

/// A value of any type, for code that only an editor sees or that has a compile error beside it.
#[must_use]
pub fn placeholder<T>() -> T {
    unreachable!("this code does not compile")
}
