//! The watch list: the cells of this thread through which a cycle may have been closed.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::mem::ManuallyDrop;

use foldhash::fast::FixedState;

use super::MutValue;
use super::cell::WATCHED;
use super::word::Word;

/// How many cells were put on the list before this one.
type Turn = usize;

thread_local! {
    // No destructor, because cells may still die in the destructors of other thread-locals. It
    // gives its memory back as it empties instead.
    static WATCH_LIST: ManuallyDrop<RefCell<HashMap<Word, Turn, FixedState>>> =
        const { ManuallyDrop::new(RefCell::new(HashMap::with_hasher(FixedState::with_seed(0)))) };
    static NEXT_TURN: Cell<Turn> = const { Cell::new(0) };
}

#[inline]
pub(super) fn is_watched(datum: &MutValue) -> bool {
    // SAFETY: the cell is counted and live, and only this thread can reach it (invariant 3).
    datum.word.is_counted()
        && datum.is_container()
        && unsafe { (*datum.word.cell()).count } & WATCHED != 0
}

/// Stops watching a pair or vector that is on no cycle.
pub(super) fn dismiss(datum: &MutValue) {
    if is_watched(datum) {
        // SAFETY: as in `is_watched`.
        unsafe { (*datum.word.cell()).count &= !WATCHED };
        remove(datum.word);
    }
}

/// Watches a pair, a vector or a managed value, until it dies or is dismissed.
pub(super) fn add(datum: &MutValue) {
    assert!(datum.word.is_counted() && datum.is_traceable());
    // SAFETY: the cell is counted and live, and only this thread can reach it (invariant 3).
    let count = unsafe { &mut (*datum.word.cell()).count };
    if *count & WATCHED == 0 {
        *count |= WATCHED;
        super::pool::EXIT_COLLECTION.set(super::collector::collect_at_exit);
        let turn = NEXT_TURN.replace(NEXT_TURN.get().wrapping_add(1));
        WATCH_LIST.with(|list| list.borrow_mut().insert(datum.word, turn));
    }
}

/// Takes a cell off the list.
#[cold]
pub(super) fn remove(word: Word) {
    WATCH_LIST.with(|list| {
        let mut list = list.borrow_mut();
        list.remove(&word);
        let len = list.len();
        if len <= list.capacity() / 16 {
            list.shrink_to(2 * len);
        }
    });
}

pub(super) fn len() -> usize {
    WATCH_LIST.with(|list| list.borrow().len())
}

/// A new handle on each watched cell.
pub(super) fn watched() -> Vec<MutValue> {
    // SAFETY: listed cells are live, mutable, and this thread's (invariant 7).
    let revive = |&word: &Word| unsafe { MutValue::clone_word(word) };
    WATCH_LIST.with(|list| list.borrow().keys().map(revive).collect())
}

/// As [`watched`], from the oldest, but a handle is only made when its cell is reached. So cells
/// may die meanwhile.
pub(super) fn watched_from_oldest() -> impl DoubleEndedIterator<Item = MutValue> + Clone {
    let mut listed = WATCH_LIST.with(|list| Vec::from_iter(list.borrow().clone()));
    listed.sort_unstable_by_key(|&(_, turn)| turn);
    listed.into_iter().filter_map(|(word, _)| {
        // The list's own word, since another cell may have this address by now.
        let word =
            WATCH_LIST.with(|list| list.borrow().get_key_value(&word).map(|(&word, _)| word))?;
        // SAFETY: as in `watched`, since the word is on the list now.
        Some(unsafe { MutValue::clone_word(word) })
    })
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
