//! The list procedures that take a procedure.

use scheme_lists::prelude::*;

use crate::arguments::Callback;
use crate::linear;
use crate::procedure::Builtin;

fn if_true(result: MutValue) -> Option<MutValue> {
    result.is_true().then_some(result)
}

/// The optional comparator, or else `equal?`.
fn or_equal<'a>(same: &'a Option<Callback<'_>>) -> impl Fn(&MutValue, &MutValue) -> bool + 'a {
    move |a, b| same.as_ref().map_or_else(|| a == b, |same| same.relation()(a, b))
}

/// The optional key procedure, or else the identity.
fn or_itself<'a>(key: &'a Option<Callback<'_>>) -> impl Fn(&MutValue) -> MutValue + 'a {
    move |x| key.as_ref().map_or_else(|| x.clone(), |key| key.call([x]))
}

pub const ALL: &[Builtin] = builtins! { f;
    ["list-tabulate" try_list_tabulate] (k: index, element: procedure) => {
        f::<MutValue, _, _>(k, |index| element.try_call([&index.into()]))?
    };
    ["make-initialized-list" make_initialized_list] (k: index, element: procedure) => {
        f::<MutValue, _>(k, |index| element.call([&index.into()]))?
    };
    ["unfold" unfold_onto]
    (stop: procedure, element: procedure, next: procedure, seed: any, tail: optional procedure) => {
        let tail = |seed| tail.map(|tail| tail.call([&seed])).unwrap_or_default();
        f(stop.test(), element.unary(), |seed| next.call([&seed]), seed, tail)
    };
    ["unfold-right" unfold_right_onto]
    (stop: procedure, element: procedure, next: procedure, seed: any, tail: optional any) => {
        f(stop.test(), element.unary(), |seed| next.call([&seed]), seed, tail.unwrap_or_default())
    };

    ["filter" try_filter, "find" try_find, "partition" try_partition]
    (test: procedure, list: list) => f(test.try_test(), &list)?;
    [
        "remove" remove, "find-tail" find_tail, "take-while" take_while,
        "drop-while" drop_while, "span" span, "break" list_break,
        "filter!" filter_mut, "remove!" remove_mut, "partition!" partition_mut,
        "take-while!" take_while_mut, "span!" span_mut, "break!" list_break_mut,
    ] (test: procedure, list: list) => f(test.test(), &list)?;
    [
        "list-transform-positive" list_transform_positive, "list-transform-negative" list_transform_negative,
        "keep-matching-items" keep_matching_items, "delete-matching-items" delete_matching_items,
        "find-matching-item" find_matching_item,
        "list-search-positive" list_search_positive, "list-search-negative" list_search_negative,
        "keep-matching-items!" keep_matching_items_mut, "delete-matching-items!" delete_matching_items_mut,
    ] (list: list, test: procedure) => f(&list, test.test())?;
    ["there-exists?" is_there_exists, "for-all?" is_for_all]
    (list: list, test: procedure) => f(&list, test.unary())?;

    ["member" member_by, "delete" delete_by, "delete!" delete_mut_by]
    (x: any, list: list, same: optional procedure) => f(&x, &list, or_equal(&same))?;
    ["assoc" assoc_by, "alist-delete" alist_delete_by, "alist-delete!" alist_delete_mut_by]
    (key: any, alist: alist, same: optional procedure) => f(&key, &alist, or_equal(&same))?;
    ["delete-duplicates" delete_duplicates] (list: list, same: optional procedure) => {
        same.map_or_else(|| f(&list), |same| delete_duplicates_by(&list, same.relation()))?
    };
    ["delete-duplicates!" delete_duplicates_mut] (list: list, same: optional procedure) => {
        same.map_or_else(|| f(&list), |same| delete_duplicates_mut_by(&list, same.relation()))?
    };

    // With one list, most of these have a `try_` form, and a callback's error need not unwind.
    ["map" try_map_n] (procedure: procedure, lists: many list) => match &lists[..] {
        [list] => list.try_map(|x| procedure.try_call([x]))?,
        _ => f(|row| procedure.try_call(row), &lists)?,
    };
    ["any" any_n] (procedure: procedure, lists: many list) => match &lists[..] {
        [list] => list.try_any(|x| procedure.try_call([x]))?,
        _ => f(procedure.variadic(), &lists)?,
    };
    ["every" every_n] (procedure: procedure, lists: many list) => match &lists[..] {
        [list] => list.try_every(|x| procedure.try_call([x]))?,
        _ => f(procedure.variadic(), &lists)?,
    };
    ["append-map" append_map_n] (procedure: procedure, lists: many list) => match &lists[..] {
        [list] => list.try_append_map(|x| linear::spine(&procedure.try_call([x])?))?,
        _ => f(procedure.lister(), &lists)?,
    };
    ["filter-map" filter_map_n] (procedure: procedure, lists: many list) => match &lists[..] {
        [list] => list.try_filter_map(|x| procedure.try_call([x]).map(if_true))?,
        _ => f(|row| if_true(procedure.call(row)), &lists)?,
    };
    ["for-each" for_each_n] (procedure: procedure, lists: many list) => match &lists[..] {
        [list] => list.try_for_each(|x| procedure.try_call([x]).map(drop))?,
        _ => f(|row| drop(procedure.call(row)), &lists)?,
    };
    ["fold" fold_n] (procedure: procedure, initial: any, lists: many list) => match &lists[..] {
        [list] => list.try_fold(procedure.try_step(), initial)?,
        _ => f(procedure.folder(), initial, &lists)?,
    };
    ["fold-right" fold_right_n] (procedure: procedure, initial: any, lists: many list) => match &lists[..] {
        [list] => list.try_fold_right(procedure.try_step(), initial)?,
        _ => f(procedure.folder(), initial, &lists)?,
    };
    ["fold-left" fold_left_n] (procedure: procedure, initial: any, lists: many list) => match &lists[..] {
        [list] => list.try_fold_left(|result, x| procedure.try_call([&result, x]), initial)?,
        _ => f(|result, row| procedure.call([&result].into_iter().chain(row)), initial, &lists)?,
    };

    ["map-in-order" map_in_order_n, "map!" map_mut_n]
    (procedure: procedure, lists: many list) => f(procedure.variadic(), &lists)?;
    ["append-map!" append_map_mut_n] (procedure: procedure, lists: many list) => f(procedure.lister(), &lists)?;
    ["map*" map_star_n]
    (tail: any, procedure: procedure, lists: many list) => f(&tail, procedure.variadic(), &lists)?;
    ["append-map*" append_map_star_n, "append-map*!" append_map_star_mut_n]
    (tail: any, procedure: procedure, lists: many list) => f(&tail, procedure.lister(), &lists)?;
    ["pair-for-each" pair_for_each_n] (procedure: procedure, lists: many list) => {
        f(|row| drop(procedure.call(row)), &lists)?
    };
    ["count" count_n, "list-index" list_index_n] (test: procedure, lists: many list) => {
        f(|row| test.call(row).is_true(), &lists)?
    };

    ["pair-fold" pair_fold_n, "pair-fold-right" pair_fold_right_n]
    (procedure: procedure, initial: any, lists: many list) => f(procedure.folder(), initial, &lists)?;
    ["reduce" try_reduce] (procedure: procedure, identity: any, list: list) => {
        f(procedure.try_step(), identity, &list)?
    };
    ["reduce-right" reduce_right] (procedure: procedure, identity: any, list: list) => {
        f(|x, result| procedure.call([x, &result]), identity, &list)?
    };
    ["reduce-left" reduce_left] (procedure: procedure, identity: any, list: list) => {
        f(|result, x| procedure.call([&result, x]), identity, &list)?
    };

    ["sort" try_sort] (sequence: list, less: procedure, key: optional procedure) => {
        let key = |x: &MutValue| key.as_ref().map_or_else(|| Ok(x.clone()), |key| key.try_call([x]));
        f(&sequence, |a, b| less.try_call([&key(a)?, &key(b)?]).map(|result| result.is_true()))?
    };
    ["merge-sort" merge_sort, "quick-sort" quick_sort]
    (sequence: list, less: procedure, key: optional procedure) => {
        let key = or_itself(&key);
        f(&sequence, |a, b| less.relation()(&key(a), &key(b)))?
    };
    ["sort!" sort_mut_by_key] (sequence: any, less: procedure, key: optional procedure) => {
        f(&sequence, less.relation(), or_itself(&key))?
    };

    [
        "list=" list_eq, "lset<=" lset_le, "lset=" lset_eq, "lset-union" lset_union, "lset-xor" lset_xor,
        "lset-union!" lset_union_mut, "lset-xor!" lset_xor_mut,
    ] (same: procedure, lists: many list) => f(same.relation(), &lists)?;
    ["lset-adjoin" lset_adjoin]
    (same: procedure, list: list, items: many any) => f(same.relation(), &list, items)?;
    [
        "lset-intersection" lset_intersection, "lset-difference" lset_difference,
        "lset-diff+intersection" lset_diff_intersection,
        "lset-intersection!" lset_intersection_mut, "lset-difference!" lset_difference_mut,
        "lset-diff+intersection!" lset_diff_intersection_mut,
    ] (same: procedure, list: list, others: many list) => f(same.relation(), &list, &others)?;
};
