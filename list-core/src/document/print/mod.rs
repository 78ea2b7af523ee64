//! The printer, which follows a [`Plan`] and writes the new text.
//!
//! A *node* is a datum as it was written in the old text, and a *slot* is the position of an old
//! element. Each planned list has steps: fill a slot, remove a slot, or insert an element. A *gap*
//! is the white space and comments between two elements. For each element, the printer writes:
//!
//! 1. The gap before it: that of its slot (`old_gaps`), or one like its neighbours' (`new_gaps`).
//!    Beside an element that spans several lines, `stacking` asks for a line break instead.
//! 2. The comments above it and before it on its line (`old_gaps`), and any label (`labels`).
//! 3. The element: copied, printed afresh, or opened as a list with steps of its own (`brackets`).
//! 4. Its *trailing* comments, which follow it on its line. They are *held back* until the line
//!    ends, so that closing brackets can go before them.
//!
//! All text goes through `output`, which adds any space or line end that two pieces need between
//! them. `shift` indents the lines of a part that has moved. Last, `native` may lay out the whole
//! text as KiCad does. The open lists are on an explicit stack, so any depth is safe.

mod brackets;
mod labels;
mod native;
mod new_gaps;
mod old_gaps;
mod output;
mod shift;
mod stacking;

use std::ops::Range;
use std::rc::Rc;

use labels::FormLabels;
use output::{Indentation, NewText};
use shift::Shift;
use stacking::EntryStarts;

use super::comments::Comments;
use super::plan::{ListId, Plan, PlanStep, PlannedElement, TextSource};
use crate::read::{NodeId, SourceMap};
use crate::{Dialect, ReadOptions, Value, WriteError};

/// Returns the text that the plan describes. The other arguments describe the old document.
pub(super) fn print<'a>(
    plan: &'a Plan<'a>,
    source_map: &'a SourceMap,
    comments: Comments<'a>,
    options: ReadOptions,
) -> Result<String, WriteError> {
    let mut printer = PlanPrinter {
        plan,
        source_map,
        dialect: options.dialect,
        output: NewText::new(source_map, options, comments.preamble_len),
        comments,
        top_level_form: plan[ListId::FILE].datum,
        labels: FormLabels::default(),
    };
    printer.write_file()?;
    let text = printer.output.finish();
    // If KiCad itself laid out the old text, the new text gets that layout too.
    Ok(native::keep_native_layout(&source_map.text, text, options.dialect))
}

struct PlanPrinter<'a> {
    plan: &'a Plan<'a>,
    source_map: &'a SourceMap,
    comments: Comments<'a>,
    dialect: Dialect,
    output: NewText<'a>,
    /// The form that is being written. Its head may select a variant of the dialect.
    top_level_form: &'a Value,
    labels: FormLabels,
}

/// A list whose opening bracket has been written, and whose closing bracket has not.
struct ListInProgress<'a> {
    /// The steps that remain.
    steps: &'a [PlanStep<'a>],
    brackets: Brackets,
    /// The comments that go after the closing bracket.
    trailing: TrailingComments,

    /// The last slot that has been filled or removed, and the slot after it.
    previous_slot: Option<NodeId>,
    next_slot: Option<NodeId>,
    /// The last of the passed slots that held a property key, such as `:size`.
    previous_key: Option<NodeId>,
    elements_written: usize,
    /// Whether the element that was written last is a property key, so that the next is its value.
    awaits_value: bool,
    entry_starts: EntryStarts,

    /// The line end and indentation before a removed element, which the next element may take over.
    separator_of_removed: Option<Range<usize>>,
    /// The blank lines above a removed element, which the next element gets if it has none.
    blank_lines_of_removed: Range<usize>,

    /// The column of an element that must start a line, if no neighbour shows a better one.
    default_column: usize,
    /// The indentation of the last slot that started a line. At first it is `default_column`.
    indentation: Indentation<'a>,
    /// How to indent the old lines in this list, if it or a list around it has moved.
    shift: Option<Rc<Shift>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Brackets {
    /// The list of the top-level forms has none.
    WholeFile,
    /// Those of this old list are copied.
    Old(NodeId),
    New {
        closer: &'static str,
    },
}

impl ListInProgress<'_> {
    fn is_file(&self) -> bool {
        self.brackets == Brackets::WholeFile
    }

    /// Notes that an element, which fills `slot` or is inserted, starts at this offset of the new
    /// text.
    fn record_element(&mut self, element: &PlannedElement<'_>, slot: Option<NodeId>, start: usize) {
        self.elements_written += 1;
        if self.awaits_value {
            // Even if the value looks like a key, as in `:a :b`, it completes the entry.
            self.awaits_value = false;
        } else {
            self.entry_starts.record_start(start, slot);
            self.awaits_value = element.datum.is_property_key();
        }
    }
}

/// The comments that go after an element on its line, as ranges of the old text. Each may be empty.
#[derive(Default)]
struct TrailingComments {
    /// The comment that the element has brought from its old position.
    brought: Range<usize>,
    /// The comment that was in the element's slot.
    of_slot: Range<usize>,
}

impl<'a> PlanPrinter<'a> {
    fn old_text(&self, range: Range<usize>) -> &'a str {
        &self.source_map.text[range]
    }

    /// Returns whether the next element would be the first of `list`, with no comment in its way.
    fn is_at_start_of(&self, list: &ListInProgress<'a>) -> bool {
        list.elements_written == 0 && !self.output.line_ends_in_comment()
    }

    /// Performs the steps of all the planned lists, depth first.
    fn write_file(&mut self) -> Result<(), WriteError> {
        let mut open_lists = vec![self.open_list(ListId::FILE, TrailingComments::default())?];
        while let Some(list) = open_lists.last_mut() {
            // Writing an inner list or a moved part changes these two, so restore them for this list.
            self.output.shift = list.shift.clone();
            self.output.indentation = list.indentation;

            let Some(step) = list.steps.split_off_first() else {
                self.close_list(list);
                open_lists.pop();
                continue;
            };
            if let Some(inner_list) = self.perform_step(list, step)? {
                open_lists.push(inner_list);
            }
        }
        Ok(())
    }

    /// Removes a slot, or writes an element with the gap before it. If the element is a rebuilt
    /// list, this only opens that list, and returns it for the caller to continue.
    fn perform_step(
        &mut self,
        list: &mut ListInProgress<'a>,
        step: &PlanStep<'a>,
    ) -> Result<Option<ListInProgress<'a>>, WriteError> {
        let (slot, element) = match step {
            PlanStep::Fill(slot, element) => (Some(*slot), element),
            PlanStep::Insert(element) => (None, element),
            PlanStep::Remove(slot) => {
                self.remove_slot(list, *slot);
                return Ok(None);
            }
        };
        self.write_before_element(list, slot, element);
        if list.is_file() {
            // A top-level form starts here. A label such as `#0=` is valid only within one form.
            self.top_level_form = element.datum;
            self.labels = FormLabels::default();
        }
        // Note where the element starts, because a later one may have to start a line under it.
        self.output.begin_element();
        let inner_list = self.write_element(list, slot, element)?;
        list.record_element(element, slot, self.output.element_start());
        Ok(inner_list)
    }

    /// Writes an element of `list` with its label, and holds back its trailing comments for the end
    /// of the line. If the element is a rebuilt list, this only opens that list, and returns it.
    fn write_element(
        &mut self,
        list: &ListInProgress<'a>,
        slot: Option<NodeId>,
        element: &PlannedElement<'a>,
    ) -> Result<Option<ListInProgress<'a>>, WriteError> {
        let trailing = self.trailing_comments(slot, element);
        // A shared part that this form has already written as `#0=…` is now only `#0#`.
        if let Some(number) = self.number_if_already_labelled(element) {
            self.output.write_part(&format!("#{number}#"))?;
            self.hold_back_trailing(&trailing);
            return Ok(None);
        }
        self.write_label_if_needed(element);
        match element.text {
            TextSource::Fresh => {
                let width = self.width_like_neighbours(list);
                self.output.write_datum(element.datum, self.top_level_form, width)?;
            }
            TextSource::Copied(node) => {
                self.mend_missing_kicad_opener(node);
                self.shift_lines_if_moved(node, slot);
                self.output.copy_part(node)?;
                // In `(f⏎ (a)) ; note`, the comment belongs to `(a)` but lies outside the copy.
                self.output.hold_back(self.comments.trailing_of_inner_part(node));
            }
            TextSource::Rebuilt(id) => {
                if let Some(old_list) = self.plan[id].old_list {
                    self.mend_missing_kicad_opener(old_list);
                    self.shift_lines_if_moved(old_list, slot);
                }
                return Ok(Some(self.open_list(id, trailing)?));
            }
        }
        self.hold_back_trailing(&trailing);
        Ok(None)
    }

    /// Returns the comments that go after an element on its line: those that it brings from its old
    /// position, and those that stay in `slot`. An inserted element has no slot.
    fn trailing_comments(
        &mut self,
        slot: Option<NodeId>,
        element: &PlannedElement<'a>,
    ) -> TrailingComments {
        let mut trailing = TrailingComments::default();
        if let Some(owner) = element.brings_comments_of {
            let rest_of_line = self.comments.trailing_of(owner);
            // Mere spaces at the end of a line do not move with the element.
            if self.comments.has_comment_in(rest_of_line.clone()) {
                trailing.brought = rest_of_line;
            }
        }
        if let Some(slot) = slot
            && element.keeps_slot_comments
        {
            trailing.of_slot = self.comments.trailing_of(slot);
        }
        trailing
    }

    fn hold_back_trailing(&mut self, trailing: &TrailingComments) {
        self.output.hold_back(trailing.brought.clone());
        self.output.hold_back(trailing.of_slot.clone());
    }

    /// Supplies the `(` of an old list that was written without one. Some KiCad files have
    /// `filter_ratio 0.9)`, which the reader accepts only after certain settings. An edit may remove those.
    fn mend_missing_kicad_opener(&mut self, node: NodeId) {
        if self.source_map.lacks_opener(node) {
            self.output.write_opener("(");
        }
    }

    /// If the old list `node` is about to be written outside its own slot, makes its later lines move
    /// as far as its first line does.
    fn shift_lines_if_moved(&mut self, node: NodeId, slot: Option<NodeId>) {
        let has_moved = slot != Some(node);
        if has_moved && !self.source_map.is_leaf(node) {
            self.output.start_shifting(node);
        }
    }
}
