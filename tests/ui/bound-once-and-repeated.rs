#![deny(deprecated)]

use scheme_lists::prelude::*;

fn main() {
    let _ = scheme_match! { &Value::NIL,
        (scale ,k ,xs ...) => scheme_template! { (list (* ,k ,xs) ...) },
        (each (,fs ...) ,@xs) => Value::list([scheme_template! { ((,fs ,xs ...) ...) }]),
        (same ,k ,xs ...) => scheme_template! { ((* ,{= k} ,xs) ... (,{k} ,xs) ...) },
        (groups (,a ,b ...) ...) => scheme_template! { (((,a ,b) ...) ...) },
        (before ,k ,xs ...) => scheme_template! { ((,@k ,xs) ...) },
        (zip ,a ,b) => scheme_template! { (,a ... (,a ,b) ...) },
        (rows (,heads ,rows) ...) => scheme_template! { ((,heads ,@rows) ...) },
        (tail (,xs ...) . ,rest) => scheme_template! { ((,xs ,rest) ...) },
        (anew ,k ,xs ...) => {
            let k = Value::list(xs.iter().map(|_| k));
            scheme_template! { ((,k ,xs) ...) }
        }
        _ => Value::NIL,
    };
}
