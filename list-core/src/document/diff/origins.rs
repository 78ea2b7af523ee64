//! Finding the *origin* of each new list: the old list that it was made from.
//!
//! A rewrite that changes one element must rebuild all the lists around it, so their addresses are
//! new. But their other elements are still old parts, each with a *node* in the old text. Those
//! elements vote for the list that they were in, as `evidence.rs` describes. Inner lists are
//! examined first, and then vote as their origins would.
//!
//! If `(a (b "s" 1))` becomes `(a (b "s" 2))`, then `"s"` gives the inner list its origin, and the
//! inner list gives the outer one its origin. The symbols `a` and `b` have no vote, because a copy
//! of a small atom has no identity. A list's *head* is the symbol that it starts with.

use std::iter::Take;

use super::evidence::{Evidence, EvidenceTable, VoteCount, head_symbol, start_alike};
use crate::Value;
use crate::data::Children;
use crate::document::index::NodeIndex;
use crate::document::node_tables::NodeSet;
use crate::read::{NodeId, SourceMap};

/// How many elements of a list vote together, when sampling.
const SAMPLE_LEN: usize = 64;

pub(in crate::document) struct Origins<'a> {
    index: &'a NodeIndex,
    source_map: &'a SourceMap,
    is_sampling: bool,
    evidence: EvidenceTable,
    /// The old parts that are elements of a new list, or are the origins of such elements.
    reused: NodeSet,
}

/// The children of a new list that vote together.
struct Voters<'v> {
    children: Take<Children<'v>>,
    /// When sampling a long list: the rest of it, which is examined as a list of its own.
    rest: Option<&'v Value>,
}

impl<'a> Origins<'a> {
    pub fn new(index: &'a NodeIndex, source_map: &'a SourceMap) -> Self {
        let evidence = EvidenceTable::default();
        Self { index, source_map, is_sampling: false, evidence, reused: NodeSet::default() }
    }

    /// Judges a long list by its first elements, and by its rest only if they give no evidence.
    ///
    /// The evidence on each rest is kept, so lists that share a long tail do not all walk it.
    pub fn sampling(index: &'a NodeIndex, source_map: &'a SourceMap, known: EvidenceTable) -> Self {
        Self { is_sampling: true, evidence: known, ..Self::new(index, source_map) }
    }

    pub fn into_evidence(self) -> EvidenceTable {
        self.evidence
    }

    /// Returns the node of an old part, or `None` for a new part.
    pub fn node_of(&self, part: &Value) -> Option<NodeId> {
        self.index.node_of(part, self.source_map)
    }

    pub fn origin_of(&self, list: &Value) -> Option<NodeId> {
        self.evidence.get(list)?.origin
    }

    pub fn node_or_origin_of(&self, part: &Value) -> Option<NodeId> {
        self.node_of(part).or_else(|| self.origin_of(part))
    }

    /// Returns the old list that most elements of a new list come from, whatever its head.
    pub fn majority_of(&self, list: &Value) -> Option<NodeId> {
        self.evidence.get(list)?.majority
    }

    /// Returns the best guess, however weak, at the old list that a new list was made from.
    pub fn best_source_of(&self, list: &Value) -> Option<NodeId> {
        let evidence = self.evidence.get(list)?;
        evidence.origin.or(evidence.majority).or(evidence.weak_source)
    }

    /// Returns whether a new list contains any old part, at any depth.
    pub fn has_old_parts(&self, list: &Value) -> bool {
        self.best_source_of(list).is_some()
    }

    /// Returns whether an old part is an element of a new list, or is the origin of one.
    pub fn is_reused(&self, node: NodeId) -> bool {
        self.reused.contains(&node)
    }

    /// Gathers the evidence on `datum` and on all the new lists within it, inner lists first. Old
    /// parts, and lists that have been examined before, are not entered.
    pub fn trace(&mut self, datum: &Value) {
        if !self.is_unexamined(datum) {
            return;
        }
        // Each entry is a list, and an iterator over its parts that have not been visited.
        let mut stack = vec![(datum, self.parts_to_visit(datum))];
        while let Some((list, parts)) = stack.last_mut() {
            let new_list =
                parts.find(|part| self.is_unexamined(part) && self.node_of(part).is_none());
            match new_list {
                Some(inner) => stack.push((inner, self.parts_to_visit(inner))),
                None => {
                    self.examine(list);
                    stack.pop();
                }
            }
        }
    }

    fn is_unexamined(&self, part: &Value) -> bool {
        part.is_container() && self.evidence.get(part).is_none()
    }

    fn parts_to_visit<'v>(&self, list: &'v Value) -> impl Iterator<Item = &'v Value> + use<'v> {
        let voters = self.voters(list);
        voters.children.chain(voters.rest)
    }

    fn voters<'v>(&self, list: &'v Value) -> Voters<'v> {
        let rest = if self.is_sampling { rest_after_sample(list) } else { None };
        let count = if rest.is_some() { SAMPLE_LEN } else { usize::MAX };
        Voters { children: Children::of(list).take(count), rest }
    }

    /// Lets the children of a new list vote on its origin, and records the result as its
    /// *evidence*. The new lists within it must have been examined already.
    ///
    /// Usually all the children vote. When sampling, only the first `SAMPLE_LEN` do, and the rest
    /// of the list supplies any evidence that they leave missing.
    fn examine(&mut self, list: &Value) {
        let voters = self.voters(list);
        let mut votes = VoteCount::new(list, self.source_map);
        for child in voters.children {
            if let Some(node) = self.node_or_origin_of(child) {
                self.reused.insert(node);
                votes.add_vote(child, node);
            } else if let Some(source) = self.best_source_of(child) {
                // A new `(wrapper "s")` has no origin and so no vote. But the list that its `"s"`
                // comes from is still a last-resort guess.
                votes.add_weak_source(source);
            }
        }
        let mut evidence = votes.finish();
        // A child with the same head may have been given the origin that belongs to `list`.
        if evidence.origin.is_none() {
            evidence.origin = self.take_origin_from_child(list);
        }
        if let Some(rest_after_sample) = voters.rest {
            self.fill_in_from_rest(&mut evidence, rest_after_sample);
        }
        self.evidence.insert(list, evidence);
    }

    /// Completes the evidence on a long list, of which only the first `SAMPLE_LEN` elements voted.
    /// The `rest` of the list is an old part, or has been examined as a list of its own.
    fn fill_in_from_rest(&self, evidence: &mut Evidence, rest: &Value) {
        let of_rest = self.evidence.get(rest).copied().unwrap_or_default();
        evidence.majority = evidence.majority.or(self.node_of(rest)).or(of_rest.majority);
        evidence.weak_source = evidence.weak_source.or(of_rest.weak_source);
    }

    /// If a child was given the origin that belongs to `list`, removes and returns that origin.
    ///
    /// Say `(group a (x) (group b))` becomes `(group a (group b (x)))`. The inner list has the same
    /// head as the old outer list, and holds its `(x)`, so it gets that list as its origin. The
    /// name after the head shows the mistake: it is the new outer list that is called `a`.
    fn take_origin_from_child(&mut self, list: &Value) -> Option<NodeId> {
        let map = self.source_map;
        let child = self.voters(list).children.find(|child| {
            let Some(origin) = self.origin_of(child) else { return false };
            start_alike(list, origin, map)
                && have_same_name(list, origin, map)
                && !have_same_name(child, origin, map)
        })?;
        self.evidence.get_mut(child)?.origin.take()
    }

    /// Corrects the vote for a new list that has elements of several old lists. If one of those is
    /// `replaced`, whose position the new list now has, that becomes its origin.
    ///
    /// From `(k "a") (k "b" "c" "d")` to `(k "a" "b" "c") (k "d")`, the vote gives both new lists
    /// the second old list. This gives the first new list the first old one.
    pub fn prefer_replaced_list(&mut self, list: &Value, replaced: NodeId) {
        let Some(voted_origin) = self.origin_of(list) else { return };
        if self.is_reused(replaced) {
            return;
        }
        let has_other_head =
            head_symbol(list).is_some() && !start_alike(list, replaced, self.source_map);
        let was_in_replaced = |child: &Value| {
            let node = self.node_or_origin_of(child);
            node.is_some_and(|node| self.source_map.parent(node) == replaced)
        };
        if has_other_head || !Children::of(list).any(was_in_replaced) {
            return;
        }
        // The list that won the vote is free again, and may be the source of another new list.
        self.reused.remove(&voted_origin);
        self.reused.insert(replaced);
        if let Some(evidence) = self.evidence.get_mut(list) {
            evidence.origin = Some(replaced);
        }
    }
}

/// Returns what follows the first `SAMPLE_LEN` elements of a list, if it has more elements.
fn rest_after_sample(list: &Value) -> Option<&Value> {
    let mut rest = list;
    for _ in 0..SAMPLE_LEN {
        let [_, cdr] = rest.fields()?;
        rest = cdr;
    }
    if rest.is_pair() { Some(rest) } else { None }
}

/// Returns whether both lists have the same atom after their heads, as in `(define name …)`.
fn have_same_name(new_list: &Value, old_list: NodeId, source_map: &SourceMap) -> bool {
    let Some(new_name) = new_list.get(1) else { return false };
    let Some(old_name) = source_map.children(old_list).nth(1) else { return false };
    !new_name.is_container() && new_name.to_string() == source_map.text_of(old_name)
}
