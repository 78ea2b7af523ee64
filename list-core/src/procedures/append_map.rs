//! Mapping each element to a list, and joining the lists.

use super::append::Joiner;
use super::{append_mut_n, fold, fold_n};
use crate::chain::{Lockstep, Walk};
use crate::error::InProcedure;
use crate::{Chain, Error, MutValue};

#[inline]
fn join_one<L: Chain, O: Chain, E: From<Error>>(
    procedure: &'static str,
    tail: Option<&O>,
    mut f: impl FnMut(&L::Item) -> Result<O, E>,
    list: &L,
) -> Result<O, E> {
    let (mut walk, mut joined) = (Walk::copying(procedure, list)?, Joiner::new(procedure));
    while let Some(item) = walk.next()? {
        joined.add(f(&item)?)?;
    }
    tail.map(|tail| joined.add(tail.clone())).transpose()?;
    Ok(joined.finish())
}

fn splice_one<L: Chain>(
    procedure: &'static str,
    tail: Option<&MutValue>,
    mut f: impl FnMut(&L::Item) -> MutValue,
    list: &L,
) -> Result<MutValue, Error> {
    let mut results = Vec::new();
    fold(|item, ()| results.push(f(item)), (), list).in_procedure(procedure)?;
    append_mut_n(results.iter().chain(tail)).in_procedure(procedure)
}

fn join<'a, L: Chain + 'a, O: Chain>(
    procedure: &'static str,
    tail: Option<&O>,
    mut f: impl FnMut(&[L::Item]) -> O,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<O, Error> {
    let (mut rows, mut joined) = (Lockstep::copying(procedure, lists)?, Joiner::new(procedure));
    while let Some(items) = rows.next()? {
        joined.add(f(items))?;
    }
    tail.map(|tail| joined.add(tail.clone())).transpose()?;
    Ok(joined.finish())
}

fn splice<'a, L: Chain + 'a>(
    procedure: &'static str,
    tail: Option<&MutValue>,
    mut f: impl FnMut(&[L::Item]) -> MutValue,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<MutValue, Error> {
    let mut results = Vec::new();
    fold_n(|items, ()| results.push(f(items)), (), lists).in_procedure(procedure)?;
    append_mut_n(results.iter().chain(tail)).in_procedure(procedure)
}

/// Appends the lists that `f` gives for the elements, in time linear in them. The last is shared,
/// and may be anything.
///
/// # Errors
///
/// Fails unless the list, and every result but the last, is proper.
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
/// Also stops at the function's first error, and returns it.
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
    join_one("append-map", None, f, list)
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
    join("append-map", None, f, lists)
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
    join_one("append-map*", Some(tail), |item| Ok(f(item)), list)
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
    join("append-map*", Some(tail), f, lists)
}

/// [`append_map`], but the results are spliced together in place, so `f` should give new lists.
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
    splice_one("append-map!", None, f, list)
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
    splice("append-map!", None, f, lists)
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
    splice_one("append-map*!", Some(tail), f, list)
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
    splice("append-map*!", Some(tail), f, lists)
}
