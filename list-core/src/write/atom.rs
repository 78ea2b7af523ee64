//! Spelling atoms.

use std::fmt::Write;

use super::{WriteOptions, WriteStyle};
use crate::data::number::{Syntax, push_float};
use crate::repr::{Content, Text};
use crate::syntax::{self, CHARACTER_NAMES, Class, MNEMONICS, POWERS_OF_TEN};
use crate::{Datum, Dialect, Marker, Mode};

/// Appends an atom or an empty vector. `None` for any other vector, or if the dialect has no way to
/// write it.
#[inline(always)]
pub(super) fn push<M: Mode>(
    text: &mut String,
    atom: &Datum<M>,
    options: &WriteOptions,
) -> Option<()> {
    let dialect = options.dialect;
    // Symbols are most of any text, so the plain ones have a way of their own.
    if let Some((padded, len)) = atom.as_padded_symbol() {
        if starts_plainly(padded, dialect) && count_plain(padded.as_bytes(), dialect) == len {
            // A copy of fixed length is two moves, and one of any length is a call.
            let end = text.len() + len;
            text.push_str(padded);
            text.truncate(end);
            return Some(());
        }
    } else if let Some(name) = atom.as_long_symbol()
        && starts_plainly(name, dialect)
        && is_plain_by_eights(name.as_bytes(), dialect)
    {
        text.push_str(name);
        return Some(());
    }
    push_other(text, atom, options)
}

fn push_other<M: Mode>(text: &mut String, atom: &Datum<M>, options: &WriteOptions) -> Option<()> {
    let WriteOptions { dialect, style, .. } = *options;
    match atom.content() {
        Content::Null => text.push_str("()"),
        Content::Integer(n) => text.push_str(itoa::Buffer::new().format(n)),
        Content::Text(Text::String | Text::Symbol, plain) if style == WriteStyle::Display => {
            text.push_str(plain)
        }
        Content::Text(Text::Symbol, name) if is_bare(name, dialect) => text.push_str(name),
        Content::Text(Text::String, string) => push_quoted(text, string, '"', dialect),
        other
            if dialect == Dialect::Dsssl && style != WriteStyle::Display && !is_in_dsssl(other) =>
        {
            return None;
        }
        other if dialect == Dialect::Data => return push_data_number(text, other),
        other => return push_rare(text, other, options),
    }
    Some(())
}

/// For an atom that is no string, small integer or bare symbol.
fn is_in_dsssl(atom: Content<'_>) -> bool {
    match atom {
        Content::Bool(_) | Content::Char(_) => true,
        Content::Float(x, _) => x.is_finite(),
        Content::Text(Text::Number, text) => !text.contains(['/', 'i']),
        Content::Text(Text::Keyword, name) => {
            is_bare(name, Dialect::Dsssl)
                && !name.starts_with(|c: char| c.is_ascii_digit() || "+-.:".contains(c))
        }
        Content::Marker(index) => {
            matches!(Marker::from_index(index), Marker::Optional | Marker::Rest | Marker::Key)
        }
        _ => false,
    }
}

fn push_rare(
    text: &mut String,
    atom: Content<'_>,
    &WriteOptions { dialect, style, .. }: &WriteOptions,
) -> Option<()> {
    match atom {
        Content::Float(x, _) => push_float(text, x),
        Content::Text(Text::Number, number) => text.push_str(number),
        Content::Text(Text::Symbol, name) => push_quoted(text, name, '|', dialect),
        Content::Bool(b) => text.push_str(if b { "#t" } else { "#f" }),
        Content::Char(c) if style == WriteStyle::Display => text.push(c),
        Content::Char(c) => push_character(text, c, dialect),
        Content::Vector(0) => text.push_str("#()"),
        Content::Bytes(bytes) => {
            text.push_str("#u8(");
            for (index, &byte) in bytes.iter().enumerate() {
                text.extend([if index == 0 { "" } else { " " }, itoa::Buffer::new().format(byte)]);
            }
            text.push(')');
        }
        _ if dialect == Dialect::R7rs => return None,
        Content::Text(Text::Keyword, name) => match (is_bare(name, Dialect::Scheme), dialect) {
            (true, Dialect::Dsssl) => text.extend([name, ":"]),
            (true, _) => text.extend(["#:", name]),
            (false, _) => {
                text.push_str("#:");
                push_quoted(text, name, '|', dialect);
            }
        },
        Content::Marker(index) => text.extend(["#!", Marker::from_index(index).name()]),
        Content::Foreign(foreign) => _ = write!(text, "{foreign:?}"),
        _ => return None,
    }
    Some(())
}

#[inline]
fn push_data_number(text: &mut String, atom: Content<'_>) -> Option<()> {
    match atom {
        Content::Float(x, 0) if x.is_finite() => text.push_str(&syntax::positional(x)),
        Content::Float(x, decimals @ 1..) => {
            // The reader kept this spelling only for a float that holds all its digits.
            let mut digits = (x.abs() * POWERS_OF_TEN[usize::from(decimals)] + 0.5) as i64;
            let (mut spelling, point) =
                ([b'.'; POWERS_OF_TEN.len() + 1], POWERS_OF_TEN.len() - usize::from(decimals));
            let mut start = spelling.len();
            while digits > 0 || start >= point {
                start -= 1 + usize::from(start == point + 1);
                (spelling[start], digits) = (b'0' + (digits % 10) as u8, digits / 10);
            }
            if x.is_sign_negative() {
                text.push('-');
            }
            spelling[start..].iter().for_each(|&byte| text.push(char::from(byte & 0x7F)));
        }
        Content::Text(Text::Number, number) if syntax::is_data_number(number) => {
            text.push_str(number)
        }
        _ => return None,
    }
    Some(())
}

/// Whether a name of plain bytes that starts like this can only be a symbol.
#[inline(always)]
fn starts_plainly(name: &str, dialect: Dialect) -> bool {
    name.as_bytes()[0] > b'9' && matches!(dialect, Dialect::Scheme | Dialect::Data)
}

/// For a fixed number of bytes, up to 15, this has no branches.
#[inline(always)]
fn count_plain(bytes: &[u8], dialect: Dialect) -> usize {
    usize::from(
        bytes
            .iter()
            .fold(0_u8, |sum, &byte| sum.wrapping_add(dialect.classes()[usize::from(byte)] as u8))
            % 16,
    )
}

#[inline(always)]
fn is_plain_by_eights(name: &[u8], dialect: Dialect) -> bool {
    let is_plain = |eight: &[u8; 8]| count_plain(eight, dialect) == 8;
    name.last_chunk().is_some_and(is_plain) && name.as_chunks().0.iter().all(is_plain)
}

/// Whether the name, as it stands, reads back as this symbol.
#[inline]
fn is_bare(name: &str, dialect: Dialect) -> bool {
    let classes = dialect.classes();
    let is_plain = |byte: u8| classes[usize::from(byte)] == Class::Plain;
    let is_word = name.bytes().all(is_plain)
        || dialect != Dialect::R7rs
            && name.chars().all(|c| {
                if c.is_ascii() { is_plain(c as u8) } else { syntax::hazard(c).is_none() }
            });
    let Some(first) = name.bytes().next().filter(|_| is_word) else { return false };
    match dialect {
        Dialect::Data => !syntax::is_data_number(name),
        Dialect::R7rs if !syntax::is_r7rs_identifier(name) => false,
        Dialect::Dsssl if name.len() > 1 && name.ends_with(':') || !syntax::is_dsssl_word(name) => {
            false
        }
        _ if matches!(first, b'0'..=b'9' | b'+' | b'-' | b'.') => {
            name != "." && Syntax::of(name).is_none()
        }
        _ => first != b'#',
    }
}

fn push_quoted(text: &mut String, mut rest: &str, quote: char, dialect: Dialect) {
    text.push(quote);
    while let Some(index) = rest
        .bytes()
        .position(|byte| byte == quote as u8 || byte == b'\\' || byte.is_ascii_control())
    {
        let c = char::from(rest.as_bytes()[index]);
        text.push_str(&rest[..index]);
        rest = &rest[index + 1..];
        _ = match MNEMONICS.iter().find(|&&(_, known)| known == c) {
            _ if !c.is_control() => write!(text, "\\{c}"),
            _ if dialect == Dialect::Dsssl && quote == '"' => {
                write!(text, "\\U-{:04X};", u32::from(c))
            }
            Some((letter, _)) => write!(text, "\\{letter}"),
            None if dialect == Dialect::Data => text.write_char(c),
            None => write!(text, "\\x{:x};", u32::from(c)),
        };
    }
    text.push_str(rest);
    text.push(quote);
}

fn push_character(text: &mut String, c: char, dialect: Dialect) {
    let is_legible = syntax::hazard(c).is_none() && (c.is_ascii() || dialect != Dialect::R7rs);
    _ = match CHARACTER_NAMES.iter().find(|&&(_, known)| known == c) {
        _ if is_legible => write!(text, "#\\{c}"),
        _ if dialect == Dialect::Dsssl && c != ' ' => write!(text, "#\\U-{:04X}", u32::from(c)),
        Some((name, _)) => write!(text, "#\\{name}"),
        None => write!(text, "#\\x{:x}", u32::from(c)),
    };
}
