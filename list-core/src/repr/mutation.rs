//! Reading and writing the *children* of mutable containers: a pair's fields and a vector's slots.
//!
//! A *store* replaces a child. That can close a cycle, which reference counts alone would never
//! free. So unless a short search rules that out, the container is *watched*: it is put on the list
//! from which the cycle collector starts. The collector runs, if it is due, at the end of an
//! operation. It can find only a cycle that has a watched cell.
//!
//! A child is stored as a *word*, which owns one reference *count* on the cell that it points to.
//! `into_word` and `from_word` pass that count on, and do not change it. Children are cloned and
//! never lent, so a store invalidates no reference. The numbered invariants are in `repr/mod.rs`.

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
    /// Names a pair's car for index 0 and its cdr for 1, or a vector's element with this index.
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
    /// Returns the address of the car or cdr, if this is a pair.
    #[inline]
    fn field_address(&self, field: Field) -> Option<*mut Word> {
        self.is_pair().then(|| self.word.pair_cell().cast::<Word>().wrapping_add(field as usize))
    }

    /// Returns the address of a slot, if this is a vector and the index is in range.
    #[inline]
    fn slot_address(&self, index: usize) -> Option<*mut Word> {
        let (first, len) = self.raw_slots()?;
        (index < len).then(|| first.wrapping_add(index))
    }

    /// Returns a clone of the car or cdr, if this is a pair.
    #[inline]
    pub(super) fn load_field(&self, field: Field) -> Option<Self> {
        // SAFETY: `self` keeps the pair live, and its field keeps a mutable word live (invariants 2
        // and 3).
        self.field_address(field).map(|address| unsafe { Self::clone_word(address.read()) })
    }

    /// Returns a clone of an element, if this is a vector and the index is in range.
    #[inline]
    pub(super) fn load_slot(&self, index: usize) -> Option<Self> {
        // SAFETY: `self` keeps the vector live, and its slot keeps a mutable word live (invariants
        // 2 and 3).
        self.slot_address(index).map(|address| unsafe { Self::clone_word(address.read()) })
    }

    /// Stores `item` as a child, and returns the old child, or `None` if there is no such child.
    ///
    /// The store runs no code of the user's: the old child is not dropped, and no collection
    /// starts.
    #[inline(always)]
    pub(super) fn replace(&self, child: Child, item: Self) -> Option<Self> {
        let address = match child {
            Child::Field(field) => self.field_address(field)?,
            Child::Slot(index) => self.slot_address(index)?,
        };

        if self.needs_watching_to_store(&item) {
            watch::add(self);
        }

        // SAFETY: `self` keeps the address valid, and no reference to it exists (invariant 4).
        let old_word = unsafe { address.replace(item.into_word()) };
        // SAFETY: the container owned a count on the old word (invariant 2), which the result
        // takes.
        Some(unsafe { Self::from_word(old_word) })
    }

    /// Returns whether this container is not yet watched, and storing `item` in it may close a
    /// cycle.
    #[inline(always)]
    fn needs_watching_to_store(&self, item: &Self) -> bool {
        // The cheapest test comes first. An item with no count is an immediate or a static literal,
        // which reaches no mutable cell.
        item.word.is_counted() && !watch::is_watched(self) && item.may_reach(self)
    }

    /// Replaces a child, for an operation that has only this one store. Returns false if there is
    /// no such child. For several stores, use [`Stores`].
    #[inline(always)]
    pub(crate) fn set(&self, child: impl Into<Child>, item: Self) -> bool {
        let is_stored = self.replace(child.into(), item).is_some();
        collector::collect_if_due();
        is_stored
    }

    /// Returns whether this is a pair, a vector or a managed value. Those are the datums whose
    /// references the collector can follow, and so the only ones in a cycle that it can find.
    #[inline]
    pub(super) fn is_traceable(&self) -> bool {
        self.is_container() || self.as_managed().is_some()
    }

    /// Returns false if `target` certainly cannot be reached from this datum, and otherwise true.
    #[inline(always)]
    fn may_reach(&self, target: &Self) -> bool {
        // The commonest case needs no search: a pair whose fields have no counts, such as `(1)`,
        // reaches no mutable cell but itself.
        // SAFETY: `self` is mutable, and keeps its word live (invariant 2).
        if let Some(pair) = unsafe { self.word.read_pair::<Mutable>() }
            && !pair.car.is_counted()
            && !pair.cdr.is_counted()
        {
            return self.word == target.word;
        }
        self.may_reach_by_search(target)
    }

    /// Reverses the first `count` pairs by changing their cdrs, and returns the new front. The pair
    /// that was first gets `tail` as its cdr: `(a b)` and `(c)` give `(b a c)`. It stops early if
    /// the list has fewer pairs.
    ///
    /// The reversal closes a cycle if `tail` or a car leads back to a reversed pair. That pair then
    /// has a second owner. So each pair with a second owner is watched, which is faster than the
    /// search that `replace` makes.
    pub(crate) fn reverse_onto(&self, count: usize, tail: Self) -> Self {
        let mut reversed = tail;
        let mut rest = self.clone();
        for _ in 0..count {
            let Some(cdr_address) = rest.field_address(Field::Cdr) else { break };
            // `rest` has replaced the previous pair as an owner, so it does not make a pair look shared.
            // The exception is the first pair, which `self` owns too. Watching that one does no harm.
            // SAFETY: `rest` has a cdr, so it is a pair.
            unsafe { rest.watch_if_shared() };

            // SAFETY: `rest` keeps the address valid, and no reference to it exists (invariant 4).
            let old_cdr = unsafe { cdr_address.replace(reversed.into_word()) };
            reversed = rest;
            // SAFETY: the pair owned a count on its old cdr (invariant 2), which `rest` takes.
            rest = unsafe { Self::from_word(old_cdr) };
        }
        collector::collect_if_due();
        reversed
    }

    /// Watches a pair that is being reversed, if it has an owner besides `self`.
    ///
    /// Any new cycle passes through such a pair. For example, reversing `(a b)` onto a tail that
    /// holds the pair of `b` closes a cycle, and the tail is that pair's other owner.
    ///
    /// # Safety
    ///
    /// `self` must be a pair.
    #[inline]
    unsafe fn watch_if_shared(&self) {
        // SAFETY: `self` keeps the pair live, and only this thread uses its count (invariant 5).
        let count = unsafe { (*self.word.pair_cell()).count };
        if count >= TWO_OWNERS {
            watch::add(self);
        }
    }
}

/// The stores of one operation. Destructors and the collector wait until this is dropped, so
/// neither can see the operation half done, or leave it half done by a panic.
#[derive(Default)]
pub(crate) struct Stores {
    /// The replaced children whose dropping might run a destructor.
    displaced: Vec<MutValue>,
}

impl Stores {
    /// Ends the operation, and passes its result through.
    ///
    /// Rust leaks a value that is being returned if the destructor of a local panics. Here the
    /// result is still an argument while the destructors run, so it is dropped properly.
    #[inline]
    pub fn finish<T>(self, result: T) -> T {
        drop(self);
        result
    }

    /// Replaces a child, if there is one. If dropping the old child might free it, that waits until
    /// the end of the operation.
    #[inline]
    pub fn set(&mut self, container: &MutValue, child: impl Into<Child>, item: MutValue) {
        let Some(old) = container.replace(child.into(), item) else { return };
        // A datum with no count is never freed.
        let Some(owners) = old.owners() else { return };
        // A mutable pair with another owner survives the drop. Any other datum may not, because its
        // other owners can be on other threads, which may drop them at any time.
        let may_be_freed = owners == 1 || !old.is_pair();
        if may_be_freed {
            self.displaced.push(old);
        }
    }
}

impl Drop for Stores {
    /// Ends the operation: drops the replaced children, and then lets the collector run.
    fn drop(&mut self) {
        self.displaced.clear();
        collector::collect_if_due();
    }
}
