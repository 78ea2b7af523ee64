//! Searching a list with a test.
//!
//! A search stops at its first match, so it can succeed in a dotted or circular list. If it reaches
//! a dotted tail or completes a cycle first, its `Walk` fails with an error that names `procedure`.
//!
//! `peek` lends the current element, `L::own` makes that element owned, and `step` moves on. The
//! loops step only after the test, so that at a match `walk.tail()` still starts with the match.
//!
//! A test for `any` or `every` returns a `Truth`: a `bool`, or a value that counts as true or false.

use super::in_place::discard_back;
use super::{count_pairs, split_at_mut};
use crate::chain::{Lockstep, Walk, finish_proper};
use crate::error::InProcedure;
use crate::{Chain, Error, MutValue, Truth};

/// Returns the first element that passes `test`. Stops at the first error of `test`.
#[inline]
pub(super) fn first_match<L: Chain, E: From<Error>>(
    procedure: &'static str,
    list: &L,
    mut test: impl FnMut(&L::Item) -> Result<bool, E>,
) -> Result<Option<L::Item>, E> {
    let mut walk = Walk::new(procedure, list);
    while let Some(item) = walk.peek()? {
        if test(&item)? {
            return Ok(Some(L::own(item)));
        }
        walk.step();
    }
    Ok(None)
}

/// Returns the tail of the list that starts with the first element that passes `test`.
#[inline]
pub(super) fn matching_tail<L: Chain>(
    procedure: &'static str,
    list: &L,
    mut test: impl FnMut(&L::Item) -> bool,
) -> Result<Option<L>, Error> {
    let mut walk = Walk::new(procedure, list);
    while let Some(item) = walk.peek()? {
        if test(&item) {
            return Ok(Some(walk.tail()));
        }
        walk.step();
    }
    Ok(None)
}

/// Returns the first element that passes `test`, in time linear in its index. The element is
/// shared.
///
/// # Errors
///
/// Fails if the search reaches a dotted tail, or goes around a cycle.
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
/// It also stops at the test's first error, and returns it.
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

/// Returns the shared tail that starts at the first element that passes `test`. Cost and errors are
/// as for [`find`].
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

/// Returns the index of the first element that passes `test`. Cost and errors are as for [`find`].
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
    let mut walk = Walk::new("list-index", list);
    let mut index = 0;
    while let Some(item) = walk.peek()? {
        if test(&item) {
            return Ok(Some(index));
        }
        walk.step();
        index += 1;
    }
    Ok(None)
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
    let mut rows = Lockstep::new("list-index", lists)?;
    let mut index = 0;
    while let Some(row) = rows.next()? {
        if test(row) {
            return Ok(Some(index));
        }
        index += 1;
    }
    Ok(None)
}

/// Which of `any` and `every` is being computed. The two share their loops.
#[derive(Clone, Copy, PartialEq)]
enum Quantifier {
    Any,
    Every,
}

impl Quantifier {
    #[inline]
    fn answer_for_empty_list<T: Truth>(self) -> T {
        T::from_bool(self == Self::Every)
    }

    /// Whether this result of the test is the final answer, whatever the other elements are.
    #[inline]
    fn is_decided_by<T: Truth>(self, result: &T) -> bool {
        match self {
            Self::Any => T::holds(result),
            Self::Every => !T::holds(result),
        }
    }
}

/// Computes `any` or `every`, and stops as soon as the answer is known.
///
/// As in Scheme, the answer is the result of the last call of `test`, and not just a `bool`.
#[inline]
fn any_or_every<L: Chain, T: Truth, E: From<Error>>(
    procedure: &'static str,
    quantifier: Quantifier,
    list: &L,
    mut test: impl FnMut(&L::Item) -> Result<T, E>,
) -> Result<T, E> {
    let mut walk = Walk::new(procedure, list);
    let mut answer = quantifier.answer_for_empty_list();
    while let Some(item) = walk.peek()? {
        answer = test(&item)?;
        if quantifier.is_decided_by(&answer) {
            break;
        }
        walk.step();
    }
    Ok(answer)
}

/// Computes `any` or `every` over several lists, and stops as soon as the answer is known.
///
/// `test` gets a row of one element from each list. The answer is the result of its last call.
fn any_or_every_n<L: Chain, T: Truth>(
    quantifier: Quantifier,
    mut rows: Lockstep<'_, L>,
    mut test: impl FnMut(&[L::Item]) -> T,
) -> Result<T, Error> {
    let mut answer = quantifier.answer_for_empty_list();
    while let Some(row) = rows.next()? {
        answer = test(row);
        if quantifier.is_decided_by(&answer) {
            break;
        }
    }
    Ok(answer)
}

/// Returns the first true result of `test`, or false. Cost and errors are as for [`find`].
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
/// It also stops at the test's first error, and returns it.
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
    any_or_every("any", Quantifier::Any, list, test)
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
    any_or_every_n(Quantifier::Any, Lockstep::new("any", lists)?, test)
}

/// Returns false as soon as `test` does, and otherwise the last result of `test`. An empty list
/// gives true. Cost and errors are as for [`find`].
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
/// It also stops at the test's first error, and returns it.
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
    any_or_every("every", Quantifier::Every, list, test)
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
    any_or_every_n(Quantifier::Every, Lockstep::new("every", lists)?, test)
}

/// Splits the list before the first element that fails `test`, into a new front and the shared
/// rest. Cost and errors are as for [`find`].
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(span(is_null, &scheme! { (() a ()) })?, (scheme! { (()) }, scheme! { (a ()) }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn span<L: Chain>(mut test: impl FnMut(&L::Item) -> bool, list: &L) -> Result<(L, L), Error> {
    let mut walk = Walk::new("span", list);
    let mut front = L::Builder::default();
    while let Some(item) = walk.peek()?
        && test(&item)
    {
        L::push(&mut front, L::own(item));
        walk.step();
    }
    Ok((finish_proper(front), walk.tail()))
}

/// SRFI 1's `break`: like [`span`], but splits before the first element that passes `test`.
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
    // If every element passes, no tail matches, and the result is the default, `()`.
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
    let first_failure = list_index(|item| !test(item), list).in_procedure("span!")?;
    let front_length = first_failure.unwrap_or_else(|| count_pairs(list));
    split_at_mut(list, front_length).in_procedure("span!")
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
    span_mut(test, list).map(discard_back).in_procedure("take-while!")
}
