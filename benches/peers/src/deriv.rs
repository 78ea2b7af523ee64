//! Symbolic differentiation: with the macros, with accessors, and in Chez Scheme.

use scheme_lists::prelude::*;

use crate::chez;
use crate::harness::{Harness, digest};

const DEPTH: usize = 6;

fn expression(depth: usize) -> Value {
    if depth == 0 {
        return scheme! { x };
    }
    quasiquote! { (+ (* 3 ,{ expression(depth - 1) }) (sin (* ,{ expression(depth - 1) } y))) }
}

fn with_macros(e: &Value) -> Value {
    let d = with_macros;
    scheme_match! { e,
        x => scheme! { 1 },
        (+ ,u ,v) => quasiquote! { (+ ,(d(u)) ,(d(v))) },
        (* ,u ,v) => quasiquote! { (+ (* ,(d(u)) ,v) (* ,u ,(d(v)))) },
        (sin ,u) => quasiquote! { (* (cos ,u) ,(d(u))) },
        _ => scheme! { 0 },
    }
}

fn with_accessors(e: &Value) -> Value {
    let d = with_accessors;
    let Some(form) = e.as_pair() else { return i64::from(e.as_symbol() == Some("x")).into() };
    let call =
        |name: &str, u: Value, v: Value| cons(Value::symbol(name), cons(u, cons(v, Value::NIL)));
    let operands = form.cdr().as_pair().unwrap();
    let (u, v) = (operands.car(), || operands.cdr().as_pair().unwrap().car());
    match form.car().as_symbol() {
        Some("+") => call("+", d(u), d(v())),
        Some("*") => call("+", call("*", d(u), v().clone()), call("*", u.clone(), d(v()))),
        Some("sin") => call("*", cons(Value::symbol("cos"), cons(u, Value::NIL)), d(u)),
        _ => 0.into(),
    }
}

fn of_tree(tree: &Value) -> i64 {
    tree.as_i64()
        .or(tree.as_symbol().map(|name| name.len() as i64))
        .unwrap_or_else(|| digest(tree.iter().map(of_tree)))
}

pub fn compare(harness: &mut Harness) {
    let macros = harness.time("deriv macros", &expression(DEPTH), with_macros, of_tree);
    let accessors = harness.time("deriv accessors", &expression(DEPTH), with_accessors, of_tree);
    let chez = chez::time(harness, "deriv", DEPTH);
    harness.table(&["Differentiation", "To Chez", "To accessors"]);
    harness.row(
        "`scheme_match!` and `quasiquote!`",
        &[&[macros.against(chez)], &[macros.against(accessors)]],
    );
}
