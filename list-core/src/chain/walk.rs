//! Walking one list, or several in step, on behalf of a procedure.

use super::Chain;
use crate::data::ListShape;
use crate::error::InProcedure;
use crate::{Datum, Error, ErrorKind, Mode};

/// A walk that fails, in the procedure's name, on reaching a dotted tail or on coming round.
pub(crate) struct Walk<'a, L: Chain> {
    list: &'a L,
    cursor: L::Cursor<'a>,
    procedure: &'static str,
}

impl<'a, L: Chain> Walk<'a, L> {
    #[inline(always)]
    pub fn new(procedure: &'static str, list: &'a L) -> Self {
        Self { list, cursor: L::cursor(list), procedure }
    }

    /// A walk for a procedure whose result may be as long as the list.
    #[inline(always)]
    pub fn copying(procedure: &'static str, list: &'a L) -> Result<Self, Error> {
        L::check_copyable(list).in_procedure(procedure)?;
        Ok(Self::new(procedure, list))
    }

    /// The next element, without moving past it.
    #[inline(always)]
    pub fn peek(&self) -> Result<Option<L::Ref<'a>>, Error> {
        L::peek(&self.cursor).map_or_else(|| self.end(), |item| Ok(Some(item)))
    }

    #[inline(always)]
    fn end(&self) -> Result<Option<L::Ref<'a>>, Error> {
        if L::is_at_null(&self.cursor) {
            Ok(None)
        } else {
            Err(improper(self.list).in_procedure(self.procedure))
        }
    }

    #[inline(always)]
    pub fn step(&mut self) {
        if L::step(&mut self.cursor) {
            L::halt(&mut self.cursor);
        }
    }

    #[inline(always)]
    pub fn next(&mut self) -> Result<Option<L::Ref<'a>>, Error> {
        let Some(item) = L::peek(&self.cursor) else { return self.end() };
        self.step();
        Ok(Some(item))
    }

    #[inline]
    pub fn skip_other_keys<M: Mode>(&mut self, key: &Datum<M>) {
        L::skip_other_keys(&mut self.cursor, key);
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
    #[inline(always)]
    pub fn copy_into(mut self, builder: &mut L::Builder) -> Result<(), Error> {
        while let Some(item) = self.next()? {
            L::push(builder, L::own(item));
        }
        Ok(())
    }
}

/// Why a walk has not ended at `()`.
#[cold]
fn improper<L: Chain>(list: &L) -> Error {
    // A callback may have mended the list behind the walk.
    L::shape(list).proper_length(|| L::kind_of(list)).err().unwrap_or_else(Error::dotted)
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
            && let ListShape::Circular { period, .. } = L::shape(list)
        {
            count %= period;
        }
    }
    Some(cursor)
}

/// Several lists walked together until the shortest ends. Some may be circular, but not all.
pub(crate) struct Lockstep<'a, L: Chain> {
    walks: Vec<Walk<'a, L>>,
    /// Which of the walks are known to be going round.
    are_circular: Vec<bool>,
    items: Vec<L::Item>,
}

impl<'a, L: Chain> Lockstep<'a, L> {
    pub fn new(
        procedure: &'static str,
        lists: impl IntoIterator<Item = &'a L>,
    ) -> Result<Self, Error> {
        let walks: Vec<_> = lists.into_iter().map(|list| Walk::new(procedure, list)).collect();
        if walks.is_empty() {
            return Err(Error::new(ErrorKind::OutOfRange, "expected at least one list")
                .in_procedure(procedure));
        }
        Ok(Self { are_circular: vec![false; walks.len()], walks, items: Vec::new() })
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
            .in_procedure(procedure)?;
        Ok(this)
    }

    /// One element of each list.
    pub fn next(&mut self) -> Result<Option<&[L::Item]>, Error> {
        self.items.clear();
        // All are looked at, so that a dotted tail here is an error wherever that list stands.
        for walk in &self.walks {
            self.items.extend(walk.peek()?.map(L::own));
        }
        if self.items.len() < self.walks.len() {
            return Ok(None);
        }
        if !self.are_circular.contains(&false) {
            return Err(Error::circular().in_procedure(self.walks[0].procedure));
        }
        for (walk, is_circular) in self.walks.iter_mut().zip(&mut self.are_circular) {
            *is_circular |= L::step(&mut walk.cursor);
        }
        Ok(Some(&self.items))
    }

    /// One pair of each list, as [`Walk::next_pair`].
    pub fn next_pairs(&mut self) -> Result<Option<Vec<L>>, Error> {
        let pairs = self.walks.iter().map(Walk::tail).collect();
        Ok(self.next()?.map(|_| pairs))
    }
}
