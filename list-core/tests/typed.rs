//! Changing typed lists in place. `.ci/sanitize` also runs this under both sanitizers.

use std::cell::Cell;
use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::thread;

use fastrand::Rng;
use list_core::{List, RaList};

thread_local! {
    static CLONES: Cell<usize> = const { Cell::new(0) };
    /// How many more clones, drops and callbacks go well before one panics.
    static FUSE: Cell<Option<usize>> = const { Cell::new(None) };
}

fn burn() {
    if FUSE.replace(FUSE.get().and_then(|left| left.checked_sub(1))) == Some(0) {
        std::panic::resume_unwind(Box::new("the fuse has burnt down"));
    }
}

/// A number that counts its clones, and holds a token that shows whether it was dropped.
struct Item(u32, Arc<()>);

impl Clone for Item {
    fn clone(&self) -> Self {
        burn();
        CLONES.set(CLONES.get() + 1);
        Self(self.0, Arc::clone(&self.1))
    }
}

impl Drop for Item {
    fn drop(&mut self) {
        burn();
    }
}

macro_rules! tests_for {
    ($module:ident, $list:ident) => {
        mod $module {
            use super::*;

            pub fn items(len: u32, token: &Arc<()>) -> $list<Item> {
                (0..len).map(|n| Item(n, Arc::clone(token))).collect()
            }

            fn numbers(list: &$list<Item>) -> Vec<u32> {
                list.iter().map(|item| item.0).collect()
            }

            /// Each gives a result that differs from the list in its first 8 elements at most,
            /// but for the last four.
            pub const CHANGES: [fn(&mut $list<Item>); 9] = [
                |list| list[7].0 += 1,
                |list| drop(list.pop_front()),
                |list| list.iter_mut().take(8).for_each(|item| item.0 += 1),
                |list| list.retain(|item| (burn(), item.0 != 3 && item.0 != 7).1),
                |list| list.sort_by(|a, b| (burn(), (a.0 != 7).cmp(&(b.0 != 7))).1),
                |list| list.iter_mut().for_each(|item| (burn(), item.0 += 1).1),
                |list| list.extend([Item(0, Arc::default())]),
                |list| *list = std::mem::take(list).reversed() + $list::new(),
                |list| *list = Vec::from(std::mem::take(list)).into(),
            ];

            #[test]
            fn it_changes_as_a_vec_does_and_old_versions_do_not() {
                let mut rng = Rng::with_seed(20);
                let mut versions = vec![($list::<u32>::new(), VecDeque::<u32>::new())];
                for _ in 0..3000 {
                    // Taken out, it may own some of its cells; cloned, it owns none.
                    let (mut list, mut model) = match rng.usize(..versions.len()) {
                        index if versions.len() > 8 => versions.swap_remove(index),
                        index => versions[index].clone(),
                    };
                    for _ in 0..rng.usize(1..4) {
                        let (k, x) = (rng.usize(..=model.len()), rng.u32(..100));
                        match rng.u8(..10) {
                            0 => {
                                (0..x % 9).for_each(|n| (list.push_front(n), model.push_front(n)).0)
                            }
                            1 => assert_eq!(list.pop_front(), model.pop_front()),
                            2 => assert_eq!(
                                list.get_mut(k).map(|n| *n = x),
                                model.get_mut(k).map(|n| *n = x)
                            ),
                            3 => list
                                .iter_mut()
                                .zip(&mut model)
                                .take(k)
                                .for_each(|(a, b)| (*a, *b) = (*a ^ x, *b ^ x)),
                            4 => {
                                (
                                    list.iter_mut().for_each(|n| *n ^= x),
                                    model.iter_mut().for_each(|n| *n ^= x),
                                )
                                    .0
                            }
                            5 => {
                                (list.retain(|n| n % 7 != x % 7), model.retain(|n| n % 7 != x % 7))
                                    .0
                            }
                            6 => {
                                list.sort_by(|a, b| (a % 5).cmp(&(b % 5)));
                                model.make_contiguous().sort_by_key(|n| n % 5);
                            }
                            7 => (list.extend(&[x; 3][..k % 4]), model.extend(&[x; 3][..k % 4])).0,
                            8 if model.len() < 50 => {
                                let (back, back_model) = &versions[k % versions.len()];
                                list = list + back;
                                model.extend(back_model);
                            }
                            _ => {
                                (list, model) = (list.reversed(), model.into_iter().rev().collect())
                            }
                        }
                        assert_eq!(
                            (list.len(), list.get(k), list.last()),
                            (model.len(), model.get(k), model.back())
                        );
                        assert_eq!(list.contains(&x), model.contains(&x));
                    }
                    versions.push((list, model));
                    assert!(versions.iter().all(|(list, model)| list.iter().eq(model)));
                }
                assert!(versions.into_iter().all(|(list, model)| list.into_iter().eq(model)));
            }

            #[test]
            fn only_what_is_shared_is_cloned_and_no_further_than_needed() {
                for (index, change) in CHANGES.into_iter().enumerate() {
                    let mut list = items(100, &Arc::default());
                    change(&mut list);
                    assert_eq!(CLONES.take(), 0, "change {index}");

                    let original = items(100, &Arc::default());
                    let mut copy = original.clone();
                    change(&mut copy);
                    let allowed = if index < 5 { 1..=8 } else { 100..=100 };
                    assert!(allowed.contains(&CLONES.take()), "change {index}");
                    assert_eq!(
                        (numbers(&copy), numbers(&original)),
                        (numbers(&list), (0..100).collect())
                    );
                }
            }

            #[test]
            fn a_panic_leaves_a_whole_list_and_leaks_nothing() {
                let token = Arc::new(());
                for change in CHANGES {
                    for (owned, fuse) in
                        (0..=12).flat_map(|owned| (0..30).map(move |fuse| (owned, fuse)))
                    {
                        let original = items(12, &token);
                        let mut list = original.clone();
                        list.iter_mut().take(owned).for_each(drop);
                        FUSE.set(Some(fuse));
                        _ = catch_unwind(AssertUnwindSafe(|| change(&mut list)));
                        FUSE.set(None);
                        assert_eq!(list.len(), numbers(&list).len());
                        assert_eq!(numbers(&original), Vec::from_iter(0..12));
                    }
                }
                assert_eq!(Arc::strong_count(&token), 1);
            }

            #[test]
            fn pop_front_unique_takes_only_what_is_not_shared() {
                for (own, shared) in (0..9).flat_map(|own| (0..9).map(move |shared| (own, shared)))
                {
                    let tail = items(shared, &Arc::default());
                    let mut list = items(own, &Arc::default()) + &tail;
                    let mut take_all = || std::iter::from_fn(|| list.pop_front_unique()).count();
                    assert_eq!(take_all(), own as usize);
                    assert_eq!(numbers(&tail), Vec::from_iter(0..shared));
                    drop(tail);
                    assert_eq!(take_all(), shared as usize);
                    assert!(list.is_empty());
                    assert_eq!(CLONES.take(), 0);
                }
            }

            #[test]
            fn a_deep_tree_is_dropped_in_a_loop_and_shared_parts_stay() {
                struct Tree($list<Tree>);

                impl Drop for Tree {
                    fn drop(&mut self) {
                        let mut pending = vec![std::mem::take(&mut self.0)];
                        while let Some(mut children) = pending.pop() {
                            while let Some(mut child) = children.pop_front_unique() {
                                pending.push(std::mem::take(&mut child.0));
                            }
                        }
                    }
                }

                let leaf = || Tree($list::new());
                let tree = (0..50_000).fold(leaf(), |tree, _| Tree([leaf(), leaf(), tree].into()));
                let kept = tree.0.rest().unwrap();
                drop(tree);
                let levels = std::iter::successors(kept.last(), |tree| tree.0.last());
                assert_eq!(levels.count(), 50_000);
            }

            #[test]
            fn is_eq_holds_for_the_same_cells_only() {
                for len in 1..20 {
                    let list = $list::from_iter(0..len);
                    let mut longer = list.clone();
                    longer.push_front(0);
                    assert!(longer.rest().unwrap().is_eq(&list));
                    assert!(!longer.is_eq(&list) && !list.is_eq(&longer));

                    let mut rewritten = list.clone();
                    rewritten[len - 1] = len - 1;
                    assert!(rewritten == list && !rewritten.is_eq(&list));
                }
                assert!($list::<u8>::new().is_eq(&$list::new()));
            }

            #[test]
            fn a_leaked_iterator_leaves_the_list_whole() {
                let original = $list::from([1, 2, 3]);
                let mut list = original.clone();
                let mut items = std::mem::ManuallyDrop::new(list.iter_mut());
                *items.next().unwrap() = 0;
                assert_eq!((list.to_vec(), original.to_vec()), (vec![0, 2, 3], vec![1, 2, 3]));
            }

            #[test]
            fn clones_are_dropped_across_threads_during_a_change() {
                let token = Arc::new(());
                for change in CHANGES.into_iter().cycle().take(180) {
                    let (mut list, mut expected) = (items(300, &token), items(300, &token));
                    change(&mut expected);
                    let readers = [list.clone(), list.rest().unwrap()].map(|clone| {
                        thread::spawn(move || clone.iter().map(|item| item.0).sum::<u32>())
                    });
                    thread::yield_now();
                    change(&mut list);
                    assert_eq!(readers.map(|reader| reader.join().unwrap()), [44_850; 2]);
                    assert_eq!(numbers(&list), numbers(&expected));
                }
                assert_eq!(Arc::strong_count(&token), 1);
            }

            #[test]
            #[should_panic(expected = "index out of bounds: the len is 1 but the index is 1")]
            fn an_index_out_of_bounds_panics() {
                $list::from([0])[1] = 0;
            }

            #[test]
            fn it_prints_each_element_with_the_flags() {
                let rows = $list::from([$list::from(&[0.25, 1.0][..]), $list::new()]);
                assert_eq!(format!("{rows:.2}"), "((0.25 1.00) ())");
            }
        }
    };
}

tests_for!(list, List);
tests_for!(ra_list, RaList);

#[test]
fn an_update_of_a_ra_list_clones_one_path() {
    let original = ra_list::items(1023, &Arc::default());
    original.clone()[1022].0 = 0;
    assert_eq!(CLONES.take(), 10);
}

#[test]
fn a_ra_list_is_iterated_from_both_ends_with_skips() {
    let mut rng = Rng::with_seed(21);
    for len in (0..40).chain([500]).flat_map(|len| [len; 20]) {
        let list = RaList::from(List::from_iter(0..len));
        let (mut lent, mut owned, mut model) =
            (list.iter().copied(), list.clone().into_iter(), 0..len);
        for _ in 0..len + 2 {
            let skipped = rng.usize(..3) * rng.usize(..2 + len / 20);
            let taken = match rng.bool() {
                true => [lent.nth(skipped), owned.nth(skipped), model.nth(skipped)],
                false => [lent.nth_back(skipped), owned.nth_back(skipped), model.nth_back(skipped)],
            };
            assert_eq!((taken, [lent.len(), owned.len()]), ([taken[2]; 3], [model.len(); 2]));
            assert!(lent.clone().rev().eq(model.clone().rev()));
        }
    }
    let mut huge: RaList<u8> = list_core::make_list(usize::MAX / 4, 0).unwrap();
    huge[usize::MAX / 8] = 1;
    assert_eq!(huge.iter().nth(usize::MAX / 8), Some(&1));
    assert_eq!(huge.iter().rev().nth(usize::MAX / 8), Some(&1));
}

#[test]
fn a_ra_list_is_changed_through_skips_and_its_clone_is_not() {
    for (len, step) in (0..40).flat_map(|len| (1..20).map(move |step| (len, step))) {
        let original = RaList::from_iter(0..len);
        let mut list = original.clone();
        let mut model = original.to_vec();
        let (mut items, mut model_items) = (list.iter_mut(), model.iter_mut());
        while let Some(expected) = model_items.nth(step) {
            *items.nth(step).unwrap() += 100;
            *expected += 100;
            assert_eq!(items.len(), model_items.len());
        }
        assert_eq!((items.nth(step), items.next()), (None, None));
        assert_eq!(list.to_vec(), model);
        assert_eq!(list.iter_mut().last(), model.last_mut());
        assert_eq!(list.into_iter().last(), model.pop());
        assert!(original.into_iter().eq(0..len));
    }
}

#[test]
fn the_iterators_of_a_huge_ra_list_skip_to_its_end() {
    let len = usize::MAX / 4;
    let mut huge: RaList<u8> = list_core::make_list(len, 0).unwrap();
    *huge.iter_mut().nth(len / 2).unwrap() = 1;
    *huge.iter_mut().last().unwrap() = 2;
    assert_eq!([huge[len / 2 - 1], huge[len / 2], huge[len - 2]], [0, 1, 0]);
    assert_eq!(huge.into_iter().last(), Some(2));
}

#[test]
fn a_ra_list_holds_elements_of_any_size_and_alignment() {
    #[derive(Clone, Debug, PartialEq)]
    #[repr(align(64))]
    struct Aligned(u8);

    fn check<T: Clone + PartialEq + std::fmt::Debug>(item: T) {
        let original = RaList::from(vec![item.clone(); 20]);
        let mut list = original.clone();
        list.extend([item.clone(), item.clone()]);
        assert!(list.iter().all(|item| std::ptr::from_ref(item).is_aligned()));
        assert_eq!(Vec::from(list), vec![item; 22]);
    }
    check(());
    check(7_u8);
    check(7_u128);
    check(Aligned(7));
    check("text".to_owned());
}

#[test]
fn a_ra_list_has_the_auto_traits_of_an_arc() {
    use std::marker::PhantomPinned;
    use std::panic::{RefUnwindSafe, UnwindSafe};

    fn len<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + AsRef<[U]>, U>(lists: T) -> usize {
        lists.as_ref().len()
    }
    // `&mut u8` is not `UnwindSafe`, and `PhantomPinned` is not `Unpin`.
    assert_eq!(len([RaList::<(&mut u8, PhantomPinned)>::new()]), 1);
}

#[test]
fn an_owning_iterator_shows_the_remaining_elements() {
    let mut items = RaList::from([1, 2, 3, 4]).into_iter();
    items.next();
    items.next_back();
    assert_eq!(format!("{items:?}"), "IntoIter([2, 3])");
}

#[test]
fn a_destructor_that_panics_after_a_fold_leaks_no_result() {
    use std::sync::atomic::{AtomicBool, Ordering};
    static IS_ARMED: AtomicBool = AtomicBool::new(false);
    #[derive(Clone)]
    struct Bomb;
    impl Drop for Bomb {
        fn drop(&mut self) {
            assert!(!IS_ARMED.swap(false, Ordering::Relaxed), "expected");
        }
    }
    for is_by_value in [false, true] {
        let (token, mut list) = (std::rc::Rc::new(()), List::from([Bomb]));
        let mut other = Some(list.clone());
        let mut step = |result| {
            other = None;
            IS_ARMED.store(true, Ordering::Relaxed);
            result
        };
        let fold = std::panic::AssertUnwindSafe(|| match is_by_value {
            true => list.into_iter().map(drop).fold(token.clone(), |result, ()| step(result)),
            false => list.iter_mut().fold(token.clone(), |result, _| step(result)),
        });
        assert!(std::panic::catch_unwind(fold).is_err());
        assert_eq!(std::rc::Rc::strong_count(&token), 1);
    }
}
