//! The position of a part within the datum that is being converted.

use crate::List;

/// One step from a list or vector to a part of it.
#[derive(Clone, Copy)]
pub enum Step {
    /// To the element with this index.
    Element(usize),
    /// To the rest of the list, after this many elements.
    Rest(usize),
}

/// The index of the element at each level, outermost first. It is empty for the whole datum.
///
/// Paths compare in reading order, so the greater of two is further through the datum.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Path(List<usize>);

impl Path {
    pub const WHOLE: Self = Self(List::new());

    pub fn is_whole(&self) -> bool {
        self.0.is_empty()
    }

    /// Takes a path within a part, and returns it as seen from the datum where `steps` start.
    pub fn after(mut self, steps: &[Step]) -> Self {
        for step in steps.iter().rev() {
            let index = match *step {
                Step::Element(index) => index,
                Step::Rest(skipped) => skipped + self.0.pop_front().unwrap_or(0),
            };
            self.0.push_front(index);
        }
        self
    }
}
