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

use super::origins::Origins;
use super::sides::{NewIndex, OldIndex, Sides};
use super::votes::head_symbol;
use crate::Value;
use crate::read::{NodeId, SourceMap};

/// Finds which old element each new one is, and records that in `sides`. The surest signs come
/// first: identity, then property keys and their values, then heads, and then heads with names.
pub(super) fn match_elements(sides: &mut Sides<'_>, origins: &mut Origins<'_>, map: &SourceMap) {
    // A new list with parts of several old lists may have got the wrong origin. If no element was added
    // or removed, the old list at the same index is the likeliest one.
    if sides.have_same_len() {
        for (old, new) in sides.old.iter().zip(&sides.new) {
            origins.correct_origin_by_position(new.datum, old.node);
        }
    }
    match_by_identity(sides, origins, map); // Rules 1 and 2.
    match_unique(sides, Signature::of_property_key); // Rule 3.
    match_property_values(sides); // Rule 4.
    match_unique(sides, Signature::of_head); // Rule 5.

    // Rule 6: the name in `(user bob 1)` is `bob`. A number counts as a name only if the list has changed
    // its length. Otherwise the `5` of `(width 5)` is more likely a value that was edited.
    if sides.have_same_len() {
        match_unique(sides, Signature::of_head_and_non_numeric_name);
    } else {
        match_unique(sides, Signature::of_head_and_name);
    }
}

/// Matches each new element with the old part that it is, or that it was made from (rules 1 and 2).
///
/// That part may lie within an old element, as `"a"` does when `(f (g "a"))` becomes `(f "a")`. The
/// new element then stays unmatched, and is marked as *hoisted* from the old element `(g "a")`.
fn match_by_identity(sides: &mut Sides<'_>, origins: &Origins<'_>, source_map: &SourceMap) {
    // An old element may have moved to another list. So it is taken if it appears anywhere
    // in the new forms. The later rules then skip it.
    for old in &mut sides.old {
        old.is_taken = origins.is_reused(old.node);
    }
    // Rule 2 must leave alone the lists that a later rule could match by these heads.
    let unmatched_heads = UnmatchedHeads::of(sides, origins);
    for index in 0..sides.new.len() {
        let datum = sides.new[index].datum;
        let old_part = origins
            .node_or_origin_of(datum)
            .or_else(|| old_list_before_head_change(datum, sides, origins, &unmatched_heads));
        let Some(old_part) = old_part else { continue };
        match sides.old_with_node(old_part) {
            Some(old) => sides.set_match(old.index, NewIndex(index)),
            None => sides.new[index].hoisted_from = old_element_around(old_part, sides, source_map),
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

/// The head symbols of the lists that share no part with the other side, and so cannot be matched by
/// identity.
struct UnmatchedHeads<'a> {
    of_old_lists: HashSet<&'a str, FixedState>,
    of_new_lists: HashSet<&'a str, FixedState>,
}

impl<'a> UnmatchedHeads<'a> {
    /// Collects the heads of the old lists that are not taken, and of the new lists that contain no old
    /// part. These lists have no identity to go by, so a later rule may match them by their heads.
    fn of(sides: &Sides<'a>, origins: &Origins<'_>) -> Self {
        let is_all_new =
            |datum: &Value| origins.node_of(datum).is_none() && !origins.has_old_parts(datum);
        let unused_old = sides.old.iter().filter(|old| !old.is_taken);
        let all_new = sides.new.iter().filter(|new| is_all_new(new.datum));
        Self {
            of_old_lists: unused_old.filter_map(|old| head_symbol(old.datum)).collect(),
            of_new_lists: all_new.filter_map(|new| head_symbol(new.datum)).collect(),
        }
    }
}

/// Returns the old list that `new_list` was made from by changing its head, as `(unless "a")` is
/// made from `(when "a")` (rule 2).
///
/// Returns `None` if either list has a likelier partner: an unmatched list with its own head. From
/// `(on "a") (off)` to `(on) (off "a")`, the string has moved, and `on` has not been changed to `off`.
fn old_list_before_head_change(
    new_list: &Value,
    sides: &Sides<'_>,
    origins: &Origins<'_>,
    unmatched_heads: &UnmatchedHeads<'_>,
) -> Option<NodeId> {
    // The candidate is the list that most of the elements come from. It must still be free.
    let old_list = origins.majority_guess_for(new_list)?;
    if origins.is_reused(old_list) {
        return None;
    }
    let new_head = head_symbol(new_list);
    let old_head = sides.old_with_node(old_list).and_then(|old| head_symbol(old.datum));
    let new_has_partner = new_head.is_some_and(|head| unmatched_heads.of_old_lists.contains(head));
    let old_has_partner = old_head.is_some_and(|head| unmatched_heads.of_new_lists.contains(head));
    if new_has_partner || old_has_partner { None } else { Some(old_list) }
}

/// Matches the value after each matched property key with that key's old value (rule 4). From
/// `(:a 1 :b 2)` to `(:b 3)`, the `3` matches the `2`.
fn match_property_values(sides: &mut Sides<'_>) {
    for value_index in 1..sides.new.len() {
        let key = &sides.new[value_index - 1];
        let value = &sides.new[value_index];
        if key.datum.property_name().is_none() || value.matched.is_some() {
            continue;
        }
        if let Some(OldIndex(old_key_index)) = key.matched
            && let Some(old_value) = sides.old.get(old_key_index + 1)
            && !old_value.is_taken
        {
            sides.set_match(old_value.index, value.index);
        }
    }
}

/// The atoms by which an element is recognised. Those of `(user bob 1)` are the head `user`, and
/// perhaps the name `bob`.
#[derive(PartialEq, Eq, Hash)]
struct Signature<'a> {
    /// This distinguishes the atom `a` from the list `(a)`.
    is_container: bool,
    /// The first element of a list or vector, or an atom itself.
    head: &'a Value,
    name: Option<&'a Value>,
}

impl<'a> Signature<'a> {
    fn of_head(element: &'a Value) -> Option<Self> {
        let head = element.get(0).unwrap_or(element);
        let signature = Self { is_container: element.is_container(), head, name: None };
        if head.is_container() { None } else { Some(signature) }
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

/// How many unmatched elements on each side have one signature, and the last of them.
#[derive(Default)]
struct SignatureUses {
    old_count: usize,
    new_count: usize,
    last_old: Option<OldIndex>,
    last_new: Option<NewIndex>,
}

/// Computes the signature of an element, or `None` if a rule does not apply to that element.
type SignatureFunction<'a> = fn(&'a Value) -> Option<Signature<'a>>;

/// Matches an old and a new element if they are the only unmatched ones with their *signature*: the
/// atoms that `signature_of` picks out, such as the head of a list (rules 3, 5 and 6).
///
/// If the signature is the head, then from `(a 1) (b 2) (b 3)` to `(b 4) (a 5)` this matches only
/// `(a 1)` with `(a 5)`, because two old lists have the head `b`.
///
/// An atom in the middle of a line is usually a value, such as a coordinate. So it is not matched with
/// an equal one at another index, unless the list has only been reordered.
fn match_unique<'a>(sides: &mut Sides<'a>, signature_of: SignatureFunction<'a>) {
    let uses_by_signature = count_signatures(sides, signature_of);
    let is_only_reordered = uses_by_signature.values().all(|uses| uses.old_count == uses.new_count);
    for uses in uses_by_signature.into_values() {
        let (Some(old), Some(new)) = (uses.last_old, uses.last_new) else { continue };
        let is_unique = uses.old_count == 1 && uses.new_count == 1;
        // From `(at 1 2)` to `(at 2 1)`, the atoms are only reordered, so the `2` has really moved.
        // From `(at 1 2)` to `(at 2 3)`, the values have changed, and the `2`s are equal by chance.
        let is_equal_by_chance =
            !is_only_reordered && sides.is_move_between_mid_line_atoms(old, new);
        if is_unique && !is_equal_by_chance {
            sides.set_match(old, new);
        }
    }
}

/// Counts the unmatched elements of each side by their *signatures*. A signature is what a rule
/// compares, such as the head and name of a list. An element that has none is skipped.
fn count_signatures<'a>(
    sides: &Sides<'a>,
    signature_of: SignatureFunction<'a>,
) -> HashMap<Signature<'a>, SignatureUses, FixedState> {
    let mut uses_by_signature: HashMap<_, SignatureUses, _> = HashMap::default();
    for old in sides.old.iter().filter(|old| !old.is_taken) {
        let Some(signature) = signature_of(old.datum) else { continue };
        let uses = uses_by_signature.entry(signature).or_default();
        uses.old_count += 1;
        uses.last_old = Some(old.index);
    }
    for new in sides.new.iter().filter(|new| new.matched.is_none()) {
        let Some(signature) = signature_of(new.datum) else { continue };
        let uses = uses_by_signature.entry(signature).or_default();
        uses.new_count += 1;
        uses.last_new = Some(new.index);
    }
    uses_by_signature
}
