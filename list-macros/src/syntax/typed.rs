//! The atoms of literals, templates and patterns that have the prefix `typed`.
//!
//! With that prefix the list is a `List<T>`, whose elements are Rust values and not datums. So each atom
//! except a symbol or `()` must become a Rust literal: `#t` becomes `true`, and `#\a` becomes `'a'`.

use list_core::{Value, View};
use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use syn::Result;

use super::node::Node;
use crate::text::source::Source;
use crate::text::spacing::punct;

const NO_RUST_TYPE: &str = "this datum has no Rust type; a typed list can hold only Rust literals, \
                            symbols, lists and dotted pairs";

/// Returns the Rust literal for an atom, or `None` for a symbol or the empty list.
pub fn rust_literal(source: &Source, atom: &Node) -> Result<Option<TokenStream>> {
    let tokens = source.tokens_at(atom.start);
    // The user's own tokens keep any suffix, as in `1u8`.
    if is_written_as_rust(tokens, &atom.datum) {
        return Ok(Some(tokens.iter().cloned().collect()));
    }
    let span = source.span_at(atom.start);
    match atom.datum.view() {
        View::Symbol(_) | View::Null => Ok(None),
        View::Bool(true) => Ok(Some(quote_spanned!(span=> true))),
        View::Bool(false) => Ok(Some(quote_spanned!(span=> false))),
        _ => {
            let mut literal =
                literal_of(&atom.datum).ok_or_else(|| source.error(atom.start, NO_RUST_TYPE))?;
            literal.set_span(span);
            Ok(Some(literal.into_token_stream()))
        }
    }
}

/// Whether the tokens of an atom are a Rust literal as they are, such as `true`, `"a"` or `-1`.
fn is_written_as_rust(tokens: &[TokenTree], atom: &Value) -> bool {
    match tokens {
        [TokenTree::Ident(_)] => matches!(atom.as_symbol(), Some("true" | "false")),
        // Rust's lexer takes `12pt` for a literal too, but it is a symbol.
        [TokenTree::Literal(_)] => !atom.is_symbol(),
        [sign, TokenTree::Literal(_)] => punct(sign) == Some('-') && atom.is_number(),
        _ => false,
    }
}

/// Makes the Rust literal for a character, string or number, such as `255` for `#xFF`.
///
/// Returns `None` if Rust has none, as for `1/2` or `+inf.0`. A number gets no suffix, so that
/// rustc infers its type.
fn literal_of(atom: &Value) -> Option<Literal> {
    match atom.view() {
        View::Char(c) => Some(Literal::character(c)),
        View::String(text) => Some(Literal::string(text)),
        View::Number(number) if number.is_exact() => {
            i128::try_from(atom).ok().map(Literal::i128_unsuffixed)
        }
        View::Number(number) => {
            number.to_f64().filter(|float| float.is_finite()).map(Literal::f64_unsuffixed)
        }
        _ => None,
    }
}

pub fn refuse_vector(source: &Source, container: &Node) -> Result<()> {
    if container.datum.is_vector() {
        return Err(source.error(container.start, NO_RUST_TYPE));
    }
    Ok(())
}
