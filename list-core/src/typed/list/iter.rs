//! The iterators of a [`List`].
//!
//! A list is a chain of reference-counted cells, joined by *links*. Its first cells may be its own.
//! From the first *shared* cell on, another list can reach all the cells, so they must not change:
//! `IterMut` replaces them by copies as it goes, and `IntoIter` clones their elements.

use super::List;
use crate::repr::{Front, Link};
use crate::typed::collection::drop_then_return;

/// An iterator over references to the elements of a [`List`].
#[must_use]
pub struct Iter<'a, T> {
    link: &'a Link<T>,
    len: usize,
}

impl<'a, T> Iter<'a, T> {
    #[inline]
    pub(super) fn new(list: &'a List<T>) -> Self {
        Self { link: &list.head, len: list.len }
    }

    #[inline]
    pub(crate) fn peek(&self) -> Option<&'a T> {
        self.link.split().map(|(item, _)| item)
    }

    /// Returns the list of the remaining elements, which shares their cells.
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
        self.link = rest;
        self.len -= 1;
        Some(item)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len, Some(self.len))
    }
}

/// An iterator over mutable references to the elements of a [`List`]. The list is valid after every
/// step.
#[must_use]
pub struct IterMut<'a, T> {
    /// The link to the next cell. It is an `Option` so that `next` can move the reference out.
    link: Option<&'a mut Link<T>>,
    len: usize,
}

impl<'a, T> IterMut<'a, T> {
    #[inline]
    pub(super) fn new(list: &'a mut List<T>) -> Self {
        Self { link: Some(&mut list.head), len: list.len }
    }
}

impl<'a, T: Clone> Iterator for IterMut<'a, T> {
    type Item = &'a mut T;

    #[inline]
    fn next(&mut self) -> Option<&'a mut T> {
        // Both fields are empty while `split_mut` runs. So if cloning a shared element panics, the
        // iterator has ended.
        let len = std::mem::take(&mut self.len);
        let (item, rest) = self.link.take()?.split_mut()?;
        self.link = Some(rest);
        self.len = len - 1;
        Some(item)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len, Some(self.len))
    }

    /// Folds over the list's own cells in place, and then over copies of the shared cells.
    ///
    /// This is faster than calling `next` on a shared list. `next` must leave a valid list after
    /// each element, which costs two atomic operations per cell.
    #[inline]
    fn fold<A, F: FnMut(A, &'a mut T) -> A>(self, mut result: A, mut f: F) -> A {
        let Some(mut link) = self.link else { return result };
        let shared = loop {
            match link.split_unshared() {
                Front::Unshared { item, rest } => {
                    result = f(result, item);
                    link = rest;
                }
                Front::SharedOrEmpty(shared) => break shared,
            }
        };
        fold_copies(shared, result, f)
    }
}

/// Replaces each cell from `shared` on by a copy, and folds `f` over the copied elements.
#[inline]
fn fold_copies<'a, T: Clone, A>(
    shared: &'a mut Link<T>,
    mut result: A,
    mut f: impl FnMut(A, &'a mut T) -> A,
) -> A {
    let originals = shared.take();
    // If `f` or a clone panics, dropping the copier reattaches the cells that are not yet copied.
    let mut copier = Copier { end: Some(shared), uncopied: &originals };
    while let Some(copy) = copier.copy_next() {
        result = f(result, copy);
    }

    drop(copier);
    // Dropping `originals` may run an element's destructor, whose panic must not leak `result`.
    drop_then_return(originals, result)
}

/// Extends a list with copies of shared cells. When dropped, it attaches the cells not yet copied.
struct Copier<'list, 'originals, T> {
    /// The empty link at the end of the list. It is an `Option` so that it can be moved out.
    end: Option<&'list mut Link<T>>,
    uncopied: &'originals Link<T>,
}

impl<'list, T: Clone> Copier<'list, '_, T> {
    /// Appends a copy of the next cell to the list, and returns the copied element.
    #[inline]
    fn copy_next(&mut self) -> Option<&'list mut T> {
        let (original, rest) = self.uncopied.split()?;
        // The clone may panic, so it comes before `end` is taken: `drop` needs `end`.
        let copy = original.clone();
        let (copy_in_list, new_end) = self.end.take()?.push(copy);
        self.end = Some(new_end);
        self.uncopied = rest;
        Some(copy_in_list)
    }
}

impl<T> Drop for Copier<'_, '_, T> {
    #[inline]
    fn drop(&mut self) {
        if let Some(end) = self.end.take() {
            *end = self.uncopied.clone();
        }
    }
}

/// An iterator that moves the elements out of a [`List`]. It clones those that another list shares.
#[derive(Clone, Debug)]
pub struct IntoIter<T>(List<T>);

impl<T> IntoIter<T> {
    #[inline]
    pub(in crate::typed) fn new(list: List<T>) -> Self {
        Self(list)
    }
}

impl<T: Clone> Iterator for IntoIter<T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.0.pop_front()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.0.len, Some(self.0.len))
    }

    /// Moves the elements out of the list's own cells, and then clones those of the shared cells.
    /// This is faster than `next`, which updates two reference counts for each shared cell.
    #[inline]
    fn fold<A, F: FnMut(A, T) -> A>(mut self, mut result: A, mut f: F) -> A {
        while let Some(item) = self.0.pop_front_unique() {
            result = f(result, item);
        }
        for item in &self.0 {
            result = f(result, item.clone());
        }
        drop_then_return(self, result)
    }
}
