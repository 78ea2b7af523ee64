//! Changing a [`RaList`].
//!
//! The list is a chain of complete binary trees. A tree has its first element at the root, followed
//! by its left *half* and its right half. So adding an element in front joins the first two trees
//! under a new root if they are of one size, and taking it off turns its halves back into trees.
//!
//! A node that another list shares is never changed, but copied. Only the front of the list can
//! grow or shrink, so larger changes take elements off into a `Vec`, and then put them back.

use std::cmp::Ordering;
use std::sync::Arc;

use super::{IterMut, Location, Node, RaList, Tree, new_tree};
use crate::repr::{Link, LinkBuilder};
use crate::typed::collection::sorted_front;

impl<T> RaList<T> {
    /// Adds an element in front, in constant time.
    ///
    /// # Panics
    ///
    /// If the list already has `usize::MAX` elements. `make_list` stops well short of that.
    #[inline]
    pub fn push_front(&mut self, item: T) {
        self.len = self.len.checked_add(1).expect("a list has at most usize::MAX elements");
        self.trees = if let Some((left, rest)) = self.trees.split()
            && let Some((right, rest)) = rest.split()
            && left.size == right.size
        {
            Link::cons(new_tree(item, Some([Arc::clone(left), Arc::clone(right)])), rest.clone())
        } else {
            Link::cons(new_tree(item, None), self.trees.take())
        };
    }

    /// Takes the first element off, but only if nothing else shares it. It takes constant time,
    /// and never clones.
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
        match Arc::try_unwrap(first_tree) {
            Ok(root) => {
                if let Some([left, right]) = root.halves {
                    self.trees.push(right);
                    self.trees.push(left);
                }
                self.len -= 1;
                Some(root.item)
            }
            Err(shared_tree) => {
                self.trees.push(shared_tree);
                None
            }
        }
    }
}

impl<T: Clone> RaList<T> {
    /// Takes the first element off, in constant time. It is cloned only if another list shares it.
    pub fn pop_front(&mut self) -> Option<T> {
        self.pop_front_unique().or_else(|| {
            let item = self.first()?.clone();
            *self = self.rest()?;
            Some(item)
        })
    }

    /// The element at `index`, to change, in O(min(`index`, log n)) time. At most the path to it
    /// is copied.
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
        while index >= tree.size {
            index -= tree.size;
            (tree, rest) = rest.split_mut()?;
        }
        let mut node = Arc::make_mut(tree);
        while let Some(descent) = node.descent_to(index) {
            node = Arc::make_mut(&mut node.halves.as_mut()?[descent.side]);
            index = descent.index;
        }
        Some(&mut node.item)
    }

    /// Iterates from the front, to change the elements. A shared one is copied when it is reached.
    pub fn iter_mut(&mut self) -> IterMut<'_, T> {
        IterMut::new(self)
    }

    /// Keeps the elements that pass `test`, which sees each once and in order, in linear time. What
    /// follows the last that is removed stays as it is.
    pub fn retain(&mut self, test: impl FnMut(&T) -> bool) {
        let verdicts = Vec::from_iter(self.iter().map(test));
        let Some(last_removed) = verdicts.iter().rposition(|passes| !passes) else { return };

        let mut front = DetachedFront::take(self, last_removed + 1);
        let mut verdicts = verdicts.into_iter();
        front.items.retain(|_| verdicts.next() == Some(true));
    }

    /// Sorts stably, in O(n log n) time and linear space. What follows the last element that moves
    /// stays as it is.
    ///
    /// # Panics
    ///
    /// It may if `compare` is no total order, as [`slice::sort_by`] may. The list is then unchanged.
    pub fn sort_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering) {
        let order = sorted_front(self.iter(), compare);
        let mut front = DetachedFront::take(self, order.len());
        // Each element is wrapped in an `Option`, so that it can be moved out by its index.
        let mut unsorted = Vec::from_iter(front.items.drain(..).map(Some));
        front.items.extend(order.into_iter().filter_map(|index| unsorted[index].take()));
    }

    /// The list in opposite order, in linear time. Only shared elements are cloned.
    pub fn reversed(self) -> Self {
        let mut reversed = Self::new();
        for item in self {
            reversed.push_front(item);
        }
        reversed
    }

    /// Appends `back`, whose trees are not copied. It takes time linear in this list.
    pub(in crate::typed) fn end_with(&mut self, back: Self) {
        if back.is_empty() {
            return;
        }
        let len = self.len;
        assert!(len.checked_add(back.len).is_some(), "a list has at most usize::MAX elements");

        // Take all the elements off. Dropping `front` then puts them back, in front of `back`.
        let front = DetachedFront::take(self, len);
        *front.list = back;
    }

    /// Returns a list with `update` applied to the element at `index`, or `None` if there is no such
    /// element. The new list shares all but the path to that element.
    ///
    /// This updates fewer reference counts than `get_mut` on a clone would.
    pub(crate) fn updated(&self, index: usize, update: impl FnOnce(&T) -> T) -> Option<Self> {
        let Location { tree: target, index, later_trees } = self.locate(index)?;

        let mut front = LinkBuilder::default();
        // This compares the addresses of the list's links: two links may hold the same tree.
        for earlier_tree in self.trees.items().take_while(|tree| !std::ptr::eq(*tree, target)) {
            front.push(Arc::clone(earlier_tree));
        }
        front.push(updated_tree(target, index, update));

        let (trees, _) = front.finish(later_trees.clone());
        Some(Self { trees, len: self.len })
    }
}

/// Returns a tree with `update` applied to the element at `index`. Only the nodes on the path to
/// that element are new.
fn updated_tree<T: Clone>(node: &Node<T>, index: usize, update: impl FnOnce(&T) -> T) -> Tree<T> {
    // Index 0 is the root, `1..=left.size` is the left half, and the rest is the right half.
    let halves = match &node.halves {
        Some([left, right]) if index > left.size => {
            [Arc::clone(left), updated_tree(right, index - 1 - left.size, update)]
        }
        Some([left, right]) if index > 0 => {
            [updated_tree(left, index - 1, update), Arc::clone(right)]
        }
        _ => return new_tree(update(&node.item), node.halves.clone()),
    };
    new_tree(node.item.clone(), Some(halves))
}

/// The first elements, taken off a list. They go back on when this is dropped, also in a panic.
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
}

impl<T> Drop for DetachedFront<'_, T> {
    fn drop(&mut self) {
        for item in self.items.drain(..).rev() {
            self.list.push_front(item);
        }
    }
}
