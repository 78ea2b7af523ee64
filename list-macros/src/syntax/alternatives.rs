//! Making a failed test go on to the next alternative, as in Rust's `match`.
//!
//! The compiled pattern never backs up. So where a test looks at what alternatives bind, the
//! pattern round them is written out once for each.

use proc_macro2::TokenStream;

use super::notation::{Element, Notation};
use super::pattern::{Capture, Demand, Pattern};
use super::slips::mentioned;

/// The code grows with their product.
pub const MOST_WAYS: usize = 64;

/// The patterns to try in turn, given the code of all the tests. `None` if they are too many.
pub fn ways(pattern: &Pattern, tests: &TokenStream) -> Option<Vec<Pattern>> {
    Some(match pattern {
        Notation::Hole(Capture { name, demand: Demand::OneOf(all), test }) => {
            let each = all.iter().map(|one| ways(one, tests)).collect::<Option<Vec<_>>>()?.concat();
            let with = |all| {
                let (name, test) = (name.clone(), test.clone());
                Notation::Hole(Capture { name, demand: Demand::OneOf(all), test })
            };
            match mentioned(tests, &all[0].variables()) {
                Some(_) => each.into_iter().map(|one| with(vec![one])).collect(),
                None => vec![with(each)],
            }
        }
        Notation::Atom(_) | Notation::Hole(_) => vec![pattern.clone()],
        Notation::List(elements, tail) => {
            product(&rows(elements, tests)?, &ways(tail, tests)?, |row, tail| {
                Notation::List(row.clone(), Box::new(tail.clone()))
            })?
        }
        Notation::Vector(elements) => {
            rows(elements, tests)?.into_iter().map(Notation::Vector).collect()
        }
    })
}

/// What is repeated or searched for makes its choice anew at each element.
fn rows(elements: &[Element<Capture>], tests: &TokenStream) -> Option<Vec<Vec<Element<Capture>>>> {
    let has_run = |some: &[Element<Capture>]| !some.iter().all(Element::is_single);
    let mut rows = vec![Vec::new()];
    for (index, element) in elements.iter().enumerate() {
        let mut parts = ways(&element.part, tests)?;
        if parts.len() > 1 && has_run(&elements[..=index]) && has_run(&elements[index..]) {
            let demand = Demand::OneOf(parts);
            parts = vec![Notation::Hole(Capture { name: None, demand, test: None })];
        }
        rows =
            product(&rows, &parts, |row, part| [&row[..], &[element.with(part.clone())]].concat())?;
    }
    Some(rows)
}

fn product<A, B, T>(left: &[A], right: &[B], join: impl Fn(&A, &B) -> T) -> Option<Vec<T>> {
    let pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
    (left.len() * right.len() <= MOST_WAYS).then(|| pairs.map(|(a, b)| join(a, b)).collect())
}
