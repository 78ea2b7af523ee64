use scheme_lists::prelude::*;

fn main() {
    let _ = scheme! { #0=(a . #0#) };
}
