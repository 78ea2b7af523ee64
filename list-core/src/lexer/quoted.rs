//! Reading text between quotes or bars, such as `"a\n"` or `|a b|`. The dialect supplies a function
//! that reads its escapes.

use super::{Lexer, ReadError, SkippedText, scan};
use crate::data::excerpt;

/// The character that an escape stands for. It is `None` for a line continuation, and at the end of
/// the input. The error is a hint at what to write instead.
pub(crate) type EscapeResult = Result<Option<char>, &'static str>;

/// Reads the rest of an escape. It is given the character after the backslash, and the cursor is
/// after that character.
pub(crate) type EscapeReader = fn(&mut Lexer<'_, '_>, char) -> EscapeResult;

/// The hint for a backslash that starts no escape.
pub(crate) const BACKSLASH_HINT: &str = "for a backslash, write `\\\\`";

impl Lexer<'_, '_> {
    /// Reads from the `quote` at the cursor to the one that closes it, and calls `make` on the text
    /// between them. In that text, escapes are replaced, and CR and CRLF become LF.
    #[inline]
    pub fn read_quoted<T>(
        &mut self,
        quote: u8,
        escape_reader: EscapeReader,
        make: impl FnOnce(&str) -> T,
    ) -> Result<T, ReadError> {
        let prefilter = |bytes| scan::special_in_quotes(bytes, quote);
        let is_ordinary = |byte| byte != quote && byte != b'\\' && byte != b'\r';
        // The text is copied here only if it has an escape or a CR. Otherwise `make` gets a slice
        // of the input, and nothing is allocated.
        let mut unescaped = String::new();
        self.input.cursor += 1;
        loop {
            let run_start = self.input.cursor;
            let Some(special) = self.input.skip_run(SkippedText::Keep, prefilter, is_ordinary)
            else {
                return Err(self.unclosed_quote_error(quote.into()));
            };
            let run = &self.input.text[run_start..self.input.cursor];
            self.input.cursor += 1;
            if special == quote && unescaped.is_empty() {
                return Ok(make(run));
            }

            unescaped.push_str(run);
            if special == quote {
                return Ok(make(&unescaped));
            } else if special == b'\r' {
                self.input.eat("\n");
                unescaped.push('\n');
            } else if let Some(c) = self.read_escape(escape_reader)? {
                unescaped.push(c);
            }
        }
    }

    /// Reads what follows a backslash, and returns the character that the escape stands for. Returns `None`
    /// if it stands for nothing, as a backslash that continues a line does.
    fn read_escape(&mut self, escape_reader: EscapeReader) -> Result<Option<char>, ReadError> {
        let backslash_index = self.input.cursor - 1;
        match self.input.next_char() {
            // The input has ended. The caller will find that the quote is never closed.
            None => Ok(None),
            // Every dialect has these two escapes.
            Some(c @ ('"' | '\\')) => Ok(Some(c)),
            Some(after_backslash) => escape_reader(self, after_backslash).map_err(|hint| {
                let escape = excerpt(&self.input.text_from(backslash_index));
                let message = format!("`{escape}` is not an escape; {hint}");
                self.input.syntax_error(backslash_index, message)
            }),
        }
    }

    pub fn unclosed_quote_error(&self, quote: char) -> ReadError {
        self.unfinished_error(&format!("this `{quote}` is never closed; add `{quote}`"))
    }
}
