//! Following small atoms that move to another list, so that their comments can move with them.
//!
//! A small atom is an *immediate*: it has no address, so a copy of it cannot be recognised. An
//! *orphan* is such an atom that owns a comment and has left its list. If an equal atom appears as
//! a new element, it is taken to be the orphan, which becomes its *counterpart*. So `a` keeps its
//! comment when `(f a ; why⏎ b)` becomes `(f (g a b))`.
//!
//! A symbol is looked for in the whole file. Numbers, booleans and characters are often equal by
//! chance, so they are looked for only in the list that lost them, and in new lists within it.
//!
//! A *node* is a datum as it was written in the old text. *Fresh* text is the pretty-printer's.

use std::collections::HashMap;

use foldhash::fast::FixedState;

use super::Planner;
use super::align::Pairing;
use super::old_tree::OldPart;
use super::sides::{NewElement, OldElement, Sides};
use crate::Value;
use crate::data::Children;
use crate::document::plan::{ListId, ListScope, Plan, PlanStep, TextSource};
use crate::read::NodeId;

#[derive(Default)]
pub(super) struct Orphans<'a> {
    nodes: HashMap<OrphanKey<'a>, NodeId, FixedState>,
}

#[derive(PartialEq, Eq, Hash)]
struct OrphanKey<'a> {
    /// The old list in which the atom is looked for. The root stands for the whole file.
    search_area: NodeId,
    atom: &'a Value,
}

impl<'a> OrphanKey<'a> {
    fn new(atom: &'a Value, scope: ListScope) -> Self {
        let search_area = if atom.is_symbol() { NodeId::ROOT } else { scope.nearest_old_list };
        Self { search_area, atom }
    }
}

impl<'a> Orphans<'a> {
    /// Returns whether any element of a new list equals an orphan.
    fn has_orphan_in(&self, new_list: &'a Value, scope: ListScope) -> bool {
        let is_orphan = |element: &'a Value| {
            element.is_immediate() && self.nodes.contains_key(&OrphanKey::new(element, scope))
        };
        !self.nodes.is_empty() && Children::of(new_list).any(is_orphan)
    }

    /// Makes each orphan the counterpart of the first new atom that equals it.
    pub fn assign_to_new_atoms(mut self, plan: &mut Plan<'a>) {
        for list in &mut plan.lists {
            let scope = list.scope;
            for element in list.elements_mut() {
                let is_new = element.text == TextSource::Fresh && element.counterpart.is_none();
                if is_new && element.datum.is_immediate() {
                    element.counterpart = self.nodes.remove(&OrphanKey::new(element.datum, scope));
                }
            }
        }
    }
}

impl<'a> Planner<'a, '_> {
    /// Records the orphans among the old elements that were removed or replaced. If such an element is
    /// a list, the atoms that it held directly are checked instead.
    pub(super) fn collect_orphans(
        &mut self,
        sides: &Sides<'a>,
        pairings: &[Pairing],
        scope: ListScope,
    ) {
        for &pairing in pairings {
            let (old, replacement) = match pairing {
                Pairing::Removed(old) => (sides.old_at(old), None),
                Pairing::Paired(old, new) => (sides.old_at(old), Some(sides.new_at(new))),
                Pairing::Inserted(_) => continue,
            };
            let is_kept_or_edited =
                old.is_taken || replacement.is_some_and(|new| self.is_edit_in_place(old, new));
            if is_kept_or_edited {
                continue;
            }
            if old.datum.is_container() {
                for child in self.old_tree.open(old.node).elements {
                    self.record_if_orphan(child, scope);
                }
            } else {
                self.record_if_orphan(OldPart { node: old.node, datum: old.datum }, scope);
            }
        }
    }

    /// Returns whether `new`, which fills the slot of `old`, is merely a new value for it: a new
    /// atom for an atom, or a new list for a list. The comments then stay where they are.
    fn is_edit_in_place(&self, old: &OldElement<'a>, new: &NewElement<'a>) -> bool {
        new.matched.is_none()
            && new.datum.is_container() == old.datum.is_container()
            && self.origins.node_of(new.datum).is_none()
    }

    fn record_if_orphan(&mut self, part: OldPart<'a>, scope: ListScope) {
        if part.datum.is_immediate() && self.comments.has_own_comments(part.node) {
            self.orphans.nodes.insert(OrphanKey::new(part.datum, scope), part.node);
        }
    }

    /// Finds the new lists that were to be printed afresh but have an orphan as an element, and
    /// adds them to the plan. The pretty-printer would write them without the orphan's comments.
    pub(super) fn rebuild_lists_with_orphans(&mut self) {
        for id in (0..self.plan.lists.len()).map(ListId) {
            let scope = self.plan[id].scope;
            // The steps are taken out for a moment, because `add_list` needs the whole plan.
            let mut steps = std::mem::take(&mut self.plan[id].steps);
            for element in steps.iter_mut().filter_map(PlanStep::element_mut) {
                if element.text == TextSource::Fresh
                    && self.orphans.has_orphan_in(element.datum, scope)
                {
                    element.text = TextSource::Rebuilt(self.add_list(element.datum, None, scope));
                }
            }
            self.plan[id].steps = steps;
        }
    }
}
