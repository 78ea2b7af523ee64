//! Finding the node of a part, and so its text, from the part's address in memory.
//!
//! A *node* is a datum as it was written in the text. The index is built by walking the document's
//! datums and its nodes together. For each part it records up to two addresses:
//!
//! - That of the *field* that holds the part, which is a car, a cdr or a field of a vector. This is
//!   the only way to recognise an immediate, such as a small integer, which has no cell.
//! - That of the part's own cell, so that a clone of a string or vector is recognised too.
//!
//! A pair needs no entry for its cell, because it has the same address as its car field.

use crate::Value;
use crate::read::{NodeId, Role, SourceMap, SourcePart};
use crate::table::AddressMap;

const PAGE_BYTES: usize = 4096;
const WORD_BYTES: usize = size_of::<Value>();
const WORDS_PER_PAGE: usize = PAGE_BYTES / WORD_BYTES;

/// A map from addresses to nodes.
///
/// It has a table for each page of memory, with an entry for each word of the page. Cells that were
/// read together lie together, so this is several times faster to fill than one hash table.
#[derive(Default)]
pub(super) struct NodeIndex {
    /// Where each page's table starts in `entries`, by the number of the page.
    table_starts: AddressMap<usize>,
    /// All the tables, end to end. An empty entry holds the root, which has no address.
    entries: Vec<NodeId>,
    /// The page that was written last. The next address is most likely in it too.
    current_page: usize,
    current_table_start: usize,
}

/// The children of a list or vector that have not been indexed yet, as datums and as nodes.
struct UnindexedChildren<'a> {
    rest_of_list: &'a Value,
    vector_fields: &'a [Value],
    next_node: NodeId,
    end_node: NodeId,
}

impl<'a> UnindexedChildren<'a> {
    fn of(container: &'a Value, node: NodeId, source_map: &SourceMap) -> Self {
        Self {
            rest_of_list: container,
            vector_fields: container.slots().unwrap_or_default(),
            next_node: node.next(),
            end_node: source_map.subtree_end(node),
        }
    }

    /// Moves past the next child, and returns the field that holds it: a field of a vector, a car,
    /// or the last cdr. In `(a . b)`, the `role` of `a` is `Element`, and that of `b` is `Tail`.
    #[inline]
    fn take_field(&mut self, role: Role) -> &'a Value {
        if let Some(field) = self.vector_fields.split_off_first() {
            return field;
        }
        match self.rest_of_list.fields() {
            Some([car, cdr]) if role == Role::Element => {
                self.rest_of_list = cdr;
                car
            }
            // The child follows a dot, as `b` does in `(a . b)`, so it is the last cdr itself.
            _ => self.rest_of_list,
        }
    }
}

impl NodeIndex {
    /// Indexes every part of `forms`, the list of the datums that were read into `source_map`.
    pub fn new(forms: &Value, source_map: &SourceMap) -> Self {
        let mut index = Self::default();
        let mut stack = vec![UnindexedChildren::of(forms, NodeId::ROOT, source_map)];
        while let Some(children) = stack.last_mut() {
            let node = children.next_node;
            if node >= children.end_node {
                stack.pop();
                continue;
            }
            let role = source_map.role(node);
            if role == Role::Spliced {
                // In `(a . (b))`, step into `(b)`, because its elements continue the outer list.
                children.next_node = node.next();
                // In `(a . ())`, the last cdr has a text of its own.
                if children.rest_of_list.is_null() {
                    index.insert(address_of_field(children.rest_of_list), node);
                }
                continue;
            }
            let part = children.take_field(role);
            children.next_node = source_map.subtree_end(node);
            index.insert_part(part, node, source_map);
            if part.is_container() {
                stack.push(UnindexedChildren::of(part, node, source_map));
            }
        }
        index
    }

    /// Makes `node` findable by the address of the field that holds `part`, and by that of the
    /// part's own cell.
    #[inline(always)]
    fn insert_part(&mut self, part: &Value, node: NodeId, source_map: &SourceMap) {
        self.insert(address_of_field(part), node);
        // A pair's cell has the address of its car field, which is recorded for its first element.
        // An immediate has no cell.
        if part.is_pair() || part.is_immediate() {
            return;
        }
        // In `(#0="s" #0#)`, two nodes share one cell. Keep the first node, which has the text.
        let may_share_cells = !source_map.labels.is_empty();
        let cell_has_earlier_node = may_share_cells && self.get(part.address()).is_some();
        if !cell_has_earlier_node {
            self.insert(part.address(), node);
        }
    }

    #[inline(always)]
    fn insert(&mut self, address: usize, node: NodeId) {
        let page = address / PAGE_BYTES;
        if page != self.current_page {
            self.switch_to_page(page);
        }
        self.entries[self.current_table_start + word_in_page(address)] = node;
    }

    /// Makes this the current page, and adds an empty table for it if it has none.
    #[cold]
    fn switch_to_page(&mut self, page: usize) {
        let start = *self.table_starts.get_or_insert(page, self.entries.len());
        if start == self.entries.len() {
            self.entries.resize(start + WORDS_PER_PAGE, NodeId::ROOT);
        }
        self.current_page = page;
        self.current_table_start = start;
    }

    fn get(&self, address: usize) -> Option<NodeId> {
        let table_start = self.table_starts.get(&(address / PAGE_BYTES))?;
        let node = self.entries[table_start + word_in_page(address)];
        if node == NodeId::ROOT { None } else { Some(node) }
    }

    /// Returns where the part with this identity was written, or `None` if it is not in the
    /// document. The identity of a part is the address of its cell, or else that of its field.
    pub fn find(&self, identity: usize, source_map: &SourceMap) -> Option<SourcePart> {
        let node = self.get(identity)?;
        if !Value::is_identity_of_pair(identity) {
            return Some(SourcePart::Whole(node));
        }
        // A pair has the address of its car field, so `node` is the pair's first element. In
        // `(a b)`, the pair that holds `a` is the whole list, and the one that holds `b` is only
        // its rest.
        if source_map.is_first_in_list(node) {
            Some(SourcePart::Whole(source_map.parent(node)))
        } else {
            Some(SourcePart::RestFrom(node))
        }
    }

    /// Returns the one node whose text is that of `part`. The rest of a list has no such node.
    pub fn node_of(&self, part: &Value, source_map: &SourceMap) -> Option<NodeId> {
        // Try the field before the cell. In `(#0="s" #0#)`, the two elements share one cell,
        // but each has its own field.
        if let Some(node) = self.get(address_of_field(part)) {
            return Some(node);
        }
        match self.find(part.identity(), source_map)? {
            SourcePart::Whole(node) => Some(node),
            SourcePart::RestFrom(_) => None,
        }
    }
}

fn address_of_field(field: &Value) -> usize {
    std::ptr::from_ref(field).addr()
}

/// Returns the index of an address in its page's table. This ignores the tag bits of an identity.
fn word_in_page(address: usize) -> usize {
    address % PAGE_BYTES / WORD_BYTES
}
