//! The watch list: the cells of this thread through which a cycle may have been closed.

use std::cell::RefCell;
use std::collections::HashSet;
use std::mem::ManuallyDrop;

use foldhash::fast::FixedState;

use super::MutValue;
use super::cell::WATCHED;
use super::word::Word;

thread_local! {
    // No destructor, because cells may still die in the destructors of other thread-locals. It
    // gives its memory back as it empties instead.
    static WATCH_LIST: ManuallyDrop<RefCell<HashSet<Word, FixedState>>> =
        const { ManuallyDrop::new(RefCell::new(HashSet::with_hasher(FixedState::with_seed(0)))) };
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
        forget(datum.word);
    }
}

/// Watches a pair, a vector or a managed value, until it dies or is dismissed.
pub(super) fn remember(datum: &MutValue) {
    assert!(datum.word.is_counted() && datum.is_traceable());
    // SAFETY: the cell is counted and live, and only this thread can reach it (invariant 3).
    let count = unsafe { &mut (*datum.word.cell()).count };
    if *count & WATCHED == 0 {
        *count |= WATCHED;
        WATCH_LIST.with(|list| list.borrow_mut().insert(datum.word));
    }
}

/// Takes a cell off the list.
#[cold]
pub(super) fn forget(word: Word) {
    WATCH_LIST.with(|list| {
        let mut list = list.borrow_mut();
        list.remove(&word);
        let len = list.len();
        if len <= list.capacity() / 16 {
            list.shrink_to(2 * len);
        }
    });
}

/// A new handle on each watched cell.
pub(super) fn watched() -> Vec<MutValue> {
    // SAFETY: listed cells are live, mutable, and this thread's (invariant 7).
    let revive = |&word: &Word| unsafe { MutValue::clone_word(word) };
    WATCH_LIST.with(|list| list.borrow().iter().map(revive).collect())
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
