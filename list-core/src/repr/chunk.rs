//! The chunks that cells are cut from, shared by all threads.
//!
//! A chunk marks its free cells in a bitmap. So cells come out in address order however they went
//! in, any thread can return them, and an empty chunk is recognised and given back.

use std::alloc::{self, Layout};
use std::mem::{MaybeUninit, offset_of};
use std::ptr::{self, NonNull};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::cell::Cell;

/// A cell finds its chunk by rounding its address down to this.
const ALIGNMENT: usize = 32 << 10;
/// Leaves room for the header, and for the allocator's own, so that chunks can lie side by side.
const CELLS: usize = (ALIGNMENT - 256) / size_of::<Cell>();
const GROUPS: usize = CELLS.div_ceil(64);
/// Empty chunks kept for reuse: 4 MiB.
const SPARE_CHUNKS: usize = 128;
const LAYOUT: Layout = match Layout::from_size_align(size_of::<Chunk>(), ALIGNMENT) {
    Ok(layout) if layout.size() <= ALIGNMENT => layout,
    _ => panic!("a chunk must fit its alignment"),
};

/// A cell that nobody uses, in a null-terminated list of them.
///
/// The link lies where a pair has its cdr, so a run of dead pairs is such a list as it stands.
#[repr(C)]
pub(super) struct Free {
    car: MaybeUninit<usize>,
    pub next: *mut Free,
}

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
    /// The group's cells must have come from [`take`], and be given up by the caller.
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

/// Takes one cell, as a list.
pub(super) fn take_one() -> NonNull<Free> {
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
    // SAFETY: the cell is inside the chunk, and was free until we cleared its bit.
    unsafe {
        let cell = (&raw mut (*chunk).cells).cast::<Cell>().add(group * 64 + bit).cast::<Free>();
        (*cell).next = ptr::null_mut();
        NonNull::new_unchecked(cell)
    }
}

/// Takes all the free cells of one chunk, as a list in address order, with its length.
pub(super) fn take() -> (NonNull<Free>, usize) {
    const NONE_FREE: Header = Header { free: [0; GROUPS], free_count: 0, place: 0 };
    let mut depot = depot();
    let mut head = ptr::null_mut();
    let mut push = |chunk: *mut Chunk, index: usize| {
        // SAFETY: the cell is inside the chunk, and was free until we cleared its bit.
        unsafe {
            let cell = (&raw mut (*chunk).cells).cast::<Cell>().add(index).cast::<Free>();
            (*cell).next = head;
            head = cell;
        }
    };
    let count = if let Some(chunk) = depot.partial.pop() {
        // SAFETY: listed chunks are live, and we hold the lock.
        let header = unsafe { (&raw mut (*chunk).header).replace(NONE_FREE) };
        drop(depot);
        for (group, mut mask) in header.free.into_iter().enumerate().rev() {
            while let Some(bit) = mask.checked_ilog2() {
                mask ^= 1 << bit;
                push(chunk, group * 64 + bit as usize);
            }
        }
        header.free_count
    } else {
        let spare = depot.spare.pop();
        drop(depot);
        let chunk = spare.unwrap_or_else(allocate);
        // SAFETY: the chunk is empty and unlisted, so it is ours alone.
        unsafe { (&raw mut (*chunk).header).write(NONE_FREE) };
        (0..CELLS).rev().for_each(|index| push(chunk, index));
        CELLS
    };
    (NonNull::new(head).expect(HAS_FREE), count)
}

/// Returns a list of cells to their chunks.
///
/// # Safety
///
/// The cells must have come from [`take`], and be given up by the caller.
pub(super) unsafe fn give_back(mut cell: *mut Free) {
    while !cell.is_null() {
        // Sorting into groups is most of the work, and needs no lock.
        let mut groups = [Group { chunk: ptr::null_mut(), index: 0, mask: 0 }; 32];
        let mut filled = 0;
        while filled < groups.len() && !cell.is_null() {
            let chunk = cell.map_addr(|address| address & !(ALIGNMENT - 1)).cast::<Chunk>();
            let cells = chunk.addr() + offset_of!(Chunk, cells);
            let index = (cell.addr() - cells) / size_of::<Cell>() / 64;
            let start = cells + index * 64 * size_of::<Cell>();
            let bytes = (CELLS - index * 64).min(64) * size_of::<Cell>();
            let mut mask = 0;
            while cell.addr().wrapping_sub(start) < bytes {
                mask |= 1 << ((cell.addr() - start) as u32 / size_of::<Cell>() as u32);
                // SAFETY: the cell is in the list, and still ours.
                cell = unsafe { (*cell).next };
            }
            groups[filled] = Group { chunk, index, mask };
            filled += 1;
        }
        let mut depot = depot();
        for &group in &groups[..filled] {
            // SAFETY: the caller gives these cells up, and we have read their links.
            unsafe { depot.accept(group) };
        }
    }
}
