//! Changing a chain of nodes, with copies of those that other lists share.
//!
//! A copy is complete before it is linked in, so a `Clone` that panics changes nothing.

use crate::repr::{Link, LinkBuilder};

impl<T> Link<T> {
    #[inline]
    pub(super) fn items(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.split(), |(_, rest)| rest.split()).map(|(item, _)| item)
    }
}

impl<T: Clone> Link<T> {
    /// The first element and the rest, to change.
    #[inline]
    pub(super) fn split_mut(&mut self) -> Option<(&mut T, &mut Self)> {
        self.split_unshared().map(Some).unwrap_or_else(|shared| {
            let (item, rest) = shared.split()?;
            *shared = Self::cons(item.clone(), rest.clone());
            shared.split_unshared().ok()
        })
    }

    /// The link after `count` nodes, which then are this chain's alone.
    #[inline]
    pub(super) fn link_after(&mut self, count: usize) -> &mut Self {
        let (mut link, mut left) = (self, count);
        while left > 0 {
            link = match link.split_unshared() {
                Ok((_, rest)) => {
                    left -= 1;
                    rest
                }
                Err(shared) => shared.copy_front(left),
            };
        }
        link
    }

    fn copy_front(&mut self, count: usize) -> &mut Self {
        let mut copy = LinkBuilder::default();
        let rest = self.copy_into(&mut copy, count).clone();
        *self = copy.finish(rest).0;
        self
    }

    /// Pushes clones of the first `count` elements, and returns the rest.
    #[inline]
    pub(super) fn copy_into(&self, copy: &mut LinkBuilder<T>, count: usize) -> &Self {
        (0..count).fold(self, |link, _| {
            let (item, rest) = link.split().expect("a list is as long as it says");
            copy.push(item.clone());
            rest
        })
    }
}
