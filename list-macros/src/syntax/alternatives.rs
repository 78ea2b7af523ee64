//! Makes a failed test go on to the next alternative, as it does in Rust's `match`.
//!
//! A compiled pattern never backtracks: `,{a | b}` commits to the first alternative that matches.
//! That is wrong if a later test uses a variable that the alternatives bind. So such a pattern is
//! *distributed*, which means written out once for each alternative:
//!
//! ```text
//! (f ,{(,x ,_) | (,_ ,x)}) if test(x)   becomes   (f (,x ,_)) | (f (,_ ,x)) if test(x)
//! ```
//!
//! Here `tests` is the Rust code of all the tests in an arm, and of its guard.

use proc_macro2::TokenStream;

use super::notation::{Element, Notation};
use super::pattern::{Pattern, PatternHole, Requirement};
use super::rust_code::first_mention;

/// The generated code grows with the product of the numbers of alternatives, so that is limited.
pub const MAX_COMBINATIONS: usize = 64;

/// Returns the patterns to try in turn in place of this one, or `None` if they are too many.
pub fn distribute(pattern: &Pattern, tests: &TokenStream) -> Option<Vec<Pattern>> {
    match pattern {
        Notation::Hole(
            hole @ PatternHole { requirement: Requirement::OneOf(alternatives), .. },
        ) => distribute_hole(hole, alternatives, tests),
        Notation::Atom(_) | Notation::Hole(_) => Some(vec![pattern.clone()]),
        Notation::List(elements, tail) => {
            let element_lists = distribute_elements(elements, tests)?;
            let tails = distribute(tail, tests)?;
            product(&element_lists, &tails, |elements, tail| {
                Notation::List(elements.clone(), Box::new(tail.clone()))
            })
        }
        Notation::Vector(elements) => {
            let element_lists = distribute_elements(elements, tests)?;
            Some(element_lists.into_iter().map(Notation::Vector).collect())
        }
    }
}

/// Returns a copy of the hole for each of its alternatives if a test uses their variables, and
/// otherwise one hole with all of them.
fn distribute_hole(
    hole: &PatternHole,
    alternatives: &[Pattern],
    tests: &TokenStream,
) -> Option<Vec<Pattern>> {
    let mut distributed = Vec::new();
    for alternative in alternatives {
        distributed.extend(distribute(alternative, tests)?);
    }
    let hole_with = |alternatives: Vec<Pattern>| {
        Notation::Hole(PatternHole {
            requirement: Requirement::OneOf(alternatives),
            ..hole.clone()
        })
    };
    // All alternatives bind the same variables.
    let is_tested = first_mention(tests, &alternatives[0].variables()).is_some();
    if is_tested {
        Some(distributed.into_iter().map(|alternative| hole_with(vec![alternative])).collect())
    } else {
        Some(vec![hole_with(distributed)])
    }
}

/// Returns one list of elements for each combination of the elements' own distributed patterns.
fn distribute_elements(
    elements: &[Element<PatternHole>],
    tests: &TokenStream,
) -> Option<Vec<Vec<Element<PatternHole>>>> {
    let mut combinations = vec![Vec::new()];
    for (index, element) in elements.iter().enumerate() {
        let mut choices = distribute(&element.part, tests)?;
        // An element that is matched in a loop chooses anew on each pass, so its choices stay together.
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

/// Whether the element at `index` is itself a run, or lies between two runs as in `,@_ x ,@_`.
fn is_repeated_or_searched(elements: &[Element<PatternHole>], index: usize) -> bool {
    let has_run = |some: &[Element<PatternHole>]| some.iter().any(|element| !element.is_single());
    has_run(&elements[..=index]) && has_run(&elements[index..])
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
