//! Replacing parts of a tree, while sharing all that does not change.
//!
//! The rewriter walks the datum depth first, and *offers* each part to the caller's callback. A
//! list or vector that is not replaced is *opened*: its children (elements and any dotted tail) are
//! offered in turn. Each child that is replaced adds a *change*, an index and a new value, to the
//! stack `changes`. After its last child, the container is *closed*, and rebuilt if it has changes.
//!
//! The *outcome* of a part is `Some` new value, or `None` if it has not changed. The outcomes of
//! shared parts are remembered by address, so that each is rewritten only once. That includes a
//! *shared tail*, such as `(c d)` if `(a c d)` and `(b c d)` end in the same pairs. Such a tail
//! waits on the stack `open_tails` from when the walk enters it until its list is closed. Its
//! outcome then goes into the map `known_tails`.
//!
//! Replacing `b` by `x` in `(a b c d)` makes new pairs for `a` and `x`, and shares `(c d)`.

use std::convert::Infallible;

use super::Children;
use crate::repr::{Builder, Held};
use crate::table::AddressMap;
use crate::{Persistent, Value};

impl Value {
    /// Calls `replace` on the whole datum, then on its list or vector elements and any dotted tail,
    /// and so on. A result of `Some` replaces the part, and is not visited itself.
    ///
    /// Unchanged parts are shared with this datum. If nothing changes, the result is `eq?` to it. A
    /// shared list or vector is rewritten only once, so the time is linear in the distinct pairs.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// let simpler = scheme! { (f (+ x 0) #((+ y 0))) }.rewrite(|part| {
    ///     scheme_match! { part, (+ ,term 0) => Some(term.clone()), _ => None }
    /// });
    /// assert_eq!(simpler, scheme! { (f x #(y)) });
    /// ```
    pub fn rewrite<'a>(&'a self, mut replace: impl FnMut(&'a Self) -> Option<Self>) -> Self {
        let Ok(result) = self.try_rewrite(|part| Ok::<_, Infallible>(replace(part)));
        result
    }

    /// [`rewrite`](Self::rewrite) with a callback that can fail.
    ///
    /// # Errors
    ///
    /// Stops at the callback's first error, and returns it.
    pub fn try_rewrite<'a, E>(
        &'a self,
        mut replace: impl FnMut(&'a Self) -> Result<Option<Self>, E>,
    ) -> Result<Self, E> {
        let mut rewriter = Rewriter::default();
        let mut next = Some(self);
        while let Some(part) = next {
            if let Some(outcome) = rewriter.known_outcome(part) {
                rewriter.report_to_parent(outcome);
            } else if let Some(replacement) = replace(part)? {
                rewriter.remember_and_report(part, outcome_of(part, replacement));
            } else if part.is_container() {
                rewriter.open(part);
            }
            next = rewriter.next_part();
        }
        Ok(rewriter.outcome_of_whole.unwrap_or_else(|| self.clone()))
    }
}

/// The new value of a part, or `None` if the part has not changed.
type Outcome = Option<Value>;

/// Returns the outcome of replacing `old` by `new`. A part that is replaced by itself has not
/// changed.
#[inline]
fn outcome_of(old: &Value, new: Value) -> Outcome {
    if new.address() == old.address() { None } else { Some(new) }
}

#[inline]
fn is_shared_container(datum: &Value) -> bool {
    datum.is_container() && Held::<Persistent>::new(datum).may_be_shared()
}

#[derive(Default)]
struct Rewriter<'a> {
    /// The innermost container is last.
    open_containers: Vec<OpenContainer<'a>>,
    /// The changes so far to the children of all the open containers.
    changes: Vec<Change>,
    /// The shared tails that the walk has entered in all the open lists.
    open_tails: Vec<SharedTail<'a>>,
    /// The outcome of each shared list or vector that has been rewritten, by its address.
    known_containers: AddressMap<Outcome>,
    /// The same for shared tails. They need a map of their own, because a tail is never offered to
    /// the callback. So its outcome may differ from that of the same list as an element.
    known_tails: AddressMap<Outcome>,
    outcome_of_whole: Outcome,
}

/// A list or vector whose children are being rewritten.
struct OpenContainer<'a> {
    original: &'a Value,
    children: Children<'a>,
    /// How many children have been taken from `children`.
    children_taken: usize,
    /// The index in `Rewriter::changes` at which the changes to its children start.
    first_change: usize,
    /// The index in `Rewriter::open_tails` at which its shared tails start.
    first_tail: usize,
}

/// A new value for the child at `index`.
struct Change {
    index: usize,
    new: Value,
}

/// What becomes of the rest of a container, after its last change.
enum Ending {
    /// The rest stays as it is.
    Kept,
    /// All of the list from `index` on is a shared tail, which an earlier list has already rewritten
    /// to `new_tail`.
    Replaced { index: usize, new_tail: Value },
}

/// A tail of a list, from the element at `index` on, that another path may lead to.
struct SharedTail<'a> {
    index: usize,
    original: &'a Value,
}

impl SharedTail<'_> {
    /// Returns how the list must end, given the outcome that this tail had in an earlier list.
    #[inline]
    fn ending_for(&self, known_outcome: &Outcome) -> Ending {
        match known_outcome {
            Some(new_tail) => Ending::Replaced { index: self.index, new_tail: new_tail.clone() },
            None => Ending::Kept,
        }
    }
}

impl<'a> OpenContainer<'a> {
    #[inline]
    fn take_child(&mut self) -> Option<&'a Value> {
        let child = self.children.next()?;
        self.children_taken += 1;
        Some(child)
    }

    /// Returns the elements of a list that have not been offered yet, if they are a shared tail.
    /// Returns `None` for a vector, and before the first element, since a whole list is not a tail.
    #[inline]
    fn shared_tail_ahead(&self) -> Option<SharedTail<'a>> {
        let rest = self.children.rest_of_list()?;
        if self.children_taken > 0 && rest.is_pair() && is_shared_container(rest) {
            Some(SharedTail { index: self.children_taken, original: rest })
        } else {
            None
        }
    }
}

impl<'a> Rewriter<'a> {
    /// Returns the outcome of a shared container that has been rewritten before. So `Some(None)`
    /// means that the part is known not to change, and `None` that it must be offered.
    #[inline]
    fn known_outcome(&self, part: &Value) -> Option<Outcome> {
        if !is_shared_container(part) {
            return None;
        }
        self.known_containers.get(&part.address()).cloned()
    }

    /// Makes `container` the innermost open container, so that its children are offered next.
    #[inline]
    fn open(&mut self, container: &'a Value) {
        self.open_containers.push(OpenContainer {
            original: container,
            children: Children::of(container),
            children_taken: 0,
            first_change: self.changes.len(),
            first_tail: self.open_tails.len(),
        });
    }

    /// Reports the outcome of a part, and remembers it if another path may lead to the part.
    #[inline]
    fn remember_and_report(&mut self, part: &Value, outcome: Outcome) {
        if is_shared_container(part) {
            self.known_containers.insert(part.address(), outcome.clone());
        }
        self.report_to_parent(outcome);
    }

    /// Records the outcome of the part that has just been rewritten, as a change to its parent,
    /// which is the innermost open container. If no container is open, the part is the whole datum.
    #[inline]
    fn report_to_parent(&mut self, outcome: Outcome) {
        // A part that has not changed needs no record.
        let Some(new) = outcome else { return };
        match self.open_containers.last() {
            Some(parent) => {
                // The part is the last child that `next_part` has taken from the parent.
                let index = parent.children_taken - 1;
                self.changes.push(Change { index, new });
            }
            None => self.outcome_of_whole = Some(new),
        }
    }

    /// Returns the next part to offer, or `None` once no container is open. On the way, it closes
    /// each container that has nothing left to rewrite.
    #[inline]
    fn next_part(&mut self) -> Option<&'a Value> {
        loop {
            let innermost = self.open_containers.last_mut()?;

            if let Some(tail) = innermost.shared_tail_ahead() {
                if let Some(earlier_outcome) = self.known_tails.get(&tail.original.address()) {
                    // An earlier list had the same tail. This list ends in that tail's outcome, so its
                    // remaining elements are not offered.
                    self.close_innermost(tail.ending_for(earlier_outcome));
                    continue;
                }
                // The walk enters this tail for the first time, and must rewrite its elements.
                self.open_tails.push(tail);
            }

            match innermost.take_child() {
                Some(child) => return Some(child),
                None => self.close_innermost(Ending::Kept),
            }
        }
    }

    /// Closes the innermost container: rebuilds it if anything in it has changed, and reports the
    /// outcome to its parent.
    fn close_innermost(&mut self, ending: Ending) {
        let Some(closed) = self.open_containers.pop() else { return };
        let outcome = self.apply_changes(&closed, ending);

        let rewritten = outcome.as_ref().unwrap_or(closed.original);
        self.remember_tails(closed.first_tail, rewritten);
        self.remember_and_report(closed.original, outcome);
    }

    /// Takes the container's changes off the stack, and returns a copy of it with the changes made.
    /// `ending` says whether a list keeps its tail or gets a new one. Returns `None` if nothing in
    /// the container has changed.
    #[inline]
    fn apply_changes(&mut self, container: &OpenContainer<'a>, ending: Ending) -> Outcome {
        let has_changed_child = self.changes.len() > container.first_change;
        if !has_changed_child && matches!(ending, Ending::Kept) {
            return None;
        }
        let changes = self.changes.drain(container.first_change..);
        match container.original.slots() {
            Some(slots) => Some(changed_vector(slots, changes)),
            None => Some(changed_list(container.original, changes, ending)),
        }
    }

    /// Remembers the outcome of each shared tail of a list that has become `rewritten`. The list's
    /// tails are in `open_tails` from `first_tail` on, from left to right.
    ///
    /// If `(a c d)` has become `(a x d)`, its tail at index 1 has the outcome `(x d)`.
    #[inline]
    fn remember_tails(&mut self, first_tail: usize, rewritten: &Value) {
        // One walk along `rewritten` finds all the new tails, each at the index of its old tail.
        let mut new_tail = rewritten;
        let mut elements_skipped = 0;
        for tail in self.open_tails.drain(first_tail..) {
            new_tail = skip_elements(new_tail, tail.index - elements_skipped);
            elements_skipped = tail.index;
            let outcome = outcome_of(tail.original, new_tail.clone());
            self.known_tails.insert(tail.original.address(), outcome);
        }
    }
}

/// Returns a new vector, with the elements of `original` and the changes made.
fn changed_vector(original: &[Value], changes: impl Iterator<Item = Change>) -> Value {
    let mut slots = original.to_vec();
    for change in changes {
        slots[change.index] = change.new;
    }
    Value::vector(slots)
}

/// Returns the list `original` with the changes made, which must be in order of index. It copies
/// the pairs up to the last change, and shares the rest. Changing index 1 of `(a b c)` to `x` gives
/// `(a x c)`, which shares `(c)`.
///
/// If `ending` replaces a tail, the copying goes on up to that tail, and the new tail ends the list.
fn changed_list(original: &Value, changes: impl Iterator<Item = Change>, ending: Ending) -> Value {
    let mut list = Builder::default();
    // `rest` is what has not been copied yet, and `rest_index` is where it starts in `original`.
    let mut rest = original;
    let mut rest_index = 0;
    for change in changes {
        let unchanged_count = change.index - rest_index;
        rest = copy_elements(rest, unchanged_count, &mut list);
        let Some([_replaced, cdr]) = rest.fields() else {
            // No element is left, so the child that has changed is the dotted tail.
            return list.finish(change.new);
        };
        list.push(change.new);
        rest = cdr;
        rest_index = change.index + 1;
    }

    match ending {
        Ending::Kept => list.finish(rest.clone()),
        Ending::Replaced { index, new_tail } => {
            copy_elements(rest, index - rest_index, &mut list);
            list.finish(new_tail)
        }
    }
}

/// Returns the tail that follows the first `count` elements of `list`.
#[inline]
fn skip_elements(list: &Value, count: usize) -> &Value {
    let mut rest = list;
    for _ in 0..count {
        let Some([_, cdr]) = rest.fields() else { break };
        rest = cdr;
    }
    rest
}

/// Pushes the first `count` elements of `list` onto `copy`, and returns the tail that follows them.
#[inline]
fn copy_elements<'a>(list: &'a Value, count: usize, copy: &mut Builder<Persistent>) -> &'a Value {
    let mut rest = list;
    for _ in 0..count {
        let Some([car, cdr]) = rest.fields() else { break };
        copy.push(car.clone());
        rest = cdr;
    }
    rest
}
