//! The second stage: from Scheme text to the syntax tree that all the macros share.
//!
//! The reader makes a tree of [`node::Node`]s, and `parser` turns that into a
//! [`notation::Notation`], a datum with holes. `template`, `pattern` and `form` each say what their
//! holes hold. `arms` splits a `scheme_match!` into its subjects, patterns and Rust code.

mod alternatives;
pub mod arms;
pub mod borrows;
pub mod coverage;
pub mod depth_lint;
pub mod form;
pub mod lints;
mod node;
pub mod notation;
mod parser;
pub mod pattern;
pub mod rust_code;
mod subjects;
pub mod template;
mod typed;
