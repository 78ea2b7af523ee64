//! A total order that agrees with `equal?`.

use std::cmp::Ordering;

use super::visits::Visits;
use crate::repr::{Content, Held, TextKind};
use crate::{Number, Persistent, Value};

impl Ord for Value {
    /// Numbers come first, by value; then booleans, characters, strings, symbols, keywords,
    /// markers, bytevectors, lists, vectors and foreign values. Text goes by code points, and lists
    /// and vectors element by element. Of equal numbers, the exact one is less.
    fn cmp(&self, other: &Self) -> Ordering {
        if self.is_container() && other.is_container() {
            compare_containers(self, other, &mut Visits::default())
        } else {
            compare_shallow(self, other)
        }
    }
}

/// No part is equal to one that holds it, so what `visits` takes for equal has been found so.
fn compare_containers(a: &Value, b: &Value, visits: &mut Visits) -> Ordering {
    let (mut a, mut b) = (Held::<Persistent>::new(a), Held::<Persistent>::new(b));
    let mut pending = Vec::new();
    loop {
        let is_small_atom = !a.is_container() && a.bulk() == 0;
        if is_small_atom || visits.is_new(&a, &b, 1 + a.bulk()) {
            match compare_shallow(&a, &b) {
                Ordering::Equal => pending.extend(a.is_container().then_some((a, b, 0))),
                unequal => return unequal,
            }
        }
        (a, b) = loop {
            let Some((a, b, index)) = pending.pop() else { return Ordering::Equal };
            match (a.child(index), b.child(index)) {
                (Some(x), Some(y)) => {
                    pending.extend((index == 0 || !a.is_pair()).then_some((a, b, index + 1)));
                    break (x, y);
                }
                (None, None) => {}
                (x, y) => return x.is_some().cmp(&y.is_some()),
            }
        };
    }
}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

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

/// Compares all but the children.
fn compare_shallow(a: &Value, b: &Value) -> Ordering {
    if let Some((a, b)) = a.as_number().zip(b.as_number()) {
        return match a.compare(b) {
            Some(unequal) if unequal.is_ne() => unequal,
            _ if a.is_real() && b.is_real() => compare_reals(a, b),
            _ => compare_reals(&a.real_part(), &b.real_part())
                .then_with(|| compare_reals(&a.imag_part(), &b.imag_part())),
        };
    }
    rank(a).cmp(&rank(b)).then_with(|| match (a.content(), b.content()) {
        (Content::Bool(a), Content::Bool(b)) => a.cmp(&b),
        (Content::Char(a), Content::Char(b)) => a.cmp(&b),
        (Content::Text(_, a), Content::Text(_, b)) => a.cmp(b),
        (Content::Marker(a), Content::Marker(b)) => a.cmp(&b),
        (Content::Bytes(a), Content::Bytes(b)) => a.cmp(b),
        (Content::Foreign(_), _) => a.address().cmp(&b.address()),
        _ => Ordering::Equal,
    })
}

/// NaN comes last.
fn compare_reals(a: &Number, b: &Number) -> Ordering {
    let float = |n: &Number| if n.is_exact() { None } else { n.to_f64() };
    let is_nan = |n: &Number| float(n).is_some_and(f64::is_nan);
    let by_value = a.compare(b).unwrap_or_else(|| is_nan(a).cmp(&is_nan(b)));
    by_value
        .then_with(|| float(a).map(f64::is_sign_positive).cmp(&float(b).map(f64::is_sign_positive)))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A full binary tree in `width` pairs a level, which `stride` wires in different ways.
    fn folded_tree(width: usize, stride: usize) -> Value {
        let level_above = |below: Vec<Value>, _| {
            let pair = |n: usize| {
                Value::cons(&below[stride * n % width], &below[(stride * n + 1) % width])
            };
            (0..width).map(pair).collect()
        };
        (0..50).fold(vec![Value::NIL; width], level_above).swap_remove(0)
    }

    #[test]
    fn equal_data_is_compared_in_linear_time_however_it_is_shared() {
        for width in [101, 1009] {
            let (a, b, mut visits) =
                (folded_tree(width, 2), folded_tree(width, 3), Visits::default());
            assert!(compare_containers(&a, &b, &mut visits).is_eq());
            assert!(
                (20 * width..=120 * width).contains(&visits.work),
                "{} for {width}",
                visits.work
            );
        }
    }
}
