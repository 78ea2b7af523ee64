//! Cutting a list at an index, counted from its front or from its end.
//!
//! The part before the cut is a copy, and the part after it is shared. The `_mut` procedures copy
//! nothing: they overwrite the last cdr before the cut with `()`.

use super::checks::{check_min_length, check_range, finite_length, tail_after, too_few_pairs};
use super::in_place::discard_back;
use crate::chain::build;
use crate::error::{InProcedure, check_room};
use crate::repr::{Field, Held};
use crate::{Chain, Error, MutValue};

/// Returns a new list of the first `k` elements, in O(`k`) time. The list may be
/// dotted or circular.
///
/// # Errors
///
/// Fails if the list has fewer than `k` pairs, or the result would not fit in memory.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(take(&scheme! { (a b . c) }, 2)?, scheme! { (a b) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn take<L: Chain>(list: &L, k: usize) -> Result<L, Error> {
    let is_too_short = k > 0 && L::item_at(list, k - 1).is_none();
    if is_too_short {
        return Err(too_few_pairs("take", list, k as u128));
    }
    check_room(k).in_procedure("take")?;

    // The list may be circular. Unlike a `Walk`, a plain cursor goes around as often as needed.
    let mut cursor = L::cursor(list);
    let items = std::iter::from_fn(|| {
        let item = L::peek(&cursor)?;
        L::step(&mut cursor);
        Some(item)
    });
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

/// Returns the shared tail after the first `k` pairs. Takes O(`k`) time, or O(log n) for a
/// `RaList`. The list may be dotted or circular.
///
/// # Errors
///
/// Fails if the list has fewer than `k` pairs.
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
    tail_after("list-tail", list, k)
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
    let front = take(list, k).in_procedure("split-at")?;
    let back = tail_after("split-at", list, k)?;
    Ok((front, back))
}

/// [`split_at`] in place: ends the list after `k` pairs. If `k` is 0, the front is `()`, and
/// nothing changes.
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
    if k == 0 {
        return Ok((MutValue::NIL, list.clone()));
    }
    let Some(last_of_front) = distinct_pair_at(list, k - 1) else {
        return Err(too_few_pairs("split-at!", list, k as u128));
    };

    let back = list_tail(&last_of_front, 1)?;
    last_of_front.set(Field::Cdr, MutValue::NIL);
    Ok((list.clone(), back))
}

/// Returns the pair with this index, or `None` if the list has too few distinct pairs.
///
/// For example, a cycle of two pairs has none at index 2, so it cannot be cut after three elements.
#[inline]
fn distinct_pair_at(list: &MutValue, index: usize) -> Option<MutValue> {
    let pair = MutValue::tail_after(list, index)?;
    if !pair.is_pair() {
        return None;
    }
    let mut earlier_pairs = std::iter::successors(Some(Held::new(list)), Held::cdr).take(index);
    let is_repeated = earlier_pairs.any(|earlier| earlier.is_eq(&pair));
    if is_repeated { None } else { Some(pair) }
}

/// [`take`] in place, in O(`k`) time. Use the result: if `k` is 0, it is `()`, and the list is
/// unchanged.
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
    split_at_mut(list, k).map(discard_back).in_procedure("take!")
}

/// Returns the number of pairs before the last `k`. Fails on a circular or too short list.
fn count_before_last<L: Chain>(
    procedure: &'static str,
    list: &L,
    k: usize,
) -> Result<usize, Error> {
    let length = finite_length(procedure, list)?;
    length.checked_sub(k).ok_or_else(|| too_few_pairs(procedure, list, k as u128))
}

/// Returns the last `k` pairs and any dotted tail, in linear time. They are shared.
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
    list_tail(list, count_before_last("take-right", list, k)?)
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
    take(list, count_before_last("drop-right", list, k)?).in_procedure("drop-right")
}

/// [`drop_right`] in place. Use the result: if no element remains, it is `()`, and the list is
/// unchanged.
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
    take_mut(list, count_before_last("drop-right!", list, k)?)
}

/// Returns a new proper list of all but the last element, in linear time.
///
/// # Errors
///
/// Fails if the list has no pair, or is circular.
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

/// [`except_last_pair`] in place. Use the result: a list of one pair gives `()`, and is unchanged.
///
/// # Errors
///
/// Fails if the list has no pair, or is circular.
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
    // A circular list has no length, so this checks only that `start` is not after `end`.
    let range = check_range(start, end, usize::MAX).in_procedure("sublist")?;
    check_min_length("sublist", list, end)?;

    take(&list_tail(list, start)?, range.len()).in_procedure("sublist")
}
