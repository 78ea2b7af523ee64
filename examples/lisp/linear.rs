//! Copies random-access pairs to ordinary pairs, which SRFI 101 calls *linear-access* pairs.
//!
//! A program may pass a random-access list wherever it may pass a list, as in
//! `(cadr (cons 0 (ra:list 1 2)))`. But to the library's procedures, a *chain* of random-access
//! pairs (`RaChain`) is an atom, so they would see a dotted list that ends in that atom.
//!
//! Each function here returns a datum equal to its argument, with ordinary pairs in the parts that
//! some procedures look at. An argument with no chains in those parts needs no copy, and that
//! matters to procedures that change their argument or return a part of it.

use std::collections::HashMap;

use scheme_lists::{Eqv, prelude::*};

use crate::error::Result;
use crate::ra_chain::RaChain;
use crate::stack;

/// Returns the list with ordinary pairs along its cdrs.
///
/// As long as the result ends in a chain, that chain is replaced by a copy. It takes a loop,
/// because a chain may end in ordinary pairs that lead to another chain.
pub fn list(original: &MutValue) -> Result<MutValue> {
    let mut result = original.clone();
    if !RaChain::is_in_use() {
        return Ok(result);
    }

    // For each chain that has been copied, this has the index of its first element in the result.
    let mut starts = HashMap::new();
    while let End::Dotted(end) = result.iter().end()
        && let Some(chain) = end.downcast_ref::<RaChain>()
    {
        let start = count_pairs(&result);
        if let Some(earlier_start) = starts.insert(Eqv(end.clone()), start) {
            // This chain has been copied before, so the list is circular. The copy loops back too.
            set_cdr(&last_pair(&result)?, list_tail(&result, earlier_start)?)?;
            break;
        }

        // `cons_star` copies the elements so far, and puts the chain's copy after them.
        result = cons_star(&result, chain.to_linear()?);
    }
    Ok(result)
}

/// Returns the list with ordinary pairs along its cdrs, and along the cdrs of each element.
pub fn list_of_lists(lists: &MutValue) -> Result<MutValue> {
    convert_elements(lists, list)
}

/// Returns the list with ordinary pairs along its cdrs, and an ordinary pair as each entry.
pub fn alist(entries: &MutValue) -> Result<MutValue> {
    convert_elements(entries, pair)
}

/// Returns the datum with ordinary pairs at every depth.
pub fn tree(datum: &MutValue) -> Result<MutValue> {
    stack::check()?;
    convert_elements(datum, tree)
}

/// Returns the datum with an ordinary first pair. Its car and cdr stay as they are.
pub fn pair(datum: &MutValue) -> Result<MutValue> {
    nested_pairs(datum, 1)
}

/// Returns the datum with ordinary pairs in its first `depth` levels of cars and cdrs. `cadr`, for
/// example, needs a depth of 2. Deeper parts stay as they are.
pub fn nested_pairs(datum: &MutValue, depth: usize) -> Result<MutValue> {
    if depth == 0 || !RaChain::is_in_use() {
        return Ok(datum.clone());
    }

    let (first, rest) = match datum.downcast_ref::<RaChain>() {
        Some(chain) => chain.car_and_cdr()?,
        // This pair is already ordinary, but the levels below it may have chains.
        None if datum.is_pair() && depth > 1 => car_cdr(datum)?,
        None => return Ok(datum.clone()),
    };
    Ok(cons(nested_pairs(&first, depth - 1)?, nested_pairs(&rest, depth - 1)?))
}

/// Returns the list with ordinary pairs along its cdrs, and with `convert` applied to each element.
/// A dotted or circular list cannot be mapped, so its elements stay as they are.
fn convert_elements(
    original: &MutValue,
    convert: fn(&MutValue) -> Result<MutValue>,
) -> Result<MutValue> {
    let may_have_chains = RaChain::is_in_use();
    if !may_have_chains {
        return Ok(original.clone());
    }
    // This module's `list` replaces any chains along the cdrs.
    let ordinary = list(original)?;
    if !is_proper_list(&ordinary) {
        return Ok(ordinary);
    }

    let converted = try_map(convert, &ordinary)?;
    // `try_map` always copies. If no element has changed, the caller gets the old pairs instead.
    let is_unchanged = list_eq(is_eq, [&ordinary, &converted])?;
    Ok(if is_unchanged { ordinary } else { converted })
}
