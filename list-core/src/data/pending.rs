//! The stack that lets a comparison walk two datums side by side, with no recursion.
//!
//! An entry holds two containers of one kind, one from each datum, whose *children* are still to be
//! compared. A pair's children are its car and its cdr, and a vector's children are its slots.

use std::cmp::Ordering;

use crate::Mode;
use crate::repr::Held;

/// The index of the cdr among the children of a pair.
pub(super) const CDR_INDEX: usize = 1;

pub(super) struct Pending<'a, M: Mode>(Vec<Containers<'a, M>>);

struct Containers<'a, M: Mode> {
    a: Held<'a, M>,
    b: Held<'a, M>,
    /// The index of the next child to compare.
    index: usize,
}

/// What a comparison must do next.
pub(super) enum NextStep<'a, M: Mode> {
    /// It must compare these two parts.
    Compare(Held<'a, M>, Held<'a, M>),
    /// It must end, because one vector has ended before the other. The shorter one is the lesser.
    LengthsDiffer(Ordering),
    /// It must end, because all children have been compared.
    NothingLeft,
}

impl<'a, M: Mode> Pending<'a, M> {
    #[inline]
    pub fn new() -> Self {
        Self(Vec::new())
    }

    /// Adds two containers, all of whose children are to be compared.
    #[inline]
    pub fn push_children(&mut self, a: Held<'a, M>, b: Held<'a, M>) {
        self.push_from(a, b, 0);
    }

    /// Adds two pairs, of which only the cdrs are still to be compared.
    #[inline]
    pub fn push_cdrs(&mut self, a: Held<'a, M>, b: Held<'a, M>) {
        self.push_from(a, b, CDR_INDEX);
    }

    /// Adds two containers, whose children are to be compared from `index` on.
    #[inline]
    fn push_from(&mut self, a: Held<'a, M>, b: Held<'a, M>, index: usize) {
        self.0.push(Containers { a, b, index });
    }

    /// Takes the next child from each of the two innermost containers.
    #[inline]
    pub fn next(&mut self) -> NextStep<'a, M> {
        while let Some(Containers { a, b, index }) = self.0.pop() {
            match (a.child(index), b.child(index)) {
                (Some(a_child), Some(b_child)) => {
                    // A pair is not put back after its cdr, so a long list does not deepen the stack.
                    let is_pair_finished = a.is_pair() && index == CDR_INDEX;
                    if !is_pair_finished {
                        self.push_from(a, b, index + 1);
                    }
                    return NextStep::Compare(a_child, b_child);
                }
                (None, Some(_)) => return NextStep::LengthsDiffer(Ordering::Less),
                (Some(_), None) => return NextStep::LengthsDiffer(Ordering::Greater),
                // Two vectors have ended together, so the containers around them go on.
                (None, None) => {}
            }
        }
        NextStep::NothingLeft
    }
}
