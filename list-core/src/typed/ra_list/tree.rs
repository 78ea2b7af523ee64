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
pub(super) struct Step {
    /// `LEFT` or `RIGHT`: the half that holds the element.
    pub side: usize,
    /// The element's index, counted from the root of that half.
    pub index_in_half: usize,
}

impl Step {
    /// Returns the step towards the element at `index`, from a node whose halves have `half_size`
    /// elements each. In a tree of 7, index 5 is index 1 of the right half.
    ///
    /// Returns `None` for index 0, which is the node's own element.
    #[inline]
    pub fn towards(index: usize, half_size: usize) -> Option<Self> {
        let index_after_root = index.checked_sub(1)?;
        let side = if index_after_root < half_size { LEFT } else { RIGHT };
        // For the right half, `side` is 1, so this subtracts the elements of the left half.
        // Multiplying avoids a branch that the processor could not predict.
        Some(Self { side, index_in_half: index_after_root - side * half_size })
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

    /// Returns the number of elements in each half, which is 0 for a leaf.
    #[inline]
    pub fn half_size(&self) -> usize {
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

    /// Returns the step down towards the element at `index`, with the two halves that the step
    /// chooses between. The element must be in this node's tree.
    ///
    /// Returns `None` if there is no step left to take, because the element is in this node.
    #[inline]
    pub fn step_towards(&self, index: usize) -> Option<(Step, &[Tree<T>; 2])> {
        Some((Step::towards(index, self.half_size())?, self.halves()?))
    }

    /// Returns the element at `index`, which must be in the tree.
    #[inline]
    pub fn get(&self, mut index: usize) -> Option<&T> {
        let mut node = self;
        // Halving the size at each level is faster than waiting for it to load from each node.
        let mut half_size = self.half_size();
        while let Some(step) = Step::towards(index, half_size) {
            node = &node.halves()?[step.side];
            index = step.index_in_half;
            half_size /= 2;
        }
        Some(&node.item)
    }
}

impl<T: Clone> Node<T> {
    /// Returns a tree with `update` applied to the element at `index`. Only the nodes on the path
    /// to that element are new.
    pub fn updated(&self, index: usize, update: impl FnOnce(&T) -> T) -> Tree<T> {
        let Some((step, [left, right])) = self.step_towards(index) else {
            return new_tree(update(&self.item), self.halves().cloned());
        };
        let halves = if step.side == LEFT {
            [left.updated(step.index_in_half, update), right.clone()]
        } else {
            [left.clone(), right.updated(step.index_in_half, update)]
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
