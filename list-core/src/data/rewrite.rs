//! Replacing parts of a tree, while sharing all that does not change.
//!
//! The rewriter walks the datum depth first, with its own stack, and *offers* each part to the
//! caller's callback. A list or vector that the callback does not replace is *opened*, and its
//! children are offered in turn. Each child that is replaced leaves a *change*: its index and its
//! new value. When the children end, the container is *closed*, and is rebuilt if it has changes.
//! Replacing `b` by `x` in `(a b c d)` makes new pairs for `a` and `x`, and shares `(c d)`.
//!
//! The *outcome* of a part is `Some` new value, or `None` if the part has not changed. The rewriter
//! remembers the outcome of each shared container, and of each shared tail of a list, by address.
//! So it rewrites each only once, however many paths lead to it.

use std::convert::Infallible;

use super::Children;
use crate::repr::{Builder, Held};
use crate::table::AddressMap;
use crate::{Persistent, Value};

impl Value {
    /// Offers `replace` each part from the top: the whole, then its elements, vector slots and any
    /// dotted tail, and so on. `Some` replaces the part, and is not entered.
    ///
    /// What does not change is shared with this datum; if nothing does, the result is `eq?` to it.
    /// A list or vector that is reached in several ways is rewritten once, so the time is linear in
    /// the distinct pairs.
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
                rewriter.report(outcome);
            } else if let Some(replacement) = replace(part)? {
                rewriter.finish(part, outcome_of(part, replacement));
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

/// A part that is replaced by itself has not changed.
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
    known_containers: AddressMap<Outcome>,
    /// A tail is never offered, so its outcome may differ from that of the same list as an element.
    known_tails: AddressMap<Outcome>,
    outcome_of_whole: Outcome,
}

/// A list or vector whose children are being rewritten.
struct OpenContainer<'a> {
    original: &'a Value,
    children: Children<'a>,
    /// How many children have been taken from `children`.
    children_taken: usize,
    /// Where its entries start in `Rewriter::changes`.
    first_change: usize,
    /// Where its entries start in `Rewriter::open_tails`.
    first_tail: usize,
}

/// A new value for the child at `index`, or for the whole tail that starts there.
struct Change {
    index: usize,
    new: Value,
}

/// A tail of a list, from the element at `index` on, that another path may lead to.
struct SharedTail<'a> {
    index: usize,
    original: &'a Value,
}

impl<'a> OpenContainer<'a> {
    /// Returns what is left of the list, if it starts with a shared pair. The whole list does not
    /// count as a tail.
    #[inline]
    fn shared_tail(&self) -> Option<SharedTail<'a>> {
        let rest = self.children.rest_of_list()?;
        if self.children_taken > 0 && rest.is_pair() && is_shared_container(rest) {
            Some(SharedTail { index: self.children_taken, original: rest })
        } else {
            None
        }
    }
}

impl<'a> Rewriter<'a> {
    /// Returns the outcome of a shared container that has been rewritten before.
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
    fn finish(&mut self, part: &Value, outcome: Outcome) {
        if is_shared_container(part) {
            self.known_containers.insert(part.address(), outcome.clone());
        }
        self.report(outcome);
    }

    /// Passes the outcome of the current part to the container that holds the part. If no container
    /// is open, the part is the whole datum.
    #[inline]
    fn report(&mut self, outcome: Outcome) {
        let Some(new) = outcome else { return };
        match self.open_containers.last() {
            Some(parent) => {
                // The current part is the child that was taken last.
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

            if let Some(tail) = innermost.shared_tail() {
                if let Some(outcome) = self.known_tails.get(&tail.original.address()) {
                    // The rest of this list has been rewritten before, as a tail of another list.
                    let new_tail = outcome.clone().map(|new| Change { index: tail.index, new });
                    self.close_innermost(new_tail);
                    continue;
                }
                // The outcome of this tail will be remembered when the list is closed.
                self.open_tails.push(tail);
            }

            if let Some(child) = innermost.children.next() {
                innermost.children_taken += 1;
                return Some(child);
            }
            self.close_innermost(None);
        }
    }

    /// Closes the innermost container: rebuilds it if anything in it has changed, and passes on the
    /// outcome. `new_tail` replaces the rest of a list, from its index on.
    fn close_innermost(&mut self, new_tail: Option<Change>) {
        let Some(closed) = self.open_containers.pop() else { return };
        let original = closed.original;

        let has_changes = self.changes.len() > closed.first_change || new_tail.is_some();
        let outcome = if has_changes {
            let changes = self.changes.drain(closed.first_change..);
            match original.slots() {
                Some(slots) => Some(changed_vector(slots, changes)),
                None => Some(changed_list(original, changes, new_tail)),
            }
        } else {
            None
        };

        let rewritten = outcome.as_ref().unwrap_or(original);
        self.remember_tails(closed.first_tail, rewritten);
        self.finish(original, outcome);
    }

    /// Remembers the outcome of each shared tail of the list that is being closed. They are the
    /// open tails from `first_tail` on. Each has become the tail of `rewritten` at the same index.
    #[inline]
    fn remember_tails(&mut self, first_tail: usize, rewritten: &Value) {
        let mut rest = rewritten;
        let mut rest_index = 0;
        for tail in self.open_tails.drain(first_tail..) {
            while rest_index < tail.index
                && let Some([_, cdr]) = rest.fields()
            {
                rest = cdr;
                rest_index += 1;
            }
            let outcome = outcome_of(tail.original, rest.clone());
            self.known_tails.insert(tail.original.address(), outcome);
        }
    }
}

fn changed_vector(original: &[Value], changes: impl Iterator<Item = Change>) -> Value {
    let mut slots = original.to_vec();
    for change in changes {
        slots[change.index] = change.new;
    }
    Value::vector(slots)
}

/// Returns `original` with the changes made, which must be in order of index. `new_tail` replaces
/// the rest of the list, from its index on. Without it, the pairs after the last change are shared.
fn changed_list(
    original: &Value,
    changes: impl Iterator<Item = Change>,
    new_tail: Option<Change>,
) -> Value {
    let mut list = Builder::default();
    let mut rest = original;
    let mut rest_index = 0;
    for change in changes {
        rest = copy_elements(rest, change.index - rest_index, &mut list);
        let Some([_replaced, cdr]) = rest.fields() else {
            // No element is left, so the child that has changed is the dotted tail.
            return list.finish(change.new);
        };
        list.push(change.new);
        rest = cdr;
        rest_index = change.index + 1;
    }

    match new_tail {
        Some(tail) => {
            copy_elements(rest, tail.index - rest_index, &mut list);
            list.finish(tail.new)
        }
        None => list.finish(rest.clone()),
    }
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
