//! This library against itself: what long names and mutation cost.

use scheme_lists::prelude::*;

use crate::harness::{Harness, Timing, scrambled};

fn classify_short(form: &Value) -> i64 {
    scheme_match! { form, (if ,_) => 0, (let ,_) => 1, (lambda ,_) => 2, (define ,_) => 3, (set! ,_) => 4, _ => 5 }
}

fn classify_long(form: &Value) -> i64 {
    scheme_match! { form,
        (let-values ,_) => 0,
        (let-syntax ,_) => 1,
        (case-lambda ,_) => 2,
        (define-record-type ,_) => 3,
        (call-with-current-continuation ,_) => 4,
        _ => 5,
    }
}

/// The times of `assq`, `memq` and a match. No two symbols are one cell.
fn with_names(
    harness: &mut Harness,
    prefix: &str,
    heads: &str,
    classify: impl Fn(&Value) -> i64,
) -> [Timing; 3] {
    let key = |n: usize| Value::symbol(format!("{}{n}", prefix.repeat(1 + n % 3)));
    let name = |work: &str| format!("{work} {prefix}");
    let (table, keys) =
        (Value::list((0..100).map(|n| (key(n), n))), Value::list((0..100).map(key)));
    let heads = read_all(heads.repeat(20)).unwrap();
    let forms = Vec::from_iter(heads.iter().map(|head| quasiquote! { (,head x) }));
    [
        harness.time(
            &name("assq"),
            &key(99),
            |key| assq(key, &table).unwrap(),
            |entry| entry.is_some().into(),
        ),
        harness.time(
            &name("memq"),
            &key(99),
            |key| memq(key, &keys).unwrap(),
            |rest| rest.is_some().into(),
        ),
        harness.time(&name("match"), &forms, |forms| forms.iter().map(&classify).sum(), |&sum| sum),
    ]
}

const QUEUED: i64 = 10_000_000;

fn enqueue(count: i64) -> MutValue {
    let front = MutValue::list([(0, 0)]);
    let mut back = front.clone();
    for n in 1..count {
        let pair = MutValue::list([(n, n)]);
        set_cdr(&back, &pair).unwrap();
        back = pair;
    }
    front
}

/// Sorts the same ten thousand numbers, each in the form that `datum` gives it.
fn sorting(harness: &mut Harness, name: &str, datum: impl Fn(i64) -> Value) -> Timing {
    let numbers = Value::list(scrambled(10_000).map(datum));
    let work = |numbers: &Value| sort(numbers, |a, b| a < b).unwrap();
    harness.time(&format!("sort {name}"), &numbers, work, |sorted| length(sorted).unwrap() as i64)
}

pub fn compare(harness: &mut Harness) {
    harness.table(&["This library against itself", "Times as long"]);
    let short = with_names(harness, "k", "if let lambda define set! other ", classify_short);
    let heads = "let-values let-syntax case-lambda define-record-type call-with-current-continuation parameterize ";
    let long = with_names(harness, "long-key-", heads, classify_long);
    for (work, (short, long)) in
        ["assq", "memq", "scheme_match!"].iter().zip(short.into_iter().zip(long))
    {
        harness.row(
            &format!("`{work}`: symbols of 10 to 30 bytes, over those of under 8"),
            &[&[short.against(long)]],
        );
    }
    let integers = sorting(harness, "integers", Value::from);
    let mixed =
        sorting(harness, "mixed", |n| if n % 2 == 0 { n.into() } else { (n as f64).into() });
    let big = sorting(harness, "big", |n| (i128::from(n) << 80).into());
    harness
        .row("`sort` by `Ord`: integers and floats, over integers", &[&[integers.against(mixed)]]);
    harness
        .row("`sort` by `Ord`: integers of 110 bits, over small ones", &[&[integers.against(big)]]);
    let len = |list: &MutValue| length(list).unwrap() as i64;
    let build = |&count: &i64| (0..count).rfold(MutValue::NIL, |rest, n| cons((n, n), rest));
    let by_cons = harness.time("queue by cons", &QUEUED, build, len);
    let by_mutation = harness.time("queue by set-cdr", &QUEUED, |&count| enqueue(count), len);
    harness.row(
        "A queue of ten million small pairs: by `set_cdr`, over by `cons`",
        &[&[by_cons.against(by_mutation)]],
    );
}
