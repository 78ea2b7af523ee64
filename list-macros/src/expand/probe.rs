//! Helpers for generated code that depends on the type of a Rust value, which a macro cannot see.
//!
//! Such code calls a method on a *probe*, an empty value that has the type as a parameter. The
//! method has several impls, and rustc picks the first whose bounds hold. This is autoderef
//! specialization, and `expansion/probe.rs` in `list-core` explains it. A probe does not hold the
//! value, so the code names the value twice:
//!
//! ```text
//! Probe::<Mode, _>::of(&value).__unquote(value)
//! ```

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::template::Mode;
use crate::text::call::Call;

/// Returns the function that makes a probe, for a method that builds a datum of this mode.
pub fn probe_for_mode(call: &Call, mode: &Mode) -> TokenStream {
    let private = call.private();
    let mode = mode.to_type(&call.library);
    quote!(#private::Probe::<#mode, _>::of)
}

/// Returns the function that makes a probe, for a method that builds no datum.
pub fn plain_probe(call: &Call) -> TokenStream {
    // `list-core` defines all such methods on the probe for this mode.
    probe_for_mode(call, &Mode::Persistent)
}

/// Returns an expression that puts `value` in `variable`, and then evaluates `body`.
///
/// It uses `match`, which unlike `let` keeps the value's temporaries alive while the body runs.
pub fn with_variable(variable: &Ident, value: &impl ToTokens, body: &TokenStream) -> TokenStream {
    quote!(match (#value,) { (#variable,) => #body })
}
