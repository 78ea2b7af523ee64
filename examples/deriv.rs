//! Symbolic differentiation, with patterns and templates. Give it an expression in `x`:
//! `cargo run --example deriv '(* x (sin x))'`.
//!
//! In a pattern, `,u` binds one datum, `,@us` binds the remaining elements, and `,{n: i32}` binds
//! a datum that converts to that type. In `quasiquote!`, `,` inserts a variable or a `{ block }` of
//! Rust, and `,@` inserts each element of one.

use std::process::ExitCode;

use scheme_lists::prelude::*;

const SAMPLE: &str = "(+ (* 3 (expt x 2)) (* x (sin x)) 5)";

/// Returns the derivative with respect to `x`, not yet simplified. Each arm is one rule of calculus.
fn derivative(expression: &Value) -> Result<Value, String> {
    // With this short name, the rules read as in a textbook.
    let d = derivative;
    Ok(scheme_match! { expression,
        // With no comma before it, `x` binds nothing, and matches only the symbol `x`.
        x => scheme! { 1 },
        // Numbers and other variables are constants.
        ,{_: Number} | ,{_: Symbol} => scheme! { 0 },

        (+ ,@terms) => {
            let derivatives: Vec<Value> = terms.iter().map(d).collect::<Result<_, _>>()?;
            quasiquote! { (+ ,@derivatives) }
        }
        (- ,u) => quasiquote! { (- ,{ d(u)? }) },
        (- ,u ,v) => quasiquote! { (- ,{ d(u)? } ,{ d(v)? }) },

        // The product rule and the quotient rule. A longer product is split in two first.
        (* ,u ,v) => quasiquote! { (+ (* ,{ d(u)? } ,v) (* ,u ,{ d(v)? })) },
        (* ,u ,v ,@more) => d(&quasiquote! { (* ,u (* ,v ,@more)) })?,
        (/ ,u ,v) => quasiquote! { (/ (- (* ,{ d(u)? } ,v) (* ,u ,{ d(v)? })) (expt ,v 2)) },

        // The chain rule: the derivative of the outer function, times the derivative of `u`.
        (expt ,u ,{n: i32}) => {
            let lower_power = i64::from(n) - 1;
            quasiquote! { (* (* ,n (expt ,u ,lower_power)) ,{ d(u)? }) }
        }
        (sin ,u) => quasiquote! { (* (cos ,u) ,{ d(u)? }) },
        (cos ,u) => quasiquote! { (* (- (sin ,u)) ,{ d(u)? }) },
        (exp ,u) => quasiquote! { (* (exp ,u) ,{ d(u)? }) },
        (log ,u) => quasiquote! { (/ ,{ d(u)? } ,u) },
        _ => return Err(format!("no rule for {expression}")),
    })
}

/// Simplifies an expression from the inside out: `(+ (* 1 x) 0)` becomes `(+ x 0)`, and then `x`.
fn simplify(expression: &Value) -> Value {
    // The operands are simplified first. `map` fails on an atom, which is simple already.
    let Ok(simpler) = map(simplify, expression) else { return expression.clone() };
    scheme_match! { &simpler,
        (+) | (* 0 ,_) | (* ,_ 0) | (/ 0 ,_) | (- 0) => scheme! { 0 },
        (expt ,_ 0) => scheme! { 1 },
        (+ ,u) | (- ,u 0) | (* 1 ,u) | (* ,u 1) | (/ ,u 1) | (expt ,u 1) => u.clone(),
        // The sum or product of two `i32` values always fits in `i64`.
        (+ ,{a: i32} ,{b: i32}) => Value::from(i64::from(a) + i64::from(b)),
        (* ,{a: i32} ,{b: i32}) => Value::from(i64::from(a) * i64::from(b)),
        (+ ,@terms) if terms.iter().any(is_zero) => {
            let nonzero_terms = terms.iter().filter(|term| !is_zero(term));
            simplify(&quasiquote! { (+ ,@nonzero_terms) })
        }
        (+ ,u ,v) if u == v => quasiquote! { (* 2 ,u) },
        (- 0 ,u) => quasiquote! { (- ,u) },
        _ => simpler.clone(),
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
    let argument = std::env::args().nth(1);
    let text = argument.as_deref().unwrap_or(SAMPLE);
    if let Err(error) = run(text) {
        eprintln!("{error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
