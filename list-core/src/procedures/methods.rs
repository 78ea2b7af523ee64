//! The procedures that have one list or pair as their subject, as methods.

use std::borrow::Borrow;
use std::hash::Hash;

use super::Car;
use crate::{Chain, Datum, Entry, Error, IntoItem, MapTo, Mode, MutValue, Truth};

/// `MutValue`, with a message for all else.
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

/// Defines the trait. A row gives procedures with one signature, and how each is called.
macro_rules! list_ext {
    ($(#[$doc:meta])+ $($family:literal {$(
        $($name:ident)+: $generics:tt $parameters:tt -> $output:ty $(where $bounds:tt)? = $arguments:tt;
    )+})+) => {
        $(#[$doc])+
        ///
        /// | Family | Methods |
        /// |---|---|
        $(#[doc = concat!("| ", $family, " |", $($(" [`", stringify!($name), "`](Self::", stringify!($name), ")",)+)+ " |")])+
        pub trait ListExt: Chain {
            $($(list_ext! { @row [$($name)+] $generics $parameters $output, [$($bounds)?] $arguments })+)+
        }
    };
    (@row [$($name:ident)+] $generics:tt $parameters:tt $output:ty, $bounds:tt $arguments:tt) => {
        $(list_ext! { @one $name $generics $parameters $output, $bounds $arguments })+
    };
    (@one $name:ident [$($generics:tt)*] $parameters:tt $output:ty, [$([$($bounds:tt)+])?] $arguments:tt) => {
        #[doc = concat!("[`", stringify!($name), "`](crate::", stringify!($name), "()) as a method.")]
        #[inline]
        #[must_use = "add `?` if it can fail, and assign any new list; a typed list is changed with `retain`, `sort_by` or `reversed`"]
        fn $name<$($generics)*> $parameters -> $output $(where $($bounds)+)? {
            super::$name $arguments
        }
    };
}

list_ext! {
    /// The list procedures as methods, on all four types of list.
    ///
    /// The list comes first, and the function's other arguments keep their order. Each method costs,
    /// shares and fails as the function does. Those that reuse pairs need a [`MutValue`].
    ///
    /// **Put `?` after each call in a chain.** Most return a `Result`, which has a `map` and an `iter`
    /// of its own. So `list.cdr().map(f)` gives `f` the whole cdr, and `list.cdr().iter()` yields it
    /// as one item.
    ///
    /// `fold` is Scheme's: its callback gets the element first, unlike that of [`Iterator::fold`].
    ///
    /// On a [`List`](crate::List) or [`RaList`](crate::RaList), `first` and `last` are their own,
    /// and give an `Option<&T>`.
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
    "Pairs" {
        cons: [](&self, car: impl IntoItem<Self>) -> Self = (car, self.clone());
        car cadr caddr cadddr: [](&self) -> Result<Self::Item, Error> = (self);
        cdr cddr cdddr cddddr: [](&self) -> Result<Self, Error> = (self);
        car_cdr: [](&self) -> Result<(Self::Item, Self), Error> = (self);
        cdar cdadr cddar cdaddr cddadr cdddar: [](&self) -> Result<Self::Item, Error>
            where [Self::Item: Chain] = (self);
        caar caadr cadar caaddr cadadr caddar: [](&self) -> Result<Car<Self::Item>, Error>
            where [Self::Item: Chain] = (self);
        cdaar cdaadr cdadar cddaar: [](&self) -> Result<Car<Self::Item>, Error>
            where [Self::Item: Chain<Item: Chain>] = (self);
        caaar caaadr caadar cadaar: [](&self) -> Result<Car<Car<Self::Item>>, Error>
            where [Self::Item: Chain<Item: Chain>] = (self);
        cdaaar: [](&self) -> Result<Car<Car<Self::Item>>, Error>
            where [Self::Item: Chain<Item: Chain<Item: Chain>>] = (self);
        caaaar: [](&self) -> Result<Car<Car<Car<Self::Item>>>, Error>
            where [Self::Item: Chain<Item: Chain<Item: Chain>>] = (self);
        general_car_cdr: [M: Mode](&self, path: u64) -> Result<Datum<M>, Error>
            where [Self: Borrow<Datum<M>>] = (self.borrow(), path);
        tree_copy: [M: Mode](&self) -> Result<Datum<M>, Error> where [Self: Borrow<Datum<M>>]
            = (self.borrow());
        set_car set_cdr: [](&self, item: impl Into<MutValue>) -> Result<(), Error>
            where [Self: InPlace] = (InPlace::as_mutable(self), item);
        is_pair is_not_pair: [](&self) -> bool = (self);
    }
    "Constructing" {
        cons_star: [](&self, items: impl IntoIterator<Item: IntoItem<Self>>) -> Self
            = (items, self.clone());
        list_copy: [](&self) -> Result<Self, Error> = (self);
    }
    "Selecting" {
        is_null is_list is_dotted_list is_circular_list: [](&self) -> bool = (self);
        is_null_list: [](&self) -> Result<bool, Error> = (self);
        length: [](&self) -> Result<usize, Error> = (self);
        length_plus: [](&self) -> Result<Option<usize>, Error> = (self);
        count_pairs: [](&self) -> usize = (self);
        list_ref: [](&self, k: usize) -> Result<Self::Item, Error> = (self, k);
        list_set: [](&self, k: usize, item: impl Into<MutValue>) -> Result<(), Error>
            where [Self: InPlace] = (InPlace::as_mutable(self), k, item);
        first second third fourth fifth sixth seventh eighth ninth tenth last: [](&self)
            -> Result<Self::Item, Error> = (self);
        last_pair except_last_pair: [](&self) -> Result<Self, Error> = (self);
        take list_tail take_right drop_right: [](&self, k: usize) -> Result<Self, Error>
            = (self, k);
        split_at: [](&self, k: usize) -> Result<(Self, Self), Error> = (self, k);
        sublist: [](&self, start: usize, end: usize) -> Result<Self, Error> = (self, start, end);
        take_mut drop_right_mut: [](&self, k: usize) -> Result<MutValue, Error>
            where [Self: InPlace] = (InPlace::as_mutable(self), k);
        split_at_mut: [](&self, k: usize) -> Result<(MutValue, MutValue), Error>
            where [Self: InPlace] = (InPlace::as_mutable(self), k);
        except_last_pair_mut: [](&self) -> Result<MutValue, Error> where [Self: InPlace]
            = (InPlace::as_mutable(self));
    }
    "Joining" {
        append append_reverse: [](&self, back: &Self) -> Result<Self, Error> = (self, back);
        reverse: [](&self) -> Result<Self, Error> = (self);
        concatenate: [](&self) -> Result<Self::Item, Error> where [Self::Item: Chain] = (self);
        append_mut append_reverse_mut: [](&self, back: &MutValue) -> Result<MutValue, Error>
            where [Self: InPlace] = (InPlace::as_mutable(self), back);
        reverse_mut concatenate_mut: [](&self) -> Result<MutValue, Error> where [Self: InPlace]
            = (InPlace::as_mutable(self));
        unzip1: [R, O](&self) -> Result<O, Error>
            where [Self: MapTo<R, Item: Chain<Item = R>, Output = O>] = (self);
        unzip2: [R, O](&self) -> Result<(O, O), Error>
            where [Self: MapTo<R, Item: Chain<Item = R>, Output = O>] = (self);
        unzip3: [R, O](&self) -> Result<(O, O, O), Error>
            where [Self: MapTo<R, Item: Chain<Item = R>, Output = O>] = (self);
        unzip4: [R, O](&self) -> Result<(O, O, O, O), Error>
            where [Self: MapTo<R, Item: Chain<Item = R>, Output = O>] = (self);
        unzip5: [R, O](&self) -> Result<(O, O, O, O, O), Error>
            where [Self: MapTo<R, Item: Chain<Item = R>, Output = O>] = (self);
        list_to_vector: [M: Mode](&self) -> Result<Datum<M>, Error>
            where [Self: Chain<Item = Datum<M>>] = (self);
        list_to_string: [M: Mode](&self) -> Result<String, Error>
            where [Self: Chain<Item = Datum<M>>] = (self);
    }
    "Folding" {
        fold fold_right: [A](&self, f: impl FnMut(&Self::Item, A) -> A, initial: A)
            -> Result<A, Error> = (f, initial, self);
        try_fold try_fold_right: [A, E: From<Error>](&self, f: impl FnMut(&Self::Item, A) -> Result<A, E>, initial: A)
            -> Result<A, E> = (f, initial, self);
        fold_left: [A](&self, f: impl FnMut(A, &Self::Item) -> A, initial: A) -> Result<A, Error>
            = (f, initial, self);
        try_fold_left: [A, E: From<Error>](&self, f: impl FnMut(A, &Self::Item) -> Result<A, E>, initial: A)
            -> Result<A, E> = (f, initial, self);
        reduce reduce_right: [R: IntoItem<Self>](&self, f: impl FnMut(&Self::Item, Self::Item) -> R, identity: impl IntoItem<Self>)
            -> Result<Self::Item, Error> = (f, identity, self);
        try_reduce: [R: IntoItem<Self>, E: From<Error>](&self, f: impl FnMut(&Self::Item, Self::Item) -> Result<R, E>, identity: impl IntoItem<Self>)
            -> Result<Self::Item, E> = (f, identity, self);
        reduce_left: [R: IntoItem<Self>](&self, f: impl FnMut(Self::Item, &Self::Item) -> R, identity: impl IntoItem<Self>)
            -> Result<Self::Item, Error> = (f, identity, self);
        pair_fold pair_fold_right: [A](&self, f: impl FnMut(&Self, A) -> A, initial: A)
            -> Result<A, Error> = (f, initial, self);
        count: [](&self, test: impl FnMut(&Self::Item) -> bool) -> Result<usize, Error>
            = (test, self);
    }
    "Mapping" {
        map: [R](&self, f: impl FnMut(&Self::Item) -> R)
            -> Result<<Self as MapTo<R>>::Output, Error> where [Self: MapTo<R>] = (f, self);
        try_map: [R, E: From<Error>](&self, f: impl FnMut(&Self::Item) -> Result<R, E>)
            -> Result<<Self as MapTo<R>>::Output, E> where [Self: MapTo<R>] = (f, self);
        filter_map: [R](&self, f: impl FnMut(&Self::Item) -> Option<R>)
            -> Result<<Self as MapTo<R>>::Output, Error> where [Self: MapTo<R>] = (f, self);
        try_filter_map: [R, E: From<Error>](&self, f: impl FnMut(&Self::Item) -> Result<Option<R>, E>)
            -> Result<<Self as MapTo<R>>::Output, E> where [Self: MapTo<R>] = (f, self);
        map_star: [O: Chain, R: IntoItem<O>](&self, tail: &O, f: impl FnMut(&Self::Item) -> R)
            -> Result<O, Error> = (tail, f, self);
        map_mut: [R: Into<MutValue>](&self, f: impl FnMut(&MutValue) -> R)
            -> Result<MutValue, Error> where [Self: InPlace] = (f, InPlace::as_mutable(self));
        append_map: [O: Chain](&self, f: impl FnMut(&Self::Item) -> O) -> Result<O, Error>
            = (f, self);
        try_append_map: [O: Chain, E: From<Error>](&self, f: impl FnMut(&Self::Item) -> Result<O, E>)
            -> Result<O, E> = (f, self);
        append_map_star: [O: Chain](&self, tail: &O, f: impl FnMut(&Self::Item) -> O)
            -> Result<O, Error> = (tail, f, self);
        append_map_mut: [](&self, f: impl FnMut(&Self::Item) -> MutValue) -> Result<MutValue, Error>
            = (f, self);
        append_map_star_mut: [](&self, tail: &MutValue, f: impl FnMut(&Self::Item) -> MutValue)
            -> Result<MutValue, Error> = (tail, f, self);
        for_each: [](&self, f: impl FnMut(&Self::Item)) -> Result<(), Error> = (f, self);
        try_for_each: [E: From<Error>](&self, f: impl FnMut(&Self::Item) -> Result<(), E>)
            -> Result<(), E> = (f, self);
        pair_for_each: [](&self, f: impl FnMut(&Self)) -> Result<(), Error> = (f, self);
    }
    "Filtering" {
        filter remove: [](&self, test: impl FnMut(&Self::Item) -> bool) -> Result<Self, Error>
            = (test, self);
        try_filter: [E: From<Error>](&self, test: impl FnMut(&Self::Item) -> Result<bool, E>)
            -> Result<Self, E> = (test, self);
        partition: [](&self, test: impl FnMut(&Self::Item) -> bool) -> Result<(Self, Self), Error>
            = (test, self);
        try_partition: [E: From<Error>](&self, test: impl FnMut(&Self::Item) -> Result<bool, E>)
            -> Result<(Self, Self), E> = (test, self);
        filter_mut remove_mut: [](&self, test: impl FnMut(&MutValue) -> bool)
            -> Result<MutValue, Error> where [Self: InPlace] = (test, InPlace::as_mutable(self));
        partition_mut: [](&self, test: impl FnMut(&MutValue) -> bool)
            -> Result<(MutValue, MutValue), Error> where [Self: InPlace]
            = (test, InPlace::as_mutable(self));
        delete: [](&self, x: &Self::Item) -> Result<Self, Error> where [Self::Item: PartialEq]
            = (x, self);
        delete_by: [X: ?Sized](&self, x: &X, same: impl FnMut(&X, &Self::Item) -> bool)
            -> Result<Self, Error> = (x, self, same);
        delq delv: [M: Mode](&self, x: &Datum<M>) -> Result<Self, Error>
            where [Self: Chain<Item = Datum<M>>] = (x, self);
        delete_mut delq_mut delv_mut: [](&self, x: &MutValue) -> Result<MutValue, Error>
            where [Self: InPlace] = (x, InPlace::as_mutable(self));
        delete_mut_by: [X: ?Sized](&self, x: &X, same: impl FnMut(&X, &MutValue) -> bool)
            -> Result<MutValue, Error> where [Self: InPlace] = (x, InPlace::as_mutable(self), same);
        delete_duplicates: [](&self) -> Result<Self, Error> where [Self::Item: Eq + Hash] = (self);
        delete_duplicates_by: [](&self, same: impl FnMut(&Self::Item, &Self::Item) -> bool)
            -> Result<Self, Error> = (self, same);
        delete_duplicates_mut: [](&self) -> Result<MutValue, Error> where [Self: InPlace]
            = (InPlace::as_mutable(self));
        delete_duplicates_mut_by: [](&self, same: impl FnMut(&MutValue, &MutValue) -> bool)
            -> Result<MutValue, Error> where [Self: InPlace] = (InPlace::as_mutable(self), same);
    }
    "Searching" {
        find: [](&self, test: impl FnMut(&Self::Item) -> bool) -> Result<Option<Self::Item>, Error>
            = (test, self);
        try_find: [E: From<Error>](&self, test: impl FnMut(&Self::Item) -> Result<bool, E>)
            -> Result<Option<Self::Item>, E> = (test, self);
        find_tail: [](&self, test: impl FnMut(&Self::Item) -> bool) -> Result<Option<Self>, Error>
            = (test, self);
        list_index: [](&self, test: impl FnMut(&Self::Item) -> bool) -> Result<Option<usize>, Error>
            = (test, self);
        any every: [T: Truth](&self, test: impl FnMut(&Self::Item) -> T) -> Result<T, Error>
            = (test, self);
        try_any try_every: [T: Truth, E: From<Error>](&self, test: impl FnMut(&Self::Item) -> Result<T, E>)
            -> Result<T, E> = (test, self);
        member: [](&self, x: &Self::Item) -> Result<Option<Self>, Error>
            where [Self::Item: PartialEq] = (x, self);
        member_by: [X: ?Sized](&self, x: &X, same: impl FnMut(&X, &Self::Item) -> bool)
            -> Result<Option<Self>, Error> = (x, self, same);
        memq memv: [M: Mode](&self, x: &Datum<M>) -> Result<Option<Self>, Error>
            where [Self: Chain<Item = Datum<M>>] = (x, self);
        take_while drop_while: [](&self, test: impl FnMut(&Self::Item) -> bool)
            -> Result<Self, Error> = (test, self);
        span list_break: [](&self, test: impl FnMut(&Self::Item) -> bool)
            -> Result<(Self, Self), Error> = (test, self);
        take_while_mut: [](&self, test: impl FnMut(&MutValue) -> bool) -> Result<MutValue, Error>
            where [Self: InPlace] = (test, InPlace::as_mutable(self));
        span_mut list_break_mut: [](&self, test: impl FnMut(&MutValue) -> bool)
            -> Result<(MutValue, MutValue), Error> where [Self: InPlace]
            = (test, InPlace::as_mutable(self));
    }
    "Sorting" {
        sort: [](&self, less: impl FnMut(&Self::Item, &Self::Item) -> bool) -> Result<Self, Error>
            = (self, less);
        try_sort: [E: From<Error>](&self, less: impl FnMut(&Self::Item, &Self::Item) -> Result<bool, E>)
            -> Result<Self, E> = (self, less);
        sort_by_key: [K](&self, less: impl FnMut(&K, &K) -> bool, key: impl FnMut(&Self::Item) -> K)
            -> Result<Self, Error> = (self, less, key);
        sort_mut: [](&self, less: impl FnMut(&MutValue, &MutValue) -> bool)
            -> Result<MutValue, Error> where [Self: InPlace] = (InPlace::as_mutable(self), less);
        sort_mut_by_key: [K](&self, less: impl FnMut(&K, &K) -> bool, key: impl FnMut(&MutValue) -> K)
            -> Result<MutValue, Error> where [Self: InPlace]
            = (InPlace::as_mutable(self), less, key);
    }
    "Association lists" {
        is_alist: [](&self) -> bool where [Self::Item: Entry] = (self);
        assoc: [](&self, key: &<Self::Item as Entry>::Key) -> Result<Option<Self::Item>, Error>
            where [Self::Item: Entry<Key: PartialEq>] = (key, self);
        assoc_by: [K: ?Sized](&self, key: &K, same: impl FnMut(&K, &<Self::Item as Entry>::Key) -> bool)
            -> Result<Option<Self::Item>, Error> where [Self::Item: Entry] = (key, self, same);
        assq assv: [M: Mode](&self, key: &Datum<M>) -> Result<Option<Self::Item>, Error>
            where [Self::Item: Entry<Key = Datum<M>>] = (key, self);
        alist_cons: [](&self, key: <Self::Item as Entry>::Key, value: <Self::Item as Entry>::Value)
            -> Self where [Self::Item: Entry] = (key, value, self.clone());
        alist_copy: [E: Entry](&self) -> Result<Self, Error>
            where [Self: MapTo<E, Item = E, Output = Self>] = (self);
        alist_delete: [](&self, key: &<Self::Item as Entry>::Key) -> Result<Self, Error>
            where [Self::Item: Entry<Key: PartialEq>] = (key, self);
        alist_delete_by: [K: ?Sized](&self, key: &K, same: impl FnMut(&K, &<Self::Item as Entry>::Key) -> bool)
            -> Result<Self, Error> where [Self::Item: Entry] = (key, self, same);
        del_assq del_assv: [M: Mode](&self, key: &Datum<M>) -> Result<Self, Error>
            where [Self::Item: Entry<Key = Datum<M>>] = (key, self);
        alist_delete_mut del_assq_mut del_assv_mut: [](&self, key: &MutValue)
            -> Result<MutValue, Error> where [Self: InPlace] = (key, InPlace::as_mutable(self));
        alist_delete_mut_by: [K: ?Sized](&self, key: &K, same: impl FnMut(&K, &MutValue) -> bool)
            -> Result<MutValue, Error> where [Self: InPlace]
            = (key, InPlace::as_mutable(self), same);
    }
    "Sets" {
        lset_adjoin: [](&self, same: impl FnMut(&Self::Item, &Self::Item) -> bool, items: impl IntoIterator<Item: IntoItem<Self>>)
            -> Result<Self, Error> = (same, self, items);
        lset_intersection lset_difference: ['a](&self, same: impl FnMut(&Self::Item, &Self::Item) -> bool, others: impl IntoIterator<Item = &'a Self>)
            -> Result<Self, Error> where [Self: 'a] = (same, self, others);
        lset_diff_intersection: ['a](&self, same: impl FnMut(&Self::Item, &Self::Item) -> bool, others: impl IntoIterator<Item = &'a Self>)
            -> Result<(Self, Self), Error> where [Self: 'a] = (same, self, others);
        lset_intersection_mut lset_difference_mut: ['a](&self, same: impl FnMut(&MutValue, &MutValue) -> bool, others: impl IntoIterator<Item = &'a MutValue>)
            -> Result<MutValue, Error> where [Self: InPlace]
            = (same, InPlace::as_mutable(self), others);
        lset_diff_intersection_mut: ['a](&self, same: impl FnMut(&MutValue, &MutValue) -> bool, others: impl IntoIterator<Item = &'a MutValue>)
            -> Result<(MutValue, MutValue), Error> where [Self: InPlace]
            = (same, InPlace::as_mutable(self), others);
    }
}

impl<L: Chain> ListExt for L {}
