//! Writing atoms in the `scheme` dialect. The dialects `r7rs` and `dsssl` use this code for the
//! atoms that they write in the same way.

use std::fmt::Write;

use super::{CHARACTER_NAMES, SPELLING};
use crate::Marker;
use crate::data::number::push_float;
use crate::dialect::spelling::{self, NoSpelling};
use crate::lexer::lexical::{ExponentMarks, misleading_character, number_syntax};
use crate::repr::{Content, TextKind};

/// Appends an atom as Scheme's `write` does. Fails only for a pair or vector.
pub fn write_atom(text: &mut String, atom: Content<'_>) -> Result<(), NoSpelling> {
    match atom {
        Content::Null => text.push_str("()"),
        Content::Integer(n) => spelling::push_integer(text, n),
        Content::Float(x, _) => push_float(text, x),
        Content::Bool(b) => text.push_str(if b { "#t" } else { "#f" }),
        // A misleading character is one that is invisible or looks like another.
        Content::Char(c) if misleading_character(c).is_some() => {
            push_character_name_or_code(text, c);
        }
        Content::Char(c) => {
            text.push_str("#\\");
            text.push(c);
        }
        Content::Text(TextKind::Number, number) => text.push_str(number),
        Content::Text(TextKind::String, string) => push_quoted(text, string, '"'),
        Content::Text(TextKind::Symbol, name) => push_name(text, name),
        Content::Text(TextKind::Keyword, name) => {
            text.push_str("#:");
            push_name(text, name);
        }
        Content::Bytes(bytes) => push_bytevector(text, bytes),
        Content::Marker(index) => text.push_str(Marker::from_index(index).spelling()),
        Content::Foreign(foreign) => _ = write!(text, "{foreign:?}"),
        Content::Pair | Content::Vector(_) => return Err(NoSpelling),
    }
    Ok(())
}

/// As `write_atom`, but with no hex escapes between quotes or bars, because Guile would misread
/// them.
pub fn write_atom_for_guile(text: &mut String, atom: Content<'_>) -> Result<(), NoSpelling> {
    let (prefix, content, quote) = match atom {
        Content::Text(TextKind::String, string) => ("", string, '"'),
        Content::Text(TextKind::Symbol, name) if needs_bars(name) => ("", name, '|'),
        Content::Text(TextKind::Keyword, name) if needs_bars(name) => ("#:", name, '|'),
        other => return write_atom(text, other),
    };
    text.push_str(prefix);
    spelling::push_quoted(text, content, quote, spelling::push_non_numeric_escape);
    Ok(())
}

/// Returns whether a symbol with this name would be misread without bars, here or in another Scheme.
pub fn needs_bars(name: &str) -> bool {
    let is_number = || number_syntax(name, ExponentMarks::WithPrecisions).is_some();
    match name.as_bytes() {
        // Without bars, these would be read as nothing, as syntax such as `#t`, and as a list's dot.
        [] | [b'#', ..] | b"." => true,
        // A shortcut: these common symbols are not numbers, and `is_number` is slow.
        b"+" | b"-" | b"..." => false,
        [b'0'..=b'9' | b'+' | b'-' | b'.', ..] if is_number() => true,
        _ => !name.chars().all(|c| SPELLING.alphabet.is_plain(c)),
    }
}

fn push_name(text: &mut String, name: &str) {
    if needs_bars(name) {
        push_quoted(text, name, '|');
    } else {
        text.push_str(name);
    }
}

/// Appends `content` between quotes or bars, with the escapes of R7RS.
pub fn push_quoted(text: &mut String, content: &str, quote: char) {
    spelling::push_quoted(text, content, quote, |text, c| match spelling::escape_letter(c) {
        Some(letter) => spelling::push_with_backslash(text, letter),
        None if c.is_control() => _ = write!(text, "\\x{:x};", u32::from(c)),
        None => spelling::push_with_backslash(text, c),
    });
}

/// Appends a character as `#\space` if R7RS has a name for it, and otherwise as `#\xa0`.
pub fn push_character_name_or_code(text: &mut String, c: char) {
    match CHARACTER_NAMES.iter().find(|&&(_, known)| known == c) {
        Some((name, _)) => _ = write!(text, "#\\{name}"),
        None => _ = write!(text, "#\\x{:x}", u32::from(c)),
    }
}

/// Appends a bytevector, such as `#u8(1 2)`.
fn push_bytevector(text: &mut String, bytes: &[u8]) {
    text.push_str("#u8(");
    for (index, &byte) in bytes.iter().enumerate() {
        if index > 0 {
            text.push(' ');
        }
        spelling::push_integer(text, byte.into());
    }
    text.push(')');
}
