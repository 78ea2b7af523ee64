//! The second stage: from text to the syntax tree, [`notation::Notation`], that all macros share.

mod alternatives;
pub mod arms;
pub mod borrows;
pub mod coverage;
pub mod depths;
pub mod form;
pub mod node;
pub mod notation;
pub mod pattern;
pub mod slips;
mod subjects;
pub mod template;
pub mod typed;
