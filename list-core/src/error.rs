//! The error of procedures and conversions.

use std::fmt;

/// Why a procedure or a conversion failed. Its message names the procedure and the cause.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let error = length(&scheme! { (1 2 . 3) }).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Dotted);
/// assert_eq!(error.to_string(), "length: expected a proper list, found a dotted one");
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Repr);

#[derive(Clone, PartialEq, Eq)]
enum Repr {
    /// A failed conversion allocates nothing, because patterns try them as a matter of course.
    Mismatch {
        expected: &'static &'static str,
        found: Sort,
    },
    Detailed(Box<Detail>),
}

#[derive(Clone, PartialEq, Eq)]
struct Detail {
    kind: ErrorKind,
    procedure: Option<&'static str>,
    cause: String,
}

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A datum is of the wrong kind, such as an atom where a list should be.
    WrongType,
    /// A list ends in something other than `()`.
    Dotted,
    /// A list or datum is circular.
    Circular,
    /// A list is too short, or an index or range does not fit it.
    OutOfRange,
    /// The result would not fit in memory.
    TooLarge,
    /// Reading failed: the error was made from a [`ReadError`](crate::ReadError).
    Read,
}

/// The kind of a datum, as messages name it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Null,
    Pair,
    Bool,
    Char,
    Marker,
    Integer,
    Float,
    Number,
    String,
    Symbol,
    Keyword,
    Bytevector,
    Vector,
    Foreign,
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Null => "the empty list",
            Self::Pair => "a pair",
            Self::Bool => "a boolean",
            Self::Char => "a character",
            Self::Marker => "a marker",
            Self::Integer => "an integer",
            Self::Float => "a float",
            Self::Number => "a ratio or complex number",
            Self::String => "a string",
            Self::Symbol => "a symbol",
            Self::Keyword => "a keyword",
            Self::Bytevector => "a bytevector",
            Self::Vector => "a vector",
            Self::Foreign => "a foreign value",
        })
    }
}

impl Error {
    /// The class of the failure.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        match &self.0 {
            Repr::Mismatch { .. } => ErrorKind::WrongType,
            Repr::Detailed(detail) => detail.kind,
        }
    }

    /// The Scheme name of the procedure that failed, or `None` for a conversion.
    #[must_use]
    pub fn procedure(&self) -> Option<&'static str> {
        match &self.0 {
            Repr::Mismatch { .. } => None,
            Repr::Detailed(detail) => detail.procedure,
        }
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, cause: impl fmt::Display) -> Self {
        Self(Repr::Detailed(Box::new(Detail { kind, procedure: None, cause: cause.to_string() })))
    }

    #[inline]
    pub(crate) fn mismatch(expected: &'static &'static str, found: Sort) -> Self {
        Self(Repr::Mismatch { expected, found })
    }

    #[cold]
    pub(crate) fn dotted() -> Self {
        Self::new(ErrorKind::Dotted, "expected a proper list, found a dotted one")
    }

    #[cold]
    pub(crate) fn circular() -> Self {
        Self::new(ErrorKind::Circular, "expected a finite list, found a circular one")
    }

    #[cold]
    pub(crate) fn too_short(expected: u128, found: usize) -> Self {
        let plural = if expected == 1 { "" } else { "s" };
        Self::new(
            ErrorKind::OutOfRange,
            format_args!("expected at least {expected} pair{plural}, found {found}"),
        )
    }

    /// The same error, blamed on `procedure`.
    #[cold]
    pub(crate) fn of(self, procedure: &'static str) -> Self {
        let mut detail = match self.0 {
            Repr::Detailed(detail) => detail,
            Repr::Mismatch { .. } => return Self::new(self.kind(), self).of(procedure),
        };
        detail.procedure = Some(procedure);
        Self(Repr::Detailed(detail))
    }
}

/// Lets a procedure that is built on another fail under its own name.
pub(crate) trait Blame {
    fn blame(self, procedure: &'static str) -> Self;
}

impl<T> Blame for Result<T, Error> {
    #[inline]
    fn blame(self, procedure: &'static str) -> Self {
        self.map_err(|error| error.of(procedure))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(procedure) = self.procedure() {
            write!(f, "{procedure}: ")?;
        }
        match &self.0 {
            Repr::Mismatch { expected, found } => write!(f, "expected {expected}, found {found}"),
            Repr::Detailed(detail) => f.write_str(&detail.cause),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Error").field(&self.kind()).field(&self.to_string()).finish()
    }
}

impl std::error::Error for Error {}

/// Refuses a count of pairs that could not be allocated, before any of them is.
pub(crate) fn check_room(pairs: usize) -> Result<(), Error> {
    const PAIR_BYTES: usize = 24;
    const SURELY_FITS: usize = 1 << 21;
    // A system that overcommits grants almost any request, so there is a fixed ceiling as well.
    const CEILING: usize = u32::MAX as usize;

    let is_granted = || {
        let mut probe = Vec::<[u8; PAIR_BYTES]>::new();
        let outcome = probe.try_reserve_exact(pairs);
        std::hint::black_box(&probe);
        outcome.is_ok()
    };
    if pairs <= SURELY_FITS || pairs <= CEILING && is_granted() {
        Ok(())
    } else {
        Err(Error::new(
            ErrorKind::TooLarge,
            format_args!("a list of {pairs} elements would not fit in memory"),
        ))
    }
}
