use scheme_lists::prelude::*;

fn main() {
    let _ = scheme_match! { &Value::NIL,
        (,{_: std::fs::File}) => 1,
        _ => 2,
    };
}
