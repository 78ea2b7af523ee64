//! Deleting the elements that match a given value, or that match an earlier element.
//!
//! Each procedure makes a *test*, which returns `Ok(true)` for an element to keep, and passes it to
//! `retain` or `retain_mut`. These two call the test once for each element, from left to right.

use std::collections::HashSet;
use std::hash::Hash;

use super::filter::retain;
use super::in_place::retain_mut;
use crate::error::InProcedure;
use crate::table::AddressMap;
use crate::{Chain, Datum, Error, Mode, MutValue, is_eq, is_equal, is_eqv};

/// Returns a new list without the elements equal to `x`, in linear time.
///
/// # Errors
///
/// Fails unless the list is proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(delete(&scheme! { (1) }, &scheme! { ((1) 2 (1)) })?, scheme! { (2) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn delete<L: Chain<Item: PartialEq>>(x: &L::Item, list: &L) -> Result<L, Error> {
    delete_by(x, list, is_equal)
}

/// [`delete`] with a comparator, which gets `x` and then the element.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(delete_by(&2, &List::from([1, 2, 3]), |x, n| x < n)?, List::from([1, 2]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "delete")]
pub fn delete_by<L: Chain, X: ?Sized>(
    x: &X,
    list: &L,
    mut same: impl FnMut(&X, &L::Item) -> bool,
) -> Result<L, Error> {
    retain("delete", list, |item| Ok(!same(x, item)))
}

/// [`delete`] in place. Use the result: `list` keeps its first pair, even if the result omits that
/// element.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(delete_mut(&scheme! { mut a }, &scheme! { mut (a b a) })?, scheme! { mut (b) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "delete!")]
#[inline]
pub fn delete_mut(x: &MutValue, list: &MutValue) -> Result<MutValue, Error> {
    delete_mut_by(x, list, is_equal)
}

/// [`delete_mut`] with a comparator, which gets `x` and then the element.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let rest = delete_mut_by("a", &scheme! { mut (a b) }, |name, x| x.as_symbol() == Some(name))?;
/// assert_eq!(rest, scheme! { mut (b) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "delete!")]
pub fn delete_mut_by<X: ?Sized>(
    x: &X,
    list: &MutValue,
    mut same: impl FnMut(&X, &MutValue) -> bool,
) -> Result<MutValue, Error> {
    retain_mut("delete!", list, |item| Ok(!same(x, item)))
}

/// [`delete`], comparing with [`is_eq`].
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(delq(&scheme! { a }, &scheme! { (a b a) })?, scheme! { (b) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn delq<M: Mode, L: Chain<Item = Datum<M>>>(x: &Datum<M>, list: &L) -> Result<L, Error> {
    delete_by(x, list, is_eq).in_procedure("delq")
}

/// [`delete`], comparing with [`is_eqv`].
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(delv(&scheme! { 1.0 }, &scheme! { (1 1.0) })?, scheme! { (1) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn delv<M: Mode, L: Chain<Item = Datum<M>>>(x: &Datum<M>, list: &L) -> Result<L, Error> {
    delete_by(x, list, is_eqv).in_procedure("delv")
}

/// [`delete_mut`], comparing with [`is_eq`].
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(delq_mut(&scheme! { mut a }, &scheme! { mut (a b a) })?, scheme! { mut (b) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "delq!")]
#[inline]
pub fn delq_mut(x: &MutValue, list: &MutValue) -> Result<MutValue, Error> {
    delete_mut_by(x, list, is_eq).in_procedure("delq!")
}

/// [`delete_mut`], comparing with [`is_eqv`].
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(delv_mut(&scheme! { mut 1.0 }, &scheme! { mut (1 1.0) })?, scheme! { mut (1) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "delv!")]
#[inline]
pub fn delv_mut(x: &MutValue, list: &MutValue) -> Result<MutValue, Error> {
    delete_mut_by(x, list, is_eqv).in_procedure("delv!")
}

/// Returns a test that passes an element unless the test has already seen an equal element.
fn first_occurrence_test<L: Chain<Item: Eq + Hash>>() -> impl FnMut(&L::Item) -> Result<bool, Error>
{
    let mut seen_items = HashSet::new();
    let mut seen_addresses = AddressMap::default();
    move |item| {
        // This is a shortcut for a list that holds one large object many times. The address shows
        // the duplicate without hashing its contents. Only datums with a cell have such an address.
        if let Some(address) = L::identity(item) {
            let is_seen = seen_addresses.insert(address, ()).is_some();
            if is_seen {
                return Ok(false);
            }
        }
        let is_first = seen_items.insert(item.clone());
        Ok(is_first)
    }
}

/// Returns a test that passes an element unless it is the `same` as an element that passed earlier.
fn first_occurrence_test_by<T: Clone>(
    mut same: impl FnMut(&T, &T) -> bool,
) -> impl FnMut(&T) -> Result<bool, Error> {
    let mut kept = Vec::new();
    move |item| {
        let is_first = !kept.iter().any(|earlier| same(earlier, item));
        if is_first {
            kept.push(item.clone());
        }
        Ok(is_first)
    }
}

/// Returns a new list with only the first of each set of equal elements. It uses hashing, and takes
/// linear time.
///
/// # Errors
///
/// Fails unless the list is proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(delete_duplicates(&scheme! { (a b a c b) })?, scheme! { (a b c) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "delete-duplicates")]
pub fn delete_duplicates<L: Chain<Item: Eq + Hash>>(list: &L) -> Result<L, Error> {
    retain("delete-duplicates", list, first_occurrence_test::<L>())
}

/// [`delete_duplicates`] with a comparator, which gets the earlier element first. Takes quadratic time.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(delete_duplicates_by(&List::from([2, 3, 1]), |a, b| a < b)?, List::from([2, 1]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "delete-duplicates")]
pub fn delete_duplicates_by<L: Chain>(
    list: &L,
    same: impl FnMut(&L::Item, &L::Item) -> bool,
) -> Result<L, Error> {
    retain("delete-duplicates", list, first_occurrence_test_by(same))
}

/// [`delete_duplicates`] in place.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(delete_duplicates_mut(&scheme! { mut (a b a) })?, scheme! { mut (a b) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "delete-duplicates!")]
#[inline]
pub fn delete_duplicates_mut(list: &MutValue) -> Result<MutValue, Error> {
    retain_mut("delete-duplicates!", list, first_occurrence_test::<MutValue>())
}

/// [`delete_duplicates_by`] in place.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     delete_duplicates_mut_by(&scheme! { mut (a (b) a (b)) }, is_eq)?,
///     scheme! { mut (a (b) (b)) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "delete-duplicates!")]
pub fn delete_duplicates_mut_by(
    list: &MutValue,
    same: impl FnMut(&MutValue, &MutValue) -> bool,
) -> Result<MutValue, Error> {
    retain_mut("delete-duplicates!", list, first_occurrence_test_by(same))
}

/// The argument of a deletor such as [`list_deletor`](crate::list_deletor). Unlike the tests above,
/// it returns true for an element to delete.
pub(super) type BoxedTest<'a, T> = Box<dyn FnMut(&T) -> bool + 'a>;

/// Returns a function that takes `x` and a list, and deletes `x`. Cost, sharing and errors are as
/// for `deletor`.
///
/// `deletor` is [`list_deletor`](crate::list_deletor) or
/// [`list_deletor_mut`](crate::list_deletor_mut). The comparator gets the element and then `x`.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let delete = delete_member_procedure(list_deletor, is_eqv);
/// assert_eq!(delete(&scheme! { 2 }, &scheme! { (1 2 3 2) })?, scheme! { (1 3) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "delete-member-procedure")]
pub fn delete_member_procedure<'a, L: Chain<Item: 'a>, D: FnMut(&L) -> Result<L, Error>>(
    deletor: impl Fn(BoxedTest<'a, L::Item>) -> D,
    same: impl Fn(&L::Item, &L::Item) -> bool + Clone + 'a,
) -> impl Fn(&L::Item, &L) -> Result<L, Error> {
    move |x, list| {
        // The boxed test cannot borrow from this call, so it gets its own copies.
        let x = x.clone();
        let same = same.clone();
        let mut delete_matches = deletor(Box::new(move |item| same(item, &x)));
        delete_matches(list).in_procedure("delete-member-procedure")
    }
}
