use std::pin::pin;
use std::task::{Context, Poll, Waker};

use scheme_lists::prelude::*;

use crate::Outcome;

#[test]
fn unquotes_stand_anywhere() {
    let (x, xs) = (7, scheme! { (a b) });
    assert_eq!(quasiquote! { ,x }, scheme! { 7 });
    assert_eq!(quasiquote! { (a . ,x) }, scheme! { (a . 7) });
    assert_eq!(quasiquote! { (,@xs . ,x) }, scheme! { (a b . 7) });
    assert_eq!(quasiquote! { #(0 ,(x + 1) ,@xs end) }, scheme! { #(0 8 a b end) });
    assert_eq!(quasiquote! { #(unquote x) }, scheme! { #(unquote x) });
    assert_eq!(
        quasiquote! { ((unquote x) (unquote-splicing xs) (|unquote| x)) },
        scheme! { (7 a b ,x) }
    );
    assert_eq!(quasiquote! { text: "'(,x ,@xs #\\a)" }, scheme! { (quote (7 a b 'a')) });
    assert_eq!(quasiquote! { mut (,xs ,@xs ,@xs) }, scheme! { mut ((a b) a b a b) });
}

#[test]
fn only_the_outermost_level_is_rust() {
    let (x, xs) = (7, [1, 2]);
    assert_eq!(
        quasiquote! { (a (quasiquote (b ,y ,(f ,x ,{ x + 1 }) ,,@xs))) },
        scheme! { (a (quasiquote (b ,y ,(f 7 8) (unquote 1 2)))) }
    );
    assert_eq!(quasiquote! { text: "`(,y ,',x)" }, scheme! { text: "`(,y ,'7)" });
}

#[test]
fn names_are_borrowed_and_any_iterable_splices() {
    struct Point(i32);
    impl From<&Point> for Value {
        fn from(point: &Point) -> Self {
            Value::cons(scheme! { point }, point.0)
        }
    }
    let (point, text, words) = (Point(1), String::from("(a) \" b"), vec![String::from("w")]);
    let (slice, range, missing, typed) = (&[1.5][..], 0..2, None::<u8>, List::from(['c']));
    let form = quasiquote! { (,point ,text ,words ,@words ,@slice ,@range ,@missing ,@typed ,@{ words.iter().map(String::len) }) };
    assert_eq!(form, scheme! { ((point . 1) "(a) \" b" ("w") "w" 1.5 0 1 'c' 1) });
    assert_eq!((point.0, text.len(), range.len()), (1, 7, 2));
    assert_eq!(quasiquote! { (,{ text.to_uppercase().trim() }) }, scheme! { ("(A) \" B") });
}

#[test]
fn expressions_run_once_from_left_to_right() {
    let mut count = 0;
    let mut next = || {
        count += 1;
        count
    };
    let form = quasiquote! { (,(next()) (,(next()) ,@{ [next()] }) #(,(next())) ,@{ [next()] } . ,{ next() }) };
    assert_eq!(form, scheme! { (1 (2 3) #(4) 5 . 6) });
}

#[test]
fn question_marks_and_awaits_work_inside() {
    async fn build(list: Value) -> Result<Value, Error> {
        Ok(quasiquote! { (,@{ cdr(&list)? } ,{ async { 1 }.await } ,@list) })
    }
    let poll = |list| {
        let future: &mut (dyn Future<Output = _> + Send + Unpin) = &mut pin!(build(list));
        pin!(future).poll(&mut Context::from_waker(Waker::noop()))
    };
    assert_eq!(poll(scheme! { (a b) }), Poll::Ready(Ok(scheme! { (b 1 a b) })));
    assert!(matches!(poll(Value::NIL), Poll::Ready(Err(_))));
}

#[test]
fn constants_and_a_last_splice_are_shared() -> Outcome {
    let build = |x: i32| quasiquote! { ((a b) ,x c d) };
    assert!(car(&build(1))?.is_eq(&car(&build(2))?) && cddr(&build(1))?.is_eq(&cddr(&build(2))?));
    let (rest, atom) = (Value::from([1, 2]), scheme! { z });
    assert!(cdr(&quasiquote! { (a ,@rest) })?.is_eq(&rest));
    assert_eq!(quasiquote! { (a ,@atom) }, scheme! { (a . z) });
    Ok(())
}

#[test]
#[should_panic(expected = "cannot splice `#0=(1 . #0#)` with `,@`: expected a finite list")]
fn splicing_a_non_list_early_panics() {
    let ring = circular_list([1]);
    _ = quasiquote! { mut (,@ring a) };
}

#[test]
fn a_splice_whose_type_is_inferred_later_is_a_datum() {
    let wrap = |body| quasiquote! { (begin ,@body end) };
    assert_eq!(wrap(scheme! { (a b) }), scheme! { (begin a b end) });
}

#[test]
#[expect(deprecated, reason = "the warning about a forgotten `?`")]
fn a_result_is_still_an_iterable() {
    let (found, missed) = (cdr(&scheme! { (a b) }), cdr(&Value::NIL));
    assert_eq!(quasiquote! { (,@found ,@{ missed } end) }, scheme! { ((b) end) });
}
