//! The iterators of a [`RaList`].

use std::ops::Range;
use std::sync::Arc;

use super::{Node, RaList, Tree, Trees};

/// The elements of a [`RaList`], by reference. It runs from both ends, and skips in logarithmic time.
#[must_use]
pub struct Iter<'a, T> {
    list: &'a RaList<T>,
    indices: Range<usize>,
    /// The node of the first index.
    current: Option<&'a Node<T>>,
    /// The right halves that are still to come, nearest last.
    branches: Vec<&'a Node<T>>,
    trees: &'a Trees<T>,
    /// What is still to come from the back, nearest last. Empty until that is asked for.
    behind: Vec<Behind<'a, T>>,
}

enum Behind<'a, T> {
    Item(&'a T),
    Tree(&'a Node<T>),
}

impl<'a, T> Iter<'a, T> {
    #[inline]
    pub(super) fn new(list: &'a RaList<T>) -> Self {
        let (branches, behind, trees) = (Vec::new(), Vec::new(), &list.trees);
        let mut items = Self { list, indices: 0..list.len, current: None, branches, trees, behind };
        items.enter_next();
        items
    }

    #[inline]
    pub(crate) fn peek(&self) -> Option<&'a T> {
        self.current.map(|node| &node.item)
    }

    /// The list from the next element on, shared.
    pub(crate) fn to_list(&self) -> RaList<T> {
        self.list.skip(self.indices.start).unwrap_or_default()
    }

    #[inline]
    fn enter_next(&mut self) {
        self.current = self.branches.pop().or_else(|| {
            let (tree, rest) = self.trees.split()?;
            self.trees = rest;
            Some(tree)
        });
    }

    fn seek_front(&mut self) -> Option<()> {
        let (tree, mut index, rest) = self.list.locate(self.indices.start)?;
        let mut node = &**tree;
        self.branches.clear();
        while let Some((side, within)) = node.step_to(index) {
            let halves = node.children.as_ref()?;
            self.branches.extend((side == 0).then_some(&*halves[1]));
            (node, index) = (&halves[side], within);
        }
        (self.current, self.trees) = (Some(node), rest);
        Some(())
    }

    /// Lays out what comes up to `index` in its own tree.
    fn seek_back(&mut self, index: usize) -> Option<()> {
        let (tree, mut index, _) = self.list.locate(index)?;
        let mut node = &**tree;
        self.behind.push(Behind::Item(&node.item));
        while let Some((side, within)) = node.step_to(index) {
            let halves = node.children.as_ref()?;
            self.behind.extend((side == 1).then_some(Behind::Tree(&halves[0])));
            (node, index) = (&halves[side], within);
            self.behind.push(Behind::Item(&node.item));
        }
        Some(())
    }
}

impl<T> Clone for Iter<'_, T> {
    fn clone(&self) -> Self {
        let (indices, branches) = (self.indices.clone(), self.branches.clone());
        Self { indices, branches, behind: Vec::new(), ..*self }
    }
}

impl<'a, T> Iterator for Iter<'a, T> {
    type Item = &'a T;

    #[inline]
    fn next(&mut self) -> Option<&'a T> {
        let node = self.current.filter(|_| !self.indices.is_empty())?;
        self.indices.start += 1;
        match &node.children {
            Some([left, right]) => {
                self.current = Some(left);
                self.branches.push(right);
            }
            None => self.enter_next(),
        }
        Some(&node.item)
    }

    fn nth(&mut self, count: usize) -> Option<&'a T> {
        if let Some(last_skipped) = count.checked_sub(1) {
            self.indices.nth(last_skipped)?;
            self.seek_front()?;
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
        if self.behind.is_empty() {
            self.seek_back(index)?;
        }
        loop {
            match self.behind.pop()? {
                Behind::Item(item) => return Some(item),
                Behind::Tree(node) => {
                    self.behind.push(Behind::Item(&node.item));
                    self.behind
                        .extend(node.children.iter().flatten().map(|half| Behind::Tree(half)));
                }
            }
        }
    }

    fn nth_back(&mut self, count: usize) -> Option<&'a T> {
        if let Some(last_skipped) = count.checked_sub(1) {
            self.indices.nth_back(last_skipped)?;
            self.behind.clear();
        }
        self.next_back()
    }
}

/// The elements of a [`RaList`], to change. The list is whole after every step.
#[must_use]
pub struct IterMut<'a, T> {
    /// The halves that are still to come, nearest last.
    branches: Vec<&'a mut Tree<T>>,
    trees: Option<&'a mut Trees<T>>,
    len: usize,
}

impl<'a, T> IterMut<'a, T> {
    pub(super) fn new(list: &'a mut RaList<T>) -> Self {
        Self { branches: Vec::new(), trees: Some(&mut list.trees), len: list.len }
    }
}

impl<'a, T: Clone> Iterator for IterMut<'a, T> {
    type Item = &'a mut T;

    fn next(&mut self) -> Option<&'a mut T> {
        // If a clone panics, the iterator has ended.
        let len = std::mem::take(&mut self.len).checked_sub(1)?;
        let tree = self.branches.pop().or_else(|| {
            let (tree, rest) = self.trees.take()?.split_mut()?;
            self.trees = Some(rest);
            Some(tree)
        })?;
        let Node { item, children, .. } = Arc::make_mut(tree);
        self.branches.extend(children.iter_mut().flatten().rev());
        self.len = len;
        Some(item)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len, Some(self.len))
    }
}

/// The elements of a [`RaList`], moved out of it, or cloned where another list shares them. From
/// the back, each is cloned, in logarithmic time.
#[derive(Clone, Debug)]
pub struct IntoIter<T> {
    list: RaList<T>,
    /// How many of the list's elements have not been taken from the back.
    len: usize,
}

impl<T> IntoIter<T> {
    pub(in crate::typed) fn new(list: RaList<T>) -> Self {
        Self { len: list.len, list }
    }
}

impl<T: Clone> Iterator for IntoIter<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        let len = self.len.checked_sub(1)?;
        self.list.pop_front().inspect(|_| self.len = len)
    }

    fn nth(&mut self, count: usize) -> Option<T> {
        let skipped = count.min(self.len);
        (self.list, self.len) = (self.list.skip(skipped)?, self.len - skipped);
        self.next()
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
