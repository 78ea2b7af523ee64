//! The position of a part within the datum that is being converted.

use std::cmp::Ordering;

/// One step from a list or vector to a part of it.
#[derive(Clone, Copy)]
pub enum Step {
    /// To the element with this index.
    Element(usize),
    /// To the rest of the list, after this many elements.
    Rest(usize),
}

/// The index of the element at each level of nesting.
///
/// The innermost index comes first, because a path grows outwards as its error is passed up.
#[derive(Clone)]
pub(crate) struct Path(Vec<usize>);

impl Path {
    /// The path of the whole datum.
    pub const WHOLE: Self = Self(Vec::new());

    pub fn is_whole(&self) -> bool {
        self.0.is_empty()
    }

    /// Takes a path within a part, and returns it as seen from the datum where `steps` start.
    pub fn after(mut self, steps: &[Step]) -> Self {
        for step in steps.iter().rev() {
            let index = match *step {
                Step::Element(index) => index,
                // The elements of a rest belong to the same list, so this adds no level.
                Step::Rest(skipped) => skipped + self.0.pop().unwrap_or(0),
            };
            self.0.push(index);
        }
        self
    }

    /// Compares in reading order, so the greater path is further through the datum.
    #[inline]
    pub fn compare(&self, other: &Self) -> Ordering {
        self.0.iter().rev().cmp(other.0.iter().rev())
    }
}
