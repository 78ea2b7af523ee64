//! Builds the `List<T>` of a typed literal or template.
//!
//! The expansion passes each element as an argument of one of these functions. That way the expected
//! type reaches the element, and rustc reports a wrong type there.
//!
//! For `,@`, a table in `probe` chooses a strategy, as it does for `splice`. Each strategy's
//! method `list` returns the `List` to splice, and `to_element` makes an element of an iterator's item.

use crate::__private::probe::{First, Probe, Second, Third};
use crate::__private::splice::{AsDatum, DatumList, Iterate, IterateClone, check_spliced};
use crate::repr::LinkBuilder;
use crate::{List, Persistent, Symbol, Value};

pub fn typed_list<T, const N: usize>(items: [T; N]) -> List<T> {
    items.into()
}

/// Puts the items in front of `rest`.
#[inline]
pub fn typed_cons<T, const N: usize>(items: [T; N], mut rest: List<T>) -> List<T> {
    for item in items.into_iter().rev() {
        rest.push_front(item);
    }
    rest
}

/// Appends the lists, from the right, so that the last is shared and each other is walked once.
pub fn typed_append<T: Clone, const N: usize>(lists: [List<T>; N]) -> List<T> {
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

/// The value is a `List` already.
pub struct ShareList;
/// The value is a `Result`, which is a compile error.
pub struct RefuseResult;

/// A `List`, behind any number of references.
pub trait AnyList {
    type Item;

    fn share(&self) -> List<Self::Item>;
}

impl<T> AnyList for List<T> {
    type Item = T;

    #[inline]
    fn share(&self) -> List<T> {
        self.clone()
    }
}

impl<L: AnyList> AnyList for &L {
    type Item = L::Item;

    #[inline]
    fn share(&self) -> List<L::Item> {
        L::share(self)
    }
}

/// This trait is never implemented. It exists only to trigger its diagnostic.
#[diagnostic::on_unimplemented(
    message = "a `Result` cannot be spliced into a typed list; add `?`",
    label = "this is a `Result`"
)]
pub trait NotAResult {}

// The macro passes a closure `to_element` to every strategy. Those that do not use it declare it as
// `fn(())`, because rustc could not otherwise infer the type of its parameter.

impl ShareList {
    #[inline]
    pub fn list<T>(self, list: impl AnyList<Item = T>, _to_element: fn(())) -> List<T> {
        list.share()
    }
}

impl RefuseResult {
    pub fn list<T>(self, _: impl NotAResult, _to_element: fn(())) -> List<T> {
        List::new()
    }
}

impl AsDatum {
    #[track_caller]
    pub fn list(self, datum: impl DatumList<Persistent>, _to_element: fn(())) -> List<Value> {
        let spliced = datum.to_list();
        check_spliced(&spliced);
        spliced.iter().cloned().collect()
    }
}

impl Iterate {
    #[inline]
    pub fn list<I: IntoIterator, T>(self, items: I, to_element: fn(I::Item) -> T) -> List<T> {
        items.into_iter().map(to_element).collect()
    }
}

impl IterateClone {
    #[inline]
    pub fn list<I: Clone + IntoIterator, T>(
        self,
        items: &I,
        to_element: fn(I::Item) -> T,
    ) -> List<T> {
        Iterate.list(items.clone(), to_element)
    }
}

// `to_element` calls `__element`, which clones through two references, or else through one, or else
// moves the item. Each has its own `E`, so that the item can be coerced to the expected element.

impl<T: Clone> Probe<Persistent, &&T, First> {
    #[inline]
    pub fn __element<E: Clone>(&self, item: &&E) -> E {
        E::clone(item)
    }
}

impl<T: Clone> Probe<Persistent, &T, Second> {
    #[inline]
    pub fn __element<E: Clone>(&self, item: &E) -> E {
        item.clone()
    }
}

impl<T> Probe<Persistent, T, Third> {
    #[inline]
    pub fn __element<E>(&self, item: E) -> E {
        item
    }
}
