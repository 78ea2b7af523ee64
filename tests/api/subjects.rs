//! `scheme_match!` on a tuple of subjects.

use std::cell::Cell;

use scheme_lists::prelude::*;

#[test]
fn a_tuple_matches_as_the_list_of_its_subjects() {
    macro_rules! kind {
        ($subject:expr) => {
            scheme_match! { $subject,
                (,a ,{= a}) => "same".to_owned(),
                (,{a: i64} ,{b: i64}) if a < b => format!("{a} < {b}"),
                ((? ,name) ,term) | (,term (? ,name)) => format!("{name} = {term}"),
                ((,heads ,@_) . ,_) => format!("{heads} first"),
                (,_ (,items ...)) => format!("{items} second"),
                _ => "other".to_owned(),
            }
        };
    }
    let terms = scheme! { (1 2 (? x) (f a) ()) };
    for a in &terms {
        for b in &terms {
            assert_eq!(kind!((a, b)), kind!(&Value::list([a, b])));
        }
    }
    assert_eq!(kind!((&terms[1], &terms[2])), "x = 2");
}

#[test]
fn each_subject_runs_once_and_has_its_own_mode() {
    let (count, terms, cell) = (Cell::new(0), scheme! { (a b) }, scheme! { mut (1) });
    let next = || &terms[count.replace(count.get() + 1)];
    let found = scheme_match! { (next(), &cell, next()),
        (b ,_ ,_) => 0,
        (a (,{n: i64}) b) => n,
        (,_ ,_ ,_) => -1,
    };
    assert_eq!((found, count.get()), (1, 2));
}

#[test]
fn typed_subjects_may_differ_in_type() {
    fn zip(names: &List<&str>, values: &RaList<u8>) -> List<String> {
        scheme_match! { typed (names, values),
            (() ,_) | (,_ ()) => List::new(),
            ((,name . ,names) (,value . ,values)) => {
                quasiquote! { typed (,{ format!("{name}={value}") } . ,{ zip(names, values) }) }
            }
        }
    }
    assert_eq!(zip(&["a", "b", "c"].into(), &[1, 2].into()).to_string(), "(a=1 b=2)");
}
