//! Symbolic differentiation, with patterns and templates. Give it an expression in `x`:
//! `cargo run --example deriv '(* x (sin x))'`.

use std::process::ExitCode;

use scheme_lists::prelude::*;

fn derivative(expression: &Value) -> Result<Value, String> {
    let d = derivative;
    Ok(scheme_match! { expression,
        x => scheme! { 1 },
        ,{_: Number} | ,{_: Symbol} => scheme! { 0 },
        (+ ,@terms) => quasiquote! { (+ ,@{ terms.iter().map(d).collect::<Result<Vec<_>, _>>()? }) },
        (- ,u) => quasiquote! { (- ,{ d(u)? }) },
        (- ,u ,v) => quasiquote! { (- ,{ d(u)? } ,{ d(v)? }) },
        (* ,u ,v) => quasiquote! { (+ (* ,{ d(u)? } ,v) (* ,u ,{ d(v)? })) },
        (* ,u ,v ,@more) => d(&quasiquote! { (* ,u (* ,v ,@more)) })?,
        (/ ,u ,v) => quasiquote! { (/ (- (* ,{ d(u)? } ,v) (* ,u ,{ d(v)? })) (expt ,v 2)) },
        (expt ,u ,{n: i32}) => quasiquote! { (* (* ,n (expt ,u ,{ i64::from(n) - 1 })) ,{ d(u)? }) },
        (sin ,u) => quasiquote! { (* (cos ,u) ,{ d(u)? }) },
        (cos ,u) => quasiquote! { (* (- (sin ,u)) ,{ d(u)? }) },
        (exp ,u) => quasiquote! { (* (exp ,u) ,{ d(u)? }) },
        (log ,u) => quasiquote! { (/ ,{ d(u)? } ,u) },
        _ => return Err(format!("no rule for {expression}")),
    })
}

fn simplify(expression: &Value) -> Value {
    let Ok(expression) = map(simplify, expression) else { return expression.clone() };
    scheme_match! { &expression,
        (+) | (* 0 ,_) | (* ,_ 0) | (/ 0 ,_) | (- 0) => scheme! { 0 },
        (expt ,_ 0) => scheme! { 1 },
        (+ ,u) | (- ,u 0) | (* 1 ,u) | (* ,u 1) | (/ ,u 1) | (expt ,u 1) => u.clone(),
        (+ ,{a: i32} ,{b: i32}) => Value::from(i64::from(a) + i64::from(b)),
        (* ,{a: i32} ,{b: i32}) => Value::from(i64::from(a) * i64::from(b)),
        (+ ,@terms) if terms.iter().any(is_zero) => {
            simplify(&quasiquote! { (+ ,@{ terms.iter().filter(|term| !is_zero(term)) }) })
        }
        (+ ,u ,v) if u == v => quasiquote! { (* 2 ,u) },
        (- 0 ,u) => quasiquote! { (- ,u) },
        _ => expression.clone(),
    }
}

fn is_zero(term: &Value) -> bool {
    term.as_i64() == Some(0)
}

fn run(text: &str) -> Result<(), Box<dyn std::error::Error>> {
    // The rules recurse, so the depth is kept to what the stack can take.
    let expression = ReadOptions::new().max_depth(100).read(text)?;
    println!("d/dx {expression} = {}", simplify(&derivative(&expression)?));
    Ok(())
}

fn main() -> ExitCode {
    let text = std::env::args().nth(1);
    run(text.as_deref().unwrap_or("(+ (* 3 (expt x 2)) (* x (sin x)) 5)")).map_or_else(
        |error| {
            eprintln!("{error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
