//! Whether typed patterns leave out no length of a list.

use std::rc::Rc;

use super::notation::{Element, Notation};
use super::pattern::{Capture, Demand, Pattern};

/// The way to a part: the index of a subject, and then `true` for each car and `false` for each cdr.
#[derive(Clone, PartialEq)]
pub struct Path {
    pub subject: usize,
    pub steps: Vec<bool>,
}

/// What a pattern is sure to match.
#[derive(Clone)]
enum Cover {
    All,
    Empty,
    Pair(Rc<[Self; 2]>),
    /// Any of these. A literal or a test is sure of nothing, and has none.
    Either(Vec<Self>),
}

impl Cover {
    fn of(pattern: &Pattern) -> Self {
        match pattern {
            Notation::Hole(Capture { demand: Demand::Nothing, test: None, .. }) => Self::All,
            Notation::Hole(Capture { demand: Demand::OneOf(all), test: None, .. }) => {
                Self::Either(all.iter().map(Self::of).collect())
            }
            Notation::List(elements, tail) => {
                let before = |rest: Self, element: &Element<Capture>| match element.is_spliced {
                    true => Self::All,
                    false => Self::Pair(Rc::new([Self::of(&element.part), rest])),
                };
                elements.iter().rfold(Self::of(tail), before)
            }
            _ if pattern.is_null() => Self::Empty,
            _ => Self::Either(Vec::new()),
        }
    }
}

/// `rows` has a pattern for each subject. If they cover all, returns the elements that must be
/// tuples for that: only rustc can tell `(,a . ,b)` on a tuple from the same on a list.
pub fn tuples_for_full_cover(rows: &[&[Pattern]], subjects: usize) -> Option<Vec<Path>> {
    let rows = rows.iter().map(|row| row.iter().rev().map(Cover::of).collect()).collect();
    let paths = (0..subjects).rev().map(|subject| Path { subject, steps: Vec::new() }).collect();
    let mut tuples = Vec::new();
    covers(rows, paths, &mut tuples).then_some(tuples)
}

/// Each row has a cover for each of `paths`. The last is looked at first.
fn covers(mut rows: Vec<Vec<Cover>>, mut paths: Vec<Path>, tuples: &mut Vec<Path>) -> bool {
    if rows.iter().any(|row| row.iter().all(|cover| matches!(cover, Cover::All))) {
        return true;
    }
    let Some(path) = paths.pop() else { return false };
    let (mut if_empty, mut if_pair, mut has_empty, mut has_pair) = (vec![], vec![], false, false);
    while let Some(mut row) = rows.pop() {
        match row.pop() {
            Some(Cover::Either(all)) => {
                rows.extend(all.into_iter().map(|one| [&row[..], &[one]].concat()))
            }
            Some(Cover::Pair(parts)) => {
                has_pair = true;
                if_pair.push([row, parts.iter().rev().cloned().collect()].concat());
            }
            Some(Cover::Empty) => {
                has_empty = true;
                if_empty.push(row);
            }
            Some(Cover::All) | None => {
                if_pair.push([&row[..], &[Cover::All, Cover::All]].concat());
                if_empty.push(row);
            }
        }
    }
    let known = tuples.len();
    if !covers(if_empty, paths.clone(), tuples) {
        tuples.truncate(known);
        if has_empty || !has_pair || !path.steps.contains(&true) {
            return false;
        }
        tuples.push(path.clone());
    }
    let step = |is_car: bool| Path { steps: [&path.steps[..], &[is_car]].concat(), ..path };
    paths.extend([step(false), step(true)]);
    !(has_pair || has_empty) || covers(if_pair, paths, tuples)
}
