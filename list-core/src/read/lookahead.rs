//! Waiting for the rest of a datum whose source was interrupted by an I/O error, such as
//! `WouldBlock`.
//!
//! After an interruption, the parser drops what it has built and rewinds to the datum's start. To
//! parse from there after each of many interruptions would take quadratic time. So a *lookahead*
//! first scans the new tokens and only counts brackets, and it keeps its progress between calls.
//! The parser runs again once the datum may be complete, so that a datum is built at most twice.
//!
//! If `(a (b` has arrived, the lookahead waits after `(a (` at depth 2, since `b` may be the start
//! of a longer word. When `c))` arrives, it scans `bc`, `)` and `)`, reaches depth 0, and the
//! parser takes over.

use super::parser::Parser;
use crate::lexer::{PositionCounter, SkippedText, Token, UnfinishedSkip};
use crate::{Mode, ReadError};

/// How far the scan of an interrupted datum has come.
///
/// It holds no datum, so that a reader of mutable datums can be sent to another thread.
#[derive(Debug)]
pub(super) struct Lookahead {
    /// The index in the text at which to continue.
    cursor: usize,
    /// The comment that `cursor` is inside, if any.
    unfinished_skip: Option<UnfinishedSkip>,
    /// How many lists and vectors are open at `cursor`.
    depth: usize,
    /// The position of the latest interruption, from which that of the next one is counted.
    last_interruption: PositionCounter,
}

impl<M: Mode> Parser<'_, '_, M> {
    /// Returns a lookahead for the datum that was just interrupted, or `None` if that is a lone atom. The
    /// input must have been rewound to the datum's start.
    pub fn start_lookahead(&self) -> Option<Lookahead> {
        let input = &*self.lexer.input;
        self.has_open_frames().then_some(Lookahead {
            cursor: input.cursor,
            unfinished_skip: None,
            depth: 0,
            last_interruption: input.origin,
        })
    }

    /// Succeeds if enough of the interrupted datum has arrived for the parser to read it or report its error.
    /// Fails if the source is interrupted again first. Either way, the input is left at the datum's start.
    pub fn check_datum_has_arrived(&mut self, lookahead: &mut Lookahead) -> Result<(), ReadError> {
        let datum_start = self.lexer.input.rewind_point();
        self.lexer.datum_start = self.lexer.input.cursor;
        self.scan_to_end_of_datum(lookahead);

        // The parser will read the same numbers again, and count their growth then.
        self.lexer.number_growth = 0;
        let input = &mut *self.lexer.input;
        input.rewind(datum_start);
        if input.is_interrupted() {
            return Err(input.take_failure_counting_from(&mut lookahead.last_interruption));
        }
        // Errors are reported in the order of the text. So any bad bytes that the scan has reached
        // count as a failure only when the parser reaches them too.
        input.has_reached_stop = false;
        Ok(())
    }

    /// Moves the lookahead on until the datum's brackets balance. It stops early if the input runs out, or
    /// where the parser will report an error: at a malformed token, or past the limit on depth.
    fn scan_to_end_of_datum(&mut self, lookahead: &mut Lookahead) {
        while let Some(token) = self.next_whole_token(lookahead) {
            lookahead.cursor = self.lexer.input.cursor;
            match token {
                Token::Open(_) => lookahead.depth += 1,
                // An unmatched closer, as in `')`, leaves the depth at 0.
                Token::Close(_) => lookahead.depth = lookahead.depth.saturating_sub(1),
                Token::Atom(_) | Token::Reference(_) | Token::Dot => {}
                // A prefix such as `'` never ends a datum, so skip the test for depth 0 below.
                Token::Abbreviation(_) | Token::Label(_) | Token::DatumComment => continue,
                Token::End => return,
            }
            if lookahead.depth == 0 || lookahead.depth > self.options.max_depth {
                return;
            }
        }
    }

    /// Reads the next token after the lookahead's cursor. Returns `None` if the token has not
    /// arrived in full, or is malformed.
    fn next_whole_token(&mut self, lookahead: &mut Lookahead) -> Option<Token> {
        // Continue where the last scan stopped, which may be inside a comment.
        self.lexer.input.cursor = lookahead.cursor;
        self.lexer.input.unfinished_skip = lookahead.unfinished_skip;
        let has_reached_token = self.skip_to_next_token();

        // Save the progress, so that no space or comment is scanned twice.
        lookahead.cursor = self.lexer.input.cursor;
        lookahead.unfinished_skip = self.lexer.input.unfinished_skip.take();
        if !has_reached_token {
            return None;
        }

        let token = self.lexer.next().ok()?;
        // If the input failed while the token was being read, more of the token may follow.
        if self.lexer.input.has_failed() { None } else { Some(token) }
    }

    /// Skips the rest of an unfinished comment, and then any further trivia. Returns false if a comment is
    /// malformed or the input fails.
    fn skip_to_next_token(&mut self) -> bool {
        let lexer = &mut self.lexer;
        // A stream's failure looks like the end of the text, so each step checks `has_failed` too.
        if lexer.finish_skipping(SkippedText::Keep).is_err() || lexer.input.has_failed() {
            return false;
        }
        lexer.skip_trivia(SkippedText::Keep).is_ok() && !lexer.input.has_failed()
    }
}
