//! Cases too heavy for `cargo test`.

#[path = "../api/deep.rs"]
mod deep;
#[cfg(target_os = "linux")]
mod lisp;
#[path = "../support/mod.rs"]
mod support;

const PAIRS: usize = 1_000_000;
