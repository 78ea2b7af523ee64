//! Repeats a part of a template, for `...`.
//!
//! Each value under a `...` has been made a datum list by the time that it comes here. A bad list
//! panics at the line of the template, and `name` is the value as the template spells it.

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

/// Returns the list of a final `,name ...`, which is shared as the tail. Panics unless it is proper.
#[track_caller]
#[inline]
pub fn check_repeated<M: Mode>(list: Datum<M>, name: &str) -> Datum<M> {
    checked_length(&list, name);
    list
}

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
