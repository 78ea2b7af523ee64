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

    let mut parts_with_comments_given_out = keep_comments_in_slots(plan, source_map);
    // Rule 2: any other part has its comments moved to the first element that it has become.
    for element in plan.lists.iter_mut().flat_map(PlannedList::elements_mut) {
        let Some(counterpart) = element.counterpart else { continue };
        let is_first_to_ask = parts_with_comments_given_out.insert(counterpart);
        if is_first_to_ask {
            element.brings_comments_of = Some(counterpart);
        }
    }
}

/// Decides for each element that fills a slot whether it gets the comments of the slot's old part.
/// Returns the old parts whose comments must stay there, even if the part also appears elsewhere.
fn keep_comments_in_slots(plan: &mut Plan<'_>, source_map: &SourceMap) -> NodeSet {
    let old_parts_by_list = old_parts_of_each_list(plan);
    let mut still_in_slot = NodeSet::default();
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
            still_in_slot.insert(old_part);
        } else if !plan.surviving.contains(&old_part) {
            // Rule 3: the old part is gone. Its comments stay for an element that is new, or that
            // was unwrapped, as `(a)` is from `(not (a))`. They do not describe a part from
            // elsewhere.
            let is_unwrapped = |counterpart| source_map.is_within(counterpart, old_part);
            element.keeps_slot_comments = element.counterpart.is_none_or(is_unwrapped);
        }
    }
    still_in_slot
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
