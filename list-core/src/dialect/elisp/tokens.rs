//! Reading the comments, punctuation and words of Emacs Lisp.
//!
//! A *word* is an atom without quotes: a symbol, a keyword or a number. The *lexeme* is the text of
//! the current token, up to the cursor.

use num_bigint::BigInt;

use super::escapes::read_character;
use super::strings::read_string;
use super::{
    ABBREVIATIONS, GRAMMAR, NO_BREAK_SPACE, NO_BREAK_SPACE_FIRST_BYTE, NumberWord,
    parse_number_word,
};
use crate::data::number::NumberError;
use crate::lexer::lexical::ExponentMarks;
use crate::lexer::{Class, Lexer, Opener, SkippedText, Token};
use crate::{Marker, Number, ReadError, Value};

/// Skips the comment or no-break space at the cursor, and returns whether there was one.
pub fn skip_comment(lexer: &mut Lexer<'_, '_>, skipped: SkippedText) -> Result<bool, ReadError> {
    if lexer.input.eat(";") || lexer.input.eat("#!") {
        lexer.skip_comment_to_line_feed(skipped)?;
        return Ok(true);
    }
    Ok(lexer.input.eat(NO_BREAK_SPACE))
}

/// Reads a token that starts with punctuation other than a parenthesis. `first_byte` is at the
/// cursor.
pub fn read_punctuation(lexer: &mut Lexer<'_, '_>, first_byte: u8) -> Result<Token, ReadError> {
    if let Some(abbreviation) = lexer.eat_abbreviation(&ABBREVIATIONS, first_byte) {
        return Ok(abbreviation);
    }
    // `£` and some other characters have the same first byte as a no-break space, and start a word.
    // A real no-break space has already been skipped by `skip_comment`.
    if first_byte == NO_BREAK_SPACE_FIRST_BYTE {
        return read_word(lexer);
    }
    lexer.input.cursor += 1;
    match first_byte {
        b'[' => Ok(Token::Open(Opener::BracketVector)),
        b']' => Ok(Token::Close(b']')),
        b'"' => read_string(lexer).map(Token::Atom),
        b'?' => read_character(lexer).map(Token::Atom),
        // The only other byte that the lexer sends here is `#`.
        _ => read_after_hash(lexer),
    }
}

/// Reads the rest of a token that starts with `#`, which the cursor has passed.
fn read_after_hash(lexer: &mut Lexer<'_, '_>) -> Result<Token, ReadError> {
    let Some(after_hash) = lexer.input.next_char() else {
        return Err(lexer.unfinished_error("`#` needs something after it"));
    };
    match after_hash {
        // A string with text properties, `#("a" 0 1 (face bold))`, and a record, `#s(point 1 2)`, each
        // become a vector whose first element is a marker for its kind.
        '(' => Ok(Token::Open(Opener::Tagged(Marker::Propertized))),
        's' if lexer.input.eat("(") => Ok(Token::Open(Opener::Tagged(Marker::Record))),
        // `##` is the symbol with an empty name.
        '#' => Ok(Token::Atom(Value::symbol(""))),
        'x' | 'X' => read_radix_integer(lexer, 16),
        'o' | 'O' => read_radix_integer(lexer, 8),
        'b' | 'B' => read_radix_integer(lexer, 2),
        '0'..='9' => read_label_or_radix_integer(lexer),
        _ => {
            let syntax = describe_unsupported_syntax(after_hash);
            Err(lexer.token_error(format_args!("starts {syntax}, for which there is no datum")))
        }
    }
}

/// Names the kind of object that starts with `#` and this character, for an error message.
fn describe_unsupported_syntax(after_hash: char) -> &'static str {
    match after_hash {
        ':' => "an uninterned symbol",
        '_' => "a symbol exempt from shorthands",
        '[' => "byte code",
        '&' => "a bool-vector",
        '^' => "a char-table",
        '@' | '$' => "a part of a compiled file",
        '<' => "an object that Emacs itself cannot read",
        _ => "unknown syntax",
    }
}

/// Reads the rest of a token that starts with `#` and a digit: a label `#1=`, a reference `#1#`, or
/// an integer with a radix, such as `#24r1k`.
fn read_label_or_radix_integer(lexer: &mut Lexer<'_, '_>) -> Result<Token, ReadError> {
    let number = lexer.read_label_number()?;
    match lexer.input.next_char() {
        Some('=') => Ok(Token::Label(number)),
        Some('#') => Ok(Token::Reference(number)),
        Some('r' | 'R') if (2..=36).contains(&number) => read_radix_integer(lexer, number as u32),
        _ => Err(lexer.token_error("is no label, which is written `#0=` or `#0#`, and no radix")),
    }
}

/// Reads the optional sign and the digits that follow a radix prefix such as `#x`.
fn read_radix_integer(lexer: &mut Lexer<'_, '_>, radix: u32) -> Result<Token, ReadError> {
    let start = lexer.input.cursor;
    if matches!(lexer.input.peek(0), Some(b'-' | b'+')) {
        lexer.input.cursor += 1;
    }
    // Every letter and digit is taken, so that `#b12` is an error and not two tokens.
    lexer.input.skip_while(|byte| byte.is_ascii_alphanumeric());
    let digits = lexer.input.text_from(start);
    if digits.len() > lexer.limits.digits {
        return Err(lexer.number_error(NumberError::TooManyDigits));
    }
    let Some(integer) = BigInt::parse_bytes(digits.as_bytes(), radix) else {
        return Err(lexer.token_error("is not a well-formed number"));
    };
    // A datum stores a big number as its decimal text.
    let decimal_digits = integer.to_string();
    Ok(Token::Atom(Number::parse_exact(&decimal_digits).into()))
}

/// Reads a word: the dot of a dotted list, a number, or a name.
pub fn read_word(lexer: &mut Lexer<'_, '_>) -> Result<Token, ReadError> {
    let has_backslash = skip_to_backslash_or_word_end(lexer) == Some(b'\\');
    let unescaped_name = if has_backslash { Some(read_escaped_name(lexer)?) } else { None };
    let word = lexer.lexeme();
    if word == "." {
        return Ok(Token::Dot);
    }
    if word.starts_with(".?") {
        return Err(lexer.token_error(
            "is read differently by different versions of Emacs; add a space or a backslash",
        ));
    }
    // `word` still has its backslashes, so `\1` is a symbol and not a number.
    let atom = match parse_number_word(word) {
        Some(NumberWord::Finite { scheme_text }) => {
            // The text has the syntax of a Scheme number, so the default is never used.
            lexer.parse_number(scheme_text, ExponentMarks::OnlyE)?.unwrap_or_default()
        }
        Some(NumberWord::Infinity(x)) => x.into(),
        // A datum has only one NaN. The word is stored with it, so that a NaN such as `-1.0e+NaN` is
        // written back unchanged.
        Some(NumberWord::NotANumber) => Value::new_spelled_float(f64::NAN, word),
        None => atom_from_name(unescaped_name.as_deref().unwrap_or(word)),
    };
    Ok(Token::Atom(atom))
}

/// Returns the datum for a name: the empty list for `nil`, true for `t`, a keyword for `:name`, and
/// otherwise a symbol.
fn atom_from_name(name: &str) -> Value {
    match name {
        "nil" => Value::NIL,
        "t" => Value::TRUE,
        _ => match name.strip_prefix(':') {
            Some(keyword) => Value::keyword(keyword),
            None => Value::symbol(name),
        },
    }
}

/// Reads the rest of a word whose first backslash is at the cursor, and returns the whole name. A
/// backslash makes the next character literal, so `a\ b` gives `a b`.
fn read_escaped_name(lexer: &mut Lexer<'_, '_>) -> Result<String, ReadError> {
    let mut name = lexer.lexeme().to_owned();
    while lexer.input.eat("\\") {
        // Each round copies the escaped character, and the ordinary text after it.
        let after_backslash = lexer.input.cursor;
        if lexer.input.next_char().is_none() {
            return Err(lexer.unfinished_error("`\\` needs a character after it"));
        }
        skip_to_backslash_or_word_end(lexer);
        name.push_str(lexer.input.text_from(after_backslash));
    }
    Ok(name)
}

/// Moves to the next backslash or to the end of the word, and returns the byte there, or `None` at
/// the end of the input.
///
/// A no-break space (0xC2 0xA0) ends a word, so the scan stops at each 0xC2. That byte also starts
/// ordinary characters, such as `£` (0xC2 0xA3). The loop steps over those and scans on.
#[inline]
fn skip_to_backslash_or_word_end(lexer: &mut Lexer<'_, '_>) -> Option<u8> {
    let input = &mut *lexer.input;
    loop {
        let byte = input.skip_while(|byte| GRAMMAR.alphabet.class_of(byte) == Class::Plain)?;
        let is_still_in_word = byte == NO_BREAK_SPACE_FIRST_BYTE
            && !input.text[input.cursor..].starts_with(NO_BREAK_SPACE);
        if !is_still_in_word {
            return Some(byte);
        }
        input.next_char();
    }
}
