//! Putting Rust values into a template.
//!
//! Which conversion applies is chosen by method lookup. The expansion calls a method on a `Probe`
//! of the value. If the bounds of that `impl` do not hold, lookup goes on to what the probe derefs
//! to. The bounds of the last choice give the error message.

use std::borrow::Borrow;
use std::marker::PhantomData;
use std::ops::Deref;

use super::Builder;
use crate::{Datum, Mode};

/// `Into<Datum<M>>`, with a message fit for a template.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be put into a datum",
    label = "this does not convert",
    note = "convert it first, implement `From` for the datum type, or wrap it with `Value::foreign`",
    note = "for an `Option` or an iterator, write `,@`, which inserts what it yields"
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
    note = "`,name` only borrows: implement `From<&{Self}>` for the datum type, or give the value away with `,{{name}}`",
    note = "a value that has no datum can be wrapped with `Value::foreign`",
    note = "for an `Option` or an iterator, write `,@`, which inserts what it yields"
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

/// A `Result`, behind any number of references. It is an iterable, but never meant as one.
pub trait Unopened {}

impl<T, E> Unopened for Result<T, E> {}
impl<T: Unopened> Unopened for &T {}
impl<T: Unopened> Unopened for &mut T {}

/// One choice for a value of type `T` in a datum of mode `M`. It derefs to the next.
pub struct Probe<'a, M, T, const CHOICE: u8 = 0>(PhantomData<fn(M, &'a T)>);

impl<'a, M, T> Probe<'a, M, T> {
    #[inline]
    pub fn of(_: &'a T) -> Self {
        Self(PhantomData)
    }
}

macro_rules! next_choices {
    ($($choice:literal -> $next:literal),+) => {$(
        impl<'a, M, T> Deref for Probe<'a, M, T, $choice> {
            type Target = Probe<'a, M, T, $next>;

            #[inline]
            fn deref(&self) -> &Self::Target {
                &Probe(PhantomData)
            }
        }
    )+};
}

next_choices!(0 -> 1, 1 -> 2, 2 -> 3, 3 -> 4);

/// Defines methods that give a marker, whose `apply` does the work.
macro_rules! choices {
    ($($method:ident $choice:literal -> $marker:ident where $bounds:tt;)+) => {$(
        choices! { @one $method $choice $marker $bounds }
    )+};
    (@one $method:ident $choice:literal $marker:ident [T: Unopened $($bounds:tt)*]) => {
        choices! {
            @one $method $choice $marker [T: self::Unopened $($bounds)*]
            #[deprecated(note = "this is a `Result`, so an error is dropped and a list is not taken apart; add `?`")]
        }
    };
    (@one $method:ident $choice:literal $marker:ident [$($bounds:tt)*] $(#[$warning:meta])?) => {
        impl<'a, M: Mode, T> Probe<'a, M, T, $choice> where $($bounds)* {
            #[inline]
            $(#[$warning])?
            pub fn $method(&self) -> $marker<M> {
                $marker(PhantomData)
            }
        }
    };
}

// A datum comes first, since that is also the choice for a type that is not inferred yet.
choices! {
    __splice_name 0 -> NamedDatum where [T: DatumList<M>];
    __splice_name 1 -> NamedItems where [T: Unopened, &'a T: Splice<M>];
    __splice_name 2 -> NamedClone where [T: Unopened];
    __splice_name 3 -> NamedItems where [&'a T: Splice<M>];
    __splice_name 4 -> NamedClone where [];

    __splice_value 0 -> OwnedDatum where [T: DatumList<M>];
    __splice_value 1 -> OwnedItems where [T: Unopened];
    __splice_value 2 -> OwnedItems where [];

    __rows_of_name 0 -> DatumRows where [T: DatumList<M>];
    __rows_of_name 1 -> Rows where [T: Unopened, &'a T: IntoIterator];
    __rows_of_name 2 -> ClonedRows where [T: Unopened];
    __rows_of_name 3 -> Rows where [&'a T: IntoIterator];
    __rows_of_name 4 -> ClonedRows where [];

    __rows_of_value 0 -> DatumRows where [T: DatumList<M>];
    __rows_of_value 1 -> Rows where [T: Unopened];
    __rows_of_value 2 -> Rows where [];
}

pub struct NamedDatum<M>(PhantomData<fn(M)>);
pub struct NamedItems<M>(PhantomData<fn(M)>);
pub struct NamedClone<M>(PhantomData<fn(M)>);
pub struct OwnedDatum<M>(PhantomData<fn(M)>);
pub struct OwnedItems<M>(PhantomData<fn(M)>);
pub struct DatumRows<M>(PhantomData<fn(M)>);
pub struct Rows<M>(PhantomData<fn(M)>);
pub struct ClonedRows<M>(PhantomData<fn(M)>);

/// A value that is only lent to a datum. It converts by reference if it can, and else by a clone.
pub struct Lent<'a, M, T>(LentTwice<'a, M, T>);
/// The same for a `&&T`, as iterating over references gives.
pub struct LentTwice<'a, M, T>(Cloned<'a, M, T>);
pub struct Cloned<'a, M, T>(&'a T, PhantomData<fn(M)>);

#[inline]
pub fn lent<M, T>(value: &T) -> Lent<'_, M, T> {
    Lent(LentTwice(Cloned(value, PhantomData)))
}

impl<'a, M, T> Deref for Lent<'a, M, T> {
    type Target = LentTwice<'a, M, T>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'a, M, T> Deref for LentTwice<'a, M, T> {
    type Target = Cloned<'a, M, T>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'a, M: Mode, T: ?Sized> LentTwice<'_, M, &&'a T>
where
    &'a T: Into<Datum<M>>,
{
    #[inline]
    pub fn __unquote(&self) -> Datum<M> {
        (**self.0.0).into()
    }
}

impl<'a, M: Mode, T> Lent<'a, M, T>
where
    &'a T: Into<Datum<M>>,
{
    #[inline]
    pub fn __unquote(&self) -> Datum<M> {
        self.0.0.0.into()
    }
}

impl<M: Mode, T> Cloned<'_, M, T> {
    #[inline]
    pub fn __unquote(&self) -> Datum<M>
    where
        T: UnquoteClone<M>,
    {
        self.0.clone_into_datum()
    }
}

// Under two or more `...`, each `apply` below gives the list of what `row` makes of each item.

impl<M: Mode> DatumRows<M> {
    #[inline]
    pub fn apply(self, rows: impl DatumList<M>, _row: fn(Datum<M>) -> Datum<M>) -> Datum<M> {
        rows.to_list()
    }
}

impl<M: Mode> Rows<M> {
    pub fn apply<I: IntoIterator>(self, rows: I, row: impl Fn(I::Item) -> Datum<M>) -> Datum<M> {
        rows.into_iter().map(row).collect()
    }
}

impl<M: Mode> ClonedRows<M> {
    pub fn apply<I: Clone + IntoIterator>(
        self,
        rows: &I,
        row: impl Fn(I::Item) -> Datum<M>,
    ) -> Datum<M> {
        rows.clone().into_iter().map(row).collect()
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

/// Panics unless the datum is a proper list.
#[track_caller]
#[inline]
pub(super) fn check_spliced<M: Mode>(spliced: &Datum<M>) {
    if let Err(error) = spliced.measure().proper_length(|| spliced.kind()) {
        panic!("cannot splice `{}` with `,@`: {error}", crate::data::excerpt(spliced));
    }
}

/// Adds the elements of a datum that is spliced anywhere but last.
#[track_caller]
#[inline]
pub fn copy_spliced<M: Mode>(list: &mut Builder<M>, spliced: &Datum<M>) {
    check_spliced(spliced);
    spliced.iter().for_each(|item| list.push(item.borrow().clone()));
}
