//! Sharing and stand-ins: how a walk over a datum avoids going through a part again and again.
//!
//! Several paths may lead to one part. With fifty pairs, each of which is both the car and the cdr
//! of the next, there are 2⁵⁰ paths to the first. So a walk *records* the addresses of the parts
//! that it has visited. That also finds cycles, since two paths lead to the start of every cycle.
//!
//! Recording is slow, so a walk records only a part that *may be shared*:
//!
//! - A cell with several owners may be shared. A cell with one owner is reached only through that
//!   owner, and it is enough to record the owner.
//! - A *stand-in*, the datum that is printed and compared in place of a managed Rust value, may
//!   always be shared. Its one owner may be the managed value, to which many paths may lead.

use crate::repr::{Content, Held};
use crate::{Datum, Mode};

/// A part that a walk has reached, after any managed value has been replaced by its stand-in.
pub(crate) struct Reached<'a, M: Mode> {
    pub part: Held<'a, M>,
    pub is_stand_in: bool,
}

impl<'a, M: Mode> Reached<'a, M> {
    /// Replaces `part` by what `resolve` makes of it, and notes whether that is a stand-in.
    /// `resolve` must return the stand-in of the part, or else the part itself.
    #[inline]
    pub fn new(part: Held<'a, M>, resolve: impl FnOnce(Held<'a, M>) -> Held<'a, M>) -> Self {
        let original_address = part.address();
        let part = resolve(part);
        let is_stand_in = part.address() != original_address;
        Self { part, is_stand_in }
    }

    /// Returns the stand-in of `part` if it has one, and otherwise `part` itself.
    #[inline]
    pub(super) fn stand_in_if_any(part: Held<'a, M>) -> Self {
        Self::new(part, Held::or_stand_in)
    }

    /// Whether another path may lead to the part, so that the walk must record it.
    #[inline]
    pub fn may_be_shared(&self) -> bool {
        self.is_stand_in || self.part.may_be_shared()
    }
}

/// What a depth-first walk records about a container.
pub(crate) enum Progress<T> {
    /// The walk is still inside the container. If it reaches the container again, that is a cycle.
    Open,
    /// The walk has left the container, with this result.
    Done(T),
}

impl<M: Mode> Datum<M> {
    /// Whether this is a managed Rust value. Only such a value can have a stand-in.
    #[inline]
    pub(crate) fn is_managed(&self) -> bool {
        M::as_mutable(self).is_some_and(|datum| datum.as_managed().is_some())
    }

    /// Estimates the work of reading a vector's slots or an atom's bytes. The unit is the work of
    /// visiting one pair.
    ///
    /// It is 0 for a pair, and for a *short* atom, which has under 64 bytes. Any other atom is
    /// *long*, and is worth recording.
    #[inline]
    pub(super) fn work_to_read(&self) -> usize {
        const BYTES_PER_PAIR: usize = 64;
        match self.content() {
            Content::Vector(len) => len,
            Content::Text(_, text) => text.len() / BYTES_PER_PAIR,
            Content::Bytes(bytes) => bytes.len() / BYTES_PER_PAIR,
            _ => 0,
        }
    }
}
