//! The list procedures that take a procedure as an argument. `mod.rs` explains the rows.
//!
//! A parameter of the kind `procedure` is a `Callback`, whose methods give the Rust closure that
//! the library's function wants. A function whose name ends in `_n` walks several lists at once.

use std::iter::once;

use scheme_lists::prelude::*;

use crate::callback::Callback;
use crate::error::{Result, throw};
use crate::linear;
use crate::procedure::Builtin;

pub const ALL: &[Builtin] = builtins! {
    // Making lists.
    ["list-tabulate" try_list_tabulate] (k: index, element: procedure) => {
        f::<MutValue, _, _>(k, |index| element.try_call([&index.into()]))?
    };
    ["make-initialized-list" make_initialized_list] (k: index, element: procedure) => {
        f::<MutValue, _>(k, |index| element.call([&index.into()]))?
    };
    ["unfold" unfold_onto]
    (stop: procedure, element: procedure, next: procedure, seed: any, tail: optional procedure) => {
        let make_tail = |last_seed| match tail {
            Some(tail) => tail.call([&last_seed]),
            None => MutValue::NIL,
        };
        f(stop.predicate(), element.unary(), |seed| next.call([&seed]), seed, make_tail)
    };
    ["unfold-right" unfold_right_onto]
    (stop: procedure, element: procedure, next: procedure, seed: any, tail: optional any) => {
        let tail = tail.unwrap_or(MutValue::NIL);
        f(stop.predicate(), element.unary(), |seed| next.call([&seed]), seed, tail)
    };

    // Filtering and searching with a test.
    ["filter" try_filter, "find" try_find, "partition" try_partition]
    (test: procedure, list: list) => f(test.try_predicate(), &list)?;
    [
        "remove" remove, "find-tail" find_tail, "take-while" take_while,
        "drop-while" drop_while, "span" span, "break" list_break,
        "filter!" filter_mut, "remove!" remove_mut, "partition!" partition_mut,
        "take-while!" take_while_mut, "span!" span_mut, "break!" list_break_mut,
    ] (test: procedure, list: list) => f(test.predicate(), &list)?;
    [
        "list-transform-positive" list_transform_positive, "list-transform-negative" list_transform_negative,
        "keep-matching-items" keep_matching_items, "delete-matching-items" delete_matching_items,
        "find-matching-item" find_matching_item,
        "list-search-positive" list_search_positive, "list-search-negative" list_search_negative,
        "keep-matching-items!" keep_matching_items_mut, "delete-matching-items!" delete_matching_items_mut,
    ] (list: list, test: procedure) => f(&list, test.predicate())?;
    ["there-exists?" is_there_exists, "for-all?" is_for_all]
    (list: list, test: procedure) => f(&list, test.unary())?;

    // Searching and deleting with an optional equality.
    ["member" member_by, "delete" delete_by, "delete!" delete_mut_by]
    (x: any, list: list, same: optional procedure) => f(&x, &list, given_or_equal(&same))?;
    ["assoc" assoc_by, "alist-delete" alist_delete_by, "alist-delete!" alist_delete_mut_by]
    (key: any, alist: alist, same: optional procedure) => f(&key, &alist, given_or_equal(&same))?;
    ["delete-duplicates"] (list: list, same: optional procedure) => match same {
        Some(same) => delete_duplicates_by(&list, same.relation())?,
        None => delete_duplicates(&list)?,
    };
    ["delete-duplicates!"] (list: list, same: optional procedure) => match same {
        Some(same) => delete_duplicates_mut_by(&list, same.relation())?,
        None => delete_duplicates_mut(&list)?,
    };

    // Mapping and folding. For a single list, these rows use a `try_` method, which returns the
    // callback's error and so does not have to throw it.
    ["map" try_map_n] (procedure: procedure, lists: many list) => match lists.as_slice() {
        [list] => list.try_map(|x| procedure.try_call([x]))?,
        _ => f(|elements| procedure.try_call(elements), &lists)?,
    };
    ["any" any_n] (procedure: procedure, lists: many list) => match lists.as_slice() {
        [list] => list.try_any(|x| procedure.try_call([x]))?,
        _ => f(procedure.n_ary(), &lists)?,
    };
    ["every" every_n] (procedure: procedure, lists: many list) => match lists.as_slice() {
        [list] => list.try_every(|x| procedure.try_call([x]))?,
        _ => f(procedure.n_ary(), &lists)?,
    };
    ["append-map" append_map_n] (procedure: procedure, lists: many list) => match lists.as_slice() {
        [list] => list.try_append_map(|x| linear::list(&procedure.try_call([x])?))?,
        _ => f(procedure.n_ary_to_list(), &lists)?,
    };
    ["filter-map" filter_map_n] (procedure: procedure, lists: many list) => match lists.as_slice() {
        [list] => list.try_filter_map(|x| procedure.try_call([x]).map(unless_false))?,
        _ => f(|elements| unless_false(procedure.call(elements)), &lists)?,
    };
    ["for-each" for_each_n] (procedure: procedure, lists: many list) => match lists.as_slice() {
        [list] => list.try_for_each(|x| procedure.try_call([x]).map(drop))?,
        _ => f(|elements| drop(procedure.call(elements)), &lists)?,
    };
    ["fold" fold_n] (procedure: procedure, initial: any, lists: many list) => match lists.as_slice() {
        [list] => list.try_fold(procedure.try_fold_step(), initial)?,
        _ => f(procedure.n_ary_fold_step(), initial, &lists)?,
    };
    ["fold-right" fold_right_n] (procedure: procedure, initial: any, lists: many list) => match lists.as_slice() {
        [list] => list.try_fold_right(procedure.try_fold_step(), initial)?,
        _ => f(procedure.n_ary_fold_step(), initial, &lists)?,
    };
    ["fold-left" fold_left_n] (procedure: procedure, initial: any, lists: many list) => match lists.as_slice() {
        [list] => list.try_fold_left(|so_far, x| procedure.try_call([&so_far, x]), initial)?,
        _ => f(|so_far, elements| procedure.call(once(&so_far).chain(elements)), initial, &lists)?,
    };

    // Other procedures of several lists.
    ["map-in-order" map_in_order_n, "map!" map_mut_n]
    (procedure: procedure, lists: many list) => f(procedure.n_ary(), &lists)?;
    ["append-map!" append_map_mut_n]
    (procedure: procedure, lists: many list) => f(procedure.n_ary_to_list(), &lists)?;
    ["map*" map_star_n]
    (tail: any, procedure: procedure, lists: many list) => f(&tail, procedure.n_ary(), &lists)?;
    ["append-map*" append_map_star_n, "append-map*!" append_map_star_mut_n]
    (tail: any, procedure: procedure, lists: many list) => f(&tail, procedure.n_ary_to_list(), &lists)?;
    ["pair-for-each" pair_for_each_n] (procedure: procedure, lists: many list) => {
        f(|elements| drop(procedure.call(elements)), &lists)?
    };
    ["count" count_n, "list-index" list_index_n] (test: procedure, lists: many list) => {
        f(|elements| test.call(elements).is_true(), &lists)?
    };

    // Other folds.
    ["pair-fold" pair_fold_n, "pair-fold-right" pair_fold_right_n]
    (procedure: procedure, initial: any, lists: many list) => f(procedure.n_ary_fold_step(), initial, &lists)?;
    ["reduce" try_reduce] (procedure: procedure, identity: any, list: list) => {
        f(procedure.try_fold_step(), identity, &list)?
    };
    ["reduce-right" reduce_right] (procedure: procedure, identity: any, list: list) => {
        f(|x, so_far| procedure.call([x, &so_far]), identity, &list)?
    };
    ["reduce-left" reduce_left] (procedure: procedure, identity: any, list: list) => {
        f(|so_far, x| procedure.call([&so_far, x]), identity, &list)?
    };

    // Sorting. `less` compares the keys of two elements.
    ["sort" try_sort] (sequence: list, less: procedure, key: optional procedure) => {
        f(&sequence, |a, b| is_less(a, b, &less, &key))?
    };
    ["merge-sort" merge_sort, "quick-sort" quick_sort]
    (sequence: list, less: procedure, key: optional procedure) => {
        f(&sequence, |a, b| is_less(a, b, &less, &key).unwrap_or_else(|error| throw(error)))?
    };
    ["sort!" sort_mut_by_key] (sequence: any, less: procedure, key: optional procedure) => {
        f(&sequence, less.relation(), |x| key_of(x, &key).unwrap_or_else(|error| throw(error)))?
    };

    // Comparing lists, and lists as sets.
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

/// Returns `None` for `#f`, which is how Scheme's `filter-map` is told to leave an element out.
fn unless_false(value: MutValue) -> Option<MutValue> {
    if value.is_true() { Some(value) } else { None }
}

/// Returns the equality that the program has given, or else `equal?`.
fn given_or_equal(given: &Option<Callback<'_>>) -> impl Fn(&MutValue, &MutValue) -> bool {
    move |a, b| match given {
        Some(same) => same.call([a, b]).is_true(),
        None => a == b,
    }
}

/// Returns the key to sort an element by. Without a key procedure, that is the element itself.
fn key_of(element: &MutValue, key: &Option<Callback<'_>>) -> Result<MutValue> {
    match key {
        Some(key) => key.try_call([element]),
        None => Ok(element.clone()),
    }
}

/// Returns whether `a` sorts before `b`, by calling `less` on their keys. Without a `key` procedure,
/// `less` gets the elements themselves.
fn is_less(
    a: &MutValue,
    b: &MutValue,
    less: &Callback<'_>,
    key: &Option<Callback<'_>>,
) -> Result<bool> {
    let key_of_a = key_of(a, key)?;
    let key_of_b = key_of(b, key)?;
    Ok(less.try_call([&key_of_a, &key_of_b])?.is_true())
}
