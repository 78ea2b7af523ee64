//! Changing a [`RaList`].
//!
//! The list is a chain of complete binary trees. A tree has its first element at the root, followed
//! by its left *half* and its right half. So adding an element in front joins the first two trees
//! under a new root if they are of one size, and taking it off turns its halves back into trees.
//!
//! A node that another list shares is never changed, but copied. Only the front of the list can
//! grow or shrink, so larger changes take elements off into a `Vec`, and then put them back.

use std::cmp::Ordering;
use std::collections::VecDeque;
use std::{mem, ptr};

use super::tree::{Step, Tree, new_tree};
use super::{IterMut, Location, RaList};
use crate::repr::LinkBuilder;
use crate::typed::collection::sorted_front_indices;

impl<T> RaList<T> {
    /// Adds an element in front, in constant time.
    ///
    /// # Panics
    ///
    /// Panics if the list already has `usize::MAX` elements. A list from `make_list` is always much
    /// shorter.
    #[inline]
    pub fn push_front(&mut self, item: T) {
        self.len = self.len.checked_add(1).expect("a list has at most usize::MAX elements");
        let halves = self.take_equal_trees();
        self.trees.push(new_tree(item, halves));
    }

    /// Takes the first two trees off the list, if they are of one size.
    #[inline]
    fn take_equal_trees(&mut self) -> Option<[Tree<T>; 2]> {
        let (first, rest) = self.trees.split()?;
        let (second, _) = rest.split()?;
        if first.size() != second.size() {
            return None;
        }
        Some([self.trees.pop()?, self.trees.pop()?])
    }

    /// Removes and returns the first element, but only if nothing else shares it. It takes constant
    /// time, and never clones.
    ///
    /// It returns `None`, and changes nothing, if the list is empty or the element is shared. An
    /// element can be shared with another list, or with other indices of a list from `make_list`.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// let mut list = RaList::from([1, 2]);
    /// let copy = list.clone();
    /// assert_eq!(list.pop_front_unique(), None);
    /// drop(copy);
    /// assert_eq!(list.pop_front_unique(), Some(1));
    /// ```
    pub fn pop_front_unique(&mut self) -> Option<T> {
        let first_tree = self.trees.pop_unshared()?;
        match first_tree.try_unwrap() {
            Ok(root) => {
                let (item, halves) = root.into_parts();
                if let Some([left, right]) = halves {
                    self.trees.push(right);
                    self.trees.push(left);
                }
                self.len -= 1;
                Some(item)
            }
            Err(shared_tree) => {
                self.trees.push(shared_tree);
                None
            }
        }
    }
}

impl<T: Clone> RaList<T> {
    /// Removes and returns the first element, in constant time. The element is cloned only if
    /// another list shares it.
    pub fn pop_front(&mut self) -> Option<T> {
        self.pop_front_unique().or_else(|| {
            let item = self.first()?.clone();
            *self = self.rest()?;
            Some(item)
        })
    }

    /// Returns a mutable reference to the element at `index`, in O(min(`index`, log n)) time. At
    /// most the tree nodes on the path to that element are copied.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// let before: RaList<u32> = (0..1000).collect();
    /// let mut after = before.clone();
    /// *after.get_mut(900).unwrap() = 0;
    /// assert_eq!((before[900], after[900]), (900, 0));
    /// ```
    #[must_use]
    pub fn get_mut(&mut self, mut index: usize) -> Option<&mut T> {
        if index >= self.len {
            return None;
        }
        let (mut tree, mut rest) = self.trees.split_mut()?;
        while index >= tree.size() {
            index -= tree.size();
            (tree, rest) = rest.split_mut()?;
        }
        let mut node = tree.make_mut();
        while let Some(step) = Step::towards(index, node.half_size()) {
            let (_, halves) = node.parts_mut();
            node = halves?[step.side].make_mut();
            index = step.index_in_half;
        }
        Some(&mut node.item)
    }

    /// Iterates over mutable references to the elements, from the front. A shared element is copied
    /// when it is reached.
    pub fn iter_mut(&mut self) -> IterMut<'_, T> {
        IterMut::new(self)
    }

    /// Keeps only the elements that pass `test`, in linear time. It tests each element once, in
    /// order. The part of the list after the last removed element stays as it is.
    pub fn retain(&mut self, test: impl FnMut(&T) -> bool) {
        let verdicts = Vec::from_iter(self.iter().map(test));
        let Some(last_removed) = verdicts.iter().rposition(|passes| !passes) else { return };

        let mut front = DetachedFront::take(self, last_removed + 1);
        let mut verdicts = verdicts.into_iter();
        front.items.retain(|_| verdicts.next() == Some(true));
        front.put_back();
    }

    /// Sorts stably, in O(n log n) time and linear space. The part of the list after the last
    /// element that moves stays as it is.
    ///
    /// # Panics
    ///
    /// Like [`slice::sort_by`], this may panic if `compare` is not a total order. The list is then
    /// unchanged.
    pub fn sort_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering) {
        let order = sorted_front_indices(self.iter(), compare);
        let mut front = DetachedFront::take(self, order.len());
        // Each element is wrapped in an `Option`, so that it can be moved out by its index.
        let mut unsorted = Vec::from_iter(front.items.drain(..).map(Some));
        front.items.extend(order.into_iter().filter_map(|index| unsorted[index].take()));
        front.put_back();
    }

    /// Returns the list in reverse order, in linear time. Only shared elements are cloned.
    pub fn reversed(self) -> Self {
        let mut reversed = Self::new();
        for item in self {
            reversed.push_front(item);
        }
        reversed
    }

    /// Adds elements at the end, in time linear in the whole list.
    ///
    /// Only the front can grow. So to add `d` to `(a b c)`, the elements first move one index
    /// towards the front, which gives `(b c d)`. Then `a`, which has dropped out, is pushed in
    /// front.
    pub(in crate::typed) fn push_all_back(&mut self, items: impl Iterator<Item = T>) {
        let items = VecDeque::from_iter(items);
        if items.is_empty() {
            return;
        }
        let shifted_out = self.shift_in_at_back(items);
        for item in shifted_out.into_iter().rev() {
            self.push_front(item);
        }
    }

    /// Shifts the elements of `queue` in at the back of the list, and returns as many from its
    /// front. `(a b c)` with `[d, e]` becomes `(c d e)`, and gives `[a, b]`.
    ///
    /// The queue must not be empty.
    #[inline]
    fn shift_in_at_back(&mut self, mut queue: VecDeque<T>) -> VecDeque<T> {
        // Any shared elements are cloned here, so a `Clone` that panics leaves the order as it was.
        let slots = Vec::from_iter(self.iter_mut());
        // From the back, each slot takes the queue's last element, and its old one joins the queue.
        for slot in slots.into_iter().rev() {
            let new_item = queue.pop_back().expect("each turn puts back as many as it takes");
            let old_item = mem::replace(slot, new_item);
            queue.push_front(old_item);
        }
        queue
    }

    /// Appends `back` without copying its trees. All the elements of this list are taken off, and
    /// then pushed onto the front of `back`. So the time is linear in the length of this list.
    pub(in crate::typed) fn end_with(&mut self, back: Self) {
        if back.is_empty() {
            return;
        }
        let len = self.len;
        assert!(len.checked_add(back.len).is_some(), "a list has at most usize::MAX elements");

        let front = DetachedFront::take(self, len);
        *front.list = back;
        front.put_back();
    }

    /// Returns a list with `update` applied to the element at `index`, or `None` if there is no such
    /// element. The new list shares all but the path to that element.
    ///
    /// Calling `get_mut` on a clone could give the same list, but would update more reference
    /// counts.
    pub(crate) fn updated(&self, index: usize, update: impl FnOnce(&T) -> T) -> Option<Self> {
        let Location { tree: target, index: index_in_tree, later_trees } = self.locate(index)?;

        let mut front = LinkBuilder::default();
        for earlier_tree in self.trees_before(target) {
            front.push(earlier_tree.clone());
        }
        front.push(target.updated(index_in_tree, update));

        let (trees, _front_len) = front.finish(later_trees.clone());
        Some(Self { trees, len: self.len })
    }

    /// Iterates over the trees that come before `target`, which must be borrowed from this list.
    ///
    /// A list can hold one shared tree twice, so `target` is found by its address in the chain.
    #[inline]
    fn trees_before(&self, target: &Tree<T>) -> impl Iterator<Item = &Tree<T>> {
        self.trees.items().take_while(move |&tree| !ptr::eq(tree, target))
    }
}

/// The first elements of a list, taken off it. Dropping this guard puts them back, even in a panic.
struct DetachedFront<'a, T> {
    list: &'a mut RaList<T>,
    items: Vec<T>,
}

impl<'a, T: Clone> DetachedFront<'a, T> {
    /// Takes the first `count` elements off `list`.
    fn take(list: &'a mut RaList<T>, count: usize) -> Self {
        // The guard is made first, so that it restores the list if cloning an element panics.
        let mut front = Self { list, items: Vec::with_capacity(count) };
        for _ in 0..count {
            if let Some(item) = front.list.pop_front() {
                front.items.push(item);
            }
        }
        front
    }

    /// Pushes the detached elements back onto the front of the list. `Drop` does the work.
    #[inline]
    fn put_back(self) {
        drop(self);
    }
}

impl<T> Drop for DetachedFront<'_, T> {
    fn drop(&mut self) {
        for item in self.items.drain(..).rev() {
            self.list.push_front(item);
        }
    }
}
