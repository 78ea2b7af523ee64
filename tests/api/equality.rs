use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::rc::Rc;

use fastrand::Rng;
use scheme_lists::{Eqv, prelude::*};

use crate::Outcome;
use crate::support::generate;

#[test]
fn the_three_equalities_differ_as_in_scheme() -> Outcome {
    for (text, eqv) in [
        ("a", true),
        ("a-long-symbol", true),
        ("#:key", true),
        ("1.5", true),
        ("1/3", true),
        ("+nan.0", true),
        ("\"s\"", false),
        ("(a)", false),
        ("#(a)", false),
    ] {
        let (a, b) = (read(text)?, read(text)?);
        assert_eq!((a == b, a.is_eqv(&b)), (true, eqv), "{text}");
    }
    assert!(read("a-long-symbol")?.is_eq(&scheme! { a-long-symbol }));
    let distinct =
        scheme! { (0 0.0 -0.0 "a" a 'a' #:a () #f #() #u8() "" || (()) #(()) (0 . 0) #(0 0)) };
    for (i, a) in distinct.iter().enumerate() {
        assert!(distinct.iter().enumerate().all(|(j, b)| (a == b) == (i == j)), "{a}");
    }
    Ok(())
}

/// Compares to a fixed depth, by recursion.
fn look_alike(a: &MutValue, b: &MutValue, depth: usize) -> bool {
    let children = |x: &MutValue| {
        x.as_vector()
            .map(|vector| Vec::from_iter(vector.iter()))
            .or(car_cdr(x).ok().map(|(a, d)| vec![a, d]))
    };
    match (children(a), children(b)) {
        (Some(x), Some(y)) => {
            a.is_pair() == b.is_pair()
                && (depth == 0 || x.iter().zip(&y).all(|(x, y)| look_alike(x, y, depth - 1)))
        }
        (x, y) => x.is_none() && y.is_none() && a.to_string() == b.to_string(),
    }
}

#[test]
fn circular_datums_are_equal_when_they_unfold_alike() {
    let (mut rng, hasher, mut equal) = (Rng::with_seed(1), RandomState::new(), 0);
    let mut tangle = || {
        let nodes = [(); 3].map(|()| MutValue::cons(0, 0));
        for node in &nodes {
            set_cdr(node, &nodes[rng.usize(..3)]).unwrap();
            set_car(node, nodes.get(rng.usize(..9)).cloned().unwrap_or_default()).unwrap();
        }
        nodes[0].clone()
    };
    for _ in 0..300 {
        let (a, b) = (tangle(), tangle());
        assert_eq!(a == b, look_alike(&a, &b, 7), "{a} {b}");
        if a == b {
            assert_eq!(hasher.hash_one(&a), hasher.hash_one(&b));
            equal += 1;
        }
    }
    assert!(equal > 20);
}

#[test]
fn a_stand_in_is_compared_and_written_in_place_of_its_value() -> Outcome {
    struct Shown(Rc<MutValue>);
    impl Managed for Shown {
        fn trace(&self, _: &mut Tracer) {}

        fn stand_in(&self) -> Option<&MutValue> {
            Some(&self.0)
        }
    }
    let shown = |datum: &Rc<MutValue>| MutValue::managed(Shown(Rc::clone(datum)));

    let (empty, two) = (shown(&Rc::default()), shown(&Rc::new(scheme! { mut (1 2) })));
    assert_eq!([&empty, &MutValue::NIL], [&MutValue::NIL, &empty]);
    assert_eq!(scheme! { mut (()) }, MutValue::from([&empty]));
    let padded = |tail| cons_star((0..100).map(|_| scheme! { mut (0) }), tail);
    assert_eq!(padded([&two; 3].into()), padded(scheme! { mut ((1 2) (1 2) (1 2)) }));
    assert_ne!(padded([&two; 3].into()), padded(scheme! { mut ((1 2) (1 2) (9 9)) }));

    let ring = Rc::new(scheme! { mut (x) });
    set_car(&ring, shown(&ring))?;
    assert_eq!(
        (shown(&ring).to_string(), shown(&ring)),
        ("#0=(#0#)".to_owned(), scheme! { mut #0=((#0#)) })
    );
    Ok(())
}

#[test]
fn hashes_agree_with_equality() {
    let (mut rng, hasher) = (Rng::with_seed(2), RandomState::new());
    for _ in 0..2000 {
        let (a, b) = (generate::datum(&mut rng, 3), generate::datum(&mut rng, 3));
        assert_eq!(hasher.hash_one(&a), hasher.hash_one(read(a.to_string()).unwrap()));
        assert_eq!(hasher.hash_one(&a) == hasher.hash_one(&b), a == b, "{a} {b}");
    }
}

#[test]
fn heavy_sharing_is_not_exponential() -> Outcome {
    let doubled = |leaf: i32| {
        (0..200).fold(Value::from(leaf), |half, level| {
            if level % 2 == 0 { Value::cons(&half, &half) } else { Value::vector([&half, &half]) }
        })
    };
    assert!(doubled(0) == doubled(0) && doubled(0) != doubled(1));
    assert!(doubled(0).thaw() == doubled(0).thaw() && doubled(0).thaw().freeze()? == doubled(0));
    let hasher = RandomState::new();
    assert_eq!(hasher.hash_one(doubled(0).thaw()), hasher.hash_one(doubled(0).thaw()));
    let pairs = (0..200).fold(Value::NIL, |half, _| Value::cons(&half, &half));
    assert_eq!(tree_copy(&pairs).unwrap_err().kind(), ErrorKind::TooLarge);
    Ok(())
}

#[test]
fn eqv_keys_are_equal_and_hash_alike_exactly_when_they_are_eqv() -> Outcome {
    let text = r#"(a a-long-symbol #:a #:a-long-keyword 1 1.0 1.00 0.0 -0.0 +nan.0 1/3 1+2i #\a () #t
        9223372036854775807 123456789012345678901234567890 "s" "" #u8(1) (a) #(a))"#;
    let lists =
        [read(text)?, read(text)?, scheme! { (a-long-symbol #:a 1.0 1/3 9223372036854775807 "s") }];
    let datums = Vec::from_iter(lists.iter().flatten());
    let hasher = RandomState::new();
    for &a in &datums {
        for &b in &datums {
            let (a_key, b_key) = (Eqv(a.clone()), Eqv(b.clone()));
            assert_eq!(a_key == b_key, a.is_eqv(b), "{a} and {b}");
            let hash_alike = hasher.hash_one(a_key) == hasher.hash_one(b_key);
            assert_eq!(hash_alike, a.is_eqv(b), "{a} and {b}");
        }
    }
    Ok(())
}

#[test]
fn an_eqv_key_is_found_after_it_is_mutated() -> Outcome {
    let pair = scheme! { mut (a b) };
    let foreign = MutValue::foreign(7);
    let keys = HashSet::from([Eqv(pair.clone()), Eqv(foreign.clone())]);
    pair.set_car(&pair)?;
    assert!(keys.contains(&Eqv(pair.clone())));
    assert!(keys.contains(&Eqv(foreign)));
    assert!(!keys.contains(&Eqv(pair.list_copy()?)));
    assert!(!keys.contains(&Eqv(MutValue::foreign(7))));
    assert_eq!(format!("{:?}", Eqv(scheme! { a })), format!("Eqv({:?})", scheme! { a }));
    Ok(())
}
