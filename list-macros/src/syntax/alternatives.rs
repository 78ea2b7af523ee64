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

/// Returns the patterns to try in turn in place of this one: each combination of those for its parts.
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
/// If a condition uses their variables, the result is two holes, one with `a` and one with `b`.
/// Otherwise it is one hole with both. Each hole keeps the name and the `if` of the original.
fn distribute_hole(
    hole: &PatternHole,
    alternatives: &[Pattern],
    conditions: &TokenStream,
) -> Option<Vec<Pattern>> {
    // An alternative may have alternatives within it, so it is distributed first.
    let mut distributed = Vec::new();
    for alternative in alternatives {
        distributed.extend(distribute(alternative, conditions)?);
    }
    let hole_with = |alternatives: Vec<Pattern>| {
        Notation::Hole(PatternHole {
            requirement: Requirement::OneOf(alternatives),
            ..hole.clone()
        })
    };
    // All alternatives bind the same variables, so the first is enough.
    if mentions_any(conditions, &alternatives[0].variables()) {
        Some(distributed.into_iter().map(|alternative| hole_with(vec![alternative])).collect())
    } else {
        Some(vec![hole_with(distributed)])
    }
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
        let mut choices = distribute(&element.part, conditions)?;
        // `(,{a | b} ...)` matches `(a b)`, but neither `(a ...)` nor `(b ...)` does. So an element
        // that is tried on many elements of the subject keeps its choices together, in one hole.
        if choices.len() > 1 && is_repeated_or_searched(elements, index) {
            choices = vec![Notation::Hole(PatternHole::unnamed(Requirement::OneOf(choices)))];
        }
        combinations = product(&combinations, &choices, |earlier_elements, choice| {
            let mut combination = earlier_elements.clone();
            combination.push(element.with_part(choice.clone()));
            combination
        })?;
    }
    Some(combinations)
}

/// Whether the element at `index` has a `,@` or `...`, or is searched for, as `x` is in `,@_ x ,@_`.
fn is_repeated_or_searched(elements: &[Element<PatternHole>], index: usize) -> bool {
    let is_searched = elements[..index].iter().any(Element::is_repeated)
        && elements[index + 1..].iter().any(Element::is_repeated);
    elements[index].is_repeated() || is_searched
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
