//! Keeping a comparison of two datums nearly linear, however much each of them shares.
//!
//! This is Hopcroft and Karp's test of equivalence, by union-find. A comparison *visits* two cells
//! together, one from each datum. From then on it assumes that the two are equal, and puts them in
//! one *class*. That is safe: if they differ, the whole comparison ends. Two cells of one class
//! need no comparing. So after visits to `(a, x)`, `(b, x)` and `(b, y)`, it skips `(a, y)`.
//!
//! A class is a tree of addresses: `parents` maps each cell to its parent, and a *root* to itself.
//! At first, only cells with several owners are *recorded* in a class, since only they can be
//! reached twice. *Work* is counted in pairs compared, and a vector or long atom counts as several.

use crate::Mode;
use crate::repr::Held;
use crate::table::AddressMap;

/// The cells that one comparison has visited together.
#[derive(Default)]
pub(super) struct Visits {
    /// The work done so far.
    pub work: usize,
    /// Whether to record even the cells that have one owner.
    ///
    /// This is set once such a cell may be reached repeatedly: below a cell that is visited twice,
    /// or in a stand-in. Recording all cells then keeps the comparison linear.
    pub records_every_cell: bool,
    /// The classes, as a union-find forest of addresses. A root is its own parent.
    parents: AddressMap<usize>,
}

#[derive(PartialEq)]
pub(super) enum Visit {
    /// The caller must compare the two cells.
    MustCompare,
    /// The two are one cell, or are in one class already.
    AssumedEqual,
}

impl Visits {
    /// Visits two cells, and returns whether the caller must compare them. If so, `work` is added
    /// to the total: it is the caller's estimate of what that comparison costs.
    #[inline]
    pub fn visit<M: Mode>(&mut self, a: &Held<'_, M>, b: &Held<'_, M>, work: usize) -> Visit {
        // Recording starts only after this much work, so that small datums never pay for the
        // table. That matters most for literals, whose static cells all count as shared.
        let work_before_recording = if M::MUTABLE { 32 } else { 1000 };

        if a.may_be_shared() || b.may_be_shared() || self.records_every_cell {
            if a.address() == b.address() {
                return Visit::AssumedEqual;
            }
            let is_recording = self.work + work >= work_before_recording;
            if is_recording && self.record(a.address(), b.address()) == Visit::AssumedEqual {
                return Visit::AssumedEqual;
            }
        }
        self.work += work;
        Visit::MustCompare
    }

    /// Makes all later visits record even the cells that have one owner. Call this before comparing
    /// a stand-in, which may have one owner and still be reached many times.
    #[inline]
    pub fn start_recording_every_cell(&mut self) {
        self.records_every_cell = true;
    }

    /// Merges the classes of the cells at two addresses. Returns `AssumedEqual` if they were in one
    /// class already, and otherwise `MustCompare`.
    fn record(&mut self, a: usize, b: usize) -> Visit {
        let a_root = self.record_cell(a);
        let b_root = self.record_cell(b);
        self.parents.insert(a_root, b_root);
        if a_root == b_root { Visit::AssumedEqual } else { Visit::MustCompare }
    }

    /// Adds a cell to `parents` if it is new, and returns the root of its class.
    ///
    /// A second visit to a cell also reaches its parts again, even the parts with one owner. So
    /// from then on, every cell is recorded.
    #[inline]
    fn record_cell(&mut self, cell: usize) -> usize {
        let cells_before = self.parents.len();
        let root = self.find_root(cell);
        let was_visited_before = self.parents.len() == cells_before;
        if was_visited_before {
            self.records_every_cell = true;
        }
        root
    }

    /// Returns the root of a cell's class. A cell not seen before gets a class of its own.
    fn find_root(&mut self, mut cell: usize) -> usize {
        loop {
            // A new cell is inserted as its own parent, which makes it a root.
            let parent = *self.parents.get_or_insert(cell, cell);
            if parent == cell {
                return cell;
            }
            // Path halving: linking the cell to its grandparent shortens later searches.
            let grandparent = self.parents[&parent];
            self.parents.insert(cell, grandparent);
            cell = grandparent;
        }
    }
}
