//! From the identity of a part to its node.

use crate::Value;
use crate::read::{Role, SourceMap};
use crate::table::AddressMap;

/// A node, or the rest of a list from that node on.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct PartNode {
    pub node: usize,
    pub is_rest: bool,
}

const WORD: usize = size_of::<Value>();
const PAGE: usize = 4096;

/// A node for each address of a field, slot or atom. Cells that were read together lie together,
/// so a table for each page of memory is several times faster to fill than one hash table.
#[derive(Default)]
pub(super) struct Index {
    pages: AddressMap<usize>,
    /// 0 where there is none.
    nodes: Vec<u32>,
    /// The page that was written last, and where its table starts.
    latest: (usize, usize),
}

impl Index {
    pub fn new(forms: &Value, layout: &SourceMap) -> Self {
        let mut index = Self::default();
        // Each list or vector that is open, as what is left of it and the node that is next.
        let mut open = vec![(forms, &[][..], SourceMap::ROOT + 1, layout.after(SourceMap::ROOT))];
        while let Some((rest, slots, next, after)) = open.last_mut() {
            if next >= after {
                open.pop();
                continue;
            }
            let node = *next;
            let part = match (layout.role(node), rest.fields(), slots.split_off_first()) {
                (Role::Spliced, ..) => {
                    *next += 1;
                    if rest.is_null() {
                        index.insert(std::ptr::from_ref(*rest).addr(), node);
                    }
                    continue;
                }
                (_, _, Some(slot)) => slot,
                (Role::Element, Some([car, cdr]), _) => {
                    *rest = cdr;
                    car
                }
                _ => *rest,
            };
            *next = layout.after(node);
            index.insert(std::ptr::from_ref(part).addr(), node);
            // A pair is found by its car. What a label shares is found where it was first written.
            if !part.is_pair()
                && !part.is_immediate()
                && (layout.labels.is_empty() || index.get(part.address()).is_none())
            {
                index.insert(part.address(), node);
            }
            if part.is_container() {
                open.push((part, part.slots().unwrap_or_default(), node + 1, layout.after(node)));
            }
        }
        index
    }

    #[inline(always)]
    fn insert(&mut self, address: usize, node: usize) {
        if self.latest.0 != address / PAGE {
            self.turn_to(address / PAGE);
        }
        self.nodes[self.latest.1 + address % PAGE / WORD] = node as u32;
    }

    #[cold]
    fn turn_to(&mut self, page: usize) {
        let start = *self.pages.get_or(page, self.nodes.len());
        self.nodes.resize(self.nodes.len().max(start + PAGE / WORD), 0);
        self.latest = (page, start);
    }

    fn get(&self, address: usize) -> Option<usize> {
        let node = self.nodes[self.pages.get(&(address / PAGE))? + address % PAGE / WORD];
        Some(node as usize).filter(|&node| node != SourceMap::ROOT)
    }

    /// The node of a field or slot of the document, whatever it holds.
    pub fn field(&self, field: &Value) -> Option<usize> {
        self.get(std::ptr::from_ref(field).addr())
    }

    pub fn place(&self, identity: usize, layout: &SourceMap) -> Option<PartNode> {
        let node = self.get(identity)?;
        let parent = layout.parent(node);
        Some(match Value::is_identity_of_pair(identity) {
            true if node == parent + 1 && parent != SourceMap::ROOT => {
                PartNode { node: parent, is_rest: false }
            }
            is_rest => PartNode { node, is_rest },
        })
    }
}
