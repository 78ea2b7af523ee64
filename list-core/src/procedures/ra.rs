//! SRFI 101: the procedures of [`RaList`], under the SRFI's names.
//!
//! Most are the generic procedures, which have SRFI 101's costs when they are given a `RaList`:
//! constant time for `cons`, `car`, `cdr` and `length`, and logarithmic for `list_ref` and
//! `list_tail`. `append` takes time linear in all but its last list.

use super::checks::no_such_element;
#[doc(no_inline)]
pub use super::cxr::*;
#[doc(no_inline)]
pub use super::{
    append, append_n, car, cdr, cons, for_each, is_equal, is_list, is_null, is_pair, length,
    list_ref, list_tail, map, reverse,
};
use crate::chain::{Walk, build};
use crate::{Chain, Error, ErrorKind, RaList};

/// Returns a new list of the items, in linear time.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(ra::list(['a', 'b'])[1], 'b');
/// ```
pub fn list<T>(items: impl IntoIterator<Item = T>) -> RaList<T> {
    items.into_iter().collect()
}

/// Returns a list of `k` clones of `fill`, in O(log `k`) time and space.
///
/// # Errors
///
/// Fails if `k` is above `isize::MAX`.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(ra::make_list(1_000_000_000, 'x')?[999_999_999], 'x');
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "make-list")]
pub fn make_list<T: Clone>(k: usize, fill: T) -> Result<RaList<T>, Error> {
    super::make_list(k, fill)
}

/// Whether `k` is at most the length, in constant time. The arguments are in SRFI 101's order,
/// although the name suggests the opposite.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert!(ra::is_length_le(&ra::list([1, 2, 3]), 2));
/// ```
#[doc(alias = "length<=?")]
#[must_use]
pub fn is_length_le<T>(list: &RaList<T>, k: usize) -> bool {
    k <= list.len()
}

/// Returns a list with element `k` replaced, in O(min(`k`, log n)) time. It copies only the nodes
/// that lead to that element.
///
/// # Errors
///
/// Fails if there is no element `k`.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(ra::list_set(&ra::list([1, 2]), 1, 0)?, ra::list([1, 0]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "list-set")]
pub fn list_set<T: Clone>(list: &RaList<T>, k: usize, item: T) -> Result<RaList<T>, Error> {
    list.updated(k, |_| item).ok_or_else(|| no_such_element("list-set", list, k))
}

/// Returns element `k`, and a list where `update(element)` replaces it. Cost, sharing and errors
/// are as for [`list_set`].
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(ra::list_ref_update(&ra::list([1, 2]), 1, |n| n * 10)?, (2, ra::list([1, 20])));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "list-ref/update")]
pub fn list_ref_update<T: Clone>(
    list: &RaList<T>,
    k: usize,
    update: impl FnOnce(&T) -> T,
) -> Result<(T, RaList<T>), Error> {
    let out_of_range = || no_such_element("list-ref/update", list, k);
    let old_item = list.get(k).ok_or_else(out_of_range)?.clone();
    let new_list = list.updated(k, update).ok_or_else(out_of_range)?;
    Ok((old_item, new_list))
}

/// Collects the lists, and fails unless they all have the same length, as SRFI 101 requires.
///
/// `procedure` is the Scheme name for the error message.
fn collect_if_equal_lengths<'a, T>(
    procedure: &'static str,
    lists: impl IntoIterator<Item = &'a RaList<T>>,
) -> Result<Vec<&'a RaList<T>>, Error> {
    let lists = Vec::from_iter(lists);
    let Some(first) = lists.first() else { return Ok(lists) };
    let expected = first.len();
    for list in &lists {
        let found = list.len();
        if found != expected {
            let cause = format!("expected lists of one length, found {expected} and {found}");
            return Err(Error::new(ErrorKind::OutOfRange, cause).in_procedure(procedure));
        }
    }
    Ok(lists)
}

/// [`map`] over several lists, in linear time.
///
/// # Errors
///
/// Fails if there is no list, or, unlike [`crate::map_n`], if their lengths differ.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     ra::map_n(|n| n[0] + n[1], [&ra::list([1, 2]), &ra::list([3, 4])])?,
///     ra::list([4, 6]),
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "map")]
pub fn map_n<'a, T: Clone + 'a, R: Clone>(
    f: impl FnMut(&[T]) -> R,
    lists: impl IntoIterator<Item = &'a RaList<T>>,
) -> Result<RaList<R>, Error> {
    super::map_n(f, collect_if_equal_lengths("map", lists)?)
}

/// [`for_each`] over several lists. Cost and errors are as for [`map_n`].
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert!(ra::for_each_n(|_| (), [&ra::list([1, 2]), &ra::list([3])]).is_err());
/// ```
#[doc(alias = "for-each")]
pub fn for_each_n<'a, T: Clone + 'a>(
    f: impl FnMut(&[T]),
    lists: impl IntoIterator<Item = &'a RaList<T>>,
) -> Result<(), Error> {
    super::for_each_n(f, collect_if_equal_lengths("for-each", lists)?)
}

/// Returns a new list of another type with the same elements, in linear time.
///
/// # Errors
///
/// Fails if the result would not fit in memory.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let list: Value = ra::random_access_list_to_linear_access_list(&ra::list([scheme! { a }]))?;
/// assert_eq!(list, scheme! { (a) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "random-access-list->linear-access-list")]
pub fn random_access_list_to_linear_access_list<L: Chain>(
    list: &RaList<L::Item>,
) -> Result<L, Error> {
    convert("random-access-list->linear-access-list", list)
}

/// Returns a new random-access list with the same elements, in linear time.
///
/// # Errors
///
/// Fails unless the list is proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(ra::linear_access_list_to_random_access_list(&scheme! { (a b) })?[1], scheme! { b });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "linear-access-list->random-access-list")]
pub fn linear_access_list_to_random_access_list<L: Chain>(
    list: &L,
) -> Result<RaList<L::Item>, Error> {
    convert("linear-access-list->random-access-list", list)
}

/// Copies the elements of a proper list into a new list of the type `O`.
fn convert<L: Chain, O: Chain<Item = L::Item>>(
    procedure: &'static str,
    list: &L,
) -> Result<O, Error> {
    let items = Walk::for_copy(procedure, list)?.into_vec()?;
    Ok(build(items.into_iter().map(L::own), O::default()))
}
