//! Destroying dead cells, from the front, with no recursion.
//!
//! What is left to do is a stack that is threaded through the dead cells themselves.

use std::ptr;

use super::cell::{Cell, WATCHED};
use super::object::{Object, ObjectKind, array_layout};
use super::pool::{self, BulkFree};
use super::word::Word;
use super::{Foreign, Mode, foreign, watch};

/// Frees a cell and all that only it kept alive.
///
/// # Safety
///
/// The caller must have given up the last count on `dead`, a word of mode `M`.
#[inline(never)]
pub(super) unsafe fn destroy<M: Mode>(dead: Word) {
    // SAFETY: as the caller promises, and `sweep_pairs` returns only such words.
    unsafe {
        if let Some((dead, waiting)) = sweep_pairs::<M>(dead, ptr::null_mut()) {
            destroy_any::<M>(dead, waiting);
        }
    }
}

/// Frees plain pairs: `dead`, and then the cdrs of those on the stack `waiting`, which is linked
/// through their cars. It stops at any other dead cell, and returns that and the stack.
///
/// # Safety
///
/// `dead` must have no owner left. Each cell on the stack must be dead, and own its cdr.
#[inline(always)]
unsafe fn sweep_pairs<M: Mode>(
    mut dead: Word,
    mut waiting: *mut Cell,
) -> Option<(Word, *mut Cell)> {
    // SAFETY: a dead pair is ours, with the counts that its fields own. Nothing here uses the pool.
    unsafe {
        let mut bulk = BulkFree::new();
        while dead.is_counted_pair() && !(M::MUTABLE && (*dead.pair_cell()).count & WATCHED != 0) {
            let cell = dead.pair_cell();
            let pair = (*cell).body.pair;
            if pair.car.release::<M>() && !free_small_atom(pair.car, &mut bulk) {
                cell.cast::<*mut Cell>().write(std::mem::replace(&mut waiting, cell));
                dead = pair.car;
                continue;
            }
            bulk.free_cell(cell);
            dead = pair.cdr;
            while !dead.release::<M>() {
                if waiting.is_null() {
                    return None;
                }
                let cell = waiting;
                (waiting, dead) = (cell.cast::<*mut Cell>().read(), (*cell).body.pair.cdr);
                bulk.free_cell(cell);
            }
        }
        Some((dead, waiting))
    }
}

/// Frees a number, or text whose payload is a cell. False for anything else.
///
/// # Safety
///
/// `dead` must have no owner left.
#[inline(always)]
unsafe fn free_small_atom(dead: Word, bulk: &mut BulkFree) -> bool {
    // SAFETY: the object is dead, and its payload is what its kind says (invariant 6).
    unsafe {
        let Some(object) = dead.object().map(|object| object.read()) else { return false };
        match object.kind() {
            ObjectKind::Integer | ObjectKind::Float => {}
            ObjectKind::String | ObjectKind::Symbol | ObjectKind::Keyword
                if object.len() <= size_of::<Cell>() =>
            {
                bulk.free_cell(object.payload.address.cast_mut().cast());
            }
            _ => return false,
        }
        bulk.free_cell(dead.cell());
    }
    true
}

/// # Safety
///
/// As for [`sweep_pairs`].
#[inline(never)]
unsafe fn destroy_any<M: Mode>(dead: Word, waiting: *mut Cell) {
    let mut sweep = Sweep { waiting, vectors: ptr::null_mut(), foreign: Vec::new() };
    let mut next = Some(dead);
    while let Some(dead) = next {
        // SAFETY: `dead` has no owner left, and each step returns only such words.
        next = unsafe {
            if M::MUTABLE && (*dead.cell()).count & WATCHED != 0 {
                watch::remove(dead);
                (*dead.cell()).count &= !WATCHED;
            }
            let stop = if dead.is_counted_pair() {
                sweep_pairs::<M>(dead, std::mem::replace(&mut sweep.waiting, ptr::null_mut()))
            } else {
                sweep.object(dead);
                None
            };
            match stop {
                Some((dead, waiting)) => {
                    sweep.waiting = waiting;
                    Some(dead)
                }
                None => sweep.resume::<M>(),
            }
        };
    }
    // Foreign destructors run last, so that one that panics or re-enters finds no work half done.
    if !sweep.foreign.is_empty() {
        foreign::drop_all(sweep.foreign);
    }
}

struct Sweep {
    /// The pairs that wait within the innermost vector.
    waiting: *mut Cell,
    vectors: *mut DeadVector,
    foreign: Vec<Foreign>,
}

/// A cell on the stack of vectors. The vector's own cell has in its count the next slot to release.
struct DeadVector {
    below: *mut DeadVector,
    vector: *mut Cell,
    /// The pairs that wait for it.
    waiting: *mut Cell,
}

const _: () = assert!(size_of::<DeadVector>() <= size_of::<Cell>());

impl Sweep {
    /// Frees an object. A vector is only put on the stack.
    ///
    /// # Safety
    ///
    /// The object must have no owner left.
    #[inline(always)]
    unsafe fn object(&mut self, dead: Word) {
        let cell = dead.cell();
        // SAFETY: the object is dead, so it is ours, and so is its payload, which is freed as its
        // kind says it was allocated (invariant 6).
        unsafe {
            let object = (*cell).body.object;
            match object.kind() {
                ObjectKind::Integer | ObjectKind::Float => {}
                ObjectKind::String
                | ObjectKind::Symbol
                | ObjectKind::Keyword
                | ObjectKind::Number
                | ObjectKind::Bytes
                | ObjectKind::SpelledFloat => {
                    pool::free(object.payload.address.cast_mut(), array_layout::<u8>(object.len()));
                }
                ObjectKind::Foreign => {
                    self.foreign.push(*Box::from_raw(object.payload.address.cast_mut().cast()))
                }
                ObjectKind::Vector => {
                    let entry = pool::allocate_cell().as_ptr().cast::<DeadVector>();
                    let waiting = std::mem::replace(&mut self.waiting, ptr::null_mut());
                    entry.write(DeadVector { below: self.vectors, vector: cell, waiting });
                    (self.vectors, (*cell).count) = (entry, 0);
                    return;
                }
            }
            pool::free_cell(cell);
        }
    }

    /// Releases what is waiting, until a word dies.
    ///
    /// # Safety
    ///
    /// The stacks must be as `sweep_pairs` and `object` left them.
    #[inline(always)]
    unsafe fn resume<M: Mode>(&mut self) -> Option<Word> {
        // SAFETY: a waiting pair owns its cdr, and a dead vector its slots from its count on.
        unsafe {
            loop {
                let word = if !self.waiting.is_null() {
                    let (cell, cdr) = (self.waiting, (*self.waiting).body.pair.cdr);
                    self.waiting = cell.cast::<*mut Cell>().read();
                    pool::free_cell(cell);
                    cdr
                } else {
                    let &DeadVector { below, vector: cell, waiting } = self.vectors.as_ref()?;
                    let (vector, index): (Object, usize) = ((*cell).body.object, (*cell).count);
                    let slots = vector.payload.address.cast::<Word>();
                    if index == vector.len() {
                        pool::free(slots.cast_mut().cast(), array_layout::<Word>(index));
                        pool::free_cell(cell);
                        pool::free_cell(std::mem::replace(&mut self.vectors, below).cast());
                        self.waiting = waiting;
                        continue;
                    }
                    (*cell).count += 1;
                    slots.add(index).read()
                };
                if word.release::<M>() {
                    return Some(word);
                }
            }
        }
    }
}
