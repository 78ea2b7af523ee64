//! Freeing a *dead* cell, which has lost its last owner, and all that only it kept alive.
//!
//! A cell holds a pair or an *object*: a vector, or an atom with a *payload* such as its text. To
//! *release* a word (the bits of a datum) is to remove one owner, and gives true if the cell dies.
//!
//! Recursion could overflow the stack, so unfinished cells *wait* on stacks. If the car of a dead
//! pair dies too, the car is freed first, and the pair waits until its cdr can be released. A dead
//! vector waits on a second stack, while its slots are released one at a time. The pairs that were
//! waiting when it died are set aside until it is freed.
//!
//! The *mode* `M` is persistent or mutable. Only a mutable cell can be *watched*, which means
//! listed for the cycle collector. The numbered invariants are in `repr/mod.rs`.
//!
//! The stack of pairs needs no memory: the car of a waiting pair becomes a link to the pair that
//! waited before it. Freeing `(((a) b) c)` reaches this state:
//!
//! ```text
//! dead: (a)    waiting: [ link | (b) ] ──> [ null | (c) ]
//! ```

use std::{mem, ptr};

use super::cell::{Cell, Fields, WATCHED};
use super::object::ObjectKind;
use super::pool::{self, BulkFree, array_layout};
use super::word::Word;
use super::{Foreign, Mode, foreign, watch};

/// Frees a cell and all that only it kept alive, from the front of the datum to its back.
///
/// # Safety
///
/// The caller must have given up the last count on `dead`, a word of mode `M`.
#[inline(never)]
pub(super) unsafe fn destroy<M: Mode>(dead: Word) {
    let mut waiting = WaitingPairs::EMPTY;
    // SAFETY: the caller promises that the word is dead, and no pair waits yet.
    if let Some(handed_back) = unsafe { free_unwatched_pairs::<M>(dead, &mut waiting) } {
        // SAFETY: `free_unwatched_pairs` returns a dead word. It and the waiting pairs were reached
        // from `dead`, so they are of mode `M` (invariant 3).
        unsafe { destroy_any::<M>(handed_back, waiting) };
    }
}

/// Frees `dead`, the waiting pairs and all that dies with them. This is the fast loop: it frees only
/// unwatched pairs, and small atoms (such as floats or short strings) in their cars.
///
/// It stops at any other dead cell, such as a vector or a watched pair, and returns that cell for
/// the caller to free. It returns `None` once all is freed and no pair waits.
///
/// # Safety
///
/// `dead` must have no owner left. It and the waiting pairs must be of mode `M`.
#[inline(always)]
unsafe fn free_unwatched_pairs<M: Mode>(
    mut dead: Word,
    waiting: &mut WaitingPairs,
) -> Option<Word> {
    // `bulk` gives cells back to the pool faster than a call of `pool::free_cell` for each.
    // SAFETY: until `bulk` is dropped, this function uses the pool in no other way.
    let mut bulk = unsafe { BulkFree::new() };
    // SAFETY: at the start of each round, `dead` is dead and has not been freed.
    while unsafe { is_unwatched_pair::<M>(dead) } {
        let cell = dead.pair_cell();
        // SAFETY: the tag says that the cell holds a pair (invariant 1).
        let Fields { car, cdr } = unsafe { (*cell).body.pair };

        // SAFETY: the dead pair owned a count on its car (invariant 2).
        let must_free_car = unsafe { release_car::<M>(car, &mut bulk) };
        if must_free_car {
            // SAFETY: the pair is dead. Its car has been released, and its cdr has not.
            unsafe { waiting.push(cell) };
            dead = car;
            continue;
        }
        // SAFETY: the pair is dead, and its fields have been read.
        unsafe { bulk.free_cell(cell) };

        // Release this pair's cdr, and then those of the waiting pairs, until a cdr dies.
        let mut next_cdr = cdr;
        // SAFETY: `next_cdr` is the cdr of a freed pair, which owned a count on it (invariant 2).
        while !unsafe { next_cdr.release::<M>() } {
            let (waiting_cell, waiting_cdr) = waiting.pop()?;
            // SAFETY: the pair is dead and off the stack, and its cdr has been read.
            unsafe { bulk.free_cell(waiting_cell) };
            next_cdr = waiting_cdr;
        }
        dead = next_cdr;
    }
    Some(dead)
}

/// Releases a car, and frees it at once if it is a small atom that dies. Returns true if the car
/// has died and the caller must still free it.
///
/// # Safety
///
/// The word must belong to mode `M`. The caller must own a count on it, and gives that up.
#[inline(always)]
unsafe fn release_car<M: Mode>(car: Word, bulk: &mut BulkFree) -> bool {
    // SAFETY: the caller gives up its count.
    let is_dead = unsafe { car.release::<M>() };
    // SAFETY: the car is passed only if it is dead.
    is_dead && !unsafe { free_if_small_atom(car, bulk) }
}

/// # Safety
///
/// The word must be dead, of mode `M`, and not yet freed.
#[inline(always)]
unsafe fn is_unwatched_pair<M: Mode>(dead: Word) -> bool {
    // SAFETY: the caller promises that the pair is dead, of mode `M`, and not yet freed.
    dead.is_counted_pair() && !unsafe { is_watched::<M>(dead.pair_cell()) }
}

/// Takes a dead cell off the watch list, if it is there, and clears its flag.
///
/// # Safety
///
/// The word must be dead, of mode `M`, and not yet freed.
#[inline(always)]
unsafe fn stop_watching<M: Mode>(dead: Word) {
    // SAFETY: the caller promises that the cell is dead, of mode `M`, and not yet freed.
    if unsafe { is_watched::<M>(dead.cell()) } {
        watch::remove(dead);
        // SAFETY: the cell is dead, so nothing else uses its count (invariant 2).
        unsafe { (*dead.cell()).count &= !WATCHED };
    }
}

/// Returns whether a dead cell is on the cycle collector's watch list.
///
/// # Safety
///
/// The cell must be dead, of mode `M`, and not yet freed.
#[inline(always)]
unsafe fn is_watched<M: Mode>(cell: *mut Cell) -> bool {
    // SAFETY: the cell has no owner, so no other thread uses its count (invariant 2).
    M::MUTABLE && unsafe { (*cell).count } & WATCHED != 0
}

/// Frees `dead` if it is a small atom, and returns whether it did.
///
/// A *small atom* consists only of cells from the pool, which are all that `bulk` can free. An
/// integer or a float is one cell. A string, symbol or keyword of up to 24 bytes is two cells: one
/// for the object, and one for its text.
///
/// # Safety
///
/// `dead` must have no owner left.
#[inline(always)]
unsafe fn free_if_small_atom(dead: Word, bulk: &mut BulkFree) -> bool {
    let Some(object) = dead.object() else { return false };
    // SAFETY: the word points to an object (invariant 1), which has not been freed yet.
    let object = unsafe { object.read() };

    match object.kind() {
        // These keep their bits in the object's own cell.
        ObjectKind::Integer | ObjectKind::Float => {}
        ObjectKind::String | ObjectKind::Symbol | ObjectKind::Keyword
            if object.len() <= size_of::<Cell>() =>
        {
            // SAFETY: the payload is the address of the text (invariant 6), which only the dead
            // object owned. The pool allocates a cell for text of this length.
            unsafe { bulk.free_cell(object.payload.address.cast_mut().cast()) };
        }
        // Longer text, and all the other kinds, are left to `free_object`.
        _ => return false,
    }

    // SAFETY: the object is dead, and owns nothing more.
    unsafe { bulk.free_cell(dead.cell()) };
    true
}

/// Frees a dead cell of any kind, the waiting pairs, and all that dies with them.
///
/// Each round starts on one dead cell, and takes it off the watch list if it is there. A pair goes
/// to the fast loop, `free_unwatched_pairs`, which hands back any object or watched pair that stops it.
/// That cell is then the next. Otherwise the next one comes from the waiting pairs and vectors.
///
/// # Safety
///
/// `first` must have no owner left. It and the waiting pairs must be of mode `M`.
#[inline(never)]
unsafe fn destroy_any<M: Mode>(first: Word, pairs: WaitingPairs) {
    let mut waiting = Waiting { pairs, top_vector: ptr::null_mut() };
    // The user's Rust values that were inside the dead cells. They are dropped at the end.
    let mut foreign_values = Vec::new();

    let mut next_dead = Some(first);
    while let Some(dead) = next_dead {
        // SAFETY: `first` is dead, and the calls below return only dead words that are not freed.
        unsafe { stop_watching::<M>(dead) };

        let handed_back = if dead.is_counted_pair() {
            // SAFETY: the pair is dead, and all that it and `waiting` reach is of mode `M`
            // (invariant 3).
            unsafe { free_unwatched_pairs::<M>(dead, &mut waiting.pairs) }
        } else {
            // SAFETY: only a cell with a count can die, so if it is not a pair, it is an object.
            unsafe { free_object(dead.cell(), &mut waiting, &mut foreign_values) };
            None
        };

        next_dead = match handed_back {
            Some(word) => Some(word),
            // SAFETY: all that waits was reached from words of mode `M` (invariant 3).
            None => unsafe { waiting.release_until_one_dies::<M>() },
        };
    }

    // The user's destructors may panic or free more datums, so they run when all else is done.
    if !foreign_values.is_empty() {
        foreign::drop_all(foreign_values);
    }
}

/// Frees a dead object and its payload, with two exceptions that must wait:
///
/// - A vector is only put on the waiting stack, because its slots must be released first.
/// - The user's Rust value in a foreign object is moved to `foreign_values`. The caller drops it
///   when all else is freed, because its destructor can run any code.
///
/// # Safety
///
/// The cell must hold an object, and have no owner left.
#[inline(always)]
unsafe fn free_object(cell: *mut Cell, waiting: &mut Waiting, foreign_values: &mut Vec<Foreign>) {
    // SAFETY: the caller promises that the cell holds an object.
    let object = unsafe { (*cell).body.object };
    match object.kind() {
        // These keep their bits in the object's own cell.
        ObjectKind::Integer | ObjectKind::Float => {}
        ObjectKind::String
        | ObjectKind::Symbol
        | ObjectKind::Keyword
        | ObjectKind::Number
        | ObjectKind::Bytes
        | ObjectKind::SpelledFloat => {
            let layout = array_layout::<u8>(object.len());
            // SAFETY: the payload is `len` bytes from the pool (invariant 6), which only the dead
            // object owned.
            unsafe { pool::free(object.payload.address.cast_mut(), layout) };
        }
        ObjectKind::Foreign => {
            // SAFETY: the payload is a boxed `Foreign` (invariant 6), which only the dead object
            // owned.
            let foreign = unsafe { Box::<Foreign>::from_raw(object.payload.address as *mut _) };
            foreign_values.push(*foreign);
        }
        // SAFETY: the cell is a dead vector, and none of its slots has been released.
        ObjectKind::Vector => return unsafe { waiting.push_vector(cell) },
    }

    // SAFETY: the object is dead, and owns nothing more.
    unsafe { pool::free_cell(cell) };
}

/// The fields of a waiting pair. Its car has been replaced by a link to the pair below it.
#[repr(C)]
struct WaitingPair {
    below: *mut WaitingPair,
    cdr: Word,
}

const _: () = assert!(mem::offset_of!(WaitingPair, cdr) == mem::offset_of!(Fields, cdr));

/// A stack of dead pairs, each of which still owns a count on its cdr.
struct WaitingPairs {
    top: *mut WaitingPair,
}

impl WaitingPairs {
    const EMPTY: Self = Self { top: ptr::null_mut() };

    /// Makes a pair wait, by overwriting its car with a link to the old top.
    ///
    /// # Safety
    ///
    /// The cell must be a dead pair, whose car has been released and whose cdr has not.
    #[inline(always)]
    unsafe fn push(&mut self, cell: *mut Cell) {
        let pair = cell.cast::<WaitingPair>();
        // SAFETY: nothing else uses a dead cell, and its car is no longer needed.
        unsafe { (*pair).below = self.top };
        self.top = pair;
    }

    /// Removes the top pair. Returns its cell, for the caller to free, and its cdr, to release.
    #[inline(always)]
    fn pop(&mut self) -> Option<(*mut Cell, Word)> {
        let pair = self.top;
        if pair.is_null() {
            return None;
        }
        // SAFETY: `push` has linked this dead pair, and it is not freed while it is on the stack.
        let WaitingPair { below, cdr } = unsafe { pair.read() };
        self.top = below;
        Some((pair.cast(), cdr))
    }
}

/// One element of the stack of dead vectors. Each takes an extra cell from the pool.
#[derive(Clone, Copy)]
struct WaitingVector {
    below: *mut WaitingVector,
    /// The vector's own cell, whose `count` field now holds its [`next_slot_index`].
    cell: *mut Cell,
    /// The top of the stack of pairs that were waiting when the vector died.
    pairs_set_aside: *mut WaitingPair,
}

const _: () = assert!(size_of::<WaitingVector>() <= size_of::<Cell>());

/// Lends the index of the next slot to release in a dead vector. It is kept in the cell's `count`
/// field, because a dead cell has no owners to count.
///
/// # Safety
///
/// The cell must be a dead vector, which is not freed or otherwise used during `'a`.
#[inline(always)]
unsafe fn next_slot_index<'a>(vector: *mut Cell) -> &'a mut usize {
    // SAFETY: the cell has no owner, so nothing else uses its count (invariant 2).
    unsafe { &mut (*vector).count }
}

/// All the dead cells that still own something.
struct Waiting {
    /// The pairs that have begun to wait since the top vector did. Those that waited before it are
    /// set aside in its `WaitingVector`.
    pairs: WaitingPairs,
    /// The newest of the waiting vectors, or null if none waits.
    top_vector: *mut WaitingVector,
}

impl Waiting {
    /// Makes a vector wait. The pairs that wait already are set aside until the vector is freed.
    ///
    /// # Safety
    ///
    /// The cell must be a dead vector, none of whose slots has been released.
    #[inline(always)]
    unsafe fn push_vector(&mut self, cell: *mut Cell) {
        let new_top = pool::allocate_cell().as_ptr().cast::<WaitingVector>();
        let pairs_set_aside = mem::replace(&mut self.pairs, WaitingPairs::EMPTY).top;
        // SAFETY: the new cell is large enough for a `WaitingVector`, and nothing else uses it.
        unsafe { new_top.write(WaitingVector { below: self.top_vector, cell, pairs_set_aside }) };
        self.top_vector = new_top;

        // SAFETY: the cell is a dead vector.
        unsafe { *next_slot_index(cell) = 0 };
    }

    /// Releases the cdrs of the waiting pairs and the slots of the waiting vectors, until one of
    /// them dies. Returns that word for the caller to free, or `None` once nothing waits.
    ///
    /// The newest cells go first: those in `self.pairs`, and then the top vector. Each is freed as
    /// soon as it has nothing left to release.
    ///
    /// # Safety
    ///
    /// All that waits must be of mode `M`.
    #[inline(always)]
    unsafe fn release_until_one_dies<M: Mode>(&mut self) -> Option<Word> {
        loop {
            let word = if let Some((cell, cdr)) = self.pairs.pop() {
                // SAFETY: the pair is dead and off the stack, and its cdr has been read.
                unsafe { pool::free_cell(cell) };
                cdr
            } else if self.top_vector.is_null() {
                // The null pointer means that no vector waits either.
                return None;
            } else {
                // SAFETY: a vector waits.
                let Some(slot) = (unsafe { self.take_next_slot() }) else {
                    // This also refills `self.pairs`, with the pairs that waited before the vector.
                    // SAFETY: all the vector's slots are released, and `self.pairs` is empty.
                    unsafe { self.free_top_vector() };
                    continue;
                };
                slot
            };

            // SAFETY: the dead pair or vector owned a count on this word (invariant 2), and gives
            // out each of its words once.
            if unsafe { word.release::<M>() } {
                return Some(word);
            }
        }
    }

    /// Takes the next word out of the top vector, for the caller to release. Successive calls give
    /// the words in slots 0, 1, 2…, and then `None`.
    ///
    /// Between calls, the index is kept in the `count` field of the vector's cell.
    ///
    /// # Safety
    ///
    /// A vector must be waiting.
    #[inline(always)]
    unsafe fn take_next_slot(&mut self) -> Option<Word> {
        // SAFETY: `push_vector` has written `*self.top_vector`, which is not freed while it is on
        // the stack.
        let cell = unsafe { (*self.top_vector).cell };
        // SAFETY: the cell holds a dead vector, which nothing else uses.
        let vector = unsafe { (*cell).body.object };
        // SAFETY: the vector is not freed while it waits.
        let next_index = unsafe { next_slot_index(cell) };

        let index = *next_index;
        if index == vector.len() {
            return None;
        }
        *next_index += 1;
        // SAFETY: the payload is the address of the slots (invariant 6). The index counts up from
        // 0, and has not reached their number.
        Some(unsafe { vector.payload.address.cast::<Word>().add(index).read() })
    }

    /// Pops the top vector, and frees its three allocations: its array of slots, its own cell, and
    /// its `WaitingVector`. The pairs that were set aside when it died then wait again.
    ///
    /// # Safety
    ///
    /// A vector must be waiting, with all its slots released. `self.pairs` must be empty.
    #[inline(always)]
    unsafe fn free_top_vector(&mut self) {
        let old_top = self.top_vector;
        // SAFETY: `push_vector` has written `*old_top`, and only this function frees it.
        let WaitingVector { below, cell, pairs_set_aside } = unsafe { old_top.read() };
        // SAFETY: the cell holds a dead vector, which nothing else uses.
        let vector = unsafe { (*cell).body.object };

        // SAFETY: the payload is the array of slots (invariant 6). It, the vector's cell and
        // `old_top` all came from the pool, and none of them is used again.
        unsafe {
            pool::free(vector.payload.address.cast_mut(), array_layout::<Word>(vector.len()));
            pool::free_cell(cell);
            self.top_vector = below;
            pool::free_cell(old_top.cast());
        }
        self.pairs = WaitingPairs { top: pairs_set_aside };
    }
}
