//! A total order that agrees with `equal?`.
//!
//! Datums of different kinds are ordered by the *rank* of their kinds. Two containers of one kind
//! are ordered lexicographically: the first children that differ decide.
//!
//! The comparison does not recurse. Containers with children left to compare wait on the stack
//! `pending`. Shared parts could make it exponential, so `visits` records which cells it has
//! compared, and says whether two cells must be compared or can be skipped.
//!
//! `Content` shows how a datum is stored. Strings, symbols, keywords and big numbers are all
//! *text*. A *foreign* value is a user's Rust value, which is equal only to itself.

use std::cmp::Ordering;

use super::pending::{NextStep, Pending};
use super::visits::{Visit, Visits};
use crate::repr::{Content, Held, TextKind};
use crate::{Number, Persistent, Value};

impl Ord for Value {
    /// Numbers come first, ordered by value. Then come booleans, characters, strings, symbols,
    /// keywords, markers, bytevectors, lists, vectors and foreign values. Text is compared by code
    /// points, and lists and vectors by their elements. Of equal numbers, the exact one is less.
    fn cmp(&self, other: &Self) -> Ordering {
        if self.is_container() && other.is_container() {
            compare_containers(self, other, &mut Visits::default())
        } else {
            compare_shallow(self, other)
        }
    }
}

/// Walks two datums side by side, depth first, and returns the order of the first parts that differ.
fn compare_containers(a: &Value, b: &Value, visits: &mut Visits) -> Ordering {
    // `Pending` and `Visits` take each part as a `Held`, which here is just a reference.
    let mut a = Held::<Persistent>::new(a);
    let mut b = Held::<Persistent>::new(b);
    let mut pending = Pending::new();
    loop {
        if must_compare(&a, &b, visits) {
            let ordering = compare_shallow(&a, &b);
            if ordering.is_ne() {
                return ordering;
            }
            // `a` and `b` are of one kind here, so `b` is a container if `a` is.
            if a.is_container() {
                pending.push_children(a, b);
            }
        }

        (a, b) = match pending.next() {
            NextStep::Compare(a_child, b_child) => (a_child, b_child),
            NextStep::LengthsDiffer(ordering) => return ordering,
            NextStep::NothingLeft => return Ordering::Equal,
        };
    }
}

/// Returns false if two parts are already known to be equal. Otherwise it tells `visits` that they
/// are about to be compared.
///
/// `visits` takes any two parts that it has seen together to be equal. That is right once their
/// comparison has finished, because the walk ends at the first difference. The walk never relies on
/// an unfinished comparison, because a `Value` cannot equal a part of itself.
#[inline(always)]
fn must_compare(a: &Held<'_, Persistent>, b: &Held<'_, Persistent>, visits: &mut Visits) -> bool {
    // Comparing a short atom again is faster than recording it.
    let is_short_atom = !a.is_container() && a.work_to_read() == 0;
    is_short_atom || visits.visit(a, b, 1 + a.work_to_read()) == Visit::MustCompare
}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Returns the position of the datum's kind in the order. All numbers have one rank.
fn rank(datum: &Value) -> u8 {
    match datum.content() {
        Content::Integer(_) | Content::Float(..) | Content::Text(TextKind::Number, _) => 0,
        Content::Bool(_) => 1,
        Content::Char(_) => 2,
        Content::Text(TextKind::String, _) => 3,
        Content::Text(TextKind::Symbol, _) => 4,
        Content::Text(TextKind::Keyword, _) => 5,
        Content::Marker(_) => 6,
        Content::Bytes(_) => 7,
        Content::Null => 8,
        Content::Pair => 9,
        Content::Vector(_) => 10,
        Content::Foreign(_) => 11,
    }
}

/// Compares two datums by rank and then by their own content, but not by their children. So any two
/// pairs are `Equal` here, and so are any two vectors.
fn compare_shallow(a: &Value, b: &Value) -> Ordering {
    // Numbers are stored in several ways, but are all ordered by value.
    if let Some(a) = a.as_number()
        && let Some(b) = b.as_number()
    {
        return compare_numbers(a, b);
    }
    // The closure runs only if the ranks are equal, so `a` and `b` are then of one kind.
    rank(a).cmp(&rank(b)).then_with(|| match (a.content(), b.content()) {
        (Content::Bool(a), Content::Bool(b)) => a.cmp(&b),
        (Content::Char(a), Content::Char(b)) => a.cmp(&b),
        (Content::Text(_, a), Content::Text(_, b)) => a.cmp(b),
        (Content::Marker(a), Content::Marker(b)) => a.cmp(&b),
        (Content::Bytes(a), Content::Bytes(b)) => a.cmp(b),
        (Content::Foreign(_), _) => a.address().cmp(&b.address()),
        // Two empty lists, two pairs or two vectors have no content of their own.
        _ => Ordering::Equal,
    })
}

/// Orders any two numbers. Complex numbers go by their real parts, and then by their imaginary parts.
fn compare_numbers(a: &Number, b: &Number) -> Ordering {
    match a.compare(b) {
        // The common case is two real numbers with different values.
        Some(by_value) if by_value.is_ne() => by_value,
        // These are real numbers with one value, such as `1` and `1.0`, or one is a NaN.
        _ if a.is_real() && b.is_real() => compare_reals(a, b),
        // At least one number is complex.
        _ => compare_reals(&a.real_part(), &b.real_part())
            .then_with(|| compare_reals(&a.imag_part(), &b.imag_part())),
    }
}

/// Orders real numbers by value, with NaN last. Numbers of one value are ordered by [`tie_rank`].
fn compare_reals(a: &Number, b: &Number) -> Ordering {
    let is_nan = |n: &Number| as_float(n).is_some_and(f64::is_nan);
    // `compare` gives `None` only if there is a NaN. The NaN goes last, because `false < true`.
    let by_value = a.compare(b).unwrap_or_else(|| is_nan(a).cmp(&is_nan(b)));
    by_value.then_with(|| tie_rank(a).cmp(&tie_rank(b)))
}

/// Returns a key that orders the numbers which have one value but are not `equal?`. For example,
/// `0`, `-0.0` and `0.0` get 0, 1 and 2.
#[inline]
fn tie_rank(real: &Number) -> u8 {
    match as_float(real) {
        None => 0,
        Some(x) if x.is_sign_negative() => 1,
        Some(_) => 2,
    }
}

/// Returns a real number's value if it is a float, and `None` if it is exact.
#[inline]
fn as_float(real: &Number) -> Option<f64> {
    if real.is_exact() { None } else { real.to_f64() }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns a full binary tree of 50 levels, with only `width` distinct pairs on each level.
    /// Trees with different strides are equal, but share their pairs in different ways.
    fn shared_tree(width: usize, stride: usize) -> Value {
        let mut level = vec![Value::NIL; width];
        for _ in 0..50 {
            let pair_above = |n: usize| {
                let car = &level[stride * n % width];
                let cdr = &level[(stride * n + 1) % width];
                Value::cons(car, cdr)
            };
            level = (0..width).map(pair_above).collect();
        }
        level.swap_remove(0)
    }

    #[test]
    fn equal_data_is_compared_in_linear_time_however_it_is_shared() {
        for width in [101, 1009] {
            let a = shared_tree(width, 2);
            let b = shared_tree(width, 3);
            let mut visits = Visits::default();
            assert!(compare_containers(&a, &b, &mut visits).is_eq());

            let work = visits.work;
            assert!((20 * width..=120 * width).contains(&work), "{work} for {width}");
        }
    }
}
