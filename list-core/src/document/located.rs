//! [`Located`], and what it needs to know while a datum is converted.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut};
use std::sync::atomic::{self, AtomicUsize};

use crate::conversion::{EnclosingForm, enclosing_forms};
use crate::{Datum, Document, Mode, Span, Value};

/// A value that remembers where in a [`Document`] it was read.
///
/// Use it as a field of a derived `Form`, or as a type in a pattern. It derefs to the value, and
/// equality, order, hashing and printing ignore the place. It keeps the forms round it alive.
///
/// # Examples
///
/// ```
/// # use scheme_lists::{Document, Form, Located, prelude::*};
/// #[derive(Form)]
/// #[scheme { (set! ,name ,value) }]
/// struct Assignment {
///     name: Located<Symbol>,
///     value: Value,
/// }
///
/// let document = Document::read("(set!\n  x 1)")?;
/// let Assignment { name, .. } = Assignment::try_from(&document.forms()[0])?;
/// assert_eq!(format!("{name} at {}", name.span(&document).unwrap().start()), "x at 2:3");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct Located<T> {
    value: T,
    place: SourceHint,
}

#[derive(Clone, Default)]
struct SourceHint {
    /// That of the part. It may be the address of a field, which nothing here keeps alive.
    identity: usize,
    /// How many documents had been read. One of those that still exists has had its cells all the
    /// while, but a later one may have been given that address.
    documents: usize,
    /// The part if it is a list or vector, and the forms round it, innermost first.
    forms: Value,
}

static DOCUMENTS_READ: AtomicUsize = AtomicUsize::new(0);

/// The number of a document that has just been read. Should it ever stop at the greatest, no later
/// document is taken for an earlier one.
pub(super) fn next_document_number() -> usize {
    let relaxed = atomic::Ordering::Relaxed;
    DOCUMENTS_READ
        .fetch_update(relaxed, relaxed, |count| count.checked_add(1))
        .unwrap_or(usize::MAX)
}

impl<T> Located<T> {
    /// A value with no place.
    pub fn new(value: T) -> Self {
        Self { value, place: SourceHint::default() }
    }

    /// The value alone.
    pub fn into_inner(self) -> T {
        self.value
    }

    /// Another value, with the same place.
    pub fn map<U>(self, f: impl FnOnce(T) -> U) -> Located<U> {
        Located { value: f(self.value), place: self.place }
    }

    /// Where the value was written. If a rewrite made or copied its part, this gives the nearest
    /// form round it that has a place. `None` for another document, or after [`new`](Self::new).
    #[must_use]
    pub fn span(&self, document: &Document) -> Option<Span> {
        let SourceHint { identity, documents, forms } = &self.place;
        let own = (document.number < *documents).then(|| document.span_at(*identity)).flatten();
        own.or_else(|| forms.iter().find_map(|form| document.span_of(form)))
    }
}

impl<'a, M: Mode, T: TryFrom<&'a Datum<M>>> TryFrom<&'a Datum<M>> for Located<T> {
    type Error = T::Error;

    fn try_from(part: &'a Datum<M>) -> Result<Self, T::Error> {
        let (value, _part) = (T::try_from(part)?, EnclosingForm::enter(part));
        let place = SourceHint {
            identity: part.identity(),
            documents: DOCUMENTS_READ.load(atomic::Ordering::Relaxed),
            forms: enclosing_forms(),
        };
        Ok(Self { value, place })
    }
}

impl<M: Mode, T: Into<Self>> From<Located<T>> for Datum<M> {
    fn from(located: Located<T>) -> Self {
        located.value.into()
    }
}

impl<T> Deref for Located<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> DerefMut for Located<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.value
    }
}

impl<T: PartialEq> PartialEq for Located<T> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<T: Eq> Eq for Located<T> {}

impl<T: PartialOrd> PartialOrd for Located<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.value.partial_cmp(&other.value)
    }
}

impl<T: Ord> Ord for Located<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.value.cmp(&other.value)
    }
}

impl<T: Hash> Hash for Located<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}

impl<T: fmt::Debug> fmt::Debug for Located<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

impl<T: fmt::Display> fmt::Display for Located<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}
