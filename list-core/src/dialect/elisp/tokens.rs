//! Reading comments, punctuation and words.

use num_bigint::BigInt;

use super::escapes::{character, string};
use super::{ABBREVIATIONS, GRAMMAR, Numeral, numeral};
use crate::lexer::{Class, Lexer, Opener, Token};
use crate::{Marker, Number, ReadError, Value};

const NO_BREAK_SPACE: &str = "\u{A0}";

pub fn skip_comment(lexer: &mut Lexer<'_, '_, '_>, is_between: bool) -> Result<bool, ReadError> {
    if lexer.input.eat(";") || lexer.input.eat("#!") {
        return lexer.skip_to_line_feed(is_between).map(|()| true);
    }
    Ok(lexer.input.eat(NO_BREAK_SPACE))
}

pub fn punctuation(lexer: &mut Lexer<'_, '_, '_>, first: u8) -> Result<Token, ReadError> {
    if let Some(abbreviation) = lexer.abbreviation(&ABBREVIATIONS, first) {
        return Ok(abbreviation);
    }
    if !first.is_ascii() {
        return word(lexer);
    }
    lexer.input.at += 1;
    match first {
        b'[' => Ok(Token::Open(Opener::BracketVector)),
        b']' => Ok(Token::Close(b']')),
        b'"' => string(lexer).map(Token::Atom),
        b'?' => character(lexer).map(Token::Atom),
        _ => after_hash(lexer),
    }
}

fn after_hash(lexer: &mut Lexer<'_, '_, '_>) -> Result<Token, ReadError> {
    let Some(mark) = lexer.input.next_char() else {
        return Err(lexer.unfinished("`#` needs something after it"));
    };
    let what = match mark {
        '(' => return Ok(Token::Open(Opener::Tagged(Marker::Propertized))),
        's' if lexer.input.eat("(") => return Ok(Token::Open(Opener::Tagged(Marker::Record))),
        '#' => return Ok(Token::Atom(Value::symbol(""))),
        'x' | 'X' => return integer(lexer, 16),
        'o' | 'O' => return integer(lexer, 8),
        'b' | 'B' => return integer(lexer, 2),
        '0'..='9' => {
            lexer.input.skip_while(|byte| byte.is_ascii_digit());
            let number = lexer.lexeme()[1..]
                .parse()
                .map_err(|_| lexer.refuse("is too large for a label"))?;
            return match lexer.input.next_char() {
                Some('=') => Ok(Token::Label(number)),
                Some('#') => Ok(Token::Reference(number)),
                Some('r' | 'R') if (2..=36).contains(&number) => integer(lexer, number as u32),
                _ => {
                    Err(lexer.refuse("is no label, which is written `#0=` or `#0#`, and no radix"))
                }
            };
        }
        ':' => "an uninterned symbol",
        '_' => "a symbol exempt from shorthands",
        '[' => "byte code",
        '&' => "a bool-vector",
        '^' => "a char-table",
        '@' | '$' => "a part of a compiled file",
        '<' => "an object that Emacs itself cannot read",
        _ => "unknown syntax",
    };
    Err(lexer.refuse(format_args!("starts {what}, for which there is no datum")))
}

fn integer(lexer: &mut Lexer<'_, '_, '_>, radix: u32) -> Result<Token, ReadError> {
    let start = lexer.input.at;
    _ = lexer.input.eat("-") || lexer.input.eat("+");
    lexer.input.skip_while(|byte| byte.is_ascii_alphanumeric());
    let digits = &lexer.input.text[start..lexer.input.at];
    if digits.len() > lexer.limits.digits {
        return Err(lexer.too_many_digits());
    }
    let n = BigInt::parse_bytes(digits.as_bytes(), radix)
        .ok_or_else(|| lexer.refuse("is not a well-formed number"))?;
    Ok(Token::Atom(Number::parse_exact(&n.to_string()).into()))
}

pub fn word(lexer: &mut Lexer<'_, '_, '_>) -> Result<Token, ReadError> {
    // The name, once an escape has made it differ from the text.
    let mut escaped = None::<String>;
    loop {
        let run = lexer.input.at;
        let stop = lexer
            .input
            .skip_while(|byte| GRAMMAR.alphabet.classes[usize::from(byte)] == Class::Plain);
        let is_escape = stop == Some(b'\\');
        let goes_on = is_escape
            || stop == Some(0xC2)
                && !lexer.input.text[lexer.input.at..].starts_with(NO_BREAK_SPACE);
        match &mut escaped {
            Some(name) => name.push_str(&lexer.input.text[run..lexer.input.at]),
            None => escaped = is_escape.then(|| lexer.lexeme().to_owned()),
        }
        if !goes_on {
            break;
        }
        lexer.input.at += usize::from(is_escape);
        let c = lexer
            .input
            .next_char()
            .ok_or_else(|| lexer.unfinished("`\\` needs a character after it"))?;
        escaped.iter_mut().for_each(|name| name.push(c));
    }
    let word = lexer.lexeme();
    Ok(Token::Atom(match numeral(word) {
        _ if word == "." => return Ok(Token::Dot),
        _ if word.starts_with(".?") => {
            return Err(lexer.refuse(
                "is read differently by different versions of Emacs; add a space or a backslash",
            ));
        }
        Some(Numeral::Finite(text)) => lexer.number_from(text, false)?.unwrap_or_default(),
        Some(Numeral::Infinity(x)) => x.into(),
        // A datum has one NaN, so only the spelling keeps a sign or a payload.
        Some(Numeral::NotANumber) => Value::new_spelled_float(f64::NAN, word),
        None => match escaped.as_deref().unwrap_or(word) {
            "nil" => Value::NIL,
            "t" => Value::TRUE,
            name => name.strip_prefix(':').map_or_else(|| Value::symbol(name), Value::keyword),
        },
    }))
}
