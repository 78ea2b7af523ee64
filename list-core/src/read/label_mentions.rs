//! Where a text has labels, such as `#0=`, and references to them, such as `#0#`.
//!
//! A label is no node of the source map: it is a prefix of the node that follows it. A reference is
//! a node without children. Both are called *mentions* here.

use std::collections::HashMap;
use std::ops::Range;

use super::source_map::NodeId;

/// A label in the text.
#[derive(Clone, Copy)]
pub(crate) struct WrittenLabel {
    /// The offset of its `#`.
    pub start: usize,
    pub number: u64,
}

#[derive(Clone, Copy)]
struct Mention {
    /// The node that has the label, or that is the reference.
    node: NodeId,
    /// The offset of its `#`.
    start: usize,
    kind: MentionKind,
}

#[derive(Clone, Copy)]
enum MentionKind {
    Label(u64),
    /// Holds the node that is referred to, or `None` if that is in a datum comment.
    Reference(Option<NodeId>),
}

#[derive(Default)]
pub(crate) struct LabelMentions {
    /// These are in the order of the text, and so they are sorted by node too.
    mentions: Vec<Mention>,
    /// The node that each number was last given to. This is needed only while the text is read.
    labelled_nodes: HashMap<u64, NodeId>,
}

impl LabelMentions {
    pub(super) fn add_label(&mut self, node: NodeId, start: usize, number: u64) {
        self.mentions.push(Mention { node, start, kind: MentionKind::Label(number) });
        self.labelled_nodes.insert(number, node);
    }

    pub(super) fn add_reference(&mut self, node: NodeId, start: usize, number: u64) {
        // The labelled node may itself be a reference, as in `(#0=a #1=#0# #1#)`.
        let target = self.labelled_nodes.get(&number).and_then(|&labelled| self.resolve(labelled));
        self.mentions.push(Mention { node, start, kind: MentionKind::Reference(target) });
    }

    /// Forgets the mentions in the datum comment that has just been read, whose `#;` is at `start`.
    pub(super) fn forget_from(&mut self, start: usize) {
        while let Some(mention) = self.mentions.pop_if(|mention| mention.start > start) {
            if let MentionKind::Label(number) = mention.kind {
                self.labelled_nodes.remove(&number);
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.mentions.is_empty()
    }

    fn mentions_in(&self, nodes: Range<NodeId>) -> &[Mention] {
        let count_before = |node| self.mentions.partition_point(|mention| mention.node < node);
        &self.mentions[count_before(nodes.start)..count_before(nodes.end)]
    }

    /// Returns whether any of these nodes has a label or is a reference.
    pub fn has_mention_in(&self, nodes: Range<NodeId>) -> bool {
        !self.mentions_in(nodes).is_empty()
    }

    /// Returns the node's label, or the first of them if it has several.
    pub fn label_of(&self, node: NodeId) -> Option<WrittenLabel> {
        let mention = self.mentions_in(node..node.next()).first()?;
        match mention.kind {
            MentionKind::Label(number) => Some(WrittenLabel { start: mention.start, number }),
            MentionKind::Reference(_) => None,
        }
    }

    /// Follows a reference to the node where its datum is written out. Any other node resolves to
    /// itself. Returns `None` for a reference to a datum that is commented out.
    pub fn resolve(&self, node: NodeId) -> Option<NodeId> {
        match self.mentions_in(node..node.next()).last() {
            Some(&Mention { kind: MentionKind::Reference(target), .. }) => target,
            _ => Some(node),
        }
    }
}
