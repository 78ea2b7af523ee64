//! The list procedures that take no procedure as an argument. `mod.rs` explains the rows.

use scheme_lists::prelude::*;

use crate::error::Result;
use crate::linear;
use crate::procedure::Builtin;

pub const ALL: &[Builtin] = builtins! {
    // Pairs, and tests of a datum's shape.
    ["cons" cons, "xcons" xcons] (a: any, b: any) => {
        // The library can build several types of list, so the type has to be named.
        let pair: MutValue = f(a, b);
        pair
    };
    [
        "list?" is_list,
        "proper-list?" is_proper_list, "circular-list?" is_circular_list,
        "dotted-list?" is_dotted_list, "count-pairs" count_pairs,
    ] (object: list) => f(&object);
    ["pair?" is_pair, "not-pair?" is_not_pair, "null?" is_null] (object: pair) => f(&object);
    ["alist?" is_alist] (object: alist) => f(&object);
    ["car+cdr" car_cdr, "null-list?" is_null_list] (pair: pair) => f(&pair)?;
    [
        "car" car, "cdr" cdr,
        "caar" caar, "cadr" cadr, "cdar" cdar, "cddr" cddr,
        "caaar" caaar, "caadr" caadr, "cadar" cadar, "caddr" caddr,
        "cdaar" cdaar, "cdadr" cdadr, "cddar" cddar, "cdddr" cdddr,
        "caaaar" caaaar, "caaadr" caaadr, "caadar" caadar, "caaddr" caaddr,
        "cadaar" cadaar, "cadadr" cadadr, "caddar" caddar, "cadddr" cadddr,
        "cdaaar" cdaaar, "cdaadr" cdaadr, "cdadar" cdadar, "cdaddr" cdaddr,
        "cddaar" cddaar, "cddadr" cddadr, "cdddar" cdddar, "cddddr" cddddr,
    ] (pair: nested_pairs) => f(&pair)?;
    ["general-car-cdr"] (object: any, path: index) => follow_path(object, path)?;

    // These change their argument, so they take it as `any`, which never makes a copy.
    ["set-car!" set_car, "set-cdr!" set_cdr] (pair: any, object: any) => f(&pair, object)?;
    ["list-set!" list_set] (list: any, k: index, object: any) => f(&list, k, object)?;

    // Procedures of one list.
    [
        "first" first, "second" second, "third" third, "fourth" fourth, "fifth" fifth,
        "sixth" sixth, "seventh" seventh, "eighth" eighth, "ninth" ninth, "tenth" tenth,
        "last" last, "last-pair" last_pair, "except-last-pair" except_last_pair,
        "length" length, "length+" length_plus, "list-copy" list_copy,
        "reverse" reverse, "reverse!" reverse_mut, "except-last-pair!" except_last_pair_mut,
        "list->vector" list_to_vector, "list->string" list_to_string,
    ] (list: list) => f(&list)?;
    [
        "concatenate" concatenate, "concatenate!" concatenate_mut,
        "unzip1" unzip1, "unzip2" unzip2, "unzip3" unzip3, "unzip4" unzip4, "unzip5" unzip5,
    ] (lists: list_of_lists) => f(&lists)?;
    ["alist-copy" alist_copy] (alist: alist) => f(&alist)?;
    ["tree-copy" tree_copy] (tree: tree) => f(&tree)?;

    // Making lists.
    ["list" list] (items: many any) => f::<MutValue>(items);
    ["circular-list" circular_list] (items: many any) => f(items);
    ["cons*" cons_star] (first: any, rest: many any) => match rest.split_last() {
        Some((tail, middle)) => cons(first, f(middle, tail.clone())),
        None => first,
    };
    ["make-list" make_list] (k: index, fill: optional any) => f::<MutValue>(k, fill_or_default(fill))?;
    ["make-circular-list" make_circular_list]
    (k: index, fill: optional any) => f(k, fill_or_default(fill))?;
    ["iota" iota_from] (count: index, start: optional any, step: optional any) => {
        f::<MutValue>(count, start.unwrap_or(0.into()), step.unwrap_or(1.into()))?
    };
    ["vector->list" vector_to_list] (vector: any, start: optional index, end: optional index) => {
        let length = vector.as_vector().map(Vector::len);
        match (start, end.or(length)) {
            (Some(start), Some(end)) => subvector_to_list(&vector, start, end)?,
            // There is no range, or the argument is not a vector, which `f` reports.
            _ => f(&vector)?,
        }
    };
    ["subvector->list" subvector_to_list, "sublist" sublist] (sequence: list, start: index, end: index) => {
        f(&sequence, start, end)?
    };
    [
        "string->list" substring_to_list, "substring->list" substring_to_list,
    ] (string: string, start: optional index, end: optional index) => {
        let end = end.unwrap_or_else(|| string.chars().count());
        f::<MutValue>(&string, start.unwrap_or(0), end)?
    };

    // Cutting and joining.
    [
        "list-ref" list_ref, "take" take, "drop" list_drop, "take-right" take_right,
        "drop-right" drop_right, "split-at" split_at, "list-head" list_head, "list-tail" list_tail,
        "take!" take_mut, "drop-right!" drop_right_mut, "split-at!" split_at_mut,
    ] (list: list, k: index) => f(&list, k)?;
    ["append" append_n, "append!" append_mut_n, "zip" zip] (lists: many list) => f(&lists)?;
    ["append-reverse" append_reverse, "append-reverse!" append_reverse_mut]
    (front: list, tail: list) => f(&front, &tail)?;

    // Searching and deleting, and association lists.
    [
        "memq" memq, "memv" memv, "delq" delq, "delv" delv, "delq!" delq_mut, "delv!" delv_mut,
    ] (x: any, list: list) => f(&x, &list)?;
    [
        "assq" assq, "assv" assv, "del-assq" del_assq, "del-assv" del_assv, "del-assoc" del_assoc,
        "del-assq!" del_assq_mut, "del-assv!" del_assv_mut, "del-assoc!" del_assoc_mut,
    ] (key: any, alist: alist) => f(&key, &alist)?;
    ["alist-cons" alist_cons] (key: any, value: any, alist: any) => f(key, value, alist);
};

/// Returns the element to fill a new list with. As in MIT Scheme, the default is `#!default`.
fn fill_or_default(fill: Option<MutValue>) -> MutValue {
    fill.unwrap_or_else(|| Marker::Default.into())
}

/// Takes a series of cars and cdrs, for `general-car-cdr`. Each bit of `path` is a step, the lowest first:
/// 1 takes the car, and 0 takes the cdr. The highest 1 only marks the end, so `0b110` is `cadr`.
///
/// The library's own function cannot step into this example's second kind of pair, the
/// random-access pair of SRFI 101. So this takes one step at a time, and first makes each pair ordinary.
fn follow_path(mut object: MutValue, path: usize) -> Result<MutValue> {
    // These are the two paths that have a single step.
    const ONE_CAR: u64 = 0b11;
    const ONE_CDR: u64 = 0b10;

    let Some(step_count) = path.checked_ilog2() else {
        // The path 0 has no end mark. This call returns the library's error for it.
        return general_car_cdr(&object, 0);
    };
    for bit in 0..step_count {
        let ordinary_pair = linear::pair(&object)?;
        let is_car = path & (1 << bit) != 0;
        object = general_car_cdr(&ordinary_pair, if is_car { ONE_CAR } else { ONE_CDR })?;
    }
    Ok(object)
}
