//! The 28 compositions of `car` and `cdr`, from `caar` to `cddddr`.
//!
//! A composition *enters* some nested lists, each an element of the list before, and then takes one
//! element or tail of the innermost list. It only borrows the lists that it enters, which is faster
//! than nested calls of `car` and `cdr`, because each of those calls clones its result.
//!
//! The functions come from a table. Each group of rows starts with its signature, because a typed
//! list needs one `Chain` bound for each level that is entered. This row:
//!
//! ```text
//! fn<L: Chain<Item: Chain>>(&L) -> Car<L> {
//!     cddadr { enter: [1], then: tail_after(2), example: "(o (o o . x))" }
//! }
//! ```
//!
//! becomes this function, with a doc test which checks that it gives `x` for the example:
//!
//! ```text
//! pub fn cddadr<L: Chain<Item: Chain>>(pair: &L) -> Result<Car<L>, Error> {
//!     let element = borrow_element("cddadr", pair, 1)?;
//!     let pair = &*element;
//!     tail_after("cddadr", pair, 2)
//! }
//! ```

use super::Car;
use super::checks::{element_at, no_such_element, tail_after};
use crate::chain::seek;
use crate::{Chain, Error};

/// Borrows the element with this index. If the list is too short, the error names `procedure`.
#[inline]
fn borrow_element<'a, L: Chain>(
    procedure: &'static str,
    list: &'a L,
    index: usize,
) -> Result<L::Ref<'a>, Error> {
    seek(list, index)
        .and_then(|cursor| L::peek(&cursor))
        .ok_or_else(|| no_such_element(procedure, list, index))
}

/// Defines one function for each row, as the example at the top of this file shows.
macro_rules! compositions {
    ($(
        fn<L: $bound:path>(&L) -> $output:ty {$(
            $name:ident {
                enter: [$($index:literal),*],
                then: $select:ident($argument:literal),
                example: $example:literal
            }
        )+}
    )+) => {$($(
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
        pub fn $name<L: $bound>(pair: &L) -> Result<$output, Error> {
            $(
                let element = borrow_element(stringify!($name), pair, $index)?;
                let pair = &*element;
            )*
            $select(stringify!($name), pair, $argument)
        }
    )+)+};
}

compositions! {
    fn<L: Chain>(&L) -> L {
        cddr { enter: [], then: tail_after(2), example: "(o o . x)" }
        cdddr { enter: [], then: tail_after(3), example: "(o o o . x)" }
        cddddr { enter: [], then: tail_after(4), example: "(o o o o . x)" }
    }
    fn<L: Chain>(&L) -> Car<L> {
        cadr { enter: [], then: element_at(1), example: "(o x)" }
        caddr { enter: [], then: element_at(2), example: "(o o x)" }
        cadddr { enter: [], then: element_at(3), example: "(o o o x)" }
    }
    fn<L: Chain<Item: Chain>>(&L) -> Car<L> {
        cdar { enter: [0], then: tail_after(1), example: "((o . x))" }
        cdadr { enter: [1], then: tail_after(1), example: "(o (o . x))" }
        cddar { enter: [0], then: tail_after(2), example: "((o o . x))" }
        cdaddr { enter: [2], then: tail_after(1), example: "(o o (o . x))" }
        cddadr { enter: [1], then: tail_after(2), example: "(o (o o . x))" }
        cdddar { enter: [0], then: tail_after(3), example: "((o o o . x))" }
    }
    fn<L: Chain<Item: Chain>>(&L) -> Car<Car<L>> {
        caar { enter: [0], then: element_at(0), example: "((x))" }
        caadr { enter: [1], then: element_at(0), example: "(o (x))" }
        cadar { enter: [0], then: element_at(1), example: "((o x))" }
        caaddr { enter: [2], then: element_at(0), example: "(o o (x))" }
        cadadr { enter: [1], then: element_at(1), example: "(o (o x))" }
        caddar { enter: [0], then: element_at(2), example: "((o o x))" }
    }
    fn<L: Chain<Item: Chain<Item: Chain>>>(&L) -> Car<Car<L>> {
        cdaar { enter: [0, 0], then: tail_after(1), example: "(((o . x)))" }
        cdaadr { enter: [1, 0], then: tail_after(1), example: "(o ((o . x)))" }
        cdadar { enter: [0, 1], then: tail_after(1), example: "((o (o . x)))" }
        cddaar { enter: [0, 0], then: tail_after(2), example: "(((o o . x)))" }
    }
    fn<L: Chain<Item: Chain<Item: Chain>>>(&L) -> Car<Car<Car<L>>> {
        caaar { enter: [0, 0], then: element_at(0), example: "(((x)))" }
        caaadr { enter: [1, 0], then: element_at(0), example: "(o ((x)))" }
        caadar { enter: [0, 1], then: element_at(0), example: "((o (x)))" }
        cadaar { enter: [0, 0], then: element_at(1), example: "(((o x)))" }
    }
    fn<L: Chain<Item: Chain<Item: Chain<Item: Chain>>>>(&L) -> Car<Car<Car<L>>> {
        cdaaar { enter: [0, 0, 0], then: tail_after(1), example: "((((o . x))))" }
    }
    fn<L: Chain<Item: Chain<Item: Chain<Item: Chain>>>>(&L) -> Car<Car<Car<Car<L>>>> {
        caaaar { enter: [0, 0, 0], then: element_at(0), example: "((((x))))" }
    }
}
