//! What connects the walk over a datum to a layout.

use super::WriteError;
use crate::{Datum, Mode};

/// A layout. As the walk appends a datum to a text, it tells the layout where each element begins and ends.
///
/// For `(a b)` the calls are `begin`, `note_first_element`, `begin`, `note_atom`, `end`, `begin_after_space`,
/// `note_atom`, `end` and `end`. A dot, label or abbreviation counts as part of the element that follows it.
pub(super) trait Listener {
    /// Whether this is the pretty-printer, for which the walk writes `(quote a)` as `'a`.
    const IS_PRETTY: bool = false;

    /// The whole datum, or the first element of a list or vector, begins at the end of the text.
    fn begin(&mut self, _text: &str) {}

    /// Any other element is about to begin. This method must append the space before it.
    fn begin_after_space(&mut self, text: &mut String) -> Result<(), WriteError>;

    /// The element that has just begun is a list with this first element.
    fn note_first_element<M: Mode>(&mut self, _first: &Datum<M>) {}

    /// The element that has just begun is this atom.
    fn note_atom<M: Mode>(&mut self, _atom: &Datum<M>) {}

    /// The innermost unfinished element ends at the end of the text.
    fn end(&mut self, _text: &mut String) -> Result<(), WriteError> {
        Ok(())
    }
}
