//! The procedural macros of `scheme-lists`, which documents them. Depend on that crate instead.
//!
//! Used directly, they need `list-core` as a dependency under its own name.

mod expand;
mod syntax;
#[cfg(test)]
mod tests;
mod text;

use proc_macro::TokenStream;

/// Scheme's quote: a datum parsed at compile time.
#[proc_macro]
pub fn scheme(input: TokenStream) -> TokenStream {
    expand::call("scheme", input.into(), expand::literal::expand).into()
}

/// Scheme's backquote: a datum with Rust values in it.
#[proc_macro]
pub fn quasiquote(input: TokenStream) -> TokenStream {
    expand::call("quasiquote", input.into(), expand::template::expand).into()
}

/// `match` on a datum, with patterns in Scheme's notation.
#[proc_macro]
pub fn scheme_match(input: TokenStream) -> TokenStream {
    expand::call("scheme_match", input.into(), expand::matcher::expand).into()
}
