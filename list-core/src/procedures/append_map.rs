//! Mapping each element to a list, and joining those lists.
//!
//! The plain helpers copy the results into a new list, through a `Joiner`. The `_mut` helpers link the
//! results in place with `append_mut_n`, which is Scheme's `append!` for any number of lists.
//!
//! A helper here that ends in `_n` walks several input lists together, and calls `f` on each *row*: the
//! elements that have the same index, one from each list.
//!
//! `procedure` is the Scheme name for error messages. Only the `_star` procedures give a `tail`.
//! `Walk::for_copy` starts a walk along a list, but first refuses a list that is too long to copy.

use super::append::Joiner;
use super::{append_mut_n, for_each_n};
use crate::chain::{Lockstep, Walk};
use crate::error::InProcedure;
use crate::{Chain, Error, MutValue};

/// Calls `f` on each element, and appends the lists that it returns, followed by `tail` if given.
#[inline]
fn map_and_append<L: Chain, O: Chain, E: From<Error>>(
    procedure: &'static str,
    tail: Option<&O>,
    mut f: impl FnMut(&L::Item) -> Result<O, E>,
    list: &L,
) -> Result<O, E> {
    let mut walk = Walk::for_copy(procedure, list)?;
    let mut joiner = Joiner::new(procedure);
    while let Some(item) = walk.next()? {
        joiner.add(f(&item)?)?;
    }
    if let Some(tail) = tail {
        joiner.add(tail.clone())?;
    }
    Ok(joiner.finish())
}

/// Calls `f` on each element, and links the lists that it returns in place, followed by `tail` if given.
///
/// All calls of `f` come before the first write, so that a failure changes nothing.
fn map_and_append_mut<L: Chain>(
    procedure: &'static str,
    tail: Option<&MutValue>,
    mut f: impl FnMut(&L::Item) -> MutValue,
    list: &L,
) -> Result<MutValue, Error> {
    let mut walk = Walk::new(procedure, list);
    let mut results = Vec::new();
    while let Some(item) = walk.next()? {
        results.push(f(&item));
    }
    append_mut_n(results.iter().chain(tail)).in_procedure(procedure)
}

/// Calls `f` on each row, and appends the lists that it returns, followed by `tail` if given.
fn map_and_append_n<'a, L: Chain + 'a, O: Chain>(
    procedure: &'static str,
    tail: Option<&O>,
    mut f: impl FnMut(&[L::Item]) -> O,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<O, Error> {
    let mut rows = Lockstep::for_copy(procedure, lists)?;
    let mut joiner = Joiner::new(procedure);
    while let Some(row) = rows.next()? {
        joiner.add(f(row))?;
    }
    if let Some(tail) = tail {
        joiner.add(tail.clone())?;
    }
    Ok(joiner.finish())
}

/// Calls `f` on each row, and links the lists that it returns in place, followed by `tail` if given.
///
/// All calls of `f` come before the first write, so that a failure changes nothing.
fn map_and_append_mut_n<'a, L: Chain + 'a>(
    procedure: &'static str,
    tail: Option<&MutValue>,
    mut f: impl FnMut(&[L::Item]) -> MutValue,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<MutValue, Error> {
    let mut results = Vec::new();
    for_each_n(|row| results.push(f(row)), lists).in_procedure(procedure)?;
    append_mut_n(results.iter().chain(tail)).in_procedure(procedure)
}

/// Appends the lists that `f` returns for the elements, in time linear in those lists. The last is
/// shared, and may be any datum.
///
/// # Errors
///
/// Fails if the list, or any result before the last, is improper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(append_map(|x| quasiquote! { (,x ,x) }, &scheme! { (a b) })?, scheme! { (a a b b) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "append-map")]
pub fn append_map<L: Chain, O: Chain>(
    mut f: impl FnMut(&L::Item) -> O,
    list: &L,
) -> Result<O, Error> {
    try_append_map(|item| Ok(f(item)), list)
}

/// [`append_map`] with a function that can fail.
///
/// # Errors
///
/// It also stops at the function's first error, and returns it.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(try_append_map(cdr, &scheme! { ((a 1 2) (b 3)) })?, scheme! { (1 2 3) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[inline]
pub fn try_append_map<L: Chain, O: Chain, E: From<Error>>(
    f: impl FnMut(&L::Item) -> Result<O, E>,
    list: &L,
) -> Result<O, E> {
    map_and_append("append-map", None, f, list)
}

/// [`append_map`] over several lists, as [`map_n`](crate::map_n) walks them.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let lists = [&scheme! { (a b) }, &scheme! { (1 2) }];
/// assert_eq!(append_map_n(|x| Value::from(x), lists)?, scheme! { (a 1 b 2) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "append-map")]
pub fn append_map_n<'a, L: Chain + 'a, O: Chain>(
    f: impl FnMut(&[L::Item]) -> O,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<O, Error> {
    map_and_append_n("append-map", None, f, lists)
}

/// [`append_map`], ending in `tail`, which is shared. Every result must be proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     append_map_star(&scheme! { z }, Value::clone, &scheme! { ((a) (b)) })?,
///     scheme! { (a b . z) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "append-map*")]
pub fn append_map_star<L: Chain, O: Chain>(
    tail: &O,
    mut f: impl FnMut(&L::Item) -> O,
    list: &L,
) -> Result<O, Error> {
    map_and_append("append-map*", Some(tail), |item| Ok(f(item)), list)
}

/// [`append_map_star`] over several lists, as [`map_n`](crate::map_n) walks them.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let lists = [&scheme! { (a) }, &scheme! { (1) }];
/// assert_eq!(
///     append_map_star_n(&scheme! { z }, |x| Value::from(x), lists)?,
///     scheme! { (a 1 . z) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "append-map*")]
pub fn append_map_star_n<'a, L: Chain + 'a, O: Chain>(
    tail: &O,
    f: impl FnMut(&[L::Item]) -> O,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<O, Error> {
    map_and_append_n("append-map*", Some(tail), f, lists)
}

/// [`append_map`], but it links the results in place, so `f` should return new lists.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(append_map_mut(|n| list([n, n]), &List::from([1, 2]))?, scheme! { mut (1 1 2 2) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "append-map!")]
pub fn append_map_mut<L: Chain>(
    f: impl FnMut(&L::Item) -> MutValue,
    list: &L,
) -> Result<MutValue, Error> {
    map_and_append_mut("append-map!", None, f, list)
}

/// [`append_map_mut`] over several lists, as [`map_n`](crate::map_n) walks them.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     append_map_mut_n(|x| list(x), [&scheme! { (a b) }, &scheme! { (1 2) }])?,
///     scheme! { mut (a 1 b 2) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "append-map!")]
pub fn append_map_mut_n<'a, L: Chain + 'a>(
    f: impl FnMut(&[L::Item]) -> MutValue,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<MutValue, Error> {
    map_and_append_mut_n("append-map!", None, f, lists)
}

/// [`append_map_mut`], ending in `tail`, which is shared. Every result must be proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     append_map_star_mut(&scheme! { mut z }, |x| list([x]), &scheme! { (a b) })?,
///     scheme! { mut (a b . z) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "append-map*!")]
pub fn append_map_star_mut<L: Chain>(
    tail: &MutValue,
    f: impl FnMut(&L::Item) -> MutValue,
    list: &L,
) -> Result<MutValue, Error> {
    map_and_append_mut("append-map*!", Some(tail), f, list)
}

/// [`append_map_star_mut`] over several lists, as [`map_n`](crate::map_n) walks them.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let lists = [&scheme! { (a) }, &scheme! { (1) }];
/// assert_eq!(
///     append_map_star_mut_n(&scheme! { mut z }, |x| list(x), lists)?,
///     scheme! { mut (a 1 . z) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "append-map*!")]
pub fn append_map_star_mut_n<'a, L: Chain + 'a>(
    tail: &MutValue,
    f: impl FnMut(&[L::Item]) -> MutValue,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<MutValue, Error> {
    map_and_append_mut_n("append-map*!", Some(tail), f, lists)
}
