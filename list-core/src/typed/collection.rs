//! What `List` and `RaList` have in common as Rust collections.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::iter::FusedIterator;
use std::ops::{Add, Index, IndexMut};

use super::{list, ra_list};
use crate::{List, RaList};

#[cold]
#[track_caller]
fn out_of_bounds(len: usize, index: usize) -> ! {
    panic!("index out of bounds: the len is {len} but the index is {index}")
}

/// Drops `leftover`, and then returns `result`. If a destructor panics, `result` is dropped too.
///
/// Rust drops a function's locals after it has computed the return value, and leaks that value if
/// one of their destructors panics. Here `result` is still an argument when the destructors run.
#[inline(always)]
pub(super) fn drop_then_return<L, R>(leftover: L, result: R) -> R {
    drop(leftover);
    result
}

/// Sorts stably, and returns the old index of each element, in the new order.
///
/// The elements at the end that do not move are left out, so that the list can keep that tail as it
/// is. For `[b, a, c, d]` the result is `[1, 0]`.
pub(super) fn sorted_front_indices<'a, T: 'a>(
    items: impl Iterator<Item = &'a T>,
    mut compare: impl FnMut(&T, &T) -> Ordering,
) -> Vec<usize> {
    let mut sorted = Vec::from_iter(items.enumerate());
    sorted.sort_by(|(_, a), (_, b)| compare(a, b));

    // Remove the last element for as long as its new index is its old index.
    while let Some(&(old_index, _)) = sorted.last()
        && old_index == sorted.len() - 1
    {
        sorted.pop();
    }
    sorted.into_iter().map(|(old_index, _)| old_index).collect()
}

/// Implements the common methods and traits for `$list`. `$module` has its iterators, and `$other`
/// is the other typed list.
macro_rules! collection {
    ($list:ident, $module:ident, $other:ident) => {
        impl<T> $list<T> {
            /// Returns the first element and the rest, in constant time. The rest is shared with
            /// this list.
            #[inline]
            #[must_use]
            pub fn split_first(&self) -> Option<(&T, Self)> {
                Some((self.first()?, self.rest()?))
            }

            /// Returns whether an element is equal to `x`. The time is linear in that element's
            /// position.
            #[must_use]
            pub fn contains(&self, x: &T) -> bool
            where
                T: PartialEq,
            {
                self.iter().any(|item| item == x)
            }

            /// Clones the elements into a `Vec`, in linear time.
            #[must_use]
            pub fn to_vec(&self) -> Vec<T>
            where
                T: Clone,
            {
                self.iter().cloned().collect()
            }
        }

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

        impl<T: fmt::Display> fmt::Display for $list<T> {
            /// Writes the list as `(1 2 3)`. Each element uses its own `Display`, with the same
            /// flags. For text that can be read back, convert the list to a `Value` first.
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("(")?;
                for (index, item) in self.iter().enumerate() {
                    if index > 0 {
                        f.write_str(" ")?;
                    }
                    item.fmt(f)?;
                }
                f.write_str(")")
            }
        }

        impl<T: Eq> Eq for $list<T> {}

        impl<T: PartialOrd> PartialOrd for $list<T> {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                self.iter().partial_cmp(other)
            }
        }

        impl<T: Ord> Ord for $list<T> {
            fn cmp(&self, other: &Self) -> Ordering {
                self.iter().cmp(other)
            }
        }

        impl<T: Hash> Hash for $list<T> {
            fn hash<H: Hasher>(&self, state: &mut H) {
                state.write_usize(self.len());
                for item in self {
                    item.hash(state);
                }
            }
        }

        impl<T> Index<usize> for $list<T> {
            type Output = T;

            /// Works like [`get`](Self::get), but panics if `index` is out of bounds.
            #[inline]
            #[track_caller]
            fn index(&self, index: usize) -> &T {
                let Some(item) = self.get(index) else { out_of_bounds(self.len(), index) };
                item
            }
        }

        impl<T: Clone> IndexMut<usize> for $list<T> {
            /// Works like [`get_mut`](Self::get_mut), but panics if `index` is out of bounds.
            #[inline]
            #[track_caller]
            fn index_mut(&mut self, index: usize) -> &mut T {
                let len = self.len();
                let Some(item) = self.get_mut(index) else { out_of_bounds(len, index) };
                item
            }
        }

        impl<T: Clone> Extend<T> for $list<T> {
            /// Adds elements at the **end**, in time linear in the length of the whole list. To add
            /// them one by one, use `push_front`, and call `reversed` when you have finished.
            fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
                self.push_all_back(items.into_iter());
            }
        }

        impl<'a, T: Copy + 'a> Extend<&'a T> for $list<T> {
            fn extend<I: IntoIterator<Item = &'a T>>(&mut self, items: I) {
                self.extend(items.into_iter().copied());
            }
        }

        impl<T: Clone> Add for $list<T> {
            type Output = Self;

            /// Joins two lists, in time linear in the length of the first. The result shares the
            /// second list.
            fn add(mut self, back: Self) -> Self {
                self.end_with(back);
                self
            }
        }

        impl<T: Clone> Add<&Self> for $list<T> {
            type Output = Self;

            fn add(self, back: &Self) -> Self {
                self + back.clone()
            }
        }

        impl<T: Clone> Add for &$list<T> {
            type Output = $list<T>;

            fn add(self, back: Self) -> $list<T> {
                self.clone() + back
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

        impl<T: Clone> From<&[T]> for $list<T> {
            fn from(items: &[T]) -> Self {
                items.iter().cloned().collect()
            }
        }

        impl<T: Clone> From<$other<T>> for $list<T> {
            /// Takes linear time, and clones only the elements that another list shares.
            fn from(items: $other<T>) -> Self {
                items.into_iter().collect()
            }
        }

        impl<T: Clone> From<$list<T>> for Vec<T> {
            /// Takes linear time, and clones only the elements that another list shares.
            fn from(list: $list<T>) -> Self {
                let mut items = Self::with_capacity(list.len());
                // `for_each` goes through the shared cells of a `List` faster than a `for` loop.
                list.into_iter().for_each(|item| items.push(item));
                items
            }
        }

        impl<'a, T> IntoIterator for &'a $list<T> {
            type Item = &'a T;
            type IntoIter = $module::Iter<'a, T>;

            #[inline]
            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }

        impl<'a, T: Clone> IntoIterator for &'a mut $list<T> {
            type Item = &'a mut T;
            type IntoIter = $module::IterMut<'a, T>;

            #[inline]
            fn into_iter(self) -> Self::IntoIter {
                self.iter_mut()
            }
        }

        impl<T: Clone> IntoIterator for $list<T> {
            type Item = T;
            type IntoIter = $module::IntoIter<T>;

            /// Moves the elements out, and clones only those that another list shares.
            #[inline]
            fn into_iter(self) -> Self::IntoIter {
                $module::IntoIter::new(self)
            }
        }

        impl<T> ExactSizeIterator for $module::Iter<'_, T> {}
        impl<T> FusedIterator for $module::Iter<'_, T> {}
        impl<T: Clone> ExactSizeIterator for $module::IterMut<'_, T> {}
        impl<T: Clone> FusedIterator for $module::IterMut<'_, T> {}
        impl<T: Clone> ExactSizeIterator for $module::IntoIter<T> {}
        impl<T: Clone> FusedIterator for $module::IntoIter<T> {}

        impl<T: fmt::Debug> fmt::Debug for $module::Iter<'_, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple("Iter").field(&Vec::from_iter(self.clone())).finish()
            }
        }

        impl<T> fmt::Debug for $module::IterMut<'_, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct("IterMut").finish_non_exhaustive()
            }
        }
    };
}

collection!(List, list, RaList);
collection!(RaList, ra_list, List);
