//! Choosing code by the type of a Rust value, with autoderef specialization.
//!
//! A macro cannot see types, yet `,@x` must share `x` if it is a datum, and iterate over it if it
//! is a `Vec`. So the macro generates a method call, and lets Rust's method lookup choose:
//!
//! ```text
//! Probe::<Mode, _>::of(&x).__elements_owned().splice(x, &mut list)
//! ```
//!
//! A method has one `impl` for each choice, on a probe of rank `First`, `Second` and so on. Lookup
//! skips an `impl` whose bounds do not hold, and derefs to the next rank. So the impls read like an
//! `if`/`else if` chain on types, and are listed as a table where they are defined.
//!
//! - The last choice has no bounds on its `impl`. They are on its method instead, so that a value
//!   that fits no choice gets that trait's own error message.
//! - A type that is not inferred yet satisfies any bound, and so gets the first choice.
//! - The names start with `__`, because a method of a user's trait could otherwise be found first.

use std::marker::PhantomData;
use std::ops::Deref;

use super::splice::{AnyResult, AsDatum, DatumList, Iterate, IterateClone, Splice};
use super::typed::{AnyList, RefuseResult, ShareList};
use crate::{Mode, Persistent};

/// Carries the type `T` of a value, but not the value.
///
/// `M` is the mode of the datum being built. Where none is built, it is `Persistent` and means nothing.
pub struct Probe<M, T, Rank = First>(PhantomData<fn(M, T, Rank)>);

impl<M, T> Probe<M, T> {
    #[inline]
    pub fn of(_: &T) -> Self {
        Self(PhantomData)
    }
}

pub enum First {}
pub enum Second {}
pub enum Third {}
pub enum Fourth {}
pub enum Fifth {}

/// Makes a probe of one rank deref to a probe of the next.
macro_rules! falls_back {
    ($rank:ident to $next:ident) => {
        impl<M, T> Deref for Probe<M, T, $rank> {
            type Target = Probe<M, T, $next>;

            #[inline]
            fn deref(&self) -> &Self::Target {
                &Probe(PhantomData)
            }
        }
    };
}

falls_back!(First to Second);
falls_back!(Second to Third);
falls_back!(Third to Fourth);
falls_back!(Fourth to Fifth);

/// Defines a method whose choices each return a *strategy*, a unit struct that does the work.
///
/// This suits the long chains, in which several choices do the same. In a row, `T` is the type of
/// the value and `M` the mode. For example, `First if [T: Copy] => Iterate;` under `fn __items` is:
///
/// ```text
/// impl<M, T> Probe<M, T, First> where T: Copy {
///     pub fn __items(&self) -> Iterate { Iterate }
/// }
/// ```
macro_rules! strategies {
    (fn $method:ident {$(
        $rank:ident $(if [$($bounds:tt)+])? => $strategy:ident $(, warning $warning:literal)?;
    )+}) => {$(
        impl<M: Mode, T> Probe<M, T, $rank> $(where $($bounds)+)? {
            #[inline]
            $(#[deprecated(note = $warning)])?
            pub fn $method(&self) -> $strategy {
                $strategy
            }
        }
    )+};
}

// The `_borrowed` tables are for `,@name`, where `T` is a reference to the variable. The `_owned`
// tables are for `,@{expr}`, where `T` is the value. The next three tables are for datums, and
// their strategies are in `splice`.

strategies! {
    fn __splice_borrowed {
        First if [T: DatumList<M>] => AsDatum;
        Second if [T: AnyResult + Splice<M>] => Iterate, warning "this is a `Result`, whose error would be dropped; add `?`";
        Third if [T: AnyResult] => IterateClone, warning "this is a `Result`, whose error would be dropped; add `?`";
        Fourth if [T: Splice<M>] => Iterate;
        Fifth => IterateClone;
    }
}

strategies! {
    fn __rows_borrowed {
        First if [T: DatumList<M>] => AsDatum;
        Second if [T: AnyResult + IntoIterator] => Iterate, warning "this is a `Result`, whose error would be dropped; add `?`";
        Third if [T: AnyResult] => IterateClone, warning "this is a `Result`, whose error would be dropped; add `?`";
        Fourth if [T: IntoIterator] => Iterate;
        Fifth => IterateClone;
    }
}

strategies! {
    fn __elements_owned {
        First if [T: DatumList<M>] => AsDatum;
        Second if [T: AnyResult] => Iterate, warning "this is a `Result`, whose error would be dropped; add `?`";
        Third => Iterate;
    }
}

// These two are for typed templates, and their strategies are in `typed::template`.

strategies! {
    fn __list_borrowed {
        First if [T: AnyList] => ShareList;
        Second if [T: AnyResult] => RefuseResult;
        Third if [T: DatumList<Persistent>] => AsDatum;
        Fourth if [T: IntoIterator] => Iterate;
        Fifth => IterateClone;
    }
}

strategies! {
    fn __list_owned {
        First if [T: AnyList] => ShareList;
        Second if [T: AnyResult] => RefuseResult;
        Third if [T: DatumList<Persistent>] => AsDatum;
        Fourth => Iterate;
    }
}
