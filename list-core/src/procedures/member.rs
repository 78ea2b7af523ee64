//! Searching a list for a given value. The result is the tail that starts with the first match.

use super::search::matching_tail;
use crate::{Chain, Datum, Error, Mode, is_equal};

/// Returns the shared tail that starts at the first element equal to `x`, in time linear in its
/// index.
///
/// # Errors
///
/// Fails if the search reaches a dotted tail, or goes around a cycle.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(member(&scheme! { (b) }, &scheme! { (a (b) c) })?, Some(scheme! { ((b) c) }));
/// assert_eq!(member(&scheme! { z }, &scheme! { (a b) })?, None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn member<L: Chain<Item: PartialEq>>(x: &L::Item, list: &L) -> Result<Option<L>, Error> {
    member_by(x, list, is_equal)
}

/// [`member`] with a comparator, which gets `x` and then the element.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(member_by(&1, &List::from([1, 2]), |x, n| x < n)?, Some(List::from([2])));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "member")]
pub fn member_by<L: Chain, X: ?Sized>(
    x: &X,
    list: &L,
    mut same: impl FnMut(&X, &L::Item) -> bool,
) -> Result<Option<L>, Error> {
    matching_tail("member", list, |item| same(x, item))
}

/// [`member`], comparing with [`is_eq`](crate::is_eq).
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(memq(&scheme! { b }, &scheme! { (a b c) })?, Some(scheme! { (b c) }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn memq<M: Mode, L: Chain<Item = Datum<M>>>(
    x: &Datum<M>,
    list: &L,
) -> Result<Option<L>, Error> {
    matching_tail("memq", list, |item| x.is_eq(item))
}

/// [`member`], comparing with [`is_eqv`](crate::is_eqv).
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(memv(&scheme! { 2.0 }, &scheme! { (2 2.0) })?, Some(scheme! { (2.0) }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn memv<M: Mode, L: Chain<Item = Datum<M>>>(
    x: &Datum<M>,
    list: &L,
) -> Result<Option<L>, Error> {
    matching_tail("memv", list, |item| x.is_eqv(item))
}

/// Returns a function that takes `x` and a list, and calls [`member_by`] with this comparator.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     member_procedure(is_eqv)(&scheme! { 2 }, &scheme! { (1 2) })?,
///     Some(scheme! { (2) }),
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "member-procedure")]
pub fn member_procedure<L: Chain>(
    same: impl Fn(&L::Item, &L::Item) -> bool,
) -> impl Fn(&L::Item, &L) -> Result<Option<L>, Error> {
    move |x, list| matching_tail("member-procedure", list, |item| same(x, item))
}
