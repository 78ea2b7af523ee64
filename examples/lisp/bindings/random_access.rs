//! SRFI 101, on the library's `RaList`.

use std::cell::OnceCell;
use std::sync::atomic::{AtomicBool, Ordering};

use scheme_lists::prelude::*;

use crate::arguments::{Arguments, IntoScheme};
use crate::error::{LispError, Result};
use crate::procedure::{Builtin, Values};

static IS_IN_USE: AtomicBool = AtomicBool::new(false);

type Items = RaList<MutValue>;

/// Random-access pairs, and whatever ends them. As a Scheme value, one with no pairs is
/// just that end.
pub struct RaChain {
    items: Items,
    end: MutValue,
    /// The same as ordinary pairs, made when it is first written or compared.
    stand_in: OnceCell<Option<MutValue>>,
}

impl Managed for RaChain {
    /// The items are left out: other chains may share them.
    fn trace(&self, tracer: &mut Tracer) {
        self.stand_in
            .get()
            .into_iter()
            .flatten()
            .chain([&self.end])
            .for_each(|part| tracer.visit(part));
    }

    fn stand_in(&self) -> Option<&MutValue> {
        self.stand_in.get_or_init(|| self.to_linear().ok()).as_ref()
    }
}

impl RaChain {
    fn new(items: Items, end: &MutValue) -> Self {
        Self { items, end: end.clone(), stand_in: OnceCell::new() }
    }

    /// Any value, as a chain of some pairs or none.
    fn of(value: &MutValue) -> Self {
        value.downcast_ref::<Self>().map_or_else(
            || Self::new(RaList::new(), value),
            |chain| chain.with(chain.items.clone()),
        )
    }

    fn with(&self, items: Items) -> Self {
        Self::new(items, &self.end)
    }

    pub fn to_linear(&self) -> Result<MutValue> {
        Ok(append_mut(&ra::random_access_list_to_linear_access_list(&self.items)?, &self.end)?)
    }

    pub fn is_proper(&self) -> bool {
        self.end.is_null()
    }

    pub fn split(&self) -> Result<(MutValue, MutValue)> {
        Ok((ra::car(&self.items)?, self.with(ra::cdr(&self.items)?).into_scheme()))
    }

    /// Whether any has been made. Until then no list need be searched for one.
    pub fn is_in_use() -> bool {
        IS_IN_USE.load(Ordering::Relaxed)
    }
}

impl IntoScheme for RaChain {
    fn into_scheme(self) -> MutValue {
        IS_IN_USE.store(true, Ordering::Relaxed);
        if self.items.is_empty() { self.end } else { MutValue::managed(self) }
    }
}

impl IntoScheme for Items {
    fn into_scheme(self) -> MutValue {
        RaChain::new(self, &MutValue::NIL).into_scheme()
    }
}

impl Arguments<'_> {
    fn chain(&mut self) -> Result<RaChain> {
        self.any().map(|value| RaChain::of(&value))
    }

    fn items(&mut self) -> Result<Items> {
        self.checked("a proper random-access list", |value| {
            Some(RaChain::of(value)).filter(RaChain::is_proper).map(|chain| chain.items)
        })
    }

    fn random_access_path(&mut self) -> Result<MutValue> {
        match self.peek().filter(|value| value.downcast_ref::<RaChain>().is_none()) {
            Some(value) => {
                Err(self.error(format_args!("expected a random-access pair, found {value}")))
            }
            None => self.path(),
        }
    }
}

pub const ALL: &[Builtin] = builtins! { f;
    ["ra:cons" ra::cons] (car: any, cdr: chain) => cdr.with(f(car, cdr.items.clone()));
    [
        "ra:car" ra::car, "ra:cdr" ra::cdr,
        "ra:caar" ra::caar, "ra:cadr" ra::cadr, "ra:cdar" ra::cdar, "ra:cddr" ra::cddr,
        "ra:caaar" ra::caaar, "ra:caadr" ra::caadr, "ra:cadar" ra::cadar, "ra:caddr" ra::caddr,
        "ra:cdaar" ra::cdaar, "ra:cdadr" ra::cdadr, "ra:cddar" ra::cddar, "ra:cdddr" ra::cdddr,
        "ra:caaaar" ra::caaaar, "ra:caaadr" ra::caaadr, "ra:caadar" ra::caadar, "ra:caaddr" ra::caaddr,
        "ra:cadaar" ra::cadaar, "ra:cadadr" ra::cadadr, "ra:caddar" ra::caddar, "ra:cadddr" ra::cadddr,
        "ra:cdaaar" ra::cdaaar, "ra:cdaadr" ra::cdaadr, "ra:cdadar" ra::cdadar, "ra:cdaddr" ra::cdaddr,
        "ra:cddaar" ra::cddaar, "ra:cddadr" ra::cddadr, "ra:cdddar" ra::cdddar, "ra:cddddr" ra::cddddr,
    ] (pair: random_access_path) => f(&pair)?;
    ["ra:pair?" ra::is_pair] (object: chain) => f(&object.items);
    ["ra:null?" ra::is_null, "ra:list?" ra::is_list] (object: chain) => f(&object.items) && object.end.is_null();
    ["ra:equal?" ra::is_equal] (a: any, b: any) => match (a.downcast_ref::<RaChain>(), b.downcast_ref::<RaChain>()) {
        (Some(a), Some(b)) if a.end.is_null() && b.end.is_null() => f(&a.items, &b.items),
        _ => f(&a, &b),
    };

    ["ra:list" ra::list] (items: many any) => f(items);
    ["ra:make-list" ra::make_list] (k: index, fill: optional any) => f(k, fill.unwrap_or(0.into()))?;
    ["ra:length" ra::length, "ra:reverse" ra::reverse] (list: items) => f(&list)?;
    ["ra:length<=?" ra::is_length_le] (object: chain, k: index) => f(&object.items, k);
    ["ra:append" ra::append_n] (chains: many chain) => match chains.split_last() {
        Some((last, front)) if front.iter().all(|chain| chain.end.is_null()) => {
            last.with(f(chains.iter().map(|chain| &chain.items))?).into_scheme()
        }
        Some(_) => return Err(LispError::new("ra:append: expected all but the last to be proper random-access lists")),
        None => MutValue::NIL,
    };

    ["ra:list-ref" ra::list_ref] (pair: chain, k: index) => f(&pair.items, k)?;
    ["ra:list-tail" ra::list_tail] (object: chain, k: index) => object.with(f(&object.items, k)?);
    ["ra:list-set" ra::list_set] (pair: chain, k: index, item: any) => pair.with(f(&pair.items, k, item)?);
    ["ra:list-ref/update" ra::list_ref_update] (pair: chain, k: index, update: procedure) => {
        let (old, items) = f(&pair.items, k, update.unary())?;
        Values::pack([old, pair.with(items).into_scheme()])
    };
    ["ra:map" ra::map_n] (procedure: procedure, lists: many items) => f(procedure.variadic(), &lists)?;
    ["ra:for-each" ra::for_each_n] (procedure: procedure, lists: many items) => f(|row| drop(procedure.call(row)), &lists)?;

    [
        "ra:random-access-list->linear-access-list" ra::random_access_list_to_linear_access_list,
    ] (list: items) => f::<MutValue>(&list)?;
    [
        "ra:linear-access-list->random-access-list" ra::linear_access_list_to_random_access_list,
    ] (list: list) => f(&list)?;
};
