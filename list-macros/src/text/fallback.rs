//! Makes approximate Scheme text of tokens that have no source positions, as in rust-analyzer.
//!
//! Without positions `set-car!` cannot be distinguished from `set - car !`. But an editor needs
//! only the Rust variables and expressions of a call, and not its datum. So the text keeps lists,
//! unquotes and `...`, and has the symbol `atom` for every other token:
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

/// How deep the lists of the text may nest. This leaves room within [`MAX_DEPTH`] for unquotes,
/// since the reader makes a list of each.
const MAX_LIST_DEPTH: usize = MAX_DEPTH / 2;

pub fn approximate(tokens: &[TokenTree]) -> PieceText {
    let mut output = PieceText::default();
    // One atom may become several, so the whole is put in a list.
    push_list(tokens, 0, &mut output);
    output
}

/// Appends the text of the tokens as one list, which is inside `depth` other lists.
///
/// Rust makes one token of each punctuation character. So `index` advances by the length of a mark:
/// by two for `,@`, and by three for `...`.
fn push_list(tokens: &[TokenTree], depth: usize, output: &mut PieceText) {
    // A token that comes from a `macro_rules!` argument is wrapped in an invisible group.
    let tokens = Vec::from_iter(tokens.iter().cloned().map(unwrap_forwarded));
    output.push_text_only("(", Span::call_site());
    let mut index = 0;
    while index < tokens.len() {
        let (before, rest) = tokens.split_at(index);
        let previous = before.last();
        let token = &rest[0];
        if let Some(mark) = unquote_mark_at_start(rest, previous) {
            output.push_text_only(mark, token.span());
            index += mark.len();
            // A mark is recognised only if a token follows it.
            let after_mark = &tokens[index];
            // Punctuation is no operand. So the second comma of `,,x` is left for the next iteration.
            if punct(after_mark).is_none() {
                push_operand(after_mark, output);
                index += 1;
            }
        } else if starts_with_ellipsis(rest, previous) {
            output.push("...", token.span(), vec![token.clone()]);
            index += "...".len();
        } else if starts_with_quasiquote_or_unquote(rest) {
            // These two words are kept, because their nesting decides which commas are holes.
            output.push(&token.to_string(), token.span(), vec![token.clone()]);
            index += 1;
        } else {
            push_list_or_atom(token, depth, output);
            index += 1;
        }
    }
    output.push_text_only(")", Span::call_site());
}

/// Returns the `,` or `,@` that the tokens start with, if an operand follows it.
fn unquote_mark_at_start(
    tokens: &[TokenTree],
    previous: Option<&TokenTree>,
) -> Option<&'static str> {
    // `#,` is the abbreviation of `unsyntax`, and not an unquote.
    if previous.and_then(punct) == Some('#') {
        return None;
    }
    let mark = [",@", ","].into_iter().find(|mark| starts_with(tokens, mark))?;
    // Each character of the mark is one token.
    let mark_token_count = mark.len();
    let has_operand = tokens.len() > mark_token_count;
    if has_operand { Some(mark) } else { None }
}

/// Appends the Rust code after a `,` or `,@`: a variable as its name, and anything else as a hole.
fn push_operand(operand: &TokenTree, output: &mut PieceText) {
    if let TokenTree::Ident(name) = operand {
        output.push(&name.to_string(), name.span(), vec![operand.clone()]);
    } else {
        output.push_hole(operand.clone());
    }
}

/// Whether the tokens start with a `...` that repeats what is before it, and is not the symbol `|...|`.
fn starts_with_ellipsis(tokens: &[TokenTree], previous: Option<&TokenTree>) -> bool {
    let Some(previous) = previous else { return false };
    punct(previous) != Some('|') && starts_with(tokens, "...")
}

/// Appends a group as a list, and any other token as the placeholder `atom`.
///
/// The group may be `(…)`, `[…]`, or the invisible group that `macro_rules!` puts around several tokens.
/// Braces hold Rust code and not a list, so they become `atom`.
fn push_list_or_atom(token: &TokenTree, depth: usize, output: &mut PieceText) {
    // The reader refuses text that nests too deeply, so at the limit a whole group becomes `atom`.
    let is_at_depth_limit = depth >= MAX_LIST_DEPTH;
    match token {
        TokenTree::Group(group) if group.delimiter() != Delimiter::Brace && !is_at_depth_limit => {
            push_list(&Vec::from_iter(group.stream()), depth + 1, output);
        }
        _ => output.push_text_only("atom", token.span()),
    }
}

/// Whether the tokens start with the symbol `quasiquote` or `unquote`, but not `unquote-splicing`.
fn starts_with_quasiquote_or_unquote(tokens: &[TokenTree]) -> bool {
    let [TokenTree::Ident(word), rest @ ..] = tokens else { return false };
    word == "quasiquote" || (word == "unquote" && !starts_with(rest, "-"))
}

/// Whether the first tokens are these punctuation characters.
fn starts_with(tokens: &[TokenTree], characters: &str) -> bool {
    let found = tokens.iter().take(characters.len()).map(punct);
    found.eq(characters.chars().map(Some))
}
