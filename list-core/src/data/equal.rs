//! `eq?`, `eqv?` and `equal?`.

use super::visits::Visits;
use crate::repr::{Content, Held};
use crate::{Datum, Mode};

impl<M: Mode> Datum<M> {
    /// Scheme's `eq?`: whether the two are one object.
    ///
    /// Symbols and keywords are the same when their names are. Equal numbers may or may not be.
    #[inline]
    #[must_use]
    pub fn is_eq(&self, other: &Self) -> bool {
        self.address() == other.address() || self.has_long_name_of(other)
    }

    /// Scheme's `eqv?`: as [`is_eq`](Self::is_eq), but numbers of one value and exactness
    /// are the same.
    #[inline]
    #[must_use]
    pub fn is_eqv(&self, other: &Self) -> bool {
        self.is_eq(other)
            || !self.is_immediate() && self.as_number().is_some() && self.is_same_atom(other)
    }

    /// For two different words, whether that settles `equal?`.
    #[inline]
    fn differs_by_word(&self, other: &Self) -> bool {
        let is_managed =
            |datum: &Self| M::as_mutable(datum).is_some_and(|datum| datum.as_managed().is_some());
        self.is_immediate() && !is_managed(other) || other.is_immediate() && !is_managed(self)
    }

    /// Roughly how many pairs take as long to go through as this vector's slots or atom's bytes.
    #[inline]
    pub(super) fn bulk(&self) -> usize {
        const BYTES_A_PAIR: usize = 64;
        match self.content() {
            Content::Vector(len) => len,
            Content::Text(_, text) => text.len() / BYTES_A_PAIR,
            Content::Bytes(bytes) => bytes.len() / BYTES_A_PAIR,
            _ => 0,
        }
    }

    /// `equal?`, where `other` is no container.
    #[inline]
    pub(crate) fn is_same_atom<N: Mode>(&self, other: &Datum<N>) -> bool {
        self.address() == other.address()
            || !other.is_immediate() && !self.is_immediate() && same_content(self, other)
    }
}

/// Compares atoms that have cells of their own.
fn same_content<M: Mode, N: Mode>(a: &Datum<M>, b: &Datum<N>) -> bool {
    match (a.content(), b.content()) {
        (Content::Text(a_sort, a), Content::Text(b_sort, b)) => a_sort == b_sort && a == b,
        (Content::Integer(a), Content::Integer(b)) => a == b,
        (Content::Float(a, _), Content::Float(b, _)) => a.to_bits() == b.to_bits(),
        (Content::Bytes(a), Content::Bytes(b)) => a == b,
        _ => false,
    }
}

impl<M: Mode> PartialEq for Datum<M> {
    /// Scheme's `equal?`. It ends on cycles, and takes nearly linear time however much is shared.
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.address() == other.address()
            || !self.differs_by_word(other)
                && Comparison::new().run(Held::new(self), Held::new(other))
    }
}

impl<M: Mode> Eq for Datum<M> {}

struct Comparison<'a, M: Mode> {
    /// Containers, with the number of the next child to compare.
    pending: Vec<(Held<'a, M>, Held<'a, M>, usize)>,
    visits: Visits,
}

impl<'a, M: Mode> Comparison<'a, M> {
    fn new() -> Self {
        Self { pending: Vec::new(), visits: Visits::default() }
    }

    fn run(&mut self, mut a: Held<'a, M>, mut b: Held<'a, M>) -> bool {
        loop {
            if a.is_pair() && b.is_pair() {
                let is_new = self.visits.is_new(&a, &b, 1);
                if is_new && !self.visits.records_all {
                    self.visits.work += M::skip_same(&mut a.0, &mut b.0);
                }
                if is_new
                    && let (Some((a_car, a_cdr)), Some((b_car, b_cdr))) = (a.split(), b.split())
                {
                    if a_car.address() == b_car.address() {
                        (a, b) = (a_cdr, b_cdr);
                    } else if a_car.differs_by_word(&b_car) {
                        return false;
                    } else if !a_car.is_pair() && a_car.bulk() == 0 && a_car.is_same_atom(&b_car) {
                        (a, b) = (a_cdr, b_cdr);
                    } else {
                        if a_cdr.address() != b_cdr.address() {
                            self.pending.push((a, b, 1));
                        }
                        (a, b) = (a_car, b_car);
                    }
                    continue;
                }
            } else if let (Content::Vector(a_len), Content::Vector(b_len)) =
                (a.content(), b.content())
            {
                if a_len != b_len {
                    return false;
                }
                if self.visits.is_new(&a, &b, 1 + a_len) {
                    self.pending.push((a, b, 0));
                }
            } else if !self.are_same_atoms(&a, &b) {
                let (a_resolved, b_resolved) = (a.clone().resolved(), b.clone().resolved());
                if a_resolved.address() == a.address() && b_resolved.address() == b.address() {
                    return false;
                }
                // A stand-in's count says nothing of how many ways lead to it.
                (a, b, self.visits.records_all) = (a_resolved, b_resolved, true);
                continue;
            }
            match self.resume() {
                Some(next) => (a, b) = next,
                None => return true,
            }
        }
    }

    fn resume(&mut self) -> Option<(Held<'a, M>, Held<'a, M>)> {
        loop {
            let (a, b, index) = self.pending.pop()?;
            if let Some(children) = a.child(index).zip(b.child(index)) {
                if !a.is_pair() {
                    self.pending.push((a, b, index + 1));
                }
                return Some(children);
            }
        }
    }

    fn are_same_atoms(&mut self, a: &Held<'a, M>, b: &Held<'a, M>) -> bool {
        let is_long = a.bulk() > 0 && a.has_header_of(b);
        is_long && !self.visits.is_new(a, b, a.bulk()) || a.is_same_atom(b)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Value;

    fn work<M: Mode>(a: &Datum<M>, b: &Datum<M>) -> usize {
        let mut comparison = Comparison::new();
        assert!(comparison.run(Held::new(a), Held::new(b)));
        comparison.visits.work
    }

    #[test]
    fn a_large_shared_part_is_compared_once() {
        let parts: [fn(usize) -> Value; 5] = [
            |n| "x".repeat(64 * n).into(),
            |n| Value::symbol("x".repeat(64 * n)),
            |n| Value::bytevector(vec![0; 64 * n]),
            |n| Value::vector(0..n),
            |n| Value::list(0..n),
        ];
        for (part, n) in parts.iter().flat_map(|part| [(part, 1000), (part, 10_000)]) {
            let [a, b] = [(); 2].map(|()| Value::list(vec![part(n); n]));
            for work in [work(&a, &b), work(&a.thaw(), &b.thaw())] {
                assert!((n..=4 * n).contains(&work), "{work} for {n}");
            }
        }
    }
}
