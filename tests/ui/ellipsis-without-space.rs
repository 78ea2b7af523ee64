use scheme_lists::prelude::*;

fn main() {
    let _ = scheme_template! { (begin ,body...) };
}
