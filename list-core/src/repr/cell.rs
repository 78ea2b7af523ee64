//! The cell that pairs and objects share, and its count.

use std::ptr::NonNull;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::object::Object;
use super::word::Word;
use super::{Mode, pool};

/// One owner, in a count. The bit below it is [`WATCHED`].
pub(super) const ONE_OWNER: usize = 2;
pub(super) const TWO_OWNERS: usize = 2 * ONE_OWNER;
/// Set in the count of a cell that may be on a cycle (invariant 7).
pub(super) const WATCHED: usize = 1;

#[derive(Clone, Copy)]
#[repr(C, align(8))]
pub(super) struct Fields {
    pub car: Word,
    pub cdr: Word,
}

/// One of the two fields of a pair. Its number is its offset in words, as in [`Fields`].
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
    /// A new cell with one owner.
    #[inline]
    pub fn allocate(body: Body) -> NonNull<Self> {
        let cell = pool::allocate_cell();
        // SAFETY: the pool gives a whole cell to us alone.
        unsafe { cell.write(Self { body, count: ONE_OWNER }) };
        cell
    }
}

/// Adds an owner to an atomic count.
#[inline]
pub(super) fn add_owner(count: &AtomicUsize) {
    // Only clones forgotten by the billion get here; a count that wrapped would free a live cell.
    if count.fetch_add(ONE_OWNER, Ordering::Relaxed) > isize::MAX as usize {
        std::process::abort();
    }
}

/// Takes an owner from an atomic count, and tells whether it was the last.
#[inline]
pub(super) fn remove_owner(count: &AtomicUsize) -> bool {
    // A sole owner needs no write: nobody else can be adding one.
    if count.load(Ordering::Acquire) < TWO_OWNERS {
        return true;
    }
    let was_last = count.fetch_sub(ONE_OWNER, Ordering::Release) < TWO_OWNERS;
    if was_last {
        // A fence would do, but ThreadSanitizer does not understand one.
        count.load(Ordering::Acquire);
    }
    was_last
}

impl Word {
    /// # Safety
    ///
    /// The word must be counted, and its cell must outlive `'a`.
    #[inline]
    unsafe fn atomic_count<'a>(self) -> &'a AtomicUsize {
        // SAFETY: a live counted cell has an aligned count (invariant 1).
        unsafe { AtomicUsize::from_ptr(&raw mut (*self.cell()).count) }
    }

    /// The number of owners, or `None` for a word that is not counted.
    ///
    /// # Safety
    ///
    /// The word must be live.
    #[inline]
    pub(super) unsafe fn owners(self) -> Option<usize> {
        // SAFETY: the word is counted and live. Nothing races with a plain count (invariant 5).
        self.is_counted()
            .then(|| unsafe { self.atomic_count() }.load(Ordering::Relaxed) / ONE_OWNER)
    }

    /// Whether this is a pair that has one owner and is not watched.
    ///
    /// # Safety
    ///
    /// The word must be live.
    #[inline]
    pub(super) unsafe fn is_unshared_pair(self) -> bool {
        // SAFETY: the word is counted and live. The ordering is that of `remove_owner`.
        self.is_counted_pair()
            && unsafe { AtomicUsize::from_ptr(&raw mut (*self.pair_cell()).count) }
                .load(Ordering::Acquire)
                == ONE_OWNER
    }

    /// Adds an owner.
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
            *count = count.checked_add(ONE_OWNER).unwrap_or_else(|| std::process::abort());
        } else {
            // SAFETY: the word is counted and live.
            add_owner(unsafe { self.atomic_count() });
        }
    }

    /// Gives up a count. If it was the last, returns true, and the caller must destroy the cell.
    ///
    /// # Safety
    ///
    /// The caller must own the word, which must belong to mode `M`.
    #[inline]
    pub(super) unsafe fn release<M: Mode>(self) -> bool {
        if !self.is_counted() {
            false
        } else if M::MUTABLE && self.is_counted_pair() {
            // SAFETY: the pair is live, and only this thread can reach it (invariant 5).
            let count = unsafe { &mut (*self.pair_cell()).count };
            let is_last = *count < TWO_OWNERS;
            if !is_last {
                *count -= ONE_OWNER;
            }
            is_last
        } else {
            // SAFETY: the word is counted and live.
            remove_owner(unsafe { self.atomic_count() })
        }
    }
}
