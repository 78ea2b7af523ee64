//! Hashing that agrees with `equal?`.

use std::hash::{BuildHasher, Hash, Hasher};
use std::vec::Drain;

use foldhash::quality::FixedState;

use super::fold::Sharing;
use crate::repr::{Content, Held};
use crate::{Datum, Mode};

/// How much of a datum goes straight into the caller's hasher, in parts.
const PREFIX: usize = 1 << 10;

impl<M: Mode> Hash for Datum<M> {
    /// Takes time linear in the distinct parts, however they are shared. Circular datums that agree
    /// in their first thousand parts have the same hash.
    fn hash<H: Hasher>(&self, state: &mut H) {
        if !self.hash_prefix(state) {
            self.digest().hash(state);
        }
    }
}

impl<M: Mode> Datum<M> {
    /// Hashes the start of the datum as it would be written out in full. True if that was all.
    fn hash_prefix(&self, state: &mut impl Hasher) -> bool {
        let mut budget = PREFIX;
        let mut pending: Vec<(Held<'_, M>, usize)> = Vec::new();
        let mut next = Some(Held::new(self));
        while budget > 0 {
            let Some(datum) = next.take().map(Held::resolved) else {
                let Some((container, index)) = pending.pop() else { return true };
                next = container.child(index);
                if next.is_some() && !container.is_pair() {
                    pending.push((container, index + 1));
                }
                continue;
            };
            datum.hash_shallow(state);
            if datum.is_container() {
                next = datum.child(0);
                pending.push((datum, 1));
            } else if !pending.is_empty() {
                budget = budget.saturating_sub(datum.bulk());
            }
            budget = budget.saturating_sub(1);
        }
        false
    }

    /// A hash of the whole that meets each shared part once. `None` if the datum is circular.
    fn digest(&self) -> Option<u64> {
        let combine = |datum: &Self, children: Drain<'_, u64>| {
            let mut state = FixedState::default().build_hasher();
            datum.hash_shallow(&mut state);
            children.for_each(|child| state.write_u64(child));
            state.finish()
        };
        let is_costly = |datum: &Self| datum.is_container() || datum.bulk() > 0;
        let cheap = |atom: &Self| Ok(combine(atom, Vec::new().drain(..)));
        self.fold_up(is_costly, Sharing::KeptThroughStandIns, cheap, combine).ok()
    }

    /// Hashes all but the children.
    #[inline]
    fn hash_shallow(&self, state: &mut impl Hasher) {
        state.write_u8(self.kind() as u8);
        match self.content() {
            Content::Null | Content::Pair => {}
            Content::Vector(len) => len.hash(state),
            Content::Bool(b) => b.hash(state),
            Content::Char(c) => c.hash(state),
            Content::Marker(index) => index.hash(state),
            Content::Integer(n) => n.hash(state),
            Content::Float(x, _) => x.to_bits().hash(state),
            Content::Text(_, text) => text.hash(state),
            Content::Bytes(bytes) => bytes.hash(state),
            Content::Foreign(_) => self.address().hash(state),
        }
    }
}
