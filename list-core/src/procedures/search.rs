//! Searching with a test. A search that succeeds looks no further, so it may succeed in a dotted or
//! circular list.

use super::in_place::front_of;
use super::{count_pairs, split_at_mut};
use crate::chain::{Lockstep, Walk, close};
use crate::error::InProcedure;
use crate::{Chain, Error, MutValue, Truth};

/// A walk that has stopped at the first element that passes `test`, or at the end.
#[inline]
pub(super) fn walk_to<'a, L: Chain, E: From<Error>>(
    procedure: &'static str,
    list: &'a L,
    mut test: impl FnMut(&L::Item) -> Result<bool, E>,
) -> Result<(Walk<'a, L>, Option<L::Ref<'a>>), E> {
    let mut walk = Walk::new(procedure, list);
    while let Some(item) = walk.peek()? {
        if test(&item)? {
            return Ok((walk, Some(item)));
        }
        walk.step();
    }
    Ok((walk, None))
}

#[inline]
pub(super) fn first_match<L: Chain, E: From<Error>>(
    procedure: &'static str,
    list: &L,
    test: impl FnMut(&L::Item) -> Result<bool, E>,
) -> Result<Option<L::Item>, E> {
    Ok(walk_to(procedure, list, test)?.1.map(L::own))
}

#[inline]
pub(super) fn matching_tail<L: Chain>(
    procedure: &'static str,
    list: &L,
    mut test: impl FnMut(&L::Item) -> bool,
) -> Result<Option<L>, Error> {
    walk_to(procedure, list, |item| Ok(test(item))).map(|(walk, item)| item.map(|_| walk.tail()))
}

/// Returns the first element that passes `test`, shared, in time linear in its position.
///
/// # Errors
///
/// Fails if the search reaches a dotted tail, or goes round a cycle.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(find(is_pair, &scheme! { (a (b) . c) })?, Some(scheme! { (b) }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn find<L: Chain>(
    mut test: impl FnMut(&L::Item) -> bool,
    list: &L,
) -> Result<Option<L::Item>, Error> {
    try_find(|item| Ok(test(item)), list)
}

/// [`find`] with a test that can fail.
///
/// # Errors
///
/// Also stops at the test's first error, and returns it.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(try_find(|x| bool::try_from(x), &scheme! { (#f #t 0) })?, Some(Value::TRUE));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn try_find<L: Chain, E: From<Error>>(
    test: impl FnMut(&L::Item) -> Result<bool, E>,
    list: &L,
) -> Result<Option<L::Item>, E> {
    first_match("find", list, test)
}

/// Returns the list from the first element that passes `test`, shared. Costs and fails
/// as [`find`] does.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(find_tail(is_pair, &scheme! { (a (b) c) })?, Some(scheme! { ((b) c) }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "find-tail")]
pub fn find_tail<L: Chain>(
    test: impl FnMut(&L::Item) -> bool,
    list: &L,
) -> Result<Option<L>, Error> {
    matching_tail("find-tail", list, test)
}

/// Returns the position of the first element that passes `test`. Costs and fails as [`find`] does.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(list_index(is_pair, &scheme! { (a (b)) })?, Some(1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "list-index")]
pub fn list_index<L: Chain>(
    mut test: impl FnMut(&L::Item) -> bool,
    list: &L,
) -> Result<Option<usize>, Error> {
    let mut tested = 0;
    let (_, found) = walk_to("list-index", list, |item| {
        tested += 1;
        Ok::<_, Error>(test(item))
    })?;
    Ok(found.map(|_| tested - 1))
}

/// [`list_index`] over several lists, as [`map_n`](crate::map_n) walks them.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(list_index_n(|x| x[0] == x[1], [&scheme! { (a b) }, &scheme! { (z b) }])?, Some(1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "list-index")]
pub fn list_index_n<'a, L: Chain + 'a>(
    mut test: impl FnMut(&[L::Item]) -> bool,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<Option<usize>, Error> {
    let (mut rows, mut index) = (Lockstep::new("list-index", lists)?, 0);
    while let Some(items) = rows.next()? {
        if test(items) {
            return Ok(Some(index));
        }
        index += 1;
    }
    Ok(None)
}

/// The first result of `test` whose truth is `decisive`, or else the last.
#[inline]
fn decide<L: Chain, T: Truth, E: From<Error>>(
    procedure: &'static str,
    decisive: bool,
    list: &L,
    mut test: impl FnMut(&L::Item) -> Result<T, E>,
) -> Result<T, E> {
    let mut latest = T::from_bool(!decisive);
    walk_to(procedure, list, |item| {
        latest = test(item)?;
        Ok::<_, E>(T::holds(&latest) == decisive)
    })?;
    Ok(latest)
}

fn decide_n<L: Chain, T: Truth>(
    mut rows: Lockstep<'_, L>,
    decisive: bool,
    mut test: impl FnMut(&[L::Item]) -> T,
) -> Result<T, Error> {
    let mut latest = T::from_bool(!decisive);
    while T::holds(&latest) != decisive
        && let Some(items) = rows.next()?
    {
        latest = test(items);
    }
    Ok(latest)
}

/// Returns the first true result of `test`, or false. Costs and fails as [`find`] does.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert!(any(is_pair, &scheme! { (a (b)) })?);
/// assert_eq!(any(Value::clone, &scheme! { (#f 7 8) })?, scheme! { 7 });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn any<L: Chain, T: Truth>(mut test: impl FnMut(&L::Item) -> T, list: &L) -> Result<T, Error> {
    try_any(|item| Ok(test(item)), list)
}

/// [`any`] with a test that can fail.
///
/// # Errors
///
/// Also stops at the test's first error, and returns it.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert!(try_any(is_null_list, &scheme! { ((a) () b) })?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn try_any<L: Chain, T: Truth, E: From<Error>>(
    test: impl FnMut(&L::Item) -> Result<T, E>,
    list: &L,
) -> Result<T, E> {
    decide("any", true, list, test)
}

/// [`any`] over several lists, as [`map_n`](crate::map_n) walks them.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert!(any_n(|x| x[0] == x[1], [&scheme! { (a b) }, &scheme! { (z b) }])?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "any")]
pub fn any_n<'a, L: Chain + 'a, T: Truth>(
    test: impl FnMut(&[L::Item]) -> T,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<T, Error> {
    decide_n(Lockstep::new("any", lists)?, true, test)
}

/// Returns false at the first false result of `test`, and otherwise its last result, or true for an
/// empty list. Costs and fails as [`find`] does.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert!(every(is_pair, &scheme! { ((a) (b)) })?);
/// assert_eq!(every(Value::clone, &scheme! { (7 8) })?, scheme! { 8 });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn every<L: Chain, T: Truth>(
    mut test: impl FnMut(&L::Item) -> T,
    list: &L,
) -> Result<T, Error> {
    try_every(|item| Ok(test(item)), list)
}

/// [`every`] with a test that can fail.
///
/// # Errors
///
/// Also stops at the test's first error, and returns it.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert!(try_every(is_null_list, &scheme! { (() b) }).is_err());
/// ```
pub fn try_every<L: Chain, T: Truth, E: From<Error>>(
    test: impl FnMut(&L::Item) -> Result<T, E>,
    list: &L,
) -> Result<T, E> {
    decide("every", false, list, test)
}

/// [`every`] over several lists, as [`map_n`](crate::map_n) walks them.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert!(every_n(|x| x[0] == x[1], [&scheme! { (a b) }, &scheme! { (a) }])?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "every")]
pub fn every_n<'a, L: Chain + 'a, T: Truth>(
    test: impl FnMut(&[L::Item]) -> T,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<T, Error> {
    decide_n(Lockstep::new("every", lists)?, false, test)
}

/// Splits before the first element that fails `test`: a new front and the shared rest. Costs and
/// fails as [`find`] does.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(span(is_null, &scheme! { (() a ()) })?, (scheme! { (()) }, scheme! { (a ()) }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn span<L: Chain>(mut test: impl FnMut(&L::Item) -> bool, list: &L) -> Result<(L, L), Error> {
    let mut front = L::Builder::default();
    let (walk, _) = walk_to("span", list, |item| {
        let passes = test(item);
        if passes {
            L::push(&mut front, item.clone());
        }
        Ok::<_, Error>(!passes)
    })?;
    Ok((close(front), walk.tail()))
}

/// SRFI 1's `break`: [`span`], but before the first element that passes `test`.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     list_break(is_pair, &scheme! { (a (b) c) })?,
///     (scheme! { (a) }, scheme! { ((b) c) }),
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "break")]
pub fn list_break<L: Chain>(
    mut test: impl FnMut(&L::Item) -> bool,
    list: &L,
) -> Result<(L, L), Error> {
    span(|item| !test(item), list).in_procedure("break")
}

/// Returns the new front that [`span`] gives.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(take_while(is_pair, &scheme! { ((a) b (c)) })?, scheme! { ((a)) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "take-while")]
pub fn take_while<L: Chain>(test: impl FnMut(&L::Item) -> bool, list: &L) -> Result<L, Error> {
    span(test, list).map(|(front, _)| front).in_procedure("take-while")
}

/// Returns the shared rest that [`span`] gives, and copies nothing.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(drop_while(is_pair, &scheme! { ((a) b (c)) })?, scheme! { (b (c)) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "drop-while")]
pub fn drop_while<L: Chain>(mut test: impl FnMut(&L::Item) -> bool, list: &L) -> Result<L, Error> {
    matching_tail("drop-while", list, |item| !test(item)).map(Option::unwrap_or_default)
}

/// [`span`] in place: ends the list before the first element that fails `test`.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     span_mut(is_pair, &scheme! { mut ((a) b) })?,
///     (scheme! { mut ((a)) }, scheme! { mut (b) }),
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "span!")]
pub fn span_mut(
    mut test: impl FnMut(&MutValue) -> bool,
    list: &MutValue,
) -> Result<(MutValue, MutValue), Error> {
    let index = list_index(|item| !test(item), list).in_procedure("span!")?;
    split_at_mut(list, index.unwrap_or_else(|| count_pairs(list))).in_procedure("span!")
}

/// [`list_break`] in place.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     list_break_mut(is_pair, &scheme! { mut (a (b)) })?,
///     (scheme! { mut (a) }, scheme! { mut ((b)) }),
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "break!")]
pub fn list_break_mut(
    mut test: impl FnMut(&MutValue) -> bool,
    list: &MutValue,
) -> Result<(MutValue, MutValue), Error> {
    span_mut(|item| !test(item), list).in_procedure("break!")
}

/// [`take_while`] in place. Use the result: if it is `()`, nothing has changed.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(take_while_mut(is_pair, &scheme! { mut ((a) b) })?, scheme! { mut ((a)) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "take-while!")]
pub fn take_while_mut(
    test: impl FnMut(&MutValue) -> bool,
    list: &MutValue,
) -> Result<MutValue, Error> {
    span_mut(test, list).map(front_of).in_procedure("take-while!")
}
