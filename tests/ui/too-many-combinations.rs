use scheme_lists::prelude::*;

macro_rules! all_in_any_of_three {
    ($($name:ident)+) => {
        scheme_match! { &Value::NIL,
            ($( ,{ (a ,$name) | (b ,$name) | (c ,$name) } )+) if $($name.is_null())&&+ => 1,
            _ => 2,
        }
    };
}

fn main() {
    let _ = all_in_any_of_three!(u v w x y z);
}
