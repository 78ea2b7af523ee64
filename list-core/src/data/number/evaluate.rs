//! Computing the value of a number whose text `syntax` has cut into pieces.
//!
//! An *exact* number is a ratio of integers of any size, and an *inexact* number is a float. Without
//! a prefix `#e` or `#i`, integers and ratios are exact, and decimals such as `1.5` are inexact.
//!
//! A short text such as `#e1e999999999` can ask for a huge exact number. So `Limits` bound the
//! digits and the exponent, and a number beyond them is a `NumberError`.
//!
//! An `Evaluator` has the radix, the prefix for exactness if any, and the limits. It turns the
//! pieces of one real number, a sign and a *magnitude*, into a `Real`, which is exact or a float.

use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::{Pow, Zero};

use super::syntax::{
    Coordinates, Decimal, Exactness, Magnitude, R6RS_EXPONENT_MARKS, RealSyntax, Syntax,
};
use super::{Complex, Real};
use crate::Number;

/// Bounds on the work that one number can ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limits {
    /// The most digits that a numerator, a denominator or a decimal may have.
    pub digits: usize,
    /// The largest exponent, positive or negative, that an exact decimal may have.
    pub exponent: usize,
}

impl Limits {
    pub const DEFAULT: Self = Self { digits: 10_000, exponent: 10_000 };
    pub const NONE: Self = Self { digits: usize::MAX, exponent: usize::MAX };

    /// Returns by how many digits all the numbers of one input may grow through their exponents. For
    /// example, the short text `#e1e9999` grows to ten thousand digits.
    ///
    /// The budget is enough for a thousand numbers with the largest exponent. A limit below the default
    /// does not lower the budget, because a long file of small numbers is harmless.
    pub fn growth_budget(self) -> usize {
        self.exponent.max(Self::DEFAULT.exponent).saturating_mul(1000)
    }
}

/// Why text in the form of a number has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NumberError {
    ZeroDenominator,
    NoExactValue,
    TooManyDigits,
    ExponentTooLarge,
}

impl Syntax<'_> {
    pub fn value(&self, limits: Limits) -> Result<Number, NumberError> {
        self.to_complex(limits).map(Complex::into_number)
    }

    /// Computes the real and the imaginary part, from text such as `1+2i` or the polar `1@2`.
    ///
    /// A number is real only if its imaginary part is an exact zero. So the prefix `#i` leaves such
    /// a zero exact: `#i1` gives the parts `1.0` and `0`.
    pub(super) fn to_complex(&self, limits: Limits) -> Result<Complex, NumberError> {
        let evaluator = Evaluator { radix: self.radix, exactness: self.exactness, limits };
        match self.coordinates {
            Coordinates::Rectangular { real, imaginary } => {
                let real = evaluator.real(real)?;
                let imaginary = evaluator.real_keeping_exact_zero(imaginary)?;
                Ok(Complex { real, imaginary })
            }
            Coordinates::Polar { radius, angle } => evaluator.polar(radius, angle),
        }
    }
}

/// What the value of a real number depends on, besides its own text.
#[derive(Clone, Copy)]
struct Evaluator {
    radix: u32,
    /// What the prefix asks for, if there is one.
    exactness: Option<Exactness>,
    limits: Limits,
}

impl Evaluator {
    /// Converts the polar number `radius@angle` to a real and an imaginary part.
    ///
    /// If the angle is an exact zero, the result is just the radius: `1/2@0` is `1/2`. Any other
    /// angle needs a sine and a cosine, so both parts are computed as floats. With the prefix `#e`,
    /// those floats are then converted to exact ratios.
    fn polar(self, radius: RealSyntax<'_>, angle: RealSyntax<'_>) -> Result<Complex, NumberError> {
        let radius = self.real(radius)?;
        let angle = self.real_keeping_exact_zero(angle)?;
        if angle.is_exact_zero() {
            return Ok(Complex::from_real(radius));
        }

        let (sine, cosine) = angle.to_f64().sin_cos();
        let real = self.make_exact_if_asked(radius.to_f64() * cosine)?;
        let imaginary = self.make_exact_if_asked(radius.to_f64() * sine)?;
        Ok(Complex { real, imaginary })
    }

    /// As `real`, but an exact zero stays exact whatever the prefix says. This is for an imaginary
    /// part or an angle, where an exact zero makes the number real: `#i1` is `1.0`, not `1.0+0.0i`.
    fn real_keeping_exact_zero(self, syntax: RealSyntax<'_>) -> Result<Real, NumberError> {
        let without_prefix = Self { exactness: None, ..self };
        match without_prefix.real(syntax) {
            Ok(value) if value.is_exact_zero() => Ok(value),
            _ => self.real(syntax),
        }
    }

    /// Computes a real number. It is exact or inexact as the prefix says, or else as it is written:
    /// `1/2` and `#e0.5` are exact, and `0.5` and `#i1/2` are floats.
    fn real(self, syntax: RealSyntax<'_>) -> Result<Real, NumberError> {
        let magnitude = match syntax.magnitude {
            // Infinity and NaN stay floats. They have no exact value, so `#e` makes this fail.
            Magnitude::NonFinite(x) => self.make_exact_if_asked(x)?,
            // An integer is a ratio with the denominator 1.
            Magnitude::Ratio { numerator, denominator } => {
                let numerator = self.parse_digits(numerator)?;
                let denominator = self.parse_digits(denominator)?;
                let exact = reduced_ratio(numerator, denominator)?;
                match self.exactness {
                    Some(Exactness::Inexact) => Real::Float(exact.to_f64()),
                    Some(Exactness::Exact) | None => exact,
                }
            }
            Magnitude::Decimal(decimal) => match self.exactness {
                Some(Exactness::Exact) => self.exact_decimal(decimal)?,
                Some(Exactness::Inexact) | None => self.inexact_decimal(decimal)?,
            },
        };
        Ok(if syntax.is_negative { magnitude.negated() } else { magnitude })
    }

    /// Returns `x`, as an exact number if the prefix is `#e`. That fails for infinity and NaN.
    fn make_exact_if_asked(self, x: f64) -> Result<Real, NumberError> {
        if self.exactness == Some(Exactness::Exact) {
            BigRational::from_float(x).map(Real::Exact).ok_or(NumberError::NoExactValue)
        } else {
            Ok(Real::Float(x))
        }
    }

    /// Returns the value of digits in the number's radix. Fails if there are too many.
    fn parse_digits(self, digits: &str) -> Result<BigUint, NumberError> {
        if digits.len() > self.limits.digits {
            return Err(NumberError::TooManyDigits);
        }
        Ok(BigUint::parse_bytes(digits.as_bytes(), self.radix).expect("the digits were checked"))
    }

    /// Returns the value of a decimal's exponent, such as `-3`. Fails if it is beyond the limit.
    #[inline]
    fn parse_exponent(self, text: &str) -> Result<i32, NumberError> {
        // The syntax has been checked, so parsing fails only on overflow.
        let exponent: i32 = text.parse().map_err(|_| NumberError::ExponentTooLarge)?;
        if exponent.unsigned_abs() as usize > self.limits.exponent {
            return Err(NumberError::ExponentTooLarge);
        }
        Ok(exponent)
    }

    /// Computes a decimal with no rounding, as `digits` times ten to the power `scale`. For
    /// `12.5e-3`, the digits are 125 and the scale is -4.
    fn exact_decimal(self, decimal: Decimal<'_>) -> Result<Real, NumberError> {
        let digits = self.parse_digits(&[decimal.whole, decimal.fraction].concat())?;
        let exponent = self.parse_exponent(decimal.exponent)?;

        // Each digit after the point divides the value by ten.
        let scale = i64::from(exponent) - decimal.fraction.len() as i64;
        let power = BigUint::from(10_u8).pow(scale.unsigned_abs());
        if scale < 0 {
            reduced_ratio(digits, power)
        } else {
            Ok(Real::integer((digits * power).into()))
        }
    }

    /// Computes the float that is nearest to a decimal.
    fn inexact_decimal(self, decimal: Decimal<'_>) -> Result<Real, NumberError> {
        if decimal.whole.len() + decimal.fraction.len() > self.limits.digits {
            return Err(NumberError::TooManyDigits);
        }
        // Rust knows only `e` as the letter before an exponent.
        let rust_text = decimal.text.replace(R6RS_EXPONENT_MARKS, "e");
        Ok(Real::Float(rust_text.parse().expect("Rust reads every Scheme decimal")))
    }
}

/// Returns the exact ratio in lowest terms.
///
/// `BigRational::new` would reduce it with a binary GCD, which is quadratic in the larger number
/// however small the other is. Euclid's algorithm keeps a short text such as `#e1e-9999` cheap.
fn reduced_ratio(numerator: BigUint, denominator: BigUint) -> Result<Real, NumberError> {
    if denominator.is_zero() {
        return Err(NumberError::ZeroDenominator);
    }
    let divisor = euclid_gcd(numerator.clone(), denominator.clone());
    let numerator = &numerator / &divisor;
    let denominator = &denominator / &divisor;
    Ok(Real::Exact(BigRational::new_raw(numerator.into(), denominator.into())))
}

fn euclid_gcd(mut a: BigUint, mut b: BigUint) -> BigUint {
    while !b.is_zero() {
        let remainder = &a % &b;
        a = b;
        b = remainder;
    }
    a
}
