//! Lists as sets, from SRFI 1.
//!
//! The caller's comparator `same` is the only way to compare elements, so each operation compares
//! every element of one list with every element of another. `same` need not be symmetric, so the
//! order of its arguments matters. `procedure` is the Scheme name for error messages.
//!
//! The helpers for union and xor return the *pairs* that hold the chosen elements. A plain procedure
//! then copies their cars into a new list, and a `_mut` procedure relinks the pairs themselves.
//!
//! `Walk::for_copy` starts a walk along a list, but first refuses a list that is too long to copy.
//! `L::default()` is the empty list.

use super::checks::proper_length;
use super::filter::retain;
use super::in_place::{relink, retain_mut};
use super::{any, car, is_null, partition, partition_mut};
use crate::chain::{Walk, build};
use crate::error::InProcedure;
use crate::{Chain, Error, IntoItem, MutValue};

/// Returns the elements of each list. Fails unless all the lists are proper.
fn elements_of_each<'a, L: Chain + 'a>(
    procedure: &'static str,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<Vec<Vec<L::Ref<'a>>>, Error> {
    lists.into_iter().map(|list| Walk::for_copy(procedure, list)?.into_vec()).collect()
}

/// Whether each element of `subset` is in `superset`. `same` gets the element of `subset` first.
fn is_subset<L: Chain>(
    subset: &[L::Ref<'_>],
    superset: &[L::Ref<'_>],
    mut same: impl FnMut(&L::Item, &L::Item) -> bool,
) -> bool {
    subset.iter().all(|item| superset.iter().any(|member| same(item, member)))
}

/// Whether each list is a subset of the next. The comparator gets an element of the earlier list
/// first. Takes quadratic time.
///
/// # Errors
///
/// Fails unless all the lists are proper.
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
    let sets = elements_of_each("lset<=", lists)?;
    Ok(sets.windows(2).all(|adjacent| is_subset::<L>(&adjacent[0], &adjacent[1], &mut same)))
}

/// Whether all lists have the same elements, ignoring order and duplicates. Comparator, cost and
/// errors are as for [`lset_le`].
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
    let sets = elements_of_each("lset=", lists)?;
    Ok(sets.windows(2).all(|adjacent| {
        let earlier = &adjacent[0];
        let later = &adjacent[1];
        // In both directions, `same` gets the element of the earlier list first.
        is_subset::<L>(earlier, later, &mut same)
            && is_subset::<L>(later, earlier, |y, x| same(x, y))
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
    // This only checks that the list is proper.
    proper_length("lset-adjoin", list)?;

    let mut set = list.clone();
    for item in items {
        let item = item.into_item();
        let is_member = any(|member| same(member, &item), &set).in_procedure("lset-adjoin")?;
        if !is_member {
            set = L::prepend(item, set);
        }
    }
    Ok(set)
}

/// A union that is still to be put together: the elements of `added_pairs`, followed by `base`.
struct UnionParts<L> {
    added_pairs: Vec<L>,
    base: L,
}

/// Finds the parts of the union of the lists, and changes no list.
///
/// The first list that is not empty is the base. Each later element that is not yet in the union
/// goes in front. For `(a b)` and `(b c d)`, the base is `(a b)` and the added pairs hold `d`, `c`.
fn union_parts<'a, L: Chain + 'a>(
    procedure: &'static str,
    mut same: impl FnMut(&L::Item, &L::Item) -> bool,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<UnionParts<L>, Error> {
    let mut base = L::default();
    let mut added_pairs = Vec::new();
    // This list has the elements of both `added_pairs` and `base`, for the test of membership.
    let mut union_so_far = L::default();

    for list in lists {
        // Collecting the pairs also checks that each list is proper, including the base.
        let pairs = Walk::for_copy(procedure, list)?.into_pairs()?;
        let has_base = !is_null(&base);
        if !has_base {
            base = list.clone();
            union_so_far = list.clone();
            continue;
        }
        for pair in pairs {
            let item = car(&pair)?;
            let is_member =
                any(|member| same(member, &item), &union_so_far).in_procedure(procedure)?;
            if !is_member {
                union_so_far = L::prepend(item, union_so_far);
                added_pairs.push(pair);
            }
        }
    }

    // The pair that was added last comes first in the union.
    added_pairs.reverse();
    Ok(UnionParts { added_pairs, base })
}

/// Returns the element that each of the pairs holds.
fn cars<L: Chain>(pairs: Vec<L>) -> impl Iterator<Item = L::Item> {
    pairs.into_iter().filter_map(|pair| L::item_at(&pair, 0))
}

/// Adds the elements of the later lists to the first non-empty list, as [`lset_adjoin`] does. That
/// list is shared.
///
/// # Errors
///
/// Fails unless all the lists are proper.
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
    let UnionParts { added_pairs, base } = union_parts("lset-union", same, lists)?;
    Ok(build(cars(added_pairs), base))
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
    let UnionParts { added_pairs, base } = union_parts("lset-union!", same, lists)?;
    Ok(relink(added_pairs, base))
}

/// Which of the other lists an element must be in, to pass a [`membership_test`].
#[derive(Clone, Copy)]
enum Membership {
    InAll,
    InNone,
}

/// Returns a test of whether an element is in all of the lists `others`, or in none of them.
///
/// Intersection and difference filter a list with this test. Fails unless all `others` are proper.
fn membership_test<'a, L: Chain + 'a>(
    procedure: &'static str,
    required: Membership,
    mut same: impl FnMut(&L::Item, &L::Item) -> bool,
    others: impl IntoIterator<Item = &'a L>,
) -> Result<impl FnMut(&L::Item) -> bool, Error> {
    let sets = elements_of_each(procedure, others)?;
    Ok(move |item: &L::Item| {
        let contains_item = |set: &Vec<L::Ref<'a>>| set.iter().any(|member| same(item, member));
        match required {
            Membership::InAll => sets.iter().all(contains_item),
            Membership::InNone => !sets.iter().any(contains_item),
        }
    })
}

/// Returns a new list of the elements of `list` that are in all the others, in order. The
/// comparator gets the element of `list` first. Takes quadratic time.
///
/// # Errors
///
/// Fails unless all the lists are proper.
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
    let mut test = membership_test("lset-intersection", Membership::InAll, same, others)?;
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
    let mut test = membership_test("lset-intersection!", Membership::InAll, same, others)?;
    // With `move`, the test is dropped before the result is returned, as `in_place` requires.
    retain_mut("lset-intersection!", list, move |item| Ok(test(item)))
}

/// Returns a new list of the elements of `list` that are in none of the others. Comparator, cost
/// and errors are as for [`lset_intersection`].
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
    let mut test = membership_test("lset-difference", Membership::InNone, same, others)?;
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
    let mut test = membership_test("lset-difference!", Membership::InNone, same, others)?;
    // With `move`, the test is dropped before the result is returned, as `in_place` requires.
    retain_mut("lset-difference!", list, move |item| Ok(test(item)))
}

/// Returns [`lset_difference`], and a new list of the elements of `list` that are in any of
/// `others`.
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
    let test = membership_test(NAME, Membership::InNone, same, others)?;
    partition(test, list).in_procedure(NAME)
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
    let test = membership_test(NAME, Membership::InNone, same, others)?;
    partition_mut(test, list).in_procedure(NAME)
}

/// The pairs that hold the elements of an xor, in order, divided by the list that they belong to.
struct XorParts<L> {
    of_first_list: Vec<L>,
    of_other_lists: Vec<L>,
}

/// An element of an xor, with the pair that holds it and the index of that pair's list.
struct XorMember<L: Chain> {
    list_index: usize,
    pair: L,
    item: L::Item,
}

/// Takes one more list into an xor. `members` is the xor of the earlier lists. The new list is made of
/// `pairs`, and `list_index` is its index among all the lists.
///
/// Members that are also in the new list are removed, and its other elements are added at the end. So
/// `(b c)` turns the members `a`, `b` into `a`, `c`.
#[inline]
fn xor_with_list<L: Chain>(
    members: &mut Vec<XorMember<L>>,
    list_index: usize,
    pairs: Vec<L>,
    mut same: impl FnMut(&L::Item, &L::Item) -> bool,
) {
    let items: Vec<L::Item> = cars(pairs.clone()).collect();

    let mut new_members = Vec::new();
    for (pair, item) in pairs.into_iter().zip(&items) {
        let is_member = members.iter().any(|member| same(&member.item, item));
        if !is_member {
            new_members.push(XorMember { list_index, pair, item: item.clone() });
        }
    }

    members.retain(|member| {
        let is_in_list = items.iter().any(|item| same(&member.item, item));
        !is_in_list
    });
    members.extend(new_members);
}

/// Finds the pairs whose elements are in an odd number of the lists, and changes no list.
///
/// The pairs of the first list are returned apart from the others, because `lset_xor_mut` reuses
/// those pairs, and copies the others.
fn xor_parts<'a, L: Chain + 'a>(
    procedure: &'static str,
    mut same: impl FnMut(&L::Item, &L::Item) -> bool,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<XorParts<L>, Error> {
    let mut members: Vec<XorMember<L>> = Vec::new();
    for (list_index, list) in lists.into_iter().enumerate() {
        let pairs = Walk::for_copy(procedure, list)?.into_pairs()?;
        xor_with_list(&mut members, list_index, pairs, &mut same);
    }

    // The members are in the order of their lists, so the members of the first list come first.
    let count_of_first_list = members.partition_point(|member| member.list_index == 0);
    let mut pairs: Vec<L> = members.into_iter().map(|member| member.pair).collect();
    let of_other_lists = pairs.split_off(count_of_first_list);
    Ok(XorParts { of_first_list: pairs, of_other_lists })
}

/// Returns a new list of the elements that are in an odd number of the lists, in their original
/// order. Takes quadratic time.
///
/// # Errors
///
/// Fails unless all the lists are proper.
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
    let XorParts { of_first_list, of_other_lists } = xor_parts("lset-xor", same, lists)?;
    Ok(build(cars(of_first_list).chain(cars(of_other_lists)), L::default()))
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
    let XorParts { of_first_list, of_other_lists } = xor_parts("lset-xor!", same, lists)?;
    let copied_tail = cars(of_other_lists).collect();
    Ok(relink(of_first_list, copied_tail))
}
