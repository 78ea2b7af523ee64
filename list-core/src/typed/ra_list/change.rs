//! Changing a [`RaList`].

use std::cmp::Ordering;
use std::sync::Arc;

use super::{IterMut, Node, RaList, Tree, tree};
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
            Link::cons(tree(item, Some([Arc::clone(left), Arc::clone(right)])), rest.clone())
        } else {
            Link::cons(tree(item, None), self.trees.take())
        };
    }

    /// Moves the first element out, unless it is shared.
    fn pop_unshared(&mut self) -> Option<T> {
        match Arc::try_unwrap(self.trees.pop_unshared()?) {
            Ok(Node { item, children, .. }) => {
                children.into_iter().flatten().rev().for_each(|half| _ = self.trees.push(half));
                self.len -= 1;
                Some(item)
            }
            Err(shared) => {
                self.trees.push(shared);
                None
            }
        }
    }
}

impl<T: Clone> RaList<T> {
    /// Takes the first element off, in constant time. It is cloned only if another list shares it.
    pub fn pop_front(&mut self) -> Option<T> {
        self.pop_unshared().or_else(|| {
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
        while let Some((side, within)) = node.step_to(index) {
            (node, index) = (Arc::make_mut(&mut node.children.as_mut()?[side]), within);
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
        let count = verdicts.iter().rposition(|passes| !passes).map_or(0, |last| last + 1);
        let mut verdicts = verdicts.into_iter();
        Front::of(self, count).items.retain(|_| verdicts.next() == Some(true));
    }

    /// Sorts stably, in O(n log n) time and linear space. What follows the last element that moves
    /// stays as it is.
    ///
    /// # Panics
    ///
    /// It may if `compare` is no total order, as [`slice::sort_by`] may. The list is then unchanged.
    pub fn sort_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering) {
        let order = sorted_front(self.iter(), compare);
        let mut front = Front::of(self, order.len());
        let mut items = Vec::from_iter(front.items.drain(..).map(Some));
        front.items.extend(order.into_iter().filter_map(|index| items[index].take()));
    }

    /// The list in opposite order, in linear time. Only shared elements are cloned.
    pub fn reversed(self) -> Self {
        let mut reversed = Self::new();
        self.into_iter().for_each(|item| reversed.push_front(item));
        reversed
    }

    pub(in crate::typed) fn end_with(&mut self, back: Self) {
        if !back.is_empty() {
            let len = self.len;
            assert!(len.checked_add(back.len).is_some(), "a list has at most usize::MAX elements");
            *Front::of(self, len).list = back;
        }
    }

    /// A list with `update` applied to the element at `index`, which shares all but the path to it.
    /// With the old list kept, this does less counting than `get_mut` on a clone.
    pub(crate) fn updated(&self, index: usize, update: impl FnOnce(&T) -> T) -> Option<Self> {
        let (target, index, rest) = self.locate(index)?;
        let mut front = LinkBuilder::default();
        let earlier = self.trees.items().take_while(|tree| !std::ptr::eq(*tree, target));
        earlier.for_each(|tree| front.push(Arc::clone(tree)));
        front.push(updated_tree(target, index, update));
        Some(Self { trees: front.finish(rest.clone()).0, len: self.len })
    }
}

fn updated_tree<T: Clone>(node: &Node<T>, index: usize, update: impl FnOnce(&T) -> T) -> Tree<T> {
    let children = match &node.children {
        Some([left, right]) if index > left.size => {
            [Arc::clone(left), updated_tree(right, index - 1 - left.size, update)]
        }
        Some([left, right]) if index > 0 => {
            [updated_tree(left, index - 1, update), Arc::clone(right)]
        }
        same => return tree(update(&node.item), same.clone()),
    };
    tree(node.item.clone(), Some(children))
}

/// The first elements, taken off a list. They go back on when this is dropped, also in a panic.
struct Front<'a, T> {
    list: &'a mut RaList<T>,
    items: Vec<T>,
}

impl<'a, T: Clone> Front<'a, T> {
    fn of(list: &'a mut RaList<T>, count: usize) -> Self {
        let mut front = Self { list, items: Vec::with_capacity(count) };
        for _ in 0..count {
            front.items.extend(front.list.pop_front());
        }
        front
    }
}

impl<T> Drop for Front<'_, T> {
    fn drop(&mut self) {
        self.items.drain(..).rev().for_each(|item| self.list.push_front(item));
    }
}
