//! *Aligning* a new list with an old one: deciding which new element fills which *slot*.
//!
//! A slot is the position of an old element, with the white space before it. Slots keep their
//! order. `matching.rs` has already *matched* new elements with the old ones that they are, where it
//! could. The technique is patience diff, which takes O(n log n) time:
//!
//! 1. A new element may ask for a slot, its *anchor*. That is usually the slot of its match.
//! 2. As many anchors as possible are *granted*: the longest sequence whose slots are in order.
//! 3. Between two granted anchors lies a *stretch* of old elements, and one of new elements. These
//!    are paired by likeness and position. An old element that is left over is removed, and a new
//!    one is inserted. So an element that has moved is removed in one stretch and inserted in
//!    another.
//!
//! Where two neighbours swap, either could count as the one that moved. Here it is the one that
//! moves up: from `(a) (b)` to `(b) (a)`, `(a)` keeps its slot, and `(b)` is inserted before it.
//!
//! # The rules for anchors
//!
//! A later rule overrides an earlier one. An atom is *mid-line* if it follows another element on its line.
//!
//! | Rule | Example |
//! |---|---|
//! | A1. An element asks for the slot of its match. | `(f a  b)` to `(f b)` gives `(f  b)`. |
//! | A2. If only mid-line atoms have moved, they ask for no slot. | `(f 1  2)` to `(f 2 1)` gives `(f 2  1)`. |
//! | A3. An element that moves to the top of a column asks for the top slot. | `(f a⏎ b⏎ c)` to `(f c a b)` gives `(f c⏎ a⏎ b)`. |
//! | A4. The first part that is hoisted out of a list asks for that list's slot. | `(f  (g "a") x)` to `(f "a")` gives `(f  "a")`. |
//!
//! # The rules for a stretch
//!
//! Two unmatched elements have the *same head* if they are equal atoms, or lists that start with
//! equal atoms. They *look unchanged* if the rest of their contents seems equal too.
//!
//! | Rule | Example |
//! |---|---|
//! | S1. If the first elements differ, pair the last ones while they look unchanged. | `(a 1 1)` to `(1 1)` pairs both `1`s. |
//!
//! Then, for the first old and the first new element, again and again, the first rule that fits:
//!
//! | Rule | Example |
//! |---|---|
//! | S2. Pair them if both stretches are equally long, and the new one has no anchor. | `(a b)` to `(x y)` pairs `a` with `x`. |
//! | S3. Pair them if they look unchanged. | `(1 1 a)` to `(1 1)` pairs both `1`s. |
//! | S4. Pair them if they have the same head, unless the next in the longer stretch looks unchanged. | `((k (1)) (k (2)) a)` to `((k (3)))` pairs `(k (1))`, but to `((k (2)))` it does not. |
//! | S5. Remove the old one if its stretch is at least as long. Otherwise insert the new one. | `(a b)` to `(x)` removes `a`. |
//!
//! So an edit that only removes elements, or only inserts them, pairs all the others with equal
//! ones. `tests/api/alignment.rs` has a test for each rule.
//!
//! A diff crate would replace only `longest_ascending_anchors`. Such crates compare elements by one
//! equality, and here an element can also be *like* another, or have moved.

use std::cmp::Ordering;

use super::sides::{NewElement, NewIndex, OldElement, OldIndex, Placement, Sides};
use crate::Value;
use crate::data::Children;

/// What becomes of one old element, one new element, or one of each.
#[derive(Clone, Copy)]
pub(super) enum Pairing {
    Removed(OldIndex),
    Inserted(NewIndex),
    /// The new element fills the slot of the old one.
    Paired(OldIndex, NewIndex),
}

pub(super) struct Alignment {
    /// These name each element of each side once, in order.
    pub pairings: Vec<Pairing>,
    /// Whether no matched element has moved, except for atoms that changed places in the middle of
    /// a line. Such an atom takes its spelling along, but the comments stay with the slots.
    pub only_mid_line_atoms_moved: bool,
}

/// Decides which new elements fill which slots, and which are inserted. First each element gets its
/// `anchor`, the slot that it asks for. Then as many of those as possible are granted.
pub(super) fn align(sides: &mut Sides<'_>) -> Alignment {
    let only_mid_line_atoms_moved = have_only_mid_line_atoms_moved(sides);
    for new in &mut sides.new {
        // An element asks for the slot of its match.
        new.anchor = new.matched;
        // But if mid-line atoms have only swapped places, they ask for no slot. So the
        // spacing stays where it is: swapping the numbers of `(f 1   2)` gives `(f 2   1)`.
        let has_kept_index = new.matched == Some(new.index.as_old_index());
        let is_paired_by_position = only_mid_line_atoms_moved && !has_kept_index;
        if is_paired_by_position {
            new.anchor = None;
        }
    }
    anchor_top_of_column(sides);
    anchor_hoisted_parts(sides);
    Alignment { pairings: pair_all(sides), only_mid_line_atoms_moved }
}

/// Returns whether the list has kept its length, and each matched element has either kept its index
/// or is an atom that has changed places in the middle of a line, as from `(f 1 2)` to `(f 2 1)`.
fn have_only_mid_line_atoms_moved(sides: &Sides<'_>) -> bool {
    let is_in_place_or_mid_line = |new: &NewElement<'_>| {
        let Some(old) = new.matched else { return true };
        old == new.index.as_old_index() || sides.is_move_between_mid_line_atoms(old, new.index)
    };
    sides.have_same_len() && sides.new.iter().all(is_in_place_or_mid_line)
}

/// Keeps the shape of a list whose elements form a column beside its head, when another element
/// moves to the top of that column (rule A3):
///
/// ```text
/// (list b         (list a
///       a)   =>         b)
/// ```
///
/// The new top `a` asks for the top slot, and the former top `b` asks for none. Otherwise `b` could
/// keep its slot beside the head, and `a` would be inserted on the same line.
fn anchor_top_of_column(sides: &mut Sides<'_>) {
    let [old_head, old_top, old_second, ..] = &sides.old[..] else { return };
    let [new_head, new_top, lower @ ..] = &mut sides.new[..] else { return };
    let is_column =
        old_top.placement == Placement::SameLine && old_second.placement == Placement::NewLine;
    let keeps_head = new_head.anchor == Some(old_head.index);
    let top_was_lower = new_top.anchor.is_some_and(|anchor| anchor > old_top.index);
    if !(is_column && keeps_head && top_was_lower) {
        return;
    }
    if let Some(former_top) = lower.iter_mut().find(|new| new.anchor == Some(old_top.index)) {
        former_top.anchor = None;
        new_top.anchor = Some(old_top.index);
    }
}

/// Lets the first part that is *hoisted*, or moved out of an old list, ask for that list's slot.
/// When `(f  (g "a") x)` becomes `(f "a")`, the `"a"` gets the two spaces of `(g "a")`.
fn anchor_hoisted_parts(sides: &mut Sides<'_>) {
    // When `(g "a" b)` becomes `"a" (g b)`, the slot should go to `(g b)`, which is what remains of
    // the old list. But short symbols have no identity, so nothing links `(g b)` to it. Hence any new
    // list that is neither matched nor hoisted may be such a remainder, and turns this rule off.
    let may_be_rest_of_old_list = |new: &NewElement<'_>| {
        new.datum.is_container() && new.anchor.is_none() && new.hoisted_from.is_none()
    };
    if sides.new.iter().any(may_be_rest_of_old_list) {
        return;
    }
    // Only an old list that is gone from the new forms offers its slot, and only once.
    let mut is_slot_free: Vec<bool> = sides.old.iter().map(|old| !old.is_taken).collect();
    for new in &mut sides.new {
        if let Some(slot) = new.hoisted_from
            && new.anchor.is_none()
            && is_slot_free[slot.0]
        {
            new.anchor = Some(slot);
            is_slot_free[slot.0] = false;
        }
    }
}

/// Returns what becomes of each element. As many new elements as possible get the slots that they
/// ask for. The *stretches* of other elements between those are paired one stretch at a time.
fn pair_all(sides: &Sides<'_>) -> Vec<Pairing> {
    let mut pairings = Vec::new();
    // These are the indices at which the current stretch starts, on each side.
    let mut old_start = 0;
    let mut new_start = 0;
    for Anchor { old, new } in longest_ascending_anchors(&sides.new) {
        pair_stretch(&sides.old[old_start..old.0], &sides.new[new_start..new.0], &mut pairings);
        pairings.push(Pairing::Paired(old, new));
        old_start = old.0 + 1;
        new_start = new.0 + 1;
    }
    pair_stretch(&sides.old[old_start..], &sides.new[new_start..], &mut pairings);
    pairings
}

/// A new element, and the slot that it asks for.
#[derive(Clone, Copy)]
struct Anchor {
    old: OldIndex,
    new: NewIndex,
}

/// Returns the largest set of anchors that can all be granted, because their slots are in the same
/// order as their elements. For the slots 0, 3, 1, 2, that is 0, 1, 2.
///
/// This is the usual O(n log n) algorithm for the longest increasing subsequence.
fn longest_ascending_anchors(elements: &[NewElement<'_>]) -> Vec<Anchor> {
    // `sequence_ends[n]` is the last anchor of the best ascending sequence of `n + 1` anchors so
    // far. The best is the one that ends in the lowest slot, because that is the easiest to extend.
    let mut sequence_ends: Vec<Anchor> = Vec::new();
    // For each element, this holds the anchor that comes before it in its sequence.
    let mut predecessors: Vec<Option<Anchor>> = vec![None; elements.len()];
    for element in elements {
        let Some(slot) = element.anchor else { continue };
        let anchor = Anchor { old: slot, new: element.index };
        // The anchor extends the longest sequence that ends in a lower slot.
        let len_before = sequence_ends.partition_point(|end| end.old < slot);
        predecessors[anchor.new.0] = sequence_ends[..len_before].last().copied();
        let is_longest_so_far = len_before == sequence_ends.len();
        if is_longest_so_far {
            sequence_ends.push(anchor);
        } else if slot < sequence_ends[len_before].old {
            sequence_ends[len_before] = anchor;
        }
    }
    // Follow the longest sequence back from its end.
    let backwards = std::iter::successors(sequence_ends.pop(), |anchor| predecessors[anchor.new.0]);
    let mut longest: Vec<Anchor> = backwards.collect();
    longest.reverse();
    longest
}

/// Pairs, removes or inserts each element of one stretch, and appends the result to `pairings`.
fn pair_stretch(old: &[OldElement<'_>], new: &[NewElement<'_>], pairings: &mut Vec<Pairing>) {
    // Set aside the unchanged elements at the end. They are paired with each other, last of all.
    let suffix_len = unchanged_suffix_len(old, new);
    let (mut old, old_suffix) = old.split_at(old.len() - suffix_len);
    let (mut new, new_suffix) = new.split_at(new.len() - suffix_len);

    // Each turn pairs the two first elements, or else shortens the longer side, or in a tie the old one.
    // Unlike elements are paired only once the sides are equally long. So from `a b` to `x`, the first
    // turn removes `a`, and the second pairs `b` with `x`.
    while !old.is_empty() || !new.is_empty() {
        if should_pair_first_elements(old, new) {
            pairings.push(Pairing::Paired(old[0].index, new[0].index));
            old = &old[1..];
            new = &new[1..];
        } else if old.len() >= new.len() {
            pairings.push(Pairing::Removed(old[0].index));
            old = &old[1..];
        } else {
            pairings.push(Pairing::Inserted(new[0].index));
            new = &new[1..];
        }
    }
    for (old, new) in old_suffix.iter().zip(new_suffix) {
        pairings.push(Pairing::Paired(old.index, new.index));
    }
}

/// Counts the elements at the end of a stretch that look unchanged (rule S1). If the first elements
/// look unchanged too, this returns 0, because pairing from the front is preferred.
fn unchanged_suffix_len(old: &[OldElement<'_>], new: &[NewElement<'_>]) -> usize {
    if old.is_empty() || new.is_empty() || looks_unchanged(&old[0], &new[0]) {
        return 0;
    }
    let from_the_end = old.iter().rev().zip(new.iter().rev());
    from_the_end.take_while(|(old, new)| looks_unchanged(old, new)).count()
}

/// Decides whether the first element of `new` fills the slot of the first element of `old`. The
/// slices are what remains of a stretch. There are three reasons to pair them:
///
/// | Reason | `old` | `new` |
/// |---|---|---|
/// | Both sides are equally long, and the element has not moved here. | `a b` | `x y` |
/// | The element looks unchanged. | `(k 1) a` | `(k 1)` |
/// | The element has changed, but has kept its head. | `(k 1) a` | `(k 2)` |
fn should_pair_first_elements(old: &[OldElement<'_>], new: &[NewElement<'_>]) -> bool {
    let (Some(first_old), Some(first_new)) = (old.first(), new.first()) else { return false };
    // No granted anchor is within a stretch. So an element with an anchor has moved here from
    // elsewhere, and its position says nothing about what it replaces.
    let has_moved_here = first_new.anchor.is_some();
    let replaces_by_position = old.len() == new.len() && !has_moved_here;
    if replaces_by_position || looks_unchanged(first_old, first_new) {
        return true;
    }
    // The same head is not enough if the longer side's next element would give an unchanged pair.
    // From `(k (1)) (k (2)) a` to `(k (2))`, `(k (1))` is removed, so that the two `(k (2))` pair up.
    let next_is_better_partner = match old.len().cmp(&new.len()) {
        Ordering::Greater => looks_unchanged(&old[1], first_new),
        Ordering::Less => looks_unchanged(first_old, &new[1]),
        Ordering::Equal => false,
    };
    are_unmatched_with_same_head(first_old, first_new) && !next_is_better_partner
}

/// Returns whether two elements are both unmatched, and have the same head, as `(k 1)` and `(k 2)` do.
/// An atom is its own head. Two lists also have the same head if neither starts with an atom.
fn are_unmatched_with_same_head(old: &OldElement<'_>, new: &NewElement<'_>) -> bool {
    if old.is_taken || new.matched.is_some() {
        return false;
    }
    if !old.datum.is_container() {
        return old.datum == new.datum;
    }
    let old_head = old.datum.get(0).and_then(as_atom);
    let new_head = new.datum.get(0).and_then(as_atom);
    new.datum.is_container() && old_head == new_head
}

/// Returns whether two elements are both unmatched, and seem equal. This compares all the atoms that
/// they hold directly, but only the first few of their deeper parts, because a full comparison at each
/// level would take quadratic time.
fn looks_unchanged(old: &OldElement<'_>, new: &NewElement<'_>) -> bool {
    const PARTS_TO_COMPARE: usize = 32;
    let child_atoms = |datum| Children::of(datum).map(as_atom);
    let first_parts = |datum| Value::parts(datum).take(PARTS_TO_COMPARE).map(as_atom);
    are_unmatched_with_same_head(old, new)
        && child_atoms(old.datum).eq(child_atoms(new.datum))
        && first_parts(old.datum).eq(first_parts(new.datum))
}

fn as_atom(part: &Value) -> Option<&Value> {
    if part.is_container() { None } else { Some(part) }
}
