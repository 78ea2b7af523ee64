//! Finding the *origin* of each new list: the old list that it was made from.
//!
//! A rewrite that changes one element must rebuild all the lists around it, so their addresses are
//! new. But their other elements are still old parts, each with a *node* in the old text. Those
//! elements vote for the list that they were in, as `votes.rs` describes. Inner lists are
//! examined first, and then vote as their origins would.
//!
//! If `(a (b "s" 1))` becomes `(a (b "s" 2))`, then `"s"` gives the inner list its origin, and the
//! inner list gives the outer one its origin. The symbols `a` and `b` have no vote, because a copy
//! of a small atom has no identity. A list's *head* is the symbol that it starts with.

use std::iter::Take;

use super::votes::{GuessTable, OldListGuesses, VoteCount, have_same_head, head_symbol};
use crate::Value;
use crate::data::Children;
use crate::document::index::NodeIndex;
use crate::document::node_tables::NodeSet;
use crate::read::{NodeId, SourceMap};

/// The size of a *sample*: the first elements of a long list, which vote without the others.
const SAMPLE_LEN: usize = 64;

pub(in crate::document) struct Origins<'a> {
    index: &'a NodeIndex,
    source_map: &'a SourceMap,
    /// Whether a long list is judged by its first `SAMPLE_LEN` elements, and not by all of them.
    is_sampling: bool,
    guesses: GuessTable,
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
        let guesses = GuessTable::default();
        Self { index, source_map, is_sampling: false, guesses, reused: NodeSet::default() }
    }

    /// Makes a search that judges a long list by its first `SAMPLE_LEN` elements, and by its rest
    /// only if they suggest nothing. `known` holds the results of earlier searches.
    ///
    /// The guesses about each rest are kept too, so lists that share a long tail do not all walk
    /// it.
    pub fn sampling_long_lists(
        index: &'a NodeIndex,
        source_map: &'a SourceMap,
        known: GuessTable,
    ) -> Self {
        Self { is_sampling: true, guesses: known, ..Self::new(index, source_map) }
    }

    pub fn into_guesses(self) -> GuessTable {
        self.guesses
    }

    /// Returns the node of an old part, or `None` for a new part.
    pub fn node_of(&self, part: &Value) -> Option<NodeId> {
        self.index.node_of(part, self.source_map)
    }

    pub fn origin_of(&self, list: &Value) -> Option<NodeId> {
        self.guesses.get(list)?.origin
    }

    pub fn node_or_origin_of(&self, part: &Value) -> Option<NodeId> {
        self.node_of(part).or_else(|| self.origin_of(part))
    }

    /// Returns the old list that most elements of a new list come from, whatever its head.
    pub fn majority_guess_for(&self, list: &Value) -> Option<NodeId> {
        self.guesses.get(list)?.majority
    }

    /// Returns the best guess, however weak, at the old list that a new list was made from.
    pub fn best_guess_for(&self, list: &Value) -> Option<NodeId> {
        let guesses = self.guesses.get(list)?;
        guesses.origin.or(guesses.majority).or(guesses.last_resort)
    }

    /// Returns whether a new list contains any old part, at any depth.
    pub fn has_old_parts(&self, list: &Value) -> bool {
        self.best_guess_for(list).is_some()
    }

    /// Returns whether an old part is an element of a new list, or is the origin of one.
    pub fn is_reused(&self, node: NodeId) -> bool {
        self.reused.contains(&node)
    }

    /// Guesses where `datum` and all the new lists within it came from, inner lists first. Old
    /// parts, and lists that have been examined before, are not entered.
    pub fn examine_new_lists(&mut self, datum: &Value) {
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
        part.is_container() && self.guesses.get(part).is_none()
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

    /// Guesses which old list a new `list` was made from, by a vote of its children. Besides the origin,
    /// which must have the same head, it records two weaker guesses: the majority and a last resort.
    /// The new lists within `list` must have been examined already.
    fn examine(&mut self, list: &Value) {
        let voters = self.voters(list);
        let mut votes = VoteCount::new(list, self.source_map);
        for child in voters.children {
            if let Some(node) = self.node_or_origin_of(child) {
                // The old part lives on here, so no other new element may be matched with it.
                self.reused.insert(node);
                votes.add_vote(child, node);
            } else if let Some(old_list) = self.best_guess_for(child) {
                // From `(a "s")` to `(a (wrapper "s"))`, no old list has the head `wrapper`. So that child
                // has no origin and no vote, but its `"s"` still hints at the old list.
                votes.add_last_resort(old_list);
            }
        }
        let mut guesses = votes.finish();
        // A child with the same head may have been given the origin that belongs to `list`.
        if guesses.origin.is_none() {
            guesses.origin = self.reclaim_origin_from_child(list);
        }
        // If only the first elements of a long list have voted, its rest supplies missing guesses.
        if let Some(rest) = voters.rest {
            self.fill_in_from_rest(&mut guesses, rest);
        }
        self.guesses.insert(list, guesses);
    }

    /// Completes the guesses about a long list, of which only the first `SAMPLE_LEN` elements
    /// voted. The `rest` of the list is an old part, or has been examined as a list of its own.
    fn fill_in_from_rest(&self, guesses: &mut OldListGuesses, rest: &Value) {
        let of_rest = self.guesses.get(rest).copied().unwrap_or_default();
        guesses.majority = guesses.majority.or(self.node_of(rest)).or(of_rest.majority);
        guesses.last_resort = guesses.last_resort.or(of_rest.last_resort);
    }

    /// If the vote gave a child the origin that belongs to `list`, removes and returns that origin.
    ///
    /// ```text
    /// old: (dir top (file))
    /// new: (dir top (dir sub (file)))
    /// ```
    ///
    /// The child `(dir sub …)` holds the old `(file)` and has the head `dir`, so the vote took it
    /// for the old list. But only the outer list has kept the *name* after the head, `top`.
    fn reclaim_origin_from_child(&mut self, list: &Value) -> Option<NodeId> {
        let map = self.source_map;
        let child = self.voters(list).children.find(|child| {
            let Some(origin) = self.origin_of(child) else { return false };
            have_same_head(list, origin, map)
                && have_same_name(list, origin, map)
                && !have_same_name(child, origin, map)
        })?;
        self.guesses.get_mut(child)?.origin.take()
    }

    /// Corrects the vote for a new list that has elements of several old lists. If one of those
    /// lists is `replaced`, whose position the new list now has, that becomes its origin.
    ///
    /// From `(k "a") (k "b" "c" "d")` to `(k "a" "b" "c") (k "d")`, the first new list has two
    /// elements of `(k "b" …)`, which wins the vote. This changes its origin to `(k "a")`.
    pub fn correct_origin_by_position(&mut self, list: &Value, replaced: NodeId) {
        let Some(voted_origin) = self.origin_of(list) else { return };
        if self.is_reused(replaced) {
            return;
        }
        let has_other_head =
            head_symbol(list).is_some() && !have_same_head(list, replaced, self.source_map);
        let was_in_replaced = |child: &Value| {
            let node = self.node_or_origin_of(child);
            node.is_some_and(|node| self.source_map.parent(node) == replaced)
        };
        if has_other_head || !Children::of(list).any(was_in_replaced) {
            return;
        }
        // The list that won the vote is free again, so another new list may be matched with it.
        self.reused.remove(&voted_origin);
        self.reused.insert(replaced);
        if let Some(guesses) = self.guesses.get_mut(list) {
            guesses.origin = Some(replaced);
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
