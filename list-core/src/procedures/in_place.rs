//! Helpers for the `_mut` procedures, which reuse the pairs of a mutable list.
//!
//! Those procedures follow two rules:
//!
//! 1. They run all checks and callbacks before their first write, so a failure changes nothing.
//! 2. They drop all that they no longer need before they return. Dropping an element may run a
//!    user's destructor, and Rust leaks a return value if a destructor panics during the return.
//!
//! All the writes of one call go through one `Stores`. It keeps the overwritten values alive until
//! its `finish`, so that no destructor sees a list that is half changed.

use crate::chain::Walk;
use crate::repr::{Field, Held, Stores};
use crate::{Error, MutValue};

/// Returns the car of a datum that is known to be a pair.
#[inline]
pub(super) fn car_of(pair: &MutValue) -> MutValue {
    Held::new(pair).car().map(Held::into_owned).unwrap_or_default()
}

/// Whether the cdr of `pair` is another object than `wanted`.
#[inline]
fn cdr_differs(pair: &MutValue, wanted: &MutValue) -> bool {
    Held::new(pair).cdr().is_some_and(|cdr| cdr.address() != wanted.address())
}

/// Links the pairs into one list, in the given order and ending in `tail`, and returns that list.
#[inline]
pub(super) fn relink(pairs: Vec<MutValue>, tail: MutValue) -> MutValue {
    let mut stores = Stores::default();
    let list = relink_with(&mut stores, pairs, tail);
    stores.finish(list)
}

/// Links the pairs into one list, in the given order and ending in `tail`, and returns that list.
///
/// Unlike [`relink`], it uses the caller's `stores`, so that one call can make several lists.
#[inline]
pub(super) fn relink_with(stores: &mut Stores, pairs: Vec<MutValue>, tail: MutValue) -> MutValue {
    // The list is built from its end: each pair in turn goes in front of `list`.
    let mut list = tail;
    for pair in pairs.into_iter().rev() {
        // A write is slow, because it checks for new cycles. Many cdrs are right already.
        if cdr_differs(&pair, &list) {
            stores.set(&pair, Field::Cdr, list);
        }
        list = pair;
    }
    list
}

/// The pairs of a list, in their order, divided by whether their elements passed a test.
pub(super) struct Partition {
    pub passed: Vec<MutValue>,
    pub failed: Vec<MutValue>,
}

/// Divides the pairs of a proper list by whether their elements pass `test`. It changes no pair.
pub(super) fn partition_pairs(
    procedure: &'static str,
    list: &MutValue,
    mut test: impl FnMut(&MutValue) -> Result<bool, Error>,
) -> Result<Partition, Error> {
    let mut passed = Vec::new();
    let mut failed = Vec::new();
    for pair in Walk::new(procedure, list).into_pairs()? {
        if test(&car_of(&pair))? {
            passed.push(pair);
        } else {
            failed.push(pair);
        }
    }
    Ok(Partition { passed, failed })
}

/// Unlinks the pairs whose elements fail `test`, and returns the list of the remaining pairs.
pub(super) fn retain_mut(
    procedure: &'static str,
    list: &MutValue,
    test: impl FnMut(&MutValue) -> Result<bool, Error>,
) -> Result<MutValue, Error> {
    let Partition { passed, failed } = partition_pairs(procedure, list, test)?;
    // By rule 2, the unwanted pairs are dropped here and not during the return.
    drop(failed);
    Ok(relink(passed, MutValue::NIL))
}

/// Returns the front of a list that has been split. By rule 2, it drops the back first.
#[inline]
pub(super) fn discard_back((front, back): (MutValue, MutValue)) -> MutValue {
    drop(back);
    front
}
