//! Reading Emacs Lisp's strings.
//!
//! Besides characters, a string may hold *raw bytes*: bytes from 0x80 to 0xFF that are not decoded
//! as text, as in `"\377"`. Such a string becomes a bytevector. A *code* is the integer that Emacs
//! uses for a character or a raw byte, as `escapes` describes.

use super::escapes::{as_raw_byte, encode_modifiers_for_string, read_escape};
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

    /// Makes a string, or a bytevector if there are raw bytes. Fails, at the current token of `lexer`,
    /// if raw bytes are mixed with non-ASCII characters.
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
        let ordinary_start = lexer.input.cursor;
        let Some(special) = lexer.input.skip_while(|byte| !matches!(byte, b'"' | b'\\' | b'\r'))
        else {
            return Err(lexer.unclosed_quote_error('"'));
        };
        content.push_str(lexer.input.text_from(ordinary_start));
        lexer.input.cursor += 1;
        match special {
            b'"' => return content.into_datum(lexer),
            b'\\' => read_escape_into(lexer, &mut content)?,
            // Drop the CR of a CRLF. Emacs does so only in a file whose lines end in CRLF.
            b'\r' if lexer.input.peek(0) == Some(b'\n') && detect_crlf_line_ends(lexer) => {}
            // Any other CR is part of the string.
            _ => content.push_str("\r"),
        }
    }
}

/// Reads what follows a backslash in a string, and appends what it stands for to `content`.
fn read_escape_into(
    lexer: &mut Lexer<'_, '_>,
    content: &mut StringContent,
) -> Result<(), ReadError> {
    // A backslash before a space or a line end is dropped, and so is that space or line end.
    if lexer.input.eat(" ") || lexer.input.eat("\n") || lexer.input.eat("\r\n") {
        return Ok(());
    }
    // In a string, `\s` is a space even before a hyphen, and never the modifier `\s-`. `eat` ignores
    // case, and so would also match the `S` of the modifier `\S-`.
    if lexer.input.peek(0) == Some(b's') {
        lexer.input.cursor += 1;
        content.push_str(" ");
        return Ok(());
    }

    let code = encode_modifiers_for_string(read_escape(lexer)?);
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
/// It checks only one line end: the last before the current string, or else the first after it.
fn detect_crlf_line_ends(lexer: &mut Lexer<'_, '_>) -> bool {
    let input = &mut *lexer.input;
    if let Some(known) = input.conventions.uses_crlf {
        return known;
    }
    let uses_crlf = match input.is_last_line_end_crlf(lexer.token_start) {
        Some(is_crlf) => is_crlf,
        // The string starts on the first line. Only the text that has already arrived is searched,
        // because reading past the datum could block on a pipe.
        None => first_line_ends_in_crlf(&input.text[lexer.token_start..]),
    };
    input.conventions.uses_crlf = Some(uses_crlf);
    uses_crlf
}

/// Returns whether the first line end outside a string is CRLF, or false if there is none. `text` is
/// Lisp source that does not start within a string.
fn first_line_ends_in_crlf(text: &str) -> bool {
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
