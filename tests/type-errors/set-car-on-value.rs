use scheme_lists::prelude::*;

fn main() {
    set_car(&scheme! { (a) }, 1).unwrap();
    //~ E0308
}
