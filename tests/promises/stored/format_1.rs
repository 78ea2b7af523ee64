//! Format 1: the dialects `scheme`, `r7rs`, `dsssl` and `data`, and the default serde mapping.

use std::collections::BTreeMap;
use std::fmt::Debug;

use fastrand::Rng;
use scheme_lists::prelude::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use crate::{generate, released_copy, stored_texts};

#[test]
fn text_of_every_dialect_reads_to_the_same_datums() {
    for (old, new) in [
        (released::Dialect::Scheme, Dialect::Scheme),
        (released::Dialect::R7rs, Dialect::R7rs),
        (released::Dialect::Dsssl, Dialect::Dsssl),
        (released::Dialect::Data, Dialect::Data),
    ] {
        for (datum, text) in stored_texts(old) {
            let read = ReadOptions::new().dialect(new).mutable().read(&text);
            assert_eq!(read, Ok(datum), "{new}: {text}");
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Tree {
    Leaf,
    Numbers(i64, u64, f32, f64),
    Text(char, String, ByteBuf),
    Maybe(Option<Option<Box<Tree>>>),
    MaybeMany(Option<Vec<Vec<Tree>>>),
    Many(Vec<Tree>),
    Named { unit: (), flag: bool, rest: Option<Vec<Tree>> },
    Table(BTreeMap<String, Tree>),
}

fn tree(rng: &mut Rng, depth: usize) -> Tree {
    let many = |rng: &mut Rng| Vec::from_iter((0..rng.usize(..3)).map(|_| tree(rng, depth - 1)));
    let text = |rng: &mut Rng| generate::atom(rng).to_string();
    match rng.u8(..if depth == 0 { 3 } else { 8 }) {
        0 => Tree::Leaf,
        1 => Tree::Numbers(rng.i64(..), rng.u64(..), rng.f32(), rng.f64()),
        2 => Tree::Text(rng.char(..), text(rng), ByteBuf::from(text(rng))),
        3 => Tree::Maybe(rng.bool().then(|| many(rng).pop().map(Box::new))),
        4 => Tree::MaybeMany(rng.bool().then(|| (0..rng.usize(..3)).map(|_| many(rng)).collect())),
        5 => Tree::Many(many(rng)),
        6 => Tree::Named { unit: (), flag: rng.bool(), rest: rng.bool().then(|| many(rng)) },
        _ => Tree::Table(many(rng).into_iter().map(|value| (text(rng), value)).collect()),
    }
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Flat {
    id: u8,
    #[serde(flatten)]
    rest: BTreeMap<String, Tree>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum Untagged {
    Flag(bool),
    Trees(Vec<Tree>),
}

fn assert_kept<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T) {
    let text = released::serde::to_string(&value).unwrap();
    assert_eq!(scheme_lists::serde::from_str(&text), Ok(value), "{text}");
}

#[test]
fn serde_output_reads_to_the_same_values() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..10_000 {
        let tree = tree(&mut rng, 3);
        assert_kept(Flat { id: 1, rest: BTreeMap::from([("a b".to_owned(), tree.clone())]) });
        assert_kept([Untagged::Flag(true), Untagged::Trees(vec![tree.clone()])]);
        assert_kept(tree);

        let datum = generate::datum(&mut rng, 2);
        let old = released_copy(&datum.thaw(), &mut Vec::new()).freeze().unwrap();
        let (text, json) = (released::serde::to_string(&Some(&old)), serde_json::to_string(&old));
        assert_eq!(scheme_lists::serde::from_str(&text.unwrap()), Ok(Some(datum.clone())));
        assert_eq!(serde_json::from_str::<Value>(&json.unwrap()).unwrap(), datum);
    }
}
