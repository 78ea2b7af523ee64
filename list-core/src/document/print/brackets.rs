//! Opening and closing a list that is written element by element.
//!
//! Such a list either uses the brackets of an *old list*, which are copied from the old text, or
//! gets new ones. The file itself is a list with no brackets, whose old list is the *root* node.
//!
//! A *slot* is the position of an old element. A *gap* is the white space and comments between two
//! elements. Its *trailing* piece is the rest of the earlier element's line. The gap after the last
//! slot belongs to the list, and is written with the closing bracket.

use super::output::{Indentation, MAX_COLUMN};
use super::stacking::EntryStarts;
use super::{Brackets, ListInProgress, PlanPrinter, TrailingComments};
use crate::document::plan::{ListId, PlanStep, PlannedList};
use crate::read::NodeId;
use crate::write::BracketSpelling;
use crate::{Value, WriteError, WriteOptions};

impl<'a> PlanPrinter<'a> {
    /// Writes the opening bracket of a list that the diff has planned, and returns the state for its
    /// steps, each of which writes or removes one element. `trailing` has the comments that will follow
    /// the closing bracket.
    ///
    /// Fails if the dialect cannot write the list's dotted tail, or has no brackets for a vector.
    pub(super) fn open_list(
        &mut self,
        id: ListId,
        trailing: TrailingComments,
    ) -> Result<ListInProgress<'a>, WriteError> {
        let planned = &self.plan[id];
        let is_dotted = planned.elements().next_back().is_some_and(|last| last.is_tail);
        if is_dotted && !self.dialect.spelling().has_dots {
            return Err(self.unwritable(planned.datum));
        }
        let after_opener = match planned.old_list {
            Some(old_list) => self.copy_old_opener(old_list, planned),
            None => self.write_new_opener(planned)?,
        };
        let default_column = self.default_column(planned);
        Ok(ListInProgress {
            steps: after_opener.steps,
            brackets: after_opener.brackets,
            trailing,
            previous_slot: None,
            next_slot: after_opener.first_slot,
            previous_key: None,
            elements_written: 0,
            awaits_value: false,
            entry_starts: EntryStarts::default(),
            separator_of_removed: None,
            blank_lines_of_removed: 0..0,
            default_column,
            indentation: Indentation::Column(default_column),
            // If this list or one around it has moved, its old lines are indented by the same amount.
            shift: self.output.shift.clone(),
        })
    }

    /// Copies the opener of an old list, and any comments that must stay in front of all its
    /// elements. Those are mainly the comments of a list that was empty, such as `(#|note|#)`.
    fn copy_old_opener(
        &mut self,
        old_list: NodeId,
        planned: &'a PlannedList<'a>,
    ) -> AfterOpener<'a> {
        let map = self.source_map;
        let is_file = old_list == NodeId::ROOT;
        let contents = self.comments.contents_range(old_list);
        if !is_file {
            self.output.copy_opener(map.range(old_list).start..contents.start);
        }
        let first_slot = map.first_child_after_mark(old_list);
        let comments_in_front = match first_slot {
            // A comment before the first element belongs to that element, so this is normally empty. The
            // exception is a script's header, `#!/bin/guile !# ; note`, which has a trailing comment.
            Some(first) => self.comments.gap_before(first).trailing(),
            // A file with no forms is copied whole.
            None if is_file => contents,
            // Of `( #|note|# )`, this is ` #|note|#`, without the space before the closer.
            None => {
                let trimmed_len = self.old_text(contents.clone()).trim_end().len();
                contents.start..contents.start + trimmed_len
            }
        };
        self.output.copy_lines(comments_in_front);

        let brackets = if is_file { Brackets::WholeFile } else { Brackets::Old(old_list) };
        AfterOpener { brackets, steps: &planned.steps, first_slot }
    }

    /// Writes the opener of a list or vector that has no old list. Fails for a vector that the dialect
    /// has no brackets for.
    fn write_new_opener(
        &mut self,
        planned: &'a PlannedList<'a>,
    ) -> Result<AfterOpener<'a>, WriteError> {
        // Emacs's record `#s(a)` is a vector of a marker and `a`. Its opener `#s(` spells the
        // marker, so the step for that element is skipped.
        let BracketSpelling { opener, closer, elements_in_opener } = if planned.datum.is_pair() {
            BracketSpelling::LIST
        } else {
            BracketSpelling::of_vector(planned.datum, self.dialect.spelling())
                .ok_or_else(|| self.unwritable(planned.datum))?
        };
        self.output.write_opener(opener);
        let steps = &planned.steps[elements_in_opener..];
        Ok(AfterOpener { brackets: Brackets::New { closer }, steps, first_slot: None })
    }

    fn unwritable(&self, datum: &Value) -> WriteError {
        WriteOptions::new().dialect(self.dialect).printer().unwritable(datum)
    }

    /// Returns the usual column for the elements of the list that has just been opened. That is the
    /// column after the opener, or one further to the right for the arguments of a call.
    fn default_column(&self, planned: &PlannedList<'a>) -> usize {
        if planned.old_list == Some(NodeId::ROOT) {
            return 0;
        }
        let after_opener = self.output.column_after_last_token().min(MAX_COLUMN);
        let head = &planned.datum[0];
        let is_call = head.is_symbol() && head.property_name().is_none();
        if is_call { after_opener + 1 } else { after_opener }
    }

    /// Writes the end of a list, and holds back the comments after it until its line ends.
    pub(super) fn close_list(&mut self, list: &ListInProgress<'a>) {
        // A line can end in only one comment. So if the list has a trailing comment, that of its
        // last element goes before the bracket: `(a ; of a⏎ ) ; of the list`.
        let TrailingComments { brought, of_slot } = &list.trailing;
        if self.comments.has_comment_in(brought.clone())
            || self.comments.has_comment_in(of_slot.clone())
        {
            self.output.write_held_back();
        }
        match list.brackets {
            Brackets::WholeFile => self.write_end_of_file(list),
            Brackets::Old(old_list) => self.copy_old_closer(old_list, list.previous_slot),
            Brackets::New { closer } => self.output.write_closer(closer),
        }
        self.hold_back_trailing(&list.trailing);
    }

    /// Copies the closing bracket of an old list, with the gap between its last slot and that
    /// bracket.
    ///
    /// The comment after the last element written is usually *held back* until its line ends. If the old
    /// bracket began a line, the comment is written before the bracket, and otherwise after it:
    ///
    /// | Old text | Edit | New text |
    /// |---|---|---|
    /// | `(a ; note⏎ b⏎ )` | Remove `b` | `(a ; note⏎ )` |
    /// | `(a ; note⏎ b )` | Remove `b` | `(a ) ; note` |
    fn copy_old_closer(&mut self, old_list: NodeId, last_slot: Option<NodeId>) {
        let contents = self.comments.contents_range(old_list);
        let bracket = contents.end..self.source_map.range(old_list).end;
        // An old list with no slots was empty, and its comments were copied with its opener.
        let Some(last_slot) = last_slot else { return self.output.copy_closer(bracket) };
        let gap = self.comments.gap_after(last_slot);
        if gap.has_line_end {
            // `copy_gap` writes the held-back comment first.
            self.output.copy_gap(gap.all_but_trailing());
            self.output.copy_closer(bracket);
        } else {
            // `copy_closer` keeps the comment held back, so the gap is copied as part of the closer.
            let gap_and_bracket = gap.all_but_trailing().start..bracket.end;
            self.output.copy_closer(gap_and_bracket);
        }
    }

    /// Copies the white space and comments that followed the last old form. If the old file had no
    /// forms, this only adds a line end after any new ones.
    fn write_end_of_file(&mut self, file: &ListInProgress<'a>) {
        let Some(last_slot) = file.previous_slot else {
            if file.elements_written > 0 {
                self.output.break_line(Indentation::Column(0));
            }
            return;
        };
        let end_of_file = self.comments.gap_after(last_slot).all_but_trailing();
        // A file that has lost all its forms and has no comments becomes empty, not a blank line.
        let is_nothing_left =
            self.output.is_empty() && !self.comments.has_comment_in(end_of_file.clone());
        if !is_nothing_left {
            self.output.copy_gap(end_of_file);
        }
    }
}

/// What remains of a list once its opener has been written.
struct AfterOpener<'a> {
    brackets: Brackets,
    steps: &'a [PlanStep<'a>],
    first_slot: Option<NodeId>,
}
