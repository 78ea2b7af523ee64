//! The number syntax of R7RS, section 7.1.1.
//!
//! Recognising a number is kept apart from computing it: the printer needs only the first, to know
//! which symbols to put between bars.

use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::{Pow, Zero};

use super::Real;
use crate::Number;

const EXPONENT_MARKS: [char; 10] = ['e', 'E', 's', 'S', 'f', 'F', 'd', 'D', 'l', 'L'];

/// Bounds on the work that one number can ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limits {
    pub digits: usize,
    pub exponent: usize,
}

impl Limits {
    pub const DEFAULT: Self = Self { digits: 10_000, exponent: 10_000 };
    pub const NONE: Self = Self { digits: usize::MAX, exponent: usize::MAX };

    /// How many digits the exact exponents of one input may add in all.
    ///
    /// That is a thousand numbers of the largest size. A lower limit on exponents does not lower
    /// it, because a long file of small numbers is harmless.
    pub fn growth_budget(self) -> usize {
        self.exponent.max(Self::DEFAULT.exponent).saturating_mul(1000)
    }
}

/// Why text in the form of a number has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    ZeroDenominator,
    NoExactValue,
    TooManyDigits,
    ExponentTooLarge,
}

/// Text that has the form of a number.
pub(crate) struct Syntax<'a> {
    radix: u32,
    exactness: Option<Exactness>,
    first: RealSyntax<'a>,
    second: RealSyntax<'a>,
    is_polar: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Exactness {
    Exact,
    Inexact,
}

#[derive(Clone, Copy)]
struct RealSyntax<'a> {
    is_negative: bool,
    magnitude: Magnitude<'a>,
}

#[derive(Clone, Copy)]
enum Magnitude<'a> {
    Ratio { numerator: &'a str, denominator: &'a str },
    Decimal { text: &'a str, whole: &'a str, fraction: &'a str, exponent: &'a str },
    NonFinite(f64),
}

impl<'a> Syntax<'a> {
    /// With `has_precisions`, an exponent may also follow `s`, `f`, `d` or `l`, as in R6RS.
    pub fn of(mut text: &'a str, has_precisions: bool) -> Option<Self> {
        let (mut radix, mut exactness) = (None, None);
        while let [b'#', letter, ..] = text.as_bytes() {
            let is_repeated = match letter.to_ascii_lowercase() {
                b'b' => radix.replace(2).is_some(),
                b'o' => radix.replace(8).is_some(),
                b'd' => radix.replace(10).is_some(),
                b'x' => radix.replace(16).is_some(),
                b'e' => exactness.replace(Exactness::Exact).is_some(),
                b'i' => exactness.replace(Exactness::Inexact).is_some(),
                _ => return None,
            };
            if is_repeated {
                return None;
            }
            text = &text[2..];
        }
        let radix = radix.unwrap_or(10);
        let marks: &[char] = if has_precisions { &EXPONENT_MARKS } else { &EXPONENT_MARKS[..2] };
        let complex =
            |first, second, is_polar| Some(Self { radix, exactness, first, second, is_polar });
        let zero = RealSyntax::integer(false, "0");

        if let Some(imaginary) = RealSyntax::imaginary(text, radix, marks) {
            return complex(zero, imaginary, false);
        }
        let (first, rest) = RealSyntax::prefix(text, radix, marks)?;
        if rest.is_empty() {
            complex(first, zero, false)
        } else if let Some(angle) = rest.strip_prefix('@') {
            let (angle, "") = RealSyntax::prefix(angle, radix, marks)? else { return None };
            complex(first, angle, true)
        } else {
            complex(first, RealSyntax::imaginary(rest, radix, marks)?, false)
        }
    }

    pub fn value(&self, limits: Limits) -> Result<Number, Fault> {
        self.parts(limits).map(|(real, imaginary)| Number::complex(real, imaginary))
    }

    pub(super) fn parts(&self, limits: Limits) -> Result<(Real, Real), Fault> {
        let first = self.first.value(self.radix, self.exactness, limits)?;
        // `#i1` is real: a prefix does not make the missing part an inexact zero.
        let second = match self.second.value(self.radix, None, limits) {
            Ok(zero) if zero.is_exact_zero() => return Ok((first, zero)),
            _ => self.second.value(self.radix, self.exactness, limits)?,
        };
        if !self.is_polar {
            return Ok((first, second));
        }
        let part = |factor: f64| match (first.to_f64() * factor, self.exactness) {
            (x, Some(Exactness::Exact)) => {
                BigRational::from_float(x).map(Real::Exact).ok_or(Fault::NoExactValue)
            }
            (x, _) => Ok(Real::Float(x)),
        };
        let (sine, cosine) = second.to_f64().sin_cos();
        Ok((part(cosine)?, part(sine)?))
    }
}

fn split_digits(text: &str, radix: u32) -> (&str, &str) {
    text.split_at(
        text.bytes().position(|byte| !char::from(byte).is_digit(radix)).unwrap_or(text.len()),
    )
}

fn split_sign(text: &str) -> (&str, &str) {
    text.split_at(usize::from(text.starts_with(['+', '-'])))
}

impl<'a> RealSyntax<'a> {
    fn integer(is_negative: bool, numerator: &'a str) -> Self {
        Self { is_negative, magnitude: Magnitude::Ratio { numerator, denominator: "1" } }
    }

    /// The whole of `text` as `+i` or `-2.5i`.
    fn imaginary(text: &'a str, radix: u32, marks: &[char]) -> Option<Self> {
        let signed = text.strip_suffix(['i', 'I'])?;
        match split_sign(signed) {
            ("", _) => None,
            (sign, "") => Some(Self::integer(sign == "-", "1")),
            _ => Self::prefix(signed, radix, marks)
                .and_then(|(real, rest)| rest.is_empty().then_some(real)),
        }
    }

    /// The real number that `text` starts with, and what follows it.
    fn prefix(text: &'a str, radix: u32, marks: &[char]) -> Option<(Self, &'a str)> {
        let (sign, unsigned) = split_sign(text);
        let is_negative = sign == "-";
        let signed = |magnitude, rest| Some((Self { is_negative, magnitude }, rest));
        for (name, x) in [("inf.0", f64::INFINITY), ("nan.0", f64::NAN)] {
            if let Some((start, rest)) = unsigned.split_at_checked(name.len())
                && !sign.is_empty()
                && start.eq_ignore_ascii_case(name)
            {
                return signed(Magnitude::NonFinite(x), rest);
            }
        }
        let (whole, rest) = split_digits(unsigned, radix);
        if let Some((denominator, rest)) =
            rest.strip_prefix('/').map(|rest| split_digits(rest, radix))
        {
            let ratio = Magnitude::Ratio { numerator: whole, denominator };
            return signed(ratio, rest).filter(|_| !whole.is_empty() && !denominator.is_empty());
        }
        if radix != 10 || !(rest.starts_with('.') || rest.starts_with(marks)) {
            return (!whole.is_empty()).then(|| (Self::integer(is_negative, whole), rest));
        }
        let (fraction, mut rest) =
            rest.strip_prefix('.').map_or(("", rest), |rest| split_digits(rest, 10));
        let mut exponent = "0";
        if let Some(signed_digits) = rest.strip_prefix(marks) {
            let (digits, after) = split_digits(split_sign(signed_digits).1, 10);
            if digits.is_empty() {
                return None;
            }
            (exponent, rest) = signed_digits.split_at(signed_digits.len() - after.len());
        }
        let text = &unsigned[..unsigned.len() - rest.len()];
        signed(Magnitude::Decimal { text, whole, fraction, exponent }, rest)
            .filter(|_| whole.len() + fraction.len() > 0)
    }

    fn value(
        self,
        radix: u32,
        exactness: Option<Exactness>,
        limits: Limits,
    ) -> Result<Real, Fault> {
        let integer = |digits: &str| {
            if digits.len() > limits.digits {
                return Err(Fault::TooManyDigits);
            }
            Ok(BigUint::parse_bytes(digits.as_bytes(), radix).expect("the digits were checked"))
        };
        let magnitude = match (self.magnitude, exactness) {
            (Magnitude::NonFinite(_), Some(Exactness::Exact)) => return Err(Fault::NoExactValue),
            (Magnitude::NonFinite(x), _) => Real::Float(x),
            (Magnitude::Ratio { numerator, denominator }, _) => {
                let exact = Real::Exact(ratio(integer(numerator)?, integer(denominator)?)?);
                if exactness == Some(Exactness::Inexact) {
                    Real::Float(exact.to_f64())
                } else {
                    exact
                }
            }
            (Magnitude::Decimal { whole, fraction, exponent, .. }, Some(Exactness::Exact)) => {
                let digits = integer(&[whole, fraction].concat())?;
                let exponent = exponent
                    .parse::<i32>()
                    .ok()
                    .filter(|n| n.unsigned_abs() as usize <= limits.exponent);
                let scale =
                    i64::from(exponent.ok_or(Fault::ExponentTooLarge)?) - fraction.len() as i64;
                let power = BigUint::from(10_u8).pow(scale.unsigned_abs());
                match scale {
                    ..0 => Real::Exact(ratio(digits, power)?),
                    _ => Real::integer((digits * power).into()),
                }
            }
            (Magnitude::Decimal { whole, fraction, .. }, _)
                if whole.len() + fraction.len() > limits.digits =>
            {
                return Err(Fault::TooManyDigits);
            }
            (Magnitude::Decimal { text, .. }, _) => Real::Float(
                text.replace(EXPONENT_MARKS, "e").parse().expect("Rust reads every Scheme decimal"),
            ),
        };
        Ok(match magnitude {
            Real::Exact(ratio) if self.is_negative => Real::Exact(-ratio),
            Real::Float(x) if self.is_negative => Real::Float(-x),
            positive => positive,
        })
    }
}

fn ratio(numerator: BigUint, denominator: BigUint) -> Result<BigRational, Fault> {
    if denominator.is_zero() {
        return Err(Fault::ZeroDenominator);
    }
    // Euclid's way: num's binary GCD is quadratic in the larger number, however small the other is,
    // and a short `#e1e-9999` must not cost what a long number does.
    let (mut divisor, mut rest) = (numerator.clone(), denominator.clone());
    while !rest.is_zero() {
        (rest, divisor) = (&divisor % &rest, rest);
    }
    Ok(BigRational::new_raw((&numerator / &divisor).into(), (&denominator / &divisor).into()))
}
