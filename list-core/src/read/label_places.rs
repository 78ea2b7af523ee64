//! Where a text has `#0=` and `#0#`.

use std::collections::HashMap;
use std::ops::Range;

/// A label, or a reference to one.
#[derive(Clone, Copy)]
struct Mention {
    /// The node that is labelled, or that is the reference.
    node: usize,
    /// Where its text starts.
    start: usize,
    role: Mentioning,
}

#[derive(Clone, Copy)]
enum Mentioning {
    Defines(u64),
    /// The labelled node, unless that is commented out.
    RefersTo(Option<usize>),
}

#[derive(Default)]
pub(crate) struct LabelPlaces {
    /// In the order of the text.
    mentions: Vec<Mention>,
    /// While reading: the node that each number was last given to.
    latest: HashMap<u64, usize>,
}

impl LabelPlaces {
    pub(super) fn define(&mut self, node: usize, start: usize, number: u64) {
        self.mentions.push(Mention { node, start, role: Mentioning::Defines(number) });
        self.latest.insert(number, node);
    }

    pub(super) fn refer(&mut self, node: usize, start: usize, number: u64) {
        // A label may be given to a reference, as in `(#0=a #1=#0# #1#)`.
        let labelled = self.latest.get(&number).and_then(|&labelled| self.referent(labelled));
        self.mentions.push(Mention { node, start, role: Mentioning::RefersTo(labelled) });
    }

    /// Forgets those in a datum comment that starts here.
    pub(super) fn forget_from(&mut self, start: usize) {
        while let Some(mention) = self.mentions.pop_if(|mention| mention.start > start) {
            if let Mentioning::Defines(number) = mention.role {
                self.latest.remove(&number);
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.mentions.is_empty()
    }

    fn among(&self, nodes: Range<usize>) -> &[Mention] {
        let index_of = |node| self.mentions.partition_point(|mention| mention.node < node);
        &self.mentions[index_of(nodes.start)..index_of(nodes.end)]
    }

    /// Whether any of these nodes has a label or is a reference.
    pub fn are_among(&self, nodes: Range<usize>) -> bool {
        !self.among(nodes).is_empty()
    }

    /// Where the node's label starts, and its number.
    pub fn label_of(&self, node: usize) -> Option<(usize, u64)> {
        match *self.among(node..node + 1).first()? {
            Mention { start, role: Mentioning::Defines(number), .. } => Some((start, number)),
            _ => None,
        }
    }

    /// The node that has this one's text: itself, unless it is a reference.
    pub fn referent(&self, node: usize) -> Option<usize> {
        match self.among(node..node + 1).last() {
            Some(&Mention { role: Mentioning::RefersTo(labelled), .. }) => labelled,
            _ => Some(node),
        }
    }
}
