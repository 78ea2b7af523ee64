//! The shape and length of a list, and its elements by index.

use super::checks::{element_at, finite_length, no_such_element, proper_length, too_few_pairs};
use super::is_pair;
use crate::chain::Walk;
use crate::data::ListShape;
use crate::{Chain, Error, MutValue};

/// Whether this is the empty list, in constant time.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert!(is_null(&scheme! { () }) && !is_null(&scheme! { #f }));
/// ```
#[doc(alias = "null?")]
#[inline]
#[must_use]
pub fn is_null<L: Chain>(object: &L) -> bool {
    // `is_at_null` may be asked only at the end of a list, so pairs are ruled out first.
    !is_pair(object) && L::is_at_null(&L::cursor(object))
}

/// Whether a list is empty, in constant time. It does not check the list's tail.
///
/// # Errors
///
/// Fails on an atom other than `()`.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert!(!is_null_list(&scheme! { (a . b) })? && is_null_list(&scheme! { a }).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "null-list?")]
pub fn is_null_list<L: Chain>(list: &L) -> Result<bool, Error> {
    Ok(Walk::new("null-list?", list).peek()?.is_none())
}

/// Whether the cdrs lead to `()`. Takes linear time, even on a cycle, or constant time for
/// a typed list.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert!(is_list(&scheme! { (a b) }) && !is_list(&scheme! { (a . b) }));
/// ```
#[doc(alias = "list?")]
#[must_use]
pub fn is_list<L: Chain>(object: &L) -> bool {
    matches!(L::shape(object), ListShape::Proper(_))
}

/// The same as [`is_list`]. Every datum is either a proper, a dotted or a circular list.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert!(is_proper_list(&Value::NIL));
/// ```
#[doc(alias = "proper-list?")]
#[must_use]
pub fn is_proper_list<L: Chain>(object: &L) -> bool {
    is_list(object)
}

/// Whether the cdrs lead to an atom other than `()`, or this is such an atom. Takes linear time.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert!(is_dotted_list(&scheme! { (a . b) }) && is_dotted_list(&scheme! { 5 }));
/// ```
#[doc(alias = "dotted-list?")]
#[must_use]
pub fn is_dotted_list<L: Chain>(object: &L) -> bool {
    matches!(L::shape(object), ListShape::Dotted(_))
}

/// Whether the cdrs lead into a cycle. Takes linear time.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert!(is_circular_list(&scheme! { mut (a . #0=(b . #0#)) }));
/// ```
#[doc(alias = "circular-list?")]
#[must_use]
pub fn is_circular_list<L: Chain>(object: &L) -> bool {
    matches!(L::shape(object), ListShape::Circular { .. })
}

/// Returns the number of elements, in linear time, or constant time for a typed list.
///
/// # Errors
///
/// Fails unless the list is proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(length(&scheme! { (a (b c) d) })?, 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[inline]
pub fn length<L: Chain>(list: &L) -> Result<usize, Error> {
    proper_length("length", list)
}

/// [`length`], but `None` for a circular list.
///
/// # Errors
///
/// Fails on a dotted list.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(length_plus(&circular_list([1]))?, None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "length+")]
pub fn length_plus<L: Chain>(list: &L) -> Result<Option<usize>, Error> {
    if is_circular_list(list) { Ok(None) } else { proper_length("length+", list).map(Some) }
}

/// Returns the number of distinct pairs along the cdrs of any datum, in linear time.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(count_pairs(&scheme! { mut (a . #0=(b c . #0#)) }), 3);
/// ```
#[doc(alias = "count-pairs")]
#[must_use]
pub fn count_pairs<L: Chain>(object: &L) -> usize {
    L::shape(object).pairs()
}

/// Returns element `k`, counted from 0. It is cloned, as by [`car`](crate::car). Takes O(`k`) time,
/// or O(log n) for a `RaList`. On a circular list, it skips whole turns of the cycle.
///
/// # Errors
///
/// Fails if the list has `k` pairs or fewer.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(list_ref(&scheme! { (a b c) }, 2)?, scheme! { c });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "list-ref")]
#[inline]
pub fn list_ref<L: Chain>(list: &L, k: usize) -> Result<L::Item, Error> {
    element_at("list-ref", list, k)
}

/// Replaces element `k` in place, in O(`k`) time. For a new list, see
/// [`ra::list_set`](crate::ra::list_set).
///
/// # Errors
///
/// Fails if the list has `k` pairs or fewer.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let list = scheme! { mut (a b) };
/// list_set(&list, 1, 0)?;
/// assert_eq!(list, scheme! { mut (a 0) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "list-set!")]
pub fn list_set(list: &MutValue, k: usize, item: impl Into<MutValue>) -> Result<(), Error> {
    let out_of_range = || no_such_element("list-set!", list, k);
    let tail = MutValue::tail_after(list, k).ok_or_else(out_of_range)?;
    let pair = tail.as_pair().ok_or_else(out_of_range)?;
    pair.set_car(item);
    Ok(())
}

/// Defines one function for each row. The row `third => 2` becomes this function, with its docs:
///
/// ```text
/// pub fn third<L: Chain>(list: &L) -> Result<L::Item, Error> {
///     element_at("third", list, 2)
/// }
/// ```
macro_rules! ordinals {
    ($($name:ident => $index:literal,)+) => {$(
        #[doc = concat!("Returns the ", stringify!($name), " element in constant time. It is cloned, as by [`car`](crate::car).")]
        ///
        /// # Errors
        ///
        /// Fails if the list has too few pairs.
        ///
        /// # Examples
        ///
        /// ```
        /// # use scheme_lists::prelude::*;
        /// let indices = scheme! { (0 1 2 3 4 5 6 7 8 9) };
        #[doc = concat!("assert_eq!(", stringify!($name), "(&indices), Ok(scheme! { ", $index, " }));")]
        /// ```
        pub fn $name<L: Chain>(list: &L) -> Result<L::Item, Error> {
            element_at(stringify!($name), list, $index)
        }
    )+};
}

ordinals! {
    first => 0, second => 1, third => 2, fourth => 3, fifth => 4,
    sixth => 5, seventh => 6, eighth => 7, ninth => 8, tenth => 9,
}

/// Returns the last element in linear time. It is cloned, as by [`car`](crate::car).
/// A dotted tail is not an element.
///
/// # Errors
///
/// Fails if the list has no pair, or is circular.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(last(&scheme! { (a b . c) })?, scheme! { b });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn last<L: Chain>(pair: &L) -> Result<L::Item, Error> {
    let length = finite_length("last", pair)?;
    // If there is no pair, asking for element 0 gives the right error.
    element_at("last", pair, length.saturating_sub(1))
}

/// Returns the last pair in linear time. The result is shared.
///
/// # Errors
///
/// Fails if the list has no pair, or is circular.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(last_pair(&scheme! { (a b . c) })?, scheme! { (b . c) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "last-pair")]
pub fn last_pair<L: Chain>(pair: &L) -> Result<L, Error> {
    let not_a_pair = || too_few_pairs("last-pair", pair, 1);
    let length = finite_length("last-pair", pair)?;
    let last_index = length.checked_sub(1).ok_or_else(not_a_pair)?;
    L::tail_after(pair, last_index).ok_or_else(not_a_pair)
}
