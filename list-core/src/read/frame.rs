//! The entries of the parser's stack, and the errors for one that is left incomplete.
//!
//! A *frame* is something that has begun and waits for datums: a list or vector, or a *prefix* such
//! as `'`, `#0=` or `#;`. After reading `(a '(b`, the stack has three frames: the outer list, the
//! `'`, and the inner list.

use std::io::Read;

use crate::lexer::{Abbreviation, Input, Opener};
use crate::repr::Builder;
use crate::{Datum, Mode, ReadError, ReadErrorKind};

pub(super) struct Frame<M: Mode> {
    pub state: FrameState<M>,
    /// The index in the text of the token that began the frame.
    pub start: usize,
    /// The token that opened a list or vector. For a prefix it is `Opener::List`, and means
    /// nothing.
    pub opener: Opener,
    /// The elements so far of a list or vector.
    pub elements: Builder<M>,
    /// Whether the last of `elements` only reserves a pair for the element that is being read.
    pub has_reserved_pair: bool,
}

pub(super) enum FrameState<M: Mode> {
    /// A list or vector that waits for another element, or for its closer.
    Elements,
    /// A list that waits for the tail after its dot.
    AfterDot {
        dot_index: usize,
    },
    /// A dotted list that has this tail, and waits for its closer.
    AfterTail(Datum<M>),
    Abbreviation(&'static Abbreviation),
    DatumComment,
    Label(u64),
}

impl<M: Mode> Frame<M> {
    /// Returns whether this is a list or vector that may end now.
    #[inline]
    pub fn may_close(&self) -> bool {
        matches!(self.state, FrameState::Elements | FrameState::AfterTail(_))
    }

    /// Returns the byte that closes this list or vector.
    #[inline]
    pub fn closer(&self) -> u8 {
        if matches!(self.opener, Opener::BracketList | Opener::BracketVector) { b']' } else { b')' }
    }

    /// Appends the pair for the next element, before that element has been read.
    #[inline(always)]
    pub fn reserve_pair(&mut self) {
        self.elements.push(Datum::NIL);
        self.has_reserved_pair = true;
    }

    #[inline(always)]
    pub fn push_element(&mut self, element: Datum<M>) {
        if self.has_reserved_pair {
            self.has_reserved_pair = false;
            self.elements.set_last(element);
        } else {
            self.elements.push(element);
        }
    }

    /// Returns the error for this frame, which will not get the datum or closer that it waits for.
    ///
    /// `kind` is `Unfinished` if the input has ended, and `Syntax` if a wrong token came instead.
    #[cold]
    pub fn incomplete_error(
        &self,
        kind: ReadErrorKind,
        input: &Input<'_, dyn Read + '_>,
    ) -> ReadError {
        let needs_datum = |mark: &str, index: usize| {
            let message =
                format!("`{mark}` needs a datum after it; add one, or remove the `{mark}`");
            input.error(kind, index, message)
        };
        match self.state {
            // In `(a . )` the dot is at fault, but in an unfinished `(a .` the open list is.
            FrameState::AfterDot { dot_index } if kind == ReadErrorKind::Syntax => {
                needs_datum(".", dot_index)
            }
            FrameState::Abbreviation(abbreviation) => needs_datum(abbreviation.mark, self.start),
            FrameState::DatumComment => needs_datum("#;", self.start),
            FrameState::Label(number) => needs_datum(&format!("#{number}="), self.start),
            FrameState::Elements | FrameState::AfterDot { .. } | FrameState::AfterTail(_) => {
                input.error(kind, self.start, self.never_closed_message(&input.text))
            }
        }
    }

    /// Says that this list or vector is never closed. `text` is the input that it was read from.
    fn never_closed_message(&self, text: &str) -> String {
        if self.opener == Opener::ImpliedByHead {
            return "this entry is never closed; add `)`".to_owned();
        }
        // An opener such as `#u8(` runs up to its first bracket.
        let opener = text[self.start..].split_inclusive(['(', '[']).next().unwrap_or_default();
        let closer = char::from(self.closer());
        format!("this `{opener}` is never closed; add `{closer}`")
    }
}
