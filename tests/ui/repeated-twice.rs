use scheme_lists::prelude::*;

fn main() {
    let _ = scheme_match! { &Value::NIL,
        (,a ... ...) => 1,
        _ => 2,
    };
}
