use scheme_lists::prelude::*;

fn main() {
    let rest = List::from([1]);
    quasiquote! { typed ,rest };
    quasiquote! { typed (#(,rest)) };
    scheme_template! { typed (,rest ...) };
}
