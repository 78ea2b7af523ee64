//! Every macro, in a crate that is as strict and as awkward as can be.
#![forbid(unsafe_code)]
#![deny(warnings, clippy::pedantic, unused_qualifications, unused_results)]

#[allow(dead_code, non_upper_case_globals)]
mod shadows {
    pub struct Value;
    pub struct Some;
    pub struct None;
    pub struct Option;
    pub struct Vec;
    pub struct Ok;
    pub struct Err;
    pub struct Result;
    pub struct From;
    pub struct Default;
    pub struct Clone;
    pub const list: u8 = 0;
    pub mod core {}
}
#[allow(unused_imports, clippy::wildcard_imports)]
use shadows::*;

static TABLE: library::Value = macros::scheme! { ((set-car! . 1.5) #("a" #u8(1)) a.b |a b| 'c) };

fn rewrite<T: Into<library::Value> + ::core::clone::Clone>(form: &library::Value, extra: &T) -> library::Value {
    let extra = extra.clone();
    macros::scheme_match! { form,
        (let* ((,names ,{values: i64}) ...) ,@body) if !values.is_empty() => {
            macros::quasiquote! { (list->vector ,names ,@values ,extra ,@{ [1, 2] } ,(1 + 1) . ,body) }
        }
        #(,first ,@_) | (,first . ,_) => first.clone(),
        ,other => macros::quasiquote! { text: "'(,other)" },
    }
}

#[derive(macros::Form)]
#[scheme(crate = library)]
enum Tree<T> {
    #[scheme { ,0 }]
    Leaf(T),
    #[scheme { (node-of (,names ,children) ... . ,rest) }]
    Node { names: library::List<library::Symbol>, children: std::vec::Vec<Box<Self>>, rest: library::Value },
}

fn search(form: &library::Value) -> library::Value {
    let rows = [[1], [2]];
    macros::scheme_match! { form,
        (,@_ ,{op @ + | -} ,{n: i64 if n > 0} ,{= 2} ,@_ ,{tree: Tree<u8>}) => {
            macros::scheme_template! { ((,{= op} ,rows ...) ... ,tree) }
        }
        _ => library::Value::NIL,
    }
}

#[derive(macros::Form)]
#[scheme(crate = library, max_depth = 300)]
#[scheme { (set! ,name ,value ...) }]
struct Assignment {
    name: library::Located<library::Symbol>,
    value: ::core::option::Option<library::Located<Box<Self>>>,
    #[scheme(skip)]
    uses: u8,
}

fn merge(left: &library::List<(char, u8)>, right: &library::RaList<u8>) -> library::List<(char, u8)> {
    macros::scheme_match! { typed (left, right),
        (() ,_) => macros::quasiquote! { typed (('z' . 0) ,@{ [('y', 1)] }) },
        ((('a' . ,{n if *n > 0}) ,@rest) (1 . ,more)) => macros::quasiquote! { typed (('b' . ,n) . ,{ merge(rest, more) }) },
        (((,key . ,_) . ,rest) ,_) => macros::quasiquote! { typed ((,key . 9) ,@rest) },
    }
}

fn main() {
    let counter = std::cell::RefCell::new(1..3);
    let pair = macros::quasiquote! { (,{ counter.borrow_mut().next().unwrap() } ,{ counter.borrow_mut().len() }) };
    assert_eq!(pair.to_string(), "(1 1)");
    assert_eq!(merge(&[('a', 2)].into(), &[1].into()).len(), 3);
    let form = macros::scheme! { (set! x) };
    let uses = macros::scheme_match! { (&form, &TABLE), (,{set: Assignment} (,_ . ,_)) => set.uses, _ => 1 };
    assert_eq!(uses, 0);
    assert_eq!(search(&macros::scheme! { (a - 1 2 (node-of (x 1))) }).to_string(), "((- 1) (- 2) (node-of (x 1)))");
    let typed: library::List<(library::Symbol, i8)> = macros::scheme! { typed ((a-b . -1)) };
    let ring = macros::scheme! { mut #0=(a . #0#) };
    let rewritten = rewrite(&macros::scheme! { (let* ((x 1)) x) }, &'c');
    let copy: library::MutValue = macros::quasiquote! { mut #(,TABLE ,ring) };
    println!("{rewritten} {typed:?} {copy} {}", macros::scheme! { file: "data.scm" });
}
