//! Keeping the elements that pass a test.
//!
//! A `Walk` lends each element in turn, and fails in the name of `procedure` unless the list is
//! proper. `L::own` makes a lent element owned, and `finish_proper` turns a builder into a proper list.
//! `Walk::for_copy` starts a walk along a list, but first refuses a list that is too long to copy.

use super::in_place::{Partition, partition_pairs, relink_with, retain_mut};
use crate::chain::{Walk, finish_proper};
use crate::repr::Stores;
use crate::{Chain, Error, MutValue};

/// Returns a new list of the elements that pass `test`. Stops at the first error of `test`.
#[inline]
pub(super) fn retain<L: Chain, E: From<Error>>(
    procedure: &'static str,
    list: &L,
    mut test: impl FnMut(&L::Item) -> Result<bool, E>,
) -> Result<L, E> {
    let mut walk = Walk::for_copy(procedure, list)?;
    let mut kept = L::Builder::default();
    while let Some(item) = walk.next()? {
        if test(&item)? {
            L::push(&mut kept, L::own(item));
        }
    }
    Ok(finish_proper(kept))
}

/// Returns a new list of the elements that pass `test`, in order and in linear time.
///
/// # Errors
///
/// Fails unless the list is proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(filter(is_pair, &scheme! { (a (b) c (d)) })?, scheme! { ((b) (d)) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[inline]
pub fn filter<L: Chain>(mut test: impl FnMut(&L::Item) -> bool, list: &L) -> Result<L, Error> {
    try_filter(|item| Ok(test(item)), list)
}

/// [`filter`] with a test that can fail.
///
/// # Errors
///
/// It also stops at the test's first error, and returns it.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert!(try_filter(|x| bool::try_from(x), &scheme! { (#t 0) }).is_err());
/// ```
#[inline]
pub fn try_filter<L: Chain, E: From<Error>>(
    test: impl FnMut(&L::Item) -> Result<bool, E>,
    list: &L,
) -> Result<L, E> {
    retain("filter", list, test)
}

/// Returns a new list of the elements that fail `test`, in order and in linear time.
///
/// # Errors
///
/// Fails unless the list is proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(remove(is_pair, &scheme! { (a (b) c) })?, scheme! { (a c) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn remove<L: Chain>(mut test: impl FnMut(&L::Item) -> bool, list: &L) -> Result<L, Error> {
    retain("remove", list, |item| Ok(!test(item)))
}

/// Returns two new lists, in linear time: the elements that pass `test`, and the others.
///
/// # Errors
///
/// Fails unless the list is proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(partition(is_pair, &scheme! { (a (b)) })?, (scheme! { ((b)) }, scheme! { (a) }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn partition<L: Chain>(
    mut test: impl FnMut(&L::Item) -> bool,
    list: &L,
) -> Result<(L, L), Error> {
    try_partition(|item| Ok(test(item)), list)
}

/// [`partition`] with a test that can fail.
///
/// # Errors
///
/// It also stops at the test's first error, and returns it.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let (empty, others) = try_partition(is_null_list, &scheme! { ((a) ()) })?;
/// assert_eq!((empty, others), (scheme! { (()) }, scheme! { ((a)) }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn try_partition<L: Chain, E: From<Error>>(
    mut test: impl FnMut(&L::Item) -> Result<bool, E>,
    list: &L,
) -> Result<(L, L), E> {
    let mut walk = Walk::for_copy("partition", list)?;
    let mut passed = L::Builder::default();
    let mut failed = L::Builder::default();
    while let Some(item) = walk.next()? {
        let destination = if test(&item)? { &mut passed } else { &mut failed };
        L::push(destination, L::own(item));
    }
    Ok((finish_proper(passed), finish_proper(failed)))
}

/// [`filter`] in place. Use the result: `list` keeps its first pair, even if the result omits that
/// element.
///
/// # Errors
///
/// Fails unless the list is proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(filter_mut(is_pair, &scheme! { mut (a (b) c) })?, scheme! { mut ((b)) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "filter!")]
pub fn filter_mut(
    mut test: impl FnMut(&MutValue) -> bool,
    list: &MutValue,
) -> Result<MutValue, Error> {
    retain_mut("filter!", list, |item| Ok(test(item)))
}

/// [`remove`] in place. Use the result: `list` keeps its first pair, even if the result omits that
/// element.
///
/// # Errors
///
/// Fails unless the list is proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(remove_mut(is_pair, &scheme! { mut (a (b) c) })?, scheme! { mut (a c) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "remove!")]
pub fn remove_mut(
    mut test: impl FnMut(&MutValue) -> bool,
    list: &MutValue,
) -> Result<MutValue, Error> {
    retain_mut("remove!", list, |item| Ok(!test(item)))
}

/// [`partition`] in place: the two results are made of the list's own pairs.
///
/// # Errors
///
/// Fails unless the list is proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(partition_mut(is_pair, &scheme! { mut (a (b) c) })?.1, scheme! { mut (a c) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "partition!")]
pub fn partition_mut(
    mut test: impl FnMut(&MutValue) -> bool,
    list: &MutValue,
) -> Result<(MutValue, MutValue), Error> {
    let Partition { passed, failed } = partition_pairs("partition!", list, |item| Ok(test(item)))?;

    let mut stores = Stores::default();
    let passed = relink_with(&mut stores, passed, MutValue::NIL);
    let failed = relink_with(&mut stores, failed, MutValue::NIL);
    Ok(stores.finish((passed, failed)))
}

/// Returns a function that calls [`remove`] on a list with this test.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(list_deletor(is_null)(&scheme! { (a () b) })?, scheme! { (a b) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "list-deletor")]
pub fn list_deletor<L: Chain, P: FnMut(&L::Item) -> bool>(
    mut test: P,
) -> impl FnMut(&L) -> Result<L, Error> {
    move |list| retain("list-deletor", list, |item| Ok(!test(item)))
}

/// Returns a function that calls [`remove_mut`] on a list with this test.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(list_deletor_mut(is_null)(&scheme! { mut (a () b) })?, scheme! { mut (a b) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "list-deletor!")]
pub fn list_deletor_mut<P: FnMut(&MutValue) -> bool>(
    mut test: P,
) -> impl FnMut(&MutValue) -> Result<MutValue, Error> {
    move |list| retain_mut("list-deletor!", list, |item| Ok(!test(item)))
}
