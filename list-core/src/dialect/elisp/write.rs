//! Writing atoms.

use std::fmt::Write;

use super::{SPELLING, numeral};
use crate::data::number::{is_integer, push_float};
use crate::dialect::spelling;
use crate::lexer::{Class, lexical};
use crate::repr::{Content, TextKind};

pub fn atom(text: &mut String, atom: Content<'_>) -> Option<()> {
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
            spelling::push_quoted(text, string, '"', push_escape)
        }
        Content::Bytes(bytes) => {
            text.push('"');
            bytes.iter().map(|&byte| char::from(byte)).for_each(|c| match c {
                ' '..='~' if c != '"' && c != '\\' => text.push(c),
                _ => push_escape(text, c),
            });
            text.push('"');
        }
        Content::Text(TextKind::Symbol, "") => text.push_str("##"),
        Content::Text(TextKind::Symbol, name) => {
            let is_mistakable = name.starts_with('?')
                || name == "."
                || name.starts_with(".?")
                || numeral(name).is_some();
            text.extend(is_mistakable.then_some('\\'));
            push_name(text, name);
        }
        Content::Text(TextKind::Keyword, name) => {
            text.push(':');
            push_name(text, name);
        }
        _ => return None,
    }
    Some(())
}

fn push_name(text: &mut String, name: &str) {
    for c in name.chars() {
        let is_special = matches!(c, '\u{A0}' | '\u{FEFF}')
            || c.is_ascii() && SPELLING.alphabet.classes[c as usize] != Class::Plain;
        text.extend(is_special.then_some('\\').into_iter().chain([c]));
    }
}

/// For a quote, a backslash, a control character or a raw byte.
fn push_escape(text: &mut String, c: char) {
    _ = match spelling::mnemonic(c) {
        None if !c.is_ascii_graphic() => write!(text, "\\{:03o}", u32::from(c)),
        letter => write!(text, "\\{}", letter.unwrap_or(c)),
    };
}

fn push_character(text: &mut String, c: char) {
    text.push('?');
    match c {
        ' ' => text.push_str("\\s"),
        _ if c.is_ascii_control() || "\"\\';()[]#`,.|".contains(c) => push_escape(text, c),
        _ if lexical::hazard(c).is_some() => _ = write!(text, "\\u{:04X}", u32::from(c)),
        _ => text.push(c),
    }
}
