//! Conversions to and from the types of the `num` crates.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::Real;
use crate::{Error, Number};

impl From<BigInt> for Number {
    fn from(n: BigInt) -> Self {
        Real::integer(n).into_number()
    }
}

impl From<BigRational> for Number {
    /// Panics if the denominator is zero, as `BigRational` itself does.
    fn from(ratio: BigRational) -> Self {
        Real::Exact(ratio.reduced()).into_number()
    }
}

impl TryFrom<&Number> for BigRational {
    type Error = Error;

    fn try_from(number: &Number) -> Result<Self, Error> {
        number
            .to_real()
            .and_then(Real::into_exact)
            .ok_or_else(|| Error::refusal(&"an exact real number", &number.0))
    }
}

impl TryFrom<&Number> for BigInt {
    type Error = Error;

    fn try_from(number: &Number) -> Result<Self, Error> {
        match BigRational::try_from(number) {
            Ok(ratio) if ratio.is_integer() => {
                let (numerator, _) = ratio.into_raw();
                Ok(numerator)
            }
            _ => Err(Error::refusal(&"an exact integer", &number.0)),
        }
    }
}
