//! The error, with the path to the field.

use std::fmt::{self, Display};

use crate::{Document, ErrorKind, Position, ReadError, Value};

/// Why a conversion through serde failed. It prints as `servers[1].port: cause`, and from a
/// [`Style`](super::Style) with the position first. A path of over 32 steps is shown by its two ends.
///
/// For bad syntax, its [`source`](std::error::Error::source) is a [`ReadError`].
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    path: String,
    message: String,
    source: Option<ReadError>,
    place: Box<ErrorLocation>,
}

#[derive(Clone, Default, Eq)]
struct ErrorLocation {
    /// The identities of the datum at fault and of those round it, innermost first.
    trail: Vec<usize>,
    position: Option<Position>,
    is_shown: bool,
}

impl PartialEq for ErrorLocation {
    /// Errors are equal when they say the same.
    fn eq(&self, other: &Self) -> bool {
        self.position.filter(|_| self.is_shown) == other.position.filter(|_| other.is_shown)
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
        self.source.as_ref().map(ReadError::position).or(self.place.position)
    }

    /// Says that the fault is in this datum.
    pub(super) fn at(mut self, datum: &Value) -> Self {
        self.place.trail.push(datum.identity());
        self
    }

    /// Finds the position. A fault of the text as a whole is at its start.
    pub(super) fn placed_in(mut self, document: &Document) -> Self {
        let span = self.place.trail.iter().find_map(|&identity| document.span_at(identity));
        self.place.position = Some(span.map_or(Position::START, |span| span.start()));
        self
    }

    pub(super) fn showing_position(mut self) -> Self {
        self.place.is_shown = true;
        self
    }

    pub(super) fn new(message: impl Display) -> Self {
        Self {
            path: String::new(),
            message: message.to_string(),
            source: None,
            place: Box::default(),
        }
    }

    pub(super) fn reading(error: ReadError) -> Self {
        Self { source: Some(error.clone()), ..Self::new(error) }
    }

    /// Adds a note, unless a part further in has added one.
    pub(super) fn noting(mut self, note: impl Display) -> Self {
        if !self.message.contains("\nnote: ") {
            self.message += &format!("\nnote: {note}");
        }
        self
    }

    pub(super) fn in_field(mut self, key: &Value) -> Self {
        self.path.insert_str(0, &format!(".{}", crate::data::excerpt(&key.display())));
        self
    }

    pub(super) fn in_element(mut self, index: usize) -> Self {
        self.path.insert_str(0, &format!("[{index}]"));
        self
    }
}

/// The depth one level further in, if that is allowed.
pub(super) fn deeper(depth: usize) -> Result<usize, Error> {
    let limit = super::MAX_DEPTH;
    if depth < limit {
        Ok(depth + 1)
    } else {
        Err(Error::new(format_args!("the data is nested more than {limit} deep")))
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(position) = self.place.position.filter(|_| self.place.is_shown) {
            write!(f, "{position}: ")?;
        }
        let separator = if self.path.is_empty() { "" } else { ": " };
        write!(f, "{}{separator}{}", shortened(self.path()), self.message)
    }
}

/// Leaves out the middle of a long path, which would otherwise bury the cause that follows it.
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
    /// So that one function can use `?` on both. [`Document::locate`] finds the part at fault.
    fn from(error: Error) -> Self {
        Self::new(ErrorKind::Serde, &error)
            .with_culprit(error.place.trail.first().copied().unwrap_or(0))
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
