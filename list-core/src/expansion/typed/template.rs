//! Building a `List<T>`. As functions, these let rustc blame the element that has the wrong type.
//!
//! What `,@` does is chosen as in an untyped template, by a [`Probe`] whose mode is `()`.

use std::marker::PhantomData;

use crate::__private::unquote::check_spliced;
use crate::__private::{DatumList, Probe, Unopened};
use crate::repr::LinkBuilder;
use crate::{List, Persistent, Symbol, Value};

pub fn typed_list<T, const N: usize>(items: [T; N]) -> List<T> {
    items.into()
}

#[inline]
pub fn typed_cons<T, const N: usize>(items: [T; N], mut rest: List<T>) -> List<T> {
    items.into_iter().rev().for_each(|item| rest.push_front(item));
    rest
}

pub fn typed_join<T: Clone, const N: usize>(lists: [List<T>; N]) -> List<T> {
    lists.into_iter().rev().reduce(|rest, list| list + rest).unwrap_or_default()
}

#[must_use]
pub fn typed_symbol(literal: &Value) -> Symbol {
    Symbol::try_from(literal).expect("the macro has read this as a symbol")
}

pub fn finish_typed<T>(items: LinkBuilder<T>) -> List<T> {
    List::from_builder(items, List::new())
}

/// `Clone` under another name, so that a type's own method called `clone` is never chosen.
///
/// The expansion calls it as a method, which also finds a value behind a reference or a guard.
pub trait CloneElement: Clone {
    #[inline]
    #[must_use]
    fn __clone(&self) -> Self {
        self.clone()
    }
}

impl<T: Clone> CloneElement for T {}

/// A `List`, behind any number of references.
pub trait SharedList {
    type Item;

    fn share(&self) -> List<Self::Item>;
}

impl<T> SharedList for List<T> {
    type Item = T;

    #[inline]
    fn share(&self) -> List<T> {
        self.clone()
    }
}

impl<L: SharedList> SharedList for &L {
    type Item = L::Item;

    #[inline]
    fn share(&self) -> List<L::Item> {
        L::share(self)
    }
}

/// Nothing has it.
#[diagnostic::on_unimplemented(message = "this is a `Result`; add `?`", label = "not a list yet")]
pub trait Opened {}

/// Defines methods that give a marker, whose `apply` does the work.
macro_rules! choices {
    ($($method:ident $choice:literal -> $marker:ident where [$($bounds:tt)*];)+) => {$(
        impl<'a, T> Probe<'a, (), T, $choice> where $($bounds)* {
            #[inline]
            pub fn $method(&self) -> $marker {
                $marker(PhantomData)
            }
        }
    )+};
}

choices! {
    __list_of_name 0 -> Shared where [T: SharedList];
    __list_of_name 1 -> Unwrapped where [T: Unopened];
    __list_of_name 2 -> Elements where [T: DatumList<Persistent>];
    __list_of_name 3 -> Collected where [&'a T: IntoIterator];
    __list_of_name 4 -> CollectedClone where [];

    __list_of_value 0 -> Shared where [T: SharedList];
    __list_of_value 1 -> Unwrapped where [T: Unopened];
    __list_of_value 2 -> Elements where [T: DatumList<Persistent>];
    __list_of_value 3 -> Collected where [];

    __element 0 -> ClonedTwiceLent where [T: Lends<Target: Lends<Target: Clone>>];
    __element 1 -> ClonedLent where [T: Lends<Target: Clone>];
    __element 2 -> Moved where [];
}

pub struct Shared(PhantomData<()>);
pub struct Unwrapped(PhantomData<()>);
pub struct Elements(PhantomData<()>);
pub struct Collected(PhantomData<()>);
pub struct CollectedClone(PhantomData<()>);
pub struct ClonedTwiceLent(PhantomData<()>);
pub struct ClonedLent(PhantomData<()>);
pub struct Moved(PhantomData<()>);

/// A reference.
pub trait Lends {
    type Target;
}

impl<T> Lends for &T {
    type Target = T;
}

// Each `apply` below gives the list to splice. `element` makes an element of an iterator's item.

impl Shared {
    #[inline]
    pub fn apply<T>(self, list: impl SharedList<Item = T>, _element: fn(())) -> List<T> {
        list.share()
    }
}

impl Unwrapped {
    pub fn apply<T>(self, _: impl Opened, _element: fn(())) -> List<T> {
        List::new()
    }
}

impl Elements {
    #[track_caller]
    pub fn apply(self, datum: impl DatumList<Persistent>, _element: fn(())) -> List<Value> {
        let spliced = datum.to_list();
        check_spliced(&spliced);
        spliced.iter().cloned().collect()
    }
}

impl Collected {
    #[inline]
    pub fn apply<I: IntoIterator, T>(self, items: I, element: fn(I::Item) -> T) -> List<T> {
        items.into_iter().map(element).collect()
    }
}

impl CollectedClone {
    #[inline]
    pub fn apply<I: Clone + IntoIterator, T>(
        self,
        items: &I,
        element: fn(I::Item) -> T,
    ) -> List<T> {
        items.clone().into_iter().map(element).collect()
    }
}

impl ClonedTwiceLent {
    #[inline]
    pub fn apply<T: Clone>(self, item: &&T) -> T {
        T::clone(item)
    }
}

impl ClonedLent {
    #[inline]
    pub fn apply<T: Clone>(self, item: &T) -> T {
        item.clone()
    }
}

impl Moved {
    #[inline]
    pub fn apply<T>(self, item: T) -> T {
        item
    }
}
