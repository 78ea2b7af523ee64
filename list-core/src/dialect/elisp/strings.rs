//! Reading Emacs Lisp's strings.
//!
//! Besides characters, a string may hold *raw bytes*: bytes from 0x80 to 0xFF that are not decoded
//! as text, as in `"\377"`. Such a string becomes a bytevector. A *code* is the integer that Emacs
//! uses for a character or a raw byte, as `escapes` describes.

use super::escapes::{as_raw_byte, code_in_string, read_escape};
use crate::lexer::Lexer;
use crate::{ReadError, Value};

/// The part of a string that has been read so far.
#[derive(Default)]
struct StringContent {
    /// The characters in UTF-8, and the raw bytes as they are.
    bytes: Vec<u8>,
    has_raw_bytes: bool,
    has_non_ascii_characters: bool,
}

impl StringContent {
    fn push_str(&mut self, text: &str) {
        self.bytes.extend_from_slice(text.as_bytes());
        self.has_non_ascii_characters |= !text.is_ascii();
    }

    /// Makes a string, or a bytevector if there are raw bytes. `lexer` is needed for the error.
    fn into_datum(self, lexer: &Lexer<'_, '_>) -> Result<Value, ReadError> {
        if !self.has_raw_bytes {
            // The bytes are all from characters, so they are valid UTF-8 and nothing is lost.
            Ok(String::from_utf8_lossy(&self.bytes).into())
        } else if !self.has_non_ascii_characters {
            Ok(Value::bytevector(self.bytes))
        } else {
            Err(lexer.token_error(
                "has both raw bytes and characters beyond ASCII, for which there is no datum",
            ))
        }
    }
}

/// Reads the rest of a string, whose opening quote the cursor has passed.
pub fn read_string(lexer: &mut Lexer<'_, '_>) -> Result<Value, ReadError> {
    let mut content = StringContent::default();
    loop {
        let run_start = lexer.input.cursor;
        let Some(special) = lexer.input.skip_while(|byte| !matches!(byte, b'"' | b'\\' | b'\r'))
        else {
            return Err(lexer.unclosed_quote_error('"'));
        };
        content.push_str(lexer.input.text_from(run_start));
        lexer.input.cursor += 1;
        match special {
            b'"' => return content.into_datum(lexer),
            b'\\' => read_escape_into(lexer, &mut content)?,
            // Drop the CR of a CRLF. Emacs does so only in a file whose lines end in CRLF.
            b'\r' if lexer.input.peek(0) == Some(b'\n') && detect_crlf_line_ends(lexer) => {}
            _ => content.push_str("\r"),
        }
    }
}

/// Reads what follows a backslash in a string, and appends what it stands for to `content`.
fn read_escape_into(
    lexer: &mut Lexer<'_, '_>,
    content: &mut StringContent,
) -> Result<(), ReadError> {
    // A backslash and a space or a line end stand for nothing.
    if lexer.input.eat(" ") || lexer.input.eat("\n") || lexer.input.eat("\r\n") {
        return Ok(());
    }
    // In a string, `\s` is a space even before a hyphen, and never the modifier `\s-`.
    if lexer.input.peek(0) == Some(b's') {
        lexer.input.cursor += 1;
        content.push_str(" ");
        return Ok(());
    }

    let code = code_in_string(read_escape(lexer)?);
    if let Some(byte) = as_raw_byte(code) {
        content.bytes.push(byte);
        content.has_raw_bytes = true;
    } else if let Some(c) = char::from_u32(code) {
        content.push_str(c.encode_utf8(&mut [0; 4]));
    } else {
        return Err(lexer.token_error("has a modifier or a code that is no Unicode character"));
    }
    Ok(())
}

/// Returns whether the input's lines end in CRLF, and remembers the answer for later strings.
///
/// The answer comes from one line end near the current string.
fn detect_crlf_line_ends(lexer: &mut Lexer<'_, '_>) -> bool {
    let input = &mut *lexer.input;
    if let Some(known) = input.conventions.uses_crlf {
        return known;
    }
    let uses_crlf = match input.is_last_line_end_crlf(lexer.token_start) {
        Some(is_crlf) => is_crlf,
        // The string starts on the first line, so look ahead. Use only the text that has already
        // arrived, because asking a pipe for more than the datum could block.
        None => is_first_line_end_crlf(&input.text[lexer.token_start..]),
    };
    input.conventions.uses_crlf = Some(uses_crlf);
    uses_crlf
}

/// Returns whether the first line of `text` ends in CRLF, or false if it does not end. A line feed
/// within a string is part of that string, and does not count as the end of the line.
fn is_first_line_end_crlf(text: &str) -> bool {
    let mut is_in_string = false;
    let mut is_escaped = false;
    for (index, byte) in text.bytes().enumerate() {
        match byte {
            b'"' if !is_escaped => is_in_string = !is_in_string,
            b'\n' if !is_in_string => return text[..index].ends_with('\r'),
            _ => {}
        }
        // A backslash escapes the next byte, unless it is itself escaped, as in `\\`.
        is_escaped = byte == b'\\' && !is_escaped;
    }
    false
}
