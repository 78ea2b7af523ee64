use scheme_lists::prelude::*;

fn main() {
    let file = std::io::stdin();
    let _ = quasiquote! { (a ,file ,{ std::io::stdout() }) };
    //~ E0277 at `file`: `Stdin` cannot be put into a datum
    //~ E0277 at `std::io::stdout()`: wrap it with `Value::foreign`
}
