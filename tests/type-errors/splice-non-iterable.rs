use scheme_lists::prelude::*;

fn main() {
    let n = 1_u8;
    let _ = quasiquote! { (a ,@n ,@{ true }) };
    //~ E0277 at `n`: `u8` cannot be spliced into a datum
    //~ E0277 at `{ true }`: to consume an iterator, write `,@{name}`
}
