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

/// The index of the element at each level of nesting. In `(a b (c x))`, the path of `x` is `[1, 2]`.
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

    /// Returns the path of the part that `steps` lead to.
    #[inline]
    pub fn of(steps: &[Step]) -> Self {
        Self::WHOLE.prefixed_by(steps)
    }

    /// Takes a path within the part that `steps` lead to, and returns it as seen from where the
    /// steps start. For example, element 1 of the rest after 2 elements is element 3 of the list.
    pub fn prefixed_by(mut self, steps: &[Step]) -> Self {
        for step in steps.iter().rev() {
            let index = match *step {
                Step::Element(index) => index,
                // The elements of a rest belong to the same list, so this shifts the outermost index and
                // adds no level. An empty path means the rest itself, which counts as its element 0.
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
