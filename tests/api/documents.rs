//! The spans of a document's parts, and the text that a document gives for changed forms.

use fastrand::Rng;
use scheme_lists::prelude::*;
use scheme_lists::{Document, Form};

use crate::support::edits;
use crate::{Outcome, PAIRS};

fn source<'a>(document: &'a Document, part: &Value) -> Option<&'a str> {
    document.span_of(part).map(|span| &document.text()[span.range()])
}

#[test]
fn every_kind_of_part_has_a_span() -> Outcome {
    let document = Document::read("(size . (12 14)) (λ #(1 \"s\") 'q . 5) #;gone end")?;
    let forms = document.forms();
    let parts = [
        &forms["size"],
        &forms["size"][1],
        &forms["λ"],
        &forms[1][1][0],
        &forms[1][1][1].clone(),
        &forms[1][2][1],
        &forms[2],
    ];
    let expected = ["(12 14)", "14", "#(1 \"s\") 'q . 5", "1", "\"s\"", "q", "end"];
    assert_eq!(parts.map(|part| source(&document, part)), expected.map(Some));
    assert_eq!(source(&document, forms[1].parts().last().unwrap()), Some("5"));
    assert_eq!(document.span_of(&forms[1][1]).unwrap().start().to_string(), "1:21");
    for unrelated in [scheme! { 14 }, scheme! { (12 14) }, read("(12 14)")?] {
        assert_eq!(source(&document, &unrelated), None);
    }
    Ok(())
}

#[test]
fn a_rewritten_list_has_the_span_of_what_it_was_made_from() -> Outcome {
    let document = Document::read("(begin\n  (when (ready? x) (go 1)))")?;
    let expanded = document.forms().rewrite(|form| {
        scheme_match! { form, (when ,test ,@body) => Some(quasiquote! { (if ,test (begin ,@body)) }), _ => None }
    });
    assert_eq!(source(&document, &expanded[0][1]), Some("(when (ready? x) (go 1))"));
    assert_eq!(source(&document, &expanded[0][1][1][1]), Some("x"));
    assert_eq!(source(&document, &expanded[0]), Some(document.text()));
    Ok(())
}

#[test]
fn a_refused_part_is_located() -> Outcome {
    #[derive(Debug, Form)]
    #[scheme { (at ,0 ,1 ...) }]
    struct At(u8, Vec<bool>);

    let document = Document::read("(1 2 x 4) (at 300) (at 3 #t\n 7) (at)")?;
    let forms = document.forms();
    let errors = [
        Vec::<i64>::try_from(&forms[0]).unwrap_err(),
        String::try_from(&forms[0][1]).unwrap_err(),
        At::try_from(&forms[1]).unwrap_err(),
        At::try_from(&forms[2]).unwrap_err(),
        At::try_from(&forms[3]).unwrap_err(),
    ];
    let places = errors.map(|error| document.locate(&error).unwrap().start().to_string());
    assert_eq!(places, ["1:6", "1:4", "1:15", "2:2", "2:5"]);
    assert!(document.locate(&u8::try_from(&scheme! { x }).unwrap_err()).is_none());
    Ok(())
}

/// Reprints `text` as `template`, in which `$0.2` stands for the third element of the first form.
fn edited(dialect: Dialect, text: &str, template: &str) -> String {
    let options = ReadOptions::new().dialect(dialect);
    let document = options.document(text).unwrap();
    let forms = Value::list(read_all(template).unwrap()).rewrite(|part| {
        let indices = part.as_symbol()?.strip_prefix('$')?.split('.');
        let path: edits::Path = indices.map(|index| index.parse().unwrap()).collect();
        Some(edits::at(document.forms(), &path).clone())
    });
    let output = document.reprint(&forms).unwrap();
    assert_eq!(Value::list(options.read_all(&output).unwrap()), forms, "{output}");
    output
}

/// Each case is an old text, the new forms, and the text that reprinting them must give.
///
/// In the new forms, `$0.2` stands for the third element of the first old form, with its identity.
/// Anything else is a new datum.
pub fn assert_edits(dialect: Dialect, cases: &[[&str; 3]]) {
    let mut faults = Vec::new();
    for &[text, template, expected] in cases {
        let output = edited(dialect, text, template);
        if output != expected {
            faults.push(format!(
                "{text:?} as {template}\n  expected {expected:?}\n       got {output:?}"
            ));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

pub fn assert_scheme_edits(cases: &[[&str; 3]]) {
    assert_edits(Dialect::Scheme, cases);
}

const LIST: &str =
    "(top\n  ;; About a.\n  (a #x10) ; one\n  (b 1.50) ; two\n\n  ;; About c.\n  (c))\n";

#[test]
fn a_removed_element_takes_its_line_and_its_trailing_comment() {
    assert_edits(
        Dialect::Scheme,
        &[
            [LIST, "(top $0.1 $0.3)", &LIST.replace("  (b 1.50) ; two\n", "")],
            [LIST, "(top $0.2 $0.3)", &LIST.replace("  (a #x10) ; one\n", "")],
            ["(a\n (b)\n (c))", "(a $0.1)", "(a\n (b))"],
            ["(a\n (b) ; why\n (c))", "(a $0.1)", "(a\n (b)) ; why"],
            ["(u (n 1)) ; one\n(u (n 2)) ; two\n", "(u (n 2))", "(u (n 2)) ; two\n"],
            ["(:a 1 ; one\n :b 2 ; two\n :c 3)", "(:b 2 :c 3)", "(:b 2 ; two\n :c 3)"],
            ["(:a 1 ; one\n :b 1 ; two\n :c 1)", "(:a 1 :c 1)", "(:a 1 ; one\n :c 1)"],
            ["(a b c)", "(b c)", "(b c)"],
            ["(a  b   c)", "(a c)", "(a   c)"],
            ["(a #| why |# b c)", "(a c)", "(a #| why |# c)"],
            ["(a)\n(b)\n(c)\n", "$1 $2", "(b)\n(c)\n"],
            ["(a)\n\n(b)\n\n(c)\n", "$0 $2", "(a)\n\n(c)\n"],
            [";; Top.\n(a)\n", "", ";; Top.\n"],
            ["(a)\n", "", ""],
        ],
    );
}

#[test]
fn a_new_element_is_laid_out_like_its_neighbours() {
    assert_edits(
        Dialect::Scheme,
        &[
            [LIST, "(top $0.1 (new) $0.2 $0.3)", &LIST.replace("; one\n", "; one\n  (new)\n")],
            [LIST, "(top $0.1 $0.2 $0.3 (new))", &LIST.replace("(c))", "(c)\n  (new))")],
            [LIST, "(top (new) $0.1 $0.2 $0.3)", &LIST.replace("(top\n", "(top\n  (new)\n")],
            ["(a  1)", "(a 1 2)", "(a  1 2)"],
            ["(a\n\t(b)\n)", "(a $0.1 (c))", "(a\n\t(b)\n\t(c)\n)"],
            ["(a)\r\n\r\n(b)\r\n", "$0 $1 (c)", "(a)\r\n\r\n(b)\r\n\r\n(c)\r\n"],
            ["\u{FEFF}(a) ; end", "(z) $0 (b)", "\u{FEFF}(z)\n(a) ; end\n(b)"],
            ["#!/bin/guile\n!#\n(a)\n", "(z) $0", "#!/bin/guile\n!#\n(z)\n(a)\n"],
            ["; Empty.", "(a)", "; Empty.\n(a)\n"],
            ["", "(a) (b)", "(a)\n(b)\n"],
        ],
    );
}

#[test]
fn what_is_moved_or_wrapped_keeps_its_spelling_and_comments() {
    assert_edits(
        Dialect::Scheme,
        &[
            [
                LIST,
                "(top $0.2 $0.1 $0.3)",
                "(top\n  (b 1.50) ; two\n  ;; About a.\n  (a #x10) ; one\n\n  ;; About c.\n  (c))\n",
            ],
            [LIST, "(top (not $0.1) $0.2 $0.3)", &LIST.replace("(a #x10)", "(not (a #x10))")],
            [
                "(s\n (a 1) ; a\n (b 2) ; b\n (c))",
                "(s (b 3) (a 1) (c))",
                "(s\n (b 3) ; b\n (a 1) ; a\n (c))",
            ],
            [
                "(:a #t ; a\n :b #f ; b\n :c 1)",
                "(:a #f :b #t :c 1)",
                "(:a #f ; a\n :b #t ; b\n :c 1)",
            ],
            [
                "(s\n (a (x)\n    (y))) ; y\n",
                "(s (a $0.1.1 $0.1.2 (z)))",
                "(s\n (a (x)\n    (y) ; y\n    (z)))\n",
            ],
            ["(f #x10 1.50)", "(f 1.5 16)", "(f 1.50 #x10)"],
            ["(f #x10  1)", "(g 16 2)", "(g #x10  2)"],
            ["(a (b  1)) (c)", "(a) (c $0.1)", "(a) (c (b  1))"],
        ],
    );
}

#[test]
fn a_comment_follows_its_entry_where_nothing_has_an_identity() {
    const USERS: &str = "(all\n (user bob 2) ; b\n (user eve 3) ; e\n (user ian 4) ; i\n )";
    assert_edits(
        Dialect::Scheme,
        &[
            [
                "(p 21 ; a\n   80 ; b\n   443 ; c\n   )",
                "(p 80 443 1)",
                "(p\n   80 ; b\n   443 ; c\n   1\n   )",
            ],
            ["(at 1 2) ; a", "(at 2 3)", "(at 2 3) ; a"],
            [USERS, "(all (user ian 5))", "(all\n (user ian 5) ; i\n )"],
            [
                USERS,
                "(all (user ian 4) (user bob 2))",
                "(all\n (user ian 4) ; i\n (user bob 2) ; b\n )",
            ],
            ["((n 1 a) ; a\n (n 2 b) ; b\n )", "((n 2 c))", "((n 2 c) ; b\n )"],
        ],
    );
}

#[test]
fn a_key_and_its_value_stay_together() {
    const PLIST: &str = "(:a 1 ; a\n :b 1 ; b\n :c 1 ; c\n )";
    assert_edits(
        Dialect::Scheme,
        &[
            [PLIST, "(:a 1 :c 1 :b 1)", "(:a 1 ; a\n :c 1 ; c\n :b 1 ; b\n )"],
            [PLIST, "(:c 1 :b 1 :a 1)", "(:c 1 ; c\n :b 1 ; b\n :a 1 ; a\n )"],
            [PLIST, "(:b 2 :c 1 :a 3)", "(:b 2 ; b\n :c 1 ; c\n :a 3 ; a\n )"],
            ["(:a 1 ; a\n :b 2 ; b\n )", "(:b 1)", "(:b 1 ; b\n )"],
            [PLIST, "(:b 2)", "(:b 2 ; b\n )"],
            [PLIST, "(:a 1 :z 1 :b 1 :c 1)", &PLIST.replace(" :b", " :z 1\n :b")],
            [PLIST, "(:z 1 :a 1 :b 1 :c 1)", &PLIST.replace(":a", ":z 1\n :a")],
            [PLIST, "(:a 1 :b 1 :c 1 :z (1))", &PLIST.replace("c\n", "c\n :z (1)\n")],
            ["(use x\n  #:a 1)", "(use x #:a 1 #:b #:c)", "(use x\n  #:a 1\n  #:b #:c)"],
            ["(:a 1 :b 2)", "(:a 1 :z 3 :b 2 :c 4)", "(:a 1 :z 3 :b 2 :c 4)"],
        ],
    );
}

#[test]
fn blank_lines_between_elements_stay_between_them() {
    const SPACED: &str = "(b\n  (v)\n\n  (f 1)\n\n  (f 2)\n\n  (f 3)\n)";
    assert_edits(
        Dialect::KiCad,
        &[
            [SPACED, "(b $0.1 $0.4 $0.3 $0.2)", "(b\n  (v)\n\n  (f 3)\n\n  (f 2)\n\n  (f 1)\n)"],
            [SPACED, "(b $0.1 $0.2 (g) $0.3 $0.4)", &SPACED.replace("(f 2)", "(g)\n\n  (f 2)")],
        ],
    );
}

#[test]
fn dots_brackets_abbreviations_and_labels_survive() {
    assert_edits(
        Dialect::Scheme,
        &[
            ["(a  . 1)", "(a . 2)", "(a  . 2)"],
            ["(a  . 1)", "(a 1)", "(a 1)"],
            ["(a 1)", "(a . 1)", "(a . 1)"],
            ["(size . (12  14))", "(size 12 15)", "(size . (12  15))"],
            ["[let ([x  1]) x]", "(let ((x 2)) x)", "[let ([x  2]) x]"],
            ["'(a  b)", "'(a c)", "'(a  c)"],
            ["'a", "(f $0.0)", "(f quote)"],
            ["'a", "(quote a b)", "(quote a b)"],
            [",a", "(unquote @a)", ", @a"],
            ["#(1  2)", "#(1 3)", "#(1  3)"],
            ["(a\"s\"b)", "(a x b)", "(a x b)"],
            ["(#0=(a) #0#)", "($0.1)", "(#0=(a))"],
            ["#!fold-case\n(A)\n", "$0 (b)", "#!fold-case\n(A)\n(b)\n"],
        ],
    );
    assert_edits(
        Dialect::KiCad,
        &[["(a\n  b #c)", "(a |#c|)", "(a #c)"], ["(at 1.50 2)", "(at $0.1 3)", "(at 1.50 3)"]],
    );
}

#[test]
fn the_encoding_stays() -> Outcome {
    let encode = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_be_bytes));
    let document = Document::read(encode("\u{FEFF}(é  1)\r\n"))?;
    assert_eq!(document.reprint_bytes(&scheme! { ((é 2)) })?, encode("\u{FEFF}(é  2)\r\n"));
    Ok(())
}

#[test]
fn what_cannot_be_written_is_an_error() -> Outcome {
    let document = ReadOptions::new().dialect(Dialect::KiCad).document("(a (b 1))")?;
    let kept = &document.forms()[0][1];
    for forms in
        [quasiquote! { ((a ,kept . 1)) }, quasiquote! { ((a #(,kept))) }, scheme! { ((a) . b) }]
    {
        assert!(document.reprint(&forms).is_err(), "{forms}");
    }
    for form in [document.forms()[0].clone(), quasiquote! { (a ,kept 2) }, scheme! { (a (b 2)) }] {
        assert!(document.reprint(&form).unwrap_err().to_string().contains("Value::list([form])"));
    }
    assert_eq!(document.reprint(&Value::cons(scheme! { a }, document.forms()))?, "a\n(a (b 1))");
    assert!(Document::read("#!fold-case\n(A)")?.reprint(&scheme! { ((a B)) }).is_err());
    Ok(())
}

#[test]
fn edit_after_edit_reads_back() -> Outcome {
    let mut rng = Rng::with_seed(3);
    for _ in 0..40 {
        let mut text = format!("{LIST}(x 'y `(,z ,@w) #;(no) #(1 #\\a)\"s\"[k . v]) ; end\n{LIST}");
        for _ in 0..12 {
            let document = Document::read(&text)?;
            if document.forms().is_pair() {
                text = edits::check(&mut rng, &document, ReadOptions::new(), document.text());
            }
        }
    }
    Ok(())
}

#[test]
fn long_and_deep_documents() -> Outcome {
    let lines = |step| String::from_iter((0..PAIRS).step_by(step).map(|n| format!("\n  (n {n})")));
    let document = Document::read(format!("(all{})", lines(1)))?;
    let items = cdr(&document.forms()[0])?;
    assert!(
        items
            .iter()
            .zip(2..)
            .all(|(item, line)| document.span_of(item).unwrap().start().line == line)
    );
    let halved = items.iter().step_by(2);
    assert!(document.reprint(&quasiquote! { ((all ,@halved)) })? == format!("(all{})", lines(2)));

    let nest = |core: &str| format!("{}{core}{}", "(a ".repeat(PAIRS), " )".repeat(PAIRS));
    let document = ReadOptions::new().max_depth(PAIRS).document(nest("old"))?;
    let forms =
        document.forms().rewrite(|part| (part.as_symbol()? == "old").then(|| scheme! { new }));
    assert!(document.reprint(&forms)? == nest("new"));
    Ok(())
}

#[test]
fn a_place_is_not_given_to_a_list_that_reuses_a_dropped_ones_cell() -> Outcome {
    let document = Document::read("(f (a)) (g (b))")?;
    for form in document.forms().iter().cycle().take(100) {
        let rebuilt = quasiquote! { (,{ &form[0] } ,{ &form[1] }) };
        assert_eq!(source(&document, &rebuilt), source(&document, form));
    }
    Ok(())
}

#[test]
fn a_list_that_grows_by_cons_keeps_the_span_of_its_old_parts() -> Outcome {
    let document = Document::read("(a) (list (f x) (g y))")?;
    let old = &document.forms()[1];
    for mut list in [Value::list([&old[1], &old[2]]), cdr(old)?, old.clone()] {
        for n in 0..300 {
            list = Value::cons(n, list);
            assert_eq!(document.span_of(&list).unwrap().range(), 4..22, "{list}");
        }
    }
    Ok(())
}
