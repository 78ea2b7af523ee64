//! Walking one list, or several in step, on behalf of a procedure.

use super::Chain;
use crate::data::Shape;
use crate::error::Blame;
use crate::{Error, ErrorKind};

/// A walk that fails, in the procedure's name, on reaching a dotted tail or on coming round.
pub(crate) struct Walk<'a, L: Chain> {
    list: &'a L,
    cursor: L::Cursor<'a>,
    has_come_round: bool,
    procedure: &'static str,
}

impl<'a, L: Chain> Walk<'a, L> {
    #[inline]
    pub fn new(procedure: &'static str, list: &'a L) -> Self {
        Self { list, cursor: L::cursor(list), has_come_round: false, procedure }
    }

    /// A walk for a procedure whose result may be as long as the list.
    #[inline]
    pub fn copying(procedure: &'static str, list: &'a L) -> Result<Self, Error> {
        L::check_copyable(list).blame(procedure)?;
        Ok(Self::new(procedure, list))
    }

    /// The next element, without moving past it.
    #[inline]
    pub fn peek(&self) -> Result<Option<L::Ref<'a>>, Error> {
        if self.has_come_round {
            return Err(Error::circular().of(self.procedure));
        }
        self.peek_round()
    }

    /// As `peek`, but goes round a cycle.
    #[inline]
    fn peek_round(&self) -> Result<Option<L::Ref<'a>>, Error> {
        match L::peek(&self.cursor) {
            None if !L::is_at_null(&self.cursor) => Err(improper(self.list).of(self.procedure)),
            item => Ok(item),
        }
    }

    #[inline]
    pub fn step(&mut self) {
        self.has_come_round |= L::step(&mut self.cursor);
    }

    #[inline]
    pub fn next(&mut self) -> Result<Option<L::Ref<'a>>, Error> {
        let item = self.peek()?;
        if item.is_some() {
            self.step();
        }
        Ok(item)
    }

    /// The next pair. Its cdr has been read, so a callback may overwrite it.
    #[inline]
    pub fn next_pair(&mut self) -> Result<Option<L>, Error> {
        let pair = self.tail();
        Ok(self.next()?.map(|_| pair))
    }

    /// What is left, shared.
    #[inline]
    pub fn tail(&self) -> L {
        L::tail_at(&self.cursor)
    }

    /// All the remaining elements.
    pub fn into_vec(mut self) -> Result<Vec<L::Ref<'a>>, Error> {
        let mut items = Vec::new();
        while let Some(item) = self.next()? {
            items.push(item);
        }
        Ok(items)
    }

    /// All the remaining pairs.
    pub fn into_pairs(mut self) -> Result<Vec<L>, Error> {
        std::iter::from_fn(|| self.next_pair().transpose()).collect()
    }

    /// Pushes the remaining elements.
    #[inline]
    pub fn copy_into(mut self, builder: &mut L::Builder) -> Result<(), Error> {
        while let Some(item) = self.next()? {
            L::push(builder, L::own(item));
        }
        Ok(())
    }
}

/// Why a list that has ended in an atom is not proper.
#[cold]
fn improper<L: Chain>(list: &L) -> Error {
    match L::peek(&L::cursor(list)) {
        Some(_) => Error::dotted(),
        None => Error::mismatch(&"a list", L::sort_of(list)),
    }
}

/// The place after `count` pairs. Whole laps of a cycle are skipped, so any count is quick.
#[inline]
pub(crate) fn seek<L: Chain>(list: &L, mut count: usize) -> Option<L::Cursor<'_>> {
    let mut cursor = L::cursor(list);
    let mut may_lap = true;
    while count > 0 {
        L::peek(&cursor)?;
        count -= 1;
        if L::step(&mut cursor)
            && std::mem::take(&mut may_lap)
            && let Shape::Circular { period, .. } = L::shape(list)
        {
            count %= period;
        }
    }
    Some(cursor)
}

/// Several lists walked together until the shortest ends. Some may be circular, but not all.
pub(crate) struct Lockstep<'a, L: Chain> {
    walks: Vec<Walk<'a, L>>,
    items: Vec<L::Item>,
}

impl<'a, L: Chain> Lockstep<'a, L> {
    pub fn new(
        procedure: &'static str,
        lists: impl IntoIterator<Item = &'a L>,
    ) -> Result<Self, Error> {
        let walks: Vec<_> = lists.into_iter().map(|list| Walk::new(procedure, list)).collect();
        if walks.is_empty() {
            return Err(
                Error::new(ErrorKind::OutOfRange, "expected at least one list").of(procedure)
            );
        }
        Ok(Self { walks, items: Vec::new() })
    }

    /// As [`Walk::copying`]. The result is as long as the shortest list.
    pub fn copying(
        procedure: &'static str,
        lists: impl IntoIterator<Item = &'a L>,
    ) -> Result<Self, Error> {
        let this = Self::new(procedure, lists)?;
        this.walks
            .iter()
            .map(|walk| L::check_copyable(walk.list))
            .reduce(Result::or)
            .transpose()
            .blame(procedure)?;
        Ok(this)
    }

    /// One element of each list.
    pub fn next(&mut self) -> Result<Option<&[L::Item]>, Error> {
        self.items.clear();
        // All are looked at, so that a dotted tail here is an error wherever that list stands.
        for walk in &self.walks {
            self.items.extend(walk.peek_round()?.map(L::own));
        }
        if self.items.len() < self.walks.len() {
            return Ok(None);
        }
        if self.walks.iter().all(|walk| walk.has_come_round) {
            return Err(Error::circular().of(self.walks[0].procedure));
        }
        self.walks.iter_mut().for_each(Walk::step);
        Ok(Some(&self.items))
    }

    /// One pair of each list, as [`Walk::next_pair`].
    pub fn next_pairs(&mut self) -> Result<Option<Vec<L>>, Error> {
        let pairs = self.walks.iter().map(Walk::tail).collect();
        Ok(self.next()?.map(|_| pairs))
    }
}
