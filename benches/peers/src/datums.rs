//! `Value` and `MutValue` against Chez Scheme and lexpr.

use std::borrow::Borrow;

use scheme_lists::prelude::*;

use crate::chez;
use crate::harness::{Harness, SIZES, Timing, digest, geometric_mean, scrambled};

/// Those in the mean. Chez's `equal?` is so slow on long lists that it would carry that.
const WORKS: [&str; 9] =
    ["cons", "length", "fold", "map", "filter", "reverse", "append", "sort", "assq"];
const ALLOCATING: [&str; 4] = ["cons", "map", "reverse", "append"];

fn int<M: Mode>(datum: &Datum<M>) -> i64 {
    datum.as_i64().unwrap()
}

fn ours<M: Mode>(harness: &mut Harness, label: &str, work: &str, size: usize) -> Timing {
    let name = &format!("{work} {size} {label}");
    let numbers = || Datum::<M>::from_iter(0..size);
    let of_list = |list: &Datum<M>| digest(list.iter().map(|item| int(item.borrow())));
    match work {
        "cons" => harness.time(
            name,
            &(size as i64),
            |&size| (0..size).rfold(Datum::NIL, |rest, n| cons(n, rest)),
            of_list,
        ),
        "length" => harness.time(name, &numbers(), |list| length(list).unwrap(), |&len| len as i64),
        "fold" => harness.time(
            name,
            &numbers(),
            |list| fold(|n, sum| sum + int(n), 0, list).unwrap(),
            |&sum| sum,
        ),
        "map" => harness.time(name, &numbers(), |list| map(|n| int(n) + 1, list).unwrap(), of_list),
        "filter" => harness.time(
            name,
            &numbers(),
            |list| filter(|n| int(n) % 2 == 0, list).unwrap(),
            of_list,
        ),
        "reverse" => harness.time(name, &numbers(), |list| reverse(list).unwrap(), of_list),
        "append" => harness.time(name, &numbers(), |list| append(list, list).unwrap(), of_list),
        "sort" => harness.time(
            name,
            &scrambled(size).collect(),
            |list| sort(list, |a, b| int(a) < int(b)).unwrap(),
            of_list,
        ),
        "equal?" => harness.time(
            name,
            &(numbers(), numbers()),
            |(a, b)| a == b,
            |&is_equal| is_equal.into(),
        ),
        _ => {
            let key = |n: usize| {
                Datum::<M>::symbol(format!(
                    "{}{n}",
                    if work == "assq" { "k" } else { "a-long-key-" }
                ))
            };
            let input = (key(size - 1), Datum::<M>::from_iter((0..size).map(|n| (key(n), n))));
            harness.time(
                name,
                &input,
                |(key, table)| assq(key, table).unwrap().unwrap(),
                |entry| int(&cdr(entry).unwrap()),
            )
        }
    }
}

fn lexpr(harness: &mut Harness, work: &str, size: usize) -> Timing {
    use lexpr::Value;
    fn items(list: &Value) -> impl Iterator<Item = &Value> {
        list.list_iter().unwrap()
    }
    let (name, numbers) = (&format!("{work} {size} lexpr"), Value::list(0..size as i64));
    let of_list = |list: &Value| digest(items(list).map(|item| item.as_i64().unwrap()));
    match work {
        "cons" => harness.time(
            name,
            &(size as i64),
            |&size| (0..size).rfold(Value::Null, |rest, n| Value::cons(n, rest)),
            of_list,
        ),
        "map" => harness.time(
            name,
            &numbers,
            |list| Value::list(items(list).map(|n| n.as_i64().unwrap() + 1)),
            of_list,
        ),
        "reverse" => harness.time(
            name,
            &numbers,
            |list| items(list).fold(Value::Null, |rest, n| Value::cons(n.clone(), rest)),
            of_list,
        ),
        // Its lists cannot share, so the second has to be copied too.
        _ => harness.time(
            name,
            &numbers,
            |list| Value::list(items(list).chain(items(list)).cloned()),
            of_list,
        ),
    }
}

pub fn compare(harness: &mut Harness) {
    harness.table(&[
        "8 / 1,000 / 1,000,000 elements",
        "`Value` to Chez",
        "`MutValue` to Chez",
        "`Value` to lexpr",
    ]);
    let mut all = [Vec::new(), Vec::new()];
    for work in WORKS.into_iter().chain(["assq-long", "equal?"]) {
        let (mut persistent, mut mutable, mut to_lexpr) = (Vec::new(), Vec::new(), Vec::new());
        for size in SIZES {
            let (chez, value) =
                (chez::time(harness, work, size), ours::<Persistent>(harness, "value", work, size));
            persistent.push(value.against(chez));
            mutable.push(ours::<Mutable>(harness, "mut", work, size).against(chez));
            to_lexpr.extend(
                ALLOCATING.contains(&work).then(|| value.against(lexpr(harness, work, size))),
            );
        }
        if work == "assq-long" {
            harness.row(
                "**geometric mean**",
                &[&[geometric_mean(&all[0])], &[geometric_mean(&all[1])], &[]],
            );
        }
        harness.row(
            &format!("`{work}`").replace("-long`", "`, long symbols"),
            &[&persistent, &mutable, &to_lexpr],
        );
        all[0].extend(persistent);
        all[1].extend(mutable);
    }
}

/// Sorts a shuffled list, and frees pairs in random order, keeping one in sixteen so that
/// no chunk empties.
fn churn() -> Vec<Value> {
    let pairs: Value = scrambled(2_000_000).map(|n| (n, n)).collect();
    let sorted = sort_by_key(&pairs, |a, b| a < b, |pair| int(&car(pair).unwrap())).unwrap();
    drop(pairs);
    sorted.iter().step_by(16).cloned().collect()
}

pub fn compare_after_churn(harness: &mut Harness) {
    harness.table(&["`Value`, 8 / 1,000 / 1,000,000 elements", "Churned heap to fresh"]);
    for work in ["cons", "map"] {
        let fresh = SIZES.map(|size| ours::<Persistent>(harness, "fresh", work, size));
        let _survivors = churn();
        let ratios = Vec::from_iter(SIZES.iter().zip(fresh).map(|(&size, fresh)| {
            ours::<Persistent>(harness, "churned", work, size).against(fresh)
        }));
        harness.row(&format!("`{work}`"), &[&ratios]);
    }
}
