//! The procedural macros of `scheme-lists`, which documents them. Depend on that crate instead.
//!
//! Used directly, they need `list-core` as a dependency under its own name.

// Every macro runs three stages: `text` turns Rust's tokens into Scheme text, `syntax` parses that
// text into a tree with holes, and `expand` turns the tree into Rust code.
mod expand;
mod syntax;
#[cfg(test)]
mod tests;
mod text;

use proc_macro::TokenStream;

/// Scheme's quote: a datum parsed at compile time.
#[proc_macro]
pub fn scheme(input: TokenStream) -> TokenStream {
    expand::expand_call("scheme", input.into(), expand::literal::expand).into()
}

/// Scheme's backquote: a datum with Rust values in it.
#[proc_macro]
pub fn quasiquote(input: TokenStream) -> TokenStream {
    expand::expand_call("quasiquote", input.into(), expand::template::quasiquote).into()
}

/// A backquote in which `...` repeats.
#[proc_macro]
pub fn scheme_template(input: TokenStream) -> TokenStream {
    expand::expand_call("scheme_template", input.into(), expand::template::scheme_template).into()
}

/// `match` on a datum, with patterns in Scheme's notation.
#[proc_macro]
pub fn scheme_match(input: TokenStream) -> TokenStream {
    expand::expand_call("scheme_match", input.into(), expand::matcher::expand).into()
}

/// Derives conversions from a datum and back.
#[proc_macro_derive(Form, attributes(scheme))]
pub fn derive_form(input: TokenStream) -> TokenStream {
    expand::form::derive(input.into()).into()
}
