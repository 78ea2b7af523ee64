//! Copying a datum: between the modes, and as a tree.

use std::vec::Drain;

use super::fold::Sharing;
use crate::error::check_room;
use crate::{Datum, Error, ErrorKind, Mode, MutValue, Value};

impl Value {
    /// A mutable copy. What is shared within the datum is shared within the copy.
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
    /// A persistent copy. What is shared within the datum is shared within the copy.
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

fn rebuild<M: Mode, N: Mode>(container: &Datum<M>, mut children: Drain<'_, Datum<N>>) -> Datum<N> {
    if container.is_pair() {
        Datum::new_pair(children.next().unwrap_or_default(), children.next().unwrap_or_default())
    } else {
        Datum::vector(children)
    }
}

impl<M: Mode> Datum<M> {
    pub(crate) fn copy<N: Mode>(&self) -> Result<Datum<N>, Error> {
        let tied =
            || Error::new(ErrorKind::WrongType, "found a foreign value that is tied to its thread");
        self.fold_up(
            Self::is_container,
            Sharing::Kept,
            |atom| atom.to_mode().ok_or_else(tied),
            rebuild,
        )
    }

    /// New pairs for all that can be reached through pairs, once for each way to reach them.
    pub(crate) fn copy_tree(&self) -> Result<Self, Error> {
        let count = |_: &Self, children: Drain<'_, usize>| children.fold(1, usize::saturating_add);
        check_room(self.fold_up(Self::is_pair, Sharing::Kept, |_| Ok(0), count)?)?;
        self.fold_up(Self::is_pair, Sharing::Unfolded, |leaf| Ok(leaf.clone()), rebuild)
    }
}
