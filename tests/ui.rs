//! Compile errors and warnings.

mod support;

use std::fs;

use serde_json::Value as Json;
use support::{ROOT, diagnostics};

/// The messages that the macros write. To renew: `TRYBUILD=overwrite cargo test --test ui`.
#[test]
fn mistakes_give_one_clear_error() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}

/// Errors that rustc words, and so may word differently tomorrow. Below the line of each, a comment
/// gives its code; and where we chose them, the text that it underlines and words that it shows.
#[test]
fn type_errors_point_at_the_culprit() {
    for entry in fs::read_dir(format!("{ROOT}/tests/type-errors")).unwrap() {
        let source = fs::read_to_string(entry.unwrap().path()).unwrap();
        let mut errors = diagnostics(&source);
        errors.retain(|error| error["level"] == "error" && error["spans"][0].is_object());
        let mut code_line = 0;
        for (index, line) in source.lines().enumerate() {
            let Some(expected) = line.trim().strip_prefix("//~ ") else {
                code_line = index + 1;
                continue;
            };
            let (place, words) = expected.split_once(": ").unwrap_or((expected, ""));
            let found = errors.iter().position(|error| {
                let (line, description) = describe(error, &source);
                line == code_line
                    && description.starts_with(place)
                    && error["rendered"].as_str().unwrap().contains(words)
            });
            errors.remove(found.unwrap_or_else(|| panic!("no {expected} in\n{}", show(&errors))));
        }
        assert!(errors.is_empty() && source.contains("//~"), "{source}\n{}", show(&errors));
    }
}

fn describe(error: &Json, source: &str) -> (usize, String) {
    let spans = error["spans"].as_array().unwrap();
    let mut span = spans.iter().find(|span| span["is_primary"] == true).unwrap();
    while span["file_name"] != "<anon>" && span["expansion"].is_object() {
        span = &span["expansion"]["span"];
    }
    let number = |key: &str| span[key].as_u64().unwrap() as usize;
    let culprit = source.get(number("byte_start")..number("byte_end")).unwrap_or_default();
    let code = error["code"]["code"].as_str().unwrap_or_default();
    (number("line_start"), format!("{code} at `{culprit}`"))
}

fn show(errors: &[Json]) -> String {
    errors.iter().filter_map(|error| error["rendered"].as_str()).collect()
}
