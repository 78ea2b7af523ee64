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
