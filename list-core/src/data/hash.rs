//! Hashing that agrees with `equal?`.

use std::hash::{Hash, Hasher};

use crate::repr::{Content, Held};
use crate::{Datum, Mode};

impl<M: Mode> Hash for Datum<M> {
    /// Hashes a long prefix of the datum as it would be written out in full, so that the time is
    /// bounded, and equal datums agree however they are shared or go round.
    fn hash<H: Hasher>(&self, state: &mut H) {
        // Every circular datum uses up its whole budget, so the mode that can have them gets less.
        let mut budget: usize = if M::MUTABLE { 1 << 14 } else { 1 << 22 };
        let mut pending: Vec<(Held<'_, M>, usize)> = Vec::new();
        let mut next = Some(Held::new(self));
        while budget > 0 {
            let Some(datum) = next.take().map(Held::resolved) else {
                let Some((container, index)) = pending.pop() else { return };
                next = container.child(index);
                if next.is_some() && !container.is_pair() {
                    pending.push((container, index + 1));
                }
                continue;
            };
            budget -= 1;
            state.write_u8(datum.sort_of() as u8);
            match datum.content() {
                Content::Pair => {
                    next = datum.car();
                    pending.push((datum, 1));
                }
                Content::Vector(len) => {
                    len.hash(state);
                    pending.push((datum, 0));
                }
                Content::Null => {}
                Content::Bool(b) => b.hash(state),
                Content::Char(c) => c.hash(state),
                Content::Marker(index) => index.hash(state),
                Content::Integer(n) => n.hash(state),
                Content::Float(x, _) => x.to_bits().hash(state),
                Content::Text(_, text) => hash_bytes(text.as_bytes(), &mut budget, state),
                Content::Bytes(bytes) => hash_bytes(bytes, &mut budget, state),
                Content::Foreign(_) => datum.address().hash(state),
            }
        }
    }
}

fn hash_bytes(bytes: &[u8], budget: &mut usize, state: &mut impl Hasher) {
    *budget = budget.saturating_sub(bytes.len() / 16);
    bytes.hash(state);
}
