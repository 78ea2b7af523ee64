//! The two meanings of `(x)` where the default mapping expects an option.
//!
//! serde-lexpr writes `Some(x)` as `(x)`, but a person writes `(x)` for `Some(vec![x])`. Serde lets
//! us read a value only once, so we start on `x`, and keep the list `(x)` as a *fallback*. A type that
//! does not fit its datum uses the fallback instead.
//!
//! The doubt can last for several levels. Take `((1 2))` as an `Option<Vec<Vec<u8>>>`:
//!
//! | Type | Datum | Fallback | Outcome |
//! |---|---|---|---|
//! | `Vec<Vec<u8>>` | `(1 2)` | `((1 2))` | The datum is a list, so the doubt passes to its first element. |
//! | `Vec<u8>` | `1` | `(1 2)` | Only the fallback is a list, so it is used. |
//!
//! The outer `Vec` then sees that its first element has used a fallback. So it uses its own fallback too,
//! and reads any further elements from that.

use std::cell::Cell;

use crate::Value;

/// The list whose first element is being read, and which may be meant in place of that element.
#[derive(Clone, Copy)]
pub(super) struct Fallback<'de, 'a> {
    pub list: &'de Value,
    /// This tells the reader of the enclosing value which of the two was meant.
    pub is_used: &'a Cell<bool>,
}

impl<'de> Fallback<'de, '_> {
    /// Records that the list is what was meant, and returns it.
    pub fn mark_used_and_get_list(self) -> &'de Value {
        self.is_used.set(true);
        self.list
    }
}
