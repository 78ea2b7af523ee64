//! `dsssl`. It reads all that `scheme` does, since the first release wrote that; and it writes only
//! what DSSSL has.

use std::fmt::Write;

use super::Dialect;
use super::scheme::{self, CHARACTER_NAMES, Flavour, tokens, write};
use super::spelling::{self, Spelling};
use crate::data::number::{Syntax, is_integer};
use crate::lexer::lexical::{self, from_code, is_initial, lookup};
use crate::lexer::{Escape, Lexer};
use crate::lexer::{Grammar, Start};
use crate::repr::{Content, TextKind};
use crate::{Marker, Value};

const FLAVOUR: Flavour = Flavour { is_strict: false, escapes: escape, character };

pub(super) static GRAMMAR: Grammar = Grammar {
    alphabet: scheme::alphabet(Start::Word),
    skip_comment: |lexer, is_between| tokens::skip_comment(lexer, is_between, &FLAVOUR),
    punctuation: |lexer, first| tokens::punctuation(lexer, first, &FLAVOUR),
    word: |lexer| {
        tokens::word(lexer, &FLAVOUR, |_, name| {
            Ok(keyword_name(name).map_or_else(|| Value::symbol(name), Value::keyword))
        })
    },
    ..scheme::GRAMMAR
};

pub(super) static SPELLING: Spelling = Spelling {
    dialect: Dialect::Dsssl,
    alphabet: scheme::alphabet(Start::Word),
    write_atom,
    vector: None,
    has_labels: false,
    ..scheme::SPELLING
};

fn keyword_name(word: &str) -> Option<&str> {
    word.strip_suffix(':').filter(|name| !name.is_empty())
}

/// `U-2014` or `em-dash`.
fn character(name: &str) -> Result<char, &'static str> {
    name.strip_prefix("U-")
        .and_then(|digits| from_code(digits, 16))
        .or_else(|| lookup(&CHARACTER_NAMES, name))
        .or_else(|| lexical::from_unicode_name(&name.replace('-', " ")))
        .ok_or(if cfg!(feature = "unicode-names") {
            "give its Unicode name, or its code as in `U-2014`"
        } else {
            "Unicode names need the feature `unicode-names`"
        })
}

fn escape(lexer: &mut Lexer<'_, '_, '_>, quote: u8, first: char) -> Escape {
    if quote != b'"' {
        return scheme::standard_escape(lexer, quote, first);
    }
    let (start, input) = (lexer.input.at - first.len_utf8(), &mut *lexer.input);
    if input.skip_while(|byte| byte.is_ascii_alphanumeric() || byte == b'-').is_none() {
        return Ok(None);
    }
    character(&input.text[start..input.at]).inspect(|_| _ = input.eat(";")).map(Some)
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(is_initial)
        && name.chars().all(|c| is_initial(c) || c.is_ascii_digit() || "+-.".contains(c))
        && keyword_name(name).is_none()
        && write::is_bare(name)
}

/// A number with a unit, such as `12pt` or `2cm3`.
fn is_quantity(name: &str) -> bool {
    let is_letter = |c: char| c.is_ascii_alphabetic();
    name.split_once(is_letter).is_some_and(|(amount, unit)| {
        let power = unit.trim_start_matches(is_letter);
        amount.parse::<f64>().is_ok() && (power.is_empty() || power.parse::<i32>().is_ok())
    }) && Syntax::of(name, false).is_none()
}

fn write_atom(text: &mut String, atom: Content<'_>) -> Option<()> {
    let code = u32::from;
    match atom {
        Content::Text(TextKind::Symbol, name)
            if is_identifier(name) || is_quantity(name) || matches!(name, "+" | "-" | "...") =>
        {
            text.push_str(name);
        }
        Content::Text(TextKind::Keyword, name) if is_identifier(name) && name != ":" => {
            text.extend([name, ":"])
        }
        Content::Text(TextKind::String, string) => {
            spelling::push_quoted(text, string, '"', |text, c| {
                _ = if c.is_control() {
                    write!(text, "\\U-{:04X};", code(c))
                } else {
                    write!(text, "\\{c}")
                };
            })
        }
        Content::Char(c) if c != ' ' && lexical::hazard(c).is_some() => {
            _ = write!(text, "#\\U-{:04X}", code(c))
        }
        Content::Null | Content::Bool(_) | Content::Char(_) | Content::Integer(_) => {
            write::atom(text, atom)?
        }
        Content::Float(x, _) if x.is_finite() => write::atom(text, atom)?,
        Content::Text(TextKind::Number, number) if is_integer(number) => text.push_str(number),
        Content::Marker(index)
            if matches!(
                Marker::from_index(index),
                Marker::Optional | Marker::Rest | Marker::Key
            ) =>
        {
            write::atom(text, atom)?;
        }
        _ => return None,
    }
    Some(())
}
