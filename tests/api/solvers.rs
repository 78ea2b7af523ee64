//! What solvers print beyond the standard, and the strings of terms.

use std::io::{self, Read};

use scheme_lists::SmtString;
use scheme_lists::prelude::*;
use scheme_lists::serde::Style;

use crate::Outcome;

const READING: ReadOptions = ReadOptions::new().dialect(Dialect::SmtLib);
const WRITING: WriteOptions = WriteOptions::new().dialect(Dialect::SmtLib);

/// Gives a byte at a time, and then nothing more, as a solver that waits for its next command.
struct Pipe<'a>(&'a [u8]);

impl Read for Pipe<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        buffer[0] = *self.0.split_off_first().expect("the reader would wait for ever");
        Ok(1)
    }
}

fn reply(text: &str) -> Value {
    READING.reader(Pipe(format!("{text}\n").as_bytes())).next().unwrap().unwrap()
}

#[test]
fn an_error_comes_whatever_quotes_are_in_it() {
    let of_z3 =
        ["a\"b", "\"a\" or \"b\"", "a\")b", "a\") b", "a\\", "a\\\"", "\"a'\n (b)\nc", "\\b"];
    let of_cvc5 = [
        "Parse Error: a\"b\n\n  (assert |a\"b|)\n  ^\n",
        "Parse Error: x\n  (echo \"a\")\n  (f \")\")\n  ^\n",
        "Parse Error: 'a\"b' is not declared",
    ];
    let printed =
        of_z3.map(|text| text.replace('"', "\\\"")).into_iter().chain(of_cvc5.map(Into::into));
    for (message, printed) in of_z3.iter().chain(&of_cvc5).zip(printed) {
        let error = quasiquote! { (error ,message) };
        assert_eq!(reply(&format!("(error \"{printed}\")")), error);
        assert_eq!(reply(&WRITING.to_string(&error).unwrap()), error);
    }
}

#[test]
fn elsewhere_a_backslash_is_ordinary() {
    let data = scheme! { (
        (= "a\\" b) (error "a\\" b) (error "a\\" "b") (f (error "a\\") ")") (echo "a\\") (error "a" "b")
        (error "Parse Error" a "b")
    ) };
    for datum in &data {
        for options in [WRITING, WRITING.pretty(0)] {
            assert_eq!(&reply(&options.to_string(datum).unwrap()), datum);
        }
    }
}

#[test]
fn an_atom_beyond_the_standard_keeps_its_spelling() -> Outcome {
    let atoms = "(0.333? -1.5? #f3m7 3ms 1e-05 {  } { a b: 1, (c): 4 } (_ real_algebraic_number <1*x^2 + (-3), (3/2, 7/4)>))";
    let read = reply(atoms);
    assert_eq!((read.length()?, &read[3]), (8, &Value::keyword("#=3ms")));
    assert_eq!(WRITING.to_string(&read)?, atoms);
    assert_eq!(reply(&WRITING.pretty(0).to_string(&read)?), read);
    assert_eq!(WRITING.to_string(&reply("(|3ms| < <=)"))?, "(|3ms| < <=)");
    assert!(READING.read("({ a\n})").unwrap_err().message().contains("has no `}` on its line"));
    for name in ["#=", "#=a b", "#=)", "#={", "#=1"] {
        assert!(WRITING.to_string(&Value::keyword(name)).is_err(), "{name}");
    }
    Ok(())
}

#[test]
fn only_the_strings_of_terms_get_escapes() -> Outcome {
    let written = |datum: Value| WRITING.to_string(&datum).unwrap();
    assert_eq!(
        written(scheme! { (= "é\0\x7f\"" "\\u0041") }),
        r#"(= "\u{e9}\u{0}\u{7f}""" "\u0041")"#
    );
    assert_eq!(written(scheme! { "\t" }), r#""\u{9}""#);
    assert_eq!(written(scheme! { (set-info #:source "é\n") }), "(set-info :source \"é\n\")");
    assert_eq!(written(scheme! { (#:name "é") }), "(:name \"é\")");
    assert!(WRITING.to_string(&scheme! { (= "\u{30000}") }).is_err());
    assert_eq!(Style::Plist.dialect(Dialect::SmtLib).to_string(&["é"])?, "(\"é\")");

    let document = READING.document("(echo \"a\") (assert (= s \"a\"))")?;
    let forms = document.forms().rewrite(|part| part.as_str().map(|_| "é".into()));
    assert_eq!(document.reprint(&forms)?, r#"(echo "é") (assert (= s "\u{e9}"))"#);
    Ok(())
}

#[test]
fn an_smt_string_carries_any_text() -> Outcome {
    const PIECES: [&str; 12] =
        ["\\", "u", "{", "}", "0041", "5c", "\"", "é", "\n", "\0", "\u{2FFFF}", "+"];
    let mut rng = fastrand::Rng::with_seed(4);
    for _ in 0..2000 {
        let text = SmtString::new(String::from_iter((0..6).map(|_| PIECES[rng.usize(..12)])))?;
        assert_eq!(
            SmtString::try_from(READING.read(WRITING.to_string(&Value::from(&text))?)?)?,
            text
        );
    }
    let decoded =
        |literal: &str| SmtString::try_from(Value::from(literal)).map(|text| text.to_string());
    assert_eq!(decoded(r"\u0041\u{42}\\u{00043}")?, r"AB\C");
    let no_escapes = r"\u{}\u{30000}\u{000041}\u{+1}\u+041\u004\x41\u";
    assert_eq!(decoded(no_escapes)?, no_escapes);
    assert_eq!(decoded(r"\u{d800}").unwrap_err().to_string(), "Rust has no character U+D800");
    assert_eq!(
        SmtString::new("\u{30000}").unwrap_err().to_string(),
        "SMT-LIB has no character U+30000"
    );
    Ok(())
}
