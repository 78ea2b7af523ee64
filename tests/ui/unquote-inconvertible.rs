use scheme_lists::prelude::*;

fn main() {
    let file = std::io::stdin();
    let _ = quasiquote! { (a ,file ,{ std::io::stdout() }) };
}
