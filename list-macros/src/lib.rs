//! The procedural macros of `scheme-lists`, which documents them. Depend on that crate instead.
//!
//! Used directly, they need `list-core` as a dependency under its own name.

mod arms;
mod call;
mod glue;
mod literal;
mod matcher;
mod pattern;
mod rust_literal;
mod rustfmt;
mod sketch;
mod source;
mod spacing;
mod template;
#[cfg(test)]
mod tests;
mod tree;
mod typed;

use proc_macro::TokenStream;

/// Scheme's quote: a datum parsed at compile time.
#[proc_macro]
pub fn scheme(input: TokenStream) -> TokenStream {
    call::expand("scheme", input.into(), literal::expand).into()
}

/// Scheme's backquote: a datum with Rust values in it.
#[proc_macro]
pub fn quasiquote(input: TokenStream) -> TokenStream {
    call::expand("quasiquote", input.into(), template::expand).into()
}

/// `match` on a datum, with patterns in Scheme's notation.
#[proc_macro]
pub fn scheme_match(input: TokenStream) -> TokenStream {
    call::expand("scheme_match", input.into(), matcher::expand).into()
}
