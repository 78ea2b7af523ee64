use scheme_lists::prelude::*;

fn main() {
    let _ = scheme! { #e1e999999999 };
}
