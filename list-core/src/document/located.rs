//! [`Located`], a converted value that remembers which part of a document it came from.
//!
//! A conversion does not know the document. So a `Located` saves the identity of its datum, which
//! is an address, and the forms around that datum. The span is looked up later, in a given
//! document.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut};
use std::sync::atomic::{self, AtomicUsize};

use crate::conversion::{EnclosingForm, enclosing_forms};
use crate::{Datum, Document, Mode, Span, Value};

/// A value that remembers where in a [`Document`] it was read.
///
/// Use it as a field of a derived `Form`, or as a type in a pattern. It derefs to the value.
/// Equality, order, hashing and printing ignore the location. It keeps the enclosing forms alive.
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
    hint: SourceHint,
}

/// What is needed to find the span of a converted datum.
#[derive(Clone, Default)]
struct SourceHint {
    /// The identity of the datum. It may be the address of a field, which nothing here keeps alive.
    identity: usize,
    /// How many documents had been read at the time of the conversion. `identity` can be trusted
    /// only in one of those, because a later document may have reused the address.
    documents_read: usize,
    /// The forms around the datum, innermost first. A list or vector counts as its own innermost
    /// form.
    enclosing_forms: Value,
}

static DOCUMENTS_READ: AtomicUsize = AtomicUsize::new(0);

/// Counts a document that has just been read, and returns how many were read before it.
///
/// The count stops at `usize::MAX`. If it wrapped around, a late document would seem an early one.
pub(super) fn next_serial_number() -> usize {
    let relaxed = atomic::Ordering::Relaxed;
    DOCUMENTS_READ
        .fetch_update(relaxed, relaxed, |count| count.checked_add(1))
        .unwrap_or(usize::MAX)
}

impl<T> Located<T> {
    /// Wraps a value that has no location.
    pub fn new(value: T) -> Self {
        Self { value, hint: SourceHint::default() }
    }

    /// Returns the value, and discards the location.
    pub fn into_inner(self) -> T {
        self.value
    }

    /// Applies `f` to the value, and keeps the location.
    pub fn map<U>(self, f: impl FnOnce(T) -> U) -> Located<U> {
        Located { value: f(self.value), hint: self.hint }
    }

    /// Returns where the value was written. If a rewrite made or copied its datum, this returns the
    /// span of the nearest enclosing form that has one.
    ///
    /// Returns `None` if the value is from another document, or was made by [`new`](Self::new).
    #[must_use]
    pub fn span(&self, document: &Document) -> Option<Span> {
        let existed_at_conversion = document.serial_number < self.hint.documents_read;
        if existed_at_conversion && let Some(span) = document.span_at(self.hint.identity) {
            return Some(span);
        }
        self.hint.enclosing_forms.iter().find_map(|form| document.span_of(form))
    }
}

impl<'a, M: Mode, T: TryFrom<&'a Datum<M>>> TryFrom<&'a Datum<M>> for Located<T> {
    type Error = T::Error;

    /// Converts `part`, and saves what [`span`](Self::span) needs to find it later.
    fn try_from(part: &'a Datum<M>) -> Result<Self, T::Error> {
        let value = T::try_from(part)?;
        // Push the part on the stack of the forms that are being converted, copy that stack, and
        // pop the part again. An atom is not pushed.
        let pushed_part = EnclosingForm::enter(part);
        let enclosing_forms = enclosing_forms();
        drop(pushed_part);
        // A document that is read later may reuse the part's address. This count rules those out.
        let documents_read = DOCUMENTS_READ.load(atomic::Ordering::Relaxed);
        let hint = SourceHint { identity: part.identity(), documents_read, enclosing_forms };
        Ok(Self { value, hint })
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
