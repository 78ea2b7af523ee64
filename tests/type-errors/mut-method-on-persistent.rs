use scheme_lists::prelude::*;

fn main() {
    _ = scheme! { (a b) }.set_car(1);
    //~ E0277: has no mutable pairs
    _ = List::from([2, 1]).reverse_mut();
    //~ E0277 at `reverse_mut`: `retain`, `sort_by`, `extend` or `reversed`
}
