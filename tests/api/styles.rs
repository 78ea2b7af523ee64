use std::collections::BTreeMap;
use std::fmt::Debug;

use fastrand::Rng;
use scheme_lists::Document;
use scheme_lists::prelude::*;
use scheme_lists::serde::{Style, from_str, from_value};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use crate::Outcome;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "top")]
struct Top<T> {
    key: T,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Route {
    path: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Shape {
    Dot,
    #[serde(rename = "two words")]
    Odd,
    Nil,
    Circle(u8),
    Path(Vec<u8>),
    Line(u8, u8),
    Square {
        side: Option<u8>,
    },
}

fn route(path: &str) -> Route {
    Route { path: Some(path.to_owned()) }
}

fn styles() -> impl Iterator<Item = Style> {
    let dialects = [Dialect::Scheme, Dialect::R7rs, Dialect::EmacsLisp, Dialect::KiCad];
    dialects
        .into_iter()
        .flat_map(|dialect| [Style::Forms, Style::Plist].map(|style| style.dialect(dialect)))
}

/// Whatever is written reads back. Returns whether the styles of the default dialect wrote it.
#[must_use]
pub fn survives<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: &T) -> bool {
    for style in styles().flat_map(|style| [style, style.pretty(10)]) {
        if let Ok(text) = style.to_string(value) {
            assert_eq!(style.read::<T>(&text).as_ref(), Ok(value), "{text} in {style:?}");
        }
    }
    Style::Forms.to_string(value).is_ok() && Style::Plist.to_string(value).is_ok()
}

/// Checks the text of a field, which must be the same as an option, and that any number of it survive.
fn assert_written<T: Serialize + DeserializeOwned + PartialEq + Debug + Clone>(
    key: T,
    forms: &str,
    plist: &str,
) {
    for (style, text) in
        [(Style::Forms, format!("(top {forms})")), (Style::Plist, format!("(:key {plist})"))]
    {
        assert_eq!(style.to_string(&Top { key: &key }).unwrap(), text);
        assert_eq!(style.read(&text), Ok(Top { key: Some(key.clone()) }));
    }
    assert!(
        survives(&key)
            && survives(&Top { key: key.clone() })
            && survives(&Top { key: Some(key.clone()) })
    );
    for count in 0..3 {
        assert!(
            survives(&vec![key.clone(); count]) && survives(&Top { key: vec![key.clone(); count] })
        );
        assert!(survives(&Top { key: vec![vec![key.clone(); count]; count] }));
    }
}

#[test]
fn each_kind_of_value_has_its_text() {
    assert_written(false, "(key #f)", "#f");
    assert_written(-1.5, "(key -1.5)", "-1.5");
    assert_written(u128::MAX, &format!("(key {})", u128::MAX), &u128::MAX.to_string());
    assert_written('λ', r#"(key "λ")"#, r#""λ""#);
    assert_written((), "(key ())", "()");
    assert_written((1, "a".to_owned()), r#"(key 1 "a")"#, r#"(1 "a")"#);
    assert_written(Vec::<u8>::new(), "(key)", "()");
    assert_written(vec![1], "(key 1)", "(1)");
    assert_written(serde_bytes::ByteBuf::from([1, 2]), "(key 1 2)", "(1 2)");
    assert_written(vec![vec![1], vec![]], "(key (1) ())", "((1) ())");
    assert_written(route("/"), r#"(key (path "/"))"#, r#"(:path "/")"#);
    assert_written(
        vec![Route::default(), route("/")],
        r#"(key ()) (key (path "/"))"#,
        r#"(() (:path "/"))"#,
    );
    assert_written(
        BTreeMap::from([("a b".to_owned(), 1), ("c".to_owned(), 2)]),
        r#"(key ("a b" 1) (c 2))"#,
        r#"("a b" 1 :c 2)"#,
    );
    assert_written(BTreeMap::from([(1, vec![2])]), "(key (1 2))", "(1 (2))");
    assert_written(scheme! { #(a (b . c)) }, "(key #(a (b . c)))", "#(a (b . c))");
}

#[test]
fn each_kind_of_variant_has_its_text() {
    assert_written(Shape::Dot, "(key dot)", "dot");
    assert_written(Shape::Nil, "(key nil)", "nil");
    assert_written(Shape::Odd, r#"(key "two words")"#, r#""two words""#);
    assert_written(Shape::Circle(1), "(key (circle 1))", "(circle 1)");
    assert_written(Shape::Path(vec![1]), "(key (path 1))", "(path (1))");
    assert_written(Shape::Line(1, 2), "(key (line 1 2))", "(line 1 2)");
    assert_written(Shape::Square { side: Some(1) }, "(key (square (side 1)))", "(square :side 1)");
    assert_written(Shape::Square { side: None }, "(key (square ()))", "(square)");
}

fn field<T: DeserializeOwned>(text: &str) -> T {
    Style::Forms.read::<Top<T>>(text).unwrap().key
}

#[test]
fn other_ways_to_write_it_are_read() -> Outcome {
    assert_eq!(
        (field("(key)"), field("(TOP (key . 1))"), field("(key word)")),
        (true, 1, "word".to_owned())
    );
    assert_eq!(field::<Vec<u8>>("(key 1) (other 1 . 2) (key 2 3)"), [1, 2, 3]);
    assert_eq!(field::<Vec<(u8, u8)>>("(key 1 2) (key 3 4)"), [(1, 2), (3, 4)]);
    for text in
        [r#"(key ((path "a")) ((path "b")))"#, r#"(key (route (path "a")) (route (path "b")))"#]
    {
        assert_eq!(field::<Vec<Route>>(text), [route("a"), route("b")]);
    }
    assert_eq!(field::<Shape>("(key square (side 1))"), Shape::Square { side: Some(1) });
    assert_eq!(Style::Plist.read("#:key #:dot"), Ok(Top { key: Shape::Dot }));
    assert_eq!(Style::Forms.dialect(Dialect::KiCad).read("(key yes)"), Ok(Top { key: true }));
    Ok(())
}

#[test]
fn nil_is_false_or_empty_where_it_can_be_and_otherwise_none() -> Outcome {
    type Options = (Option<bool>, Option<Vec<u8>>, Option<String>, Option<u8>, Option<String>);
    let style = Style::Plist.dialect(Dialect::EmacsLisp);
    let read: Options = style.read(r#"(nil nil nil nil "a")"#)?;
    assert_eq!(read, (Some(false), Some(Vec::new()), None, None, Some("a".to_owned())));
    Ok(())
}

#[test]
fn what_cannot_round_trip_is_refused() {
    for style in styles() {
        let errors = [
            style.to_string(&Top { key: vec![Some(1), None] }),
            style.to_string(&Top { key: Some(None::<u8>) }),
            style.to_string(&Top { key: BTreeMap::from([("a", None::<u8>)]) }),
            style.to_string(&Top { key: BTreeMap::from([((1, 2), 3)]) }),
            style.to_string(&Top { key: json!([null]) }),
        ];
        assert!(
            errors
                .iter()
                .all(|error| error.as_ref().is_err_and(|error| error.path().starts_with("key"))),
            "{errors:?}"
        );
    }
    assert!(Style::Plist.dialect(Dialect::EmacsLisp).to_string(&scheme! { (#f) }).is_err());
}

fn random_json(rng: &mut Rng, depth: usize) -> Json {
    let (len, word) = (rng.usize(..3), ["a", "top", "t", "nil", "b c", ":d", "1"][rng.usize(..7)]);
    match rng.u8(..if depth == 0 { 3 } else { 8 }) {
        0 => rng.bool().into(),
        1 => rng.u8(..).into(),
        2 => word.into(),
        3..6 => (0..len).map(|_| random_json(rng, depth - 1)).collect(),
        _ => (0..len).map(|index| (word.repeat(index + 1), random_json(rng, depth - 1))).collect(),
    }
}

#[test]
fn data_with_no_type_survives_or_is_refused() {
    let mut rng = Rng::with_seed(8);
    let mut written_alone = 0;
    let mut written_as_field = 0;
    let mut written_as_elements = 0;
    for _ in 0..60 {
        let json = random_json(&mut rng, 3);
        written_alone += usize::from(survives(&json));
        written_as_field += usize::from(survives(&Top { key: json.clone() }));
        written_as_elements += usize::from(survives(&Top { key: vec![json; rng.usize(1..3)] }));
    }
    let counts = [written_alone, written_as_field, written_as_elements];
    assert!(counts.iter().all(|&count| count > 28), "{counts:?}");
}

#[test]
fn flattened_structs_and_tagged_enums_keep_sequences_of_any_length() -> Outcome {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Flat<T> {
        flat: Option<Route>,
        #[serde(flatten)]
        rest: Option<Top<T>>,
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "kind")]
    enum Tagged {
        One { ports: Vec<u8>, routes: Vec<Route>, shapes: Vec<Shape>, on: bool },
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum OneOrMany {
        One(u8),
        Many(Vec<u8>),
    }
    for count in 0..3 {
        let (ports, routes, shapes) =
            (vec![1; count], vec![route("/"); count], vec![Shape::Line(1, 2); count]);
        assert!(survives(&Flat { flat: None, rest: Some(Top { key: ports.clone() }) }));
        assert!(survives(&Top { key: [OneOrMany::Many(ports.clone()), OneOrMany::One(1)] }));
        assert!(survives(&Top { key: OneOrMany::Many(ports.clone()) }));
        assert!(survives(&Tagged::One { ports, routes, shapes, on: false }));
    }
    assert!(survives(&Flat::<u8> { flat: Some(route("/")), rest: None }));
    assert_eq!(
        Style::Forms.read("(flat (key 1))"),
        Ok(Flat { flat: None, rest: Some(Top { key: 1 }) })
    );
    assert!(survives(&Flat { flat: None, rest: Some(Top { key: Shape::Circle(1) }) }));
    assert!(Style::Forms.read::<Flat<u8>>("(falt (key 1))").is_err());
    let error = Style::Forms.read::<Tagged>("(kind One) (ports 1)").unwrap_err();
    assert!(error.to_string().contains("#(element …)"), "{error}");
    Ok(())
}

fn fault<T: DeserializeOwned + Debug>(style: Style, text: &str) -> String {
    let error = style.read::<Top<T>>(text).unwrap_err();
    assert!(error.to_string().starts_with(&format!("{}: ", error.position().unwrap())), "{error}");
    error.to_string()
}

#[test]
fn an_error_starts_with_its_position() {
    let (forms, plist) = (Style::Forms, Style::Plist);
    let cases = [
        (fault::<u8>(forms, "(key 1)\n(key 2)"), "2:1: key: this is given twice"),
        (fault::<u8>(forms, "(key 1 2)"), "1:8: key: expected u8 alone, but `2` follows"),
        (fault::<u8>(forms, " (key)"), "1:2: key: expected u8, found nothing"),
        (fault::<u8>(forms, "\n(top)"), "2:1: missing field `key`"),
        (fault::<u8>(forms, ""), "1:1: missing field `key`"),
        (
            fault::<u8>(forms, "(top key)"),
            "1:6: expected an entry such as `(key value)`, found `key`",
        ),
        (
            fault::<Option<u8>>(forms, "(pot (key 1))"),
            "1:1: expected `(top …)`, or its entries alone, found `(pot (key 1))`",
        ),
        (
            fault::<Option<u8>>(forms, "(top (key 1)) (a)"),
            "1:15: expected `(top …)` alone, but more follows",
        ),
        (fault::<Option<u8>>(forms, "'((key 1))"), "1:1: this is data, and takes no quote"),
        (fault::<Route>(plist, "(:key '(:path a))"), "1:7: key: this is data, and takes no quote"),
        (fault::<Vec<String>>(plist, "(:key 'a)"), "1:7: key: this is data, and takes no quote"),
        (
            fault::<Option<u8>>(plist, "(key: 1)"),
            "1:2: expected a key such as `:name`, found `key:`",
        ),
        (
            fault::<String>(plist, "(:key :a :b 1)"),
            "1:7: key: expected a value before the next key, found `:a`",
        ),
        (fault::<Shape>(plist, "(:key 'dot)"), "1:7: key: this is data, and takes no quote"),
        (
            fault::<bool>(plist.dialect(Dialect::EmacsLisp), "(:key 1)"),
            "1:7: key: expected `t` or `nil`, found `1`",
        ),
        (fault::<u8>(plist, "(:a :key 1)"), "1:2: `:a` has no value"),
        (fault::<bool>(forms, "(key no)"), "1:6: key: expected `#t` or `#f`, found `no`"),
        (fault::<Vec<u8>>(forms, "(key (1 2))"), "1:6: key[0]: expected u8, found `(1 2)`"),
        (fault::<(u8, u8)>(forms, "(key 1 2 3)"), "1:10: key: expected only 2 elements"),
        (
            fault::<Vec<Route>>(forms, "(key (path a))\n(key (path 1))"),
            "2:12: key[1].path: invalid type: integer `1`, expected a string",
        ),
        (fault::<Shape>(forms, "(key 0)"), "1:6: key: expected a name, found `0`"),
        (fault::<Shape>(plist, "(:key (dot 1))"), "1:12: key: nothing may follow `dot`"),
        (fault::<u8>(plist, "(:key 1 #:key 2)"), "1:9: key: this is given twice"),
        (fault::<u8>(plist, "(:other 1 :key)"), "1:11: `:key` has no value"),
        (fault::<u8>(plist, "(:key 1) 2"), "1:10: expected one datum, found 2"),
    ];
    let faults = Vec::from_iter(cases.iter().filter(|(message, expected)| message != expected));
    assert!(faults.is_empty(), "{faults:#?}");
    assert!(fault::<u8>(forms, "\n (key").starts_with("2:2: "));
    assert!(
        fault::<Json>(forms, &format!("(key {}{})", "(a ".repeat(500), ")".repeat(500)))
            .contains("128")
    );
}

#[test]
fn the_default_mapping_has_positions_too() -> Outcome {
    let place = |text| from_str::<Top<Vec<u8>>>(text).unwrap_err().position().unwrap().to_string();
    assert_eq!(
        ["((key 1\n  -1))", " ()", "((key . 5))", "\n(("].map(place),
        ["2:3", "1:2", "1:9", "2:2"]
    );

    let document = Document::read("((key 1 x))")?;
    let error = from_value::<Top<Vec<u8>>>(&document.forms()[0]).unwrap_err();
    assert_eq!(error.position(), None);
    assert_eq!(document.locate(&error.into()).unwrap().range(), 8..9);
    Ok(())
}

#[test]
fn a_datum_is_read_as_its_text_would_be() -> Outcome {
    for text in ["(route (path \"/\"))", "(path \"/\")", "((path \"/\"))"] {
        let route: Route = Style::Forms.from_value(Document::read(text)?.forms())?;
        assert_eq!(route.path.as_deref(), Some("/"), "{text}");
    }
    for text in ["(other (path \"/\"))", "(route) (route)"] {
        assert!(Style::Forms.from_value::<Route>(Document::read(text)?.forms()).is_err(), "{text}");
    }
    let wrong_struct = "expected `(Route …)`, or its entries alone, found `(group (path a))`";
    let error = Style::Forms.from_value::<Route>(&scheme! { (group (path a)) }).unwrap_err();
    assert_eq!(error.to_string(), wrong_struct);
    let error = Style::Forms.read::<Vec<Route>>("(route (path a))\n(group (path a))").unwrap_err();
    assert_eq!(error.to_string(), format!("2:1: [1]: {wrong_struct}"));

    let routes = scheme! { ((route (path "/")) (route)) };
    let [first, second] =
        [&routes[0], &routes[1]].map(|form| Style::Forms.from_value::<Route>(form));
    assert_eq!(Style::Forms.from_value::<Vec<Route>>(&routes)?, [first?, second?]);
    for datum in [scheme! { (#:key 1) }, scheme! { ((#:key 1)) }] {
        assert_eq!(Style::Plist.from_value::<Top<u8>>(&datum)?, Top { key: 1 });
    }
    Ok(())
}

#[test]
fn control_characters_are_written_as_they_are() {
    let text = "\x1b[0m\\x41;\\\0\n".to_owned();
    let written = "\"\x1b[0m\\\\x41;\\\\\0\\n\"";
    assert_written(text, &format!("(key {written})"), written);
}

#[test]
fn a_field_named_with_a_colon_is_refused() {
    #[derive(Debug, Serialize, Deserialize)]
    struct Package {
        #[serde(rename = ":url")]
        url: Option<u8>,
    }
    let reading = Style::Plist.read::<Package>("(:url 1)").unwrap_err();
    let writing = Style::Plist.to_string(&Package { url: Some(1) }).unwrap_err();
    assert_eq!(
        [reading.message(), writing.message()],
        ["name the field `url`; it then takes `:url` too"; 2]
    );
}

const EMACS: Style = Style::Plist.dialect(Dialect::EmacsLisp);
const KICAD: Style = Style::Forms.dialect(Dialect::KiCad);

#[test]
fn a_value_keeps_the_spelling_of_its_numbers() -> Outcome {
    let text = "(top (key (pad 1.10 0.250 -0 1e-05) (at .5)))";
    let top: Top<Vec<Value>> = KICAD.read(text)?;
    assert_eq!(KICAD.to_string(&top)?, text);

    let copy: Top<Vec<Value>> = from_value(&scheme_lists::serde::to_value(&top)?)?;
    assert_eq!(KICAD.to_string(&copy)?, text);
    Ok(())
}

#[test]
fn a_value_as_a_key_is_written_as_it_is_or_refused() -> Outcome {
    let table =
        |keys: Value| Top { key: BTreeMap::from_iter(keys.iter().map(|key| (key.clone(), 1))) };
    assert_eq!(Style::Forms.to_string(&table(scheme! { ("a") }))?, r#"(top (key ("a" 1)))"#);
    assert_eq!(Style::Forms.to_string(&table(scheme! { (a) }))?, "(top (key (a 1)))");
    assert_eq!(EMACS.to_string(&table(scheme! { (#:a) }))?, "(:key (:a 1))");
    for keys in scheme! { (("a") ("a b") (#:a) (1) (":a" #:a)) }.iter() {
        assert!(survives(&table(keys.clone())), "{keys}");
    }
    // `Plist` has no text for a symbol as a key, and the reader takes each pair here for one key.
    for keys in scheme! { ((a) (|a b|) ('a') ((a)) ("a" #:a) (|:a| #:a)) }.iter() {
        assert!(!survives(&table(keys.clone())), "{keys}");
    }
    Ok(())
}

#[test]
fn smtlib_writes_a_negative_number_as_a_negation() -> Outcome {
    fn assert_kept<T: Serialize + DeserializeOwned + PartialEq + Debug>(key: T) {
        let top = Top { key };
        for style in [Style::Forms, Style::Plist].map(|style| style.dialect(Dialect::SmtLib)) {
            let text = style.to_string(&top).unwrap();
            assert_eq!(style.read::<Top<T>>(&text).as_ref(), Ok(&top), "{text}");
            let text = style.to_string(&top.key).unwrap();
            assert_eq!(style.read::<T>(&text).as_ref(), Ok(&top.key), "{text}");
        }
    }
    assert_kept((i128::MIN, i64::MIN, -1.5, -7.038531e-26_f32));
    assert_kept(vec![-1]);
    assert_kept(vec![vec![-1], vec![-2, 3]]);
    assert_kept(Ok::<_, ()>(Some(-1)));
    assert_kept(json!(-1));
    assert_kept(json!({ "a": -1, "b": [-1, -2.5] }));
    assert_kept(vec![Vec::from([scheme! { - }, scheme! { 1 }])]);
    assert_kept(scheme! { (- 1) });

    let style = Style::Forms.dialect(Dialect::SmtLib);
    assert_eq!(style.to_string(&Top { key: (-1, -0.0) })?, "(top (key (- 1) (- 0.0)))");
    assert!(style.read::<f64>("(- 0.0)")?.is_sign_negative());
    assert!(style.read::<u8>("(- 1)").is_err() && style.read::<i8>("(- 1 2)").is_err());
    assert!(Style::Forms.read::<i8>("(- 1)").is_err());
    Ok(())
}

/// The tables are as Emacs 28 prints them.
#[test]
fn emacs_tables_fill_maps_and_structs() -> Outcome {
    const TABLE: &str =
        "#s(hash-table size 65 test equal rehash-size 1.5 rehash-threshold 0.8125 data";
    let lists = BTreeMap::from([("a".to_owned(), vec![1]), ("b".to_owned(), vec![])]);
    for text in [
        "((a 1) (b))",
        r#"((#("a" 0 1 (face bold)) 1) (:b))"#,
        &format!(r#"{TABLE} ("a" (1) b nil))"#),
    ] {
        assert_eq!(EMACS.read(text), Ok(lists.clone()), "{text}");
        assert_eq!(EMACS.read(format!("(:key {text})")), Ok(Top { key: lists.clone() }), "{text}");
    }
    for text in
        [r#"((path . "/"))"#, r#"((:path . "/") (b 1))"#, &format!(r#"{TABLE} (path "/"))"#)]
    {
        let document = ReadOptions::new().dialect(Dialect::EmacsLisp).document(text)?;
        assert_eq!(EMACS.read(text), Ok(route("/")), "{text}");
        assert_eq!(EMACS.from_value(document.forms()), Ok(route("/")), "{text}");
        assert_eq!(EMACS.from_value(&document.forms()[0]), Ok(route("/")), "{text}");
    }
    assert_eq!(EMACS.read("((key 1 2))"), Ok(Top { key: vec![1, 2] }));
    assert_eq!(EMACS.read(format!("{TABLE} ())")), Ok(Route::default()));
    assert_eq!(EMACS.read("#s(hash-table)"), Ok(Route::default()));

    let untyped = format!(r#"((a . 1) (d (e . [1 2])) (h . {TABLE} ("k" (1 . 2)))))"#);
    assert_eq!(
        EMACS.read(untyped),
        Ok(json!({ "a": 1, "d": { "e": [1, 2] }, "h": { "k": [1, 2] } }))
    );
    Ok(())
}

#[test]
fn what_only_resembles_an_emacs_table_is_refused() {
    for text in [
        "((a . 1) (a . 2))",
        "((a . 1) b)",
        "((:a 1) (:b 2))",
        "('a 'b)",
        "#s(hash-table data (a))",
        "#s(hash-table data 1)",
        "#s(hash-table data)",
        "#s(other data (a 1))",
    ] {
        assert!(EMACS.read::<Top<Route>>(format!("(:key {text})")).is_err(), "{text}");
    }
    assert!(EMACS.from_value::<Route>(&scheme! { ((route #:path "/")) }).is_err());
}

#[test]
fn emacs_pairs_fill_tuples() -> Outcome {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Flat<T> {
        #[serde(flatten)]
        rest: Top<T>,
    }
    assert_eq!(EMACS.read("(1 . 2)"), Ok((1, 2)));
    assert_eq!(EMACS.read("(1 2 . 3)"), Ok((1, 2, 3)));
    assert_eq!(EMACS.read("(1 2 . 3)"), Ok((1, (2, 3))));
    assert_eq!(
        EMACS.read("((1 2) (3 4 5) (6))"),
        Ok(vec![(1, vec![2]), (3, vec![4, 5]), (6, vec![])])
    );
    assert_eq!(EMACS.read("((1 . t) (2))"), Ok(vec![(1, true), (2, false)]));
    assert_eq!(EMACS.read("((1 nil) (2 3))"), Ok(vec![(1, None), (2, Some(3))]));
    assert_eq!(EMACS.read::<Flat<Vec<(u8, u8)>>>("(:key ((1 . 2)))")?.rest.key, [(1, 2)]);

    assert_eq!(fault::<(u8, u8)>(EMACS, "(:key (1 2 3))"), "1:12: key: expected only 2 elements");
    assert!(EMACS.read::<(u8, u8, u8)>("(1 . 2)").is_err());
    assert!(EMACS.read::<Vec<u8>>("(1 . 2)").is_err());
    Ok(())
}

#[test]
fn the_false_of_emacs_json_readers_is_a_bool() {
    for text in ["(:key :json-false)", "((key . :json-false))", "((key . :false))"] {
        assert_eq!(EMACS.read(text), Ok(Top { key: Some(false) }));
        assert_eq!(EMACS.read(text), Ok(json!({ "key": false })));
    }
    assert_eq!(EMACS.read("(:false 1)"), Ok(json!({ "false": 1 })));
    assert!(Style::Plist.read::<bool>("#:json-false").is_err());
}

#[test]
fn a_symbol_is_a_symbol_unless_that_would_be_misread() -> Outcome {
    for name in ["bold", "+", "a:b", "λ"] {
        assert_written(Symbol::new(name), &format!("(key {name})"), name);
    }
    for name in ["", "two words", "12", ".", ":key", "quote", "#t", "a)"] {
        assert_written(Symbol::new(name), &format!("(key {name:?})"), &format!("{name:?}"));
    }
    let names = ["t", "nil", "yes", "1.10", "a"].map(Symbol::new);
    assert_eq!(EMACS.to_string(&names)?, r#"("t" "nil" yes "1.10" a)"#);
    assert_eq!(KICAD.to_string(&Top { key: &names })?, r#"(top (key t nil "yes" "1.10" a))"#);
    assert_written(BTreeMap::from([(Symbol::new("a"), 1)]), "(key (a 1))", "(:a 1)");
    assert_eq!(EMACS.read("(nil a)"), Ok(vec![None, Some(Symbol::new("a"))]));
    assert_eq!(
        fault::<Symbol>(Style::Forms, "(key 1)"),
        "1:6: key: invalid type: integer `1`, expected a symbol or a string"
    );
    Ok(())
}
