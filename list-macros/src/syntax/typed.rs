//! What typed literals, templates and patterns share: atoms that are Rust values.

use list_core::View;
use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::Result;

use super::node::Node;
use crate::text::source::Source;

const NO_RUST_TYPE: &str =
    "this has no Rust type; a typed list holds Rust literals, symbols, lists and dotted pairs";

/// `None` for a symbol or the empty list, which stay datums.
pub fn rust_literal(source: &Source, node: &Node) -> Result<Option<TokenStream>> {
    let span = source.span(node.start);
    let spanned = |mut literal: Literal| {
        literal.set_span(span);
        literal.into_token_stream()
    };
    let (integer, float) = (i128::try_from(&node.datum), node.datum.as_f64());
    Ok(Some(match (source.tokens(node.start), node.datum.view(), integer, float) {
        ([TokenTree::Ident(word)], View::Symbol("true" | "false"), ..) => word.into_token_stream(),
        (_, View::Symbol(_) | View::Null, ..) => return Ok(None),
        ([literal @ TokenTree::Literal(_)], ..) => literal.into_token_stream(),
        ([TokenTree::Punct(minus), TokenTree::Literal(literal)], View::Number(_), ..)
            if minus.as_char() == '-' =>
        {
            quote!(#minus #literal)
        }
        (_, View::Bool(true), ..) => quote_spanned!(span=> true),
        (_, View::Bool(false), ..) => quote_spanned!(span=> false),
        (_, View::Char(c), ..) => spanned(Literal::character(c)),
        (_, View::String(text), ..) => spanned(Literal::string(text)),
        (_, _, Ok(n), _) => spanned(Literal::i128_unsuffixed(n)),
        (_, View::Number(n), _, Some(x)) if !n.is_exact() && x.is_finite() => {
            spanned(Literal::f64_unsuffixed(x))
        }
        _ => return Err(source.error(node.start, NO_RUST_TYPE)),
    }))
}

pub fn refuse_vector(source: &Source, container: &Node) -> Result<()> {
    if container.datum.is_pair() {
        Ok(())
    } else {
        Err(source.error(container.start, NO_RUST_TYPE))
    }
}
