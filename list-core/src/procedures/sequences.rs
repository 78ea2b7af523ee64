//! Converting between lists and vectors or strings.

use super::checks::check_range;
use super::list;
use crate::chain::Walk;
use crate::error::InProcedure;
use crate::{Chain, Datum, Error, IntoItem, Mode, Vector};

fn expect_vector<M: Mode>(datum: &Datum<M>) -> Result<&Vector<M>, Error> {
    datum.as_vector().ok_or_else(|| Error::mismatch(&"a vector", datum.kind()))
}

/// Returns a new list of a vector's elements, in linear time. For a
/// range, see [`subvector_to_list`].
///
/// # Errors
///
/// Fails on anything but a vector.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(vector_to_list(&scheme! { #(a b) })?, scheme! { (a b) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "vector->list")]
pub fn vector_to_list<M: Mode>(vector: &Datum<M>) -> Result<Datum<M>, Error> {
    let vector = expect_vector(vector).in_procedure("vector->list")?;
    Ok(vector.iter().collect())
}

/// Returns a new list of a vector's elements from `start` up to `end`, in time linear
/// in the result.
///
/// # Errors
///
/// Fails on anything but a vector, or if the range is not within the vector.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(subvector_to_list(&scheme! { #(a b c) }, 1, 3)?, scheme! { (b c) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "subvector->list")]
pub fn subvector_to_list<M: Mode>(
    vector: &Datum<M>,
    start: usize,
    end: usize,
) -> Result<Datum<M>, Error> {
    let vector = expect_vector(vector).in_procedure("subvector->list")?;
    let range = check_range(start, end, vector.len()).in_procedure("subvector->list")?;
    Ok(range.filter_map(|index| vector.get(index)).collect())
}

/// Returns a new vector of a list's elements, in linear time.
///
/// # Errors
///
/// Fails unless the list is proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(list_to_vector(&scheme! { (a b) })?, scheme! { #(a b) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "list->vector")]
pub fn list_to_vector<M: Mode, L: Chain<Item = Datum<M>>>(list: &L) -> Result<Datum<M>, Error> {
    let items = Walk::for_copy("list->vector", list)?.into_vec()?;
    Ok(Datum::vector(items.into_iter().map(L::own)))
}

/// Returns a new list of a string's characters, in linear time. For a
/// range, see [`substring_to_list`].
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(string_to_list::<Value>("hé"), scheme! { ('h' 'é') });
/// ```
#[doc(alias = "string->list")]
#[must_use]
pub fn string_to_list<L: Chain>(string: &str) -> L
where
    char: IntoItem<L>,
{
    list(string.chars())
}

/// Returns a new list of a string's characters from `start` up to `end`. These count characters,
/// not bytes. Takes time linear in the string.
///
/// # Errors
///
/// Fails if the range is not within the string.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(substring_to_list::<Value>("héllo", 1, 3)?, scheme! { ('é' 'l') });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "substring->list")]
pub fn substring_to_list<L: Chain>(string: &str, start: usize, end: usize) -> Result<L, Error>
where
    char: IntoItem<L>,
{
    let range = check_range(start, end, string.chars().count()).in_procedure("substring->list")?;
    Ok(list(string.chars().skip(start).take(range.len())))
}

/// Returns a new string of a list's characters, in linear time.
///
/// # Errors
///
/// Fails unless the list is proper and holds only characters.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(list_to_string(&scheme! { ('o' 'k') })?, "ok");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "list->string")]
pub fn list_to_string<M: Mode, L: Chain<Item = Datum<M>>>(list: &L) -> Result<String, Error> {
    let items = Walk::for_copy("list->string", list)?.into_vec()?;
    items.iter().map(|item| char::try_from(&**item).in_procedure("list->string")).collect()
}
