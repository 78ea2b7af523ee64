//! Computing a result for a datum from those of its parts, with no recursion.

use std::vec::Drain;

use crate::repr::Held;
use crate::table::AddressMap;
use crate::{Datum, Error, ErrorKind, Mode};

/// A container whose children are being folded.
struct Open<'a, M: Mode> {
    container: Held<'a, M>,
    is_recorded: bool,
    /// Where the results for its children start.
    first_child: usize,
}

/// Whether a container that is reached twice is folded twice.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sharing {
    Kept,
    /// As `Kept`, and a managed value counts as its stand-in.
    KeptThroughStandIns,
    Unfolded,
}

impl<M: Mode> Datum<M> {
    /// Computes a result for each branch from those of its children. A cycle is an error, but is
    /// noticed only if sharing is kept.
    pub(super) fn fold_up<T: Clone + Default>(
        &self,
        is_branch: impl Fn(&Self) -> bool,
        sharing: Sharing,
        leaf: impl Fn(&Self) -> Result<T, Error>,
        branch: impl Fn(&Self, Drain<'_, T>) -> T,
    ) -> Result<T, Error> {
        let mut open: Vec<Open<'_, M>> = Vec::new();
        let mut results: Vec<T> = Vec::new();
        // `None` while the container is open: to meet it then is to have gone round.
        let mut known: AddressMap<Option<T>> = AddressMap::default();
        let mut next = Held::new(self);
        loop {
            let address = next.address();
            if sharing == Sharing::KeptThroughStandIns {
                next = next.resolved();
            }
            // A stand-in's count says nothing of how many ways lead to it.
            let is_recorded =
                sharing != Sharing::Unfolded && (next.may_be_shared() || next.address() != address);
            if !is_branch(&next) {
                results.push(leaf(&next)?);
            } else if is_recorded && let Some(result) = known.get(&next.address()) {
                results.push(
                    result
                        .clone()
                        .ok_or_else(|| Error::new(ErrorKind::Circular, "the datum is circular"))?,
                );
            } else {
                if is_recorded {
                    known.insert(next.address(), None);
                }
                open.push(Open { container: next, is_recorded, first_child: results.len() });
            }
            next = loop {
                let Some(Open { container, is_recorded, first_child }) = open.last() else {
                    return Ok(results.pop().unwrap_or_default());
                };
                if let Some(child) = container.child(results.len() - first_child) {
                    break child;
                }
                let result = branch(container, results.drain(*first_child..));
                if *is_recorded {
                    known.insert(container.address(), Some(result.clone()));
                }
                results.push(result);
                open.pop();
            };
        }
    }
}
