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

use super::tracer::Graph;
use super::{Child, MutValue, pool, watch};

/// The least *intake* between two automatic collections. That is the memory that the thread has
/// allocated, counted in cells.
const MIN_INTERVAL: usize = 1 << 15;
/// The work of tracing a cell is this, plus one for each of its children.
const WORK_PER_CELL: usize = 2;
/// The work for a cell counts this many times if a cycle reaches the cell, and otherwise once.
///
/// This is more than the work for one pair, so a new pair that no cycle reaches adds less than one
/// cell to the next interval. That keeps the intervals, and the pauses, short while a queue grows.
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

/// Starts the current interval again from now.
///
/// A collection does this first, because the user's `trace` may panic before the new interval is
/// known. The next collection then comes a whole interval later, and not at the next mutation.
#[inline]
fn postpone_next_collection() {
    schedule_after(SCHEDULE.get().interval);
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
/// You rarely need this. The collector runs by itself during mutation, at a cost proportional to
/// the memory allocated. It also runs when a thread ends. It misses a cycle only if the destructor
/// of a thread-local drops the cycle after that last run. Call this function at the end of such a
/// destructor.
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

impl CollectingGuard {
    /// Marks the thread as collecting. Returns `None` if it is collecting already.
    #[inline]
    fn enter() -> Option<Self> {
        let was_collecting = IS_COLLECTING.replace(true);
        if was_collecting { None } else { Some(Self) }
    }
}

impl Drop for CollectingGuard {
    fn drop(&mut self) {
        IS_COLLECTING.set(false);
    }
}

/// Runs one collection, which frees the garbage that can be reached from the roots.
///
/// It does nothing if a collection is running already, as when a destructor mutates a list. The
/// roots come from a closure, so that they are not gathered in that case.
fn collect_from(get_roots: impl FnOnce() -> Vec<MutValue>) -> Tally {
    let Some(guard) = CollectingGuard::enter() else { return Tally::default() };
    // `sweep` will schedule the next collection. This is a fallback, in case a `trace` panics first.
    postpone_next_collection();

    let graph = Graph::explore(get_roots());
    let tally = sweep(&graph);

    // The graph owns a count on each of its cells, so dropping it frees the garbage.
    drop(graph);
    drop(guard);
    tally
}

/// Finishes a collection, given the graph of the cells that the roots reach. It shortens the watch
/// list, schedules the next collection, and breaks the garbage cycles.
fn sweep(graph: &Graph) -> Tally {
    let is_live = graph.find_live();
    let is_reached_by_cycle = graph.find_reached_by_cycle();

    // A cell that no cycle reaches is on no cycle, so it need not be a root of the next collection.
    for (index, cell) in graph.cells.iter().enumerate() {
        if !is_reached_by_cycle[index] {
            watch::stop_watching_container(cell);
        }
    }

    let live_work = weighted_live_work(graph, &is_live, &is_reached_by_cycle);
    schedule_after(interval_for(live_work));

    let garbage_cells = break_cycles(graph, &is_live);
    Tally { garbage_cells, live_work }
}

/// Returns how much intake to allow before the next collection. The more work a collection takes,
/// the longer the interval.
///
/// After the division, a cell that a cycle reaches counts with its full work, and any other cell
/// with a fraction of it.
#[inline]
fn interval_for(weighted_live_work: usize) -> usize {
    MIN_INTERVAL.max(weighted_live_work / CYCLIC_WEIGHT)
}

/// Adds up the work of tracing the live cells, as an estimate of what the next collection will
/// cost. Both slices have one flag for each of the graph's cells.
///
/// A cell that a cycle reaches will be traced again, so it weighs more. Any other cell is traced
/// again only if a new mutation leads to it.
fn weighted_live_work(graph: &Graph, is_live: &[bool], is_reached_by_cycle: &[bool]) -> usize {
    let mut total = 0;
    for index in 0..graph.cells.len() {
        if is_live[index] {
            let work = WORK_PER_CELL + graph.child_count(index);
            let weight = if is_reached_by_cycle[index] { CYCLIC_WEIGHT } else { 1 };
            total += weight * work;
        }
    }
    total
}

/// Breaks the garbage cycles, by removing the children of each cell that is not live. Returns the
/// number of those cells.
fn break_cycles(graph: &Graph, is_live: &[bool]) -> usize {
    let mut removed_objects = Vec::new();
    let mut garbage_cells = 0;
    for (index, cell) in graph.cells.iter().enumerate() {
        if is_live[index] {
            continue;
        }
        garbage_cells += 1;
        match cell.as_managed() {
            // Only the user's code can reach the datums inside a managed value.
            Some(managed) => managed.clear(),
            None => remove_children(cell, &mut removed_objects),
        }
    }

    // Dropping the removed children can run the user's destructors, which may panic. So they are
    // dropped only now, when every garbage cell has been emptied.
    drop(removed_objects);
    garbage_cells
}

/// Sets each child of a pair or vector to `()`, without freeing the cells of the graph.
///
/// An old child that is an *object*, such as a string, a vector or a foreign value, is kept alive
/// in `removed_objects`. An old child that is a pair needs no keeping, because the caller's graph
/// owns it too.
fn remove_children(container: &MutValue, removed_objects: &mut Vec<MutValue>) {
    let mut index = 0;
    while let Some(old_child) = container.replace(Child::of(container, index), MutValue::NIL) {
        if old_child.object().is_some() {
            removed_objects.push(old_child);
        }
        index += 1;
    }
}

/// Makes this thread collect its cycles when it exits.
///
/// The pool runs that collection through a function pointer. So a program that never calls this
/// function does not link the collector.
#[inline]
pub(super) fn enable_collection_at_exit() {
    pool::EXIT_COLLECTION.set(collect_at_exit);
}

/// Collects again and again as a thread exits, until no cell is watched.
///
/// Each pass can leave work for the next, by uncovering a hidden cycle or by running a destructor
/// that makes a new one.
///
/// Some cells stay watched for ever, such as a cycle of managed values with no `clear`. So the loop
/// gives up once two passes, in a row or not, have failed to shorten the watch list.
fn collect_at_exit() {
    const MAX_FRUITLESS_PASSES: usize = 2;
    let mut fruitless_passes = 0;
    while watch::len() > 0 && fruitless_passes < MAX_FRUITLESS_PASSES {
        let watched_before = watch::len();
        // This runs in a thread-local's destructor, where an uncaught panic aborts the process.
        _ = panic::catch_unwind(collect_including_hidden_cycles);
        if watch::len() >= watched_before {
            fruitless_passes += 1;
        }
    }
}

/// Collects once, and then tries to free any chain of hidden cycles that this has uncovered. The
/// chain may have been made from either end, so both orders are tried.
fn collect_including_hidden_cycles() {
    let Tally { garbage_cells, live_work } = collect_from(watch::watched);
    if garbage_cells > 0 {
        let oldest_first = watch::watched_from_oldest();
        collect_from_each(oldest_first.clone().rev(), live_work);
        collect_from_each(oldest_first, live_work);
    }
}

/// Runs a separate, small collection from each root in turn, to free a chain of hidden cycles.
///
/// With the roots in the order of the chain, each collection frees one cycle and uncovers the next.
/// In another order the collections free little, so this gives up after `max_wasted_work`.
fn collect_from_each(roots: impl Iterator<Item = MutValue>, max_wasted_work: usize) {
    let mut wasted_work = 0;
    for root in roots {
        wasted_work += collect_and_measure_waste(root);
        if wasted_work > max_wasted_work {
            break;
        }
    }
}

/// Collects from one root, and returns the work that was spent on cells that are still there.
///
/// Those are the live cells, and any garbage that could not be freed, such as a cycle of managed
/// values with no `clear`. Each cell of such garbage counts as one unit of work.
fn collect_and_measure_waste(root: MutValue) -> usize {
    let watched_before = watch::len();
    let Tally { garbage_cells, live_work } = collect_from(|| vec![root]);

    // Every cycle has a watched cell, which leaves the watch list when it is freed.
    let was_garbage_freed = watch::len() < watched_before;
    if was_garbage_freed { live_work } else { live_work + garbage_cells }
}
