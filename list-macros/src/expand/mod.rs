//! The last stage: from the syntax tree to Rust code.

pub mod form;
pub mod literal;
pub mod matcher;
mod pattern;
pub mod template;
mod typed;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::Result;

use crate::text::call::{Call, Warning, ends_in_string_argument};
use crate::text::rustfmt;

/// Expands a call of the macro `name`.
pub fn call(
    name: &str,
    input: TokenStream,
    expander: fn(&Call, &[TokenTree]) -> Result<TokenStream>,
) -> TokenStream {
    let tokens = Vec::from_iter(input);
    let (library, tokens) = match &tokens[..] {
        [TokenTree::Ident(path), rest @ ..] if path == "$crate" => (quote!(#path), rest),
        all => (quote!(::list_core), all),
    };
    let call = Call::new(library, tokens);
    let expansion = match expander(&call, tokens) {
        Ok(expansion) => expansion,
        Err(error) => return error.into_compile_error(),
    };
    if !call.has_positions && !ends_in_string_argument(tokens) {
        let refusal = refuse_sketch();
        return quote!({ #refusal #expansion });
    }
    rustfmt::check(&call, name, tokens);
    match warnings(&call) {
        none if none.is_empty() => expansion,
        warnings => quote!({ #warnings #expansion }),
    }
}

/// No compiler may take a sketch for the datum.
fn refuse_sketch() -> TokenStream {
    quote! {
        #[cfg(not(rust_analyzer))]
        ::core::compile_error!("these tokens have no positions, so their spacing is unknown; use `text:`");
    }
}

/// Statements that raise the call's warnings. Stable Rust has no other way than deprecation.
fn warnings(call: &Call) -> TokenStream {
    let raise = |Warning { name, span, note }| {
        let (defined, used) = (Ident::new(name, Span::call_site()), Ident::new(name, span));
        quote!({
            #[deprecated(note = #note)]
            fn #defined() {}
            let _ = #used;
        })
    };
    call.warnings.take().into_iter().map(raise).collect()
}

/// Wraps an expression so that its temporaries are dropped as soon as it has been evaluated.
///
/// A block does that since edition 2024, and these braces have the edition of this crate.
fn drop_temporaries(expression: &TokenStream) -> TokenStream {
    quote!({ #expression })
}

/// A name that user code can neither see nor shadow.
fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

/// Errors about generated code with this span point at `span`; lints still know it is generated.
fn blamed_on(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

/// The same code, whose errors point at `span`.
fn located_at(span: Span, code: TokenStream) -> TokenStream {
    let relocate = |mut token: TokenTree| {
        token.set_span(token.span().located_at(span));
        token
    };
    code.into_iter().map(relocate).collect()
}
