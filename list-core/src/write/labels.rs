//! Finding the containers that need a label.

use crate::repr::{AddressMap, Held};
use crate::{Datum, Mode, WriteStyle};

/// The containers to label, by address, each with its number once it has been written.
pub(super) type Labels = AddressMap<Option<usize>>;

pub(super) fn find<M: Mode>(datum: &Datum<M>, style: WriteStyle) -> Labels {
    enum Task<'a, M: Mode> {
        Enter(Held<'a, M>),
        Leave(usize),
    }

    let mut labels = Labels::default();
    let labels_all_sharing = style == WriteStyle::Shared;
    if !M::MUTABLE && !labels_all_sharing {
        return labels;
    }
    // Whether each shared container met so far is still being visited. Every cycle leads back to one that is.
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
        let part = part.resolved();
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
