//! How much memory is used, by counting every allocation. There is one test, since counts are
//! global. The program that includes this sets the size, `MANY`.

use std::alloc::System;
use std::io::Read;

use scheme_lists::prelude::*;
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

use crate::MANY;

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

const MIB: usize = 1 << 20;

fn held() -> usize {
    let stats = ALLOCATOR.stats();
    stats.bytes_allocated - stats.bytes_deallocated
}

#[test]
fn memory_is_bounded() {
    // First, while the pool is still empty, so that taking one cell would show.
    literals_and_patterns_allocate_nothing();
    long_lists_are_compact_and_given_back();
    cycles_do_not_pile_up();
    a_stream_is_not_kept();
}

fn literals_and_patterns_allocate_nothing() {
    let region = Region::new(ALLOCATOR);
    let form = scheme! { (define (a-long-symbol 1.5) "text" #(1/2 #u8(1))) };
    let matched = scheme_match! { &form.clone(),
        (define ,{n: i64} ,@_) => n,
        (define (a-long-symbol ,{_: f64}) ,{text: &str} ,@rest) => (text.len() + rest.iter().count()) as i64,
        _ => 0,
    };
    let both =
        scheme_match! { (&form, &form[1]), ((define ,head ,@_) ,{= head}) => true, _ => false };
    assert_eq!((matched, both, region.change().allocations), (5, true, 0));

    let list = List::from([(1, 2), (3, 4)]);
    let region = Region::new(ALLOCATOR);
    let sum =
        scheme_match! { typed (&list, &list), (((1 . ,a) ,@rest) ,_) => a + rest[0].1, _ => 0 };
    assert_eq!((sum, region.change().allocations), (6, 0));
}

fn long_lists_are_compact_and_given_back() {
    let numbers: Value = (0..MANY).collect();
    println!("{:.1} bytes a pair", held() as f64 / MANY as f64);
    assert!(held() <= 26 * MANY);
    drop(numbers);
    println!("{:.1} MiB held after the drop", held() as f64 / MIB as f64);
    assert!(held() <= 8 * MIB);

    drop(std::thread::spawn(|| Value::from_iter(0..MANY)).join().unwrap());
    assert!(held() <= 8 * MIB);

    let mut scattered = Vec::from_iter((0..MANY / 5).map(|n| Value::cons(n, n)));
    fastrand::Rng::with_seed(9).shuffle(&mut scattered);
    drop(scattered);
    println!("{:.1} MiB held after dropping in random order", held() as f64 / MIB as f64);
    assert!(held() <= 8 * MIB);
}

fn cycles_do_not_pile_up() {
    // Small ones, and then few that are large, or hold something large.
    for (count, pairs, bytes) in [(MANY, 1, 0), (20.min(MANY / 150_000), 200_000, 0), (100, 1, MIB)]
    {
        let filling = "x".repeat(bytes);
        for round in 0..count {
            drop(make_circular_list(
                pairs,
                if bytes > 0 { filling.as_str().into() } else { MutValue::NIL },
            ));
            assert!(
                round % 7 != 0 || held() <= 32 * MIB,
                "{} bytes in round {round} of {count}",
                held()
            );
        }
    }
    for round in 0..MANY / 10 {
        let ring = MutValue::from([0]);
        _ = append_reverse_mut(&ring, &ring).unwrap();
        assert!(round % 7 != 0 || held() <= 16 * MIB);
    }
    for _ in 0..100 {
        drop(circular_list([MutValue::foreign(vec![0_u8; MIB]).with_heap_size(MIB)]));
        assert!(held() <= 16 * MIB);
    }
    collect_cycles();
}

fn a_stream_is_not_kept() {
    let (before, bytes) = (held(), 4 * MIB as u64);
    let repeat = |byte| std::io::repeat(byte).take(bytes);
    let data = b"a-long-symbol ".repeat(300_000);
    let input = repeat(b' ')
        .chain(repeat(b';'))
        .chain(&b"\n#|"[..])
        .chain(repeat(b'|'))
        .chain(&b"#"[..])
        .chain(&data[..]);
    let data_count = ReadOptions::new()
        .reader(input)
        .inspect(|_| assert!(held() < before + data.len() + MIB))
        .filter(Result::is_ok)
        .count();
    assert_eq!(data_count, 300_000);
}
