//! Writing atoms in Emacs Lisp.
//!
//! Where Scheme puts a symbol between bars, Emacs uses backslashes: `|a b|` is `a\ b`.

use std::fmt::Write;

use super::{SPELLING, parse_number_word};
use crate::data::number::{is_integer, push_float};
use crate::dialect::spelling::{self, NoSpelling};
use crate::lexer::Class;
use crate::lexer::lexical::misleading_character;
use crate::repr::{Content, TextKind};

/// Appends an atom, if Emacs has a way to write it.
pub fn write_atom(text: &mut String, atom: Content<'_>) -> Result<(), NoSpelling> {
    match atom {
        Content::Null | Content::Bool(false) => text.push_str("nil"),
        Content::Bool(true) => text.push('t'),
        Content::Integer(n) => spelling::push_integer(text, n),
        Content::Float(x, _) if x.is_finite() => push_float(text, x),
        Content::Float(x, _) if x.is_nan() => text.push_str("0.0e+NaN"),
        Content::Float(x, _) => text.push_str(if x > 0.0 { "1.0e+INF" } else { "-1.0e+INF" }),
        Content::Text(TextKind::Number, number) if is_integer(number) => text.push_str(number),
        Content::Char(c) => push_character(text, c),
        Content::Text(TextKind::String, string) => {
            spelling::push_quoted(text, string, '"', push_escape);
        }
        Content::Bytes(bytes) => push_bytes_as_string(text, bytes),
        Content::Text(TextKind::Symbol, "") => text.push_str("##"),
        Content::Text(TextKind::Symbol, name) => {
            if looks_like_other_token(name) {
                text.push('\\');
            }
            push_name(text, name);
        }
        Content::Text(TextKind::Keyword, name) => {
            text.push(':');
            push_name(text, name);
        }
        _ => return Err(NoSpelling),
    }
    Ok(())
}

/// Returns whether a symbol's name could be read as a character, a dot or a number.
fn looks_like_other_token(name: &str) -> bool {
    name.starts_with('?')
        || name == "."
        || name.starts_with(".?")
        || parse_number_word(name).is_some()
}

/// Appends a name, with a backslash before each character that would not be read as part of it.
fn push_name(text: &mut String, name: &str) {
    for c in name.chars() {
        let needs_backslash = if c.is_ascii() {
            SPELLING.alphabet.class_of(c as u8) != Class::Plain
        } else {
            // A no-break space ends a name, and a leading byte-order mark would be skipped.
            matches!(c, '\u{A0}' | '\u{FEFF}')
        };
        if needs_backslash {
            text.push('\\');
        }
        text.push(c);
    }
}

/// Appends a bytevector as the string that Emacs uses for binary data, such as `"ab\377"`.
fn push_bytes_as_string(text: &mut String, bytes: &[u8]) {
    text.push('"');
    for &byte in bytes {
        match char::from(byte) {
            c @ ' '..='~' if c != '"' && c != '\\' => text.push(c),
            c => push_escape(text, c),
        }
    }
    text.push('"');
}

/// Appends the escape for a character up to U+00FF: a mnemonic such as `\n`, a backslash and the
/// character itself if that is visible ASCII, or else an octal code.
fn push_escape(text: &mut String, c: char) {
    match spelling::escape_letter(c) {
        Some(letter) => spelling::push_with_backslash(text, letter),
        None if c.is_ascii_graphic() => spelling::push_with_backslash(text, c),
        None => _ = write!(text, "\\{:03o}", u32::from(c)),
    }
}

/// Appends a character such as `?a`. Punctuation that has a meaning in Lisp gets a backslash, as in
/// `?\(`, so that editors do not take it for syntax.
fn push_character(text: &mut String, c: char) {
    text.push('?');
    match c {
        ' ' => text.push_str("\\s"),
        _ if c.is_ascii_control() || "\"\\';()[]#`,.|".contains(c) => push_escape(text, c),
        _ if misleading_character(c).is_some() => _ = write!(text, "\\u{:04X}", u32::from(c)),
        _ => text.push(c),
    }
}
