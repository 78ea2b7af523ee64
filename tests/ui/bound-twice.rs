use scheme_lists::prelude::*;

fn main() {
    let _ = scheme_match! { &Value::NIL,
        (,x ,x) => 1,
        _ => 2,
    };
}
