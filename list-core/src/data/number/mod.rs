//! Numbers: their parts, their order, and the little arithmetic that `iota` needs.

#[cfg(feature = "num")]
mod num;
mod parse;
mod real;

use std::cmp::Ordering;

pub(crate) use parse::{Fault, Limits, Syntax};
use real::Real;
pub(crate) use real::push_float;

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
    /// The value, if it is an exact integer that fits.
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
            _ => self.real().map(|real| real.to_f64()),
        }
    }

    /// Whether no part of the number is a float.
    #[must_use]
    pub fn is_exact(&self) -> bool {
        match self.0.content() {
            Content::Integer(_) => true,
            Content::Float(..) => false,
            // A float is written with a point or an exponent.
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
        self.real()?.exact().map(|ratio| Real::integer(ratio.numer().clone()).into_number())
    }

    /// The positive denominator in lowest terms, if the number is exact and real.
    #[must_use]
    pub fn denominator(&self) -> Option<Self> {
        self.real()?.exact().map(|ratio| Real::integer(ratio.denom().clone()).into_number())
    }

    /// The real part.
    #[must_use]
    pub fn real_part(&self) -> Self {
        self.parts().0.into_number()
    }

    /// The imaginary part, which is `0` for a real number.
    #[must_use]
    pub fn imag_part(&self) -> Self {
        self.parts().1.into_number()
    }

    /// Compares by value, with no rounding. `None` if either is complex or NaN.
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
            // Beyond `i64`, the sign decides.
            (Content::Text(_, a), Content::Integer(_)) if is_integer(a) => {
                Some(compare_digits(a, "0"))
            }
            (Content::Integer(_), Content::Text(_, b)) if is_integer(b) => {
                Some(compare_digits("0", b))
            }
            _ => self.real()?.compare(&other.real()?),
        }
    }

    /// The exact value of decimal digits, with any sign and point.
    pub(crate) fn parse_exact(digits: &str) -> Self {
        let number =
            Syntax::of(&format!("#e{digits}"), false).map(|syntax| syntax.value(Limits::NONE));
        number.and_then(Result::ok).expect("the caller has checked the digits")
    }

    /// `self + index * step`: inexact if either number is.
    pub(crate) fn advanced(&self, step: &Self, index: usize) -> Self {
        let small =
            || self.as_i64()?.checked_add(step.as_i64()?.checked_mul(index.try_into().ok()?)?);
        if let Some(n) = small() {
            return n.into();
        }
        if let (Content::Float(..), _) | (_, Content::Float(..)) =
            (self.0.content(), step.0.content())
            && let (Some(start), Some(step)) = (self.to_f64(), step.to_f64())
        {
            return Real::Float(start).advanced(&Real::Float(step), index).into_number();
        }
        let ((real, imaginary), (real_step, imaginary_step)) = (self.parts(), step.parts());
        Self::complex(real.advanced(&real_step, index), imaginary.advanced(&imaginary_step, index))
    }

    fn real(&self) -> Option<Real> {
        self.is_real().then(|| self.parts().0)
    }

    fn parts(&self) -> (Real, Real) {
        match self.0.content() {
            Content::Integer(n) => (Real::integer(n.into()), Real::zero()),
            Content::Float(x, _) => (Real::Float(x), Real::zero()),
            _ => self
                .0
                .text(TextKind::Number)
                .and_then(|text| Syntax::of(text, false))
                .and_then(|syntax| syntax.parts(Limits::NONE).ok())
                .expect("a number is stored as text that parses"),
        }
    }

    fn complex(real: Real, imaginary: Real) -> Self {
        if imaginary.is_exact_zero() {
            return real.into_number();
        }
        let mut text = if real.is_exact_zero() { String::new() } else { real.to_text() };
        let imaginary = imaginary.to_text();
        let (sign, magnitude) = if imaginary.starts_with(['+', '-']) {
            imaginary.split_at(1)
        } else {
            ("+", &*imaginary)
        };
        text.extend([sign, if magnitude == "1" { "" } else { magnitude }, "i"]);
        Self(Value::new_text(TextKind::Number, &text))
    }
}

/// Rounding keeps the order, so only a tie needs a closer look, and then the float is whole.
#[inline]
fn compare_with_float(n: i64, x: f64) -> Option<Ordering> {
    Some((n as f64).partial_cmp(&x)?.then_with(|| i128::from(n).cmp(&(x as i128))))
}

/// Compares integers by their texts, which have no leading zeros.
fn compare_digits(a: &str, b: &str) -> Ordering {
    let by_size = || a.len().cmp(&b.len()).then_with(|| a.cmp(b));
    match (a.starts_with('-'), b.starts_with('-')) {
        (false, false) => by_size(),
        (true, true) => by_size().reverse(),
        (is_a_negative, is_b_negative) => is_b_negative.cmp(&is_a_negative),
    }
}

/// The float with the shortest digits of this one, unless narrowing that would round twice.
#[must_use]
pub fn widen_as_written(x: f32) -> f64 {
    let short = ryu::Buffer::new().format(x).parse().ok().filter(|&wide: &f64| wide as f32 == x);
    short.unwrap_or(x.into())
}

/// Whether the text of a number that fits no word is that of an integer.
pub(crate) fn is_integer(number: &str) -> bool {
    !number.ends_with('i') && !number.as_bytes().contains(&b'/')
}
