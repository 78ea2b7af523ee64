//! Datums, in safe code on top of the representation.
//!
//! Copying, comparing, hashing and rewriting all walk a whole datum. None of them recurses, and none
//! takes exponential time on shared parts. [`sharing`] explains the rules that they have in common.

mod access;
mod children;
mod compound;
mod copy;
mod equal;
mod eqv;
mod excerpt;
mod fold;
mod from_rust;
mod hash;
mod iter;
mod marker;
pub(crate) mod number;
mod order;
mod pending;
mod rewrite;
mod sharing;
mod symbol;
mod to_rust;
mod visits;

pub use access::View;
pub(crate) use children::Children;
pub use eqv::Eqv;
pub(crate) use excerpt::excerpt;
pub(crate) use from_rust::from_both;
pub(crate) use iter::{CycleGuard, ListShape};
pub use iter::{End, Iter};
pub use marker::Marker;
pub(crate) use sharing::{Progress, Reached};
pub(crate) use to_rust::{convert_elements, try_from_owned};
