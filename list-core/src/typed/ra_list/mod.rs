//! [`RaList`]: making one, and reading it.
//!
//! It is Okasaki's skew binary random-access list: a linked list of complete binary trees, whose
//! sizes grow strictly, except that the first two may be equal. The elements of a tree are in
//! preorder: index 0 is at the root, then comes the left *half*, and then the right half.
//!
//! ```text
//! (a b c d e)  is  a → b → c        a tree of 1, a tree of 1, and a tree of 3
//!                         / \
//!                        d   e
//! ```

mod change;
mod iter;
mod tree;

use std::collections::HashSet;

pub use iter::{IntoIter, Iter, IterMut};

use crate::repr::Link;
use tree::{LEFT, Node, RIGHT, Tree, new_tree};

/// A [`List`](crate::List) with logarithmic indexing and update: the random-access list of SRFI 101.
///
/// It has the same methods as `List`. Changing a list never changes its clones, and parts that are
/// not shared are changed in place. Every list procedure accepts a `RaList`, and [`ra`](crate::ra)
/// has the procedures that only this type supports.
///
/// # Costs
///
/// | Operation | Time, for n elements |
/// |---|---|
/// | `clone`, `len`, `first`, `rest`, `split_first` | O(1) |
/// | `push_front`, `pop_front`, `pop_front_unique` | O(1) |
/// | `[i]`, `get`, `get_mut`, `last`, `is_eq`, and `nth` on `iter` or `iter_mut` | O(log n) |
/// | `contains`, `retain`, `reversed`, `to_vec`, and a whole iteration | O(n) |
/// | `into_iter().rev()`, as a whole | O(n log n) |
/// | `extend`, even by one element | O(n), plus the new elements |
/// | `a + b`, which shares `b` | O(n) in `a` |
/// | `sort_by` | O(n log n) |
/// | `==` | O(1) if the lengths differ, and otherwise O(n), even for a clone |
/// | `Ord` | O(i), where i is the index of the first difference |
/// | `Hash` | O(n) |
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

type Trees<T> = Link<Tree<T>>;

/// Where an element is in a list.
struct Location<'a, T> {
    tree: &'a Tree<T>,
    /// The element's index within `tree`.
    index: usize,
    later_trees: &'a Trees<T>,
}

impl<T> RaList<T> {
    /// Returns the empty list.
    pub const fn new() -> Self {
        Self { trees: Link::EMPTY, len: 0 }
    }

    /// Returns the number of elements, in constant time.
    #[must_use]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Returns whether the list has no elements.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Returns the first element, in constant time.
    #[must_use]
    pub fn first(&self) -> Option<&T> {
        self.get(0)
    }

    /// Returns the last element, in logarithmic time.
    #[must_use]
    pub fn last(&self) -> Option<&T> {
        self.get(self.len.checked_sub(1)?)
    }

    /// Returns the list without its first element, in constant time. The two lists share the rest.
    #[inline]
    #[must_use]
    pub fn rest(&self) -> Option<Self> {
        let (first_tree, later_trees) = self.trees.split()?;
        let trees = prepend_halves(first_tree, later_trees.clone());
        Some(Self { trees, len: self.len - 1 })
    }

    /// Returns the element at `index`, in O(min(`index`, log n)) time.
    #[inline]
    #[must_use]
    pub fn get(&self, index: usize) -> Option<&T> {
        let Location { tree, index, .. } = self.locate(index)?;
        tree.get(index)
    }

    /// Iterates from either end. Skipping elements takes logarithmic time.
    pub fn iter(&self) -> Iter<'_, T> {
        Iter::new(self)
    }

    /// Returns whether the two are the same list in memory, and not only equal, in logarithmic
    /// time.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// let list = RaList::from([1, 2]);
    /// let longer = cons(0, list.clone());
    /// assert!(longer.rest().unwrap().is_eq(&list));
    /// assert!(!RaList::from([1, 2]).is_eq(&list));
    /// ```
    #[must_use]
    pub fn is_eq(&self, other: &Self) -> bool {
        // The links are not compared, because `rest` makes new links to the same trees.
        let mut tree_pairs = self.trees.items().zip(other.trees.items());
        self.len == other.len && tree_pairs.all(|(a, b)| a.is_same(b))
    }

    /// Finds the tree that holds the element at `index`. Returns `None` if the list is too short.
    #[inline]
    fn locate(&self, mut index: usize) -> Option<Location<'_, T>> {
        let (mut tree, mut later_trees) = self.trees.split()?;
        while index >= tree.size() {
            index -= tree.size();
            (tree, later_trees) = later_trees.split()?;
        }
        Some(Location { tree, index, later_trees })
    }

    /// Returns what follows the first `count` elements, or `None` if there are fewer. It takes
    /// logarithmic time, and shares all its trees with this list.
    pub(crate) fn skip(&self, count: usize) -> Option<Self> {
        if count == 0 {
            return Some(self.clone());
        }
        let last_skipped = count - 1;
        let Location { tree: mut node, mut index, later_trees } = self.locate(last_skipped)?;
        let mut trees = later_trees.clone();

        // Go down until `node` holds the last skipped element. `index` is always that element's
        // index within the tree of `node`. Whenever the element is in a left half, all of the right
        // half comes after it, and so becomes a tree of the result.
        while let Some((step, halves)) = node.step_towards(index) {
            if step.side == LEFT {
                trees = Link::cons(halves[RIGHT].clone(), trees);
            }
            node = &halves[step.side];
            index = step.index_in_half;
        }

        // The halves of `node` come directly after its element, so the result starts with them.
        Some(Self { trees: prepend_halves(node, trees), len: self.len - count })
    }
}

/// Returns the two halves of `node`, if it has any, followed by `trees`.
#[inline]
fn prepend_halves<T>(node: &Node<T>, trees: Trees<T>) -> Trees<T> {
    match node.halves() {
        Some([left, right]) => Link::cons(left.clone(), Link::cons(right.clone(), trees)),
        None => trees,
    }
}

impl<T: Clone> RaList<T> {
    /// Returns a list of `len` clones of `item`. It takes logarithmic time and space, because the
    /// two halves of each tree are one shared tree.
    pub(crate) fn repeat(item: &T, len: usize) -> Self {
        // Make one tree of each size 1, 3, 7, … up to `len`. Each is a root and two halves, and both
        // halves are the previous tree.
        let max_half_size = len.saturating_sub(1) / 2;
        let mut tree_of_each_size = vec![new_tree(item.clone(), None)];
        while let Some(half) = tree_of_each_size.last()
            && half.size() <= max_half_size
        {
            let halves = [half.clone(), half.clone()];
            tree_of_each_size.push(new_tree(item.clone(), Some(halves)));
        }

        // Build the list from its end, always with the largest tree that still fits.
        let mut trees = Link::EMPTY;
        let mut missing = len;
        for tree in tree_of_each_size.iter().rev() {
            while tree.size() <= missing {
                missing -= tree.size();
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
        for item in Vec::from_iter(items).into_iter().rev() {
            list.push_front(item);
        }
        list
    }
}

impl<T: PartialEq> PartialEq for RaList<T> {
    /// Compares two large shared subtrees only once. So the huge lists that `make_list` builds
    /// quickly can also be compared quickly.
    fn eq(&self, other: &Self) -> bool {
        if self.len != other.len {
            return false;
        }
        // Lists of one length have trees of the same sizes.
        let mut compared = HashSet::new();
        let mut tree_pairs = self.trees.items().zip(other.trees.items());
        tree_pairs.all(|(a, b)| a.has_equal_items(b, &mut compared))
    }
}
