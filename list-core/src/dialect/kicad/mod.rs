//! KiCad's files, as its `DSNLEXER` reads them and its `OUTPUTFORMATTER` writes them.

mod layout;

use super::Dialect;
use super::data;
use super::spelling::{self, Spelling};
use crate::lexer::lexical::{MNEMONICS, lookup};
use crate::lexer::{Alphabet, Class, Grammar, Start, assign, starts};
use crate::lexer::{Lexer, Opener, Token};
use crate::repr::{Content, TextKind};
use crate::{ReadError, Value};

const ALPHABET: Alphabet = Alphabet {
    // Only spaces and parentheses end an atom, so `1/4"` is one.
    classes: assign(
        assign([Class::Plain; 256], b" \t\n\r\0", Class::Space),
        b"()",
        Class::Delimiter,
    ),
    // The first byte of a byte-order mark needs a closer look too.
    starts: starts(Start::Symbol, b"+.\xEF", b"\"f", b"#"),
};

pub(super) static GRAMMAR: Grammar = Grammar {
    alphabet: ALPHABET,
    skip_comment,
    punctuation: |lexer, first| if first == b'"' { string(lexer) } else { word(lexer) },
    word,
    ..data::GRAMMAR
};

pub(super) static SPELLING: Spelling = Spelling {
    dialect: Dialect::KiCad,
    alphabet: ALPHABET,
    write_atom,
    line_limit: Some(1_000_000),
    line_comment: Some('#'),
    keeps_spelling: f64::is_finite,
    native_layout: Some(|| {
        let mut layout = layout::NativeLayout::default();
        Box::new(move |piece, text| layout.push(piece, text))
    }),
    ..data::SPELLING
};

fn skip_comment(lexer: &mut Lexer<'_, '_, '_>, is_between: bool) -> Result<bool, ReadError> {
    let is_comment = lexer.input.is_first_on_line(lexer.input.at);
    if is_comment {
        lexer.skip_to_line_feed(is_between)?;
    }
    Ok(is_comment)
}

fn word(lexer: &mut Lexer<'_, '_, '_>) -> Result<Token, ReadError> {
    lexer.scan_word()?;
    let word = lexer.lexeme();
    if word == "filter_ratio" && is_after_teardrop_setting(lexer.before()) {
        return Ok(Token::Open(Opener::Missing));
    }
    match float(word).filter(|_| !data::is_number(word)) {
        Some(x) => Ok(Token::Atom(Value::new_spelled_float(x, word))),
        None => data::word(lexer),
    }
}

/// KiCad also takes `602553E1`, `0012` and `+5` for numbers, but writes them only as names.
fn float(word: &str) -> Option<f64> {
    let has_signed_exponent = word.bytes().skip(1).any(|byte| matches!(byte, b'+' | b'-'));
    let is_float = word == "-0" || word.contains('.') || has_signed_exponent;
    is_float.then(|| word.parse().ok()).flatten().filter(|x: &f64| x.is_finite())
}

/// KiCad 9.0 writes `(curved_edges no)filter_ratio 0.9)` there, and reads it back.
fn is_after_teardrop_setting(before: &str) -> bool {
    const LONGEST_SETTINGS: usize = 1000;
    let mut depth = 0;
    let opener = before.bytes().enumerate().rev().take(LONGEST_SETTINGS).find(|&(_, byte)| {
        depth += i32::from(byte == b')') - i32::from(byte == b'(');
        depth < 0
    });
    let head = opener.and_then(|(index, _)| before[index + 1..].split(['(', ' ']).next());
    before.ends_with(')') && head.is_some_and(|head| head.trim_end() == "teardrops")
}

/// Escapes stand for bytes, so several may make one character.
fn string(lexer: &mut Lexer<'_, '_, '_>) -> Result<Token, ReadError> {
    let mut bytes = Vec::new();
    lexer.input.at += 1;
    loop {
        let run = lexer.input.at;
        let stop = lexer.input.skip_while(|byte| !matches!(byte, b'"' | b'\\' | b'\n'));
        let text = &lexer.input.text[run..lexer.input.at];
        match stop {
            None => return Err(lexer.never_closed('"')),
            Some(b'\n') => {
                let message =
                    "KiCad does not let a string go past its line; add `\"`, or write `\\n`";
                return Err(lexer.input.wrong(lexer.start, message));
            }
            Some(b'"') if bytes.is_empty() => {
                let string = text.into();
                lexer.input.at += 1;
                return Ok(Token::Atom(string));
            }
            Some(_) => bytes.extend(text.bytes()),
        }
        lexer.input.at += 1;
        if stop == Some(b'"') {
            let string = String::from_utf8(bytes)
                .map_err(|_| lexer.refuse("has escapes that make no UTF-8"))?;
            return Ok(Token::Atom(string.into()));
        }
        bytes.push(escape(lexer));
    }
}

/// What follows a backslash. If that is no escape, the backslash stands for itself.
fn escape(lexer: &mut Lexer<'_, '_, '_>) -> u8 {
    let first = lexer.input.peek(0).map_or('\n', char::from);
    if let Some(c) = lookup(&MNEMONICS, first)
        .or(lookup(&[('"', '"'), ('\\', '\\'), ('f', '\x0C'), ('v', '\x0B')], first))
    {
        lexer.input.at += 1;
        return c as u8;
    }
    lexer.input.at += usize::from(first == 'x');
    let (radix, most, otherwise) = if first == 'x' { (16, 2, b'x') } else { (8, 3, b'\\') };
    match lexer.digits(radix, most) {
        (_, 0) => otherwise,
        (code, _) => code as u8,
    }
}

fn write_atom(text: &mut String, atom: Content<'_>) -> Option<()> {
    let is_plain = |byte: u8| SPELLING.alphabet.classes[usize::from(byte)] == Class::Plain;
    match atom {
        Content::Text(TextKind::String, string) => {
            spelling::push_quoted(text, string, '"', |text, c| match c {
                '\n' => text.push_str("\\n"),
                '\r' => text.push_str("\\r"),
                '\0' => text.push_str("\\000"),
                '"' | '\\' => text.extend(['\\', c]),
                _ => text.push(c),
            })
        }
        Content::Text(TextKind::Symbol, name)
            if name.starts_with(['"', '\u{FEFF}']) || !name.bytes().all(is_plain) =>
        {
            return None;
        }
        other => return data::write_bare(text, other),
    }
    Some(())
}
