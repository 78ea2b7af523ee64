use scheme_lists::prelude::*;

fn main() {
    let list = List::from([1]);
    scheme_match! { typed &list, () => {} (,_ ,_ . ,_) => {} }
    scheme_match! { typed &list, () => {} (,x . ,_) if *x > 0 => {} }
}
