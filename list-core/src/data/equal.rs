//! `eq?`, `eqv?` and `equal?`.

use crate::repr::{AddressMap, Content, Held, Text};
use crate::{Datum, Mode};

impl<M: Mode> Datum<M> {
    /// Scheme's `eq?`: whether the two are one object.
    ///
    /// Symbols and keywords are the same when their names are. Equal numbers may or may not be.
    #[inline]
    #[must_use]
    pub fn is_eq(&self, other: &Self) -> bool {
        self.address() == other.address()
            || !self.is_immediate() && !other.is_immediate() && same_name(self, other)
    }

    /// Scheme's `eqv?`: as [`is_eq`](Self::is_eq), but numbers of one value and exactness are the
    /// same.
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

    /// `equal?`, where `other` is no container.
    #[inline]
    pub(crate) fn is_same_atom<N: Mode>(&self, other: &Datum<N>) -> bool {
        self.address() == other.address()
            || !other.is_immediate() && !self.is_immediate() && same_content(self, other)
    }
}

fn same_name<M: Mode>(a: &Datum<M>, b: &Datum<M>) -> bool {
    a.has_header_of(b)
        && matches!(a.content(), Content::Text(Text::Symbol | Text::Keyword, _))
        && same_content(a, b)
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
            || !self.differs_by_word(other) && Comparison::run(Held::new(self), Held::new(other))
    }
}

impl<M: Mode> Eq for Datum<M> {}

struct Comparison<'a, M: Mode> {
    /// Containers, with the number of the next child to compare.
    pending: Vec<(Held<'a, M>, Held<'a, M>, usize)>,
    /// How many containers have been entered.
    entered: usize,
    /// A union-find forest of the containers taken to be equal so far. A root is its own parent.
    parents: AddressMap<usize>,
    /// Set once a container has been met twice: the one side may then go over the same cells again
    /// and again, each time beside different cells of the other.
    records_all: bool,
}

impl<'a, M: Mode> Comparison<'a, M> {
    /// Small data never pays for the table, even if it is static, where all counts as shared.
    const UNRECORDED: usize = if M::MUTABLE { 32 } else { 1000 };

    fn run(mut a: Held<'a, M>, mut b: Held<'a, M>) -> bool {
        let mut this = Self {
            pending: Vec::new(),
            entered: 0,
            records_all: false,
            parents: AddressMap::default(),
        };
        loop {
            if a.is_pair() && b.is_pair() {
                let is_new = this.is_new(&a, &b);
                if is_new && !this.records_all {
                    M::skip_same(&mut a.0, &mut b.0);
                }
                if is_new
                    && let (Some((a_car, a_cdr)), Some((b_car, b_cdr))) = (a.split(), b.split())
                {
                    if a_car.address() == b_car.address() {
                        (a, b) = (a_cdr, b_cdr);
                    } else if a_car.differs_by_word(&b_car) {
                        return false;
                    } else if !a_car.is_pair() && a_car.is_same_atom(&b_car) {
                        (a, b) = (a_cdr, b_cdr);
                    } else {
                        if a_cdr.address() != b_cdr.address() {
                            this.pending.push((a, b, 1));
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
                if this.is_new(&a, &b) {
                    this.pending.push((a, b, 0));
                }
            } else if !a.is_same_atom(&b) {
                let (a_resolved, b_resolved) = (a.clone().resolved(), b.clone().resolved());
                if a_resolved.address() == a.address() && b_resolved.address() == b.address() {
                    return false;
                }
                // A stand-in's count says nothing of how many ways lead to it.
                (a, b, this.records_all) = (a_resolved, b_resolved, true);
                continue;
            }
            match this.resume() {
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

    /// Whether two containers have yet to be compared. From now on they count as equal.
    ///
    /// Two cells with one owner each can only be met again by way of their owners.
    #[inline]
    fn is_new(&mut self, a: &Held<'a, M>, b: &Held<'a, M>) -> bool {
        self.entered += 1;
        if !(a.may_be_shared() || b.may_be_shared() || self.records_all) {
            return true;
        }
        a.address() != b.address()
            && (self.entered < Self::UNRECORDED || self.unite(a.address(), b.address()))
    }

    fn unite(&mut self, a: usize, b: usize) -> bool {
        let known = self.parents.len();
        let (a, b) = (self.root(a), self.root(b));
        self.records_all |= self.parents.len() < known + 2;
        self.parents.insert(a, b);
        a != b
    }

    fn root(&mut self, mut cell: usize) -> usize {
        loop {
            let parent = *self.parents.entry(cell).or_insert(cell);
            if parent == cell {
                return cell;
            }
            let grandparent = self.parents[&parent];
            self.parents.insert(cell, grandparent);
            cell = grandparent;
        }
    }
}
