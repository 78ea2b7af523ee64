//! Taking a datum apart for `scheme_match!`.

use std::ops::{Deref, Range};

use super::{Lent, lent};
use crate::conversion::EnclosingForm;
use crate::data::ListShape;
use crate::repr::Held;
use crate::{Datum, Mode, Persistent, Value};

/// Checks the type of the subject once, and coerces `&&Value`.
#[inline]
pub fn subject<M: Mode>(datum: &Datum<M>) -> &Datum<M> {
    datum
}

/// `TryFrom<&Datum<M>>`, with a message fit for a pattern.
#[diagnostic::on_unimplemented(
    message = "a pattern cannot convert a datum to `{Self}`",
    label = "this type has no `TryFrom` for a reference to a datum",
    note = "use a type such as `i64`, `f64`, `&str`, `Symbol` or `Vec<T>`, or implement `TryFrom`"
)]
pub trait FromPart<'a, M: Mode>: Sized {
    type Error;

    fn from_part(part: &'a Datum<M>) -> Result<Self, Self::Error>;
}

#[diagnostic::do_not_recommend]
impl<'a, M: Mode, T: TryFrom<&'a Datum<M>>> FromPart<'a, M> for T {
    type Error = T::Error;

    #[inline]
    fn from_part(part: &'a Datum<M>) -> Result<Self, T::Error> {
        Self::try_from(part)
    }
}

#[inline]
#[must_use]
pub fn convert<'a, M: Mode, T: FromPart<'a, M>>(part: &'a Datum<M>) -> Option<T> {
    T::from_part(part).ok()
}

/// Counts as a use of a variable that only a pattern's tests need.
#[inline]
pub fn mention<T>(_: &T) {}

/// Converts a part, so that a `Located` that has no place of its own gets that of the subject.
pub fn within<M: Mode, T>(subject: &Datum<M>, convert: impl FnOnce() -> T) -> T {
    let _subject = EnclosingForm::enter(subject);
    convert()
}

/// A part of the subject, held for as long as an arm may use it.
#[derive(Clone)]
pub struct Part<'a, M: Mode>(Lender<'a, M>);

/// Lends a part for as long as it is held itself. `Part` derefs to this, so that a `Value`, which
/// can do better, gets the other `lend`.
#[derive(Clone)]
pub struct Lender<'a, M: Mode>(Held<'a, M>);

impl<M: Mode> Lender<'_, M> {
    #[inline]
    pub fn lend(&self) -> &Datum<M> {
        &self.0
    }
}

impl<'a> Part<'a, Persistent> {
    /// The part, for as long as the subject lives.
    #[inline]
    pub fn lend(&self) -> &'a Value {
        self.0.0.0
    }
}

impl<'a, M: Mode> Deref for Part<'a, M> {
    type Target = Lender<'a, M>;

    #[inline]
    fn deref(&self) -> &Lender<'a, M> {
        &self.0
    }
}

impl<'a, M: Mode> Part<'a, M> {
    #[inline]
    #[must_use]
    pub fn new(subject: &'a Datum<M>) -> Self {
        Self::of(Held::new(subject))
    }

    #[inline]
    fn of(held: Held<'a, M>) -> Self {
        Self(Lender(held))
    }

    #[inline]
    fn held(&self) -> &Held<'a, M> {
        &self.0.0
    }

    #[inline]
    #[must_use]
    pub fn is_atom(&self, literal: &Value) -> bool {
        self.held().is_same_atom(literal)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn is_symbol(&self, name: &str) -> bool {
        self.held().has_name(name)
    }

    #[inline]
    #[must_use]
    pub fn is_string(&self, text: &str) -> bool {
        self.held().as_str() == Some(text)
    }

    #[inline]
    #[must_use]
    pub fn is_integer(&self, n: i64) -> bool {
        self.held().as_i64() == Some(n)
    }

    /// Lends a value to a datum of this part's mode.
    #[inline]
    pub fn beside<'v, T>(&self, value: &'v T) -> Lent<'v, M, T> {
        lent(value)
    }

    #[inline]
    #[must_use]
    pub fn is_equal(&self, other: &Datum<M>) -> bool {
        **self.held() == *other
    }

    #[inline]
    #[must_use]
    pub fn is_null(&self) -> bool {
        self.held().is_null()
    }

    #[inline]
    #[must_use]
    pub fn is_list(&self) -> bool {
        self.held().is_list()
    }

    #[inline]
    #[must_use]
    pub fn split(&self) -> Option<(Self, Self)> {
        self.held().split().map(|(car, cdr)| (Self::of(car), Self::of(cdr)))
    }

    /// The elements of a finite list, if there are `least` or more. They are numbered from `offset`.
    #[inline]
    #[must_use]
    pub fn elements(&self, offset: usize, least: usize) -> Option<Run<'a, M, false>> {
        match self.held().measure() {
            ListShape::Circular { .. } => None,
            finite => Run::new(self, offset..offset + finite.pairs(), least),
        }
    }

    /// The same for a vector.
    #[inline]
    #[must_use]
    pub fn slots(&self, offset: usize, least: usize) -> Option<Run<'a, M, true>> {
        Run::new(self, offset..self.held().as_vector()?.len(), least)
    }
}

/// The elements that are left of a list or vector.
#[derive(Clone)]
pub struct Run<'a, M: Mode, const IS_VECTOR: bool> {
    /// The rest of the list, or the whole vector.
    holder: Part<'a, M>,
    indices: Range<usize>,
}

impl<'a, M: Mode, const IS_VECTOR: bool> Run<'a, M, IS_VECTOR> {
    #[inline]
    fn new(holder: &Part<'a, M>, indices: Range<usize>, least: usize) -> Option<Self> {
        (indices.len() >= least).then(|| Self { holder: holder.clone(), indices })
    }

    #[inline]
    #[must_use]
    pub fn left(&self) -> usize {
        self.indices.len()
    }

    /// The index of the next element in the whole list or vector.
    #[inline]
    #[must_use]
    pub fn position(&self) -> usize {
        self.indices.start
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Part<'a, M>> {
        let index = self.indices.next()?;
        if IS_VECTOR {
            return self.holder.held().slot(index).map(Part::of);
        }
        let (element, rest) = self.holder.split()?;
        self.holder = rest;
        Some(element)
    }

    /// The next element, unless only `spared` are left.
    #[inline]
    pub fn pop_before(&mut self, spared: usize) -> Option<Part<'a, M>> {
        if self.left() > spared { self.pop() } else { None }
    }

    /// What follows the elements of a list that have been taken.
    #[inline]
    #[must_use]
    pub fn rest(&self) -> Part<'a, M> {
        self.holder.clone()
    }
}
