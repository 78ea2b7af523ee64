use fastrand::Rng;
use scheme_lists::prelude::*;

use crate::Outcome;
use crate::support::generate;

#[test]
fn whatever_is_written_reads_back_equal() {
    let mut rng = Rng::with_seed(4);
    for dialect in [Dialect::Scheme, Dialect::R7rs, Dialect::Dsssl, Dialect::Data] {
        let mut written = 0;
        for round in 0..6000 {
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
                Err(_) if matches!(dialect, Dialect::R7rs | Dialect::Data) => continue,
                Err(error) => panic!("{error}"),
            }
            written += 1;
        }
        assert!(written > 500, "{dialect}");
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
    Ok(())
}
