//! The first stage: from Rust's tokens to Scheme's text.
//!
//! The macros have no parser of their own for datums. They rebuild the text that the user wrote,
//! give it to the reader of `list-core`, and map positions in it back to the tokens' spans.

pub mod call;
mod fallback;
pub mod glue;
mod lints;
pub mod pieces;
mod rust_literal;
pub mod rustfmt;
pub mod source;
pub mod spacing;

/// How deep a template or pattern may nest. Its code nests as deep, and both this crate and rustc
/// follow that by recursion.
pub const MAX_DEPTH: usize = 128;
