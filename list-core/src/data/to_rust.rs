//! Conversions from datums to Rust values.
//!
//! A list or pair is converted part by part. If a part fails, the error quotes the part and says
//! which one it was, as in "element 2, `x`: …". The error also records its *culprit*, the identity
//! of the innermost part at fault, so that a document can point at the text of that part.
//!
//! A part's conversion may be the user's, with an error type that offers only its text. So an
//! `ErrorWatch` logs this library's own errors while it lives. If the user's text contains the
//! message of a logged error, that error still gives the culprit.

use std::borrow::Borrow;
use std::fmt::Display;

use super::excerpt;
use crate::conversion::ErrorWatch;
use crate::repr::{Held, TextKind};
use crate::{Datum, Error, ErrorKind, Marker, Mode, Number, Pair, Symbol, Vector, View};

/// Implements `TryFrom<&Datum>`. Each row has the target type, what an error says was expected, and
/// the conversion, which gives an `Option`.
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

/// Implements `TryFrom<&Datum>` for integer types. An integer beyond `i64` is stored as text.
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
    f32, "a real number that fits f32", |datum| datum.as_f64().and_then(narrow_to_f32);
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

/// Implements `TryFrom<Datum>` by way of `TryFrom<&Datum>`. Owned datums come from `car`, and from
/// the iterator of a `MutValue`.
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
fn narrow_to_f32(x: f64) -> Option<f32> {
    let narrowed = x as f32;
    if x.is_finite() && narrowed.is_infinite() { None } else { Some(narrowed) }
}

/// Converts a part of a list or pair. An error starts with `role`, such as "element 2".
///
/// `watch` must have been started before this call, so that it logs the errors of the conversion.
fn convert_part<M: Mode, T>(
    part: &Datum<M>,
    role: impl Display,
    watch: &ErrorWatch,
) -> Result<T, Error>
where
    T: for<'b> TryFrom<&'b Datum<M>, Error: Display>,
{
    T::try_from(part).map_err(|cause| part_error(part, role, &cause.to_string(), watch))
}

/// Makes the error for a part that failed to convert with the message `cause`.
///
/// The culprit is `part`, unless `cause` quotes a logged error about something inside `part`. For
/// example, if `((1 x))` is converted to lists of integers, `part` is `(1 x)` and the culprit is `x`.
#[cold]
fn part_error<M: Mode>(
    part: &Datum<M>,
    role: impl Display,
    cause: &str,
    watch: &ErrorWatch,
) -> Error {
    let inner_culprit = watch.culprit_quoted_in(cause);
    let culprit = inner_culprit.unwrap_or(part.identity());
    let message = format!("{role}, `{}`: {cause}", excerpt(part));
    Error::new(ErrorKind::WrongType, message).with_culprit(culprit)
}

/// Fails unless the datum is a proper list. The culprit is the datum as a whole.
#[inline]
fn check_proper<M: Mode>(list: &Datum<M>) -> Result<(), Error> {
    match list.list_shape().proper_length(|| list.kind()) {
        Ok(_) => Ok(()),
        Err(error) => Err(error.with_culprit(list.identity())),
    }
}

/// Converts each element of a proper list, and collects the results. An error names the first
/// element that does not fit.
pub(crate) fn convert_elements<M: Mode, T, C: FromIterator<T>>(list: &Datum<M>) -> Result<C, Error>
where
    T: for<'b> TryFrom<&'b Datum<M>, Error: Display>,
{
    // A dotted tail or a cycle must be an error, and the iterator reports neither.
    check_proper(list)?;

    let items = list.iter().enumerate();
    // An element may be a list too. The watch logs the errors from inside the element, so that
    // `convert_part` can find the innermost part at fault.
    let watch = ErrorWatch::start();
    items
        .map(|(index, item)| convert_part(item.borrow(), format_args!("element {index}"), &watch))
        .collect()
}

impl<M: Mode, T> TryFrom<&Datum<M>> for Vec<T>
where
    T: for<'b> TryFrom<&'b Datum<M>, Error: Display>,
{
    type Error = Error;

    /// Converts each element of a proper list. An error names the first element that fails.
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
        Ok((convert_part(&car, "the car", &watch)?, convert_part(&cdr, "the cdr", &watch)?))
    }
}
