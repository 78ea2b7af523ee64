//! Reading and writing the fields of mutable pairs and vectors.

use std::mem;

use super::cell::{Field, TWO_OWNERS};
use super::word::Word;
use super::{MutValue, Mutable, collector, watch};

/// Names one of the datums that a container holds directly.
#[derive(Clone, Copy)]
pub(crate) enum Child {
    Field(Field),
    /// The element of a vector that has this index.
    Slot(usize),
}

impl Child {
    /// Names the child that [`Held::child`](super::Held::child) gives for this index.
    #[inline]
    pub fn of(container: &MutValue, index: usize) -> Self {
        match (container.is_pair(), index) {
            (true, 0) => Self::Field(Field::Car),
            (true, 1) => Self::Field(Field::Cdr),
            _ => Self::Slot(index),
        }
    }
}

impl From<Field> for Child {
    #[inline]
    fn from(field: Field) -> Self {
        Self::Field(field)
    }
}

impl MutValue {
    #[inline]
    fn field_address(&self, field: Field) -> Option<*mut Word> {
        self.is_pair().then(|| self.word.pair_cell().cast::<Word>().wrapping_add(field as usize))
    }

    #[inline]
    fn slot_address(&self, index: usize) -> Option<*mut Word> {
        let (first, len) = self.raw_slots()?;
        (index < len).then(|| first.wrapping_add(index))
    }

    #[inline]
    pub(super) fn load_field(&self, field: Field) -> Option<Self> {
        // SAFETY: `self` keeps the field live, and the field its word (invariant 2).
        self.field_address(field).map(|field| unsafe { Self::clone_word(field.read()) })
    }

    #[inline]
    pub(super) fn load_slot(&self, index: usize) -> Option<Self> {
        // SAFETY: `self` keeps the slot live, and the slot its word (invariant 2).
        self.slot_address(index).map(|slot| unsafe { Self::clone_word(slot.read()) })
    }

    /// Replaces a child, and returns the old one. It runs no code of the user's.
    #[inline(always)]
    pub(super) fn replace(&self, child: Child, item: Self) -> Option<Self> {
        let address = match child {
            Child::Field(field) => self.field_address(field)?,
            Child::Slot(index) => self.slot_address(index)?,
        };
        // Only a store that closes a cycle needs watching.
        if item.word.is_counted() && !watch::is_watched(self) && item.may_lead_to(self) {
            watch::add(self);
        }
        // SAFETY: `self` keeps the child live, and no reference to it exists (invariant 4). The
        // count that it owned moves to the result.
        Some(unsafe { Self::from_word(address.replace(item.into_word())) })
    }

    /// Replaces a child as a whole operation. Returns false if there is no such child.
    #[inline(always)]
    pub(crate) fn set(&self, child: impl Into<Child>, item: Self) -> bool {
        let is_stored = self.replace(child.into(), item).is_some();
        collector::collect_if_due();
        is_stored
    }

    /// Whether this can be part of a cycle.
    #[inline]
    pub(super) fn is_traceable(&self) -> bool {
        self.is_container() || self.as_managed().is_some()
    }

    /// The commonest case, a pair of atoms, is settled in line.
    #[inline(always)]
    fn may_lead_to(&self, target: &Self) -> bool {
        // SAFETY: `self` keeps the word live (invariant 2).
        match unsafe { self.word.read_pair::<Mutable>() } {
            Some(pair) if !pair.car.is_counted() && !pair.cdr.is_counted() => {
                self.word == target.word
            }
            _ => !self.stays_clear_of(target),
        }
    }

    /// Turns the first `count` pairs round in place, onto `tail`, and returns the new front.
    pub(crate) fn reverse_onto(&self, count: usize, tail: Self) -> Self {
        let (mut reversed, mut rest) = (tail, self.clone());
        for _ in 0..count {
            let Some(cdr) = rest.field_address(Field::Cdr) else { break };
            // A new cycle has to enter these pairs from outside, at one with a second owner.
            // SAFETY: `rest` is a live pair of this thread.
            if unsafe { (*rest.word.pair_cell()).count } >= TWO_OWNERS {
                watch::add(&rest);
            }
            // SAFETY: as in `replace`.
            let next = unsafe { Self::from_word(cdr.replace(reversed.into_word())) };
            reversed = mem::replace(&mut rest, next);
        }
        collector::collect_if_due();
        reversed
    }
}

/// The stores of one operation. Destructors and the collector wait until this is dropped, so
/// neither can see the operation half done, or leave it so by a panic.
#[derive(Default)]
pub(crate) struct Stores {
    displaced: Vec<MutValue>,
}

impl Stores {
    /// Ends the operation. A result that is already being returned would leak, if a destructor panicked.
    #[inline]
    pub fn finish<T>(self, result: T) -> T {
        drop(self);
        result
    }

    #[inline]
    pub fn set(&mut self, container: &MutValue, child: impl Into<Child>, item: MutValue) {
        // Another thread may let go of an object at any time.
        let may_die =
            |old: &MutValue| old.owners().is_some_and(|owners| owners == 1 || !old.is_pair());
        self.displaced.extend(container.replace(child.into(), item).filter(may_die));
    }
}

impl Drop for Stores {
    fn drop(&mut self) {
        self.displaced.clear();
        collector::collect_if_due();
    }
}
