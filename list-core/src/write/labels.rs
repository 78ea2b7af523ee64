//! The pass before writing: it finds the containers that need a label, and the stand-ins.
//!
//! A *label* lets the text refer back to a container, as in `#0=(a . #0#)`. A depth-first search
//! finds the containers that need one. A container is *open* while the search is inside it, and to
//! reach an open container again is to find a cycle. A cycle always needs a label. In the style
//! `Shared`, so does any other container that is reached twice.
//!
//! A *managed value* is a Rust value in a `MutValue`, such as a closure. It may give a *stand-in*, a
//! datum to write in its place. To *resolve* a part is to replace it by its stand-in, if it has one.
//! `data::sharing` explains which parts the search must record.

use crate::data::{Progress, Reached};
use crate::repr::{Content, Held};
use crate::table::AddressMap;
use crate::{Datum, Mode, WriteStyle};

/// The containers to label, by address, each with its number once it has been written.
pub(super) type LabelNumbers = AddressMap<Option<usize>>;

/// What to write for each managed value, by the value's address.
///
/// A value is asked for its stand-in only once. If it could change its answer, it could lead the
/// printer into a cycle that has no label.
pub(super) struct StandIns<'a, M: Mode>(AddressMap<StoredStandIn<'a, M>>);

struct StoredStandIn<'a, M: Mode> {
    /// The stand-in, or the managed value itself if it has none.
    to_write: Held<'a, M>,
    /// This keeps the managed value alive, so that no other datum gets its address.
    _managed: Held<'a, M>,
}

impl<'a, M: Mode> StandIns<'a, M> {
    /// Returns the stand-in that was stored for `datum`, or else `datum` itself.
    #[inline]
    pub fn resolve(&self, datum: Held<'a, M>) -> Held<'a, M> {
        if !M::MUTABLE || self.0.is_empty() {
            return datum;
        }
        match self.0.get(&datum.address()) {
            Some(stored) => stored.to_write.clone(),
            None => datum,
        }
    }

    /// As `resolve`, but a managed value that is new to the table is first asked for its stand-in.
    fn ask_and_resolve(&mut self, datum: Held<'a, M>) -> Held<'a, M> {
        if datum.is_managed() && !self.0.contains_key(&datum.address()) {
            let stored =
                StoredStandIn { _managed: datum.clone(), to_write: datum.clone().or_stand_in() };
            self.0.insert(datum.address(), stored);
        }
        self.resolve(datum)
    }
}

/// Finds the containers in `datum` that need a label, and the stand-in of each managed value.
pub(super) fn find_labels_and_stand_ins<M: Mode>(
    datum: &Datum<M>,
    style: WriteStyle,
) -> (LabelNumbers, StandIns<'_, M>) {
    let mut stand_ins = StandIns(AddressMap::default());
    // An immutable datum has no cycle and no managed value, so only the style `Shared` needs a search.
    if !M::MUTABLE && style != WriteStyle::Shared {
        return (LabelNumbers::default(), stand_ins);
    }

    let mut labels = find_labels(datum, style, |part| stand_ins.ask_and_resolve(part));
    let has_met_managed_value = !stand_ins.0.is_empty();
    if has_met_managed_value {
        // Getting a stand-in runs the user's code, which may have changed pairs that the search had already
        // passed. So search again, this time with the stored stand-ins alone.
        labels = find_labels(datum, style, |part| stand_ins.resolve(part));
    }
    (labels, stand_ins)
}

/// An entry on the stack of the depth-first search.
enum SearchStep<'a, M: Mode> {
    Enter(Held<'a, M>),
    /// All the children of the recorded container at this address have been searched.
    Leave(usize),
}

/// Searches `datum` depth first, and returns the containers that need a label, not yet numbered. `resolve`
/// returns the stand-in of a part, or else the part itself.
fn find_labels<'a, M: Mode>(
    datum: &'a Datum<M>,
    style: WriteStyle,
    mut resolve: impl FnMut(Held<'a, M>) -> Held<'a, M>,
) -> LabelNumbers {
    let mut labels = LabelNumbers::default();
    // The containers that have been entered and may be reached again. A finished one has no result
    // to store, hence the `()`.
    let mut recorded = AddressMap::<Progress<()>>::default();
    let mut steps = vec![SearchStep::Enter(Held::new(datum))];
    while let Some(step) = steps.pop() {
        let reached = match step {
            SearchStep::Enter(part) => Reached::new(part, &mut resolve),
            SearchStep::Leave(address) => {
                recorded.insert(address, Progress::Done(()));
                continue;
            }
        };
        if !reached.part.is_container() {
            continue;
        }

        // Only a container that may be shared can be reached twice, so only those are recorded.
        if reached.may_be_shared() {
            let address = reached.part.address();
            if let Some(progress) = recorded.get(&address) {
                let is_cycle = matches!(progress, Progress::Open);
                if is_cycle || style == WriteStyle::Shared {
                    // The label gets its number when it is first written.
                    labels.insert(address, None);
                }
                continue;
            }
            recorded.insert(address, Progress::Open);
            steps.push(SearchStep::Leave(address));
        }
        push_children(&reached.part, &mut steps);
    }
    labels
}

/// Pushes a step for each child of `container`. The last child goes first, so that the children are
/// popped in the order of writing.
#[inline(always)]
fn push_children<'a, M: Mode>(container: &Held<'a, M>, steps: &mut Vec<SearchStep<'a, M>>) {
    let mut push = |child: Held<'a, M>| {
        // An immediate, such as a small integer, is neither a container nor a managed value.
        if !child.is_immediate() {
            steps.push(SearchStep::Enter(child));
        }
    };

    if let Some((car, cdr)) = container.split() {
        push(cdr);
        push(car);
    } else if let Content::Vector(len) = container.content() {
        for element in (0..len).rev().filter_map(|index| container.slot(index)) {
            push(element);
        }
    }
}
