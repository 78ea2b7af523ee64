//! Skipping *trivia*: the white space, comments and directives between tokens, and a script header.
//!
//! A stream can fail in the middle of a comment, with an I/O error or with bad bytes, and be
//! resumed later. The start of the comment may have been discarded by then. So the lexer records in
//! `Input::unfinished_skip` what it was skipping, and [`Lexer::finish_skipping`] continues from
//! there.

use super::input::{CommentStart, SkippedText, UnfinishedSkip};
use super::{Class, Lexer, Position, ReadError, ReadErrorKind, Start, scan};

impl Lexer<'_, '_> {
    /// Moves to the next token and returns its first byte, or `None` at the end of the input.
    #[inline(always)]
    pub fn skip_trivia(&mut self, skipped: SkippedText) -> Result<Option<u8>, ReadError> {
        let grammar = self.grammar;
        let is_space = |byte| grammar.alphabet.class_of(byte) == Class::Space;
        loop {
            let Some(byte) = self.input.skip_run(skipped, scan::non_spaces, is_space) else {
                return Ok(None);
            };
            let may_start_comment = grammar.alphabet.start_of(byte) == Start::Comment;
            let has_skipped_comment = may_start_comment && (grammar.skip_comment)(self, skipped)?;
            if !has_skipped_comment {
                return Ok(Some(byte));
            }
        }
    }

    /// Moves past a directive such as `#!fold-case`, and returns whether it was at the cursor as a
    /// whole word.
    pub fn eat_directive(&mut self, directive: &str) -> bool {
        let start = self.input.cursor;
        // A failure looks like a delimiter, but the word may continue after it.
        let is_next =
            self.input.eat(directive) && self.is_at_delimiter() && !self.input.has_failed();
        if !is_next {
            self.input.cursor = start;
        }
        is_next
    }

    /// Skips the rest of the comment or line that the input last failed in, if there is one.
    pub fn finish_skipping(&mut self, skipped: SkippedText) -> Result<(), ReadError> {
        match self.input.unfinished_skip.take() {
            None => {}
            Some(UnfinishedSkip::BlockComments { depth, outermost }) => {
                self.skip_open_block_comments(depth, outermost, skipped)?;
            }
            Some(UnfinishedSkip::LineComment) => self.skip_line_comment(skipped),
            Some(UnfinishedSkip::BadLine) => self.skip_bad_line(),
        }
        Ok(())
    }

    /// Skips the rest of a line in which an error has been reported. Any further bad bytes in the
    /// line are ignored, so that one line gives one error.
    fn skip_bad_line(&mut self) {
        self.input.skip_to_line_end(SkippedText::Discard);
        while self.input.is_at_bad_bytes() {
            // Taking the error moves the cursor past the bad bytes.
            let _ignored_error = self.input.take_failure();
            self.input.skip_to_line_end(SkippedText::Discard);
        }
        if self.input.is_interrupted() {
            self.input.unfinished_skip = Some(UnfinishedSkip::BadLine);
        }
    }

    pub fn skip_line_comment(&mut self, skipped: SkippedText) {
        self.input.skip_to_line_end(skipped);
        self.remember_if_resumable(UnfinishedSkip::LineComment, skipped);
    }

    /// Skips a line comment that must end in LF or CRLF.
    ///
    /// This is for dialects whose own program may or may not end a comment at a lone CR. A guess
    /// could take code for a comment, or the reverse, so a lone CR is an error.
    pub fn skip_comment_to_line_feed(&mut self, skipped: SkippedText) -> Result<(), ReadError> {
        self.skip_line_comment(skipped);
        let is_at_lone_return = self.input.peek(0) == Some(b'\r')
            && self.input.peek(1).is_some_and(|byte| byte != b'\n');
        if is_at_lone_return {
            let message = "this comment has a carriage return with no line feed; \
                           save the file with LF or CRLF line ends";
            return Err(self.input.syntax_error(self.input.cursor, message));
        }
        Ok(())
    }

    /// Skips the `#|` at the cursor, and everything up to and including its `|#`.
    pub fn skip_block_comment(&mut self, skipped: SkippedText) -> Result<(), ReadError> {
        // The start is needed if the comment is never closed. An index would not survive a discard.
        let start = match skipped {
            SkippedText::Discard => CommentStart::Position(self.input.move_origin_to_cursor()),
            SkippedText::Keep => CommentStart::Index(self.input.cursor),
        };
        self.input.cursor += "#|".len();
        self.skip_open_block_comments(1, start, skipped)
    }

    /// Skips to the end of `depth` nested block comments, which are already open. `outermost` is
    /// where the first of them starts, for the error if it is never closed.
    fn skip_open_block_comments(
        &mut self,
        mut depth: usize,
        outermost: CommentStart,
        skipped: SkippedText,
    ) -> Result<(), ReadError> {
        while depth > 0 {
            // Discard a stream's text on the way, so that a long comment does not fill the memory.
            if skipped == SkippedText::Discard {
                self.input.discard_text_before_cursor();
            }
            let is_ordinary = |byte| !matches!(byte, b'#' | b'|');
            self.input.skip_run(skipped, scan::no_prefilter, is_ordinary);
            if self.input.eat("#|") {
                depth += 1;
            } else if self.input.eat("|#") {
                depth -= 1;
            } else if self.input.peek(1).is_some() {
                // The byte after this `#` or `|` has arrived, and makes no `#|` or `|#` with it.
                self.input.cursor += 1;
            } else {
                // The input has ended or failed inside the comment.
                let comments = UnfinishedSkip::BlockComments { depth, outermost };
                self.remember_if_resumable(comments, skipped);
                return Err(self.unclosed_comment_error(outermost));
            }
        }
        Ok(())
    }

    fn unclosed_comment_error(&self, start: CommentStart) -> ReadError {
        let position = match start {
            CommentStart::Position(position) => position,
            // The parser replaces this error by the I/O error, so any position will do.
            CommentStart::Index(_) if self.input.is_interrupted() => Position::START,
            CommentStart::Index(index) => self.input.position_of(index),
        };
        ReadError::new(ReadErrorKind::Unfinished, position, "this `#|` is never closed; add `|#`")
    }

    /// Remembers `comment` as unfinished, if the input has failed in it and reading can resume there. Between
    /// datums, reading can resume after any failure. Within a datum, it can resume only after an I/O error.
    fn remember_if_resumable(&mut self, comment: UnfinishedSkip, skipped: SkippedText) {
        let can_resume = match skipped {
            SkippedText::Discard => self.input.has_failed(),
            SkippedText::Keep => self.input.is_interrupted(),
        };
        if can_resume {
            self.input.unfinished_skip = Some(comment);
        }
    }

    /// Skips a byte-order mark and a script header, if the input starts with them.
    pub fn skip_preamble(&mut self) {
        self.input.eat("\u{FEFF}");
        if self.grammar.has_script_header && (self.input.eat("#!/") || self.input.eat("#! ")) {
            self.skip_rest_of_script_header();
        }
    }

    /// Skips the rest of a header such as `#!/usr/bin/env scheme`.
    ///
    /// Guile's header runs on to a line that ends in `!#`, if one comes before the code. A line that begins
    /// with `(` is taken for code. Any other header is one line.
    fn skip_rest_of_script_header(&mut self) {
        self.input.skip_to_line_end(SkippedText::Keep);
        let first_line_end = self.input.cursor;
        loop {
            let header_so_far = self.input.text_from(0);
            if header_so_far.trim_end_matches([' ', '\t']).ends_with("!#") {
                return;
            }
            let is_at_code_or_end = !self.input.eat_line_end() || self.input.peek(0) == Some(b'(');
            if is_at_code_or_end {
                // There is no `!#`, so only the first line is the header.
                self.input.cursor = first_line_end;
                return;
            }
            self.input.skip_to_line_end(SkippedText::Keep);
        }
    }
}
