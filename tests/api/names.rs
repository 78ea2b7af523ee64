//! The table of names in the manual, against the library.

use crate::support::{diagnostics, procedures};

const PAGE: &str = include_str!("../../docs/procedures.md");

/// The naming rule, as the page states it.
fn rust_name(scheme: &str) -> String {
    let (module, name) = scheme.strip_prefix("ra:").map_or(("", scheme), |name| ("ra::", name));
    let prefix = match name {
        "drop" | "break" | "break!" => "list_",
        _ if name.ends_with('?') => "is_",
        _ => "",
    };
    let name = if ["set-car!", "set-cdr!", "list-set!"].contains(&name) {
        name.trim_end_matches('!')
    } else {
        name
    };
    let rules = [
        ("length+", "length_plus"),
        ("->", "_to_"),
        ("<=", "_le"),
        ("=", "_eq"),
        ("*", "_star"),
        ("!", "_mut"),
        ("?", ""),
    ];
    let name = rules.iter().fold(name.to_owned(), |name, (from, to)| name.replace(from, to));
    format!("{module}{prefix}{}", name.replace(['-', '+', '/'], "_"))
}

#[test]
fn every_procedure_is_in_the_manual_and_every_function_there_exists() {
    let mut imports = String::new();
    for [name, ..] in procedures() {
        let row = PAGE
            .lines()
            .find(|row| row.starts_with(&format!("| `({name} ")))
            .unwrap_or_else(|| panic!("{name} has no row"));
        let functions = Vec::from_iter(row.split('`').skip(3).step_by(2));
        assert_eq!(functions[0], rust_name(name));
        imports.extend(
            functions
                .iter()
                .map(|function| format!("{{ use scheme_lists::prelude::{function}; }}\n")),
        );
    }
    let errors = diagnostics(&format!("#![allow(unused_imports)] fn main() {{ {imports} }}"));
    assert!(errors.is_empty(), "{errors:#?}");
}
