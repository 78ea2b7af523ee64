//! Writing the label `#0=` where a shared part first appears in a form, and `#0#` after that.
//!
//! A part has a label if it had one in the old text, or if the plan says that it needs one. It
//! keeps its old number, unless another part of the same top-level form has taken that number
//! already.

use std::collections::HashSet;

use super::PlanPrinter;
use crate::document::plan::{PlannedElement, TextSource};
use crate::read::NodeId;
use crate::table::AddressMap;

/// The labels that have been written in the current top-level form.
#[derive(Default)]
pub(super) struct FormLabels {
    numbers_by_address: AddressMap<u64>,
    taken: HashSet<u64>,
    highest: Option<u64>,
}

impl FormLabels {
    /// Gives a number to the part at `address`: the `preferred` one if that is free, and otherwise
    /// the one after the highest so far.
    fn assign_number(&mut self, address: usize, preferred: Option<u64>) -> u64 {
        let mut number = match preferred {
            Some(number) if !self.taken.contains(&number) => number,
            _ => self.highest.map_or(0, |highest| highest.wrapping_add(1)),
        };
        // The number is free, unless it has wrapped around from `u64::MAX`. Then find the lowest free one.
        while !self.taken.insert(number) {
            number += 1;
        }
        self.highest = self.highest.max(Some(number));
        self.numbers_by_address.insert(address, number);
        number
    }
}

/// A part that must be written with a label, or as a reference to that label.
struct LabelledPart {
    address: usize,
    /// The old part whose text it uses, if any.
    node: Option<NodeId>,
}

impl PlanPrinter<'_> {
    /// Returns the number of the element's label, if the current form has that label already. The
    /// element must then be written as a reference.
    pub(super) fn number_if_already_labelled(&self, element: &PlannedElement<'_>) -> Option<u64> {
        let part = self.labelled_part(element)?;
        self.labels.numbers_by_address.get(&part.address).copied()
    }

    /// Writes the `#0=` before a shared part. The old label is copied if its number is still free.
    pub(super) fn write_label_if_needed(&mut self, element: &PlannedElement<'_>) {
        let Some(part) = self.labelled_part(element) else { return };
        let old_label = part.node.and_then(|node| self.source_map.labels.label_of(node));
        let number = self.labels.assign_number(part.address, old_label.map(|label| label.number));
        match (part.node, old_label) {
            (Some(node), Some(label)) if label.number == number => {
                // The copy includes any white space and comments between the label and its datum.
                self.output.copy_opener(label.start..self.source_map.range(node).start);
            }
            _ => self.output.write_opener(&format!("#{number}=")),
        }
    }

    /// Returns the element's address and old node, if it must be written with `#0=` or as `#0#`.
    /// That is so if its old text had a label, or if the plan found that it appears several times.
    fn labelled_part(&self, element: &PlannedElement<'_>) -> Option<LabelledPart> {
        let had_label = |node: NodeId| self.source_map.labels.label_of(node).is_some();
        match element.text {
            TextSource::Copied(node) if had_label(node) => {
                Some(LabelledPart { address: element.datum.address(), node: Some(node) })
            }
            TextSource::Rebuilt(id) => {
                let list = &self.plan[id];
                let has_label = list.needs_label || list.old_list.is_some_and(had_label);
                let part = LabelledPart { address: list.datum.address(), node: list.old_list };
                if has_label { Some(part) } else { None }
            }
            TextSource::Copied(_) | TextSource::Fresh => None,
        }
    }
}
