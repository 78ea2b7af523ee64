//! The traits that let each procedure be written once, for all four list types.
//!
//! A procedure reads a list through a *cursor*, which is at one element or at the end, and makes a
//! list with a *builder*, which grows at its end. The hidden items of [`Chain`] provide both. Most
//! procedures use the cursor through a [`Walk`], which makes a dotted tail or a cycle an error.
//!
//! The *typed* lists, `List` and `RaList`, always end in `()`. A *datum*, `Value` or `MutValue`,
//! may instead have a *dotted tail*, as `(a . b)` has, and a `MutValue` may be circular. Most
//! default methods suit the typed lists, and datums override them.
//!
//! No hidden method may have the name of a method of `ListExt`. Both traits are in the prelude, so
//! a call such as `L::name(…)` would be ambiguous.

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

/// A list type that the procedures accept: [`Value`](crate::Value), [`MutValue`](crate::MutValue),
/// [`List<T>`](crate::List) or [`RaList<T>`](crate::RaList).
///
/// A datum may be an improper list, and each procedure says how it treats those. Use the trait as a
/// bound, to write procedures of your own. Other crates cannot implement it.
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

    /// A position in the list: at an element, or at the end.
    #[doc(hidden)]
    type Cursor<'a>: Clone
    where
        Self: 'a;

    /// A list that grows at its end.
    #[doc(hidden)]
    type Builder: Default;

    /// Returns a cursor at the start of the list.
    #[doc(hidden)]
    fn cursor(list: &Self) -> Self::Cursor<'_>;

    /// Returns the element at the cursor, or `None` at the end. The cursor does not move.
    #[doc(hidden)]
    fn peek<'a>(cursor: &Self::Cursor<'a>) -> Option<Self::Ref<'a>>
    where
        Self: 'a;

    /// Moves the cursor past an element, unless it is at the end. Returns true if this step has
    /// shown that the list is circular. The cursor can go on around the cycle even then.
    #[doc(hidden)]
    fn step<'a>(cursor: &mut Self::Cursor<'a>) -> bool
    where
        Self: 'a;

    /// Stops a cursor that is in a cycle, by making it act as if it were at a dotted tail: `peek`
    /// then gives `None`, and `is_at_null` is false. That is how a `Walk` comes to fail on a cycle.
    ///
    /// The default does nothing, because a typed list has no cycle.
    #[doc(hidden)]
    #[inline]
    fn halt<'a>(_cursor: &mut Self::Cursor<'a>)
    where
        Self: 'a,
    {
    }

    /// Moves the cursor of an association list past entries whose keys are not `eq?` to `key`.
    /// This is only a shortcut for `assq`: it may stop early, and by default it does nothing.
    #[doc(hidden)]
    #[inline]
    fn skip_other_keys<'a, M: Mode>(_cursor: &mut Self::Cursor<'a>, _key: &Datum<M>)
    where
        Self: 'a,
    {
    }

    /// Returns the list from the cursor on. It shares its cells with the original.
    #[doc(hidden)]
    fn tail_at<'a>(cursor: &Self::Cursor<'a>) -> Self
    where
        Self: 'a;

    /// Whether a cursor that is at the end has found `()` there, and not a dotted tail. Call it
    /// only after `peek` has given `None`.
    ///
    /// The default is always true, because a typed list has no dotted tail.
    #[doc(hidden)]
    #[inline]
    fn is_at_null<'a>(_cursor: &Self::Cursor<'a>) -> bool
    where
        Self: 'a,
    {
        true
    }

    /// Turns an element from `peek` into an owned element, by cloning it if it is only borrowed.
    #[doc(hidden)]
    fn own<'a>(item: Self::Ref<'a>) -> Self::Item
    where
        Self: 'a;

    /// Returns the list of `item` followed by `rest`, as `cons` does.
    #[doc(hidden)]
    fn prepend(item: Self::Item, rest: Self) -> Self;

    /// Adds an element at the end of the builder.
    #[doc(hidden)]
    fn push(builder: &mut Self::Builder, item: Self::Item);

    /// Moves the leading pairs of `list` that no other list shares to the end of the builder, which
    /// saves copying them. Returns the rest of `list`, for the caller to copy.
    ///
    /// This is only a shortcut, so the default moves nothing and returns the whole list.
    #[doc(hidden)]
    #[inline]
    fn adopt(_builder: &mut Self::Builder, list: Self) -> Self {
        list
    }

    /// Returns the list of the builder's elements followed by `tail`, which is not copied.
    #[doc(hidden)]
    fn finish(builder: Self::Builder, tail: Self) -> Self;

    /// Returns whether the list is proper, dotted or circular, and how many pairs it has.
    #[doc(hidden)]
    fn shape(list: &Self) -> ListShape;

    /// Returns the kind of datum that an error message says it found in place of a list or pair.
    #[doc(hidden)]
    fn kind_of(list: &Self) -> DatumKind {
        if Self::peek(&Self::cursor(list)).is_some() { DatumKind::Pair } else { DatumKind::Null }
    }

    /// Returns what follows the first `count` elements, or `None` if there are fewer.
    #[doc(hidden)]
    #[inline]
    fn tail_after(list: &Self, count: usize) -> Option<Self> {
        walk::seek(list, count).map(|cursor| Self::tail_at(&cursor))
    }

    /// Returns the element at `index`, or `None` if the list is too short.
    #[doc(hidden)]
    #[inline]
    fn item_at(list: &Self, index: usize) -> Option<Self::Item> {
        Self::peek(&walk::seek(list, index)?).map(Self::own)
    }

    /// Returns a list of `count` clones of `item`. Fails if it would not fit in memory.
    #[doc(hidden)]
    fn repeated(item: Self::Item, count: usize) -> Result<Self, Error> {
        check_room(count)?;
        let mut list = Self::default();
        for item in std::iter::repeat_n(item, count) {
            list = Self::prepend(item, list);
        }
        Ok(list)
    }

    /// Fails if a copy of the list, element by element, would not fit in memory. That can happen
    /// to a `RaList`, whose shared subtrees let it be far longer than the memory that it takes.
    #[doc(hidden)]
    #[inline]
    fn check_copyable(_list: &Self) -> Result<(), Error> {
        Ok(())
    }

    /// Returns the address of the element's cell, if the element is a datum that has a cell. Two
    /// elements with one address are the same object.
    #[doc(hidden)]
    fn identity(_item: &Self::Item) -> Option<usize> {
        None
    }

    /// Returns the elements if the datum is a vector, and otherwise `None`. This is for the sorting
    /// procedures, which take vectors as well as lists.
    #[doc(hidden)]
    fn vector_items(_sequence: &Self) -> Option<Vec<Self::Ref<'_>>> {
        None
    }

    /// Collects the items into a vector if `model` is a vector, and otherwise into a list.
    #[doc(hidden)]
    fn sequence_like(_model: &Self, items: impl Iterator<Item = Self::Item>) -> Self {
        build(items, Self::default())
    }
}

/// Returns the list of the items followed by `tail`.
#[inline]
pub(crate) fn build<L: Chain>(items: impl IntoIterator<Item = L::Item>, tail: L) -> L {
    let mut list = L::Builder::default();
    for item in items {
        L::push(&mut list, item);
    }
    L::finish(list, tail)
}

/// Returns the proper list of the builder's elements.
#[inline]
pub(crate) fn finish_proper<L: Chain>(builder: L::Builder) -> L {
    L::finish(builder, L::default())
}
