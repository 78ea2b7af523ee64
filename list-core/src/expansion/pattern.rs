//! Takes a datum apart for `scheme_match!` and for derived forms.
//!
//! A compiled pattern is a series of calls on [`Part`]s. `(if ,test . ,rest)` becomes two `split`s
//! and one `is_symbol("if")`. Where a pattern has `,@` or `...`, the elements are counted first and
//! then taken from a [`Run`]. The *subject* is the datum that is being matched.

use std::ops::{Deref, Range};

use super::Probe;
use crate::conversion::EnclosingForm;
use crate::data::ListShape;
use crate::repr::Held;
use crate::{Datum, Mode, Persistent, Value};

/// `TryFrom<&Datum<M>>`, with an error message that suits a pattern.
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

/// Converts a part for `,{name: Type}`.
#[inline]
#[must_use]
pub fn convert<'a, M: Mode, T: FromPart<'a, M>>(part: &'a Datum<M>) -> Option<T> {
    T::from_part(part).ok()
}

/// Runs a conversion, during which a `Located` that has no span of its own can use the subject's.
pub fn inside_subject<M: Mode, T>(subject: &Datum<M>, convert: impl FnOnce() -> T) -> T {
    let _guard = EnclosingForm::enter(subject);
    convert()
}

/// Silences the lint `unused_variables` for a variable that only the pattern's own tests use.
#[inline]
pub fn mark_used<T>(_: &T) {}

/// A part of the subject, kept alive for as long as an arm may use it.
///
/// Its method `reference` gives the `&Datum` that a variable is bound to. A part of a `MutValue` is
/// a clone, so that reference lasts only as long as the `Part`. A part of a `Value` is borrowed, so
/// it can last as long as the subject.
///
/// There are therefore two such methods. One is on `Part`, only for `Value`. In any other case,
/// method lookup derefs to `GeneralPart` and finds the other, as it does on a [`Probe`].
#[derive(Clone)]
pub struct Part<'a, M: Mode> {
    general: GeneralPart<'a, M>,
}

/// What a [`Part`] derefs to. It exists only to have the method `reference` for any mode.
#[derive(Clone)]
pub struct GeneralPart<'a, M: Mode> {
    held: Held<'a, M>,
}

impl<'a> Part<'a, Persistent> {
    #[inline]
    pub fn reference(&self) -> &'a Value {
        self.held.0
    }
}

impl<M: Mode> GeneralPart<'_, M> {
    #[inline]
    pub fn reference(&self) -> &Datum<M> {
        &self.held
    }
}

impl<'a, M: Mode> Deref for Part<'a, M> {
    type Target = GeneralPart<'a, M>;

    #[inline]
    fn deref(&self) -> &GeneralPart<'a, M> {
        &self.general
    }
}

impl<'a, M: Mode> Part<'a, M> {
    #[inline]
    #[must_use]
    pub fn new(subject: &'a Datum<M>) -> Self {
        Self::from_held(Held::new(subject))
    }

    #[inline]
    fn from_held(held: Held<'a, M>) -> Self {
        Self { general: GeneralPart { held } }
    }

    #[inline]
    #[must_use]
    pub fn is_atom(&self, literal: &Value) -> bool {
        self.held.is_same_atom(literal)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn is_symbol(&self, name: &str) -> bool {
        self.held.has_name(name)
    }

    #[inline]
    #[must_use]
    pub fn is_string(&self, text: &str) -> bool {
        self.held.as_str() == Some(text)
    }

    #[inline]
    #[must_use]
    pub fn is_integer(&self, n: i64) -> bool {
        self.held.as_i64() == Some(n)
    }

    /// Returns the probe that converts the value of `,{= value}` to a datum of this part's mode.
    #[inline]
    pub fn probe<T>(&self, value: &T) -> Probe<M, T> {
        Probe::of(value)
    }

    #[inline]
    #[must_use]
    pub fn is_equal(&self, other: &Datum<M>) -> bool {
        *self.held == *other
    }

    #[inline]
    #[must_use]
    pub fn is_null(&self) -> bool {
        self.held.is_null()
    }

    #[inline]
    #[must_use]
    pub fn is_list(&self) -> bool {
        self.held.is_list()
    }

    /// Returns the car and the cdr, if this is a pair.
    #[inline]
    #[must_use]
    pub fn split(&self) -> Option<(Self, Self)> {
        let (car, cdr) = self.held.split()?;
        Some((Self::from_held(car), Self::from_held(cdr)))
    }

    /// Returns a cursor over the elements, if this is a finite list with at least `min_len` of them.
    ///
    /// This part may be the rest of a longer list, in which its first element has `first_index`.
    #[inline]
    #[must_use]
    pub fn list_run(&self, first_index: usize, min_len: usize) -> Option<Run<'a, M, false>> {
        match self.held.list_shape() {
            ListShape::Circular { .. } => None,
            finite => Run::new(self, first_index..first_index + finite.pairs(), min_len),
        }
    }

    /// Returns a cursor over the elements, if this is a vector with at least `min_len` of them.
    #[inline]
    #[must_use]
    pub fn vector_run(&self, min_len: usize) -> Option<Run<'a, M, true>> {
        Run::new(self, 0..self.held.as_vector()?.len(), min_len)
    }
}

/// A cursor over the elements of a list or vector that a pattern has yet to match.
#[derive(Clone)]
pub struct Run<'a, M: Mode, const IS_VECTOR: bool> {
    /// The rest of the list, or the whole vector.
    container: Part<'a, M>,
    /// The indices, in the whole list or vector, of the elements that are left.
    indices: Range<usize>,
}

impl<'a, M: Mode, const IS_VECTOR: bool> Run<'a, M, IS_VECTOR> {
    #[inline]
    fn new(container: &Part<'a, M>, indices: Range<usize>, min_len: usize) -> Option<Self> {
        (indices.len() >= min_len).then(|| Self { container: container.clone(), indices })
    }

    #[inline]
    #[must_use]
    pub fn remaining(&self) -> usize {
        self.indices.len()
    }

    /// Returns the index of the next element in the whole list or vector.
    #[inline]
    #[must_use]
    pub fn next_index(&self) -> usize {
        self.indices.start
    }

    /// Takes the next element, if any is left.
    #[inline]
    pub fn pop(&mut self) -> Option<Part<'a, M>> {
        let index = self.indices.next()?;
        if IS_VECTOR {
            return self.container.held.slot(index).map(Part::from_held);
        }
        let (element, rest) = self.container.split()?;
        self.container = rest;
        Some(element)
    }

    /// Pops the next element, unless that would leave fewer than `reserved` for the rest of the pattern.
    #[inline]
    pub fn pop_leaving(&mut self, reserved: usize) -> Option<Part<'a, M>> {
        if self.remaining() > reserved { self.pop() } else { None }
    }

    /// Returns what follows the elements that have been popped from a list.
    #[inline]
    #[must_use]
    pub fn into_rest(self) -> Part<'a, M> {
        self.container
    }
}
