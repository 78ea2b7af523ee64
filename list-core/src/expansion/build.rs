//! Builds the pairs and atoms of a template.
//!
//! Inlining these functions makes a template as fast as it can be, but makes a debug build several
//! times slower. So they are forced inline only in a release build.

use crate::{Datum, Mode};

/// Defines functions that put a fixed number of items in front of `tail`, with one allocation check.
macro_rules! cons_functions {
    ($(fn $name:ident($($item:ident),+);)+) => {$(
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub fn $name<M: Mode>($($item: Datum<M>,)+ tail: Datum<M>) -> Datum<M> {
            Datum::new_pairs([$($item),+], tail)
        }
    )+};
}

cons_functions! {
    fn cons_1(a);
    fn cons_2(a, b);
    fn cons_3(a, b, c);
    fn cons_4(a, b, c, d);
}

/// Makes a symbol. For a name that fits in the word, the optimiser reduces this to a constant.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn symbol<M: Mode>(name: &str) -> Datum<M> {
    Datum::symbol(name)
}

#[inline]
pub fn integer<M: Mode>(n: i32) -> Datum<M> {
    Datum::new_integer(n.into())
}
