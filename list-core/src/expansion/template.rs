//! Putting Rust values into a `quasiquote!`.
//!
//! Which conversion applies is chosen by method lookup. The expansion calls a method on
//! `&&Probe::of(&value)`, so an implementation for `&&Probe` wins if its bounds hold, then one for
//! `&Probe`, then one for `Probe`. The method returns a marker, whose `apply` does the work; the
//! last marker's bounds give the error message.

use std::borrow::Borrow;
use std::marker::PhantomData;

use super::Builder;
use crate::{Datum, Mode};

/// `Into<Datum<M>>`, with a message fit for a template.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be put into a datum",
    label = "this does not convert",
    note = "convert it first, implement `From` for the datum type, or wrap it with `Value::foreign`"
)]
pub trait Unquote<M: Mode> {
    fn into_datum(self) -> Datum<M>;
}

#[diagnostic::do_not_recommend]
impl<M: Mode, T: Into<Datum<M>>> Unquote<M> for T {
    #[inline]
    fn into_datum(self) -> Datum<M> {
        self.into()
    }
}

/// `Unquote`, by way of a clone.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be put into a datum",
    label = "this does not convert",
    note = "convert it first, implement `From` for the datum type, or wrap it with `Value::foreign`"
)]
pub trait UnquoteClone<M: Mode> {
    fn clone_into_datum(&self) -> Datum<M>;
}

#[diagnostic::do_not_recommend]
impl<M: Mode, T: Clone + Into<Datum<M>>> UnquoteClone<M> for T {
    #[inline]
    fn clone_into_datum(&self) -> Datum<M> {
        self.clone().into()
    }
}

/// Rust values that `,@` can iterate over.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be spliced into a datum",
    label = "expected a datum list, or an iterable of values that convert to datums",
    note = "`,@name` borrows; to consume an iterator, write `,@{{name}}`"
)]
pub trait Splice<M: Mode> {
    fn splice_into(self, list: &mut Builder<M>);
}

#[diagnostic::do_not_recommend]
impl<M: Mode, I: IntoIterator<Item: Into<Datum<M>>>> Splice<M> for I {
    #[inline]
    fn splice_into(self, list: &mut Builder<M>) {
        self.into_iter().for_each(|item| list.push(item.into()));
    }
}

/// `Splice`, by way of a clone.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be spliced into a datum",
    label = "expected a datum list, or an iterable of values that convert to datums",
    note = "`,@name` borrows; to consume an iterator, write `,@{{name}}`"
)]
pub trait SpliceClone<M: Mode> {
    fn splice_clone_into(&self, list: &mut Builder<M>);
}

#[diagnostic::do_not_recommend]
impl<M: Mode, I: Clone + Splice<M>> SpliceClone<M> for I {
    #[inline]
    fn splice_clone_into(&self, list: &mut Builder<M>) {
        self.clone().splice_into(list);
    }
}

/// A datum, behind any number of references, that can become one of mode `M`.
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

pub struct Probe<M, T>(PhantomData<fn(M, T)>);

impl<M, T> Probe<M, T> {
    #[inline]
    pub fn of(_: &T) -> Self {
        Self(PhantomData)
    }
}

/// Defines a trait whose method gives `$marker` for probes that meet the bounds.
macro_rules! choice {
    ($($name:ident::$method:ident -> $marker:ident for [$($reference:tt)*] where [$($bounds:tt)*];)+) => {$(
        pub trait $name<M> {
            #[inline]
            fn $method(&self) -> $marker<M> {
                $marker(PhantomData)
            }
        }

        impl<'a, M: Mode, T: 'a> $name<M> for $($reference)* Probe<M, T> where $($bounds)* {}

        pub struct $marker<M>(PhantomData<fn(M)>);
    )+};
}

choice! {
    UnquoteReference::__unquote_name -> ByReference for [&] where [&'a T: Into<Datum<M>>];
    UnquoteAnything::__unquote_name -> ByClone for [] where [];

    SpliceNamedDatum::__splice_name -> NamedDatum for [& &] where [T: DatumList<M>];
    SpliceReference::__splice_name -> NamedItems for [&] where [&'a T: Splice<M>];
    SpliceAnyName::__splice_name -> NamedClone for [] where [];

    SpliceDatum::__splice_value -> OwnedDatum for [&] where [T: DatumList<M>];
    SpliceAnyValue::__splice_value -> OwnedItems for [] where [];
}

impl<M: Mode> ByReference<M> {
    #[inline]
    pub fn apply(self, value: impl Into<Datum<M>>) -> Datum<M> {
        value.into()
    }
}

impl<M: Mode> ByClone<M> {
    #[inline]
    pub fn apply(self, value: &impl UnquoteClone<M>) -> Datum<M> {
        value.clone_into_datum()
    }
}

// Each `apply` below returns what is left to add: the datum list, which a final splice shares.

impl<M: Mode> NamedDatum<M> {
    #[inline]
    pub fn apply(self, value: &impl DatumList<M>, _: &mut Builder<M>) -> Datum<M> {
        value.to_list()
    }
}

impl<M: Mode> OwnedDatum<M> {
    #[inline]
    pub fn apply(self, value: impl DatumList<M>, _: &mut Builder<M>) -> Datum<M> {
        value.to_list()
    }
}

impl<M: Mode> NamedItems<M> {
    #[inline]
    pub fn apply(self, items: impl Splice<M>, list: &mut Builder<M>) -> Datum<M> {
        items.splice_into(list);
        Datum::NIL
    }
}

impl<M: Mode> NamedClone<M> {
    #[inline]
    pub fn apply(self, items: &impl SpliceClone<M>, list: &mut Builder<M>) -> Datum<M> {
        items.splice_clone_into(list);
        Datum::NIL
    }
}

impl<M: Mode> OwnedItems<M> {
    #[inline]
    pub fn apply(self, items: impl Splice<M>, list: &mut Builder<M>) -> Datum<M> {
        items.splice_into(list);
        Datum::NIL
    }
}

/// Adds the elements of a datum that is spliced anywhere but last.
#[track_caller]
#[inline]
pub fn copy_spliced<M: Mode>(list: &mut Builder<M>, spliced: &Datum<M>) {
    if let Err(error) = spliced.measure().proper_length(|| spliced.sort_of()) {
        panic!("cannot splice `{}` with `,@`: {error}", crate::data::excerpt(spliced));
    }
    spliced.iter().for_each(|item| list.push(item.borrow().clone()));
}
