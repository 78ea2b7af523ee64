//! The public interface, as users call it. One program, so that it links once.
#![forbid(unsafe_code)]

mod alignment;
mod comments;
mod conversions;
mod costs;
mod deep;
mod deserializer;
mod diagrams;
mod dialects;
mod documents;
mod equality;
mod errors;
mod examples;
mod forms;
mod gaps;
mod hygiene;
mod improper;
mod kicad;
mod limits;
mod literals;
mod located;
mod lookup;
mod names;
mod patterns;
mod printer;
mod procedure_results;
mod procedures;
mod reader;
mod repetition;
mod rewriting;
mod serde;
mod solvers;
mod streams;
mod styles;
mod subjects;
#[path = "../support/mod.rs"]
mod support;
mod templates;
mod temporaries;
mod typed_lists;
mod typed_notation;
mod untagged;

/// More than `deep` has stack for, at the least that a call can take.
const PAIRS: usize = 20_000;

type Outcome = Result<(), Box<dyn std::error::Error>>;
