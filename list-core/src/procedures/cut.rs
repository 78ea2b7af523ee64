//! Cutting a list at a position.

use super::in_place::front_of;
use super::sequences::check_range;
use super::{finite_pairs, too_few};
use crate::chain::build;
use crate::error::{InProcedure, check_room};
use crate::repr::{Field, Held};
use crate::{Chain, Error, MutValue};

/// Returns a new list of the first `k` elements, in O(`k`) time. The list may be
/// dotted or circular.
///
/// # Errors
///
/// Fails if it has fewer than `k` pairs, or the result would not fit in memory.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(take(&scheme! { (a b . c) }, 2)?, scheme! { (a b) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn take<L: Chain>(list: &L, k: usize) -> Result<L, Error> {
    if k > 0 && L::item_at(list, k - 1).is_none() {
        return Err(too_few("take", list, k as u128));
    }
    check_room(k).in_procedure("take")?;
    let mut cursor = L::cursor(list);
    let items = std::iter::from_fn(|| L::peek(&cursor).inspect(|_| _ = L::step(&mut cursor)));
    Ok(build(items.take(k).map(L::own), L::default()))
}

/// The same as [`take`].
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(list_head(&scheme! { (a b c) }, 1)?, scheme! { (a) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "list-head")]
pub fn list_head<L: Chain>(list: &L, k: usize) -> Result<L, Error> {
    take(list, k).in_procedure("list-head")
}

/// Returns what follows the first `k` pairs, shared. Takes O(`k`) time, or O(log n) for a `RaList`.
/// The list may be dotted or circular.
///
/// # Errors
///
/// Fails if it has fewer than `k` pairs.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(list_tail(&scheme! { (1 2 3 . 4) }, 2)?, scheme! { (3 . 4) });
///
/// let error = list_tail(&scheme! { (1 2) }, 3).unwrap_err();
/// assert_eq!(error.to_string(), "list-tail: expected at least 3 pairs, found 2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "list-tail")]
#[inline]
pub fn list_tail<L: Chain>(list: &L, k: usize) -> Result<L, Error> {
    L::tail_after(list, k).ok_or_else(|| too_few("list-tail", list, k as u128))
}

/// SRFI 1's `drop`: the same as [`list_tail`].
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(list_drop(&scheme! { (a . b) }, 1)?, scheme! { b });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "drop")]
pub fn list_drop<L: Chain>(list: &L, k: usize) -> Result<L, Error> {
    list_tail(list, k).in_procedure("drop")
}

/// Returns both [`take`] and [`list_drop`]: a new front and the shared rest, in O(`k`) time.
///
/// # Errors
///
/// Fails as `take` does.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(split_at(&scheme! { (a b c) }, 1)?, (scheme! { (a) }, scheme! { (b c) }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "split-at")]
pub fn split_at<L: Chain>(list: &L, k: usize) -> Result<(L, L), Error> {
    take(list, k).and_then(|front| Ok((front, list_tail(list, k)?))).in_procedure("split-at")
}

/// [`split_at`] in place: ends the list after `k` pairs. For 0 the front is `()`, and nothing changes.
///
/// # Errors
///
/// Fails if the list has fewer than `k` distinct pairs.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let list = scheme! { mut (a b c) };
/// let (_, rest) = split_at_mut(&list, 1)?;
/// assert_eq!((list, rest), (scheme! { mut (a) }, scheme! { mut (b c) }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "split-at!")]
#[inline]
pub fn split_at_mut(list: &MutValue, k: usize) -> Result<(MutValue, MutValue), Error> {
    let Some(last_index) = k.checked_sub(1) else { return Ok((MutValue::NIL, list.clone())) };
    // Past one lap of a cycle, the cut would leave fewer than `k` elements.
    let mut pairs = std::iter::successors(Some(Held::new(list)), Held::cdr);
    let last = MutValue::tail_after(list, last_index)
        .filter(|last| {
            last.is_pair() && !pairs.by_ref().take(last_index).any(|pair| pair.is_eq(last))
        })
        .ok_or_else(|| too_few("split-at!", list, k as u128))?;
    let rest = list_tail(&last, 1)?;
    last.set(Field::Cdr, MutValue::NIL);
    Ok((list.clone(), rest))
}

/// [`take`] in place, in O(`k`) time. Use the result: for 0 it is `()`, and nothing changes.
///
/// # Errors
///
/// Fails if the list has fewer than `k` distinct pairs.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(take_mut(&scheme! { mut (a b c) }, 2)?, scheme! { mut (a b) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "take!")]
#[inline]
pub fn take_mut(list: &MutValue, k: usize) -> Result<MutValue, Error> {
    split_at_mut(list, k).map(front_of).in_procedure("take!")
}

/// How many pairs come before the last `k`.
fn all_but<L: Chain>(procedure: &'static str, list: &L, k: usize) -> Result<usize, Error> {
    finite_pairs(procedure, list)?.checked_sub(k).ok_or_else(|| too_few(procedure, list, k as u128))
}

/// Returns the last `k` pairs, shared, with any dotted tail. Takes linear time.
///
/// # Errors
///
/// Fails if the list is circular, or has fewer than `k` pairs.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(take_right(&scheme! { (a b . c) }, 1)?, scheme! { (b . c) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "take-right")]
pub fn take_right<L: Chain>(list: &L, k: usize) -> Result<L, Error> {
    list_tail(list, all_but("take-right", list, k)?)
}

/// Returns a new proper list of all but the last `k` elements, in linear time.
///
/// # Errors
///
/// Fails if the list is circular, or has fewer than `k` pairs.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(drop_right(&scheme! { (a b . c) }, 1)?, scheme! { (a) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "drop-right")]
pub fn drop_right<L: Chain>(list: &L, k: usize) -> Result<L, Error> {
    take(list, all_but("drop-right", list, k)?).in_procedure("drop-right")
}

/// [`drop_right`] in place. Use the result: if nothing is left it is `()`, and nothing changes.
///
/// # Errors
///
/// Fails if the list is circular, or has fewer than `k` pairs.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(drop_right_mut(&scheme! { mut (a b c) }, 2)?, scheme! { mut (a) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "drop-right!")]
#[inline]
pub fn drop_right_mut(list: &MutValue, k: usize) -> Result<MutValue, Error> {
    take_mut(list, all_but("drop-right!", list, k)?)
}

/// Returns a new proper list of all but the last element, in linear time.
///
/// # Errors
///
/// Fails if there is no pair, or on a circular list.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(except_last_pair(&scheme! { (a b . c) })?, scheme! { (a) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "except-last-pair")]
pub fn except_last_pair<L: Chain>(pair: &L) -> Result<L, Error> {
    drop_right(pair, 1).in_procedure("except-last-pair")
}

/// [`except_last_pair`] in place. Use the result: one pair gives `()`, and is not changed.
///
/// # Errors
///
/// Fails if there is no pair, or on a circular list.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(except_last_pair_mut(&scheme! { mut (a b) })?, scheme! { mut (a) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "except-last-pair!")]
#[inline]
pub fn except_last_pair_mut(pair: &MutValue) -> Result<MutValue, Error> {
    drop_right_mut(pair, 1).in_procedure("except-last-pair!")
}

/// Returns a new list of the elements from `start` up to `end`, in O(`end`) time.
///
/// # Errors
///
/// Fails if `start` is after `end`, or the list has fewer than `end` pairs.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(sublist(&scheme! { (a b c d) }, 1, 3)?, scheme! { (b c) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn sublist<L: Chain>(list: &L, start: usize, end: usize) -> Result<L, Error> {
    let range = check_range(start, end, usize::MAX).in_procedure("sublist")?;
    L::tail_after(list, end).ok_or_else(|| too_few("sublist", list, end as u128))?;
    take(&list_tail(list, start)?, range.len()).in_procedure("sublist")
}
