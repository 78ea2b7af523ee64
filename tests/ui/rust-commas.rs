use scheme_lists::prelude::*;

fn main() {
    let _ = scheme! { (1, 2, 3) };
}
