//! Conversions from Rust values to datums.

use std::borrow::Cow;

use crate::repr::TextKind;
use crate::{Datum, Marker, Mode, MutValue, Number, Pair, Symbol, Value, Vector};

/// Implements `From<T>` and `From<&T>` for `Datum`, given how to convert a reference.
macro_rules! from_both {
    ($($($source:ty),+ => |$value:ident| $datum:expr;)+) => {$($(
        impl<M: Mode> From<&$source> for Datum<M> {
            #[inline]
            fn from($value: &$source) -> Self {
                $datum
            }
        }

        impl<M: Mode> From<$source> for Datum<M> {
            #[inline]
            fn from(value: $source) -> Self {
                Self::from(&value)
            }
        }
    )+)+};
}
pub(crate) use from_both;

from_both! {
    i64 => |n| Self::new_integer(*n);
    i8, i16, i32, u8, u16, u32 => |n| Self::new_integer(i64::from(*n));
    isize, i128, usize, u64, u128 => |n| match i64::try_from(*n) {
        Ok(n) => Self::new_integer(n),
        Err(_) => Self::new_text(TextKind::Number, itoa::Buffer::new().format(*n)),
    };
    f64 => |x| Self::new_float(*x, 0);
    f32 => |x| Self::new_float(f64::from(*x), 0);
    bool => |b| if *b { Self::TRUE } else { Self::FALSE };
    char => |c| Self::new_char(*c);
    Marker => |marker| Self::new_marker(*marker as u8);
    &str, String, Box<str>, Cow<'_, str> => |text| Self::new_text(TextKind::String, text);
    Symbol, Number => |atom| atom.0.to_mode().expect("symbols and numbers have no mode");
}

/// Implements `From` for a reference to a collection, as a proper list. The brackets before each
/// type hold any further generic parameters.
macro_rules! from_sequence {
    ($([$($generics:tt)*] $source:ty;)+) => {$(
        impl<M: Mode, T: Clone + Into<Self>, $($generics)*> From<&$source> for Datum<M> {
            /// A proper list of the items.
            fn from(items: &$source) -> Self {
                items.iter().cloned().collect()
            }
        }
    )+};
}

from_sequence! {
    [] [T];
    [const N: usize] [T; N];
    [] Vec<T>;
}

impl<M: Mode, T: Into<Self>, const N: usize> From<[T; N]> for Datum<M> {
    /// A proper list of the items.
    fn from(items: [T; N]) -> Self {
        items.into_iter().collect()
    }
}

impl<M: Mode, T: Into<Self>> From<Vec<T>> for Datum<M> {
    /// A proper list of the items.
    fn from(items: Vec<T>) -> Self {
        items.into_iter().collect()
    }
}

impl<M: Mode, A: Into<Self>, D: Into<Self>> From<(A, D)> for Datum<M> {
    /// The pair `(a . d)`.
    fn from((a, d): (A, D)) -> Self {
        Self::cons(a, d)
    }
}

impl<M: Mode, A: Clone + Into<Self>, D: Clone + Into<Self>> From<&(A, D)> for Datum<M> {
    fn from(pair: &(A, D)) -> Self {
        Self::from(pair.clone())
    }
}

impl<M: Mode> From<&Self> for Datum<M> {
    #[inline]
    fn from(datum: &Self) -> Self {
        datum.clone()
    }
}

impl From<&Value> for MutValue {
    /// As [`Value::thaw`].
    fn from(datum: &Value) -> Self {
        datum.thaw()
    }
}

impl From<Value> for MutValue {
    /// As [`Value::thaw`].
    fn from(datum: Value) -> Self {
        datum.thaw()
    }
}

/// Implements `From` for a wrapper of a datum, and for a reference to it.
macro_rules! from_container {
    ($($container:ident),+) => {$(
        impl<M: Mode> From<$container<M>> for Datum<M> {
            fn from(container: $container<M>) -> Self {
                container.0
            }
        }

        impl<M: Mode> From<&$container<M>> for Datum<M> {
            fn from(container: &$container<M>) -> Self {
                container.0.clone()
            }
        }
    )+};
}

from_container!(Pair, Vector);
