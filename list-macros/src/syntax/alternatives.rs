//! Makes a failed `if` go on to the next alternative, as it does in Rust's `match`.
//!
//! A compiled pattern never backtracks: `,{a | b}` commits to the first alternative that matches.
//! That is wrong if a later `if` uses a variable that the alternatives bind. So such a pattern is
//! *distributed*, which means written out once for each alternative:
//!
//! ```text
//! (f ,{(,x ,_) | (,_ ,x)}) if test(x)   becomes   (f (,x ,_)) | (f (,_ ,x)) if test(x)
//! ```
//!
//! `conditions` is the Rust code of the arm's guard, and of each `if …` and `= …` in the pattern. A
//! function returns `None` if the result would be more than [`MAX_COMBINATIONS`] patterns.

use proc_macro2::{Span, TokenStream};
use syn::{Error, Result};

use super::notation::{Element, Notation};
use super::pattern::{Pattern, PatternHole, Requirement};
use super::rust_code::mentions_any;

/// The generated code grows with the product of the numbers of alternatives, so that is limited.
const MAX_COMBINATIONS: usize = 64;

/// Returns the patterns to try in turn in place of one pattern of an arm, or an error if they are
/// too many.
pub fn distribute_alternatives(
    pattern: Pattern,
    guard: Option<&TokenStream>,
    arm_span: Span,
) -> Result<Vec<Pattern>> {
    let mut conditions = pattern.conditions();
    if let Some(guard) = guard {
        conditions.extend(guard.clone());
    }
    if conditions.is_empty() {
        return Ok(vec![pattern]);
    }
    distribute(&pattern, &conditions).ok_or_else(|| {
        let message = format!(
            "the tests in this arm would have to try more than {MAX_COMBINATIONS} combinations \
             of alternatives; move some of the alternatives into a second match, after `=>`"
        );
        Error::new(arm_span, message)
    })
}

/// Returns the *choices* for `pattern`, which are the patterns to try in turn in its place.
///
/// A list or vector has one choice for each combination of the choices for its parts.
fn distribute(pattern: &Pattern, conditions: &TokenStream) -> Option<Vec<Pattern>> {
    match pattern {
        Notation::Hole(
            hole @ PatternHole { requirement: Requirement::OneOf(alternatives), .. },
        ) => distribute_hole(hole, alternatives, conditions),
        Notation::Atom(_) | Notation::Hole(_) => Some(vec![pattern.clone()]),
        Notation::List(elements, tail) => {
            let element_lists = distribute_elements(elements, conditions)?;
            let tails = distribute(tail, conditions)?;
            product(&element_lists, &tails, |elements, tail| {
                Notation::List(elements.clone(), Box::new(tail.clone()))
            })
        }
        Notation::Vector(elements) => {
            let element_lists = distribute_elements(elements, conditions)?;
            Some(element_lists.into_iter().map(Notation::Vector).collect())
        }
    }
}

/// Distributes the hole `,{a | b}`, whose `alternatives` are `a` and `b`.
///
/// If a condition uses a variable that they bind, the result is two patterns: a hole that matches `a`, and
/// one that matches `b`. Otherwise it is one hole that matches either.
fn distribute_hole(
    hole: &PatternHole,
    alternatives: &[Pattern],
    conditions: &TokenStream,
) -> Option<Vec<Pattern>> {
    // An alternative may have alternatives within it, so it is distributed first.
    let mut choices = Vec::new();
    for alternative in alternatives {
        choices.extend(distribute(alternative, conditions)?);
    }
    // All alternatives bind the same variables, so the first is enough.
    let bound_variables = alternatives[0].variables();
    if mentions_any(conditions, &bound_variables) {
        Some(choices.into_iter().map(|choice| with_alternatives(hole, vec![choice])).collect())
    } else {
        Some(vec![with_alternatives(hole, choices)])
    }
}

/// Returns a hole that has the name and the `if` of `hole`, and matches one of the `alternatives`.
fn with_alternatives(hole: &PatternHole, alternatives: Vec<Pattern>) -> Pattern {
    Notation::Hole(PatternHole { requirement: Requirement::OneOf(alternatives), ..hole.clone() })
}

/// Distributes each element of a list or vector, and returns every way to pick one choice for each.
///
/// If the first element has the choices `a` and `b`, and the second only `c`, the result is
/// `[[a, c], [b, c]]`.
fn distribute_elements(
    elements: &[Element<PatternHole>],
    conditions: &TokenStream,
) -> Option<Vec<Vec<Element<PatternHole>>>> {
    let mut combinations = vec![Vec::new()];
    for (index, element) in elements.iter().enumerate() {
        let choices = choices_for_element(elements, index, conditions)?;
        combinations = product(&combinations, &choices, |earlier_elements, choice| {
            let mut combination = earlier_elements.clone();
            combination.push(element.with_part(choice.clone()));
            combination
        })?;
    }
    Some(combinations)
}

/// Returns the patterns to try in turn in place of the element at `index`.
///
/// In `(,{a | b} ...)` and `(,@_ ,{a | b} ,@_)`, the hole is tried on many elements of the subject, and
/// each try must be free to choose `a` or `b`. So there the patterns are joined into one hole again.
fn choices_for_element(
    elements: &[Element<PatternHole>],
    index: usize,
    conditions: &TokenStream,
) -> Option<Vec<Pattern>> {
    let element = &elements[index];
    let choices = distribute(&element.part, conditions)?;
    let is_tried_on_many = element.is_repeated() || is_between_repetitions(elements, index);
    if is_tried_on_many && choices.len() > 1 {
        let one_hole = PatternHole::unnamed(Requirement::OneOf(choices));
        return Some(vec![Notation::Hole(one_hole)]);
    }
    Some(choices)
}

/// Whether the element at `index` has a repetition on each side, as `x` has in `(,@_ x ,@_)`.
fn is_between_repetitions(elements: &[Element<PatternHole>], index: usize) -> bool {
    elements[..index].iter().any(Element::is_repeated)
        && elements[index + 1..].iter().any(Element::is_repeated)
}

/// Joins each left item with each right item, or returns `None` if that makes too many combinations.
fn product<A, B, T>(lefts: &[A], rights: &[B], join: impl Fn(&A, &B) -> T) -> Option<Vec<T>> {
    if lefts.len() * rights.len() > MAX_COMBINATIONS {
        return None;
    }
    let mut combinations = Vec::new();
    for left in lefts {
        for right in rights {
            combinations.push(join(left, right));
        }
    }
    Some(combinations)
}
