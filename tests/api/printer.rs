use std::cell::Cell;

use fastrand::Rng;
use scheme_lists::prelude::*;

use crate::Outcome;
use crate::support::generate;

#[test]
fn whatever_is_written_reads_back_equal() {
    let mut rng = Rng::with_seed(4);
    for dialect in [Dialect::Scheme, Dialect::R7rs, Dialect::Dsssl, Dialect::Data, Dialect::KiCad] {
        let mut written = 0;
        for round in 0..1000 {
            let datum = if round % 4 == 0 {
                generate::graph(&mut rng)
            } else {
                generate::datum(&mut rng, 3).thaw()
            };
            let options = WriteOptions::new().dialect(dialect).style(if rng.bool() {
                WriteStyle::Write
            } else {
                WriteStyle::Shared
            });
            let options = if rng.bool() { options.pretty(rng.usize(..60)) } else { options };
            match options.to_string(&datum) {
                Ok(text) => assert_eq!(
                    ReadOptions::new()
                        .dialect(dialect)
                        .mutable()
                        .read(&text)
                        .map_err(|error| error.to_string()),
                    Ok(datum),
                    "{dialect}: {text}"
                ),
                Err(_) if dialect != Dialect::Scheme => continue,
                Err(error) => panic!("{error}"),
            }
            written += 1;
        }
        assert!(written > 80, "{dialect}");
    }
}

#[test]
fn styles_differ_in_labels_and_quotes() -> Outcome {
    let datum = scheme! { mut (#0=("a\n" 'b' |c d|) #0# #1=#(#1#)) };
    let text = |style| WriteOptions::new().style(style).to_string(&datum);
    assert_eq!(text(WriteStyle::Write)?, r#"(("a\n" #\b |c d|) ("a\n" #\b |c d|) #0=#(#0#))"#);
    assert_eq!(text(WriteStyle::Shared)?, r#"(#0=("a\n" #\b |c d|) #0# #1=#(#1#))"#);
    assert_eq!(text(WriteStyle::Display)?, "((a\n b c d) (a\n b c d) #0=#(#0#))");
    assert_eq!(format!("{:>7}|{:?}", scheme! { (a b) }, scheme! { 'a }), "  (a b)|(quote a)");
    Ok(())
}

#[test]
fn code_is_indented_as_scheme_programmers_do() -> Outcome {
    let text = "\
(define (walk tree)
  (let loop ((rest tree) (seen '()))
    (cond ((null? rest) (reverse seen))
          ((pair? (car rest))
           (loop (cdr rest) seen))
          (else
           (for-each (lambda (x y)
                       (show x)
                       `(,y ,@seen))
                     rest)))))";
    assert_eq!(format!("{:#42}", read(text)?), text);
    assert_eq!(format!("{:#20}", iota::<Value>(12)?), "(0 1 2 3 4 5 6 7 8 9\n 10 11)");
    assert_eq!(
        format!("{:#8}", scheme! { mut #0=((a b) (c d) . #0#) }),
        "#0=((a b)\n    (c d)\n    . #0#)"
    );
    assert_eq!(
        format!("{:#}", scheme! { ((unquote @a) (quote a b) 'a) }),
        "((unquote @a) (quote a b) 'a)"
    );
    let complex = scheme! { text: "(1.256-1e-7i +2.5i 1e21+i 1/3+0.5i +inf.0-nan.0i 1/3+2i)" };
    let rounded = Vec::from_iter(complex.iter().map(|z| format!("{z:.1}"))).join(" ");
    assert_eq!(
        rounded,
        "1.3-0.0i 0+2.5i 1000000000000000000000.0+1i 1/3+0.5i +inf.0+nan.0i 1/3+2i"
    );
    let templates = "(`(a . ,b) (a unquote b) `(a unquote b c) `#((a . ,b)) (a unquote b))";
    assert_eq!(format!("{:#}", scheme_lists::read(templates)?), templates);
    let conditional = scheme! { (if #:a b c d e f g) };
    assert_eq!(format!("{conditional:#16}").replace("\n    ", "/"), "(if #:a/b/c/d/e/f/g)");
    assert_eq!(format!("{:#12}", scheme! { (if a b (g c d)) }), "(if a\n    b\n    (g c d))");
    Ok(())
}

#[test]
fn a_stand_in_that_changes_is_written_as_it_first_was() -> Outcome {
    struct Fickle([MutValue; 2], Cell<usize>);
    impl Managed for Fickle {
        fn trace(&self, _: &mut Tracer) {}

        fn stand_in(&self) -> Option<&MutValue> {
            Some(&self.0[self.1.replace(1)])
        }
    }
    let fickle = Fickle([scheme! { mut (a) }, circular_list([1])], Cell::new(0));
    assert_eq!(MutValue::from([MutValue::managed(fickle)]).to_string(), "((a))");

    struct Meddler(MutValue);
    impl Managed for Meddler {
        fn trace(&self, _: &mut Tracer) {}

        fn stand_in(&self) -> Option<&MutValue> {
            set_cdr(&self.0, &self.0).ok().and(None)
        }
    }
    let passed = scheme! { mut (a) };
    let list = MutValue::from([passed.clone(), MutValue::managed(Meddler(passed))]);
    assert_eq!(list.to_string(), "(#0=(a . #0#) #[Meddler])");
    Ok(())
}

#[test]
fn numbers_take_the_flags_that_rusts_do() {
    macro_rules! assert_alike {
        ($($format:literal)+) => {$(
            for x in [1234.5678, -0.25, 2.5] {
                assert_eq!(format!($format, Value::from(x)), format!($format, x));
            }
            for n in [0, -7, i128::MAX] {
                assert_eq!(format!($format, Number::from(n)), format!($format, n));
            }
        )+};
    }
    assert_alike!("{:10.2}" "{:.0}" "{:+}" "{:+012.1}" "{:08}" "{:<9}" "{:*^11.3?}" "{:3}");
    let [ratio, infinity, complex] = [scheme! { -1/3 }, scheme! { +inf.0 }, scheme! { 1.25-2i }];
    assert_eq!(format!("{ratio:06.1}|{infinity:+08.1}|{complex:+.1}"), "-001/3|  +inf.0|+1.2-2i");
    assert_eq!(format!("{:-^9.2}|{:#9}", scheme! { (123 4) }, scheme! { 1 }), "-(123 4)-|1");
}

/// These two write some datums as others of the same meaning, such as `#f` as `nil`. What they have
/// read once stays as it is.
#[test]
fn what_smtlib_and_elisp_write_reads_back_to_the_same_text() -> Outcome {
    let mut rng = Rng::with_seed(22);
    for dialect in [Dialect::SmtLib, Dialect::EmacsLisp] {
        let (reading, writing) =
            (ReadOptions::new().dialect(dialect), WriteOptions::new().dialect(dialect));
        let datums = Vec::from_iter((0..2000).map(|_| generate::datum(&mut rng, 2)));
        let texts = Vec::from_iter(datums.iter().filter_map(|datum| writing.to_string(datum).ok()));
        assert!(texts.len() > 400);
        for text in texts {
            let datum = reading.read(&text)?;
            for options in [writing, writing.pretty(rng.usize(..30))] {
                assert_eq!(reading.read(options.to_string(&datum)?)?, datum, "{text}");
            }
        }
    }
    Ok(())
}

#[test]
fn a_keyword_keeps_its_value_on_its_line() {
    let form = scheme! { (make-window #:title "a long title" #:size (80 24) #:modal #t) };
    assert_eq!(
        format!("{form:#30}"),
        "(make-window #:title \"a long title\"\n             #:size (80 24)\n             #:modal #t)"
    );
    assert_eq!(format!("{:#12}", scheme! { (:a 1 :b (2 3) :c 4) }), "(:a 1\n :b (2 3)\n :c 4)");
}
