//! The reference-counted nodes of typed lists.
//!
//! A *node* holds one element and a link to the next node. A *link* is either empty or owns one
//! count on a node, as an `Option<Arc<Node>>` would. A *chain* is all the nodes that a link leads
//! to.
//!
//! A node is *unshared* if it has one owner. It may be changed only if every node before it is
//! unshared too. A node whose element fits in a word is stored in a cell of the pool.
//!
//! The numbered invariants are listed in `repr/mod.rs`.

use std::alloc::Layout;
use std::marker::PhantomData;
use std::mem::{self, ManuallyDrop};
use std::ptr::NonNull;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::cell::{ONE_OWNER, add_owner, remove_owner};
use super::pool::{self, BulkFree};

struct Node<T> {
    next: Link<T>,
    item: T,
    count: AtomicUsize,
}

impl<T> Node<T> {
    #[inline]
    fn has_one_owner(&self) -> bool {
        // `Acquire` pairs with the `Release` of each former owner, so that its reads are over.
        self.count.load(Ordering::Acquire) == ONE_OWNER
    }
}

/// A reference-counted pointer to a chain of nodes, or the empty chain. Shared nodes never change
/// (invariant 8).
pub struct Link<T> {
    node: Option<NonNull<Node<T>>>,
    owns: PhantomData<T>,
}

// SAFETY: the counts are atomic, and the bounds are those of `Arc`. Any thread with a link can
// borrow the elements, which needs `Sync`. The thread with the last link drops them, which needs
// `Send`.
unsafe impl<T: Send + Sync> Send for Link<T> {}
// SAFETY: a reference to a link gives no more access than a clone of it, which is `Send`.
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

    /// Returns a new node with one count, which the caller must give to a link.
    #[inline]
    fn allocate(item: T, next: Self) -> NonNull<Node<T>> {
        let node = pool::allocate(Layout::new::<Node<T>>()).cast::<Node<T>>();
        // SAFETY: the memory has the layout of a node, and nothing else uses it.
        unsafe { node.write(Node { next, item, count: AtomicUsize::new(ONE_OWNER) }) };
        node
    }

    #[inline]
    fn node(&self) -> Option<&Node<T>> {
        // SAFETY: `self` owns a count on the node. The node is written only through a `&mut Link`
        // that is its one owner (invariant 8).
        self.node.map(|node| unsafe { node.as_ref() })
    }

    /// Returns the first element and the rest, unless the chain is empty.
    #[inline]
    pub(crate) fn split(&self) -> Option<(&T, &Self)> {
        self.node().map(|node| (&node.item, &node.next))
    }

    /// Returns whether both links point to the same node, or both are empty.
    #[inline]
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        self.node == other.node
    }

    /// Returns the first node, if there is one and this link is its only owner.
    #[inline]
    fn unshared_node(&self) -> Option<NonNull<Node<T>>> {
        if self.node()?.has_one_owner() { self.node } else { None }
    }

    /// Lends the first element and the rest for changing, if this link is their only owner.
    #[inline]
    pub(crate) fn split_unshared(&mut self) -> Front<'_, T> {
        let Some(node) = self.unshared_node() else { return Front::SharedOrEmpty(self) };
        // SAFETY: `self` is the node's only owner. A new owner can be made only by cloning `self`,
        // which stays mutably borrowed for as long as the result is used (invariant 8).
        let (item, rest) = unsafe { Self::fields_mut(node) };
        Front::Unshared { item, rest }
    }

    /// Puts a new node in front, and returns its element and the rest.
    #[inline]
    pub(crate) fn push(&mut self, item: T) -> (&mut T, &mut Self) {
        let node = Self::allocate(item, self.take());
        self.node = Some(node);
        // SAFETY: the node is new, and `self`, which stays borrowed, is its one owner
        // (invariant 8).
        unsafe { Self::fields_mut(node) }
    }

    /// Replaces the whole chain by `cons(item, rest)`, and lends the new node's element and rest.
    #[inline]
    pub(crate) fn replace_with_cons(&mut self, item: T, rest: Self) -> (&mut T, &mut Self) {
        let node = Self::allocate(item, rest);
        *self = Self { node: Some(node), owns: PhantomData };
        // SAFETY: the node is new, and `self`, which stays borrowed, is its one owner
        // (invariant 8).
        unsafe { Self::fields_mut(node) }
    }

    /// Returns a node's element, and its link to the rest.
    ///
    /// # Safety
    ///
    /// For `'a`, the node must be live, and nothing else may reach it.
    #[inline]
    unsafe fn fields_mut<'a>(node: NonNull<Node<T>>) -> (&'a mut T, &'a mut Self) {
        // SAFETY: the caller has the node to itself, and the two fields do not overlap.
        unsafe { (&mut (*node.as_ptr()).item, &mut (*node.as_ptr()).next) }
    }

    /// Moves the first element out, unless it is shared.
    #[inline]
    pub(crate) fn pop_unshared(&mut self) -> Option<T> {
        let node = self.unshared_node()?;
        // SAFETY: this link is the node's one owner (invariant 8).
        Some(unsafe { self.free_and_advance(node) })
    }

    /// Removes the elements that fail `test`, up to the first shared node. Returns the link to that
    /// node, or the empty link at the end.
    ///
    /// `len` is the list's length. It is reduced before each element is dropped, so it stays right
    /// if a destructor panics.
    #[inline]
    pub(crate) fn retain_unshared(
        &mut self,
        len: &mut usize,
        mut test: impl FnMut(&T) -> bool,
    ) -> &mut Self {
        let mut link = self;
        // At the start of each round, `next_node` equals `link.node`. The local saves a load.
        let mut next_node = link.node;

        while let Some(node) = next_node {
            // SAFETY: `link` points to the node, and so keeps it live.
            if !unsafe { node.as_ref() }.has_one_owner() {
                break;
            }
            // SAFETY: `link` is the node's one owner, and is mutably borrowed (invariant 8).
            let (item, next) = unsafe { Self::fields_mut(node) };
            next_node = next.node;
            if test(item) {
                link = next;
            } else {
                *len -= 1;
                // SAFETY: `link` is the node's one owner, and `item` and `next` are not used again.
                drop(unsafe { link.free_and_advance(node) });
            }
        }
        link
    }

    /// Moves the chain out, and leaves this link empty.
    #[inline]
    pub(crate) fn take(&mut self) -> Self {
        Self { node: self.node.take(), owns: PhantomData }
    }

    /// Gives up the count on the first node. If that was the last, it frees the node, points this
    /// link to the rest, and returns the element. Otherwise it leaves the link empty.
    #[inline]
    fn release_first(&mut self) -> Option<T> {
        let node = self.node.take()?;
        // SAFETY: this link's count keeps the node live until `remove_owner` gives it up.
        let was_last_owner = remove_owner(unsafe { &(*node.as_ptr()).count });
        if !was_last_owner {
            return None;
        }
        // SAFETY: the node has no owner left, and this link is empty.
        Some(unsafe { self.free_and_advance(node) })
    }

    /// Frees a node, points this link to the rest of its chain, and returns its element.
    ///
    /// # Safety
    ///
    /// Either this link is the node's only owner, or the link is empty and the node has no owner.
    #[inline]
    unsafe fn free_and_advance(&mut self, node: NonNull<Node<T>>) -> T {
        // SAFETY: nothing else can reach the node, so its contents can be moved out.
        let Node { next, item, .. } = unsafe { node.read() };
        // SAFETY: `allocate` took the node from the pool with this layout, and it is not used
        // again.
        unsafe { pool::free(node.as_ptr().cast(), Layout::new::<Node<T>>()) };
        // This link takes over the count that `next` owned.
        self.node = ManuallyDrop::new(next).node;
        item
    }

    /// Empties the link, and frees the nodes that only it kept alive. It uses a loop, so that a
    /// long list cannot overflow the stack.
    fn release(&mut self) {
        let is_node_one_cell = pool::fits_cell(Layout::new::<Node<T>>());
        if is_node_one_cell && !mem::needs_drop::<T>() {
            // SAFETY: each node is one cell, as just checked.
            return unsafe { self.release_in_bulk() };
        }

        // If an element's destructor panics, dropping the guard releases the remaining nodes.
        let guard = ReleaseOnUnwind { link: self };
        while let Some(item) = guard.link.release_first() {
            drop(item);
        }
    }

    /// Empties the link, and frees the nodes that only it kept alive. This is the fast way, for
    /// elements that have no destructor: it does not drop them.
    ///
    /// # Safety
    ///
    /// A node must fit in one cell of the pool.
    #[inline]
    unsafe fn release_in_bulk(&mut self) {
        // `bulk` gives cells back to the pool faster than a call of `pool::free` for each.
        // SAFETY: nothing else may use the pool while `bulk` lives, and this runs no other code.
        let mut bulk = unsafe { BulkFree::new() };
        let mut next = self.node.take();
        while let Some(node) = next {
            // SAFETY: the count of this link, or of the node just freed, keeps this node live until
            // `remove_owner` gives it up.
            let was_last_owner = remove_owner(unsafe { &(*node.as_ptr()).count });
            if !was_last_owner {
                break;
            }
            // SAFETY: the node has no owner left, so nothing else uses it.
            next = unsafe { (*node.as_ptr()).next.node };
            // SAFETY: the caller promises that a node is a cell, and this one is not used again.
            unsafe { bulk.free_cell(node.as_ptr().cast()) };
        }
    }
}

/// A guard that releases the rest of a chain if the destructor of an element panics.
struct ReleaseOnUnwind<'a, T> {
    link: &'a mut Link<T>,
}

impl<T> Drop for ReleaseOnUnwind<'_, T> {
    fn drop(&mut self) {
        if self.link.node.is_some() {
            self.link.release();
        }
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

/// A chain of nodes that is being built, from front to back.
pub struct LinkBuilder<T> {
    head: Link<T>,
    last: Option<NonNull<Node<T>>>,
    len: usize,
}

// SAFETY: `last` points to a node that `head` owns, so the builder may go wherever `head` may.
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

    /// Returns the chain, continued by `tail`, and the number of elements pushed.
    #[inline]
    pub(crate) fn finish(mut self, tail: Link<T>) -> (Link<T>, usize) {
        self.end_with(tail);
        (self.head, self.len)
    }

    /// Overwrites the empty link at the end, which needs no dropping, with `tail`. It does not
    /// update `last`.
    #[inline]
    fn end_with(&mut self, tail: Link<T>) {
        // The link at the end takes over the count that `tail` owned.
        let node = ManuallyDrop::new(tail).node;
        match self.last {
            None => self.head.node = node,
            // SAFETY: `head` keeps the last node live, and nothing else can reach it (invariant 8).
            Some(last) => unsafe { (*last.as_ptr()).next.node = node },
        }
    }
}
