use scheme_lists::prelude::*;

use crate::Outcome;

/// Each literal is written as the text beside it, which also reads as that literal.
macro_rules! assert_literals {
    ($({ $($datum:tt)+ } $text:literal)+) => {$(
        assert_eq!(scheme! { $($datum)+ }.to_string(), $text);
        assert_eq!(scheme! { $($datum)+ }, read($text).unwrap());
        assert_eq!(scheme! { mut $($datum)+ }.to_string(), $text);
    )+};
}

#[test]
fn tokens_mean_what_they_mean_in_scheme() {
    assert_literals! {
        { (4 . 5) } "(4 . 5)"
        { (4 .5) } "(4 0.5)"
        { (a . (b . (c . (d . (e . ()))))) } "(a b c d e)"
        { (set-cdr! list->vector 1+ -0.5 - 1 a.b <=? ->x) } "(set-cdr! list->vector 1+ -0.5 - 1 a.b <=? ->x)"
        { ('a ,b ,@c , @d) } "((quote a) (unquote b) (unquote-splicing c) (unquote @d))"
        { (#t #false #(1 #(2)) #u8(1 255) #() [a] #:key #!eof) } "(#t #f #(1 #(2)) #u8(1 255) #() (a) #:key #!eof)"
        { (f(g)h "s") } "(f (g) h \"s\")"
        { (v 1.2.3 7C00 1+ 12pt) } "(v 1.2.3 7C00 1+ 12pt)"
        { (inf nan +inf.0 +.a ... +.5) } "(inf nan +inf.0 +.a ... 0.5)"
        { (4/2 #e1.5 #xFF 1+2i 123456789012345678901234567890) } "(2 3/2 255 1+2i 123456789012345678901234567890)"
        { (-9223372036854775808 268435456 -268435456 -1) } "(-9223372036854775808 268435456 -268435456 -1)"
        { (a #;(b) #| c #| d; |# |# e) } "(a e)"
        { (x |.| |-3| |a b| || |f(x)| y) } "(x |.| |-3| |a b| || |f(x)| y)"
        { (fn match Self self crate mut typed _ true r#if) } "(fn match Self self crate mut typed _ true r#if)"
        { (λ seven77 eight888) } "(λ seven77 eight888)"
    }
}

#[test]
fn rust_literals_mean_what_they_mean_in_rust() {
    assert_literals! {
        { (1_000 -0xFF 0b11 2f32 3u8 1e3 -1_0.5f64 x-1_000) } "(1000 -255 3 2.0 3 1000.0 -10.5 x-1_000)"
        { ('a' '\n' "\u{3bb}\t" r"\" b"AB" b'A') } r#"(#\a #\newline "λ\t" "\\" #u8(65 66) 65)"#
        { (a /* b */ c // d
           e) } "(a c e)"
    }
}

#[test]
#[rustfmt::skip]
#[expect(deprecated)]
fn calls_without_braces_warn_but_give_the_same_datum() {
    let x = 1;
    assert_eq!(scheme!((4 . 5)), scheme! { (4 . 5) });
    assert_eq!(scheme![((a-b . 1) (- 2))], scheme! { ((a-b . 1) (- 2)) });
    assert_eq!(quasiquote!((a ,x)), scheme! { (a 1) });
}

#[test]
fn a_prefix_alone_is_a_symbol() {
    let words = [
        scheme! { mut },
        scheme! { typed },
        scheme! { text: },
        scheme! { mut-1 },
        scheme! { file:x },
    ];
    assert_eq!(Value::from(words).to_string(), "(mut typed text: mut-1 file:x)");
    assert_eq!(scheme! { mut -1 }, MutValue::from(-1));
}

#[test]
fn text_and_files_have_the_whole_syntax() -> Outcome {
    assert_eq!(scheme! { text: r"`(1 '(#\a) ,x) ; why" }, read(r"(quasiquote (1 '(#\a) ,x))")?);
    let forms = scheme! { file: "examples/config/server.scm" };
    assert_eq!(forms, Value::from(read_all(include_bytes!("../../examples/config/server.scm"))?));
    assert_eq!(scheme! { mut file: "examples/config/server.scm" }.freeze()?, forms);
    Ok(())
}

#[test]
fn a_literal_is_a_constant() {
    const LIMITS: Value = scheme! { (1.5 "wide" #(a-long-symbol)) };
    static TABLE: [Value; 2] = [LIMITS, scheme! { x }];
    fn generic<T>(_: T) -> Value {
        scheme! { (a) }
    }
    assert!(TABLE[0].is_eq(&LIMITS));
    assert!(generic(0).is_eq(&generic("other")));
}

#[test]
fn labels_share_and_close_cycles() -> Outcome {
    let shared = scheme! { (#0=(a) #0# x . #0#) };
    assert!(car(&shared)?.is_eq(&cadr(&shared)?) && car(&shared)?.is_eq(&cdddr(&shared)?));
    let thawed = scheme! { mut (#0=(a) #0#) };
    set_car(&car(&thawed)?, 1)?;
    assert_eq!(thawed.to_string(), "((1) (1))");
    assert_eq!(scheme! { mut #7=(a #(#7#) . #7#) }.to_string(), "#0=(a #(#0#) . #0#)");
    Ok(())
}

#[test]
fn a_mutable_literal_is_new_each_time() -> Outcome {
    let make = || scheme! { mut (a b c) };
    let (first, second) = (make(), make());
    set_cdr(&first, 4)?;
    assert_eq!([first.to_string(), second.to_string()], ["(a . 4)", "(a b c)"]);
    Ok(())
}

#[test]
fn fragments_from_other_macros_are_whole_datums() {
    macro_rules! forward {
        ($name:ident $number:literal $value:expr, $mark:tt, $label:lifetime) => {
            (
                scheme! { ($name $number $value $mark $label $name) },
                quasiquote! { (,$value ,$number $name) },
            )
        };
    }
    let (literal, template) = forward!(x -1 -2.5, +, 'q);
    assert_eq!(literal.to_string(), "(x -1 -2.5 + (quote q) x)");
    assert_eq!(template.to_string(), "(-2.5 -1 x)");
}

#[test]
fn typed_literals_are_rust_values() {
    let table: List<(&str, List<i8>)> = scheme! { typed (("x" . (1 -2)) ("y" . ())) };
    assert_eq!(format!("{table:?}"), r#"[("x", [1, -2]), ("y", [])]"#);
    type Rest = (bool, (char, f32));
    let mixed: List<(Symbol, Rest)> =
        scheme! { typed ((set-car! #t 'c' . .5) (b false 'd' . 2f32)) };
    assert_eq!(Value::from(mixed), scheme! { ((set-car! #t 'c' . 0.5) (b #f 'd' . 2.0)) });
    let nested: List<List<u8>> = scheme! { typed text: "(() (#xFF))" };
    assert_eq!(nested, List::from([List::new(), List::from([255])]));
}
