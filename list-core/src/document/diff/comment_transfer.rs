//! Deciding which new element gets the comments that each old part owned.
//!
//! A *slot* is the position of an old element, and is named by that element's node. The
//! *counterpart* of a new element is the old part that it is, or was made from. An old part
//! *survives* if it is the counterpart of any element. Its comments go by the first rule that fits:
//!
//! 1. They stay in its slot, if that is filled by the part itself, by a new list that wraps only
//!    that part, or by a new value for the same property key.
//! 2. If the part survives elsewhere, the first element that has it as counterpart *brings* them.
//! 3. They stay in its slot, if that is filled by something new, or by a part from within it.
//! 4. No element gets them. `print/old_gaps.rs` then leaves some behind, and drops the others.
//!
//! | Rule | Old text | Edit | New text |
//! |---|---|---|---|
//! | 1 | `(a) ; x` | Wrap `(a)` | `(not (a)) ; x` |
//! | 2 | `(a) ; x⏎(b)` | Swap them | `(b)⏎(a) ; x` |
//! | 3 | `(not (a)) ; x` | Unwrap `(a)` | `(a) ; x` |
//! | 4 | `(a) ; x⏎(b)` | Remove `(a)` | `(b)` |
//!
//! An element may get two sets of comments: those of its slot, and those that it brings.

use crate::document::node_tables::NodeSet;
use crate::document::plan::{Plan, PlanStep, PlannedElement, PlannedList, TextSource};
use crate::read::{NodeId, SourceMap};

/// Decides which element gets the comments of each old part. It sets `plan.surviving`, and each
/// element's `keeps_slot_comments` and `brings_comments_of`.
pub(super) fn assign_comments(plan: &mut Plan<'_>, source_map: &SourceMap) {
    let elements = plan.lists.iter().flat_map(PlannedList::elements);
    plan.surviving = elements.filter_map(|element| element.counterpart).collect();

    // Rules 1 and 3 can come first, because rule 3 is only for parts that do not survive.
    let mut settled_parts = keep_comments_in_slots(plan, source_map);
    // Rule 2: the comments of any other part go to the first element that has it as counterpart.
    for element in plan.lists.iter_mut().flat_map(PlannedList::elements_mut) {
        let Some(counterpart) = element.counterpart else { continue };
        let was_unsettled = settled_parts.insert(counterpart);
        if was_unsettled {
            element.brings_comments_of = Some(counterpart);
        }
    }
}

/// Decides for each element that fills a slot whether it gets the slot's comments (rules 1 and 3).
/// Returns the old parts that rule 1 applied to, whose comments rule 2 must not move.
fn keep_comments_in_slots(plan: &mut Plan<'_>, source_map: &SourceMap) -> NodeSet {
    let old_parts_by_list = old_parts_of_each_list(plan);
    let mut settled_parts = NodeSet::default();
    for step in plan.lists.iter_mut().flat_map(|list| &mut list.steps) {
        let PlanStep::Fill(slot, element) = step else { continue };
        let old_part = *slot;

        // If `old_part` is the only old part in the element, then the element is that part or
        // wraps it, as `(not (a))` wraps `(a)`.
        let old_parts_in_element = OldParts::of(element, &old_parts_by_list);
        let is_same_or_wrapped = old_parts_in_element == OldParts::One(old_part);
        if is_same_or_wrapped || element.is_value_of_same_key {
            // Rule 1: the comments still describe what is in the slot.
            element.keeps_slot_comments = true;
            settled_parts.insert(old_part);
        } else if !plan.surviving.contains(&old_part) {
            // Rule 3: the old part is gone. Its comments stay for an element that is new, or that
            // was unwrapped, as `(a)` is from `(not (a))`, but not for one from elsewhere.
            let is_unwrapped = |counterpart| source_map.is_within(counterpart, old_part);
            element.keeps_slot_comments = element.counterpart.is_none_or(is_unwrapped);
        }
    }
    settled_parts
}

/// The old parts that an element consists of. `(not (a))` has one, if only `(a)` is old.
#[derive(Clone, Copy, PartialEq)]
enum OldParts {
    None,
    One(NodeId),
    Several,
}

impl OldParts {
    /// Returns the old parts of an element. `by_list` has those of each planned list, by its
    /// number.
    fn of(element: &PlannedElement<'_>, by_list: &[Self]) -> Self {
        match (element.counterpart, element.text) {
            (Some(counterpart), _) => Self::One(counterpart),
            (None, TextSource::Rebuilt(list)) => by_list[list.0],
            (None, _) => Self::None,
        }
    }

    fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Self::None, only) | (only, Self::None) => only,
            _ => Self::Several,
        }
    }
}

/// Returns the old parts among the elements of each planned list, and in the new lists within it.
fn old_parts_of_each_list(plan: &Plan<'_>) -> Vec<OldParts> {
    let mut by_list = vec![OldParts::None; plan.lists.len()];
    // Inner lists were added to the plan after outer ones, so going backwards does them first.
    for (index, list) in plan.lists.iter().enumerate().rev() {
        let of_elements = list.elements().map(|element| OldParts::of(element, &by_list));
        by_list[index] = of_elements.fold(OldParts::None, OldParts::plus);
    }
    by_list
}
