//! Whose each comment is.
//!
//! - One directly above a part, or before it on its line, is that part's.
//! - One after a part is that part's, or that of its last entry if only that starts on the line.
//! - Any other is the list's that it stands in.
//!
//! That follows from the text alone, and is worked out for a list when it is first needed.

use std::ops::Range;

use super::gaps::{Edge, Gap, is_blank};
use super::origins::Nodes;
use crate::ReadOptions;
use crate::read::{Role, SourceMap};
use crate::table::AddressMap;

pub(super) struct Comments<'a> {
    layout: &'a SourceMap,
    options: ReadOptions,
    /// The length of any byte-order mark and script header.
    pub preamble: usize,
    surveyed: Nodes,
    /// The gaps before and after each element of those lists.
    gaps: AddressMap<[Gap; 2]>,
    /// Where an entry owns a comment past closers: for it and each list in between, both of them.
    past_closers: AddressMap<(usize, Range<usize>)>,
}

impl<'a> Comments<'a> {
    pub fn new(layout: &'a SourceMap, options: ReadOptions) -> Self {
        Self {
            layout,
            options,
            preamble: options.preamble_len(&layout.text),
            surveyed: Nodes::default(),
            gaps: AddressMap::default(),
            past_closers: AddressMap::default(),
        }
    }

    fn is_blank(&self, range: Range<usize>) -> bool {
        is_blank(&self.layout.text[range])
    }

    /// What is between the brackets of a list.
    pub fn inside(&self, list: usize) -> Range<usize> {
        let (layout, Range { start, end }) = (self.layout, self.layout.range(list));
        match list {
            SourceMap::ROOT => self.preamble..end,
            _ if layout.lacks_opener(list) => start..end - 1,
            _ if layout.has_mark(list) => {
                let mark = layout.range(list + 1);
                mark.end..end - usize::from(layout.text[mark].ends_with('('))
            }
            _ => layout.text[start..end]
                .find(['(', '['])
                .map_or(end..end, |at| start + at + 1..end - 1),
        }
    }

    /// Where a part starts, with its label.
    pub fn start_of(&self, node: usize) -> usize {
        self.layout.labels.label_of(node).map_or(self.layout.range(node).start, |(start, _)| start)
    }

    /// The dot before a tail, and what is between that and the tail.
    pub fn dot(&self, node: usize) -> Range<usize> {
        let start = self.start_of(node);
        match self.layout.role(node) {
            Role::Element => start..start,
            Role::Tail | Role::Spliced => self.layout.dot_before(node)..start,
        }
    }

    /// The gaps before and after an element.
    pub fn gaps(&mut self, node: usize) -> [Gap; 2] {
        if let Some(&gaps) = self.gaps.get(&node) {
            return gaps;
        }
        // A comment of this part's may stand in any list round it.
        let mut list = self.layout.parent(node);
        while self.surveyed.insert(list) {
            self.survey(list);
            list = self.layout.parent(list);
        }
        self.gaps.get(&node).copied().unwrap_or_default()
    }

    /// What follows a part on its line, unless that is an inner entry's comment.
    pub fn after(&mut self, node: usize) -> Range<usize> {
        let [_, gap] = self.gaps(node);
        match self.past_closers.get(&node) {
            Some((owner, comment)) if *owner == node => comment.clone(),
            Some(_) => 0..0,
            None => gap.trailing(),
        }
    }

    /// The comment that stands after a list, and that an entry within it owns.
    pub fn after_inner(&mut self, node: usize) -> Range<usize> {
        self.gaps(node);
        let inner = self.past_closers.get(&node).filter(|(owner, _)| *owner != node);
        inner.map_or(0..0, |(_, comment)| comment.clone())
    }

    /// Whether a part owns a comment that is outside it.
    pub fn is_owner(&mut self, node: usize) -> bool {
        let [before, _] = self.gaps(node);
        [before.above(), before.inline(), self.after(node)]
            .into_iter()
            .any(|range| !self.is_blank(range))
    }

    /// Whether a list has a comment that would stay in it if all its elements were removed.
    pub fn has_staying(&mut self, list: usize) -> bool {
        let mut has_any = self.layout.is_leaf(list) && !self.is_blank(self.inside(list));
        for child in self.layout.children(list) {
            has_any |= self.gaps(child).iter().any(|gap| !self.is_blank(gap.leading()));
        }
        has_any
    }

    fn survey(&mut self, list: usize) {
        let (layout, inside) = (self.layout, self.inside(list));
        let nodes = Vec::from_iter(layout.children(list).filter(|&node| !layout.is_mark(node)));
        let first_edge = match list {
            SourceMap::ROOT if layout.text[..self.preamble].contains('#') => Edge::Element,
            SourceMap::ROOT => Edge::TopOfFile,
            _ => Edge::Opener,
        };
        let starts = std::iter::once((inside.start, first_edge))
            .chain(nodes.iter().map(|&node| (layout.range(node).end, Edge::Element)));
        let ends = nodes.iter().map(|&node| self.dot(node).start).chain([inside.end]);
        let gaps =
            Vec::from_iter(starts.zip(ends).map(|((start, edge), end)| {
                Gap::new(&layout.text, start..end, self.options, edge)
            }));
        for (node, round) in nodes.into_iter().zip(gaps.windows(2)) {
            self.gaps.insert(node, [round[0], round[1]]);
            if !self.is_blank(round[1].trailing()) {
                self.hand_down(node, round[1].trailing());
            }
        }
    }

    /// Gives the comment after `outer` to the largest part that ends there and starts on its line.
    fn hand_down(&mut self, outer: usize, comment: Range<usize>) {
        let layout = self.layout;
        let line_start = layout.text[..comment.start].rfind(['\n', '\r']).map_or(0, |end| end + 1);
        let (mut chain, mut entry) = (vec![outer], outer);
        while layout.range(entry).start < line_start {
            match layout.children(entry).last() {
                Some(last) if layout.range(last).end > line_start => entry = last,
                _ => return,
            }
            chain.push(entry);
        }
        if entry != outer {
            self.past_closers
                .extend(chain.into_iter().map(|node| (node, (entry, comment.clone()))));
        }
    }
}
