use scheme_lists::prelude::*;

fn main() {
    let (a, b) = (&Value::NIL, &Value::NIL);
    scheme_match! { (a, b), (,x) => {} _ => {} }
    scheme_match! { (a, b), (,x ,y ,z) => {} _ => {} }
    scheme_match! { (a, b), ,both => {} }
}
