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
    /// Symbols or keywords with equal names are one object. Equal numbers may or may not be. To
    /// hash by identity, use [`Eqv`](crate::Eqv).
    #[inline]
    #[must_use]
    pub fn is_eq(&self, other: &Self) -> bool {
        // Two cells may hold one name, so keywords and long symbols are also compared by name.
        self.address() == other.address() || self.has_same_long_name(other)
    }

    /// Scheme's `eqv?`: like [`is_eq`](Self::is_eq), but also true for numbers with the same value
    /// and exactness.
    #[inline]
    #[must_use]
    pub fn is_eqv(&self, other: &Self) -> bool {
        if self.is_eq(other) {
            return true;
        }
        // Two numbers with different addresses can be equal only if they have cells.
        !self.is_immediate() && self.as_number().is_some() && self.is_same_atom(other)
    }

    /// Given two datums whose addresses differ, returns whether that alone makes them unequal.
    ///
    /// It does if one is an immediate, because each immediate has only one address. The exception is
    /// when the other is a managed Rust value, whose stand-in may be that immediate.
    #[inline]
    fn is_unequal_by_address(&self, other: &Self) -> bool {
        (self.is_immediate() && !other.is_managed()) || (other.is_immediate() && !self.is_managed())
    }

    /// Whether the two are `equal?`, given that `other` is an atom. It does not look at stand-ins.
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
    /// Scheme's `equal?`. It terminates on cycles, and takes nearly linear time even with shared
    /// parts.
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        if self.address() == other.address() {
            return true;
        }
        if self.is_unequal_by_address(other) {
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

/// What [`quick_test`] has found out about two parts.
enum QuickTest {
    Equal,
    Different,
    Undecided,
}

/// Compares two parts, if that is cheap: by their addresses, or by the contents of short atoms.
#[inline(always)]
fn quick_test<M: Mode>(a: &Datum<M>, b: &Datum<M>) -> QuickTest {
    if a.address() == b.address() {
        return QuickTest::Equal;
    }
    if a.is_unequal_by_address(b) {
        return QuickTest::Different;
    }
    // `work_to_read` is 0 for an atom of under 64 bytes, and also for a pair.
    let is_cheap_to_read = !a.is_pair() && a.work_to_read() == 0;
    // Atoms that are not the same stay undecided, because one of them may have a stand-in.
    if is_cheap_to_read && a.is_same_atom(b) { QuickTest::Equal } else { QuickTest::Undecided }
}

impl<'a, M: Mode> Comparison<'a, M> {
    fn new() -> Self {
        Self { pending: Pending::new(), visits: Visits::default() }
    }

    /// Returns whether `a` and `b` are `equal?`. Each turn of the loop compares two of their parts.
    fn run(&mut self, mut a: Held<'a, M>, mut b: Held<'a, M>) -> bool {
        loop {
            (a, b) = match self.compare_parts(a, b) {
                Verdict::Different => return false,
                Verdict::DependsOn(a_part, b_part) => (a_part, b_part),
                Verdict::EqualSoFar => match self.pending.next() {
                    NextStep::Compare(a_child, b_child) => (a_child, b_child),
                    NextStep::LengthsDiffer(_) => return false,
                    NextStep::NothingLeft => return true,
                },
            };
        }
    }

    /// Starts to compare two parts. Their children are compared in later turns.
    #[inline(always)]
    fn compare_parts(&mut self, a: Held<'a, M>, b: Held<'a, M>) -> Verdict<'a, M> {
        if a.is_pair() && b.is_pair() {
            self.compare_pairs(a, b)
        } else if let Content::Vector(a_len) = a.content()
            && let Content::Vector(b_len) = b.content()
        {
            if a_len != b_len {
                return Verdict::Different;
            }
            self.push_vectors(a, b, a_len);
            Verdict::EqualSoFar
        } else {
            self.compare_atoms(a, b)
        }
    }

    /// Starts to compare two pairs, and chooses whether their cars or their cdrs come next.
    #[inline(always)]
    fn compare_pairs(&mut self, mut a: Held<'a, M>, mut b: Held<'a, M>) -> Verdict<'a, M> {
        // `visits` adds up the work, and starts to record cells once the total is large.
        const WORK_FOR_PAIR: usize = 1;
        if self.visits.visit(&a, &b, WORK_FOR_PAIR) == Visit::AssumedEqual {
            return Verdict::EqualSoFar;
        }
        // As a shortcut, `a` and `b` may move on to later pairs of their lists.
        self.skip_identical_cars(&mut a, &mut b);

        let (a_car, a_cdr) = a.split().expect("`a` is a pair");
        let (b_car, b_cdr) = b.split().expect("`b` is a pair");
        // Most cars are decided by the quick test, which saves using the stack.
        match quick_test(&a_car, &b_car) {
            QuickTest::Equal => Verdict::DependsOn(a_cdr, b_cdr),
            QuickTest::Different => Verdict::Different,
            QuickTest::Undecided => {
                // The cars come next. The pairs wait on the stack, for their cdrs to be compared later.
                let must_compare_cdrs = a_cdr.address() != b_cdr.address();
                if must_compare_cdrs {
                    self.pending.push_cdrs(a, b);
                }
                Verdict::DependsOn(a_car, b_car)
            }
        }
    }

    /// Moves two mutable lists past leading pairs whose cars are identical. Both stay at a pair.
    ///
    /// This shortcut records none of those pairs, so it is off once every cell must be recorded.
    #[inline(always)]
    fn skip_identical_cars(&mut self, a: &mut Held<'a, M>, b: &mut Held<'a, M>) {
        if !self.visits.records_every_cell {
            let pairs_skipped = M::skip_same(&mut a.0, &mut b.0);
            self.visits.work += pairs_skipped;
        }
    }

    /// Puts two vectors of `len` slots on the stack, unless they have been compared before.
    #[inline(always)]
    fn push_vectors(&mut self, a: Held<'a, M>, b: Held<'a, M>, len: usize) {
        let work = 1 + len;
        if self.visits.visit(&a, &b, work) == Visit::MustCompare {
            self.pending.push_children(a, b);
        }
    }

    /// Compares two atoms, or two parts of different kinds.
    ///
    /// Parts that differ may still be equal through a stand-in. For example, a Rust value with the
    /// stand-in `(1 2)` equals the list `(1 2)`. The next turn then compares those two lists.
    #[inline(always)]
    fn compare_atoms(&mut self, a: Held<'a, M>, b: Held<'a, M>) -> Verdict<'a, M> {
        if self.are_same_atoms(&a, &b) {
            return Verdict::EqualSoFar;
        }

        let a = Reached::stand_in_if_any(a);
        let b = Reached::stand_in_if_any(b);
        if a.is_stand_in || b.is_stand_in {
            // A cycle may pass through a stand-in that has only one owner. `visits` normally skips such
            // cells, so the comparison would never end.
            self.visits.start_recording_every_cell();
            Verdict::DependsOn(a.part, b.part)
        } else {
            Verdict::Different
        }
    }

    /// Whether two atoms are equal. Two long atoms that are shared are read only once.
    fn are_same_atoms(&mut self, a: &Held<'a, M>, b: &Held<'a, M>) -> bool {
        // Comparing is slow only for two long atoms with the same *header*, which has their kind,
        // length and hash. So only such atoms are recorded, and others are compared each time.
        let is_worth_recording = a.work_to_read() > 0 && a.has_header_of(b);
        if is_worth_recording && self.visits.visit(a, b, a.work_to_read()) == Visit::AssumedEqual {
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
