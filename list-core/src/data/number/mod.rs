//! Numbers: their parts, their order, and the little arithmetic that `iota` needs.
//!
//! A number is stored in one of three ways, which its `Content` shows: as an `i64`, as an `f64`, or
//! as its canonical *text*. Text is for integers beyond `i64`, for ratios such as `1/3`, and for
//! complex numbers such as `1+2i`.
//!
//! To compute with a number, this module turns it into a `Real` or a `Complex`, which means parsing
//! any text. That is slow, so most functions first try the common cases directly.

mod evaluate;
#[cfg(feature = "num")]
mod num;
mod real;
mod syntax;

use std::cmp::Ordering;

pub(crate) use evaluate::{Limits, NumberError};
pub(crate) use real::push_float;
use real::{Complex, Real};
pub(crate) use syntax::Syntax;

use crate::repr::{Content, TextKind};
use crate::{Number, Value};

macro_rules! number_from {
    ($($source:ty),+) => {$(
        impl From<$source> for Number {
            fn from(n: $source) -> Self {
                Self(Value::from(n))
            }
        }
    )+};
}

number_from!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, f32, f64);

impl Number {
    /// The value, if it is an exact integer that fits `i64`.
    #[inline]
    #[must_use]
    pub fn as_i64(&self) -> Option<i64> {
        self.0.as_i64()
    }

    /// The nearest `f64`, unless the number is complex.
    #[inline]
    #[must_use]
    pub fn to_f64(&self) -> Option<f64> {
        match self.0.content() {
            Content::Integer(n) => Some(n as f64),
            Content::Float(x, _) => Some(x),
            _ => self.to_real().map(|real| real.to_f64()),
        }
    }

    /// Whether no part of the number is a float.
    #[must_use]
    pub fn is_exact(&self) -> bool {
        match self.0.content() {
            Content::Integer(_) => true,
            Content::Float(..) => false,
            // In the text of a complex number, a part that is a float has a point or an exponent.
            _ => !self.0.text(TextKind::Number).is_some_and(|text| text.contains(['.', 'e'])),
        }
    }

    /// Whether the imaginary part is an exact zero.
    #[must_use]
    pub fn is_real(&self) -> bool {
        !self.0.text(TextKind::Number).is_some_and(|text| text.ends_with('i'))
    }

    /// The numerator in lowest terms, if the number is exact and real.
    #[must_use]
    pub fn numerator(&self) -> Option<Self> {
        let ratio = self.to_real()?.into_exact()?;
        Some(Real::integer(ratio.numer().clone()).into_number())
    }

    /// The positive denominator in lowest terms, if the number is exact and real.
    #[must_use]
    pub fn denominator(&self) -> Option<Self> {
        let ratio = self.to_real()?.into_exact()?;
        Some(Real::integer(ratio.denom().clone()).into_number())
    }

    /// The real part.
    #[must_use]
    pub fn real_part(&self) -> Self {
        self.to_complex().real.into_number()
    }

    /// The imaginary part, which is `0` for a real number.
    #[must_use]
    pub fn imag_part(&self) -> Self {
        self.to_complex().imaginary.into_number()
    }

    /// Compares by value, with no rounding. Returns `None` if either number is complex or NaN.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// let third: Number = "1/3".parse()?;
    /// assert_eq!(third.compare(&Number::from(1.0 / 3.0)), Some(std::cmp::Ordering::Greater));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self.0.content(), other.0.content()) {
            (Content::Integer(a), Content::Integer(b)) => Some(a.cmp(&b)),
            (Content::Float(a, _), Content::Float(b, _)) => a.partial_cmp(&b),
            (Content::Integer(n), Content::Float(x, _)) => compare_with_float(n, x),
            (Content::Float(x, _), Content::Integer(n)) => {
                compare_with_float(n, x).map(Ordering::reverse)
            }
            (Content::Text(_, a), Content::Text(_, b)) if is_integer(a) && is_integer(b) => {
                Some(compare_digits(a, b))
            }
            // An integer that is stored as text is beyond every `i64`, so its sign decides.
            (Content::Text(_, a), Content::Integer(_)) if is_integer(a) => {
                Some(compare_digits(a, "0"))
            }
            (Content::Integer(_), Content::Text(_, b)) if is_integer(b) => {
                Some(compare_digits("0", b))
            }
            _ => self.to_real()?.compare(&other.to_real()?),
        }
    }

    /// Returns the exact value of decimal digits, which may have a sign and a point. Panics on any
    /// other text.
    pub(crate) fn parse_exact(digits: &str) -> Self {
        let text = format!("#e{digits}");
        let number = Syntax::of_r7rs(&text).and_then(|syntax| syntax.value(Limits::NONE).ok());
        number.expect("the caller has checked the digits")
    }

    /// Returns `self + count * step`, which is inexact if either number is.
    pub(crate) fn plus_steps(&self, step: &Self, count: usize) -> Self {
        // Fast path: all of it fits in `i64`.
        if let Some(start) = self.as_i64()
            && let Some(step_i64) = step.as_i64()
            && let Ok(count_i64) = i64::try_from(count)
            && let Some(distance) = step_i64.checked_mul(count_i64)
            && let Some(sum) = start.checked_add(distance)
        {
            return sum.into();
        }

        // Fast path: either number is a float, and neither is complex, so both convert to `f64`.
        let is_float = |number: &Self| matches!(number.0.content(), Content::Float(..));
        if (is_float(self) || is_float(step))
            && let Some(start) = self.to_f64()
            && let Some(step_f64) = step.to_f64()
        {
            return Real::Float(start).plus_steps(&Real::Float(step_f64), count).into_number();
        }

        // In general, the real and the imaginary part are computed separately.
        let start = self.to_complex();
        let step = step.to_complex();
        let real = start.real.plus_steps(&step.real, count);
        let imaginary = start.imaginary.plus_steps(&step.imaginary, count);
        Complex { real, imaginary }.into_number()
    }

    /// Returns the number in a form to compute with, or `None` if it is complex.
    fn to_real(&self) -> Option<Real> {
        self.is_real().then(|| self.to_complex().real)
    }

    /// Returns the real and imaginary parts in a form to compute with. For a real number, the
    /// imaginary part is an exact zero.
    fn to_complex(&self) -> Complex {
        match self.0.content() {
            Content::Integer(n) => Complex::from_real(Real::integer(n.into())),
            Content::Float(x, _) => Complex::from_real(Real::Float(x)),
            _ => {
                // Any other number is stored as text. It exists already, so no size limit applies.
                let syntax = self.0.text(TextKind::Number).and_then(Syntax::of_r7rs);
                let complex = syntax.and_then(|syntax| syntax.to_complex(Limits::NONE).ok());
                complex.expect("a number is stored as text that parses")
            }
        }
    }
}

/// Compares an integer with a float exactly. Returns `None` if `x` is NaN.
#[inline]
fn compare_with_float(n: i64, x: f64) -> Option<Ordering> {
    let after_rounding = (n as f64).partial_cmp(&x)?;
    // Rounding `n` can make unequal numbers seem equal, but cannot reverse their order. If they
    // seem equal, `x` is a whole number, so both can be compared exactly as `i128`.
    Some(after_rounding.then_with(|| i128::from(n).cmp(&(x as i128))))
}

/// Compares integers by their texts, which have no leading zeros.
fn compare_digits(a: &str, b: &str) -> Ordering {
    // A longer text has the greater magnitude. Texts of one length compare as their digits do.
    let by_magnitude = || a.len().cmp(&b.len()).then_with(|| a.cmp(b));
    match (a.starts_with('-'), b.starts_with('-')) {
        (false, false) => by_magnitude(),
        (true, true) => by_magnitude().reverse(),
        (true, false) => Ordering::Less,
        (false, true) => Ordering::Greater,
    }
}

/// Widens a float so that it prints with the same digits: `0.1_f32` becomes `0.1`, where a cast
/// gives `0.10000000149011612`. If that result would not narrow back to `x`, this is a plain cast.
#[must_use]
pub fn widen_as_written(x: f32) -> f64 {
    match ryu::Buffer::new().format(x).parse::<f64>() {
        Ok(wide) if wide as f32 == x => wide,
        _ => f64::from(x),
    }
}

/// Whether a number that is stored as text is an integer, and so neither complex nor a ratio.
pub(crate) fn is_integer(number: &str) -> bool {
    !number.ends_with('i') && !number.as_bytes().contains(&b'/')
}
