//! The cell that holds a pair or an object, and its reference count.
//!
//! A count is the number of owners times [`ONE_OWNER`], which is 2. That leaves its lowest bit for
//! the cycle collector's flag [`WATCHED`]. So a count below [`TWO_OWNERS`] means a single owner.
//!
//! A *word* is the bits of a datum. It is *counted* if it points to such a cell, and *live* unless
//! that cell has been freed. Immediates, which fit in the word, and static literals, have no count.
//!
//! The *mode* `M` of a datum is persistent or mutable. Mutable pairs stay on one thread, so their
//! counts are plain integers. All other counts are atomic. (That is invariant 5 of `repr/mod.rs`.)

use std::process;
use std::ptr::NonNull;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::object::Object;
use super::word::Word;
use super::{Mode, pool};

/// What each owner adds to a count.
pub(super) const ONE_OWNER: usize = 2;
/// A count below this has a single owner, whether or not the cell is watched.
pub(super) const TWO_OWNERS: usize = 2 * ONE_OWNER;
/// This bit is set in the count of a cell that may be on a cycle (invariant 7).
pub(super) const WATCHED: usize = 1;

#[derive(Clone, Copy)]
#[repr(C, align(8))]
pub(super) struct Fields {
    pub car: Word,
    pub cdr: Word,
}

/// One of the two fields of a pair. Its discriminant is the field's offset in words, as in
/// [`Fields`].
#[derive(Clone, Copy)]
pub enum Field {
    Car = 0,
    Cdr = 1,
}

impl Fields {
    #[inline]
    pub fn get(self, field: Field) -> Word {
        match field {
            Field::Car => self.car,
            Field::Cdr => self.cdr,
        }
    }
}

/// The tag of the word that points to the cell says which of the two it holds (invariant 1).
#[repr(C)]
pub(super) union Body {
    pub pair: Fields,
    pub object: Object,
}

#[repr(C)]
pub(super) struct Cell {
    pub body: Body,
    pub count: usize,
}

impl Cell {
    /// Returns a new cell with one owner.
    #[inline]
    pub fn allocate(body: Body) -> NonNull<Self> {
        let cell = pool::allocate_cell();
        // SAFETY: the pool returned memory for a whole cell, which nothing else uses.
        unsafe { cell.write(Self { body, count: ONE_OWNER }) };
        cell
    }
}

/// Adds an owner to an atomic count.
#[inline]
pub(super) fn add_owner(count: &AtomicUsize) {
    // A count that wrapped around would free a live cell, so this aborts long before, as `Arc`
    // does. Only a program that leaks a vast number of clones can get here.
    if count.fetch_add(ONE_OWNER, Ordering::Relaxed) > isize::MAX as usize {
        process::abort();
    }
}

/// Removes an owner from an atomic count. Returns true if that was the last owner, in which case
/// the caller must free the cell.
///
/// The orderings are those of `Arc`. Each owner subtracts with `Release`, and the last one then
/// loads with `Acquire`, so that every use of the cell happens before it is freed.
#[inline]
pub(super) fn remove_owner(count: &AtomicUsize) -> bool {
    // If the caller is the only owner, no other thread can clone or drop the cell. The cell is
    // about to be freed, so the slow atomic subtraction is skipped.
    if count.load(Ordering::Acquire) < TWO_OWNERS {
        return true;
    }

    // The other owners may have left since the load, so the caller may still be the last.
    let count_before = count.fetch_sub(ONE_OWNER, Ordering::Release);
    let was_last = count_before < TWO_OWNERS;
    if was_last {
        // This load acts as an `Acquire` fence. ThreadSanitizer does not understand a real fence.
        count.load(Ordering::Acquire);
    }
    was_last
}

impl Word {
    /// Returns the count of the word's cell, as an atomic.
    ///
    /// # Safety
    ///
    /// The word must be counted, and its cell must outlive `'a`.
    #[inline]
    unsafe fn atomic_count<'a>(self) -> &'a AtomicUsize {
        // SAFETY: a counted word points to a cell with an aligned count (invariant 1). A plain
        // count is used by one thread only, so no access races with an atomic one (invariant 5).
        unsafe { AtomicUsize::from_ptr(&raw mut (*self.cell()).count) }
    }

    /// Returns the number of owners, or `None` for a word that is not counted.
    ///
    /// # Safety
    ///
    /// The word must be live.
    #[inline]
    pub(super) unsafe fn owners(self) -> Option<usize> {
        if !self.is_counted() {
            return None;
        }
        // SAFETY: the word is counted, and the caller keeps it live.
        let count = unsafe { self.atomic_count() };
        Some(count.load(Ordering::Relaxed) / ONE_OWNER)
    }

    /// Returns whether this is a counted pair that has one owner and is not watched.
    ///
    /// # Safety
    ///
    /// The word must be live.
    #[inline]
    pub(super) unsafe fn is_unshared_pair(self) -> bool {
        if !self.is_counted_pair() {
            return false;
        }
        // SAFETY: the caller keeps the pair live, so it has an aligned count (invariant 1). No
        // other thread uses the count unless it is atomic (invariant 5).
        let count = unsafe { AtomicUsize::from_ptr(&raw mut (*self.pair_cell()).count) };
        // `Acquire` ensures that former owners have finished with the pair.
        count.load(Ordering::Acquire) == ONE_OWNER
    }

    /// Adds an owner to the word's cell, if it is counted.
    ///
    /// # Safety
    ///
    /// The word must be live and belong to mode `M`.
    #[inline]
    pub(super) unsafe fn retain<M: Mode>(self) {
        if !self.is_counted() {
            return;
        }

        if M::MUTABLE && self.is_counted_pair() {
            // SAFETY: the pair is live, and only this thread can reach it (invariant 5).
            let count = unsafe { &mut (*self.pair_cell()).count };
            // This aborts on overflow, because a count that wrapped around would free a live cell.
            *count = count.checked_add(ONE_OWNER).unwrap_or_else(|| process::abort());
        } else {
            // SAFETY: the word is counted, and the caller keeps it live.
            add_owner(unsafe { self.atomic_count() });
        }
    }

    /// Removes an owner from the word's cell, if it is counted. Returns true if that was the last
    /// owner, in which case the caller must destroy the cell.
    ///
    /// # Safety
    ///
    /// The word must belong to mode `M`. The caller must own a count on it, and gives that up.
    #[inline]
    pub(super) unsafe fn release<M: Mode>(self) -> bool {
        if !self.is_counted() {
            return false;
        }

        if M::MUTABLE && self.is_counted_pair() {
            // SAFETY: the caller's count keeps the pair live, and only this thread can reach it
            // (invariants 2 and 5).
            let count = unsafe { &mut (*self.pair_cell()).count };
            let is_last = *count < TWO_OWNERS;
            // After the last owner the cell is freed, so its count need not be written.
            if !is_last {
                *count -= ONE_OWNER;
            }
            is_last
        } else {
            // SAFETY: the word is counted, and the caller's count keeps it live (invariant 2).
            remove_owner(unsafe { self.atomic_count() })
        }
    }
}
