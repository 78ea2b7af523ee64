//! What the expansion of `#[derive(Form)]` calls.

mod mismatch;
mod trial;

use std::any::Any;
use std::fmt::Display;

pub use mismatch::{Mismatch, convert_field};
pub use trial::{Head, VariantInfo, convert_form};

use super::probe::{First, Probe, Second};
pub use crate::conversion::Step;
use crate::{Datum, Error, Located, Mode, Persistent, Value};

/// Runs the code of one variant in a stack frame of its own.
///
/// A debug build would otherwise give the locals of all variants room in one frame, at every level
/// of a deep datum.
pub fn in_own_frame<T>(code: impl FnOnce() -> T) -> T {
    code()
}

/// Converts a datum of either mode, given how to convert a `Value`. A `MutValue` is frozen first.
#[inline]
pub fn via_value<M: Mode, T>(
    datum: &Datum<M>,
    convert: fn(&Value) -> Result<T, Error>,
) -> Result<T, Error> {
    match datum.as_value() {
        Some(value) => convert(value),
        None => convert(&datum.copy()?),
    }
}

/// Returns the value itself if `M` is the persistent mode, and otherwise a mutable copy.
#[inline]
pub fn in_mode<M: Mode>(value: Value) -> Datum<M> {
    // The downcast succeeds if `Datum<M>` is `Value`. It gives only a reference, so `take` moves
    // the value out.
    let mut value = value;
    match (&mut value as &mut dyn Any).downcast_mut::<Datum<M>>() {
        Some(same) => std::mem::take(same),
        None => value.copy().expect("a `Value` can be copied"),
    }
}

/// The bound that a derived form puts on a type parameter, so that it can be written to a datum.
///
/// The plain bound `&T: Into<Datum<M>>` would send type inference into an endless loop.
pub trait ToPart<M: Mode> {
    fn to_part(&self) -> Datum<M>;
}

impl<M: Mode, T> ToPart<M> for T
where
    for<'a> &'a T: Into<Datum<M>>,
{
    fn to_part(&self) -> Datum<M> {
        self.into()
    }
}

impl<M: Mode, T: ToPart<M>> From<&Located<T>> for Datum<M> {
    fn from(located: &Located<T>) -> Self {
        T::to_part(located)
    }
}

// `__error_text` prints the error of a field's conversion if its type allows that.

impl<E: Display> Probe<Persistent, E, First> {
    #[must_use]
    pub fn __error_text(&self, error: &E) -> Option<String> {
        Some(error.to_string())
    }
}

impl<E> Probe<Persistent, E, Second> {
    #[must_use]
    pub fn __error_text(&self, _: &E) -> Option<String> {
        None
    }
}
