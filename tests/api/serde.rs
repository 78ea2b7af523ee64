use std::collections::BTreeMap;
use std::fmt::Debug;

use scheme_lists::prelude::*;
use scheme_lists::serde::{from_str, from_value, to_string, to_value};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use crate::Outcome;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
enum Shape {
    Dot,
    Circle(u8),
    Line(i8, i8),
    Group(Vec<Shape>),
    Frame { inner: Option<Box<Shape>> },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Unit;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Field<T> {
    field: T,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Flat<T> {
    id: u8,
    #[serde(flatten)]
    rest: T,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type")]
enum Internal<T> {
    Empty,
    Full { field: T },
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", content = "content")]
enum Adjacent<T> {
    Empty,
    Full(T),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum Untagged<T> {
    Flag(bool),
    Other(T),
}

fn round_trips<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: &T) {
    let text = to_string(value).unwrap();
    assert_eq!(from_str::<T>(&text).as_ref(), Ok(value), "{text}");
}

/// The text is part of the stored format: it must go on reading as this value.
fn check<T: Serialize + DeserializeOwned + PartialEq + Debug + Clone>(value: T, text: &str) {
    assert_eq!(to_string(&value).unwrap(), text);
    round_trips(&value);
    round_trips(&Some(value.clone()));
    round_trips(&vec![value.clone(), value.clone()]);
    round_trips(&Flat { id: 1, rest: Field { field: value.clone() } });
    round_trips(&[Internal::Empty, Internal::Full { field: value.clone() }]);
    round_trips(&[Adjacent::Empty, Adjacent::Full(value.clone())]);
    round_trips(&[Untagged::Flag(true), Untagged::Other(value.clone())]);
    let theirs = serde_lexpr::to_string(&value).unwrap();
    assert_eq!(from_str::<T>(&theirs), Ok(value), "{theirs}");
}

#[test]
fn every_type_round_trips_in_every_position() {
    check(u64::MAX, "18446744073709551615");
    check((-1.0, 0.5_f32, '\n', "a\"\u{1}λ".to_owned()), r#"#(-1.0 0.5 #\newline "a\"\x1;λ")"#);
    check(ByteBuf::from([1, 2]), "#u8(1 2)");
    check((), "#!void");
    check(Unit, "#!void");
    check(None::<u8>, "#!null");
    check(Some(1), "1");
    check(Some(None::<u8>), "(#:some . #!null)");
    check(Some(Some(None::<u8>)), "(#:some #:some . #!null)");
    check(Some(()), "(#:some . #!void)");
    check(Some(Vec::<u8>::new()), "(#:some)");
    check(Some(vec![vec![1]]), "(#:some (1))");
    check(Some(vec![1, 2]), "(1 2)");
    check(vec![None, Some(1)], "(#!null 1)");
    check(Vec::<u8>::new(), "()");
    check(vec![vec!["a".to_owned()]], r#"(("a"))"#);
    check(Field { field: vec![1, 2] }, "((field 1 2))");
    check(BTreeMap::<u8, u8>::new(), "(#:map)");
    check(BTreeMap::from([("a".to_owned(), 1)]), r#"(("a" . 1))"#);
    check(BTreeMap::from([((1, 2), vec![3])]), "(#:map (#(1 2) 3))");
    check(BTreeMap::from([(Shape::Circle(1), Shape::Dot)]), "(((Circle . 1) . Dot))");
    check(vec![Shape::Dot, Shape::Dot], "(Dot Dot)");
    check(Shape::Line(1, -1), "(Line 1 -1)");
    check(Shape::Frame { inner: Some(Box::new(Shape::Dot)) }, "(Frame (inner . Dot))");
    check(Shape::Group(vec![]), "(#:variant Group)");
    check(Shape::Group(vec![Shape::Dot]), "(#:variant Group Dot)");
    check(vec![Shape::Circle(1), Shape::Dot], "((Circle . 1) Dot)");
    check(vec![Shape::Dot, Shape::Circle(1)], "#(Dot (Circle . 1))");
    check(vec![Shape::Circle(1)], "#((Circle . 1))");
    check((List::from([1]), RaList::from([2])), "#((1) (2))");
    round_trips(&(i128::MIN, u128::MAX, f64::INFINITY));
    round_trips(&Flat { id: 1, rest: BTreeMap::from([("a b".to_owned(), 2)]) });
    round_trips(&Flat { id: 1, rest: Shape::Line(1, 2) });
}

#[test]
fn what_serde_cannot_buffer_is_an_error() {
    assert!(
        from_str::<Flat<Field<i128>>>(
            &to_string(&Flat { id: 1, rest: Field { field: i128::MIN } }).unwrap()
        )
        .is_err()
    );
    assert!(
        from_str::<Flat<Field<Value>>>(
            &to_string(&Flat { id: 1, rest: Field { field: scheme! { "a" } } }).unwrap()
        )
        .is_err()
    );
}

#[test]
fn an_optional_list_of_one_needs_no_mark_when_written_by_hand() -> Outcome {
    assert_eq!(from_str::<Option<Vec<u8>>>("(1)")?, Some(vec![1]));
    assert_eq!(from_str::<Option<Field<u8>>>("((field . 1))")?, Some(Field { field: 1 }));
    Ok(())
}

#[test]
fn a_value_stays_itself_here_and_is_text_elsewhere() -> Outcome {
    let rule = Field { field: scheme! { (if #:a "b" . 1/2) } };
    assert_eq!(to_value(&rule)?, scheme! { ((field if #:a "b" . 1/2)) });
    let json = serde_json::to_string(&rule)?;
    assert_eq!(json, r#"{"field":{"sexp":"(if #:a \"b\" . 1/2)"}}"#);
    assert_eq!(serde_json::from_str::<Field<Value>>(&json)?, rule);
    let mut rng = fastrand::Rng::with_seed(8);
    for _ in 0..400 {
        let datum = crate::support::generate::datum(&mut rng, 2);
        round_trips(&(
            Some(datum.clone()),
            vec![datum.clone()],
            Ok::<_, ()>(datum.clone()),
            Field { field: datum },
        ));
    }
    assert!(to_value(&Value::foreign(1)).is_err());
    assert_eq!(from_value::<(&str, &[u8])>(&scheme! { ("a" #u8(1)) })?, ("a", &[1][..]));
    Ok(())
}

#[test]
fn errors_give_the_path() {
    let error = |text| from_str::<Field<Vec<Shape>>>(text).unwrap_err().to_string();
    assert_eq!(
        error("((field Dot (Frame (inner Line 1 x))))"),
        r#"field[1].Frame.inner.Line[1]: invalid type: string "x", expected i8"#
    );
    assert_eq!(
        error("((field (Circle 1)))"),
        "field[0].Circle: invalid type: `(1)`, expected u8; an entry is written `(key . value)`"
    );
    assert_eq!(error("((field (Line 1 2 3)))"), "field[0].Line: expected 2 elements, found 3");
    assert_eq!(
        error("((field Dot . Dot))"),
        "field: invalid type: `(Dot . Dot)`, expected a sequence"
    );
    assert_eq!(error("()"), "missing field `field`");
}

#[test]
fn deep_and_circular_data_is_an_error() {
    #[derive(Debug, Deserialize)]
    struct Endless(#[expect(dead_code)] Option<Box<Endless>>);

    let deep = format!("{}{}", "(Group ".repeat(crate::PAIRS), ")".repeat(crate::PAIRS));
    assert!(from_str::<Shape>(&deep).unwrap_err().message().contains("nested more than 128"));
    assert!(from_str::<serde_json::Value>(&deep).is_err() && from_str::<Endless>("1").is_err());
    assert!(from_str::<Shape>("#0=(Group #0#)").unwrap_err().message().contains("circular"));
    let nested = (0..200).fold(Shape::Dot, |inner, _| Shape::Group(vec![inner]));
    assert!(to_value(&nested).unwrap_err().path().starts_with("Group[0].Group[0]"));
}

#[test]
fn an_f32_is_written_with_its_own_digits() -> Outcome {
    assert_eq!(to_string(&[0.1_f32, 1e30, f32::INFINITY])?, "#(0.1 1e30 +inf.0)");
    // The last of these rounds differently by way of an `f64`.
    [f32::MAX, f32::MIN_POSITIVE, -0.0, 7.038531e-26].iter().for_each(round_trips);
    Ok(())
}

#[test]
fn keys_are_strings_whether_or_not_a_map_knows_its_length() -> Outcome {
    struct Filtered;
    impl Serialize for Filtered {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_map([("a", 1), ("b", 2)].into_iter().filter(|entry| entry.1 < 2))
        }
    }
    assert_eq!(to_string(&Filtered)?, r#"(("a" . 1))"#);
    Ok(())
}

#[test]
fn entries_that_a_visitor_leaves_are_an_error() {
    #[derive(Debug, PartialEq)]
    struct First(u8);
    impl<'de> serde::de::Visitor<'de> for First {
        type Value = Self;

        fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("a map")
        }

        fn visit_map<A: serde::de::MapAccess<'de>>(self, mut map: A) -> Result<Self, A::Error> {
            Ok(map.next_entry::<String, u8>()?.map_or(self, |(_, n)| Self(n)))
        }
    }
    impl<'de> Deserialize<'de> for First {
        fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            deserializer.deserialize_map(Self(0))
        }
    }
    assert_eq!(from_str("((a . 1))"), Ok(First(1)));
    let error = from_str::<First>("((a . 1) (b . 2))").unwrap_err();
    assert_eq!(error.message(), "the entry `(b . 2)` is one too many");
}

#[test]
fn any_real_is_a_float_and_a_vector_is_a_list() -> Outcome {
    assert_eq!(from_str::<Flat<Field<f64>>>("((id . 1) (field . 1/2))")?.rest.field, 0.5);
    assert!(from_str::<u8>("1/2").is_err() && from_str::<f64>("#e1e400").is_err());
    assert_eq!(from_str::<Field<u8>>("#((field . 1))")?, Field { field: 1 });
    assert_eq!(from_str::<BTreeMap<u8, u8>>("#((1 . 2))")?, BTreeMap::from([(1, 2)]));
    Ok(())
}

#[test]
fn an_optional_list_reads_alike_with_one_element_and_with_two() {
    fn check<T: DeserializeOwned + PartialEq + Debug + Clone>(element: &str) {
        let value: T = from_str(element).unwrap();
        for count in [1, 2] {
            let text = format!("({})", vec![element; count].join(" "));
            assert_eq!(from_str(&text), Ok(Some(vec![value.clone(); count])), "{text}");
        }
    }
    check::<Field<String>>(r#"((field . "/"))"#);
    check::<Field<Vec<u8>>>("((field 1 2) (other . 3))");
    check::<(u8, u8)>("(1 2)");
    check::<Vec<Vec<u8>>>("((1) (2 3))");
    check::<Shape>("(Line 1 2)");
    check::<Vec<Shape>>("((Circle . 1) Dot)");
    assert_eq!(from_str("(Group)"), Ok(Some(Shape::Group(vec![]))));
}

#[test]
fn a_truly_ambiguous_option_says_what_to_write() -> Outcome {
    type Rows = Option<Vec<Vec<Option<u8>>>>;
    let error = from_str::<Option<[Vec<u8>; 1]>>("((() ()))").unwrap_err().to_string();
    assert!(
        error.contains("is ambiguous") && error.contains("write `(#:some (() ()))`"),
        "{error}"
    );
    assert_eq!(from_str::<Rows>("(#:some (() ()))")?, Some(vec![vec![None, None]]));
    Ok(())
}

#[test]
fn a_value_takes_its_field_as_a_derived_struct_does() -> Outcome {
    use serde::de::value::{Error, MapDeserializer};

    let from_json = |json: &str| serde_json::from_str::<Value>(json);
    assert_eq!(from_json(r#"{"before": [1], "sexp": "a", "after": {}}"#)?, scheme! { a });
    let error = from_json(r#"{"sexp": "a", "sexp": "b"}"#).unwrap_err();
    assert!(error.to_string().starts_with("duplicate field `sexp`"), "{error}");
    assert!(
        from_json(r#"{"note": 1}"#).unwrap_err().to_string().starts_with("missing field `sexp`")
    );

    let by_index = MapDeserializer::<_, Error>::new([(1_u8, "b"), (0, "a")].into_iter());
    assert_eq!(Value::deserialize(by_index)?, scheme! { a });
    let by_bytes = MapDeserializer::<_, Error>::new([(&b"sexp"[..], "a")].into_iter());
    assert_eq!(Value::deserialize(by_bytes)?, scheme! { a });
    Ok(())
}

#[test]
fn a_symbol_is_a_symbol_here_and_a_string_elsewhere() -> Outcome {
    let bold = Symbol::new("bold");
    check(bold.clone(), "bold");
    check(Symbol::new("two words"), "|two words|");
    check(vec![bold.clone(); 2], "(bold bold)");
    check(BTreeMap::from([(bold.clone(), 1)]), "((bold . 1))");
    assert_eq!(to_string(&Internal::Full { field: &bold })?, r#"((type . "Full") (field . bold))"#);
    assert_eq!(from_str(r#""bold""#), Ok(bold.clone()));

    let table = BTreeMap::from([(bold.clone(), bold)]);
    assert_eq!(serde_json::to_string(&table)?, r#"{"bold":"bold"}"#);
    assert_eq!(serde_json::from_str::<BTreeMap<_, _>>(r#"{"bold":"bold"}"#)?, table);
    Ok(())
}
