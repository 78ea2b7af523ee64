use scheme_lists::prelude::*;

fn main() {
    let _ = quasiquote! { (#0=(a) #0#) };
}
