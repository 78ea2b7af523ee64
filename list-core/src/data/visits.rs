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
    /// This is set once any cell has been visited twice. The comparison may then go through that
    /// cell's parts again and again, each time beside different cells of the other datum.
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
    /// to the total.
    #[inline]
    pub fn visit<M: Mode>(&mut self, a: &Held<'_, M>, b: &Held<'_, M>, work: usize) -> Visit {
        // Nothing is recorded until this much work is done, so that small datums never pay for
        // the table. Literals would otherwise, because every static cell counts as shared.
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

    /// Merges the classes of the cells at two addresses. Returns `AssumedEqual` if they were in one
    /// class already, and otherwise `MustCompare`.
    fn record(&mut self, a: usize, b: usize) -> Visit {
        let cells_before = self.parents.len();
        let a_root = self.find_root(a);
        let b_root = self.find_root(b);
        self.parents.insert(a_root, b_root);

        // `find_root` adds each cell that it has not seen before.
        let were_both_new = self.parents.len() == cells_before + 2;
        if !were_both_new {
            // A cell has been reached twice, so the comparison may go through its parts again and
            // again, even those with one owner. To stay linear, it must now record those as well.
            self.records_every_cell = true;
        }

        if a_root == b_root { Visit::AssumedEqual } else { Visit::MustCompare }
    }

    /// Returns the root of a cell's class. A cell not seen before gets a class of its own.
    fn find_root(&mut self, mut cell: usize) -> usize {
        loop {
            // If the cell is not in the map, `get_or` inserts it as its own parent: a new root.
            let parent = *self.parents.get_or(cell, cell);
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
