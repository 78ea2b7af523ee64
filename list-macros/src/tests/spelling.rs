//! Seeded input for the macros.

use fastrand::Rng;

/// Scheme text that Rust's lexer accepts. With `is_rusty`, it often parses as Rust too.
pub fn spelling(rng: &mut Rng, depth: usize, is_rusty: bool) -> String {
    const RUSTY: [&str; 24] = [
        "a", "b", "f", "1", "5", "-1", "1.5", "-", "+", "*", "&", "<", "=", "a-b", "a.b", "1/2",
        "a?", "set!", "...", "\"s\"", "as", "mut", "if", "a:b",
    ];
    const OTHERS: [&str; 24] = [
        "set-cdr!",
        "list->vector",
        "1+",
        "-0.5",
        ".5",
        "1.",
        "1e3",
        "+inf.0",
        "1+2i",
        "#t",
        "#xFF",
        "#e1.5",
        "#:key",
        "#!eof",
        "'a",
        "'a-b",
        "|a b|",
        "||",
        "12pt",
        "<=?",
        "λ",
        "fn",
        "#u8(1 2)",
        "\"a\\n\\\"b\"",
    ];
    if depth == 0 || rng.u8(..3) == 0 {
        return if is_rusty || rng.bool() {
            RUSTY[rng.usize(..24)]
        } else {
            OTHERS[rng.usize(..24)]
        }
        .to_owned();
    }
    let mut items = Vec::from_iter((0..rng.usize(..4)).map(|_| spelling(rng, depth - 1, is_rusty)));
    if items.len() > 1 && rng.u8(..3) == 0 {
        items.insert(items.len() - 1, ".".to_owned());
    } else if !is_rusty && rng.u8(..4) == 0 {
        return format!("{}({})", ["#", ",", ",@", "#;a "][rng.usize(..4)], items.join("\n  "));
    } else if items.len() > 1 && rng.u8(..6) == 0 {
        items[1].insert(0, ',');
    }
    format!("({})", items.join(" "))
}
