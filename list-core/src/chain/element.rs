//! What the procedures ask of elements and of callbacks' results.

use std::ops::Deref;

use super::{Chain, sealed::Sealed};
use crate::repr::{Field, Held};
use crate::{Datum, Error, ErrorKind, List, Mode, RaList};

/// These traits seal the public traits below.
mod private {
    pub trait ItemOf<L> {}
    pub trait Scalar {}
}

/// A value that can be an element of an `L`. A `List<T>` or `RaList<T>` takes a `T`. A datum takes
/// anything that converts with `Into`.
#[diagnostic::on_unimplemented(message = "`{Self}` cannot be an element of `{L}`")]
pub trait IntoItem<L: Chain>: private::ItemOf<L> {
    /// Converts the value to an element.
    #[doc(hidden)]
    fn into_item(self) -> L::Item;
}

impl<M: Mode, T: Into<Datum<M>>> private::ItemOf<Datum<M>> for T {}
impl<T> private::ItemOf<List<T>> for T {}
impl<T> private::ItemOf<RaList<T>> for T {}

impl<M: Mode, T: Into<Datum<M>>> IntoItem<Datum<M>> for T {
    #[inline]
    fn into_item(self) -> Datum<M> {
        self.into()
    }
}

impl<T: Clone> IntoItem<List<T>> for T {
    #[inline]
    fn into_item(self) -> T {
        self
    }
}

impl<T: Clone> IntoItem<RaList<T>> for T {
    #[inline]
    fn into_item(self) -> T {
        self
    }
}

/// A list that can be mapped by a callback that returns `R`.
///
/// A `List<T>` maps to a `List<R>`, and a `RaList<T>` to a `RaList<R>`. A datum maps to a datum, so
/// `R` must convert to one.
pub trait MapTo<R>: Chain {
    /// The list of the results.
    type Output: Chain;

    /// Converts a result of the callback to an element of the output.
    #[doc(hidden)]
    fn convert(result: R) -> <Self::Output as Chain>::Item;
}

impl<M: Mode, R: Into<Self>> MapTo<R> for Datum<M> {
    type Output = Self;

    #[inline]
    fn convert(result: R) -> Self {
        result.into()
    }
}

/// An element of an association list: a datum that is a pair, or a tuple `(K, V)`.
pub trait Entry: Sealed + Clone {
    /// The type of the car.
    type Key;
    /// The type of the cdr.
    type Value;

    /// Returns the key. Fails for a datum that is not a pair.
    #[doc(hidden)]
    fn key(entry: &Self) -> Result<impl Deref<Target = Self::Key>, Error>;
    /// Returns a new entry with the same key and value. Fails for a datum that is not a pair.
    #[doc(hidden)]
    fn copied(entry: &Self) -> Result<Self, Error>;
    /// Makes an entry.
    #[doc(hidden)]
    fn from_parts(key: Self::Key, value: Self::Value) -> Self;
}

#[cold]
fn not_an_entry<M: Mode>(entry: &Datum<M>) -> Error {
    Error::mismatch(&"each element to be a pair", entry.kind())
}

impl<M: Mode> Entry for Datum<M> {
    type Key = Self;
    type Value = Self;

    #[inline]
    fn key(entry: &Self) -> Result<impl Deref<Target = Self>, Error> {
        M::field(entry, Field::Car).map(Held::<M>).ok_or_else(|| not_an_entry(entry))
    }

    fn copied(entry: &Self) -> Result<Self, Error> {
        let pair = entry.as_pair().ok_or_else(|| not_an_entry(entry))?;
        Ok(Self::cons(pair.car(), pair.cdr()))
    }

    fn from_parts(key: Self, value: Self) -> Self {
        Self::cons(key, value)
    }
}

impl<K, V> Sealed for (K, V) {}

impl<K: Clone, V: Clone> Entry for (K, V) {
    type Key = K;
    type Value = V;

    #[inline]
    fn key(entry: &Self) -> Result<impl Deref<Target = K>, Error> {
        Ok(&entry.0)
    }

    fn copied(entry: &Self) -> Result<Self, Error> {
        Ok(entry.clone())
    }

    fn from_parts(key: K, value: V) -> Self {
        (key, value)
    }
}

/// The result of [`any`](crate::any) or [`every`](crate::every), and of their predicate. It is a
/// `bool`, a datum, or an `Option` of a datum, as a search returns. A datum is true unless it is
/// `#f`. An `Option` is true if it is `Some`, and `every` gives `Some` of `#t` for an empty list.
pub trait Truth: private::Scalar {
    /// Whether the result counts as true.
    #[doc(hidden)]
    fn holds(truth: &Self) -> bool;
    /// Makes the result for an empty list, for which the predicate is never called.
    #[doc(hidden)]
    fn from_bool(truth: bool) -> Self;
}

impl private::Scalar for bool {}
impl<M: Mode> private::Scalar for Datum<M> {}
impl<M: Mode> private::Scalar for Option<Datum<M>> {}

impl Truth for bool {
    #[inline]
    fn holds(truth: &Self) -> bool {
        *truth
    }

    #[inline]
    fn from_bool(truth: bool) -> Self {
        truth
    }
}

impl<M: Mode> Truth for Datum<M> {
    #[inline]
    fn holds(truth: &Self) -> bool {
        truth.is_true()
    }

    #[inline]
    fn from_bool(truth: bool) -> Self {
        truth.into()
    }
}

impl<M: Mode> Truth for Option<Datum<M>> {
    #[inline]
    fn holds(truth: &Self) -> bool {
        truth.is_some()
    }

    #[inline]
    fn from_bool(truth: bool) -> Self {
        truth.then_some(Datum::TRUE)
    }
}

/// An element type that [`iota`](crate::iota) can produce: a datum, or a primitive number.
pub trait Numeric: private::Scalar + Sized {
    /// Returns 1 for `true` and 0 for `false`: the default step and start of `iota`.
    #[doc(hidden)]
    fn from_bit(bit: bool) -> Self;
    /// Returns `start + index * step`. Fails if that does not fit, or if a datum is not a number.
    #[doc(hidden)]
    fn nth(start: &Self, step: &Self, index: usize) -> Result<Self, Error>;
}

impl<M: Mode> Numeric for Datum<M> {
    fn from_bit(bit: bool) -> Self {
        u8::from(bit).into()
    }

    #[inline]
    fn nth(start: &Self, step: &Self, index: usize) -> Result<Self, Error> {
        let not_a_number = |datum: &Self| Error::mismatch(&"a number", datum.kind());
        let start = start.as_number().ok_or_else(|| not_a_number(start))?;
        let step = step.as_number().ok_or_else(|| not_a_number(step))?;
        Ok(start.plus_steps(step, index).into())
    }
}

/// Implements `Numeric` for primitive numbers. Each row has the types, and how to compute
/// `start + index * step`, which gives `None` on overflow.
macro_rules! numeric {
    ($($($number:ty),+ => |$start:ident, $step:ident, $index:ident| $nth:expr;)+) => {$($(
        impl private::Scalar for $number {}

        impl Numeric for $number {
            fn from_bit(bit: bool) -> Self {
                bit.into()
            }

            #[inline]
            fn nth(&$start: &Self, &$step: &Self, $index: usize) -> Result<Self, Error> {
                $nth.ok_or_else(|| {
                    let cause = format!("element {} does not fit {}", $index, stringify!($number));
                    Error::new(ErrorKind::OutOfRange, cause)
                })
            }
        }
    )+)+};
}

numeric! {
    // These compute in `i128`, because the product may overflow where the sum does not.
    i8, i16, i32, i64, isize, u8, u16, u32, u64, usize => |start, step, index| {
        let wide = i128::nth(&(start as i128), &(step as i128), index).ok();
        wide.and_then(|n| Self::try_from(n).ok())
    };
    i128, u128 => |start, step, index| {
        step.checked_mul(index as Self).and_then(|distance| distance.checked_add(start))
    };
    // Index 0 is a special case, because zero times an infinite step would be NaN.
    f32, f64 => |start, step, index| {
        Some(if index == 0 { start } else { start + step * index as Self })
    };
}
