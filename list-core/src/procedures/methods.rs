//! The everyday procedures as methods.

use crate::{Chain, Entry, Error, MapTo, Truth, procedures};

/// Defines methods that call the procedure of the same name, with `self` where the list goes.
macro_rules! methods {
    ($(
        fn $name:ident[$($generics:tt)*](&$this:ident $(, $parameter:ident: $type:ty)*)
            -> $output:ty $(where [$($bounds:tt)+])? = ($($argument:ident),+);
    )+) => {$(
        #[doc = concat!("[`", stringify!($name), "`](crate::", stringify!($name), "()) as a method.")]
        #[inline]
        fn $name<$($generics)*>(&$this $(, $parameter: $type)*) -> Result<$output, Error> $(where $($bounds)+)? {
            procedures::$name($($argument),+)
        }
    )+};
}

/// The everyday procedures as methods, on all four types of list. Each costs, shares and fails as
/// the function does.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let numbers = scheme! { (3 a 1) }.filter(|x| x.as_i64().is_some())?.reverse()?;
/// assert_eq!(numbers, scheme! { (1 3) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait ListExt: Chain {
    methods! {
        fn car[](&self) -> Self::Item = (self);
        fn cdr[](&self) -> Self = (self);
        fn length[](&self) -> usize = (self);
        fn reverse[](&self) -> Self = (self);
        fn list_ref[](&self, k: usize) -> Self::Item = (self, k);
        fn list_tail[](&self, k: usize) -> Self = (self, k);
        fn append[](&self, back: &Self) -> Self = (self, back);
        fn map[R](&self, f: impl FnMut(&Self::Item) -> R) -> <Self as MapTo<R>>::Output where [Self: MapTo<R>] = (f, self);
        fn for_each[](&self, f: impl FnMut(&Self::Item)) -> () = (f, self);
        fn filter[](&self, test: impl FnMut(&Self::Item) -> bool) -> Self = (test, self);
        fn fold[A](&self, f: impl FnMut(&Self::Item, A) -> A, initial: A) -> A = (f, initial, self);
        fn find[](&self, test: impl FnMut(&Self::Item) -> bool) -> Option<Self::Item> = (test, self);
        fn any[T: Truth](&self, test: impl FnMut(&Self::Item) -> T) -> T = (test, self);
        fn every[T: Truth](&self, test: impl FnMut(&Self::Item) -> T) -> T = (test, self);
        fn sort[](&self, less: impl FnMut(&Self::Item, &Self::Item) -> bool) -> Self = (self, less);
        fn member[](&self, x: &Self::Item) -> Option<Self> where [Self::Item: PartialEq] = (x, self);
        fn assoc[](&self, key: &<Self::Item as Entry>::Key) -> Option<Self::Item>
            where [Self::Item: Entry<Key: PartialEq>] = (key, self);
    }
}

impl<L: Chain> ListExt for L {}
