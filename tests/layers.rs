//! Checks that each top-level module of `list-core`, a *layer*, uses only the layers before it.
//!
//! The test reads the source as text, and looks at the name that follows each `crate::`. That name is
//! either a layer, as in `crate::chain::Walk`, or an item that `lib.rs` re-exports from a layer, as
//! in `crate::Chain`. `docs/architecture.md` describes the layers.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

const SOURCE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/list-core/src");

/// The layers in their order. A layer may use itself and any earlier layer.
const LAYERS: &[&str] = &[
    "table",
    "repr",
    "error",
    "conversion",
    "data",
    "typed",
    "chain",
    "procedures",
    "families",
    "lexer",
    "dialect",
    "read",
    "write",
    "document",
    "serde",
    "diagram",
    "expansion",
];

#[test]
fn no_layer_uses_a_later_layer() {
    let layer_of_name = layers_by_name();

    let mut violations = Vec::new();
    for (index, layer) in LAYERS.iter().enumerate() {
        let later_layers = &LAYERS[index + 1..];
        for file in source_files(&Path::new(SOURCE).join(layer)) {
            for name in names_from_crate_root(&library_code(&file)) {
                // Only the procedures are re-exported with `*`, so `lib.rs` names all other items.
                let used = layer_of_name.get(name).map_or("procedures", String::as_str);
                if later_layers.contains(&used) {
                    violations.push(format!("{} uses `{name}` of `{used}`", file.display()));
                }
            }
        }
    }
    assert!(violations.is_empty(), "a layer uses a later layer:\n{}", violations.join("\n"));
}

#[test]
fn every_module_is_a_layer() {
    for entry in fs::read_dir(SOURCE).unwrap() {
        let path = entry.unwrap().path();
        let is_module = path.is_dir() || path.extension().is_some_and(|ending| ending == "rs");
        let name = path.file_stem().unwrap().to_str().unwrap();
        if is_module && name != "lib" {
            assert!(LAYERS.contains(&name), "add `{name}` to `LAYERS`");
        }
    }
}

/// Returns the layer that each name at the root of the crate belongs to.
fn layers_by_name() -> HashMap<String, String> {
    let mut layers = HashMap::new();

    // In `pub use data::{End, Iter};`, the first word is the layer and the others are its items.
    let lib_rs = library_code(&Path::new(SOURCE).join("lib.rs"));
    for after_use in lib_rs.split("\npub use ").skip(1) {
        let mut words = words(up_to_semicolon(after_use));
        let layer = words.next().unwrap();
        for item in words {
            layers.insert(item.to_owned(), layer.to_owned());
        }
    }

    for &layer in LAYERS {
        layers.insert(layer.to_owned(), layer.to_owned());
    }
    // `lib.rs` declares the folder `expansion` under another name.
    layers.insert("__private".to_owned(), "expansion".to_owned());
    layers
}

/// Returns the files of a module, which is a folder or one file. `module` has no `.rs` at its end.
fn source_files(module: &Path) -> Vec<PathBuf> {
    if !module.is_dir() {
        return vec![module.with_extension("rs")];
    }
    let entries = fs::read_dir(module).unwrap();
    entries.flat_map(|entry| source_files(&entry.unwrap().path())).collect()
}

/// Reads a file without its comment lines and its unit tests, which may refer to any layer.
fn library_code(file: &Path) -> String {
    let text = fs::read_to_string(file).unwrap();
    let before_tests = text.lines().take_while(|line| line.trim() != "#[cfg(test)]");
    let code_lines: Vec<&str> =
        before_tests.filter(|line| !line.trim().starts_with("//")).collect();
    code_lines.join("\n")
}

/// Returns the names that the code takes from the root of the crate.
///
/// That is `chain` for `crate::chain::Walk`, and both names for `use crate::{Chain, Error};`.
fn names_from_crate_root(code: &str) -> Vec<&str> {
    let mut names = Vec::new();
    for after_crate in code.split("crate::").skip(1) {
        if after_crate.starts_with('{') {
            names.extend(words(up_to_semicolon(after_crate)));
        } else if let Some(name) = words(after_crate).next() {
            names.push(name);
        }
    }
    names
}

fn up_to_semicolon(code: &str) -> &str {
    code.split_once(';').map_or(code, |(statement, _)| statement)
}

/// Splits code into its identifiers and keywords.
fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}
