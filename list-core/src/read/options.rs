//! The reader's settings, and its entry points.

use std::io::Read;
use std::marker::PhantomData;

use super::parser::Parser;
use super::{Reader, SourceMap};
use crate::data::number::Limits;
use crate::lexer::Input;
use crate::{Datum, Dialect, Mode, Mutable, Persistent, ReadError, Value};

/// How to read: the dialect, the limits, and the mode of the result.
///
/// Input is UTF-8, with or without a byte-order mark, or UTF-16 with one. Lines may end in LF, CRLF
/// or CR. Inside a string, each of these is read as LF.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let options = ReadOptions::new().dialect(Dialect::Data);
/// assert_eq!(options.read("(tstamp 602553E1)")?, scheme! { (tstamp |602553E1|) });
///
/// let ring: MutValue = ReadOptions::new().mutable().read("#0=(a . #0#)")?;
/// assert!(is_circular_list(&ring));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct ReadOptions<M: Mode = Persistent> {
    pub(crate) dialect: Dialect,
    pub(super) max_depth: usize,
    pub(super) number_limits: Limits,
    pub(super) max_label_expansion: usize,
    mode: PhantomData<fn() -> M>,
}

impl ReadOptions {
    /// Returns options that read a [`Value`](crate::Value) in the `scheme` dialect, with the
    /// default limits.
    pub const fn new() -> Self {
        Self {
            dialect: Dialect::Scheme,
            max_depth: 10_000,
            number_limits: Limits::DEFAULT,
            max_label_expansion: 1 << 26,
            mode: PhantomData,
        }
    }

    /// Makes the reader return [`MutValue`](crate::MutValue)s, which may be circular.
    pub const fn mutable(self) -> ReadOptions<Mutable> {
        self.with_mode()
    }

    /// Returns a list of all the datums, and a map of where their parts are in the text.
    pub(crate) fn read_with_layout(self, bytes: &[u8]) -> Result<(Value, SourceMap), ReadError> {
        let mut input = Input::of_bytes(bytes);
        let input: &mut Input<'_, dyn Read> = &mut input;
        // The map keeps the whole text, so decode all of it first.
        while input.read_more() {}
        if input.has_failed() {
            return Err(input.take_failure());
        }
        Parser::new(input, self).read_all_with_source_map()
    }

    /// Returns the length of any byte-order mark and script header.
    pub(crate) fn preamble_len(self, text: &str) -> usize {
        Parser::new(&mut Input::of_text(text), self).preamble_len()
    }

    /// Returns the length of the comment or directive that the text starts with.
    pub(crate) fn comment_len(self, text: &str) -> Option<usize> {
        Parser::new(&mut Input::of_text(text), self).comment_len()
    }

    pub(super) const fn with_mode<M: Mode>(self) -> ReadOptions<M> {
        let Self { dialect, max_depth, number_limits, max_label_expansion, .. } = self;
        ReadOptions { dialect, max_depth, number_limits, max_label_expansion, mode: PhantomData }
    }
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self::new()
    }
}

impl<M: Mode> ReadOptions<M> {
    /// Sets the dialect.
    pub const fn dialect(mut self, dialect: Dialect) -> Self {
        self.dialect = dialect;
        self
    }

    /// Sets how deep lists, vectors, abbreviations and labels may nest. The default is 10,000.
    ///
    /// This library handles any depth. The limit protects your own code, if that is recursive.
    pub const fn max_depth(mut self, depth: usize) -> Self {
        self.max_depth = depth;
        self
    }

    /// Sets how many digits a number, or each part of one, may have. The default is 10,000.
    pub const fn max_digits(mut self, digits: usize) -> Self {
        self.number_limits.digits = digits;
        self
    }

    /// Sets how large the exponent of an exact number, as in `#e1e400`, may be. The
    /// default is 10,000.
    ///
    /// All such exponents together may add 1,000 times that many digits, or ten million digits if
    /// that is more. This budget applies to a whole input. In a [`Reader`], it applies to each
    /// datum.
    pub const fn max_exact_exponent(mut self, exponent: usize) -> Self {
        self.number_limits.exponent = exponent;
        self
    }

    /// Sets how many bytes longer the text of one datum may become if each reference such as `#0#`
    /// is replaced by the text that it refers to. The default is 64 MiB.
    pub const fn max_label_expansion(mut self, bytes: usize) -> Self {
        self.max_label_expansion = bytes;
        self
    }

    /// Reads text or bytes that hold exactly one datum.
    ///
    /// # Errors
    ///
    /// Fails on bad input, and if the input holds no datum or several.
    #[inline]
    pub fn read(self, input: impl AsRef<[u8]>) -> Result<Datum<M>, ReadError> {
        Parser::new(&mut Input::of_bytes(input.as_ref()), self).read_single_datum()
    }

    /// Reads every datum of a text or of a file's bytes.
    ///
    /// # Errors
    ///
    /// Fails on bad input.
    #[inline]
    pub fn read_all(self, input: impl AsRef<[u8]>) -> Result<Vec<Datum<M>>, ReadError> {
        Parser::new(&mut Input::of_bytes(input.as_ref()), self).read_all()
    }

    /// Returns an iterator that reads one datum at a time from a file, a terminal or any other
    /// source. The source needs no `BufReader`.
    pub fn reader<R: Read>(self, source: R) -> Reader<R, M> {
        Reader::new(source, self)
    }
}
