use std::collections::BTreeSet;

use fastrand::Rng;
use num_rational::BigRational;
use scheme_lists::Number;
use scheme_lists::prelude::*;

use crate::Outcome;
use crate::support::generate;

#[test]
fn lookups_chain_and_never_panic() {
    let pad = scheme! { (pad at (at 1 2) ("net" . 4) (#:layers . #(top bottom)) (at 3) . tail) };
    assert_eq!(
        (&pad["at"], &pad["net"], &pad["layers"][1]),
        (&scheme! { (1 2) }, &scheme! { 4 }, &scheme! { bottom })
    );
    assert_eq!(scheme! { ((:url . 1)) }["url"], scheme! { 1 });
    assert_eq!(pad[":layers"], pad["layers"]);
    assert_eq!(Value::list(pad.get_all("at")), scheme! { ((1 2) (3)) });
    for miss in [&pad["pad"], &pad[6], &pad[usize::MAX], &pad["net"][0], &pad["size"]["x"][2]] {
        assert_eq!(*miss, scheme! { #!void });
    }
    assert_eq!(scheme! { #(1 (a . 2)) }.get(&"a".to_owned()), Some(&scheme! { 2 }));
}

#[test]
fn converting_a_miss_says_that_it_is_one() {
    let error = String::try_from(&scheme! { ((host "a")) }["name"][0]).unwrap_err();
    assert_eq!(
        error.to_string(),
        "expected a string, found `#!void`, which a lookup gives for a miss"
    );
}

#[test]
fn each_kind_test_holds_for_its_own_kind_alone() {
    let data = scheme! { (#f 'a' 1/2 "a" a #:a #(a) #u8(1) (a)) };
    let tests = [
        Value::is_bool,
        Value::is_char,
        Value::is_number,
        Value::is_string,
        Value::is_symbol,
        Value::is_keyword,
        Value::is_vector,
        Value::is_bytevector,
        Value::is_list,
    ];
    for (test, own) in tests.into_iter().zip(&data) {
        assert_eq!(Vec::from_iter(data.iter().filter(|datum| test(datum))), [own]);
    }
    let numbers = scheme! { (0 18446744073709551615 18446744073709551616 -1 1.0) };
    assert_eq!(Vec::from_iter(numbers.iter().filter_map(Value::as_u64)), [0, u64::MAX]);
}

#[test]
fn lookups_end_on_a_circular_list() {
    let ring = scheme! { mut (x . #0=((a . 1) (b . 2) . #0#)) };
    assert_eq!((ring.get("b"), ring.get("c"), ring.property("c")), (Some(2.into()), None, None));
    assert_eq!((ring.get(usize::MAX), ring.get_all("a").count()), (ring.get(1), 1));
}

#[test]
fn a_value_in_a_property_list_is_not_taken_for_a_key() {
    let plist = scheme! { (:a #:b #:b 2 :c) };
    assert_eq!(
        ["a", "b", ":b", "c"].map(|name| plist.property(name).map(Value::to_string)),
        [Some("#:b".into()), Some("2".into()), Some("2".into()), None]
    );
}

#[test]
fn the_order_is_total_and_agrees_with_equality() {
    let mut rng = Rng::with_seed(5);
    let mut data = Vec::from_iter((0..150).map(|_| generate::datum(&mut rng, 2)));
    data.extend(scheme! { (1 1.0 1/1 0.0 -0.0 0 +nan.0 +nan.0 1/2 0.5 9007199254740993 9007199254740992.0) }.iter().cloned());
    data.sort();
    for (index, a) in data.iter().enumerate() {
        for b in &data[index..] {
            assert!(
                a <= b && b.cmp(a) == a.cmp(b).reverse() && a.cmp(b).is_eq() == (a == b),
                "{a} {b}"
            );
        }
    }
}

#[test]
fn numbers_are_ordered_by_size_and_lists_by_their_elements() {
    for sorted in [
        scheme! { (-inf.0 -3 1/3 0.5 2 10 100000000000000000000 1e30) },
        scheme! { (() (1) (1 2) (2)) },
    ] {
        let shuffled = reverse(&sorted).unwrap();
        assert_eq!(Value::list(BTreeSet::from_iter(&shuffled)), sorted);
    }
}

#[test]
fn big_numbers_convert_to_those_of_num() -> Outcome {
    let text = "-123456789012345678901234567890123456789012347/2";
    let (ours, theirs) = (text.parse::<Number>()?, text.parse::<BigRational>()?);
    assert_eq!(BigRational::try_from(&ours)?, theirs);
    assert_eq!(Number::from(theirs.clone()), ours);
    assert_eq!(Number::from(theirs.numer().clone()).to_string(), text.replace("/2", ""));
    assert!(BigRational::try_from(&"1.5".parse::<Number>()?).is_err());
    Ok(())
}

#[test]
fn integers_of_any_size_and_floats_are_ordered_exactly() {
    let sorted = scheme! {
        (-inf.0 -100000000000000000000 -99999999999999999999 -9223372036854775809
         -9223372036854775808 -9223372036854775808.0 -9007199254740993 -9007199254740992.0 -1/2 0 -0.0
         0.0 0.5 9007199254740992.0 9007199254740993 9223372036854775807 9223372036854775808
         9223372036854775808.0 9223372036854775809 10000000000000000000 +inf.0 +nan.0)
    };
    for (i, a) in sorted.iter().enumerate() {
        for (j, b) in sorted.iter().enumerate() {
            assert_eq!(a.cmp(b), i.cmp(&j), "{a} {b}");
        }
    }
}
