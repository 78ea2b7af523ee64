//! The fallback for tokens that have no source positions, as in rust-analyzer.
//!
//! Without positions `set-car!` cannot be distinguished from `set - car !`, so `glue` cannot work.
//! But an editor needs only the variables and expressions of a call, and not its datum. So this
//! keeps lists, unquotes and `...`, and makes the symbol `atom` of every other token:
//!
//! ```text
//! (set-car! ,x)   becomes   ( ( atom atom atom atom , x ) )
//! ```
//!
//! The expansion then carries a `compile_error!` for every compiler but rust-analyzer.

use proc_macro2::{Delimiter, Span, TokenTree};

use super::MAX_DEPTH;
use super::glue::unwrap_forwarded;
use super::pieces::PieceText;
use super::spacing::punct;

pub fn approximate(tokens: &[TokenTree]) -> PieceText {
    let mut output = PieceText::default();
    // One atom may become several, so the whole is put in a list.
    push_list(tokens, 0, &mut output);
    output
}

fn push_list(tokens: &[TokenTree], depth: usize, output: &mut PieceText) {
    let tokens = Vec::from_iter(tokens.iter().cloned().map(unwrap_forwarded));
    output.push("(", Span::call_site(), Vec::new());
    let mut index = 0;
    while index < tokens.len() {
        let (before, rest) = tokens.split_at(index);
        index += push_item(before.last(), rest, depth, output);
    }
    output.push(")", Span::call_site(), Vec::new());
}

/// Pushes the item that `tokens` start with, and returns how many tokens that has used.
fn push_item(
    previous: Option<&TokenTree>,
    tokens: &[TokenTree],
    depth: usize,
    output: &mut PieceText,
) -> usize {
    let first = &tokens[0];
    let previous_punct = previous.and_then(punct);
    // `#,` is syntax of its own, and not an unquote.
    if previous_punct != Some('#')
        && let Some(used) = push_unquote(tokens, output)
    {
        return used;
    }
    // An ellipsis repeats what is before it, unless it is the symbol `|...|`.
    if previous.is_some() && previous_punct != Some('|') && starts_with(tokens, "...") {
        output.push("...", first.span(), vec![first.clone()]);
        return "...".len();
    }
    match first {
        // An unquote adds a level of its own, so only half the limit is used.
        TokenTree::Group(group)
            if group.delimiter() != Delimiter::Brace && depth < MAX_DEPTH / 2 =>
        {
            push_list(&Vec::from_iter(group.stream()), depth + 1, output);
        }
        TokenTree::Ident(word) if changes_quasiquote_level(tokens) => {
            output.push(&word.to_string(), word.span(), vec![first.clone()]);
        }
        _ => {
            output.push("atom", first.span(), Vec::new());
        }
    }
    1
}

/// If the tokens start with `,` or `,@` and an operand, pushes those and returns how many were used.
fn push_unquote(tokens: &[TokenTree], output: &mut PieceText) -> Option<usize> {
    let mark = [",@", ","].into_iter().find(|mark| starts_with(tokens, mark))?;
    // Each character of the mark is one token.
    let operand = tokens.get(mark.len())?;
    output.push(mark, tokens[0].span(), Vec::new());
    match operand {
        // Only an inner quasiquote has `,,x`. The caller comes to its second comma next.
        TokenTree::Punct(_) => return Some(mark.len()),
        TokenTree::Ident(name) => {
            output.push(&name.to_string(), name.span(), vec![operand.clone()]);
        }
        _ => output.push_hole(operand.clone()),
    }
    Some(mark.len() + 1)
}

/// Whether the tokens start with the symbol `quasiquote` or `unquote`, but not `unquote-splicing`.
fn changes_quasiquote_level(tokens: &[TokenTree]) -> bool {
    let [TokenTree::Ident(word), rest @ ..] = tokens else { return false };
    word == "quasiquote" || (word == "unquote" && !starts_with(rest, "-"))
}

/// Whether the first tokens are these punctuation characters.
fn starts_with(tokens: &[TokenTree], marks: &str) -> bool {
    tokens.iter().take(marks.len()).map(punct).eq(marks.chars().map(Some))
}
