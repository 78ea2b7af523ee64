//! Changing a [`List`].
//!
//! A cell that the list alone owns is *unshared*, and is changed in place. From the first *shared*
//! cell on, another list can reach all the cells, so they are copied as far as the change needs.
//!
//! The user's code (a callback, `Clone` or `Drop`) may panic. So whenever it runs, the list's length
//! agrees with its chain of cells.

use std::cmp::Ordering;
use std::mem;

use super::{IterMut, List};
use crate::repr::{Front, Link, LinkBuilder};
use crate::typed::collection::{drop_then_return, sorted_front_indices};

impl<T> List<T> {
    /// Adds an element in front, in constant time.
    #[inline]
    pub fn push_front(&mut self, item: T) {
        self.head.push(item);
        self.len += 1;
    }

    /// Removes and returns the first element, but only if no other list shares it. It takes
    /// constant time, and never clones.
    ///
    /// It returns `None`, and changes nothing, if the list is empty or the element is shared. Use
    /// it to drop a deep tree of lists in a loop, as the manual's page on list types shows.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// let tail = List::from([2]);
    /// let mut list = tail.clone();
    /// list.push_front(1);
    /// assert_eq!(list.pop_front_unique(), Some(1));
    /// assert_eq!(list.pop_front_unique(), None); // `tail` has this element too.
    /// drop(tail);
    /// assert_eq!(list.pop_front_unique(), Some(2));
    /// ```
    #[inline]
    pub fn pop_front_unique(&mut self) -> Option<T> {
        let item = self.head.pop_unshared()?;
        self.len -= 1;
        Some(item)
    }
}

impl<T: Clone> List<T> {
    /// Removes and returns the first element, in constant time. The element is cloned only if
    /// another list shares it.
    #[inline]
    pub fn pop_front(&mut self) -> Option<T> {
        self.pop_front_unique().or_else(|| {
            let item = self.first()?.clone();
            *self = self.rest()?;
            Some(item)
        })
    }

    /// Returns a mutable reference to the element at `index`, in O(`index`) time. Shared cells up
    /// to that element are copied.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// let mut counts = List::from([0, 0]);
    /// *counts.get_mut(1).unwrap() += 1;
    /// assert_eq!((counts[1], counts.get_mut(2)), (1, None));
    /// ```
    #[must_use]
    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        if index >= self.len {
            return None;
        }
        self.head.link_after(index).split_mut().map(|(item, _)| item)
    }

    /// Iterates over mutable references to the elements, from the front. A shared cell is copied
    /// when it is reached. `for_each` copies faster than a `for` loop, because it always reaches
    /// every cell.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// let mut prices = List::from([1, 2]);
    /// prices.iter_mut().for_each(|price| *price *= 10);
    /// assert_eq!(prices.to_vec(), [10, 20]);
    /// ```
    #[inline]
    pub fn iter_mut(&mut self) -> IterMut<'_, T> {
        IterMut::new(self)
    }

    /// Keeps only the elements that pass `test`, in linear time. It tests each element once, in
    /// order. Shared cells are copied only up to the last removed element.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// let mut numbers = List::from([1, 2, 3]);
    /// numbers.retain(|n| n % 2 == 1);
    /// assert_eq!(numbers.to_vec(), [1, 3]);
    /// ```
    #[inline]
    pub fn retain(&mut self, mut test: impl FnMut(&T) -> bool) {
        // The list's own cells are filtered in place. The shared cells after them are left.
        let shared = self.head.retain_unshared(&mut self.len, &mut test);

        // A shared element that passes is copied only when a later one fails. So the cells after
        // the last failure stay shared.
        let mut copies = LinkBuilder::default();
        let mut uncopied = &*shared;
        let mut passed_since_failure = 0;
        let mut removed = 0;
        let mut untested = uncopied;
        while let Some((item, rest)) = untested.split() {
            if test(item) {
                passed_since_failure += 1;
            } else {
                uncopied.copy_into(&mut copies, passed_since_failure);
                passed_since_failure = 0;
                uncopied = rest;
                removed += 1;
            }
            untested = rest;
        }

        let (kept, _copied_count) = copies.finish(uncopied.clone());
        self.len -= removed;
        *shared = kept;
    }

    /// Sorts stably, in O(n log n) time and linear space. The cells are linked in the new order.
    /// Shared cells are copied only up to the last element that moves.
    ///
    /// # Panics
    ///
    /// Like [`slice::sort_by`], this may panic if `compare` is not a total order. The list is then
    /// unchanged.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// let mut words = List::from(["pair", "cdr", "car"]);
    /// words.sort_by(|a, b| a.len().cmp(&b.len()));
    /// assert_eq!(words.to_string(), "(cdr car pair)");
    /// ```
    pub fn sort_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering) {
        let order = sorted_front_indices(self.iter(), compare);
        // This copies any shared cells that must move, and detaches the tail that stays in order.
        let mut sorted = self.head.link_after(order.len()).take();

        // Take the front apart into single cells, and link those onto the tail, last first.
        let mut cells = Vec::with_capacity(order.len());
        for _ in &order {
            let mut cell = Link::EMPTY;
            move_first(&mut self.head, &mut cell);
            cells.push(cell);
        }
        for &index in order.iter().rev() {
            move_first(&mut cells[index], &mut sorted);
        }
        self.head = sorted;
    }

    /// Returns the list in reverse order, in linear time. Cells that only this list owns are
    /// reused, and shared cells are copied.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// let mut path = List::new();
    /// path.push_front("usr");
    /// path.push_front("bin");
    /// assert_eq!(path.reversed().to_vec(), ["usr", "bin"]);
    /// ```
    #[inline]
    pub fn reversed(self) -> Self {
        let mut rest = self.head;
        let mut head = Link::EMPTY;
        while move_first(&mut rest, &mut head) {}
        // Any cells that are left are shared.
        for item in rest.items() {
            head.push(item.clone());
        }
        drop_then_return(rest, Self { head, len: self.len })
    }

    /// Adds elements at the end, in time linear in the whole list.
    pub(in crate::typed) fn push_all_back(&mut self, items: impl Iterator<Item = T>) {
        self.end_with(items.collect());
    }

    /// Appends `back` without copying its cells. Any shared cells of this list are copied.
    pub(in crate::typed) fn end_with(&mut self, back: Self) {
        if !back.is_empty() {
            *self.head.link_after(self.len) = back.head;
            self.len += back.len;
        }
    }
}

/// Moves the first cell of `from` to the front of `onto`. Returns false, and moves nothing, if `from`
/// is empty or that cell is shared.
#[inline]
fn move_first<T>(from: &mut Link<T>, onto: &mut Link<T>) -> bool {
    let Front::Unshared { rest, .. } = from.split_unshared() else { return false };
    // The first swap links the cell to the chain of `onto`, and parks the cell's old rest in `onto`.
    // The second gives that old rest to `from`, and the cell to `onto`.
    mem::swap(rest, onto);
    mem::swap(from, onto);
    true
}
