//! Visiting and replacing the parts of a tree.

use std::convert::Infallible;
use std::iter::FusedIterator;

use crate::repr::{Builder, Held};
use crate::table::AddressMap;
use crate::{Persistent, Value};

/// The elements of a list or vector, and then any dotted tail.
#[derive(Clone)]
pub(crate) struct Children<'a> {
    slots: std::slice::Iter<'a, Value>,
    /// What is left of a list.
    rest: Option<&'a Value>,
}

impl<'a> Children<'a> {
    #[inline]
    pub fn of(datum: &'a Value) -> Self {
        Self {
            slots: datum.slots().unwrap_or_default().iter(),
            rest: datum.is_pair().then_some(datum),
        }
    }
}

impl<'a> Iterator for Children<'a> {
    type Item = &'a Value;

    #[inline]
    fn next(&mut self) -> Option<&'a Value> {
        let Some(rest) = self.rest.take() else { return self.slots.next() };
        match rest.fields() {
            Some([car, cdr]) => {
                self.rest = Some(cdr);
                Some(car)
            }
            None => Some(rest).filter(|tail| !tail.is_null()),
        }
    }
}

#[inline]
fn is_shared(datum: &Value) -> bool {
    datum.is_container() && Held::<Persistent>::new(datum).may_be_shared()
}

/// A list or vector whose children are being rewritten.
struct Open<'a> {
    whole: &'a Value,
    children: Children<'a>,
    taken: usize,
    /// Where its entries start in the list of changes, and in that of shared tails.
    first_change: usize,
    first_tail: usize,
}

/// What each shared part has become. `None` if it has not changed.
type Outcomes = AddressMap<Option<Value>>;

#[derive(Default)]
struct Rewriter<'a> {
    open: Vec<Open<'a>>,
    /// The children of the open parts that have changed, each with its index.
    changes: Vec<(usize, Value)>,
    /// The shared tails that the open lists have passed, each with its index.
    tails: Vec<(usize, &'a Value)>,
    parts: Outcomes,
    /// Apart from `parts`, because a tail is not itself offered.
    known_tails: Outcomes,
}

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
        let (mut rewriter, mut part) = (Rewriter::default(), self);
        loop {
            let known = is_shared(part).then(|| rewriter.parts.get(&part.address())).flatten();
            let mut outcome = match known {
                Some(known) => known.clone(),
                None => rewriter.enter_unless(part, replace(part)?),
            };
            part = loop {
                match rewriter.advance(outcome) {
                    Step::Offer(next) => break next,
                    Step::Closed(result) => outcome = result,
                    Step::Done(result) => return Ok(result.unwrap_or_else(|| self.clone())),
                }
            };
        }
    }

    /// The parts that [`rewrite`](Self::rewrite) offers, in its order. One that is shared comes
    /// each time it is reached.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// let form = scheme! { (f (g x) . y) };
    /// assert_eq!(Vec::from_iter(form.parts().filter_map(Value::as_symbol)), ["f", "g", "x", "y"]);
    /// ```
    pub fn parts(&self) -> impl FusedIterator<Item = &Self> + Clone {
        let mut open = vec![Children { slots: std::slice::from_ref(self).iter(), rest: None }];
        let next = move || {
            loop {
                match open.last_mut()?.next() {
                    Some(part) => {
                        open.extend(part.is_container().then(|| Children::of(part)));
                        return Some(part);
                    }
                    None => _ = open.pop(),
                }
            }
        };
        std::iter::from_fn(next).fuse()
    }
}

enum Step<'a> {
    Offer(&'a Value),
    /// The innermost open part has ended, with this outcome.
    Closed(Option<Value>),
    Done(Option<Value>),
}

impl<'a> Rewriter<'a> {
    #[inline]
    fn enter_unless(&mut self, part: &'a Value, replacement: Option<Value>) -> Option<Value> {
        if replacement.is_none() && part.is_container() {
            let (first_change, first_tail) = (self.changes.len(), self.tails.len());
            self.open.push(Open {
                whole: part,
                children: Children::of(part),
                taken: 0,
                first_change,
                first_tail,
            });
            return None;
        }
        let outcome = replacement.filter(|new| new.address() != part.address());
        if is_shared(part) {
            self.parts.insert(part.address(), outcome.clone());
        }
        outcome
    }

    /// Takes the outcome of the latest child.
    #[inline]
    fn advance(&mut self, outcome: Option<Value>) -> Step<'a> {
        let Some(open) = self.open.last_mut() else { return Step::Done(outcome) };
        self.changes.extend(outcome.map(|new| (open.taken - 1, new)));
        if let Some(tail) =
            open.children.rest.filter(|tail| open.taken > 0 && tail.is_pair() && is_shared(tail))
        {
            if let Some(known) = self.known_tails.get(&tail.address()) {
                let new_tail = known.clone().map(|new| (open.taken, new));
                return Step::Closed(self.close(new_tail));
            }
            self.tails.push((open.taken, tail));
        }
        open.taken += 1;
        open.children.next().map_or_else(|| Step::Closed(self.close(None)), Step::Offer)
    }

    /// Ends the innermost part. `new_tail` replaces all of a list from that index on.
    fn close(&mut self, new_tail: Option<(usize, Value)>) -> Option<Value> {
        let Open { whole, first_change, first_tail, .. } = self.open.pop()?;
        let changes = self.changes.drain(first_change..);
        let outcome = match whole.slots() {
            _ if changes.len() == 0 && new_tail.is_none() => None,
            None => Some(changed_list(whole, changes, new_tail)),
            Some(slots) => {
                let mut slots = slots.to_vec();
                changes.for_each(|(index, new)| slots[index] = new);
                Some(Value::vector(slots))
            }
        };
        let (mut rest, mut at) = (outcome.as_ref().unwrap_or(whole), 0);
        for (index, tail) in self.tails.drain(first_tail..) {
            rest = (std::mem::replace(&mut at, index)..index)
                .fold(rest, |rest, _| rest.fields().map_or(rest, |[_, cdr]| cdr));
            self.known_tails
                .insert(tail.address(), (rest.address() != tail.address()).then(|| rest.clone()));
        }
        if is_shared(whole) {
            self.parts.insert(whole.address(), outcome.clone());
        }
        outcome
    }
}

/// New pairs as far as the last change, and the old ones after it.
fn changed_list(
    mut rest: &Value,
    changes: impl Iterator<Item = (usize, Value)>,
    new_tail: Option<(usize, Value)>,
) -> Value {
    let (mut list, mut at) = (Builder::default(), 0);
    let mut copy_up_to = |list: &mut Builder<Persistent>, index: usize, replaced: usize| {
        while let Some([car, cdr]) = rest.fields().filter(|_| at < index + replaced) {
            if at < index {
                list.push(car.clone());
            }
            (rest, at) = (cdr, at + 1);
        }
        at > index
    };
    for (index, new) in changes {
        if !copy_up_to(&mut list, index, 1) {
            return list.finish(new);
        }
        list.push(new);
    }
    match new_tail {
        Some((index, tail)) => {
            copy_up_to(&mut list, index, 0);
            list.finish(tail)
        }
        None => list.finish(rest.clone()),
    }
}
