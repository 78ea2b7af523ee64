//! The `r7rs` dialect: the datum grammar of R7RS, section 7.1, and nothing else.
//!
//! It uses the code of the `scheme` dialect, with the extensions turned off.

use super::Dialect;
use super::scheme::{self, Flavour, tokens, write};
use super::spelling::{NoSpelling, Spelling};
use crate::lexer::lexical::{is_initial, misleading_character};
use crate::lexer::{Grammar, Lexer, Start};
use crate::repr::{Content, TextKind};
use crate::{ReadError, Value};

const FLAVOUR: Flavour = Flavour {
    is_strict: true,
    read_string_escape: scheme::read_r7rs_escape,
    read_symbol_escape: scheme::read_r7rs_escape,
    non_r7rs_character: |_| Err(scheme::HEX_HINT),
    atom_from_name: symbol_from_identifier,
};

pub(super) static GRAMMAR: Grammar = Grammar {
    alphabet: scheme::alphabet(Start::DialectWord),
    has_script_header: false,
    skip_comment: |lexer, skipped| tokens::skip_comment(lexer, skipped, &FLAVOUR),
    read_punctuation: |lexer, first_byte| tokens::read_punctuation(lexer, first_byte, &FLAVOUR),
    read_word: |lexer| tokens::read_word(lexer, &FLAVOUR),
    ..scheme::GRAMMAR
};

pub(super) static SPELLING: Spelling = Spelling {
    dialect: Dialect::R7rs,
    alphabet: scheme::alphabet(Start::DialectWord),
    write_atom,
    ..scheme::SPELLING
};

/// Makes the symbol `name`, which the current token spells. Fails on a token such as `1+`, which
/// is not an identifier in R7RS.
fn symbol_from_identifier(lexer: &Lexer<'_, '_>, name: &str) -> Result<Value, ReadError> {
    if is_identifier(lexer.lexeme()) {
        Ok(Value::symbol(name))
    } else {
        Err(lexer.token_error("is neither a number nor an identifier in R7RS; put it between bars"))
    }
}

/// Returns whether R7RS allows this name without bars, provided that it is not a number.
///
/// An identifier starts with an *initial*, such as a letter or `*`. It may also start with a sign
/// or a dot, if no digit comes next: `+`, `->x` and `...` are identifiers, but `+1x` and `.5x` are
/// not.
fn is_identifier(name: &str) -> bool {
    // Each class of characters includes the one before it. R7RS calls them <sign subsequent>,
    // <dot subsequent> and <subsequent>.
    let may_follow_sign = |c: char| is_initial(c) || "+-@".contains(c);
    let may_follow_dot = |c: char| may_follow_sign(c) || c == '.';
    let is_identifier_character = |c: char| may_follow_dot(c) || c.is_ascii_digit();

    let has_sign = name.starts_with(['+', '-']);
    let unsigned = if has_sign { &name[1..] } else { name };
    let has_valid_start = if let Some(after_dot) = unsigned.strip_prefix('.') {
        after_dot.starts_with(may_follow_dot)
    } else if has_sign {
        unsigned.is_empty() || unsigned.starts_with(may_follow_sign)
    } else {
        name.starts_with(is_initial)
    };
    has_valid_start && name.chars().all(is_identifier_character)
}

/// Returns whether a name starts as `+inf.0` or `-nan.0` does. Section 2.1 of R7RS excludes such
/// names from the identifiers.
fn starts_like_inf_or_nan(name: &str) -> bool {
    let Some(unsigned) = name.strip_prefix(['+', '-']) else { return false };
    let Some(start) = unsigned.get(.."inf.0".len()) else { return false };
    start.eq_ignore_ascii_case("inf.0") || start.eq_ignore_ascii_case("nan.0")
}

/// Appends an atom so that any R7RS implementation can read it. Fails if R7RS has no such atom.
///
/// An implementation need not accept non-ASCII characters in a bare symbol or after `#\`. So the
/// symbol `é` is written as `|é|`, and the character as `#\xe9`.
fn write_atom(text: &mut String, atom: Content<'_>) -> Result<(), NoSpelling> {
    let needs_bars =
        |name: &str| !name.is_ascii() || !is_identifier(name) || starts_like_inf_or_nan(name);
    match atom {
        Content::Text(TextKind::Symbol, name) if needs_bars(name) => {
            write::push_quoted(text, name, '|');
        }
        // A misleading character is one that is invisible or looks like another.
        Content::Char(c) if !c.is_ascii() || misleading_character(c).is_some() => {
            write::push_character_name_or_code(text, c);
        }
        Content::Text(TextKind::Keyword, _) | Content::Marker(_) | Content::Foreign(_) => {
            return Err(NoSpelling);
        }
        other => write::write_atom(text, other)?,
    }
    Ok(())
}
