use scheme_lists::prelude::*;

fn main() {
    let _ = scheme! { text: r#"(a
    "b\q")"# };
}
