//! Work that must grow no faster than the job, counted at two sizes.

use std::cell::Cell;
use std::hash::{BuildHasher, RandomState};
use std::rc::Rc;

use scheme_lists::prelude::*;

use crate::Outcome;

/// Stands for a datum, and counts how often it is looked at.
struct Counted(MutValue, Rc<Cell<usize>>);

impl Managed for Counted {
    fn trace(&self, _: &mut Tracer) {}

    fn stand_in(&self) -> Option<&MutValue> {
        self.1.update(|visits| visits + 1);
        Some(&self.0)
    }
}

fn counted(datum: impl Into<MutValue>, visits: &Rc<Cell<usize>>) -> MutValue {
    MutValue::managed(Counted(datum.into(), Rc::clone(visits)))
}

#[test]
fn a_managed_table_of_atoms_is_traced_a_few_times_as_it_grows() -> Outcome {
    /// With its number of entries, and of visits to them.
    struct Table(Cell<usize>, Cell<usize>);
    impl Managed for Table {
        fn trace(&self, tracer: &mut Tracer) {
            (0..self.0.get()).for_each(|_| tracer.visit(&MutValue::TRUE));
            self.1.update(|visits| visits + self.0.get());
        }
    }
    for entries in [100_000, 1_000_000] {
        let (datum, pair) = (MutValue::managed(Table(0.into(), 0.into())), MutValue::cons(0, 0));
        let Table(len, visits) = datum.downcast_ref().unwrap();
        while len.get() < entries {
            len.update(|len| len + 1000);
            set_car(&pair, datum.clone().with_heap_size(24_000))?;
        }
        assert!((entries / 4..3 * entries).contains(&visits.get()), "{visits:?} for {entries}");
    }
    Ok(())
}

#[test]
fn long_lists_that_differ_late_hash_apart() {
    let hasher = RandomState::new();
    for len in [2000, 20_000] {
        let hash = |end: i32| hasher.hash_one(cons_star(0..len, MutValue::from([end])));
        assert!(hash(0) == hash(0) && hash(0) != hash(1));
    }
}

#[test]
fn a_shared_element_is_hashed_once() -> Outcome {
    for n in [2000, 20_000] {
        let visits = Rc::default();
        let element = cons_star(0..n, MutValue::from([counted(0, &visits)]));
        let list = make_list::<MutValue>(n, element)?;
        RandomState::new().hash_one(&list);
        assert_eq!(visits.take(), 1);
        assert_eq!((length(&delete_duplicates(&list)?)?, visits.take()), (1, 1));
    }
    Ok(())
}

#[test]
fn a_large_datum_hashes_alike_however_it_is_shared() {
    let (hasher, visits) = (RandomState::new(), Rc::default());
    let part = || MutValue::from(("x".repeat(100), MutValue::vector(0..100)));
    let [shared, apart, hidden] = [
        MutValue::list(vec![part(); 50]),
        MutValue::list((0..50).map(|_| part())),
        MutValue::list((0..50).map(|_| counted(part(), &visits))),
    ]
    .map(|list| hasher.hash_one(list));
    assert!(shared == apart && shared == hidden);
}

#[test]
fn pretty_printing_to_a_sink_writes_before_it_has_seen_everything() {
    // Far too much to hold: it ends only because the sink is full.
    let huge = (0..100).fold(scheme! { (a) }, |half, _| Value::from([&half, &half]));
    for mut sink in [vec![0; 10_000], vec![0; 100_000]] {
        let outcome = WriteOptions::new().pretty(80).to_writer(&mut sink[..], &huge);
        assert!(matches!(outcome, Err(WriteError::Io(_))) && sink.starts_with(b"(((("));
    }
}

#[test]
fn a_cycle_that_cannot_be_cleared_is_traced_a_few_times_at_the_end_of_a_thread() {
    use std::sync::Arc;
    use std::sync::atomic::{AtomicUsize, Ordering};

    struct Stubborn(std::cell::RefCell<MutValue>, Arc<AtomicUsize>);
    impl Managed for Stubborn {
        fn trace(&self, tracer: &mut Tracer) {
            self.1.fetch_add(1, Ordering::Relaxed);
            tracer.visit(&self.0.borrow());
        }
    }
    let traces = Arc::new(AtomicUsize::new(0));
    let shared = Arc::clone(&traces);
    let worker = std::thread::spawn(move || {
        let link = |next: MutValue| MutValue::managed(Stubborn(next.into(), shared.clone()));
        let first = link(MutValue::NIL);
        let last = (1..400).fold(first.clone(), |next, _| link(next));
        _ = first.downcast_ref::<Stubborn>().unwrap().0.replace(last);
    });
    worker.join().unwrap();
    assert!(traces.load(Ordering::Relaxed) <= 10 * 400, "{traces:?}");
}
