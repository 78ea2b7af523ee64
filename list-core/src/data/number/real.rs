//! Real numbers in a form to compute with.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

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

    pub fn exact(self) -> Option<BigRational> {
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

    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            // Multiplied out, because the ratios' own comparison recurses on their digits.
            (Self::Exact(a), Self::Exact(b)) => {
                Some((a.numer() * b.denom()).cmp(&(b.numer() * a.denom())))
            }
            (Self::Float(a), Self::Float(b)) => a.partial_cmp(b),
            (Self::Float(a), Self::Exact(_)) => match BigRational::from_float(*a) {
                Some(a) => Self::Exact(a).compare(other),
                None => a.partial_cmp(&0.0),
            },
            (Self::Exact(_), Self::Float(_)) => other.compare(self).map(Ordering::reverse),
        }
    }

    pub fn advanced(&self, step: &Self, index: usize) -> Self {
        match (self, step) {
            (Self::Exact(start), Self::Exact(step)) => {
                Self::Exact(start + step * BigInt::from(index))
            }
            // Zero times an infinite step would be NaN.
            _ if index == 0 => Self::Float(self.to_f64()),
            _ => Self::Float(self.to_f64() + step.to_f64() * index as f64),
        }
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
