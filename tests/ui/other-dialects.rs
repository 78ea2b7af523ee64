#![deny(deprecated)]

use scheme_lists::prelude::*;

#[derive(scheme_lists::Form)]
#[scheme { (package :version ,0) }]
struct Package(String);

fn main() {
    let _ = scheme_match! { &Value::NIL,
        nil => 1,
        (,_ t :url ,_) => 1,
        (,_ . [,_ ,_]) => 1,
        (let ([,_ : ,_]) |nil| |t| |:url| #:url :: := . #(,_)) => 1,
        _ => 2,
    };
    let _ = quasiquote! { (nil t :url . [,{ 1 }]) };
}
