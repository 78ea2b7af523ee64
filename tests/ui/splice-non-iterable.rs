use scheme_lists::prelude::*;

fn main() {
    let n = 1_u8;
    let _ = quasiquote! { (a ,@n ,@{ true }) };
}
