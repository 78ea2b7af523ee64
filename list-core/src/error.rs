//! The error of procedures and conversions.

use std::fmt;

use crate::{Datum, Mode, Value};

/// Why a procedure or a conversion failed. Its message names the procedure and the cause.
///
/// A program makes errors of its own with [`custom`](Self::custom). Two errors are equal if they
/// have the same kind and message, wherever they happened.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let error = length(&scheme! { (1 2 . 3) }).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Dotted);
/// assert_eq!(error.to_string(), "length: expected a proper list, found a dotted one");
/// ```
#[derive(Clone)]
pub struct Error(Repr);

#[derive(Clone)]
enum Repr {
    /// A datum of the wrong kind. This variant allocates nothing, because patterns try conversions
    /// that fail all the time. `expected` is a thin pointer, which keeps the error at two words.
    Mismatch {
        expected: &'static &'static str,
        found: DatumKind,
        culprit: Culprit,
    },
    Detailed(Box<Detail>),
}

#[derive(Clone)]
struct Detail {
    kind: ErrorKind,
    procedure: Option<&'static str>,
    cause: String,
    culprit: Culprit,
    /// The parts that contain the culprit, innermost first. A culprit that a rewrite made has no
    /// span in a document, so one of these gives the span instead.
    enclosing_parts: Vec<EnclosingPart>,
}

/// A part that contains the culprit of an error, or is the culprit itself.
#[derive(Clone)]
pub(crate) enum EnclosingPart {
    /// A list or vector. The error keeps it, since a document may have to look inside it.
    Form(Value),
    /// The identity of any other datum. A clone of a small atom would have another identity.
    Identity(usize),
}

/// The [`identity`](crate::Datum::identity) of the part that caused the error, or zero for none.
///
/// It is only looked up and never followed, so seven bytes are enough, and an error stays two words.
#[derive(Clone, Copy, Default)]
struct Culprit([u8; 7]);

impl Culprit {
    #[inline]
    fn new(identity: usize) -> Self {
        let [low_bytes @ .., _] = (identity as u64).to_le_bytes();
        Self(low_bytes)
    }

    fn identity(self) -> Option<usize> {
        let mut bytes = [0; 8];
        bytes[..7].copy_from_slice(&self.0);
        let identity = u64::from_le_bytes(bytes) as usize;
        (identity != 0).then_some(identity)
    }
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
    /// The program made the error itself, with [`Error::custom`].
    Custom,
}

/// The kind of a datum, as messages name it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DatumKind {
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

impl fmt::Display for DatumKind {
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
    /// Makes an error with your own message, of the kind [`ErrorKind::Custom`].
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// let half = |&n: &u32| match n % 2 {
    ///     0 => Ok(n / 2),
    ///     _ => Err(Error::custom(format_args!("{n} is odd"))),
    /// };
    /// let error = List::from([2, 3]).try_map(half).unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::Custom);
    /// assert_eq!(error.to_string(), "3 is odd");
    /// ```
    #[must_use]
    pub fn custom(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Custom, message)
    }

    /// Records that the error is about `datum`, so that [`Document::locate`](crate::Document::locate)
    /// finds it. The kind and the message stay as they are.
    ///
    /// If the error already has a location, that one is kept. So each level of a recursive function
    /// can call `at`, and the innermost datum that is in the document gives the span.
    ///
    /// Pass a reference into the document, such as iteration or a pattern gives. A *clone* of a small
    /// atom has no location, and nor has a mutable pair or vector.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::{Document, prelude::*};
    /// let document = Document::read("(a b)\n(c . d)")?;
    /// let count = |form: &Value| form.length().map_err(|error| error.at(form));
    /// let error = document.forms().try_map(count).unwrap_err();
    /// assert_eq!(document.locate(&error).unwrap().start().to_string(), "2:1");
    /// # Ok::<(), Error>(())
    /// ```
    #[must_use]
    pub fn at<M: Mode>(self, datum: &Datum<M>) -> Self {
        // The datum also counts as an enclosing part, in case a document does not have the culprit.
        let error = Self(Repr::Detailed(self.into_detail())).inside(datum);
        match error.culprit() {
            Some(_) => error,
            None => error.with_culprit(datum.identity()),
        }
    }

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
        Self(Repr::Detailed(Box::new(Detail {
            kind,
            procedure: None,
            cause: cause.to_string(),
            culprit: Culprit::default(),
            enclosing_parts: Vec::new(),
        })))
    }

    /// Makes the error "expected …, found …".
    #[inline]
    pub(crate) fn mismatch(expected: &'static &'static str, found: DatumKind) -> Self {
        Self(Repr::Mismatch { expected, found, culprit: Culprit::default() })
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

    /// Names the procedure that failed, in place of any that was named before.
    ///
    /// Inlining shows the optimiser which variant results, and so spares a test in each list loop.
    #[inline]
    pub(crate) fn in_procedure(self, procedure: &'static str) -> Self {
        let mut detail = self.into_detail();
        detail.procedure = Some(procedure);
        Self(Repr::Detailed(detail))
    }

    #[cold]
    fn into_detail(self) -> Box<Detail> {
        match self.0 {
            Repr::Detailed(detail) => detail,
            Repr::Mismatch { culprit, .. } => Box::new(Detail {
                kind: self.kind(),
                procedure: None,
                cause: self.to_string(),
                culprit,
                enclosing_parts: Vec::new(),
            }),
        }
    }

    /// Records the identity of the part that caused the error.
    #[inline]
    pub(crate) fn set_culprit(&mut self, identity: usize) {
        match &mut self.0 {
            Repr::Mismatch { culprit, .. } => *culprit = Culprit::new(identity),
            Repr::Detailed(detail) => detail.culprit = Culprit::new(identity),
        }
    }

    /// Returns the identity of the part that caused the error, if that is known.
    pub(crate) fn culprit(&self) -> Option<usize> {
        match &self.0 {
            Repr::Mismatch { culprit, .. } => culprit.identity(),
            Repr::Detailed(detail) => detail.culprit.identity(),
        }
    }

    /// Records that the culprit is `part`, or is inside it. Call it for the innermost part first.
    pub(crate) fn inside<M: Mode>(mut self, part: &Datum<M>) -> Self {
        if let Repr::Detailed(detail) = &mut self.0 {
            detail.enclosing_parts.push(match part.as_value() {
                Some(form) if form.is_container() => EnclosingPart::Form(form.clone()),
                _ => EnclosingPart::Identity(part.identity()),
            });
        }
        self
    }

    /// Makes the location of `cause`, an error that this one quotes, the first choice. This
    /// error's own culprit becomes the last choice.
    #[cold]
    pub(crate) fn prefer_location_of(self, cause: &Self) -> Self {
        let own_culprit = self.culprit().map(EnclosingPart::Identity);
        let mut detail = self.into_detail();
        detail.culprit = cause.culprit().map(Culprit::new).unwrap_or_default();
        detail.enclosing_parts = cause.enclosing_parts().to_vec();
        if let Some(own_culprit) = own_culprit {
            detail.enclosing_parts.push(own_culprit);
        }
        Self(Repr::Detailed(detail))
    }

    pub(crate) fn enclosing_parts(&self) -> &[EnclosingPart] {
        match &self.0 {
            Repr::Mismatch { .. } => &[],
            Repr::Detailed(detail) => &detail.enclosing_parts,
        }
    }

    /// Returns what was expected, such as "a symbol", if this is a plain [`mismatch`](Self::mismatch).
    pub(crate) fn expectation(&self) -> Option<&'static str> {
        match self.0 {
            Repr::Mismatch { expected, .. } => Some(expected),
            Repr::Detailed(_) => None,
        }
    }
}

/// Lets a procedure that is built on another fail under its own name.
pub(crate) trait InProcedure {
    fn in_procedure(self, procedure: &'static str) -> Self;
}

impl<T> InProcedure for Result<T, Error> {
    #[inline]
    fn in_procedure(self, procedure: &'static str) -> Self {
        self.map_err(|error| error.in_procedure(procedure))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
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

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        self.kind() == other.kind() && self.to_string() == other.to_string()
    }
}

impl Eq for Error {}

impl std::error::Error for Error {}

/// Fails if so many pairs could not be allocated. Call it before allocating any of them.
pub(crate) fn check_room(pairs: usize) -> Result<(), Error> {
    const SURELY_FITS: usize = 1 << 21;
    // A system that overcommits grants almost any request, so there is a fixed ceiling as well.
    const CEILING: usize = u32::MAX as usize;

    if pairs <= SURELY_FITS || (pairs <= CEILING && allocator_grants(pairs)) {
        return Ok(());
    }
    Err(Error::new(
        ErrorKind::TooLarge,
        format_args!("a list of {pairs} elements would not fit in memory"),
    ))
}

/// Asks the allocator for the memory of so many pairs, and gives it straight back.
fn allocator_grants(pairs: usize) -> bool {
    const PAIR_BYTES: usize = 24;

    let mut memory = Vec::<[u8; PAIR_BYTES]>::new();
    let is_granted = memory.try_reserve_exact(pairs).is_ok();
    // The optimiser would otherwise remove an allocation that is never used.
    std::hint::black_box(&memory);
    is_granted
}
