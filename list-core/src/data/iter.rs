//! Walking a datum as a list.

use std::iter::FusedIterator;

use crate::error::DatumKind;
use crate::repr::{Held, SpineEnd};
use crate::{Datum, Error, Mode};

/// How a list ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum End<M: Mode> {
    /// In `()`.
    Proper,
    /// In this other atom. An atom on its own counts as a dotted list with no elements.
    Dotted(Datum<M>),
    /// Never: the cdrs lead round a cycle.
    Circular,
}

/// Notices that a walk along the cdrs has come round, by Brent's method: it compares each pair with
/// a mark, which it moves forward at every power of two.
#[derive(Clone, Debug)]
pub struct CycleGuard<'a, M: Mode> {
    /// Held, so that a callback cannot free it and have its address turn up again.
    mark: Option<Held<'a, M>>,
    steps: usize,
    /// The step at which the mark moves next.
    next_mark: usize,
}

impl<'a, M: Mode> CycleGuard<'a, M> {
    /// Most lists end before this, and never pay for a mark.
    const FIRST_MARK: usize = 16;

    #[inline]
    pub(crate) fn new() -> Self {
        Self { mark: None, steps: 0, next_mark: Self::FIRST_MARK }
    }

    /// To be called after each step. When it is true, every pair has been left at least once.
    #[inline(always)]
    pub(crate) fn has_come_round(&mut self, here: &Held<'a, M>) -> bool {
        if !M::MUTABLE {
            return false;
        }
        if self.mark.as_ref().map_or(0, |mark| mark.address()) == here.address() {
            return true;
        }
        self.steps += 1;
        if self.steps == self.next_mark {
            (self.mark, self.next_mark) = (Some(here.clone()), 2 * self.steps);
        }
        false
    }
}

/// The measure of a chain of pairs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListShape {
    Proper(usize),
    Dotted(usize),
    /// So many pairs lead to a cycle of so many.
    Circular {
        lead: usize,
        period: usize,
    },
}

impl ListShape {
    #[inline]
    pub(crate) fn proper_length(self, sort: impl FnOnce() -> DatumKind) -> Result<usize, Error> {
        match self {
            Self::Proper(len) => Ok(len),
            Self::Dotted(0) => Err(Error::mismatch(&"a list", sort())),
            Self::Dotted(_) => Err(Error::dotted()),
            Self::Circular { .. } => Err(Error::circular()),
        }
    }

    /// The number of distinct pairs.
    pub(crate) fn pairs(self) -> usize {
        match self {
            Self::Proper(pairs) | Self::Dotted(pairs) => pairs,
            Self::Circular { lead, period } => lead + period,
        }
    }
}

/// The elements of a list. See [`Datum::iter`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Iter<'a, M: Mode> {
    here: Held<'a, M>,
    guard: CycleGuard<'a, M>,
    is_circular: bool,
}

impl<M: Mode> Datum<M> {
    /// Iterates over the cars, as `&Value` or as owned `MutValue`.
    ///
    /// It stops quietly at a dotted tail, and on a cycle soon after it has yielded every element,
    /// some of them more than once. Where that matters, ask [`Iter::end`]. A vector is no list, and
    /// yields nothing: use [`Vector::iter`](crate::Vector::iter).
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// let list = scheme! { (1 2 . 3) };
    /// let mut items = list.iter();
    /// assert_eq!(items.by_ref().filter_map(Value::as_i64).sum::<i64>(), 3);
    /// assert_eq!(items.end(), End::Dotted(scheme! { 3 }));
    /// ```
    #[inline]
    pub fn iter(&self) -> Iter<'_, M> {
        Iter::new(Held::new(self))
    }

    #[inline]
    pub(crate) fn measure(&self) -> ListShape {
        match self.spine_end() {
            SpineEnd::Null { pairs } => ListShape::Proper(pairs),
            SpineEnd::OtherAtom { pairs } => ListShape::Dotted(pairs),
            SpineEnd::Cycle { period } => self.measure_cycle(period),
        }
    }

    #[cold]
    fn measure_cycle(&self, period: usize) -> ListShape {
        let pairs = || std::iter::successors(Some(Held::new(self)), Held::cdr);
        let lead = pairs()
            .zip(pairs().skip(period))
            .take_while(|(a, b)| a.address() != b.address())
            .count();
        ListShape::Circular { lead, period }
    }
}

impl<'a, M: Mode> Iter<'a, M> {
    #[inline]
    pub(crate) fn new(list: Held<'a, M>) -> Self {
        Self { here: list, guard: CycleGuard::new(), is_circular: false }
    }

    /// Skips any elements that are left, and tells how the list ends.
    #[must_use]
    pub fn end(mut self) -> End<M> {
        self.by_ref().for_each(drop);
        if self.is_circular {
            End::Circular
        } else if self.here.is_null() {
            End::Proper
        } else {
            End::Dotted(self.here.into_owned())
        }
    }
}

impl<'a, M: Mode> Iterator for Iter<'a, M> {
    type Item = M::Ref<'a>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if M::MUTABLE && self.is_circular {
            return None;
        }
        let (item, rest) = self.here.split()?;
        self.here = rest;
        self.is_circular = self.guard.has_come_round(&self.here);
        Some(item.0)
    }
}

impl<M: Mode> FusedIterator for Iter<'_, M> {}

impl<'a, M: Mode> IntoIterator for &'a Datum<M> {
    type Item = M::Ref<'a>;
    type IntoIter = Iter<'a, M>;

    #[inline]
    fn into_iter(self) -> Iter<'a, M> {
        self.iter()
    }
}
