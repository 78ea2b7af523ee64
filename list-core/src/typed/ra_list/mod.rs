//! [`RaList`]: making one, and reading it.
//!
//! It is Okasaki's skew binary random-access list: a list of complete binary trees, each read in
//! preorder, whose sizes grow strictly except that the first two may be equal. Recursion here
//! follows the height of a tree, which is at most 64.

mod change;
mod iter;

use std::collections::HashSet;
use std::sync::Arc;

pub use iter::{IntoIter, Iter, IterMut};

use crate::repr::Link;

/// A [`List`](crate::List) with logarithmic indexing and update: the random-access list of SRFI 101.
///
/// It has the same methods, and changes in the same way: never in a clone, and in place where
/// nothing is shared. Every list procedure takes it too, and [`ra`](crate::ra) has those that only
/// this type supports.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let squares: RaList<u64> = (0..1000).map(|n| n * n).collect();
/// let mut changed = squares.clone();
/// changed[900] = 0;
/// assert_eq!((squares[900], changed[900]), (810_000, 0));
/// assert_eq!(changed.iter().rev().nth(99), Some(&0));
/// ```
#[must_use = "Scheme's procedures leave a list as it is; to change it, use `retain`, `sort_by` or `extend`, or assign this"]
pub struct RaList<T> {
    trees: Trees<T>,
    len: usize,
}

/// One word, so that a link to it fits in a pooled cell.
type Tree<T> = Arc<Node<T>>;
type Trees<T> = Link<Tree<T>>;

#[derive(Clone)]
struct Node<T> {
    size: usize,
    item: T,
    children: Option<[Tree<T>; 2]>,
}

impl<T> Node<T> {
    /// The half that holds `index`, and the index within that. `None` for the node's own element.
    #[inline]
    fn step_to(&self, index: usize) -> Option<(usize, usize)> {
        let (half, below) = (self.size / 2, index.checked_sub(1)?);
        Some(if below < half { (0, below) } else { (1, below - half) })
    }
}

#[inline]
fn tree<T>(item: T, children: Option<[Tree<T>; 2]>) -> Tree<T> {
    let size = children.as_ref().map_or(1, |[half, _]| 2 * half.size + 1);
    Arc::new(Node { size, item, children })
}

impl<T> RaList<T> {
    /// The empty list.
    pub const fn new() -> Self {
        Self { trees: Link::EMPTY, len: 0 }
    }

    /// The number of elements, in constant time.
    #[must_use]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no elements.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The first element, in constant time.
    #[must_use]
    pub fn first(&self) -> Option<&T> {
        self.get(0)
    }

    /// The last element, in logarithmic time.
    #[must_use]
    pub fn last(&self) -> Option<&T> {
        self.get(self.len.checked_sub(1)?)
    }

    /// All but the first element, shared with this list, in constant time.
    #[must_use]
    pub fn rest(&self) -> Option<Self> {
        self.skip(1)
    }

    /// The element at `index`, in O(min(`index`, log n)) time.
    #[inline]
    #[must_use]
    pub fn get(&self, index: usize) -> Option<&T> {
        let (mut node, mut index, _) = self.locate(index)?;
        while let Some((side, within)) = node.step_to(index) {
            (node, index) = (&node.children.as_ref()?[side], within);
        }
        Some(&node.item)
    }

    /// Iterates from either end. It skips in logarithmic time.
    pub fn iter(&self) -> Iter<'_, T> {
        Iter::new(self)
    }

    /// The tree that holds `index`, the index within it, and the trees after it.
    #[inline]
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
}

impl<T> Clone for RaList<T> {
    /// Takes constant time, and clones no element.
    fn clone(&self) -> Self {
        Self { trees: self.trees.clone(), len: self.len }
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
