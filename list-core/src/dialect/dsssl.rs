//! The `dsssl` dialect, for the style sheet language DSSSL, which is based on Scheme.
//!
//! It writes only what DSSSL has. It also reads Scheme syntax that DSSSL lacks, such as `|a b|`,
//! because this library's first release wrote Scheme's syntax for DSSSL.

use std::fmt::Write;

use super::Dialect;
use super::scheme::{self, CHARACTER_NAMES, Flavour, tokens, write};
use super::spelling::{self, NoSpelling, Spelling};
use crate::data::number::is_integer;
use crate::lexer::lexical::{self, ExponentMarks, is_initial, lookup, misleading_character};
use crate::lexer::{EscapeResult, Grammar, Lexer, Start};
use crate::repr::{Content, TextKind};
use crate::{Marker, Value};

const FLAVOUR: Flavour = Flavour {
    is_strict: false,
    read_string_escape,
    read_symbol_escape: scheme::read_r7rs_escape,
    non_r7rs_character: character_from_name,
    atom_from_name: |_, name| match keyword_name(name) {
        Some(keyword) => Ok(Value::keyword(keyword)),
        None => Ok(Value::symbol(name)),
    },
};

pub(super) static GRAMMAR: Grammar = Grammar {
    alphabet: scheme::alphabet(Start::DialectWord),
    skip_comment: |lexer, skipped| tokens::skip_comment(lexer, skipped, &FLAVOUR),
    read_punctuation: |lexer, first_byte| tokens::read_punctuation(lexer, first_byte, &FLAVOUR),
    read_word: |lexer| tokens::read_word(lexer, &FLAVOUR),
    ..scheme::GRAMMAR
};

pub(super) static SPELLING: Spelling = Spelling {
    dialect: Dialect::Dsssl,
    alphabet: scheme::alphabet(Start::DialectWord),
    write_atom,
    vector: None,
    has_labels: false,
    ..scheme::SPELLING
};

/// Returns the name of a keyword, which DSSSL writes with a colon at its end: `size` for `size:`.
fn keyword_name(word: &str) -> Option<&str> {
    word.strip_suffix(':').filter(|name| !name.is_empty())
}

/// Returns the character for a name such as `U-2014`, `space` or `em-dash`. The error is a hint at
/// what to write instead.
fn character_from_name(name: &str) -> Result<char, &'static str> {
    let hint = if cfg!(feature = "unicode-names") {
        "give its Unicode name, or its code as in `U-2014`"
    } else {
        "Unicode names need the feature `unicode-names`"
    };
    name.strip_prefix("U-")
        .and_then(|digits| lexical::char_from_code(digits, 16))
        .or_else(|| lookup(&CHARACTER_NAMES, name))
        .or_else(|| lexical::char_from_unicode_name(&name.replace('-', " ")))
        .ok_or(hint)
}

/// Reads the rest of an escape such as `\em-dash;`. The cursor has passed `after_backslash`, here `e`.
fn read_string_escape(lexer: &mut Lexer<'_, '_>, after_backslash: char) -> EscapeResult {
    let input = &mut *lexer.input;
    let name_start = input.cursor - after_backslash.len_utf8();
    let byte_after = input.skip_while(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
    if byte_after.is_none() {
        // The input has ended, so the caller will report that the string is never closed.
        return Ok(None);
    }
    let c = character_from_name(input.text_from(name_start))?;
    // The semicolon is optional.
    input.eat(";");
    Ok(Some(c))
}

/// Returns whether the name is an ordinary DSSSL identifier, and would read back as a symbol.
fn is_identifier(name: &str) -> bool {
    name.starts_with(is_initial)
        && name.chars().all(|c| is_initial(c) || c.is_ascii_digit() || "+-.".contains(c))
        && keyword_name(name).is_none()
        && !write::needs_bars(name)
}

/// Returns whether the name is what DSSSL calls a quantity: a number with a unit and perhaps a
/// power, such as `12pt` or `2cm3`.
fn is_number_with_unit(name: &str) -> bool {
    let is_letter = |c: char| c.is_ascii_alphabetic();
    let Some(unit_start) = name.find(is_letter) else { return false };
    let (amount, unit_and_power) = name.split_at(unit_start);
    let power = unit_and_power.trim_start_matches(is_letter);
    amount.parse::<f64>().is_ok()
        && (power.is_empty() || power.parse::<i32>().is_ok())
        // `2e3` has the same shape, but would read back as a number.
        && lexical::number_syntax(name, ExponentMarks::OnlyE).is_none()
}

/// Appends an atom, if DSSSL has a way to write it. DSSSL cannot quote a name, as Scheme does in
/// `|a b|`, so only some symbols and keywords can be written.
fn write_atom(text: &mut String, atom: Content<'_>) -> Result<(), NoSpelling> {
    let is_writable_symbol = |name: &str| {
        is_identifier(name) || is_number_with_unit(name) || matches!(name, "+" | "-" | "...")
    };
    match atom {
        // A keyword is written with a single colon at its end, as in `size:`.
        Content::Text(TextKind::Keyword, name) if is_identifier(name) && !name.ends_with(':') => {
            text.push_str(name);
            text.push(':');
        }
        Content::Text(TextKind::Symbol, name) if is_writable_symbol(name) => text.push_str(name),
        Content::Text(TextKind::String, string) => {
            spelling::push_quoted(text, string, '"', push_escape);
        }
        // A character that is invisible or looks like another is written by its code, as in
        // `#\U-00A0`. But a space is `#\space`, as in Scheme.
        Content::Char(c) if c != ' ' && misleading_character(c).is_some() => {
            _ = write!(text, "#\\U-{:04X}", u32::from(c));
        }
        _ if is_written_as_in_scheme(atom) => write::write_atom(text, atom)?,
        _ => return Err(NoSpelling),
    }
    Ok(())
}

/// Returns whether DSSSL has this kind of atom, with the same syntax as Scheme. DSSSL lacks
/// infinities, NaN, ratios and complex numbers. Its only markers are `#!optional`, `#!rest` and `#!key`.
fn is_written_as_in_scheme(atom: Content<'_>) -> bool {
    match atom {
        Content::Null | Content::Bool(_) | Content::Char(_) | Content::Integer(_) => true,
        Content::Float(x, _) => x.is_finite(),
        Content::Text(TextKind::Number, number) => is_integer(number),
        Content::Marker(index) => {
            matches!(Marker::from_index(index), Marker::Optional | Marker::Rest | Marker::Key)
        }
        _ => false,
    }
}

/// Appends a control character as its code, such as `\U-000A;`, and a quote or backslash as `\"` or `\\`.
fn push_escape(text: &mut String, c: char) {
    if c.is_control() {
        _ = write!(text, "\\U-{:04X};", u32::from(c));
    } else {
        spelling::push_with_backslash(text, c);
    }
}
