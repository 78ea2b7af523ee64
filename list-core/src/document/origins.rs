//! Which of the document's lists each new list was made from, as far as its parts can tell.

use std::collections::HashSet;

use foldhash::fast::FixedState;

use super::Document;
use super::index::Place;
use crate::Value;
use crate::data::Children;
use crate::read::{Layout, Role};
use crate::repr::AddressMap;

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

pub(super) struct Origins<'a> {
    document: &'a Document,
    /// For each new list and vector, by address.
    evidence: AddressMap<Evidence>,
    /// The nodes that stand in a new list, whole or rebuilt.
    pub used: Nodes,
}

impl<'a> Origins<'a> {
    pub fn new(document: &'a Document, root: &Value) -> Self {
        let mut this = Self { document, evidence: AddressMap::default(), used: Nodes::default() };
        let mut open = vec![(root, Children::of(root))];
        while let Some((list, children)) = open.last_mut() {
            let is_new = |part: &&Value| {
                part.is_container()
                    && this.node_of(part).is_none()
                    && !this.evidence.contains_key(&part.address())
            };
            match children.find(is_new) {
                Some(child) => open.push((child, Children::of(child))),
                None => {
                    this.weigh(list);
                    open.pop();
                }
            }
        }
        this
    }

    /// The node whose text is that of the part.
    pub fn node_of(&self, part: &Value) -> Option<usize> {
        let (index, layout) = (self.document.index(), &self.document.layout);
        let whole = |place: Place| (!place.is_rest).then_some(place.node);
        index.field(part).or_else(|| whole(index.place(part.identity(), layout)?))
    }

    pub fn origin_of(&self, list: &Value) -> Option<usize> {
        self.evidence.get(&list.address())?.origin
    }

    /// The list that most of its parts come from, if that does not stand elsewhere.
    pub fn vacant_origin_of(&self, list: &Value) -> Option<usize> {
        self.evidence.get(&list.address())?.majority.filter(|node| !self.used.contains(node))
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
        if starts_alike(list, place, layout) && Children::of(list).any(is_from_place) {
            self.used.remove(&origin);
            self.used.insert(place);
            self.evidence.entry(list.address()).or_default().origin = Some(place);
        }
    }

    /// Whether any of the document stands in this new list.
    pub fn has_old_parts(&self, list: &Value) -> bool {
        self.nearest(list).is_some()
    }

    pub fn nearest(&self, list: &Value) -> Option<usize> {
        self.evidence
            .get(&list.address())
            .and_then(|evidence| evidence.origin.or(evidence.majority).or(evidence.source))
    }

    fn weigh(&mut self, list: &Value) {
        let (layout, mut evidence) = (&*self.document.layout, Evidence::default());
        let (mut votes, mut most, mut most_alike) = (AddressMap::<usize>::default(), 0, 0);
        for child in Children::of(list) {
            let Some(node) = self.node_of(child).or_else(|| self.origin_of(child)) else {
                // The child may stand for an element of the list that this was made from.
                let outwards = |node: usize| match layout.parent(node) {
                    Layout::ROOT => node,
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
            let parent = std::iter::successors(Some(layout.parent(node)), outwards)
                .take(8)
                .last()
                .unwrap_or(node);
            let count = *votes.entry(parent).and_modify(|count| *count += 1).or_insert(1);
            // A head alone is weak evidence: a list starts alike wherever its head is put.
            if child.is_symbol() && node == parent + 1 && parent != Layout::ROOT {
                evidence.source = evidence.source.or(Some(parent));
                continue;
            }
            if count > most {
                let source = if parent == Layout::ROOT { node } else { parent };
                (most, evidence.majority) = (count, Some(source));
            }
            if count > most_alike && parent != Layout::ROOT && starts_alike(list, parent, layout) {
                (most_alike, evidence.origin) = (count, Some(parent));
            }
        }
        // To start with no symbol says too little to outweigh a majority.
        if most_alike < most && head_of(list).is_none() {
            evidence.origin = None;
        }
        self.evidence.insert(list.address(), evidence);
    }
}

pub(super) fn head_of(list: &Value) -> Option<&str> {
    Children::of(list).next()?.as_symbol()
}

/// Whether both start with the same symbol, or neither with a symbol.
fn starts_alike(list: &Value, node: usize, layout: &Layout) -> bool {
    let old = &layout.text[layout.range(layout.children(node).next().unwrap_or(node))];
    match head_of(list) {
        Some(name) => old == name,
        None => !old.starts_with(char::is_alphabetic),
    }
}
