//! The `scheme` dialect: R7RS with the extensions that real programs use.
//!
//! The dialects `r7rs` and `dsssl` share its code. A [`Flavour`] holds what differs in reading.

pub(super) mod tokens;
pub(super) mod write;

use super::Dialect;
use super::spelling::Spelling;
use crate::lexer::lexical::{MNEMONICS, char_from_code, lookup};
use crate::lexer::{
    Abbreviation, Alphabet, BACKSLASH_HINT, Class, EscapeReader, EscapeResult, Grammar, Lexer,
    Start,
};
use crate::{ReadError, Value};

/// The ways in which the dialects `scheme`, `r7rs` and `dsssl` differ in reading.
pub(super) struct Flavour {
    /// Whether every extension to R7RS is an error.
    pub is_strict: bool,
    pub read_string_escape: EscapeReader,
    /// Reads an escape in a symbol between bars.
    pub read_symbol_escape: EscapeReader,
    /// Returns the character for a name after `#\` that R7RS lacks. The error is a hint at what to
    /// write instead.
    pub non_r7rs_character: fn(&str) -> Result<char, &'static str>,
    /// Makes the atom for a word that is not a number, given the name that the word spells.
    pub atom_from_name: fn(&Lexer<'_, '_>, &str) -> Result<Value, ReadError>,
}

/// R7RS has the first four, R6RS the next four, and Guix the rest.
const ABBREVIATIONS: [Abbreviation; 13] = [
    Abbreviation { mark: "'", symbol: "quote" },
    Abbreviation { mark: "`", symbol: "quasiquote" },
    Abbreviation { mark: ",", symbol: "unquote" },
    Abbreviation { mark: ",@", symbol: "unquote-splicing" },
    Abbreviation { mark: "#'", symbol: "syntax" },
    Abbreviation { mark: "#`", symbol: "quasisyntax" },
    Abbreviation { mark: "#,", symbol: "unsyntax" },
    Abbreviation { mark: "#,@", symbol: "unsyntax-splicing" },
    Abbreviation { mark: "#~", symbol: "gexp" },
    Abbreviation { mark: "#$", symbol: "ungexp" },
    Abbreviation { mark: "#$@", symbol: "ungexp-splicing" },
    Abbreviation { mark: "#+", symbol: "ungexp-native" },
    Abbreviation { mark: "#+@", symbol: "ungexp-native-splicing" },
];

/// The printer uses only these, because every Scheme reads them.
const R7RS_ABBREVIATIONS: &[Abbreviation] = ABBREVIATIONS.split_at(4).0;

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

const FLAVOUR: Flavour = Flavour {
    is_strict: false,
    read_string_escape: read_escape,
    read_symbol_escape: read_escape,
    non_r7rs_character: traditional_character,
    atom_from_name: |_, name| Ok(Value::symbol(name)),
};

/// Returns the alphabet of `scheme`, `r7rs` or `dsssl`.
///
/// `letter_start` says how a word such as `car` is read. With `Start::Symbol`, the lexer's fast path
/// makes a symbol of it. With `Start::DialectWord`, the dialect checks each name itself.
pub(super) const fn alphabet(letter_start: Start) -> Alphabet {
    Alphabet::visible_ascii(letter_start)
        .with_class(b"()[]\";|", Class::Delimiter)
        .with_class(b"'`,{}\\", Class::Tolerated)
        .with_start(b"+.?\\", Start::DialectWord)
        .with_start(b"\"[]|'`,{}", Start::Punctuation)
        .with_start(b";#", Start::Comment)
}

pub(super) static GRAMMAR: Grammar = Grammar {
    alphabet: alphabet(Start::Symbol),
    has_script_header: true,
    skip_comment: |lexer, skipped| tokens::skip_comment(lexer, skipped, &FLAVOUR),
    read_punctuation: |lexer, first_byte| tokens::read_punctuation(lexer, first_byte, &FLAVOUR),
    read_word: |lexer| tokens::read_word(lexer, &FLAVOUR),
    keeps_decimals: false,
    is_cookie: |_| false,
};

pub(super) static SPELLING: Spelling = Spelling {
    dialect: Dialect::Scheme,
    alphabet: alphabet(Start::Symbol),
    write_atom: write::write_atom,
    writes_float_as_read: |_| false,
    vector: Some(["#(", ")"]),
    tagged: &[],
    has_dots: true,
    has_labels: true,
    abbreviations: R7RS_ABBREVIATIONS,
    always_abbreviates: false,
    line_limit: None,
    line_comment: None,
    for_head: None,
    native_layout: None,
};

/// This spelling writes control characters as they are, because Guile would misread R7RS's `\x1b;`.
pub(super) static SPELLING_FOR_GUILE: Spelling = Spelling {
    alphabet: alphabet(Start::Symbol),
    write_atom: write::write_atom_for_guile,
    ..SPELLING
};

/// Returns the character for what older Schemes allow after `#\`: a name in upper or lower case, such
/// as `Space` or `NUL`, or a code in octal, such as `101`.
fn traditional_character(name: &str) -> Result<char, &'static str> {
    let name = name.to_ascii_lowercase();
    lookup(&CHARACTER_NAMES, &name)
        .or_else(|| lookup(&OTHER_CHARACTER_NAMES, &name))
        .or_else(|| char_from_code(&name, 8))
        .ok_or(HEX_HINT)
}

/// As `read_r7rs_escape`, but also accepts the common extensions `\f`, `\v` and `\0`.
fn read_escape(lexer: &mut Lexer<'_, '_>, after_backslash: char) -> EscapeResult {
    match after_backslash {
        'f' => Ok(Some('\x0C')),
        'v' => Ok(Some('\x0B')),
        // With a digit after it, `\0` may be meant as an octal code, which is not supported.
        '0' if !lexer.input.peek(0).is_some_and(|byte| byte.is_ascii_digit()) => Ok(Some('\0')),
        _ => read_r7rs_escape(lexer, after_backslash),
    }
}

/// Reads the rest of an escape of R7RS. The cursor has passed the backslash and `after_backslash`.
/// The result is `None` if the escape stands for no character. The caller handles `\"` and `\\`.
pub(super) fn read_r7rs_escape(lexer: &mut Lexer<'_, '_>, after_backslash: char) -> EscapeResult {
    match after_backslash {
        '|' => Ok(Some('|')),
        'x' | 'X' => read_hex_escape(lexer),
        ' ' | '\t' | '\n' | '\r' => {
            // A backslash at the end of a line joins that line to the next. The cursor steps back,
            // because the character that it has passed may be the line end itself.
            lexer.input.cursor -= 1;
            skip_line_continuation(lexer)
        }
        _ => lookup(&MNEMONICS, after_backslash).map(Some).ok_or(BACKSLASH_HINT),
    }
}

/// Reads the rest of a hex escape in a string or between bars: the `41;` of `"\x41;"`.
fn read_hex_escape(lexer: &mut Lexer<'_, '_>) -> EscapeResult {
    let digits_start = lexer.input.cursor;
    let byte_after = lexer.input.skip_while(|byte| byte.is_ascii_hexdigit());
    if byte_after.is_none() {
        // The input has ended, so the caller will report that the quote is never closed.
        return Ok(None);
    }
    if let Some(c) = char_from_code(lexer.input.text_from(digits_start), 16)
        && lexer.input.eat(";")
    {
        return Ok(Some(c));
    }
    Err("write a code point in hex and a semicolon, as in `\\x41;` (only Guile leaves it out)")
}

/// Skips what follows a backslash that joins two lines: blanks, a line end and more blanks. Returns
/// `None`, because they stand for no character.
fn skip_line_continuation(lexer: &mut Lexer<'_, '_>) -> EscapeResult {
    let is_blank = |byte| matches!(byte, b' ' | b'\t');
    // At the end of the input, the caller will report that the quote is never closed.
    let has_more_input = lexer.input.skip_while(is_blank).is_some();
    if has_more_input && !lexer.input.eat_line_end() {
        return Err(BACKSLASH_HINT);
    }
    lexer.input.skip_while(is_blank);
    Ok(None)
}
