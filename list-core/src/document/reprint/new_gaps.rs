//! Laying out an element that takes no old one's place.

use super::{Open, Printer};
use crate::document::gaps::{Gap, is_blank};
use crate::document::output::Indent;
use crate::document::plan::Element;
use crate::read::SourceMap;

impl<'a> Printer<'a> {
    /// Writes a gap like those of the neighbours. `own` is the one that a moved element had.
    pub(super) fn separate(&mut self, list: &mut Open<'a>, element: Element<'a>, own: Option<Gap>) {
        let is_root = list.original == Some(SourceMap::ROOT);
        let has_comments = own.is_some_and(|gap| !is_blank(self.text(gap.above())));
        if list.awaits_value && !self.output.is_in_comment() && !has_comments && !is_root {
            return self.output.write_space(" ");
        }
        let next_gap = list.next.map(|next| self.comments.gaps(next)[0]);
        if let Some(front) =
            next_gap.filter(|&gap| list.written == 0 && Self::is_front_of(list, gap))
        {
            // The top of a file stays at the top.
            self.output.copy_to_line_end(front.loose());
            return self.output.copy_gap(front.bare_start());
        }
        let [previous, next] = self
            .neighbours(list, element)
            .map(|node| node.map(|node| (node, self.comments.gaps(node)[0])));
        let layout = self.layout;
        let is_like = |node: usize| element.datum.is_container() != layout.is_leaf(node);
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
            || has_comments
            || list.original.is_none()
                && list.written > 1
                && own.is_some_and(|gap| gap.has_line_end);
        let vacated = list.vacated.take();
        if list.written == 0
            && !self.output.is_in_comment()
            && (model.is_none() || vacated.is_some() || is_root)
        {
            return self.output.copy_gap(vacated.unwrap_or_default());
        }
        if model.is_none() && !wants_line {
            return self.output.write_space(" ");
        }
        let model = model.or(previous.or(next).map(|(_, gap)| gap).filter(|gap| gap.has_line_end));
        let is_spaced = |gap: Gap| {
            self.text(gap.loose()).trim_end_matches([' ', '\t']).ends_with(['\n', '\r'])
                && self.text(gap.leading()).starts_with(['\n', '\r'])
        };
        let neighbours = [previous, next].map(|near| near.is_some_and(|(_, gap)| is_spaced(gap)));
        let wants_blank_line = match is_root {
            true => neighbours.contains(&true),
            false => own.map_or(neighbours == [true; 2], is_spaced),
        };
        if wants_blank_line {
            self.output.break_line(Indent::Column(0));
        }
        self.output
            .break_line(model.map_or(Indent::Column(list.column), |gap| self.indent_of(gap)));
    }

    /// The old elements that a new one is laid out like. For a key, those are keys.
    fn neighbours(&self, list: &Open<'a>, element: Element<'a>) -> [Option<usize>; 2] {
        let Some(key) = list.last_key.filter(|_| element.datum.is_property_key()) else {
            return [list.previous, list.next];
        };
        let next_key =
            self.layout.next_sibling(key).and_then(|value| self.layout.next_sibling(value));
        [Some(key), next_key.filter(|&node| self.is_key(node)).max(list.next)]
    }

    /// Whether the element after this one is on its line.
    fn is_line_shared(&mut self, node: usize) -> bool {
        self.layout.next_sibling(node).is_some() && !self.comments.gaps(node)[1].has_line_end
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
