//! `List<T>` and `RaList<T>` against the persistent collections that, like them, cross threads.

use im_lists::list::SharedList;
use rpds::{ListSync, VectorSync};
use scheme_lists::prelude::*;

use crate::harness::{Harness, SIZES, Timing, digest, geometric_mean, scrambled};

/// Times each work at each size, for one type of list, given what the list is made of.
macro_rules! timings {
    ($harness:ident, $label:literal, $list:ty, $digest:expr, $($work:expr),+ $(,)?) => {{
        let mut works: Vec<[Timing; 3]> = Vec::new();
        $(works.push(SIZES.map(|size| {
            let (name, input) = (format!("{} {} {size}", $label, works.len()), <$list>::from_iter(0..size as i64));
            $harness.time(&name, &(input, size as i64), $work, $digest)
        }));)+
        works
    }};
}

fn report(
    harness: &mut Harness,
    works: &[&str],
    ours: &[[Timing; 3]],
    peers: [&[[Timing; 3]]; 2],
) -> [Vec<f64>; 2] {
    let ratios = peers.map(|peer| {
        Vec::from_iter(
            ours.as_flattened()
                .iter()
                .zip(peer.as_flattened())
                .map(|(ours, peer)| ours.against(*peer)),
        )
    });
    for (index, work) in works.iter().enumerate() {
        harness.row(work, &ratios.each_ref().map(|ratios| &ratios[3 * index..][..3]));
    }
    ratios
}

fn changed<T>(mut value: T, change: impl FnOnce(&mut T)) -> T {
    change(&mut value);
    value
}

pub fn compare_list(harness: &mut Harness) {
    let ours = timings!(
        harness,
        "list",
        List<i64>,
        |list| digest(list.iter().copied()),
        |&(_, size)| (0..size).rfold(List::new(), |rest, n| cons(n, rest)),
        |(list, _)| map(|n| n + 1, list).unwrap(),
        |(list, _)| reverse(list).unwrap(),
        |(list, _)| append(list, list).unwrap(),
    );
    let rpds = timings!(
        harness,
        "rpds list",
        ListSync<i64>,
        |list| digest(list.iter().copied()),
        |&(_, size)| (0..size)
            .rfold(ListSync::new_sync(), |rest, n| changed(rest, |rest| rest.push_front_mut(n))),
        |(list, _)| ListSync::from_iter(list.iter().map(|n| n + 1)),
        |(list, _)| list.reverse(),
        |(list, _)| Vec::from_iter(list)
            .into_iter()
            .rfold(list.clone(), |rest, &n| changed(rest, |rest| rest.push_front_mut(n))),
    );
    let im_lists = timings!(
        harness,
        "im-lists",
        SharedList<i64>,
        |list| digest(list.iter().copied()),
        |&(_, size)| (0..size)
            .rfold(SharedList::new(), |rest, n| changed(rest, |rest| rest.cons_mut(n))),
        |(list, _)| SharedList::<i64>::from_iter(list.iter().map(|n| n + 1)),
        |(list, _)| list.clone().reverse(),
        |(list, _)| list.clone().append(list.clone()),
    );
    harness.table(&[
        "`List<i64>`, 8 / 1,000 / 1,000,000 elements",
        "To rpds `ListSync`",
        "To im-lists `SharedList`",
    ]);
    let ratios =
        report(harness, &["`cons`", "`map`", "`reverse`", "`append`"], &ours, [&rpds, &im_lists]);
    harness
        .row("**geometric mean**", &[&[geometric_mean(&ratios[0])], &[geometric_mean(&ratios[1])]]);
}

/// A hundred places in a list of this size.
fn places(size: i64) -> impl Iterator<Item = usize> {
    scrambled(100).map(move |n| (n % size) as usize)
}

/// Each step keeps the list it started from, as a persistent `cons` or `cdr` does, but for the row
/// that says otherwise. rpds's vector grows at the back.
pub fn compare_ra_list(harness: &mut Harness) {
    let ours = timings!(
        harness,
        "ra",
        RaList<i64>,
        |&n| n,
        |&(_, size)| (0..size).fold(RaList::new(), |rest, n| cons(n, rest.clone())).len() as i64,
        |(list, size)| (1..*size).fold(list.clone(), |list, _| cdr(&list).unwrap()).len() as i64,
        |(list, size)| digest(places(*size).map(|k| list[k])),
        |(list, size)| places(*size)
            .fold(list.clone(), |list, k| ra::list_set(&list, k, -1).unwrap())[7],
        |&(_, size)| (0..size).fold(RaList::new(), |rest, n| cons(n, rest)).len() as i64,
    );
    let rpds = timings!(
        harness,
        "rpds vector",
        VectorSync<i64>,
        |&n| n,
        |&(_, size)| (0..size).fold(VectorSync::new_sync(), |rest, n| rest.push_back(n)).len()
            as i64,
        |(list, size)| (1..*size).fold(list.clone(), |list, _| list.drop_last().unwrap()).len()
            as i64,
        |(list, size)| digest(places(*size).map(|k| list[k])),
        |(list, size)| places(*size).fold(list.clone(), |list, k| list.set(k, -1).unwrap())[7],
        |&(_, size)| (0..size)
            .fold(VectorSync::new_sync(), |rest, n| changed(rest, |rest| rest.push_back_mut(n)))
            .len() as i64,
    );
    let imbl = timings!(
        harness,
        "imbl",
        imbl::Vector<i64>,
        |&n| n,
        |&(_, size)| (0..size)
            .fold(imbl::Vector::new(), |rest, n| changed(rest.clone(), |rest| rest.push_front(n)))
            .len() as i64,
        |(list, size)| (1..*size)
            .fold(list.clone(), |list, _| changed(list.clone(), |list| _ = list.pop_front()))
            .len() as i64,
        |(list, size)| digest(places(*size).map(|k| list[k])),
        |(list, size)| places(*size).fold(list.clone(), |list, k| list.update(k, -1))[7],
        |&(_, size)| (0..size)
            .fold(imbl::Vector::new(), |rest, n| changed(rest, |rest| rest.push_front(n)))
            .len() as i64,
    );
    harness.table(&[
        "`RaList<i64>`, 8 / 1,000 / 1,000,000 elements",
        "To rpds `VectorSync`",
        "To imbl `Vector`",
    ]);
    report(
        harness,
        &["`cons`", "`cdr`", "index", "update", "push, old list not kept"],
        &ours,
        [&rpds, &imbl],
    );
    compare_ra_list_of_a_thousand(harness);
}

fn compare_ra_list_of_a_thousand(harness: &mut Harness) {
    const LEN: i64 = 1000;
    harness.table(&["`RaList<i64>`, 1,000 elements", "Peer", "To the peer"]);

    // Unlike the hundred indices above, these are too many for the processor to learn.
    let indices = Vec::from_iter(scrambled(100_000).map(|n| (n % LEN) as usize));
    let ours = harness.time(
        "ra scattered",
        &RaList::from_iter(0..LEN),
        |list| indices.iter().map(|&index| list[index]).sum(),
        |&sum| sum,
    );
    let rpds = harness.time(
        "rpds scattered",
        &VectorSync::from_iter(0..LEN),
        |vector| indices.iter().map(|&index| vector[index]).sum(),
        |&sum| sum,
    );
    harness.row("Index in scattered order | rpds `VectorSync`", &[&[ours.against(rpds)]]);

    let ours = harness.time("ra extend", &LEN, extended_singly::<RaList<i64>>, |list| {
        digest(list.iter().copied())
    });
    let list = harness.time("list extend", &LEN, extended_singly::<List<i64>>, |list| {
        digest(list.iter().copied())
    });
    harness.row("`extend` by one element at a time | `List`", &[&[ours.against(list)]]);
}

fn extended_singly<L: Default + Extend<i64>>(&len: &i64) -> L {
    let mut list = L::default();
    for n in 0..len {
        list.extend([n]);
    }
    list
}
