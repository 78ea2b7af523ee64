//! Changing a [`List`]. Wherever code of the user's runs, the length agrees with the chain.

use std::cmp::Ordering;
use std::mem;

use super::{IterMut, List};
use crate::repr::{Link, LinkBuilder};
use crate::typed::collection::sorted_front;

impl<T> List<T> {
    /// Adds an element in front, in constant time.
    #[inline]
    pub fn push_front(&mut self, item: T) {
        self.head.push(item);
        self.len += 1;
    }

    #[inline]
    pub(super) fn pop_unshared(&mut self) -> Option<T> {
        self.head.pop_unshared().inspect(|_| self.len -= 1)
    }
}

impl<T: Clone> List<T> {
    /// Takes the first element off, in constant time. It is cloned only if another list shares it.
    #[inline]
    pub fn pop_front(&mut self) -> Option<T> {
        self.pop_unshared().or_else(|| {
            let item = self.first()?.clone();
            *self = self.rest()?;
            Some(item)
        })
    }

    /// The element at `index`, to change, in O(`index`) time. Shared cells up to it are copied.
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

    /// Iterates from the front, to change the elements. A shared cell is copied when it is reached;
    /// `for_each` does that faster than a `for` loop can, since it is sure to reach them all.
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

    /// Keeps the elements that pass `test`, which sees each once and in order, in linear time.
    /// Shared cells are copied as far as the last that is removed.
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
        let link = self.head.retain_unshared(&mut self.len, &mut test);
        let (mut kept, mut uncopied, mut waiting, mut removed) =
            (LinkBuilder::default(), &*link, 0, 0);
        let mut rest = uncopied;
        while let Some((item, after)) = rest.split() {
            if test(item) {
                waiting += 1;
            } else {
                uncopied.copy_into(&mut kept, mem::take(&mut waiting));
                (uncopied, removed) = (after, removed + 1);
            }
            rest = after;
        }
        let (kept, _) = kept.finish(uncopied.clone());
        self.len -= removed;
        *link = kept;
    }

    /// Sorts stably, in O(n log n) time and linear space. Cells are relinked, and shared ones are
    /// copied as far as the last that moves.
    ///
    /// # Panics
    ///
    /// It may if `compare` is no total order, as [`slice::sort_by`] may. The list is then unchanged.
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
        let order = sorted_front(self.iter(), compare);
        let mut sorted = self.head.link_after(order.len()).take();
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

    /// The list in opposite order, in linear time. Its own cells are relinked, and shared ones copied.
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
        let (mut rest, mut head) = (self.head, Link::EMPTY);
        while move_first(&mut rest, &mut head) {}
        for item in rest.items() {
            head.push(item.clone());
        }
        // Before the return, or a destructor that panics would leak the result.
        drop(rest);
        Self { head, len: self.len }
    }

    pub(in crate::typed) fn end_with(&mut self, back: Self) {
        if !back.is_empty() {
            *self.head.link_after(self.len) = back.head;
            self.len += back.len;
        }
    }
}

/// Moves the first cell of one chain to the front of another, unless it is shared.
#[inline]
fn move_first<T>(from: &mut Link<T>, onto: &mut Link<T>) -> bool {
    let Ok((_, rest)) = from.split_unshared() else { return false };
    mem::swap(rest, onto);
    mem::swap(from, onto);
    true
}
