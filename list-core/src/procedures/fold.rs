//! Combining the elements of a list into one value.
//!
//! A *fold* starts from a given initial value, and a *reduction* starts from an element. As in
//! Scheme, the callback gets the element first and the result so far second, except in the `_left`
//! procedures. The `_right` procedures first collect the list in a vector, to avoid recursion.
//!
//! The `_n` procedures walk several lists together. Their callback gets a *row*: the elements that
//! have the same index, one from each list.

use crate::chain::{Lockstep, Walk};
use crate::error::InProcedure;
use crate::{Chain, Error, IntoItem};

/// Combines the elements from the left, in linear time. `f` gets the element and **then** the
/// result so far, like `cons`. [`fold_left`] uses Rust's order.
///
/// # Errors
///
/// Fails unless the list is proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     fold(|x, rest| cons(x, rest), Value::NIL, &scheme! { (a b c) })?,
///     scheme! { (c b a) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[inline]
pub fn fold<L: Chain, A>(
    mut f: impl FnMut(&L::Item, A) -> A,
    initial: A,
    list: &L,
) -> Result<A, Error> {
    try_fold(|item, result| Ok(f(item, result)), initial, list)
}

/// [`fold`] with a function that can fail.
///
/// # Errors
///
/// It also stops at the function's first error, and returns it.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(try_fold(|x, sum| length(x).map(|n| n + sum), 0, &scheme! { ((a) (b c)) })?, 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[inline]
pub fn try_fold<L: Chain, A, E: From<Error>>(
    f: impl FnMut(&L::Item, A) -> Result<A, E>,
    initial: A,
    list: &L,
) -> Result<A, E> {
    fold_with_name("fold", f, initial, list)
}

/// Folds the list from the left. If the list is not proper, the error names `procedure`.
///
/// Elsewhere, a caller puts its own name into the error afterwards, with `in_procedure`. That is not
/// possible here, because the error has by then been converted to the user's type `E`.
#[inline]
fn fold_with_name<L: Chain, A, E: From<Error>>(
    procedure: &'static str,
    mut f: impl FnMut(&L::Item, A) -> Result<A, E>,
    initial: A,
    list: &L,
) -> Result<A, E> {
    let mut walk = Walk::new(procedure, list);
    let mut result = initial;
    while let Some(item) = walk.next()? {
        result = f(&item, result)?;
    }
    Ok(result)
}

/// [`fold`] over several lists, as [`map_n`](crate::map_n) walks them.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let lists = [&List::from([1, 2]), &List::from([3, 4])];
/// assert_eq!(fold_n(|n, sum| sum + n[0] * n[1], 0, lists)?, 11);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "fold")]
pub fn fold_n<'a, L: Chain + 'a, A>(
    mut f: impl FnMut(&[L::Item], A) -> A,
    initial: A,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<A, Error> {
    let mut rows = Lockstep::new("fold", lists)?;
    let mut result = initial;
    while let Some(row) = rows.next()? {
        result = f(row, result);
    }
    Ok(result)
}

/// [`fold`], but `f` gets the result so far and then the element.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(fold_left(|rest, n| rest - n, 10, &List::from([1, 2]))?, 7);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "fold-left")]
pub fn fold_left<L: Chain, A>(
    mut f: impl FnMut(A, &L::Item) -> A,
    initial: A,
    list: &L,
) -> Result<A, Error> {
    try_fold_left(|result, item| Ok(f(result, item)), initial, list)
}

/// [`fold_left`] with a function that can fail.
///
/// # Errors
///
/// It also stops at the function's first error, and returns it.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(try_fold_left(|rest, n| i64::try_from(n).map(|n| rest - n), 10, &scheme! { (1 2) })?, 7);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn try_fold_left<L: Chain, A, E: From<Error>>(
    mut f: impl FnMut(A, &L::Item) -> Result<A, E>,
    initial: A,
    list: &L,
) -> Result<A, E> {
    fold_with_name("fold-left", |item, result| f(result, item), initial, list)
}

/// [`fold_left`] over several lists, as [`map_n`](crate::map_n) walks them.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     fold_left_n(|seen, x| seen + x.len(), 0, [&scheme! { (a b) }, &scheme! { (c d) }])?,
///     4,
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "fold-left")]
pub fn fold_left_n<'a, L: Chain + 'a, A>(
    mut f: impl FnMut(A, &[L::Item]) -> A,
    initial: A,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<A, Error> {
    fold_n(|row, result| f(result, row), initial, lists).in_procedure("fold-left")
}

/// Combines the elements from the right, in linear time and space, with no recursion.
///
/// # Errors
///
/// Fails unless the list is proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     fold_right(|x, rest| cons(x, rest), scheme! { z }, &scheme! { (a b) })?,
///     scheme! { (a b . z) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "fold-right")]
pub fn fold_right<L: Chain, A>(
    mut f: impl FnMut(&L::Item, A) -> A,
    initial: A,
    list: &L,
) -> Result<A, Error> {
    try_fold_right(|item, result| Ok(f(item, result)), initial, list)
}

/// [`fold_right`] with a function that can fail.
///
/// # Errors
///
/// It also stops at the function's first error, and returns it.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let joined = try_fold_right(|x, rest| append(x, &rest), Value::NIL, &scheme! { ((a) (b)) })?;
/// assert_eq!(joined, scheme! { (a b) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn try_fold_right<L: Chain, A, E: From<Error>>(
    mut f: impl FnMut(&L::Item, A) -> Result<A, E>,
    initial: A,
    list: &L,
) -> Result<A, E> {
    let items = Walk::for_copy("fold-right", list)?.into_vec()?;
    items.iter().try_rfold(initial, |result, item| f(item, result))
}

/// [`fold_right`] over several lists, aligned at their first elements, as in
/// [`map_n`](crate::map_n).
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let lists = [&scheme! { (a b c) }, &scheme! { (1 2) }];
/// assert_eq!(
///     fold_right_n(|x, rest| cons_star(x, rest), Value::NIL, lists)?,
///     scheme! { (a 1 b 2) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "fold-right")]
pub fn fold_right_n<'a, L: Chain + 'a, A>(
    mut f: impl FnMut(&[L::Item], A) -> A,
    initial: A,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<A, Error> {
    let mut rows = Lockstep::for_copy("fold-right", lists)?;

    // All rows go into one vector, end to end, which saves an allocation for each row.
    let mut items = Vec::new();
    // `chunks` needs a length above 0, even if there are no rows.
    let mut row_length = 1;
    while let Some(row) = rows.next()? {
        row_length = row.len();
        items.extend_from_slice(row);
    }

    Ok(items.chunks(row_length).rfold(initial, |result, row| f(row, result)))
}

/// [`fold`] with the first element as the initial value. `identity` is used only as the result for
/// an empty list.
///
/// # Errors
///
/// Fails unless the list is proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(reduce(|n, result| n - result, 0, &List::from([1, 2, 3, 4]))?, 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn reduce<L: Chain, R: IntoItem<L>>(
    mut f: impl FnMut(&L::Item, L::Item) -> R,
    identity: impl IntoItem<L>,
    list: &L,
) -> Result<L::Item, Error> {
    try_reduce(|item, result| Ok(f(item, result)), identity, list)
}

/// [`reduce`] with a function that can fail.
///
/// # Errors
///
/// It also stops at the function's first error, and returns it.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let joined = try_reduce(|x, rest| append(x, &rest), Value::NIL, &scheme! { ((a) (b)) })?;
/// assert_eq!(joined, scheme! { (b a) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn try_reduce<L: Chain, R: IntoItem<L>, E: From<Error>>(
    mut f: impl FnMut(&L::Item, L::Item) -> Result<R, E>,
    identity: impl IntoItem<L>,
    list: &L,
) -> Result<L::Item, E> {
    let step = |item: &L::Item, result| reduction_step(&mut f, item, result);
    let result = fold_with_name("reduce", step, None, list)?;
    Ok(result.unwrap_or_else(|| identity.into_item()))
}

/// Takes one step of a reduction: combines `item` with the result so far.
///
/// At the first element, `result_so_far` is `None`, and the element itself becomes the result. The
/// new result is always `Some`, ready to be the `result_so_far` of the next step.
fn reduction_step<L: Chain, R: IntoItem<L>, E>(
    f: impl FnOnce(&L::Item, L::Item) -> Result<R, E>,
    item: &L::Item,
    result_so_far: Option<L::Item>,
) -> Result<Option<L::Item>, E> {
    let result = match result_so_far {
        Some(result) => f(item, result)?.into_item(),
        None => item.clone(),
    };
    Ok(Some(result))
}

/// [`reduce`], but `f` gets the result so far and then the element.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(reduce_left(|result, n| result - n, 0, &List::from([1, 2, 3, 4]))?, -8);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "reduce-left")]
pub fn reduce_left<L: Chain, R: IntoItem<L>>(
    mut f: impl FnMut(L::Item, &L::Item) -> R,
    identity: impl IntoItem<L>,
    list: &L,
) -> Result<L::Item, Error> {
    reduce(|item, result| f(result, item), identity, list).in_procedure("reduce-left")
}

/// [`fold_right`] with the last element as the initial value. `identity` is used only as the result
/// for an empty list.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     reduce_right(|x, rest| cons(x, rest), 0, &scheme! { (a b c) })?,
///     scheme! { (a b . c) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "reduce-right")]
pub fn reduce_right<L: Chain, R: IntoItem<L>>(
    mut f: impl FnMut(&L::Item, L::Item) -> R,
    identity: impl IntoItem<L>,
    list: &L,
) -> Result<L::Item, Error> {
    let mut try_f = |item: &L::Item, result| Ok(f(item, result));
    let step = |item: &L::Item, result| reduction_step(&mut try_f, item, result);
    let result = try_fold_right(step, None, list).in_procedure("reduce-right")?;
    Ok(result.unwrap_or_else(|| identity.into_item()))
}

/// [`fold`] on the pairs. Each cdr is read before the call, so `f` may overwrite it.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     pair_fold(|pair, rest| cons(pair, rest), Value::NIL, &scheme! { (a b) })?,
///     scheme! { ((b) (a b)) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "pair-fold")]
pub fn pair_fold<L: Chain, A>(
    mut f: impl FnMut(&L, A) -> A,
    initial: A,
    list: &L,
) -> Result<A, Error> {
    let mut walk = Walk::new("pair-fold", list);
    let mut result = initial;
    while let Some(pair) = walk.next_pair()? {
        result = f(&pair, result);
    }
    Ok(result)
}

/// [`pair_fold`] over several lists, as [`map_n`](crate::map_n) walks them.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let lists = [&scheme! { (a b) }, &scheme! { (1) }];
/// assert_eq!(
///     pair_fold_n(|pairs, rest| cons_star(pairs, rest), Value::NIL, lists)?,
///     scheme! { ((a b) (1)) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "pair-fold")]
pub fn pair_fold_n<'a, L: Chain + 'a, A>(
    mut f: impl FnMut(&[L], A) -> A,
    initial: A,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<A, Error> {
    let mut rows = Lockstep::new("pair-fold", lists)?;
    let mut result = initial;
    while let Some(pairs) = rows.next_pairs()? {
        result = f(&pairs, result);
    }
    Ok(result)
}

/// [`fold_right`] on the pairs.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     pair_fold_right(|pair, rest| cons(pair, rest), Value::NIL, &scheme! { (a b) })?,
///     scheme! { ((a b) (b)) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "pair-fold-right")]
pub fn pair_fold_right<L: Chain, A>(
    mut f: impl FnMut(&L, A) -> A,
    initial: A,
    list: &L,
) -> Result<A, Error> {
    let pairs = Walk::for_copy("pair-fold-right", list)?.into_pairs()?;
    Ok(pairs.iter().rfold(initial, |result, pair| f(pair, result)))
}

/// [`pair_fold_right`] over several lists, as [`map_n`](crate::map_n) walks them.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     pair_fold_right_n(|_, calls| calls + 1, 0, [&scheme! { (a b) }, &scheme! { (1) }])?,
///     1,
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "pair-fold-right")]
pub fn pair_fold_right_n<'a, L: Chain + 'a, A>(
    mut f: impl FnMut(&[L], A) -> A,
    initial: A,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<A, Error> {
    let mut lockstep = Lockstep::for_copy("pair-fold-right", lists)?;
    let mut rows = Vec::new();
    while let Some(pairs) = lockstep.next_pairs()? {
        rows.push(pairs);
    }
    Ok(rows.iter().rfold(initial, |result, pairs| f(pairs, result)))
}

/// Returns how many elements pass `test`, in linear time.
///
/// # Errors
///
/// Fails unless the list is proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(count(is_pair, &scheme! { (a (b) (c)) })?, 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn count<L: Chain>(mut test: impl FnMut(&L::Item) -> bool, list: &L) -> Result<usize, Error> {
    let step = |item: &L::Item, count| if test(item) { count + 1 } else { count };
    fold(step, 0, list).in_procedure("count")
}

/// [`count`] over several lists, as [`map_n`](crate::map_n) walks them.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(count_n(|x| x[0] == x[1], [&scheme! { (a b c) }, &scheme! { (a z c) }])?, 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "count")]
pub fn count_n<'a, L: Chain + 'a>(
    mut test: impl FnMut(&[L::Item]) -> bool,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<usize, Error> {
    let step = |row: &[L::Item], count| if test(row) { count + 1 } else { count };
    fold_n(step, 0, lists).in_procedure("count")
}
