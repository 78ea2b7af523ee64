//! The iterators of a [`RaList`].
//!
//! The list is a chain of complete binary trees. A tree's elements are in preorder: the root, then
//! the left *half*, then the right half. So an iterator goes down to the left, and keeps a stack of
//! the halves that it must come back to. When that stack is empty, it takes the next tree.
//!
//! From the back the order is the opposite: the right half, the left half, and then the root. `Iter`
//! has a second stack for that, the *back stack*. Its range of `indices` says which elements are
//! left, and so keeps the two ends from crossing.

use std::fmt;
use std::ops::Range;

use super::tree::{LEFT, Node, RIGHT, Tree};
use super::{Location, RaList, Trees};

/// An iterator over references to the elements of a [`RaList`]. It runs from both ends, and skips
/// elements in logarithmic time.
#[must_use]
pub struct Iter<'a, T> {
    list: &'a RaList<T>,
    /// The indices of the elements that are left.
    indices: Range<usize>,
    /// The node of the first of those elements.
    current: Option<&'a Node<T>>,
    /// The right halves that are still to come in the current tree, nearest last.
    right_halves: Vec<&'a Node<T>>,
    later_trees: &'a Trees<T>,
    /// What is still to come from the back within one tree, nearest last. It is filled on demand.
    back_stack: Vec<BackEntry<'a, T>>,
}

enum BackEntry<'a, T> {
    Item(&'a T),
    /// All the elements of a subtree.
    Subtree(&'a Node<T>),
}

impl<'a, T> Iter<'a, T> {
    #[inline]
    pub(super) fn new(list: &'a RaList<T>) -> Self {
        let mut iter = Self {
            list,
            indices: 0..list.len,
            current: None,
            right_halves: Vec::new(),
            later_trees: &list.trees,
            back_stack: Vec::new(),
        };
        // There are no right halves yet, so this takes the first tree.
        iter.current = iter.take_next_subtree();
        iter
    }

    /// Returns the next element, without moving past it. This and `to_list` ignore `next_back`.
    #[inline]
    pub(crate) fn peek(&self) -> Option<&'a T> {
        self.current.map(|node| &node.item)
    }

    /// Returns the list from the next element on, which shares its trees with the original.
    pub(crate) fn to_list(&self) -> RaList<T> {
        self.list.skip(self.indices.start).unwrap_or_default()
    }

    /// Returns the node that follows a leaf: the nearest right half, or else the next tree.
    #[inline]
    fn take_next_subtree(&mut self) -> Option<&'a Node<T>> {
        if let Some(half) = self.right_halves.pop() {
            return Some(half);
        }
        let (tree, rest) = self.later_trees.split()?;
        self.later_trees = rest;
        Some(tree)
    }

    /// Moves the front of the iterator to the element at `index`, by going down from the root of
    /// its tree. Returns `None` if the list has no such element.
    fn seek_front(&mut self, index: usize) -> Option<()> {
        let Location { tree, mut index, later_trees } = self.list.locate(index)?;
        let mut node: &Node<T> = tree;
        self.right_halves.clear();
        while let Some((step, halves)) = node.step_towards(index) {
            let is_right_half_still_to_come = step.side == LEFT;
            if is_right_half_still_to_come {
                self.right_halves.push(&halves[RIGHT]);
            }
            node = &halves[step.side];
            index = step.index_in_half;
        }
        self.current = Some(node);
        self.later_trees = later_trees;
        Some(())
    }

    /// Prepares to iterate backwards from the element at `index`. It fills the back stack with that
    /// element, on top, and with all that comes before it in its tree: the nodes on the path down
    /// to it, and the left halves that the path passes.
    ///
    /// Returns `None` if the list has no such element.
    fn seek_back(&mut self, index: usize) -> Option<()> {
        let Location { tree, mut index, .. } = self.list.locate(index)?;
        let mut node: &Node<T> = tree;
        self.back_stack.push(BackEntry::Item(&node.item));
        while let Some((step, halves)) = node.step_towards(index) {
            let passes_left_half = step.side == RIGHT;
            if passes_left_half {
                self.back_stack.push(BackEntry::Subtree(&halves[LEFT]));
            }
            node = &halves[step.side];
            index = step.index_in_half;
            self.back_stack.push(BackEntry::Item(&node.item));
        }
        Some(())
    }
}

impl<T> Clone for Iter<'_, T> {
    fn clone(&self) -> Self {
        Self {
            indices: self.indices.clone(),
            right_halves: self.right_halves.clone(),
            // The clone fills its own back stack, if it needs one.
            back_stack: Vec::new(),
            ..*self
        }
    }
}

impl<'a, T> Iterator for Iter<'a, T> {
    type Item = &'a T;

    #[inline]
    fn next(&mut self) -> Option<&'a T> {
        let node = self.current?;
        if self.indices.is_empty() {
            // The remaining elements have been taken from the back.
            return None;
        }

        self.indices.start += 1;
        match node.halves() {
            Some([left, right]) => {
                self.current = Some(left);
                self.right_halves.push(right);
            }
            None => self.current = self.take_next_subtree(),
        }
        Some(&node.item)
    }

    fn nth(&mut self, count: usize) -> Option<&'a T> {
        if count > 0 {
            // This removes `count` indices from the range.
            self.indices.nth(count - 1)?;
            self.seek_front(self.indices.start)?;
        }
        self.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }

    fn count(self) -> usize {
        self.indices.len()
    }

    fn last(mut self) -> Option<&'a T> {
        self.next_back()
    }
}

impl<'a, T> DoubleEndedIterator for Iter<'a, T> {
    fn next_back(&mut self) -> Option<&'a T> {
        let index = self.indices.next_back()?;
        // The stack holds one tree at a time, so it is empty at first, and again after each tree.
        if self.back_stack.is_empty() {
            self.seek_back(index)?;
        }
        loop {
            match self.back_stack.pop()? {
                BackEntry::Item(item) => return Some(item),
                // The pieces of a subtree are pushed in list order, so the last is popped first.
                BackEntry::Subtree(node) => {
                    self.back_stack.push(BackEntry::Item(&node.item));
                    if let Some([left, right]) = node.halves() {
                        self.back_stack.push(BackEntry::Subtree(left));
                        self.back_stack.push(BackEntry::Subtree(right));
                    }
                }
            }
        }
    }

    fn nth_back(&mut self, count: usize) -> Option<&'a T> {
        if count > 0 {
            // This removes `count` indices from the range. `next_back` then refills the stack.
            self.indices.nth_back(count - 1)?;
            self.back_stack.clear();
        }
        self.next_back()
    }
}

/// An iterator over mutable references to the elements of a [`RaList`]. The list is valid after
/// every step.
#[must_use]
pub struct IterMut<'a, T> {
    /// The halves that are still to come in the current tree, nearest last.
    halves: Vec<&'a mut Tree<T>>,
    /// The trees after the current one. It is an `Option` so that the reference can be moved out.
    later_trees: Option<&'a mut Trees<T>>,
    len: usize,
}

impl<'a, T> IterMut<'a, T> {
    pub(super) fn new(list: &'a mut RaList<T>) -> Self {
        Self { halves: Vec::new(), later_trees: Some(&mut list.trees), len: list.len }
    }

    /// Returns the subtree whose root is the next element: the nearest half, or else the next tree.
    fn take_next_subtree(&mut self) -> Option<&'a mut Tree<T>> {
        if let Some(half) = self.halves.pop() {
            return Some(half);
        }
        let (tree, rest) = self.later_trees.take()?.split_mut()?;
        self.later_trees = Some(rest);
        Some(tree)
    }
}

impl<'a, T: Clone> IterMut<'a, T> {
    /// Moves past the root of `subtree`, which must come from `take_next_subtree`. Returns the
    /// root's element, puts its halves on the stack, and reduces `len` by one. A shared root is
    /// copied first.
    #[inline(always)]
    fn take_root_and_push_halves(&mut self, subtree: &'a mut Tree<T>) -> &'a mut T {
        // `make_mut` may panic while it clones the element, and the iterator then loses `subtree`.
        // A length of 0 during the call makes such a panic end the iteration.
        let len_after_root = self.len - 1;
        self.len = 0;
        let (item, halves) = subtree.make_mut().parts_mut();
        self.len = len_after_root;

        if let Some([left, right]) = halves {
            self.halves.push(right);
            self.halves.push(left);
        }
        item
    }
}

impl<'a, T: Clone> Iterator for IterMut<'a, T> {
    type Item = &'a mut T;

    fn next(&mut self) -> Option<&'a mut T> {
        if self.len == 0 {
            return None;
        }
        let subtree = self.take_next_subtree()?;
        Some(self.take_root_and_push_halves(subtree))
    }

    /// Takes logarithmic time, because it skips whole subtrees without looking inside them.
    fn nth(&mut self, mut count: usize) -> Option<&'a mut T> {
        if count >= self.len {
            self.len = 0;
            return None;
        }
        while count > 0 {
            let subtree = self.take_next_subtree()?;
            let size = subtree.size();
            if size <= count {
                // Skip the whole subtree.
                count -= size;
                self.len -= size;
            } else {
                // The wanted element is in one of the halves, so skip only the root.
                self.take_root_and_push_halves(subtree);
                count -= 1;
            }
        }
        self.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len, Some(self.len))
    }

    fn last(mut self) -> Option<&'a mut T> {
        self.nth(self.len.checked_sub(1)?)
    }
}

/// An iterator that moves the elements out of a [`RaList`]. It clones those that another list
/// shares. An element taken from the back is always cloned, in logarithmic time.
#[derive(Clone)]
pub struct IntoIter<T> {
    list: RaList<T>,
    /// How many elements are left. They are the first of `list`: taking an element from the back
    /// only reduces this number.
    len: usize,
}

impl<T> IntoIter<T> {
    pub(in crate::typed) fn new(list: RaList<T>) -> Self {
        Self { len: list.len, list }
    }
}

impl<T: fmt::Debug> fmt::Debug for IntoIter<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let remaining = Vec::from_iter(self.list.iter().take(self.len));
        f.debug_tuple("IntoIter").field(&remaining).finish()
    }
}

impl<T: Clone> Iterator for IntoIter<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        if self.len == 0 {
            return None;
        }
        let item = self.list.pop_front()?;
        self.len -= 1;
        Some(item)
    }

    fn nth(&mut self, count: usize) -> Option<T> {
        let skipped = count.min(self.len);
        self.list = self.list.skip(skipped)?;
        self.len -= skipped;
        self.next()
    }

    fn last(mut self) -> Option<T> {
        self.nth(self.len.checked_sub(1)?)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len, Some(self.len))
    }
}

impl<T: Clone> DoubleEndedIterator for IntoIter<T> {
    fn next_back(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        self.list.get(self.len).cloned()
    }

    fn nth_back(&mut self, count: usize) -> Option<T> {
        self.len = self.len.saturating_sub(count);
        self.next_back()
    }
}
