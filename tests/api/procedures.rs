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
    _ = map(&mut note, &list)?;
    _ = map_star(&MutValue::NIL, &mut note, &list)?;
    _ = append_map(&mut note, &list)?;
    _ = append_map_mut(&mut note, &list)?;
    _ = filter_mut(|x| note(x).is_null(), &list)?;
    _ = list_tabulate::<MutValue, _>(3, |index| note(&index.into()))?;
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

#[test]
fn a_callback_that_fails_is_not_called_again_and_keeps_its_error() {
    type Callback<'a> = &'a dyn Fn(&Value) -> Result<Value, Error>;
    type Caller = fn(&Value, Callback<'_>) -> Option<Error>;
    let callers: [(&str, Caller); 8] = [
        ("append-map", |list, f| list.try_append_map(f).err()),
        ("filter-map", |list, f| list.try_filter_map(|x| f(x).map(Some)).err()),
        ("map", |list, f| try_map_n(|row| f(&row[0]), [list]).err()),
        ("partition", |list, f| list.try_partition(|x| f(x).map(|_| true)).err()),
        ("fold-left", |list, f| list.try_fold_left(|_, x| f(x), Value::NIL).err()),
        ("fold-right", |list, f| list.try_fold_right(|x, _| f(x), Value::NIL).err()),
        ("reduce", |list, f| list.cons(0).try_reduce(|x, _| f(x), 0).err()),
        ("list-ref", |list, f| {
            try_list_tabulate::<Value, _, _>(3, |k| f(&list.list_ref(k)?)).err()
        }),
    ];
    for (name, call) in callers {
        let calls = std::cell::Cell::new(0);
        let counted = |x: &Value| x.cdr().inspect(|_| calls.update(|n| n + 1));
        let blamed = |list: Value| call(&list, &counted).and_then(|error| error.procedure());
        assert_eq!((blamed(scheme! { ((a) b (c)) }), calls.take()), (Some("cdr"), 1), "{name}");
        assert_eq!(blamed(scheme! { ((a) . b) }), Some(name));
    }
}

#[test]
fn an_option_of_a_datum_is_a_truth() -> Outcome {
    let rows = scheme! { ((a #f) (b)) };
    assert_eq!(rows.try_any(|row| row.find(|x| !x.is_true()))?, Some(Value::FALSE));
    assert_eq!(rows.try_any(|row| row.member(&scheme! { c }))?, None);
    assert_eq!(rows.try_every(|row| row.find_tail(Value::is_symbol))?, Some(scheme! { (b) }));
    assert_eq!(Value::NIL.every(|_| None)?, Some(Value::TRUE));
    Ok(())
}

#[test]
fn methods_pass_their_arguments_in_the_functions_order() -> Outcome {
    let (list, other) = (scheme! { (a b c d) }, scheme! { (c z) });
    assert_eq!(list.sublist(1, 3)?.append_reverse(&other)?, scheme! { (c b c z) });
    assert_eq!(list.lset_difference(is_eq, [&other])?.cons_star([1, 2]), scheme! { (1 2 a b d) });
    assert_eq!(list.take(1)?.map_star(&other, Value::is_symbol)?, scheme! { (#t c z) });
    assert_eq!(Value::NIL.alist_cons(1.into(), 2.into()).tree_copy()?, scheme! { ((1 . 2)) });
    assert_eq!(scheme! { ((a 1) (b 2)) }.unzip2()?, (scheme! { (a b) }, scheme! { (1 2) }));
    let cells = list.thaw();
    cells.list_set(1, 0)?;
    assert_eq!(cells.take_mut(2)?.append_mut(&other.thaw())?, scheme! { mut (a 0 c z) });
    assert_eq!(List::from([List::from([1, 2])]).cadar()?, 2);
    Ok(())
}
