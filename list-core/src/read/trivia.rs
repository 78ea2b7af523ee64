//! What stands between tokens: space, comments, directives and a script header.

use super::lexer::Lexer;
use super::{ReadError, ReadErrorKind, scan};
use crate::Dialect;
use crate::syntax::Class;

impl Lexer<'_, '_, '_> {
    /// Moves to the next token, and returns its first byte. Between datums, memory stays bounded.
    #[inline(always)]
    pub fn skip_trivia(&mut self, is_between: bool) -> Result<Option<u8>, ReadError> {
        let classes = self.classes;
        loop {
            match self.input.skip_run(is_between, scan::spaces, |byte| {
                classes[usize::from(byte)] == Class::Space
            }) {
                Some(b';' | b'#')
                    if self.dialect != Dialect::Data && self.skip_comment(is_between)? => {}
                next => return Ok(next),
            }
        }
    }

    fn skip_comment(&mut self, is_between: bool) -> Result<bool, ReadError> {
        if self.input.eat(";") {
            self.input.skip_line(is_between);
        } else if self.input.peek(1) == Some(b'|') {
            self.skip_block_comment(is_between)?;
        } else if self.input.peek(1) != Some(b'!') {
            return Ok(false);
        } else if self.eat_word("#!fold-case") {
            self.input.folds_case = true;
        } else if self.eat_word("#!no-fold-case") {
            self.input.folds_case = false;
        } else {
            return Ok(self.dialect != Dialect::R7rs
                && (self.eat_word("#!r6rs") || self.eat_word("#!r7rs")));
        }
        Ok(true)
    }

    fn eat_word(&mut self, word: &str) -> bool {
        let start = self.input.at;
        let is_next = self.input.eat(word) && self.is_at_delimiter();
        if !is_next {
            self.input.at = start;
        }
        is_next
    }

    fn skip_block_comment(&mut self, is_between: bool) -> Result<(), ReadError> {
        // Between datums the start may be discarded, so its position is taken now.
        let (start, position) = (self.input.at, is_between.then(|| self.input.rebase()));
        let mut depth = 0_usize;
        loop {
            if self.input.eat("#|") {
                depth += 1;
            } else if self.input.eat("|#") {
                depth -= 1;
                if depth == 0 {
                    return Ok(());
                }
            } else {
                self.input.at += 1;
            }
            if is_between {
                self.input.discard();
            }
            if self
                .input
                .skip_run(is_between, scan::any, |byte| !matches!(byte, b'#' | b'|'))
                .is_none()
            {
                let position = position.unwrap_or_else(|| self.input.locate(start));
                return Err(ReadError::new(
                    ReadErrorKind::Unfinished,
                    position,
                    "this `#|` is never closed; add `|#`",
                ));
            }
        }
    }

    /// Skips a byte-order mark and a script header.
    pub fn skip_preamble(&mut self) {
        self.input.eat("\u{FEFF}");
        if matches!(self.dialect, Dialect::R7rs | Dialect::Data)
            || !(self.input.eat("#!/") || self.input.eat("#! "))
        {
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
