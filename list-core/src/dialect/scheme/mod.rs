//! `scheme`: R7RS and what real programs add. The dialects `r7rs` and `dsssl` are variations on it.

pub(super) mod tokens;
pub(super) mod write;

use super::Dialect;
use super::spelling::Spelling;
use crate::lexer::lexical::{MNEMONICS, from_code, lookup};
use crate::lexer::{Abbreviation, Alphabet, Grammar, Start, classes, starts};
use crate::lexer::{Escape, Escapes, Lexer};

/// Where the members of the family differ in reading.
pub(super) struct Flavour {
    /// Whether it is R7RS alone.
    pub is_strict: bool,
    pub escapes: Escapes,
    /// For a name that is not R7RS's. The error says what to write.
    pub character: fn(&str) -> Result<char, &'static str>,
}

/// R7RS has the first four, R6RS the next four, and Guix the rest.
const ABBREVIATIONS: [Abbreviation; 13] = [
    ("'", "quote"),
    ("`", "quasiquote"),
    (",", "unquote"),
    (",@", "unquote-splicing"),
    ("#'", "syntax"),
    ("#`", "quasisyntax"),
    ("#,", "unsyntax"),
    ("#,@", "unsyntax-splicing"),
    ("#~", "gexp"),
    ("#$", "ungexp"),
    ("#$@", "ungexp-splicing"),
    ("#+", "ungexp-native"),
    ("#+@", "ungexp-native-splicing"),
];

/// The character names of R7RS.
pub(super) const CHARACTER_NAMES: [(&str, char); 9] = [
    ("space", ' '),
    ("newline", '\n'),
    ("tab", '\t'),
    ("return", '\r'),
    ("null", '\0'),
    ("alarm", '\x07'),
    ("backspace", '\x08'),
    ("escape", '\x1B'),
    ("delete", '\x7F'),
];

/// The names of R6RS, MIT Scheme and ASCII, which programs still use.
const OTHER_CHARACTER_NAMES: [(&str, char); 17] = [
    ("nul", '\0'),
    ("bs", '\x08'),
    ("ht", '\t'),
    ("linefeed", '\n'),
    ("lf", '\n'),
    ("nl", '\n'),
    ("vtab", '\x0B'),
    ("vt", '\x0B'),
    ("page", '\x0C'),
    ("ff", '\x0C'),
    ("np", '\x0C'),
    ("cr", '\r'),
    ("esc", '\x1B'),
    ("altmode", '\x1B'),
    ("sp", ' '),
    ("rubout", '\x7F'),
    ("del", '\x7F'),
];

pub(super) const HEX_HINT: &str = "give its code in hex, as in `#\\x41`";

const FLAVOUR: Flavour =
    Flavour { is_strict: false, escapes: escape, character: traditional_character };

/// That of a member of the family, in which a letter starts `others`.
pub(super) const fn alphabet(others: Start) -> Alphabet {
    Alphabet {
        classes: classes(b"()[]\";|", b"'`,{}\\"),
        starts: starts(others, b"+.?\\", b"\"[]|'`,{}", b";#"),
    }
}

pub(super) static GRAMMAR: Grammar = Grammar {
    alphabet: alphabet(Start::Symbol),
    has_script_header: true,
    skip_comment: |lexer, is_between| tokens::skip_comment(lexer, is_between, &FLAVOUR),
    punctuation: |lexer, first| tokens::punctuation(lexer, first, &FLAVOUR),
    word: |lexer| tokens::word(lexer, &FLAVOUR, |_, name| Ok(crate::Value::symbol(name))),
    keeps_decimals: false,
    is_cookie: |_| false,
};

pub(super) static SPELLING: Spelling = Spelling {
    dialect: Dialect::Scheme,
    alphabet: alphabet(Start::Symbol),
    write_atom: write::atom,
    keeps_spelling: |_| false,
    vector: Some(["#(", ")"]),
    tagged: &[],
    has_dots: true,
    has_labels: true,
    abbreviations: ABBREVIATIONS.split_at(4).0,
    always_abbreviates: false,
    line_limit: None,
    line_comment: None,
    for_head: None,
    native_layout: None,
};

/// With control characters as they are, since Guile would misread R7RS's `\x1b;`.
pub(super) static SPELLING_FOR_GUILE: Spelling =
    Spelling { alphabet: alphabet(Start::Symbol), write_atom: write::atom_for_guile, ..SPELLING };

/// A name in any case, as before R6RS, or a code in octal.
fn traditional_character(name: &str) -> Result<char, &'static str> {
    let name = &*name.to_ascii_lowercase();
    lookup(&CHARACTER_NAMES, name)
        .or_else(|| lookup(&OTHER_CHARACTER_NAMES, name))
        .or_else(|| from_code(name, 8))
        .ok_or(HEX_HINT)
}

fn escape(lexer: &mut Lexer<'_, '_, '_>, quote: u8, first: char) -> Escape {
    match first {
        'f' => Ok(Some('\x0C')),
        'v' => Ok(Some('\x0B')),
        '0' if !lexer.input.peek(0).is_some_and(|byte| byte.is_ascii_digit()) => Ok(Some('\0')),
        _ => standard_escape(lexer, quote, first),
    }
}

/// The escapes of R7RS.
pub(super) fn standard_escape(lexer: &mut Lexer<'_, '_, '_>, _: u8, first: char) -> Escape {
    let input = &mut *lexer.input;
    match first {
        '|' => Ok(Some(first)),
        'x' | 'X' => {
            let start = input.at;
            if input.skip_while(|byte| byte.is_ascii_hexdigit()).is_none() {
                return Ok(None);
            }
            from_code(&input.text[start..input.at], 16).filter(|_| input.eat(";")).map(Some).ok_or(
                "write a code point in hex and a semicolon, as in `\\x41;` (only Guile leaves it out)",
            )
        }
        ' ' | '\t' | '\n' | '\r' => {
            let is_blank = |byte| matches!(byte, b' ' | b'\t');
            input.at -= 1;
            if input.skip_while(is_blank).is_some() && !input.eat_line_end() {
                return Err(Lexer::BACKSLASH_HINT);
            }
            input.skip_while(is_blank);
            Ok(None)
        }
        _ => lookup(&MNEMONICS, first).map(Some).ok_or(Lexer::BACKSLASH_HINT),
    }
}
