use fastrand::Rng;
use scheme_lists::prelude::*;

use crate::support::generate;
use crate::{Outcome, PAIRS};

fn replace(part: &Value) -> Option<Value> {
    scheme_match! { part,
        ,{_: &str} => Some(scheme! { ("new" "strings") }),
        (,_ ,only) => Some(only.clone()),
        _ => None,
    }
}

/// The same by recursion.
fn model(datum: &Value) -> Value {
    fn rest(list: &Value) -> Value {
        scheme_match! { list, () => Value::NIL, (,a . ,d) => cons(model(a), rest(d)), _ => model(list) }
    }
    replace(datum).unwrap_or_else(|| match datum.view() {
        View::Pair(_) => rest(datum),
        View::Vector(vector) => Value::vector(vector.iter().map(model)),
        _ => datum.clone(),
    })
}

#[test]
fn a_rewrite_agrees_with_recursion_however_parts_are_shared() {
    let mut rng = Rng::with_seed(21);
    for _ in 0..1000 {
        let [a, b] = [(); 2].map(|()| generate::datum(&mut rng, 3));
        let tail = cons_star([&a, &b], a.clone());
        let datum = quasiquote! { (,a (x . ,tail) ,tail (y "z" . ,tail) . ,tail) };
        assert_eq!(datum.rewrite(replace), model(&datum));
        assert!(datum.rewrite(|_| None).is_eq(&datum));

        let mut offered = Vec::new();
        _ = a.rewrite(|part| {
            offered.push(part);
            None
        });
        assert!(a.parts().eq(offered));
    }
}

#[test]
fn what_does_not_change_is_shared() -> Outcome {
    let datum = read(r#"((a) "s" (b) c)"#)?;
    let changed = datum.rewrite(replace);
    assert!(car(&changed)?.is_eq(&car(&datum)?) && cddr(&changed)?.is_eq(&cddr(&datum)?));
    assert_eq!(datum.try_rewrite(|part| part.as_str().map_or(Ok(None), Err)), Err("s"));
    Ok(())
}

#[test]
fn sharing_and_depth_cost_nothing() {
    let doubled = |leaf: Value| (0..200).fold(leaf, |half, _| Value::cons(&half, &half));
    let bump = |part: &Value| part.as_i64().map(|n| Value::from(n + 1));
    assert!(doubled(0.into()).rewrite(bump) == doubled(1.into()));

    let (list, mut offers) = (Value::list(0..1000), 0);
    _ = pair_fold(|tail, tails| cons(tail, tails), Value::NIL, &list).unwrap().rewrite(|part| {
        offers += 1;
        bump(part)
    });
    assert!(offers < 4000, "{offers}");

    let nested = |leaf: i32| (0..PAIRS).fold(Value::from(leaf), |inner, _| Value::from([inner]));
    assert!(nested(0).rewrite(bump) == nested(1) && nested(0).parts().count() == PAIRS + 1);
}
