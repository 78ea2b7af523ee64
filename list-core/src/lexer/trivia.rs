//! What stands between tokens: space, comments, directives and a script header.

use super::Lexer;
use super::input::{Opening, Skipping};
use super::{Class, Start};
use super::{Position, ReadError, ReadErrorKind, scan};

impl Lexer<'_, '_, '_> {
    /// Moves to the next token, and returns its first byte. Between datums, memory stays bounded.
    #[inline(always)]
    pub fn skip_trivia(&mut self, is_between: bool) -> Result<Option<u8>, ReadError> {
        let (grammar, classes) = (self.grammar, &self.grammar.alphabet.classes);
        loop {
            match self.input.skip_run(is_between, scan::spaces, |byte| {
                classes[usize::from(byte)] == Class::Space
            }) {
                Some(first)
                    if grammar.alphabet.starts[usize::from(first)] == Start::Comment
                        && (grammar.skip_comment)(self, is_between)? => {}
                next => return Ok(next),
            }
        }
    }

    /// Moves past a directive, if it is next.
    pub fn eat_word(&mut self, word: &str) -> bool {
        let start = self.input.at;
        let is_next = self.input.eat(word) && self.is_at_delimiter() && !self.input.is_cut_short();
        if !is_next {
            self.input.at = start;
        }
        is_next
    }

    /// Goes on with what was being skipped when the input last stopped.
    pub(crate) fn finish_skipping(&mut self, is_between: bool) -> Result<(), ReadError> {
        match self.input.skipping.take() {
            None => {}
            Some(Skipping::Blocks(depth, start)) => {
                self.skip_block_comments(depth, start, is_between)?;
            }
            Some(Skipping::LineComment) => self.skip_line_comment(is_between),
            Some(Skipping::BadLine) => {
                self.input.skip_line(true);
                while self.input.is_at_bad_bytes() {
                    self.input.take_fault(&mut { self.input.origin });
                    self.input.skip_line(true);
                }
                self.input.skipping = self.input.is_cut_short().then_some(Skipping::BadLine);
            }
        }
        Ok(())
    }

    /// For a comment that a carriage return alone may or may not end, as the file's own program has it.
    pub fn skip_to_line_feed(&mut self, is_between: bool) -> Result<(), ReadError> {
        self.skip_line_comment(is_between);
        if self.input.peek(0) == Some(b'\r') && self.input.peek(1).is_some_and(|next| next != b'\n')
        {
            let message = "this comment has a carriage return with no line feed; save the file with LF or CRLF line ends";
            return Err(self.input.wrong(self.input.at, message));
        }
        Ok(())
    }

    /// Skips the `#|` that is next, and all up to its `|#`.
    pub fn skip_block_comment(&mut self, is_between: bool) -> Result<(), ReadError> {
        // Between datums the start may be discarded, so its position is taken now.
        let start = if is_between {
            Opening::At(self.input.rebase())
        } else {
            Opening::Index(self.input.at)
        };
        self.input.at += 2;
        self.skip_block_comments(1, start, is_between)
    }

    pub fn skip_line_comment(&mut self, is_between: bool) {
        self.input.skip_line(is_between);
        self.pause_in(Skipping::LineComment, is_between);
    }

    /// Notes where to take up, if the input has stopped short. Within a datum that is only done
    /// after a fault of the source.
    fn pause_in(&mut self, comment: Skipping, is_between: bool) {
        if is_between && self.input.is_cut_short() || self.input.is_interrupted() {
            self.input.skipping = Some(comment);
        }
    }

    /// Skips to the end of `depth` comments.
    fn skip_block_comments(
        &mut self,
        mut depth: usize,
        start: Opening,
        is_between: bool,
    ) -> Result<(), ReadError> {
        while depth > 0 {
            if is_between {
                self.input.discard();
            }
            self.input.skip_run(is_between, scan::any, |byte| !matches!(byte, b'#' | b'|'));
            if self.input.eat("#|") {
                depth += 1;
            } else if self.input.eat("|#") {
                depth -= 1;
            } else if self.input.peek(1).is_some() {
                self.input.at += 1;
            } else {
                self.pause_in(Skipping::Blocks(depth, start), is_between);
                let start = match start {
                    Opening::At(position) => position,
                    // The source's own error is reported instead, so spare the counting.
                    Opening::Index(_) if self.input.is_interrupted() => Position::START,
                    Opening::Index(index) => self.input.locate(index),
                };
                let message = "this `#|` is never closed; add `|#`";
                return Err(ReadError::new(ReadErrorKind::Unfinished, start, message));
            }
        }
        Ok(())
    }

    /// Skips a byte-order mark and a script header.
    pub fn skip_preamble(&mut self) {
        self.input.eat("\u{FEFF}");
        if !self.grammar.has_script_header || !(self.input.eat("#!/") || self.input.eat("#! ")) {
            return;
        }
        // The header is one line, unless a line ends in `!#`, as in Guile, before the code starts.
        let mut first_line_end = None;
        loop {
            self.input.skip_line(false);
            let first_line_end = *first_line_end.get_or_insert(self.input.at);
            if self.input.text[..self.input.at].trim_end_matches([' ', '\t']).ends_with("!#") {
                return;
            }
            if !self.input.eat_line_end() || self.input.peek(0) == Some(b'(') {
                self.input.at = first_line_end;
                return;
            }
        }
    }
}
