//! Writing the atoms of the Scheme family.

use std::fmt::Write;

use super::{CHARACTER_NAMES, SPELLING};
use crate::Marker;
use crate::data::number::{Syntax, push_float};
use crate::dialect::spelling;
use crate::lexer::lexical;
use crate::repr::{Content, TextKind};

pub fn atom(text: &mut String, atom: Content<'_>) -> Option<()> {
    match atom {
        Content::Null => text.push_str("()"),
        Content::Integer(n) => spelling::push_integer(text, n),
        Content::Float(x, _) => push_float(text, x),
        Content::Bool(b) => text.push_str(if b { "#t" } else { "#f" }),
        Content::Char(c) => push_character(text, c, lexical::hazard(c).is_none()),
        Content::Text(TextKind::Number, number) => text.push_str(number),
        Content::Text(TextKind::String, string) => push_quoted(text, string, '"'),
        Content::Text(sort, name) => {
            text.push_str(if sort == TextKind::Keyword { "#:" } else { "" });
            if is_bare(name) { text.push_str(name) } else { push_quoted(text, name, '|') }
        }
        Content::Bytes(bytes) => {
            text.push_str("#u8(");
            for (index, &byte) in bytes.iter().enumerate() {
                text.extend([if index == 0 { "" } else { " " }, itoa::Buffer::new().format(byte)]);
            }
            text.push(')');
        }
        Content::Marker(index) => text.push_str(Marker::from_index(index).spelling()),
        Content::Foreign(foreign) => _ = write!(text, "{foreign:?}"),
        Content::Pair | Content::Vector(_) => return None,
    }
    Some(())
}

pub fn atom_for_guile(text: &mut String, content: Content<'_>) -> Option<()> {
    let (prefix, name, quote) = match content {
        Content::Text(TextKind::String, string) => ("", string, '"'),
        Content::Text(TextKind::Symbol, name) if !is_bare(name) => ("", name, '|'),
        Content::Text(TextKind::Keyword, name) if !is_bare(name) => ("#:", name, '|'),
        other => return atom(text, other),
    };
    text.push_str(prefix);
    spelling::push_quoted(text, name, quote, spelling::push_mnemonic_or_itself);
    Some(())
}

/// Whether the name, as it stands, reads as this symbol, here and in other Schemes.
pub fn is_bare(name: &str) -> bool {
    match name.as_bytes() {
        [] | [b'#', ..] | b"." => false,
        [b'0'..=b'9' | b'+' | b'-' | b'.', ..] if Syntax::of(name, true).is_some() => false,
        _ => name.chars().all(|c| SPELLING.alphabet.is_plain(c)),
    }
}

pub fn push_quoted(text: &mut String, name: &str, quote: char) {
    spelling::push_quoted(text, name, quote, |text, c| {
        _ = match spelling::mnemonic(c) {
            None if c.is_control() => write!(text, "\\x{:x};", u32::from(c)),
            letter => write!(text, "\\{}", letter.unwrap_or(c)),
        };
    });
}

pub fn push_character(text: &mut String, c: char, is_legible: bool) {
    _ = match CHARACTER_NAMES.iter().find(|&&(_, known)| known == c) {
        _ if is_legible => write!(text, "#\\{c}"),
        Some((name, _)) => write!(text, "#\\{name}"),
        None => write!(text, "#\\x{:x}", u32::from(c)),
    };
}
