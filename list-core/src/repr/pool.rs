//! Allocation: each thread keeps a bounded list of free cells in front of the shared chunks.
//!
//! With `--cfg scheme_lists_unpooled` every cell comes from the system allocator instead, so that
//! a memory checker sees each one.

use std::alloc::{self, Layout};
use std::cell::Cell as Local;
use std::ptr::{self, NonNull};

use super::cell::Cell;
use super::chunk::{self, Free};

const POOLED: bool = cfg!(not(scheme_lists_unpooled));
const CELL: Layout = Layout::new::<Cell>();
/// Cells a thread may keep while it is allocating.
const GROWING_CAPACITY: isize = 8192;
/// Cells it may keep while it only frees. Each can pin a chunk, so this bounds what stays held.
const SHRINKING_CAPACITY: isize = 64;

struct Cache {
    head: Local<*mut Free>,
    /// How many more cells fit.
    room: Local<isize>,
    /// Cells' worth of memory taken in so far, which paces the cycle collector.
    intake: Local<usize>,
    has_exited: Local<bool>,
}

thread_local! {
    // No destructor, so it can still be used from the destructors of other thread-locals.
    static CACHE: Cache = const {
        Cache {
            head: Local::new(ptr::null_mut()),
            room: Local::new(0),
            intake: Local::new(0),
            has_exited: Local::new(false),
        }
    };
    static EXIT: ThreadExit = const { ThreadExit };
}

struct ThreadExit;

impl Drop for ThreadExit {
    fn drop(&mut self) {
        super::collector::collect_at_exit();
        cache().has_exited.set(true);
        cache().flush();
    }
}

/// Not `CACHE.with` round each use, which the compiler often leaves as a call.
#[inline(always)]
fn cache() -> &'static Cache {
    // SAFETY: with no destructor, the cache can always be reached, and lasts at least until a
    // thread-local's destructor returns. Callers keep the reference for one operation, and it cannot
    // leave the thread, since `Cache` is not `Sync`.
    unsafe { &*CACHE.try_with(ptr::from_ref).unwrap_unchecked() }
}

fn arm_thread_exit() {
    // Fails only once the destructor has started, and then there is nothing to arm.
    _ = EXIT.try_with(|_| ());
}

impl Cache {
    #[cold]
    fn refill(&self) -> NonNull<Cell> {
        arm_thread_exit();
        // Once the thread has exited nothing would return a surplus.
        let (first, count) =
            if self.has_exited.get() { (chunk::take_one(), 1) } else { chunk::take() };
        // SAFETY: the list is ours.
        self.head.set(unsafe { (*first.as_ptr()).next });
        self.room.set(if self.has_exited.get() { 0 } else { GROWING_CAPACITY - count as isize });
        self.intake.set(self.intake.get().wrapping_add(count));
        first.cast()
    }

    #[cold]
    fn flush(&self) {
        arm_thread_exit();
        self.room.set(if self.has_exited.get() { 0 } else { SHRINKING_CAPACITY });
        // SAFETY: the cache holds only free cells from the chunks, and gives them up here.
        unsafe { chunk::give_back(self.head.replace(ptr::null_mut())) };
    }
}

/// How many cells' worth of memory this thread has taken in. It wraps.
pub(super) fn intake() -> usize {
    cache().intake.get()
}

/// Counts memory that a cell owns, but that did not come from the pool.
#[inline]
pub(super) fn note_intake(bytes: usize) {
    cache().intake.set(intake().wrapping_add(bytes / CELL.size()));
}

/// An uninitialised cell.
#[inline(always)]
pub(super) fn allocate_cell() -> NonNull<Cell> {
    if !POOLED {
        arm_thread_exit();
        note_intake(CELL.size());
        return allocate_system(CELL).cast();
    }
    let cache = cache();
    let Some(cell) = NonNull::new(cache.head.get()) else { return cache.refill() };
    // SAFETY: cells in the cache are free, linked, and this thread's.
    cache.head.set(unsafe { (*cell.as_ptr()).next });
    cache.room.set(cache.room.get() + 1);
    cell.cast()
}

#[inline]
const fn fits_cell(layout: Layout) -> bool {
    layout.size() <= CELL.size() && layout.align() <= CELL.align()
}

/// Uninitialised memory: a cell if that is enough.
#[inline]
pub(super) fn allocate(layout: Layout) -> NonNull<u8> {
    if fits_cell(layout) {
        return allocate_cell().cast();
    }
    note_intake(layout.size());
    allocate_system(layout)
}

pub(super) fn allocate_system(layout: Layout) -> NonNull<u8> {
    assert!(layout.size() > 0);
    // SAFETY: the size is not zero.
    NonNull::new(unsafe { alloc::alloc(layout) })
        .unwrap_or_else(|| alloc::handle_alloc_error(layout))
}

/// Frees memory in batches: the thread's cache is touched once for many cells, and the cells keep
/// their order, so the next list is laid out like the one that died.
pub(super) struct Freed {
    first: *mut Free,
    last: *mut Free,
    count: isize,
}

impl Freed {
    /// Small enough that a batch is still in the processor's cache when it goes back to its chunks.
    pub const BATCH: isize = if POOLED { 1024 } else { 1 };

    #[inline]
    pub fn new() -> Self {
        Self { first: ptr::null_mut(), last: ptr::null_mut(), count: 0 }
    }

    /// # Safety
    ///
    /// The cell must have come from [`allocate_cell`], and must not be used again.
    #[inline(always)]
    pub unsafe fn cell(&mut self, cell: *mut Cell) {
        // SAFETY: as the caller promises.
        unsafe { self.run(cell, cell, 1) }
    }

    /// # Safety
    ///
    /// As for `cell`, for `count` pairs, at most `BATCH`, whose cdrs lead from `first` to `last`.
    #[inline(always)]
    pub unsafe fn run(&mut self, first: *mut Cell, last: *mut Cell, count: isize) {
        if !POOLED {
            // SAFETY: without the pool, the one cell came from the system with this layout.
            return unsafe { alloc::dealloc(first.cast(), CELL) };
        }
        if self.count == 0 {
            self.first = first.cast();
        } else {
            // SAFETY: `self.last` was given to us by an earlier call.
            unsafe { (*self.last).next = first.cast() };
        }
        self.last = last.cast();
        self.count += count;
        if self.count >= Self::BATCH {
            self.hand_over();
        }
    }

    /// # Safety
    ///
    /// The memory must have come from [`allocate`] with this layout, and must not be used again.
    #[inline(always)]
    pub unsafe fn memory(&mut self, memory: *mut u8, layout: Layout) {
        if fits_cell(layout) {
            // SAFETY: `allocate` gave a cell for this layout.
            unsafe { self.cell(memory.cast()) }
        } else {
            // SAFETY: `allocate` asked the system for this layout.
            unsafe { alloc::dealloc(memory, layout) }
        }
    }

    #[inline(always)]
    fn hand_over(&mut self) {
        let cache = cache();
        // SAFETY: the batch is not empty, so `last` is a cell of ours.
        unsafe { (*self.last).next = cache.head.replace(self.first) };
        cache.room.set(cache.room.get() - std::mem::take(&mut self.count));
        if cache.room.get() < 0 {
            cache.flush();
        }
    }
}

impl Drop for Freed {
    #[inline(always)]
    fn drop(&mut self) {
        if self.count > 0 {
            self.hand_over();
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::Value;

    #[test]
    fn a_thread_that_has_exited_takes_only_the_cells_it_uses() {
        for vectors in [100, 1000] {
            let worker = std::thread::spawn(move || {
                let list = Value::list((0..vectors).map(|n| Value::vector([n])));
                drop(super::ThreadExit);
                let before = super::intake();
                drop(list);
                super::intake() - before
            });
            assert!(worker.join().unwrap() <= vectors);
        }
    }
}
