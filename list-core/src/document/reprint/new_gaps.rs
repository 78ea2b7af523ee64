//! Laying out an element that takes no old one's place.

use std::ops::Range;

use super::{Open, Printer};
use crate::document::gaps::Gap;
use crate::document::plan::Element;
use crate::read::Layout;

impl<'a> Printer<'a> {
    /// Writes a gap like those of the neighbours. `own` is the one that a moved element had.
    pub(super) fn separate(&mut self, list: &mut Open<'a>, element: Element<'a>, own: Option<Gap>) {
        let is_root = list.original == Some(Layout::ROOT);
        let comments = own.map_or(0..0, Gap::attached);
        if list.awaits_value && !self.output.is_in_comment() && comments.is_empty() && !is_root {
            return self.output.write_open(" ");
        }
        if let Some(first) = list.next.filter(|_| list.written == 0 && list.previous.is_none()) {
            let first = self.gaps_round(first)[0];
            // The top of a file stays at the top, and in a list the first gap's comments stay too.
            if is_root || !first.has_line_end {
                self.output.copy_gap(first.leading());
                return self.write_comments(comments, list.column);
            }
        }
        let [previous, next] = self
            .neighbours(list, element)
            .map(|node| node.map(|node| (node, self.gaps_round(node)[0])));
        let is_like = |node: usize| element.is_container == (self.layout.after(node) > node + 1);
        let starts_line = |neighbour: &(usize, Gap)| neighbour.1.has_line_end;
        let model = match (previous.filter(starts_line), next) {
            (_, Some((_, gap))) if !gap.has_line_end && !is_root => None,
            (Some((node, gap)), _) if is_root || is_like(node) || !self.is_line_shared(node) => {
                Some(gap)
            }
            (_, Some((node, gap))) if is_like(node) || list.written == 0 => Some(gap),
            _ => None,
        };
        let wants_line = is_root
            || self.output.is_in_comment()
            || self.output.is_line_full()
            || !comments.is_empty()
            || list.original.is_none()
                && list.written > 1
                && own.is_some_and(|gap| gap.has_line_end);
        let vacated = list.vacated.take();
        if list.written == 0
            && !self.output.is_in_comment()
            && (model.is_none() || vacated.is_some() || is_root)
        {
            self.output.copy_gap(vacated.unwrap_or_default());
            return self.write_comments(comments, list.column);
        }
        if model.is_none() && !wants_line {
            return self.output.write_open(" ");
        }
        let model = model.or(previous.or(next).map(|(_, gap)| gap).filter(|gap| gap.has_line_end));
        let is_spaced = |gap: Gap| {
            !gap.loose().is_empty() && self.text(gap.leading()).starts_with(['\n', '\r'])
        };
        let neighbours = [previous, next].map(|near| near.is_some_and(|(_, gap)| is_spaced(gap)));
        let wants_blank_line = match is_root {
            true => neighbours.contains(&true),
            false => own.map_or(neighbours == [true; 2], is_spaced),
        };
        let blank_line = if wants_blank_line { self.output.line_end } else { "" };
        let indent =
            model.map_or_else(|| " ".repeat(list.column), |gap| self.indent_of(gap).to_owned());
        self.output.write_open(blank_line);
        self.output.copy_to_line_end(comments);
        self.output.write_open(&[self.output.line_end, &indent].concat());
    }

    /// The old elements that a new one is laid out like. For a key, those are keys.
    fn neighbours(&self, list: &Open<'a>, element: Element<'a>) -> [Option<usize>; 2] {
        let Some(key) = list.last_key.filter(|_| element.is_key) else {
            return [list.previous, list.next];
        };
        let next_key = self.sibling_after(key).and_then(|value| self.sibling_after(value));
        [Some(key), next_key.filter(|&node| self.is_key(node)).max(list.next)]
    }

    /// Whether the element after this one is on its line.
    fn is_line_shared(&self, node: usize) -> bool {
        self.sibling_after(node).is_some()
            && self.gaps.get(&node).is_some_and(|[_, after]| !after.has_line_end)
    }

    /// Writes the comment lines of a moved element that comes first in its list.
    fn write_comments(&mut self, comments: Range<usize>, column: usize) {
        if !comments.is_empty() {
            let text = self.text(comments.clone());
            let skipped =
                if self.output.column() == 0 { text.len() - text.trim_start().len() } else { 0 };
            self.output.copy_to_line_end(comments.start + skipped..comments.end);
            self.output.write_open(&[self.output.line_end, &" ".repeat(column)].concat());
        }
    }

    /// The width of the first line of a neighbour, which a new element may have too.
    pub(super) fn room(&self, list: &Open<'a>) -> usize {
        let first_line = |node: usize| {
            self.text(self.layout.range(node))
                .bytes()
                .take(400)
                .take_while(|&byte| byte != b'\n')
                .count()
        };
        list.previous.into_iter().chain(list.next).map(first_line).max().unwrap_or(0) * 5 / 4
    }
}
