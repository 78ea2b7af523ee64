//! Deciding, for each part of the new forms, which text it gets.

mod align;
mod heirs;
mod strays;

use std::collections::HashSet;

use foldhash::fast::FixedState;

use super::Document;
use super::comments::Comments;
use super::origins::{Nodes, Origins, head_of};
use crate::data::Children;
use crate::read::{Role, SourceMap};
use crate::table::AddressMap;
use crate::{Value, View};
use align::{Seat, Sides};
use strays::Strays;

#[derive(Clone, Copy)]
pub(super) enum Text {
    /// That of this node, as it stands.
    Old(usize),
    /// The printer's.
    New,
    /// That of the list with this index in the plan.
    Rebuilt(usize),
}

#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    pub datum: &'a Value,
    pub text: Text,
    pub is_tail: bool,
    /// The old part that it is, or was made from.
    from: Option<usize>,
    /// Whether it keeps the comments of the part whose place it takes.
    pub inherits: bool,
    /// An old part that has left its place, and whose comments come along.
    pub brings: Option<usize>,
}

pub(super) struct List<'a> {
    pub datum: &'a Value,
    /// The list whose brackets and gaps it takes.
    pub original: Option<usize>,
    /// An old element's node, a new element, or both.
    pub steps: Vec<(Option<usize>, Option<Element<'a>>)>,
    /// Whether it is reached in several ways, in a form that had labels.
    pub needs_label: bool,
    scope: Scope,
}

impl<'a> List<'a> {
    fn elements(&self) -> impl Iterator<Item = &Element<'a>> {
        self.steps.iter().filter_map(|(_, element)| element.as_ref())
    }
}

/// What a list hands on to the new lists within it.
#[derive(Clone, Copy)]
struct Scope {
    /// The nearest old list round them.
    list: usize,
    has_labels: bool,
}

pub(super) struct Plan<'a> {
    /// The forms come first.
    pub lists: Vec<List<'a>>,
    /// The old parts that stand anywhere, whole or rebuilt.
    pub standing: Nodes,
}

struct Planner<'a, 'c> {
    layout: &'a SourceMap,
    comments: &'c mut Comments<'a>,
    origins: Origins<'a>,
    /// The datum of each child of the old lists that have been opened.
    datums: AddressMap<&'a Value>,
    /// For the old lists that have been given to a new one, the index of that.
    claimed: AddressMap<usize>,
    strays: Strays<'a>,
    /// The index of each list in a form with labels, by its address.
    shared: AddressMap<usize>,
    respells: bool,
    lists: Vec<List<'a>>,
}

/// With `respells`, no changed form keeps the spelling of an atom that `#!fold-case` could change.
pub(super) fn plan<'a>(
    document: &'a Document,
    forms: &'a Value,
    comments: &mut Comments<'a>,
    respells: bool,
) -> Plan<'a> {
    let mut origins = Origins::new(document);
    origins.survey(forms);
    let mut planner = Planner {
        layout: &document.layout,
        comments,
        origins,
        datums: AddressMap::from_iter([(SourceMap::ROOT, document.forms())]),
        claimed: AddressMap::default(),
        strays: Strays::default(),
        shared: AddressMap::default(),
        respells,
        lists: Vec::new(),
    };
    planner.add_list(
        forms,
        Some(SourceMap::ROOT),
        Scope { list: SourceMap::ROOT, has_labels: false },
    );
    planner.fill_from(0);
    let planned = planner.lists.len();
    planner.open_lists_with_strays();
    planner.fill_from(planned);
    planner.strays.settle(&mut planner.lists);
    let standing = heirs::assign(&mut planner.lists, &document.layout);
    Plan { lists: planner.lists, standing }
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

/// Where a part of the new forms stands.
#[derive(Clone, Copy)]
struct Site {
    place: Option<usize>,
    /// An old element that the part is taken to stand for, if nothing else tells.
    model: Option<usize>,
    is_tail: bool,
    scope: Scope,
}

impl<'a> Planner<'a, '_> {
    fn datum_of(&mut self, node: usize) -> &'a Value {
        let outwards = std::iter::successors(Some(node), |&node| Some(self.layout.parent(node)));
        let unknown = Vec::from_iter(outwards.take_while(|node| !self.datums.contains_key(node)));
        for &node in unknown.iter().rev() {
            self.open(self.layout.parent(node));
        }
        self.datums[&node]
    }

    /// The nodes and datums of the elements of an old list, and its tail.
    fn open(&mut self, list: usize) -> (Vec<usize>, Vec<&'a Value>, Option<(usize, &'a Value)>) {
        let mut nodes = Vec::from_iter(self.layout.children(list));
        let tail_node = nodes.pop_if(|last| self.layout.role(*last) != Role::Element);
        let (elements, tail) = split(self.datum_of(list), tail_node.map(|_| nodes.len()));
        self.datums
            .extend(nodes.iter().copied().zip(elements.iter().copied()).chain(tail_node.zip(tail)));
        (nodes, elements, tail_node.zip(tail))
    }

    fn has_inner_labels(&self, node: usize) -> bool {
        node != SourceMap::ROOT && self.layout.labels.are_among(node + 1..self.layout.after(node))
    }

    fn add_list(&mut self, datum: &'a Value, original: Option<usize>, outer: Scope) -> usize {
        let scope = Scope { list: original.unwrap_or(outer.list), ..outer };
        self.claimed.extend(original.zip(Some(self.lists.len())));
        self.shared.extend(scope.has_labels.then_some((datum.address(), self.lists.len())));
        self.lists.push(List { datum, original, steps: Vec::new(), needs_label: false, scope });
        self.lists.len() - 1
    }

    /// Fills these lists, and those that they add.
    fn fill_from(&mut self, mut next: usize) {
        while next < self.lists.len() {
            self.fill(next);
            next += 1;
        }
    }

    /// The printer would write such a list without their comments.
    fn open_lists_with_strays(&mut self) {
        for index in 0..self.lists.len() {
            let (mut steps, scope) =
                (std::mem::take(&mut self.lists[index].steps), self.lists[index].scope);
            for element in steps.iter_mut().filter_map(|(_, element)| element.as_mut()) {
                if matches!(element.text, Text::New)
                    && self.strays.are_in(element.datum, scope.list)
                {
                    element.text = Text::Rebuilt(self.add_list(element.datum, None, scope));
                }
            }
            self.lists[index].steps = steps;
        }
    }

    fn fill(&mut self, index: usize) {
        let List { datum, original, scope, .. } = self.lists[index];
        let (mut nodes, mut old, old_tail) =
            original.map(|list| self.open(list)).unwrap_or_default();
        // `(a . (b))` keeps its dot.
        let stays_dotted = |&(_, tail): &(usize, &Value)| tail.is_pair() || tail.is_null();
        let (mut new, new_tail) = split(datum, old_tail.filter(stays_dotted).map(|_| old.len()));
        // A mark is written with the opener.
        if original.is_some_and(|list| self.layout.has_mark(list)) {
            _ = (nodes.remove(0), old.remove(0), new.remove(0));
        }

        let mut sides = self.sides(&nodes, &old, &new);
        let order = sides.align();
        let known = |new: usize| sides.known[new].map(|old| nodes[old]);
        for &(old, new) in &order {
            let Some(old) = old.filter(|old| !sides.is_standing[*old]) else { continue };
            let successor = new.filter(|&new| known(new).is_none()).map(|new| sides.new[new]);
            self.note_strays(nodes[old], successor, scope.list);
        }
        let mut steps = Vec::new();
        for (old_index, new_index) in order {
            let place = old_index.map(|index| nodes[index]);
            let element = new_index.map(|index| {
                let model = known(index).or(place.filter(|node| !self.origins.used.contains(node)));
                let element =
                    self.element(new[index], Site { place, model, is_tail: false, scope });
                // The comments of an entry in a property list go with its key.
                let key = index.checked_sub(1).filter(|&key| new[key].is_property_key());
                let entry = key.and_then(|key| self.layout.next_sibling(known(key)?));
                let from = match (known(index), element.from) {
                    (Some(_), _) if sides.keeps_places && !new[index].is_container() => place,
                    (None, Some(stranger)) => Some(stranger),
                    (known, _) => entry.or(known),
                };
                Element { from, inherits: entry.is_some() && entry == place, ..element }
            });
            steps.push((place, element));
        }
        if old_tail.is_some() || new_tail.is_some() {
            let place = old_tail.map(|(node, _)| node);
            let site = Site { place, model: place, is_tail: true, scope };
            steps.push((place, new_tail.map(|tail| self.element(tail, site))));
        }
        self.lists[index].steps = steps;
    }

    /// What identity tells of the elements of a new list, against those of its original.
    fn sides<'s>(
        &mut self,
        nodes: &[usize],
        old: &'s [&'s Value],
        new: &'s [&'s Value],
    ) -> Sides<'s> {
        if new.len() == nodes.len() {
            new.iter().zip(nodes).for_each(|(part, &place)| self.origins.settle(part, place));
        }
        let (origins, layout) = (&self.origins, self.layout);
        let free = nodes.iter().zip(old).filter(|(node, _)| !origins.used.contains(node));
        let free_heads =
            HashSet::<_, FixedState>::from_iter(free.filter_map(|(_, part)| head_of(part)));
        let fresh = new
            .iter()
            .filter(|part| origins.node_of(part).is_none() && !origins.has_old_parts(part));
        let wanted_heads =
            HashSet::<_, FixedState>::from_iter(fresh.filter_map(|part| head_of(part)));
        // A list whose head was changed, unless either head can be matched with its like.
        let vacant = |part: &Value| {
            let is_wanted = |node: &usize| {
                let sibling = nodes.binary_search(node).ok().and_then(|index| head_of(old[index]));
                sibling.is_some_and(|head| wanted_heads.contains(head))
            };
            let has_like = head_of(part).is_some_and(|head| free_heads.contains(head));
            origins.vacant_origin_of(part).filter(|node| !has_like && !is_wanted(node))
        };
        let sources = Vec::from_iter(new.iter().map(|part| {
            origins.node_of(part).or_else(|| origins.origin_of(part)).or_else(|| vacant(part))
        }));
        let known =
            Vec::from_iter(sources.iter().map(|source| nodes.binary_search(&(*source)?).ok()));
        let holder = |source: usize| {
            let index = nodes.partition_point(|&node| node < source).checked_sub(1)?;
            layout.holds(nodes[index], source).then_some(index)
        };
        let mut is_standing = Vec::from_iter(nodes.iter().map(|node| origins.used.contains(node)));
        known.iter().flatten().for_each(|&index| is_standing[index] = true);
        let seat = |index: usize| {
            let gap =
                |before: usize| layout.range(nodes[before]).end..layout.range(nodes[index]).start;
            match index.checked_sub(1) {
                None => Seat::First,
                Some(before) if layout.text[gap(before)].contains(['\n', '\r']) => Seat::OwnLine,
                Some(_) => Seat::Inline,
            }
        };
        Sides {
            old,
            new,
            known,
            holders: sources.into_iter().map(|source| holder(source?)).collect(),
            is_standing,
            seats: (0..nodes.len()).map(seat).collect(),
            keeps_places: false,
        }
    }

    /// Notes an atom that is not simply given a new value, or those in a list that is not rebuilt.
    fn note_strays(&mut self, node: usize, successor: Option<&Value>, list: usize) {
        let successor = successor.filter(|new| self.origins.node_of(new).is_none());
        let atoms = match self.datums[&node].is_container() {
            is_list if successor.is_some_and(|new| new.is_container() == is_list) => return,
            true => self.open(node).0,
            false => vec![node],
        };
        for atom in atoms {
            if self.datums[&atom].is_immediate() && self.comments.is_owner(atom) {
                self.strays.note(self.datums[&atom], atom, list);
            }
        }
    }

    fn element(&mut self, part: &'a Value, site: Site) -> Element<'a> {
        let equal_atom =
            || site.model.filter(|node| !part.is_container() && self.datums[node] == part);
        let old = self
            .origins
            .node_of(part)
            .or_else(equal_atom)
            .filter(|&node| !self.layout.is_mark(node));
        let (text, from) = match old.and_then(|node| self.layout.labels.referent(node)) {
            Some(node) if self.can_copy(part, node, site) => (Text::Old(node), old),
            Some(node) if part.is_container() => (self.rebuilt(part, Some(node), site), old),
            _ if part.is_container() || part.is_null() => self.new_list(part, site),
            _ => (Text::New, old),
        };
        Element { datum: part, text, is_tail: site.is_tail, from, inherits: false, brings: None }
    }

    /// Labels and directives make a part's text mean something else in another place.
    fn can_copy(&self, part: &Value, node: usize, site: Site) -> bool {
        let is_unchanged_form =
            site.place == Some(node) && self.layout.parent(node) == SourceMap::ROOT;
        let may_fold = || {
            part.as_str().is_none()
                && self.layout.text[self.layout.range(node)].contains(char::is_uppercase)
        };
        is_unchanged_form || !(self.has_inner_labels(node) || self.respells && may_fold())
    }

    fn rebuilt(&mut self, part: &'a Value, original: Option<usize>, site: Site) -> Text {
        let has_labels = site.scope.has_labels
            || [original, site.place].into_iter().flatten().any(|node| self.has_inner_labels(node));
        if let Some(&index) = self.shared.get(&part.address()).filter(|_| has_labels) {
            self.lists[index].needs_label = true;
            return Text::Rebuilt(index);
        }
        Text::Rebuilt(self.add_list(part, original, Scope { has_labels, ..site.scope }))
    }

    fn new_list(&mut self, part: &'a Value, site: Site) -> (Text, Option<usize>) {
        let model = site.model.and_then(|node| self.layout.labels.referent(node));
        // What a label shared may have been rebuilt twice, as an element and as a tail.
        if let Some(labelled) = model.filter(|&node| self.layout.labels.label_of(node).is_some())
            && let Some(&index) = self.claimed.get(&labelled)
            && self.lists[index].datum == part
        {
            return (Text::Rebuilt(index), site.model);
        }
        let candidates = [self.origins.origin_of(part), model];
        let original = candidates.into_iter().flatten().find(|&node| self.can_take(part, node));
        let has_labels =
            site.scope.has_labels || site.place.is_some_and(|place| self.has_inner_labels(place));
        // Of a tail, nothing is known but through its elements.
        let is_worth_opening =
            part.is_container() && (site.is_tail || has_labels || self.origins.has_old_parts(part));
        if original.is_none() && !is_worth_opening {
            return (Text::New, None);
        }
        // A reference has comments of its own.
        let from = if original.is_some() && original == model { site.model } else { original };
        (self.rebuilt(part, original, site), from)
    }

    /// Whether a new list or vector can be written with the brackets of an old one.
    fn can_take(&mut self, new: &Value, node: usize) -> bool {
        let old = self.datum_of(node);
        let is_list = |datum: &Value| datum.is_pair() || datum.is_null();
        if self.claimed.contains_key(&node)
            || is_list(old) != is_list(new)
            || !(old.is_container() || old.is_null())
        {
            return false;
        }
        let [old_head, new_head] = [old, new].map(|list| Children::of(list).next());
        match (self.layout.has_mark(node), is_list(new)) {
            (true, true) => old_head == new_head && new.is_list() && new.iter().count() == 2,
            (true, false) => old_head == new_head && new.get(1).is_some(),
            (false, false)
                if new_head.is_some_and(|head| matches!(head.view(), View::Marker(_))) =>
            {
                false
            }
            // An empty list has no layout to give or to keep, but it may have comments.
            _ if old_head.is_none() || new.is_null() => self.comments.has_staying(node),
            _ => true,
        }
    }
}
