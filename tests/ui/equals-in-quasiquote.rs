use scheme_lists::prelude::*;

fn main() {
    let _ = quasiquote! { (a ,{= 1}) };
}
