use scheme_lists::prelude::*;

fn main() {
    scheme_match! { &List::from([1]), () => {} (,_ . ,_) => {} }
}
