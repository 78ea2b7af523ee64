//! The procedures of SRFI 101, for random-access lists. `mod.rs` explains the rows.
//!
//! The library's `ra` functions work on a `RaList`. Here that is the `items` of a *chain*, which
//! also has an end: the cdr of its last pair. `with_items` gives a result the end of an argument.

use scheme_lists::prelude::*;

use crate::arguments::Arguments;
use crate::error::Result;
use crate::procedure::Builtin;
use crate::ra_chain::{Items, RaChain};
use crate::results::{IntoScheme, Values};

pub const ALL: &[Builtin] = builtins! {
    ["ra:cons" ra::cons] (car: any, cdr: chain) => cdr.with_items(f(car, cdr.items.clone()));
    [
        "ra:car" ra::car, "ra:cdr" ra::cdr,
        "ra:caar" ra::caar, "ra:cadr" ra::cadr, "ra:cdar" ra::cdar, "ra:cddr" ra::cddr,
        "ra:caaar" ra::caaar, "ra:caadr" ra::caadr, "ra:cadar" ra::cadar, "ra:caddr" ra::caddr,
        "ra:cdaar" ra::cdaar, "ra:cdadr" ra::cdadr, "ra:cddar" ra::cddar, "ra:cdddr" ra::cdddr,
        "ra:caaaar" ra::caaaar, "ra:caaadr" ra::caaadr, "ra:caadar" ra::caadar, "ra:caaddr" ra::caaddr,
        "ra:cadaar" ra::cadaar, "ra:cadadr" ra::cadadr, "ra:caddar" ra::caddar, "ra:cadddr" ra::cadddr,
        "ra:cdaaar" ra::cdaaar, "ra:cdaadr" ra::cdaadr, "ra:cdadar" ra::cdadar, "ra:cdaddr" ra::cdaddr,
        "ra:cddaar" ra::cddaar, "ra:cddadr" ra::cddadr, "ra:cdddar" ra::cdddar, "ra:cddddr" ra::cddddr,
    ] (pair: nested_ra_pairs) => f(&pair)?;
    ["ra:pair?" ra::is_pair] (object: chain) => f(&object.items);
    ["ra:null?" ra::is_null, "ra:list?" ra::is_list]
    (object: chain) => f(&object.items) && object.is_proper();
    ["ra:equal?" ra::is_equal] (a: any, b: any) => {
        match (a.downcast_ref::<RaChain>(), b.downcast_ref::<RaChain>()) {
            // Comparing the items directly saves copying both lists to ordinary pairs.
            (Some(a), Some(b)) if a.is_proper() && b.is_proper() => f(&a.items, &b.items),
            _ => f(&a, &b),
        }
    };

    ["ra:list" ra::list] (items: many any) => f(items);
    ["ra:make-list" ra::make_list] (k: index, fill: optional any) => f(k, fill.unwrap_or(0.into()))?;
    ["ra:length" ra::length, "ra:reverse" ra::reverse] (list: proper_items) => f(&list)?;
    ["ra:length<=?" ra::is_length_le] (object: chain, k: index) => f(&object.items, k);
    ["ra:append"] (chains: many chain) => append_chains(&chains)?;

    ["ra:list-ref" ra::list_ref] (pair: chain, k: index) => f(&pair.items, k)?;
    ["ra:list-tail" ra::list_tail] (object: chain, k: index) => object.with_items(f(&object.items, k)?);
    ["ra:list-set" ra::list_set] (pair: chain, k: index, item: any) => pair.with_items(f(&pair.items, k, item)?);
    ["ra:list-ref/update" ra::list_ref_update] (pair: chain, k: index, update: procedure) => {
        let (old, items) = f(&pair.items, k, update.unary())?;
        Values::pack([old, pair.with_items(items).into_scheme()])
    };
    ["ra:map" ra::map_n]
    (procedure: procedure, lists: many proper_items) => f(procedure.n_ary(), &lists)?;
    ["ra:for-each" ra::for_each_n] (procedure: procedure, lists: many proper_items) => {
        f(|elements| drop(procedure.call(elements)), &lists)?
    };

    [
        "ra:random-access-list->linear-access-list" ra::random_access_list_to_linear_access_list,
    ] (list: proper_items) => f::<MutValue>(&list)?;
    [
        "ra:linear-access-list->random-access-list" ra::linear_access_list_to_random_access_list,
    ] (list: list) => f(&list)?;
};

/// Joins the chains. As with Scheme's `append`, only the last may be dotted, and its end becomes the
/// end of the result: `(1 2)` and `(3 . 4)` give `(1 2 3 . 4)`.
fn append_chains(chains: &[RaChain]) -> Result<MutValue> {
    let Some((last, others)) = chains.split_last() else { return Ok(MutValue::NIL) };
    if !others.iter().all(RaChain::is_proper) {
        let message = "ra:append: expected all but the last to be proper random-access lists";
        return Err(Error::custom(message));
    }

    let items = ra::append_n(chains.iter().map(|chain| &chain.items))?;
    Ok(last.with_items(items).into_scheme())
}

/// The kinds of parameter that only this module uses.
impl Arguments<'_> {
    /// Takes any value as a chain, which may have no items.
    fn chain(&mut self) -> Result<RaChain> {
        Ok(RaChain::from_value(&self.any()?))
    }

    /// Takes a proper random-access list, which may be `()`, and returns its items.
    fn proper_items(&mut self) -> Result<Items> {
        self.take_as("a proper random-access list", |argument| {
            let chain = RaChain::from_value(argument);
            if chain.is_proper() { Some(chain.items) } else { None }
        })
    }

    /// Takes an argument as `nested_pairs` does, but its outermost pair must be a random-access pair.
    fn nested_ra_pairs(&mut self) -> Result<MutValue> {
        if let Some(argument) = self.peek()
            && argument.downcast_ref::<RaChain>().is_none()
        {
            return Err(self.error(format!("expected a random-access pair, found {argument}")));
        }
        self.nested_pairs()
    }
}
