//! Walks that call no user code, so that nothing can change under them and they need take no
//! counts.

use super::cell::Fields;
use super::word::Word;
use super::{Datum, Mode};

impl Word {
    /// # Safety
    ///
    /// The word must be live.
    #[inline]
    unsafe fn read_pair(self) -> Option<Fields> {
        let cell = if self.is_counted_pair() {
            self.pair_cell()
        } else if self.is_pair() {
            std::hint::black_box(self).cell()
        } else {
            return None;
        };
        // SAFETY: a live pair starts with its fields (invariant 1).
        Some(unsafe { cell.cast::<Fields>().read() })
    }
}

impl<M: Mode> Datum<M> {
    /// The number of pairs along the cdrs and whether `()` ends them, or the length of their cycle.
    #[inline]
    pub(crate) fn count_spine(&self) -> Result<(usize, bool), usize> {
        let (mut here, mut count) = (self.word, 0);
        let (mut mark, mut marked_at) = (here, 0);
        // SAFETY: `self` keeps live all that it reaches (invariant 2).
        while let Some(pair) = unsafe { here.read_pair() } {
            (here, count) = (pair.cdr, count + 1);
            if M::MUTABLE && here == mark {
                return Err(count - marked_at);
            }
            if M::MUTABLE && count > 2 * marked_at {
                (mark, marked_at) = (here, count);
            }
        }
        Ok((count, here == Word::NIL))
    }
}
