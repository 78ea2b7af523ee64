//! Writing out a plan. Space stays with the place, and comments go with their owners.

mod labels;
mod native;
mod new_gaps;
mod old_gaps;

use std::ops::Range;
use std::rc::Rc;

use super::Document;
use super::comments::Comments;
use super::gaps::is_blank;
use super::output::{Indent, Output};
use super::plan::{Element, List, Plan, Text, plan};
use super::shift::Shift;
use crate::read::SourceMap;
use crate::repr::Held;
use crate::write::brackets;
use crate::{Dialect, Value, WriteError, WriteOptions};
use labels::Labels;

pub(super) fn reprint(
    document: &Document,
    forms: &Value,
    respells: bool,
) -> Result<String, WriteError> {
    let (layout, options) = (&*document.layout, document.options);
    let mut comments = Comments::new(layout, options);
    let plan = &plan(document, forms, &mut comments, respells);
    let output = Output::new(layout, options, comments.preamble);
    let (dialect, labels) = (options.dialect, Labels::default());
    let mut printer = Printer { layout, dialect, plan, comments, form: forms, labels, output };
    let mut open = vec![printer.open(&plan.lists[0], Trailing::default())?];
    while let Some(list) = open.last_mut() {
        (printer.output.shift, printer.output.indent) = (list.shift.clone(), list.indent);
        match list.steps.split_off_first() {
            Some(&(Some(node), None)) => printer.remove(list, node),
            Some(&(place, Some(element))) => {
                let inner = printer.write(list, place, element)?;
                open.extend(inner);
            }
            _ => open.pop().into_iter().for_each(|list| printer.close(list)),
        }
    }
    let text = printer.output.finish();
    Ok(native::like(document.text(), &text, dialect).unwrap_or(text))
}

struct Printer<'a> {
    layout: &'a SourceMap,
    dialect: Dialect,
    plan: &'a Plan<'a>,
    comments: Comments<'a>,
    /// The top-level datum that is being written, and its labels.
    form: &'a Value,
    labels: Labels,
    output: Output<'a>,
}

/// What follows an element on its line: that which it brings, and that which it inherits.
type Trailing = [Range<usize>; 2];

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
    /// The start of a line whose first element has gone, for the next one to take.
    vacated: Option<Range<usize>>,
    /// Blank lines above an element that has gone, unless the next has its own.
    blank_lines: Range<usize>,
    /// Where elements start that get a line of their own, if no neighbour shows.
    column: usize,
    /// That, or the indentation of the latest old line.
    indent: Indent<'a>,
    shift: Option<Rc<Shift>>,
    closer: &'static str,
    trailing: Trailing,
}

impl<'a> Printer<'a> {
    fn text(&self, range: Range<usize>) -> &'a str {
        &self.layout.text[range]
    }

    /// Writes an element, or returns it opened.
    fn write(
        &mut self,
        list: &mut Open<'a>,
        place: Option<usize>,
        element: Element<'a>,
    ) -> Result<Option<Open<'a>>, WriteError> {
        self.lead_up_to(list, place, element);
        list.written += 1;
        list.awaits_value = element.datum.is_property_key() && !list.awaits_value;
        if list.original == Some(SourceMap::ROOT) {
            (self.form, self.labels) = (element.datum, Labels::default());
        }
        let mut trailing = [element.brings, place.filter(|_| element.inherits)]
            .map(|owner| owner.map_or(0..0, |owner| self.comments.after(owner)));
        // Mere space at the end of a line does not travel.
        if is_blank(self.text(trailing[0].clone())) {
            trailing[0] = 0..0;
        }
        match (self.label_or_refer(element), element.text) {
            (Some(reference), _) => self.output.write_part(&reference)?,
            (None, Text::New) => {
                self.output.write_datum(element.datum, self.form, self.room(list))?
            }
            (None, Text::Old(node)) => {
                self.follow(node, place);
                self.output.copy_part(node)?;
                self.output.defer(self.comments.after_inner(node));
            }
            (None, Text::Rebuilt(index)) => {
                let inner = &self.plan.lists[index];
                inner.original.into_iter().for_each(|node| self.follow(node, place));
                return self.open(inner, trailing).map(Some);
            }
        }
        trailing.into_iter().for_each(|range| self.output.defer(range));
        Ok(None)
    }

    /// If an old part has moved, shifts its lines to where the text has come. A missing `(` is put in.
    fn follow(&mut self, node: usize, place: Option<usize>) {
        if self.layout.lacks_opener(node) {
            self.output.write_opener("(");
        }
        if place != Some(node) && !self.layout.is_leaf(node) {
            self.output.prepare_for(self.layout.range(node));
            self.output.shift = self.output.shift_from(self.layout.range(node).start);
        }
    }

    fn open(&mut self, list: &'a List<'a>, trailing: Trailing) -> Result<Open<'a>, WriteError> {
        let (dialect, is_root) = (self.dialect.spelling(), list.original == Some(SourceMap::ROOT));
        let unwritable =
            || WriteOptions::new().dialect(self.dialect).printer().unwritable(list.datum);
        let (mut steps, mut closer, mut next) = (&list.steps[..], "", None);
        if !dialect.has_dots
            && steps.last().is_some_and(|step| step.1.is_some_and(|last| last.is_tail))
        {
            return Err(unwritable());
        }
        match list.original {
            Some(node) => {
                let inside = self.comments.inside(node);
                if !is_root {
                    self.output.copy_opener(self.layout.range(node).start..inside.start);
                }
                next = self.layout.children(node).find(|&child| !self.layout.is_mark(child));
                // The comments of an empty list stay in front.
                let front = match next {
                    Some(first) => self.comments.gaps(first)[0].trailing(),
                    None if is_root => inside,
                    None => inside.start..inside.start + self.text(inside).trim_end().len(),
                };
                self.output.copy_to_line_end(front);
            }
            None => {
                let (opener, skipped);
                ([opener, closer], skipped) = match list.datum.is_pair() {
                    true => (["(", ")"], 0),
                    false => brackets(dialect, &Held::new(list.datum)).ok_or_else(unwritable)?,
                };
                self.output.write_opener(opener);
                steps = &steps[skipped..];
            }
        }
        let is_call = list
            .datum
            .get(0)
            .is_some_and(|head| head.is_symbol() && head.property_name().is_none());
        let column =
            if is_root { 0 } else { self.output.opener_column().min(100) + usize::from(is_call) };
        Ok(Open {
            original: list.original,
            steps,
            previous: None,
            next,
            last_key: None,
            awaits_value: false,
            written: 0,
            vacated: None,
            blank_lines: 0..0,
            column,
            indent: Indent::Column(column),
            shift: self.output.shift.clone(),
            closer,
            trailing,
        })
    }

    fn close(&mut self, list: Open<'a>) {
        // Two comments on one line would become one.
        if list.trailing.iter().any(|range| !is_blank(self.text(range.clone()))) {
            self.output.write_trailing();
        }
        match list.original {
            Some(node) => self.close_old(&list, node),
            None => self.output.write_closer(list.closer),
        }
        list.trailing.into_iter().for_each(|range| self.output.defer(range));
    }

    fn close_old(&mut self, list: &Open<'a>, node: usize) {
        let mut closer = self.comments.inside(node).end..self.layout.range(node).end;
        match list.previous.map(|last| self.comments.gaps(last)[1]) {
            Some(gap) if self.output.is_empty() && is_blank(self.text(gap.leading())) => {}
            Some(gap) if gap.has_line_end || node == SourceMap::ROOT => {
                self.output.copy_gap(gap.leading())
            }
            Some(gap) => closer.start = gap.leading().start,
            None if node == SourceMap::ROOT && list.written > 0 => {
                self.output.break_line(Indent::Column(0))
            }
            None => {}
        }
        self.output.copy_closer(closer);
    }
}
