//! The error of a conversion through serde.
//!
//! An error is made at the innermost value. As it is returned, each enclosing value adds its step to
//! the front of the path, such as `servers[1].port`, and adds its datum to the *culprits*: the datums that
//! the error is about. If those came from a text, the innermost one that is found there gives the position.

use std::any::type_name;
use std::fmt::{self, Display};

use crate::{Document, ErrorKind, Position, ReadError, Value};

/// Why a conversion through serde failed.
///
/// It prints as `servers[1].port: cause`. An error from a [`Style`](super::Style) prints its position
/// first. Of a path with over 32 steps, only the two ends are printed.
///
/// For bad syntax, its [`source`](std::error::Error::source) is a [`ReadError`].
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    /// Each step is `.field` or `[index]`.
    path: String,
    message: String,
    source: Option<ReadError>,
    location: Box<ErrorLocation>,
}

#[derive(Clone, Default, Eq)]
struct ErrorLocation {
    /// The identities of the datum at fault and of the datums that enclose it, innermost first.
    culprits: Vec<usize>,
    position: Option<Position>,
    /// Whether `Display` prints the position.
    is_printed: bool,
}

impl ErrorLocation {
    fn printed_position(&self) -> Option<Position> {
        if self.is_printed { self.position } else { None }
    }
}

impl PartialEq for ErrorLocation {
    /// Compares only what is printed, so that two errors with the same text are equal.
    fn eq(&self, other: &Self) -> bool {
        self.printed_position() == other.printed_position()
    }
}

impl Error {
    /// The fields and indices that lead to the fault, such as `servers[1].port`. Empty at the root.
    #[must_use]
    pub fn path(&self) -> &str {
        self.path.strip_prefix('.').unwrap_or(&self.path)
    }

    /// The cause, without the path.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Where the fault is, if the error came from reading text.
    #[must_use]
    pub fn position(&self) -> Option<Position> {
        self.source.as_ref().map(ReadError::position).or(self.location.position)
    }

    /// Records that the fault is in this datum. The datum of an earlier call takes priority.
    pub(super) fn at(mut self, datum: &Value) -> Self {
        self.location.culprits.push(datum.identity());
        self
    }

    /// Sets the position to that of the innermost culprit that is in the document. If there is none,
    /// the fault is in the text as a whole, and the position is its start.
    pub(super) fn with_position_in(mut self, document: &Document) -> Self {
        let span = self.location.culprits.iter().find_map(|&identity| document.span_at(identity));
        self.location.position = Some(span.map_or(Position::START, |span| span.start()));
        self
    }

    /// Makes `Display` print the position before the path.
    pub(super) fn printing_position(mut self) -> Self {
        self.location.is_printed = true;
        self
    }

    pub(super) fn new(message: impl Display) -> Self {
        Self {
            path: String::new(),
            message: message.to_string(),
            source: None,
            location: Box::default(),
        }
    }

    pub(super) fn bad_syntax(error: ReadError) -> Self {
        Self { source: Some(error.clone()), ..Self::new(error) }
    }

    /// Adds a note to the message, unless it has one already.
    pub(super) fn with_note(mut self, note: impl Display) -> Self {
        const NOTE_START: &str = "\nnote: ";
        if !self.message.contains(NOTE_START) {
            self.message += &format!("{NOTE_START}{note}");
        }
        self
    }

    /// Puts `.key` at the front of the path.
    pub(super) fn in_field(mut self, key: &Value) -> Self {
        self.path.insert_str(0, &format!(".{}", crate::data::excerpt(&key.display())));
        self
    }

    /// Puts `[index]` at the front of the path.
    pub(super) fn in_element(mut self, index: usize) -> Self {
        self.path.insert_str(0, &format!("[{index}]"));
        self
    }
}

/// Whether `E` is this module's `Error`. A serializer or deserializer with that error type belongs to one of
/// this library's mappings, even if serde's buffer or a wrapper lies in between.
pub(super) fn is_our_format<E>() -> bool {
    // `TypeId` would need `E: 'static`, which serde does not promise.
    type_name::<E>() == type_name::<Error>()
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(position) = self.location.printed_position() {
            write!(f, "{position}: ")?;
        }
        let separator = if self.path.is_empty() { "" } else { ": " };
        write!(f, "{}{separator}{}", shortened(self.path()), self.message)
    }
}

/// Leaves out the middle of a long path, which would otherwise bury the cause that follows it. Each step of
/// a path starts with `.` or `[`, as in `servers[1].port`.
fn shortened(path: &str) -> String {
    const MAX_STEPS: usize = 32;
    const STEPS_AT_EACH_END: usize = 4;

    let step_starts = Vec::from_iter(path.match_indices(['.', '[']).map(|(start, _)| start));
    if step_starts.len() <= MAX_STEPS {
        return path.to_owned();
    }
    let front = &path[..step_starts[STEPS_AT_EACH_END]];
    let back = &path[step_starts[step_starts.len() - STEPS_AT_EACH_END]..];
    format!("{front}…{back}")
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Error").field(&self.to_string()).finish()
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.source.as_ref().map(|error| error as _)
    }
}

impl From<Error> for crate::Error {
    /// Lets one function use `?` on both kinds of error. [`Document::locate`] finds the part at fault.
    fn from(error: Error) -> Self {
        const NO_CULPRIT: usize = 0;
        let innermost = error.location.culprits.first().copied().unwrap_or(NO_CULPRIT);
        Self::new(ErrorKind::Serde, &error).with_culprit(innermost)
    }
}

impl serde_core::ser::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        Self::new(message)
    }
}

impl serde_core::de::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        Self::new(message)
    }
}
