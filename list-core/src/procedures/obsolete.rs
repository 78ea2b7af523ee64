//! Names from old editions of the MIT Scheme manual. Each is a current procedure, most with the
//! list first.

use super::{any, every, filter, filter_mut, find, list_tabulate, remove, remove_mut};
use crate::error::InProcedure;
use crate::{Chain, Error, IntoItem, MutValue, Truth};

/// Defines functions of a list and a test in terms of those that take the test first.
macro_rules! list_first {
    ($($generics:tt $list:ty, $item:ty => $truth:ty, $output:ty {
        $($name:ident $scheme:literal = $current:ident, $example:literal => $result:literal;)+
    })+) => {$($(
        list_first! { @one $generics $list, $item, $truth, $output, $name $scheme $current $example $result }
    )+)+};
    (
        @one [$($generics:tt)*] $list:ty, $item:ty, $truth:ty, $output:ty,
        $name:ident $scheme:literal $current:ident $example:literal $result:literal
    ) => {
        #[doc = concat!("An old name for [`", stringify!($current), "`], with the list first.")]
        ///
        /// # Examples
        ///
        /// ```
        /// # use scheme_lists::prelude::*;
        #[doc = concat!("let result = ", stringify!($name), "(&scheme! { ", $example, " }, is_pair);")]
        #[doc = concat!("assert_eq!(result, Ok(", $result, "));")]
        /// ```
        #[doc(alias = $scheme)]
        pub fn $name<$($generics)*>(list: &$list, test: impl FnMut(&$item) -> $truth) -> Result<$output, Error> {
            $current(test, list).in_procedure($scheme)
        }
    };
}

list_first! {
    [L: Chain] L, L::Item => bool, L {
        list_transform_positive "list-transform-positive" = filter, "(a (b))" => "scheme! { ((b)) }";
        list_transform_negative "list-transform-negative" = remove, "(a (b))" => "scheme! { (a) }";
        keep_matching_items "keep-matching-items" = filter, "(a (b))" => "scheme! { ((b)) }";
        delete_matching_items "delete-matching-items" = remove, "(a (b))" => "scheme! { (a) }";
    }
    [] MutValue, MutValue => bool, MutValue {
        keep_matching_items_mut "keep-matching-items!" = filter_mut, "mut (a (b))" => "scheme! { mut ((b)) }";
        delete_matching_items_mut "delete-matching-items!" = remove_mut, "mut (a (b))" => "scheme! { mut (a) }";
    }
    [L: Chain] L, L::Item => bool, Option<L::Item> {
        find_matching_item "find-matching-item" = find, "(a (b))" => "Some(scheme! { (b) })";
        list_search_positive "list-search-positive" = find, "(a (b))" => "Some(scheme! { (b) })";
    }
    [L: Chain, T: Truth] L, L::Item => T, T {
        is_there_exists "there-exists?" = any, "(a (b))" => "true";
        is_for_all "for-all?" = every, "(a (b))" => "false";
    }
}

/// An old name for [`find`], with the list first and the test negated.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(list_search_negative(&scheme! { ((a) b) }, is_pair)?, Some(scheme! { b }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "list-search-negative")]
pub fn list_search_negative<L: Chain>(
    list: &L,
    mut test: impl FnMut(&L::Item) -> bool,
) -> Result<Option<L::Item>, Error> {
    find(|item| !test(item), list).in_procedure("list-search-negative")
}

/// An old name for [`list_tabulate`].
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(make_initialized_list(2, |i| i + 1), Ok(scheme! { (1 2) }));
/// ```
#[doc(alias = "make-initialized-list")]
pub fn make_initialized_list<L: Chain, R: IntoItem<L>>(
    k: usize,
    element: impl FnMut(usize) -> R,
) -> Result<L, Error> {
    list_tabulate(k, element).in_procedure("make-initialized-list")
}
