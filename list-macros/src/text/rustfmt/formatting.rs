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
        TokenTree::Punct(_) => could_change_spaces_around(tokens, index, depth),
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
    has_doubled_parentheses || depth == MAX_DEPTH || could_change_datum(&inner, depth + 1)
}

/// Whether rustfmt may add or remove a space beside the punctuation at `index`.
///
/// The answer is yes, except in a few common atoms that are already spaced as rustfmt would do it.
fn could_change_spaces_around(tokens: &[TokenTree], index: usize, depth: usize) -> bool {
    let is_first = index == 0;
    let is_outside_lists = depth == 0;
    let is_left_alone = match punct(&tokens[index]) {
        // To rustfmt, the lone symbol `a.b` is a field.
        Some('.') => is_outside_lists,
        // The lone number `-1` is a negation.
        Some('-') => is_outside_lists && is_first,
        // `'a` is a lifetime.
        Some('\'') => is_first,
        // `list?` has the operator `?`, provided that it touches the word and ends it.
        Some('?') if !is_first => {
            let gap_before = spacing::between(&tokens[index - 1], &tokens[index]);
            let precedes_punct = matches!(tokens.get(index + 1), Some(TokenTree::Punct(_)));
            gap_before == Gap::Touching && !precedes_punct
        }
        _ => false,
    };
    !is_left_alone
}
