//! Datum labels: `#0=` names the datum after it, and a *reference* `#0#` stands for that datum.
//!
//! A label is *open* while its datum is being read, and then *closed*. A reference to an open label
//! makes a cycle, as in `#0=(a . #0#)`. Its datum does not exist yet, so the reference becomes a
//! fresh pair, a *placeholder*. When the top-level datum is complete, a walk replaces each
//! placeholder by its datum.
//!
//! References let a short text stand for a huge tree, as in
//! `(#0=(a a) #1=(#0# #0#) #2=(#1# #1#) …)`. So the table adds up the *expansion*: how much longer
//! the text would be if each reference were written out. That is held to a limit.

use std::collections::HashMap;

use crate::ReadErrorKind;
use crate::repr::{Child, Held, Stores};
use crate::table::AddressMap;
use crate::{Datum, Mode, MutValue};

/// An error about a label, to which the parser adds the position.
pub(super) struct LabelError {
    pub kind: ReadErrorKind,
    pub message: String,
}

impl LabelError {
    fn syntax(message: String) -> Self {
        Self { kind: ReadErrorKind::Syntax, message }
    }
}

/// The labels of one top-level datum.
pub(super) struct LabelTable<M: Mode> {
    /// The input chooses these keys, so this is a `HashMap`, whose hash the input cannot predict.
    labels: HashMap<u64, Label<M>>,
    /// How many bytes the references so far would add to the text.
    expansion: usize,
    /// The placeholders, by the address of their pair.
    placeholders: AddressMap<Placeholder<M>>,
}

/// Offsets and lengths here are those of the expanded text, in which all references are written
/// out.
enum Label<M: Mode> {
    Open {
        expanded_start: usize,
    },
    Closed {
        datum: Datum<M>,
        expanded_len: usize,
    },
    /// Another name for a label that was still open, as `#1` is in `#0=(#1=#0#)`.
    Alias(u64),
}

struct Placeholder<M: Mode> {
    /// The number of the label that it stands for.
    label: u64,
    /// This keeps the pair alive, so that no other datum gets its address.
    _pair: Datum<M>,
}

impl<M: Mode> LabelTable<M> {
    pub fn new() -> Self {
        Self { labels: HashMap::new(), expansion: 0, placeholders: AddressMap::default() }
    }

    /// Opens the label `number`, whose datum starts at `offset` in the text.
    pub fn open(&mut self, number: u64, offset: usize) -> Result<(), LabelError> {
        let expanded_start = offset.saturating_add(self.expansion);
        if self.labels.insert(number, Label::Open { expanded_start }).is_some() {
            let message = format!("`#{number}=` is defined twice; use another number");
            return Err(LabelError::syntax(message));
        }
        Ok(())
    }

    /// Closes the label `number` with its `datum`, which ends at `offset` in the text.
    pub fn close(
        &mut self,
        number: u64,
        offset: usize,
        datum: &Datum<M>,
    ) -> Result<(), LabelError> {
        let Label::Open { expanded_start } = self.labels[&number] else {
            unreachable!("a label is closed only once")
        };
        let datum_as_placeholder = self.placeholders.get(&datum.address());
        let label = match datum_as_placeholder {
            None => {
                let expanded_end = offset.saturating_add(self.expansion);
                Label::Closed { datum: datum.clone(), expanded_len: expanded_end - expanded_start }
            }
            // The text is `#0=#0#`.
            Some(placeholder) if placeholder.label == number => {
                return Err(LabelError::syntax(format!("`#{number}=` labels nothing but itself")));
            }
            // The datum is a reference to another open label, as in `#0=(#1=#0#)`.
            Some(placeholder) => Label::Alias(placeholder.label),
        };
        self.labels.insert(number, label);
        Ok(())
    }

    /// Returns the number of the label that `number` is another name for, or else `number` itself. In
    /// `#0=(#1=#0#)`, label 1 is an *alias* of label 0, so both 1 and 0 give 0.
    ///
    /// Each alias on the way is then pointed straight at that label (path compression), so that no
    /// chain is followed twice.
    fn follow_aliases(&mut self, mut number: u64) -> u64 {
        let mut aliases = Vec::new();
        while let Some(&Label::Alias(next)) = self.labels.get(&number) {
            aliases.push(number);
            number = next;
        }
        for alias in aliases {
            self.labels.insert(alias, Label::Alias(number));
        }
        number
    }

    /// Returns the datum for a reference to the label `number`, or a placeholder if that is still
    /// open. Fails if the reference takes the expansion past `max_expansion`.
    pub fn datum_for_reference(
        &mut self,
        number: u64,
        max_expansion: usize,
    ) -> Result<Datum<M>, LabelError> {
        let number = self.follow_aliases(number);
        match self.labels.get(&number) {
            // Only `None` occurs here, because the aliases have been followed.
            None | Some(Label::Alias(_)) => {
                Err(LabelError::syntax(format!("`#{number}#` has no `#{number}=` before it")))
            }
            Some(Label::Closed { datum, expanded_len }) => {
                self.expansion = self.expansion.saturating_add(*expanded_len);
                if self.expansion > max_expansion {
                    let message = format!(
                        "labels would grow this datum by more than the limit of \
                         {max_expansion} bytes; see `ReadOptions::max_label_expansion`"
                    );
                    return Err(LabelError { kind: ReadErrorKind::Limit, message });
                }
                Ok(datum.clone())
            }
            Some(Label::Open { .. }) if M::MUTABLE => {
                let pair = Datum::new_pair(Datum::NIL, Datum::NIL);
                let placeholder = Placeholder { label: number, _pair: pair.clone() };
                self.placeholders.insert(pair.address(), placeholder);
                Ok(pair)
            }
            Some(Label::Open { .. }) => Err(LabelError::syntax(format!(
                "`#{number}#` makes the datum circular, which a `Value` cannot be; use a `MutValue`"
            ))),
        }
    }

    /// Replaces each placeholder in a finished top-level datum by the datum that it stands for.
    pub fn complete_cycles(&mut self, root: Datum<M>) -> Datum<M> {
        if !self.placeholders.is_empty()
            && let Some(mutable_root) = M::as_mutable(&root)
        {
            self.replace_placeholders(mutable_root);
        }
        root
    }

    /// Searches the pairs and vectors in `root`, and overwrites each child that is a placeholder
    /// with the datum that it stands for.
    fn replace_placeholders(&mut self, root: &MutValue) {
        // `stores` makes each write at once, but holds back the cycle collector until it is dropped. So the
        // collector never sees the datum half done.
        let mut stores = Stores::default();
        let mut seen = AddressMap::default();
        let mut to_visit = vec![root.clone()];
        while let Some(container) = to_visit.pop() {
            let container = Held::new(&container);
            let mut index = 0;
            while let Some(child) = container.child(index) {
                let mut child = child.into_owned();
                if let Some(datum) = self.datum_for_placeholder(&child) {
                    let position = Child::of(&container, index);
                    stores.set(&container, position, datum.clone());
                    child = datum;
                }
                let is_unseen_container =
                    child.is_container() && seen.insert(child.address(), ()).is_none();
                if is_unseen_container {
                    to_visit.push(child);
                }
                index += 1;
            }
        }
    }

    /// Returns the datum that `part` stands for, if `part` is a placeholder.
    fn datum_for_placeholder(&mut self, part: &MutValue) -> Option<MutValue> {
        let label = self.placeholders.get(&part.address())?.label;
        let label = self.follow_aliases(label);
        match &self.labels[&label] {
            Label::Closed { datum, .. } => M::as_mutable(datum).cloned(),
            // Neither occurs: all labels are closed by now, and the aliases have been followed.
            Label::Open { .. } | Label::Alias(_) => None,
        }
    }
}
