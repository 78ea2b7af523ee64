//! Checks the type of the subject of `scheme_match!`.
//!
//! The check is made once, so that a wrong subject gives one error and not one for each arm. Without
//! the prefix `typed`, a [`Probe`] chooses it:
//!
//! | Rank | If the subject is | `__subject` |
//! |---|---|---|
//! | First | A datum | Returns it |
//! | Second | A typed list | Fails to compile, and asks for the prefix |
//! | Third | Anything else | Coerces it to a datum, or fails with rustc's own error |

use super::probe::{First, Probe, Second, Third};
use crate::{Datum, List, Mode, Persistent, RaList, Value};

/// Requires a datum, and coerces references such as `&&Value` to one.
#[inline]
pub fn datum_subject<M: Mode>(datum: &Datum<M>) -> &Datum<M> {
    datum
}

/// Requires a typed list, and removes any further references around it.
#[inline]
pub fn typed_subject<L>(list: &impl TypedList<List = L>) -> &L {
    list.list()
}

/// A datum, behind any number of references.
pub trait AnyDatum {}

impl<M: Mode> AnyDatum for Datum<M> {}
impl<D: AnyDatum> AnyDatum for &D {}

/// A typed list, behind any number of references.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a typed list",
    label = "expected a reference to a `List<T>` or `RaList<T>`",
    note = "for a datum, remove `typed`"
)]
pub trait TypedList {
    type List;

    fn list(&self) -> &Self::List;
}

#[diagnostic::do_not_recommend]
impl<T> TypedList for List<T> {
    type List = Self;

    #[inline]
    fn list(&self) -> &Self {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<T> TypedList for RaList<T> {
    type List = Self;

    #[inline]
    fn list(&self) -> &Self {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<L: TypedList> TypedList for &L {
    type List = L::List;

    #[inline]
    fn list(&self) -> &L::List {
        L::list(self)
    }
}

/// This trait is never implemented. It exists only to trigger its diagnostic.
#[diagnostic::on_unimplemented(
    message = "this subject is a typed list; put `typed` before it",
    label = "as in `scheme_match! {{ typed &list, … }}`"
)]
pub trait HasTypedPrefix {}

impl<T: AnyDatum> Probe<Persistent, T, First> {
    #[inline]
    pub fn __subject<'a, M: Mode>(&self, datum: &'a Datum<M>) -> &'a Datum<M> {
        datum
    }
}

impl<T: TypedList> Probe<Persistent, T, Second> {
    /// Returns a datum only so that the arms raise no further errors.
    pub fn __subject<S>(&self, _: S) -> &'static Value
    where
        T: HasTypedPrefix,
    {
        const { &Value::NIL }
    }
}

impl<T> Probe<Persistent, T, Third> {
    #[inline]
    pub fn __subject<'a, M: Mode>(&self, datum: &'a Datum<M>) -> &'a Datum<M> {
        datum
    }
}
