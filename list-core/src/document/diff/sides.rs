//! The two sides of the diff of one list: the elements of an old list, and those of a new list.
//!
//! `matching.rs` fills in which new element is which old one. `align.rs` then gives out the
//! *slots*, which are the positions of the old elements. A *node* is a datum as written in the old
//! text.

use super::old_tree::OldPart;
use crate::Value;
use crate::document::gaps::LINE_ENDS;
use crate::read::{NodeId, SourceMap};

/// The index of an element in the old list.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct OldIndex(pub usize);

/// The index of an element in the new list.
#[derive(Clone, Copy)]
pub(super) struct NewIndex(pub usize);

impl NewIndex {
    /// Returns the index of the old element that was as far from the start of its list.
    pub fn as_old_index(self) -> OldIndex {
        OldIndex(self.0)
    }
}

pub(super) struct OldElement<'a> {
    pub index: OldIndex,
    pub node: NodeId,
    pub datum: &'a Value,
    pub placement: Placement,
    /// Whether it is known to appear in the new forms, in this list or in another.
    pub is_taken: bool,
}

/// Where an old element is written, in relation to the element before it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Placement {
    FirstInList,
    SameLine,
    NewLine,
}

pub(super) struct NewElement<'a> {
    pub index: NewIndex,
    pub datum: &'a Value,
    /// The old element that this is, or was made from.
    pub matched: Option<OldIndex>,
    /// The old element that this was a part of, if it has been moved out of one.
    pub hoisted_from: Option<OldIndex>,
    /// The slot that this element asks to fill, which it may not get. `align.rs` sets it.
    pub anchor: Option<OldIndex>,
}

pub(super) struct Sides<'a> {
    pub old: Vec<OldElement<'a>>,
    pub new: Vec<NewElement<'a>>,
}

impl<'a> Sides<'a> {
    /// Sets up both sides, with no element matched yet.
    pub fn new(old: &[OldPart<'a>], new: &[&'a Value], source_map: &SourceMap) -> Self {
        let old_elements = old.iter().enumerate().map(|(index, part)| OldElement {
            index: OldIndex(index),
            node: part.node,
            datum: part.datum,
            placement: placement_of(old, index, source_map),
            is_taken: false,
        });
        let new_elements = new.iter().enumerate().map(|(index, datum)| NewElement {
            index: NewIndex(index),
            datum,
            matched: None,
            hoisted_from: None,
            anchor: None,
        });
        Self { old: old_elements.collect(), new: new_elements.collect() }
    }

    pub fn old_at(&self, index: OldIndex) -> &OldElement<'a> {
        &self.old[index.0]
    }

    pub fn new_at(&self, index: NewIndex) -> &NewElement<'a> {
        &self.new[index.0]
    }

    pub fn set_match(&mut self, old: OldIndex, new: NewIndex) {
        self.old[old.0].is_taken = true;
        self.new[new.0].matched = Some(old);
    }

    /// Returns the node of the old element that a new element is matched with.
    pub fn matched_node(&self, new: &NewElement<'a>) -> Option<NodeId> {
        Some(self.old_at(new.matched?).node)
    }

    /// Returns the old element that has this node.
    pub fn old_with_node(&self, node: NodeId) -> Option<&OldElement<'a>> {
        let index = self.old.binary_search_by_key(&node, |old| old.node).ok()?;
        Some(&self.old[index])
    }

    pub fn have_same_len(&self) -> bool {
        self.old.len() == self.new.len()
    }

    /// Returns whether matching these two would move a mid-line atom to the position of another, as it
    /// would the `2` from `(at 1 2)` to `(at 2 3)`. The list must have kept its length.
    pub fn is_move_between_mid_line_atoms(&self, old: OldIndex, new: NewIndex) -> bool {
        let is_mid_line_atom = |index: OldIndex| {
            let element = self.old_at(index);
            element.placement == Placement::SameLine && !element.datum.is_container()
        };
        let target = new.as_old_index();
        self.have_same_len() && old != target && is_mid_line_atom(old) && is_mid_line_atom(target)
    }
}

fn placement_of(elements: &[OldPart<'_>], index: usize, source_map: &SourceMap) -> Placement {
    if index == 0 {
        return Placement::FirstInList;
    }
    let gap_start = source_map.range(elements[index - 1].node).end;
    let gap_end = source_map.range(elements[index].node).start;
    let gap = &source_map.text[gap_start..gap_end];
    if gap.contains(LINE_ENDS) { Placement::NewLine } else { Placement::SameLine }
}
