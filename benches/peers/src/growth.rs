//! Work that is easily made quadratic, at two sizes.

use std::io::{self, Read};

use scheme_lists::Document;
use scheme_lists::prelude::*;

use crate::harness::Harness;

/// A row with the time at `size` over that at a tenth of it.
fn row<I, T>(
    harness: &mut Harness,
    name: &str,
    size: usize,
    prepare: impl Fn(usize) -> I,
    work: impl Fn(&I) -> T,
) {
    let [small, large] = [size / 10, size]
        .map(|size| harness.time(&format!("{size} {}", &name[..16]), &prepare(size), &work, |_| 0));
    harness.row(name, &[&[small.against(large)]]);
}

fn nest(depth: usize, opener: &str) -> Document {
    Document::read(format!("{}(f x){}", opener.repeat(depth), ")".repeat(depth))).unwrap()
}

fn without_lets(form: &Value) -> Value {
    scheme_match! { form,
        (let ((,name ,value)) ,body) => quasiquote! { ((lambda (,name) ,{ without_lets(body) }) ,value) },
        _ => form.clone(),
    }
}

/// A full binary tree in `width` pairs a level, which `stride` wires in different ways.
fn folded_tree(width: usize, stride: usize) -> Value {
    let level_above = |below: Vec<Value>, _| {
        (0..width)
            .map(|n| Value::cons(&below[stride * n % width], &below[(stride * n + 1) % width]))
            .collect()
    };
    (0..50).fold(vec![Value::NIL; width], level_above).swap_remove(0)
}

/// Fails before each byte.
struct Pausing<'a>(&'a [u8], bool);

impl Read for Pausing<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1 = !self.1;
        if self.1 { Err(io::ErrorKind::WouldBlock.into()) } else { self.0.read(&mut buffer[..1]) }
    }
}

fn read_with_pauses(text: &str) -> Value {
    let mut reader = ReadOptions::new().reader(Pausing(text.as_bytes(), false));
    loop {
        match reader.next().unwrap() {
            Ok(datum) => return datum,
            Err(_) => reader.resume(),
        }
    }
}

pub fn compare(harness: &mut Harness) {
    harness.table(&["Work", "Times as long, at ten times the size"]);
    row(
        harness,
        "`span_of` for every part of a rewritten `let` chain, 3,000 deep",
        3000,
        |depth| nest(depth, "(let ((x 1)) "),
        |document| {
            without_lets(&document.forms()[0])
                .parts()
                .filter_map(|part| document.span_of(part))
                .count()
        },
    );
    row(
        harness,
        "`span_of` after each `cons`, for a list of 10,000 old parts",
        10_000,
        |len| Document::read(format!("({})", "(f x) ".repeat(len))).unwrap(),
        |document| {
            let mut list = Value::NIL;
            let found = document.forms()[0].iter().filter_map(|part| {
                list = Value::cons(part, &list);
                document.span_of(&list)
            });
            found.count()
        },
    );
    row(
        harness,
        "`Span::end` of every tail in a nest 2,000 deep",
        2000,
        |depth| nest(depth, "(a "),
        |document| {
            let tails = document.forms().parts().filter_map(|part| part.as_pair().map(Pair::cdr));
            tails
                .filter_map(|tail| document.span_of(tail))
                .map(|span| span.end().offset)
                .sum::<usize>()
        },
    );
    row(
        harness,
        "A KiCad reprint of 2,000 atoms such as `#PWR01`, one on each line",
        2000,
        |len| {
            let text = format!("(parts{})", "\n  R1".repeat(len));
            let names = (0..len).map(|n| Value::symbol(format!("#PWR{n}")));
            (
                ReadOptions::new().dialect(Dialect::KiCad).document(text).unwrap(),
                quasiquote! { ((parts ,@{ names })) },
            )
        },
        |(document, forms)| document.reprint(forms).unwrap(),
    );
    row(
        harness,
        "`Ord` on 50,000 pairs that are equal, and shared in different ways",
        1010,
        |width| [2, 3].map(|stride| folded_tree(width | 1, stride)),
        |[a, b]| a.cmp(b),
    );
    row(
        harness,
        "A reader that pauses at each byte of 500 lines of comments in a datum",
        500,
        |lines| {
            format!(
                "(a {}#|{}|# b)",
                "; (a line)\n".repeat(lines / 2),
                "(a line)\n".repeat(lines / 2)
            )
        },
        |text| read_with_pauses(text),
    );
    row(
        harness,
        "A thread's exit, with a chain of 4,000 cycles behind foreign values",
        4000,
        |len| len,
        |&len| {
            let chain = move || {
                drop(
                    (0..len)
                        .fold(MutValue::NIL, |inner, _| circular_list([MutValue::foreign(inner)])),
                )
            };
            std::thread::spawn(chain).join().unwrap()
        },
    );
}
