//! Many pairs, on a stack that has room for no recursion. `tests/scale` runs this with a million.

use std::hash::{BuildHasher, RandomState};

use scheme_lists::prelude::*;

use crate::PAIRS;

fn on_small_stack(body: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(body).unwrap().join().unwrap();
}

fn survives(wrap: fn(Value) -> Value) {
    on_small_stack(move || {
        let build = |end: i32| (0..PAIRS).fold(Value::from(end), |inner, _| wrap(inner));
        let (datum, other, hasher) = (build(0), build(1), RandomState::new());
        let reread = ReadOptions::new().max_depth(PAIRS).read(datum.to_string()).unwrap();
        assert!(reread == datum && other != datum);
        assert!(
            hasher.hash_one(&reread) == hasher.hash_one(&datum)
                && hasher.hash_one(&other) != hasher.hash_one(&datum)
        );
        let thawed = datum.thaw();
        assert!(thawed == tree_copy(&thawed).unwrap() && thawed.freeze().unwrap() == datum);
        assert!(
            ReadOptions::new().max_depth(PAIRS).mutable().read(format!("{thawed:#8}")).unwrap()
                == thawed
        );
    });
}

#[test]
fn along_the_cdr() {
    survives(|rest| cons(1, rest));
}

#[test]
fn along_the_car() {
    survives(|inner| Value::cons(inner, Value::NIL));
}

#[test]
fn through_vectors() {
    survives(|inner| Value::vector([inner]));
}

#[test]
fn procedures_do_not_recurse() {
    on_small_stack(|| {
        let numbers: Value = iota(PAIRS).unwrap();
        assert!(fold_right(|x, rest| cons(x, rest), Value::NIL, &numbers).unwrap() == numbers);
        assert_eq!(length(&append(&numbers, &numbers).unwrap()), Ok(2 * PAIRS));
        assert!(
            sort(&numbers, |a, b| a.as_i64() > b.as_i64()).unwrap() == reverse(&numbers).unwrap()
        );
        assert!(delete_duplicates(&numbers).unwrap() == numbers);
        let (typed, wide) = (List::from_iter(0..PAIRS), RaList::from_iter(0..PAIRS));
        assert!(typed == list_copy(&typed).unwrap() && typed.iter().eq(&wide));
    });
}

#[test]
fn a_long_cycle_is_read_written_and_reclaimed() {
    on_small_stack(|| {
        let ring = circular_list(0..PAIRS);
        assert!(ring.to_string().parse::<MutValue>().unwrap() == ring);
        collect_cycles();
        drop(ring);
        assert_eq!(collect_cycles(), PAIRS);
    });
}

#[test]
fn cycles_of_coprime_lengths_are_not_compared_in_every_alignment() {
    let ring = |len| make_circular_list(len, 0).unwrap();
    assert!(ring(PAIRS) == ring(PAIRS + 1));
    assert!(ring(PAIRS) != circular_list((0..=PAIRS + 1).map(|n| n / (PAIRS + 1))));
}
