//! Datum labels: `#0=` and `#0#`.

use std::collections::BTreeMap;

use super::ReadErrorKind;
use crate::repr::{AddressMap, Held};
use crate::{Datum, Mode, MutValue};

type Fault = (ReadErrorKind, String);

/// The labels of one top-level datum.
pub(super) struct Labels<M: Mode> {
    labels: BTreeMap<u64, Label<M>>,
    /// The bytes that references would add to the text if they were written out.
    expansion: usize,
    /// Pairs that stand for datums that were still being read, with their labels, by address.
    placeholders: AddressMap<(Datum<M>, u64)>,
}

enum Label<M: Mode> {
    /// With the place where it starts in the text written out.
    Open(usize),
    /// With the length of its text written out.
    Closed(Datum<M>, usize),
}

impl<M: Mode> Labels<M> {
    pub fn new() -> Self {
        Self { labels: BTreeMap::new(), expansion: 0, placeholders: AddressMap::default() }
    }

    pub fn open(&mut self, number: u64, index: usize) -> Result<(), Fault> {
        match self.labels.insert(number, Label::Open(index.saturating_add(self.expansion))) {
            None => Ok(()),
            Some(_) => Err((
                ReadErrorKind::Syntax,
                format!("`#{number}=` is defined twice; use another number"),
            )),
        }
    }

    pub fn close(&mut self, number: u64, index: usize, datum: &Datum<M>) -> Result<(), Fault> {
        if self.placeholders.get(&datum.address()).is_some_and(|&(_, label)| label == number) {
            return Err((ReadErrorKind::Syntax, format!("`#{number}=` labels nothing but itself")));
        }
        if let Some(label) = self.labels.get_mut(&number)
            && let Label::Open(start) = *label
        {
            *label = Label::Closed(datum.clone(), index.saturating_add(self.expansion) - start);
        }
        Ok(())
    }

    pub fn refer(&mut self, number: u64, limit: usize) -> Result<Datum<M>, Fault> {
        match self.labels.get(&number) {
            None => {
                Err((ReadErrorKind::Syntax, format!("`#{number}#` has no `#{number}=` before it")))
            }
            Some(Label::Closed(datum, size)) => {
                self.expansion = self.expansion.saturating_add(*size);
                if self.expansion > limit {
                    let message = format!(
                        "labels would grow this datum by more than the limit of {limit} bytes; see `ReadOptions::max_label_expansion`"
                    );
                    return Err((ReadErrorKind::Limit, message));
                }
                Ok(datum.clone())
            }
            Some(Label::Open(_)) if M::MUTABLE => {
                let placeholder = Datum::new_pair(Datum::NIL, Datum::NIL);
                self.placeholders.insert(placeholder.address(), (placeholder.clone(), number));
                Ok(placeholder)
            }
            Some(Label::Open(_)) => {
                let message = format!(
                    "`#{number}#` makes the datum circular, which a `Value` cannot be; use a `MutValue`"
                );
                Err((ReadErrorKind::Syntax, message))
            }
        }
    }

    /// Closes the cycles of a finished datum, by replacing its placeholders. A label in a datum
    /// comment can carry a placeholder out to the root, so that is resolved too.
    pub fn patch(&self, root: Datum<M>) -> Datum<M> {
        if self.placeholders.is_empty() {
            return root;
        }
        let root = self.resolve(root.address()).cloned().unwrap_or(root);
        let mut seen = AddressMap::default();
        let mut pending = Vec::from_iter(M::as_mutable(&root).cloned());
        while let Some(container) = pending.pop() {
            let container = Held::new(&container);
            for (index, child) in (0..).map_while(|index| container.child(index)).enumerate() {
                let mut child: MutValue = child.into_owned();
                if let Some(datum) = self.resolve(child.address()).and_then(M::as_mutable) {
                    child = datum.clone();
                    container.store(index, child.clone());
                }
                if child.is_container() && seen.insert(child.address(), ()).is_none() {
                    pending.push(child);
                }
            }
        }
        root
    }

    /// What a placeholder stands for. That may be a placeholder for a label further out.
    fn resolve(&self, mut address: usize) -> Option<&Datum<M>> {
        let mut resolved = None;
        while let Some(Label::Closed(datum, _)) =
            self.placeholders.get(&address).map(|(_, number)| &self.labels[number])
        {
            (resolved, address) = (Some(datum), datum.address());
        }
        resolved
    }
}
