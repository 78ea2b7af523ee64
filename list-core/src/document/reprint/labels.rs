//! Writing `#0=` where a shared part first stands in a form, and `#0#` after that.

use std::collections::HashSet;

use super::Printer;
use crate::document::plan::{Element, Text};
use crate::table::AddressMap;

/// The labels of the top-level form that is being written.
#[derive(Default)]
pub(super) struct Labels {
    /// By the address of the part.
    numbers: AddressMap<u64>,
    taken: HashSet<u64>,
    highest: Option<u64>,
}

impl Labels {
    /// Takes this number if it is free, and otherwise another.
    fn take(&mut self, wanted: Option<u64>) -> u64 {
        let above_all = self.highest.map_or(Some(0), |last| last.checked_add(1));
        let candidates = wanted.into_iter().chain(above_all).chain(0..);
        let number = candidates.into_iter().find(|&number| self.taken.insert(number));
        self.highest = self.highest.max(number);
        number.unwrap_or_default()
    }
}

impl Printer<'_> {
    /// Writes the element's label, if it has one. If it has had that, returns the reference instead.
    pub(super) fn label_or_refer(&mut self, element: Element<'_>) -> Option<String> {
        let (datum, node, needs_label) = match element.text {
            Text::Old(node) => (element.datum, Some(node), false),
            Text::Rebuilt(index) => {
                let list = &self.plan.lists[index];
                (list.datum, list.original, list.needs_label)
            }
            Text::New => return None,
        };
        let old = node.and_then(|node| Some((node, self.layout.labels.label_of(node)?)));
        if old.is_none() && !needs_label {
            return None;
        }
        if let Some(number) = self.labels.numbers.get(&datum.address()) {
            return Some(format!("#{number}#"));
        }
        let number = self.labels.take(old.map(|(_, (_, number))| number));
        self.labels.numbers.insert(datum.address(), number);
        match old {
            Some((node, (start, old_number))) if old_number == number => {
                self.output.copy_opener(start..self.layout.range(node).start);
            }
            _ => self.output.write_opener(&format!("#{number}=")),
        }
        None
    }
}
