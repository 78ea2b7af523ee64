//! The second stage: from text to the syntax tree.

pub mod arms;
pub mod node;
pub mod pattern;
