//! Cases too heavy for `cargo test`.

#[path = "../api/deep.rs"]
mod deep;
mod lisp;
#[path = "../support/mod.rs"]
mod support;

const PAIRS: usize = 1_000_000;
