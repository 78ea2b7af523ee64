//! Writing what comes before an element: the gap of its slot, and the comments that it owns.
//!
//! A *slot* is the position of an old element. A *gap* is the white space and comments before it:
//!
//! ```text
//! ;; A loose comment       detached: the lines up to the last blank line
//!
//! ;; About two.            above: the comment lines that directly precede the element
//!   #|note|# (two)         separator: the line end and indentation; inline: `#|note|# `
//! ```
//!
//! The separator and blank lines of a removed element are saved, and the next element may use them.
//!
//! # The rules for comments
//!
//! `diff/comment_transfer.rs` has decided who gets the old element's comments. A *cookie* is a
//! comment above it that a tool reads, such as `;;;###autoload`.
//!
//! | [`SlotComments`] | Detached | Above | Cookie | Inline | Trailing |
//! |---|---|---|---|---|---|
//! | C1. `Kept` by the element in the slot | Stay | Stay | Stays | Stay | Stays |
//! | C2. `TakenAway` by the old element | Stay | Move | Moves | Move | Moves |
//! | C3. `Abandoned` | Stay | Stay | Is dropped | Stay | Is dropped |
//!
//! `lines_that_stay` has the first three columns, and `inline_comments_stay` the fourth. The
//! last is in `trailing_comments`, in `mod.rs`. If you change what stays under C3, see also
//! `Comments::has_comments_when_emptied`, which keeps the brackets of a list for those comments.
//!
//! # The rules for white space
//!
//! | Rule | Old text | New text |
//! |---|---|---|
//! | W1. An element in a slot gets the slot's separator. | `(f a⏎  b)` | `(f a⏎  x)` |
//! | W2. But if an earlier element on its line was removed, or all earlier elements were, it gets the separator of the first of those. | `(f⏎  a b)` | `(f⏎  b)` |
//! | W3. The blank lines above a removed element go to the next slot, if that has none. | `(f a⏎⏎ b⏎ c)` | `(f a⏎⏎ c)` |
//! | W4. The *front gap*, between the opener and an element on its line, goes to the element that is now first. The old first element then gets a new gap. | `( a b)` | `( x a b)` |
//!
//! `stacking.rs` may replace a separator by a line break. `tests/api/gaps.rs` has a test for each
//! rule.

use std::ops::Range;

use super::output::Indentation;
use super::{ListInProgress, PlanPrinter};
use crate::document::gaps::{Gap, LINE_ENDS, indentation_of};
use crate::document::plan::PlannedElement;
use crate::read::NodeId;

/// What becomes of the comments that the old element of a slot owned.
#[derive(Clone, Copy, PartialEq)]
enum SlotComments {
    /// The element that fills the slot gets them.
    Kept,
    /// The old element is written somewhere else, and takes them with it.
    TakenAway,
    /// The old element is gone, and no element gets them.
    Abandoned,
}

/// A slot that the printer has come to.
#[derive(Clone, Copy)]
struct CurrentSlot {
    node: NodeId,
    /// The gap before the slot.
    gap: Gap,
    comments: SlotComments,
    /// Whether the gap's white space has gone to an element that was inserted at the front of the
    /// list, as it goes to `x` from `( a)` to `( x a)`.
    has_lost_front_gap: bool,
}

impl CurrentSlot {
    /// Returns the comment lines and blank lines of the gap that are neither moved nor dropped.
    fn lines_that_stay(self) -> Range<usize> {
        match self.comments {
            SlotComments::Kept => self.gap.detached_and_above(),
            SlotComments::TakenAway => self.gap.detached(),
            // A comment above may also be about what follows, so it is not deleted. But a cookie
            // must go, because a tool would apply it to the next form.
            SlotComments::Abandoned => self.gap.lines_before_cookie(),
        }
    }

    /// Returns whether the comments before the old element on its line are written at this slot.
    fn inline_comments_stay(self) -> bool {
        self.comments != SlotComments::TakenAway
    }
}

impl ListInProgress<'_> {
    /// Returns whether `gap`, which precedes the next slot, is a front gap: one that belongs to the
    /// start of the list, whichever element comes first. The top of the file is one too.
    pub(super) fn is_front_gap(&self, gap: Gap) -> bool {
        self.previous_slot.is_none() && (gap.continues_line() || self.is_file())
    }
}

impl<'a> PlanPrinter<'a> {
    /// Writes all that comes before an element, which fills `slot` or is inserted: white space,
    /// comments, and the dot before a tail.
    pub(super) fn write_before_element(
        &mut self,
        list: &mut ListInProgress<'a>,
        slot: Option<NodeId>,
        element: &PlannedElement<'a>,
    ) {
        // First, the white space. If the element or the one before it spans several lines, it may have
        // to start a line under the earlier one. `stack_under` is then that one's offset in the new text.
        let stack_under = self.offset_to_stack_under(list, slot, element);
        let current_slot = slot.map(|node| self.advance_to_slot(list, node, Some(element)));
        match (current_slot, stack_under) {
            // An inserted element has no old gap, so it gets one like those of its neighbours.
            (None, _) => self.write_new_gap(list, element, stack_under),
            // The element must start a line, as `(a …)` does from `(f (a⏎ 1))` to `(f x⏎ (a⏎ 1))`.
            // The line break replaces the slot's spaces, and those saved from a removed element.
            (Some(_), Some(offset)) => {
                list.separator_of_removed = None;
                self.output.break_line_under(offset);
            }
            // From `( a)` to `( x a)`, the inserted `x` has taken the space after the opener. So
            // `a` needs a new gap, followed by any comments that were above it.
            (Some(slot), None) if slot.has_lost_front_gap => {
                self.write_new_gap(list, element, None);
                self.output.copy_comments_above(slot.lines_that_stay());
            }
            // This is the usual case: the slot's gap is copied from the old text.
            (Some(slot), None) => self.copy_slot_gap(list, slot),
        }
        // Second, the comment lines that a moved element brings. They go below those of its slot.
        if let Some(owner) = element.brings_comments_of {
            self.output.copy_comments_above(self.comments.gap_before(owner).above());
        }
        self.write_inline_comments_and_dot(current_slot, element);
    }

    /// Writes what precedes an element on its line. For the tail in `(a #|1|# . #|2|# b)`, that is
    /// the inline comment 1, the dot, and comment 2. On each side of the dot, the comments that
    /// stay in the slot come first, and then those that the element brings from its old position.
    fn write_inline_comments_and_dot(
        &mut self,
        slot: Option<CurrentSlot>,
        element: &PlannedElement<'a>,
    ) {
        // The slot's comments and dot are copied, unless its old element has moved and taken the
        // comments along.
        let slot_to_copy = slot.filter(|slot| slot.inline_comments_stay());
        if let Some(slot) = slot_to_copy {
            self.output.copy_gap(slot.gap.inline());
        }
        if let Some(owner) = element.brings_comments_of {
            self.output.copy_gap(self.comments.gap_before(owner).inline());
        }
        if element.is_tail {
            match slot_to_copy {
                // A tail only ever fills the slot of a tail, so the slot has a dot: `. #|2|# `.
                Some(old_tail) => self.output.copy_gap(self.source_map.dot_before(old_tail.node)),
                None => self.output.write_opener(". "),
            }
        }
        if let Some(owner) = element.brings_comments_of {
            self.copy_comments_after_dot(owner);
        }
    }

    /// If the old part was a tail, copies any comments that were between its dot and itself.
    fn copy_comments_after_dot(&mut self, node: NodeId) {
        let dot_and_gap = self.source_map.dot_before(node);
        let was_tail = !dot_and_gap.is_empty();
        let after_dot = dot_and_gap.start + ".".len()..dot_and_gap.end;
        if was_tail && self.comments.has_comment_in(after_dot.clone()) {
            self.output.copy_gap(after_dot);
        }
    }

    /// Moves the list on to the slot `node`. Returns the slot's gap, and what becomes of its
    /// comments. `element` is what fills the slot, or `None` if the slot is removed.
    fn advance_to_slot(
        &mut self,
        list: &mut ListInProgress<'a>,
        node: NodeId,
        element: Option<&PlannedElement<'a>>,
    ) -> CurrentSlot {
        let mut gap = self.comments.gap_before(node);
        // The gap after the opener, the *front gap*, goes to whichever element is now first. From
        // `( a)` to `( x a)`, that is `x`. The gap's detached lines have then been written already.
        let has_lost_front_gap = list.elements_written > 0 && list.is_front_gap(gap);
        if has_lost_front_gap {
            gap = gap.without_detached();
        }
        self.record_latest_slot(list, node, gap);

        let comments = if element.is_some_and(|element| element.keeps_slot_comments) {
            SlotComments::Kept
        } else if self.plan.surviving.contains(&node) {
            SlotComments::TakenAway
        } else {
            SlotComments::Abandoned
        };
        CurrentSlot { node, gap, comments, has_lost_front_gap }
    }

    /// Records that the list has reached the slot `node`, and the indentation of the `gap` before
    /// it. Elements that are inserted after this slot will be laid out like it.
    fn record_latest_slot(&mut self, list: &mut ListInProgress<'a>, node: NodeId, gap: Gap) {
        list.previous_slot = Some(node);
        list.next_slot = self.source_map.next_sibling(node);
        if self.is_property_key(node) {
            list.previous_key = Some(node);
        }
        if gap.has_line_end {
            list.indentation = self.indentation_after(gap);
            self.output.indentation = list.indentation;
        }
    }

    /// Returns whether an old element is written like `:size` or `#:size`.
    pub(super) fn is_property_key(&self, node: NodeId) -> bool {
        let text = self.source_map.text_of(node);
        text.starts_with(':') || text.starts_with("#:")
    }

    /// Returns the indentation of the line on which the gap ends.
    pub(super) fn indentation_after(&self, gap: Gap) -> Indentation<'a> {
        let last_line = self.old_text(gap.separator()).trim_start_matches(LINE_ENDS);
        Indentation::Old(indentation_of(last_line))
    }

    /// Returns whether an element moves into the place of the removed one before it. It does if the two
    /// were on one line, as `b` in `(f⏎  a b)`, or if it is now the first, as `b` in `(a⏎ b)`.
    fn takes_place_of_removed(&self, list: &ListInProgress<'a>, slot: CurrentSlot) -> bool {
        !slot.gap.has_line_end || self.is_at_start_of(list)
    }

    fn without_leading_white_space(&self, piece: Range<usize>) -> Range<usize> {
        let trimmed_len = self.old_text(piece.clone()).trim_start().len();
        piece.end - trimmed_len..piece.end
    }

    /// Copies the gap of a filled slot: the comment lines that stay, and then the separator.
    ///
    /// An element that moves into the place of a removed one gets that one's separator instead. So
    /// removing `a` turns `(f⏎  a b)` into `(f⏎  b)`.
    fn copy_slot_gap(&mut self, list: &mut ListInProgress<'a>, slot: CurrentSlot) {
        let mut lines = slot.lines_that_stay();
        let has_comments = self.comments.has_comment_in(lines.clone());
        // A blank line above a removed element stays, unless this slot's gap has one of its own.
        self.copy_blank_lines_of_removed(list, slot.gap);

        // The list holds a separator only if an element was removed just before this one.
        if let Some(separator_of_removed) = list.separator_of_removed.take() {
            // An element with comment lines above it stays below them.
            if !has_comments && self.takes_place_of_removed(list, slot) {
                return self.output.copy_gap(separator_of_removed);
            }
            // The file must not start with the blank lines that followed its removed first form.
            if self.output.is_empty() {
                lines = self.without_leading_white_space(lines);
            }
        }
        self.output.copy_lines(lines);
        // If the comment of `(;; why⏎ a)` is gone, its line end goes too, which gives `(a)`.
        let separator = if has_comments {
            slot.gap.separator()
        } else {
            slot.gap.separator_if_comments_removed()
        };
        self.output.copy_gap(separator);
    }

    /// Handles a slot that nothing fills. This writes the comments that stay behind, and saves the
    /// slot's white space for the next element. Of several removed slots in a row, only the first
    /// one's white space is saved.
    pub(super) fn remove_slot(&mut self, list: &mut ListInProgress<'a>, node: NodeId) {
        let slot = self.advance_to_slot(list, node, None);

        // First, the lines above the element. If they have comments, write them. Otherwise they are
        // blank, and are saved: removing `b` from `(f a⏎⏎ b⏎ c)` gives `(f a⏎⏎ c)`.
        let lines = slot.lines_that_stay();
        if self.comments.has_comment_in(lines.clone()) {
            self.copy_blank_lines_of_removed(list, slot.gap);
            self.output.copy_lines(lines);
        } else if list.blank_lines_of_removed.is_empty() {
            list.blank_lines_of_removed = lines;
        }

        // Second, the element's own line: write its inline comments, or save its separator.
        let leaves_inline_comments = slot.inline_comments_stay() && !slot.gap.inline().is_empty();
        let starts_line_or_list = slot.gap.has_line_end || list.elements_written == 0;
        if leaves_inline_comments {
            // Removing `a` from `(f⏎  #|x|# a b)` gives `(f⏎  #|x|# b)`: the comment stays first.
            self.copy_separator_and_inline_comments(slot.gap);
            list.separator_of_removed = None;
        } else if starts_line_or_list && list.separator_of_removed.is_none() {
            // Removing `a` from `(f⏎  a b)` gives `(f⏎  b)`: the next element starts the line.
            list.separator_of_removed = Some(slot.gap.separator_if_comments_removed());
        }

        // Third, write any comment between the dot and a removed tail, as in `(a . #|note|# b)`.
        if slot.inline_comments_stay() {
            self.copy_comments_after_dot(node);
        }
    }

    /// Copies `⏎  #|x|#` from the gap `⏎  #|x|# `. The next element has its own space before it.
    fn copy_separator_and_inline_comments(&mut self, gap: Gap) {
        let comments = self.old_text(gap.inline()).trim_end_matches(' ');
        self.output.copy_gap(gap.separator().start..gap.inline().start + comments.len());
    }

    /// Writes the blank lines that were above a removed element, unless the next gap has its own,
    /// or the list would start with them.
    fn copy_blank_lines_of_removed(&mut self, list: &mut ListInProgress<'a>, next_gap: Gap) {
        let blank_lines = std::mem::take(&mut list.blank_lines_of_removed);
        if next_gap.detached().is_empty() && list.elements_written > 0 {
            self.output.copy_lines(blank_lines);
        }
    }
}
