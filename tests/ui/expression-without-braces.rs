#![deny(deprecated)]

use scheme_lists::prelude::*;

fn main() {
    let xs = [1, 2];
    _ = quasiquote! { (at ,xs[0] ,@xs(1) ,{ xs }[1]) };
    _ = quasiquote! { (name "a".to_string()) };
    _ = quasiquote! { (fine ,xs [0] ("a" . b)(c)) };
}
