//! Reading the top level of an input: its preamble, and then its datums with the trivia between
//! them.
//!
//! The *preamble* is a byte-order mark and a script header. *Trivia* is white space and comments.
//!
//! The input *fails* on bad bytes or on an I/O error, and the lexer takes either for the end of the
//! text. An I/O error *interrupts* the input: it may be `WouldBlock`, so the caller may try again.
//! The parser then rewinds to the start of the unfinished datum, and nothing is lost.

use super::parser::Parser;
use super::source_map::{Recorder, SourceMap};
use crate::lexer::{PositionCounter, SkippedText};
use crate::repr::Builder;
use crate::{Datum, Mode, ReadError, ReadErrorKind};

/// Whether to record where each part of a datum was written.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum SpanRecording {
    Off,
    On,
}

impl<M: Mode> Parser<'_, '_, M> {
    /// Reads the next top-level datum. Returns `None` at the end of the input.
    pub fn next_datum(&mut self, recording: SpanRecording) -> Result<Option<Datum<M>>, ReadError> {
        let result = self.next_datum_ignoring_failure(recording);
        if self.lexer.input.has_failed() { Err(self.lexer.input.take_failure()) } else { result }
    }

    /// Reads the next top-level datum. If the input fails, the result means nothing, and the caller
    /// reports the failure instead. An interrupted input is left where a later call can try again.
    fn next_datum_ignoring_failure(
        &mut self,
        recording: SpanRecording,
    ) -> Result<Option<Datum<M>>, ReadError> {
        if self.is_preamble_due() {
            self.lexer.skip_preamble();
            if self.lexer.input.is_interrupted() {
                // The next call reads the preamble again from its start.
                self.lexer.input.cursor = 0;
                return Ok(None);
            }
        }
        // An earlier call may have stopped inside a comment or a bad line.
        self.lexer.finish_skipping(SkippedText::Discard)?;

        // The loop repeats only after a datum that is commented out with `#;`.
        loop {
            self.lexer.input.discard_text_before_cursor();
            let is_at_end = self.lexer.skip_trivia(SkippedText::Discard)?.is_none();
            if is_at_end {
                return Ok(None);
            }
            if recording == SpanRecording::On {
                // The recorded text starts at this datum.
                self.lexer.input.move_origin_to_cursor();
                self.recorder = Some(Recorder::new(self.lexer.input.origin));
            }
            let datum_start = self.lexer.input.rewind_point();
            let result = self.read_datum();
            if self.lexer.input.is_interrupted() {
                // The datum may be cut short, so drop the result. A later call reads it again.
                self.lexer.input.rewind(datum_start);
                return Ok(None);
            }
            if let Some(datum) = result? {
                return Ok(Some(datum));
            }
        }
    }

    /// Returns whether the input is at its start, and no error has been reported there. After such an error,
    /// the whole first line is skipped instead of the preamble.
    fn is_preamble_due(&self) -> bool {
        self.lexer.input.is_at_start() && self.lexer.input.unfinished_skip.is_none()
    }

    pub fn read_all(&mut self) -> Result<Vec<Datum<M>>, ReadError> {
        let mut datums = Vec::new();
        while let Some(datum) = self.next_datum(SpanRecording::Off)? {
            datums.push(datum);
        }
        Ok(datums)
    }

    /// Reads the whole input, which must hold exactly one datum.
    pub fn read_single_datum(&mut self) -> Result<Datum<M>, ReadError> {
        let Some(datum) = self.next_datum(SpanRecording::Off)? else {
            return Err(self.incomplete_error(ReadErrorKind::Unfinished));
        };
        if self.next_datum(SpanRecording::Off)?.is_some() {
            let message = "expected one datum, found a second; put them in a list";
            return Err(self.lexer.input.syntax_error(self.lexer.datum_start, message));
        }
        Ok(datum)
    }

    /// Returns a list of all the datums, and a map of where their parts are in the text. The whole
    /// input must have been decoded already.
    pub fn read_all_with_source_map(&mut self) -> Result<(Datum<M>, SourceMap), ReadError> {
        let mut datums = Builder::default();
        self.recorder = Some(Recorder::new(PositionCounter::START));
        self.lexer.skip_preamble();
        while self.lexer.skip_trivia(SkippedText::Keep)?.is_some() {
            if let Some(datum) = self.read_datum()? {
                datums.push(datum);
            }
        }
        let recorder = self.recorder.take().expect("it was set above");
        let source_map = recorder.finish(&self.lexer.input.text)?;
        Ok((datums.finish(Datum::NIL), source_map))
    }

    /// Returns the length of the preamble that the input starts with.
    pub fn preamble_len(mut self) -> usize {
        self.lexer.skip_preamble();
        self.lexer.input.cursor
    }

    /// Returns the length of the comment or directive that the input starts with, if it starts with
    /// a well-formed one.
    pub fn comment_len(mut self) -> Option<usize> {
        let has_skipped_comment =
            (self.lexer.grammar.skip_comment)(&mut self.lexer, SkippedText::Keep).ok()?;
        if has_skipped_comment {
            return Some(self.lexer.input.cursor);
        }
        // Only the parser can find the end of a datum comment. It returns no datum for one.
        let is_datum_comment =
            self.lexer.input.text.starts_with("#;") && matches!(self.read_datum(), Ok(None));
        is_datum_comment.then_some(self.lexer.input.cursor)
    }
}
