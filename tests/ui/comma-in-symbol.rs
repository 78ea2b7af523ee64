#![deny(deprecated)]

use scheme_lists::prelude::*;

fn main() {
    let n = 1;
    let _ = quasiquote! { (* -,n 1,2) };
    let _ = quasiquote! { (- ,n |-,n| #,n ,@{ [n] }) };
}
