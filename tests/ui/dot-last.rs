use scheme_lists::prelude::*;

fn main() {
    let _ = scheme! { (a .) };
}
