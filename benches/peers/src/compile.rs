//! How long the library and its macros take to compile, against lexpr's `sexp!`.

use crate::caller::Caller;
use crate::harness::Harness;

/// How each library spells the same things.
const OURS: &str = "use scheme_lists::{Value, scheme as literal, quasiquote as template};";
const LEXPR: &str = "use lexpr::{Value, sexp as literal, sexp as template};";

/// A list of integers, symbols and strings.
fn literal(elements: usize) -> String {
    let element =
        |n: usize| [format!("{n} "), format!("name{n} "), format!("\"{n}\"\n")][n % 3].clone();
    let elements = String::from_iter((0..elements).map(element));
    format!("fn main() {{ print!(\"{{}}\", literal! {{ ({elements}) }}.to_string().len()); }}")
}

/// So many functions, and a `main` that adds up the lengths of their results.
fn functions(count: usize, function: impl Fn(usize) -> String, argument: &str) -> String {
    let definitions = String::from_iter((0..count).map(|n| format!("fn f{n}{}\n", function(n))));
    let names = String::from_iter((0..count).map(|n| format!("f{n}, ")));
    let sum = format!("[{names}].iter().map(|f| f({argument}).to_string().len()).sum::<usize>()");
    format!("{definitions} fn main() {{ print!(\"{{}}\", {sum}); }}")
}

fn templates() -> String {
    let template = |n| {
        let datum = format!("(define (name{n} arg) (if (less arg ,x) \"yes\" (call other 7 ,x)))");
        format!("(x: i64) -> Value {{ template! {{ {datum} }} }}")
    };
    functions(1000, template, "1")
}

/// A hundred matches of ten arms.
fn arms() -> String {
    let arms =
        |n| String::from_iter((0..10).map(|arm| format!("(op{n}-{arm} (,_ ,a) ,@_) => a,\n")));
    let function = |n| {
        format!(
            "(v: &Value) -> &Value {{ scheme_lists::scheme_match! {{ v, {} _ => v }} }}",
            arms(n)
        )
    };
    functions(100, function, "&literal! { (op1-1 (a b)) }")
}

pub fn compare(harness: &mut Harness) {
    const CLEAN: [&str; 2] = ["clean", "build"];
    const BUILD: [&str; 2] = ["fetch", "build"];
    const CHECK: [&str; 2] = ["fetch", "check"];
    let (ours, lexpr) = (Caller::ours(), Caller::lexpr());
    harness.table(&["Compile time", "Seconds", "To lexpr"]);
    for (name, code, commands, has_peer) in [
        ("Clean build, one small literal", literal(3), CLEAN, true),
        ("The same, in release", literal(3), ["clean", "build --release"], true),
        ("A literal of 10,000 elements", literal(10_000), BUILD, true),
        ("A literal of 100,000 elements", literal(100_000), BUILD, false),
        ("1,000 small templates", templates(), BUILD, true),
        ("The same, `cargo check`", templates(), CHECK, true),
        ("1,000 `scheme_match!` arms", arms(), BUILD, false),
        ("The same, `cargo check`", arms(), CHECK, false),
    ] {
        let timing = ours.time(&format!("{OURS}{code}"), commands);
        let ratio =
            has_peer.then(|| timing.against(lexpr.time(&format!("{LEXPR}{code}"), commands)));
        harness.row(name, &[&[timing.nanos / 1e9], ratio.as_slice()]);
    }
}
