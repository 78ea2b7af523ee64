//! Allocation of cells. Each thread has a *cache*: a bounded stack of the addresses of free cells.
//! It *refills* the cache from the chunks that all threads share, and *flushes* it back to them.
//!
//! ```text
//! floor                     top           ceiling       floor + capacity
//! | slots with a free cell  | empty slots | not in use  |
//! ```
//!
//! The cache is full when the top is at the ceiling. A flush of a full cache lowers the ceiling, so
//! that a thread that only frees keeps few cells. The next refill raises the ceiling again.
//!
//! A thread's *intake* counts the memory that it has taken in. That paces the cycle collector.
//!
//! The cache is an array and not a linked list, so that taking a cell does not wait for a load from
//! the cell before it. With `--cfg scheme_lists_unpooled` every cell comes from the system
//! allocator instead, so that a memory checker sees each one.

use std::alloc::{self, Layout};
use std::cell::Cell as StdCell;
use std::ptr::{self, NonNull};
use std::{array, slice};

use super::cell::Cell;
use super::chunk;

/// This is false only in builds for a memory checker, where each cell comes from the system.
const IS_POOLED: bool = cfg!(not(scheme_lists_unpooled));
const CELL_LAYOUT: Layout = Layout::new::<Cell>();

/// The cache doubles from this capacity, which has room for all the cells of a chunk.
const MIN_CAPACITY: usize = chunk::CELLS_PER_CHUNK.next_power_of_two();
/// A flush and the refills after it cost more than the frees themselves. This capacity lets a
/// program build and drop 384 KiB of cells again and again without them. Cached cells are in no
/// order, so they must fit in the processor's L2 cache: four times as many slow a sieve by a half.
const MAX_CAPACITY: usize = 1 << 14;
/// The number of slots below a lowered ceiling. It is small, since each cached cell can keep a
/// whole chunk allocated.
const LOWERED_CAPACITY: usize = 64;

/// Cells are freed in any order, so in time the pairs of a new list are far apart in memory. After
/// this many frees the cache is flushed, because the chunks hand out cells in address order.
const FREES_BETWEEN_SORTS: usize = 1 << 19;
/// The intake, in cells, that each such flush counts as.
const INTAKE_PER_SORT: usize = FREES_BETWEEN_SORTS / 16;

type SlotPointer = *mut NonNull<Cell>;

/// The slots from `floor` up to `top` hold free cells that no other thread has. It always holds
/// that `floor <= top <= ceiling <= floor + capacity`. With a capacity of 0, all three are null.
struct Cache {
    top: StdCell<SlotPointer>,
    floor: StdCell<SlotPointer>,
    ceiling: StdCell<SlotPointer>,
    capacity: StdCell<usize>,
    /// The memory that the thread has taken in, counted in cells. The number wraps around.
    intake: StdCell<usize>,
    /// Roughly how many cells were freed since the last flush, times the size of a slot. That is
    /// how far they have raised `top` in bytes, and counting bytes saves a shift.
    slot_bytes_pushed: StdCell<usize>,
    /// Once the thread's exit has set this, cells go straight to and from the chunks.
    has_exited: StdCell<bool>,
}

thread_local! {
    // This has no destructor, so it can still be used from the destructors of other thread-locals.
    static CACHE: Cache = const {
        Cache {
            top: StdCell::new(ptr::null_mut()),
            floor: StdCell::new(ptr::null_mut()),
            ceiling: StdCell::new(ptr::null_mut()),
            capacity: StdCell::new(0),
            intake: StdCell::new(0),
            slot_bytes_pushed: StdCell::new(0),
            has_exited: StdCell::new(false),
        }
    };
    /// The cycle collection to run when the thread exits. It is set only once the thread may have a
    /// cycle, so that a program that cannot make one does not link the collector.
    pub(super) static EXIT_COLLECTION: StdCell<fn()> = const { StdCell::new(|| ()) };
    static EXIT: ThreadExit = const { ThreadExit };
}

/// Its destructor collects the thread's cycles, and gives the cache back.
struct ThreadExit;

impl Drop for ThreadExit {
    fn drop(&mut self) {
        let collect_cycles = EXIT_COLLECTION.get();
        collect_cycles();
        cache().has_exited.set(true);
        cache().flush();
        cache().resize(0);
    }
}

/// Makes sure that [`ThreadExit`] is dropped when this thread exits.
fn register_thread_exit() {
    // The first use of a thread-local registers its destructor. The use fails only if that
    // destructor has already started.
    _ = EXIT.try_with(|_| ());
}

/// Returns this thread's cache. `CACHE.with` around each use would often be compiled as a call.
#[inline(always)]
fn cache() -> &'static Cache {
    // SAFETY: `try_with` fails only after the value's destructor has started, and it has none.
    let cache = unsafe { CACHE.try_with(ptr::from_ref).unwrap_unchecked() };
    // SAFETY: the cache lasts while the thread runs, and is not freed in the middle of any other
    // thread-local's destructor. Callers keep the reference for one operation, and it cannot leave
    // the thread, since `Cache` is not `Sync`.
    unsafe { &*cache }
}

/// Returns a new array of empty slots, or null for a capacity of 0.
#[inline]
fn allocate_slots(capacity: usize) -> SlotPointer {
    if capacity == 0 {
        return ptr::null_mut();
    }
    allocate_system(array_layout::<NonNull<Cell>>(capacity)).as_ptr().cast()
}

impl Cache {
    #[inline(always)]
    fn len(&self) -> usize {
        (self.top.get().addr() - self.floor.get().addr()) / size_of::<SlotPointer>()
    }

    /// Returns whether a flush has lowered the ceiling, and no refill has raised it since.
    #[inline]
    fn is_ceiling_lowered(&self) -> bool {
        self.ceiling.get() != self.floor.get().wrapping_add(self.capacity.get())
    }

    /// Moves the cached cells to a new array of `capacity` slots, and frees the old array. A
    /// capacity of 0 means no array. Panics if the cells do not fit.
    fn resize(&self, capacity: usize) {
        // Arrange for the array and its cells to be given back when the thread exits.
        register_thread_exit();
        let new_floor = allocate_slots(capacity);

        let len = self.len();
        let old_floor = self.floor.replace(new_floor);
        let old_capacity = self.capacity.replace(capacity);
        assert!(len <= capacity);
        self.top.set(new_floor.wrapping_add(len));
        self.ceiling.set(new_floor.wrapping_add(capacity));

        let had_array = !old_floor.is_null();
        if !had_array {
            return;
        }
        for index in 0..len {
            // SAFETY: the first `len` slots of the old array are filled.
            let cell = unsafe { old_floor.add(index).read() };
            // SAFETY: the new array has at least `len` slots, as asserted above.
            unsafe { new_floor.add(index).write(cell) };
        }
        let old_layout = array_layout::<NonNull<Cell>>(old_capacity);
        // SAFETY: `allocate_slots` made the old array with this layout, and it is not used again.
        unsafe { alloc::dealloc(old_floor.cast(), old_layout) };
    }

    /// Fills the empty cache with the free cells of one chunk, and pops one of them for the caller.
    #[cold]
    fn refill(&self) -> NonNull<Cell> {
        // The thread's exit has flushed the cache for the last time, so cells now bypass it.
        if self.has_exited.get() {
            add_intake(CELL_LAYOUT.size());
            return chunk::take_one();
        }
        if self.capacity.get() == 0 {
            self.resize(MIN_CAPACITY);
        }

        let floor = self.floor.get();
        // SAFETY: the cache is empty, and even the least capacity has room for a whole chunk.
        let count = unsafe { chunk::take_all(floor) };
        add_intake(count * CELL_LAYOUT.size());
        // SAFETY: the array has `capacity` slots, so this is its end.
        let end_of_array = unsafe { floor.add(self.capacity.get()) };
        // A flush may have lowered the ceiling.
        self.ceiling.set(end_of_array);

        // SAFETY: `take_all` has filled `count` slots, and that is at least one.
        let last_filled = unsafe { floor.add(count - 1) };
        self.top.set(last_filled);
        // SAFETY: the slot is filled. It is no longer below the top, so its cell is given out once.
        unsafe { last_filled.read() }
    }

    /// Frees a cell when the cache is full, by first growing or flushing the cache.
    ///
    /// # Safety
    ///
    /// The cell must have come from this module, and must not be used again.
    #[cold]
    unsafe fn make_room_and_push(&self, cell: NonNull<Cell>) {
        // The thread's exit has flushed the cache for the last time, so cells now bypass it.
        if self.has_exited.get() {
            // SAFETY: the cell came from a chunk, and the caller gives it up.
            return unsafe { chunk::give_back(&[cell]) };
        }

        self.make_room();
        let slot = self.top.get();
        // SAFETY: the cache now has room, so the top can rise by one slot.
        self.top.set(unsafe { slot.add(1) });
        // SAFETY: the slot is below the ceiling, so it is inside the array.
        unsafe { slot.write(cell) };
    }

    /// Gives a full cache at least one empty slot below its ceiling. A cache that may grow is
    /// doubled. Any other is emptied, and keeps a low ceiling until the next refill.
    #[inline]
    fn make_room(&self) {
        let may_grow = !self.is_ceiling_lowered() && self.len() < MAX_CAPACITY;
        if may_grow {
            self.resize(MIN_CAPACITY.max(2 * self.len()));
        } else {
            self.flush();
            self.ceiling.set(self.floor.get().wrapping_add(LOWERED_CAPACITY));
        }
    }

    /// Counts the frees that have raised the top from `old_top` to `new_top`, one for each slot.
    /// After [`FREES_BETWEEN_SORTS`] of them, it sorts the free cells.
    #[inline(always)]
    fn count_frees(&self, old_top: SlotPointer, new_top: SlotPointer) {
        const SLOT_BYTES_BETWEEN_SORTS: usize = FREES_BETWEEN_SORTS * size_of::<SlotPointer>();
        let new_bytes = new_top.addr().wrapping_sub(old_top.addr());
        let total_bytes = self.slot_bytes_pushed.get().wrapping_add(new_bytes);
        self.slot_bytes_pushed.set(total_bytes);
        if total_bytes > SLOT_BYTES_BETWEEN_SORTS {
            self.flush_to_sort();
        }
    }

    /// Sorts the free cells, by a flush: the chunks hand them out again in address order. That
    /// keeps the pairs of a new list close together.
    #[cold]
    fn flush_to_sort(&self) {
        self.flush();
        // A thread that frees the cells of other threads can reuse those for cycles, and never
        // refill. It needs some intake, or its cycles would never be collected.
        add_intake(INTAKE_PER_SORT * CELL_LAYOUT.size());
    }

    /// Gives all the cached cells back to their chunks.
    #[cold]
    fn flush(&self) {
        self.slot_bytes_pushed.set(0);
        let len = self.len();
        self.top.set(self.floor.get());
        if len > 0 {
            // SAFETY: the first `len` slots are filled, and `give_back` does not use the cache.
            let cells = unsafe { slice::from_raw_parts(self.floor.get(), len) };
            // SAFETY: these are free cells from the chunks, and the cache no longer has them.
            unsafe { chunk::give_back(cells) };
        }
    }
}

/// Returns how much memory this thread has taken in, counted in cells. The number wraps around.
#[inline]
pub(super) fn intake() -> usize {
    cache().intake.get()
}

#[inline]
pub(super) fn add_intake(bytes: usize) {
    cache().intake.set(intake().wrapping_add(bytes / CELL_LAYOUT.size()));
}

/// Returns an uninitialised cell.
#[inline(always)]
pub(super) fn allocate_cell() -> NonNull<Cell> {
    if !IS_POOLED {
        // This build is for a memory checker, and never refills. So do here what a refill does for
        // the cycle collector: arrange for a collection at thread exit, and count the intake.
        register_thread_exit();
        add_intake(CELL_LAYOUT.size());
        return allocate_system(CELL_LAYOUT).cast();
    }

    let cache = cache();
    if cache.top.get() == cache.floor.get() {
        return cache.refill();
    }

    // SAFETY: the cache is not empty, so there is a filled slot below the top.
    let slot = unsafe { cache.top.get().sub(1) };
    cache.top.set(slot);
    // SAFETY: the slot is filled. It is no longer below the top, so its cell is given out once.
    unsafe { slot.read() }
}

/// The most cells that [`allocate_cells`] gives at once.
const MAX_CELLS_AT_ONCE: usize = 4;

/// Returns `N` uninitialised cells. This is faster than `N` calls of [`allocate_cell`], because it
/// checks only once that the cache has enough.
#[inline(always)]
pub(super) fn allocate_cells<const N: usize>() -> [NonNull<Cell>; N] {
    const { assert!(N <= MAX_CELLS_AT_ONCE) };
    let cache = cache();
    if cache.len() < N {
        // The cache may need a refill on the way. Only the first `N` of `padded_cells` are cells.
        let padded_cells = allocate_cells_singly(N);
        return array::from_fn(|index| padded_cells[index]);
    }

    // SAFETY: the cache has at least `N` filled slots below the top.
    let first_slot = unsafe { cache.top.get().sub(N) };
    cache.top.set(first_slot);
    // SAFETY: the slots are filled. They are no longer below the top, so each cell is given out
    // once.
    unsafe { first_slot.cast::<[NonNull<Cell>; N]>().read() }
}

/// Returns an array that starts with `count` uninitialised cells. The rest of it is dangling, so
/// that one copy of this function serves every count.
#[cold]
fn allocate_cells_singly(count: usize) -> [NonNull<Cell>; MAX_CELLS_AT_ONCE] {
    array::from_fn(|index| if index < count { allocate_cell() } else { NonNull::dangling() })
}

/// # Safety
///
/// The cell must have come from this module, and must not be used again.
#[inline(always)]
pub(super) unsafe fn free_cell(cell: *mut Cell) {
    // SAFETY: the caller gives up the cell. The `BulkFree` is dropped before any other use of the
    // pool.
    unsafe { BulkFree::new().free_cell(cell) }
}

#[inline]
pub(super) const fn fits_cell(layout: Layout) -> bool {
    layout.size() <= CELL_LAYOUT.size() && layout.align() <= CELL_LAYOUT.align()
}

/// Returns the layout of an array of `len` items. The caller must know that they fit in memory.
#[inline]
pub(super) fn array_layout<T>(len: usize) -> Layout {
    Layout::array::<T>(len).expect("an array that exists has a layout")
}

/// Returns uninitialised memory: a cell if that is enough, and otherwise memory from the system.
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
    if fits_cell(layout) {
        // SAFETY: `allocate` returns a cell for this layout, and the caller gives it up.
        unsafe { free_cell(memory.cast()) }
    } else {
        // SAFETY: `allocate` asks the system for this layout, and the caller gives the memory up.
        unsafe { alloc::dealloc(memory, layout) }
    }
}

pub(super) fn allocate_system(layout: Layout) -> NonNull<u8> {
    assert!(layout.size() > 0);
    // SAFETY: the size is not zero, as asserted above.
    let memory = unsafe { alloc::alloc(layout) };
    NonNull::new(memory).unwrap_or_else(|| alloc::handle_alloc_error(layout))
}

/// Frees many cells in a row. It works on its own copy of the cache's top, which can stay in a
/// register, and writes that back when it is dropped.
pub(super) struct BulkFree {
    top: SlotPointer,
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
    /// The cell must have come from this module, and must not be used again.
    #[inline(always)]
    pub unsafe fn free_cell(&mut self, cell: *mut Cell) {
        if !IS_POOLED {
            // SAFETY: without the pool, every cell comes from the system with this layout.
            return unsafe { alloc::dealloc(cell.cast(), CELL_LAYOUT) };
        }

        let cache = cache();
        // SAFETY: this module gives out no null cell.
        let cell = unsafe { NonNull::new_unchecked(cell) };
        if self.top == cache.ceiling.get() {
            // The cache needs the true top to make room, and then has a new one.
            cache.top.set(self.top);
            // SAFETY: the caller gives up the cell.
            unsafe { cache.make_room_and_push(cell) };
            self.top = cache.top.get();
        } else {
            // SAFETY: the top is below the ceiling, so it is an empty slot inside the array.
            unsafe { self.top.write(cell) };
            // SAFETY: the new top is at most the ceiling.
            self.top = unsafe { self.top.add(1) };
        }
    }
}

impl Drop for BulkFree {
    /// Writes this `BulkFree`'s copy of the top back to the cache, and counts the frees.
    #[inline(always)]
    fn drop(&mut self) {
        let cache = cache();
        let old_top = cache.top.replace(self.top);
        cache.count_frees(old_top, self.top);
    }
}

#[cfg(test)]
mod tests {
    use crate::Value;

    #[test]
    fn a_thread_that_never_refills_still_takes_in() {
        drop(Value::cons(0, 0));
        let before = super::intake();
        for _ in 0..2 * super::FREES_BETWEEN_SORTS {
            drop(Value::cons(0, 0));
        }
        assert!(super::intake() - before >= super::INTAKE_PER_SORT);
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
