//! `data`: parentheses, strings, and atoms that keep their spelling.

use super::Dialect;
use super::spelling::{self, Spelling};
use crate::lexer::lexical::{MNEMONICS, PlainNumber, lookup};
use crate::lexer::{Alphabet, Grammar, Start, classes, starts};
use crate::lexer::{Escape, Lexer, Token};
use crate::repr::{Content, TextKind};
use crate::{ReadError, Value};

const ALPHABET: Alphabet =
    Alphabet { classes: classes(b"()\"", b""), starts: starts(Start::Symbol, b"", b"\"", b"") };

pub(super) static GRAMMAR: Grammar = Grammar {
    alphabet: ALPHABET,
    has_script_header: false,
    skip_comment: |_, _| Ok(false),
    punctuation: |lexer, _| lexer.quoted(b'"', escape, |text| Token::Atom(text.into())),
    word,
    keeps_decimals: true,
    is_cookie: |_| false,
};

pub(super) static SPELLING: Spelling = Spelling {
    dialect: Dialect::Data,
    alphabet: ALPHABET,
    write_atom,
    keeps_spelling: |_| false,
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

/// Only if it would be written back the same.
#[inline]
pub(super) fn is_number(text: &str) -> bool {
    match PlainNumber::of(text) {
        Some(PlainNumber::Long) if text.contains('.') => {
            text.parse().is_ok_and(|x| spelling::positional(x) == text)
        }
        number => number.is_some(),
    }
}

pub(super) fn word(lexer: &mut Lexer<'_, '_, '_>) -> Result<Token, ReadError> {
    lexer.scan_word()?;
    let number = if is_number(lexer.lexeme()) { lexer.number(false)? } else { None };
    Ok(Token::Atom(number.unwrap_or_else(|| Value::symbol(lexer.lexeme()))))
}

fn escape(_: &mut Lexer<'_, '_, '_>, _: u8, first: char) -> Escape {
    lookup(&MNEMONICS, first).map(Some).ok_or(Lexer::BACKSLASH_HINT)
}

fn write_atom(text: &mut String, atom: Content<'_>) -> Option<()> {
    match atom {
        Content::Text(TextKind::String, string) => {
            spelling::push_quoted(text, string, '"', spelling::push_mnemonic_or_itself)
        }
        Content::Text(TextKind::Symbol, name)
            if !name.chars().all(|c| SPELLING.alphabet.is_plain(c)) =>
        {
            return None;
        }
        other => return write_bare(text, other),
    }
    Some(())
}

/// `()`, a number, or a symbol whose characters are known to be allowed.
#[inline(always)]
pub(super) fn write_bare(text: &mut String, atom: Content<'_>) -> Option<()> {
    match atom {
        Content::Null => text.push_str("()"),
        Content::Integer(n) => spelling::push_integer(text, n),
        Content::Float(x, decimals) if x.is_finite() => {
            spelling::push_positional(text, x, decimals)
        }
        Content::Text(TextKind::Number, number) if is_number(number) => text.push_str(number),
        Content::Text(TextKind::Symbol, name) if !name.is_empty() && !is_number(name) => {
            text.push_str(name)
        }
        _ => return None,
    }
    Some(())
}
