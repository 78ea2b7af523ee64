//! [`PoolBox`] and [`PoolArc`]: a `Box` and an `Arc` that take their memory from the pool of cells.
//!
//! The trees of a `RaList` are made of these. A value that fits in a cell is allocated several
//! times faster than by the system, and a larger value comes from the system all the same.
//!
//! A `PoolArc` has no weak count, so a cell has room for two words beside the count of its owners.
//!
//! The numbered invariants are listed in `repr/mod.rs`.

use std::alloc::Layout;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};
use std::ptr::{self, NonNull};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::cell::{ONE_OWNER, add_owner, remove_owner};
use super::pool;

/// Moves a value into new memory from the pool. `T` must not be zero-sized.
#[inline]
fn allocate<T>(value: T) -> NonNull<T> {
    let memory = pool::allocate(Layout::new::<T>()).cast::<T>();
    // SAFETY: the memory has the layout of a `T`, and nothing else uses it.
    unsafe { memory.write(value) };
    memory
}

/// A guard that frees the memory of a value, without dropping the value. Its pointer must have come
/// from [`allocate`], and must not be used once the guard has been dropped.
struct FreeOnDrop<T>(NonNull<T>);

impl<T> Drop for FreeOnDrop<T> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: `allocate` took this memory with this layout, and it is not used again.
        unsafe { pool::free(self.0.as_ptr().cast(), Layout::new::<T>()) }
    }
}

/// The one owner of a value in the pool (invariant 9).
pub(crate) struct PoolBox<T> {
    value: NonNull<T>,
    owns: PhantomData<Box<T>>,
}

// SAFETY: the box owns its value as a `Box` does, and any thread may free memory of the pool.
unsafe impl<T: Send> Send for PoolBox<T> {}
// SAFETY: a reference to the box gives only a reference to the value.
unsafe impl<T: Sync> Sync for PoolBox<T> {}

impl<T> PoolBox<T> {
    #[inline]
    pub fn new(value: T) -> Self {
        Self { value: allocate(value), owns: PhantomData }
    }

    /// Moves the value out, and frees its memory.
    #[inline]
    pub fn into_inner(self) -> T {
        let value = ManuallyDrop::new(self).value;
        let _memory = FreeOnDrop(value);
        // SAFETY: the box owned the value, and will not drop it (invariant 9).
        unsafe { value.read() }
    }
}

impl<T> Deref for PoolBox<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        // SAFETY: the box owns the value (invariant 9).
        unsafe { self.value.as_ref() }
    }
}

impl<T> DerefMut for PoolBox<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: the box is the value's one owner, and is mutably borrowed (invariant 9).
        unsafe { self.value.as_mut() }
    }
}

impl<T: Clone> Clone for PoolBox<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self::new(T::clone(self))
    }
}

impl<T> Drop for PoolBox<T> {
    #[inline]
    fn drop(&mut self) {
        // The guard frees the memory even if the value's destructor panics.
        let _memory = FreeOnDrop(self.value);
        // SAFETY: the box owns the value, which is not used again (invariant 9).
        unsafe { ptr::drop_in_place(self.value.as_ptr()) }
    }
}

/// A value, and the number of `PoolArc`s that own it.
struct Counted<T> {
    value: T,
    count: AtomicUsize,
}

/// One of the owners of a reference-counted value in the pool (invariant 9).
pub(crate) struct PoolArc<T> {
    counted: NonNull<Counted<T>>,
    owns: PhantomData<Arc<T>>,
}

// SAFETY: the count is atomic, and the bounds are those of `Arc`. Any thread with an owner can
// borrow the value, which needs `Sync`. The thread with the last owner drops it, which needs `Send`.
unsafe impl<T: Send + Sync> Send for PoolArc<T> {}
// SAFETY: a reference to an owner gives no more access than a clone of it, which is `Send`.
unsafe impl<T: Send + Sync> Sync for PoolArc<T> {}

impl<T> PoolArc<T> {
    #[inline]
    pub fn new(value: T) -> Self {
        let counted = Counted { value, count: AtomicUsize::new(ONE_OWNER) };
        Self { counted: allocate(counted), owns: PhantomData }
    }

    /// Returns whether both own the same value.
    #[inline]
    pub fn is_same(&self, other: &Self) -> bool {
        self.counted == other.counted
    }

    #[inline]
    fn count(&self) -> &AtomicUsize {
        // SAFETY: this owner keeps the memory live. Only the count is borrowed, and not the value.
        unsafe { &(*self.counted.as_ptr()).count }
    }

    /// Returns whether this is the value's only owner.
    #[inline]
    fn is_unshared(&self) -> bool {
        // `Acquire` pairs with the `Release` of each former owner, so that its reads are over.
        self.count().load(Ordering::Acquire) == ONE_OWNER
    }

    /// Moves the value out if this is its only owner. Otherwise it gives the owner back.
    #[inline]
    pub fn try_unwrap(self) -> Result<T, Self> {
        if !self.is_unshared() {
            return Err(self);
        }
        let counted = ManuallyDrop::new(self).counted;
        let _memory = FreeOnDrop(counted);
        // SAFETY: this was the only owner, and it will not drop the value (invariant 9).
        Ok(unsafe { counted.read() }.value)
    }
}

impl<T: Clone> PoolArc<T> {
    /// Lends the value for changing. If it is shared, this owner first gets a copy of its own.
    #[inline]
    pub fn make_mut(&mut self) -> &mut T {
        if !self.is_unshared() {
            *self = Self::new(T::clone(self));
        }
        // SAFETY: `self` is now the only owner. Another can be made only by cloning `self`, which
        // stays mutably borrowed for as long as the result is used (invariant 9).
        unsafe { &mut (*self.counted.as_ptr()).value }
    }
}

impl<T> Deref for PoolArc<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        // SAFETY: this owner keeps the value live, and nothing can write it while this owner is
        // borrowed (invariant 9).
        unsafe { &(*self.counted.as_ptr()).value }
    }
}

impl<T> Clone for PoolArc<T> {
    #[inline]
    fn clone(&self) -> Self {
        add_owner(self.count());
        Self { counted: self.counted, owns: PhantomData }
    }
}

impl<T> Drop for PoolArc<T> {
    #[inline]
    fn drop(&mut self) {
        let was_last_owner = remove_owner(self.count());
        if was_last_owner {
            // The guard frees the memory even if the value's destructor panics.
            let _memory = FreeOnDrop(self.counted);
            // SAFETY: the value has no owner left, so it is not used again (invariant 9).
            unsafe { ptr::drop_in_place(&raw mut (*self.counted.as_ptr()).value) };
        }
    }
}
