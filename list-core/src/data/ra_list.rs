//! [`RaList`] and its iterators.
//!
//! It is Okasaki's skew binary random-access list: a list of complete binary trees, each read in
//! preorder, whose sizes grow strictly except that the first two may be equal. Recursion here
//! follows the height of a tree, which is at most 64.

use std::collections::HashSet;
use std::fmt;
use std::iter::FusedIterator;
use std::sync::Arc;

use super::list::sequence_traits;
use crate::repr::{Link, LinkBuilder};

/// A persistent list with logarithmic indexing and update: the random-access list of SRFI 101.
///
/// `clone`, `len`, `first`, `rest`, `push_front` and `pop_front` take constant time. Every
/// procedure that takes a list takes this too, and [`ra`](crate::ra) has those that only
/// this type supports.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let squares: RaList<u64> = (0..1000).map(|n| n * n).collect();
/// let changed = ra::list_set(&squares, 900, 0)?;
/// assert_eq!((squares[900], changed[900]), (810_000, 0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct RaList<T> {
    trees: Trees<T>,
    len: usize,
}

/// One word, so that a link to it fits in a pooled cell.
type Tree<T> = Arc<Node<T>>;
type Trees<T> = Link<Tree<T>>;

struct Node<T> {
    size: usize,
    item: T,
    children: Option<[Tree<T>; 2]>,
}

fn tree<T>(item: T, children: Option<[Tree<T>; 2]>) -> Tree<T> {
    let size = children.as_ref().map_or(1, |[half, _]| 2 * half.size + 1);
    Arc::new(Node { size, item, children })
}

impl<T> RaList<T> {
    /// The empty list.
    #[must_use]
    pub const fn new() -> Self {
        Self { trees: Link::EMPTY, len: 0 }
    }

    /// The number of elements.
    #[must_use]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no elements.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The first element.
    #[must_use]
    pub fn first(&self) -> Option<&T> {
        self.get(0)
    }

    /// All but the first element, shared with this list.
    #[must_use]
    pub fn rest(&self) -> Option<Self> {
        self.skip(1)
    }

    /// The element at `index`, in O(min(`index`, log n)) time.
    #[must_use]
    pub fn get(&self, index: usize) -> Option<&T> {
        let (mut node, mut index, _) = self.locate(index)?;
        while index > 0 {
            let half = node.size / 2;
            let side = usize::from(index > half);
            (node, index) = (&node.children.as_ref()?[side], index - 1 - side * half);
        }
        Some(&node.item)
    }

    /// Adds an element in front. Clones of the list do not see it.
    ///
    /// # Panics
    ///
    /// If the list already has `usize::MAX` elements. `make_list` stops well short of that.
    pub fn push_front(&mut self, item: T) {
        self.len = self.len.checked_add(1).expect("a list has at most usize::MAX elements");
        self.trees = if let Some((left, rest)) = self.trees.split()
            && let Some((right, rest)) = rest.split()
            && left.size == right.size
        {
            Link::cons(tree(item, Some([Arc::clone(left), Arc::clone(right)])), rest.clone())
        } else {
            Link::cons(tree(item, None), std::mem::replace(&mut self.trees, Link::EMPTY))
        };
    }

    /// Takes the first element off. Clones of the list keep it.
    pub fn pop_front(&mut self) -> Option<T>
    where
        T: Clone,
    {
        let item = self.first()?.clone();
        *self = self.rest()?;
        Some(item)
    }

    /// Iterates from the front.
    pub fn iter(&self) -> Iter<'_, T> {
        let mut items = Iter {
            list: self,
            len: self.len,
            current: None,
            branches: Vec::new(),
            trees: &self.trees,
        };
        items.enter_next();
        items
    }

    /// The tree that holds `index`, the index within it, and the trees after it.
    fn locate(&self, mut index: usize) -> Option<(&Tree<T>, usize, &Trees<T>)> {
        let (mut tree, mut rest) = self.trees.split()?;
        while index >= tree.size {
            index -= tree.size;
            (tree, rest) = rest.split()?;
        }
        Some((tree, index, rest))
    }

    /// What follows the first `count` elements.
    pub(crate) fn skip(&self, count: usize) -> Option<Self> {
        let Some(last_skipped) = count.checked_sub(1) else { return Some(self.clone()) };
        let (mut node, mut index, rest) = self.locate(last_skipped)?;
        let mut trees = rest.clone();
        while let Some([left, right]) = &node.children {
            if index > left.size {
                (node, index) = (right, index - 1 - left.size);
                continue;
            }
            trees = Link::cons(Arc::clone(right), trees);
            if index == 0 {
                trees = Link::cons(Arc::clone(left), trees);
                break;
            }
            (node, index) = (left, index - 1);
        }
        Some(Self { trees, len: self.len - count })
    }
}

impl<T: Clone> RaList<T> {
    /// `len` clones of `item`, in logarithmic time and space: both halves of each tree
    /// are one tree.
    pub(crate) fn repeat(item: &T, len: usize) -> Self {
        let mut sizes = vec![tree(item.clone(), None)];
        while let Some(half) = sizes.last().filter(|half| half.size <= len.saturating_sub(1) / 2) {
            sizes.push(tree(item.clone(), Some([Arc::clone(half), Arc::clone(half)])));
        }
        let (mut trees, mut missing) = (Link::EMPTY, len);
        for tree in sizes.iter().rev() {
            while tree.size <= missing {
                missing -= tree.size;
                trees = Link::cons(tree.clone(), trees);
            }
        }
        Self { trees, len }
    }

    /// A list with `update` applied to the element at `index`, which shares all but the path to it.
    pub(crate) fn updated(&self, index: usize, update: impl FnOnce(&T) -> T) -> Option<Self> {
        let (target, index, rest) = self.locate(index)?;
        let mut front = LinkBuilder::default();
        let mut link = &self.trees;
        while let Some((tree, after)) =
            link.split().filter(|(tree, _)| !std::ptr::eq(*tree, target))
        {
            front.push(tree.clone());
            link = after;
        }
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

impl<T> Clone for RaList<T> {
    fn clone(&self) -> Self {
        Self { trees: self.trees.clone(), len: self.len }
    }
}

impl<T> std::ops::Index<usize> for RaList<T> {
    type Output = T;

    /// Panics if `index` is out of range, as a slice does.
    #[track_caller]
    fn index(&self, index: usize) -> &T {
        let Some(item) = self.get(index) else {
            panic!("index {index} is out of range for a list of {}", self.len)
        };
        item
    }
}

impl<T> FromIterator<T> for RaList<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut list = Self::new();
        Vec::from_iter(items).into_iter().rev().for_each(|item| list.push_front(item));
        list
    }
}

impl<T: PartialEq> PartialEq for RaList<T> {
    /// Compares two large shared subtrees only once, so that what `make_list` builds in an instant
    /// can be compared in one too.
    fn eq(&self, other: &Self) -> bool {
        fn same<T: PartialEq>(
            a: &Node<T>,
            b: &Node<T>,
            seen: &mut HashSet<[*const Node<T>; 2]>,
        ) -> bool {
            if a.size > 1000 && !seen.insert([a, b]) {
                return true;
            }
            let halves = a.children.as_ref().zip(b.children.as_ref());
            a.item == b.item
                && halves.is_none_or(|(a, b)| same(&a[0], &b[0], seen) && same(&a[1], &b[1], seen))
        }
        // Lists of one length have trees of the same sizes.
        let (mut a, mut b, mut seen) = (&self.trees, &other.trees, HashSet::new());
        if self.len != other.len {
            return false;
        }
        while let Some(((a_tree, a_rest), (b_tree, b_rest))) = a.split().zip(b.split()) {
            if !same(a_tree, b_tree, &mut seen) {
                return false;
            }
            (a, b) = (a_rest, b_rest);
        }
        true
    }
}

sequence_traits!(RaList);

/// The elements of a [`RaList`], by reference.
#[must_use]
pub struct Iter<'a, T> {
    list: &'a RaList<T>,
    len: usize,
    current: Option<&'a Node<T>>,
    /// The right halves that are still to come, nearest last.
    branches: Vec<&'a Node<T>>,
    trees: &'a Trees<T>,
}

impl<'a, T> Iter<'a, T> {
    #[inline]
    pub(crate) fn peek(&self) -> Option<&'a T> {
        self.current.map(|node| &node.item)
    }

    /// What is left, shared.
    pub(crate) fn to_list(&self) -> RaList<T> {
        self.list.skip(self.list.len - self.len).unwrap_or_default()
    }

    fn enter_next(&mut self) {
        self.current = self.branches.pop().or_else(|| {
            let (tree, rest) = self.trees.split()?;
            self.trees = rest;
            Some(tree)
        });
    }
}

impl<T> Clone for Iter<'_, T> {
    fn clone(&self) -> Self {
        Self { branches: self.branches.clone(), ..*self }
    }
}

impl<'a, T> Iterator for Iter<'a, T> {
    type Item = &'a T;

    #[inline]
    fn next(&mut self) -> Option<&'a T> {
        let node = self.current?;
        self.len -= 1;
        match &node.children {
            Some([left, right]) => {
                self.current = Some(left);
                self.branches.push(right);
            }
            None => self.enter_next(),
        }
        Some(&node.item)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len, Some(self.len))
    }
}
