//! The counted nodes of typed lists. A node whose element fits in a word takes a pooled cell.

use std::alloc::Layout;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ptr::NonNull;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::cell::{ONE_OWNER, add_owner, remove_owner};
use super::pool::{self, BulkFree};

struct Node<T> {
    next: Link<T>,
    item: T,
    count: AtomicUsize,
}

/// One count on a chain of nodes, or the empty chain. Shared nodes never change (invariant 8).
pub struct Link<T> {
    node: Option<NonNull<Node<T>>>,
    owns: PhantomData<T>,
}

// SAFETY: as for `Arc`: any thread with a link can lend the elements, and the last drops them.
unsafe impl<T: Send + Sync> Send for Link<T> {}
// SAFETY: as for `Send`, since a link can be cloned through a reference.
unsafe impl<T: Send + Sync> Sync for Link<T> {}

/// The front of a chain, as [`Link::split_unshared`] finds it.
pub(crate) enum Front<'a, T> {
    /// The first node has no other owner, so its element and its link may be changed.
    Unshared { item: &'a mut T, rest: &'a mut Link<T> },
    /// There is no node to change. The link is handed back, because it stays borrowed for `'a`.
    SharedOrEmpty(&'a mut Link<T>),
}

impl<T> Link<T> {
    pub(crate) const EMPTY: Self = Self { node: None, owns: PhantomData };

    #[inline]
    pub(crate) fn cons(item: T, next: Self) -> Self {
        Self { node: Some(Self::allocate(item, next)), owns: PhantomData }
    }

    #[inline]
    fn allocate(item: T, next: Self) -> NonNull<Node<T>> {
        let node = pool::allocate(Layout::new::<Node<T>>()).cast::<Node<T>>();
        // SAFETY: the memory is new, and has the layout of a node.
        unsafe { node.write(Node { next, item, count: AtomicUsize::new(ONE_OWNER) }) };
        node
    }

    #[inline]
    fn node(&self) -> Option<&Node<T>> {
        // SAFETY: `self` owns a count on the node, or is a passing copy of a link that does.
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

    /// Whether there is a node, and this link is its only owner.
    #[inline]
    fn is_unshared(&self) -> bool {
        // Acquiring pairs with the release of each former owner, so that its reads are over.
        self.node().is_some_and(|node| node.count.load(Ordering::Acquire) == ONE_OWNER)
    }

    /// Lends the first element and the rest for changing, if this link is their only owner.
    #[inline]
    pub(crate) fn split_unshared(&mut self) -> Front<'_, T> {
        let Some(node) = self.node.filter(|_| self.is_unshared()) else {
            return Front::SharedOrEmpty(self);
        };
        // SAFETY: `self` is the node's only owner. A new owner can be made only by cloning `self`,
        // which stays mutably borrowed for as long as the result is used (invariant 8).
        let (item, rest) = unsafe { Self::lend(node) };
        Front::Unshared { item, rest }
    }

    /// Puts a new node in front, and returns its element and the rest.
    #[inline]
    pub(crate) fn push(&mut self, item: T) -> (&mut T, &mut Self) {
        let node = Self::allocate(item, self.take());
        self.node = Some(node);
        // SAFETY: the node is new, and `self`, which stays borrowed, is its one owner (invariant 8).
        unsafe { Self::lend(node) }
    }

    /// # Safety
    ///
    /// For `'a`, the node must be live, and nothing else may reach it.
    #[inline]
    unsafe fn lend<'a>(node: NonNull<Node<T>>) -> (&'a mut T, &'a mut Self) {
        // SAFETY: as the caller promises. The two fields are apart.
        unsafe { (&mut (*node.as_ptr()).item, &mut (*node.as_ptr()).next) }
    }

    /// Moves the first element out, unless it is shared.
    #[inline]
    pub(crate) fn pop_unshared(&mut self) -> Option<T> {
        let node = self.node.filter(|_| self.is_unshared())?;
        // SAFETY: the link is the node's one owner (invariant 8).
        Some(unsafe { self.replace_dead(node) })
    }

    /// Removes the elements that fail `test`, as far as the first shared node, and takes each off
    /// `len` before it is dropped. Returns the link to the rest.
    ///
    /// With `split_unshared`, each step would wait for the link that the last one stored.
    #[inline]
    pub(crate) fn retain_unshared(
        &mut self,
        len: &mut usize,
        mut test: impl FnMut(&T) -> bool,
    ) -> &mut Self {
        let (mut ahead, mut link) = (ManuallyDrop::new(Self { ..*self }), self);
        while let Some(node) = ahead.node.filter(|_| ahead.is_unshared()) {
            // SAFETY: `ahead` is a copy of `link`, which is the node's one owner (invariant 8).
            let (item, next) = unsafe { Self::lend(node) };
            ahead.node = next.node;
            if test(item) {
                link = next;
            } else {
                *len -= 1;
                // SAFETY: as above, and what was lent is not used again.
                drop(unsafe { link.replace_dead(node) });
            }
        }
        link
    }

    #[inline]
    pub(crate) fn take(&mut self) -> Self {
        Self { node: self.node.take(), owns: PhantomData }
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
        // SAFETY: that was the last count.
        Some(unsafe { self.replace_dead(node) })
    }

    /// Frees a node and returns its element. The link takes over the rest.
    ///
    /// # Safety
    ///
    /// The node must have no owner but perhaps this link, which must own no other.
    #[inline]
    unsafe fn replace_dead(&mut self, node: NonNull<Node<T>>) -> T {
        // SAFETY: the node is ours to move out of and free.
        let Node { next, item, .. } = unsafe {
            let contents = node.read();
            pool::free(node.as_ptr().cast(), Layout::new::<Node<T>>());
            contents
        };
        self.node = ManuallyDrop::new(next).node;
        item
    }

    /// With no destructor to run between them, cells can be freed in a batch.
    #[inline]
    fn release_plain_cells(&mut self) {
        // SAFETY: nothing here uses the pool. We own a count on each node until we give it up, and
        // after the last count the node is ours, with its count on the next.
        unsafe {
            let (mut bulk, mut next) = (BulkFree::new(), self.node.take());
            while let Some(node) = next.filter(|node| remove_owner(&(*node.as_ptr()).count)) {
                next = (*node.as_ptr()).next.node;
                bulk.free_cell(node.as_ptr().cast());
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
