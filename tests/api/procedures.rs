use scheme_lists::prelude::*;

use crate::Outcome;

fn int(datum: &MutValue) -> i64 {
    datum.as_i64().unwrap()
}

#[test]
fn results_share_what_the_specification_says() -> Outcome {
    let list = scheme! { mut (1 2 3) };
    let rest = cdr(&list)?;
    for shared in [
        cdr(&append(&scheme! { mut (0) }, &rest)?)?,
        append_n([&MutValue::NIL, &rest])?,
        list_tail(&list, 1)?,
        take_right(&list, 2)?,
        split_at(&list, 1)?.1,
        span(|x| int(x) < 2, &list)?.1,
        member(&2.into(), &list)?.unwrap(),
        cdr(&lset_adjoin(is_eqv, &rest, [9])?)?,
        cdr(&append_reverse(&scheme! { mut (0) }, &rest)?)?,
        append_map(MutValue::clone, &MutValue::from([&rest]))?,
        assv(&2.into(), &MutValue::from([&rest]))?.unwrap(),
    ] {
        assert!(shared.is_eq(&rest));
    }
    for copy in [
        append(&list, &MutValue::NIL)?,
        take(&list, 3)?,
        filter(|_| true, &list)?,
        list_copy(&list)?,
        take_while(|_| true, &list)?,
        delete(&0.into(), &list)?,
    ] {
        assert!(copy == list && !last_pair(&copy)?.is_eq(&last_pair(&list)?));
    }
    Ok(())
}

#[test]
fn mutators_reuse_the_pairs_they_are_given() -> Outcome {
    type Mutator = fn(&MutValue) -> Result<MutValue, Error>;
    let mutators: [Mutator; 8] = [
        reverse_mut,
        delete_duplicates_mut,
        |list| filter_mut(|x| int(x) != 1, list),
        |list| map_mut(|x| -int(x), list),
        |list| sort_mut(list, |a, b| int(a) < int(b)),
        |list| take_mut(list, 2),
        |list| append_mut(list, &MutValue::NIL),
        |list| lset_xor_mut(is_eqv, [list, &scheme! { mut (1) }]),
    ];
    for mutate in mutators {
        let list = scheme! { mut (3 1 2 1) };
        let pairs = pair_fold(|pair, pairs| cons(pair, pairs), MutValue::NIL, &list)?;
        let result = mutate(&list)?;
        assert!(
            result.is_pair()
                && pair_fold(
                    |pair, all| all && memq(pair, &pairs).unwrap().is_some(),
                    true,
                    &result
                )?
        );
    }
    Ok(())
}

#[test]
fn callbacks_run_from_left_to_right() -> Outcome {
    let (list, mut seen) = (scheme! { mut (0 1 2) }, Vec::new());
    let mut note = |x: &MutValue| {
        seen.push(int(x));
        MutValue::NIL
    };
    map(&mut note, &list)?;
    map_star(&MutValue::NIL, &mut note, &list)?;
    append_map(&mut note, &list)?;
    append_map_mut(&mut note, &list)?;
    filter_mut(|x| note(x).is_null(), &list)?;
    list_tabulate::<MutValue, _>(3, |index| note(&index.into()))?;
    assert_eq!(seen, [0, 1, 2].repeat(6));
    Ok(())
}

#[test]
fn a_failing_callback_stops_the_walk() {
    let (list, mut calls) = (scheme! { (1 a 2) }, 0);
    let outcome = try_map(
        |x| {
            calls += 1;
            i64::try_from(x)
        },
        &list,
    );
    assert_eq!((outcome.unwrap_err().kind(), calls), (ErrorKind::WrongType, 2));
    assert!(try_sort(&list, |a, b| Ok::<_, Error>(i64::try_from(a)? < i64::try_from(b)?)).is_err());
}

#[test]
fn sorting_is_stable_and_survives_any_comparator() -> Outcome {
    let mut rng = fastrand::Rng::with_seed(6);
    for len in (0..70).chain([1000, 4097]) {
        let mut model = Vec::from_iter((0..len).map(|index| (rng.u8(..8), index)));
        let list = List::from(model.clone());
        let mut scrambled = Vec::from_iter(sort(&list, |_, _| rng.bool())?);
        scrambled.sort_by_key(|entry| entry.1);
        assert_eq!(scrambled, model);
        model.sort_by_key(|entry| entry.0);
        assert_eq!(Vec::from_iter(sort(&list, |a, b| a.0 < b.0)?), model);
    }
    Ok(())
}

#[test]
fn iota_is_inexact_throughout_or_not_at_all() -> Outcome {
    assert_eq!(iota_from::<Value>(4, 0, -0.1)?, scheme! { (0.0 -0.1 -0.2 -0.30000000000000004) });
    assert_eq!(iota_from::<Value>(2, 1, f64::INFINITY)?, scheme! { (1.0 +inf.0) });
    assert_eq!(iota_from::<List<i8>>(3, -100, 100)?, List::from([-100, 0, 100]));
    assert_eq!(
        iota_from::<Value>(0, "a", 1).unwrap_err().to_string(),
        "iota: expected a number, found a string"
    );
    Ok(())
}
