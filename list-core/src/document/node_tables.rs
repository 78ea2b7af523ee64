//! A set and a map whose keys are the nodes of a source map.

use std::collections::HashSet;

use foldhash::fast::FixedState;

use crate::read::NodeId;
use crate::table::AddressMap;

pub(super) type NodeSet = HashSet<NodeId, FixedState>;

/// A map from nodes. It wraps an [`AddressMap`], so that no hash table is compiled for each `V`.
pub(super) struct NodeMap<V>(AddressMap<V>);

impl<V> NodeMap<V> {
    pub fn new() -> Self {
        Self(AddressMap::default())
    }

    pub fn get(&self, node: NodeId) -> Option<&V> {
        self.0.get(&node.index())
    }

    pub fn contains(&self, node: NodeId) -> bool {
        self.get(node).is_some()
    }

    pub fn insert(&mut self, node: NodeId, value: V) {
        self.0.insert(node.index(), value);
    }
}
