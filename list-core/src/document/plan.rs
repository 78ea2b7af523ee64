//! Deciding, for each part of the new forms, which text it gets.

use std::collections::HashSet;

use foldhash::fast::FixedState;

use super::Document;
use super::align::Sides;
use super::origins::{Nodes, Origins, head_of};
use crate::data::Children;
use crate::read::{Layout, Role};
use crate::repr::AddressMap;
use crate::{Value, View};

#[derive(Clone, Copy)]
pub(super) enum Text<'a> {
    /// That of this node, as it stands.
    Old(usize),
    /// The printer's.
    New(&'a Value),
    /// That of the list with this index in the plan.
    Rebuilt(usize),
}

#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    pub text: Text<'a>,
    pub is_container: bool,
    pub is_tail: bool,
    /// Whether it is a key of a property list.
    pub is_key: bool,
    /// The node that it is or was made from, whose comments it brings if that has left its place.
    pub from: Option<usize>,
}

pub(super) struct List<'a> {
    pub datum: &'a Value,
    /// The list whose brackets and gaps it takes.
    pub original: Option<usize>,
    /// An old element's node, a new element, or both.
    pub steps: Vec<(Option<usize>, Option<Element<'a>>)>,
}

pub(super) struct Plan<'a> {
    /// The forms come first.
    pub lists: Vec<List<'a>>,
    /// Old elements whose places are still filled, by themselves or by others.
    pub filled: Nodes,
}

struct Planner<'a> {
    layout: &'a Layout,
    origins: Origins<'a>,
    /// The datum of each child of the old lists that have been opened.
    datums: AddressMap<&'a Value>,
    /// The old lists that have been given to a new one.
    claimed: Nodes,
    keeps_parts: bool,
    plan: Plan<'a>,
}

/// Without `keeps_parts`, only whole forms keep their text.
pub(super) fn plan<'a>(document: &'a Document, forms: &'a Value, keeps_parts: bool) -> Plan<'a> {
    let root = List { datum: forms, original: Some(Layout::ROOT), steps: Vec::new() };
    let mut planner = Planner {
        layout: &document.layout,
        origins: Origins::new(document, forms),
        datums: AddressMap::from_iter([(Layout::ROOT, document.forms())]),
        claimed: Nodes::default(),
        keeps_parts,
        plan: Plan { lists: vec![root], filled: Nodes::default() },
    };
    let mut next = 0;
    while next < planner.plan.lists.len() {
        planner.fill(next);
        next += 1;
    }
    planner.plan
}

/// The first `count` elements, or all, and what is left if that is to be written after a dot.
fn split(datum: &Value, count: Option<usize>) -> (Vec<&Value>, Option<&Value>) {
    let (mut elements, mut rest) = (Vec::from_iter(datum.slots().unwrap_or_default()), datum);
    while let Some([car, cdr]) = rest.fields().filter(|_| count != Some(elements.len())) {
        elements.push(car);
        rest = cdr;
    }
    let is_dotted = datum.is_pair() && (!rest.is_null() || count == Some(elements.len()));
    (elements, is_dotted.then_some(rest))
}

impl<'a> Planner<'a> {
    fn datum_of(&mut self, node: usize) -> &'a Value {
        let outwards = std::iter::successors(Some(node), |&node| Some(self.layout.parent(node)));
        let unknown = Vec::from_iter(outwards.take_while(|node| !self.datums.contains_key(node)));
        for &node in unknown.iter().rev() {
            self.open(self.layout.parent(node));
        }
        self.datums[&node]
    }

    /// The nodes and datums of the elements of an old list whose datum is known, and its tail.
    fn open(&mut self, list: usize) -> (Vec<usize>, Vec<&'a Value>, Option<(usize, &'a Value)>) {
        let mut nodes = Vec::from_iter(self.layout.children(list));
        let tail_node = nodes.pop_if(|last| self.layout.role(*last) != Role::Element);
        let (elements, tail) = split(self.datums[&list], tail_node.map(|_| nodes.len()));
        self.datums
            .extend(nodes.iter().copied().zip(elements.iter().copied()).chain(tail_node.zip(tail)));
        (nodes, elements, tail_node.zip(tail))
    }

    fn fill(&mut self, index: usize) {
        let List { datum, original, .. } = self.plan.lists[index];
        let (nodes, old, old_tail) = original.map(|list| self.open(list)).unwrap_or_default();
        // `(a . (b))` keeps its dot.
        let stays_dotted = |&(_, tail): &(usize, &Value)| tail.is_pair() || tail.is_null();
        let (new, new_tail) = split(datum, old_tail.filter(stays_dotted).map(|_| old.len()));

        if new.len() == nodes.len() {
            new.iter().zip(&nodes).for_each(|(part, &place)| self.origins.settle(part, place));
        }
        let origins = &self.origins;
        let free = nodes.iter().zip(&old).filter(|(node, _)| !origins.used.contains(node));
        let free_heads =
            HashSet::<_, FixedState>::from_iter(free.filter_map(|(_, part)| head_of(part)));
        // A list whose head was changed, unless one with that head is there to be taken.
        let vacant = |part: &Value| {
            origins
                .vacant_origin_of(part)
                .filter(|_| !head_of(part).is_some_and(|head| free_heads.contains(head)))
        };
        let source = |part: &Value| {
            origins.node_of(part).or_else(|| origins.origin_of(part)).or_else(|| vacant(part))
        };
        let known = Vec::from_iter(new.iter().map(|part| nodes.binary_search(&source(part)?).ok()));
        let mut is_taken = Vec::from_iter(nodes.iter().map(|node| origins.used.contains(node)));
        known.iter().flatten().for_each(|&index| is_taken[index] = true);
        let is_inline_atom = Vec::from_iter((0..nodes.len()).map(|index| {
            let gap = |before: usize| {
                self.layout.range(nodes[before]).end..self.layout.range(nodes[index]).start
            };
            !old[index].is_container()
                && index
                    .checked_sub(1)
                    .is_some_and(|before| !self.layout.text[gap(before)].contains(['\n', '\r']))
        }));
        let mut sides = Sides { old: &old, new: &new, known, is_taken, is_inline_atom };
        let mut steps = Vec::new();
        for (old_index, new_index) in sides.align() {
            let (place, known) = (
                old_index.map(|index| nodes[index]),
                new_index.and_then(|index| sides.known[index]).map(|index| nodes[index]),
            );
            let model = known.or(place.filter(|node| !self.origins.used.contains(node)));
            let element = new_index.map(|index| self.element(new[index], model, false));
            let element =
                element.map(|element| Element { from: element.from.or(known), ..element });
            steps.push((place, element));
        }
        if old_tail.is_some() || new_tail.is_some() {
            let place = old_tail.map(|(node, _)| node);
            steps.push((place, new_tail.map(|tail| self.element(tail, place, true))));
        }
        self.plan.filled.extend(steps.iter().filter_map(|(place, element)| element.and(*place)));
        self.plan.lists[index].steps = steps;
    }

    /// `model` is an old element that the part is taken to stand for, if nothing else tells.
    fn element(&mut self, part: &'a Value, model: Option<usize>, is_tail: bool) -> Element<'a> {
        let equal_atom = || model.filter(|node| !part.is_container() && self.datums[node] == part);
        let is_usable = |node: &usize| {
            let is_form = self.layout.parent(*node) == Layout::ROOT && !self.layout.has_labels;
            (self.keeps_parts || is_form) && !self.layout.is_mark(*node)
        };
        let old = self.origins.node_of(part).or_else(equal_atom).filter(is_usable);
        let (text, from) = match old {
            Some(node) => (Text::Old(node), old),
            None if !part.is_container() || !self.keeps_parts => (Text::New(part), None),
            None => {
                let candidates = self.origins.origin_of(part).into_iter().chain(model);
                let original =
                    Vec::from_iter(candidates).into_iter().find(|&node| self.can_take(part, node));
                // Of a tail, nothing is known but through its elements.
                if original.is_none() && !is_tail && !self.origins.has_old_parts(part) {
                    (Text::New(part), None)
                } else {
                    self.claimed.extend(original);
                    self.plan.lists.push(List { datum: part, original, steps: Vec::new() });
                    (Text::Rebuilt(self.plan.lists.len() - 1), original)
                }
            }
        };
        let is_key = part.is_property_key();
        Element { text, is_container: part.is_container(), is_tail, is_key, from }
    }

    /// Whether a new list or vector can be written with the brackets of an old one.
    fn can_take(&mut self, new: &Value, node: usize) -> bool {
        let old = self.datum_of(node);
        if self.claimed.contains(&node)
            || self.layout.after(node) == node + 1
            || old.is_pair() != new.is_pair()
            || !old.is_container()
        {
            return false;
        }
        let [old_head, new_head] = [old, new].map(|list| Children::of(list).next());
        match (self.layout.is_mark(node + 1), new.is_pair()) {
            (true, true) => old_head == new_head && new.is_list() && new.iter().count() == 2,
            (true, false) => old_head == new_head && new.get(1).is_some(),
            (false, true) => true,
            (false, false) => !new_head.is_some_and(|head| matches!(head.view(), View::Marker(_))),
        }
    }
}
