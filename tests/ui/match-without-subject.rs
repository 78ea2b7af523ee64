use scheme_lists::prelude::*;

fn main() {
    let _ = scheme_match! { _ => 1 };
}
