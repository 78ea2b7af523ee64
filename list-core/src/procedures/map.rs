//! Calling a function on each element, always from left to right.
//!
//! A `Walk` goes along one list. A `Lockstep` goes along several until the shortest ends, and gives
//! a *row* at each step: the elements that have the same index, one from each list. Both fail in the
//! name of `procedure` if they meet a dotted tail or would never end.
//!
//! `L` is the type of the input list, and `O` is the type of the output list.
//! `Walk::for_copy` starts a walk along a list, but first refuses a list that is too long to copy.

use super::checks::check_min_length;
use super::in_place::car_of;
use super::{fold_n, pair_fold, pair_fold_n};
use crate::chain::{Lockstep, Walk};
use crate::error::InProcedure;
use crate::repr::{Field, Stores};
use crate::{Chain, Error, IntoItem, MapTo, MutValue};

/// Calls `f` on each element. Returns a new list of the results that are `Some`, ending in `tail`.
///
/// `map`, `map_star` and `filter_map` are all special cases of this function.
#[inline]
fn filter_map_onto<L: Chain, O: Chain, E: From<Error>>(
    procedure: &'static str,
    tail: O,
    mut f: impl FnMut(&L::Item) -> Result<Option<O::Item>, E>,
    list: &L,
) -> Result<O, E> {
    let mut walk = Walk::for_copy(procedure, list)?;
    let mut results = O::Builder::default();
    while let Some(item) = walk.next()? {
        if let Some(result) = f(&item)? {
            O::push(&mut results, result);
        }
    }
    Ok(O::finish(results, tail))
}

/// Calls `f` on each row. Returns a new list of the results that are `Some`, ending in `tail`.
fn filter_map_onto_n<'a, L: Chain + 'a, O: Chain, E: From<Error>>(
    procedure: &'static str,
    tail: O,
    mut f: impl FnMut(&[L::Item]) -> Result<Option<O::Item>, E>,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<O, E> {
    let mut rows = Lockstep::for_copy(procedure, lists)?;
    let mut results = O::Builder::default();
    while let Some(row) = rows.next()? {
        if let Some(result) = f(row)? {
            O::push(&mut results, result);
        }
    }
    Ok(O::finish(results, tail))
}

/// Returns a new list of the results of `f` for each element, from left to right, in linear time.
///
/// # Errors
///
/// Fails unless the list is proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(map(is_pair, &scheme! { (a (b)) })?, scheme! { (#f #t) });
/// assert_eq!(map(|word| word.len(), &List::from(["to", "be"]))?, List::from([2, 2]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[inline]
pub fn map<L: MapTo<R>, R>(mut f: impl FnMut(&L::Item) -> R, list: &L) -> Result<L::Output, Error> {
    try_map(|item| Ok(f(item)), list)
}

/// [`map`] with a function that can fail.
///
/// # Errors
///
/// It also stops at the function's first error, and returns it.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(try_map(car, &scheme! { ((a 1) (b 2)) })?, scheme! { (a b) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[inline]
pub fn try_map<L: MapTo<R>, R, E: From<Error>>(
    mut f: impl FnMut(&L::Item) -> Result<R, E>,
    list: &L,
) -> Result<L::Output, E> {
    filter_map_onto("map", L::Output::default(), |item| f(item).map(L::convert).map(Some), list)
}

/// [`map`] over several lists. `f` gets one element of each list, until the shortest ends. The
/// others may be circular.
///
/// # Errors
///
/// Fails if there is no list, if all are circular, or if a dotted tail is reached.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let lists = [&scheme! { (a b c) }, &scheme! { (1 2) }];
/// assert_eq!(map_n(|x| Value::cons(&x[0], &x[1]), lists)?, scheme! { ((a . 1) (b . 2)) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "map")]
pub fn map_n<'a, L: MapTo<R> + 'a, R>(
    mut f: impl FnMut(&[L::Item]) -> R,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<L::Output, Error> {
    try_map_n(|row| Ok(f(row)), lists)
}

/// [`map_n`] with a function that can fail.
///
/// # Errors
///
/// It also stops at the function's first error, and returns it.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let lists = [&scheme! { ((a) (b)) }, &scheme! { ((1) (2)) }];
/// assert_eq!(try_map_n(|x| append(&x[0], &x[1]), lists)?, scheme! { ((a 1) (b 2)) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn try_map_n<'a, L: MapTo<R> + 'a, R, E: From<Error>>(
    mut f: impl FnMut(&[L::Item]) -> Result<R, E>,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<L::Output, E> {
    filter_map_onto_n("map", L::Output::default(), |row| f(row).map(L::convert).map(Some), lists)
}

/// The same as [`map`], which already goes in order.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(map_in_order(is_null, &scheme! { (a ()) })?, scheme! { (#f #t) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "map-in-order")]
pub fn map_in_order<L: MapTo<R>, R>(
    f: impl FnMut(&L::Item) -> R,
    list: &L,
) -> Result<L::Output, Error> {
    map(f, list).in_procedure("map-in-order")
}

/// The same as [`map_n`].
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(map_in_order_n(|x| x.len(), [&scheme! { (a) }, &scheme! { (b) }])?, scheme! { (2) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "map-in-order")]
pub fn map_in_order_n<'a, L: MapTo<R> + 'a, R>(
    f: impl FnMut(&[L::Item]) -> R,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<L::Output, Error> {
    map_n(f, lists).in_procedure("map-in-order")
}

/// [`map`], ending in `tail`, which is shared.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(map_star(&scheme! { z }, is_null, &scheme! { (a ()) })?, scheme! { (#f #t . z) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "map*")]
pub fn map_star<L: Chain, O: Chain, R: IntoItem<O>>(
    tail: &O,
    mut f: impl FnMut(&L::Item) -> R,
    list: &L,
) -> Result<O, Error> {
    filter_map_onto("map*", tail.clone(), |item| Ok(Some(f(item).into_item())), list)
}

/// [`map_star`] over several lists, as [`map_n`] walks them.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     map_star_n(&scheme! { z }, |x| x.len(), [&scheme! { (a) }, &scheme! { (b) }])?,
///     scheme! { (2 . z) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "map*")]
pub fn map_star_n<'a, L: Chain + 'a, O: Chain, R: IntoItem<O>>(
    tail: &O,
    mut f: impl FnMut(&[L::Item]) -> R,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<O, Error> {
    filter_map_onto_n("map*", tail.clone(), |row| Ok(Some(f(row).into_item())), lists)
}

/// [`map`], keeping only the results that are `Some`.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(filter_map(Value::as_i64, &scheme! { (a 1 b 2) })?, scheme! { (1 2) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "filter-map")]
pub fn filter_map<L: MapTo<R>, R>(
    mut f: impl FnMut(&L::Item) -> Option<R>,
    list: &L,
) -> Result<L::Output, Error> {
    try_filter_map(|item| Ok(f(item)), list)
}

/// [`filter_map`] with a function that can fail.
///
/// # Errors
///
/// It also stops at the function's first error, and returns it.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let rows = scheme! { (((a . 1)) ((b . 2))) };
/// assert_eq!(try_filter_map(|row| assq(&scheme! { b }, row), &rows)?, scheme! { ((b . 2)) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn try_filter_map<L: MapTo<R>, R, E: From<Error>>(
    mut f: impl FnMut(&L::Item) -> Result<Option<R>, E>,
    list: &L,
) -> Result<L::Output, E> {
    filter_map_onto("filter-map", L::Output::default(), |item| Ok(f(item)?.map(L::convert)), list)
}

/// [`filter_map`] over several lists, as [`map_n`] walks them.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let lists = [&scheme! { (#t #f) }, &scheme! { (a b) }];
/// assert_eq!(filter_map_n(|x| x[0].is_true().then(|| x[1].clone()), lists)?, scheme! { (a) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "filter-map")]
pub fn filter_map_n<'a, L: MapTo<R> + 'a, R>(
    mut f: impl FnMut(&[L::Item]) -> Option<R>,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<L::Output, Error> {
    filter_map_onto_n("filter-map", L::Output::default(), |row| Ok(f(row).map(L::convert)), lists)
}

/// [`map`] in place: overwrites the cars once every result is known, and returns the list.
///
/// # Errors
///
/// Fails unless the list is proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(map_mut(is_null, &scheme! { mut (a ()) })?, scheme! { mut (#f #t) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "map!")]
pub fn map_mut<R: Into<MutValue>>(
    mut f: impl FnMut(&MutValue) -> R,
    list: &MutValue,
) -> Result<MutValue, Error> {
    map_mut_n(|row| f(&row[0]), [list])
}

/// [`map_mut`] over several lists. It overwrites the first list.
///
/// # Errors
///
/// Fails if the first list is missing or improper, or if another list is shorter.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     map_mut_n(|x| x[1].clone(), [&scheme! { mut (a b) }, &circular_list([0])])?,
///     scheme! { mut (0 0) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "map!")]
pub fn map_mut_n<'a, R: Into<MutValue>>(
    mut f: impl FnMut(&[MutValue]) -> R,
    lists: impl IntoIterator<Item = &'a MutValue>,
) -> Result<MutValue, Error> {
    let lists = Vec::from_iter(lists);
    // This fails if there is no list, so `lists[0]` exists.
    let mut rows = Lockstep::new("map!", lists.iter().copied())?;
    let pairs = Walk::new("map!", lists[0]).into_pairs()?;

    // No list may be shorter than the first.
    for &list in &lists {
        check_min_length("map!", list, pairs.len())?;
    }

    let mut results = Vec::with_capacity(pairs.len());
    for _ in 0..pairs.len() {
        // The rows end early only if `f` has shortened a list.
        let Some(row) = rows.next()? else { break };
        results.push(f(row).into());
    }
    // The last row still holds old elements, which must not be dropped during the return.
    drop(rows);

    let mut stores = Stores::default();
    for (pair, result) in pairs.iter().zip(results) {
        let needs_write = car_of(pair).address() != result.address();
        if needs_write {
            stores.set(pair, Field::Car, result);
        }
    }
    Ok(stores.finish(lists[0].clone()))
}

/// Calls `f` on each element, from left to right.
///
/// # Errors
///
/// Fails unless the list is proper. By then, `f` has been called on the elements.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let mut text = String::new();
/// for_each(|x| text += &x.to_string(), &scheme! { (a 1) })?;
/// assert_eq!(text, "a1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "for-each")]
pub fn for_each<L: Chain>(mut f: impl FnMut(&L::Item), list: &L) -> Result<(), Error> {
    try_for_each(
        |item| {
            f(item);
            Ok(())
        },
        list,
    )
}

/// [`for_each`] with a function that can fail.
///
/// # Errors
///
/// It also stops at the function's first error, and returns it.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let table = scheme! { mut ((a . 1) (b . 2)) };
/// try_for_each(|entry| set_cdr(entry, 0), &table)?;
/// assert_eq!(table, scheme! { mut ((a . 0) (b . 0)) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn try_for_each<L: Chain, E: From<Error>>(
    mut f: impl FnMut(&L::Item) -> Result<(), E>,
    list: &L,
) -> Result<(), E> {
    let mut walk = Walk::new("for-each", list);
    // Each cdr is read after the call, so the walk follows any change that `f` makes to that cdr.
    while let Some(item) = walk.peek()? {
        f(&item)?;
        walk.step();
    }
    Ok(())
}

/// [`for_each`] over several lists, as [`map_n`] walks them.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let mut sum = 0;
/// for_each_n(|n| sum += n[0] * n[1], [&List::from([1, 2]), &List::from([3, 4])])?;
/// assert_eq!(sum, 11);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "for-each")]
pub fn for_each_n<'a, L: Chain + 'a>(
    mut f: impl FnMut(&[L::Item]),
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<(), Error> {
    fold_n(|row, ()| f(row), (), lists).in_procedure("for-each")
}

/// [`for_each`] on the pairs. Each cdr is read before the call, so `f` may overwrite it.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let mut tails = Vec::new();
/// pair_for_each(|pair| tails.push(pair.to_string()), &scheme! { (a b) })?;
/// assert_eq!(tails, ["(a b)", "(b)"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "pair-for-each")]
pub fn pair_for_each<L: Chain>(mut f: impl FnMut(&L), list: &L) -> Result<(), Error> {
    pair_fold(|pair, ()| f(pair), (), list).in_procedure("pair-for-each")
}

/// [`pair_for_each`] over several lists, as [`map_n`] walks them.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let mut calls = 0;
/// pair_for_each_n(|_| calls += 1, [&scheme! { (a b) }, &scheme! { (c) }])?;
/// assert_eq!(calls, 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "pair-for-each")]
pub fn pair_for_each_n<'a, L: Chain + 'a>(
    mut f: impl FnMut(&[L]),
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<(), Error> {
    pair_fold_n(|pairs, ()| f(pairs), (), lists).in_procedure("pair-for-each")
}
