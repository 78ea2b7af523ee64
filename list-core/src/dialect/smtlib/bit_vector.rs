//! SMT-LIB's bit-vectors, whose literals are written in hexadecimal or binary, as `#x0F` or
//! `#b101`.

use std::fmt;

use num_bigint::BigUint;

use crate::data::{from_both, try_from_owned};
use crate::{Datum, Error, ErrorKind, Mode, Number};

/// A bit-vector of SMT-LIB: a number with a width.
///
/// As a datum, it is a keyword whose name is its spelling, such as `#:|#x0F|`. The `smtlib` dialect
/// reads and writes that keyword as `#x0F`. In a macro, a plain `#x0F` is Scheme's number 15.
///
/// # Examples
///
/// ```
/// # use scheme_lists::{BitVector, prelude::*};
/// let mask = BitVector::new(15, 8)?;
/// let text = WriteOptions::new().dialect(Dialect::SmtLib).to_string(&quasiquote! { (bvand x ,mask) })?;
/// assert_eq!(text, "(bvand x #x0F)");
///
/// let reply = ReadOptions::new().dialect(Dialect::SmtLib).read("#b101")?;
/// let bits = BitVector::try_from(reply)?;
/// assert_eq!((bits.value().as_i64(), bits.width()), (Some(5), 3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct BitVector {
    value: BigUint,
    width: usize,
}

const MAX_WIDTH: usize = 1 << 30;
const BITS_PER_HEX_DIGIT: usize = 4;

/// A well-formed literal, such as `#x0F` or `#b101`.
pub(super) struct BitVectorLiteral<'a> {
    digits: &'a str,
    radix: u32,
}

impl<'a> BitVectorLiteral<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        let (prefix, digits) = text.split_at_checked(2)?;
        let radix = match prefix {
            "#x" => 16,
            "#b" => 2,
            _ => return None,
        };
        let is_well_formed = !digits.is_empty() && digits.chars().all(|c| c.is_digit(radix));
        is_well_formed.then_some(Self { digits, radix })
    }

    fn to_bit_vector(&self) -> Option<BitVector> {
        let value = BigUint::parse_bytes(self.digits.as_bytes(), self.radix)?;
        let bits_per_digit = self.radix.ilog2() as usize;
        Some(BitVector { value, width: self.digits.len() * bits_per_digit })
    }
}

impl BitVector {
    /// Returns the bit-vector of `width` bits that has this unsigned value.
    ///
    /// # Errors
    ///
    /// Fails unless `width` is from 1 to 2³⁰, and the value is a non-negative integer that fits in
    /// `width` bits.
    pub fn new(value: impl Into<Number>, width: usize) -> Result<Self, Error> {
        let value = value.into();
        match value.to_string().parse::<BigUint>() {
            Ok(value) if (1..=MAX_WIDTH).contains(&width) && value.bits() <= width as u64 => {
                Ok(Self { value, width })
            }
            _ => Err(Error::new(
                ErrorKind::OutOfRange,
                format_args!("{value} is no bit-vector of width {width}"),
            )),
        }
    }

    /// The value, as an unsigned integer.
    #[must_use]
    pub fn value(&self) -> Number {
        Number::parse_exact(&self.value.to_string())
    }

    /// The number of bits.
    #[must_use]
    pub fn width(&self) -> usize {
        self.width
    }
}

impl fmt::Display for BitVector {
    /// Writes the literal, in hexadecimal if the width is a multiple of four, and otherwise in
    /// binary.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (prefix, digits, digit_count) = if self.width.is_multiple_of(BITS_PER_HEX_DIGIT) {
            ("#x", format!("{:X}", self.value), self.width / BITS_PER_HEX_DIGIT)
        } else {
            ("#b", format!("{:b}", self.value), self.width)
        };
        let leading_zeros = "0".repeat(digit_count - digits.len());
        write!(f, "{prefix}{leading_zeros}{digits}")
    }
}

from_both! {
    BitVector => |bits| Self::keyword(bits.to_string());
}

impl<M: Mode> TryFrom<&Datum<M>> for BitVector {
    type Error = Error;

    fn try_from(datum: &Datum<M>) -> Result<Self, Error> {
        datum
            .as_keyword()
            .and_then(BitVectorLiteral::parse)
            .and_then(|literal| literal.to_bit_vector())
            .ok_or_else(|| Error::refusal(&"a bit-vector", datum))
    }
}

try_from_owned!(BitVector);
