//! The pairs and atoms of a template.
//!
//! Inlining these makes a template as fast as it can be, and a debug build several times slower.

use crate::{Datum, Mode};

macro_rules! conses {
    ($($name:ident($first:ident $($rest:ident)*);)+) => {$(
        /// The items, then `tail`.
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub fn $name<M: Mode>($first: Datum<M>, $($rest: Datum<M>,)* tail: Datum<M>) -> Datum<M> {
            Datum::new_pairs([$first, $($rest),*], tail)
        }
    )+};
}

conses! {
    cons_1(a);
    cons_2(a b);
    cons_3(a b c);
    cons_4(a b c d);
}

/// For a name that fits in the word, this is a constant once it is optimised.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn symbol<M: Mode>(name: &str) -> Datum<M> {
    Datum::symbol(name)
}

#[inline]
pub fn integer<M: Mode>(n: i32) -> Datum<M> {
    Datum::new_integer(n.into())
}
