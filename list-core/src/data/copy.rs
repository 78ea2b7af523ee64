//! Copying a datum: between the modes, and as a tree.

use std::vec::Drain;

use super::fold::FoldPolicy;
use crate::error::check_room;
use crate::{Datum, Error, ErrorKind, Mode, MutValue, Value};

impl Value {
    /// A mutable copy. Parts shared within the datum are also shared within the copy.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// let list = scheme! { (a b) }.thaw();
    /// set_car(&list, 1)?;
    /// assert_eq!(list.to_string(), "(1 b)");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn thaw(&self) -> MutValue {
        self.copy().expect("a persistent datum has no cycle and is tied to no thread")
    }
}

impl MutValue {
    /// A persistent copy. Parts shared within the datum are also shared within the copy.
    ///
    /// # Errors
    ///
    /// Fails on a cycle, and on a value from [`MutValue::foreign`] or [`MutValue::managed`].
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// assert_eq!(scheme! { mut (a b) }.freeze()?, scheme! { (a b) });
    /// assert!(scheme! { mut #0=(a . #0#) }.freeze().is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn freeze(&self) -> Result<Value, Error> {
        self.copy().map_err(|error| error.in_procedure("freeze"))
    }
}

/// Makes a new container of the same kind as `original`, from the copies of its children.
fn rebuild<M: Mode, N: Mode>(original: &Datum<M>, mut children: Drain<'_, Datum<N>>) -> Datum<N> {
    if original.is_pair() {
        // A pair always has two children, so the defaults are never used.
        let car = children.next().unwrap_or_default();
        let cdr = children.next().unwrap_or_default();
        Datum::new_pair(car, cdr)
    } else {
        Datum::vector(children)
    }
}

impl<M: Mode> Datum<M> {
    /// Copies the datum into mode `N`. Parts shared within the datum are also shared within the
    /// copy.
    ///
    /// Fails on a cycle, and on a foreign value that mode `N` cannot hold.
    pub(crate) fn copy<N: Mode>(&self) -> Result<Datum<N>, Error> {
        let copy_atom = |atom: &Self| {
            atom.to_mode().ok_or_else(|| {
                Error::new(ErrorKind::WrongType, "found a foreign value that is tied to its thread")
            })
        };
        self.fold_up(Self::is_container, FoldPolicy::Once, copy_atom, rebuild)
    }

    /// Scheme's `tree-copy`: copies every pair that can be reached through pairs, once for each
    /// path to it. Fails on a cycle, and if the copy would not fit in memory.
    pub(crate) fn copy_tree(&self) -> Result<Self, Error> {
        // The copy can be exponentially larger than the datum, so its pairs are counted first.
        // The count also finds any cycle, on which the copying would never end.
        let count_pairs = |_pair: &Self, pairs_in_children: Drain<'_, usize>| {
            pairs_in_children.fold(1, usize::saturating_add)
        };
        let pairs = self.fold_up(Self::is_pair, FoldPolicy::Once, |_leaf| Ok(0), count_pairs)?;
        check_room(pairs)?;

        self.fold_up(Self::is_pair, FoldPolicy::OnEveryPath, |leaf| Ok(leaf.clone()), rebuild)
    }
}
