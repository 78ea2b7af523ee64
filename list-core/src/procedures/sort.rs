//! Sorting lists and vectors, by a stable bottom-up merge sort.
//!
//! A *run* is a stretch of items that is already sorted. Insertion sort makes short runs, and then
//! each pass merges adjacent runs, until one run is left: `[3 7] [1 5] [2]` becomes `[1 3 5 7] [2]`,
//! and then `[1 2 3 5 7]`. A pass moves the items from one buffer to another. Each *slot* of a
//! buffer is an `Option`, so that an item can be moved out of it in safe code.
//!
//! The standard library's sort would not do: it cannot stop when the comparator `less` fails, and
//! it may panic if the answers of `less` are inconsistent.
//!
//! `Walk::for_copy` starts a walk along a list, but first refuses a list that is too long to copy.

use crate::chain::Walk;
use crate::error::InProcedure;
use crate::repr::{Child, Field, Stores};
use crate::{Chain, Error, MutValue};

/// The length of the runs that insertion sort makes.
const FIRST_RUN_LENGTH: usize = 8;

/// Returns the items in sorted order, or the first error of `less`. Every slot must be full.
fn sort_slots<T, E>(
    mut slots: Vec<Option<T>>,
    mut less: impl FnMut(&T, &T) -> Result<bool, E>,
) -> Result<impl Iterator<Item = T>, E> {
    let mut slot_less = |a: &Option<T>, b: &Option<T>| match (a, b) {
        (Some(a), Some(b)) => less(a, b),
        // This never happens: a slot is not compared after its item has moved out.
        _ => Ok(false),
    };

    for run in slots.chunks_mut(FIRST_RUN_LENGTH) {
        insertion_sort(run, &mut slot_less)?;
    }

    let mut merged = Vec::new();
    let mut run_length = FIRST_RUN_LENGTH;
    while run_length < slots.len() {
        // The first pass allocates the second buffer, so an input of just one run never pays for it.
        merged.resize_with(slots.len(), || None);
        let inputs = slots.chunks_mut(2 * run_length);
        let outputs = merged.chunks_mut(2 * run_length);
        for (input, output) in inputs.zip(outputs) {
            merge_runs(input, run_length, output, &mut slot_less)?;
        }
        // All the items are now in `merged`, so the buffers change roles for the next pass.
        std::mem::swap(&mut slots, &mut merged);
        run_length *= 2;
    }

    Ok(slots.into_iter().flatten())
}

/// Sorts a short slice in place. Equal items keep their order.
#[inline]
fn insertion_sort<T, E>(
    items: &mut [T],
    mut less: impl FnMut(&T, &T) -> Result<bool, E>,
) -> Result<(), E> {
    for first_unsorted in 1..items.len() {
        let mut index = first_unsorted;
        while index > 0 && less(&items[index], &items[index - 1])? {
            items.swap(index, index - 1);
            index -= 1;
        }
    }
    Ok(())
}

/// Moves the items of two adjacent runs from `input` to the empty slots of `output`, in sorted order.
/// The two slices have the same length.
///
/// The right run starts at the index `middle`. At the end of a buffer, `input` may be too short to have
/// that index. Then there is no right run, and the items keep their order.
///
/// Of two equal items, the item of the left run goes first, which keeps the sort stable.
#[inline]
fn merge_runs<T, E>(
    input: &mut [T],
    middle: usize,
    output: &mut [T],
    mut less: impl FnMut(&T, &T) -> Result<bool, E>,
) -> Result<(), E> {
    let mut left = 0;
    let mut right = middle;
    for slot in output {
        let right_has_items = right < input.len();
        let left_is_used_up = left == middle;
        let takes_right =
            right_has_items && (left_is_used_up || less(&input[right], &input[left])?);

        // The processor cannot predict `takes_right`, so this selection is faster than an `if`.
        let source = std::hint::select_unpredictable(takes_right, right, left);
        // The swap moves the item to `output`, and leaves an empty slot in `input`.
        std::mem::swap(slot, &mut input[source]);

        // The chosen run advances by 1, and the other run by 0.
        left += usize::from(!takes_right);
        right += usize::from(takes_right);
    }
    Ok(())
}

/// Returns a buffer to sort, with one full slot for each element of a proper list or a vector.
///
/// `make_item` turns an element into what its slot holds, for example by adding a sort key.
fn fill_slots<L: Chain, T>(
    sequence: &L,
    mut make_item: impl FnMut(L::Item) -> T,
) -> Result<Vec<Option<T>>, Error> {
    /// Most lists are short, and then the buffer never has to grow.
    const INITIAL_CAPACITY: usize = 16;

    // `L::own` turns a borrowed element into an owned element.
    let mut make_slot = |element| Some(make_item(L::own(element)));

    if let Some(vector_elements) = L::vector_items(sequence) {
        return Ok(vector_elements.into_iter().map(make_slot).collect());
    }

    let mut walk = Walk::for_copy("sort", sequence)?;
    let mut slots = Vec::with_capacity(INITIAL_CAPACITY);
    while let Some(element) = walk.next()? {
        slots.push(make_slot(element));
    }
    Ok(slots)
}

/// Returns a new list or vector with the elements in order, in O(n log n) time. The sort is stable.
/// An inconsistent `less` gives an unspecified order, never a panic.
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
/// It also stops at the comparator's first error, and returns it.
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
    let slots = fill_slots(sequence, |item| item)?;
    let sorted = sort_slots(slots, less)?;
    Ok(L::sequence_like(sequence, sorted))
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
    let slots = fill_slots(sequence, |item| (key(&item), item))?;
    let sorted = sort_slots(slots, |(a_key, _), (b_key, _)| Ok::<_, Error>(less(a_key, b_key)))?;
    Ok(L::sequence_like(sequence, sorted.map(|(_, item)| item)))
}

/// [`sort`] in place: overwrites the elements of the vector or list, and returns `sequence`.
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
    // Sorting a copy first means that a failure changes nothing.
    let sorted = sort_by_key(sequence, less, key).in_procedure("sort!")?;

    let mut stores = Stores::default();
    if let Some(vector) = sorted.as_vector() {
        for (index, item) in vector.iter().enumerate() {
            stores.set(sequence, Child::Slot(index), item);
        }
    } else {
        let pairs = Walk::new("sort!", sequence).into_pairs()?;
        for (pair, item) in pairs.iter().zip(&sorted) {
            stores.set(pair, Field::Car, item);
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

/// The same as [`sort`]. Unlike MIT Scheme's `quick-sort`, it is stable.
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
