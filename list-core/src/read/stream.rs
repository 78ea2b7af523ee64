//! Reading one datum at a time from a stream.
//!
//! The input lasts as long as the [`Reader`], but each datum gets a new parser. If an I/O error
//! interrupts a datum, a [`Lookahead`] tracks how much of it has arrived, until it is worth parsing
//! again.

use std::io::Read;

use super::lookahead::Lookahead;
use super::parser::Parser;
use super::source_map::Recorder;
use super::top_level::SpanRecording;
use super::{ReadOptions, Span};
use crate::lexer::{Input, UnfinishedSkip};
use crate::{Datum, Mode, Persistent, ReadError, ReadErrorKind};

/// An iterator over the datums of any [`Read`]. See [`ReadOptions::reader`].
///
/// Its memory use is bounded by the largest datum. It returns each datum as soon as that is
/// complete, without waiting for more input. After an error it ends, unless you
/// [`resume`](Self::resume) it.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let mut reader = ReadOptions::new().reader("(a b) 42".as_bytes());
/// assert_eq!(reader.next().unwrap()?, scheme! { (a b) });
/// assert_eq!(reader.count(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Reader<R, M: Mode = Persistent> {
    input: Input<'static, R>,
    options: ReadOptions<M>,
    /// The kind of the error that has stopped the iteration, until `resume` is called.
    stopped_by: Option<ReadErrorKind>,
    /// Present while an interrupted datum has not arrived in full.
    lookahead: Option<Lookahead>,
}

struct RecordedDatum<M: Mode> {
    datum: Datum<M>,
    /// Present if spans were asked for.
    recorder: Option<Recorder>,
}

impl<R: Read, M: Mode> Reader<R, M> {
    pub(super) fn new(source: R, options: ReadOptions<M>) -> Self {
        Self { input: Input::streaming(source), options, stopped_by: None, lookahead: None }
    }

    /// Returns the next datum together with its [`Span`], which says where each of its parts was
    /// written.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// let text = "(define x\n  42)";
    /// let (_, span) = ReadOptions::new().reader(text.as_bytes()).next_with_span().unwrap()?;
    /// let value = span.children().nth(2).unwrap();
    /// assert_eq!((value.start().line, &text[value.range()]), (2, "42"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn next_with_span(&mut self) -> Option<Result<(Datum<M>, Span), ReadError>> {
        let result = self.next_unless_stopped(SpanRecording::On)?;
        Some(result.and_then(|RecordedDatum { datum, recorder }| {
            let recorder = recorder.expect("spans were asked for");
            let source_map = recorder.finish(&self.input.text[..self.input.cursor])?;
            Ok((datum, Span::of_first_datum(source_map)))
        }))
    }

    /// Lets the reader continue after an error.
    ///
    /// If the source failed, as with `WouldBlock` or `TimedOut`, it is asked again and nothing is
    /// lost, even in the middle of a datum or a character. After bad syntax or a bad byte, the rest
    /// of the line is skipped, as at an interactive prompt.
    pub fn resume(&mut self) {
        let Some(error_kind) = self.stopped_by.take() else { return };
        // After a bad byte in a block comment, the rest of that comment is skipped instead.
        let is_in_block_comment =
            matches!(self.input.unfinished_skip, Some(UnfinishedSkip::BlockComments { .. }));
        if error_kind != ReadErrorKind::Io && !is_in_block_comment {
            self.input.unfinished_skip = Some(UnfinishedSkip::BadLine);
        }
    }

    /// Returns the next datum or error. After an error, returns `None` until `resume` is called.
    fn next_unless_stopped(
        &mut self,
        recording: SpanRecording,
    ) -> Option<Result<RecordedDatum<M>, ReadError>> {
        if self.stopped_by.is_some() {
            return None;
        }
        let result = self.read_next(recording);
        if let Err(error) = &result {
            self.stopped_by = Some(error.kind());
        }
        result.transpose()
    }

    /// Reads the next datum, or tries again to read one that was interrupted. Returns `None` at the
    /// end of the input.
    fn read_next(
        &mut self,
        recording: SpanRecording,
    ) -> Result<Option<RecordedDatum<M>>, ReadError> {
        let mut parser = Parser::new(&mut self.input, self.options);
        if let Some(lookahead) = &mut self.lookahead {
            // On another interruption, this returns the I/O error and the lookahead is kept.
            parser.check_datum_has_arrived(lookahead)?;
            self.lookahead = None;
        }
        match parser.next_datum(recording) {
            Ok(Some(datum)) => Ok(Some(RecordedDatum { datum, recorder: parser.recorder })),
            Ok(None) => Ok(None),
            Err(error) => {
                if error.kind() == ReadErrorKind::Io {
                    // The parser has rewound to the datum's start. The next call waits for the rest of it.
                    self.lookahead = parser.start_lookahead();
                }
                Err(error)
            }
        }
    }
}

impl<R: Read, M: Mode> Iterator for Reader<R, M> {
    type Item = Result<Datum<M>, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        let result = self.next_unless_stopped(SpanRecording::Off)?;
        Some(result.map(|recorded| recorded.datum))
    }
}
