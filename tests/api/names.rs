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

/// The Rust names in a procedure's row.
fn functions_of(name: &str) -> Vec<&'static str> {
    let row = PAGE.lines().find(|row| row.starts_with(&format!("| `({name} ")));
    row.unwrap_or_else(|| panic!("{name} has no row")).split('`').skip(3).step_by(2).collect()
}

#[test]
fn every_procedure_is_in_the_manual_and_every_function_there_exists() {
    let mut imports = String::new();
    for [name, ..] in procedures() {
        let functions = functions_of(name);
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

/// The procedures that are functions only.
const NO_METHODS: [(&str, &str); 5] = [
    (
        "take no list",
        "list make-list list-tabulate iota unfold unfold-right circular-list make-circular-list vector->list subvector->list string->list substring->list",
    ),
    ("take several", "list= zip lset<= lset= lset-union lset-union! lset-xor lset-xor!"),
    (
        "are synonyms",
        "xcons proper-list? drop list-head map-in-order merge-sort quick-sort del-assoc del-assoc!",
    ),
    (
        "make functions",
        "delete-member-procedure list-deletor list-deletor! member-procedure association-procedure delete-association-procedure",
    ),
    (
        "are obsolete",
        "make-initialized-list list-transform-positive list-transform-negative keep-matching-items delete-matching-items keep-matching-items! delete-matching-items! find-matching-item list-search-positive list-search-negative there-exists? for-all?",
    ),
];

#[test]
fn every_other_procedure_is_a_method() {
    let (mut wanted, mut unwanted) = (Vec::new(), Vec::new());
    for [name, ..] in procedures().filter(|[name, ..]| !name.starts_with("ra:")) {
        match NO_METHODS.iter().any(|(_, names)| names.split(' ').any(|other| other == name)) {
            true => unwanted.push(functions_of(name)[0]),
            false => {
                wanted.extend(functions_of(name).into_iter().filter(|name| !name.ends_with("_n")))
            }
        }
    }
    // Names are resolved before types are, so these need none.
    let lines = String::from_iter(
        wanted
            .iter()
            .chain(&unwanted)
            .map(|name| format!("_ = <scheme_lists::Value as scheme_lists::ListExt>::{name};\n")),
    );
    let errors = diagnostics(&format!("fn main() {{ {lines} }}"));
    let unknown = errors.iter().filter(|error| error["code"]["code"] == "E0576");
    let missing =
        Vec::from_iter(unknown.filter_map(|error| error["message"].as_str()?.split('`').nth(1)));
    assert_eq!(missing, unwanted);
}
