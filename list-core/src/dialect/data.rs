//! The `data` dialect: lists, strings, and words that keep their spelling.
//!
//! A *word* is an atom without quotes. It is a number only if that number would be written back as
//! the same word. So `1.50` is a number, but `007` and `1e3` are symbols. The dialects `kicad` and
//! `smtlib` build on this one.

use super::Dialect;
use super::spelling::{self, NoSpelling, Spelling};
use crate::lexer::lexical::{ExponentMarks, MNEMONICS, PlainNumber, lookup};
use crate::lexer::{Alphabet, BACKSLASH_HINT, Class, EscapeResult, Grammar, Lexer, Start, Token};
use crate::repr::{Content, TextKind};
use crate::{ReadError, Value};

const ALPHABET: Alphabet = Alphabet::visible_ascii(Start::Symbol)
    .with_class(b"()\"", Class::Delimiter)
    .with_start(b"\"", Start::Punctuation);

pub(super) static GRAMMAR: Grammar = Grammar {
    alphabet: ALPHABET,
    has_script_header: false,
    skip_comment: |_, _| Ok(false),
    read_punctuation: |lexer, _| read_string(lexer),
    read_word,
    keeps_decimals: true,
    is_cookie: |_| false,
};

pub(super) static SPELLING: Spelling = Spelling {
    dialect: Dialect::Data,
    alphabet: ALPHABET,
    write_atom,
    writes_float_as_read: |_| false,
    vector: None,
    tagged: &[],
    has_dots: false,
    has_labels: false,
    abbreviations: &[],
    always_abbreviates: false,
    line_limit: None,
    line_comment: None,
    for_head: None,
    native_layout: None,
};

/// Returns whether `word` is a number that would be written back as the same text.
#[inline]
pub(super) fn is_number(word: &str) -> bool {
    match PlainNumber::parse(word) {
        // A long decimal may have more digits than a float can hold.
        Some(PlainNumber::Long) if word.contains('.') => {
            word.parse().is_ok_and(|x| spelling::shortest_decimal(x) == word)
        }
        Some(_) => true,
        None => false,
    }
}

fn read_word(lexer: &mut Lexer<'_, '_>) -> Result<Token, ReadError> {
    lexer.skip_word()?;
    number_or_symbol(lexer, lexer.lexeme()).map(Token::Atom)
}

/// Converts a word to a number if that keeps its spelling, as for `1.50`, and otherwise to a symbol.
#[inline]
pub(super) fn number_or_symbol(lexer: &Lexer<'_, '_>, word: &str) -> Result<Value, ReadError> {
    if is_number(word)
        && let Some(number) = lexer.parse_number(word, ExponentMarks::OnlyE)?
    {
        return Ok(number);
    }
    Ok(Value::symbol(word))
}

fn read_string(lexer: &mut Lexer<'_, '_>) -> Result<Token, ReadError> {
    lexer.read_quoted(b'"', read_escape, |text| Token::Atom(text.into()))
}

fn read_escape(_: &mut Lexer<'_, '_>, letter: char) -> EscapeResult {
    lookup(&MNEMONICS, letter).map(Some).ok_or(BACKSLASH_HINT)
}

/// Appends an atom. The dialect has no way to quote a symbol, as Scheme does in `|a b|`, so a symbol
/// fails unless it would read back as one word.
fn write_atom(text: &mut String, atom: Content<'_>) -> Result<(), NoSpelling> {
    let is_word = |name: &str| name.chars().all(|c| SPELLING.alphabet.is_plain(c));
    match atom {
        Content::Text(TextKind::String, string) => {
            spelling::push_quoted(text, string, '"', spelling::push_non_numeric_escape);
            Ok(())
        }
        Content::Text(TextKind::Symbol, name) if !is_word(name) => Err(NoSpelling),
        other => write_unquoted_atom(text, other),
    }
}

/// Appends `()`, a number or a symbol, if it would read back as the same atom. The caller must have
/// checked that the dialect allows each character of a symbol.
#[inline(always)]
pub(super) fn write_unquoted_atom(text: &mut String, atom: Content<'_>) -> Result<(), NoSpelling> {
    match atom {
        Content::Null => text.push_str("()"),
        Content::Integer(n) => spelling::push_integer(text, n),
        Content::Float(x, decimals) if x.is_finite() => spelling::push_decimal(text, x, decimals),
        Content::Text(TextKind::Number, number) if is_number(number) => text.push_str(number),
        Content::Text(TextKind::Symbol, name) if !name.is_empty() && !is_number(name) => {
            text.push_str(name);
        }
        _ => return Err(NoSpelling),
    }
    Ok(())
}
