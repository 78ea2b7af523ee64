//! The error, with the path to the field.

use std::fmt::{self, Display};

use crate::ReadError;

/// Why a conversion through serde failed. It prints as `servers[1].port: cause`.
///
/// For bad syntax, its [`source`](std::error::Error::source) is a [`ReadError`], with the position.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    path: String,
    message: String,
    source: Option<ReadError>,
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

    pub(super) fn new(message: impl Display) -> Self {
        Self { path: String::new(), message: message.to_string(), source: None }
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

    pub(super) fn in_field(mut self, key: &crate::Value) -> Self {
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
        let separator = if self.path.is_empty() { "" } else { ": " };
        write!(f, "{}{separator}{}", self.path(), self.message)
    }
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
