//! Arithmetic, which the library leaves to its users. `mod.rs` explains the rows.
//!
//! A number is *exact* if it is an integer or a fraction of any size, and *inexact* if it is a
//! float. As in any Scheme, a result is exact only if all the operands are exact.

use std::cmp::Ordering;

use num_rational::BigRational;
use num_traits::Num;
use scheme_lists::prelude::*;

use crate::error::Result;
use crate::procedure::Builtin;

pub const ALL: &[Builtin] = builtins! {
    ["+"] (terms: many number) => Operation::Add.fold(0.into(), &terms);
    ["*"] (factors: many number) => Operation::Multiply.fold(1.into(), &factors);
    ["-"] (first: number, rest: many number) => {
        if rest.is_empty() { negate(&first) } else { Operation::Subtract.fold(first, &rest) }
    };
    ["quotient" quotient, "remainder" remainder, "modulo" modulo] (a: number, b: number) => f(&a, &b)?;
    ["abs"] (n: number) => if sign(&n) == Some(Ordering::Less) { negate(&n) } else { n };
    ["max"] (first: number, rest: many number) => extreme(first, &rest, Ordering::Greater);
    ["min"] (first: number, rest: many number) => extreme(first, &rest, Ordering::Less);

    ["="] (numbers: many number) => are_ordered(&numbers, Ordering::is_eq);
    ["<"] (numbers: many number) => are_ordered(&numbers, Ordering::is_lt);
    [">"] (numbers: many number) => are_ordered(&numbers, Ordering::is_gt);
    ["<="] (numbers: many number) => are_ordered(&numbers, Ordering::is_le);
    [">="] (numbers: many number) => are_ordered(&numbers, Ordering::is_ge);
    ["zero?"] (n: number) => is_zero(&n);
    ["positive?"] (n: number) => sign(&n) == Some(Ordering::Greater);
    ["negative?"] (n: number) => sign(&n) == Some(Ordering::Less);
    ["even?"] (n: number) => is_even(&n)?;
    ["odd?"] (n: number) => !is_even(&n)?;
    ["number?"] (x: any) => x.as_number().is_some();
    ["integer?"] (x: any) => x.as_number().is_some_and(is_integer);
};

#[derive(Clone, Copy)]
enum Operation {
    Add,
    Subtract,
    Multiply,
    Quotient,
    Remainder,
}

impl Operation {
    /// Combines the numbers from left to right, as in `(first - rest[0]) - rest[1]`.
    fn fold(self, first: Number, rest: &[Number]) -> Number {
        rest.iter().fold(first, |so_far, n| self.apply(&so_far, n))
    }

    /// Does the operation in the cheapest Rust type that suits both numbers.
    fn apply(self, a: &Number, b: &Number) -> Number {
        if let (Some(a), Some(b)) = (a.as_i64(), b.as_i64()) {
            // No operation on two `i64` values can overflow an `i128`.
            self.compute(i128::from(a), i128::from(b)).into()
        } else if let (Ok(a), Ok(b)) = (BigRational::try_from(a), BigRational::try_from(b)) {
            self.compute(a, b).into()
        } else {
            // At least one of the numbers is inexact.
            self.compute(to_float(a), to_float(b)).into()
        }
    }

    /// Does the operation in the Rust type `T`. A divisor must not be zero.
    fn compute<T: Num + Clone>(self, a: T, b: T) -> T {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Remainder => a % b,
            Self::Quotient => {
                // The result must be whole even if `T` has fractions: 7 by 2 is `(7 - 1) / 2`.
                let remainder = a.clone() % b.clone();
                (a - remainder) / b
            }
        }
    }
}

fn negate(n: &Number) -> Number {
    Operation::Multiply.apply(n, &Number::from(-1))
}

fn quotient(dividend: &Number, divisor: &Number) -> Result<Number> {
    check_division(dividend, divisor)?;
    Ok(Operation::Quotient.apply(dividend, divisor))
}

/// Returns the remainder that has the sign of the dividend: `(remainder -7 2)` is -1.
fn remainder(dividend: &Number, divisor: &Number) -> Result<Number> {
    check_division(dividend, divisor)?;
    Ok(Operation::Remainder.apply(dividend, divisor))
}

/// Returns the remainder that has the sign of the divisor: `(modulo -7 2)` is 1.
fn modulo(dividend: &Number, divisor: &Number) -> Result<Number> {
    // A remainder is smaller than the divisor, so their sum always has the divisor's sign.
    let sum = Operation::Add.apply(&remainder(dividend, divisor)?, divisor);
    remainder(&sum, divisor)
}

/// Fails unless both numbers are integers and the divisor is not zero.
fn check_division(dividend: &Number, divisor: &Number) -> Result<()> {
    for n in [dividend, divisor] {
        if !is_integer(n) {
            return Err(Error::custom(format!("expected an integer, found {n}")));
        }
    }
    if is_zero(divisor) {
        return Err(Error::custom("division by zero"));
    }
    Ok(())
}

fn to_float(n: &Number) -> f64 {
    n.to_f64().unwrap_or(f64::NAN)
}

/// Returns how the number compares with zero, or `None` for a NaN.
fn sign(n: &Number) -> Option<Ordering> {
    n.compare(&Number::from(0))
}

fn is_zero(n: &Number) -> bool {
    sign(n) == Some(Ordering::Equal)
}

/// Returns whether the number is whole. As in Scheme, a float such as `2.0` counts too.
fn is_integer(n: &Number) -> bool {
    if n.as_i64().is_some() {
        return true;
    }
    // Only an exact number has a denominator.
    match n.denominator() {
        Some(denominator) => denominator == Number::from(1),
        None => to_float(n).fract() == 0.0,
    }
}

fn is_even(n: &Number) -> Result<bool> {
    Ok(is_zero(&remainder(n, &Number::from(2))?))
}

/// Returns whether each number and the next compare in a way that `test` accepts.
fn are_ordered(numbers: &[Number], test: fn(Ordering) -> bool) -> bool {
    numbers.is_sorted_by(|a, b| a.compare(b).is_some_and(test))
}

/// Returns the largest number if `wanted` is `Greater`, or the smallest if it is `Less`. The result
/// is inexact if any of the numbers is: `(max 2 1.0)` is `2.0`.
fn extreme(first: Number, rest: &[Number], wanted: Ordering) -> Number {
    let are_all_exact = first.is_exact() && rest.iter().all(Number::is_exact);

    let mut best = first;
    for n in rest {
        if n.compare(&best) == Some(wanted) {
            best = n.clone();
        }
    }
    if are_all_exact { best } else { to_float(&best).into() }
}
