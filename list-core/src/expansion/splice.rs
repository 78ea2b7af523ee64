//! Takes the elements of a Rust value, for `,@` or for a value under `...`.
//!
//! A table in `probe` chooses one of three strategies: [`AsDatum`], [`Iterate`] or
//! [`IterateClone`]. Each has two methods:
//!
//! - `splice` adds the elements to the list being built, and returns a list of those that it has
//!   left to the caller. A strategy that iterates pushes them all, and returns `()`. `AsDatum`
//!   pushes none, and returns the datum. If that comes last, the caller shares it as the tail, with
//!   no copy.
//! - `rows` is for a value under several `...`, such as a `Vec<Vec<i32>>`. Each of its elements is
//!   a *row*, which `convert_row` turns into a list. The result is the list of those lists.

use std::borrow::Borrow;

use super::Builder;
use crate::data::excerpt;
use crate::{Datum, Mode};

/// The value is a datum list already.
pub struct AsDatum;
/// The value, or the reference to it, is iterated.
pub struct Iterate;
/// The value can only be iterated by consuming it, as a range can, so a clone of it is iterated.
pub struct IterateClone;

impl AsDatum {
    #[inline]
    pub fn splice<M: Mode>(self, datum: impl DatumList<M>, _: &mut Builder<M>) -> Datum<M> {
        datum.to_list()
    }

    #[inline]
    pub fn rows<M: Mode>(self, datum: impl DatumList<M>, _: fn(Datum<M>) -> Datum<M>) -> Datum<M> {
        datum.to_list()
    }
}

impl Iterate {
    #[inline]
    pub fn splice<M: Mode>(self, items: impl Splice<M>, list: &mut Builder<M>) -> Datum<M> {
        items.splice_into(list)
    }

    pub fn rows<M: Mode, I: IntoIterator>(
        self,
        rows: I,
        convert_row: impl Fn(I::Item) -> Datum<M>,
    ) -> Datum<M> {
        rows.into_iter().map(convert_row).collect()
    }
}

impl IterateClone {
    #[inline]
    pub fn splice<M: Mode>(self, items: &impl SpliceClone<M>, list: &mut Builder<M>) -> Datum<M> {
        items.splice_clone_into(list)
    }

    pub fn rows<M: Mode, I: Clone + IntoIterator>(
        self,
        rows: &I,
        convert_row: impl Fn(I::Item) -> Datum<M>,
    ) -> Datum<M> {
        Iterate.rows(rows.clone(), convert_row)
    }
}

/// An iterable of values that convert to datums, with an error message that suits `,@`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be spliced into a datum",
    label = "expected a datum list, or an iterable of values that convert to datums",
    note = "`,@name` only borrows its variable; to consume an iterator, write `,@{{name}}`"
)]
pub trait Splice<M: Mode> {
    /// Pushes all the items, and returns `()` as the list of what is still to be added.
    fn splice_into(self, list: &mut Builder<M>) -> Datum<M>;
}

#[diagnostic::do_not_recommend]
impl<M: Mode, I: IntoIterator<Item: Into<Datum<M>>>> Splice<M> for I {
    #[inline]
    fn splice_into(self, list: &mut Builder<M>) -> Datum<M> {
        self.into_iter().for_each(|item| list.push(item.into()));
        Datum::NIL
    }
}

/// `Clone + Splice`, with the same error message.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be spliced into a datum",
    label = "expected a datum list, or an iterable of values that convert to datums",
    note = "`,@name` only borrows its variable; to consume an iterator, write `,@{{name}}`"
)]
pub trait SpliceClone<M: Mode> {
    fn splice_clone_into(&self, list: &mut Builder<M>) -> Datum<M>;
}

#[diagnostic::do_not_recommend]
impl<M: Mode, I: Clone + Splice<M>> SpliceClone<M> for I {
    #[inline]
    fn splice_clone_into(&self, list: &mut Builder<M>) -> Datum<M> {
        self.clone().splice_into(list)
    }
}

/// A datum, behind any number of references, that can become a datum of mode `M`.
pub trait DatumList<M: Mode> {
    fn to_list(&self) -> Datum<M>;
}

impl<M: Mode, N: Mode> DatumList<M> for Datum<N>
where
    for<'a> &'a Self: Into<Datum<M>>,
{
    #[inline]
    fn to_list(&self) -> Datum<M> {
        self.into()
    }
}

impl<M: Mode, T: DatumList<M>> DatumList<M> for &T {
    #[inline]
    fn to_list(&self) -> Datum<M> {
        T::to_list(self)
    }
}

/// A `Result`, behind any number of references. It is iterable, but splicing it means a `?` is missing.
pub trait AnyResult {}

impl<T, E> AnyResult for Result<T, E> {}
impl<T: AnyResult> AnyResult for &T {}
impl<T: AnyResult> AnyResult for &mut T {}

/// Panics, at the template's line, unless the datum is a proper list.
#[track_caller]
#[inline]
pub(super) fn check_spliced<M: Mode>(spliced: &Datum<M>) {
    if let Err(error) = spliced.list_shape().proper_length(|| spliced.kind()) {
        panic!("cannot splice `{}` with `,@`: {error}", excerpt(spliced));
    }
}

/// Adds the elements of a datum that is spliced anywhere but last.
#[track_caller]
#[inline]
pub fn copy_spliced<M: Mode>(list: &mut Builder<M>, spliced: &Datum<M>) {
    check_spliced(spliced);
    for item in spliced {
        list.push(item.borrow().clone());
    }
}
