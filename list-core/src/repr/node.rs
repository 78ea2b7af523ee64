//! The counted nodes of typed lists. A node whose element fits in a word takes a pooled cell.

use std::alloc::Layout;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ptr::NonNull;
use std::sync::atomic::AtomicUsize;

use super::cell::{ONE, add_owner, remove_owner};
use super::pool::{self, Freed};

struct Node<T> {
    next: Link<T>,
    item: T,
    count: AtomicUsize,
}

/// One count on a chain of nodes, or the empty chain. Shared nodes never change.
pub struct Link<T> {
    node: Option<NonNull<Node<T>>>,
    owns: PhantomData<T>,
}

// SAFETY: as for `Arc`: any thread with a link can lend the elements, and the last drops them.
unsafe impl<T: Send + Sync> Send for Link<T> {}
// SAFETY: as for `Send`, since a link can be cloned through a reference.
unsafe impl<T: Send + Sync> Sync for Link<T> {}

impl<T> Link<T> {
    pub(crate) const EMPTY: Self = Self { node: None, owns: PhantomData };

    #[inline]
    pub(crate) fn cons(item: T, next: Self) -> Self {
        let node = pool::allocate(Layout::new::<Node<T>>()).cast::<Node<T>>();
        // SAFETY: the memory is new, and has the layout of a node.
        unsafe { node.write(Node { next, item, count: AtomicUsize::new(ONE) }) };
        Self { node: Some(node), owns: PhantomData }
    }

    #[inline]
    fn node(&self) -> Option<&Node<T>> {
        // SAFETY: `self` owns a count on the node.
        self.node.map(|node| unsafe { node.as_ref() })
    }

    #[inline]
    pub(crate) fn split(&self) -> Option<(&T, &Self)> {
        self.node().map(|node| (&node.item, &node.next))
    }

    #[inline]
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        self.node == other.node
    }

    /// Empties the link. If it was the last owner of a node, frees that and returns its element,
    /// and the link takes over the rest.
    #[inline]
    fn pop_last_owned(&mut self) -> Option<T> {
        let node = self.node.take()?;
        // SAFETY: we own a count until this call gives it up.
        if !remove_owner(unsafe { &(*node.as_ptr()).count }) {
            return None;
        }
        // SAFETY: that was the last count, so the node is ours to move out of and free.
        let Node { next, item, .. } = unsafe {
            let contents = node.read();
            pool::free(node.as_ptr().cast(), Layout::new::<Node<T>>());
            contents
        };
        self.node = ManuallyDrop::new(next).node;
        Some(item)
    }

    /// With no destructor to run between them, cells can be freed in a batch.
    #[inline]
    fn release_plain_cells(&mut self) {
        // SAFETY: nothing here uses the pool. We own a count on each node until we give it up, and
        // after the last count the node is ours, with its count on the next.
        unsafe {
            let (mut freed, mut next) = (Freed::new(), self.node.take());
            while let Some(node) = next.filter(|node| remove_owner(&(*node.as_ptr()).count)) {
                next = (*node.as_ptr()).next.node;
                freed.cell(node.as_ptr().cast());
            }
        }
    }

    fn release(&mut self) {
        if !std::mem::needs_drop::<T>() && pool::fits_cell(Layout::new::<Node<T>>()) {
            return self.release_plain_cells();
        }
        /// Goes on with the rest if an element's destructor panics.
        struct Rest<'a, T>(&'a mut Link<T>);
        impl<T> Drop for Rest<'_, T> {
            fn drop(&mut self) {
                if self.0.node.is_some() {
                    self.0.release();
                }
            }
        }
        let rest = Rest(self);
        while rest.0.pop_last_owned().is_some() {}
    }
}

impl<T> Clone for Link<T> {
    #[inline]
    fn clone(&self) -> Self {
        if let Some(node) = self.node() {
            add_owner(&node.count);
        }
        Self { node: self.node, owns: PhantomData }
    }
}

impl<T> Drop for Link<T> {
    #[inline]
    fn drop(&mut self) {
        if self.node.is_some() {
            self.release();
        }
    }
}

/// A chain under construction, from its front.
pub struct LinkBuilder<T> {
    head: Link<T>,
    last: Option<NonNull<Node<T>>>,
    len: usize,
}

// SAFETY: `last` points into `head`, and is used only through `&mut self`.
unsafe impl<T: Send + Sync> Send for LinkBuilder<T> {}

impl<T> Default for LinkBuilder<T> {
    #[inline]
    fn default() -> Self {
        Self { head: Link::EMPTY, last: None, len: 0 }
    }
}

impl<T> LinkBuilder<T> {
    /// Adds an element at the end.
    #[inline]
    pub fn push(&mut self, item: T) {
        let link = Link::cons(item, Link::EMPTY);
        let node = link.node;
        self.end_with(link);
        self.last = node;
        self.len += 1;
    }

    /// The chain, continued by `tail`, and the number of elements pushed.
    #[inline]
    pub(crate) fn finish(mut self, tail: Link<T>) -> (Link<T>, usize) {
        self.end_with(tail);
        (self.head, self.len)
    }

    /// Replaces the empty link at the end, which needs no dropping.
    #[inline]
    fn end_with(&mut self, tail: Link<T>) {
        let node = ManuallyDrop::new(tail).node;
        match self.last {
            None => self.head.node = node,
            // SAFETY: `head` keeps `last` live, and nobody else can reach it.
            Some(last) => unsafe { (*last.as_ptr()).next.node = node },
        }
    }
}
