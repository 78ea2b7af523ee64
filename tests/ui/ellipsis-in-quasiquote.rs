#![deny(deprecated)]

use scheme_lists::prelude::*;

fn main() {
    let body = Value::NIL;
    let _ = quasiquote! { (begin (f ,body) ...) };
    let _ = quasiquote! { (,body |...| a ...) };
}
