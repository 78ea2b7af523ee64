#![deny(deprecated)]

use scheme_lists::prelude::*;

fn main() {
    let _ = scheme_match! { &Value::NIL,
        (,_ ..1) | (,_ ...+) | (,_ ___) => 1,
        (,_x @ (a)) => 1,
        (a _) | (a . _) => 1,
        (,_ ..) | (a...) | ((a | b | c)) => 1,
        (,@_ ,@_) => 1,
        (_ |_| |..1| |___| @ ,_ |@|) => 1,
        _ => 2,
    };
}
