//! Conversions from datums to Rust values.

use std::borrow::Borrow;
use std::fmt::{self, Display, Write};

use crate::conversion::ErrorWatch;
use crate::repr::{Held, TextKind};
use crate::{Datum, Error, ErrorKind, Marker, Mode, Number, Pair, Symbol, Vector, View};

/// Implements `TryFrom<&Datum>`, given what the error expects and an optional result.
macro_rules! try_from_datum {
    ($lifetime:lifetime; $($target:ty, $expected:expr, |$datum:ident| $value:expr;)+) => {$(
        impl<$lifetime, M: Mode> TryFrom<&$lifetime Datum<M>> for $target {
            type Error = Error;

            #[inline]
            fn try_from($datum: &$lifetime Datum<M>) -> Result<Self, Error> {
                $value.ok_or_else(|| Error::refusal(&$expected, $datum))
            }
        }
    )+};
}

macro_rules! try_integer_from_datum {
    ($($target:ty),+) => {
        try_from_datum! { 'a; $(
            $target, concat!("an integer that fits ", stringify!($target)), |datum| match datum.as_i64() {
                Some(n) => Self::try_from(n).ok(),
                None => datum.text(TextKind::Number).and_then(|text| text.parse().ok()),
            };
        )+}
    };
}

try_integer_from_datum!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

try_from_datum! { 'a;
    f64, "a real number", |datum| datum.as_f64();
    f32, "a real number that fits f32", |datum| datum.as_f64().and_then(narrow);
    bool, "a boolean", |datum| datum.as_bool();
    char, "a character", |datum| datum.as_char();
    &'a str, "a string", |datum| datum.as_str();
    String, "a string", |datum| datum.as_str().map(str::to_owned);
    &'a [u8], "a bytevector", |datum| datum.as_bytes();
    Symbol, "a symbol", |datum| datum.as_symbol().and_then(|_| datum.to_mode()).map(Symbol);
    Number, "a number", |datum| datum.as_number().cloned();
    Marker, "a marker", |datum| if let View::Marker(marker) = datum.view() { Some(marker) } else { None };
    Pair<M>, "a pair", |datum| datum.as_pair().cloned();
    Vector<M>, "a vector", |datum| datum.as_vector().cloned();
}

/// The same from an owned datum, as `car` and a `MutValue`'s iterator give.
macro_rules! try_from_owned {
    ($($target:ty),+) => {$(
        impl<M: Mode> TryFrom<Datum<M>> for $target {
            type Error = Error;

            #[inline]
            fn try_from(datum: Datum<M>) -> Result<Self, Error> {
                Self::try_from(&datum)
            }
        }
    )+};
}
pub(crate) use try_from_owned;

try_from_owned!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, f32, f64);
try_from_owned!(bool, char, String, Symbol, Number, Marker, Pair<M>, Vector<M>);

/// Rounds to `f32`, unless that turns a finite number into an infinity.
fn narrow(x: f64) -> Option<f32> {
    Some(x as f32).filter(|narrowed| narrowed.is_finite() == x.is_finite())
}

/// Converts a part of a list or pair. An error starts with `role`, such as "element 2".
fn convert<M: Mode, T>(part: &Datum<M>, role: impl Display, watch: &ErrorWatch) -> Result<T, Error>
where
    T: for<'b> TryFrom<&'b Datum<M>, Error: Display>,
{
    T::try_from(part).map_err(|cause| {
        let cause = cause.to_string();
        // If the cause quotes one of our errors, that error points at a part further in.
        let culprit = watch.culprit_quoted_in(&cause).unwrap_or(part.identity());
        let message = format!("{role}, `{}`: {cause}", excerpt(part));
        Error::new(ErrorKind::WrongType, message).with_culprit(culprit)
    })
}

/// The start of a value's text, short enough for a message.
pub(crate) fn excerpt(value: &impl Display) -> String {
    struct Bounded(String);
    impl Write for Bounded {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            for c in text.chars() {
                if self.0.len() >= 60 {
                    self.0.push('…');
                    return Err(fmt::Error);
                }
                self.0.push(c);
            }
            Ok(())
        }
    }
    let mut text = Bounded(String::new());
    _ = write!(text, "{value}");
    text.0
}

pub(crate) fn convert_elements<M: Mode, T, C: FromIterator<T>>(list: &Datum<M>) -> Result<C, Error>
where
    T: for<'b> TryFrom<&'b Datum<M>, Error: Display>,
{
    list.measure()
        .proper_length(|| list.kind())
        .map_err(|error| error.with_culprit(list.identity()))?;
    let items = list.iter().enumerate();
    let watch = ErrorWatch::start();
    items
        .map(|(index, item)| convert(item.borrow(), format_args!("element {index}"), &watch))
        .collect()
}

impl<M: Mode, T> TryFrom<&Datum<M>> for Vec<T>
where
    T: for<'b> TryFrom<&'b Datum<M>, Error: Display>,
{
    type Error = Error;

    /// Converts each element of a proper list. An error names the first that does not fit.
    fn try_from(list: &Datum<M>) -> Result<Self, Error> {
        convert_elements(list)
    }
}

impl<M: Mode, A, D> TryFrom<&Datum<M>> for (A, D)
where
    A: for<'b> TryFrom<&'b Datum<M>, Error: Display>,
    D: for<'b> TryFrom<&'b Datum<M>, Error: Display>,
{
    type Error = Error;

    /// Converts the car and the cdr of a pair.
    fn try_from(pair: &Datum<M>) -> Result<Self, Error> {
        let (car, cdr) = Held::new(pair).split().ok_or_else(|| Error::refusal(&"a pair", pair))?;
        let watch = ErrorWatch::start();
        Ok((convert(&car, "the car", &watch)?, convert(&cdr, "the cdr", &watch)?))
    }
}
