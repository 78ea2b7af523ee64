//! Datums, in safe code on top of the representation.

mod access;
mod compound;
mod copy;
mod equal;
mod fold;
mod from_rust;
mod hash;
mod iter;
mod marker;
pub(crate) mod number;
mod order;
mod rewrite;
mod symbol;
mod to_rust;
mod visits;

pub use access::View;
pub(crate) use iter::{CycleGuard, ListShape};
pub use iter::{End, Iter};
pub use marker::Marker;
pub(crate) use rewrite::Children;
pub(crate) use to_rust::{convert_elements, excerpt, try_from_owned};
