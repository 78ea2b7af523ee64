//! Sorting.

use crate::chain::Walk;
use crate::error::InProcedure;
use crate::repr::{Child, Field, Stores};
use crate::{Chain, Error, MutValue};

/// A stable merge sort. The standard one could not stop at an error, and may panic if the answers
/// are inconsistent. Items move between two buffers, so every place holds an option.
fn merge<T, E>(
    mut items: Vec<Option<T>>,
    mut less: impl FnMut(&T, &T) -> Result<bool, E>,
) -> Result<impl Iterator<Item = T>, E> {
    const RUN: usize = 8;
    let mut less = |a: &Option<T>, b: &Option<T>| {
        a.as_ref().zip(b.as_ref()).map_or(Ok(false), |(a, b)| less(a, b))
    };
    for run in items.chunks_mut(RUN) {
        for mut place in 1..run.len() {
            while place > 0 && less(&run[place], &run[place - 1])? {
                run.swap(place, place - 1);
                place -= 1;
            }
        }
    }
    let (mut merged, mut width) = (Vec::new(), RUN);
    while width < items.len() {
        merged.resize_with(items.len(), || None);
        for (runs, output) in items.chunks_mut(2 * width).zip(merged.chunks_mut(2 * width)) {
            let (mut left, mut right) = (0, width);
            for place in output {
                // An index and no branch on the answer, which the processor could not predict.
                let takes_right =
                    right < runs.len() && (left == width || less(&runs[right], &runs[left])?);
                std::mem::swap(
                    place,
                    &mut runs[std::hint::select_unpredictable(takes_right, right, left)],
                );
                (left, right) =
                    (left + usize::from(!takes_right), right + usize::from(takes_right));
            }
        }
        std::mem::swap(&mut items, &mut merged);
        width *= 2;
    }
    Ok(items.into_iter().flatten())
}

/// What `entry` makes of each element of a list or vector, ready for [`merge`].
fn entries<L: Chain, T>(
    sequence: &L,
    mut entry: impl FnMut(L::Item) -> T,
) -> Result<Vec<Option<T>>, Error> {
    if let Some(items) = L::vector_items(sequence) {
        return Ok(items.into_iter().map(|item| Some(entry(L::own(item)))).collect());
    }
    let (mut walk, mut entries) = (Walk::copying("sort", sequence)?, Vec::with_capacity(16));
    while let Some(item) = walk.next()? {
        entries.push(Some(entry(L::own(item))));
    }
    Ok(entries)
}

/// Returns a new list or vector with the elements in order, in O(n log n) time. The sort is stable.
/// An inconsistent `less` gives some order, never a panic.
///
/// # Errors
///
/// Fails unless the sequence is a proper list or a vector.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let less = |a: &Value, b: &Value| a.as_f64() < b.as_f64();
/// assert_eq!(sort(&scheme! { (2 1.0 1) }, less)?, scheme! { (1.0 1 2) });
/// assert_eq!(sort(&scheme! { #(2 1) }, less)?, scheme! { #(1 2) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn sort<L: Chain>(
    sequence: &L,
    mut less: impl FnMut(&L::Item, &L::Item) -> bool,
) -> Result<L, Error> {
    try_sort(sequence, |a, b| Ok(less(a, b)))
}

/// [`sort`] with a comparator that can fail.
///
/// # Errors
///
/// Also stops at the comparator's first error, and returns it.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let shorter = |a: &Value, b: &Value| Ok::<_, Error>(length(a)? < length(b)?);
/// assert_eq!(try_sort(&scheme! { ((a b) (c)) }, shorter)?, scheme! { ((c) (a b)) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn try_sort<L: Chain, E: From<Error>>(
    sequence: &L,
    less: impl FnMut(&L::Item, &L::Item) -> Result<bool, E>,
) -> Result<L, E> {
    Ok(L::sequence_like(sequence, merge(entries(sequence, |item| item)?, less)?))
}

/// [`sort`] by a key, which is computed once for each element.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let words = List::from(["pair", "car"]);
/// assert_eq!(sort_by_key(&words, |a, b| a < b, |word| word.len())?, List::from(["car", "pair"]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "sort")]
pub fn sort_by_key<L: Chain, K>(
    sequence: &L,
    mut less: impl FnMut(&K, &K) -> bool,
    mut key: impl FnMut(&L::Item) -> K,
) -> Result<L, Error> {
    let keyed = entries(sequence, |item| (key(&item), item))?;
    let sorted = merge(keyed, |a, b| Ok::<_, Error>(less(&a.0, &b.0)))?;
    Ok(L::sequence_like(sequence, sorted.map(|(_, item)| item)))
}

/// [`sort`] in place: overwrites the slots of a vector or the cars of a list, and returns it.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let sequence = scheme! { mut #(2 1) };
/// sort_mut(&sequence, |a, b| a.as_i64() < b.as_i64())?;
/// assert_eq!(sequence, scheme! { mut #(1 2) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "sort!")]
pub fn sort_mut(
    sequence: &MutValue,
    less: impl FnMut(&MutValue, &MutValue) -> bool,
) -> Result<MutValue, Error> {
    sort_mut_by_key(sequence, less, MutValue::clone)
}

/// [`sort_by_key`] in place.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     sort_mut_by_key(&scheme! { mut ((a b) (c)) }, |a, b| a < b, count_pairs)?,
///     scheme! { mut ((c) (a b)) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "sort!")]
pub fn sort_mut_by_key<K>(
    sequence: &MutValue,
    less: impl FnMut(&K, &K) -> bool,
    key: impl FnMut(&MutValue) -> K,
) -> Result<MutValue, Error> {
    let sorted = sort_by_key(sequence, less, key).in_procedure("sort!")?;
    let mut stores = Stores::default();
    match sorted.as_vector() {
        Some(vector) => vector
            .iter()
            .enumerate()
            .for_each(|(index, item)| stores.set(sequence, Child::Slot(index), item)),
        None => {
            let places = Walk::new("sort!", sequence).into_pairs()?;
            places.iter().zip(&sorted).for_each(|(pair, item)| stores.set(pair, Field::Car, item));
        }
    }
    Ok(stores.finish(sequence.clone()))
}

/// The same as [`sort`].
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(merge_sort(&List::from([2, 1]), |a, b| a < b)?, List::from([1, 2]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "merge-sort")]
pub fn merge_sort<L: Chain>(
    sequence: &L,
    less: impl FnMut(&L::Item, &L::Item) -> bool,
) -> Result<L, Error> {
    sort(sequence, less).in_procedure("merge-sort")
}

/// The same as [`sort`], and so stable, which MIT Scheme's is not.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(quick_sort(&List::from([2, 1]), |a, b| a < b)?, List::from([1, 2]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "quick-sort")]
pub fn quick_sort<L: Chain>(
    sequence: &L,
    less: impl FnMut(&L::Item, &L::Item) -> bool,
) -> Result<L, Error> {
    sort(sequence, less).in_procedure("quick-sort")
}
