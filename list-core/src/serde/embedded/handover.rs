//! Passes a datum between a `Value` and one of this library's mappings, outside serde's data model.
//!
//! Through serde, a `Value` can pass only its text in the default dialect. That text lacks the spelling
//! of numbers, so KiCad's `1.10` would become `1.1`. So for the duration of the call, the sender also
//! offers the datum itself in a thread-local. The receiver takes that if it is there, and otherwise reads
//! the text, as when serde has buffered the call and replays it later.

use std::cell::Cell;

use crate::Value;

thread_local! {
    static OFFERED: Cell<Option<Value>> = const { Cell::new(None) };
}

/// The datum stays on offer until it is taken, or until this guard is dropped.
pub(super) struct Offer(());

impl Offer {
    pub fn new(datum: &Value) -> Self {
        // This fails only while the thread is ending. The receiver then reads the text.
        _ = OFFERED.try_with(|offered| offered.set(Some(datum.clone())));
        Self(())
    }
}

impl Drop for Offer {
    fn drop(&mut self) {
        drop(take_offered());
    }
}

pub(super) fn take_offered() -> Option<Value> {
    OFFERED.try_with(Cell::take).unwrap_or(None)
}
