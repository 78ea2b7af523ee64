#![deny(deprecated)]

use scheme_lists::prelude::*;

fn main() {
    let rows = scheme! { ((a) (b)) };
    let heads = try_map(car, &rows);
    let (lent, nested, missing) = (&heads, [cdr(&rows)], None::<Value>);
    _ = quasiquote! { (begin ,@{ try_map(car, &rows) } end) };
    _ = quasiquote! { mut (,@heads) };
    _ = quasiquote! { #(,@lent) };
    _ = scheme_template! { ((,heads) ...) };
    _ = scheme_template! { ((,{ cdr(&rows) } ...) ...) };
    _ = scheme_template! { (,heads ... ...) };
    _ = scheme_template! { (,@lent ...) };
    _ = scheme_template! { ((,nested ...) ...) };
    _ = scheme_template! { ((,rows ,@{= heads}) ...) };
    _ = scheme_template! { (,@missing ,missing ... ,@{ heads.ok() }) };
}
