use scheme_lists::prelude::*;

fn main() {
    let _ = scheme_match! { &Value::NIL,
        _ => 1,
        () => 2,
    };
}
