use scheme_lists::prelude::*;

fn main() {
    let _: List<u8> = scheme! { typed (1 "two" 3) };
    //~ E0308 at `"two"`
    let _: List<(&str, u8)> = scheme! { typed (("a" . 1) ("b" . two)) };
    //~ E0308 at `two`
}
