//! Writing with no layout.

use super::WriteError;
use super::walk::Listener;
use crate::Dialect;
use crate::data::excerpt;

/// Lets the text be drained as it grows.
pub(super) struct Line<F>(pub F);

impl<F: FnMut(&mut String) -> Result<(), WriteError>> Listener for Line<F> {
    #[inline]
    fn end(&mut self, text: &mut String) -> Result<(), WriteError> {
        self.0(text)
    }
}

/// As `Line`, for a dialect that limits lines: it breaks one at a tenth of that limit.
pub(super) struct Limited<F> {
    dialect: Dialect,
    limit: usize,
    /// The bytes on the line, up to `counted`.
    column: usize,
    counted: usize,
    /// Where the latest element starts, if a space is before it.
    element: Option<usize>,
    drain: F,
}

impl<F> Limited<F> {
    pub fn new(dialect: Dialect, limit: usize, drain: F) -> Self {
        Self { dialect, limit, column: 0, counted: 0, element: None, drain }
    }
}

impl<F: FnMut(&mut String) -> Result<(), WriteError>> Listener for Limited<F> {
    #[inline]
    fn begin(&mut self, text: &str) {
        self.element = text.ends_with(' ').then_some(text.len()).or(self.element);
    }

    #[inline]
    fn end(&mut self, text: &mut String) -> Result<(), WriteError> {
        self.column += text.len() - self.counted;
        if let Some(start) = self.element.take().filter(|_| self.column > self.limit / 10)
            && text[start..].chars().next() != self.dialect.description().line_comment
        {
            text.replace_range(start - 1..start, "\n");
            self.column = text.len() - start;
        }
        if self.column >= self.limit {
            return Err(too_long(self.dialect, &text[self.counted..]));
        }
        (self.drain)(text)?;
        self.counted = text.len();
        Ok(())
    }
}

#[cold]
pub(super) fn too_long(dialect: Dialect, part: &str) -> WriteError {
    WriteError::Unwritable { dialect, part: excerpt(&part.trim_start()) }
}
