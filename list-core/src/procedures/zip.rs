//! Comparing, zipping and unzipping lists, element by element.
//!
//! Think of a list of lists as a table with one inner list for each *row*. `zip` makes the rows from
//! the *columns*, and the `unzip` procedures get the columns back.

use super::checks::proper_length;
use super::{every_n, list_ref, map_n, try_map};
use crate::chain::build;
use crate::error::InProcedure;
use crate::{Chain, Error, MapTo};

/// Whether each list has the same length as the next, and elements that are `same`. Takes linear
/// time. None, or one, is true.
///
/// # Errors
///
/// Fails unless all are proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert!(list_eq(is_eqv, [&scheme! { (a 1) }, &scheme! { (a 1) }])?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "list=")]
pub fn list_eq<'a, L: Chain + 'a>(
    mut same: impl FnMut(&L::Item, &L::Item) -> bool,
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<bool, Error> {
    // All the lists are checked first, so that an improper list is an error wherever it is.
    let mut with_lengths = Vec::new();
    for list in lists {
        with_lengths.push((list, proper_length("list=", list)?));
    }

    for adjacent in with_lengths.windows(2) {
        let (earlier, earlier_length) = adjacent[0];
        let (later, later_length) = adjacent[1];
        let are_equal = earlier_length == later_length
            && every_n(|row| same(&row[0], &row[1]), [earlier, later]).in_procedure("list=")?;
        if !are_equal {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Returns a new list of lists: the first elements, the second elements, and so on. Costs and fails
/// as [`map_n`] does.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(zip([&scheme! { (a b c) }, &scheme! { (1 2) }])?, scheme! { ((a 1) (b 2)) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn zip<'a, L: MapTo<L> + 'a>(
    lists: impl IntoIterator<Item = &'a L>,
) -> Result<L::Output, Error> {
    map_n(|row| build(row.iter().cloned(), L::default()), lists).in_procedure("zip")
}

/// The type of the elements of the elements of `L`.
type InnerItem<L> = <<L as Chain>::Item as Chain>::Item;

/// Returns a new list of the element with this index from each row.
fn column<L: MapTo<InnerItem<L>, Item: Chain>>(
    procedure: &'static str,
    rows: &L,
    index: usize,
) -> Result<L::Output, Error> {
    try_map(|row| list_ref(row, index), rows).in_procedure(procedure)
}

/// Returns a new list of the first element of each element, in linear time.
///
/// # Errors
///
/// Fails unless the list is proper, and each element has a pair.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(unzip1(&scheme! { ((a 1) (b 2)) })?, scheme! { (a b) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn unzip1<L: MapTo<InnerItem<L>, Item: Chain>>(rows: &L) -> Result<L::Output, Error> {
    column("unzip1", rows, 0)
}

macro_rules! unzips {
    ($($name:ident $last:tt ($($index:tt)+),)+) => {$(
        #[doc = concat!("[`unzip1`] for each of the elements up to index ", $last, ": a tuple of new lists, in linear time.")]
        ///
        /// # Errors
        ///
        /// Fails unless the list is proper, and each element has enough pairs.
        ///
        /// # Examples
        ///
        /// ```
        /// # use scheme_lists::prelude::*;
        /// let rows = scheme! { ((0 1 2 3 4) (a a a a a)) };
        #[doc = concat!("assert_eq!(", stringify!($name), "(&rows).unwrap().", $last, ", scheme! { (", $last, " a) });")]
        /// ```
        pub fn $name<O, L: MapTo<InnerItem<L>, Item: Chain, Output = O>>(
            rows: &L,
        ) -> Result<($(unzips!(@each $index O),)+), Error> {
            Ok(($(column(stringify!($name), rows, $index)?,)+))
        }
    )+};
    (@each $index:tt $output:ty) => { $output };
}

unzips! {
    unzip2 1 (0 1),
    unzip3 2 (0 1 2),
    unzip4 3 (0 1 2 3),
    unzip5 4 (0 1 2 3 4),
}
