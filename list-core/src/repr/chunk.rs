//! The chunks that cells are cut from, shared by all threads.
//!
//! A chunk marks its free cells in a bitmap. So cells come out in address order however they went
//! in, any thread can return them, and an empty chunk is recognised and given back.

use std::alloc::{self, Layout};
use std::mem::{MaybeUninit, offset_of};
use std::ptr::NonNull;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::cell::Cell;

/// A cell finds its chunk by rounding its address down to this.
const ALIGNMENT: usize = 32 << 10;
/// Leaves room for the header, and for the allocator's own, so that chunks can lie side by side.
pub(super) const CELLS: usize = (ALIGNMENT - 256) / size_of::<Cell>();
const GROUPS: usize = CELLS.div_ceil(64);
/// Empty chunks kept for reuse: 4 MiB.
const SPARE_CHUNKS: usize = 128;
const LAYOUT: Layout = match Layout::from_size_align(size_of::<Chunk>(), ALIGNMENT) {
    Ok(layout) if layout.size() <= ALIGNMENT => layout,
    _ => panic!("a chunk must fit its alignment"),
};

/// Touched only under the depot's lock, or by a thread that has the chunk to itself.
struct Header {
    free: [u64; GROUPS],
    free_count: usize,
    /// The place in `Depot::partial`, while some cells are free and some are not.
    place: usize,
}

#[repr(C)]
struct Chunk {
    header: Header,
    cells: [MaybeUninit<Cell>; CELLS],
}

/// Chunks with free cells. One without any is listed nowhere, and is found again through its cells.
struct Depot {
    partial: Vec<*mut Chunk>,
    spare: Vec<*mut Chunk>,
}

// SAFETY: the depot reaches only headers, which its lock guards.
unsafe impl Send for Depot {}

fn depot() -> MutexGuard<'static, Depot> {
    static DEPOT: Mutex<Depot> = Mutex::new(Depot { partial: Vec::new(), spare: Vec::new() });
    DEPOT.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Free cells of one bitmap word.
#[derive(Clone, Copy)]
struct Group {
    chunk: *mut Chunk,
    index: usize,
    mask: u64,
}

impl Depot {
    /// # Safety
    ///
    /// The group's cells must have come from this module, and be given up by the caller.
    unsafe fn accept(&mut self, Group { chunk, index, mask }: Group) {
        // SAFETY: a chunk lives while any of its cells is out, and we hold the lock.
        let header = unsafe { &mut (*chunk).header };
        if header.free_count == 0 {
            header.place = self.partial.len();
            self.partial.push(chunk);
        }
        header.free[index] |= mask;
        header.free_count += mask.count_ones() as usize;
        if header.free_count < CELLS {
            return;
        }
        let place = header.place;
        self.partial.swap_remove(place);
        if let Some(&moved) = self.partial.get(place) {
            // SAFETY: listed chunks are live, and we hold the lock.
            unsafe { (*moved).header.place = place };
        }
        if self.spare.len() < SPARE_CHUNKS {
            self.spare.push(chunk);
        } else {
            // SAFETY: no cell of the chunk is out, and it is no longer listed.
            unsafe { alloc::dealloc(chunk.cast(), LAYOUT) };
        }
    }
}

const HAS_FREE: &str = "a listed chunk has a free cell";

fn allocate() -> *mut Chunk {
    super::pool::allocate_system(LAYOUT).as_ptr().cast()
}

/// # Safety
///
/// The chunk must be live, and the index below `CELLS`.
unsafe fn cell_at(chunk: *mut Chunk, index: usize) -> NonNull<Cell> {
    // SAFETY: the cell is inside the chunk.
    unsafe { NonNull::new_unchecked((&raw mut (*chunk).cells).cast::<Cell>().add(index)) }
}

pub(super) fn take_one() -> NonNull<Cell> {
    let mut depot = depot();
    if depot.partial.is_empty() {
        let chunk = depot.spare.pop().unwrap_or_else(allocate);
        let free = std::array::from_fn(|group| u64::MAX >> (64 - (CELLS - 64 * group).min(64)));
        // SAFETY: the chunk is empty and unlisted, so it is ours alone.
        unsafe { (&raw mut (*chunk).header).write(Header { free, free_count: CELLS, place: 0 }) };
        depot.partial.push(chunk);
    }
    let chunk = depot.partial[depot.partial.len() - 1];
    // SAFETY: listed chunks are live, and we hold the lock.
    let header = unsafe { &mut (*chunk).header };
    let group = header.free.iter().position(|&mask| mask != 0).expect(HAS_FREE);
    let bit = header.free[group].trailing_zeros() as usize;
    header.free[group] ^= 1 << bit;
    header.free_count -= 1;
    depot.partial.pop_if(|_| header.free_count == 0);
    // SAFETY: only cells of the chunk have bits.
    unsafe { cell_at(chunk, group * 64 + bit) }
}

/// Takes all the free cells of one chunk, the last first, and returns how many that is: at least one.
///
/// # Safety
///
/// There must be room for `CELLS` of them at `slots`.
pub(super) unsafe fn take_all(slots: *mut NonNull<Cell>) -> usize {
    const NONE_FREE: Header = Header { free: [0; GROUPS], free_count: 0, place: 0 };
    let (mut depot, mut count) = (depot(), 0);
    let mut push = |chunk: *mut Chunk, index: usize| {
        // SAFETY: the cell is one of the chunk's, and none is pushed twice.
        unsafe { slots.add(count).write(cell_at(chunk, index)) };
        count += 1;
    };
    if let Some(chunk) = depot.partial.pop() {
        // SAFETY: listed chunks are live, and we hold the lock.
        let header = unsafe { (&raw mut (*chunk).header).replace(NONE_FREE) };
        drop(depot);
        for (group, mut mask) in header.free.into_iter().enumerate().rev() {
            while let Some(bit) = mask.checked_ilog2() {
                mask ^= 1 << bit;
                push(chunk, group * 64 + bit as usize);
            }
        }
    } else {
        let spare = depot.spare.pop();
        drop(depot);
        let chunk = spare.unwrap_or_else(allocate);
        // SAFETY: the chunk is empty and unlisted, so it is ours alone.
        unsafe { (&raw mut (*chunk).header).write(NONE_FREE) };
        (0..CELLS).rev().for_each(|index| push(chunk, index));
    }
    count
}

/// Returns cells to their chunks.
///
/// # Safety
///
/// The cells must have come from this module, and be given up by the caller.
pub(super) unsafe fn give_back(mut cells: &[NonNull<Cell>]) {
    // Sorting into groups is most of the work, and needs no lock.
    let mut groups = [MaybeUninit::uninit(); 32];
    while !cells.is_empty() {
        let mut filled = 0;
        while let Some(cell) = cells.first().filter(|_| filled < groups.len()) {
            let chunk =
                cell.as_ptr().map_addr(|address| address & !(ALIGNMENT - 1)).cast::<Chunk>();
            let first = chunk.addr() + offset_of!(Chunk, cells);
            let index = (cell.addr().get() - first) / size_of::<Cell>() / 64;
            let start = first + index * 64 * size_of::<Cell>();
            let bytes = (CELLS - index * 64).min(64) * size_of::<Cell>();
            let mut mask = 0;
            while let [cell, rest @ ..] = cells
                && let offset = cell.addr().get().wrapping_sub(start)
                && offset < bytes
            {
                mask |= 1 << (offset as u32 / size_of::<Cell>() as u32);
                cells = rest;
            }
            groups[filled].write(Group { chunk, index, mask });
            filled += 1;
        }
        let mut depot = depot();
        for group in &groups[..filled] {
            // SAFETY: these groups were written, and the caller gives their cells up.
            unsafe { depot.accept(group.assume_init()) };
        }
    }
}
