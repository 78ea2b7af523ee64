//! Datums as lists: `Chain` for `Value` and `MutValue`.
//!
//! A datum may be a dotted list, and a `MutValue` may be circular. So the cursor carries a guard
//! that notices cycles. `Datum::field_after` is faster than a cursor, but has no such guard.

use super::{Chain, build, sealed, seek};
use crate::data::{CycleGuard, ListShape};
use crate::error::DatumKind;
use crate::repr::{Builder, Field, Held};
use crate::{Datum, Mode};

impl<M: Mode> sealed::Sealed for Datum<M> {}

#[derive(Clone)]
pub struct DatumCursor<'a, M: Mode> {
    /// What is left of the list.
    rest: Held<'a, M>,
    guard: CycleGuard<'a, M>,
}

/// Whether a walk of `steps` pairs should look for a cycle, so as to skip whole laps of it. A short
/// walk is quick even if it goes around a cycle many times.
#[inline]
fn needs_cycle_guard<M: Mode>(steps: usize) -> bool {
    const MAX_UNGUARDED_STEPS: usize = 4096;
    M::MUTABLE && steps > MAX_UNGUARDED_STEPS
}

impl<M: Mode> Chain for Datum<M> {
    type Item = Self;
    type Ref<'a> = Held<'a, M>;
    type Cursor<'a> = DatumCursor<'a, M>;
    type Builder = Builder<M>;

    #[inline]
    fn cursor(list: &Self) -> Self::Cursor<'_> {
        DatumCursor { rest: Held::new(list), guard: CycleGuard::new() }
    }

    #[inline(always)]
    fn peek<'a>(cursor: &Self::Cursor<'a>) -> Option<Held<'a, M>>
    where
        Self: 'a,
    {
        cursor.rest.car()
    }

    #[inline(always)]
    fn step<'a>(cursor: &mut Self::Cursor<'a>) -> bool
    where
        Self: 'a,
    {
        if let Some(cdr) = cursor.rest.cdr() {
            cursor.rest = cdr;
        }
        cursor.guard.step_finds_cycle(&cursor.rest)
    }

    #[inline(always)]
    fn halt<'a>(cursor: &mut Self::Cursor<'a>)
    where
        Self: 'a,
    {
        // Any atom but `()` looks like a dotted tail, so the choice of `#f` is arbitrary.
        cursor.rest = Held::new(const { &Self::FALSE });
    }

    #[inline]
    fn skip_other_keys<'a, N: Mode>(cursor: &mut Self::Cursor<'a>, key: &Datum<N>)
    where
        Self: 'a,
    {
        M::skip_other_keys(&mut cursor.rest.0, key);
    }

    #[inline]
    fn tail_at<'a>(cursor: &Self::Cursor<'a>) -> Self
    where
        Self: 'a,
    {
        Self::clone(&cursor.rest)
    }

    #[inline]
    fn is_at_null<'a>(cursor: &Self::Cursor<'a>) -> bool
    where
        Self: 'a,
    {
        cursor.rest.is_null()
    }

    #[inline]
    fn own<'a>(item: Held<'a, M>) -> Self
    where
        Self: 'a,
    {
        item.into_owned()
    }

    #[inline(always)]
    fn prepend(item: Self, rest: Self) -> Self {
        Self::new_pair(item, rest)
    }

    #[inline(always)]
    fn push(builder: &mut Builder<M>, item: Self) {
        builder.push(item);
    }

    #[inline(always)]
    fn finish(builder: Builder<M>, tail: Self) -> Self {
        builder.finish(tail)
    }

    #[inline]
    fn shape(list: &Self) -> ListShape {
        list.list_shape()
    }

    #[inline]
    fn tail_after(list: &Self, count: usize) -> Option<Self> {
        if needs_cycle_guard::<M>(count) {
            seek(list, count).map(|cursor| Self::tail_at(&cursor))
        } else if count == 0 {
            Some(list.clone())
        } else {
            // The tail is the cdr of the last pair that is skipped.
            list.field_after(count - 1, Field::Cdr)
        }
    }

    #[inline]
    fn item_at(list: &Self, index: usize) -> Option<Self> {
        if needs_cycle_guard::<M>(index) {
            // `tail_after` skips whole laps of a cycle. The element is the car of that tail.
            return Self::tail_after(list, index)?.field_after(0, Field::Car);
        }
        list.field_after(index, Field::Car)
    }

    #[inline(always)]
    fn adopt(builder: &mut Builder<M>, list: Self) -> Self {
        builder.adopt(list)
    }

    fn kind_of(list: &Self) -> DatumKind {
        list.kind()
    }

    fn identity(item: &Self) -> Option<usize> {
        (!item.is_immediate()).then(|| item.address())
    }

    fn vector_items(sequence: &Self) -> Option<Vec<Held<'_, M>>> {
        sequence.as_vector().map(|vector| vector.iter().map(Held).collect())
    }

    fn sequence_like(model: &Self, items: impl Iterator<Item = Self>) -> Self {
        if model.as_vector().is_some() { Self::vector(items) } else { build(items, Self::NIL) }
    }
}
