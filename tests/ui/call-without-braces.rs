#![deny(deprecated)]

use scheme_lists::prelude::*;

fn main() {
    let _ = scheme!((4 . 5));
    let _ = scheme![((a.1)(b.2))];
    let _ = [scheme!((a b c)), scheme!((+ 1 2)), scheme!(-1), scheme! { (4 . 5) }];
}
