//! Datums as lists.

use super::{Chain, build, sealed, seek};
use crate::data::{CycleGuard, ListShape};
use crate::error::DatumKind;
use crate::repr::{Builder, Field, Held};
use crate::{Datum, Mode};

impl<M: Mode> sealed::Sealed for Datum<M> {}

/// Whether a walk of this length could spend long in going round, unless it looks out for that.
#[inline]
fn may_lap<M: Mode>(count: usize) -> bool {
    M::MUTABLE && count > 1 << 12
}

impl<M: Mode> Chain for Datum<M> {
    type Item = Self;
    type Ref<'a> = Held<'a, M>;
    type Cursor<'a> = (Held<'a, M>, CycleGuard<'a, M>);
    type Builder = Builder<M>;

    #[inline]
    fn cursor(list: &Self) -> Self::Cursor<'_> {
        (Held::new(list), CycleGuard::new())
    }

    #[inline(always)]
    fn peek<'a>((here, _): &Self::Cursor<'a>) -> Option<Held<'a, M>>
    where
        Self: 'a,
    {
        here.car()
    }

    #[inline(always)]
    fn step<'a>((here, guard): &mut Self::Cursor<'a>) -> bool
    where
        Self: 'a,
    {
        if let Some(rest) = here.cdr() {
            *here = rest;
        }
        guard.step_finds_cycle(here)
    }

    #[inline(always)]
    fn halt<'a>((here, _): &mut Self::Cursor<'a>)
    where
        Self: 'a,
    {
        *here = Held::new(const { &Self::FALSE });
    }

    #[inline]
    fn skip_other_keys<'a, N: Mode>((here, _): &mut Self::Cursor<'a>, key: &Datum<N>)
    where
        Self: 'a,
    {
        M::skip_other_keys(&mut here.0, key);
    }

    #[inline]
    fn tail_at<'a>((here, _): &Self::Cursor<'a>) -> Self
    where
        Self: 'a,
    {
        Self::clone(here)
    }

    #[inline]
    fn is_at_null<'a>((here, _): &Self::Cursor<'a>) -> bool
    where
        Self: 'a,
    {
        here.is_null()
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
        list.measure()
    }

    #[inline]
    fn tail_after(list: &Self, count: usize) -> Option<Self> {
        match count.checked_sub(1) {
            _ if may_lap::<M>(count) => seek(list, count).map(|cursor| Self::tail_at(&cursor)),
            Some(index) => list.field_after(index, Field::Cdr),
            None => Some(list.clone()),
        }
    }

    #[inline]
    fn item_at(list: &Self, index: usize) -> Option<Self> {
        if may_lap::<M>(index) {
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
