use scheme_lists::prelude::*;

fn main() {
    let _ = scheme_match! { &Value::NIL,
        (,x) => 1,
    };
}
