//! Allocation: each thread keeps a bounded stack of free cells in front of the shared chunks.
//!
//! It is an array and not a linked list, so that taking a cell waits for no load from the one before.
//!
//! With `--cfg scheme_lists_unpooled` every cell comes from the system allocator instead, so that
//! a memory checker sees each one.

use std::alloc::{self, Layout};
use std::cell::Cell as Local;
use std::ptr::{self, NonNull};

use super::cell::Cell;
use super::chunk;

const POOLED: bool = cfg!(not(scheme_lists_unpooled));
const CELL: Layout = Layout::new::<Cell>();
/// The stack doubles between these sizes. The least has room for all the cells of a chunk.
const LEAST_CAPACITY: usize = chunk::CELLS.next_power_of_two();
const GREATEST_CAPACITY: usize = 1 << 13;
/// Cells a thread may keep while it only frees. Each can pin a chunk, so this bounds what stays held.
const SHRINKING_CAPACITY: usize = 64;

/// Cells come back in any order, and neighbours in a list drift apart. So after this many, the stack
/// goes back to the chunks, which hand them out in order again.
const SORTING_INTERVAL: usize = 1 << 19;

type Slot = *mut NonNull<Cell>;

/// The slots from `floor` to `top` hold free cells that are this thread's. `top` is at most
/// `ceiling`, which is at most `capacity` above `floor`. With no stack, all three are null.
struct Cache {
    top: Local<Slot>,
    floor: Local<Slot>,
    ceiling: Local<Slot>,
    capacity: Local<usize>,
    /// Cells' worth of memory taken in so far, which paces the cycle collector.
    intake: Local<usize>,
    /// The bytes of slots that have been filled since the stack was last emptied. It is approximate.
    turnover: Local<usize>,
    has_exited: Local<bool>,
}

thread_local! {
    // No destructor, so it can still be used from the destructors of other thread-locals.
    static CACHE: Cache = const {
        Cache {
            top: Local::new(ptr::null_mut()),
            floor: Local::new(ptr::null_mut()),
            ceiling: Local::new(ptr::null_mut()),
            capacity: Local::new(0),
            intake: Local::new(0),
            turnover: Local::new(0),
            has_exited: Local::new(false),
        }
    };
    /// Set once the thread may have a cycle, so that a program with none links no collector.
    pub(super) static EXIT_COLLECTION: Local<fn()> = const { Local::new(|| ()) };
    static EXIT: ThreadExit = const { ThreadExit };
}

struct ThreadExit;

impl Drop for ThreadExit {
    fn drop(&mut self) {
        EXIT_COLLECTION.get()();
        cache().has_exited.set(true);
        cache().flush();
        cache().resize(0);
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
    #[inline(always)]
    fn len(&self) -> usize {
        (self.top.get().addr() - self.floor.get().addr()) / size_of::<Slot>()
    }

    /// Moves the stack to one with room for `capacity` cells.
    fn resize(&self, capacity: usize) {
        let layout = |capacity| super::object::array_layout::<NonNull<Cell>>(capacity);
        arm_thread_exit();
        let new: Slot = if capacity == 0 {
            ptr::null_mut()
        } else {
            allocate_system(layout(capacity)).as_ptr().cast()
        };
        let (len, old, old_capacity) =
            (self.len(), self.floor.replace(new), self.capacity.replace(capacity));
        assert!(len <= capacity);
        self.top.set(new.wrapping_add(len));
        self.ceiling.set(new.wrapping_add(capacity));
        if !old.is_null() {
            // SAFETY: both stacks have room for `len` slots, and the old came from the line above.
            unsafe {
                (0..len).for_each(|index| new.add(index).write(old.add(index).read()));
                alloc::dealloc(old.cast(), layout(old_capacity));
            }
        }
    }

    /// A cell, when the stack is empty.
    #[cold]
    fn refill(&self) -> NonNull<Cell> {
        // Once the thread has exited nothing would return a surplus.
        if self.has_exited.get() {
            add_intake(CELL.size());
            return chunk::take_one();
        }
        if self.capacity.get() == 0 {
            self.resize(LEAST_CAPACITY);
        }
        let floor = self.floor.get();
        // SAFETY: the stack is empty, and has room for a chunk. `take` gives at least one cell.
        unsafe {
            let count = chunk::take_all(floor);
            add_intake(count * CELL.size());
            self.ceiling.set(floor.add(self.capacity.get()));
            self.top.set(floor.add(count - 1));
            floor.add(count - 1).read()
        }
    }

    /// Takes a cell, when the stack is full.
    ///
    /// # Safety
    ///
    /// As for [`free_cell`].
    #[cold]
    unsafe fn overflow(&self, cell: NonNull<Cell>) {
        if self.has_exited.get() {
            // SAFETY: as the caller promises.
            return unsafe { chunk::give_back(&[cell]) };
        }
        if self.len() == self.capacity.get() && self.len() < GREATEST_CAPACITY {
            self.resize(LEAST_CAPACITY.max(2 * self.len()));
        } else {
            self.flush();
            self.ceiling.set(self.floor.get().wrapping_add(SHRINKING_CAPACITY));
        }
        // SAFETY: either way there is room now.
        unsafe { self.top.replace(self.top.get().add(1)).write(cell) };
    }

    #[cold]
    fn sort(&self) {
        self.flush();
        // A thread that frees the cells of others can make garbage of them, and never refill.
        add_intake(SORTING_INTERVAL / 16 * CELL.size());
    }

    #[cold]
    fn flush(&self) {
        self.turnover.set(0);
        let len = self.len();
        self.top.set(self.floor.get());
        if len > 0 {
            // SAFETY: these slots held free cells from the chunks, which the stack has given up.
            unsafe { chunk::give_back(std::slice::from_raw_parts(self.floor.get(), len)) };
        }
    }
}

/// How many cells' worth of memory this thread has taken in. It wraps.
#[inline]
pub(super) fn intake() -> usize {
    cache().intake.get()
}

/// Counts memory that a cell owns, but that did not come from the pool.
#[inline]
pub(super) fn add_intake(bytes: usize) {
    cache().intake.set(intake().wrapping_add(bytes / CELL.size()));
}

/// An uninitialised cell.
#[inline(always)]
pub(super) fn allocate_cell() -> NonNull<Cell> {
    if !POOLED {
        arm_thread_exit();
        add_intake(CELL.size());
        return allocate_system(CELL).cast();
    }
    let cache = cache();
    if cache.top.get() == cache.floor.get() {
        return cache.refill();
    }
    // SAFETY: the stack is not empty.
    unsafe {
        let top = cache.top.get().sub(1);
        cache.top.set(top);
        top.read()
    }
}

/// Uninitialised cells, for one check.
#[inline(always)]
pub(super) fn allocate_cells<const N: usize>() -> [NonNull<Cell>; N] {
    #[cold]
    fn gather(count: usize) -> [NonNull<Cell>; 4] {
        std::array::from_fn(
            |index| if index < count { allocate_cell() } else { NonNull::dangling() },
        )
    }
    const { assert!(N <= 4) };
    let cache = cache();
    if cache.len() < N {
        let cells = gather(N);
        return std::array::from_fn(|index| cells[index]);
    }
    // SAFETY: the stack has `N` cells.
    unsafe {
        let top = cache.top.get().sub(N);
        cache.top.set(top);
        top.cast::<[NonNull<Cell>; N]>().read()
    }
}

/// # Safety
///
/// The cell must have come from this module, and must not be used again.
#[inline(always)]
pub(super) unsafe fn free_cell(cell: *mut Cell) {
    // SAFETY: as the caller promises, and the `BulkFree` ends at once.
    unsafe { BulkFree::new().free_cell(cell) }
}

#[inline]
pub(super) const fn fits_cell(layout: Layout) -> bool {
    layout.size() <= CELL.size() && layout.align() <= CELL.align()
}

/// Uninitialised memory: a cell if that is enough.
#[inline]
pub(super) fn allocate(layout: Layout) -> NonNull<u8> {
    if fits_cell(layout) {
        return allocate_cell().cast();
    }
    add_intake(layout.size());
    allocate_system(layout)
}

/// # Safety
///
/// The memory must have come from [`allocate`] with this layout, and must not be used again.
#[inline(always)]
pub(super) unsafe fn free(memory: *mut u8, layout: Layout) {
    // SAFETY: `allocate` made the same choice for this layout.
    unsafe {
        if fits_cell(layout) { free_cell(memory.cast()) } else { alloc::dealloc(memory, layout) }
    }
}

pub(super) fn allocate_system(layout: Layout) -> NonNull<u8> {
    assert!(layout.size() > 0);
    // SAFETY: the size is not zero.
    NonNull::new(unsafe { alloc::alloc(layout) })
        .unwrap_or_else(|| alloc::handle_alloc_error(layout))
}

/// Frees many cells, with the top of the stack in a register.
pub(super) struct BulkFree {
    top: Slot,
}

impl BulkFree {
    /// # Safety
    ///
    /// Until this is dropped, the thread must not use the pool in any other way.
    #[inline(always)]
    pub unsafe fn new() -> Self {
        Self { top: cache().top.get() }
    }

    /// # Safety
    ///
    /// As for [`free_cell`].
    #[inline(always)]
    pub unsafe fn free_cell(&mut self, cell: *mut Cell) {
        let cache = cache();
        // SAFETY: the cell is given up to us, and a slot below the ceiling is in the stack.
        unsafe {
            if !POOLED {
                alloc::dealloc(cell.cast(), CELL);
            } else if self.top == cache.ceiling.get() {
                cache.top.set(self.top);
                cache.overflow(NonNull::new_unchecked(cell));
                self.top = cache.top.get();
            } else {
                self.top.write(NonNull::new_unchecked(cell));
                self.top = self.top.add(1);
            }
        }
    }
}

impl Drop for BulkFree {
    #[inline(always)]
    fn drop(&mut self) {
        let cache = cache();
        let filled = self.top.addr().wrapping_sub(cache.top.replace(self.top).addr());
        cache.turnover.set(cache.turnover.get().wrapping_add(filled));
        if cache.turnover.get() > SORTING_INTERVAL * size_of::<Slot>() {
            cache.sort();
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::Value;

    #[test]
    fn a_thread_that_never_refills_still_takes_in() {
        drop(Value::cons(0, 0));
        let before = super::intake();
        (0..2 * super::SORTING_INTERVAL).for_each(|_| drop(Value::cons(0, 0)));
        assert!(super::intake() - before >= super::SORTING_INTERVAL / 16);
    }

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
