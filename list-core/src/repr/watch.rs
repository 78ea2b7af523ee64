//! The watch list: the cells of this thread through which a cycle may have been closed.
//!
//! The cycle collector starts from these cells. A cell is on the list while the `WATCHED` bit of
//! its count is set. The list owns no count, so a cell must be removed from it when the cell dies.
//!
//! The list is a hash map from a cell's *word*, which is its tagged address, to a *serial* number.
//! That number gives the order in which the cells were added, for the collection at thread exit.
//!
//! Besides pairs and vectors, the list has each *managed* value: a Rust value that reports the
//! datums it holds. The numbered invariants are in `repr/mod.rs`.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::mem::ManuallyDrop;

use foldhash::fast::FixedState;

use super::cell::WATCHED;
use super::word::Word;
use super::{MutValue, collector};

/// How many cells were added to the list before this one.
type Serial = usize;

thread_local! {
    // This has no destructor, because cells may still die in the destructors of other
    // thread-locals. Instead, it gives its memory back as it empties.
    static WATCH_LIST: ManuallyDrop<RefCell<HashMap<Word, Serial, FixedState>>> =
        const { ManuallyDrop::new(RefCell::new(HashMap::with_hasher(FixedState::with_seed(0)))) };
    static NEXT_SERIAL: Cell<Serial> = const { Cell::new(0) };
}

/// Returns whether this is a pair or vector that is on the list.
#[inline]
pub(super) fn is_watched(datum: &MutValue) -> bool {
    if !datum.word.is_counted() || !datum.is_container() {
        return false;
    }
    // SAFETY: `datum` keeps the counted cell live (invariant 2). It is a mutable container, so no
    // other thread can reach it (invariant 3).
    let count = unsafe { (*datum.word.cell()).count };
    count & WATCHED != 0
}

/// Stops watching a pair or vector that is on no cycle.
pub(super) fn stop_watching_container(datum: &MutValue) {
    if is_watched(datum) {
        // SAFETY: the cell is a live, mutable container, which no other thread can reach
        // (invariants 2 and 3).
        unsafe { (*datum.word.cell()).count &= !WATCHED };
        remove(datum.word);
    }
}

/// Puts a pair, a vector or a managed value on the list, unless it is there already. Panics for any
/// other datum.
///
/// A cell stays on the list until it dies. A pair or vector also leaves when the collector finds
/// that no cycle reaches it.
pub(super) fn add(datum: &MutValue) {
    assert!(datum.word.is_counted() && datum.is_traceable());
    // SAFETY: `datum` keeps the counted cell live (invariant 2). It is a mutable container or a
    // managed value, so no other thread can reach it (invariant 3).
    let count = unsafe { &mut (*datum.word.cell()).count };
    if *count & WATCHED != 0 {
        return;
    }
    *count |= WATCHED;

    // From here on, the thread may have a cycle.
    collector::enable_collection_at_exit();

    let serial = NEXT_SERIAL.get();
    NEXT_SERIAL.set(serial.wrapping_add(1));
    WATCH_LIST.with(|list| list.borrow_mut().insert(datum.word, serial));
}

/// Takes a cell off the list. The caller clears its `WATCHED` bit.
#[cold]
pub(super) fn remove(word: Word) {
    const MAX_CAPACITY_PER_CELL: usize = 16;
    WATCH_LIST.with(|list| {
        let mut list = list.borrow_mut();
        list.remove(&word);

        // The map has no destructor, so shrinking is the only way that its memory is freed.
        let len = list.len();
        let is_mostly_empty = len <= list.capacity() / MAX_CAPACITY_PER_CELL;
        if is_mostly_empty {
            let capacity_with_room_to_grow = 2 * len;
            list.shrink_to(capacity_with_room_to_grow);
        }
    });
}

pub(super) fn len() -> usize {
    WATCH_LIST.with(|list| list.borrow().len())
}

/// Returns a new handle on each watched cell.
pub(super) fn watched() -> Vec<MutValue> {
    // SAFETY: only mutable cells of this thread are added, and a dying cell leaves (invariant 7).
    let new_handle = |&word: &Word| unsafe { MutValue::clone_word(word) };
    WATCH_LIST.with(|list| list.borrow().keys().map(new_handle).collect())
}

/// Iterates over the cells that are watched now, in the order in which they were added.
///
/// The iterator keeps no cell alive. It makes each handle only when it comes to that cell, and
/// skips the cells that have left the list by then.
pub(super) fn watched_from_oldest() -> impl DoubleEndedIterator<Item = MutValue> + Clone {
    let mut snapshot = WATCH_LIST.with(|list| Vec::from_iter(list.borrow().clone()));
    snapshot.sort_unstable_by_key(|&(_, serial)| serial);
    snapshot.into_iter().filter_map(|(word, _)| handle_if_watched(word))
}

/// Returns a new handle on the watched cell that is at this word's address, if there is one.
fn handle_if_watched(old_word: Word) -> Option<MutValue> {
    // The old cell may have been freed, and a new one allocated at its address. The old pointer
    // would not be valid for that, so the list's own word is used.
    let word =
        WATCH_LIST.with(|list| list.borrow().get_key_value(&old_word).map(|(&word, _)| word))?;
    // SAFETY: the word is on the list now, so it is a live, mutable cell of this thread
    // (invariant 7).
    Some(unsafe { MutValue::clone_word(word) })
}

#[cfg(test)]
mod tests {
    use crate::{MutValue, set_cdr};

    #[test]
    fn a_queue_does_not_stay_on_the_list() {
        for (item_len, most) in [(2, 0), (20, 5000)] {
            let front = MutValue::list([0]);
            let mut back = front.clone();
            for _ in 0..20_000 {
                let pair = MutValue::list([MutValue::list(0..item_len)]);
                set_cdr(&back, &pair).unwrap();
                back = pair;
            }
            assert!(super::watched().len() <= most);
        }
    }
}
