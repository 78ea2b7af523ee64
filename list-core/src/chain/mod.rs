//! The traits that let each procedure be written once.

mod datum;
mod element;
mod lookup;
mod typed;
mod walk;

use std::ops::Deref;

pub use element::{Entry, IntoItem, MapTo, Numeric, Truth};
pub use lookup::Key;
pub(crate) use walk::{Lockstep, Walk, seek};

use crate::data::ListShape;
use crate::error::{DatumKind, check_room};
use crate::{Datum, Error, Mode};

mod sealed {
    pub trait Sealed {}
}

/// What the procedures take as a list: [`Value`](crate::Value), [`MutValue`](crate::MutValue),
/// [`List<T>`](crate::List) or [`RaList<T>`](crate::RaList).
///
/// A datum need not be a proper list; each procedure says what it does with one that is not. Use
/// the trait as a bound, to write procedures of your own. It cannot be implemented elsewhere.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// fn rotate<L: Chain>(list: &L, k: usize) -> Result<L, Error> {
///     let (front, back) = split_at(list, k)?;
///     append(&back, &front)
/// }
///
/// assert_eq!(rotate(&scheme! { (a b c) }, 1)?, scheme! { (b c a) });
/// assert_eq!(rotate(&List::from([1, 2, 3]), 2)?, List::from([3, 1, 2]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a list",
    label = "expected `Value`, `MutValue`, `List<T>` or `RaList<T>`",
    note = "`cons` takes its cdr by value; for a pair of any two values, use `Value::cons`",
    note = "the elements of a `List<T>` or `RaList<T>` must be `Clone`"
)]
pub trait Chain: sealed::Sealed + Clone + Default {
    /// The type of the elements. A datum's elements are datums.
    type Item: Clone;

    /// An element, kept alive while a callback looks at it.
    #[doc(hidden)]
    type Ref<'a>: Deref<Target = Self::Item> + Clone
    where
        Self: 'a;
    /// A place along the list.
    #[doc(hidden)]
    type Cursor<'a>: Clone
    where
        Self: 'a;
    /// A list that grows at its end.
    #[doc(hidden)]
    type Builder: Default;

    #[doc(hidden)]
    fn cursor(list: &Self) -> Self::Cursor<'_>;
    /// The element at the cursor, or `None` at the end.
    #[doc(hidden)]
    fn peek<'a>(cursor: &Self::Cursor<'a>) -> Option<Self::Ref<'a>>
    where
        Self: 'a;
    /// Moves past an element. True once the cursor is known to be going round.
    #[doc(hidden)]
    fn step<'a>(cursor: &mut Self::Cursor<'a>) -> bool
    where
        Self: 'a;
    /// Puts a cursor that is going round at an end that is not `()`.
    #[doc(hidden)]
    #[inline]
    fn halt<'a>(_: &mut Self::Cursor<'a>)
    where
        Self: 'a,
    {
    }
    /// May move past entries whose keys are not `eq?` to `key`, if it can do so faster than steps.
    #[doc(hidden)]
    #[inline]
    fn skip_other_keys<'a, M: Mode>(_: &mut Self::Cursor<'a>, _key: &Datum<M>)
    where
        Self: 'a,
    {
    }
    /// The list from the cursor on, shared.
    #[doc(hidden)]
    fn tail_at<'a>(cursor: &Self::Cursor<'a>) -> Self
    where
        Self: 'a;
    /// Whether a cursor that is at the end has found `()` there.
    #[doc(hidden)]
    #[inline]
    fn is_at_null<'a>(_: &Self::Cursor<'a>) -> bool
    where
        Self: 'a,
    {
        true
    }
    #[doc(hidden)]
    fn own<'a>(item: Self::Ref<'a>) -> Self::Item
    where
        Self: 'a;

    #[doc(hidden)]
    fn prepend(item: Self::Item, rest: Self) -> Self;
    #[doc(hidden)]
    fn push(builder: &mut Self::Builder, item: Self::Item);
    /// Moves any first pairs that only `list` owns to the builder, and returns what is left.
    #[doc(hidden)]
    #[inline]
    fn adopt(_: &mut Self::Builder, list: Self) -> Self {
        list
    }
    #[doc(hidden)]
    fn finish(builder: Self::Builder, tail: Self) -> Self;

    #[doc(hidden)]
    fn shape(list: &Self) -> ListShape;
    /// What the list is, for messages.
    #[doc(hidden)]
    fn kind_of(list: &Self) -> DatumKind {
        if Self::peek(&Self::cursor(list)).is_some() { DatumKind::Pair } else { DatumKind::Null }
    }

    /// What follows `count` pairs, if there are so many.
    #[doc(hidden)]
    #[inline]
    fn tail_after(list: &Self, count: usize) -> Option<Self> {
        walk::seek(list, count).map(|cursor| Self::tail_at(&cursor))
    }
    #[doc(hidden)]
    #[inline]
    fn item_at(list: &Self, index: usize) -> Option<Self::Item> {
        Self::peek(&walk::seek(list, index)?).map(Self::own)
    }
    #[doc(hidden)]
    fn repeated(item: Self::Item, count: usize) -> Result<Self, Error> {
        check_room(count)?;
        Ok(std::iter::repeat_n(item, count)
            .fold(Self::default(), |rest, item| Self::prepend(item, rest)))
    }

    /// Fails for a list that sharing has made too long to copy element by element.
    #[doc(hidden)]
    #[inline]
    fn check_copyable(_: &Self) -> Result<(), Error> {
        Ok(())
    }

    /// An address that tells this element from all others, if it has one.
    #[doc(hidden)]
    fn identity(_: &Self::Item) -> Option<usize> {
        None
    }

    /// The elements, if this is a vector, which `sort` also takes.
    #[doc(hidden)]
    fn vector_items(_: &Self) -> Option<Vec<Self::Ref<'_>>> {
        None
    }
    /// A sequence of the same kind as `model`.
    #[doc(hidden)]
    fn sequence_like(_model: &Self, items: impl Iterator<Item = Self::Item>) -> Self {
        build(items, Self::default())
    }
}

/// The items, then `tail`.
#[inline]
pub(crate) fn build<L: Chain>(items: impl IntoIterator<Item = L::Item>, tail: L) -> L {
    let mut list = L::Builder::default();
    for item in items {
        L::push(&mut list, item);
    }
    L::finish(list, tail)
}

/// The proper list of what was pushed.
#[inline]
pub(crate) fn close<L: Chain>(builder: L::Builder) -> L {
    L::finish(builder, L::default())
}
