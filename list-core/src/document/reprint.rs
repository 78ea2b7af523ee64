//! Writing out a plan, with the gaps of the old text between its elements.

use std::ops::Range;

use super::Document;
use super::gaps::Gap;
use super::output::{Output, is_blank};
use super::plan::{Element, List, Text, plan};
use crate::read::{Layout, Role};
use crate::repr::{AddressMap, Held};
use crate::write::brackets;
use crate::{Value, WriteError, WriteOptions};

pub(super) fn reprint(
    document: &Document,
    forms: &Value,
    keeps_parts: bool,
) -> Result<String, WriteError> {
    let (plan, layout) = (plan(document, forms, keeps_parts), &*document.layout);
    let preamble = document.options.preamble_len(&layout.text);
    let mut printer = Printer {
        document,
        layout,
        preamble,
        gaps: AddressMap::default(),
        carried: plan
            .lists
            .iter()
            .flat_map(|list| &list.steps)
            .filter_map(|step| step.1?.from)
            .filter(|node| !plan.filled.contains(node))
            .collect(),
        output: Output::new(&layout.text, document.options.dialect, preamble),
    };
    let mut open = vec![printer.open(&plan.lists[0])?];
    while let Some((list, outer)) = open.split_last_mut() {
        printer.output.copy_to_line_end(std::mem::take(&mut list.trailing));
        printer.keep_comment_on_its_line(list, outer);
        match list.steps.split_off_first() {
            Some(&(Some(node), None)) => printer.remove(list, node),
            Some(&(place, Some(element))) => {
                printer.lead_up_to(list, place, element);
                match element.text {
                    Text::Old(node) => printer.output.copy_datum(layout.range(node))?,
                    Text::New(datum) => printer.output.write_datum(datum, printer.room(list))?,
                    Text::Rebuilt(index) => open.push(printer.open(&plan.lists[index])?),
                }
            }
            _ => {
                printer.close(list);
                open.pop();
            }
        }
    }
    Ok(printer.output.finish())
}

struct Printer<'a> {
    document: &'a Document,
    layout: &'a Layout,
    preamble: usize,
    /// The gaps before and after each element of the old lists that have been looked at.
    gaps: AddressMap<[Gap; 2]>,
    /// Old elements that have moved, and take their comments with them.
    carried: super::origins::Nodes,
    output: Output<'a>,
}

/// A list that is being written.
struct Open<'a> {
    original: Option<usize>,
    steps: &'a [(Option<usize>, Option<Element<'a>>)],
    /// The old elements round the place that has been reached.
    previous: Option<usize>,
    next: Option<usize>,
    /// The latest old key of a property list, and whether what was written last awaits its value.
    last_key: Option<usize>,
    awaits_value: bool,
    written: usize,
    /// The comment to write after the element that is being written.
    trailing: Range<usize>,
    /// The start of a line whose first element has gone, for the next one to take.
    vacated: Option<Range<usize>>,
    /// Blank lines above an element that has gone, unless the next has its own.
    blank_lines: Range<usize>,
    /// Where elements start that get a line of their own, if no neighbour shows.
    column: usize,
    closer: &'static str,
}

impl<'a> Printer<'a> {
    fn text(&self, range: Range<usize>) -> &'a str {
        &self.layout.text[range]
    }

    /// What is between the brackets of an old list.
    fn inside(&self, list: usize) -> Range<usize> {
        let Range { start, end } = self.layout.range(list);
        match list {
            Layout::ROOT => self.preamble..end,
            _ if !self.layout.is_mark(list + 1) => {
                start + self.text(start..end).find(['(', '[']).unwrap_or(0) + 1..end - 1
            }
            _ => {
                self.layout.range(list + 1).end
                    ..end - usize::from(self.text(self.layout.range(list + 1)).ends_with('('))
            }
        }
    }

    /// An element's text, with any dot before it.
    fn extent(&self, node: usize) -> Range<usize> {
        let Range { start, end } = self.layout.range(node);
        if self.layout.role(node) == Role::Element {
            start..end
        } else {
            self.layout.dot_before(node)..end
        }
    }

    fn gap(&self, range: Range<usize>) -> Gap {
        let is_first = range.start == self.preamble && !self.text(0..self.preamble).contains('#');
        Gap::new(&self.layout.text, range, self.document.options, is_first)
    }

    fn gaps_round(&mut self, node: usize) -> [Gap; 2] {
        if !self.gaps.contains_key(&node) && !self.layout.is_mark(node) {
            let (list, layout) = (self.layout.parent(node), self.layout);
            let (inside, nodes) = (
                self.inside(list),
                Vec::from_iter(layout.children(list).filter(|&node| !self.layout.is_mark(node))),
            );
            let starts =
                [inside.start].into_iter().chain(nodes.iter().map(|&node| layout.range(node).end));
            let ends = nodes.iter().map(|&node| self.extent(node).start).chain([inside.end]);
            let gaps = Vec::from_iter(starts.zip(ends).map(|(start, end)| self.gap(start..end)));
            self.gaps.extend(nodes.into_iter().zip(gaps.windows(2).map(|gaps| [gaps[0], gaps[1]])));
        }
        self.gaps.get(&node).copied().unwrap_or_default()
    }

    fn open(&mut self, list: &'a List<'a>) -> Result<Open<'a>, WriteError> {
        let (mut steps, mut closer, mut next) = (&list.steps[..], "", None);
        match list.original {
            Some(node) => {
                let inside = self.inside(node);
                if node != Layout::ROOT {
                    self.output.copy_opener(self.layout.range(node).start..inside.start);
                    steps = &steps[usize::from(self.layout.is_mark(node + 1))..];
                }
                next = self.layout.children(node).find(|&child| !self.layout.is_mark(child));
                let trailing = next.map_or(inside, |first| self.gaps_round(first)[0].trailing());
                self.output.copy_to_line_end(trailing);
            }
            None => {
                let writing = WriteOptions::new().dialect(self.document.options.dialect);
                let (opener, skipped);
                ([opener, closer], skipped) = match list.datum.is_pair() {
                    true => (["(", ")"], 0),
                    false => brackets(
                        self.document.options.dialect.description(),
                        &Held::new(list.datum),
                    )
                    .ok_or_else(|| writing.unwritable(list.datum))?,
                };
                self.output.write_open(opener);
                steps = &steps[skipped..];
            }
        }
        if !self.document.options.dialect.description().has_dots
            && steps.last().is_some_and(|step| step.1.is_some_and(|last| last.is_tail))
        {
            return Err(WriteOptions::new()
                .dialect(self.document.options.dialect)
                .unwritable(list.datum));
        }
        let is_call = list
            .datum
            .get(0)
            .is_some_and(|head| head.is_symbol() && head.property_name().is_none());
        let column = if list.original == Some(Layout::ROOT) {
            0
        } else {
            self.output.column().min(100) + usize::from(is_call)
        };
        Ok(Open {
            original: list.original,
            steps,
            previous: None,
            next,
            last_key: None,
            awaits_value: false,
            written: 0,
            trailing: 0..0,
            vacated: None,
            blank_lines: 0..0,
            column,
            closer,
        })
    }

    /// In `(last)) ; comment`, the comment follows a list, but is about the element that has the
    /// line. So it stays there when that list gains a line.
    fn keep_comment_on_its_line(&mut self, list: &Open<'a>, outer: &mut [Open<'a>]) {
        const MOST_CLOSERS: usize = 16;
        let (Some(last), None, Some((None, Some(element)))) =
            (list.previous, list.next, list.steps.first())
        else {
            return;
        };
        let is_last_kept = list.vacated.is_none() && self.gaps_round(last)[0].has_line_end;
        let end = self.layout.range(last).end;
        let follows = |list: &&mut Open<'a>| {
            let between = self
                .layout
                .text
                .get(end..list.trailing.start)
                .filter(|text| text.len() <= MOST_CLOSERS);
            between.is_some_and(|text| text.trim_matches([')', ']']).is_empty())
                && !list.trailing.is_empty()
        };
        if is_last_kept
            && !element.is_tail
            && let Some(holder) = outer.iter_mut().rev().take(MOST_CLOSERS).find(follows)
        {
            self.output.copy_to_line_end(std::mem::take(&mut holder.trailing));
        }
    }

    /// Moves past an old element, and returns its gaps.
    fn pass(&mut self, list: &mut Open<'a>, node: usize) -> [Gap; 2] {
        (list.previous, list.next) = (Some(node), self.sibling_after(node));
        list.last_key = Some(node).filter(|&node| self.is_key(node)).or(list.last_key);
        let gaps = self.gaps_round(node);
        if gaps[0].has_line_end {
            self.output.indent = self.indent_of(gaps[0]);
        }
        gaps
    }

    fn is_key(&self, node: usize) -> bool {
        let text = self.text(self.layout.range(node));
        text.strip_prefix('#').unwrap_or(text).starts_with(':')
    }

    fn indent_of(&self, gap: Gap) -> &'a str {
        let line = self.text(gap.own_line()).trim_start_matches(['\n', '\r']);
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    /// Writes the comments that a removed element leaves behind.
    fn remove(&mut self, list: &mut Open<'a>, node: usize) {
        let [before, _] = self.pass(list, node);
        let lines = if self.carried.contains(&node) { before.loose() } else { before.lines() };
        if !is_blank(self.text(lines.clone())) {
            self.write_blank_lines(list, before);
            self.output.copy_to_line_end(lines);
        } else if list.blank_lines.is_empty() {
            list.blank_lines = lines;
        }
        if !is_blank(self.text(before.own_line())) {
            let Range { start, end } = before.own_line();
            self.output.copy_gap(start..start + self.text(start..end).trim_end_matches(' ').len());
            list.vacated = None;
        } else if before.has_line_end && list.vacated.is_none()
            || list.written == 0 && list.vacated.is_none()
        {
            list.vacated = Some(before.own_line());
        }
    }

    /// Keeps the blank lines above what was removed, if what follows has none.
    fn write_blank_lines(&mut self, list: &mut Open<'a>, before: Gap) {
        let lines = std::mem::take(&mut list.blank_lines);
        if before.loose().is_empty() && list.written > 0 {
            self.output.copy_to_line_end(lines);
        }
    }

    /// Writes all that comes before an element.
    fn lead_up_to(&mut self, list: &mut Open<'a>, place: Option<usize>, element: Element<'a>) {
        let carried = element
            .from
            .filter(|node| self.carried.contains(node))
            .map(|node| self.gaps_round(node));
        let is_displaced = list.previous.is_none() && list.written > 0;
        match place {
            Some(node)
                if is_displaced
                    && (!self.gaps_round(node)[0].has_line_end
                        || list.original == Some(Layout::ROOT)) =>
            {
                // Others have been put in front of the first element, and have taken its gap.
                list.trailing = self.pass(list, node)[1].trailing();
                self.separate(list, element, None);
            }
            Some(node) => {
                let [before, after] = self.pass(list, node);
                self.write_old_gap(list, before);
                list.trailing = after.trailing();
            }
            None => self.separate(list, element, carried.map(|[before, _]| before)),
        }
        if let Some([_, after]) = carried.filter(|_| is_blank(self.text(list.trailing.clone()))) {
            list.trailing = after.trailing();
        }
        match place.filter(|_| element.is_tail) {
            Some(tail) => {
                self.output.copy_gap(self.extent(tail).start..self.layout.range(tail).start)
            }
            None if element.is_tail => self.output.write_open(". "),
            None => {}
        }
        (list.written, list.awaits_value) =
            (list.written + 1, element.is_key && !list.awaits_value);
    }

    fn write_old_gap(&mut self, list: &mut Open<'a>, before: Gap) {
        let is_plain = is_blank(self.text(before.leading()));
        self.write_blank_lines(list, before);
        match list.vacated.take() {
            Some(line)
                if is_plain
                    && (!before.has_line_end
                        || list.written == 0 && !self.output.is_in_comment()) =>
            {
                self.output.copy_gap(line);
            }
            Some(_) if self.output.is_empty() => {
                let Range { end, .. } = before.leading();
                self.output.copy_gap(end - self.text(before.leading()).trim_start().len()..end);
            }
            _ => self.output.copy_gap(before.leading()),
        }
    }

    /// Writes a gap like those of the neighbours. `own` is the one that a moved element had.
    fn separate(&mut self, list: &mut Open<'a>, element: Element<'a>, own: Option<Gap>) {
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

    fn sibling_after(&self, node: usize) -> Option<usize> {
        Some(self.layout.after(node))
            .filter(|&next| next < self.layout.after(self.layout.parent(node)))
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
    fn room(&self, list: &Open<'a>) -> usize {
        let first_line = |node: usize| {
            self.text(self.layout.range(node))
                .bytes()
                .take(400)
                .take_while(|&byte| byte != b'\n')
                .count()
        };
        list.previous.into_iter().chain(list.next).map(first_line).max().unwrap_or(0) * 5 / 4
    }

    fn close(&mut self, list: &mut Open<'a>) {
        let Some(node) = list.original else { return self.output.write_closer(list.closer) };
        match list.previous.map(|last| self.gaps_round(last)[1]) {
            Some(gap) if self.output.is_empty() && is_blank(self.text(gap.leading())) => {}
            Some(gap) => self.output.copy_gap(gap.leading()),
            None if node == Layout::ROOT && list.written > 0 => {
                self.output.write_open(self.output.line_end)
            }
            None => {}
        }
        self.output.copy_closer(self.inside(node).end..self.layout.range(node).end);
    }
}
