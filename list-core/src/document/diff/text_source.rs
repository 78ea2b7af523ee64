//! Choosing where the text of a new element comes from.
//!
//! A *node* is a datum as it was written in the old text, and a *slot* is the position of an old
//! element. An element's *counterpart* is the old part that it is or was made from. Its text is:
//!
//! 1. *Copied*, if it is an old part, or an atom that equals its probable counterpart.
//! 2. *Rebuilt* element by element, if it is a list that can use the brackets of an old list, or
//!    that has old parts within it. An old list whose text cannot be copied is rebuilt too.
//! 3. *Fresh* from the pretty-printer, in any other case.
//!
//! A *label* is the `#0=` before a shared part, and a *reference* is a `#0#` that repeats that
//! part.

use super::{Capitals, Planner};
use crate::data::Children;
use crate::document::plan::{ListId, ListScope, TextSource};
use crate::read::NodeId;
use crate::{Value, View};

/// Where a new element is to be written.
#[derive(Clone, Copy)]
pub(super) struct Destination {
    /// The slot that the element fills, or `None` if it is inserted.
    pub slot: Option<NodeId>,
    /// The old element that it was probably made from, judging by its value or position.
    pub probable_counterpart: Option<NodeId>,
    /// Whether it is written after a dot.
    pub is_tail: bool,
    /// The scope of the list that it is in.
    pub scope: ListScope,
}

pub(super) struct TextChoice {
    pub text: TextSource,
    pub counterpart: Option<NodeId>,
}

impl<'a> Planner<'a, '_> {
    /// Chooses the text of a part that goes `to` some position. It is copied from the old text if possible.
    /// Otherwise a list may be rebuilt element by element, and anything else is printed afresh.
    pub(super) fn choose_text(&mut self, datum: &'a Value, to: Destination) -> TextChoice {
        let counterpart = self.node_with_same_datum(datum, to);
        // The text of a `#0#` is at its `#0=`. Any other node has its own text.
        let node_with_text = counterpart.and_then(|node| self.source_map.labels.resolve(node));
        let text = match node_with_text {
            Some(node) if self.can_copy(datum, node, to) => TextSource::Copied(node),
            // An old list that cannot be copied whole still keeps its brackets and slots.
            Some(old_list) if datum.is_container() => {
                TextSource::Rebuilt(self.find_or_add_list(datum, Some(old_list), to))
            }
            // A new list, even `()`, may be able to use the brackets of an old one.
            _ if datum.is_container() || datum.is_null() => {
                return self.text_for_new_list(datum, to);
            }
            // This is a new atom, or an old one whose text cannot be copied.
            _ => TextSource::Fresh,
        };
        TextChoice { text, counterpart }
    }

    /// Returns the node whose text spells `datum`. An old part has its own node. A new atom uses the
    /// node of its probable counterpart, if the two are equal: so a new `80` keeps the text `#x50`.
    fn node_with_same_datum(&mut self, datum: &Value, to: Destination) -> Option<NodeId> {
        let node = match self.origins.node_of(datum) {
            Some(node) => node,
            None if datum.is_container() => return None,
            None => to.probable_counterpart.filter(|&old| self.old_tree.datum_of(old) == datum)?,
        };
        // The `quote` of `'a` has the text `'`, which would not read as a symbol on its own.
        if self.source_map.is_mark(node) { None } else { Some(node) }
    }

    /// Returns whether the text of `node` will still read as `datum` at the destination. Two things
    /// in a text depend on its surroundings: labels, and capital letters after `#!fold-case`.
    fn can_copy(&self, datum: &Value, node: NodeId, to: Destination) -> bool {
        // A top-level form in its own slot has all its labels, and follows the same directives.
        let is_unmoved_form = to.slot == Some(node) && self.source_map.is_top_level(node);
        if is_unmoved_form {
            return true;
        }
        // A copied `#0=` could clash with another, and a copied `#0#` could lack its `#0=`.
        if self.source_map.has_labels_within(node) {
            return false;
        }
        // After `#!fold-case`, the symbol `Foo` reads as `foo`, but a string keeps its case. `reprint`
        // asks for `Respell` only when a text with copied capitals has read back as other datums.
        let must_respell_capitals = self.capitals == Capitals::Respell;
        let is_string = datum.as_str().is_some();
        let may_change_case = must_respell_capitals
            && !is_string
            && self.source_map.text_of(node).contains(char::is_uppercase);
        !may_change_case
    }

    /// Chooses the text of a list or vector that is not an old part. It is rebuilt if any old text
    /// can be used in it, and is otherwise printed afresh.
    fn text_for_new_list(&mut self, datum: &'a Value, to: Destination) -> TextChoice {
        // `replaced` and `replaced_list` differ only if the new list replaces a `#0#`. The first is then
        // the `#0#`, which owns the comments, and the second is the list at `#0=`, which has the brackets.
        let replaced = to.probable_counterpart;
        let replaced_list = replaced.and_then(|node| self.source_map.labels.resolve(node));
        // If `#0=(a)` and its `#0#` have both become `(b)`, they still share one planned list.
        if let Some(list) = replaced_list.and_then(|node| self.planned_list_to_share(datum, node)) {
            return TextChoice { text: TextSource::Rebuilt(list), counterpart: replaced };
        }

        // Use the brackets of the list that its elements came from, or else of the one it replaces.
        let mut candidates = [self.origins.origin_of(datum), replaced_list].into_iter().flatten();
        let old_list = candidates.find(|&old| self.should_reuse_brackets(datum, old));
        // The list gets the comments of the old list whose brackets it uses, or of the `#0#` for that list.
        let uses_replaced_brackets = old_list.is_some() && old_list == replaced_list;
        let counterpart = if uses_replaced_brackets { replaced } else { old_list };
        let text = if old_list.is_some() || self.may_contain_old_text(datum, to) {
            TextSource::Rebuilt(self.find_or_add_list(datum, old_list, to))
        } else {
            TextSource::Fresh
        };
        TextChoice { text, counterpart }
    }

    /// Returns the planned list that already stands for the old list `node`, if `node` has a label
    /// and that list equals `datum`. A rewrite makes two such copies of a part that is shared as an
    /// element and as a tail, and the text should still share it.
    fn planned_list_to_share(&self, datum: &Value, node: NodeId) -> Option<ListId> {
        let has_label = self.source_map.labels.label_of(node).is_some();
        let list = *self.planned_list_by_old_list.get(node)?;
        if has_label && self.plan[list].datum == datum { Some(list) } else { None }
    }

    /// Returns whether a new list may have old parts or labels in it, which the pretty-printer
    /// would lose.
    fn may_contain_old_text(&self, datum: &Value, to: Destination) -> bool {
        // The search for old parts does not examine the rest of a list, so any tail may have some.
        datum.is_container()
            && (to.is_tail || self.is_among_labels(to) || self.origins.has_old_parts(datum))
    }

    /// Returns whether the old text has labels around the destination, or in the part it replaces.
    fn is_among_labels(&self, to: Destination) -> bool {
        to.scope.has_labels || to.slot.is_some_and(|slot| self.source_map.has_labels_within(slot))
    }

    /// Returns the planned list that writes `datum` element by element.
    ///
    /// A list may appear several times in the new forms. It is planned once, and written as `#0=` and
    /// `#0#`, only if the old text had labels in or around it. An edit must not bring labels into a
    /// file that has none, so elsewhere each appearance is written out in full.
    fn find_or_add_list(
        &mut self,
        datum: &'a Value,
        old_list: Option<NodeId>,
        to: Destination,
    ) -> ListId {
        let has_labels = self.is_among_labels(to)
            || old_list.is_some_and(|list| self.source_map.has_labels_within(list));
        if has_labels && let Some(&planned) = self.shareable_lists.get(&datum.address()) {
            self.plan[planned].needs_label = true;
            return planned;
        }
        self.add_list(datum, old_list, ListScope { has_labels, ..to.scope })
    }

    /// Returns whether a new list or vector should be written with the brackets and layout of the old
    /// part `node`. If so, a new `(b c)` in place of `[a  c]` is written as `[b  c]`.
    fn should_reuse_brackets(&mut self, new: &Value, node: NodeId) -> bool {
        // The brackets must be of the right kind, and no other new list may have taken them.
        let old = self.old_tree.datum_of(node);
        let are_both_lists = has_list_brackets(old) && has_list_brackets(new);
        let are_both_vectors = has_vector_brackets(old) && has_vector_brackets(new);
        let is_same_kind = are_both_lists || are_both_vectors;
        let is_already_used = self.planned_list_by_old_list.contains(node);
        if is_already_used || !is_same_kind {
            return false;
        }
        let old_head = Children::of(old).next();
        let new_head = Children::of(new).next();
        // The old opener may be a *mark*, which also spells the first element: `'a` is `(quote a)`.
        // That `'` suits a new `(quote b)`, but neither `(list b)` nor `(quote b c)`.
        if self.source_map.has_mark(node) {
            return old_head == new_head && fits_after_mark(new);
        }
        // The old opener is a plain one, but the new vector may need a mark. Emacs's record `#s(a)`
        // is a vector whose first element is a `Marker`, and only the opener `#s(` spells that.
        let needs_own_opener =
            are_both_vectors && new_head.is_some_and(|head| matches!(head.view(), View::Marker(_)));
        if needs_own_opener {
            return false;
        }
        // If the old part was empty or the new one is `()`, there is no layout to keep. The old brackets
        // are then worth using only if comments would stay between them, as in `(#|note|#)`.
        if old_head.is_none() || new.is_null() {
            return self.comments.has_comments_when_emptied(node);
        }
        true
    }
}

fn has_list_brackets(datum: &Value) -> bool {
    datum.is_pair() || datum.is_null()
}

fn has_vector_brackets(datum: &Value) -> bool {
    datum.is_container() && !datum.is_pair()
}

/// Returns whether `datum` has the right length to be written with a mark as its first element. A
/// mark such as `'` must be followed by exactly one datum, and one such as `#s(` by at least one.
fn fits_after_mark(datum: &Value) -> bool {
    if has_list_brackets(datum) {
        datum.is_list() && datum.iter().count() == 2
    } else {
        datum.get(1).is_some()
    }
}
