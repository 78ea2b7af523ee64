//! `eq?`, `eqv?` and `equal?`.
//!
//! A datum is one word, its *address*. An *immediate*, such as a small integer, is complete in that
//! word, and any other datum points to a cell. Datums with one address are always equal.
//!
//! `equal?` walks two datums side by side, and gives a `Verdict` on each two parts: they differ,
//! they are equal so far, or that depends on two other parts, which are compared next. Containers
//! with children left to compare wait on the stack `pending`. To end on cycles and repeat no work,
//! `visits` *records* the cells that have been compared: at first, only those with several owners.
//!
//! A user's Rust value may provide a *stand-in*, a datum that is compared in its place. A `Held` is
//! a reference to a part, or a clone of it if the datum is mutable.

use super::pending::{NextStep, Pending};
use super::sharing::Reached;
use super::visits::{Visit, Visits};
use crate::repr::{Content, Held};
use crate::{Datum, Mode};

impl<M: Mode> Datum<M> {
    /// Scheme's `eq?`: whether the two are one object.
    ///
    /// Symbols and keywords are the same when their names are. Equal numbers may or may not be.
    /// For a hash table that goes by identity, use [`Eqv`](crate::Eqv).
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
        if self.is_eq(other) {
            return true;
        }
        // Two numbers with different addresses can be equal only if they have cells.
        !self.is_immediate() && self.as_number().is_some() && self.is_same_atom(other)
    }

    /// Given two datums with different addresses, returns whether they must be unequal because one
    /// is an immediate. An immediate equals only itself, or a managed value that has it as
    /// stand-in.
    #[inline]
    fn differs_as_immediate(&self, other: &Self) -> bool {
        (self.is_immediate() && !other.is_managed()) || (other.is_immediate() && !self.is_managed())
    }

    /// `equal?`, where `other` is an atom. It does not look at stand-ins.
    #[inline]
    pub(crate) fn is_same_atom<N: Mode>(&self, other: &Datum<N>) -> bool {
        self.address() == other.address()
            || (!other.is_immediate() && !self.is_immediate() && same_content(self, other))
    }
}

/// Compares atoms that have cells of their own.
fn same_content<M: Mode, N: Mode>(a: &Datum<M>, b: &Datum<N>) -> bool {
    match (a.content(), b.content()) {
        (Content::Text(a_kind, a), Content::Text(b_kind, b)) => a_kind == b_kind && a == b,
        (Content::Integer(a), Content::Integer(b)) => a == b,
        // As in `eqv?`, a NaN is equal to itself, and `0.0` differs from `-0.0`.
        (Content::Float(a, _), Content::Float(b, _)) => a.to_bits() == b.to_bits(),
        (Content::Bytes(a), Content::Bytes(b)) => a == b,
        _ => false,
    }
}

impl<M: Mode> PartialEq for Datum<M> {
    /// Scheme's `equal?`. It ends on cycles, and takes nearly linear time however much is shared.
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        if self.address() == other.address() {
            return true;
        }
        if self.differs_as_immediate(other) {
            return false;
        }
        Comparison::new().run(Held::new(self), Held::new(other))
    }
}

impl<M: Mode> Eq for Datum<M> {}

/// The state of one call of `equal?`.
struct Comparison<'a, M: Mode> {
    pending: Pending<'a, M>,
    visits: Visits,
}

/// What a look at two parts has shown.
enum Verdict<'a, M: Mode> {
    Different,
    /// The parts are equal, apart from any children that are now on the stack `pending`.
    EqualSoFar,
    /// As `EqualSoFar`, provided that these two are equal as well.
    DependsOn(Held<'a, M>, Held<'a, M>),
}

impl<'a, M: Mode> Comparison<'a, M> {
    fn new() -> Self {
        Self { pending: Pending::new(), visits: Visits::default() }
    }

    /// Returns whether `a` and `b` are `equal?`. Each turn of the loop compares two of their parts.
    fn run(&mut self, mut a: Held<'a, M>, mut b: Held<'a, M>) -> bool {
        loop {
            let verdict = if a.is_pair() && b.is_pair() {
                self.compare_pairs(a, b)
            } else if let Content::Vector(a_len) = a.content()
                && let Content::Vector(b_len) = b.content()
            {
                if a_len != b_len {
                    return false;
                }
                // The slots are compared in later turns, when they come off the stack.
                self.push_vectors(a, b, a_len);
                Verdict::EqualSoFar
            } else {
                self.compare_atoms(a, b)
            };

            (a, b) = match verdict {
                Verdict::Different => return false,
                Verdict::DependsOn(a_part, b_part) => (a_part, b_part),
                Verdict::EqualSoFar => match self.pending.next() {
                    NextStep::Compare(a_child, b_child) => (a_child, b_child),
                    // Nothing is left. The stack also serves `Ord`, so it ends with an ordering.
                    NextStep::Finish(ordering) => return ordering.is_eq(),
                },
            };
        }
    }

    /// Starts to compare two pairs. If a quick test shows that their cars are equal, the verdict
    /// depends on their cdrs. Otherwise it depends on their cars, and the cdrs wait on the stack.
    #[inline(always)]
    fn compare_pairs(&mut self, mut a: Held<'a, M>, mut b: Held<'a, M>) -> Verdict<'a, M> {
        const WORK_FOR_PAIR: usize = 1;
        if self.visits.visit(&a, &b, WORK_FOR_PAIR) == Visit::AssumedEqual {
            return Verdict::EqualSoFar;
        }

        // As a shortcut, two mutable lists are moved on past their identical cars. Both stay at a
        // pair. The skipped pairs are not recorded, so this is allowed only while they need not be.
        if !self.visits.records_every_cell {
            let pairs_skipped = M::skip_same(&mut a.0, &mut b.0);
            self.visits.work += pairs_skipped;
        }

        let (a_car, a_cdr) = a.split().expect("`a` is a pair");
        let (b_car, b_cdr) = b.split().expect("`b` is a pair");
        if a_car.address() == b_car.address() {
            return Verdict::DependsOn(a_cdr, b_cdr);
        }
        if a_car.differs_as_immediate(&b_car) {
            return Verdict::Different;
        }
        // An atom with little text to read is compared at once, which is faster than using the
        // stack.
        let is_quick_to_compare = !a_car.is_pair() && a_car.extra_work() == 0;
        if is_quick_to_compare && a_car.is_same_atom(&b_car) {
            return Verdict::DependsOn(a_cdr, b_cdr);
        }

        if a_cdr.address() != b_cdr.address() {
            self.pending.push_cdrs(a, b);
        }
        Verdict::DependsOn(a_car, b_car)
    }

    /// Puts two vectors of `len` slots on the stack, unless they have been compared before.
    #[inline(always)]
    fn push_vectors(&mut self, a: Held<'a, M>, b: Held<'a, M>, len: usize) {
        let work = 1 + len;
        if self.visits.visit(&a, &b, work) == Visit::MustCompare {
            self.pending.push_children(a, b);
        }
    }

    /// Compares two atoms, or two parts of different kinds. If they differ but either one has a
    /// stand-in, the verdict depends on the stand-in.
    #[inline(always)]
    fn compare_atoms(&mut self, a: Held<'a, M>, b: Held<'a, M>) -> Verdict<'a, M> {
        if self.are_same_atoms(&a, &b) {
            return Verdict::EqualSoFar;
        }

        // Each part that has a stand-in is replaced by it. Any other part stays as it is.
        let a = Reached::new(a, Held::resolved);
        let b = Reached::new(b, Held::resolved);
        if !a.is_stand_in && !b.is_stand_in {
            return Verdict::Different;
        }
        // A stand-in may have just one owner, the Rust value, although many paths lead to that
        // value. So from here on `visits` must record every cell, or it could miss a cycle or a
        // repeat.
        self.visits.records_every_cell = true;
        Verdict::DependsOn(a.part, b.part)
    }

    /// Whether two atoms are equal. Two long atoms that are shared are read only once.
    fn are_same_atoms(&mut self, a: &Held<'a, M>, b: &Held<'a, M>) -> bool {
        // Comparing is slow only for two long atoms with the same *header*, which has their kind
        // and length. Any others are compared again each time.
        let is_worth_recording = a.extra_work() > 0 && a.has_header_of(b);
        if is_worth_recording && self.visits.visit(a, b, a.extra_work()) == Visit::AssumedEqual {
            return true;
        }
        a.is_same_atom(b)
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
        for part in parts {
            for n in [1000, 10_000] {
                let a = Value::list(vec![part(n); n]);
                let b = Value::list(vec![part(n); n]);
                for work in [work(&a, &b), work(&a.thaw(), &b.thaw())] {
                    assert!((n..=4 * n).contains(&work), "{work} for {n}");
                }
            }
        }
    }
}
