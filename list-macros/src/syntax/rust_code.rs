//! Small questions about the user's Rust code, answered from its tokens alone.

use proc_macro2::{Ident, TokenStream, TokenTree};

use crate::text::spacing::punct;

/// Returns the first token of the code, at any depth, that is one of `names`.
pub fn first_mention(code: &TokenStream, names: &[Ident]) -> Option<Ident> {
    code.clone().into_iter().find_map(|token| match token {
        TokenTree::Ident(name) if names.contains(&name) => Some(name),
        TokenTree::Group(group) => first_mention(&group.stream(), names),
        _ => None,
    })
}

pub fn mentions_any(code: &TokenStream, names: &[Ident]) -> bool {
    first_mention(code, names).is_some()
}

pub fn mentions(code: &TokenStream, name: &Ident) -> bool {
    mentions_any(code, std::slice::from_ref(name))
}

/// Returns `expr`, if the content of a hole is `= expr`.
pub fn after_equals(code: TokenStream) -> Option<TokenStream> {
    let mut tokens = code.into_iter().peekable();
    if punct(&tokens.next()?) != Some('=') {
        return None;
    }
    // Before one of these, the `=` is a Scheme symbol or the start of one, as in the pattern
    // `,{= | <}`, which matches either of two symbols.
    if matches!(punct(tokens.peek()?), Some('|' | '=' | '>' | '?')) {
        return None;
    }
    Some(tokens.collect())
}
