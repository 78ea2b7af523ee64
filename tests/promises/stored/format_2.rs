//! Format 2: the dialects `kicad`, `smtlib` and `elisp`, and the serde styles.

use std::collections::BTreeMap;
use std::fmt::Debug;

use fastrand::Rng;
use scheme_lists::prelude::*;
use scheme_lists::serde::Style;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use crate::{generate, released_copy, stored_texts};

const NEW_DIALECTS: [(released::Dialect, Dialect); 3] = [
    (released::Dialect::KiCad, Dialect::KiCad),
    (released::Dialect::SmtLib, Dialect::SmtLib),
    (released::Dialect::EmacsLisp, Dialect::EmacsLisp),
];

/// These dialects write some datums alike, as `#f` and `()`. So the text is held against what the
/// release itself read from it, and against how it wrote that again.
#[test]
fn text_of_every_dialect_reads_as_it_did() {
    for (old, new) in NEW_DIALECTS {
        for (_, text) in stored_texts(old) {
            let then = released::ReadOptions::new().dialect(old).mutable().read(&text).unwrap();
            let now = ReadOptions::new().dialect(new).mutable().read(&text).unwrap();
            let mut compared = now.clone();
            if new == Dialect::KiCad && !cfg!(feature = "format-3") {
                compared = with_spellings_as_symbols(&now.freeze().unwrap()).thaw();
            }
            assert_eq!(released_copy(&compared, &mut Vec::new()), then, "{new}: {text}");

            // Outside a term, SMT-LIB's strings get no escapes.
            let now = cons(MutValue::symbol("echo"), MutValue::list([now]));
            let then = released::MutValue::list([released::MutValue::symbol("echo"), then]);
            assert_eq!(
                WriteOptions::new().dialect(new).to_string(&now).unwrap(),
                released::WriteOptions::new().dialect(old).to_string(&then).unwrap(),
            );
        }
    }
}

/// Before format 3, a release read KiCad's `-0`, `.5` and `1e-05` as symbols.
fn with_spellings_as_symbols(datum: &Value) -> Value {
    datum.rewrite(|part| {
        let spelling = WriteOptions::new()
            .dialect(Dialect::KiCad)
            .to_string(part.as_number().and(Some(part))?);
        Some(ReadOptions::new().dialect(Dialect::Data).read(spelling.unwrap()).unwrap())
    })
}

macro_rules! data {
    ($($item:item)+) => {$(#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)] $item)+};
}

data! {
    struct Settings {
        name: String,
        level: Option<i64>,
        ratio: f64,
        on: bool,
        initial: char,
        bytes: ByteBuf,
        size: (u8, u8),
        ports: Vec<u16>,
        rows: Vec<Vec<u8>>,
        shape: Shape,
        shapes: Vec<Shape>,
        table: BTreeMap<String, u8>,
        children: Vec<Settings>,
    }
    enum Shape { Dot, Circle(u8), Line(u8, u8), Path(Vec<u8>), Square { side: Option<u8> } }
    struct Ports { ports: Vec<u16>, shapes: Vec<Shape> }
    struct Flat { id: u8, #[serde(flatten)] rest: Ports }
    #[serde(tag = "kind")]
    enum Tagged { Listener(Ports), Named { name: String } }
    #[serde(untagged)]
    enum Untagged { One(u16), Many(Vec<u16>), Named { name: String } }
    struct Holder<T> { key: T }
}

fn several<T>(rng: &mut Rng, mut one: impl FnMut(&mut Rng) -> T) -> Vec<T> {
    (0..rng.usize(..3)).map(|_| one(rng)).collect()
}

fn shape(rng: &mut Rng) -> Shape {
    match rng.u8(..5) {
        0 => Shape::Dot,
        1 => Shape::Circle(rng.u8(..)),
        2 => Shape::Line(rng.u8(..), rng.u8(..)),
        3 => Shape::Path(several(rng, |rng| rng.u8(..))),
        _ => Shape::Square { side: rng.bool().then(|| rng.u8(..)) },
    }
}

fn settings(rng: &mut Rng, depth: usize) -> Settings {
    let text = |rng: &mut Rng| generate::atom(rng).display().to_string();
    Settings {
        name: text(rng),
        level: rng.bool().then(|| rng.i64(-9..1000)),
        ratio: f64::from(rng.i16(-9..)) / 64.0,
        on: rng.bool(),
        initial: rng.alphanumeric(),
        bytes: several(rng, |rng| rng.u8(..)).into(),
        size: (rng.u8(..), rng.u8(..)),
        ports: several(rng, |rng| rng.u16(..)),
        rows: several(rng, |rng| several(rng, |rng| rng.u8(..))),
        shape: shape(rng),
        shapes: several(rng, shape),
        table: several(rng, |rng| (text(rng), rng.u8(..))).into_iter().collect(),
        children: if depth == 0 {
            Vec::new()
        } else {
            several(rng, |rng| settings(rng, depth - 1))
        },
    }
}

/// Returns in how many styles the release wrote the value so that it could read it.
fn assert_kept<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T) -> usize {
    use released::serde::Style as Old;
    let mut kept = 0;
    for (old, new) in NEW_DIALECTS.into_iter().chain([Default::default()]) {
        for (then, now) in [(Old::Forms, Style::Forms), (Old::Plist.pretty(40), Style::Plist)] {
            let (then, now) = (then.dialect(old), now.dialect(new));
            if let Ok(text) = then.to_string(&value)
                && then.read::<T>(&text).as_ref() == Ok(&value)
            {
                assert_eq!(now.read::<T>(&text).as_ref(), Ok(&value), "{now:?}: {text}");
                kept += 1;
            }
        }
    }
    kept
}

#[test]
fn text_of_both_styles_reads_to_the_same_values() {
    let (mut rng, mut kept) = (Rng::with_seed(3), [0; 5]);
    for _ in 0..500 {
        let settings = settings(&mut rng, 1);
        let Settings { name, ports, shapes, .. } = settings.clone();
        let rest = Ports { ports: ports.clone(), shapes };
        let tagged = [Tagged::Listener(rest.clone()), Tagged::Named { name: name.clone() }];
        let untagged = [Untagged::One(1), Untagged::Many(ports), Untagged::Named { name }];
        let counts = [
            assert_kept(several(&mut rng, |_| settings.clone())),
            assert_kept(settings),
            assert_kept(Flat { id: 1, rest }),
            assert_kept(tagged[rng.usize(..2)].clone()),
            assert_kept(Holder { key: untagged[rng.usize(..3)].clone() }),
        ];
        kept.iter_mut().zip(counts).for_each(|(total, count)| *total += count);
    }
    assert!(kept.iter().all(|&total| total > 2000), "{kept:?}");
}
