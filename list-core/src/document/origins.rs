//! Which of the document's lists each new list was made from, as far as its parts can tell.

use std::collections::HashSet;
use std::iter::{Take, successors};

use foldhash::fast::FixedState;

use super::Document;
use super::index::PartNode;
use crate::Value;
use crate::data::Children;
use crate::read::{Role, SourceMap};
use crate::table::AddressMap;

pub(super) type Nodes = HashSet<usize, FixedState>;

#[derive(Clone, Copy, Default)]
struct Evidence {
    /// A list that starts as this does, and that most of its parts come from.
    origin: Option<usize>,
    /// The list that most parts come from, however it starts.
    majority: Option<usize>,
    /// Failing those, any list that a part comes from.
    source: Option<usize>,
}

/// What is known of new lists and vectors. It keeps each alive, so that its address stays its own.
#[derive(Default)]
pub(super) struct Findings {
    evidence: AddressMap<Evidence>,
    /// Each comes after those within it.
    lists: Vec<Value>,
    /// How many of them were in use when that was last looked at.
    live: usize,
}

impl Findings {
    /// Now and then, lets go of the lists that nobody else has.
    pub fn tidy(&mut self) {
        if self.lists.len() <= 2 * self.live {
            return;
        }
        let known = std::mem::take(&mut self.evidence);
        for list in std::mem::take(&mut self.lists).into_iter().rev() {
            if list.owners() != Some(1) {
                self.evidence.extend(known.get(&list.address()).map(|&all| (list.address(), all)));
                self.lists.push(list);
            }
        }
        self.lists.reverse();
        self.live = self.lists.len();
    }
}

/// How many elements of a list `Origins::sampling` weighs. The rest is weighed as a list of its own.
const SAMPLE_LEN: usize = 64;

pub(super) struct Origins<'a> {
    document: &'a Document,
    /// Whether only the first `SAMPLE_LEN` elements of a list are weighed together.
    is_sampling: bool,
    pub findings: Findings,
    /// The nodes that stand in a new list, whole or rebuilt.
    pub used: Nodes,
}

impl<'a> Origins<'a> {
    pub fn new(document: &'a Document) -> Self {
        let findings = Findings::default();
        Self { document, is_sampling: false, findings, used: Nodes::default() }
    }

    /// Judges a long list by its first elements, and by its rest only if they say nothing.
    ///
    /// The findings on each rest are kept, so lists that share a tail do not all walk it.
    pub fn sampling(document: &'a Document) -> Self {
        Self { is_sampling: true, ..Self::new(document) }
    }

    /// Splits a list into the children that are weighed together, and any rest after them.
    fn sample<'v>(&self, list: &'v Value) -> (Take<Children<'v>>, Option<&'v Value>) {
        let cdr = |pair: &&'v Value| pair.fields().map(|[_, cdr]| cdr);
        let rest =
            if self.is_sampling { successors(Some(list), cdr).nth(SAMPLE_LEN) } else { None };
        let rest = rest.filter(|rest| rest.is_pair());
        let len = if rest.is_some() { SAMPLE_LEN } else { usize::MAX };
        (Children::of(list).take(len), rest)
    }

    /// Weighs this part, and the new lists in it that have not been weighed.
    pub fn survey(&mut self, root: &Value) {
        let is_unweighed = |this: &Self, part: &Value| {
            part.is_container() && !this.findings.evidence.contains_key(&part.address())
        };
        let enter = |this: &Self, list| {
            let (sample, rest) = this.sample(list);
            (list, sample.chain(rest))
        };
        let mut open = Vec::from_iter(is_unweighed(self, root).then(|| enter(self, root)));
        while let Some((list, children)) = open.last_mut() {
            match children.find(|part| is_unweighed(self, part) && self.node_of(part).is_none()) {
                Some(child) => open.push(enter(self, child)),
                None => {
                    self.weigh(list);
                    open.pop();
                }
            }
        }
    }

    /// The node whose text is that of the part.
    pub fn node_of(&self, part: &Value) -> Option<usize> {
        let (index, layout) = (self.document.index(), &self.document.layout);
        let whole = |place: PartNode| (!place.is_rest).then_some(place.node);
        index.field(part).or_else(|| whole(index.place(part.identity(), layout)?))
    }

    pub fn origin_of(&self, list: &Value) -> Option<usize> {
        self.findings.evidence.get(&list.address())?.origin
    }

    /// The list that most of its parts come from, if that does not stand elsewhere.
    pub fn vacant_origin_of(&self, list: &Value) -> Option<usize> {
        self.findings
            .evidence
            .get(&list.address())?
            .majority
            .filter(|node| !self.used.contains(node))
    }

    /// A list with parts of two old ones is made from the one in whose place it stands.
    pub fn settle(&mut self, list: &Value, place: usize) {
        let layout = &self.document.layout;
        let Some(origin) = self.origin_of(list).filter(|_| !self.used.contains(&place)) else {
            return;
        };
        let is_from_place = |part: &Value| {
            self.node_of(part)
                .or(self.origin_of(part))
                .is_some_and(|node| layout.parent(node) == place)
        };
        let may_be_place = head_of(list).is_none() || starts_alike(list, place, layout);
        if may_be_place && Children::of(list).any(is_from_place) {
            self.used.remove(&origin);
            self.used.insert(place);
            self.findings.evidence.get_or(list.address(), Evidence::default()).origin = Some(place);
        }
    }

    /// Whether any of the document stands in this new list.
    pub fn has_old_parts(&self, list: &Value) -> bool {
        self.nearest(list).is_some()
    }

    pub fn nearest(&self, list: &Value) -> Option<usize> {
        self.findings
            .evidence
            .get(&list.address())
            .and_then(|evidence| evidence.origin.or(evidence.majority).or(evidence.source))
    }

    fn weigh(&mut self, list: &Value) {
        let (layout, mut evidence) = (&*self.document.layout, Evidence::default());
        let (mut votes, mut most, mut most_alike) = (AddressMap::<usize>::default(), 0, 0);
        let (sample, rest) = self.sample(list);
        for child in sample {
            let Some(node) = self.node_of(child).or_else(|| self.origin_of(child)) else {
                // The child may stand for an element of the list that this was made from.
                let outwards = |node: usize| match layout.parent(node) {
                    SourceMap::ROOT => node,
                    _ if starts_alike(list, node, layout) => node,
                    parent if starts_alike(list, parent, layout) => parent,
                    _ => node,
                };
                evidence.source = evidence.source.or(self.nearest(child).map(outwards));
                continue;
            };
            self.used.insert(node);
            // In `(a . (b))`, `b` belongs to the outer list. Few files nest that deeply.
            let outwards =
                |&list: &usize| (layout.role(list) == Role::Spliced).then(|| layout.parent(list));
            let parent =
                successors(Some(layout.parent(node)), outwards).take(8).last().unwrap_or(node);
            let count = votes.get(&parent).map_or(1, |count| count + 1);
            votes.insert(parent, count);
            // A head alone is weak evidence: a list starts alike wherever its head is put.
            if child.is_symbol() && node == parent + 1 && parent != SourceMap::ROOT {
                evidence.source = evidence.source.or(Some(parent));
                continue;
            }
            if count > most {
                let source = if parent == SourceMap::ROOT { node } else { parent };
                (most, evidence.majority) = (count, Some(source));
            }
            if count > most_alike && parent != SourceMap::ROOT && starts_alike(list, parent, layout)
            {
                (most_alike, evidence.origin) = (count, Some(parent));
            }
        }
        // To start with no symbol says too little to outweigh a majority.
        if most_alike < most && head_of(list).is_none() {
            evidence.origin = None;
        }
        evidence.origin = evidence.origin.or_else(|| self.take_origin_from_child(list));
        if let Some(rest) = rest {
            let of_rest = self.findings.evidence.get(&rest.address()).copied().unwrap_or_default();
            evidence.majority = evidence.majority.or(self.node_of(rest)).or(of_rest.majority);
            evidence.source = evidence.source.or(of_rest.source);
        }
        self.findings.evidence.insert(list.address(), evidence);
        self.findings.lists.push(list.clone());
    }

    /// An entry that has taken in its siblings looks like their list, if it has the same head. The
    /// name after the head tells which of the two that list has become.
    fn take_origin_from_child(&mut self, list: &Value) -> Option<usize> {
        let layout = &*self.document.layout;
        let has_name_of = |new: &Value, node: usize| {
            let old = layout.children(node).nth(1).map(|name| &layout.text[layout.range(name)]);
            let name = new.get(1).filter(|name| !name.is_container());
            name.zip(old).is_some_and(|(name, old)| name.to_string() == old)
        };
        let (mut sample, _) = self.sample(list);
        let child = sample.find(|child| {
            self.origin_of(child).is_some_and(|node| {
                starts_alike(list, node, layout)
                    && has_name_of(list, node)
                    && !has_name_of(child, node)
            })
        })?;
        self.findings.evidence.get_mut(&child.address())?.origin.take()
    }
}

pub(super) fn head_of(list: &Value) -> Option<&str> {
    Children::of(list).next()?.as_symbol()
}

/// Whether both start with the same symbol, or neither with a symbol.
fn starts_alike(list: &Value, node: usize, layout: &SourceMap) -> bool {
    let old = &layout.text[layout.range(layout.children(node).next().unwrap_or(node))];
    match head_of(list) {
        Some(name) => old == name,
        None => !old.starts_with(char::is_alphabetic),
    }
}
