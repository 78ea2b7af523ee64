//! Real files as documents.

use std::fs;

use fastrand::Rng;
use scheme_lists::prelude::*;

use crate::support::{comments, edits, files};
use crate::{emacs, kicad};

/// Returns how many of the files read.
fn check(
    dialect: Dialect,
    sources: impl IntoIterator<Item = (String, Vec<u8>)>,
    edits: usize,
) -> usize {
    let (options, mut rng, mut count) =
        (ReadOptions::new().dialect(dialect), Rng::with_seed(13), 0);
    let mut moves = Rng::with_seed(19);
    for (path, bytes) in sources {
        let Ok(document) = options.document(&bytes) else {
            assert!(options.read_all(&bytes).is_err(), "{path}");
            continue;
        };
        assert!(document.reprint_bytes(document.forms()).unwrap() == bytes, "{path}");
        // With every list rebuilt, nothing can be copied whole.
        let rebuilt = tree_copy(document.forms()).unwrap();
        let text = document.reprint(&rebuilt).unwrap();
        assert!(text == document.text(), "{path} {}", edits::difference(document.text(), &text));
        for _ in (0..edits).filter(|_| document.forms().is_pair()) {
            edits::check(&mut rng, &document, options, &path);
        }
        for _ in (0..edits / 2).filter(|_| document.forms().is_pair()) {
            comments::check(&mut moves, &document, options, &path);
        }
        count += 1;
    }
    println!("{count} files reprint, with {edits} edits each");
    count
}

fn contents(paths: Vec<String>) -> impl Iterator<Item = (String, Vec<u8>)> {
    paths.into_iter().map(|path| (path.clone(), fs::read(path).unwrap()))
}

#[test]
fn guile_sources() {
    assert_eq!(check(Dialect::Scheme, contents(files("guile-3.0-libs", &[".scm"])), 30), 326);
}

#[test]
fn kicad_demos() {
    assert_eq!(check(Dialect::KiCad, contents(files("kicad-demos", &kicad::ENDINGS)), 20), 65);
}

#[test]
fn emacs_sources() {
    assert!(check(Dialect::EmacsLisp, emacs::sources(), 10) >= 1450);
}
