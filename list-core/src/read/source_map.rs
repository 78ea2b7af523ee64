//! The record of where each part was written, which spans and documents are views of.

use std::ops::Range;
use std::sync::OnceLock;

use super::label_places::LabelPlaces;
use crate::lexer::{Position, ReadError, ReadErrorKind, Tracker};

/// A datum in the text. Its numbers take four bytes, since a large file has millions.
#[derive(Clone, Copy)]
struct Node {
    start: u32,
    end: u32,
    /// The index after the last node within this one.
    after: u32,
    /// The index of the list or vector that it is in, above two bits for its [`Role`].
    parent: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Element,
    /// What follows a dot.
    Tail,
    /// A list after a dot, whose elements belong to the list that holds it.
    Spliced,
}

/// A text and its datums, in preorder: flat, so that depth costs no stack. Node 0 is the whole text.
pub(crate) struct SourceMap {
    pub text: String,
    nodes: Vec<Node>,
    /// Where the dot before each tail is, in order.
    dots: Vec<u32>,
    pub labels: LabelPlaces,
    origin: Tracker,
    /// A position for every `STRIDE` bytes, counted when the first is asked for.
    milestones: OnceLock<Vec<Tracker>>,
    /// The last child of each node, also found when it is first asked for.
    last_children: OnceLock<Vec<u32>>,
}

const STRIDE: usize = 256;

impl SourceMap {
    pub const ROOT: usize = 0;

    pub fn range(&self, node: usize) -> Range<usize> {
        self.nodes[node].start as usize..self.nodes[node].end as usize
    }

    pub fn parent(&self, node: usize) -> usize {
        self.nodes[node].parent as usize >> 2
    }

    pub fn role(&self, node: usize) -> Role {
        [Role::Element, Role::Tail, Role::Spliced][self.nodes[node].parent as usize & 3]
    }

    /// The index after the last node within this one.
    pub fn after(&self, node: usize) -> usize {
        self.nodes[node].after as usize
    }

    /// As they are written: a list after a dot is one.
    pub fn children(&self, node: usize) -> impl Iterator<Item = usize> {
        let within = move |child: usize| Some(child).filter(|&child| child < self.after(node));
        std::iter::successors(within(node + 1), move |&child| within(self.after(child)))
    }

    pub fn last_sibling(&self, node: usize) -> usize {
        let last_children = self.last_children.get_or_init(|| {
            let mut table = vec![0; self.nodes.len()];
            (1..table.len()).for_each(|child| table[self.parent(child)] = child as u32);
            table
        });
        last_children[self.parent(node)] as usize
    }

    /// Whether the node is the `'` of `'a`, or the `#s(` of `#s(a)`.
    pub fn is_mark(&self, node: usize) -> bool {
        let parent = self.parent(node);
        parent != Self::ROOT
            && self.nodes[parent].start == self.nodes[node].start
            && !self.lacks_opener(parent)
    }

    /// Whether the node is a list whose `(` was left out.
    pub fn lacks_opener(&self, node: usize) -> bool {
        let is_word = || self.text.as_bytes()[self.range(node).start].is_ascii_alphabetic();
        node != Self::ROOT && !self.is_leaf(node) && is_word()
    }

    /// Whether the node is an atom, or an empty list or vector.
    pub fn is_leaf(&self, node: usize) -> bool {
        self.after(node) == node + 1
    }

    /// Whether the node is written as `'a` or `#s(a)` is.
    pub fn has_mark(&self, node: usize) -> bool {
        !self.is_leaf(node) && self.is_mark(node + 1)
    }

    pub fn holds(&self, outer: usize, node: usize) -> bool {
        (outer + 1..self.after(outer)).contains(&node)
    }

    pub fn next_sibling(&self, node: usize) -> Option<usize> {
        Some(self.after(node)).filter(|&next| next < self.after(self.parent(node)))
    }

    /// Where the dot before a tail is.
    pub fn dot_before(&self, tail: usize) -> usize {
        self.dots[self.dots.partition_point(|&dot| dot < self.nodes[tail].start) - 1] as usize
    }

    pub fn position(&self, index: usize) -> Position {
        let milestones = self.milestones.get_or_init(|| {
            let mut tracker = self.origin;
            let at = |stride: usize| {
                let boundary =
                    (0..=stride * STRIDE).rfind(|&index| self.text.is_char_boundary(index));
                tracker.advance(&self.text, boundary.unwrap_or(0));
                tracker
            };
            (0..=self.text.len() / STRIDE).map(at).collect()
        });
        { milestones[index / STRIDE] }.advance(&self.text, index)
    }
}

/// Told by the parser where datums begin and end.
pub(super) struct Recorder {
    /// Where the text starts, in the parser's buffer.
    origin: Tracker,
    nodes: Vec<Node>,
    dots: Vec<u32>,
    labels: LabelPlaces,
    /// The innermost node that has not ended, and the one that ended last.
    open: usize,
    latest: usize,
}

impl Recorder {
    pub fn new(origin: Tracker) -> Self {
        let root = Node { start: 0, end: 0, after: 0, parent: 0 };
        Self {
            origin,
            nodes: vec![root],
            dots: Vec::new(),
            labels: LabelPlaces::default(),
            open: 0,
            latest: 0,
        }
    }

    fn offset(&self, index: usize) -> u32 {
        (index - self.origin.index) as u32
    }

    /// `buffer` must end where the text does.
    pub fn finish(self, buffer: &str) -> Result<SourceMap, ReadError> {
        let Self { mut origin, mut nodes, dots, labels, .. } = self;
        let text = &buffer[std::mem::take(&mut origin.index)..];
        let (Ok(end), Ok(_)) = (u32::try_from(text.len()), u32::try_from(4 * nodes.len() as u64))
        else {
            let message = "places are kept for at most 4 GiB of text, and a billion datums";
            return Err(ReadError::new(ReadErrorKind::Limit, origin.position, message));
        };
        nodes[0] = Node { end, after: nodes.len() as u32, ..nodes[0] };
        Ok(SourceMap {
            text: text.to_owned(),
            nodes,
            dots,
            labels,
            origin,
            milestones: OnceLock::new(),
            last_children: OnceLock::new(),
        })
    }

    #[inline]
    pub fn begin(&mut self, index: usize, role: Role) {
        let parent =
            (std::mem::replace(&mut self.open, self.nodes.len()) as u32) << 2 | role as u32;
        self.nodes.push(Node { start: self.offset(index), end: 0, after: 0, parent });
    }

    #[inline]
    pub fn end(&mut self, index: usize) {
        let (end, after) = (self.offset(index), self.nodes.len() as u32);
        let node = &mut self.nodes[self.open];
        (node.end, node.after) = (end, after);
        self.latest = std::mem::replace(&mut self.open, node.parent as usize >> 2);
    }

    pub fn dot(&mut self, index: usize) {
        self.dots.push(self.offset(index));
    }

    /// The next datum has this label.
    pub fn label(&mut self, index: usize, number: u64) {
        self.labels.define(self.nodes.len(), self.offset(index) as usize, number);
    }

    /// The datum that has just begun is a reference.
    pub fn reference(&mut self, index: usize, number: u64) {
        self.labels.refer(self.open, self.offset(index) as usize, number);
    }

    /// Forgets the datum that has just ended, whose `#;` is at this index.
    pub fn forget(&mut self, index: usize) {
        self.labels.forget_from(self.offset(index) as usize);
        let start = self.nodes[self.latest].start;
        self.dots.truncate(self.dots.partition_point(|&dot| dot < start));
        self.nodes.truncate(self.latest);
    }
}
