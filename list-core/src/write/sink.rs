//! Passing text on to its destination while it is still being written, so that memory stays
//! bounded.

use super::WriteError;

/// A function that takes the text in pieces. If it is `None`, the whole text is kept in one string.
pub(super) type Sink<'s> = Option<&'s mut dyn FnMut(&str) -> Result<(), WriteError>>;

/// Text is passed on once it has this many bytes.
pub(super) const PIECE_LEN: usize = 8 * 1024;

/// Empties `text` into the sink, if there is a sink and the text is long enough.
#[inline]
pub(super) fn flush_if_full(text: &mut String, sink: &mut Sink<'_>) -> Result<(), WriteError> {
    if let Some(sink) = sink
        && text.len() >= PIECE_LEN
    {
        sink(text)?;
        text.clear();
    }
    Ok(())
}
