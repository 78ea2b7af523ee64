use scheme_lists::prelude::*;

fn main() {
    let list = List::from([1]);
    scheme_match! { typed &list, (,x ...) => {} _ => {} }
    scheme_match! { typed &list, (,@front ,last) => {} _ => {} }
    scheme_match! { typed &list, (,{n: i64}) => {} _ => {} }
    scheme_match! { typed &list, #(,x) => {} _ => {} }
    scheme_match! { typed &list, (1/2) => {} _ => {} }
    scheme_match! { typed &list, (_ ,x) => {} _ => {} }
}
