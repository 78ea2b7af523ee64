//! The folders of the core use each other in one direction.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use crate::support::ROOT;

/// Each may use those before it.
const LAYERS: &str = "table repr error conversion data typed chain procedures families lexer dialect read write \
                      document serde diagram expansion";

fn files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.with_extension("rs")],
    }
}

fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

#[test]
fn no_folder_uses_one_above_it() {
    let (root, layers) = (Path::new(ROOT).join("list-core/src"), Vec::from_iter(words(LAYERS)));
    let level = |name: &str| layers.iter().position(|&layer| layer == name);
    let library = fs::read_to_string(root.join("lib.rs")).unwrap();
    let mut homes = HashMap::from([("__private", level("expansion"))]);
    for export in library.split("\npub use ").skip(1) {
        let names = Vec::from_iter(words(export.split(';').next().unwrap()));
        homes.extend(names[1..].iter().map(|&name| (name, level(names[0]))));
    }
    for (own, layer) in layers.iter().enumerate() {
        for file in files(&root.join(layer)) {
            let text = fs::read_to_string(&file).unwrap();
            let lines = text.split("#[cfg(test)]").next().unwrap().lines();
            let code = String::from_iter(lines.filter(|line| !line.trim().starts_with("//")));
            for path in code.split("crate::").skip(1) {
                let names = match path.strip_prefix('{') {
                    Some(several) => Vec::from_iter(words(several.split(';').next().unwrap())),
                    None => Vec::from_iter(words(path).next()),
                };
                for name in names {
                    // What `lib.rs` does not name is a procedure.
                    let used = level(name).or(homes.get(name).copied().flatten());
                    let used = used.or(level("procedures")).unwrap();
                    assert!(used <= own, "{} uses `{name}`", file.display());
                }
            }
        }
    }
}
