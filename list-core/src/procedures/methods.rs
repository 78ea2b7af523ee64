//! The trait `ListExt`, which offers the procedures on one list or pair as methods.
//!
//! The methods are written as ordinary Rust, and each calls the function of the same name. The macro
//! `list_ext!` only adds what they all have in common. This row:
//!
//! ```text
//! family "Selecting" {
//!     fn take(&self, k: usize) -> Result<Self, Error> { take(self, k) }
//! }
//! ```
//!
//! becomes this provided method, and a link to it under "Selecting" in the table in the trait's docs:
//!
//! ```text
//! /// [`take`](crate::take()) as a method.
//! #[inline]
//! #[must_use = "add `?` if it can fail, …"]
//! fn take(&self, k: usize) -> Result<Self, Error> { take(self, k) }
//! ```

use std::borrow::Borrow;
use std::hash::Hash;

use super::*;
use crate::{Chain, Datum, Entry, Error, IntoItem, MapTo, Mode, MutValue, Truth};

/// The bound of the methods that change a list in place. Only `MutValue` implements it.
///
/// It exists so that calling such a method on another type of list gives the diagnostic below.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no mutable pairs, so this procedure cannot change it",
    label = "this needs a `MutValue`",
    note = "for a `Value`, use the procedure without `_mut`, which returns a new list; or make a `MutValue`, as with `scheme! {{ mut … }}`",
    note = "for a `List<T>` or `RaList<T>`, use `list[i] = x`, `retain`, `sort_by`, `extend` or `reversed`"
)]
pub trait InPlace {
    fn as_mutable(&self) -> &MutValue;
}

#[diagnostic::do_not_recommend]
impl InPlace for MutValue {
    #[inline]
    fn as_mutable(&self) -> &MutValue {
        self
    }
}

/// Defines the trait from its docs and its methods, as the example at the top of this file shows.
///
/// A macro cannot match a method's generics as a whole, so the pattern spells out the forms that
/// are in use: one lifetime, or any number of types. It cannot match `+` after a bound either, so
/// write `T: Eq, T: Hash` for `T: Eq + Hash`.
macro_rules! list_ext {
    (
        $(#[$trait_doc:meta])+
        $(family $family:literal {$(
            fn $name:ident
                $(<$($lifetime:lifetime)? $($generic:ident $(: ?$sized:ident)? $(: $bound:path)?),*>)?
                ($($parameters:tt)+) -> $output:ty
                $(where $($bounded:ty: $($outlives:lifetime)? $($where_bound:path)?),+)?
            { $body:expr }
        )+})+
    ) => {
        $(#[$trait_doc])+
        ///
        /// | Family | Methods |
        /// |---|---|
        $(#[doc = concat!(
            "| ", $family, " |",
            $(" [`", stringify!($name), "`](Self::", stringify!($name), ")",)+
            " |",
        )])+
        pub trait ListExt: Chain {$($(
            #[doc = concat!("[`", stringify!($name), "`](crate::", stringify!($name), "()) as a method.")]
            #[inline]
            #[must_use = "add `?` if it can fail, and assign any new list; a typed list is changed with `retain`, `sort_by` or `reversed`"]
            fn $name
                $(<$($lifetime)? $($generic $(: ?$sized)? $(: $bound)?),*>)?
                ($($parameters)+) -> $output
                $(where $($bounded: $($outlives)? $($where_bound)?),+)?
            { $body }
        )+)+}
    };
}

list_ext! {
    /// The list procedures as methods, on all four types of list.
    ///
    /// The list comes first, and the function's other arguments keep their order. Cost, sharing and
    /// errors are as for the function. Methods that reuse pairs need a [`MutValue`].
    ///
    /// **Put `?` after each call in a chain.** Most methods return a `Result`, which has a `map`
    /// and an `iter` of its own. So `list.cdr().map(f)` gives `f` the whole cdr, and
    /// `list.cdr().iter()` yields it as one item.
    ///
    /// `fold` is Scheme's: its callback gets the element first, unlike that of [`Iterator::fold`].
    ///
    /// On a [`List`](crate::List) or [`RaList`](crate::RaList), `first` and `last` are the type's
    /// own methods, which return an `Option<&T>`.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// let tree = scheme! { (node (leaf 3) (leaf 1)) };
    /// assert_eq!(tree.cdr()?.try_map(|leaf| leaf.cadr())?.reverse()?.cons(0), scheme! { (0 1 3) });
    ///
    /// let pair = scheme! { mut (a b) };
    /// pair.set_car(1)?;
    /// assert_eq!(pair.reverse_mut()?, scheme! { mut (b 1) });
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Methods by family

    family "Pairs" {
        fn cons(&self, car: impl IntoItem<Self>) -> Self { cons(car, self.clone()) }
        fn car(&self) -> Result<Self::Item, Error> { car(self) }
        fn cadr(&self) -> Result<Self::Item, Error> { cadr(self) }
        fn caddr(&self) -> Result<Self::Item, Error> { caddr(self) }
        fn cadddr(&self) -> Result<Self::Item, Error> { cadddr(self) }
        fn cdr(&self) -> Result<Self, Error> { cdr(self) }
        fn cddr(&self) -> Result<Self, Error> { cddr(self) }
        fn cdddr(&self) -> Result<Self, Error> { cdddr(self) }
        fn cddddr(&self) -> Result<Self, Error> { cddddr(self) }
        fn car_cdr(&self) -> Result<(Self::Item, Self), Error> { car_cdr(self) }
        fn cdar(&self) -> Result<Self::Item, Error> where Self::Item: Chain { cdar(self) }
        fn cdadr(&self) -> Result<Self::Item, Error> where Self::Item: Chain { cdadr(self) }
        fn cddar(&self) -> Result<Self::Item, Error> where Self::Item: Chain { cddar(self) }
        fn cdaddr(&self) -> Result<Self::Item, Error> where Self::Item: Chain { cdaddr(self) }
        fn cddadr(&self) -> Result<Self::Item, Error> where Self::Item: Chain { cddadr(self) }
        fn cdddar(&self) -> Result<Self::Item, Error> where Self::Item: Chain { cdddar(self) }
        fn caar(&self) -> Result<Car<Self::Item>, Error> where Self::Item: Chain { caar(self) }
        fn caadr(&self) -> Result<Car<Self::Item>, Error> where Self::Item: Chain { caadr(self) }
        fn cadar(&self) -> Result<Car<Self::Item>, Error> where Self::Item: Chain { cadar(self) }
        fn caaddr(&self) -> Result<Car<Self::Item>, Error> where Self::Item: Chain { caaddr(self) }
        fn cadadr(&self) -> Result<Car<Self::Item>, Error> where Self::Item: Chain { cadadr(self) }
        fn caddar(&self) -> Result<Car<Self::Item>, Error> where Self::Item: Chain { caddar(self) }
        fn cdaar(&self) -> Result<Car<Self::Item>, Error> where Self::Item: Chain<Item: Chain>
            { cdaar(self) }
        fn cdaadr(&self) -> Result<Car<Self::Item>, Error> where Self::Item: Chain<Item: Chain>
            { cdaadr(self) }
        fn cdadar(&self) -> Result<Car<Self::Item>, Error> where Self::Item: Chain<Item: Chain>
            { cdadar(self) }
        fn cddaar(&self) -> Result<Car<Self::Item>, Error> where Self::Item: Chain<Item: Chain>
            { cddaar(self) }
        fn caaar(&self) -> Result<Car<Car<Self::Item>>, Error> where Self::Item: Chain<Item: Chain>
            { caaar(self) }
        fn caaadr(&self) -> Result<Car<Car<Self::Item>>, Error> where Self::Item: Chain<Item: Chain>
            { caaadr(self) }
        fn caadar(&self) -> Result<Car<Car<Self::Item>>, Error> where Self::Item: Chain<Item: Chain>
            { caadar(self) }
        fn cadaar(&self) -> Result<Car<Car<Self::Item>>, Error> where Self::Item: Chain<Item: Chain>
            { cadaar(self) }
        fn cdaaar(&self) -> Result<Car<Car<Self::Item>>, Error>
            where Self::Item: Chain<Item: Chain<Item: Chain>> { cdaaar(self) }
        fn caaaar(&self) -> Result<Car<Car<Car<Self::Item>>>, Error>
            where Self::Item: Chain<Item: Chain<Item: Chain>> { caaaar(self) }
        fn general_car_cdr<M: Mode>(&self, path: u64) -> Result<Datum<M>, Error>
            where Self: Borrow<Datum<M>> { general_car_cdr(self.borrow(), path) }
        fn tree_copy<M: Mode>(&self) -> Result<Datum<M>, Error> where Self: Borrow<Datum<M>>
            { tree_copy(self.borrow()) }
        fn set_car(&self, item: impl Into<MutValue>) -> Result<(), Error> where Self: InPlace
            { set_car(self.as_mutable(), item) }
        fn set_cdr(&self, item: impl Into<MutValue>) -> Result<(), Error> where Self: InPlace
            { set_cdr(self.as_mutable(), item) }
        fn is_pair(&self) -> bool { is_pair(self) }
        fn is_not_pair(&self) -> bool { is_not_pair(self) }
    }

    family "Constructing" {
        fn cons_star(&self, items: impl IntoIterator<Item: IntoItem<Self>>) -> Self
            { cons_star(items, self.clone()) }
        fn list_copy(&self) -> Result<Self, Error> { list_copy(self) }
    }

    family "Selecting" {
        fn is_null(&self) -> bool { is_null(self) }
        fn is_list(&self) -> bool { is_list(self) }
        fn is_dotted_list(&self) -> bool { is_dotted_list(self) }
        fn is_circular_list(&self) -> bool { is_circular_list(self) }
        fn is_null_list(&self) -> Result<bool, Error> { is_null_list(self) }
        fn length(&self) -> Result<usize, Error> { length(self) }
        fn length_plus(&self) -> Result<Option<usize>, Error> { length_plus(self) }
        fn count_pairs(&self) -> usize { count_pairs(self) }
        fn list_ref(&self, k: usize) -> Result<Self::Item, Error> { list_ref(self, k) }
        fn list_set(&self, k: usize, item: impl Into<MutValue>) -> Result<(), Error>
            where Self: InPlace { list_set(self.as_mutable(), k, item) }
        fn first(&self) -> Result<Self::Item, Error> { first(self) }
        fn second(&self) -> Result<Self::Item, Error> { second(self) }
        fn third(&self) -> Result<Self::Item, Error> { third(self) }
        fn fourth(&self) -> Result<Self::Item, Error> { fourth(self) }
        fn fifth(&self) -> Result<Self::Item, Error> { fifth(self) }
        fn sixth(&self) -> Result<Self::Item, Error> { sixth(self) }
        fn seventh(&self) -> Result<Self::Item, Error> { seventh(self) }
        fn eighth(&self) -> Result<Self::Item, Error> { eighth(self) }
        fn ninth(&self) -> Result<Self::Item, Error> { ninth(self) }
        fn tenth(&self) -> Result<Self::Item, Error> { tenth(self) }
        fn last(&self) -> Result<Self::Item, Error> { last(self) }
        fn last_pair(&self) -> Result<Self, Error> { last_pair(self) }
        fn except_last_pair(&self) -> Result<Self, Error> { except_last_pair(self) }
        fn take(&self, k: usize) -> Result<Self, Error> { take(self, k) }
        fn list_tail(&self, k: usize) -> Result<Self, Error> { list_tail(self, k) }
        fn take_right(&self, k: usize) -> Result<Self, Error> { take_right(self, k) }
        fn drop_right(&self, k: usize) -> Result<Self, Error> { drop_right(self, k) }
        fn split_at(&self, k: usize) -> Result<(Self, Self), Error> { split_at(self, k) }
        fn sublist(&self, start: usize, end: usize) -> Result<Self, Error>
            { sublist(self, start, end) }
        fn take_mut(&self, k: usize) -> Result<MutValue, Error> where Self: InPlace
            { take_mut(self.as_mutable(), k) }
        fn drop_right_mut(&self, k: usize) -> Result<MutValue, Error> where Self: InPlace
            { drop_right_mut(self.as_mutable(), k) }
        fn split_at_mut(&self, k: usize) -> Result<(MutValue, MutValue), Error> where Self: InPlace
            { split_at_mut(self.as_mutable(), k) }
        fn except_last_pair_mut(&self) -> Result<MutValue, Error> where Self: InPlace
            { except_last_pair_mut(self.as_mutable()) }
    }

    family "Joining" {
        fn append(&self, back: &Self) -> Result<Self, Error> { append(self, back) }
        fn append_reverse(&self, back: &Self) -> Result<Self, Error> { append_reverse(self, back) }
        fn reverse(&self) -> Result<Self, Error> { reverse(self) }
        fn concatenate(&self) -> Result<Self::Item, Error> where Self::Item: Chain
            { concatenate(self) }
        fn append_mut(&self, back: &MutValue) -> Result<MutValue, Error> where Self: InPlace
            { append_mut(self.as_mutable(), back) }
        fn append_reverse_mut(&self, back: &MutValue) -> Result<MutValue, Error> where Self: InPlace
            { append_reverse_mut(self.as_mutable(), back) }
        fn reverse_mut(&self) -> Result<MutValue, Error> where Self: InPlace
            { reverse_mut(self.as_mutable()) }
        fn concatenate_mut(&self) -> Result<MutValue, Error> where Self: InPlace
            { concatenate_mut(self.as_mutable()) }
        fn unzip1<R, O>(&self) -> Result<O, Error>
            where Self: MapTo<R, Item: Chain<Item = R>, Output = O> { unzip1(self) }
        fn unzip2<R, O>(&self) -> Result<(O, O), Error>
            where Self: MapTo<R, Item: Chain<Item = R>, Output = O> { unzip2(self) }
        fn unzip3<R, O>(&self) -> Result<(O, O, O), Error>
            where Self: MapTo<R, Item: Chain<Item = R>, Output = O> { unzip3(self) }
        fn unzip4<R, O>(&self) -> Result<(O, O, O, O), Error>
            where Self: MapTo<R, Item: Chain<Item = R>, Output = O> { unzip4(self) }
        fn unzip5<R, O>(&self) -> Result<(O, O, O, O, O), Error>
            where Self: MapTo<R, Item: Chain<Item = R>, Output = O> { unzip5(self) }
        fn list_to_vector<M: Mode>(&self) -> Result<Datum<M>, Error>
            where Self: Chain<Item = Datum<M>> { list_to_vector(self) }
        fn list_to_string<M: Mode>(&self) -> Result<String, Error>
            where Self: Chain<Item = Datum<M>> { list_to_string(self) }
    }

    family "Folding" {
        fn fold<A>(&self, f: impl FnMut(&Self::Item, A) -> A, initial: A) -> Result<A, Error>
            { fold(f, initial, self) }
        fn fold_right<A>(&self, f: impl FnMut(&Self::Item, A) -> A, initial: A) -> Result<A, Error>
            { fold_right(f, initial, self) }
        fn try_fold<A, E: From<Error>>(
            &self, f: impl FnMut(&Self::Item, A) -> Result<A, E>, initial: A
        ) -> Result<A, E> { try_fold(f, initial, self) }
        fn try_fold_right<A, E: From<Error>>(
            &self, f: impl FnMut(&Self::Item, A) -> Result<A, E>, initial: A
        ) -> Result<A, E> { try_fold_right(f, initial, self) }
        fn fold_left<A>(&self, f: impl FnMut(A, &Self::Item) -> A, initial: A) -> Result<A, Error>
            { fold_left(f, initial, self) }
        fn try_fold_left<A, E: From<Error>>(
            &self, f: impl FnMut(A, &Self::Item) -> Result<A, E>, initial: A
        ) -> Result<A, E> { try_fold_left(f, initial, self) }
        fn reduce<R: IntoItem<Self>>(
            &self, f: impl FnMut(&Self::Item, Self::Item) -> R, identity: impl IntoItem<Self>
        ) -> Result<Self::Item, Error> { reduce(f, identity, self) }
        fn reduce_right<R: IntoItem<Self>>(
            &self, f: impl FnMut(&Self::Item, Self::Item) -> R, identity: impl IntoItem<Self>
        ) -> Result<Self::Item, Error> { reduce_right(f, identity, self) }
        fn try_reduce<R: IntoItem<Self>, E: From<Error>>(
            &self,
            f: impl FnMut(&Self::Item, Self::Item) -> Result<R, E>,
            identity: impl IntoItem<Self>,
        ) -> Result<Self::Item, E> { try_reduce(f, identity, self) }
        fn reduce_left<R: IntoItem<Self>>(
            &self, f: impl FnMut(Self::Item, &Self::Item) -> R, identity: impl IntoItem<Self>
        ) -> Result<Self::Item, Error> { reduce_left(f, identity, self) }
        fn pair_fold<A>(&self, f: impl FnMut(&Self, A) -> A, initial: A) -> Result<A, Error>
            { pair_fold(f, initial, self) }
        fn pair_fold_right<A>(&self, f: impl FnMut(&Self, A) -> A, initial: A) -> Result<A, Error>
            { pair_fold_right(f, initial, self) }
        fn count(&self, test: impl FnMut(&Self::Item) -> bool) -> Result<usize, Error>
            { count(test, self) }
    }

    family "Mapping" {
        fn map<R>(&self, f: impl FnMut(&Self::Item) -> R)
            -> Result<<Self as MapTo<R>>::Output, Error> where Self: MapTo<R> { map(f, self) }
        fn try_map<R, E: From<Error>>(&self, f: impl FnMut(&Self::Item) -> Result<R, E>)
            -> Result<<Self as MapTo<R>>::Output, E> where Self: MapTo<R> { try_map(f, self) }
        fn filter_map<R>(&self, f: impl FnMut(&Self::Item) -> Option<R>)
            -> Result<<Self as MapTo<R>>::Output, Error> where Self: MapTo<R>
            { filter_map(f, self) }
        fn try_filter_map<R, E: From<Error>>(
            &self, f: impl FnMut(&Self::Item) -> Result<Option<R>, E>
        ) -> Result<<Self as MapTo<R>>::Output, E> where Self: MapTo<R> { try_filter_map(f, self) }
        fn map_star<O: Chain, R: IntoItem<O>>(&self, tail: &O, f: impl FnMut(&Self::Item) -> R)
            -> Result<O, Error> { map_star(tail, f, self) }
        fn map_mut<R: Into<MutValue>>(&self, f: impl FnMut(&MutValue) -> R)
            -> Result<MutValue, Error> where Self: InPlace { map_mut(f, self.as_mutable()) }
        fn append_map<O: Chain>(&self, f: impl FnMut(&Self::Item) -> O) -> Result<O, Error>
            { append_map(f, self) }
        fn try_append_map<O: Chain, E: From<Error>>(
            &self, f: impl FnMut(&Self::Item) -> Result<O, E>
        ) -> Result<O, E> { try_append_map(f, self) }
        fn append_map_star<O: Chain>(&self, tail: &O, f: impl FnMut(&Self::Item) -> O)
            -> Result<O, Error> { append_map_star(tail, f, self) }
        fn append_map_mut(&self, f: impl FnMut(&Self::Item) -> MutValue) -> Result<MutValue, Error>
            { append_map_mut(f, self) }
        fn append_map_star_mut(&self, tail: &MutValue, f: impl FnMut(&Self::Item) -> MutValue)
            -> Result<MutValue, Error> { append_map_star_mut(tail, f, self) }
        fn for_each(&self, f: impl FnMut(&Self::Item)) -> Result<(), Error> { for_each(f, self) }
        fn try_for_each<E: From<Error>>(&self, f: impl FnMut(&Self::Item) -> Result<(), E>)
            -> Result<(), E> { try_for_each(f, self) }
        fn pair_for_each(&self, f: impl FnMut(&Self)) -> Result<(), Error>
            { pair_for_each(f, self) }
    }

    family "Filtering" {
        fn filter(&self, test: impl FnMut(&Self::Item) -> bool) -> Result<Self, Error>
            { filter(test, self) }
        fn remove(&self, test: impl FnMut(&Self::Item) -> bool) -> Result<Self, Error>
            { remove(test, self) }
        fn try_filter<E: From<Error>>(&self, test: impl FnMut(&Self::Item) -> Result<bool, E>)
            -> Result<Self, E> { try_filter(test, self) }
        fn partition(&self, test: impl FnMut(&Self::Item) -> bool) -> Result<(Self, Self), Error>
            { partition(test, self) }
        fn try_partition<E: From<Error>>(&self, test: impl FnMut(&Self::Item) -> Result<bool, E>)
            -> Result<(Self, Self), E> { try_partition(test, self) }
        fn filter_mut(&self, test: impl FnMut(&MutValue) -> bool) -> Result<MutValue, Error>
            where Self: InPlace { filter_mut(test, self.as_mutable()) }
        fn remove_mut(&self, test: impl FnMut(&MutValue) -> bool) -> Result<MutValue, Error>
            where Self: InPlace { remove_mut(test, self.as_mutable()) }
        fn partition_mut(&self, test: impl FnMut(&MutValue) -> bool)
            -> Result<(MutValue, MutValue), Error> where Self: InPlace
            { partition_mut(test, self.as_mutable()) }
        fn delete(&self, x: &Self::Item) -> Result<Self, Error> where Self::Item: PartialEq
            { delete(x, self) }
        fn delete_by<X: ?Sized>(&self, x: &X, same: impl FnMut(&X, &Self::Item) -> bool)
            -> Result<Self, Error> { delete_by(x, self, same) }
        fn delq<M: Mode>(&self, x: &Datum<M>) -> Result<Self, Error>
            where Self: Chain<Item = Datum<M>> { delq(x, self) }
        fn delv<M: Mode>(&self, x: &Datum<M>) -> Result<Self, Error>
            where Self: Chain<Item = Datum<M>> { delv(x, self) }
        fn delete_mut(&self, x: &MutValue) -> Result<MutValue, Error> where Self: InPlace
            { delete_mut(x, self.as_mutable()) }
        fn delq_mut(&self, x: &MutValue) -> Result<MutValue, Error> where Self: InPlace
            { delq_mut(x, self.as_mutable()) }
        fn delv_mut(&self, x: &MutValue) -> Result<MutValue, Error> where Self: InPlace
            { delv_mut(x, self.as_mutable()) }
        fn delete_mut_by<X: ?Sized>(&self, x: &X, same: impl FnMut(&X, &MutValue) -> bool)
            -> Result<MutValue, Error> where Self: InPlace
            { delete_mut_by(x, self.as_mutable(), same) }
        fn delete_duplicates(&self) -> Result<Self, Error> where Self::Item: Eq, Self::Item: Hash
            { delete_duplicates(self) }
        fn delete_duplicates_by(&self, same: impl FnMut(&Self::Item, &Self::Item) -> bool)
            -> Result<Self, Error> { delete_duplicates_by(self, same) }
        fn delete_duplicates_mut(&self) -> Result<MutValue, Error> where Self: InPlace
            { delete_duplicates_mut(self.as_mutable()) }
        fn delete_duplicates_mut_by(&self, same: impl FnMut(&MutValue, &MutValue) -> bool)
            -> Result<MutValue, Error> where Self: InPlace
            { delete_duplicates_mut_by(self.as_mutable(), same) }
    }

    family "Searching" {
        fn find(&self, test: impl FnMut(&Self::Item) -> bool) -> Result<Option<Self::Item>, Error>
            { find(test, self) }
        fn try_find<E: From<Error>>(&self, test: impl FnMut(&Self::Item) -> Result<bool, E>)
            -> Result<Option<Self::Item>, E> { try_find(test, self) }
        fn find_tail(&self, test: impl FnMut(&Self::Item) -> bool) -> Result<Option<Self>, Error>
            { find_tail(test, self) }
        fn list_index(&self, test: impl FnMut(&Self::Item) -> bool) -> Result<Option<usize>, Error>
            { list_index(test, self) }
        fn any<T: Truth>(&self, test: impl FnMut(&Self::Item) -> T) -> Result<T, Error>
            { any(test, self) }
        fn every<T: Truth>(&self, test: impl FnMut(&Self::Item) -> T) -> Result<T, Error>
            { every(test, self) }
        fn try_any<T: Truth, E: From<Error>>(&self, test: impl FnMut(&Self::Item) -> Result<T, E>)
            -> Result<T, E> { try_any(test, self) }
        fn try_every<T: Truth, E: From<Error>>(&self, test: impl FnMut(&Self::Item) -> Result<T, E>)
            -> Result<T, E> { try_every(test, self) }
        fn member(&self, x: &Self::Item) -> Result<Option<Self>, Error> where Self::Item: PartialEq
            { member(x, self) }
        fn member_by<X: ?Sized>(&self, x: &X, same: impl FnMut(&X, &Self::Item) -> bool)
            -> Result<Option<Self>, Error> { member_by(x, self, same) }
        fn memq<M: Mode>(&self, x: &Datum<M>) -> Result<Option<Self>, Error>
            where Self: Chain<Item = Datum<M>> { memq(x, self) }
        fn memv<M: Mode>(&self, x: &Datum<M>) -> Result<Option<Self>, Error>
            where Self: Chain<Item = Datum<M>> { memv(x, self) }
        fn take_while(&self, test: impl FnMut(&Self::Item) -> bool) -> Result<Self, Error>
            { take_while(test, self) }
        fn drop_while(&self, test: impl FnMut(&Self::Item) -> bool) -> Result<Self, Error>
            { drop_while(test, self) }
        fn span(&self, test: impl FnMut(&Self::Item) -> bool) -> Result<(Self, Self), Error>
            { span(test, self) }
        fn list_break(&self, test: impl FnMut(&Self::Item) -> bool) -> Result<(Self, Self), Error>
            { list_break(test, self) }
        fn take_while_mut(&self, test: impl FnMut(&MutValue) -> bool) -> Result<MutValue, Error>
            where Self: InPlace { take_while_mut(test, self.as_mutable()) }
        fn span_mut(&self, test: impl FnMut(&MutValue) -> bool)
            -> Result<(MutValue, MutValue), Error> where Self: InPlace
            { span_mut(test, self.as_mutable()) }
        fn list_break_mut(&self, test: impl FnMut(&MutValue) -> bool)
            -> Result<(MutValue, MutValue), Error> where Self: InPlace
            { list_break_mut(test, self.as_mutable()) }
    }

    family "Sorting" {
        fn sort(&self, less: impl FnMut(&Self::Item, &Self::Item) -> bool) -> Result<Self, Error>
            { sort(self, less) }
        fn try_sort<E: From<Error>>(
            &self, less: impl FnMut(&Self::Item, &Self::Item) -> Result<bool, E>
        ) -> Result<Self, E> { try_sort(self, less) }
        fn sort_by_key<K>(
            &self, less: impl FnMut(&K, &K) -> bool, key: impl FnMut(&Self::Item) -> K
        ) -> Result<Self, Error> { sort_by_key(self, less, key) }
        fn sort_mut(&self, less: impl FnMut(&MutValue, &MutValue) -> bool)
            -> Result<MutValue, Error> where Self: InPlace { sort_mut(self.as_mutable(), less) }
        fn sort_mut_by_key<K>(
            &self, less: impl FnMut(&K, &K) -> bool, key: impl FnMut(&MutValue) -> K
        ) -> Result<MutValue, Error> where Self: InPlace
            { sort_mut_by_key(self.as_mutable(), less, key) }
    }

    family "Association lists" {
        fn is_alist(&self) -> bool where Self::Item: Entry { is_alist(self) }
        fn assoc(&self, key: &<Self::Item as Entry>::Key) -> Result<Option<Self::Item>, Error>
            where Self::Item: Entry<Key: PartialEq> { assoc(key, self) }
        fn assoc_by<K: ?Sized>(
            &self, key: &K, same: impl FnMut(&K, &<Self::Item as Entry>::Key) -> bool
        ) -> Result<Option<Self::Item>, Error> where Self::Item: Entry { assoc_by(key, self, same) }
        fn assq<M: Mode>(&self, key: &Datum<M>) -> Result<Option<Self::Item>, Error>
            where Self::Item: Entry<Key = Datum<M>> { assq(key, self) }
        fn assv<M: Mode>(&self, key: &Datum<M>) -> Result<Option<Self::Item>, Error>
            where Self::Item: Entry<Key = Datum<M>> { assv(key, self) }
        fn alist_cons(&self, key: <Self::Item as Entry>::Key, value: <Self::Item as Entry>::Value)
            -> Self where Self::Item: Entry { alist_cons(key, value, self.clone()) }
        fn alist_copy<E: Entry>(&self) -> Result<Self, Error>
            where Self: MapTo<E, Item = E, Output = Self> { alist_copy(self) }
        fn alist_delete(&self, key: &<Self::Item as Entry>::Key) -> Result<Self, Error>
            where Self::Item: Entry<Key: PartialEq> { alist_delete(key, self) }
        fn alist_delete_by<K: ?Sized>(
            &self, key: &K, same: impl FnMut(&K, &<Self::Item as Entry>::Key) -> bool
        ) -> Result<Self, Error> where Self::Item: Entry { alist_delete_by(key, self, same) }
        fn del_assq<M: Mode>(&self, key: &Datum<M>) -> Result<Self, Error>
            where Self::Item: Entry<Key = Datum<M>> { del_assq(key, self) }
        fn del_assv<M: Mode>(&self, key: &Datum<M>) -> Result<Self, Error>
            where Self::Item: Entry<Key = Datum<M>> { del_assv(key, self) }
        fn alist_delete_mut(&self, key: &MutValue) -> Result<MutValue, Error> where Self: InPlace
            { alist_delete_mut(key, self.as_mutable()) }
        fn del_assq_mut(&self, key: &MutValue) -> Result<MutValue, Error> where Self: InPlace
            { del_assq_mut(key, self.as_mutable()) }
        fn del_assv_mut(&self, key: &MutValue) -> Result<MutValue, Error> where Self: InPlace
            { del_assv_mut(key, self.as_mutable()) }
        fn alist_delete_mut_by<K: ?Sized>(&self, key: &K, same: impl FnMut(&K, &MutValue) -> bool)
            -> Result<MutValue, Error> where Self: InPlace
            { alist_delete_mut_by(key, self.as_mutable(), same) }
    }

    family "Sets" {
        fn lset_adjoin(
            &self,
            same: impl FnMut(&Self::Item, &Self::Item) -> bool,
            items: impl IntoIterator<Item: IntoItem<Self>>,
        ) -> Result<Self, Error> { lset_adjoin(same, self, items) }
        fn lset_intersection<'a>(
            &self,
            same: impl FnMut(&Self::Item, &Self::Item) -> bool,
            others: impl IntoIterator<Item = &'a Self>,
        ) -> Result<Self, Error> where Self: 'a { lset_intersection(same, self, others) }
        fn lset_difference<'a>(
            &self,
            same: impl FnMut(&Self::Item, &Self::Item) -> bool,
            others: impl IntoIterator<Item = &'a Self>,
        ) -> Result<Self, Error> where Self: 'a { lset_difference(same, self, others) }
        fn lset_diff_intersection<'a>(
            &self,
            same: impl FnMut(&Self::Item, &Self::Item) -> bool,
            others: impl IntoIterator<Item = &'a Self>,
        ) -> Result<(Self, Self), Error> where Self: 'a
            { lset_diff_intersection(same, self, others) }
        fn lset_intersection_mut<'a>(
            &self,
            same: impl FnMut(&MutValue, &MutValue) -> bool,
            others: impl IntoIterator<Item = &'a MutValue>,
        ) -> Result<MutValue, Error> where Self: InPlace
            { lset_intersection_mut(same, self.as_mutable(), others) }
        fn lset_difference_mut<'a>(
            &self,
            same: impl FnMut(&MutValue, &MutValue) -> bool,
            others: impl IntoIterator<Item = &'a MutValue>,
        ) -> Result<MutValue, Error> where Self: InPlace
            { lset_difference_mut(same, self.as_mutable(), others) }
        fn lset_diff_intersection_mut<'a>(
            &self,
            same: impl FnMut(&MutValue, &MutValue) -> bool,
            others: impl IntoIterator<Item = &'a MutValue>,
        ) -> Result<(MutValue, MutValue), Error> where Self: InPlace
            { lset_diff_intersection_mut(same, self.as_mutable(), others) }
    }
}

impl<L: Chain> ListExt for L {}
