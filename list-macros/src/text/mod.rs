//! The first stage: from Rust's tokens to Scheme's text.

pub mod call;
pub mod glue;
mod rust_literal;
pub mod rustfmt;
mod sketch;
pub mod source;
pub mod spacing;

/// Code nests as deep as the datum, and both this crate and rustc follow it by recursion.
pub const MAX_DEPTH: usize = 128;
