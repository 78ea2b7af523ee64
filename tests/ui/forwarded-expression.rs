use scheme_lists::prelude::*;

fn main() {
    macro_rules! quote_it {
        ($e:expr) => { scheme! { (a $e) } };
    }
    let _ = quote_it!(1 + 2);
}
