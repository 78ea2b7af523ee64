//! `r7rs`: the datum grammar of R7RS, section 7.1, and nothing else.

use super::Dialect;
use super::scheme::{self, Flavour, tokens, write};
use super::spelling::Spelling;
use crate::lexer::Lexer;
use crate::lexer::lexical::{self, is_initial};
use crate::lexer::{Grammar, Start};
use crate::repr::{Content, TextKind};
use crate::{ReadError, Value};

const FLAVOUR: Flavour = Flavour {
    is_strict: true,
    escapes: scheme::standard_escape,
    character: |_| Err(scheme::HEX_HINT),
};

pub(super) static GRAMMAR: Grammar = Grammar {
    alphabet: scheme::alphabet(Start::Word),
    has_script_header: false,
    skip_comment: |lexer, is_between| tokens::skip_comment(lexer, is_between, &FLAVOUR),
    punctuation: |lexer, first| tokens::punctuation(lexer, first, &FLAVOUR),
    word: |lexer| tokens::word(lexer, &FLAVOUR, identifier),
    ..scheme::GRAMMAR
};

pub(super) static SPELLING: Spelling = Spelling {
    dialect: Dialect::R7rs,
    alphabet: scheme::alphabet(Start::Word),
    write_atom,
    ..scheme::SPELLING
};

fn identifier(lexer: &Lexer<'_, '_, '_>, name: &str) -> Result<Value, ReadError> {
    if is_identifier(lexer.lexeme()) {
        Ok(Value::symbol(name))
    } else {
        Err(lexer.refuse("is neither a number nor an identifier in R7RS; put it between bars"))
    }
}

/// Whether R7RS lets this name stand without bars, if it is not a number.
fn is_identifier(name: &str) -> bool {
    let is_after_sign = |c: char| is_initial(c) || "+-@".contains(c);
    let is_after_dot = |c: char| is_after_sign(c) || c == '.';
    let unsigned = name.strip_prefix(['+', '-']);
    let starts_well = match (unsigned, unsigned.unwrap_or(name).strip_prefix('.')) {
        (_, Some(rest)) => rest.starts_with(is_after_dot),
        (Some(rest), None) => rest.is_empty() || rest.starts_with(is_after_sign),
        (None, None) => name.starts_with(is_initial),
    };
    starts_well && name.chars().all(|c| is_after_dot(c) || c.is_ascii_digit())
}

/// Section 2.1 excepts names that start as these numbers do.
fn starts_like_a_number(name: &str) -> bool {
    let start = name.strip_prefix(['+', '-']).and_then(|rest| rest.get(.."inf.0".len()));
    start.is_some_and(|start| {
        start.eq_ignore_ascii_case("inf.0") || start.eq_ignore_ascii_case("nan.0")
    })
}

fn write_atom(text: &mut String, atom: Content<'_>) -> Option<()> {
    match atom {
        Content::Text(TextKind::Symbol, name)
            if !name.is_ascii() || !is_identifier(name) || starts_like_a_number(name) =>
        {
            write::push_quoted(text, name, '|');
        }
        Content::Char(c) => {
            write::push_character(text, c, c.is_ascii() && lexical::hazard(c).is_none())
        }
        Content::Text(TextKind::Keyword, _) | Content::Marker(_) | Content::Foreign(_) => {
            return None;
        }
        other => return write::atom(text, other),
    }
    Some(())
}
