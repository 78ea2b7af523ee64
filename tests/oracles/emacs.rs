//! Emacs's own sources, and Emacs itself.

use std::fs;
use std::process::Command;

use scheme_lists::prelude::*;

use crate::support::{ROOT, files, scratch, text};

/// The path and the bytes of each source.
pub fn sources() -> Vec<(String, Vec<u8>)> {
    let unpacked = |path: String| {
        let bytes = Command::new("gzip").args(["-dcf", &path]).output().unwrap().stdout;
        (path, bytes)
    };
    files("emacs-el", &[".el", ".el.gz"]).into_iter().map(unpacked).collect()
}

#[test]
fn emacs_reads_our_output_equal_to_its_sources() {
    let (sources, mut pairs) = (sources(), Vec::new());
    assert_eq!(sources.len(), 1505);
    for (index, (path, bytes)) in sources.into_iter().enumerate() {
        let forms = match ReadOptions::new().dialect(Dialect::EmacsLisp).mutable().read_all(&bytes)
        {
            Ok(forms) => forms,
            Err(error) => {
                println!("{path}:{error}");
                continue;
            }
        };
        let writing = WriteOptions::new().dialect(Dialect::EmacsLisp);
        let writing = if index % 4 == 0 { writing.pretty(60) } else { writing };
        let [original, copy] =
            ["original", "copy"].map(|name| scratch(&format!("{index}-{name}.el")));
        fs::write(&original, bytes).unwrap();
        fs::write(
            &copy,
            String::from_iter(forms.iter().map(|form| writing.to_string(form).unwrap() + "\n")),
        )
        .unwrap();
        pairs.extend([original, copy]);
    }
    let script = format!("{ROOT}/tests/oracles/emacs_reader.el");
    let output =
        Command::new("emacs").args(["-Q", "--batch", "-l", &script]).args(&pairs).output().unwrap();
    let (same, others): (Vec<_>, Vec<_>) =
        text(&output.stdout).lines().partition(|line| *line == "same");
    println!("Emacs reads {} sources the same", same.len());
    assert!(
        others.is_empty() && 2 * same.len() == pairs.len(),
        "{others:?} {}",
        text(&output.stderr)
    );
    assert!(same.len() >= 1450);
}

/// A recipe of numbers alone for `emacs_printer.el`, and the datum that it makes.
fn recipe(rng: &mut fastrand::Rng, depth: usize) -> (Value, Value) {
    const CHARACTERS: [char; 14] =
        ['a', '\r', '\n', '\n', '"', '\\', ' ', '(', '#', '.', '?', '\0', 'λ', '\u{A0}'];
    let text = String::from_iter((0..rng.usize(1..6)).map(|_| CHARACTERS[rng.usize(..14)]));
    let (codes, len) = (Vec::from_iter(text.chars().map(u32::from)), text.chars().count());
    let (a, b) = (rng.i32(-2..3) * 10_i32.pow(rng.u32(..9)), rng.i32(-2..4));
    match rng.u8(..if depth == 0 { 4 } else { 6 }) {
        0 => (quasiquote! { (string ,@codes) }, text.into()),
        1 => (
            quasiquote! { (bold ,@codes) },
            quasiquote! { #(#!propertized ,text 0 ,len (face bold)) },
        ),
        2 => (quasiquote! { (symbol ,@codes) }, Value::symbol(format!("s{text}"))),
        3 => (quasiquote! { (ratio ,a ,b) }, (f64::from(a) / f64::from(b)).into()),
        kind => {
            let (recipes, parts): (Vec<_>, Vec<_>) = (0..3).map(|_| recipe(rng, depth - 1)).unzip();
            match kind {
                4 => (quasiquote! { (list ,@recipes) }, parts.into()),
                _ => (quasiquote! { (vector ,@recipes) }, Value::vector(parts)),
            }
        }
    }
}

#[test]
fn what_emacs_prints_is_read_to_the_values_that_went_in() {
    let mut rng = fastrand::Rng::with_seed(28);
    let (recipes, data): (Vec<_>, Vec<_>) = (0..3000).map(|_| recipe(&mut rng, 2)).unzip();
    let paths = ["recipes.el", "printed.el"].map(scratch);
    fs::write(&paths[0], Value::from(recipes).to_string()).unwrap();
    let script = format!("{ROOT}/tests/oracles/emacs_printer.el");
    let status = Command::new("emacs").args(["-Q", "--batch", "-l", &script]).args(&paths).status();
    assert!(status.unwrap().success());

    let printed = fs::read_to_string(&paths[1]).unwrap();
    assert!(printed.contains("\r\n") && printed.contains("0.0e+NaN"));
    let read = ReadOptions::new().dialect(Dialect::EmacsLisp).read_all(printed).unwrap();
    assert_eq!(read.len(), data.len());
    read.iter().zip(&data).for_each(|(found, wanted)| assert_eq!(found, wanted));
}
