//! Checks on the length and shape of a list, and the errors that they give.
//!
//! A list is *proper* if it ends in `()`, *dotted* if it ends in another atom, and *circular* if it
//! has no end. `procedure` is always the Scheme name that the error message starts with.

use std::ops::Range;

use crate::data::ListShape;
use crate::error::InProcedure;
use crate::{Chain, Error, ErrorKind};

/// Returns the number of elements. Fails unless the list is proper.
#[inline]
pub(super) fn proper_length<L: Chain>(procedure: &'static str, list: &L) -> Result<usize, Error> {
    L::shape(list).proper_length(|| L::kind_of(list)).in_procedure(procedure)
}

/// Returns the number of pairs in a proper or dotted list. Fails if the list is circular.
pub(super) fn finite_length<L: Chain>(procedure: &'static str, list: &L) -> Result<usize, Error> {
    match L::shape(list) {
        ListShape::Circular { .. } => Err(Error::circular().in_procedure(procedure)),
        finite => Ok(finite.pairs()),
    }
}

/// Fails unless the list has at least `count` pairs. A circular list always has enough.
#[inline]
pub(super) fn check_min_length<L: Chain>(
    procedure: &'static str,
    list: &L,
    count: usize,
) -> Result<(), Error> {
    tail_after(procedure, list, count).map(drop)
}

/// Returns the element with this index. Fails if the list is too short.
#[inline]
pub(super) fn element_at<L: Chain>(
    procedure: &'static str,
    list: &L,
    index: usize,
) -> Result<L::Item, Error> {
    L::item_at(list, index).ok_or_else(|| no_such_element(procedure, list, index))
}

/// Returns what follows the first `count` pairs. Fails if the list is too short.
#[inline]
pub(super) fn tail_after<L: Chain>(
    procedure: &'static str,
    list: &L,
    count: usize,
) -> Result<L, Error> {
    L::tail_after(list, count).ok_or_else(|| too_few_pairs(procedure, list, count as u128))
}

/// Makes the error for a list that has no element with this index.
#[cold]
pub(super) fn no_such_element<L: Chain>(procedure: &'static str, list: &L, index: usize) -> Error {
    too_few_pairs(procedure, list, index as u128 + 1)
}

/// Makes the error for a list that has fewer than `needed` pairs.
///
/// `needed` is a `u128` because the index `usize::MAX` needs more pairs than a `usize` can count.
#[cold]
pub(super) fn too_few_pairs<L: Chain>(procedure: &'static str, list: &L, needed: u128) -> Error {
    let found = L::shape(list).pairs();
    let error = if needed == 1 && found == 0 {
        // "Expected a pair, found a string" says more than a count would.
        Error::mismatch(&"a pair", L::kind_of(list))
    } else {
        Error::too_short(needed, found)
    };
    error.in_procedure(procedure)
}

/// Returns `start..end`, if that is a valid range of indices for a sequence of length `len`.
#[inline]
pub(super) fn check_range(start: usize, end: usize, len: usize) -> Result<Range<usize>, Error> {
    if start > end {
        return Err(Error::new(
            ErrorKind::OutOfRange,
            format_args!("the start, {start}, is after the end, {end}"),
        ));
    }
    if end > len {
        return Err(Error::new(
            ErrorKind::OutOfRange,
            format_args!("the end, {end}, is past the length, {len}"),
        ));
    }
    Ok(start..end)
}
