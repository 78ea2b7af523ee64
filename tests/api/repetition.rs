//! `...` in templates.

use std::collections::BTreeSet;
use std::panic::catch_unwind;

use fastrand::Rng;
use scheme_lists::prelude::*;

use crate::support::generate;

#[test]
fn parts_repeat_in_step_and_at_any_depth() {
    let (names, values, rows) = (scheme! { (a b) }, vec![1, 2], scheme! { ((1 2) ()) });
    let (same, none) = (scheme! { (k) }, Value::NIL);
    for (actual, expected) in [
        (scheme_template! { ((,names . ,values) ... end) }, "((a . 1) (b . 2) end)"),
        (scheme_template! { ((,names ,rows ...) ...) }, "((a 1 2) (b))"),
        (scheme_template! { ((,@rows ,names) ...) }, "((1 2 a) (b))"),
        (scheme_template! { ((x ,rows) ... ... ,@rows ...) }, "((x 1) (x 2) 1 2)"),
        (scheme_template! { #(#(,names ,{= same} ,@{= same}) ...) }, "#(#(a (k) k) #(b (k) k))"),
        (scheme_template! { (,names ... . ,same) }, "(a b k)"),
        (scheme_template! { (,none ... . tail) }, "tail"),
        (scheme_template! { (,names |...|) }, "((a b) ...)"),
        (scheme_template! { text: "(',names ...)" }, "((quote a) (quote b))"),
    ] {
        assert_eq!(actual.to_string(), expected);
    }
    let shared = scheme! { mut (x) };
    let list = scheme_template! { mut ((,names (new) ,{= shared}) ...) };
    let [a, b] = [first(&list), second(&list)].map(Result::unwrap);
    assert!(third(&a).unwrap().is_eq(&shared) && !second(&a).unwrap().is_eq(&second(&b).unwrap()));
}

#[test]
fn any_iterable_repeats() {
    let (sets, datums) = (vec![BTreeSet::from([2, 1]), BTreeSet::new()], [scheme! { (a) }]);
    let lazy = (1..3).map(|len| 0..len);
    assert_eq!(
        scheme_template! { ((,sets ...) ... ,datums ... ... ,lazy ... ... ,{ Some("s") } ...) },
        scheme! { ((1 2) () a 0 0 1 "s") }
    );
}

#[test]
fn each_expression_runs_once_in_order() {
    let mut calls = Vec::new();
    let mut note = |n: i32| {
        calls.push(n);
        [n, n]
    };
    let form = scheme_template! { (,(note(0)) (,(note(1)) ,{= note(2)}) ... ,(note(3)) ...) };
    assert_eq!((form, calls), (scheme! { ((0 0) (1 (2 2)) (1 (2 2)) 3 3) }, vec![0, 1, 2, 3]));
}

#[test]
fn unequal_lengths_and_non_lists_panic() {
    let message = |fill: fn(&Value, &Value) -> Value| {
        let (names, rows) = (scheme! { (a b) }, scheme! { ((1) 2 (3)) });
        *catch_unwind(|| fill(&names, &rows)).unwrap_err().downcast::<String>().unwrap()
    };
    assert_eq!(
        message(|names, rows| scheme_template! { ((,names ,rows) ...) }),
        "cannot repeat with `...`: `names` has 2 elements, but `rows` has 3; for the same value each time, write `,{= value}`"
    );
    assert_eq!(
        message(|_, rows| scheme_template! { (,rows ... ...) }),
        "cannot repeat `rows` with `...`: expected a list, found an integer: `2`; for the same value each time, write `,{= value}`"
    );
}

/// A datum near to the shapes below: short lists of short lists.
fn near_miss(rng: &mut Rng, depth: usize) -> Value {
    if depth == 0 || rng.u8(..9) == 0 {
        return generate::atom(rng);
    }
    let items = Vec::from_iter((0..rng.usize(..4)).map(|_| near_miss(rng, depth - 1)));
    match rng.u8(..8) {
        0 => Value::vector(items),
        1 => cons_star(items, generate::atom(rng)),
        _ => items.into(),
    }
}

#[test]
fn filling_what_was_matched_gives_the_datum_back() {
    macro_rules! both_ways {
        ($({ $($notation:tt)+ })+) => {$(
            let (mut rng, mut matches) = (Rng::with_seed(20), 0);
            for _ in 0..1000 {
                let datum = near_miss(&mut rng, 3);
                scheme_match! { &datum,
                    $($notation)+ => {
                        assert_eq!(scheme_template! { $($notation)+ }, datum);
                        matches += 1;
                    }
                    _ => {}
                }
            }
            assert!(matches >= 10, "{matches}: {}", stringify!($($notation)+));
        )+};
    }
    both_ways! {
        { (,a ,b ... ,c) }
        { ((,a ,b ...) ...) }
        { (((,a ...) ...) ... . ,b) }
        { ((,a . ,b) ... ,c) }
        { #(,a (,@b ,c) ...) }
        { (,@a #(,b ...) ,@c) }
        { (,@a () ,@b (,c) ,@d) }
    }
}

#[test]
fn what_the_warning_about_depths_advises_works() {
    let groups = scheme! { ((x 1 2) (y 3)) };
    let [whole, each] = scheme_match! { &groups,
        ((,a ,b ...) ...) => {
            let inner = a.iter().zip(b).map(|(a, b)| scheme_template! { ((,{= a} ,b) ...) });
            [scheme_template! { ((,b ,@{= a}) ...) }, inner.collect()]
        }
        _ => panic!(),
    };
    assert_eq!(whole, scheme! { (((1 2) x y) ((3) x y)) });
    assert_eq!(each, scheme! { (((x 1) (x 2)) ((y 3))) });
}
