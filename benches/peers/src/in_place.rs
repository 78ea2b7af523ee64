//! Changing a `List<i64>` of 1,000 elements in Rust's words, against Scheme's and against peers.

use std::mem;

use rpds::ListSync;
use scheme_lists::prelude::*;

use crate::chez;
use crate::harness::{Harness, Timing, digest, scrambled};

const LEN: usize = 1000;

fn numbers<C: FromIterator<i64>>() -> C {
    (0..LEN as i64).collect()
}

fn digest_of<C>(list: &C) -> i64
where
    for<'a> &'a C: IntoIterator<Item = &'a i64>,
{
    digest(list.into_iter().copied())
}

/// A row for one change. The procedure's time includes dropping its result, and so does that of a
/// change to a shared list, since both make new cells.
fn row(
    harness: &mut Harness,
    [name, procedure_name]: [&str; 2],
    change: impl Fn(&mut List<i64>),
    procedure: impl Fn(&List<i64>) -> List<i64>,
    peer: Timing,
) -> Timing {
    let changed_clone = |list: &List<i64>| {
        let mut clone = list.clone();
        change(&mut clone);
        clone
    };
    let unshared = harness.time_change(&format!("{name} unshared"), numbers, &change, digest_of);
    let shared = harness.time(&format!("{name} shared"), &numbers(), changed_clone, digest_of);
    let copying = harness.time(&format!("{name} copying"), &numbers(), procedure, digest_of);
    let chez = chez::time(harness, procedure_name, LEN);
    let ratios = [
        unshared.against(copying),
        unshared.against(chez),
        unshared.against(peer),
        shared.against(copying),
    ];
    harness.row(
        &format!("{name}, to `{procedure_name}`"),
        &ratios.each_ref().map(std::slice::from_ref),
    );
    copying
}

/// A queue as two stacks that keeps every version, and goes back now and then.
macro_rules! queue_with_undo {
    ($list:ty, $push:ident, |$front:ident| $pop:expr, |$back:ident| $reverse:expr) => {
        |steps: &Vec<i64>| {
            let (mut history, mut served) = (Vec::new(), 0);
            let (mut $front, mut $back) = (<$list>::default(), <$list>::default());
            for &step in steps {
                if step % 16 == 0 {
                    ($front, $back) = history.pop().unwrap_or_default();
                    continue;
                }
                history.push(($front.clone(), $back.clone()));
                if step % 16 < 10 {
                    $back.$push(step);
                    continue;
                }
                if $front.is_empty() {
                    $reverse;
                    mem::swap(&mut $front, &mut $back);
                }
                served = digest([served, $pop.unwrap_or(0)]);
            }
            served
        }
    };
}

fn compare_queues(harness: &mut Harness) {
    let steps = Vec::from_iter(scrambled(10_000));
    let ours = queue_with_undo!(List<i64>, push_front, |front| front.pop_front(), |back| back =
        mem::take(&mut back).reversed());
    let rpds = queue_with_undo!(
        ListSync<i64>,
        push_front_mut,
        |front| front.first().copied().inspect(|_| _ = front.drop_first_mut()),
        |back| back.reverse_mut()
    );
    let imbl =
        queue_with_undo!(imbl::Vector<i64>, push_front, |front| front.pop_front(), |back| back =
            back.iter().rev().copied().collect());
    let ours = harness.time("undo queue", &steps, ours, |&n| n);
    let peers = [
        harness.time("undo queue rpds", &steps, rpds, |&n| n),
        harness.time("undo queue imbl", &steps, imbl, |&n| n),
    ];
    harness.table(&["Program on `List<i64>`", "To rpds `ListSync`", "To imbl `Vector`"]);
    harness.row(
        "A queue with undo, 10,000 steps",
        &[&[ours.against(peers[0])], &[ours.against(peers[1])]],
    );
}

fn compare_recursions(harness: &mut Harness) {
    fn by_pattern(list: &List<i64>) -> i64 {
        scheme_match! { typed list,
            () => 0,
            (,first . ,rest) => digest([by_pattern(rest), *first]),
        }
    }
    fn by_hand(list: &List<i64>) -> i64 {
        match list.split_first() {
            None => 0,
            Some((first, rest)) => digest([by_hand(&rest), *first]),
        }
    }
    let ours = harness.time("typed pattern", &numbers(), by_pattern, |&n| n);
    let ratio = ours.against(harness.time("split first", &numbers(), by_hand, |&n| n));
    harness.table(&["A recursion over 1,000 elements", "To one with `split_first`"]);
    harness.row("With typed patterns", &[&[ratio]]);
}

pub fn compare(harness: &mut Harness) {
    harness.table(&[
        "`List<i64>`, 1,000 elements",
        "Unshared, to the procedure",
        "Unshared, to Chez",
        "Unshared, to rpds or imbl",
        "Shared, to the procedure",
    ]);
    let rpds =
        harness.time_change("rpds reverse", numbers, ListSync::<i64>::reverse_mut, digest_of);
    let turn = |list: &mut List<i64>| *list = mem::take(list).reversed();
    let reverse =
        row(harness, ["`reversed`", "reverse"], turn, |list| list.reverse().unwrap(), rpds);

    let is_even = |n: &i64| n % 2 == 0;
    let imbl = harness.time_change(
        "imbl retain",
        numbers,
        |list: &mut imbl::Vector<i64>| list.retain(is_even),
        digest_of,
    );
    row(
        harness,
        ["`retain`", "filter"],
        |list| list.retain(is_even),
        |list| list.filter(is_even).unwrap(),
        imbl,
    );

    let add = |list: &mut imbl::Vector<i64>| list.iter_mut().for_each(|n| *n += 1);
    let imbl = harness.time_change("imbl iter_mut", numbers, add, digest_of);
    let map = |list: &List<i64>| list.map(|n| n + 1).unwrap();
    row(
        harness,
        ["`iter_mut().for_each`", "map"],
        |list| list.iter_mut().for_each(|n| *n += 1),
        map,
        imbl,
    );
    let in_loop = |list: &mut List<i64>| {
        for n in list {
            *n += 1;
        }
    };
    row(harness, ["`iter_mut` in a `for` loop", "map"], in_loop, map, imbl);

    let walk = harness.time(
        "walk",
        &numbers(),
        |list: &List<i64>| list.iter().sum::<i64>(),
        |_| reverse.digest,
    );
    harness.row("A bare walk, to `reverse`", &[&[walk.against(reverse)], &[], &[], &[]]);
    compare_queues(harness);
    compare_recursions(harness);
}
