//! [`List`] and its iterators.

use std::fmt;
use std::iter::FusedIterator;

use crate::repr::{Link, LinkBuilder};

/// A persistent proper list of any Rust type. Every procedure that takes a list takes this too.
///
/// `clone`, `len`, `first`, `rest`, `push_front` and `pop_front` take constant time, and lists
/// share their tails. It is `Send` and `Sync` when `T` is both.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let tail: List<u8> = scheme! { typed (2 3) };
/// let whole = cons(1, tail.clone());
/// assert_eq!(whole.iter().sum::<u8>(), 6);
/// assert_eq!(whole.rest(), Some(tail));
/// ```
pub struct List<T> {
    head: Link<T>,
    len: usize,
}

impl<T> List<T> {
    /// The empty list.
    #[must_use]
    pub const fn new() -> Self {
        Self { head: Link::EMPTY, len: 0 }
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
        self.iter().next()
    }

    /// All but the first element, shared with this list.
    #[must_use]
    pub fn rest(&self) -> Option<Self> {
        let mut items = self.iter();
        items.next().map(|_| items.to_list())
    }

    /// Adds an element in front. Clones of the list do not see it.
    #[inline]
    pub fn push_front(&mut self, item: T) {
        self.head = Link::cons(item, std::mem::replace(&mut self.head, Link::EMPTY));
        self.len += 1;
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
        Iter { link: &self.head, len: self.len }
    }

    /// Whether the two are one list, and not merely equal.
    #[must_use]
    pub fn is_eq(&self, other: &Self) -> bool {
        self.head.is_same(&other.head)
    }

    #[inline]
    pub(crate) fn from_builder(front: LinkBuilder<T>, tail: Self) -> Self {
        let (head, len) = front.finish(tail.head);
        Self { head, len: len + tail.len }
    }
}

impl<T> Clone for List<T> {
    fn clone(&self) -> Self {
        self.iter().to_list()
    }
}

impl<T> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut list = LinkBuilder::default();
        for item in items {
            list.push(item);
        }
        Self::from_builder(list, Self::new())
    }
}

/// Implements what `List` and `RaList` have in common, in terms of `iter` and `pop_front`.
macro_rules! sequence_traits {
    ($list:ident) => {
        impl<T> Default for $list<T> {
            fn default() -> Self {
                Self::new()
            }
        }

        impl<T: fmt::Debug> fmt::Debug for $list<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_list().entries(self).finish()
            }
        }

        impl<T: Eq> Eq for $list<T> {}

        impl<T: PartialOrd> PartialOrd for $list<T> {
            fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
                self.iter().partial_cmp(other)
            }
        }

        impl<T: Ord> Ord for $list<T> {
            fn cmp(&self, other: &Self) -> std::cmp::Ordering {
                self.iter().cmp(other)
            }
        }

        impl<T: std::hash::Hash> std::hash::Hash for $list<T> {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                state.write_usize(self.len());
                self.iter().for_each(|item| item.hash(state));
            }
        }

        impl<T, const N: usize> From<[T; N]> for $list<T> {
            fn from(items: [T; N]) -> Self {
                items.into_iter().collect()
            }
        }

        impl<T> From<Vec<T>> for $list<T> {
            fn from(items: Vec<T>) -> Self {
                items.into_iter().collect()
            }
        }

        impl<'a, T> IntoIterator for &'a $list<T> {
            type Item = &'a T;
            type IntoIter = Iter<'a, T>;

            fn into_iter(self) -> Iter<'a, T> {
                self.iter()
            }
        }

        impl<T: Clone> IntoIterator for $list<T> {
            type Item = T;
            type IntoIter = IntoIter<T>;

            fn into_iter(self) -> IntoIter<T> {
                IntoIter(self)
            }
        }

        /// The elements, cloned, since other lists may share them.
        #[derive(Clone, Debug)]
        pub struct IntoIter<T>($list<T>);

        impl<T: Clone> Iterator for IntoIter<T> {
            type Item = T;

            fn next(&mut self) -> Option<T> {
                self.0.pop_front()
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                (self.0.len(), Some(self.0.len()))
            }
        }

        impl<T: Clone> ExactSizeIterator for IntoIter<T> {}
        impl<T: Clone> FusedIterator for IntoIter<T> {}
        impl<T> ExactSizeIterator for Iter<'_, T> {}
        impl<T> FusedIterator for Iter<'_, T> {}

        impl<T: fmt::Debug> fmt::Debug for Iter<'_, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple("Iter").field(&self.to_list()).finish()
            }
        }
    };
}
pub(super) use sequence_traits;

sequence_traits!(List);

impl<T: PartialEq> PartialEq for List<T> {
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len && self.iter().eq(other)
    }
}

/// The elements of a [`List`], by reference.
#[must_use]
pub struct Iter<'a, T> {
    link: &'a Link<T>,
    len: usize,
}

impl<'a, T> Iter<'a, T> {
    #[inline]
    pub(crate) fn peek(&self) -> Option<&'a T> {
        self.link.split().map(|(item, _)| item)
    }

    /// What is left, shared.
    #[inline]
    pub(crate) fn to_list(&self) -> List<T> {
        List { head: self.link.clone(), len: self.len }
    }
}

impl<T> Clone for Iter<'_, T> {
    fn clone(&self) -> Self {
        Self { link: self.link, len: self.len }
    }
}

impl<'a, T> Iterator for Iter<'a, T> {
    type Item = &'a T;

    #[inline]
    fn next(&mut self) -> Option<&'a T> {
        let (item, rest) = self.link.split()?;
        (self.link, self.len) = (rest, self.len - 1);
        Some(item)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len, Some(self.len))
    }
}
