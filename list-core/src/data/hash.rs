//! Hashing that agrees with `equal?`.
//!
//! Equal datums must hash alike, however their parts are shared, and even if they are circular. So
//! hashing has two stages:
//!
//! 1. The *prefix*, about the first thousand parts in the order of printing, goes straight into the
//!    caller's hasher. Most datums end within it.
//! 2. A larger datum adds its *digest*, a hash computed from the bottom up as in a Merkle tree. The
//!    digest of a shared part is computed only once. A circular datum has no digest.
//!
//! A user's Rust value may provide a *stand-in*, a datum that is compared and hashed in its place.
//! A `Held` is a reference to a part, or a clone of it if the datum is mutable.

use std::hash::{BuildHasher, Hash, Hasher};
use std::vec::Drain;

use foldhash::quality::FixedState;

use super::fold::FoldPolicy;
use super::pending::CDR_INDEX;
use crate::repr::{Content, Held};
use crate::{Datum, Mode};

/// The most parts that the prefix has. A long atom counts as several parts.
const PREFIX_PARTS: usize = 1024;

impl<M: Mode> Hash for Datum<M> {
    /// Takes time linear in the number of distinct parts. Circular datums that agree in their first
    /// thousand parts have the same hash.
    ///
    /// This hashes the contents. To hash by identity, wrap the key in [`Eqv`](crate::Eqv).
    fn hash<H: Hasher>(&self, state: &mut H) {
        if self.hash_prefix(state) == Prefix::CutShort {
            self.digest().hash(state);
        }
    }
}

/// How much of a datum its prefix has covered.
#[derive(PartialEq)]
enum Prefix {
    Whole,
    CutShort,
}

/// A container that the walk over the prefix is inside.
struct EnclosingContainer<'a, M: Mode> {
    container: Held<'a, M>,
    next_index: usize,
}

/// Takes the next child of the innermost container that has any left, or returns `None` when the
/// walk has ended. `open` has the containers that the walk is inside, with the innermost last.
///
/// The children of a pair are its car and its cdr, and those of a vector are its elements.
#[inline]
fn next_child<'a, M: Mode>(open: &mut Vec<EnclosingContainer<'a, M>>) -> Option<Held<'a, M>> {
    loop {
        let innermost = open.last_mut()?;
        let Some(child) = innermost.container.child(innermost.next_index) else {
            open.pop();
            continue;
        };

        if innermost.container.is_pair() && innermost.next_index == CDR_INDEX {
            // The cdr is the pair's last child, so the pair is removed now, before the walk enters
            // the cdr. That way a long list does not deepen the stack.
            open.pop();
        } else {
            innermost.next_index += 1;
        }
        return Some(child);
    }
}

impl<M: Mode> Datum<M> {
    /// Hashes the parts in the order of printing, until they end or the budget is spent.
    ///
    /// A shared part is hashed each time it is reached, so that sharing makes no difference to the
    /// hash. The budget is what ends the walk on a cycle.
    fn hash_prefix(&self, state: &mut impl Hasher) -> Prefix {
        let mut budget = PREFIX_PARTS;
        // The containers that the walk is inside, with the innermost last.
        let mut open = Vec::new();
        let mut next = Some(Held::new(self));
        while let Some(part) = next {
            // This replaces a Rust value by its stand-in, if it has one.
            let part = part.or_stand_in();
            part.hash_shallow(state);

            let cost = if part.is_container() {
                open.push(EnclosingContainer { container: part, next_index: 0 });
                1
            } else if open.is_empty() {
                // No container is open, so this atom is the last part. A higher cost could only cut
                // the prefix short, and make the digest read the atom a second time.
                1
            } else {
                // Each 64 bytes of an atom cost 1 more, so that a long shared atom is not read often.
                1 + part.work_to_read()
            };
            if cost >= budget {
                return Prefix::CutShort;
            }
            budget -= cost;

            next = next_child(&mut open);
        }
        Prefix::Whole
    }

    /// Returns a hash of the whole datum, or `None` if the datum is circular.
    fn digest(&self) -> Option<u64> {
        // The fold reuses its result for a shared branch. A long atom counts as a branch with no
        // children, so that it too is read only once.
        let is_branch = |part: &Self| part.is_container() || part.work_to_read() > 0;
        let digest_leaf = |atom: &Self| Ok(atom.digest_from(&[]));
        let digest_branch =
            |part: &Self, children: Drain<'_, u64>| part.digest_from(children.as_slice());
        self.fold_up(is_branch, FoldPolicy::OnceWithStandIns, digest_leaf, digest_branch).ok()
    }

    /// Returns the digest of this part, given the digests of its children.
    fn digest_from(&self, child_digests: &[u64]) -> u64 {
        let mut state = FixedState::default().build_hasher();
        self.hash_shallow(&mut state);
        for &digest in child_digests {
            state.write_u64(digest);
        }
        state.finish()
    }

    /// Hashes the datum's kind and its own content, but not its children. It hashes only what
    /// `equal?` compares.
    #[inline]
    pub(super) fn hash_shallow(&self, state: &mut impl Hasher) {
        state.write_u8(self.kind() as u8);
        match self.content() {
            Content::Null | Content::Pair => {}
            Content::Vector(len) => len.hash(state),
            Content::Bool(b) => b.hash(state),
            Content::Char(c) => c.hash(state),
            Content::Marker(index) => index.hash(state),
            Content::Integer(n) => n.hash(state),
            Content::Float(x, _decimals_as_written) => x.to_bits().hash(state),
            Content::Text(_kind, text) => text.hash(state),
            Content::Bytes(bytes) => bytes.hash(state),
            // A user's Rust value is equal only to itself.
            Content::Foreign(_) => self.address().hash(state),
        }
    }
}
