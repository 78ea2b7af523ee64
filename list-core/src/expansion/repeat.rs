//! Repeating a part of a template, for `...`.

use crate::data::excerpt;
use crate::repr::Held;
use crate::{Datum, Mode};

const HINT: &str = "; for the same value each time, write `,{= value}`";

/// One element of each list at a time. `names` are the lists as the template spells them.
#[track_caller]
#[inline]
pub fn in_step<'a, M: Mode, const N: usize>(
    lists: [&'a Datum<M>; N],
    names: &[&str; N],
) -> impl Iterator<Item = [Datum<M>; N]> + use<'a, M, N> {
    let mut len = 0;
    for (index, list) in lists.iter().enumerate() {
        let found = length(list, names[index]);
        assert!(
            index == 0 || found == len,
            "cannot repeat with `...`: `{}` has {len} elements, but `{}` has {found}{HINT}",
            names[0],
            names[index]
        );
        len = found;
    }
    let mut rests = lists.map(Held::new);
    (0..len).map(move |_| {
        rests.each_mut().map(|rest| {
            let (item, after) = rest.split().expect("the list has been measured");
            *rest = after;
            item.into_owned()
        })
    })
}

/// A list that is repeated as it is.
#[track_caller]
#[inline]
pub fn repeated<M: Mode>(list: Datum<M>, name: &str) -> Datum<M> {
    length(&list, name);
    list
}

#[track_caller]
#[inline]
fn length<M: Mode>(list: &Datum<M>, name: &str) -> usize {
    match list.measure().proper_length(|| list.kind()) {
        Ok(len) => len,
        Err(error) => {
            panic!("cannot repeat `{name}` with `...`: {error}: `{}`{HINT}", excerpt(list))
        }
    }
}
