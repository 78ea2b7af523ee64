//! The *plan*: the edit script that the diff makes and the printer follows.
//!
//! A plan has a [`PlannedList`] for the file, and one for each list or vector that must be written
//! element by element. Any other part is copied whole from the old text, or printed afresh.
//!
//! A *slot* is the position that an old element had in its list, together with the white space
//! before it. It is named by that element's node. A planned list goes through the slots of its old
//! list in order, and either fills or removes each. It may insert elements between them.

use std::ops::{Index, IndexMut};

use super::node_tables::NodeSet;
use crate::Value;
use crate::read::NodeId;

/// The number of a planned list. Lists are numbered in the order in which they were added.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct ListId(pub usize);

impl ListId {
    /// The list of the top-level forms.
    pub const FILE: Self = Self(0);
}

#[derive(Default)]
pub(super) struct Plan<'a> {
    pub lists: Vec<PlannedList<'a>>,
    /// The old parts that were kept, edited or moved. Each is the `counterpart` of some element.
    pub surviving: NodeSet,
}

pub(super) struct PlannedList<'a> {
    /// The new list or vector.
    pub datum: &'a Value,
    /// The old list whose brackets and slots it uses, if there is one.
    pub old_list: Option<NodeId>,
    pub steps: Vec<PlanStep<'a>>,
    /// Whether the list appears several times, and so must be written with a label such as `#0=`.
    /// This happens only in a form whose old text had labels.
    pub needs_label: bool,
    /// What the diff needs to know about the old text around the list. The printer ignores it.
    pub scope: ListScope,
}

/// What a planned list passes on to the new lists within it.
#[derive(Clone, Copy)]
pub(super) struct ListScope {
    /// The `old_list` of this list, or else of the nearest list around it that has one.
    pub nearest_old_list: NodeId,
    /// Whether the old text of this list, or of one around it, has labels such as `#0=`.
    pub has_labels: bool,
}

pub(super) enum PlanStep<'a> {
    /// Leaves this slot empty. Its old element was deleted, or has moved.
    Remove(NodeId),
    /// Writes an element in this slot. It may be the one that was there before.
    Fill(NodeId, PlannedElement<'a>),
    /// Writes an element that has no slot.
    Insert(PlannedElement<'a>),
}

/// An element of a new list or vector, or a dotted tail.
#[derive(Clone, Copy)]
pub(super) struct PlannedElement<'a> {
    pub datum: &'a Value,
    pub text: TextSource,
    /// Whether it is written after a dot.
    pub is_tail: bool,
    /// The old part that it is, or that it was made from.
    pub counterpart: Option<NodeId>,
    /// Whether it follows a property key such as `:size`, in the slot of that key's old value.
    pub is_value_of_same_key: bool,
    /// Whether it gets the comments of the old element whose slot it fills.
    pub keeps_slot_comments: bool,
    /// Its counterpart, if that was in another slot and its comments move here.
    pub brings_comments_of: Option<NodeId>,
}

/// Where the text of an element comes from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum TextSource {
    /// The text of this node is copied.
    Copied(NodeId),
    /// The ordinary pretty-printer writes it.
    Fresh,
    /// It is written element by element, as this planned list says.
    Rebuilt(ListId),
}

impl<'a> PlannedElement<'a> {
    /// Makes an element that is not a tail or a key's value, and has been given no comments yet.
    pub fn new(datum: &'a Value, text: TextSource, counterpart: Option<NodeId>) -> Self {
        Self {
            datum,
            text,
            is_tail: false,
            counterpart,
            is_value_of_same_key: false,
            keeps_slot_comments: false,
            brings_comments_of: None,
        }
    }
}

impl<'a> PlanStep<'a> {
    pub fn element(&self) -> Option<&PlannedElement<'a>> {
        match self {
            Self::Fill(_, element) | Self::Insert(element) => Some(element),
            Self::Remove(_) => None,
        }
    }

    pub fn element_mut(&mut self) -> Option<&mut PlannedElement<'a>> {
        match self {
            Self::Fill(_, element) | Self::Insert(element) => Some(element),
            Self::Remove(_) => None,
        }
    }
}

impl<'a> PlannedList<'a> {
    pub fn elements(&self) -> impl DoubleEndedIterator<Item = &PlannedElement<'a>> {
        self.steps.iter().filter_map(PlanStep::element)
    }

    pub fn elements_mut(&mut self) -> impl Iterator<Item = &mut PlannedElement<'a>> {
        self.steps.iter_mut().filter_map(PlanStep::element_mut)
    }
}

impl<'a> Index<ListId> for Plan<'a> {
    type Output = PlannedList<'a>;

    fn index(&self, id: ListId) -> &PlannedList<'a> {
        &self.lists[id.0]
    }
}

impl<'a> IndexMut<ListId> for Plan<'a> {
    fn index_mut(&mut self, id: ListId) -> &mut PlannedList<'a> {
        &mut self.lists[id.0]
    }
}
