//! Lists as sets. With only a comparator to go by, each takes time proportional to the product of
//! the lengths.

use super::filter::retain;
use super::in_place::{relink, retain_mut};
use super::{partition, partition_mut, proper_length};
use crate::chain::{Walk, build};
use crate::error::InProcedure;
use crate::{Chain, Error, IntoItem, MutValue};

/// The elements of each list, all checked to be proper.
fn sets<'a, L: Chain + 'a>(
    procedure: &'static str,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<Vec<Vec<L::Ref<'a>>>, Error> {
    lists.into_iter().map(|list| Walk::copying(procedure, list)?.into_vec()).collect()
}

fn is_subset<L: Chain>(
    a: &[L::Ref<'_>],
    b: &[L::Ref<'_>],
    mut same: impl FnMut(&L::Item, &L::Item) -> bool,
) -> bool {
    a.iter().all(|x| b.iter().any(|y| same(x, y)))
}

/// Whether each list is a subset of the next. The comparator gets an element of the earlier list
/// first. Takes quadratic time.
///
/// # Errors
///
/// Fails unless all are proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert!(lset_le(is_eq, [&scheme! { (a a) }, &scheme! { (b a) }])?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "lset<=")]
pub fn lset_le<'a, L: Chain + 'a>(
    mut same: impl FnMut(&L::Item, &L::Item) -> bool,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<bool, Error> {
    Ok(sets("lset<=", lists)?.windows(2).all(|sets| is_subset::<L>(&sets[0], &sets[1], &mut same)))
}

/// Whether all lists have the same elements, in any order and number. Compares, costs and fails as
/// [`lset_le`] does.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert!(lset_eq(is_eq, [&scheme! { (a b a) }, &scheme! { (b a) }])?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "lset=")]
pub fn lset_eq<'a, L: Chain + 'a>(
    mut same: impl FnMut(&L::Item, &L::Item) -> bool,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<bool, Error> {
    Ok(sets("lset=", lists)?.windows(2).all(|sets| {
        is_subset::<L>(&sets[0], &sets[1], &mut same)
            && is_subset::<L>(&sets[1], &sets[0], |y, x| same(x, y))
    }))
}

/// Puts each item that is not yet a member in front of the list, which is shared. The comparator
/// gets a member and then the item. Takes quadratic time.
///
/// # Errors
///
/// Fails unless the list is proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(lset_adjoin(is_eqv, &scheme! { (1 2) }, [2, 3, 4])?, scheme! { (4 3 1 2) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "lset-adjoin")]
pub fn lset_adjoin<L: Chain>(
    mut same: impl FnMut(&L::Item, &L::Item) -> bool,
    list: &L,
    items: impl IntoIterator<Item: IntoItem<L>>,
) -> Result<L, Error> {
    proper_length("lset-adjoin", list)?;
    items.into_iter().map(IntoItem::into_item).try_fold(list.clone(), |set, item| {
        Ok(if has(&set, &item, &mut same).in_procedure("lset-adjoin")? {
            set
        } else {
            L::prepend(item, set)
        })
    })
}

fn has<L: Chain>(
    set: &L,
    item: &L::Item,
    mut same: impl FnMut(&L::Item, &L::Item) -> bool,
) -> Result<bool, Error> {
    super::any(|member| same(member, item), set)
}

/// The first list that is not empty, and the pairs of later ones whose elements are new, in the
/// order they have in the union.
fn union_parts<'a, L: Chain + 'a>(
    procedure: &'static str,
    mut same: impl FnMut(&L::Item, &L::Item) -> bool,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<(L, Vec<L>), Error> {
    let (mut base, mut added, mut union) = (L::default(), Vec::new(), L::default());
    for list in lists {
        let pairs = Walk::copying(procedure, list)?.into_pairs()?;
        if super::is_null(&base) {
            (base, union) = (list.clone(), list.clone());
            continue;
        }
        for pair in pairs {
            let item = super::car(&pair)?;
            if !has(&union, &item, &mut same).in_procedure(procedure)? {
                union = L::prepend(item, union);
                added.push(pair);
            }
        }
    }
    added.reverse();
    Ok((base, added))
}

fn cars<L: Chain>(pairs: Vec<L>) -> impl Iterator<Item = L::Item> {
    pairs.into_iter().filter_map(|pair| L::item_at(&pair, 0))
}

/// Does [`lset_adjoin`] with the elements of the later lists on the first that is not empty, which
/// is shared.
///
/// # Errors
///
/// Fails unless all are proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     lset_union(is_eq, [&scheme! { (a b) }, &scheme! { (b c d) }])?,
///     scheme! { (d c a b) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "lset-union")]
pub fn lset_union<'a, L: Chain + 'a>(
    same: impl FnMut(&L::Item, &L::Item) -> bool,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<L, Error> {
    union_parts("lset-union", same, lists).map(|(base, added)| build(cars(added), base))
}

/// [`lset_union`] with the pairs of all the lists reused.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     lset_union_mut(is_eq, [&scheme! { mut (a) }, &scheme! { mut (a b) }])?,
///     scheme! { mut (b a) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "lset-union!")]
pub fn lset_union_mut<'a>(
    same: impl FnMut(&MutValue, &MutValue) -> bool,
    lists: impl IntoIterator<Item = &'a MutValue>,
) -> Result<MutValue, Error> {
    union_parts("lset-union!", same, lists).map(|(base, added)| relink(added, base))
}

/// How many of the other lists an element has to be in.
#[derive(Clone, Copy)]
enum Among {
    All,
    None,
}

fn membership<'a, L: Chain + 'a>(
    procedure: &'static str,
    among: Among,
    mut same: impl FnMut(&L::Item, &L::Item) -> bool,
    others: impl IntoIterator<Item = &'a L>,
) -> Result<impl FnMut(&L::Item) -> bool, Error> {
    let others = sets(procedure, others)?;
    Ok(move |item: &L::Item| {
        let mut found = others.iter().map(|set| set.iter().any(|member| same(item, member)));
        match among {
            Among::All => found.all(|found| found),

            Among::None => !found.any(|found| found),
        }
    })
}

/// Returns a new list of the elements of `list` that are in all the others, in order. The
/// comparator gets the element of `list` first. Takes quadratic time.
///
/// # Errors
///
/// Fails unless all are proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     lset_intersection(is_eq, &scheme! { (a b a c) }, [&scheme! { (c a) }])?,
///     scheme! { (a a c) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "lset-intersection")]
pub fn lset_intersection<'a, L: Chain + 'a>(
    same: impl FnMut(&L::Item, &L::Item) -> bool,
    list: &L,
    others: impl IntoIterator<Item = &'a L>,
) -> Result<L, Error> {
    let mut test = membership("lset-intersection", Among::All, same, others)?;
    retain("lset-intersection", list, |item| Ok(test(item)))
}

/// [`lset_intersection`] with the pairs of `list` reused.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     lset_intersection_mut(is_eq, &scheme! { mut (a b) }, [&scheme! { mut (b) }])?,
///     scheme! { mut (b) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "lset-intersection!")]
pub fn lset_intersection_mut<'a>(
    same: impl FnMut(&MutValue, &MutValue) -> bool,
    list: &MutValue,
    others: impl IntoIterator<Item = &'a MutValue>,
) -> Result<MutValue, Error> {
    let mut test = membership("lset-intersection!", Among::All, same, others)?;
    retain_mut("lset-intersection!", list, move |item| Ok(test(item)))
}

/// Returns a new list of the elements of `list` that are in none of the others. Compares, costs and
/// fails as [`lset_intersection`] does.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     lset_difference(is_eq, &scheme! { (a b c) }, [&scheme! { (b) }])?,
///     scheme! { (a c) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "lset-difference")]
pub fn lset_difference<'a, L: Chain + 'a>(
    same: impl FnMut(&L::Item, &L::Item) -> bool,
    list: &L,
    others: impl IntoIterator<Item = &'a L>,
) -> Result<L, Error> {
    let mut test = membership("lset-difference", Among::None, same, others)?;
    retain("lset-difference", list, |item| Ok(test(item)))
}

/// [`lset_difference`] with the pairs of `list` reused.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     lset_difference_mut(is_eq, &scheme! { mut (a b) }, [&scheme! { mut (b) }])?,
///     scheme! { mut (a) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "lset-difference!")]
pub fn lset_difference_mut<'a>(
    same: impl FnMut(&MutValue, &MutValue) -> bool,
    list: &MutValue,
    others: impl IntoIterator<Item = &'a MutValue>,
) -> Result<MutValue, Error> {
    let mut test = membership("lset-difference!", Among::None, same, others)?;
    retain_mut("lset-difference!", list, move |item| Ok(test(item)))
}

/// Returns [`lset_difference`], and a new list of the other elements of `list`: those that are in
/// any of the others.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let (only, both) = lset_diff_intersection(is_eq, &scheme! { (a b c) }, [&scheme! { (b) }, &scheme! { (c) }])?;
/// assert_eq!((only, both), (scheme! { (a) }, scheme! { (b c) }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "lset-diff+intersection")]
pub fn lset_diff_intersection<'a, L: Chain + 'a>(
    same: impl FnMut(&L::Item, &L::Item) -> bool,
    list: &L,
    others: impl IntoIterator<Item = &'a L>,
) -> Result<(L, L), Error> {
    const NAME: &str = "lset-diff+intersection";
    partition(membership(NAME, Among::None, same, others)?, list).in_procedure(NAME)
}

/// [`lset_diff_intersection`] with the pairs of `list` reused.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let (only, both) = lset_diff_intersection_mut(is_eq, &scheme! { mut (a b) }, [&scheme! { mut (b) }])?;
/// assert_eq!((only, both), (scheme! { mut (a) }, scheme! { mut (b) }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "lset-diff+intersection!")]
pub fn lset_diff_intersection_mut<'a>(
    same: impl FnMut(&MutValue, &MutValue) -> bool,
    list: &MutValue,
    others: impl IntoIterator<Item = &'a MutValue>,
) -> Result<(MutValue, MutValue), Error> {
    const NAME: &str = "lset-diff+intersection!";
    partition_mut(membership(NAME, Among::None, same, others)?, list).in_procedure(NAME)
}

/// The pairs whose elements are in an odd number of the lists: those of the first list,
/// and the others.
fn xor_parts<'a, L: Chain + 'a>(
    procedure: &'static str,
    mut same: impl FnMut(&L::Item, &L::Item) -> bool,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<(Vec<L>, Vec<L>), Error> {
    let mut odd: Vec<(usize, L, L::Item)> = Vec::new();
    for (origin, list) in lists.into_iter().enumerate() {
        let pairs = Walk::copying(procedure, list)?.into_pairs()?;
        let items: Vec<L::Item> = cars(pairs.clone()).collect();
        let is_new =
            |(_, item): &(L, &L::Item)| !odd.iter().any(|(_, _, member)| same(member, item));
        let new: Vec<_> = pairs
            .into_iter()
            .zip(&items)
            .filter(is_new)
            .map(|(pair, item)| (origin, pair, item.clone()))
            .collect();
        odd.retain(|(_, _, member)| !items.iter().any(|item| same(member, item)));
        odd.extend(new);
    }
    let from_first = odd.partition_point(|(origin, ..)| *origin == 0);
    let mut pairs: Vec<L> = odd.into_iter().map(|(_, pair, _)| pair).collect();
    let others = pairs.split_off(from_first);
    Ok((pairs, others))
}

/// Returns a new list of the elements that are in an odd number of the lists, in the order they
/// were met. Takes quadratic time.
///
/// # Errors
///
/// Fails unless all are proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(lset_xor(is_eq, [&scheme! { (a b) }, &scheme! { (b c) }])?, scheme! { (a c) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "lset-xor")]
pub fn lset_xor<'a, L: Chain + 'a>(
    same: impl FnMut(&L::Item, &L::Item) -> bool,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<L, Error> {
    xor_parts("lset-xor", same, lists)
        .map(|(first, others)| build(cars(first).chain(cars(others)), L::default()))
}

/// [`lset_xor`] with the pairs of the first list reused.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     lset_xor_mut(is_eq, [&scheme! { mut (a b) }, &scheme! { mut (b c) }])?,
///     scheme! { mut (a c) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "lset-xor!")]
pub fn lset_xor_mut<'a>(
    same: impl FnMut(&MutValue, &MutValue) -> bool,
    lists: impl IntoIterator<Item = &'a MutValue>,
) -> Result<MutValue, Error> {
    xor_parts("lset-xor!", same, lists).map(|(first, others)| relink(first, cars(others).collect()))
}
