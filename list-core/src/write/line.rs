//! Writing with no layout, and passing the text on as it grows.

use super::WriteError;
use super::walk::Listener;
use crate::data::excerpt;
use crate::dialect::Spelling;

/// Takes the text in pieces. Without one, it is kept whole.
pub(super) type Sink<'s> = Option<&'s mut dyn FnMut(&str) -> Result<(), WriteError>>;

const PIECE: usize = 8 << 10;

/// Empties the text into the sink, if it has grown enough.
#[inline]
pub(super) fn drain(text: &mut String, sink: &mut Sink<'_>) -> Result<(), WriteError> {
    if let Some(sink) = sink.as_mut().filter(|_| text.len() >= PIECE) {
        sink(text)?;
        text.clear();
    }
    Ok(())
}

/// Leaves the text on one line. If the dialect limits lines, it breaks one at a tenth of that.
pub(super) struct Line<'s> {
    spelling: &'static Spelling,
    sink: Sink<'s>,
    /// The length of the text at which there is more to do than to go on.
    next_look: usize,
    /// The bytes on the line, up to `counted`.
    column: usize,
    counted: usize,
    /// Where the latest element starts that has a space before it, or 0.
    element: usize,
}

impl<'s> Line<'s> {
    pub fn new(spelling: &'static Spelling, sink: Sink<'s>) -> Self {
        Self { spelling, sink, next_look: PIECE, column: 0, counted: 0, element: 0 }
    }

    /// Breaks and drains the text so far, if that is due.
    #[inline(always)]
    pub fn catch_up(&mut self, text: &mut String) -> Result<(), WriteError> {
        if text.len() >= self.next_look { self.look(text) } else { Ok(()) }
    }

    #[cold]
    fn look(&mut self, text: &mut String) -> Result<(), WriteError> {
        let limit = self.spelling.line_limit.unwrap_or(usize::MAX);
        let start = std::mem::take(&mut self.element);
        self.column += text.len() - self.counted;
        if start > 0
            && self.column > limit / 10
            && text[start..].chars().next() != self.spelling.line_comment
        {
            text.replace_range(start - 1..start, "\n");
            self.column = text.len() - start;
        }
        if self.column >= limit {
            return Err(too_long(self.spelling, &text[start.max(self.counted)..]));
        }
        drain(text, &mut self.sink)?;
        self.counted = text.len();
        self.next_look = text.len() + PIECE.min((limit / 10).saturating_sub(self.column));
        Ok(())
    }
}

impl Listener for Line<'_> {
    #[inline(always)]
    fn separate(&mut self, text: &mut String) -> Result<(), WriteError> {
        self.catch_up(text)?;
        text.push(' ');
        self.element = text.len();
        Ok(())
    }
}

#[cold]
pub(super) fn too_long(spelling: &Spelling, part: &str) -> WriteError {
    WriteError::Unwritable { dialect: spelling.dialect, part: excerpt(&part.trim_start()) }
}
