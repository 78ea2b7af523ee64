//! Real and complex numbers in a form to compute with.
//!
//! A `Real` is *exact*, a ratio of integers of any size, or else a float. A `Complex` is two of
//! them. `into_number` turns either into the datum `Number`, which stores an `i64`, an `f64` or
//! canonical text.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use super::syntax::split_sign;
use crate::repr::TextKind;
use crate::{Number, Value};

#[derive(Clone)]
pub(super) enum Real {
    Exact(BigRational),
    Float(f64),
}

impl Real {
    pub fn zero() -> Self {
        Self::Exact(BigRational::zero())
    }

    pub fn integer(n: BigInt) -> Self {
        Self::Exact(n.into())
    }

    pub fn into_exact(self) -> Option<BigRational> {
        if let Self::Exact(ratio) = self { Some(ratio) } else { None }
    }

    pub fn is_exact_zero(&self) -> bool {
        matches!(self, Self::Exact(ratio) if ratio.is_zero())
    }

    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Exact(ratio) => ratio.to_f64().unwrap_or(f64::NAN),
            Self::Float(x) => *x,
        }
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Exact(ratio) => Self::Exact(-ratio),
            Self::Float(x) => Self::Float(-x),
        }
    }

    /// Compares by value, with no rounding. Returns `None` if either number is NaN.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            // This cross-multiplies, because `BigRational::cmp` recurses, and could overflow the
            // stack on long numbers.
            (Self::Exact(a), Self::Exact(b)) => {
                Some((a.numer() * b.denom()).cmp(&(b.numer() * a.denom())))
            }
            (Self::Float(a), Self::Float(b)) => a.partial_cmp(b),
            (Self::Float(a), Self::Exact(_)) => match BigRational::from_float(*a) {
                Some(a) => Self::Exact(a).compare(other),
                // `a` is infinite or NaN, so it compares alike with every exact number.
                None => a.partial_cmp(&0.0),
            },
            (Self::Exact(_), Self::Float(_)) => other.compare(self).map(Ordering::reverse),
        }
    }

    /// Returns `self + count * step`, which is a float if either number is.
    pub fn plus_steps(&self, step: &Self, count: usize) -> Self {
        if let (Self::Exact(start), Self::Exact(step)) = (self, step) {
            return Self::Exact(start + step * BigInt::from(count));
        }
        if count == 0 {
            // Zero times an infinite step would be NaN.
            return Self::Float(self.to_f64());
        }
        Self::Float(self.to_f64() + step.to_f64() * count as f64)
    }

    pub fn to_text(&self) -> String {
        match self {
            Self::Exact(ratio) => ratio.to_string(),
            Self::Float(x) => {
                let mut text = String::new();
                push_float(&mut text, *x);
                text
            }
        }
    }

    /// Stores the number as an `f64` or an `i64` if it is one, and otherwise as text.
    pub fn into_number(self) -> Number {
        match &self {
            Self::Float(x) => Number::from(*x),
            Self::Exact(ratio) => match ratio.numer().to_i64() {
                Some(n) if ratio.is_integer() => Number::from(n),
                _ => Number(Value::new_text(TextKind::Number, &self.to_text())),
            },
        }
    }
}

pub(super) struct Complex {
    pub real: Real,
    pub imaginary: Real,
}

impl Complex {
    pub fn from_real(real: Real) -> Self {
        Self { real, imaginary: Real::zero() }
    }

    /// Returns a real number if the imaginary part is an exact zero. Otherwise the number is stored
    /// as its shortest text: `1+2i`, `+2i` for `0+2i`, and `1-i` for `1-1i`.
    pub fn into_number(self) -> Number {
        if self.imaginary.is_exact_zero() {
            return self.real.into_number();
        }
        let mut text = if self.real.is_exact_zero() { String::new() } else { self.real.to_text() };

        let imaginary = self.imaginary.to_text();
        let (sign, magnitude) = split_sign(&imaginary);
        text.push_str(if sign.is_empty() { "+" } else { sign });
        if magnitude != "1" {
            text.push_str(magnitude);
        }
        text.push('i');
        Number(Value::new_text(TextKind::Number, &text))
    }
}

/// Appends the shortest text that reads back as `x`.
pub(crate) fn push_float(text: &mut String, x: f64) {
    if x.is_finite() {
        text.push_str(ryu::Buffer::new().format_finite(x));
    } else if x.is_nan() {
        text.push_str("+nan.0");
    } else {
        text.push_str(if x > 0.0 { "+inf.0" } else { "-inf.0" });
    }
}
