use scheme_lists::BitVector;
use scheme_lists::prelude::*;

use crate::Outcome;

fn read_in(dialect: Dialect, text: &str) -> Result<Value, ReadError> {
    ReadOptions::new().dialect(dialect).read(text)
}

fn write_in(dialect: Dialect, datum: &Value) -> Result<String, WriteError> {
    WriteOptions::new().dialect(dialect).to_string(datum)
}

#[test]
fn only_the_default_dialect_has_the_extensions() -> Outcome {
    for (text, written) in [
        ("[a . b]", "(a . b)"),
        ("#:key", "#:key"),
        ("(#'a #`b #,c #,@d)", "((syntax a) (quasisyntax b) (unsyntax c) (unsyntax-splicing d))"),
        ("#vu8(1)", "#u8(1)"),
        ("#!optional", "#!optional"),
        ("1+", "1+"),
        ("a'b", "|a'b|"),
        (r"(#\Space #\nul #\101)", r"(#\space #\null #\A)"),
        (r#""\f\0""#, r#""\xc;\x0;""#),
        ("#!/usr/bin/env scheme\na", "a"),
        ("#!/bin/sh\nexec guile -s $0\n!#\n(a)", "(a)"),
        ("#!r6rs a", "a"),
    ] {
        assert_eq!(read(text)?.to_string(), written);
        assert_eq!(
            read_in(Dialect::R7rs, text).unwrap_err().kind(),
            ReadErrorKind::Syntax,
            "{text}"
        );
    }
    Ok(())
}

#[test]
fn r7rs_writes_only_portable_text() -> Outcome {
    assert_eq!(
        write_in(Dialect::R7rs, &read(r"(1+ λ #\λ a#b ... +)")?)?,
        r"(|1+| |λ| #\x3bb |a#b| ... +)"
    );
    assert_eq!(
        write_in(Dialect::R7rs, &scheme! { (#:key) }).unwrap_err().to_string(),
        "the `r7rs` dialect has no way to write `#:key`"
    );
    Ok(())
}

#[test]
fn dsssl_has_keywords_quantities_and_named_characters() -> Outcome {
    let datum = read_in(
        Dialect::Dsssl,
        r#"(font-size: 1.5em #\U-000D #\em-dash "a\no-break-space;b\em-dash \U-0041;")"#,
    )?;
    assert_eq!(datum, read("(#:font-size 1.5em #\\return #\\— \"a\u{A0}b— A\")")?);
    assert!(write_in(Dialect::Dsssl, &datum)?.starts_with(r"(font-size: 1.5em #\U-000D"));
    assert!(read_in(Dialect::Dsssl, r#""\no-such-name;""#).is_err());
    Ok(())
}

#[test]
fn what_dsssl_lacks_is_read_but_not_written() -> Outcome {
    let lacking = "|a b| #u8(1) #(1) #() #!void +inf.0 1/2 +i 1+ -a a@b |a:| #:1 #:|a b|";
    for datum in ReadOptions::new().dialect(Dialect::Dsssl).read_all(lacking)? {
        let error = write_in(Dialect::Dsssl, &datum).unwrap_err().to_string();
        assert_eq!(error, format!("the `dsssl` dialect has no way to write `{datum}`"));
    }
    assert!(WriteOptions::new().dialect(Dialect::Dsssl).to_string(&circular_list([1])).is_err());
    let kept = "(a - ... -2pt 1.5cm2 #!optional k: 1e21 (a . #t))";
    assert_eq!(write_in(Dialect::Dsssl, &read_in(Dialect::Dsssl, kept)?)?, kept);
    Ok(())
}

#[test]
fn data_keeps_every_spelling() -> Outcome {
    let text = r#"(602553E1 0012 1.270000 -0.0 0.001 -0 +5 1. .5 1e3 0.10000000000000000001 123456789012345678901234567890 it's #PWR a;b . |x| [1] "a\nb")"#;
    let datum = read_in(Dialect::Data, text)?;
    assert_eq!(write_in(Dialect::Data, &datum)?, text);
    assert_eq!(take(&datum, 3)?, scheme! { (|602553E1| |0012| 1.27) });
    for unwritable in [
        scheme! { |a b| },
        scheme! { |1| },
        scheme! { #t },
        scheme! { (a . b) },
        scheme! { #(a) },
        scheme! { +inf.0 },
        scheme! { 1/2 },
    ] {
        assert!(write_in(Dialect::Data, &unwritable).is_err(), "{unwritable}");
    }
    Ok(())
}

#[test]
fn plain_decimals_are_the_nearest_floats_and_keep_their_digits() -> Outcome {
    let mut rng = fastrand::Rng::with_seed(5);
    for _ in 0..10_000 {
        let fraction: String = (0..rng.usize(1..16)).map(|_| rng.digit(10)).collect();
        let text = format!("{}.{fraction}", rng.i64(..) >> rng.u8(14..64));
        assert_eq!(read(&text)?.as_f64(), Some(text.parse()?));
        assert_eq!(write_in(Dialect::Data, &read_in(Dialect::Data, &text)?)?, text);
    }
    Ok(())
}

#[test]
fn a_foreign_notation_is_refused_by_name() {
    for (dialect, text, name) in [
        (Dialect::Scheme, r"(f ?\()", "`elisp` dialect"),
        (Dialect::EmacsLisp, r#"#&8"a""#, "a bool-vector"),
        (Dialect::EmacsLisp, "; a\rb\nc", "carriage return"),
    ] {
        let error = read_in(dialect, text).unwrap_err();
        assert!(error.message().contains(name), "{error}");
    }
}

#[test]
fn kicad_lines_stay_short_and_never_start_a_comment() -> Outcome {
    let board = Value::list((0..12_000).map(|n| quasiquote! { (net ,n |#PWR| |#GND| "a") }));
    let plain = WriteOptions::new().dialect(Dialect::KiCad);
    for options in [plain, plain.pretty(4), plain.pretty(usize::MAX)] {
        let text = options.to_string(&board)?;
        assert!(
            text.lines().all(|line| line.len() < 200_000 && !line.trim_start().starts_with('#'))
        );
        assert!(read_in(Dialect::KiCad, &text)? == board);
        assert!(options.to_string(&Value::from(["x".repeat(1_000_000)])).is_err());
        assert!(options.to_string(&scheme! { |#PWR| }).is_err());
    }
    Ok(())
}

#[test]
fn smtlib_keeps_sorts_widths_and_digits() -> Outcome {
    let wide = BitVector::new(u128::MAX, 130)?;
    let query =
        quasiquote! { (-1 -1/8 1/3 1e21 #t #:named :x |a b| ,{ BitVector::new(5, 3)? } #:|#x0F|) };
    assert_eq!(
        write_in(Dialect::SmtLib, &query)?,
        "((- 1) (- 0.125) (/ 1.0 3.0) 1000000000000000000000.0 true :named |:x| |a b| #b101 #x0F)"
    );
    let reread = read_in(Dialect::SmtLib, &write_in(Dialect::SmtLib, &Value::from(&wide))?)?;
    assert_eq!(BitVector::try_from(&reread)?, wide);
    assert_eq!((wide.value(), wide.width()), (u128::MAX.into(), 130));
    assert!(
        BitVector::new(8, 3).is_err()
            && BitVector::new(-1, 8).is_err()
            && BitVector::new(0, 0).is_err()
    );
    assert_eq!(
        read_in(Dialect::SmtLib, "0.10000000000000000001")?,
        read("#e0.10000000000000000001")?
    );
    for unwritable in &scheme! { ((a . b) #(a) 'c' +inf.0 +i (echo "\0") #u8(1)) } {
        assert!(write_in(Dialect::SmtLib, unwritable).is_err(), "{unwritable}");
    }
    Ok(())
}

#[test]
fn emacs_lisp_maps_to_the_nearest_datums() -> Outcome {
    let datum =
        read_in(Dialect::EmacsLisp, r#"(nil t :k [?a] "\377" #s(r 1) #("a" 0 1 nil) `,a)"#)?;
    let expected =
        r#"(() #t #:k #(#\a) #u8(255) #(#!record r 1) #(#!propertized "a" 0 1 ()) (|`| (|,| a)))"#;
    assert_eq!(datum, read(expected)?);
    assert_eq!(write_in(Dialect::EmacsLisp, &scheme! { (#f :k) })?, "(nil :k)");
    assert!(write_in(Dialect::EmacsLisp, &scheme! { 1/2 }).is_err());
    Ok(())
}

#[test]
fn emacs_keeps_the_sign_and_payload_of_a_nan_in_its_spelling() -> Outcome {
    let (text, nan) = ("(-0.0e+NaN 7.0e+NaN)", Value::from(f64::NAN));
    let read = read_in(Dialect::EmacsLisp, text)?;
    assert_eq!(read, Value::list([&nan, &nan]));
    assert_eq!(write_in(Dialect::EmacsLisp, &read)?, text);
    assert_eq!(read.to_string(), "(+nan.0 +nan.0)");
    assert!(write_in(Dialect::KiCad, &read).is_err());
    Ok(())
}

#[test]
fn in_emacs_the_line_ends_outside_a_string_decide_on_a_crlf_within() -> Outcome {
    for (before, after, string) in [
        ("", "", "a\r\nb"),
        ("", "\n", "a\r\nb"),
        ("x\n", "\r\n", "a\r\nb"),
        ("", " \"\\\"\n\"\r\n", "a\nb"),
        ("x\r\ny ", "", "a\nb"),
    ] {
        let (text, reading) =
            (format!("{before}\"a\r\nb\"{after}"), ReadOptions::new().dialect(Dialect::EmacsLisp));
        let streamed = reading.reader(text.as_bytes()).collect::<Result<Vec<_>, _>>()?;
        assert!(
            streamed == reading.read_all(&text)? && streamed.contains(&string.into()),
            "{text:?}"
        );
    }
    Ok(())
}

#[test]
fn with_serde_emacs_has_no_properties_and_no_characters() -> Outcome {
    use scheme_lists::serde::Style;
    #[derive(Debug, PartialEq, serde::Deserialize)]
    struct Reply {
        names: Vec<String>,
        code: u32,
        key: char,
        any: serde_json::Value,
    }
    let expected = Reply { names: vec!["a".into()], code: 97, key: 'λ', any: "a".into() };
    for (style, text) in [
        (Style::Plist, "(:names (NAME) :code ?a :key 955 :any NAME)"),
        (Style::Forms, "(names NAME) (code ?a) (key 955) (any NAME)"),
    ] {
        let text = text.replace("NAME", "#(\"a\" 0 1 (face bold))");
        assert_eq!(style.dialect(Dialect::EmacsLisp).read::<Reply>(text)?, expected);
    }
    assert!(Style::Plist.read::<char>("97").is_err());
    assert!(Style::Plist.dialect(Dialect::EmacsLisp).read::<char>("55296").is_err());
    Ok(())
}
