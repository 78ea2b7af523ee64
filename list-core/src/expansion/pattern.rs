//! Taking a datum apart for `scheme_match!`.

use std::ops::Deref;

use crate::data::Shape;
use crate::repr::{Held, LinkBuilder};
use crate::{Datum, List, Mode, Persistent, Value};

/// Checks the type of the subject once, and coerces `&&Value`.
#[inline]
#[must_use]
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
    fn from_part(part: &'a Datum<M>) -> Option<Self>;
}

#[diagnostic::do_not_recommend]
impl<'a, M: Mode, T: TryFrom<&'a Datum<M>>> FromPart<'a, M> for T {
    #[inline]
    fn from_part(part: &'a Datum<M>) -> Option<Self> {
        Self::try_from(part).ok()
    }
}

#[inline]
#[must_use]
pub fn convert<'a, M: Mode, T: FromPart<'a, M>>(part: &'a Datum<M>) -> Option<T> {
    T::from_part(part)
}

#[must_use]
pub fn finish_typed<T>(items: LinkBuilder<T>) -> List<T> {
    List::from_builder(items, List::new())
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
    #[must_use]
    pub fn lend(&self) -> &Datum<M> {
        &self.0
    }
}

impl<'a> Part<'a, Persistent> {
    /// The part, for as long as the subject lives.
    #[inline]
    #[must_use]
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

    #[inline]
    #[must_use]
    pub fn is_null(&self) -> bool {
        self.held().is_null()
    }

    #[inline]
    #[must_use]
    pub fn is_list(&self) -> bool {
        matches!(self.held().measure(), Shape::Proper(_))
    }

    #[inline]
    #[must_use]
    pub fn split(&self) -> Option<(Self, Self)> {
        self.held().split().map(|(car, cdr)| (Self::of(car), Self::of(cdr)))
    }

    /// All elements of a finite list but the last `spared`.
    #[inline]
    #[must_use]
    pub fn run(&self, spared: usize) -> Option<Run<'a, M>> {
        match self.held().measure() {
            Shape::Circular { .. } => None,
            finite => Some(Run { rest: self.clone(), len: finite.pairs().checked_sub(spared)? }),
        }
    }

    /// How many more slots than `fixed` a vector has.
    #[inline]
    #[must_use]
    pub fn slots_beyond(&self, fixed: usize) -> Option<usize> {
        self.held().as_vector()?.len().checked_sub(fixed)
    }

    #[inline]
    pub fn slots(&self, first: usize, count: usize) -> impl Iterator<Item = Self> {
        (first..first + count).map_while(|index| self.slot(index))
    }

    #[inline]
    #[must_use]
    pub fn slot(&self, index: usize) -> Option<Self> {
        self.held().slot(index).map(Self::of)
    }
}

/// The elements that a repeated pattern has to match.
pub struct Run<'a, M: Mode> {
    rest: Part<'a, M>,
    len: usize,
}

impl<'a, M: Mode> Run<'a, M> {
    /// What follows the elements taken so far.
    #[inline]
    #[must_use]
    pub fn into_rest(self) -> Part<'a, M> {
        self.rest
    }
}

impl<'a, M: Mode> Iterator for Run<'a, M> {
    type Item = Part<'a, M>;

    #[inline]
    fn next(&mut self) -> Option<Part<'a, M>> {
        self.len = self.len.checked_sub(1)?;
        let (element, rest) = self.rest.split()?;
        self.rest = rest;
        Some(element)
    }
}
