//! Reclaiming cycles by trial deletion.
//!
//! Among the cells reachable from the watch list, one that has more owners than references from
//! the others is held from outside, and keeps alive all that it reaches. The rest is garbage. It
//! is emptied rather than freed, and counting does the freeing: so this file needs no `unsafe`, and
//! a wrong report from a managed value cannot free a cell that is in use.

#![deny(unsafe_code)]

use std::cell::Cell;
use std::panic;

use super::{Child, Held, MutValue, pool, watch};
use crate::table::AddressMap;

/// The least intake, in cells, between two automatic collections.
const LEAST_INTERVAL: usize = 1 << 15;
/// Above the work for one pair, so that the intervals, and the pauses, do not grow with a queue.
const DISCOUNT: usize = 5;

thread_local! {
    /// The intake at the last collection, and how much more is allowed before the next.
    static SCHEDULE: Cell<(usize, usize)> = const { Cell::new((0, LEAST_INTERVAL)) };
    static IS_COLLECTING: Cell<bool> = const { Cell::new(false) };
}

/// Receives the datums that a [`Managed`](super::Managed) value holds.
#[derive(Debug)]
pub struct Tracer {
    cells: Vec<MutValue>,
    /// The place in `cells` of each cell that may be met twice.
    places: AddressMap<usize>,
    /// The references among the cells, grouped by where they start.
    targets: Vec<usize>,
    /// How many datums have been looked at, atoms too.
    visits: usize,
}

/// How far the exploration had come when it turned to a cell.
#[derive(Clone, Copy, Default)]
struct Start {
    targets: usize,
    visits: usize,
}

impl Tracer {
    /// Reports one datum that the value owns.
    pub fn visit(&mut self, datum: &MutValue) {
        self.add_reference(Held::new(datum));
    }

    fn add_reference(&mut self, target: Held<'_, super::Mutable>) {
        self.visits += 1;
        if !target.is_traceable() {
            return;
        }
        let next = self.cells.len();
        let place =
            if target.may_be_shared() { *self.places.get_or(target.address(), next) } else { next };
        if place == next {
            self.cells.push(target.into_owned());
        }
        self.targets.push(place);
    }

    /// Follows all references. Returns the start of each cell, and the end.
    fn explore(&mut self) -> Vec<Start> {
        let mut starts = vec![Start::default()];
        while let Some(cell) = self.cells.get(starts.len() - 1).cloned() {
            match cell.as_managed() {
                Some(managed) => managed.trace(self),
                None => {
                    let cell = Held::new(&cell);
                    (0..)
                        .map_while(|index| cell.child(index))
                        .for_each(|child| self.add_reference(child));
                }
            }
            starts.push(Start { targets: self.targets.len(), visits: self.visits });
        }
        starts
    }

    /// The cells that no cycle and no managed value leads to. A store that puts one on a cycle will
    /// watch a cell again, but a managed value can change unseen.
    fn acyclic(&self, starts: &[Start]) -> Vec<bool> {
        let mut references =
            Vec::from_iter(self.cells.iter().map(|cell| usize::from(!cell.is_container())));
        self.targets.iter().for_each(|&target| references[target] += 1);
        let mut peeled =
            Vec::from_iter((0..references.len()).filter(|&place| references[place] == 0));
        while let Some(place) = peeled.pop() {
            for &target in &self.targets[starts[place].targets..starts[place + 1].targets] {
                references[target] -= 1;
                peeled.extend((references[target] == 0).then_some(target));
            }
        }
        references.into_iter().map(|count| count == 0).collect()
    }

    fn liveness(&self, starts: &[Start]) -> Vec<bool> {
        // Each cell starts with the handle in `cells`.
        let mut known_owners = vec![1; self.cells.len()];
        self.targets.iter().for_each(|&target| known_owners[target] += 1);
        let mut is_live = vec![false; self.cells.len()];
        let mut reached: Vec<usize> = (0..self.cells.len())
            .filter(|&place| self.cells[place].owners() != Some(known_owners[place]))
            .collect();
        while let Some(place) = reached.pop() {
            if !std::mem::replace(&mut is_live[place], true) {
                reached.extend(&self.targets[starts[place].targets..starts[place + 1].targets]);
            }
        }
        is_live
    }
}

/// Frees this thread's unreachable cycles now, and returns how many pairs, vectors and managed
/// values they held.
///
/// You rarely need this. Collection also runs during mutation, at a cost proportional to the memory
/// allocated, and when a thread ends. Only a cycle that a thread-local's destructor lets go after
/// that last collection is missed; call this at the end of such a destructor.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let ring = scheme! { mut (a b) };
/// set_cdr(&cdr(&ring)?, &ring)?;
/// assert_eq!(collect_cycles(), 0);
/// drop(ring);
/// assert_eq!(collect_cycles(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn collect_cycles() -> usize {
    collect_from(watch::watched).garbage
}

/// What a collection found.
#[derive(Default)]
struct Tally {
    garbage: usize,
    /// The work of tracing what is not garbage.
    live_work: usize,
}

/// Collects among the cells that can be reached from these.
fn collect_from(starts: impl FnOnce() -> Vec<MutValue>) -> Tally {
    struct Running;
    impl Drop for Running {
        fn drop(&mut self) {
            IS_COLLECTING.set(false);
        }
    }
    if IS_COLLECTING.replace(true) {
        return Tally::default();
    }
    let _running = Running;
    // So that a `trace` that panics does not do so again at every store.
    SCHEDULE.set((pool::intake(), SCHEDULE.get().1));

    let cells = starts();
    let places = cells.iter().enumerate().map(|(place, cell)| (cell.address(), place)).collect();
    let mut tracer = Tracer { cells, places, targets: Vec::new(), visits: 0 };
    let starts = tracer.explore();
    let is_live = tracer.liveness(&starts);
    let garbage = || tracer.cells.iter().zip(&is_live).filter(|(_, is_live)| !**is_live);

    // Live cells are traced again next time, so the wait grows with the work that they took. Those
    // that are dismissed count for less: only a new store can lead to them again.
    let mut live_work = 0;
    for (place, is_acyclic) in tracer.acyclic(&starts).into_iter().enumerate() {
        if is_acyclic {
            watch::dismiss(&tracer.cells[place]);
        }
        let work = 2 + starts[place + 1].visits - starts[place].visits;
        live_work += usize::from(is_live[place]) * if is_acyclic { work } else { DISCOUNT * work };
    }
    SCHEDULE.set((pool::intake(), LEAST_INTERVAL.max(live_work / DISCOUNT)));
    let tally = Tally { garbage: garbage().count(), live_work };
    // What the cells held is dropped last, so a destructor that panics finds every cycle broken.
    let mut contents = Vec::new();
    garbage().for_each(|(cell, _)| empty(cell, &mut contents));
    tally
}

fn empty(cell: &MutValue, contents: &mut Vec<MutValue>) {
    if let Some(managed) = cell.as_managed() {
        return managed.clear();
    }
    let cell = Held::new(cell);
    for (index, child) in (0..).map_while(|index| cell.child(index)).enumerate() {
        cell.replace(Child::of(&cell, index), MutValue::NIL);
        contents.extend(Some(child.into_owned()).filter(|child| child.object().is_some()));
    }
}

#[inline]
pub(super) fn collect_if_due() {
    let (last, interval) = SCHEDULE.get();
    if pool::intake().wrapping_sub(last) >= interval {
        collect_cycles();
    }
}

pub(super) fn collect_at_exit() {
    // Freeing one cycle can let go of another, held by a foreign value that does not report it, or
    // a destructor can make one. But a managed value with no `clear` is garbage for ever.
    let (mut watched, mut spare_passes) = (watch::len(), 2);
    while watched > 0 && spare_passes > 0 {
        // A panic that left a thread-local's destructor would abort the process.
        _ = panic::catch_unwind(|| {
            let Tally { garbage, live_work } = collect_from(watch::watched);
            if garbage > 0 {
                let cells = watch::watched_from_oldest();
                collect_singly(cells.clone().rev(), live_work);
                collect_singly(cells, live_work);
            }
        });
        let before = std::mem::replace(&mut watched, watch::len());
        spare_passes -= usize::from(watched >= before);
    }
}

/// Frees a chain of hidden cycles in one pass, if they were made in this order. It gives up once
/// it has wasted as much work as a whole collection would.
fn collect_singly(cells: impl Iterator<Item = MutValue>, allowance: usize) {
    let mut wasted = 0;
    for cell in cells {
        let before = watch::len();
        let Tally { garbage, live_work } = collect_from(|| vec![cell]);
        // A managed value with no `clear` stays, and would be traced again from each of its cycle.
        wasted += live_work + if watch::len() < before { 0 } else { garbage };
        if wasted > allowance {
            break;
        }
    }
}
