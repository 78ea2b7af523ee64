use scheme_lists::prelude::*;

fn main() {
    let _ = scheme! { typed (#(1)) };
}
