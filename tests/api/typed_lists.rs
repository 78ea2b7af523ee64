use std::fmt::Debug;
use std::hash::{BuildHasher, Hash, RandomState};

use fastrand::Rng;
use scheme_lists::prelude::*;

/// Applies random operations to a list and to a `Vec`, and checks old versions as well as new.
fn behaves_like_vec<L>(set: fn(&L, usize, u32) -> L)
where
    L: MapTo<u32, Item = u32, Output = L>
        + FromIterator<u32>
        + IntoIterator<Item = u32>
        + Ord
        + Hash
        + Debug,
    u32: IntoItem<L>,
{
    let (mut rng, hasher) = (Rng::with_seed(7), RandomState::new());
    let mut versions: Vec<(L, Vec<u32>)> =
        [0, 1, 2, 7, 8, 5001, 8191].map(|len| ((0..len).collect(), (0..len).collect())).into();
    for _ in 0..250 {
        let [(list, model), (other, other_model)] =
            [(); 2].map(|()| versions[rng.usize(..versions.len())].clone());
        let (k, x) = (rng.usize(..=model.len()), rng.u32(..1000));
        assert_eq!(list_ref(&list, k).ok(), model.get(k).copied());
        assert_eq!(
            (list.cmp(&other), list == other),
            (model.cmp(&other_model), model == other_model)
        );
        assert!(list_tail(&list, model.len() + 1).is_err());
        let (list, model) = match rng.u8(..9) {
            0 => (cons(x, list), [&[x], &model[..]].concat()),
            1 => (list_tail(&list, k).unwrap(), model[k..].to_vec()),
            2 => (take(&list, k).unwrap(), model[..k].to_vec()),
            3 if model.len() < 9000 => {
                (append(&list, &other).unwrap(), [model, other_model].concat())
            }
            4 => (map(|n| n ^ x, &list).unwrap(), model.iter().map(|n| n ^ x).collect()),
            5 => (make_list(k, x).unwrap(), vec![x; k]),
            6 if k < model.len() => {
                (set(&list, k, x), [&model[..k], &[x], &model[k + 1..]].concat())
            }
            7 => (
                drop_while(|&n| n != x, &list).unwrap(),
                model.into_iter().skip_while(|&n| n != x).collect(),
            ),
            _ => (reverse(&list).unwrap(), model.into_iter().rev().collect()),
        };
        let rebuilt = L::from_iter(model.clone());
        assert!(list == rebuilt && hasher.hash_one(&list) == hasher.hash_one(&rebuilt));
        versions.push((list, model));
    }
    for (list, model) in versions {
        assert_eq!((length(&list), Vec::from_iter(list)), (Ok(model.len()), model));
    }
}

#[test]
fn list_behaves_like_vec() {
    behaves_like_vec::<List<u32>>(|list, k, x| {
        append(&take(list, k).unwrap(), &cons(x, list_tail(list, k + 1).unwrap())).unwrap()
    });
}

#[test]
fn ra_list_behaves_like_vec() {
    behaves_like_vec::<RaList<u32>>(|list, k, x| ra::list_set(list, k, x).unwrap());
}

#[test]
fn generic_procedures_are_logarithmic_on_ra_lists() -> crate::Outcome {
    let len = usize::MAX / 4;
    let wide = ra::list_set(&make_list(len, 'a')?, len - 2, 'b')?;
    assert_eq!((length(&wide)?, list_ref(&wide, len - 2)?, last(&wide)?), (len, 'b', 'a'));
    assert_eq!(take_right(&wide, 3)?, ra::list(['a', 'b', 'a']));
    assert!(wide != make_list(len, 'a')? && cons('a', cdr(&wide)?) == wide);
    Ok(())
}

#[test]
fn lists_share_their_tails_and_need_no_clone() {
    struct Opaque(u8);
    let tail = List::from([Opaque(2)]);
    let mut whole = tail.clone();
    whole.push_front(Opaque(1));
    assert!(whole.rest().unwrap().is_eq(&tail) && !List::from([1]).is_eq(&List::from([1])));
    assert_eq!((whole.len(), tail.len(), whole.first().map(|item| item.0)), (2, 1, Some(1)));
}
