//! Checks that typed patterns leave out no list, by the usual exhaustiveness check on a pattern matrix.
//!
//! The matrix has a row for each arm, and a column for each part still to be examined. The check
//! takes one column, and considers the two things that its part can be:
//!
//! - If it is empty, the rows with `()` or a wildcard there must cover the other columns.
//! - If it is a pair, so must the rows with a pair or a wildcard, with two new columns for its fields.
//!
//! A macro cannot see whether `(,a . ,b)` meets a list or a tuple. A tuple is never empty, so where
//! only the empty case is missing, the part is reported as a *required tuple*, for rustc to check.

use std::rc::Rc;

use super::notation::Notation;
use super::pattern::{Pattern, Requirement};

/// The way from a subject to one of its parts.
#[derive(Clone)]
pub struct PartPath {
    /// The index of the subject.
    pub subject: usize,
    pub steps: Vec<Field>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Field {
    Car,
    Cdr,
}

impl PartPath {
    fn then(&self, field: Field) -> Self {
        let mut longer = self.clone();
        longer.steps.push(field);
        longer
    }

    /// Whether the part is within an element. The subject and its tails are always lists.
    fn may_be_tuple(&self) -> bool {
        self.steps.contains(&Field::Car)
    }
}

/// What a pattern is certain to match, whatever its tests say.
#[derive(Clone)]
enum Cover {
    Anything,
    EmptyList,
    Pair { car: Rc<Self>, cdr: Rc<Self> },
    AnyOf(Vec<Self>),
}

impl Cover {
    /// The cover of a literal or a test, which may always fail.
    const NOTHING: Self = Self::AnyOf(Vec::new());

    fn of(pattern: &Pattern) -> Self {
        match pattern {
            Notation::Hole(hole) if hole.test.is_none() => match &hole.requirement {
                Requirement::Anything => Self::Anything,
                Requirement::OneOf(alternatives) => {
                    Self::AnyOf(alternatives.iter().map(Self::of).collect())
                }
                _ => Self::NOTHING,
            },
            Notation::List(elements, tail) => {
                let mut rest = Self::of(tail);
                for element in elements.iter().rev() {
                    // A typed pattern has `,@` only at its end, where it matches any rest.
                    rest = if element.is_spliced {
                        Self::Anything
                    } else {
                        Self::Pair { car: Rc::new(Self::of(&element.part)), cdr: Rc::new(rest) }
                    };
                }
                rest
            }
            Notation::Atom(atom) if atom.is_null() => Self::EmptyList,
            _ => Self::NOTHING,
        }
    }
}

/// One cover for each column. The columns are a stack, so the last is examined first.
type Row = Vec<Cover>;

/// Returns the required tuples if the rows cover all subjects, and otherwise `None`.
///
/// Each row has one pattern for each of the subjects.
pub fn check_coverage(rows: &[&Vec<Pattern>], subject_count: usize) -> Option<Vec<PartPath>> {
    let rows = rows.iter().map(|row| row.iter().rev().map(Cover::of).collect()).collect();
    let whole_subject = |subject| PartPath { subject, steps: Vec::new() };
    let columns = (0..subject_count).rev().map(whole_subject).collect();
    check_matrix(rows, columns)
}

/// Returns the required tuples if the rows cover all values of the columns, and otherwise `None`.
fn check_matrix(rows: Vec<Row>, mut columns: Vec<PartPath>) -> Option<Vec<PartPath>> {
    let matches_anything = |row: &Row| row.iter().all(|cover| matches!(cover, Cover::Anything));
    if rows.iter().any(matches_anything) {
        return Some(Vec::new());
    }
    let column = columns.pop()?;
    let cases = Cases::split_last_column(rows);

    let mut required_tuples = match check_matrix(cases.if_empty, columns.clone()) {
        Some(required_tuples) => required_tuples,
        // No pattern treats the part as a list, so it may be a tuple, which has no empty case.
        None if cases.has_pair_pattern && !cases.has_empty_pattern && column.may_be_tuple() => {
            vec![column.clone()]
        }
        None => return None,
    };
    // If the column has only wildcards, the two cases are the same, and the first has been checked.
    if cases.has_pair_pattern || cases.has_empty_pattern {
        columns.extend([column.then(Field::Cdr), column.then(Field::Car)]);
        required_tuples.extend(check_matrix(cases.if_pair, columns)?);
    }
    Some(required_tuples)
}

/// The rows that remain for each case of one column.
#[derive(Default)]
struct Cases {
    /// The rows that match if the part is empty, without its column.
    if_empty: Vec<Row>,
    /// The rows that match if the part is a pair, with columns for its cdr and car in place of its own.
    if_pair: Vec<Row>,
    has_empty_pattern: bool,
    has_pair_pattern: bool,
}

impl Cases {
    /// Sorts the rows by what they match in the last column.
    fn split_last_column(mut rows: Vec<Row>) -> Self {
        let mut cases = Self::default();
        while let Some(mut row) = rows.pop() {
            match row.pop().expect("each row has a cover for each column") {
                // Each alternative becomes a row of its own, and is sorted on a later pass.
                Cover::AnyOf(alternatives) => {
                    rows.extend(alternatives.into_iter().map(|cover| extended(&row, &[cover])));
                }
                Cover::EmptyList => {
                    cases.has_empty_pattern = true;
                    cases.if_empty.push(row);
                }
                Cover::Pair { car, cdr } => {
                    cases.has_pair_pattern = true;
                    cases.if_pair.push(extended(&row, &[Cover::clone(&cdr), Cover::clone(&car)]));
                }
                Cover::Anything => {
                    cases.if_pair.push(extended(&row, &[Cover::Anything, Cover::Anything]));
                    cases.if_empty.push(row);
                }
            }
        }
        cases
    }
}

fn extended(row: &[Cover], more: &[Cover]) -> Row {
    [row, more].concat()
}
