//! Changing a chain of nodes by copy on write.
//!
//! A `Link` is empty, or points to a *node*, which has an element and the link to the rest. A node
//! is *shared* if another list can reach it too, and then it must not change. So before a change,
//! the shared nodes up to that point are replaced by copies. The nodes after it stay shared.
//!
//! A copy is complete before it is linked in, so a `Clone` that panics changes nothing.

use crate::repr::{Front, Link, LinkBuilder};

impl<T> Link<T> {
    /// Iterates over the elements of the chain.
    #[inline]
    pub(super) fn items(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.split(), |(_, rest)| rest.split()).map(|(item, _)| item)
    }
}

impl<T: Clone> Link<T> {
    /// Takes the first element off. It is cloned only if its node is shared.
    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<T> {
        if let Some(item) = self.pop_unshared() {
            return Some(item);
        }
        let (item, rest) = self.split()?;
        let item = item.clone();
        *self = rest.clone();
        Some(item)
    }

    /// Returns the first element and the rest, to change. A shared first node is copied first.
    #[inline]
    pub(super) fn split_mut(&mut self) -> Option<(&mut T, &mut Self)> {
        match self.split_unshared() {
            Front::Unshared { item, rest } => Some((item, rest)),
            Front::SharedOrEmpty(this_link) => {
                let (item, rest) = this_link.split()?;
                Some(this_link.replace_with_cons(item.clone(), rest.clone()))
            }
        }
    }

    /// Returns the link after the first `count` nodes, for the caller to change. Any of those nodes
    /// that are shared are copied first. The chain must have at least `count` nodes.
    #[inline]
    pub(super) fn link_after(&mut self, count: usize) -> &mut Self {
        let mut link = self;
        let mut nodes_to_pass = count;
        while nodes_to_pass > 0 {
            match link.split_unshared() {
                Front::Unshared { rest, .. } => {
                    link = rest;
                    nodes_to_pass -= 1;
                }
                Front::SharedOrEmpty(same_link) => {
                    // All the remaining nodes are shared. Replace them by unshared copies, which
                    // the arm above then passes.
                    same_link.copy_front(nodes_to_pass);
                    link = same_link;
                }
            }
        }
        link
    }

    /// Replaces the first `count` nodes by copies that no other list shares.
    fn copy_front(&mut self, count: usize) {
        let mut copy = LinkBuilder::default();
        let rest = self.copy_into(&mut copy, count).clone();
        let (chain, _copied_count) = copy.finish(rest);
        *self = chain;
    }

    /// Pushes clones of the first `count` elements onto `copy`, and returns the link after them.
    #[inline]
    pub(super) fn copy_into(&self, copy: &mut LinkBuilder<T>, count: usize) -> &Self {
        let mut link = self;
        for _ in 0..count {
            let (item, rest) = link.split().expect("a list is as long as it says");
            copy.push(item.clone());
            link = rest;
        }
        link
    }
}
