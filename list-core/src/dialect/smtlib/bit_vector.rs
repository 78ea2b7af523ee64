//! SMT-LIB's bit-vectors.

use std::fmt;

use num_bigint::BigUint;

use crate::data::{from_both, try_from_owned};
use crate::{Datum, Error, ErrorKind, Mode, Number};

/// A bit-vector of SMT-LIB: a number with a width.
///
/// As a datum it is the keyword of its spelling, `#:|#x0F|`, which the `smtlib` dialect reads and
/// writes as `#x0F`. In a macro, a plain `#x0F` is Scheme's 15.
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

/// The digits of a literal, and how many bits each has.
pub(super) fn digits(literal: &str) -> Option<(&str, u32)> {
    let (digits, bits) =
        literal.strip_prefix("#x").zip(Some(4)).or(literal.strip_prefix("#b").zip(Some(1)))?;
    (!digits.is_empty() && digits.chars().all(|c| c.is_digit(1 << bits))).then_some((digits, bits))
}

impl BitVector {
    /// The bit-vector with this unsigned value.
    ///
    /// # Errors
    ///
    /// Fails unless `width` is from 1 to 2³⁰, and the value is an integer that so many bits can hold.
    pub fn new(value: impl Into<Number>, width: usize) -> Result<Self, Error> {
        let value = value.into();
        match value.to_string().parse::<BigUint>() {
            Ok(value) if (1..=1 << 30).contains(&width) && value.bits() <= width as u64 => {
                Ok(Self { value, width })
            }
            _ => Err(Error::new(
                ErrorKind::OutOfRange,
                format_args!("{value} is no bit-vector of width {width}"),
            )),
        }
    }

    /// The value, unsigned.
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
    /// In hexadecimal if the width allows, and otherwise in binary.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (prefix, digits, len) = match self.width % 4 {
            0 => ("#x", format!("{:X}", self.value), self.width / 4),
            _ => ("#b", format!("{:b}", self.value), self.width),
        };
        write!(f, "{prefix}{}{digits}", "0".repeat(len - digits.len()))
    }
}

from_both! {
    BitVector => |bits| Self::keyword(bits.to_string());
}

impl<M: Mode> TryFrom<&Datum<M>> for BitVector {
    type Error = Error;

    fn try_from(datum: &Datum<M>) -> Result<Self, Error> {
        let read = |(digits, bits): (&str, u32)| {
            Some(Self {
                value: BigUint::parse_bytes(digits.as_bytes(), 1 << bits)?,
                width: digits.len() * bits as usize,
            })
        };
        datum
            .as_keyword()
            .and_then(digits)
            .and_then(read)
            .ok_or_else(|| Error::refusal(&"a bit-vector", datum))
    }
}

try_from_owned!(BitVector);
