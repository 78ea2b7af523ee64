//! Finding the old datum that was read from a node. This is the reverse of what `index.rs` does.
//!
//! A *node* is a datum as it was written in the old text. The datums of a list's children are
//! recorded when that list is first *opened*, so an edit does not pay for the rest of the file.

use crate::Value;
use crate::document::node_tables::NodeMap;
use crate::read::{NodeId, Role, SourceMap};

/// A part of the old forms.
#[derive(Clone, Copy)]
pub(super) struct OldPart<'a> {
    pub node: NodeId,
    pub datum: &'a Value,
}

/// The children of a list or vector, as they are written.
pub(super) struct WrittenChildren<T> {
    pub elements: Vec<T>,
    /// What follows the dot, if there is one.
    pub tail: Option<T>,
}

impl<'a> WrittenChildren<&'a Value> {
    /// Splits a list or vector into its elements and any dotted tail.
    ///
    /// With `dot_after`, a list that has at least that many elements gets a dot after them, even if
    /// it needs none. So `(a b c)` with `Some(1)` is split as `(a . (b c))`.
    pub fn of(datum: &'a Value, dot_after: Option<usize>) -> Self {
        if !datum.is_pair() {
            let elements = datum.slots().unwrap_or_default().iter().collect();
            return Self { elements, tail: None };
        }
        let mut elements = Vec::new();
        let mut rest = datum;
        while dot_after != Some(elements.len()) {
            let Some([car, cdr]) = rest.fields() else {
                let tail = if rest.is_null() { None } else { Some(rest) };
                return Self { elements, tail };
            };
            elements.push(car);
            rest = cdr;
        }
        Self { elements, tail: Some(rest) }
    }
}

pub(super) struct OldTree<'a> {
    source_map: &'a SourceMap,
    /// The datums of the root, and of the children of each list that has been opened.
    datums: NodeMap<&'a Value>,
}

impl<'a> OldTree<'a> {
    pub fn new(forms: &'a Value, source_map: &'a SourceMap) -> Self {
        let mut datums = NodeMap::new();
        datums.insert(NodeId::ROOT, forms);
        Self { source_map, datums }
    }

    /// Returns the datum of a node. If that is not known yet, this finds the nearest list around
    /// the node whose datum is known, and opens each list from there down to the node's parent.
    pub fn datum_of(&mut self, node: NodeId) -> &'a Value {
        if let Some(datum) = self.datums.get(node) {
            return datum;
        }
        let mut closed_lists = Vec::new();
        let mut ancestor = node;
        while !self.datums.contains(ancestor) {
            ancestor = self.source_map.parent(ancestor);
            closed_lists.push(ancestor);
        }
        for list in closed_lists.into_iter().rev() {
            self.open(list);
        }
        self.datums.get(node).expect("the node's parent has been opened")
    }

    /// Returns the children of an old list or vector, and records their datums.
    pub fn open(&mut self, list: NodeId) -> WrittenChildren<OldPart<'a>> {
        let mut nodes: Vec<NodeId> = self.source_map.children(list).collect();
        let tail_node = nodes.pop_if(|last| self.source_map.role(*last) != Role::Element);
        // Split the datum where the text has its dot, so that the datums line up with the nodes.
        let dot_after = if tail_node.is_some() { Some(nodes.len()) } else { None };
        let datums = WrittenChildren::of(self.datum_of(list), dot_after);

        let mut record = |(node, datum)| {
            self.datums.insert(node, datum);
            OldPart { node, datum }
        };
        let elements = nodes.into_iter().zip(datums.elements).map(&mut record).collect();
        let tail = tail_node.zip(datums.tail).map(record);
        WrittenChildren { elements, tail }
    }
}
