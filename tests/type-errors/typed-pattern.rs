use scheme_lists::prelude::*;

fn main() {
    let (list, rows) = (List::from([1_u8]), List::from([List::from([1])]));
    scheme_match! { &list, (,_) => {} _ => {} }
    //~ E0277: put `typed` before it
    scheme_match! { &list.clone(), (,_) => {} _ => {} }
    //~ E0277: put `typed` before it
    scheme_match! { typed &Value::NIL, (,_) => {} _ => {} }
    //~ E0277: for a datum, remove `typed`
    scheme_match! { typed &list, ("one") => {} _ => {} }
    //~ E0308 at `"one"`
    scheme_match! { typed &list, ((,_ . ,_)) => {} _ => {} }
    //~ E0277: cannot match
    scheme_match! { typed &rows, () => {} ((,_ . ,_) . ,_) => {} }
    //~ E0277: may be empty
    scheme_match! { typed list, (,_) => {} _ => {} }
    //~ E0308: borrow
}
