#![deny(deprecated)]

use scheme_lists::prelude::*;

fn main() {
    let _ = scheme_match! { &Value::NIL,
        (,@_ (net ,n) ,@_) if n.is_null() => 1,
        _ => 2,
    };
}
