//! The random-access pairs of SRFI 101 as Scheme values, on the library's `RaList`.
//!
//! A `RaList` is always a proper list, but the cdr of a random-access pair may be any value. So a
//! *chain* is a `RaList` of *items*, together with its *end*, which is the cdr of the last pair.
//! `(ra:cons 1 (ra:cons 2 3))` has the items `(1 2)` and the end `3`.

use std::cell::OnceCell;
use std::sync::atomic::{AtomicBool, Ordering};

use scheme_lists::prelude::*;

use crate::error::Result;
use crate::results::IntoScheme;

static IS_IN_USE: AtomicBool = AtomicBool::new(false);

pub type Items = RaList<MutValue>;

pub struct RaChain {
    pub items: Items,
    end: MutValue,
    /// A copy in ordinary pairs, made when the chain is first written or compared. It holds `None`
    /// if the copy would not fit in memory.
    stand_in: OnceCell<Option<MutValue>>,
}

impl RaChain {
    fn new(items: Items, end: &MutValue) -> Self {
        Self { items, end: end.clone(), stand_in: OnceCell::new() }
    }

    /// Returns any value as a chain. A value that is not a chain becomes the end of a chain with
    /// no items.
    pub fn from_value(value: &MutValue) -> Self {
        match value.downcast_ref::<Self>() {
            Some(chain) => chain.with_items(chain.items.clone()),
            None => Self::new(RaList::new(), value),
        }
    }

    /// Returns a chain with other items and the same end.
    pub fn with_items(&self, items: Items) -> Self {
        Self::new(items, &self.end)
    }

    /// Copies the items to ordinary pairs, which end in the chain's end.
    pub fn to_linear(&self) -> Result<MutValue> {
        let items = ra::random_access_list_to_linear_access_list(&self.items)?;
        append_mut(&items, &self.end)
    }

    pub fn is_proper(&self) -> bool {
        self.end.is_null()
    }

    pub fn car_and_cdr(&self) -> Result<(MutValue, MutValue)> {
        let first = ra::car(&self.items)?;
        let rest = self.with_items(ra::cdr(&self.items)?);
        Ok((first, rest.into_scheme()))
    }

    /// Returns whether the program has made any chain yet. Most programs never do, and then no
    /// argument has to be searched for chains.
    pub fn is_in_use() -> bool {
        IS_IN_USE.load(Ordering::Relaxed)
    }
}

impl Managed for RaChain {
    /// Reports the datums that this chain alone owns. The items are not among them, because other
    /// chains may share the nodes of the `RaList`.
    fn trace(&self, tracer: &mut Tracer) {
        if let Some(Some(stand_in)) = self.stand_in.get() {
            tracer.visit(stand_in);
        }
        tracer.visit(&self.end);
    }

    /// Gives the library ordinary pairs to write and compare in place of the chain.
    fn stand_in(&self) -> Option<&MutValue> {
        self.stand_in.get_or_init(|| self.to_linear().ok()).as_ref()
    }
}

impl IntoScheme for RaChain {
    /// A chain with no items has no pairs, so as a Scheme value it is just its end.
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
