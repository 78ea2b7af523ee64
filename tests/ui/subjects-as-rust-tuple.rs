use scheme_lists::prelude::*;

fn main() {
    let (a, b) = (&Value::NIL, &Value::NIL);
    scheme_match! { (a, b), ((), ,y) => {} _ => {} }
    scheme_match! { (a, b), (,x, ,y) => {} _ => {} }
    scheme_match! { (a, b), (1, _) => {} _ => {} }
    scheme_match! { (a, b), (x,y) => {} _ => {} }
}
