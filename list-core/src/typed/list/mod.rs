//! [`List`]: making one, and reading it.
//!
//! A list is a singly linked chain of reference-counted cells, and its length. Lists share tails.

mod change;
mod iter;

pub use iter::{IntoIter, Iter, IterMut};

use crate::repr::{Link, LinkBuilder};

/// A linked list with elements of any Rust type. Clones of a list share its cells.
///
/// Use it as you would a `Vec` that grows at the front. Changing a list never changes its clones.
/// Cells that only this list owns are changed in place. Shared cells are copied, but only as far as
/// the change needs. If a callback or a `Clone` panics, the list stays valid.
///
/// Every list procedure accepts a `List`, as a function or as a method of
/// [`ListExt`](crate::ListExt). The procedures never change the list, and they return a `Result`. A
/// `List` is `Send` and `Sync` when `T` is both.
///
/// # Costs
///
/// | Operation | Time, for n elements |
/// |---|---|
/// | `clone`, `len`, `first`, `rest`, `split_first`, `is_eq` | O(1) |
/// | `push_front`, `pop_front`, `pop_front_unique` | O(1) |
/// | `[i]`, `get`, `get_mut`, and `nth(i)` on an iterator | O(i) |
/// | `last`, `contains`, `retain`, `reversed`, `to_vec`, and a whole iteration | O(n) |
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
/// let before = List::from([3, 1, 2]);
/// let mut list = before.clone();
/// list.push_front(4);
/// list[1] = 5;
/// list.retain(|&n| n != 1);
/// assert_eq!(list.reversed().to_string(), "(2 5 4)");
/// assert_eq!(before.to_vec(), [3, 1, 2]);
/// ```
#[must_use = "Scheme's procedures leave a list as it is; to change it, use `retain`, `sort_by` or `extend`, or assign this"]
pub struct List<T> {
    head: Link<T>,
    len: usize,
}

impl<T> List<T> {
    /// Returns the empty list.
    pub const fn new() -> Self {
        Self { head: Link::EMPTY, len: 0 }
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
    #[inline]
    #[must_use]
    pub fn first(&self) -> Option<&T> {
        self.iter().next()
    }

    /// Returns the last element, in linear time.
    #[must_use]
    pub fn last(&self) -> Option<&T> {
        self.iter().last()
    }

    /// Returns the element at `index`, in O(`index`) time.
    #[must_use]
    pub fn get(&self, index: usize) -> Option<&T> {
        if index < self.len { self.iter().nth(index) } else { None }
    }

    /// Returns the list without its first element, in constant time. The two lists share the rest.
    #[inline]
    #[must_use]
    pub fn rest(&self) -> Option<Self> {
        let mut items = self.iter();
        items.next()?;
        Some(items.to_list())
    }

    /// Iterates from the front. To go from the back, use [`reversed`](Self::reversed) or a
    /// [`RaList`](crate::RaList).
    #[inline]
    pub fn iter(&self) -> Iter<'_, T> {
        Iter::new(self)
    }

    /// Returns whether the two are the same list in memory, and not only equal, in constant time.
    #[must_use]
    pub fn is_eq(&self, other: &Self) -> bool {
        self.head.is_same(&other.head)
    }

    /// Returns the list of the elements in `front`, followed by `tail`.
    #[inline]
    pub(crate) fn from_builder(front: LinkBuilder<T>, tail: Self) -> Self {
        let (head, front_len) = front.finish(tail.head);
        Self { head, len: front_len + tail.len }
    }
}

impl<T> Clone for List<T> {
    /// Takes constant time, and clones no element.
    #[inline]
    fn clone(&self) -> Self {
        self.iter().to_list()
    }
}

impl<T> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut list = LinkBuilder::default();
        // For some iterators, such as a list's own, `for_each` is faster than a `for` loop.
        items.into_iter().for_each(|item| list.push(item));
        Self::from_builder(list, Self::new())
    }
}

impl<T: PartialEq> PartialEq for List<T> {
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len && self.iter().eq(other)
    }
}
