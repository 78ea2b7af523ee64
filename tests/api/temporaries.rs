//! The temporaries of an unquote end before the next unquote runs.

use std::cell::RefCell;
use std::rc::Rc;

use scheme_lists::prelude::*;

/// Counts up from 1. A second call panics while the guard of the first is alive.
macro_rules! next {
    ($counter:ident) => {
        $counter.borrow_mut().next().unwrap()
    };
}

#[test]
fn in_a_template_for_a_datum() {
    let n = RefCell::new(1..);
    let nested = quasiquote! { (,{ next!(n) } (,(next!(n))) #(,{ next!(n) } ,{ next!(n) }) . ,{ next!(n) }) };
    assert_eq!(nested, scheme! { (1 (2) #(3 4) . 5) });

    let spliced = quasiquote! { mut (,@{ [next!(n)] } ,{ next!(n) } ,@{ [next!(n)] }) };
    assert_eq!(spliced, scheme! { mut (6 7 8) });

    let repeated = scheme_template! {
        ((,{= next!(n)} ,{= next!(n)}) (,{ [next!(n)] } ,{= next!(n)}) ... ,{ next!(n) })
    };
    assert_eq!(repeated, scheme! { ((9 10) (11 12) 13) });
}

#[test]
fn in_a_typed_template() {
    let n = RefCell::new(1..);
    let flat =
        quasiquote! { typed (,{ next!(n) } ,@{ [next!(n)] } ,{ next!(n) } . ,{ [next!(n)] }) };
    assert_eq!(flat.to_vec(), [1, 2, 3, 4]);

    let pairs = quasiquote! { typed ((,{ next!(n) } . ,{ next!(n) }) (,{ next!(n) } . 0)) };
    assert_eq!(pairs.to_vec(), [(5, 6), (7, 0)]);

    let lent =
        quasiquote! { typed (,{ Iterator::next(&mut *n.borrow_mut()).unwrap() } ,{ next!(n) }) };
    assert_eq!(lent.to_vec(), [8, 9]);
}

#[test]
fn a_future_that_builds_a_template_is_send() {
    fn is_send(_: impl Future + Send) {}
    is_send(async {
        quasiquote! { (,{ *Rc::new(1) } ,{ async { 2 }.await }) }
    });
    is_send(async {
        quasiquote! { typed (,{ *Rc::new(1) } ,{ async { 2 }.await }) }
    });
}

#[test]
fn an_unquote_may_borrow_from_its_own_temporaries() {
    fn initial(text: &str) -> &str {
        &text[..1]
    }
    let text = |n: u8| n.to_string();
    assert_eq!(quasiquote! { (,{ initial(&text(12)) } ,{ 3 }) }, scheme! { ("1" 3) });
    assert_eq!(
        quasiquote! {
            typed (,{ text(1).as_str() } ,{ &text(2)[..] } ,@{ text(34).split('0') }
                   ,{ text(56).strip_prefix('5').unwrap() } ,{ initial(&text(78)) } ,{ initial(&text(90)) })
        }
        .to_string(),
        "(1 2 34 6 7 9)"
    );
}
