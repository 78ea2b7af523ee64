//! Whether two tokens touch: all that tells `set-car!` from `set - car !`.

use proc_macro2::{Span, TokenTree};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    None,
    Space,
    /// Another macro made both tokens, and gave them one position.
    Unknown,
}

pub fn has_position(span: Span) -> bool {
    span.start() != span.end()
}

/// Keys for the start and the end of a span, which are equal where the places are.
fn edges(span: Span) -> [String; 2] {
    // The compiler finds a column by counting along its line, which makes a literal on one long
    // line quadratic. Its debug text for a place costs nothing, and is only ever compared.
    if proc_macro::is_available() {
        let span = span.unwrap();
        let keys = [span.start(), span.end()].map(|edge| format!("{edge:?}"));
        if keys[0] != keys[1] {
            return keys;
        }
    }
    [span.start(), span.end()].map(|edge| format!("{edge:?}"))
}

pub fn touch(left: Span, right: Span) -> bool {
    edges(left)[1] == edges(right)[0]
}

pub fn punct(token: &TokenTree) -> Option<char> {
    if let TokenTree::Punct(punct) = token { Some(punct.as_char()) } else { None }
}

/// The gap between neighbours, as far as it can matter to a symbol.
pub fn between(left: &TokenTree, right: &TokenTree) -> Gap {
    if matches!(left, TokenTree::Group(_)) || matches!(right, TokenTree::Group(_)) {
        return Gap::Space;
    }
    match (punct(left), punct(right)) {
        // The lexer would have made one token of two words.
        (None, None) => Gap::Space,
        // The two halves of a lifetime share a span.
        (Some('\''), _) => Gap::None,
        marks => match (edges(left.span()), edges(right.span())) {
            ([_, end], [start, _]) if end == start => Gap::None,
            (left, right) if left != right => Gap::Space,
            _ => match marks {
                (Some('#' | ','), _) => Gap::None,
                (_, Some('#' | ',' | '\'')) => Gap::Space,
                _ => Gap::Unknown,
            },
        },
    }
}

/// How many columns lie between two spans on one line.
pub fn columns_between(left: Span, right: Span) -> Option<usize> {
    let (end, start) = (left.end(), right.start());
    start.column.checked_sub(end.column).filter(|_| end.line == start.line)
}
