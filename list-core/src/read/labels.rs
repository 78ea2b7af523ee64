//! Datum labels: `#0=` and `#0#`.

use std::collections::HashMap;

use crate::ReadErrorKind;
use crate::repr::{Child, Held, Stores};
use crate::table::AddressMap;
use crate::{Datum, Mode, MutValue};

type Fault = (ReadErrorKind, String);

/// The labels of one top-level datum.
pub(super) struct Labels<M: Mode> {
    /// The input chooses these keys, so they get a hasher that it cannot predict.
    labels: HashMap<u64, Label<M>>,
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
    /// Another name for a label that was still open, as `#1` is in `#0=(#1=#0#)`.
    Alias(u64),
}

impl<M: Mode> Labels<M> {
    pub fn new() -> Self {
        Self { labels: HashMap::new(), expansion: 0, placeholders: AddressMap::default() }
    }

    /// Here and in `close`, `index` counts an exact number at its printed length.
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
        let closed = match (self.placeholders.get(&datum.address()), &self.labels[&number]) {
            (Some(&(_, label)), _) if label == number => {
                return Err((
                    ReadErrorKind::Syntax,
                    format!("`#{number}=` labels nothing but itself"),
                ));
            }
            (Some(&(_, label)), _) => Label::Alias(label),
            (None, Label::Open(start)) => {
                Label::Closed(datum.clone(), index.saturating_add(self.expansion) - start)
            }
            (None, _) => unreachable!("a label is closed once"),
        };
        self.labels.insert(number, closed);
        Ok(())
    }

    /// The label that aliases lead to. They are pointed straight at it, so no chain
    /// is followed twice.
    fn target(&mut self, mut number: u64) -> u64 {
        let mut aliases = Vec::new();
        while let Some(&Label::Alias(next)) = self.labels.get(&number) {
            aliases.push(std::mem::replace(&mut number, next));
        }
        self.labels.extend(aliases.into_iter().map(|alias| (alias, Label::Alias(number))));
        number
    }

    pub fn refer(&mut self, number: u64, limit: usize) -> Result<Datum<M>, Fault> {
        let number = self.target(number);
        match self.labels.get(&number) {
            None | Some(Label::Alias(_)) => {
                Err((ReadErrorKind::Syntax, format!("`#{number}#` has no `#{number}=` before it")))
            }
            Some(Label::Closed(datum, size)) => {
                self.expansion = self.expansion.saturating_add(*size);
                if self.expansion > limit {
                    let message = format!(
                        "labels would grow this datum by more than the limit of \
                         {limit} bytes; see `ReadOptions::max_label_expansion`"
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
                    "`#{number}#` makes the datum circular, \
                     which a `Value` cannot be; use a `MutValue`"
                );
                Err((ReadErrorKind::Syntax, message))
            }
        }
    }

    /// Closes the cycles of a finished datum, by replacing its placeholders.
    pub fn patch(&mut self, root: Datum<M>) -> Datum<M> {
        if !M::MUTABLE || self.placeholders.is_empty() {
            return root;
        }
        let (mut seen, mut stores) = (AddressMap::default(), Stores::default());
        let mut pending = Vec::from_iter(M::as_mutable(&root).cloned());
        while let Some(container) = pending.pop() {
            let container = Held::new(&container);
            for (index, child) in (0..).map_while(|index| container.child(index)).enumerate() {
                let mut child: MutValue = child.into_owned();
                if let Some(datum) = self.resolve(child.address()).and_then(M::as_mutable) {
                    child = datum.clone();
                    stores.set(&container, Child::of(&container, index), child.clone());
                }
                if child.is_container() && seen.insert(child.address(), ()).is_none() {
                    pending.push(child);
                }
            }
        }
        root
    }

    /// What the datum at this address stands for, if it is a placeholder.
    fn resolve(&mut self, address: usize) -> Option<&Datum<M>> {
        let number = self.target(self.placeholders.get(&address)?.1);
        if let Label::Closed(datum, _) = &self.labels[&number] { Some(datum) } else { None }
    }
}
