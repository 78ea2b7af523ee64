//! What the `_mut` procedures share. They check and decide first and write last, so that one that
//! fails has changed nothing.
//!
//! Whatever may hold the last count on an element is dropped before the result is returned: Rust
//! leaks a result if a destructor panics on the way out.

use crate::chain::Walk;
use crate::repr::{Field, Held, Stores};
use crate::{Error, MutValue};

#[inline]
pub(super) fn car_of(pair: &MutValue) -> MutValue {
    Held::new(pair).car().map(Held::into_owned).unwrap_or_default()
}

/// Chains the pairs together in this order, onto `tail`. Links that are already
/// right stay untouched.
#[inline]
pub(super) fn relink(pairs: Vec<MutValue>, tail: MutValue) -> MutValue {
    let mut stores = Stores::default();
    let list = relink_with(&mut stores, pairs, tail);
    stores.finish(list)
}

#[inline]
pub(super) fn relink_with(stores: &mut Stores, pairs: Vec<MutValue>, tail: MutValue) -> MutValue {
    pairs.into_iter().rfold(tail, |rest, pair| {
        if Held::new(&pair).cdr().is_some_and(|cdr| cdr.address() != rest.address()) {
            stores.set(&pair, Field::Cdr, rest);
        }
        pair
    })
}

/// The pairs of a proper list whose elements pass `test`, and the others.
pub(super) fn sort_out(
    procedure: &'static str,
    list: &MutValue,
    mut test: impl FnMut(&MutValue) -> Result<bool, Error>,
) -> Result<(Vec<MutValue>, Vec<MutValue>), Error> {
    let (mut passed, mut failed) = (Vec::new(), Vec::new());
    for pair in Walk::new(procedure, list).into_pairs()? {
        if test(&car_of(&pair))? { &mut passed } else { &mut failed }.push(pair);
    }
    Ok((passed, failed))
}

/// Unlinks the elements that fail `test`.
pub(super) fn retain_mut(
    procedure: &'static str,
    list: &MutValue,
    test: impl FnMut(&MutValue) -> Result<bool, Error>,
) -> Result<MutValue, Error> {
    Ok(relink(front_of(sort_out(procedure, list, test)?), MutValue::NIL))
}

pub(super) fn front_of<T>((front, back): (T, T)) -> T {
    drop(back);
    front
}
