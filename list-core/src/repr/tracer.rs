//! Finding garbage cycles by trial deletion. The watched cells are the *roots*, and a *managed*
//! value is a Rust value that reports the datums it holds. There are three phases:
//!
//! 1. *Explore.* Number the cells that the roots reach, and record each *reference* among them.
//! 2. *Find the live cells.* A cell with more owners than such references is held from outside.
//!    That cell is live, and so is all that it reaches. The rest is garbage.
//! 3. *Find the cells that a cycle reaches.* The others need not be watched any longer.
//!
//! Take two pairs `a` and `b` that point to each other. While a variable holds `a`, it has two
//! owners and one reference, so both pairs are live. Once the variable is dropped, each pair has
//! one owner and one reference, so both are garbage.

#![deny(unsafe_code)]

use super::{Held, MutValue, Mutable};
use crate::table::AddressMap;

/// Receives the datums that a [`Managed`](super::Managed) value holds.
#[derive(Debug)]
pub struct Tracer {
    /// The cells found so far. A cell's index in this vector is its number.
    cells: Vec<MutValue>,
    /// The index of each cell that may be reached more than once, by its address.
    indices: AddressMap<usize>,
    /// For each reference, the index of the cell that it points to. The references from one cell
    /// are adjacent.
    targets: Vec<usize>,
    /// How many children have been looked at, including atoms. This measures the work of tracing.
    visits: usize,
}

impl Tracer {
    /// Reports one datum that the managed value owns.
    pub fn visit(&mut self, datum: &MutValue) {
        self.add_reference(Held::new(datum));
    }

    /// Records that the cell being explored refers to `target`. Only pairs, vectors and managed
    /// values are *traceable*, and other datums are left out.
    fn add_reference(&mut self, target: Held<'_, Mutable>) {
        // Every child counts as work for the collector's schedule, even one that is left out.
        self.visits += 1;
        if target.is_traceable() {
            let index = self.find_or_add(target);
            self.targets.push(index);
        }
    }

    /// Returns a cell's index in `cells`. A cell that is seen for the first time is added at the
    /// end, to be explored later.
    #[inline]
    fn find_or_add(&mut self, cell: Held<'_, Mutable>) -> usize {
        let index_if_new = self.cells.len();
        // Only a shared cell can be seen twice, so only those are recorded in `indices`.
        if cell.may_be_shared() {
            let recorded_index = *self.indices.get_or_insert(cell.address(), index_if_new);
            let was_seen_before = recorded_index != index_if_new;
            if was_seen_before {
                return recorded_index;
            }
        }
        self.cells.push(cell.into_owned());
        index_if_new
    }
}

/// The values of `targets.len()` and `visits` at one moment of the exploration.
#[derive(Clone, Copy, Default)]
struct Totals {
    targets: usize,
    visits: usize,
}

/// The cells that the roots reach, and the references among them. It owns one count on each cell.
pub(super) struct Graph {
    pub cells: Vec<MutValue>,
    /// For each reference, the index of the cell that it points to. The references from one cell
    /// are adjacent, and `totals` says where they start and end.
    targets: Vec<usize>,
    /// `totals[i]` was taken just before cell `i` was explored, and `totals[i + 1]` just after.
    totals: Vec<Totals>,
}

impl Graph {
    /// Phase 1: follows all references from the roots, breadth first.
    pub fn explore(roots: Vec<MutValue>) -> Self {
        let indices =
            roots.iter().enumerate().map(|(index, root)| (root.address(), index)).collect();
        let mut tracer = Tracer { cells: roots, indices, targets: Vec::new(), visits: 0 };
        let mut totals = vec![Totals::default()];

        // `tracer.cells` is also the queue: it grows as references to new cells are added.
        let mut index = 0;
        while let Some(cell) = tracer.cells.get(index).cloned() {
            if let Some(managed) = cell.as_managed() {
                managed.trace(&mut tracer);
            } else {
                for child in children(&cell) {
                    tracer.add_reference(child);
                }
            }
            // These totals mark where this cell's references end, and the next cell's start.
            totals.push(Totals { targets: tracer.targets.len(), visits: tracer.visits });
            index += 1;
        }
        Self { cells: tracer.cells, targets: tracer.targets, totals }
    }

    /// Returns the indices of the cells that a cell refers to.
    fn targets_of(&self, index: usize) -> &[usize] {
        &self.targets[self.totals[index].targets..self.totals[index + 1].targets]
    }

    /// Returns how many datums a cell holds directly, including atoms.
    pub fn child_count(&self, index: usize) -> usize {
        self.totals[index + 1].visits - self.totals[index].visits
    }

    /// Phase 2: returns, for each cell, whether something outside the graph still reaches it.
    pub fn find_live(&self) -> Vec<bool> {
        // The graph knows these owners of a cell: its own handle in `cells`, and each reference.
        let mut known_owners = vec![1; self.cells.len()];
        for &target in &self.targets {
            known_owners[target] += 1;
        }
        let is_held_from_outside =
            |&index: &usize| self.cells[index].owners() != Some(known_owners[index]);

        let mut is_live = vec![false; self.cells.len()];
        let mut reached: Vec<usize> = (0..self.cells.len()).filter(is_held_from_outside).collect();
        while let Some(index) = reached.pop() {
            if !is_live[index] {
                is_live[index] = true;
                reached.extend(self.targets_of(index));
            }
        }
        is_live
    }

    /// Phase 3: returns, for each cell, whether a cycle or a managed value reaches it.
    ///
    /// This is Kahn's topological sort: remove a cell that nothing refers to, with its references,
    /// and repeat. The cells that are never removed are those on or after a cycle.
    pub fn find_reached_by_cycle(&self) -> Vec<bool> {
        // A managed value can close a cycle at any time, by changing its own fields, so it must
        // stay watched. It starts with one extra reference, and so is never removed.
        let mut incoming: Vec<usize> =
            self.cells.iter().map(|cell| if cell.is_container() { 0 } else { 1 }).collect();
        for &target in &self.targets {
            incoming[target] += 1;
        }

        let mut removable: Vec<usize> =
            (0..incoming.len()).filter(|&index| incoming[index] == 0).collect();
        while let Some(index) = removable.pop() {
            for &target in self.targets_of(index) {
                incoming[target] -= 1;
                if incoming[target] == 0 {
                    removable.push(target);
                }
            }
        }
        incoming.into_iter().map(|count| count > 0).collect()
    }
}

/// Iterates over the car and cdr of a pair, or the elements of a vector.
#[inline]
fn children(container: &MutValue) -> impl Iterator<Item = Held<'_, Mutable>> {
    let container = Held::new(container);
    (0..).map_while(move |index| container.child(index))
}
