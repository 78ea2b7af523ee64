//! The `kicad` dialect: KiCad's files, as its `DSNLEXER` reads them and its `OUTPUTFORMATTER`
//! writes them.
//!
//! It is the `data` dialect with KiCad's own escapes, comments and floats. A *word* is an atom
//! without quotes.

mod layout;

use super::Dialect;
use super::data;
use super::spelling::{self, NoSpelling, Spelling};
use crate::lexer::lexical::{MNEMONICS, lookup};
use crate::lexer::{Alphabet, Class, Grammar, Lexer, Opener, SkippedText, Start, Token};
use crate::repr::{Content, TextKind};
use crate::{ReadError, Value};

const ALPHABET: Alphabet = Alphabet::all_bytes(Start::Symbol)
    // Only spaces and parentheses end a word, so `1/4"` is one word.
    .with_class(b" \t\n\r\0", Class::Space)
    .with_class(b"()", Class::Delimiter)
    // A word that starts with these bytes is not always a plain symbol. `+` and `.` may start a float,
    // and 0xEF may start a byte-order mark, which the printer must refuse.
    .with_start(b"+.\xEF", Start::DialectWord)
    // `f` counts as punctuation so that `filter_ratio` avoids the fast path, and reaches `read_word`.
    .with_start(b"\"f", Start::Punctuation)
    .with_start(b"#", Start::Comment);

pub(super) static GRAMMAR: Grammar = Grammar {
    alphabet: ALPHABET,
    skip_comment,
    read_punctuation: |lexer, first_byte| match first_byte {
        b'"' => read_string(lexer),
        _ => read_word(lexer),
    },
    read_word,
    ..data::GRAMMAR
};

pub(super) static SPELLING: Spelling = Spelling {
    dialect: Dialect::KiCad,
    alphabet: ALPHABET,
    write_atom,
    line_limit: Some(1_000_000),
    line_comment: Some('#'),
    writes_float_as_read: f64::is_finite,
    native_layout: Some(|| {
        let mut layout = layout::NativeLayout::default();
        Box::new(move |piece, output| layout.push(piece, output))
    }),
    ..data::SPELLING
};

/// A `#` starts a comment only if it is first on its line. Elsewhere it starts a word, such as
/// `#PWR01`.
fn skip_comment(lexer: &mut Lexer<'_, '_>, skipped: SkippedText) -> Result<bool, ReadError> {
    let is_comment = lexer.input.is_first_on_line(lexer.input.cursor);
    if is_comment {
        lexer.skip_comment_to_line_feed(skipped)?;
    }
    Ok(is_comment)
}

/// Reads a word as the `data` dialect does, except for `filter_ratio` and KiCad's own floats.
fn read_word(lexer: &mut Lexer<'_, '_>) -> Result<Token, ReadError> {
    lexer.skip_word()?;
    let word = lexer.lexeme();
    // In a `teardrops` list, KiCad 9.0 leaves out the `(` before `filter_ratio`, as in
    // `(teardrops (curved_edges no)filter_ratio 0.9))`. KiCad reads such files, so here the word
    // opens a list. The parser then adds the word as that list's first element.
    if word == "filter_ratio" && ends_with_teardrops_sublist(lexer.text_before_token()) {
        return Ok(Token::Open(Opener::ImpliedByHead));
    }
    // KiCad has more floats than `data`, such as `1e-05`. Each keeps its text, to be written back.
    if let Some(x) = parse_float(word)
        && !data::is_number(word)
    {
        return Ok(Token::Atom(Value::new_spelled_float(x, word)));
    }
    data::number_or_symbol(lexer, word).map(Token::Atom)
}

/// Parses a word that KiCad may have written for a float, such as `.5`, `1e-05` or `-0`.
///
/// KiCad also accepts `602553E1`, `0012` and `+5` as numbers, but writes such words only as names.
fn parse_float(word: &str) -> Option<f64> {
    // In a float, a sign after the first byte belongs to the exponent.
    let has_signed_exponent = word.bytes().skip(1).any(|byte| matches!(byte, b'+' | b'-'));
    let looks_like_float = word == "-0" || word.contains('.') || has_signed_exponent;
    if !looks_like_float {
        return None;
    }
    word.parse().ok().filter(|x: &f64| x.is_finite())
}

/// Returns whether `text` ends with a complete sublist of a `teardrops` list that is still open, as
/// `(teardrops (curved_edges no)` does.
fn ends_with_teardrops_sublist(text: &str) -> bool {
    let Some(opener_index) = find_innermost_open_list(text) else { return false };
    let list = &text[opener_index + 1..];
    let head = list.split(['(', ' ']).next().unwrap_or_default();
    text.ends_with(')') && head.trim_end() == "teardrops"
}

/// Returns the index of the last `(` in `text` that is not closed: 3 for `(a (b (c)`. Returns `None`
/// if there is none within `MAX_DISTANCE` bytes of the end.
fn find_innermost_open_list(text: &str) -> Option<usize> {
    // `read_word` may call this for many words, so a search with no limit could take quadratic time.
    // It looks only for KiCad's `(teardrops …)` list, which is shorter than this.
    const MAX_DISTANCE: usize = 1000;
    let mut unmatched_closers = 0;
    for (index, byte) in text.bytes().enumerate().rev().take(MAX_DISTANCE) {
        match byte {
            b')' => unmatched_closers += 1,
            b'(' if unmatched_closers == 0 => return Some(index),
            b'(' => unmatched_closers -= 1,
            _ => {}
        }
    }
    None
}

/// Reads the string whose opening quote is at the cursor.
///
/// An escape stands for a byte and not a character, so `"\xC3\xA9"` is `é`.
fn read_string(lexer: &mut Lexer<'_, '_>) -> Result<Token, ReadError> {
    let mut unescaped = Vec::new();
    lexer.input.cursor += 1;
    // Each round reads a piece of ordinary text, and then the closing quote or one escape.
    loop {
        let piece_start = lexer.input.cursor;
        let Some(special) = lexer.input.skip_while(|byte| !matches!(byte, b'"' | b'\\' | b'\n'))
        else {
            return Err(lexer.unclosed_quote_error('"'));
        };
        if special == b'\n' {
            let message = "KiCad does not let a string go past its line; add `\"`, or write `\\n`";
            return Err(lexer.input.syntax_error(lexer.token_start, message));
        }
        let piece = &lexer.input.text[piece_start..lexer.input.cursor];
        lexer.input.cursor += 1;
        let is_last_piece = special == b'"';
        let is_only_piece = is_last_piece && unescaped.is_empty();
        if is_only_piece {
            // A shortcut: a string without escapes needs no buffer.
            return Ok(Token::Atom(piece.into()));
        }

        unescaped.extend_from_slice(piece.as_bytes());
        if is_last_piece {
            return match String::from_utf8(unescaped) {
                Ok(string) => Ok(Token::Atom(string.into())),
                Err(_) => Err(lexer.token_error("has escapes that make no UTF-8")),
            };
        }
        unescaped.push(read_escape(lexer));
    }
}

/// Reads what follows a backslash, and returns the byte that it stands for. The escapes are as in
/// C: `\n`, `\x41` or `\101`. A `\x` without digits is an `x`. If no escape follows, as in
/// `C:\Users`, the backslash stands for itself.
fn read_escape(lexer: &mut Lexer<'_, '_>) -> u8 {
    const OTHER_ESCAPES: [(char, char); 4] =
        [('"', '"'), ('\\', '\\'), ('f', '\x0C'), ('v', '\x0B')];
    let Some(first) = lexer.input.peek(0).map(char::from) else { return b'\\' };
    if let Some(c) = lookup(&MNEMONICS, first).or(lookup(&OTHER_ESCAPES, first)) {
        lexer.input.cursor += 1;
        c as u8
    } else if first == 'x' {
        lexer.input.cursor += 1;
        let hex = lexer.read_digits(16, 2);
        if hex.count == 0 { b'x' } else { hex.value as u8 }
    } else {
        // An octal code above `\377` keeps only its low eight bits.
        let octal = lexer.read_digits(8, 3);
        if octal.count == 0 { b'\\' } else { octal.value as u8 }
    }
}

fn is_word_byte(byte: u8) -> bool {
    SPELLING.alphabet.class_of(byte) == Class::Plain
}

/// Appends an atom. KiCad has no way to quote a symbol, as Scheme does in `|a b|`, so a symbol fails
/// unless it would read back as one word.
fn write_atom(text: &mut String, atom: Content<'_>) -> Result<(), NoSpelling> {
    // A leading quote would start a string, and a leading byte-order mark could be skipped.
    let is_word =
        |name: &str| !name.starts_with(['"', '\u{FEFF}']) && name.bytes().all(is_word_byte);
    match atom {
        Content::Text(TextKind::String, string) => {
            spelling::push_quoted(text, string, '"', push_escape);
            Ok(())
        }
        Content::Text(TextKind::Symbol, name) if !is_word(name) => Err(NoSpelling),
        other => data::write_unquoted_atom(text, other),
    }
}

fn push_escape(text: &mut String, c: char) {
    match c {
        '\n' => text.push_str("\\n"),
        '\r' => text.push_str("\\r"),
        '\0' => text.push_str("\\000"),
        '"' | '\\' => spelling::push_with_backslash(text, c),
        _ => text.push(c),
    }
}
