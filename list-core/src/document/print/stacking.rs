//! Keeping inserted elements off the lines of an entry that spans several lines.
//!
//! An *entry* is an element, or a property key with its value. An element is *inserted* if it fills
//! no *slot*, which is the position of an old element. Where an inserted element would share a line
//! with a multi-line entry, the later of the two is *stacked*: it starts a line, under the earlier.
//!
//! ```text
//! old text        after appending     after prepending
//! (list (a        (list (a            (list (b 2)
//!        1))             1)                 (a
//!                       (b 2))               1))
//! ```
//!
//! After a multi-line entry, all the inserted elements in a row are stacked, and so is the old
//! element after them. Two old elements that were on one line are never separated.

use super::new_gaps::LONGEST_LINE;
use super::output::NewText;
use super::{ListInProgress, PlanPrinter};
use crate::document::plan::PlannedElement;
use crate::read::NodeId;

/// Where some entries of one list start, as offsets in the new text.
#[derive(Default)]
pub(super) struct EntryStarts {
    /// The entry that was written last.
    latest: Option<usize>,
    /// The first of the inserted entries that directly precede the next one.
    first_inserted: Option<usize>,
    /// The last multi-line entry, if only inserted entries have followed it.
    start_of_multi_line: Option<usize>,
}

impl EntryStarts {
    /// Records that an entry starts at this offset. Its first element fills `slot`, or is inserted.
    pub fn record_start(&mut self, start: usize, slot: Option<NodeId>) {
        if slot.is_some() {
            *self = Self::default();
        } else if self.first_inserted.is_none() {
            self.first_inserted = Some(start);
        }
        self.latest = Some(start);
    }

    /// Records whether the latest entry, which `output` now has in full, spans several lines.
    fn record_end_of_latest(&mut self, output: &NewText<'_>) {
        if self.latest.is_some_and(|start| output.spans_lines_from(start)) {
            self.start_of_multi_line = self.latest;
        }
    }
}

impl<'a> PlanPrinter<'a> {
    /// Decides whether the next element must start a line, to keep an inserted entry off the lines
    /// of a multi-line one. If so, returns the offset in the new text of the entry that it goes
    /// under. `slot` is the slot that the element fills, or `None` if it is inserted.
    pub(super) fn offset_to_stack_under(
        &mut self,
        list: &mut ListInProgress<'a>,
        slot: Option<NodeId>,
        element: &PlannedElement<'a>,
    ) -> Option<usize> {
        // A value stays with its key, and an inserted top-level form starts a line in any case.
        if list.awaits_value || list.is_file() {
            return None;
        }
        let starts = &mut list.entry_starts;
        // The previous entry is complete only now, so this is when we learn whether it spans lines.
        starts.record_end_of_latest(&self.output);
        // An inserted element goes under the multi-line entry before it, if there is one.
        let Some(slot) = slot else { return starts.start_of_multi_line };

        // An element in a slot is stacked only if it follows an inserted one on the same line.
        let first_inserted = starts.first_inserted?;
        if self.comments.gap_before(slot).has_line_end {
            return None;
        }
        // The slot's old text shows how many lines the element has only if the element is the old one.
        let is_in_own_slot = element.counterpart == Some(slot);
        match starts.start_of_multi_line {
            // Only inserted elements have followed a multi-line entry. They are stacked under that
            // entry, so this element joins their column.
            Some(multi_line) => Some(multi_line),
            // The element spans lines itself. It goes under the inserted ones, which have taken its
            // old column, as `(a …)` does after prepending, in the picture above.
            None if is_in_own_slot && self.is_multi_line_entry(slot) => Some(first_inserted),
            None => None,
        }
    }

    /// Returns whether an old element, with its value if it is a property key, spans several lines.
    fn is_multi_line_entry(&self, first: NodeId) -> bool {
        let map = self.source_map;
        let last = match map.next_sibling(first) {
            Some(value) if self.is_property_key(first) => value,
            _ => first,
        };
        let text = self.old_text(map.range(first).start..map.range(last).end);
        text.bytes().take(LONGEST_LINE).any(|byte| byte == b'\n' || byte == b'\r')
    }
}
