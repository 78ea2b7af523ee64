//! Keeping a comparison of two datums nearly linear, however much each of them shares.

use crate::Mode;
use crate::repr::Held;
use crate::table::AddressMap;

/// The cells of the two sides that have been met together, and so count as equal: had they
/// differed, the comparison would have ended.
#[derive(Default)]
pub(super) struct Visits {
    /// How many pairs have been compared, and the bulk of all else.
    pub work: usize,
    /// Set once a container has been met twice: the one side may then go over the same cells again
    /// and again, each time beside different cells of the other.
    pub records_all: bool,
    /// A union-find forest. A root is its own parent.
    parents: AddressMap<usize>,
}

impl Visits {
    /// Whether two cells have yet to be compared. From now on they count as equal.
    ///
    /// Two cells with one owner each can only be met again by way of their owners.
    #[inline]
    pub fn is_new<M: Mode>(&mut self, a: &Held<'_, M>, b: &Held<'_, M>, work: usize) -> bool {
        // Small data never pays for the table, even if it is static, where all counts as shared.
        let unrecorded = if M::MUTABLE { 32 } else { 1000 };
        let is_new = !(a.may_be_shared() || b.may_be_shared() || self.records_all)
            || a.address() != b.address()
                && (self.work + work < unrecorded || self.unite(a.address(), b.address()));
        self.work += if is_new { work } else { 0 };
        is_new
    }

    fn unite(&mut self, a: usize, b: usize) -> bool {
        let known = self.parents.len();
        let (a, b) = (self.root(a), self.root(b));
        self.records_all |= self.parents.len() < known + 2;
        self.parents.insert(a, b);
        a != b
    }

    fn root(&mut self, mut cell: usize) -> usize {
        loop {
            let parent = *self.parents.get_or(cell, cell);
            if parent == cell {
                return cell;
            }
            let grandparent = self.parents[&parent];
            self.parents.insert(cell, grandparent);
            cell = grandparent;
        }
    }
}
