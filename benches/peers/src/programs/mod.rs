//! Whole programs, each written three times: on this library, in Chez Scheme, and on an `Rc` enum.

mod on_rc;
mod ours;
mod sexp;

use std::borrow::Borrow;
use std::hint::black_box;

use scheme_lists::prelude::*;

use crate::chez;
use crate::harness::{Harness, digest, geometric_mean};
use sexp::{MutSexp, Sexp};

fn of_tree<M: Mode>(tree: &Datum<M>) -> i64 {
    tree.as_i64()
        .or(tree.as_symbol().map(|name| name.len() as i64))
        .unwrap_or_else(|| digest(tree.iter().map(|part| of_tree(part.borrow()))))
}

struct Table<'a> {
    harness: &'a mut Harness,
    ratios: [Vec<f64>; 2],
}

impl Table<'_> {
    /// `work` and `size` tell Chez what to run. The others get `input`.
    fn row<const N: usize, A, B>(
        &mut self,
        (title, work, size): (&str, &str, usize),
        input: [Value; N],
        ours: (impl Fn(&[Value; N]) -> A, impl Fn(&A) -> i64),
        on_rc: (impl Fn(&[Sexp; N]) -> B, impl Fn(&B) -> i64),
    ) {
        let ours = self.harness.time(work, &input, ours.0, ours.1);
        let input = input.each_ref().map(Sexp::from_value);
        let on_rc = self.harness.time(&format!("{work} rc"), &input, on_rc.0, on_rc.1);
        let ratios = [ours.against(chez::time(self.harness, work, size)), ours.against(on_rc)];
        self.harness.row(title, &[&ratios[..1], &ratios[1..]]);
        self.ratios.iter_mut().zip(ratios).for_each(|(column, ratio)| column.push(ratio));
    }
}

pub fn compare(harness: &mut Harness) {
    harness.table(&["Program", "To Chez", "To the `Rc` enum"]);
    let inputs = Value::from(read_all(include_str!("inputs.scm")).unwrap());
    let mut table = Table { harness, ratios: Default::default() };
    table.row(
        ("A sieve with `filter`, to 2,000", "sieve", 2000),
        [Value::list(2..2000)],
        (|[numbers]| ours::sieve(numbers).unwrap(), of_tree),
        (|[numbers]| on_rc::sieve(numbers), Sexp::digest),
    );
    table.row(
        ("Permutations of 7, with `append_map` and `map`", "permutations", 7),
        [Value::list(0..7)],
        (|[items]| ours::permutations(items), of_tree),
        (|[items]| on_rc::permutations(items), Sexp::digest),
    );
    table.row(
        ("A queue of 10,000 by `set_cdr`, then `reverse_mut`", "queue", 10_000),
        [],
        (|[]| ours::queue(black_box(10_000)).unwrap(), of_tree),
        (|[]| on_rc::queue(black_box(10_000)), MutSexp::digest),
    );
    table.row(
        ("A macro expander with an `assq` scope and long names", "expander", 0),
        [inputs["source"][0].clone()],
        (|[source]| ours::expand(source, &Value::NIL, 0).unwrap(), of_tree),
        (|[source]| on_rc::expand(source, &Sexp::Nil, 0), Sexp::digest),
    );
    table.row(
        ("Differentiation", "deriv", 6),
        [ours::expression(6)],
        (|[e]| ours::deriv(e), of_tree),
        (|[e]| on_rc::deriv(e), Sexp::digest),
    );
    table.row(
        ("takl, which only walks lists", "takl", 6),
        [18, 12, 6].map(|len| Value::list(0..len)),
        (|[x, y, z]| ours::takl(x, y, z).clone(), of_tree),
        (|[x, y, z]| on_rc::takl(x, y, z).clone(), Sexp::digest),
    );
    table.row(
        ("destruc, which cuts and joins mutable lists", "destruc", 600),
        [],
        (|[]| ours::destruc(black_box(600)).unwrap(), of_tree),
        (|[]| on_rc::destruc(black_box(600)), MutSexp::digest),
    );
    table.row(
        ("Eight queens", "nqueens", 8),
        [Value::list(0..8)],
        (|[rows]| ours::queens(rows, &Value::NIL, &Value::NIL).unwrap(), |&count| count),
        (|[rows]| on_rc::queens(rows, &Sexp::Nil, &Sexp::Nil), |&count| count),
    );
    table.row(
        ("A rewriter in the style of Boyer's", "rewriter", 0),
        [inputs["term"][0].clone(), inputs["lemmas"].clone()],
        (|[term, lemmas]| ours::rewrite(term, lemmas).unwrap(), of_tree),
        (|[term, lemmas]| on_rc::rewrite(term, lemmas), Sexp::digest),
    );
    let [to_chez, to_rc] = table.ratios.map(|column| [geometric_mean(&column)]);
    harness.row("**geometric mean**", &[&to_chez, &to_rc]);
}
