//! The list procedures, one module for each family.
//!
//! Each is generic or `#[inline]`, so that only a program that calls it compiles it.

pub(crate) mod alist;
pub(crate) mod append;
pub(crate) mod append_map;
pub(crate) mod construct;
pub(crate) mod cut;
pub(crate) mod cxr;
pub(crate) mod delete;
pub(crate) mod filter;
pub(crate) mod fold;
mod in_place;
pub(crate) mod lset;
pub(crate) mod map;
pub(crate) mod member;
pub(crate) mod methods;
pub(crate) mod obsolete;
pub(crate) mod pairs;
pub mod ra;
pub(crate) mod search;
pub(crate) mod select;
pub(crate) mod sequences;
pub(crate) mod sort;
pub(crate) mod zip;

pub use alist::*;
pub use append::*;
pub use append_map::*;
pub use construct::*;
pub use cut::*;
pub use cxr::*;
pub use delete::*;
pub use filter::*;
pub use fold::*;
pub use lset::*;
pub use map::*;
pub use member::*;
pub use obsolete::*;
pub use pairs::*;
pub use search::*;
pub use select::*;
pub use sequences::*;
pub use sort::*;
pub use zip::*;

use crate::data::ListShape;
use crate::{Chain, Error};

/// The error for a list that has fewer than `needed` pairs.
#[cold]
fn too_few<L: Chain>(procedure: &'static str, list: &L, needed: u128) -> Error {
    match L::shape(list).pairs() {
        0 if needed == 1 => Error::mismatch(&"a pair", L::kind_of(list)),
        found => Error::too_short(needed, found),
    }
    .in_procedure(procedure)
}

/// The number of pairs in a proper or dotted list.
fn finite_pairs<L: Chain>(procedure: &'static str, list: &L) -> Result<usize, Error> {
    match L::shape(list) {
        ListShape::Circular { .. } => Err(Error::circular().in_procedure(procedure)),
        finite => Ok(finite.pairs()),
    }
}

/// The number of elements of a proper list.
#[inline]
fn proper_length<L: Chain>(procedure: &'static str, list: &L) -> Result<usize, Error> {
    L::shape(list).proper_length(|| L::kind_of(list)).map_err(|error| error.in_procedure(procedure))
}
