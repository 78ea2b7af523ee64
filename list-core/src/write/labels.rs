//! The pass before writing: it finds the containers that need a label, and the stand-ins.

use crate::repr::Held;
use crate::table::AddressMap;
use crate::{Datum, Mode, WriteStyle};

/// The containers to label, by address, each with its number once it has been written.
pub(super) type Labels = AddressMap<Option<usize>>;

/// Each managed value, by address, and what to write for it. A value is asked once, because one
/// that changed its answer could show the printer a cycle that has no label.
pub(super) struct StandIns<'a, M: Mode>(AddressMap<[Held<'a, M>; 2]>);

impl<'a, M: Mode> StandIns<'a, M> {
    #[inline]
    pub fn resolve(&self, datum: Held<'a, M>) -> Held<'a, M> {
        if !M::MUTABLE || self.0.is_empty() {
            return datum;
        }
        self.0.get(&datum.address()).map_or(datum, |[_, stand_in]| stand_in.clone())
    }

    fn ask(&mut self, datum: Held<'a, M>) -> Held<'a, M> {
        if M::as_mutable(&datum).is_some_and(|datum| datum.as_managed().is_some())
            && !self.0.contains_key(&datum.address())
        {
            self.0.insert(datum.address(), [datum.clone(), datum.clone().resolved()]);
        }
        self.resolve(datum)
    }
}

pub(super) fn survey<M: Mode>(datum: &Datum<M>, style: WriteStyle) -> (Labels, StandIns<'_, M>) {
    let mut stand_ins = StandIns(AddressMap::default());
    if !M::MUTABLE && style != WriteStyle::Shared {
        return (Labels::default(), stand_ins);
    }
    let mut labels = find(datum, style, |part| stand_ins.ask(part));
    if !stand_ins.0.is_empty() {
        // The values that were asked may have changed pairs that had been passed already.
        labels = find(datum, style, |part| stand_ins.resolve(part));
    }
    (labels, stand_ins)
}

fn find<'a, M: Mode>(
    datum: &'a Datum<M>,
    style: WriteStyle,
    mut resolve: impl FnMut(Held<'a, M>) -> Held<'a, M>,
) -> Labels {
    enum Task<'a, M: Mode> {
        Enter(Held<'a, M>),
        Leave(usize),
    }

    let mut labels = Labels::default();
    let labels_all_sharing = style == WriteStyle::Shared;
    // Whether each shared container met so far is still being visited. Every cycle leads back to
    // one that is.
    let mut is_open = AddressMap::<bool>::default();
    let mut tasks = vec![Task::Enter(Held::new(datum))];
    while let Some(task) = tasks.pop() {
        let part = match task {
            Task::Enter(part) => part,
            Task::Leave(address) => {
                is_open.insert(address, false);
                continue;
            }
        };
        let address = part.address();
        let part = resolve(part);
        if !part.is_container() {
            continue;
        }
        // A stand-in's count says nothing of how many ways lead to it.
        if address != part.address() || part.may_be_shared() {
            if let Some(&is_open) = is_open.get(&part.address()) {
                if is_open || labels_all_sharing {
                    labels.insert(part.address(), None);
                }
                continue;
            }
            is_open.insert(part.address(), true);
            tasks.push(Task::Leave(part.address()));
        }
        let first = tasks.len();
        tasks.extend(
            (0..)
                .map_while(|index| part.child(index))
                .filter(|child| !child.is_immediate())
                .map(Task::Enter),
        );
        tasks[first..].reverse();
    }
    labels
}
