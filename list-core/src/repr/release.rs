//! Destroying dead cells, with no recursion and no allocation.

use std::ptr;

use super::cell::{Cell, WATCHED};
use super::object::{Kind, Object, array_layout};
use super::pool::Freed;
use super::word::Word;
use super::{Foreign, Mode, foreign, watch};

/// Frees a cell and all that only it kept alive.
///
/// # Safety
///
/// The caller must have given up the last count on `dead`, a word of mode `M`.
#[inline(never)]
pub(super) unsafe fn destroy<M: Mode>(dead: Word) {
    let mut foreign = Vec::new();
    let mut sweep =
        Sweep { freed: Freed::new(), unfinished: ptr::null_mut(), foreign: &mut foreign };
    let mut next = Some(dead);
    while let Some(dead) = next {
        // SAFETY: `dead` has no owner left, and each step returns only such words.
        next = unsafe {
            let child = if dead.is_counted_pair() {
                sweep.pairs::<M>(dead)
            } else {
                sweep.object::<M>(dead)
            };
            if child.is_some() { child } else { sweep.resume::<M>() }
        };
    }
    // Foreign destructors run last, so that one that panics or re-enters finds no work half done.
    drop(sweep.freed);
    if !foreign.is_empty() {
        foreign::drop_all(foreign);
    }
}

struct Sweep<'a> {
    freed: Freed,
    /// Dead cells that still own words: a stack, linked through their counts.
    unfinished: *mut Unfinished,
    /// Kept outside, so that the other fields can live in registers.
    foreign: &'a mut Vec<Foreign>,
}

/// What a dead cell is overwritten with while it waits.
struct Unfinished {
    below: *mut Unfinished,
    word: Word,
    /// For a vector in `word`, how many slots are yet to be released; or `CDR`, if `word` is a
    /// cdr that is yet to be released.
    remaining: usize,
}

const CDR: usize = usize::MAX;
const _: () = assert!(size_of::<Unfinished>() <= size_of::<Cell>());

impl Sweep<'_> {
    /// Frees pairs, the car before the cdr, until it comes to a dead object or to nothing dead.
    #[inline(always)]
    unsafe fn pairs<M: Mode>(&mut self, mut dead: Word) -> Option<Word> {
        loop {
            let cell = dead.pair_cell();
            // SAFETY: the pair is dead, so it and the counts that its fields own are ours.
            unsafe {
                let pair = (*cell).body.pair;
                if M::MUTABLE && (*cell).count & WATCHED != 0 {
                    watch::forget(dead);
                }
                if pair.car.release::<M>() {
                    if pair.cdr.is_counted() {
                        self.postpone(cell, pair.cdr, CDR)
                    } else {
                        self.freed.cell(cell)
                    }
                    if !pair.car.is_counted_pair() {
                        return Some(pair.car);
                    }
                    dead = pair.car;
                    continue;
                }
                // Pairs with one owner and an uncounted car, as in most long lists, need no write.
                let (mut last, mut count, mut cdr) = (cell, 1, pair.cdr);
                while count < Freed::BATCH
                    && cdr.is_sole_pair()
                    && !(*cdr.pair_cell()).body.pair.car.is_counted()
                {
                    last = cdr.pair_cell();
                    (count, cdr) = (count + 1, (*last).body.pair.cdr);
                }
                self.freed.run(cell, last, count);
                if !cdr.release::<M>() {
                    return None;
                }
                if !cdr.is_counted_pair() {
                    return Some(cdr);
                }
                dead = cdr;
            }
        }
    }

    /// Frees an object. A vector is only put on the stack.
    #[inline(always)]
    unsafe fn object<M: Mode>(&mut self, dead: Word) -> Option<Word> {
        let cell = dead.cell();
        // SAFETY: the object is dead, so it is ours, and so is its payload, which is freed as its
        // kind says it was allocated (invariant 6).
        unsafe {
            let object = (*cell).body.object;
            if M::MUTABLE && (*cell).count & WATCHED != 0 {
                watch::forget(dead);
            }
            match object.kind() {
                Kind::Integer | Kind::Float => {}
                Kind::String | Kind::Symbol | Kind::Keyword | Kind::Number | Kind::Bytes => {
                    self.freed.memory(
                        object.payload.address.cast_mut(),
                        array_layout::<u8>(object.len()),
                    );
                }
                Kind::Foreign => {
                    self.foreign.push(*Box::from_raw(object.payload.address.cast_mut().cast()))
                }
                Kind::Vector => {
                    // The vector's own cell is still needed, for its length and its slots.
                    self.postpone(super::pool::allocate_cell().as_ptr(), dead, object.len());
                    return None;
                }
            }
            self.freed.cell(cell);
        }
        None
    }

    #[inline(always)]
    unsafe fn postpone(&mut self, cell: *mut Cell, word: Word, remaining: usize) {
        let entry = cell.cast::<Unfinished>();
        // SAFETY: the caller has no more use for the cell, and an entry fits in it.
        unsafe { entry.write(Unfinished { below: self.unfinished, word, remaining }) };
        self.unfinished = entry;
    }

    /// Releases postponed words until one dies.
    #[inline(always)]
    unsafe fn resume<M: Mode>(&mut self) -> Option<Word> {
        while !self.unfinished.is_null() {
            let entry = self.unfinished;
            // SAFETY: `postpone` wrote the entry. It owns a cdr, or a dead vector with the last
            // `remaining` slots of it.
            unsafe {
                let Unfinished { below, word, remaining } = entry.read();
                if remaining != CDR {
                    let vector: Object = (*word.cell()).body.object;
                    let slots = vector.payload.address.cast::<Word>();
                    for left in (0..remaining).rev() {
                        let item = slots.add(vector.len() - 1 - left).read();
                        if item.release::<M>() {
                            (*entry).remaining = left;
                            return Some(item);
                        }
                    }
                    self.freed.memory(slots.cast_mut().cast(), array_layout::<Word>(vector.len()));
                    self.freed.cell(word.cell());
                }
                self.unfinished = below;
                self.freed.cell(entry.cast());
                if remaining == CDR && word.release::<M>() {
                    return Some(word);
                }
            }
        }
        None
    }
}
