//! The complete binary trees that a `RaList` is made of.
//!
//! A tree has 1, 3, 7, … elements, in preorder. Index 0 is at the *root*. Then comes the left
//! *half*, and then the right half, which is a tree of the same size. A *leaf* has no halves.
//!
//! ```text
//!       0
//!    1     4        the indices in a tree of 7
//!   2 3   5 6
//! ```
//!
//! Recursion here follows the height of a tree, which is at most 64.

use std::collections::HashSet;

use crate::repr::{PoolArc, PoolBox};

/// A tree is one word, so that a link to it fits in a cell of the pool.
pub(super) type Tree<T> = PoolArc<Node<T>>;

#[derive(Clone)]
pub(super) struct Node<T> {
    pub item: T,
    /// The halves are in a box, so that a node with a one-word element fits in a cell of the pool.
    halves: Option<PoolBox<Halves<T>>>,
}

#[derive(Clone)]
struct Halves<T> {
    trees: [Tree<T>; 2],
    /// The number of elements in each of the two.
    size: usize,
}

/// The index of each half in the array of both.
pub(super) const LEFT: usize = 0;
pub(super) const RIGHT: usize = 1;

/// One step down from a node, towards an element.
pub(super) struct Descent {
    /// `LEFT` or `RIGHT`: the half that holds the element.
    pub side: usize,
    /// The element's index within that half.
    pub index: usize,
}

impl Descent {
    /// Returns the step towards the element at `index`, from a node whose halves have `half_size`
    /// elements each. Returns `None` if it is the node's own element.
    #[inline]
    fn new(index: usize, half_size: usize) -> Option<Self> {
        let index_below = index.checked_sub(1)?;
        let side = if index_below < half_size { LEFT } else { RIGHT };
        // The right half skips `half_size` elements. Multiplying avoids a branch that the
        // processor could not predict.
        Some(Self { side, index: index_below - side * half_size })
    }
}

/// Makes a tree with `item` at the root. The halves must be of one size.
#[inline]
pub(super) fn new_tree<T>(item: T, halves: Option<[Tree<T>; 2]>) -> Tree<T> {
    let halves = halves.map(|trees| PoolBox::new(Halves { size: trees[LEFT].size(), trees }));
    PoolArc::new(Node { item, halves })
}

impl<T> Node<T> {
    /// Returns the number of elements in the tree that has this node as its root.
    #[inline]
    pub fn size(&self) -> usize {
        2 * self.half_size() + 1
    }

    #[inline]
    fn half_size(&self) -> usize {
        self.halves.as_ref().map_or(0, |halves| halves.size)
    }

    #[inline]
    pub fn halves(&self) -> Option<&[Tree<T>; 2]> {
        self.halves.as_ref().map(|halves| &halves.trees)
    }

    /// Lends the node's element and its halves for changing.
    #[inline]
    pub fn parts_mut(&mut self) -> (&mut T, Option<&mut [Tree<T>; 2]>) {
        (&mut self.item, self.halves.as_mut().map(|halves| &mut halves.trees))
    }

    /// Takes the node apart, into its element and its halves.
    #[inline]
    pub fn into_parts(self) -> (T, Option<[Tree<T>; 2]>) {
        (self.item, self.halves.map(|halves| halves.into_inner().trees))
    }

    /// Returns the step towards the element at `index`, or `None` if that is the node's own element.
    #[inline]
    pub fn descent_to(&self, index: usize) -> Option<Descent> {
        Descent::new(index, self.half_size())
    }

    /// Returns the step towards the element at `index`, and the node's two halves. Returns `None`
    /// if that is the node's own element. The element must be in the tree.
    #[inline]
    pub fn descent_and_halves(&self, index: usize) -> Option<(Descent, &[Tree<T>; 2])> {
        Some((self.descent_to(index)?, self.halves()?))
    }

    /// Returns the element at `index`, which must be in the tree.
    #[inline]
    pub fn get(&self, mut index: usize) -> Option<&T> {
        let mut node = self;
        // Halving this at each level is faster than waiting for each node to load its own.
        let mut half_size = self.half_size();
        while let Some(descent) = Descent::new(index, half_size) {
            node = &node.halves()?[descent.side];
            index = descent.index;
            half_size /= 2;
        }
        Some(&node.item)
    }
}

impl<T: Clone> Node<T> {
    /// Returns a tree with `update` applied to the element at `index`. Only the nodes on the path
    /// to that element are new.
    pub fn updated(&self, index: usize, update: impl FnOnce(&T) -> T) -> Tree<T> {
        let Some((descent, [left, right])) = self.descent_and_halves(index) else {
            return new_tree(update(&self.item), self.halves().cloned());
        };
        let halves = if descent.side == LEFT {
            [left.updated(descent.index, update), right.clone()]
        } else {
            [left.clone(), right.updated(descent.index, update)]
        };
        new_tree(self.item.clone(), Some(halves))
    }
}

impl<T: PartialEq> Node<T> {
    /// Returns whether two trees of one size have equal elements.
    ///
    /// `compared` has the addresses of the large subtrees that have been compared with each other.
    /// They were equal, or the comparison would have ended, so they are skipped when they come again.
    pub fn has_equal_items(&self, other: &Self, compared: &mut HashSet<[*const Self; 2]>) -> bool {
        let (Some([left, right]), Some([other_left, other_right])) =
            (self.halves(), other.halves())
        else {
            return self.item == other.item;
        };

        // Smaller trees are not worth the cost of the set.
        const MAX_UNRECORDED_SIZE: usize = 1000;
        if self.size() > MAX_UNRECORDED_SIZE {
            let is_new = compared.insert([self, other]);
            if !is_new {
                return true;
            }
        }

        self.item == other.item
            && left.has_equal_items(other_left, compared)
            && right.has_equal_items(other_right, compared)
    }
}
