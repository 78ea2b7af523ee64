//! Showing random-access pairs to the procedures that take ordinary ones.
//!
//! Each function gives back its argument unless that has random-access pairs where it looks.

use scheme_lists::prelude::*;

use crate::bindings::RaChain;
use crate::error::Result;
use crate::stack;

/// With ordinary pairs along the cdrs.
pub fn spine(list: &MutValue) -> Result<MutValue> {
    let mut whole = list.clone();
    let mut ends = Vec::new();
    while RaChain::is_in_use()
        && let End::Dotted(end) = whole.iter().end()
        && let Some(chain) = end.downcast_ref::<RaChain>()
    {
        if let Some(first) = ends.iter().position(|(known, _)| is_eq(known, &end)) {
            let (_, lead) = ends[first];
            set_cdr(&last_pair(&whole)?, list_tail(&whole, lead)?)?;
            break;
        }
        ends.push((end.clone(), count_pairs(&whole)));
        whole = cons_star(&whole, chain.to_linear()?);
    }
    Ok(whole)
}

/// With ordinary pairs along the cdrs, and along those of each element.
pub fn rows(list: &MutValue) -> Result<MutValue> {
    elements(list, spine)
}

/// With ordinary pairs along the cdrs, and an ordinary first pair in each element.
pub fn entries(list: &MutValue) -> Result<MutValue> {
    elements(list, |entry| opened(entry, 1))
}

/// With ordinary pairs throughout.
pub fn tree(datum: &MutValue) -> Result<MutValue> {
    stack::check()?;
    elements(datum, tree)
}

fn elements(list: &MutValue, convert: fn(&MutValue) -> Result<MutValue>) -> Result<MutValue> {
    let list = spine(list)?;
    if !RaChain::is_in_use() || !is_list(&list) {
        return Ok(list);
    }
    let converted = try_map(convert, &list)?;
    Ok(if list_eq(is_eq, [&list, &converted])? { list } else { converted })
}

/// With ordinary pairs for the first `steps` cars and cdrs, and all beyond them as it was.
pub fn opened(datum: &MutValue, steps: usize) -> Result<MutValue> {
    let (first, rest) = match datum.downcast_ref::<RaChain>() {
        _ if steps == 0 || !RaChain::is_in_use() => return Ok(datum.clone()),
        Some(chain) => chain.split()?,
        None if steps > 1 && datum.is_pair() => car_cdr(datum)?,
        None => return Ok(datum.clone()),
    };
    Ok(cons(opened(&first, steps - 1)?, opened(&rest, steps - 1)?))
}
