//! The cycle collector: when it runs, and what it does with the garbage that `tracer` finds.
//!
//! A collection starts from the *watched* cells, through which a store may have closed a cycle. It
//! only *empties* the garbage, which breaks the cycles, and then reference counting frees it. So no
//! `unsafe` is needed, and a wrong report from a managed value cannot free a cell that is in use.
//!
//! The next collection is due when the thread's *intake*, the memory it allocates, matches the
//! *work* of tracing the live cells last time. That keeps the cost proportional to allocation.
//!
//! A cycle is *hidden* while a foreign value holds it without reporting it. Such a cycle looks live
//! until that value is freed, so a chain of hidden cycles needs one collection for each.

#![deny(unsafe_code)]

use std::cell::Cell;
use std::panic;

use super::tracer::{Graph, children};
use super::{Child, MutValue, pool, watch};

/// The least intake, in cells, between two automatic collections.
const MIN_INTERVAL: usize = 1 << 15;
/// The work of tracing a cell is this, plus one for each of its children.
const WORK_PER_CELL: usize = 2;
/// An acyclic cell weighs 1 for each unit of work, and any other cell weighs this. It is more than
/// the work for one pair, so that the intervals, and the pauses, do not grow with a queue.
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
    /// The weighted work of tracing the cells that are not garbage.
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
/// It does nothing if a collection is running already, as when a destructor mutates a list.
fn collect_from(get_roots: impl FnOnce() -> Vec<MutValue>) -> Tally {
    let was_collecting = IS_COLLECTING.replace(true);
    if was_collecting {
        return Tally::default();
    }
    let _guard = CollectingGuard;
    // If the user's `trace` panics below, the next store must not start another collection at once.
    schedule_after(SCHEDULE.get().interval);

    let graph = Graph::explore(get_roots());
    let is_live = graph.find_live();
    let is_acyclic = graph.find_acyclic();
    for (index, cell) in graph.cells.iter().enumerate() {
        if is_acyclic[index] {
            watch::dismiss(cell);
        }
    }

    let live_work = weigh_live_work(&graph, &is_live, &is_acyclic);
    // Dividing takes the weight out again, so that an acyclic cell counts as a fraction of its
    // work.
    schedule_after(MIN_INTERVAL.max(live_work / CYCLIC_WEIGHT));

    // The removed objects are dropped last, so that a destructor that panics leaves no cycle whole.
    let mut removed_objects = Vec::new();
    let mut garbage_cells = 0;
    for (index, cell) in graph.cells.iter().enumerate() {
        if !is_live[index] {
            garbage_cells += 1;
            empty(cell, &mut removed_objects);
        }
    }
    Tally { garbage_cells, live_work }
}

/// Adds up the work of tracing the live cells, as an estimate of what the next collection will
/// cost.
///
/// A cell that a cycle leads to will be traced again, so it weighs more. An acyclic cell is no
/// longer watched, and is traced again only if a new store leads to it.
fn weigh_live_work(graph: &Graph, is_live: &[bool], is_acyclic: &[bool]) -> usize {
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
/// Dropping an object, such as a foreign value, can run the user's destructors. So children that
/// are objects go to `removed_objects`, for the caller to drop once all the cycles are broken.
fn empty(cell: &MutValue, removed_objects: &mut Vec<MutValue>) {
    if let Some(managed) = cell.as_managed() {
        return managed.clear();
    }
    for (index, child) in children(cell).enumerate() {
        cell.replace(Child::of(cell, index), MutValue::NIL);
        if child.object().is_some() {
            removed_objects.push(child.into_owned());
        }
    }
}

/// Collects again and again as a thread exits, until no cell is watched or that seems hopeless.
///
/// One collection is not enough: freeing a cycle can uncover a hidden one, and a destructor can
/// make a new one. But a managed value with no `clear` stays watched for ever, so the loop needs a
/// limit.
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

/// Runs a small collection from each root in turn. If the roots are in the order of a chain of
/// hidden cycles, each collection uncovers the next cycle, and the whole chain is freed in linear
/// time.
///
/// In any other order the work is wasted, so this gives up after wasting `max_wasted_work`.
fn collect_from_each(roots: impl Iterator<Item = MutValue>, max_wasted_work: usize) {
    let mut wasted_work = 0;
    for root in roots {
        let watched_before = watch::len();
        let Tally { garbage_cells, live_work } = collect_from(|| vec![root]);

        wasted_work += live_work;
        // Garbage that stays watched could not be freed: it is a cycle of managed values that have
        // no `clear`. It would be traced again from each of them, so it counts as waste too.
        if watch::len() >= watched_before {
            wasted_work += garbage_cells;
        }
        if wasted_work > max_wasted_work {
            break;
        }
    }
}
