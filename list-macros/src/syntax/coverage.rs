//! Checks that the patterns for a `List<T>` leave out no list, by the usual check on a pattern matrix.
//!
//! The matrix has a row for each arm, and a column for each part of the subject still to be
//! examined. Each entry is a *cover*: a pattern, reduced to the shapes that it is certain to match.
//! The check takes the last column, and considers the two things that its part can be:
//!
//! - If it is empty, the rows with `()` or a wildcard there must cover the other columns.
//! - If it is a pair, the rows with a pair or a wildcard must cover those, and also its cdr and its car.
//!
//! `(,a . ,b)` matches a Rust tuple as well as a list, and a macro cannot see which the part is. A
//! tuple is never empty. So where only the empty case is missing, the check passes, and reports the
//! part as a *required tuple*, whose type rustc then checks.

use std::rc::Rc;

use super::notation::{Element, Notation};
use super::pattern::{Pattern, PatternHole, Requirement};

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
    /// Returns the path to the car or the cdr of this part.
    fn child(&self, field: Field) -> Self {
        let mut longer = self.clone();
        longer.steps.push(field);
        longer
    }

    /// Whether the part is an element or is inside one, as opposed to the subject or one of its tails.
    fn is_within_element(&self) -> bool {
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
    /// The cover of a pattern that may fail on any shape.
    const NOTHING: Self = Self::AnyOf(Vec::new());

    /// Returns the shapes that the pattern is certain to match.
    ///
    /// A pattern that tests a value, such as `1`, `a`, `,{= x}` or `,{x if test}`, can fail whatever the
    /// shape is. So its cover is `NOTHING`.
    fn of(pattern: &Pattern) -> Self {
        match pattern {
            Notation::Hole(hole) if hole.test.is_none() => match &hole.requirement {
                Requirement::Anything => Self::Anything,
                Requirement::OneOf(alternatives) => {
                    Self::AnyOf(alternatives.iter().map(Self::of).collect())
                }
                _ => Self::NOTHING,
            },
            Notation::List(elements, tail) => Self::of_list(elements, tail),
            Notation::Atom(atom) if atom.is_null() => Self::EmptyList,
            Notation::Hole(_) | Notation::Atom(_) | Notation::Vector(_) => Self::NOTHING,
        }
    }

    /// Returns the cover of a list pattern, as a chain of pairs that is built from its end.
    fn of_list(elements: &[Element<PatternHole>], tail: &Pattern) -> Self {
        let mut rest = Self::of(tail);
        for element in elements.iter().rev() {
            // A pattern for a `List<T>` can have `,@` only at its end, where it matches any rest.
            rest = if element.is_spliced {
                Self::Anything
            } else {
                Self::Pair { car: Rc::new(Self::of(&element.part)), cdr: Rc::new(rest) }
            };
        }
        rest
    }
}

/// One cover for each column. The columns are a stack, so the last is examined first.
type Row = Vec<Cover>;

/// The error that some subjects match no row.
pub struct Uncovered;

/// Checks that the rows cover all subjects, and returns the required tuples.
///
/// Each row has one pattern for each of the subjects.
pub fn check_coverage(
    rows: &[&Vec<Pattern>],
    subject_count: usize,
) -> Result<Vec<PartPath>, Uncovered> {
    // The last column is examined first, so the subjects are reversed.
    let rows = rows.iter().map(|row| row.iter().rev().map(Cover::of).collect()).collect();
    let whole_subject = |subject| PartPath { subject, steps: Vec::new() };
    let columns = (0..subject_count).rev().map(whole_subject).collect();
    check_matrix(rows, columns)
}

/// Checks that the rows cover all values of the columns, and returns the required tuples.
fn check_matrix(rows: Vec<Row>, mut columns: Vec<PartPath>) -> Result<Vec<PartPath>, Uncovered> {
    let matches_anything = |row: &Row| row.iter().all(|cover| matches!(cover, Cover::Anything));
    if rows.iter().any(matches_anything) {
        // One row covers everything, so no part needs to be a tuple.
        return Ok(Vec::new());
    }
    // No column is left to examine, and no row has matched: this case is uncovered.
    let Some(column) = columns.pop() else { return Err(Uncovered) };
    let cases = Cases::split_last_column(rows);

    let has_only_wildcards = !cases.has_pair_pattern && !cases.has_empty_pattern;
    if has_only_wildcards {
        // Wildcards match an empty list and a pair alike, so it is enough to check one of the cases.
        return check_matrix(cases.if_empty, columns);
    }
    let mut required_tuples =
        check_empty_case(cases.if_empty, &columns, &column, cases.has_empty_pattern)?;
    required_tuples.extend(check_pair_case(cases.if_pair, columns, &column)?);
    Ok(required_tuples)
}

/// Checks the rows that remain if `part` is the empty list, and returns the required tuples.
///
/// The rows need not cover this case if `part` is a tuple, because a tuple is never empty. For example, the
/// arms `()` and `((,k . ,v) . ,rest)` miss a list whose first element is empty. The check then succeeds,
/// and returns that element as a required tuple.
fn check_empty_case(
    rows: Vec<Row>,
    other_columns: &[PartPath],
    part: &PartPath,
    has_empty_pattern: bool,
) -> Result<Vec<PartPath>, Uncovered> {
    // The subject and its tails are lists, and so is a part for which some arm has `()`.
    let may_be_tuple = part.is_within_element() && !has_empty_pattern;
    match check_matrix(rows, other_columns.to_vec()) {
        Err(Uncovered) if may_be_tuple => Ok(vec![part.clone()]),
        result => result,
    }
}

/// Checks the rows that remain if `part` is a pair. They end in covers for its cdr and its car.
fn check_pair_case(
    rows: Vec<Row>,
    mut columns: Vec<PartPath>,
    part: &PartPath,
) -> Result<Vec<PartPath>, Uncovered> {
    columns.push(part.child(Field::Cdr));
    columns.push(part.child(Field::Car));
    check_matrix(rows, columns)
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
    /// Removes the last column, and puts each row in the cases that its cover there matches.
    ///
    /// A row for the pair case gets two new columns. The car is last, so that it is examined next.
    /// The two flags record whether any row spells out that case, so a wildcard sets neither.
    fn split_last_column(mut rows: Vec<Row>) -> Self {
        let mut cases = Self::default();
        while let Some(mut row) = rows.pop() {
            match row.pop().expect("each row has a cover for each column") {
                // Each alternative becomes a row of its own, which this loop comes to later.
                Cover::AnyOf(alternatives) => {
                    for alternative in alternatives {
                        rows.push(extended_row(&row, &[alternative]));
                    }
                }
                Cover::EmptyList => {
                    cases.has_empty_pattern = true;
                    cases.if_empty.push(row);
                }
                Cover::Pair { car, cdr } => {
                    cases.has_pair_pattern = true;
                    let cdr_and_car = [Cover::clone(&cdr), Cover::clone(&car)];
                    cases.if_pair.push(extended_row(&row, &cdr_and_car));
                }
                Cover::Anything => {
                    cases.if_pair.push(extended_row(&row, &[Cover::Anything, Cover::Anything]));
                    cases.if_empty.push(row);
                }
            }
        }
        cases
    }
}

fn extended_row(row: &[Cover], more: &[Cover]) -> Row {
    [row, more].concat()
}
