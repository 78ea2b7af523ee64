//! The 32 KiB chunks that cells are cut from. All threads share them, through the locked *depot*.
//!
//! A chunk marks its free cells in a bitmap, with one `u64` *mask* for each *group* of 64 cells:
//!
//! ```text
//! [ header | cells 0..64 | cells 64..128 | … ]    Cell 64 * group + bit is free
//!            free[0]       free[1]                if that bit of free[group] is set.
//! ```
//!
//! A chunk is *full* if it has no free cell, *empty* if all are free, and otherwise *partial*. The
//! depot *lists* the partial chunks, and keeps some empty ones as spares. It has no record of a
//! full chunk, which is found again by rounding down the address of a cell that comes back.
//!
//! Because of the bitmap, cells come out in address order however they went in, any thread can
//! return them, and an empty chunk is recognised and can be given back to the system.

use std::alloc::{self, Layout};
use std::mem::{MaybeUninit, offset_of};
use std::ptr::NonNull;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::cell::Cell;
use super::pool;

/// Every chunk starts at a multiple of this, and is no longer than this.
const CHUNK_ALIGNMENT: usize = 32 << 10;
/// Room for the chunk's header and for the allocator's own, so that chunks can be adjacent.
const RESERVED_BYTES: usize = 256;
const CELL_BYTES: usize = size_of::<Cell>();
pub(super) const CELLS_PER_CHUNK: usize = (CHUNK_ALIGNMENT - RESERVED_BYTES) / CELL_BYTES;
const CELLS_PER_GROUP: usize = u64::BITS as usize;
const GROUPS: usize = CELLS_PER_CHUNK.div_ceil(CELLS_PER_GROUP);
/// The depot keeps at most this many empty chunks for reuse, which is 4 MiB.
const MAX_SPARE_CHUNKS: usize = 128;
const LAYOUT: Layout = match Layout::from_size_align(size_of::<Chunk>(), CHUNK_ALIGNMENT) {
    Ok(layout) if layout.size() <= CHUNK_ALIGNMENT => layout,
    _ => panic!("a chunk must fit its alignment"),
};

#[repr(C)]
struct Chunk {
    header: Header,
    cells: [MaybeUninit<Cell>; CELLS_PER_CHUNK],
}

/// A header is used only under the depot's lock, or by a thread that has the whole chunk to itself.
struct Header {
    free: [u64; GROUPS],
    free_count: usize,
    /// The chunk's index in `Depot::partial`. It has a meaning only while the chunk is partial.
    index_in_partial: usize,
}

impl Header {
    const NONE_FREE: Self = Self { free: [0; GROUPS], free_count: 0, index_in_partial: 0 };

    fn all_free(index_in_partial: usize) -> Self {
        // Each mask has one low bit set for each cell of its group.
        let free = std::array::from_fn(|group| u64::MAX >> (CELLS_PER_GROUP - group_len(group)));
        Self { free, free_count: CELLS_PER_CHUNK, index_in_partial }
    }

    /// Marks the first free cell as used, and returns its index in the chunk.
    fn take_first_free(&mut self) -> usize {
        let group = self.free.iter().position(|&mask| mask != 0);
        let group = group.expect("a listed chunk has a free cell");
        let bit = self.free[group].trailing_zeros() as usize;
        self.free[group] ^= 1 << bit;
        self.free_count -= 1;
        group * CELLS_PER_GROUP + bit
    }
}

/// Returns the number of cells in a group. Only the last group has fewer than 64.
#[inline]
fn group_len(group: usize) -> usize {
    (CELLS_PER_CHUNK - group * CELLS_PER_GROUP).min(CELLS_PER_GROUP)
}

/// Where a group of cells is in memory.
struct Group {
    chunk: *mut Chunk,
    /// The group's index in its chunk.
    index: usize,
    /// The address of its first cell.
    start: usize,
    byte_len: usize,
}

impl Group {
    /// Returns the group that a cell belongs to.
    #[inline]
    fn of(cell: NonNull<Cell>) -> Self {
        let cell = cell.as_ptr();
        // A chunk is aligned, so rounding down the address of any of its cells gives its start.
        let chunk = cell.map_addr(|address| address & !(CHUNK_ALIGNMENT - 1)).cast::<Chunk>();
        let cells_start = chunk.addr() + offset_of!(Chunk, cells);
        let cell_index = (cell.addr() - cells_start) / CELL_BYTES;

        let index = cell_index / CELLS_PER_GROUP;
        let start = cells_start + index * CELLS_PER_GROUP * CELL_BYTES;
        Self { chunk, index, start, byte_len: group_len(index) * CELL_BYTES }
    }

    /// Returns the number of a cell's bit in the group's mask, or `None` for a cell of another
    /// group.
    #[inline]
    fn bit_of(&self, cell: NonNull<Cell>) -> Option<u32> {
        // For a cell before the group, this wraps around to a huge offset.
        let offset = cell.addr().get().wrapping_sub(self.start);
        if offset >= self.byte_len {
            return None;
        }
        // The offset is small, and dividing a `u32` is faster.
        Some(offset as u32 / CELL_BYTES as u32)
    }
}

/// Some cells of one group, which are on their way back to their chunk.
#[derive(Clone, Copy)]
struct Batch {
    chunk: *mut Chunk,
    /// The group's index in its chunk.
    group: usize,
    /// One bit is set for each cell of the batch.
    mask: u64,
}

impl Batch {
    /// Removes the first cell from `cells`, with all the cells of its group that directly follow
    /// it, and returns them as a batch. `cells` must not be empty.
    #[inline]
    fn take_leading(cells: &mut &[NonNull<Cell>]) -> Self {
        let group = Group::of(cells[0]);
        let mut mask = 0;
        while let [cell, rest @ ..] = *cells
            && let Some(bit) = group.bit_of(*cell)
        {
            mask |= 1 << bit;
            *cells = rest;
        }
        Self { chunk: group.chunk, group: group.index, mask }
    }
}

struct Depot {
    /// The chunks that have both free and used cells.
    partial: Vec<*mut Chunk>,
    /// Empty chunks, which are kept for reuse.
    spare: Vec<*mut Chunk>,
}

// SAFETY: the depot uses its pointers only to reach headers, which its lock guards.
unsafe impl Send for Depot {}

fn lock_depot() -> MutexGuard<'static, Depot> {
    static DEPOT: Mutex<Depot> = Mutex::new(Depot { partial: Vec::new(), spare: Vec::new() });
    DEPOT.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Depot {
    /// Marks a batch of cells as free. That may make a full chunk partial, or a partial one empty.
    ///
    /// # Safety
    ///
    /// The cells must have come from this module, and must not be used again.
    unsafe fn mark_free(&mut self, batch: Batch) {
        // SAFETY: a chunk stays allocated while any of its cells is in use, as these were. Having
        // `&mut self` means holding the lock, so no other thread uses the header.
        let header = unsafe { &mut (*batch.chunk).header };
        let was_full = header.free_count == 0;
        if was_full {
            header.index_in_partial = self.partial.len();
            self.partial.push(batch.chunk);
        }

        header.free[batch.group] |= batch.mask;
        header.free_count += batch.mask.count_ones() as usize;

        if header.free_count >= CELLS_PER_CHUNK {
            // SAFETY: all the cells of the chunk are free.
            unsafe { self.retire(header.index_in_partial) };
        }
    }

    /// Removes a chunk that has become empty from the partial list. Keeps it as a spare, or frees
    /// it if there are enough spares.
    ///
    /// # Safety
    ///
    /// No cell of the chunk at this index of `partial` may be in use.
    unsafe fn retire(&mut self, index: usize) {
        let chunk = self.partial.swap_remove(index);
        // `swap_remove` has moved the last chunk into the gap, so its header needs the new index.
        if let Some(&moved) = self.partial.get(index) {
            // SAFETY: a listed chunk is allocated, and `&mut self` means that the lock is held.
            unsafe { (*moved).header.index_in_partial = index };
        }

        if self.spare.len() < MAX_SPARE_CHUNKS {
            self.spare.push(chunk);
        } else {
            // SAFETY: the chunk has this layout. It is not listed and has no cell in use, so
            // nothing can reach it again.
            unsafe { alloc::dealloc(chunk.cast(), LAYOUT) };
        }
    }
}

/// Returns a new chunk, whose header is not initialised.
fn allocate_chunk() -> *mut Chunk {
    pool::allocate_system(LAYOUT).as_ptr().cast()
}

/// # Safety
///
/// The chunk must be allocated, and the index below [`CELLS_PER_CHUNK`].
unsafe fn cell_at(chunk: *mut Chunk, index: usize) -> NonNull<Cell> {
    // SAFETY: the index is in bounds, so the pointer is inside the chunk and is not null.
    unsafe { NonNull::new_unchecked((&raw mut (*chunk).cells).cast::<Cell>().add(index)) }
}

/// Takes a single free cell. This is for a thread that is exiting, and so cannot keep any in
/// reserve.
pub(super) fn take_one() -> NonNull<Cell> {
    let mut depot = lock_depot();
    if depot.partial.is_empty() {
        let chunk = depot.spare.pop().unwrap_or_else(allocate_chunk);
        let index_in_partial = depot.partial.len();
        // SAFETY: the chunk is empty and not listed, so no other thread can reach it.
        unsafe { (&raw mut (*chunk).header).write(Header::all_free(index_in_partial)) };
        depot.partial.push(chunk);
    }

    let chunk = depot.partial[depot.partial.len() - 1];
    // SAFETY: a listed chunk is allocated, and the lock keeps other threads from its header.
    let header = unsafe { &mut (*chunk).header };
    let index = header.take_first_free();
    if header.free_count == 0 {
        depot.partial.pop();
    }

    // SAFETY: the chunk is allocated, and the bitmap has bits set only for cells that exist.
    unsafe { cell_at(chunk, index) }
}

/// Takes all the free cells of one chunk, writes their addresses to `slots`, and returns how many
/// there are: at least one. It prefers a partial chunk, then a spare, and then a new chunk.
///
/// The highest address is written first, so that popping the slots gives rising addresses.
///
/// # Safety
///
/// `slots` must have room for [`CELLS_PER_CHUNK`] addresses.
pub(super) unsafe fn take_all(slots: *mut NonNull<Cell>) -> usize {
    let mut depot = lock_depot();
    if let Some(chunk) = depot.partial.pop() {
        // SAFETY: a listed chunk is allocated, and the lock keeps other threads from its header.
        let old_header = unsafe { (&raw mut (*chunk).header).replace(Header::NONE_FREE) };
        drop(depot);
        // SAFETY: the cells just taken keep the chunk allocated, and `slots` has room for them.
        return unsafe { write_free_cells(chunk, old_header.free, slots) };
    }

    // No chunk is partial, so all the cells of an empty chunk are taken.
    let spare = depot.spare.pop();
    drop(depot);
    let chunk = spare.unwrap_or_else(allocate_chunk);
    // SAFETY: the chunk is empty and not listed, so no other thread can reach it.
    unsafe { (&raw mut (*chunk).header).write(Header::NONE_FREE) };
    for (slot, index) in (0..CELLS_PER_CHUNK).rev().enumerate() {
        // SAFETY: the chunk is allocated, and both numbers are below `CELLS_PER_CHUNK`.
        unsafe { slots.add(slot).write(cell_at(chunk, index)) };
    }
    CELLS_PER_CHUNK
}

/// Writes the addresses of a chunk's free cells to `slots`, the highest first, and returns how many
/// it wrote. The free cells are those whose bits are set in `masks`.
///
/// # Safety
///
/// The chunk must stay allocated, and `masks` must come from its header. `slots` must have room for
/// [`CELLS_PER_CHUNK`] addresses.
#[inline]
unsafe fn write_free_cells(
    chunk: *mut Chunk,
    masks: [u64; GROUPS],
    slots: *mut NonNull<Cell>,
) -> usize {
    let mut count = 0;
    for (group, mut mask) in masks.into_iter().enumerate().rev() {
        while mask != 0 {
            let highest_bit = mask.ilog2();
            mask ^= 1 << highest_bit;
            let index = group * CELLS_PER_GROUP + highest_bit as usize;
            // SAFETY: each set bit stands for a different cell of the chunk, so `index` and `count`
            // are both below `CELLS_PER_CHUNK`.
            unsafe { slots.add(count).write(cell_at(chunk, index)) };
            count += 1;
        }
    }
    count
}

/// Returns cells to their chunks.
///
/// Most of the work is to turn their addresses into batches, each a mask for one group. That needs
/// no lock, so a number of batches are prepared first, and then marked free under one locking.
///
/// # Safety
///
/// The cells must have come from this module, and must not be used again.
pub(super) unsafe fn give_back(mut cells: &[NonNull<Cell>]) {
    const BATCHES_PER_LOCKING: usize = 32;
    let mut batches = [MaybeUninit::<Batch>::uninit(); BATCHES_PER_LOCKING];

    while !cells.is_empty() {
        let mut batch_count = 0;
        for batch in &mut batches {
            if cells.is_empty() {
                break;
            }
            batch.write(Batch::take_leading(&mut cells));
            batch_count += 1;
        }

        let mut depot = lock_depot();
        for batch in &batches[..batch_count] {
            // SAFETY: the loop above has written the first `batch_count` batches.
            let batch = unsafe { batch.assume_init() };
            // SAFETY: the batch holds only cells that the caller has given up.
            unsafe { depot.mark_free(batch) };
        }
    }
}
