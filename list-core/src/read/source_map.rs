//! The record of where each datum of a text was written. Spans and documents are views of it.
//!
//! Each datum in the text is a *node*. The nodes are numbered in preorder, and node 0, the *root*,
//! is the whole text. They are kept in one vector, so no code has to recurse through a deep tree.
//!
//! ```text
//! text:   (a (b c) d)
//! nodes:  12 34 5  6
//! ```
//!
//! A *mark* is the `'` of `'a` or the `#s(` of `#s(a)`. It is the first child of its parent,
//! because it stands for the first element of the datum, such as the `quote` of `(quote a)`.

use std::iter::successors;
use std::ops::Range;
use std::sync::OnceLock;

use super::label_mentions::LabelMentions;
use crate::lexer::{Position, PositionCounter, ReadError, ReadErrorKind};

/// The number of a node. Of two nodes, the one that starts earlier in the text is the lesser.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(u32);

impl NodeId {
    /// The whole text, whose children are the top-level datums. It is its own parent.
    pub const ROOT: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// Returns the next node in preorder. That is this node's first child, if it has children.
    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

/// How a node is attached to its parent.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    /// An element of a list or vector, or a top-level datum.
    Element = 0,
    /// A datum after a dot that is not written as a list: the `b` of `(a . b)`.
    Tail = 1,
    /// A list after a dot: the `(b)` of `(a . (b))`. Its elements continue the outer list.
    Spliced = 2,
}

/// One datum in the text. The fields are small, because a large file has millions of nodes.
#[derive(Clone, Copy)]
struct NodeRecord {
    start: u32,
    end: u32,
    /// The first node that is neither this one nor within it.
    subtree_end: NodeId,
    /// The parent's number, shifted left by `ROLE_BITS`, and the [`Role`] in the low bits.
    parent_and_role: u32,
}

const ROLE_BITS: u32 = 2;
const ROLE_MASK: u32 = (1 << ROLE_BITS) - 1;
const MAX_NODES: usize = (u32::MAX >> ROLE_BITS) as usize;

impl NodeRecord {
    /// Makes the record of a datum whose end is not known yet.
    fn begun(start: u32, parent: NodeId, role: Role) -> Self {
        let parent_and_role = parent.0 << ROLE_BITS | role as u32;
        Self { start, end: 0, subtree_end: NodeId::ROOT, parent_and_role }
    }

    fn parent(self) -> NodeId {
        NodeId(self.parent_and_role >> ROLE_BITS)
    }
}

/// A text, and the tree of the datums in it. All offsets are in bytes from the start of `text`.
pub(crate) struct SourceMap {
    pub text: String,
    nodes: Vec<NodeRecord>,
    /// The offset of each dot that precedes a tail, in ascending order.
    dots: Vec<u32>,
    pub labels: LabelMentions,
    /// The position at which `text` starts in its input, which may be a longer stream.
    origin: PositionCounter,
    /// The position at every `CHECKPOINT_DISTANCE` bytes. It is computed on first use.
    checkpoints: OnceLock<Vec<PositionCounter>>,
    /// The last child of each node. It is computed on first use.
    last_children: OnceLock<Vec<NodeId>>,
}

const CHECKPOINT_DISTANCE: usize = 256;

/// The shape of the tree.
impl SourceMap {
    pub fn parent(&self, node: NodeId) -> NodeId {
        self.nodes[node.index()].parent()
    }

    pub fn role(&self, node: NodeId) -> Role {
        match self.nodes[node.index()].parent_and_role & ROLE_MASK {
            0 => Role::Element,
            1 => Role::Tail,
            _ => Role::Spliced,
        }
    }

    /// Returns the first node that is neither this one nor within it.
    pub fn subtree_end(&self, node: NodeId) -> NodeId {
        self.nodes[node.index()].subtree_end
    }

    /// Iterates over the node and all the nodes within it, in the order of the text.
    pub fn subtree(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        (node.0..self.subtree_end(node).0).map(NodeId)
    }

    /// Iterates over the children as they are written, so a list after a dot is one child.
    pub fn children(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let first = if self.is_leaf(node) { None } else { Some(node.next()) };
        successors(first, |&child| self.next_sibling(child))
    }

    pub fn next_sibling(&self, node: NodeId) -> Option<NodeId> {
        let next = self.subtree_end(node);
        if next < self.subtree_end(self.parent(node)) { Some(next) } else { None }
    }

    /// Returns the last child of the node's parent. After the first call, this takes constant time.
    pub fn last_sibling(&self, node: NodeId) -> NodeId {
        let last_children = self.last_children.get_or_init(|| {
            let mut table = vec![NodeId::ROOT; self.nodes.len()];
            // Each child overwrites its earlier siblings, so the last one remains.
            for child in self.subtree(NodeId::ROOT).skip(1) {
                table[self.parent(child).index()] = child;
            }
            table
        });
        last_children[self.parent(node).index()]
    }

    /// Returns whether the node is an atom, or an empty list or vector.
    pub fn is_leaf(&self, node: NodeId) -> bool {
        self.subtree_end(node) == node.next()
    }

    pub fn is_top_level(&self, node: NodeId) -> bool {
        self.parent(node) == NodeId::ROOT
    }

    /// Returns whether the node is the first child of a list or vector. The root is neither.
    pub fn is_first_in_list(&self, node: NodeId) -> bool {
        !self.is_top_level(node) && node == self.parent(node).next()
    }

    /// Returns whether `inner` is within `outer`, at any depth. No node is within itself.
    pub fn is_within(&self, inner: NodeId, outer: NodeId) -> bool {
        outer < inner && inner < self.subtree_end(outer)
    }
}

/// The text of the nodes.
impl SourceMap {
    /// Returns the offsets of the node's text, without any label before it.
    pub fn range(&self, node: NodeId) -> Range<usize> {
        let record = &self.nodes[node.index()];
        record.start as usize..record.end as usize
    }

    pub fn text_of(&self, node: NodeId) -> &str {
        &self.text[self.range(node)]
    }

    /// Returns whether the node is the `'` of `'a`, or the `#s(` of `#s(a)`. A mark starts where
    /// its parent does. So does the head of a list that lacks its opener, but that is no mark.
    pub fn is_mark(&self, node: NodeId) -> bool {
        let parent = self.parent(node);
        parent != NodeId::ROOT
            && self.range(parent).start == self.range(node).start
            && !self.lacks_opener(parent)
    }

    /// Returns whether the node's first child is a mark.
    pub fn has_mark(&self, node: NodeId) -> bool {
        !self.is_leaf(node) && self.is_mark(node.next())
    }

    /// Returns the first child that is written inside the node's brackets.
    pub fn first_child_after_mark(&self, node: NodeId) -> Option<NodeId> {
        self.children(node).find(|&child| !self.is_mark(child))
    }

    /// Returns whether the node is a list whose `(` was left out. Some releases of KiCad wrote
    /// `filter_ratio 0.9)` so, and the reader accepts that. No other list starts with a letter.
    pub fn lacks_opener(&self, node: NodeId) -> bool {
        node != NodeId::ROOT
            && !self.is_leaf(node)
            && self.text.as_bytes()[self.range(node).start].is_ascii_alphabetic()
    }

    /// Returns the text between the brackets of a list or vector. A mark counts as an opener.
    pub fn between_brackets(&self, list: NodeId) -> Range<usize> {
        let Range { start, end } = self.range(list);
        if self.lacks_opener(list) {
            return start..end - 1;
        }
        if self.has_mark(list) {
            let mark = list.next();
            // `#s(a)` has a closing bracket, but `'a` has none.
            let closer_len = if self.text_of(mark).ends_with('(') { 1 } else { 0 };
            return self.range(mark).end..end - closer_len;
        }
        match self.text_of(list).find(['(', '[']) {
            Some(bracket) => start + bracket + 1..end - 1,
            // An empty list may be written with no brackets, as `nil`.
            None => end..end,
        }
    }

    /// Returns the range from the dot before a tail up to that tail, or up to its label. An element
    /// has no dot, so its range is empty, and lies where the element or its label starts.
    pub fn dot_before(&self, node: NodeId) -> Range<usize> {
        let datum_start = self.range(node).start;
        let start = self.labels.label_of(node).map_or(datum_start, |label| label.start);
        if self.role(node) == Role::Element {
            return start..start;
        }
        // The tail's own dot is the last one before it.
        let earlier_dots = self.dots.partition_point(|&dot| (dot as usize) < datum_start);
        self.dots[earlier_dots - 1] as usize..start
    }

    /// Returns whether any node within this one has a label or is a reference to one.
    pub fn has_labels_within(&self, node: NodeId) -> bool {
        self.labels.has_mention_in(node.next()..self.subtree_end(node))
    }

    /// Returns the line and column of an offset, by counting from the checkpoint before it.
    pub fn position(&self, offset: usize) -> Position {
        let checkpoints = self.checkpoints.get_or_init(|| self.make_checkpoints());
        let mut counter = checkpoints[offset / CHECKPOINT_DISTANCE];
        counter.advance_to(&self.text, offset)
    }

    /// Returns the line and column at every `CHECKPOINT_DISTANCE` bytes of the text, so that `position` never
    /// has to count far.
    fn make_checkpoints(&self) -> Vec<PositionCounter> {
        let mut checkpoints = Vec::new();
        let mut counter = self.origin;
        for mut offset in (0..=self.text.len()).step_by(CHECKPOINT_DISTANCE) {
            // The counter cannot stop in the middle of a character.
            while !self.text.is_char_boundary(offset) {
                offset -= 1;
            }
            counter.advance_to(&self.text, offset);
            checkpoints.push(counter);
        }
        checkpoints
    }
}

/// Builds a [`SourceMap`] while the parser reports where datums begin and end.
///
/// Each `index` that the parser passes is an offset in its buffer, which may hold earlier text too.
pub(super) struct Recorder {
    /// Where the text starts, in the parser's buffer.
    origin: PositionCounter,
    nodes: Vec<NodeRecord>,
    dots: Vec<u32>,
    labels: LabelMentions,
    /// The innermost node that has begun and not ended.
    innermost_open: NodeId,
    last_ended: NodeId,
}

impl Recorder {
    pub fn new(origin: PositionCounter) -> Self {
        Self {
            origin,
            nodes: vec![NodeRecord::begun(0, NodeId::ROOT, Role::Element)],
            dots: Vec::new(),
            labels: LabelMentions::default(),
            innermost_open: NodeId::ROOT,
            last_ended: NodeId::ROOT,
        }
    }

    /// Converts an index in the parser's buffer to an offset in the text. If the text is too long
    /// for that, the result is wrong, but `finish` then refuses the text.
    fn offset_in_text(&self, index: usize) -> u32 {
        (index - self.origin.index) as u32
    }

    /// Returns the number that the next datum to begin will get.
    fn next_node(&self) -> NodeId {
        NodeId(self.nodes.len() as u32)
    }

    /// Ends the root, and copies the text out of the parser's buffer, which must end where the
    /// text does. Fails if the offsets or the numbers of the nodes did not fit in their fields.
    pub fn finish(mut self, buffer: &str) -> Result<SourceMap, ReadError> {
        let text = &buffer[self.origin.index..];
        if text.len() > u32::MAX as usize || self.nodes.len() > MAX_NODES {
            let message = "places are kept for at most 4 GiB of text, and a billion datums";
            return Err(ReadError::new(ReadErrorKind::Limit, self.origin.position, message));
        }
        self.innermost_open = NodeId::ROOT;
        self.end(buffer.len());

        // From now on, the counter counts in the copy, which starts at index 0.
        self.origin.index = 0;
        Ok(SourceMap {
            text: text.to_owned(),
            nodes: self.nodes,
            dots: self.dots,
            labels: self.labels,
            origin: self.origin,
            checkpoints: OnceLock::new(),
            last_children: OnceLock::new(),
        })
    }

    /// Records that a datum begins, as a child of the innermost open one.
    #[inline]
    pub fn begin(&mut self, index: usize, role: Role) {
        let record = NodeRecord::begun(self.offset_in_text(index), self.innermost_open, role);
        self.innermost_open = self.next_node();
        self.nodes.push(record);
    }

    /// Records that the innermost open datum ends.
    #[inline]
    pub fn end(&mut self, index: usize) {
        let end = self.offset_in_text(index);
        let subtree_end = self.next_node();
        let record = &mut self.nodes[self.innermost_open.index()];
        record.end = end;
        record.subtree_end = subtree_end;
        self.last_ended = self.innermost_open;
        self.innermost_open = record.parent();
    }

    pub fn add_dot(&mut self, index: usize) {
        self.dots.push(self.offset_in_text(index));
    }

    /// Records that the next datum has the label `#number=`.
    pub fn add_label(&mut self, index: usize, number: u64) {
        self.labels.add_label(self.next_node(), self.offset_in_text(index) as usize, number);
    }

    /// Records that the datum that has just begun is the reference `#number#`.
    pub fn add_reference(&mut self, index: usize, number: u64) {
        self.labels.add_reference(self.innermost_open, self.offset_in_text(index) as usize, number);
    }

    /// Forgets the datum that has just ended, because the `#;` at `index` comments it out.
    pub fn forget_commented_out(&mut self, index: usize) {
        self.labels.forget_from(self.offset_in_text(index) as usize);
        let datum_start = self.nodes[self.last_ended.index()].start;
        let earlier_dots = self.dots.partition_point(|&dot| dot < datum_start);
        self.dots.truncate(earlier_dots);
        self.nodes.truncate(self.last_ended.index());
    }
}
