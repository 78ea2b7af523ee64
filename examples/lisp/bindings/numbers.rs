//! Arithmetic, which the library leaves to its users.

use std::cmp::Ordering;

use num_rational::BigRational;
use num_traits::{Num, Zero};
use scheme_lists::prelude::*;

use crate::error::{LispError, Result};
use crate::procedure::Builtin;

pub const ALL: &[Builtin] = builtins! { f;
    ["+"] (terms: many number) => terms.iter().fold(0.into(), |sum, n| Operation::Add.apply(&sum, n));
    ["*"] (factors: many number) => factors.iter().fold(1.into(), |product, n| Operation::Multiply.apply(&product, n));
    ["-"] (first: number, rest: many number) => match rest[..] {
        [] => Operation::Multiply.apply(&first, &(-1).into()),
        _ => rest.iter().fold(first, |difference, n| Operation::Subtract.apply(&difference, n)),
    };
    ["quotient"] (a: number, b: number) => divide(Operation::Quotient, &a, &b)?;
    ["remainder"] (a: number, b: number) => divide(Operation::Remainder, &a, &b)?;
    ["modulo"] (a: number, b: number) => {
        divide(Operation::Remainder, &Operation::Add.apply(&divide(Operation::Remainder, &a, &b)?, &b), &b)?
    };
    ["abs"] (n: number) => if sign(&n) == Some(Ordering::Less) { Operation::Multiply.apply(&n, &(-1).into()) } else { n };
    ["max"] (first: number, rest: many number) => extreme(first, &rest, Ordering::Greater);
    ["min"] (first: number, rest: many number) => extreme(first, &rest, Ordering::Less);

    ["="] (numbers: many number) => are_ordered(&numbers, Ordering::is_eq);
    ["<"] (numbers: many number) => are_ordered(&numbers, Ordering::is_lt);
    [">"] (numbers: many number) => are_ordered(&numbers, Ordering::is_gt);
    ["<="] (numbers: many number) => are_ordered(&numbers, Ordering::is_le);
    [">="] (numbers: many number) => are_ordered(&numbers, Ordering::is_ge);
    ["zero?"] (n: number) => sign(&n) == Some(Ordering::Equal);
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
    fn on<T: Num + Clone>(self, a: T, b: T) -> T {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Quotient => (a.clone() - a % b.clone()) / b,
            Self::Remainder => a % b,
        }
    }

    fn apply(self, a: &Number, b: &Number) -> Number {
        if let (Some(a), Some(b)) = (a.as_i64(), b.as_i64()) {
            return self.on(i128::from(a), i128::from(b)).into();
        }
        match (BigRational::try_from(a), BigRational::try_from(b)) {
            (Ok(a), Ok(b)) => self.on(a, b).into(),
            _ => self.on(float(a), float(b)).into(),
        }
    }
}

fn float(n: &Number) -> f64 {
    n.to_f64().unwrap_or(f64::NAN)
}

fn sign(n: &Number) -> Option<Ordering> {
    n.compare(&0.into())
}

fn is_integer(n: &Number) -> bool {
    n.as_i64().is_some()
        || n.denominator()
            .map_or_else(|| float(n).fract().is_zero(), |denominator| denominator == 1.into())
}

fn is_even(n: &Number) -> Result<bool> {
    Ok(sign(&divide(Operation::Remainder, n, &2.into())?) == Some(Ordering::Equal))
}

fn divide(operation: Operation, a: &Number, b: &Number) -> Result<Number> {
    match [a, b].into_iter().find(|n| !is_integer(n)) {
        Some(n) => Err(LispError::new(format_args!("expected an integer, found {n}"))),
        None if sign(b) == Some(Ordering::Equal) => Err(LispError::new("division by zero")),
        None => Ok(operation.apply(a, b)),
    }
}

fn are_ordered(numbers: &[Number], test: fn(Ordering) -> bool) -> bool {
    numbers.is_sorted_by(|a, b| a.compare(b).is_some_and(test))
}

fn extreme(first: Number, rest: &[Number], wanted: Ordering) -> Number {
    let is_exact = first.is_exact() && rest.iter().all(Number::is_exact);
    let best = rest
        .iter()
        .fold(first, |best, n| if n.compare(&best) == Some(wanted) { n.clone() } else { best });
    if is_exact { best } else { float(&best).into() }
}
