//! The styles, where serde's calls do not show that a part will be read with no type.

use std::collections::BTreeMap;

use scheme_lists::prelude::*;
use scheme_lists::serde::{Style, from_str, to_string};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::Outcome;
use crate::styles::survives;

macro_rules! data {
    ($($item:item)+) => {$(#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)] $item)+};
}

data! {
    struct One<T> { k: T }
    #[serde(untagged)] enum Either<L, R> { L(L), R(R) }
    #[serde(untagged)] enum Shape { Square { side: u8 }, Circle { r: Option<i32> } }
    struct Detail { features: Vec<String>, level: Option<u8> }
    struct Names(Vec<String>);
    enum Source { Paths(Vec<String>) }
    #[serde(untagged)] enum Dependency { Plain(u8), Detailed(Detail), Named(Names), From(Source) }
    enum Mixed { B(i32), Many(Vec<u8>), C { x: u8 }, #[serde(untagged)] Other(String) }
}

const EMACS: Style = Style::Plist.dialect(Dialect::EmacsLisp);

/// In the dialects that have vectors.
fn assert_survives<T: Serialize + for<'de> Deserialize<'de> + PartialEq + std::fmt::Debug>(
    value: T,
) {
    for style in [Style::Forms, Style::Plist, EMACS, Style::Forms.dialect(Dialect::EmacsLisp)] {
        let text = style.to_string(&value).unwrap();
        assert_eq!(style.read::<T>(&text).as_ref(), Ok(&value), "{text}");
    }
}

#[test]
fn a_struct_variant_at_the_top_is_known_by_its_name() {
    let shapes = [Shape::Circle { r: Some(1) }, Shape::Square { side: 2 }];
    for len in 0..4 {
        assert!(survives(&Vec::from_iter(shapes.iter().cloned().cycle().take(len))));
    }
    assert!(shapes.iter().all(survives));
    assert_eq!(Style::Forms.read("(Shape)"), Ok(Shape::Circle { r: None }));
}

#[test]
fn a_lone_entry_at_the_top_that_the_type_takes_is_no_name() {
    let table = BTreeMap::from([("Shape".to_owned(), One { k: 1 })]);
    assert!(survives(&Either::<u8, _>::R(table)));
    assert!(survives(&json!({ "Shape": { "r": 1 } })));
    assert!(survives(&Mixed::C { x: 1 }));
}

#[test]
fn short_sequences_survive_within_any_untagged_content() {
    for len in 0..3 {
        let names = vec!["a".to_owned(); len];
        for dependency in [
            Dependency::Detailed(Detail { features: names.clone(), level: Some(1) }),
            Dependency::Named(Names(names.clone())),
            Dependency::From(Source::Paths(names.clone())),
        ] {
            assert_survives(One { k: vec![dependency.clone(); 2] });
            assert_survives(One { k: dependency.clone() });
            assert_survives(dependency);
        }
        assert!(survives(&One { k: Either::<String, _>::R(names.clone()) }));
        assert!(survives(&One { k: Either::<bool, _>::R(Box::new(names)) }));
    }
}

#[test]
fn tagged_variants_survive_beside_an_untagged_one() {
    let all = [Mixed::B(1), Mixed::B(2), Mixed::C { x: 3 }, Mixed::Other("a".to_owned())];
    for len in 0..=all.len() {
        assert!(survives(&One { k: all[..len].to_vec() }) && survives(&all[..len].to_vec()));
    }
    assert!(survives(&One { k: vec![Mixed::Many(vec![1, 2]); 2] }));
    assert!(survives(&(One { k: all[..2].to_vec() }, One { k: vec![json!({ "a": 1, "b": 2 })] })));
}

#[test]
fn a_flattened_variant_of_none_is_not_left_out() -> Outcome {
    data! {
        enum Kind { O(Option<i32>) }
        struct Flat<T> { id: Option<u8>, #[serde(flatten)] rest: T }
        struct Link { #[serde(rename = "URL")] url: Option<String>, #[serde(flatten)] rest: One<u8> }
    }
    let flat = Flat { id: None, rest: Kind::O(None) };
    assert_eq!(Style::Plist.to_string(&flat)?, "(:O #!null)");
    assert_eq!(Style::Forms.read(Style::Forms.to_string(&flat)?), Ok(flat));
    assert!(survives(&Link { url: None, rest: One { k: 1 } }));
    Ok(())
}

#[test]
fn what_only_looks_untagged_is_still_written() -> Outcome {
    data! {
        #[serde(transparent)] struct Wrapper<T>(T);
        #[serde(rename = "board")] struct Renamed { layers: Vec<u8> }
    }
    let kicad = Style::Forms.dialect(Dialect::KiCad);
    assert_eq!(kicad.to_string(&One { k: Wrapper(vec![1]) })?, "(One (k 1))");
    assert_eq!(Style::Forms.to_string(&Wrapper(One { k: () }))?, "(One (k ()))");
    assert_eq!(Style::Forms.to_string(&Renamed { layers: vec![1] })?, "(board (layers 1))");
    let pointers = One { k: std::borrow::Cow::<[_]>::from(vec![Box::new(One { k: vec![1] })]) };
    assert_eq!(Style::Forms.to_string(&pointers)?, "(One (k (k 1)))");
    Ok(())
}

data! {
    #[serde(tag = "kind")] enum Job { Run { code: Value }, Whole(Value) }
    #[serde(untagged)] enum Loose { Run { code: Value } }
    struct Flattened<T> { #[serde(flatten)] rest: T }
}

#[test]
fn a_value_in_serdes_buffer_never_comes_back_as_another_datum() {
    fn assert_refused<T: Serialize + for<'de> Deserialize<'de> + std::fmt::Debug>(value: T) {
        let text = to_string(&value).unwrap();
        assert!(from_str::<T>(&text).is_err(), "{text}");
        for style in [Style::Forms, Style::Plist] {
            let back = style.to_string(&value).and_then(|text| style.read::<T>(text));
            assert!(back.is_err(), "{value:?} came back as {back:?}");
        }
    }
    let datums = scheme! {
        ((quit) ("12") #("a") (sexp . "a") (sexp "a") ((sexp . "a")) ((sexp "a")) (("sexp" . "a"))
         ((sexp . "a") (b . 1)) (#:sexp "a") ((0 . "a")))
    };
    for code in datums.iter().cloned() {
        assert_refused(Job::Run { code: code.clone() });
        assert_refused(Loose::Run { code: code.clone() });
        assert_refused(One { k: Either::<u8, _>::R(code.clone()) });
        assert_refused(Flattened { rest: One { k: code } });
    }
    // This was written without its tag, and so could come back as any variant.
    let whole = Job::Whole(scheme! { ((kind . "Stop")) });
    assert!(to_string(&whole).is_err() && Style::Forms.to_string(&whole).is_err());

    let error = from_str::<Job>(r#"((kind . "Run") (code quit))"#).unwrap_err();
    assert!(error.message().starts_with("a `Value` cannot be read where serde gives no type"));
}

#[test]
fn a_value_that_is_flattened_or_in_another_format_comes_back() -> Outcome {
    let code = scheme! { (quit "now") };
    let flattened = Either::<u8, _>::R(Flattened { rest: code.clone() });
    assert_eq!(from_str(&to_string(&flattened)?), Ok(flattened.clone()));
    assert_survives(flattened);

    // In other formats a `Value` is a real struct, which the buffer can hold.
    for json in [json!({ "sexp": "(quit \"now\")" }), json!(["(quit \"now\")"])] {
        let job: Job = serde_json::from_value(json!({ "kind": "Run", "code": json }))?;
        assert_eq!(job, Job::Run { code: code.clone() });
    }
    Ok(())
}

#[test]
fn with_no_type_each_entry_of_a_repeated_key_is_one_element() -> Outcome {
    for (text, expected) in [
        ("(pts (xy 1 2) (xy 3 4))", json!({ "pts": { "xy": [[1, 2], [3, 4]] } })),
        ("(k #(1 2)) (k #(3))", json!({ "k": [[1, 2], [3]] })),
        ("(k 1 2) (k 3) (k (a 4))", json!({ "k": [[1, 2], 3, { "a": 4 }] })),
        ("(k 1) (k 2)", json!({ "k": [1, 2] })),
    ] {
        assert_eq!(Style::Forms.read::<serde_json::Value>(text)?, expected);
    }
    let points = "(k 1 2) (k 3 4)";
    assert_eq!(Style::Forms.read(points), Ok(One { k: vec![json!([1, 2]), json!([3, 4])] }));
    assert_eq!(Style::Forms.read(points), Ok(Flattened { rest: One { k: vec![(1, 2), (3, 4)] } }));
    Ok(())
}

#[test]
fn only_the_keys_whose_type_needs_it_have_their_entries_joined() -> Outcome {
    data! { struct Zone { ports: Vec<u8>, free: serde_json::Value, xy: Vec<(u8, u8)>, ids: Vec<u8> } }
    let entries = |key: &str| format!("({key} 1 2) ({key} 3 4)");
    let text = ["ports", "free", "xy", "ids"].map(entries).join(" ");
    let zone = Zone {
        ports: vec![1, 2, 3, 4],
        free: json!([[1, 2], [3, 4]]),
        xy: vec![(1, 2), (3, 4)],
        ids: vec![1, 2, 3, 4],
    };
    assert_eq!(Style::Forms.read(text), Ok(Flattened { rest: zone }));

    let numbers: One<Vec<Either<bool, u8>>> = Style::Forms.read(entries("k"))?;
    assert_eq!(numbers.k, [1, 2, 3, 4].map(Either::R));
    Ok(())
}

#[test]
fn many_repeated_keys_do_not_multiply_the_tries() {
    use std::sync::atomic::{AtomicUsize, Ordering};

    static TRIES: AtomicUsize = AtomicUsize::new(0);
    struct Refuser;
    impl<'de> Deserialize<'de> for Refuser {
        fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            TRIES.fetch_add(1, Ordering::Relaxed);
            serde_json::Value::deserialize(deserializer)?;
            Err(serde::de::Error::custom("refused"))
        }
    }
    let text = String::from_iter((0..100).map(|n| format!("(k{n} 1 2) (k{n} 3 4)")));
    assert!(Style::Forms.read::<Refuser>(text).is_err());
    assert_eq!(TRIES.load(Ordering::Relaxed), 16);
}

data! {
    enum Message {
        #[serde(rename = ":ping")] Ping(u8, u8),
        #[serde(rename = ":return")] Return(Box<Message>),
        #[serde(rename = ":abort")] Abort,
        #[serde(rename = "abort")] PlainAbort,
        #[serde(rename = ":repl-thread")] ReplThread,
        #[serde(rename = ":two words")] Odd,
    }
}

#[test]
fn a_variant_that_is_renamed_with_a_colon_is_a_keyword() -> Outcome {
    for (message, text) in [
        (Message::Ping(1, 2), "(:ping 1 2)"),
        (Message::Return(Box::new(Message::Abort)), "(:return :abort)"),
        (Message::PlainAbort, "abort"),
        (Message::Odd, r#"":two words""#),
    ] {
        assert_eq!(EMACS.to_string(&message)?, text);
        assert_eq!(Style::Plist.to_string(&message)?, text);
        assert!(survives(&message) && survives(&One { k: vec![message; 2] }));
    }
    // Release 0.1.1 wrote the name as a string.
    assert_eq!(EMACS.read(r#"(":ping" 1 2)"#), Ok(Message::Ping(1, 2)));
    Ok(())
}

#[test]
fn such_a_variant_also_survives_with_no_type() {
    data! { #[serde(untagged)] enum Envelope { Sent { message: Message } } }
    assert_survives(One { k: Either::<_, String>::L(Message::ReplThread) });
    assert_survives(Flattened { rest: One { k: Message::ReplThread } });
    assert_survives(One { k: Envelope::Sent { message: Message::ReplThread } });

    let ping = One { k: Envelope::Sent { message: Message::Ping(1, 2) } };
    assert_eq!(Style::Forms.read(Style::Forms.to_string(&ping).unwrap()), Ok(ping));
}

#[test]
fn a_symbol_stays_a_symbol_with_no_type() -> Outcome {
    data! {
        #[serde(tag = "kind")] enum Tagged { Face { name: Symbol } }
        enum Pair { Of(Symbol, Symbol) }
    }
    let bold = Symbol::new("bold");
    let tagged = Tagged::Face { name: bold.clone() };
    assert_eq!(EMACS.to_string(&tagged)?, r#"(:kind "Face" :name bold)"#);
    assert_survives(tagged);

    // Serde passes the fields of a flattened variant through its buffer.
    let pair = Flattened { rest: Pair::Of(bold.clone(), bold.clone()) };
    assert_eq!(to_string(&pair)?, "((Of bold bold))");
    assert_survives(pair);

    for name in ["bold", "t", "nil", ":key", "quote", "1"] {
        for len in 0..3 {
            assert_survives(Flattened { rest: One { k: vec![Symbol::new(name); len] } });
        }
        assert_survives(One { k: Either::<bool, _>::R(Symbol::new(name)) });
    }
    Ok(())
}
