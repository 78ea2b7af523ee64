//! Comparing, zipping and unzipping lists, element by element.
//!
//! Think of a list of lists as a table with one inner list for each *row*. `zip` makes the rows from
//! the *columns*, and the `unzip` procedures get the columns back.

use super::checks::proper_length;
use super::{every_n, list_ref, map_n, try_map};
use crate::chain::build;
use crate::error::InProcedure;
use crate::{Chain, Error, MapTo};

/// Whether each list equals the next in length, and in elements according to `same`. Takes linear
/// time. It is true if there is no list, or only one.
///
/// # Errors
///
/// Fails unless all the lists are proper.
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

/// Returns a new list of lists: the first elements, the second elements, and so on. Cost and errors
/// are as for [`map_n`].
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
fn column_at<L: MapTo<InnerItem<L>, Item: Chain>>(
    procedure: &'static str,
    rows: &L,
    index: usize,
) -> Result<L::Output, Error> {
    try_map(|row| list_ref(row, index), rows).in_procedure(procedure)
}

/// Returns a new list of the first element of each row, in linear time.
///
/// # Errors
///
/// Fails unless the list is proper, and each row is a pair.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(unzip1(&scheme! { ((a 1) (b 2)) })?, scheme! { (a b) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn unzip1<L: MapTo<InnerItem<L>, Item: Chain>>(rows: &L) -> Result<L::Output, Error> {
    column_at("unzip1", rows, 0)
}

/// Like [`unzip1`], but returns new lists of the first two columns, in linear time.
///
/// # Errors
///
/// Fails unless the list is proper, and each row has enough pairs.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let rows = scheme! { ((0 1 2 3 4) (a a a a a)) };
/// assert_eq!(unzip2(&rows).unwrap().1, scheme! { (1 a) });
/// ```
pub fn unzip2<O, L: MapTo<InnerItem<L>, Item: Chain, Output = O>>(
    rows: &L,
) -> Result<(O, O), Error> {
    let column = |index| column_at("unzip2", rows, index);
    Ok((column(0)?, column(1)?))
}

/// Like [`unzip1`], but returns new lists of the first three columns, in linear time.
///
/// # Errors
///
/// Fails unless the list is proper, and each row has enough pairs.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let rows = scheme! { ((0 1 2 3 4) (a a a a a)) };
/// assert_eq!(unzip3(&rows).unwrap().2, scheme! { (2 a) });
/// ```
pub fn unzip3<O, L: MapTo<InnerItem<L>, Item: Chain, Output = O>>(
    rows: &L,
) -> Result<(O, O, O), Error> {
    let column = |index| column_at("unzip3", rows, index);
    Ok((column(0)?, column(1)?, column(2)?))
}

/// Like [`unzip1`], but returns new lists of the first four columns, in linear time.
///
/// # Errors
///
/// Fails unless the list is proper, and each row has enough pairs.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let rows = scheme! { ((0 1 2 3 4) (a a a a a)) };
/// assert_eq!(unzip4(&rows).unwrap().3, scheme! { (3 a) });
/// ```
pub fn unzip4<O, L: MapTo<InnerItem<L>, Item: Chain, Output = O>>(
    rows: &L,
) -> Result<(O, O, O, O), Error> {
    let column = |index| column_at("unzip4", rows, index);
    Ok((column(0)?, column(1)?, column(2)?, column(3)?))
}

/// Like [`unzip1`], but returns new lists of the first five columns, in linear time.
///
/// # Errors
///
/// Fails unless the list is proper, and each row has enough pairs.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let rows = scheme! { ((0 1 2 3 4) (a a a a a)) };
/// assert_eq!(unzip5(&rows).unwrap().4, scheme! { (4 a) });
/// ```
pub fn unzip5<O, L: MapTo<InnerItem<L>, Item: Chain, Output = O>>(
    rows: &L,
) -> Result<(O, O, O, O, O), Error> {
    let column = |index| column_at("unzip5", rows, index);
    Ok((column(0)?, column(1)?, column(2)?, column(3)?, column(4)?))
}
