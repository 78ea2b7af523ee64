//! Writing what comes before an element, from the gap of its place and the comments that it brings.

use super::{Open, Printer};
use crate::document::gaps::{Gap, is_blank};
use crate::document::output::Indent;
use crate::document::plan::Element;
use crate::read::SourceMap;

/// What becomes of the comments before an old element.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    /// They stay with the element in its place.
    Kept,
    /// It is removed, and they stay behind, but for a cookie.
    Left,
    /// It stands elsewhere, and they go there.
    Carried,
}

impl<'a> Printer<'a> {
    fn fate(&self, node: usize, is_inherited: bool) -> Fate {
        match self.plan.standing.contains(&node) {
            _ if is_inherited => Fate::Kept,
            true => Fate::Carried,
            false => Fate::Left,
        }
    }

    /// Whether the gap before a list's first element goes to whatever is written first.
    pub(super) fn is_front_of(list: &Open<'a>, gap: Gap) -> bool {
        list.previous.is_none() && (gap.starts_inline() || list.original == Some(SourceMap::ROOT))
    }

    /// Moves past an old element. Returns the gap before it, and whether another has taken that.
    fn pass(&mut self, list: &mut Open<'a>, node: usize) -> (Gap, bool) {
        let [gap, _] = self.comments.gaps(node);
        let is_taken = list.written > 0 && Self::is_front_of(list, gap);
        (list.previous, list.next) = (Some(node), self.layout.next_sibling(node));
        list.last_key = Some(node).filter(|&node| self.is_key(node)).or(list.last_key);
        if gap.has_line_end {
            list.indent = self.indent_of(gap);
            self.output.indent = list.indent;
        }
        (if is_taken { gap.past_loose() } else { gap }, is_taken)
    }

    pub(super) fn is_key(&self, node: usize) -> bool {
        let text = self.text(self.layout.range(node));
        text.strip_prefix('#').unwrap_or(text).starts_with(':')
    }

    pub(super) fn indent_of(&self, gap: Gap) -> Indent<'a> {
        let line = self.text(gap.line_start()).trim_start_matches(['\n', '\r']);
        Indent::Old(&line[..line.len() - line.trim_start_matches([' ', '\t']).len()])
    }

    /// Writes the comments that an element leaves behind, when nothing takes its place.
    pub(super) fn remove(&mut self, list: &mut Open<'a>, node: usize) {
        let ((gap, _), fate) = (self.pass(list, node), self.fate(node, false));
        let lines = if fate == Fate::Carried { gap.loose() } else { gap.staying() };
        if !is_blank(self.text(lines.clone())) {
            self.write_blank_lines(list, gap);
            self.output.copy_to_line_end(lines);
        } else if list.blank_lines.is_empty() {
            list.blank_lines = lines;
        }
        if fate == Fate::Left && !gap.inline().is_empty() {
            let (start, inline) = (gap.line_start().start, gap.inline());
            self.output
                .copy_gap(start..inline.start + self.text(inline).trim_end_matches(' ').len());
            list.vacated = None;
        } else if list.vacated.is_none() && (gap.has_line_end || list.written == 0) {
            list.vacated = Some(gap.bare_start());
        }
        if fate == Fate::Left {
            self.write_after_dot(node);
        }
    }

    /// Keeps the blank lines above what was removed, if what follows has none.
    fn write_blank_lines(&mut self, list: &mut Open<'a>, gap: Gap) {
        let lines = std::mem::take(&mut list.blank_lines);
        if gap.loose().is_empty() && list.written > 0 {
            self.output.copy_to_line_end(lines);
        }
    }

    /// Writes all that comes before an element.
    pub(super) fn lead_up_to(
        &mut self,
        list: &mut Open<'a>,
        place: Option<usize>,
        element: Element<'a>,
    ) {
        let brought = element.brings.map(|node| self.comments.gaps(node)[0]);
        let stays = place.filter(|&node| self.fate(node, element.inherits) != Fate::Carried);
        match place.map(|node| (self.pass(list, node), self.fate(node, element.inherits))) {
            Some(((gap, false), fate)) => self.write_old_gap(list, gap, fate),
            Some(((gap, true), fate)) => {
                self.separate(list, element, brought);
                match fate {
                    Fate::Kept => self.output.copy_above(gap.above()),
                    Fate::Left => self.output.copy_above(gap.staying()),
                    Fate::Carried => {}
                }
            }
            None => self.separate(list, element, brought),
        }
        if let Some(gap) = brought {
            self.output.copy_above(gap.above());
        }
        for owner in stays.into_iter().chain(element.brings) {
            let [gap, _] = self.comments.gaps(owner);
            self.output.copy_gap(gap.inline());
        }
        let old_dot = stays.map(|node| self.comments.dot(node)).filter(|dot| !dot.is_empty());
        match old_dot {
            Some(dot) if element.is_tail => self.output.copy_gap(dot),
            _ if element.is_tail => self.output.write_opener(". "),
            _ => stays.into_iter().for_each(|node| self.write_after_dot(node)),
        }
        element.brings.into_iter().for_each(|node| self.write_after_dot(node));
    }

    /// Writes any comments between a dot and the tail.
    fn write_after_dot(&mut self, node: usize) {
        let dot = self.comments.dot(node);
        if !dot.is_empty() && !is_blank(self.text(dot.start + 1..dot.end)) {
            self.output.copy_gap(dot.start + 1..dot.end);
        }
    }

    /// Writes a gap as far as any comments on the element's own line.
    fn write_old_gap(&mut self, list: &mut Open<'a>, gap: Gap, fate: Fate) {
        let mut lines = match fate {
            Fate::Kept => gap.loose().start..gap.above().end,
            Fate::Left => gap.staying(),
            Fate::Carried => gap.loose(),
        };
        let has_comments = !is_blank(self.text(lines.clone()));
        self.write_blank_lines(list, gap);
        let is_first = list.written == 0 && !self.output.is_in_comment();
        match list.vacated.take() {
            Some(line) if !has_comments && (!gap.has_line_end || is_first) => {
                return self.output.copy_gap(line);
            }
            Some(_) if self.output.is_empty() => {
                lines.start = lines.end - self.text(lines.clone()).trim_start().len();
            }
            _ => {}
        }
        self.output.copy_to_line_end(lines);
        self.output.copy_gap(if has_comments { gap.line_start() } else { gap.bare_start() });
    }
}
