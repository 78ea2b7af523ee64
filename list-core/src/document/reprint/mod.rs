//! Writing out a plan, with the gaps of the old text between its elements.

mod new_gaps;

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

    fn sibling_after(&self, node: usize) -> Option<usize> {
        Some(self.layout.after(node))
            .filter(|&next| next < self.layout.after(self.layout.parent(node)))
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
