use scheme_lists::prelude::*;

fn main() {
    let list = scheme! { mut (a) };
    std::thread::spawn(move || drop(list));
    //~ E0277
}
