//! Small questions about lists and vectors, which the mappings treat alike as sequences.

use std::iter::Chain;
use std::slice;

use crate::data::ListShape;
use crate::{Iter, Persistent, Value};

pub(super) type SequenceIter<'a> = Chain<slice::Iter<'a, Value>, Iter<'a, Persistent>>;

/// Iterates over the elements of a list or vector.
pub(super) fn elements(sequence: &Value) -> SequenceIter<'_> {
    // One of the two is always empty: a list has no slots, and `iter` yields nothing for a vector.
    let slots = sequence.slots().unwrap_or_default();
    slots.iter().chain(sequence.iter())
}

/// Whether the datum is a proper list or a vector.
pub(super) fn is_sequence(datum: &Value) -> bool {
    datum.is_list() || datum.is_vector()
}

/// Returns the length of a proper list or a vector, and `None` for any other datum.
pub(super) fn sequence_len(datum: &Value) -> Option<usize> {
    match datum.list_shape() {
        ListShape::Proper(len) => Some(len),
        _ => datum.slots().map(<[Value]>::len),
    }
}

/// Returns the `x` of `(x)`, and `None` for any datum that is not a list of one element.
pub(super) fn only_element(list: &Value) -> Option<&Value> {
    let [first, rest] = list.fields()?;
    if rest.is_null() { Some(first) } else { None }
}
