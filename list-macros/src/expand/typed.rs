//! `scheme! { typed … }`: a `List<T>` of Rust values, whose types rustc checks.

use list_core::View;
use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::Result;

use super::literal::constant;
use super::{blamed_on, located_at};
use crate::syntax::node::Node;
use crate::text::MAX_DEPTH;
use crate::text::call::Call;
use crate::text::glue::Holes;
use crate::text::source::Source;

pub fn expand(call: &Call, tokens: &[TokenTree]) -> Result<TokenStream> {
    let library = &call.library;
    if !call.has_positions {
        return Ok(quote!(#library::List::new()));
    }
    let source = Source::new(call, tokens, Holes::Refused)?;
    let root = Node::parse(&source, MAX_DEPTH)?;
    if !list_core::is_list(&root.datum) {
        let culprit = root.tail.as_deref().unwrap_or(&root);
        return Err(source.error(
            culprit.start,
            "a typed literal is a proper list, as in `typed (1 2)` or `typed ((1 . 2))`",
        ));
    }
    Typed { call, source: &source }.list(&root, &root.items)
}

struct Typed<'a> {
    call: &'a Call,
    source: &'a Source,
}

impl Typed<'_> {
    fn list(&self, list: &Node, items: &[Node]) -> Result<TokenStream> {
        let items = items.iter().map(|item| self.element(item)).collect::<Result<Vec<_>>>()?;
        Ok(self.helper(list, quote!(typed_list([#(#items),*]))))
    }

    /// A call whose type errors point at `node`.
    fn helper(&self, node: &Node, call: TokenStream) -> TokenStream {
        let library = &self.call.library;
        located_at(self.source.span(node.start), quote!(#library::__private::#call))
    }

    fn element(&self, node: &Node) -> Result<TokenStream> {
        if !node.datum.is_pair() {
            return self.atom(node);
        }
        // `("x" . (1 2))` is the datum `("x" 1 2)`, but its spelling asks for a tuple.
        let is_dot_between = |pair: &[Node]| {
            self.source.bytes[pair[0].end.offset..pair[1].start.offset]
                .trim_ascii_start()
                .starts_with(b".")
        };
        let (front, last) = match (node.items.windows(2).position(is_dot_between), &node.tail) {
            (_, Some(tail)) => (&node.items[..], self.element(tail)?),
            (Some(index), None) => {
                (&node.items[..=index], self.list(node, &node.items[index + 1..])?)
            }
            (None, None) if self.ends_in_dotted_null(node) => {
                (&node.items[..], self.list(node, &[])?)
            }
            (None, None) => return self.list(node, &node.items),
        };
        let span = blamed_on(self.source.span(node.start));
        front.iter().try_rfold(last, |cdr, car| {
            self.element(car).map(|car| quote_spanned!(span=> (#car, #cdr)))
        })
    }

    fn ends_in_dotted_null(&self, node: &Node) -> bool {
        node.items.last().is_some_and(|last| {
            self.source.bytes[last.end.offset..node.end.offset].trim_ascii_start().starts_with(b".")
        })
    }

    fn atom(&self, node: &Node) -> Result<TokenStream> {
        let span = self.source.span(node.start);
        let spanned = |mut literal: Literal| {
            literal.set_span(span);
            literal.into_token_stream()
        };
        Ok(match (self.source.tokens(node.start), node.datum.view()) {
            ([TokenTree::Ident(word)], View::Symbol("true" | "false")) => word.into_token_stream(),
            (_, View::Symbol(_)) => {
                let symbol = constant(self.call, &node.datum, false)?;
                self.helper(node, quote!(typed_symbol(&#symbol)))
            }
            ([literal @ TokenTree::Literal(_)], _) => literal.into_token_stream(),
            ([TokenTree::Punct(minus), TokenTree::Literal(literal)], View::Number(_))
                if minus.as_char() == '-' =>
            {
                quote!(#minus #literal)
            }
            (_, View::Null) => self.list(node, &[])?,
            (_, View::Bool(b)) => {
                if b {
                    quote_spanned!(span=> true)
                } else {
                    quote_spanned!(span=> false)
                }
            }
            (_, View::Char(c)) => spanned(Literal::character(c)),
            (_, View::String(text)) => spanned(Literal::string(text)),
            (_, View::Number(_)) if i128::try_from(&node.datum).is_ok() => {
                spanned(Literal::i128_unsuffixed(i128::try_from(&node.datum).unwrap_or_default()))
            }
            (_, View::Number(n)) if !n.is_exact() && n.to_f64().is_some_and(f64::is_finite) => {
                spanned(Literal::f64_unsuffixed(n.to_f64().unwrap_or_default()))
            }
            _ => {
                return Err(self.source.error(
                    node.start,
                    "this has no Rust type; a typed literal holds \
                 Rust literals, symbols, lists and dotted pairs",
                ));
            }
        })
    }
}
