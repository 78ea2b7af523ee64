//! Choosing the *gap*, or white space, before an element that is inserted in a list.
//!
//! Such an element fills no *slot*, which is the position of an old element. It is laid out like
//! its *neighbours*: the old elements of the slots before and after it. A neighbour that starts a
//! line may be its *model*, whose indentation it copies. The first rule that fits decides:
//!
//! 1. The value of a property key such as `:size` follows that key on its line, if it can.
//! 2. An element that is inserted before all the slots takes the *front gap*, if there is one. That
//!    is the gap at the top of the file, or between the opener and an element on the opener's line.
//! 3. Any other first element takes the gap of a removed one. Failing that it gets none, unless it has a model.
//! 4. An element starts a line if it has a model, or would follow a comment or a multi-line element.
//!    It also does so if the line is full, or to keep the line break that it had before it moved.
//! 5. Any other element follows a space.
//!
//! | Rule | Old text | New text |
//! |---|---|---|
//! | 1 | `(:a 1⏎ :b 2)` | `(:a 1⏎ :b 2⏎ :c 3)` |
//! | 2 | `( a)` | `( x a)` |
//! | 3 | `(f "a")` | `(f ("a" x))` |
//! | 4 | `(f⏎  (a))` | `(f⏎  (a)⏎  (x))` |
//! | 5 | `(f  a)` | `(f  a x)` |
//!
//! `tests/api/gaps.rs` has a test for each rule, and for each choice of a model.

use super::output::Indentation;
use super::{Brackets, ListInProgress, PlanPrinter};
use crate::document::gaps::Gap;
use crate::document::plan::PlannedElement;
use crate::read::NodeId;

/// How many bytes of an old element are searched for the end of its first line. Without a limit, a
/// huge line would be searched again for each new element.
pub(super) const LONGEST_LINE: usize = 400;

/// An old element near an inserted one.
#[derive(Clone, Copy)]
struct Neighbour {
    node: NodeId,
    /// The gap before the old element.
    gap: Gap,
}

impl Neighbour {
    fn starts_line(&self) -> bool {
        self.gap.has_line_end
    }
}

#[derive(Clone, Copy)]
struct Neighbours {
    previous: Option<Neighbour>,
    next: Option<Neighbour>,
}

impl Neighbours {
    /// The nearest neighbour is the previous one, or the next if there is no previous one.
    fn nearest_if_it_starts_line(self) -> Option<Neighbour> {
        self.previous.or(self.next).filter(Neighbour::starts_line)
    }
}

impl<'a> PlanPrinter<'a> {
    /// Writes the white space before an element that has no old gap to use: nothing, a space, a
    /// line break, or a gap that another element has given up. If the element follows a multi-line
    /// one, `stack_under` is the offset in the new text at which the multi-line element starts.
    pub(super) fn write_new_gap(
        &mut self,
        list: &mut ListInProgress<'a>,
        element: &PlannedElement<'a>,
        stack_under: Option<usize>,
    ) {
        let cannot_share_line = stack_under.is_some() || self.must_start_line(list, element);
        // Rule 1: a value stays beside its key.
        if list.awaits_value && !cannot_share_line {
            return self.output.write_space();
        }
        // Rule 2: a new first element takes over the gap at the front, so `( a)` becomes `( x a)`.
        // The *detached* comments at the top of a file are about the whole file, and stay above `x`.
        if let Some(front_gap) = self.unused_front_gap(list) {
            self.output.copy_lines(front_gap.detached());
            return self.output.copy_gap(front_gap.separator_if_comments_removed());
        }
        // Rule 3: a first element takes the white space of a removed one. A later element discards it.
        let is_first = self.is_at_start_of(list);
        let separator_of_removed = list.separator_of_removed.take();
        if is_first && let Some(separator) = separator_of_removed {
            return self.output.copy_gap(separator);
        }
        // Rule 3, with nothing removed: a first element directly follows the opener, as in `(x)`,
        // unless it has a model. A file has no opener, and must not start with a line break.
        let neighbours = self.find_neighbours(list, element);
        let model = self.choose_model(list, element, neighbours);
        let needs_no_gap = is_first && (list.is_file() || model.is_none());
        if needs_no_gap {
            return;
        }
        // Rules 4 and 5: start a line if there is any reason to, and otherwise write a space.
        let starts_line =
            model.is_some() || cannot_share_line || self.looks_better_on_new_line(list, element);
        if !starts_line {
            return self.output.write_space();
        }
        if self.wants_blank_line(list, element, neighbours) {
            // This extra line stays empty.
            self.output.break_line(Indentation::Column(0));
        }
        let indent_like = model.or(neighbours.nearest_if_it_starts_line());
        self.start_indented_line(list, indent_like, stack_under);
    }

    /// Returns the gap that was before an element in the old text, if the element has moved.
    fn gap_before_move(&mut self, element: &PlannedElement<'a>) -> Option<Gap> {
        Some(self.comments.gap_before(element.brings_comments_of?))
    }

    /// Returns whether an element is a top-level form, follows a comment, or has comments above it.
    fn must_start_line(&mut self, list: &ListInProgress<'a>, element: &PlannedElement<'a>) -> bool {
        let gap_before_move = self.gap_before_move(element);
        let has_comments_above =
            gap_before_move.is_some_and(|gap| self.comments.has_comment_in(gap.above()));
        list.is_file() || self.output.line_ends_in_comment() || has_comments_above
    }

    /// Returns whether an element with no model looks better on a new line, although it needs none.
    fn looks_better_on_new_line(
        &mut self,
        list: &ListInProgress<'a>,
        element: &PlannedElement<'a>,
    ) -> bool {
        // A new list has no neighbours to go by, so old elements in it keep their own line breaks.
        // Its first argument is the exception, and goes beside the head.
        let is_new_list = matches!(list.brackets, Brackets::New { .. });
        let started_line_before_move =
            self.gap_before_move(element).is_some_and(|gap| gap.has_line_end);
        let keeps_line_break = is_new_list && started_line_before_move && list.elements_written > 1;
        keeps_line_break || self.output.is_line_half_full()
    }

    /// Returns the gap at the front of the list, such as the space of `( a)`, if no element has
    /// taken it.
    fn unused_front_gap(&mut self, list: &ListInProgress<'a>) -> Option<Gap> {
        let gap = self.comments.gap_before(list.next_slot?);
        if list.elements_written == 0 && list.is_front_gap(gap) { Some(gap) } else { None }
    }

    /// Returns the old elements that an inserted one is laid out like. They are usually those of
    /// the slots before and after it. But a property key is laid out like other keys: anywhere
    /// between `:a` and `:b` in `(:a 1⏎ :b 2)`, its neighbours are those two keys.
    fn find_neighbours(
        &mut self,
        list: &ListInProgress<'a>,
        element: &PlannedElement<'a>,
    ) -> Neighbours {
        let map = self.source_map;
        let mut previous = list.previous_slot;
        let mut next = list.next_slot;
        if let Some(previous_key) = list.previous_key
            && element.datum.is_property_key()
        {
            previous = Some(previous_key);
            // For a key that is inserted between `:a` and `1`, look past `1` to the key `:b`.
            let value = map.next_sibling(previous_key);
            let after_value = value.and_then(|value| map.next_sibling(value));
            let is_before_value = next == value;
            if is_before_value && after_value.is_some_and(|node| self.is_property_key(node)) {
                next = after_value;
            }
        }
        let mut with_gap = |node| Neighbour { node, gap: self.comments.gap_before(node) };
        Neighbours { previous: previous.map(&mut with_gap), next: next.map(&mut with_gap) }
    }

    /// Returns the *model* of an inserted element: a neighbour that starts a line, and so shows
    /// that the element should start one too. The previous neighbour is preferred to the next.
    /// Returns `None` if neither is suitable.
    fn choose_model(
        &mut self,
        list: &ListInProgress<'a>,
        element: &PlannedElement<'a>,
        neighbours: Neighbours,
    ) -> Option<Neighbour> {
        // An element that is inserted before the `b` of `(f⏎  a b)` stays on that line. A top-level
        // form always starts a line, so it still needs a model for its indentation.
        let is_mid_line = neighbours.next.is_some_and(|next| !next.starts_line());
        if is_mid_line && !list.is_file() {
            return None;
        }
        // A model must usually be of the element's kind: a list for a list, and an atom for an atom.
        let map = self.source_map;
        let is_same_kind = |neighbour: Neighbour| {
            let is_list = !map.is_leaf(neighbour.node);
            is_list == element.datum.is_container()
        };
        // The kind does not matter if the previous neighbour is a top-level form, or has a line to
        // itself: appending `x` to `(f⏎  (a))` gives `(f⏎  (a)⏎  x)`.
        if let Some(previous) = neighbours.previous
            && previous.starts_line()
            && (is_same_kind(previous) || list.is_file() || self.ends_its_line(previous.node))
        {
            return Some(previous);
        }
        // Otherwise try the next neighbour. For a first element, either kind will do: `(⏎  (a))`
        // becomes `(⏎  x⏎  (a))`.
        let next = neighbours.next.filter(Neighbour::starts_line)?;
        let is_first = list.elements_written == 0;
        if is_same_kind(next) || is_first { Some(next) } else { None }
    }

    /// Returns whether no other element of its list follows this old element on its line.
    fn ends_its_line(&mut self, node: NodeId) -> bool {
        self.source_map.next_sibling(node).is_none() || self.comments.gap_after(node).has_line_end
    }

    /// Starts a line for an inserted element. The line is indented like the neighbour `indent_like`.
    /// With no such neighbour, it starts under the offset `stack_under`, or else in the default column.
    fn start_indented_line(
        &mut self,
        list: &ListInProgress<'a>,
        indent_like: Option<Neighbour>,
        stack_under: Option<usize>,
    ) {
        match (indent_like, stack_under) {
            (Some(neighbour), _) => self.output.break_line(self.indentation_after(neighbour.gap)),
            (None, Some(offset)) => self.output.break_line_under(offset),
            (None, None) => self.output.break_line(Indentation::Column(list.default_column)),
        }
    }

    /// Returns whether a blank line should precede an inserted element that starts a line.
    fn wants_blank_line(
        &mut self,
        list: &ListInProgress<'a>,
        element: &PlannedElement<'a>,
        neighbours: Neighbours,
    ) -> bool {
        let text = &self.source_map.text;
        let follows_blank_line = |neighbour: Neighbour| neighbour.gap.has_blank_line(text);
        let previous_is_set_apart = neighbours.previous.is_some_and(follows_blank_line);
        let next_is_set_apart = neighbours.next.is_some_and(follows_blank_line);
        // Top-level forms are usually set apart, so one such neighbour is enough there.
        if list.is_file() {
            return previous_is_set_apart || next_is_set_apart;
        }
        match self.gap_before_move(element) {
            // An element that has moved has a blank line before it if it had one in the old text.
            Some(gap) => gap.has_blank_line(text),
            // Any other element has one only if both its neighbours do.
            None => previous_is_set_apart && next_is_set_apart,
        }
    }

    /// Returns how wide a new element may be before the pretty-printer breaks it into lines. In a
    /// file with long lines, it may be a quarter wider than the first line of an old neighbour.
    pub(super) fn width_like_neighbours(&self, list: &ListInProgress<'a>) -> usize {
        let mut widest = 0;
        for node in [list.previous_slot, list.next_slot].into_iter().flatten() {
            let bytes = self.source_map.text_of(node).bytes().take(LONGEST_LINE);
            let first_line_len = bytes.take_while(|&byte| byte != b'\n').count();
            widest = widest.max(first_line_len);
        }
        widest + widest / 4
    }
}
