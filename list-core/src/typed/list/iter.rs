//! The iterators of a [`List`].

use super::List;
use crate::repr::Link;

/// The elements of a [`List`], by reference.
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

/// The elements of a [`List`], to change. The list is whole after every step.
#[must_use]
pub struct IterMut<'a, T> {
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
        // If a clone panics, the iterator has ended.
        let len = std::mem::take(&mut self.len);
        let (item, rest) = self.link.take()?.split_mut()?;
        (self.link, self.len) = (Some(rest), len - 1);
        Some(item)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len, Some(self.len))
    }

    /// Spares the shared cells the counting that `next` needs to leave the list whole.
    #[inline]
    fn fold<A, F: FnMut(A, &'a mut T) -> A>(self, mut result: A, mut f: F) -> A {
        let Some(mut link) = self.link else { return result };
        let shared = loop {
            match link.split_unshared() {
                Ok((item, rest)) => (result, link) = (f(result, item), rest),
                Err(shared) => break shared,
            }
        };
        let originals = shared.take();
        let mut seam = Seam { end: Some(shared), uncopied: &originals };
        let mut uncopied = &originals;
        while let Some((item, rest)) = uncopied.split()
            && let copy = item.clone()
            && let Some(end) = seam.end.take()
        {
            let (copy, end) = end.push(copy);
            (seam.end, seam.uncopied, uncopied) = (Some(end), rest, rest);
            result = f(result, copy);
        }
        // Before the return, or a destructor that panics would leak the result.
        drop(seam);
        drop(originals);
        result
    }
}

/// Where a chain of copies ends. When this is dropped, also in a panic, the rest is joined on.
struct Seam<'a, 'o, T> {
    end: Option<&'a mut Link<T>>,
    uncopied: &'o Link<T>,
}

impl<T> Drop for Seam<'_, '_, T> {
    #[inline]
    fn drop(&mut self) {
        if let Some(end) = self.end.take() {
            *end = self.uncopied.clone();
        }
    }
}

/// The elements of a [`List`], moved out of it, or cloned where another list shares them.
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

    /// Spares the shared cells their counting.
    #[inline]
    fn fold<A, F: FnMut(A, T) -> A>(mut self, initial: A, mut f: F) -> A {
        let result = std::iter::from_fn(|| self.0.pop_unshared()).fold(initial, &mut f);
        let result = self.0.iter().cloned().fold(result, f);
        // As in `IterMut::fold`.
        drop(self);
        result
    }
}
