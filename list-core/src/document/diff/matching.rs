//! *Matching* the elements of a new list with those of an old list: finding which is which.
//!
//! A *node* is a datum as it was written in the old text, and a new list's *origin* is the old list
//! that it was made from. A list's *head* is its first element, and its *name* is its second.
//! The rules apply in this order, each to the elements that are still unmatched:
//!
//! 1. By identity: an old part matches itself, and a rebuilt list matches its origin.
//! 2. A list whose head was changed matches the old list that most of its elements come from.
//! 3. A property key, such as `:size`, matches an equal key.
//! 4. The value after a matched key matches that key's old value.
//! 5. An atom matches an equal atom, and a list matches a list with the same head.
//! 6. A list matches a list with the same head and name.
//!
//! Rules 3 to 6 are for small atoms and for lists that were made afresh, which have no identity.
//! As in patience diff, rules 3, 5 and 6 match only what is unique on both sides. What is left
//! over may still be paired by its position, in `align.rs`.
//!
//! | Rule | Old list | New list | Matched |
//! |---|---|---|---|
//! | 1 | `(f "a" "b")` | `(f "b" "a")`, of the same strings | Both strings |
//! | 2 | `(f (when "a") x)` | `(f y x (unless "a"))` | `(when …)` with `(unless …)` |
//! | 3, 4 | `(:a 1 :b 1)` | `(:b 2)` | `:b`, and the second `1` with `2` |
//! | 5 | `(f (a 1) (b 2))` | `(f (b 3))` | `f`, and `(b 2)` with `(b 3)` |
//! | 6 | `((user bob 1) (user eve 2))` | `((user eve 3))` | The lists for `eve` |
//!
//! `tests/api/alignment.rs` has a test for each rule.

use std::collections::{HashMap, HashSet};

use foldhash::fast::FixedState;

use super::evidence::head_symbol;
use super::origins::Origins;
use super::sides::{NewIndex, OldIndex, Sides};
use crate::Value;
use crate::read::{NodeId, SourceMap};

/// Applies all the rules, in order.
pub(super) fn match_elements(sides: &mut Sides<'_>, origins: &mut Origins<'_>, map: &SourceMap) {
    // With equal lengths, each new element has probably replaced the old one at its index.
    if sides.have_same_len() {
        for (old, new) in sides.old.iter().zip(&sides.new) {
            origins.prefer_replaced_list(new.datum, old.node);
        }
    }
    match_by_identity(sides, origins, map);
    match_unique(sides, MatchKey::of_property_key);
    match_property_values(sides);
    match_unique(sides, MatchKey::of_head);
    // If no element was added or removed, the number in `(width 5)` is more likely a value that has
    // changed than a name.
    if sides.have_same_len() {
        match_unique(sides, MatchKey::of_head_and_non_numeric_name);
    } else {
        match_unique(sides, MatchKey::of_head_and_name);
    }
}

/// Matches each new element with the old element that it is, or that it was made from (rules 1 and
/// 2). If it comes from deeper within an old element, this records that it was hoisted from there.
fn match_by_identity(sides: &mut Sides<'_>, origins: &Origins<'_>, source_map: &SourceMap) {
    // An old element that has moved to another list must not be matched here by its value.
    for old in &mut sides.old {
        old.is_matched = origins.is_reused(old.node);
    }
    let heads = UnmatchedHeads::of(sides, origins);
    for index in 0..sides.new.len() {
        let datum = sides.new[index].datum;
        let source = origins
            .node_or_origin_of(datum)
            .or_else(|| list_before_head_changed(datum, sides, origins, &heads));
        let Some(source) = source else { continue };
        match sides.old_with_node(source) {
            Some(old) => sides.set_match(old.index, NewIndex(index)),
            None => sides.new[index].hoisted_from = old_element_around(source, sides, source_map),
        }
    }
}

/// Returns the old element that has `node` within it.
fn old_element_around(node: NodeId, sides: &Sides<'_>, source_map: &SourceMap) -> Option<OldIndex> {
    // Nodes are numbered in the order of the text, so only the last earlier element can hold it.
    let earlier = sides.old.partition_point(|old| old.node < node);
    let candidate = sides.old[..earlier].last()?;
    if source_map.is_within(node, candidate.node) { Some(candidate.index) } else { None }
}

/// The head symbols of the lists on each side that identity says nothing about.
struct UnmatchedHeads<'a> {
    old: HashSet<&'a str, FixedState>,
    new: HashSet<&'a str, FixedState>,
}

impl<'a> UnmatchedHeads<'a> {
    /// Collects the heads of the old lists that appear nowhere in the new forms, and those of the
    /// new lists that contain no old part.
    fn of(sides: &Sides<'a>, origins: &Origins<'_>) -> Self {
        let is_all_new =
            |datum: &Value| origins.node_of(datum).is_none() && !origins.has_old_parts(datum);
        let unused_old = sides.old.iter().filter(|old| !old.is_matched);
        let all_new = sides.new.iter().filter(|new| is_all_new(new.datum));
        Self {
            old: unused_old.filter_map(|old| head_symbol(old.datum)).collect(),
            new: all_new.filter_map(|new| head_symbol(new.datum)).collect(),
        }
    }
}

/// Returns the old list that `new_list` was made from by changing its head, as `(unless "a")` is
/// made from `(when "a")`. That is the list that most of its elements come from.
///
/// Returns `None` if either list can be matched with one that has its own head. Then it is more
/// likely that elements have moved between two lists that kept their heads.
fn list_before_head_changed(
    new_list: &Value,
    sides: &Sides<'_>,
    origins: &Origins<'_>,
    unmatched_heads: &UnmatchedHeads<'_>,
) -> Option<NodeId> {
    let old_list = origins.majority_of(new_list)?;
    if origins.is_reused(old_list) {
        return None;
    }
    let new_head = head_symbol(new_list);
    let old_head = sides.old_with_node(old_list).and_then(|old| head_symbol(old.datum));
    let has_better_match = new_head.is_some_and(|head| unmatched_heads.old.contains(head))
        || old_head.is_some_and(|head| unmatched_heads.new.contains(head));
    if has_better_match { None } else { Some(old_list) }
}

/// Matches the element after each matched property key with the element after the old key (rule 4).
fn match_property_values(sides: &mut Sides<'_>) {
    for value_index in 1..sides.new.len() {
        let key = &sides.new[value_index - 1];
        let value = &sides.new[value_index];
        if key.datum.property_name().is_none() || value.matched.is_some() {
            continue;
        }
        if let Some(OldIndex(old_key_index)) = key.matched
            && let Some(old_value) = sides.old.get(old_key_index + 1)
            && !old_value.is_matched
        {
            sides.set_match(old_value.index, value.index);
        }
    }
}

/// The atoms by which an element is recognised.
#[derive(PartialEq, Eq, Hash)]
struct MatchKey<'a> {
    /// This distinguishes the atom `a` from the list `(a)`.
    is_container: bool,
    /// The first element of a list or vector, or an atom itself.
    head: &'a Value,
    name: Option<&'a Value>,
}

impl<'a> MatchKey<'a> {
    fn of_head(element: &'a Value) -> Option<Self> {
        let head = element.get(0).unwrap_or(element);
        let key = Self { is_container: element.is_container(), head, name: None };
        if head.is_container() { None } else { Some(key) }
    }

    fn of_property_key(element: &'a Value) -> Option<Self> {
        if element.property_name().is_some() { Self::of_head(element) } else { None }
    }

    fn of_head_and_name(element: &'a Value) -> Option<Self> {
        let name = element.get(1).filter(|name| !name.is_container())?;
        Some(Self { name: Some(name), ..Self::of_head(element)? })
    }

    fn of_head_and_non_numeric_name(element: &'a Value) -> Option<Self> {
        if element.get(1)?.is_number() { None } else { Self::of_head_and_name(element) }
    }
}

/// How many unmatched elements on each side have one key, and the last of them.
#[derive(Default)]
struct KeyUses {
    old_count: usize,
    new_count: usize,
    last_old: Option<OldIndex>,
    last_new: Option<NewIndex>,
}

/// Computes the key of an element, or `None` if a rule does not apply to that element.
type KeyFunction<'a> = fn(&'a Value) -> Option<MatchKey<'a>>;

/// Matches an old and a new element if they have the same key, and no other unmatched element has
/// that key (rules 3, 5 and 6).
fn match_unique<'a>(sides: &mut Sides<'a>, key_of: KeyFunction<'a>) {
    let uses_by_key = count_keys(sides, key_of);
    let is_only_reordered = uses_by_key.values().all(|uses| uses.old_count == uses.new_count);
    for uses in uses_by_key.into_values() {
        let (Some(old), Some(new)) = (uses.last_old, uses.last_new) else { continue };
        let is_unique = uses.old_count == 1 && uses.new_count == 1;
        // From `(at 1 2)` to `(at 2 3)`, both arguments changed, and the two `2`s are equal by
        // chance. From `(at 1 2)` to `(at 2 1)`, the `2` has really moved.
        let is_coincidence = !is_only_reordered && sides.is_move_between_arguments(old, new);
        if is_unique && !is_coincidence {
            sides.set_match(old, new);
        }
    }
}

/// Groups the unmatched elements of both sides by their keys.
fn count_keys<'a>(
    sides: &Sides<'a>,
    key_of: KeyFunction<'a>,
) -> HashMap<MatchKey<'a>, KeyUses, FixedState> {
    let mut uses_by_key: HashMap<MatchKey<'a>, KeyUses, FixedState> = HashMap::default();
    for old in sides.old.iter().filter(|old| !old.is_matched) {
        let Some(key) = key_of(old.datum) else { continue };
        let uses = uses_by_key.entry(key).or_default();
        uses.old_count += 1;
        uses.last_old = Some(old.index);
    }
    for new in sides.new.iter().filter(|new| new.matched.is_none()) {
        let Some(key) = key_of(new.datum) else { continue };
        let uses = uses_by_key.entry(key).or_default();
        uses.new_count += 1;
        uses.last_new = Some(new.index);
    }
    uses_by_key
}
