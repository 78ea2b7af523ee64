//! Guessing which old list a new list was made from, by a vote of its elements.
//!
//! A *node* is a datum as it was written in the old text, and the *root* is the whole text. Each
//! element of the new list that has a node votes for the old list that it was in. Two lists have
//! the same *head* if they have the same symbol first, or if neither starts with a symbol.
//!
//! Take the old forms `(f (a) (b)) (g (c))`. In the new list `(g (a) (b) (c))`, two elements vote
//! for `(f …)` and one for `(g …)`. So `(f …)` has the *majority*. But the *origin* is `(g …)`,
//! because that has the most votes of the lists with the same head.

use crate::Value;
use crate::data::Children;
use crate::document::node_tables::NodeMap;
use crate::read::{NodeId, Role, SourceMap};
use crate::table::AddressMap;

/// Three guesses at the old list that a new list was made from, the most reliable first.
#[derive(Clone, Copy, Default)]
pub(super) struct OldListGuesses {
    /// The old list with the most votes, of those with the same head as the new list.
    pub origin: Option<NodeId>,
    /// The old list with the most votes, whatever its head.
    pub majority: Option<NodeId>,
    /// An old list that only the head comes from, or that some deeper part comes from.
    pub last_resort: Option<NodeId>,
}

/// The guesses about each new list and vector that has been examined.
#[derive(Default)]
pub(in crate::document) struct GuessTable {
    by_address: AddressMap<OldListGuesses>,
    /// These clones keep the lists alive, so that no other list gets one of their addresses. Each
    /// list comes after the lists within it.
    lists: Vec<Value>,
    len_after_pruning: usize,
}

impl GuessTable {
    pub(super) fn get(&self, list: &Value) -> Option<&OldListGuesses> {
        self.by_address.get(&list.address())
    }

    pub(super) fn get_mut(&mut self, list: &Value) -> Option<&mut OldListGuesses> {
        self.by_address.get_mut(&list.address())
    }

    pub(super) fn insert(&mut self, list: &Value, guesses: OldListGuesses) {
        self.by_address.insert(list.address(), guesses);
        self.lists.push(list.clone());
    }

    /// Drops the lists that only this table still owns. It does so only when the table has doubled
    /// since the last time, so that the average cost for each list is constant.
    pub fn prune(&mut self) {
        if self.lists.len() <= 2 * self.len_after_pruning {
            return;
        }
        let old = std::mem::take(self);
        // Outer lists go first, because dropping one may leave this table as the only owner of the
        // lists within it.
        for list in old.lists.into_iter().rev() {
            let is_in_use = list.owners() != Some(1);
            if is_in_use {
                self.insert(&list, old.by_address[&list.address()]);
            }
        }
        self.lists.reverse();
        self.len_after_pruning = self.lists.len();
    }
}

/// Counts the votes of the elements of one new list. In a tie, the earlier leader wins.
pub(super) struct VoteCount<'a> {
    new_list: &'a Value,
    source_map: &'a SourceMap,
    votes: NodeMap<usize>,
    /// The votes for `guesses.origin`.
    origin_votes: usize,
    /// The votes for `guesses.majority`.
    majority_votes: usize,
    guesses: OldListGuesses,
}

impl<'a> VoteCount<'a> {
    pub fn new(new_list: &'a Value, source_map: &'a SourceMap) -> Self {
        Self {
            new_list,
            source_map,
            votes: NodeMap::new(),
            origin_votes: 0,
            majority_votes: 0,
            guesses: OldListGuesses::default(),
        }
    }

    /// Counts the vote of an element that is the old part `node`, or was made from it.
    pub fn add_vote(&mut self, element: &Value, node: NodeId) {
        let old_list = self.list_that_holds(node);
        let votes = self.votes.get(old_list).map_or(1, |earlier| earlier + 1);
        self.votes.insert(old_list, votes);
        let is_top_level = old_list == NodeId::ROOT;

        // An old head is only a weak hint. If it could win, any new list that borrowed the `f` of
        // `(f …)` would have that list as its origin.
        let is_old_head = element.is_symbol() && !is_top_level && node == old_list.next();
        if is_old_head {
            self.guesses.last_resort.get_or_insert(old_list);
            return;
        }
        if votes > self.majority_votes {
            self.majority_votes = votes;
            // The whole file would be a useless answer, so a top-level form stands for itself.
            self.guesses.majority = Some(if is_top_level { node } else { old_list });
        }
        if votes > self.origin_votes && !is_top_level && self.has_same_head_as(old_list) {
            self.origin_votes = votes;
            self.guesses.origin = Some(old_list);
        }
    }

    /// Notes a last-resort guess, from an element that has no vote but contains parts of `old_list`.
    /// Only the first such element counts.
    pub fn add_last_resort(&mut self, old_list: NodeId) {
        if self.guesses.last_resort.is_some() {
            return;
        }
        // The parent is the better guess if only it has the new list's head. From `(f (g "s"))` to
        // `(f (h "s"))`, `old_list` is `(g "s")`, but the new list was made from `(f …)`.
        let parent = self.source_map.parent(old_list);
        let parent_fits_better = parent != NodeId::ROOT
            && !self.has_same_head_as(old_list)
            && self.has_same_head_as(parent);
        self.guesses.last_resort = Some(if parent_fits_better { parent } else { old_list });
    }

    pub fn finish(mut self) -> OldListGuesses {
        // If the new list starts with no symbol, having the same head says little. So its origin must
        // then also have as many votes as any other list.
        if self.origin_votes < self.majority_votes && head_symbol(self.new_list).is_none() {
            self.guesses.origin = None;
        }
        self.guesses
    }

    /// Returns the old list that has `node` as an element. For the `b` of `(a . (b))`, that is the
    /// outer list, and not the parent node `(b)`.
    fn list_that_holds(&self, node: NodeId) -> NodeId {
        // Without a limit, a long chain such as `(a . (b . (c . …)))` would take quadratic time.
        // Beyond the limit, an element votes for one of the inner lists.
        const MAX_DOTS: usize = 7;
        let mut list = self.source_map.parent(node);
        for _ in 0..MAX_DOTS {
            let is_list_after_dot = self.source_map.role(list) == Role::Spliced;
            if !is_list_after_dot {
                break;
            }
            list = self.source_map.parent(list);
        }
        list
    }

    fn has_same_head_as(&self, old_list: NodeId) -> bool {
        have_same_head(self.new_list, old_list, self.source_map)
    }
}

/// Returns the name of the symbol that a list or vector starts with.
pub(super) fn head_symbol(list: &Value) -> Option<&str> {
    Children::of(list).next()?.as_symbol()
}

/// Returns whether both lists start with the same symbol, or neither starts with a symbol.
pub(super) fn have_same_head(new_list: &Value, old_list: NodeId, source_map: &SourceMap) -> bool {
    let old_head = source_map.children(old_list).next().unwrap_or(old_list);
    let old_text = source_map.text_of(old_head);
    match head_symbol(new_list) {
        Some(name) => old_text == name,
        // Only the old text is at hand, so a first letter is taken as the sign of a symbol.
        None => !old_text.starts_with(char::is_alphabetic),
    }
}
