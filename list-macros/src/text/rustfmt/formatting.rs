//! Guesses whether formatting a macro's arguments as Rust could make them another datum.
//!
//! rustfmt adds and removes spaces around punctuation, and removes doubled parentheses:
//!
//! ```text
//! (a-b)  becomes  (a - b)        (4 . 5)  becomes  (4.5)        ((a))  becomes  (a)
//! ```
//!
//! `depth` is the number of brackets around the tokens, so it is 0 outside all lists. Where the
//! check is in doubt, it answers that the datum could change.

use proc_macro2::{Delimiter, Group, Literal, TokenTree};

use super::{MAX_DEPTH, is_group};
use crate::text::spacing::{self, Gap, punct};

/// Whether formatting could change the datum that the tokens spell, or may already have changed it.
pub fn could_change_datum(tokens: &[TokenTree], depth: usize) -> bool {
    tokens.iter().enumerate().any(|(index, token)| match token {
        TokenTree::Ident(_) => false,
        TokenTree::Group(group) => could_change_group(group, depth),
        TokenTree::Punct(_) => !is_left_alone_by_rustfmt(tokens, index, depth),
        // A decimal in a list may be what rustfmt has already made of `(4 . 5)`.
        TokenTree::Literal(literal) => depth > 0 && is_number_with_point(literal),
    })
}

fn is_number_with_point(literal: &Literal) -> bool {
    let spelling = literal.to_string();
    spelling.starts_with(|c: char| c.is_ascii_digit()) && spelling.contains('.')
}

fn could_change_group(group: &Group, depth: usize) -> bool {
    // Braces hold Rust code, which rustfmt may format as it likes.
    if group.delimiter() == Delimiter::Brace {
        return false;
    }
    let inner = Vec::from_iter(group.stream());
    let has_doubled_parentheses = group.delimiter() == Delimiter::Parenthesis
        && matches!(&inner[..], [only] if is_group(only, Delimiter::Parenthesis));
    let is_too_deep_to_check = depth == MAX_DEPTH;
    has_doubled_parentheses || is_too_deep_to_check || could_change_datum(&inner, depth + 1)
}

/// Whether rustfmt is known not to change the spaces around the punctuation at `index`.
///
/// Only four common cases are recognised. Outside lists, the tokens are one atom and have no spaces.
fn is_left_alone_by_rustfmt(tokens: &[TokenTree], index: usize, depth: usize) -> bool {
    let is_first = index == 0;
    let is_outside_lists = depth == 0;
    match punct(&tokens[index]) {
        // `m!(a.b)` looks like a field. In a list, the dot may be that of a pair.
        Some('.') => is_outside_lists,
        // `m!(-1)` looks like a negation. After another token, `-` may be a subtraction.
        Some('-') => is_outside_lists && is_first,
        // `m!('a)` looks like a lifetime.
        Some('\'') => is_first,
        // `m!(list?)` looks like a use of the operator `?`.
        Some('?') => is_at_end_of_word(tokens, index),
        _ => false,
    }
}

/// Whether the token at `index` touches the token before it, and no punctuation follows it.
fn is_at_end_of_word(tokens: &[TokenTree], index: usize) -> bool {
    let Some(previous) = tokens[..index].last() else { return false };
    let touches_previous = spacing::between(previous, &tokens[index]) == Gap::Touching;
    let precedes_punct = matches!(tokens.get(index + 1), Some(TokenTree::Punct(_)));
    touches_previous && !precedes_punct
}
