//! Repeats a part of a template, for `...`.
//!
//! In `((,key ,value) ...)`, the Rust values `key` and `value` are sequences, and the part is built
//! once for each of their elements. The generated code first converts each sequence to a datum
//! list.
//!
//! A bad list panics at the line of the template. For that message, each list comes with a `name`,
//! which is its text in the template.

use crate::data::excerpt;
use crate::repr::Held;
use crate::{Datum, Mode};

const HINT: &str = "; for the same value each time, write `,{= value}`";

/// Iterates over the lists together, and yields one element of each at a time.
///
/// Panics unless they are proper lists of one length.
#[track_caller]
#[inline]
pub fn zip_lists<'a, M: Mode, const N: usize>(
    lists: [&'a Datum<M>; N],
    names: &[&str; N],
) -> impl Iterator<Item = [Datum<M>; N]> + use<'a, M, N> {
    let len = checked_length(lists[0], names[0]);
    for index in 1..N {
        let other_len = checked_length(lists[index], names[index]);
        assert!(
            other_len == len,
            "cannot repeat with `...`: `{}` has {len} elements, but `{}` has {other_len}{HINT}",
            names[0],
            names[index]
        );
    }
    let mut rests = lists.map(Held::new);
    (0..len).map(move |_| rests.each_mut().map(pop_first))
}

#[inline]
fn pop_first<M: Mode>(list: &mut Held<'_, M>) -> Datum<M> {
    let (first, rest) = list.split().expect("the list has been measured");
    *list = rest;
    first.into_owned()
}

/// Returns `list` unchanged, and panics unless it is proper. This is for a `,name ...` at the end
/// of a list, where `list` is not copied but becomes the tail.
#[track_caller]
#[inline]
pub fn check_repeated<M: Mode>(list: Datum<M>, name: &str) -> Datum<M> {
    // The length is not needed, only the panic for a list that has none.
    checked_length(&list, name);
    list
}

/// Returns the length of a proper list, and panics for any other datum.
#[track_caller]
#[inline]
fn checked_length<M: Mode>(list: &Datum<M>, name: &str) -> usize {
    match list.list_shape().proper_length(|| list.kind()) {
        Ok(len) => len,
        Err(error) => {
            panic!("cannot repeat `{name}` with `...`: {error}: `{}`{HINT}", excerpt(list))
        }
    }
}
