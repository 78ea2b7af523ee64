//! Spans for generated code: they decide which names it can see, and where its errors point.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};

/// Returns a name for a local variable, which the user's code can neither see nor shadow.
pub fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

/// Returns a span whose errors point at the user's `span`, but which lints know to be generated.
pub fn generated_at(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

/// Makes the errors of the code's outermost tokens point at `span`. Names still resolve as before.
pub fn relocate(span: Span, code: TokenStream) -> TokenStream {
    let relocate_token = |mut token: TokenTree| {
        token.set_span(token.span().located_at(span));
        token
    };
    code.into_iter().map(relocate_token).collect()
}
