//! Walking a datum as a list, along its cdrs.
//!
//! A list is *proper* if it ends in `()`, *dotted* if it ends in another atom, and *circular* if it
//! never ends. A circular list has a *lead* of pairs that are passed once, and then a cycle, whose
//! length is the *period*. Only mutable lists can be circular.
//!
//! A walk finds a cycle by Brent's algorithm. It keeps one earlier pair as a *mark*, and has found a
//! cycle when it reaches the mark again. The mark moves up to the current pair after 16, 32, 64, …
//! steps. So at some point the mark is within the cycle, and stays there for a whole period.

use std::iter::FusedIterator;

use crate::error::DatumKind;
use crate::repr::{Held, SpineEnd};
use crate::{Datum, Error, Mode};

/// How a list ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum End<M: Mode> {
    /// It ends in `()`.
    Proper,
    /// It ends in this other atom. An atom on its own counts as a dotted list with no elements.
    Dotted(Datum<M>),
    /// It never ends: the cdrs form a cycle.
    Circular,
}

/// Notices when a walk along the cdrs is in a cycle, by Brent's algorithm.
#[derive(Clone, Debug)]
pub struct CycleGuard<'a, M: Mode> {
    /// An earlier pair of the list. The guard holds the pair and not just its address, so that a
    /// callback cannot free it and let another pair get that address.
    mark: Option<Held<'a, M>>,
    steps: usize,
    step_of_next_mark: usize,
}

impl<'a, M: Mode> CycleGuard<'a, M> {
    /// Most lists end before this step, and so never pay for a mark.
    const STEP_OF_FIRST_MARK: usize = 16;

    #[inline]
    pub(crate) fn new() -> Self {
        Self { mark: None, steps: 0, step_of_next_mark: Self::STEP_OF_FIRST_MARK }
    }

    /// Counts one step along the cdrs, which has led to `here`. Returns whether the walk has found
    /// a cycle. If it has, the walk has passed every pair of the list at least once.
    #[inline(always)]
    pub(crate) fn step_finds_cycle(&mut self, here: &Held<'a, M>) -> bool {
        // A persistent list is never circular.
        if !M::MUTABLE {
            return false;
        }
        if self.is_mark(here) {
            return true;
        }

        self.steps += 1;
        let is_time_to_move_mark = self.steps == self.step_of_next_mark;
        if is_time_to_move_mark {
            self.mark = Some(here.clone());
            self.step_of_next_mark = 2 * self.steps;
        }
        false
    }

    /// Whether `here` is the marked pair. It is false while there is no mark yet.
    #[inline(always)]
    fn is_mark(&self, here: &Held<'a, M>) -> bool {
        const ADDRESS_OF_NO_DATUM: usize = 0;
        let mark_address = self.mark.as_ref().map_or(ADDRESS_OF_NO_DATUM, |mark| mark.address());
        here.address() == mark_address
    }
}

/// How a list ends, and how many pairs it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListShape {
    Proper(usize),
    Dotted(usize),
    /// The first `lead` pairs are followed by a cycle of `period` pairs.
    Circular {
        lead: usize,
        period: usize,
    },
}

impl ListShape {
    /// Returns the length of a proper list, or the error for any other shape. An atom is a dotted
    /// list with no pairs, and its error names the `kind` of atom.
    #[inline]
    pub(crate) fn proper_length(self, kind: impl FnOnce() -> DatumKind) -> Result<usize, Error> {
        match self {
            Self::Proper(len) => Ok(len),
            Self::Dotted(0) => Err(Error::mismatch(&"a list", kind())),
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
    /// The rest of the list, whose first element comes next.
    here: Held<'a, M>,
    guard: CycleGuard<'a, M>,
    is_circular: bool,
}

impl<M: Mode> Datum<M> {
    /// Iterates over the cars, as `&Value` or as owned `MutValue`.
    ///
    /// It stops without an error at a dotted tail. On a cycle, it stops soon after yielding every
    /// element, and may repeat some. [`Iter::end`] reports these cases. A vector yields nothing:
    /// use [`Vector::iter`](crate::Vector::iter).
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

    /// Counts the pairs along the cdrs, and finds how they end.
    #[inline]
    pub(crate) fn list_shape(&self) -> ListShape {
        match self.spine_end() {
            SpineEnd::Null { pairs } => ListShape::Proper(pairs),
            SpineEnd::OtherAtom { pairs } => ListShape::Dotted(pairs),
            SpineEnd::Cycle { period } => self.circular_shape(period),
        }
    }

    /// Returns the shape of a circular list whose period is known, by finding its lead.
    #[cold]
    fn circular_shape(&self, period: usize) -> ListShape {
        // Two walks that are one period apart first meet at the start of the cycle.
        let behind = std::iter::successors(Some(Held::new(self)), Held::cdr);
        let ahead = behind.clone().skip(period);
        let lead = behind.zip(ahead).take_while(|(a, b)| a.address() != b.address()).count();
        ListShape::Circular { lead, period }
    }
}

impl<'a, M: Mode> Iter<'a, M> {
    #[inline]
    pub(crate) fn new(list: Held<'a, M>) -> Self {
        Self { here: list, guard: CycleGuard::new(), is_circular: false }
    }

    /// Skips any elements that are left, and returns how the list ends.
    #[must_use]
    pub fn end(mut self) -> End<M> {
        while self.next().is_some() {}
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
        self.is_circular = self.guard.step_finds_cycle(&self.here);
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
