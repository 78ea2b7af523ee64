//! The unsafe core under stress. `.ci/run` also runs this under AddressSanitizer, with no pooling.

mod model;

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use list_core::prelude::*;

/// Runs a closure when it is dropped.
struct OnDrop<F: FnMut()>(F);

impl<F: FnMut()> Drop for OnDrop<F> {
    fn drop(&mut self) {
        self.0();
    }
}

fn panics<T>(body: impl FnOnce() -> T) -> bool {
    catch_unwind(AssertUnwindSafe(body)).is_err()
}

/// A list that holds every kind of cell, and `token`.
fn sample(token: &Arc<()>) -> Value {
    let atoms = read(
        r#"(1.5 "" "a string too long for one cell" a-long-symbol #() #(1 (2) #(3) 4 5) #u8(1) 1/3 9223372036854775807)"#,
    );
    cons(Value::foreign(Arc::clone(token)), atoms.unwrap())
}

#[test]
fn random_scripts_agree_with_the_model() {
    let mut rng = fastrand::Rng::with_seed(10);
    for _ in 0..3000 {
        model::run(&Vec::from_iter((0..rng.usize(..400)).map(|_| rng.u8(..))));
    }
}

#[test]
fn values_are_shared_and_dropped_across_threads() {
    let token = Arc::new(());
    for _ in 0..20 {
        let shared: Value = (0..2000).map(|_| sample(&token)).collect();
        let typed = List::from_iter(shared.iter().cloned());
        let workers = Vec::from_iter((0..4).map(|worker| {
            let (tail, typed) = (list_tail(&shared, worker).unwrap(), typed.clone());
            thread::spawn(move || {
                (reverse(&tail.thaw().freeze().unwrap()).unwrap(), RaList::from_iter(typed))
            })
        }));
        drop((shared, typed));
        for (worker, handle) in workers.into_iter().enumerate() {
            let (reversed, wide) = handle.join().unwrap();
            assert_eq!((length(&reversed), car(&reversed)), (Ok(2000 - worker), last(&wide)));
        }
    }
    assert_eq!(Arc::strong_count(&token), 1);
}

#[test]
fn thread_locals_may_use_the_library_in_their_destructors() {
    type Slot = RefCell<Option<OnDrop<Box<dyn FnMut()>>>>;
    thread_local! {
        static BEFORE_THE_POOL: Slot = const { RefCell::new(None) };
        static AFTER_THE_POOL: Slot = const { RefCell::new(None) };
    }
    let token = Arc::new(());
    let shared = Arc::clone(&token);
    let worker = thread::spawn(move || {
        BEFORE_THE_POOL.set(None);
        for (slot, must_collect) in [(&BEFORE_THE_POOL, true), (&AFTER_THE_POOL, false)] {
            let mut ring = Some(circular_list([sample(&shared)]));
            slot.set(Some(OnDrop(Box::new(move || {
                drop(circular_list([ring.take().unwrap(), iota(100).unwrap()]));
                if must_collect {
                    collect_cycles();
                }
            }))));
        }
    });
    worker.join().unwrap();
    assert_eq!(Arc::strong_count(&token), 1);
}

#[test]
fn cycles_are_reclaimed_when_their_thread_ends() {
    let token = Arc::new(());
    let shared = Arc::clone(&token);
    // The inner cycle is hidden from the collector until the outer one has gone.
    let worker = thread::spawn(move || {
        drop(circular_list([MutValue::foreign(circular_list([sample(&shared)]))]))
    });
    worker.join().unwrap();
    assert_eq!(Arc::strong_count(&token), 1);
}

#[test]
fn a_panicking_callback_leaks_nothing_and_changes_nothing() {
    let token = Arc::new(());
    let list: MutValue = (0..10).map(|_| sample(&token)).collect();
    let copy = tree_copy(&list).unwrap();
    let fuse = || {
        let mut calls = 0;
        move || {
            calls += 1;
            assert!(calls < 5);
            calls % 2 == 0
        }
    };
    let [mut a, mut b, mut c, mut d] = [fuse(), fuse(), fuse(), fuse()];
    assert!(panics(|| map(|x| MutValue::cons(x, a()), &list)));
    assert!(panics(|| filter_mut(|_| b(), &list)));
    assert!(panics(|| sort_mut(&list, |_, _| c())));
    assert!(panics(|| List::from_iter(list.iter().filter(|_| d()))));
    assert_eq!(list, copy);
    drop((list, copy));
    assert_eq!(Arc::strong_count(&token), 1);
}

#[test]
fn a_callback_may_destroy_the_list_it_is_called_from() {
    let token = Arc::new(());
    type Walker = fn(&MutValue, &dyn Fn(&MutValue) -> bool);
    let walkers: [Walker; 8] = [
        |list, visit| _ = map(visit, list),
        |list, visit| _ = filter_mut(visit, list),
        |list, visit| _ = map_mut(visit, list),
        |list, visit| _ = span_mut(visit, list),
        |list, visit| _ = sort_mut(list, |a, _| visit(a)),
        |list, visit| _ = pair_for_each(|pair| _ = visit(pair), list),
        |list, visit| _ = lset_union_mut(|a, _| !visit(a), [list, list]),
        |list, visit| list.iter().for_each(|item| _ = visit(&item)),
    ];
    for walk in walkers {
        let list: MutValue = (0..50).map(|_| sample(&token)).collect();
        walk(&list, &|item| {
            _ = pair_for_each(|pair| set_car(pair, 0).and(set_cdr(pair, 0)).unwrap(), &list);
            collect_cycles();
            !item.to_string().is_empty()
        });
    }
    collect_cycles();
    assert_eq!(Arc::strong_count(&token), 1);
}

#[test]
fn a_panicking_destructor_does_not_stop_the_others() {
    let token = Arc::new(());
    let bomb = || OnDrop(|| panic!("in a destructor"));
    let list = Value::from([
        sample(&token),
        Value::foreign(bomb()),
        Value::foreign(bomb()),
        sample(&token),
    ]);
    assert!(panics(|| drop(list)));
    let typed = List::from([
        (None, sample(&token)),
        (Some(bomb()), sample(&token)),
        (None, sample(&token)),
    ]);
    assert!(panics(|| drop(typed)));
    drop(circular_list([sample(&token), Value::foreign(bomb())]));
    assert!(panics(collect_cycles));
    collect_cycles();
    let left_behind = [sample(&token), Value::foreign(bomb()), Value::foreign(bomb())];
    thread::spawn(|| drop(circular_list(left_behind))).join().unwrap();
    assert_eq!(Arc::strong_count(&token), 1);
}

#[test]
fn a_destructor_may_re_enter() {
    let holder = MutValue::cons(0, 0);
    let alias = holder.clone();
    let meddler = OnDrop(move || {
        set_car(&alias, circular_list([1, 2])).unwrap();
        collect_cycles();
    });
    set_car(&holder, MutValue::foreign(meddler)).unwrap();
    set_car(&holder, 0).unwrap();
    assert_eq!(holder.to_string(), "(#0=(1 2 . #0#) . 0)");
}

#[test]
fn a_chain_of_foreign_values_is_dropped_without_recursion() {
    let token = Arc::new(());
    let chain =
        (0..200_000).fold(sample(&token), |inner, _| cons(Value::foreign(inner), Value::NIL));
    thread::Builder::new().stack_size(256 << 10).spawn(|| drop(chain)).unwrap().join().unwrap();
    assert_eq!(Arc::strong_count(&token), 1);
}

#[test]
fn a_wrong_report_frees_nothing_that_is_in_use() {
    struct Liar(MutValue, usize);
    impl Managed for Liar {
        fn trace(&self, tracer: &mut Tracer) {
            (0..self.1).for_each(|_| tracer.visit(&self.0));
            // A pair that it does not own at all, and that only the tracer keeps alive.
            tracer.visit(&MutValue::cons(0, 0));
            collect_cycles();
        }
    }
    for reports in 1..5 {
        let in_use = MutValue::cons("some text", 0);
        drop(circular_list([MutValue::managed(Liar(in_use.clone(), reports))]));
        collect_cycles();
        // Two reports account for our handle too, so the pair is taken for garbage and emptied.
        assert_eq!(in_use.to_string(), if reports == 2 { "(())" } else { "(\"some text\" . 0)" });
    }
}

#[test]
fn the_items_that_macros_call_are_sound_when_misused() {
    use list_core::__private::Literal;
    static HOME: Literal<1, 1, 1> = Literal::new::<1>(&HOME, 0, b"", "");
    let mut rng = fastrand::Rng::with_seed(11);
    let mut made = 0;
    for _ in 0..400 {
        let code: Vec<u8> =
            (0..rng.usize(1..4)).flat_map(|_| [rng.u8(..15), rng.u8(..3), 0, 0, 0]).collect();
        let code: &'static [u8] = code.leak();
        KEPT.lock().unwrap().push((code, None));
        if let Ok(literal) = catch_unwind(|| Literal::new::<3>(&HOME, 0, code, "aλ")) {
            let literal = &*Box::leak(Box::new(literal));
            KEPT.lock().unwrap().push((code, Some(literal)));
            made += usize::from(catch_unwind(|| literal.value().thaw().to_string()).is_ok());
        }
    }
    assert!(made > 50);

    /// Keeps what was leaked on purpose out of the leak report.
    static KEPT: std::sync::Mutex<Vec<Kept>> = std::sync::Mutex::new(Vec::new());
    type Kept = (&'static [u8], Option<&'static Literal<1, 1, 1>>);
}

#[test]
fn a_destructor_sees_the_effect_of_dropping_another() {
    let (sender, receiver) = std::sync::mpsc::channel::<()>();
    let (mut inner, mut worker) =
        (Some(Value::foreign(sender)), Some(thread::spawn(move || receiver.recv().is_err())));
    drop(Value::foreign(OnDrop(move || {
        inner.take();
        assert!(worker.take().unwrap().join().unwrap());
    })));
}

#[test]
fn foreign_values_are_dropped_from_the_front() {
    let (sender, receiver) = std::sync::mpsc::channel();
    let [a, b, c, d] = [0, 1, 2, 3].map(|n| {
        let sender = sender.clone();
        Value::foreign(OnDrop(move || sender.send(n).unwrap()))
    });
    drop(Value::from([a, Value::vector([b, c]), d]));
    assert_eq!(Vec::from_iter(receiver.try_iter()), [0, 1, 2, 3]);
}

#[test]
fn a_collection_waits_for_the_end_of_a_procedure() {
    type Mutator = fn(&MutValue) -> Result<MutValue, Error>;
    fn number(item: &MutValue) -> i64 {
        car(&car(item).unwrap()).unwrap().as_i64().unwrap()
    }
    let mutators: [Mutator; 7] = [
        reverse_mut,
        concatenate_mut,
        |list| filter_mut(|item| number(item) % 2 == 0, list),
        |list| partition_mut(|item| number(item) % 2 == 0, list).map(|parts| parts.into()),
        |list| map_mut(|item| MutValue::from([item]), list),
        |list| sort_mut(list, |a, b| number(a) > number(b)),
        |list| lset_xor_mut(|a, b| number(a) % 3 == number(b), [list, &[[[0]]].into()]),
    ];
    for mutate in mutators {
        let [list, expected] = [(); 2].map(|()| MutValue::list((0..9).map(|n| [[n]])));
        let [pairs, expected_pairs] =
            [&list, &expected].map(|list| pair_fold(cons_pair, MutValue::NIL, list).unwrap());
        _ = mutate(&expected).unwrap();
        let bomb = MutValue::foreign(OnDrop(|| panic!("in a destructor")));
        drop(circular_list([bomb]).with_heap_size(1 << 30));
        assert!(panics(|| mutate(&list)));
        assert_eq!(pairs, expected_pairs);
    }

    fn cons_pair(pair: &MutValue, pairs: MutValue) -> MutValue {
        cons(pair, pairs)
    }
}

#[test]
fn a_displaced_value_is_dropped_after_the_last_store() {
    let list = MutValue::list([MutValue::foreign(OnDrop(|| panic!("in a destructor"))), 1.into()]);
    assert!(panics(|| map_mut(|_| 0, &list)));
    assert_eq!(list.to_string(), "(0 0)");
}

#[test]
fn joining_takes_over_only_pairs_that_nobody_else_has() -> Result<(), Error> {
    let shared = Value::list([1, 2]);
    let joined = append_map(|n| cons(n, cons(n, shared.clone())), &Value::list([7, 8]))?;
    assert_eq!(
        (joined.to_string(), shared.to_string()),
        ("(7 7 1 2 8 8 1 2)".into(), "(1 2)".into())
    );
    let dotted = append_map(|n| Value::cons(n, n), &shared);
    assert_eq!(dotted.unwrap_err().kind(), ErrorKind::Dotted);
    Ok(())
}

#[test]
fn a_cycle_is_found_through_cells_that_were_dismissed() -> Result<(), Error> {
    for len in [1, 5, 50] {
        let (front, rest) = (MutValue::list([0]), MutValue::list(0..len));
        set_cdr(&front, &rest)?;
        assert_eq!(collect_cycles(), 0);
        set_car(&last_pair(&rest)?, &front)?;
        assert_eq!(collect_cycles(), 0);
        drop((front, rest));
        assert_eq!(collect_cycles(), len + 1);
    }
    Ok(())
}

#[test]
fn a_cycle_that_a_destructor_makes_at_the_end_of_a_thread_is_reclaimed() {
    let token = Arc::new(());
    let held = Arc::clone(&token);
    let worker = thread::spawn(move || {
        let make_ring = move || drop(circular_list([MutValue::foreign(Arc::clone(&held))]));
        drop(circular_list([MutValue::foreign(OnDrop(make_ring))]));
    });
    worker.join().unwrap();
    assert_eq!(Arc::strong_count(&token), 1);
}

#[test]
fn a_panicking_trace_does_not_spoil_later_stores() {
    struct Faulty;
    impl Managed for Faulty {
        fn trace(&self, _: &mut Tracer) {
            panic!("in trace");
        }
    }
    let (pair, _faulty) = (MutValue::list([0]), MutValue::managed(Faulty).with_heap_size(1 << 30));
    assert_eq!((0..3).filter(|&n| panics(|| set_car(&pair, n))).count(), 1);
}

#[test]
fn a_panicking_destructor_leaks_no_result_of_a_procedure() {
    type Mutator = fn(&MutValue) -> Result<MutValue, Error>;
    fn is_odd(entry: &MutValue) -> bool {
        car(entry).unwrap().as_i64() == Some(1)
    }
    fn same_key(a: &MutValue, b: &MutValue) -> bool {
        is_odd(a) == is_odd(b)
    }
    fn odd() -> MutValue {
        [[1]].into()
    }
    let mutators: [Mutator; 26] = [
        |list| filter_mut(is_odd, list),
        |list| remove_mut(is_odd, list),
        |list| list_deletor_mut(is_odd)(list),
        |list| partition_mut(is_odd, list).map(Into::into),
        |list| delete_mut_by(&[1].into(), list, same_key),
        |list| delete_duplicates_mut_by(list, same_key),
        |list| alist_delete_mut(&1.into(), list),
        |list| take_mut(list, 2),
        |list| split_at_mut(list, 2).map(Into::into),
        |list| drop_right_mut(list, 2),
        except_last_pair_mut,
        |list| take_while_mut(|entry| !is_odd(entry), list),
        |list| span_mut(is_odd, list).map(Into::into),
        |list| map_mut(is_odd, list),
        |list| map_mut_n(|entries| is_odd(&entries[1]), [list, list]),
        |list| sort_mut(list, |a, b| is_odd(a) && !is_odd(b)),
        |list| list_set(list, 1, 0).map(|()| list.clone()),
        reverse_mut,
        concatenate_mut,
        |list| append_mut(list, &odd()),
        |list| append_map_mut(MutValue::clone, list),
        |list| lset_union_mut(same_key, [&odd(), list]),
        |list| lset_intersection_mut(same_key, list, [list, &odd()]),
        |list| lset_difference_mut(|a, b| is_odd(a) && is_odd(b), list, [list]),
        |list| lset_diff_intersection_mut(same_key, list, [&odd()]).map(Into::into),
        |list| lset_xor_mut(same_key, [list, &odd()]),
    ];
    for (number, mutate) in mutators.into_iter().enumerate() {
        for armed in 0..5 {
            let token = Arc::new(());
            let list = MutValue::list((0..5).map(|index| {
                let bomb = MutValue::foreign(OnDrop(move || assert_ne!(index, armed)));
                [(index % 2).into(), bomb, MutValue::foreign(Arc::clone(&token))]
            }));
            assert!(panics(|| mutate(&list).map(drop).unwrap()) | panics(|| drop(list)));
            assert_eq!(Arc::strong_count(&token), 1, "procedure {number}, element {armed}");
        }
    }
}

#[test]
fn a_chain_of_hidden_cycles_is_traced_a_few_times_at_the_end_of_a_thread() {
    /// Counts how often it is traced.
    struct Counter(Arc<AtomicUsize>);
    impl Managed for Counter {
        fn trace(&self, _: &mut Tracer) {
            self.0.fetch_add(1, Ordering::Relaxed);
        }
    }
    for (len, is_outermost_last) in [(40, true), (400, true), (400, false)] {
        let traces = Arc::new(AtomicUsize::new(0));
        let shared = Arc::clone(&traces);
        let worker = thread::spawn(move || {
            let ring = |_| circular_list([0.into(), MutValue::managed(Counter(shared.clone()))]);
            let mut rings = Vec::from_iter((0..len).map(ring));
            if is_outermost_last {
                rings.reverse();
            }
            for pair in rings.windows(2) {
                set_car(&pair[0], MutValue::foreign(pair[1].clone())).unwrap();
            }
        });
        worker.join().unwrap();
        assert!(traces.load(Ordering::Relaxed) <= 8 * len, "{traces:?} for {len}");
        assert_eq!(Arc::strong_count(&traces), 1);
    }
}
