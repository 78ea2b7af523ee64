//! The last stage: from the syntax tree to Rust code.
//!
//! The generated code calls the module `__private` of `list-core`, whose source is in `expansion/`.
//! It names everything by its full path, so that it works whatever the user has in scope.

pub mod form;
pub mod literal;
pub mod matcher;
mod pattern;
mod probe;
mod spans;
pub mod template;
mod typed;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::Result;

use crate::text::call::{Call, Warning, ends_in_string_argument};
use crate::text::rustfmt;

type Expander = fn(&Call, &[TokenTree]) -> Result<TokenStream>;

/// Runs the expander for a call of the macro `name`, and adds any error or warnings to its code.
pub fn expand_call(name: &str, input: TokenStream, expander: Expander) -> TokenStream {
    let tokens = Vec::from_iter(input);
    // The wrappers in `scheme-lists` pass `$crate` first. A direct call does not.
    let (library, arguments) = match &tokens[..] {
        [TokenTree::Ident(path), rest @ ..] if path == "$crate" => (quote!(#path), rest),
        all => (quote!(::list_core), all),
    };
    let call = Call::new(library, arguments);
    let expansion = match expander(&call, arguments) {
        Ok(expansion) => expansion,
        Err(error) => return error.into_compile_error(),
    };

    // Without source positions, as in rust-analyzer, the spaces between the tokens are unknown. So the
    // datum is only approximate, unless it is given as `text: "…"` or `file: "…"`.
    let is_approximate = !call.has_positions && !ends_in_string_argument(arguments);
    if is_approximate {
        let error = error_outside_editor();
        return quote!({ #error #expansion });
    }
    rustfmt::check(&call, name, arguments);
    let warnings = warning_statements(&call);
    if warnings.is_empty() { expansion } else { quote!({ #warnings #expansion }) }
}

/// Returns an error for every compiler but rust-analyzer, so that no program gets an approximate datum.
fn error_outside_editor() -> TokenStream {
    quote! {
        #[cfg(not(rust_analyzer))]
        ::core::compile_error!("these tokens have no source positions, so their spacing is unknown; pass the datum as `text: \"…\"`");
    }
}

/// Returns statements that make rustc show the warnings that have been recorded for the macro call.
///
/// A macro cannot warn on stable Rust, so each warning defines a deprecated function and uses it.
fn warning_statements(call: &Call) -> TokenStream {
    let mut statements = TokenStream::new();
    for Warning { name, span, message } in call.take_warnings() {
        // The user sees "use of deprecated function `name`: message".
        let definition = Ident::new(name, Span::call_site());
        // rustc reports the warning at the use, so that gets the user's span.
        let usage = Ident::new(name, span);
        statements.extend(quote!({
            #[deprecated(note = #message)]
            fn #definition() {}
            let _ = #usage;
        }));
    }
    statements
}

/// Wraps an expression so that its temporaries are dropped as soon as it has been evaluated.
///
/// A block does that since edition 2024, and these braces have the edition of this crate.
fn drop_temporaries(expression: &TokenStream) -> TokenStream {
    quote!({ #expression })
}
