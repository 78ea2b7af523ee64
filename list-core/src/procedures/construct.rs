//! Making lists.
//!
//! Most of these procedures make whichever list type `L` the caller asks for. They push elements
//! onto an `L::Builder`, which `finish_proper` then turns into a proper list. A procedure that is given a
//! length calls `check_room` first, so that a huge length is an error and does not exhaust memory.

use super::checks::finite_length;
use super::last_pair;
use crate::chain::{Walk, build, finish_proper};
use crate::error::{InProcedure, check_room};
use crate::repr::Field;
use crate::{Chain, Error, IntoItem, MutValue, Numeric};

/// Returns a new list of the items, in linear time.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let numbers: Value = list([1, 2]);
/// assert_eq!(numbers, scheme! { (1 2) });
/// ```
#[must_use]
pub fn list<L: Chain>(items: impl IntoIterator<Item: IntoItem<L>>) -> L {
    cons_star(items, L::default())
}

/// Returns the items followed by `tail`, in time linear in the items. `tail` is shared.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(cons_star([1, 2], scheme! { z }), scheme! { (1 2 . z) });
/// ```
#[doc(alias = "cons*")]
#[must_use]
pub fn cons_star<L: Chain>(items: impl IntoIterator<Item: IntoItem<L>>, tail: L) -> L {
    build(items.into_iter().map(IntoItem::into_item), tail)
}

/// Returns a list of `k` clones of `fill`. Takes O(`k`) time, or O(log `k`) for a `RaList`.
///
/// # Errors
///
/// Fails if the list would not fit in memory.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(make_list::<Value>(3, 0)?, scheme! { (0 0 0) });
/// assert!(make_list::<Value>(usize::MAX, 0).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "make-list")]
pub fn make_list<L: Chain>(k: usize, fill: impl IntoItem<L>) -> Result<L, Error> {
    L::repeated(fill.into_item(), k).in_procedure("make-list")
}

/// Returns a new list of the results of `element` for 0, 1, … `k` − 1, in that order.
///
/// # Errors
///
/// Fails if the list would not fit in memory.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let squares: Value = list_tabulate(4, |i| i * i)?;
/// assert_eq!(squares, scheme! { (0 1 4 9) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "list-tabulate")]
pub fn list_tabulate<L: Chain, R: IntoItem<L>>(
    k: usize,
    mut element: impl FnMut(usize) -> R,
) -> Result<L, Error> {
    try_list_tabulate(k, |index| Ok(element(index)))
}

/// [`list_tabulate`] with a function that can fail.
///
/// # Errors
///
/// It also stops at the function's first error, and returns it.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let tails: Value = try_list_tabulate(3, |k| list_tail(&scheme! { (a b) }, k))?;
/// assert_eq!(tails, scheme! { ((a b) (b) ()) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn try_list_tabulate<L: Chain, R: IntoItem<L>, E: From<Error>>(
    k: usize,
    mut element: impl FnMut(usize) -> Result<R, E>,
) -> Result<L, E> {
    check_room(k).in_procedure("list-tabulate")?;
    let mut items = L::Builder::default();
    for index in 0..k {
        L::push(&mut items, element(index)?.into_item());
    }
    Ok(finish_proper(items))
}

/// Copies the pairs along the cdrs, in linear time. The elements and a dotted tail are shared, and
/// an atom is returned unchanged.
///
/// # Errors
///
/// Fails on a circular list.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(list_copy(&scheme! { (a b . c) })?, scheme! { (a b . c) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "list-copy")]
pub fn list_copy<L: Chain>(object: &L) -> Result<L, Error> {
    let length = finite_length("list-copy", object)?;
    let mut walk = Walk::for_copy("list-copy", object)?;
    let mut copy = L::Builder::default();
    // Counting stops the walk just before a dotted tail, where it would fail.
    for _ in 0..length {
        if let Some(item) = walk.next()? {
            L::push(&mut copy, L::own(item));
        }
    }
    Ok(L::finish(copy, walk.tail()))
}

/// Returns a new list of the numbers 0, 1, … `count` − 1, in linear time.
///
/// # Errors
///
/// Fails if the list would not fit in memory, or if a number would not fit the element type.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(iota::<Value>(3)?, scheme! { (0 1 2) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn iota<L: Chain<Item: Numeric>>(count: usize) -> Result<L, Error> {
    let zero = Numeric::from_bit(false);
    let one = Numeric::from_bit(true);
    arithmetic_sequence(count, &zero, &one).in_procedure("iota")
}

/// [`iota`] with a start and a step: element `i` is `start + i * step`. If either is inexact, so
/// are all elements.
///
/// # Errors
///
/// It also fails if `start` or `step` is not a number.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(iota_from::<Value>(3, 0, -0.5)?, scheme! { (0.0 -0.5 -1.0) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "iota")]
pub fn iota_from<L: Chain<Item: Numeric>>(
    count: usize,
    start: impl IntoItem<L>,
    step: impl IntoItem<L>,
) -> Result<L, Error> {
    arithmetic_sequence(count, &start.into_item(), &step.into_item()).in_procedure("iota")
}

/// Returns the list `start`, `start + step`, `start + 2 * step`, … with `count` elements.
fn arithmetic_sequence<L: Chain<Item: Numeric>>(
    count: usize,
    start: &L::Item,
    step: &L::Item,
) -> Result<L, Error> {
    check_room(count)?;

    // The last element is computed here only for its errors. That finds an overflow before the list
    // is built, and checks that `start` and `step` are numbers even if `count` is 0.
    let last_index = count.saturating_sub(1);
    Numeric::nth(start, step, last_index)?;

    let mut numbers = L::Builder::default();
    for index in 0..count {
        L::push(&mut numbers, Numeric::nth(start, step, index)?);
    }
    Ok(finish_proper(numbers))
}

/// Returns a circular list of the items, in linear time: its last cdr is its first pair. With no
/// items, it returns `()`.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(circular_list([1, 2]).to_string(), "#0=(1 2 . #0#)");
/// ```
#[doc(alias = "circular-list")]
pub fn circular_list(items: impl IntoIterator<Item: Into<MutValue>>) -> MutValue {
    let ring: MutValue = items.into_iter().collect();
    // `last_pair` fails only if there are no items.
    if let Ok(last) = last_pair(&ring) {
        last.set(Field::Cdr, ring.clone());
    }
    ring
}

/// Returns a circular list of `k` pairs that all hold `fill`, in O(`k`) time. If `k` is 0, it
/// returns `()`.
///
/// # Errors
///
/// Fails if the list would not fit in memory.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(make_circular_list(2, 0)?.to_string(), "#0=(0 0 . #0#)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "make-circular-list")]
pub fn make_circular_list(k: usize, fill: impl Into<MutValue>) -> Result<MutValue, Error> {
    check_room(k).in_procedure("make-circular-list")?;
    Ok(circular_list(std::iter::repeat_n(fill.into(), k)))
}

/// Builds a list from `seed`. Until `stop(&seed)` is true, it adds `element(&seed)` and continues
/// with `next(seed)`.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let halves: Value = unfold(|&n| n == 0, |&n| n, |n| n / 2, 10);
/// assert_eq!(halves, scheme! { (10 5 2 1) });
/// ```
pub fn unfold<L: Chain, S, R: IntoItem<L>>(
    stop: impl FnMut(&S) -> bool,
    element: impl FnMut(&S) -> R,
    next: impl FnMut(S) -> S,
    seed: S,
) -> L {
    unfold_onto(stop, element, next, seed, |_| L::default())
}

/// [`unfold`], but the list ends in `tail(last_seed)`.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(unfold_onto(|&n| n == 3, |&n| n, |n| n + 1, 1, Value::from), scheme! { (1 2 . 3) });
/// ```
#[doc(alias = "unfold")]
pub fn unfold_onto<L: Chain, S, R: IntoItem<L>>(
    mut stop: impl FnMut(&S) -> bool,
    mut element: impl FnMut(&S) -> R,
    mut next: impl FnMut(S) -> S,
    mut seed: S,
    tail: impl FnOnce(S) -> L,
) -> L {
    let mut items = L::Builder::default();
    while !stop(&seed) {
        L::push(&mut items, element(&seed).into_item());
        seed = next(seed);
    }
    L::finish(items, tail(seed))
}

/// [`unfold`], but the first seed gives the last element.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let digits: Value = unfold_right(|&n| n == 0, |n| n % 10, |n| n / 10, 123);
/// assert_eq!(digits, scheme! { (1 2 3) });
/// ```
#[doc(alias = "unfold-right")]
pub fn unfold_right<L: Chain, S, R: IntoItem<L>>(
    stop: impl FnMut(&S) -> bool,
    element: impl FnMut(&S) -> R,
    next: impl FnMut(S) -> S,
    seed: S,
) -> L {
    unfold_right_onto(stop, element, next, seed, L::default())
}

/// [`unfold_right`], ending in `tail`, which is shared.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     unfold_right_onto(|&n| n == 3, |&n| n, |n| n + 1, 1, scheme! { z }),
///     scheme! { (2 1 . z) },
/// );
/// ```
#[doc(alias = "unfold-right")]
pub fn unfold_right_onto<L: Chain, S, R: IntoItem<L>>(
    mut stop: impl FnMut(&S) -> bool,
    mut element: impl FnMut(&S) -> R,
    mut next: impl FnMut(S) -> S,
    mut seed: S,
    mut tail: L,
) -> L {
    while !stop(&seed) {
        tail = L::prepend(element(&seed).into_item(), tail);
        seed = next(seed);
    }
    tail
}
