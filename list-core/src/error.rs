//! The error of procedures and conversions.

use std::cell::Cell;
use std::fmt;

use crate::{Datum, Mode, Value};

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
        culprit: Culprit,
    },
    Detailed(Box<Detail>),
}

#[derive(Clone, PartialEq, Eq)]
struct Detail {
    kind: ErrorKind,
    procedure: Option<&'static str>,
    cause: String,
    culprit: Culprit,
    surroundings: Surroundings,
}

/// The lists that the culprit is or stands in, innermost first. They may have a place in a document
/// where a part that a rewrite made has none.
#[derive(Clone, Default, Eq)]
struct Surroundings(Vec<Value>);

impl PartialEq for Surroundings {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// The [`identity`](crate::Datum::identity) of the part that was refused, or zero. It is only ever
/// compared, and takes seven bytes so that an error stays two words.
#[derive(Clone, Copy, Default, Eq)]
struct Culprit([u8; 7]);

impl PartialEq for Culprit {
    /// Errors are equal when they say the same.
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Culprit {
    #[inline]
    fn new(identity: usize) -> Self {
        let [bytes @ .., _] = (identity as u64).to_le_bytes();
        Self(bytes)
    }
}

thread_local! {
    /// The culprit of the error that was printed last. See [`Error::wrapping`].
    static LAST_SHOWN: Cell<Option<Culprit>> = const { Cell::new(None) };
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
    /// Writing failed: the error was made from a [`WriteError`](crate::WriteError).
    Write,
    /// The error was made from one of the module `serde`.
    Serde,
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
    Void,
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Null => "the empty list",
            Self::Pair => "a pair",
            Self::Bool => "a boolean",
            Self::Char => "a character",
            Self::Marker => "a marker",
            Self::Void => "`#!void`, which a lookup gives for a miss",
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
        let (cause, culprit) = (cause.to_string(), Culprit::default());
        Self(Repr::Detailed(Box::new(Detail {
            kind,
            procedure: None,
            cause,
            culprit,
            surroundings: Surroundings::default(),
        })))
    }

    #[inline]
    pub(crate) fn mismatch(expected: &'static &'static str, found: Sort) -> Self {
        Self(Repr::Mismatch { expected, found, culprit: Culprit::default() })
    }

    /// A conversion's refusal of `part`.
    #[inline]
    pub(crate) fn refusal<M: Mode>(expected: &'static &'static str, part: &Datum<M>) -> Self {
        let culprit = Culprit::new(part.identity());
        Self(Repr::Mismatch { expected, found: part.sort_of(), culprit })
    }

    /// An error about `part`, whose message shows a cause of unknown type. If that shows an error
    /// of this type in turn, its culprit is kept, as the innermost.
    #[cold]
    pub(crate) fn wrapping<M: Mode>(part: &Datum<M>, message: impl fmt::Display) -> Self {
        LAST_SHOWN.set(None);
        let error = Self::new(ErrorKind::WrongType, message);
        error.with_culprit(LAST_SHOWN.take().unwrap_or(Culprit::new(part.identity())))
    }

    /// The same error, about the part with this identity.
    pub(crate) fn about(self, identity: usize) -> Self {
        self.with_culprit(Culprit::new(identity))
    }

    /// The same error, whose culprit is or stands in `list`.
    pub(crate) fn within<M: Mode>(mut self, list: &Datum<M>) -> Self {
        if let Repr::Detailed(detail) = &mut self.0 {
            detail.surroundings.0.extend(list.as_value().cloned());
        }
        self
    }

    pub(crate) fn surroundings(&self) -> &[Value] {
        if let Repr::Detailed(detail) = &self.0 { &detail.surroundings.0 } else { &[] }
    }

    fn with_culprit(mut self, new: Culprit) -> Self {
        match &mut self.0 {
            Repr::Mismatch { culprit, .. } => *culprit = new,
            Repr::Detailed(detail) => detail.culprit = new,
        }
        self
    }

    /// The identity of the part that a conversion refused.
    pub(crate) fn culprit(&self) -> Option<usize> {
        let Culprit([a, b, c, d, e, f, g]) = match &self.0 {
            Repr::Mismatch { culprit, .. } => *culprit,
            Repr::Detailed(detail) => detail.culprit,
        };
        Some(u64::from_le_bytes([a, b, c, d, e, f, g, 0]) as usize)
            .filter(|&identity| identity != 0)
    }

    /// What a conversion wanted, if the error says no more than that.
    pub(crate) fn expectation(&self) -> Option<&'static str> {
        if let Repr::Mismatch { expected, .. } = self.0 { Some(expected) } else { None }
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
            Repr::Mismatch { culprit, .. } => {
                return Self::new(self.kind(), self).with_culprit(culprit).of(procedure);
            }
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
        LAST_SHOWN.set(self.culprit().map(Culprit::new));
        if let Some(procedure) = self.procedure() {
            write!(f, "{procedure}: ")?;
        }
        match &self.0 {
            Repr::Mismatch { expected, found, .. } => {
                write!(f, "expected {expected}, found {found}")
            }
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
