//! Repeating a part of a template, for `...`.

use crate::data::excerpt;
use crate::repr::Held;
use crate::{Datum, Mode};

/// One element of each list at a time. `names` are the lists as the template spells them.
#[track_caller]
#[inline]
pub fn in_step<'a, M: Mode, const N: usize>(
    lists: [&'a Datum<M>; N],
    names: &[&str; N],
) -> impl Iterator<Item = [Datum<M>; N]> + use<'a, M, N> {
    let mut len = 0;
    for (index, list) in lists.iter().enumerate() {
        match list.measure().proper_length(|| list.sort_of()) {
            Ok(found) if index == 0 || found == len => len = found,
            Ok(found) => panic!(
                "cannot repeat with `...`: `{}` has {len} elements, but `{}` has {found}",
                names[0], names[index]
            ),
            Err(error) => {
                panic!("cannot repeat `{}` with `...`: {error}: `{}`", names[index], excerpt(list))
            }
        }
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
