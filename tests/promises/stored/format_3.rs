//! Format 3: KiCad's layout, SMT-LIB's string escapes, and the styles' marks for untagged enums.

use std::fmt::Debug;

use fastrand::Rng;
use scheme_lists::SmtString;
use scheme_lists::prelude::*;
use scheme_lists::serde::Style;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::{generate, released_copy, stored_texts};

#[test]
fn a_file_in_kicads_layout_reads_and_is_written_back_the_same() {
    let old_reading = released::ReadOptions::new().dialect(released::Dialect::KiCad).mutable();
    let old_writing = released::WriteOptions::new().dialect(released::Dialect::KiCad);
    let reading = ReadOptions::new().dialect(Dialect::KiCad).mutable();
    let writing = WriteOptions::new().dialect(Dialect::KiCad).native_layout();

    // KiCad's layout has rules of its own for points and for fonts.
    let points = "(xy 1.50 -0) ".repeat(30);
    let special = format!("(zone (pts {points}) (effects (font (size 1 1) bold)) (at .5 1e-05))");
    let generated = stored_texts(released::Dialect::KiCad).into_iter().map(|(_, text)| text);
    for text in generated.chain([special]) {
        let old = old_reading.read(text).unwrap();
        let stored = old_writing.native_layout().to_string(&old).unwrap();
        let datum = reading.read(&stored).unwrap();
        assert_eq!(released_copy(&datum, &mut Vec::new()), old, "{stored}");
        assert_eq!(writing.to_string(&datum).unwrap(), stored);
    }
}

#[test]
fn an_escaped_smtlib_string_reads_to_the_same_characters() {
    const PIECES: [&str; 10] = ["a", "é", "\\", "u", "{", "}", "0041", "\"", "\n", "\u{1F600}"];
    let old_writing = released::WriteOptions::new().dialect(released::Dialect::SmtLib);
    let reading = ReadOptions::new().dialect(Dialect::SmtLib);
    let mut rng = Rng::with_seed(4);
    for _ in 0..10_000 {
        let length = rng.usize(..8);
        let characters = String::from_iter((0..length).map(|_| PIECES[rng.usize(..10)]));
        let string = released::SmtString::new(&characters).unwrap();
        let term = released::Value::list([released::Value::symbol("str.len"), string.into()]);
        let stored = old_writing.to_string(&term).unwrap();

        let term = reading.read(&stored).unwrap();
        assert_eq!(SmtString::try_from(&term[1]).unwrap().as_str(), characters, "{stored}");
    }
}

macro_rules! data {
    ($($item:item)+) => {$(#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)] $item)+};
}

data! {
    struct Holder<T> { key: T }
    struct Detail { features: Vec<String>, level: Option<u8> }
    struct Names(Vec<String>);
    enum Source { Paths(Vec<String>) }
    #[serde(untagged)]
    enum Dependency { Plain(u8), Detailed(Detail), Named(Names), From(Source) }
    enum Mixed { One(u8), Many(Vec<u8>), Named { x: u8 }, #[serde(untagged)] Other(String) }
    enum Limit { Most(Option<u8>) }
    struct Flat<T> { id: Option<u8>, #[serde(flatten)] rest: T }
}

/// Checks each text that the release could both write and read for the value, and returns those texts.
fn assert_kept<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T) -> Vec<String> {
    use released::serde::Style as Old;
    let mut texts = Vec::new();
    for (old, new) in [
        (released::Dialect::Scheme, Dialect::Scheme),
        (released::Dialect::EmacsLisp, Dialect::EmacsLisp),
        (released::Dialect::KiCad, Dialect::KiCad),
        (released::Dialect::SmtLib, Dialect::SmtLib),
    ] {
        for (then, now) in [(Old::Forms.native_layout(), Style::Forms), (Old::Plist, Style::Plist)]
        {
            if let Ok(text) = then.dialect(old).to_string(&value)
                && then.dialect(old).read::<T>(&text).as_ref() == Ok(&value)
            {
                assert_eq!(now.dialect(new).read::<T>(&text).as_ref(), Ok(&value), "{text}");
                texts.push(text);
            }
        }
    }
    texts
}

#[test]
fn the_marks_for_untagged_enums_read_to_the_same_values() {
    let mut rng = Rng::with_seed(5);
    let mut texts = Vec::new();
    for _ in 0..300 {
        let length = rng.usize(..3);
        let names =
            Vec::from_iter((0..length).map(|_| generate::atom(&mut rng).display().to_string()));
        let level = rng.bool().then(|| rng.u8(..));
        for dependency in [
            Dependency::Plain(rng.u8(..)),
            Dependency::Detailed(Detail { features: names.clone(), level }),
            Dependency::Named(Names(names.clone())),
            Dependency::From(Source::Paths(names)),
        ] {
            texts.extend(assert_kept(Holder { key: vec![dependency.clone(); length] }));
            texts.extend(assert_kept(Holder { key: dependency.clone() }));
            texts.extend(assert_kept(dependency));
        }
        let mut mixed = vec![
            Mixed::One(1),
            Mixed::One(2),
            Mixed::Many(vec![3; length]),
            Mixed::Named { x: 4 },
            Mixed::Other("a".to_owned()),
        ];
        rng.shuffle(&mut mixed);
        mixed.truncate(rng.usize(..4));
        texts.extend(assert_kept(Holder { key: mixed }));
        texts.extend(assert_kept(Flat { id: level, rest: Limit::Most(level) }));
    }
    for mark in ["#(", "[", "#!null"] {
        let count = texts.iter().filter(|text| text.contains(mark)).count();
        assert!(count > 100, "only {count} texts have the mark {mark}");
    }
}
