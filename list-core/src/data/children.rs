//! Iterating over what a persistent datum contains, with lists seen as sequences and not as pairs.
//!
//! The *children* of a list are its elements and any dotted tail, and those of a vector are its
//! slots. The *parts* of a datum are the datum itself, its children, their children, and so on.

use std::iter::FusedIterator;

use crate::Value;

/// The elements of a list or vector, and then any dotted tail.
#[derive(Clone)]
pub(crate) struct Children<'a> {
    /// What is left of a vector.
    slots: std::slice::Iter<'a, Value>,
    /// What is left of a list.
    rest: Option<&'a Value>,
}

impl<'a> Children<'a> {
    /// Starts at the first child of a datum. An atom has no children.
    #[inline]
    pub fn of(datum: &'a Value) -> Self {
        Self {
            slots: datum.slots().unwrap_or_default().iter(),
            rest: datum.is_pair().then_some(datum),
        }
    }

    /// Returns the tail of a list that has not been iterated over yet.
    #[inline]
    pub(super) fn rest_of_list(&self) -> Option<&'a Value> {
        self.rest
    }
}

impl<'a> Iterator for Children<'a> {
    type Item = &'a Value;

    /// Returns the next child: for `(a b . c)`, first `a`, then `b`, and then `c`.
    ///
    /// The children of a list come from `self.rest`, and those of a vector from `self.slots`.
    #[inline]
    fn next(&mut self) -> Option<&'a Value> {
        let Some(rest) = self.rest.take() else {
            // This is a vector, or a list that has ended. For a list, `slots` is empty.
            return self.slots.next();
        };
        match rest.fields() {
            // `take` has emptied `self.rest`, so the list ends unless this arm fills it again.
            Some([car, cdr]) => {
                self.rest = Some(cdr);
                Some(car)
            }
            None if rest.is_null() => None,
            // A dotted tail is the last child.
            None => Some(rest),
        }
    }
}

impl Value {
    /// Iterates over the parts that [`rewrite`](Self::rewrite) visits, in the same order. A shared
    /// part appears each time it is reached.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// let form = scheme! { (f (g x) . y) };
    /// assert_eq!(Vec::from_iter(form.parts().filter_map(Value::as_symbol)), ["f", "g", "x", "y"]);
    /// ```
    pub fn parts(&self) -> impl FusedIterator<Item = &Self> + Clone {
        // The walk starts as if the datum were the only slot of a vector.
        let only_self = Children { slots: std::slice::from_ref(self).iter(), rest: None };
        let mut stack = vec![only_self];
        std::iter::from_fn(move || next_in_preorder(&mut stack)).fuse()
    }
}

/// Returns the next part of a depth-first walk. `stack` has the remaining children of each
/// container that the walk is inside, with the innermost last.
#[inline]
fn next_in_preorder<'a>(stack: &mut Vec<Children<'a>>) -> Option<&'a Value> {
    loop {
        let innermost = stack.last_mut()?;
        if let Some(part) = innermost.next() {
            if part.is_container() {
                stack.push(Children::of(part));
            }
            return Some(part);
        }
        stack.pop();
    }
}
