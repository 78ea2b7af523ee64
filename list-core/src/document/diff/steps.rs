//! Working out the *steps* of one planned list: which slots it fills or removes, and what it
//! inserts.
//!
//! A *node* is a datum as it was written in the old text, and a *slot* is the position of an old
//! element, named by its node. `matching.rs` *matches* new elements with the old ones that they
//! are, and `align.rs` pairs new elements with slots. This file turns those pairings into steps.
//!
//! It also settles each element's *counterpart*: the old part that it is, or is taken to be an edit
//! of. An *orphan* is a small atom with comments that has left its list; see `orphans.rs`.

use super::Planner;
use super::align::{Alignment, Pairing, align};
use super::matching::match_elements;
use super::old_tree::{OldPart, WrittenChildren};
use super::sides::{NewElement, NewIndex, Sides};
use super::text_source::{Destination, TextChoice};
use crate::Value;
use crate::document::plan::{ListId, ListScope, PlanStep, PlannedElement, PlannedList};
use crate::read::NodeId;

impl<'a> Planner<'a, '_> {
    /// Compares a planned list with its old list, and returns its steps. An element that must
    /// itself be rebuilt is added to the plan as a list with no steps yet.
    pub(super) fn plan_steps(&mut self, id: ListId) -> Vec<PlanStep<'a>> {
        let PlannedList { datum, old_list, scope, .. } = self.plan[id];
        let (old, new) = self.children_to_compare(old_list, datum);

        let mut sides = Sides::new(&old.elements, &new.elements, self.source_map);
        match_elements(&mut sides, &mut self.origins, self.source_map);
        let alignment = align(&mut sides);
        // Note the small atoms that have left this list, so that their comments can follow them.
        self.collect_orphans(&sides, &alignment.pairings, scope);

        let mut steps = self.element_steps(&sides, &alignment, scope);
        if let Some(step) = self.tail_step(old.tail, new.tail, scope) {
            steps.push(step);
        }
        steps
    }

    /// Returns the children of the old list, if there is one, and those of the new list. Both are
    /// split into elements and a tail in the way that the old text is written.
    fn children_to_compare(
        &mut self,
        old_list: Option<NodeId>,
        new_list: &'a Value,
    ) -> (WrittenChildren<OldPart<'a>>, WrittenChildren<&'a Value>) {
        let Some(old_list) = old_list else {
            let no_children = WrittenChildren { elements: Vec::new(), tail: None };
            return (no_children, WrittenChildren::of(new_list, None));
        };
        let mut old = self.old_tree.open(old_list);

        // If the old text has a list after a dot, as in `(a . (b))`, split the new list at the same
        // place: `(a c)` is compared as `(a . (c))`.
        let has_list_after_dot =
            old.tail.is_some_and(|tail| tail.datum.is_pair() || tail.datum.is_null());
        let dot_after = if has_list_after_dot { Some(old.elements.len()) } else { None };
        let mut new = WrittenChildren::of(new_list, dot_after);

        // A *mark* is an opener that stands for the first element, as `'` stands for `quote` in
        // `'a`. It is copied as the opener, so the first element of each list needs no step.
        if self.source_map.has_mark(old_list) {
            old.elements.remove(0);
            new.elements.remove(0);
        }
        (old, new)
    }

    /// Turns each pairing, which names elements by their indices, into a step of the plan.
    fn element_steps(
        &mut self,
        sides: &Sides<'a>,
        alignment: &Alignment,
        scope: ListScope,
    ) -> Vec<PlanStep<'a>> {
        let mut plan_at = |new: NewIndex, slot: Option<NodeId>| {
            self.plan_element(sides.new_at(new), slot, sides, alignment, scope)
        };
        let to_step = |pairing: &Pairing| match *pairing {
            Pairing::Removed(old) => PlanStep::Remove(sides.old_at(old).node),
            Pairing::Inserted(new) => PlanStep::Insert(plan_at(new, None)),
            Pairing::Paired(old, new) => {
                let slot = sides.old_at(old).node;
                PlanStep::Fill(slot, plan_at(new, Some(slot)))
            }
        };
        alignment.pairings.iter().map(to_step).collect()
    }

    /// Plans a new element, which fills `slot` or is inserted: where its text comes from, and whose
    /// comments it gets.
    fn plan_element(
        &mut self,
        new: &NewElement<'a>,
        slot: Option<NodeId>,
        sides: &Sides<'a>,
        alignment: &Alignment,
        scope: ListScope,
    ) -> PlannedElement<'a> {
        let matched = sides.matched_node(new);
        // An unmatched element is probably an edit of the old one in its slot, unless that has moved.
        let replaced = || slot.filter(|&old| !self.origins.is_reused(old));
        let probable_counterpart = matched.or_else(replaced);
        let destination = Destination { slot, probable_counterpart, is_tail: false, scope };
        let choice = self.choose_text(new.datum, destination);

        let old_value_of_key = self.old_value_of_same_key(new, sides);
        let comments_stay_in_slot =
            alignment.only_mid_line_atoms_moved && !new.datum.is_container();
        // The counterpart is the old part whose comments the element gets.
        let counterpart = match matched {
            // If nothing has moved except atoms in the middle of a line, each comment stays in its slot.
            // Swapping the numbers of `(f #|x|# 1 2)` gives `(f #|x|# 2 1)`.
            Some(_) if comments_stay_in_slot => slot,
            // The comment in `:size 1 ; why` goes to whichever value `:size` has now. Any other
            // matched element gets the comments of its match.
            Some(matched) => Some(old_value_of_key.unwrap_or(matched)),
            // An unmatched element gets the comments of the old part whose text or brackets it uses.
            // If there is none, a key's new value gets those of the key's old value.
            None => choice.counterpart.or(old_value_of_key),
        };
        let is_value_of_same_key = slot.is_some() && slot == old_value_of_key;
        let element = PlannedElement::new(new.datum, choice.text, counterpart);
        PlannedElement { is_value_of_same_key, ..element }
    }

    /// If `new` follows a property key such as `:size`, returns the node that followed that key in
    /// the old list.
    fn old_value_of_same_key(&self, new: &NewElement<'a>, sides: &Sides<'a>) -> Option<NodeId> {
        let key = sides.new[..new.index.0].last()?;
        if !key.datum.is_property_key() {
            return None;
        }
        self.source_map.next_sibling(sides.matched_node(key)?)
    }

    /// Returns the step for what follows the dot, or `None` if neither list has a dot. If both have
    /// one, the new tail fills the slot of the old tail.
    fn tail_step(
        &mut self,
        old_tail: Option<OldPart<'a>>,
        new_tail: Option<&'a Value>,
        scope: ListScope,
    ) -> Option<PlanStep<'a>> {
        let slot = old_tail.map(|tail| tail.node);
        let Some(new_tail) = new_tail else { return slot.map(PlanStep::Remove) };
        let destination = Destination { slot, probable_counterpart: slot, is_tail: true, scope };
        let TextChoice { text, counterpart } = self.choose_text(new_tail, destination);
        let element =
            PlannedElement { is_tail: true, ..PlannedElement::new(new_tail, text, counterpart) };
        match slot {
            Some(slot) => Some(PlanStep::Fill(slot, element)),
            None => Some(PlanStep::Insert(element)),
        }
    }
}
