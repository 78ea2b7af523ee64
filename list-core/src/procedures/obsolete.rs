//! Names from old editions of the MIT Scheme manual.
//!
//! Each function calls a current procedure, and puts its own name in any error. Most of them take
//! the list before the test.

use super::{any, every, filter, filter_mut, find, list_tabulate, remove, remove_mut};
use crate::error::InProcedure;
use crate::{Chain, Error, IntoItem, MutValue, Truth};

/// An old name for [`filter`], with the list first.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let result = list_transform_positive(&scheme! { (a (b)) }, is_pair);
/// assert_eq!(result, Ok(scheme! { ((b)) }));
/// ```
#[doc(alias = "list-transform-positive")]
pub fn list_transform_positive<L: Chain>(
    list: &L,
    test: impl FnMut(&L::Item) -> bool,
) -> Result<L, Error> {
    filter(test, list).in_procedure("list-transform-positive")
}

/// An old name for [`remove`], with the list first.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let result = list_transform_negative(&scheme! { (a (b)) }, is_pair);
/// assert_eq!(result, Ok(scheme! { (a) }));
/// ```
#[doc(alias = "list-transform-negative")]
pub fn list_transform_negative<L: Chain>(
    list: &L,
    test: impl FnMut(&L::Item) -> bool,
) -> Result<L, Error> {
    remove(test, list).in_procedure("list-transform-negative")
}

/// An old name for [`filter`], with the list first.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let result = keep_matching_items(&scheme! { (a (b)) }, is_pair);
/// assert_eq!(result, Ok(scheme! { ((b)) }));
/// ```
#[doc(alias = "keep-matching-items")]
pub fn keep_matching_items<L: Chain>(
    list: &L,
    test: impl FnMut(&L::Item) -> bool,
) -> Result<L, Error> {
    filter(test, list).in_procedure("keep-matching-items")
}

/// An old name for [`remove`], with the list first.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let result = delete_matching_items(&scheme! { (a (b)) }, is_pair);
/// assert_eq!(result, Ok(scheme! { (a) }));
/// ```
#[doc(alias = "delete-matching-items")]
pub fn delete_matching_items<L: Chain>(
    list: &L,
    test: impl FnMut(&L::Item) -> bool,
) -> Result<L, Error> {
    remove(test, list).in_procedure("delete-matching-items")
}

/// An old name for [`filter_mut`], with the list first.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let result = keep_matching_items_mut(&scheme! { mut (a (b)) }, is_pair);
/// assert_eq!(result, Ok(scheme! { mut ((b)) }));
/// ```
#[doc(alias = "keep-matching-items!")]
pub fn keep_matching_items_mut(
    list: &MutValue,
    test: impl FnMut(&MutValue) -> bool,
) -> Result<MutValue, Error> {
    filter_mut(test, list).in_procedure("keep-matching-items!")
}

/// An old name for [`remove_mut`], with the list first.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let result = delete_matching_items_mut(&scheme! { mut (a (b)) }, is_pair);
/// assert_eq!(result, Ok(scheme! { mut (a) }));
/// ```
#[doc(alias = "delete-matching-items!")]
pub fn delete_matching_items_mut(
    list: &MutValue,
    test: impl FnMut(&MutValue) -> bool,
) -> Result<MutValue, Error> {
    remove_mut(test, list).in_procedure("delete-matching-items!")
}

/// An old name for [`find`], with the list first.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let result = find_matching_item(&scheme! { (a (b)) }, is_pair);
/// assert_eq!(result, Ok(Some(scheme! { (b) })));
/// ```
#[doc(alias = "find-matching-item")]
pub fn find_matching_item<L: Chain>(
    list: &L,
    test: impl FnMut(&L::Item) -> bool,
) -> Result<Option<L::Item>, Error> {
    find(test, list).in_procedure("find-matching-item")
}

/// An old name for [`find`], with the list first.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let result = list_search_positive(&scheme! { (a (b)) }, is_pair);
/// assert_eq!(result, Ok(Some(scheme! { (b) })));
/// ```
#[doc(alias = "list-search-positive")]
pub fn list_search_positive<L: Chain>(
    list: &L,
    test: impl FnMut(&L::Item) -> bool,
) -> Result<Option<L::Item>, Error> {
    find(test, list).in_procedure("list-search-positive")
}

/// An old name for [`any`], with the list first.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let result = is_there_exists(&scheme! { (a (b)) }, is_pair);
/// assert_eq!(result, Ok(true));
/// ```
#[doc(alias = "there-exists?")]
pub fn is_there_exists<L: Chain, T: Truth>(
    list: &L,
    test: impl FnMut(&L::Item) -> T,
) -> Result<T, Error> {
    any(test, list).in_procedure("there-exists?")
}

/// An old name for [`every`], with the list first.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let result = is_for_all(&scheme! { (a (b)) }, is_pair);
/// assert_eq!(result, Ok(false));
/// ```
#[doc(alias = "for-all?")]
pub fn is_for_all<L: Chain, T: Truth>(
    list: &L,
    test: impl FnMut(&L::Item) -> T,
) -> Result<T, Error> {
    every(test, list).in_procedure("for-all?")
}

/// An old name for [`find`], with the list first and the test negated.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(list_search_negative(&scheme! { ((a) b) }, is_pair)?, Some(scheme! { b }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "list-search-negative")]
pub fn list_search_negative<L: Chain>(
    list: &L,
    mut test: impl FnMut(&L::Item) -> bool,
) -> Result<Option<L::Item>, Error> {
    find(|item| !test(item), list).in_procedure("list-search-negative")
}

/// An old name for [`list_tabulate`].
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(make_initialized_list(2, |i| i + 1), Ok(scheme! { (1 2) }));
/// ```
#[doc(alias = "make-initialized-list")]
pub fn make_initialized_list<L: Chain, R: IntoItem<L>>(
    k: usize,
    element: impl FnMut(usize) -> R,
) -> Result<L, Error> {
    list_tabulate(k, element).in_procedure("make-initialized-list")
}
