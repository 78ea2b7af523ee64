use scheme_lists::prelude::*;

fn main() {
    let _ = scheme_match! { &Value::NIL,
        (,{_: std::fs::File}) => 1,
        //~ E0277 at `std::fs::File`: a pattern cannot convert a datum to
        _ => 2,
    };
}
