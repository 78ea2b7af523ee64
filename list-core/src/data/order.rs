//! A total order that agrees with `equal?`.

use std::cmp::Ordering;
use std::collections::HashSet;

use foldhash::fast::FixedState;

use crate::repr::{Content, Held, Text};
use crate::{Number, Persistent, Value};

impl Ord for Value {
    /// Numbers come first, by value; then booleans, characters, strings, symbols, keywords,
    /// markers, bytevectors, lists, vectors and foreign values. Text goes by code points, and lists
    /// and vectors element by element. Of equal numbers, the exact one is less.
    fn cmp(&self, other: &Self) -> Ordering {
        // Parts that are met again were equal the first time.
        let mut met = HashSet::<_, FixedState>::default();
        let (mut pending, mut next) = (Vec::new(), Some((self, other)));
        let mut work = 0;
        loop {
            let Some((a, b)) = next.take() else {
                let Some((a, b, index)): Option<(Held<'_, Persistent>, Held<'_, Persistent>, _)> =
                    pending.pop()
                else {
                    return Ordering::Equal;
                };
                match (a.child(index), b.child(index)) {
                    (Some(x), Some(y)) => next = Some((x.0, y.0)),
                    (x, y) if x.is_some() != y.is_some() => return x.is_some().cmp(&y.is_some()),
                    _ => continue,
                }
                pending.extend((index == 0 || !a.is_pair()).then_some((a, b, index + 1)));
                continue;
            };
            work += 1 + a.bulk();
            let (a, b) = (Held::new(a), Held::new(b));
            let is_recorded =
                work > 1000 && !a.is_immediate() && (a.may_be_shared() || b.may_be_shared());
            if a.address() == b.address() || is_recorded && !met.insert((a.address(), b.address()))
            {
                continue;
            }
            match compare_shallow(&a, &b) {
                Ordering::Equal => pending.extend(a.is_container().then_some((a, b, 0))),
                unequal => return unequal,
            }
        }
    }
}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

fn rank(datum: &Value) -> u8 {
    match datum.content() {
        Content::Integer(_) | Content::Float(..) | Content::Text(Text::Number, _) => 0,
        Content::Bool(_) => 1,
        Content::Char(_) => 2,
        Content::Text(Text::String, _) => 3,
        Content::Text(Text::Symbol, _) => 4,
        Content::Text(Text::Keyword, _) => 5,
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
        return match a.is_real() && b.is_real() {
            true => compare_reals(a, b),
            false => compare_reals(&a.real_part(), &b.real_part())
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
    let float = |n: &Number| n.to_f64().filter(|_| !n.is_exact());
    let is_nan = |n: &Number| float(n).is_some_and(f64::is_nan);
    let by_value = a.compare(b).unwrap_or_else(|| is_nan(a).cmp(&is_nan(b)));
    by_value
        .then_with(|| float(a).map(f64::is_sign_positive).cmp(&float(b).map(f64::is_sign_positive)))
}
