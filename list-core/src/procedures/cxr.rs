//! The 28 compositions of `car` and `cdr`. They borrow on the way, and clone only the result.

use super::Car;
use super::checks::too_few_pairs as too_few;
use crate::chain::seek;
use crate::{Chain, Error};

#[inline]
fn enter<'a, L: Chain>(
    procedure: &'static str,
    list: &'a L,
    index: u8,
) -> Result<L::Ref<'a>, Error> {
    seek(list, index.into())
        .and_then(|cursor| L::peek(&cursor))
        .ok_or_else(|| too_few(procedure, list, u128::from(index) + 1))
}

#[inline]
fn item<L: Chain>(procedure: &'static str, list: &L, index: u8) -> Result<L::Item, Error> {
    L::item_at(list, index.into()).ok_or_else(|| too_few(procedure, list, u128::from(index) + 1))
}

#[inline]
fn tail<L: Chain>(procedure: &'static str, list: &L, count: u8) -> Result<L, Error> {
    L::tail_after(list, count.into()).ok_or_else(|| too_few(procedure, list, count.into()))
}

/// Each row gives the elements to enter, what to take from the last, and a datum in which
/// that is `x`.
macro_rules! compositions {
    ($($bound:tt -> $output:ty { $($name:ident $path:tt $take:ident $last:literal $example:literal,)+ })+) => {
        $($(compositions! { @one $bound $output, $name $path $take $last $example })+)+
    };
    (@one [$($bound:tt)+] $output:ty, $name:ident [$($index:literal)*] $take:ident $last:literal $example:literal) => {
        #[doc = concat!("Takes a car for each `a` in `", stringify!($name), "` and a cdr for each `d`, from right to left.")]
        ///
        /// Takes constant time, and the result is shared.
        ///
        /// # Errors
        ///
        /// Fails if a step meets something that is not a pair.
        ///
        /// # Examples
        ///
        /// ```
        /// # use scheme_lists::prelude::*;
        #[doc = concat!("assert_eq!(", stringify!($name), "(&scheme! { ", $example, " }), Ok(scheme! { x }));")]
        /// ```
        #[inline]
        pub fn $name<L: $($bound)+>(pair: &L) -> Result<$output, Error> {
            $(
                let element = enter(stringify!($name), pair, $index)?;
                let pair = &*element;
            )*
            $take(stringify!($name), pair, $last)
        }
    };
}

compositions! {
    [Chain] -> L {
        cddr [] tail 2 "(o o . x)",
        cdddr [] tail 3 "(o o o . x)",
        cddddr [] tail 4 "(o o o o . x)",
    }
    [Chain] -> Car<L> {
        cadr [] item 1 "(o x)",
        caddr [] item 2 "(o o x)",
        cadddr [] item 3 "(o o o x)",
    }
    [Chain<Item: Chain>] -> Car<L> {
        cdar [0] tail 1 "((o . x))",
        cdadr [1] tail 1 "(o (o . x))",
        cddar [0] tail 2 "((o o . x))",
        cdaddr [2] tail 1 "(o o (o . x))",
        cddadr [1] tail 2 "(o (o o . x))",
        cdddar [0] tail 3 "((o o o . x))",
    }
    [Chain<Item: Chain>] -> Car<Car<L>> {
        caar [0] item 0 "((x))",
        caadr [1] item 0 "(o (x))",
        cadar [0] item 1 "((o x))",
        caaddr [2] item 0 "(o o (x))",
        cadadr [1] item 1 "(o (o x))",
        caddar [0] item 2 "((o o x))",
    }
    [Chain<Item: Chain<Item: Chain>>] -> Car<Car<L>> {
        cdaar [0 0] tail 1 "(((o . x)))",
        cdaadr [1 0] tail 1 "(o ((o . x)))",
        cdadar [0 1] tail 1 "((o (o . x)))",
        cddaar [0 0] tail 2 "(((o o . x)))",
    }
    [Chain<Item: Chain<Item: Chain>>] -> Car<Car<Car<L>>> {
        caaar [0 0] item 0 "(((x)))",
        caaadr [1 0] item 0 "(o ((x)))",
        caadar [0 1] item 0 "((o (x)))",
        cadaar [0 0] item 1 "(((o x)))",
    }
    [Chain<Item: Chain<Item: Chain<Item: Chain>>>] -> Car<Car<Car<L>>> {
        cdaaar [0 0 0] tail 1 "((((o . x))))",
    }
    [Chain<Item: Chain<Item: Chain<Item: Chain>>>] -> Car<Car<Car<Car<L>>>> {
        caaaar [0 0 0] item 0 "((((x))))",
    }
}
