//! The cycle collector: when it runs, and what it does with the garbage that `tracer` finds.
//!
//! A collection traces the cells that its *roots* reach. The roots are *watched* cells, through
//! which a mutation may have closed a cycle. Removing the children of each garbage cell breaks the
//! cycles, and reference counting then frees them. The next collection is due once the thread has
//! allocated enough to pay for the *work* of tracing the live cells again.
//!
//! A *foreign* value is a user's Rust value inside a datum. It is *managed* if it reports the
//! datums that it holds (`trace`), and may then also be able to drop them (`clear`).
//!
//! A cycle is *hidden* while a foreign value holds it without reporting it. Such a cycle looks live
//! until that value is freed, so a chain of hidden cycles needs one collection for each.
//!
//! The schedule keeps the cost of collection proportional to allocation. The collector frees
//! nothing itself. So it needs no `unsafe`, and a wrong report from a managed value cannot free a
//! cell that is in use.

#![deny(unsafe_code)]

use std::cell::Cell;
use std::panic;

use super::tracer::{Graph, children};
use super::{Child, MutValue, pool, watch};

/// The least *intake* between two automatic collections. That is the memory that the thread has
/// allocated, counted in cells.
const MIN_INTERVAL: usize = 1 << 15;
/// The work of tracing a cell is this, plus one for each of its children.
const WORK_PER_CELL: usize = 2;
/// How many times as much the work for a cell counts if a cycle leads to it, as if none does.
///
/// This is more than the work for one pair, so a new acyclic pair adds less than one cell to the
/// next interval. Otherwise the intervals, and the pauses, would grow along with a growing queue.
const CYCLIC_WEIGHT: usize = 5;

#[derive(Clone, Copy)]
struct Schedule {
    /// The thread's intake at the last collection.
    last_intake: usize,
    /// How much more intake is allowed before the next collection.
    interval: usize,
}

thread_local! {
    static SCHEDULE: Cell<Schedule> =
        const { Cell::new(Schedule { last_intake: 0, interval: MIN_INTERVAL }) };
    static IS_COLLECTING: Cell<bool> = const { Cell::new(false) };
}

/// Makes the next collection due after this much more intake.
fn schedule_after(interval: usize) {
    SCHEDULE.set(Schedule { last_intake: pool::intake(), interval });
}

#[inline]
pub(super) fn collect_if_due() {
    let Schedule { last_intake, interval } = SCHEDULE.get();
    if pool::intake().wrapping_sub(last_intake) >= interval {
        collect_cycles();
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
    collect_from(watch::watched).garbage_cells
}

/// What a collection found.
#[derive(Default)]
struct Tally {
    garbage_cells: usize,
    /// The work of tracing the cells that are not garbage, as [`weighted_live_work`] counts it.
    live_work: usize,
}

/// A guard that clears [`IS_COLLECTING`] when a collection ends, even by a panic.
struct CollectingGuard;

impl Drop for CollectingGuard {
    fn drop(&mut self) {
        IS_COLLECTING.set(false);
    }
}

/// Frees the garbage that can be reached from the roots, and schedules the next collection.
///
/// It does nothing if a collection is running already, as when a destructor mutates a list. The
/// roots come from a closure, so that they are not gathered in that case.
fn collect_from(get_roots: impl FnOnce() -> Vec<MutValue>) -> Tally {
    let was_collecting = IS_COLLECTING.replace(true);
    if was_collecting {
        return Tally::default();
    }
    let _clears_is_collecting = CollectingGuard;
    // The user's `trace` may panic before the new interval is known. Restarting the old interval
    // first ensures that the very next mutation does not start another collection.
    schedule_after(SCHEDULE.get().interval);

    let graph = Graph::explore(get_roots());
    let is_live = graph.find_live();

    // A cell that no cycle leads to need not be a root again, so it is taken off the watch list.
    let is_acyclic = graph.find_acyclic();
    for (index, cell) in graph.cells.iter().enumerate() {
        if is_acyclic[index] {
            watch::dismiss(cell);
        }
    }

    let live_work = weighted_live_work(&graph, &is_live, &is_acyclic);
    schedule_after(interval_for(live_work));

    // Dropping these children can run destructors, which may panic. So they are kept until this
    // function returns, when all the cycles have been broken.
    let mut removed_objects = Vec::new();
    let mut garbage_cells = 0;
    for (index, cell) in graph.cells.iter().enumerate() {
        if !is_live[index] {
            garbage_cells += 1;
            remove_children(cell, &mut removed_objects);
        }
    }
    Tally { garbage_cells, live_work }
}

/// Returns how much intake to allow before the next collection, given the weighted work of this
/// one.
///
/// After the division, a cell that a cycle leads to counts with its full work, and an acyclic cell
/// with a fraction of it.
#[inline]
fn interval_for(weighted_live_work: usize) -> usize {
    MIN_INTERVAL.max(weighted_live_work / CYCLIC_WEIGHT)
}

/// Adds up the work of tracing the live cells, as an estimate of what the next collection will
/// cost. `is_live` and `is_acyclic` have one flag for each of the graph's cells.
///
/// A cell that a cycle leads to will be traced again, so it weighs more. An *acyclic* cell, which
/// no cycle leads to, is no longer watched. It is traced again only if a new mutation leads to it.
fn weighted_live_work(graph: &Graph, is_live: &[bool], is_acyclic: &[bool]) -> usize {
    let mut total = 0;
    for index in 0..graph.cells.len() {
        if is_live[index] {
            let work = WORK_PER_CELL + graph.child_count(index);
            let weight = if is_acyclic[index] { 1 } else { CYCLIC_WEIGHT };
            total += weight * work;
        }
    }
    total
}

/// Breaks the references from a garbage cell: clears a managed value, or sets each child of a pair
/// or vector to `()`.
///
/// Freeing a child of a pair or vector can run the user's destructors, so that must wait until all
/// the cycles are broken. A child that is a pair is kept alive by the caller's graph. Any other
/// child with a cell is an *object*, and goes to `removed_objects`, which the caller drops later.
fn remove_children(cell: &MutValue, removed_objects: &mut Vec<MutValue>) {
    if let Some(managed) = cell.as_managed() {
        return managed.clear();
    }
    for (index, child) in children(cell).enumerate() {
        // `child` is a clone, so dropping the old child that `replace` returns frees nothing.
        cell.replace(Child::of(cell, index), MutValue::NIL);
        if child.object().is_some() {
            removed_objects.push(child.into_owned());
        }
    }
}

/// Collects again and again as a thread exits, until no cell is watched.
///
/// One collection is not enough: freeing a cycle can uncover a hidden one, and a destructor can
/// make a new one. But some cells stay watched for ever, such as a cycle of managed values that do
/// not implement `clear`. So the loop gives up after two passes that did not shorten the watch
/// list.
pub(super) fn collect_at_exit() {
    const MAX_FRUITLESS_PASSES: usize = 2;
    let mut fruitless_passes = 0;
    while watch::len() > 0 && fruitless_passes < MAX_FRUITLESS_PASSES {
        let watched_before = watch::len();
        // This runs in a thread-local's destructor, where an uncaught panic would abort the
        // process.
        _ = panic::catch_unwind(collect_with_hidden_cycles);
        if watch::len() >= watched_before {
            fruitless_passes += 1;
        }
    }
}

/// Collects once, and then tries to free any chain of hidden cycles that this has uncovered. The
/// chain may have been made from either end, so both orders are tried.
fn collect_with_hidden_cycles() {
    let Tally { garbage_cells, live_work } = collect_from(watch::watched);
    if garbage_cells > 0 {
        let oldest_first = watch::watched_from_oldest();
        collect_from_each(oldest_first.clone().rev(), live_work);
        collect_from_each(oldest_first, live_work);
    }
}

/// Runs a separate, small collection from each root in turn, to free a chain of hidden cycles.
///
/// Suppose that cycle A hides B, and B hides C. With the roots in the order A, B, C, each
/// collection frees one cycle and uncovers the next, so the whole chain takes linear time.
///
/// In another order, a collection only finds that its cycle still looks live. Work that frees
/// nothing is *wasted*, and this gives up once there has been more than `max_wasted_work`.
fn collect_from_each(roots: impl Iterator<Item = MutValue>, max_wasted_work: usize) {
    let mut wasted_work = 0;
    for root in roots {
        let watched_before = watch::len();
        let Tally { garbage_cells, live_work } = collect_from(|| vec![root]);

        wasted_work += live_work;
        // Freed cells leave the watch list. If the list has not shrunk, any garbage was not freed,
        // as happens to a cycle of managed values with no `clear`. So tracing it was wasted too.
        let is_list_shorter = watch::len() < watched_before;
        if !is_list_shorter {
            wasted_work += garbage_cells;
        }
        if wasted_work > max_wasted_work {
            break;
        }
    }
}
