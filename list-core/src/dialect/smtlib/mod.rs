//! SMT-LIB 2.6, after section 3.1 of its standard.

mod bit_vector;
mod messages;
mod string;
mod verbatim;

use num_bigint::BigInt;
use num_traits::{One, Pow, Signed, Zero};

pub use bit_vector::BitVector;
pub use string::SmtString;

use super::Dialect;
use super::data;
use super::spelling::{self, Spelling};
use crate::lexer::lexical::PlainNumber;
use crate::lexer::{Alphabet, Grammar, Start, classes, starts};
use crate::lexer::{Lexer, Token};
use crate::repr::{Content, TextKind};
use crate::{Number, ReadError, Value};

const ALPHABET: Alphabet =
    Alphabet { classes: classes(b"()\";|", b""), starts: starts(Start::Word, b"", b"\"|", b";") };

pub(super) static GRAMMAR: Grammar = Grammar {
    alphabet: ALPHABET,
    skip_comment: |lexer, is_between| {
        lexer.skip_line_comment(is_between);
        Ok(true)
    },
    punctuation,
    word,
    ..data::GRAMMAR
};

/// For terms, whose strings have escapes.
pub(super) static SPELLING: Spelling = Spelling {
    alphabet: ALPHABET,
    write_atom: |text, atom| match atom {
        Content::Text(TextKind::String, raw) => {
            write_atom(text, Content::Text(TextKind::String, &string::escaped(raw, None)?))
        }
        other => write_atom(text, other),
    },
    for_head: Some(|head| holds_no_terms(head).then_some(&SPELLING_OF_PROSE)),
    ..SPELLING_OF_PROSE
};

pub(super) static SPELLING_OF_PROSE: Spelling =
    Spelling { dialect: Dialect::SmtLib, alphabet: ALPHABET, write_atom, ..data::SPELLING };

fn holds_no_terms(head: Content<'_>) -> bool {
    const HEADS: [&str; 5] = ["echo", "error", "include", "set-info", "set-option"];
    matches!(head, Content::Text(TextKind::Keyword, _))
        || matches!(head, Content::Text(TextKind::Symbol, name) if HEADS.contains(&name))
}

/// Between bars, one of these is an ordinary symbol. It keeps the bars in its name, to stay one.
const RESERVED_WORDS: &str = "! _ as BINARY DECIMAL exists HEXADECIMAL forall let match NUMERAL par STRING \
    assert check-sat check-sat-assuming declare-const declare-datatype declare-datatypes declare-fun \
    declare-sort define-fun define-fun-rec define-funs-rec define-sort echo exit get-assertions \
    get-assignment get-info get-model get-option get-proof get-unsat-assumptions get-unsat-core get-value \
    pop push reset reset-assertions set-info set-logic set-option";

fn is_reserved(name: &str) -> bool {
    RESERVED_WORDS.split(' ').any(|word| word == name)
}

fn is_name(name: &str) -> bool {
    !name.is_empty()
        && name
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || b"~!@$%^&*_-+=<>.?/".contains(&byte))
}

/// To the standard `-1` is a symbol too, but z3 reads a number from it, and from `-1a`.
fn is_simple_symbol(name: &str) -> bool {
    is_name(name)
        && !name.strip_prefix('-').unwrap_or(name).starts_with(|c: char| c.is_ascii_digit())
}

/// z3 prints DEL as it is.
fn is_printable(text: &str) -> bool {
    !text.contains(|c: char| c < ' ' && !matches!(c, '\t' | '\n' | '\r'))
}

fn punctuation(lexer: &mut Lexer<'_, '_, '_>, quote: u8) -> Result<Token, ReadError> {
    if quote == b'"'
        && let Some(message) = messages::read(lexer)
    {
        return Ok(Token::Atom(message.into()));
    }
    loop {
        lexer.input.at += 1;
        if lexer.input.skip_while(|byte| byte != quote).is_none() {
            return Err(lexer.never_closed(quote.into()));
        }
        lexer.input.at += 1;
        if quote == b'|' || lexer.input.peek(0) != Some(b'"') {
            break;
        }
    }
    let whole = lexer.lexeme();
    match &whole[1..whole.len() - 1] {
        text if !is_printable(text) => {
            Err(lexer.refuse("has a control character, which SMT-LIB does not allow"))
        }
        text if quote == b'"' => Ok(Token::Atom(text.replace("\"\"", "\"").into())),
        name if name.contains('\\') => {
            Err(lexer.refuse("has a backslash, which no SMT-LIB symbol may have"))
        }
        name => Ok(Token::Atom(Value::symbol(if is_reserved(name) { whole } else { name }))),
    }
}

fn word(lexer: &mut Lexer<'_, '_, '_>) -> Result<Token, ReadError> {
    if let Some(group) = verbatim::group(lexer)? {
        return Ok(group);
    }
    lexer.scan_word()?;
    let word = lexer.lexeme();
    Ok(Token::Atom(match word.strip_prefix(':') {
        Some(name) if is_name(name) => Value::keyword(name),
        _ if is_simple_symbol(word) => Value::symbol(word),
        _ if bit_vector::digits(word).is_some() => Value::keyword(word),
        _ if PlainNumber::of(word).is_some() => {
            let is_long =
                word.contains('.') && matches!(PlainNumber::of(word), Some(PlainNumber::Long));
            let nearest = lexer.number(false)?.unwrap_or_default();
            if is_long { long_decimal(word) } else { nearest }
        }
        _ if verbatim::is_word(word) => verbatim::atom(word),
        _ => {
            return Err(lexer.refuse(
                "is no SMT-LIB number, keyword or simple symbol; for a symbol, put it between bars",
            ));
        }
    }))
}

/// A float if one is written so, or else an exact ratio. A whole number must stay a decimal, since
/// that is another sort than a numeral; it is kept as a keyword, as a bit-vector is.
fn long_decimal(word: &str) -> Value {
    let short = word.trim_end_matches('0');
    let (is_whole, short) =
        (short.ends_with('.'), &word[..short.len() + usize::from(short.ends_with('.'))]);
    match short.parse() {
        Ok(x) if spelling::positional(x) == short => x.into(),
        _ if is_whole => Value::keyword(format!("#e{short}")),
        _ => Number::parse_exact(short).into(),
    }
}

fn write_atom(text: &mut String, atom: Content<'_>) -> Option<()> {
    match atom {
        Content::Null => text.push_str("()"),
        Content::Bool(b) => text.push_str(if b { "true" } else { "false" }),
        Content::Integer(n) => push_signed(text, itoa::Buffer::new().format(n)),
        Content::Float(x, decimals) if x.is_finite() => {
            let mut digits = String::new();
            spelling::push_positional(&mut digits, x, decimals);
            push_signed(text, &digits);
        }
        Content::Text(TextKind::Number, number) if !number.ends_with('i') => {
            match number.split_once('/') {
                Some((numerator, denominator)) => {
                    push_ratio(text, &numerator.parse().ok()?, &denominator.parse().ok()?)
                }
                None => push_signed(text, number),
            }
        }
        Content::Text(TextKind::String, string) if is_printable(string) => {
            text.extend(["\"", &string.replace('"', "\"\""), "\""]);
        }
        Content::Text(TextKind::Symbol, name) => {
            let is_barred_word = name
                .strip_prefix('|')
                .and_then(|name| name.strip_suffix('|'))
                .is_some_and(is_reserved);
            let bar = if is_simple_symbol(name) || is_barred_word { "" } else { "|" };
            (is_barred_word || is_printable(name) && !name.contains(['|', '\\'])).then_some(())?;
            text.extend([bar, name, bar]);
        }
        Content::Text(TextKind::Keyword, name) if is_name(name) => text.extend([":", name]),
        Content::Text(TextKind::Keyword, bits) if bit_vector::digits(bits).is_some() => {
            text.push_str(bits)
        }
        Content::Text(TextKind::Keyword, name) if name.starts_with(verbatim::MARK) => {
            let spelling = &name[verbatim::MARK.len()..];
            let is_word = verbatim::is_word(spelling) && !spelling.starts_with('{');
            text.push_str(Some(spelling).filter(|_| is_word || verbatim::is_group(spelling))?);
        }
        Content::Text(TextKind::Keyword, name) => {
            let is_decimal =
                |digits: &&str| digits.ends_with(".0") && PlainNumber::of(digits).is_some();
            push_signed(text, name.strip_prefix("#e").filter(is_decimal)?);
        }
        _ => return None,
    }
    Some(())
}

fn push_signed(text: &mut String, number: &str) {
    match number.strip_prefix('-') {
        Some(magnitude) => text.extend(["(- ", magnitude, ")"]),
        None => text.push_str(number),
    }
}

/// As a decimal if that ends, and otherwise as a division.
fn push_ratio(text: &mut String, numerator: &BigInt, denominator: &BigInt) {
    let twos = denominator.trailing_zeros().unwrap_or(0);
    let (mut rest, mut fives) = (denominator >> twos, 0);
    while (&rest % 5_u8).is_zero() {
        (rest, fives) = (rest / 5_u8, fives + 1);
    }
    let (sign, magnitude) = (if numerator.is_negative() { "-" } else { "" }, numerator.abs());
    if !rest.is_one() {
        return push_signed(text, &format!("{sign}(/ {magnitude}.0 {denominator}.0)"));
    }
    let decimals = twos.max(fives) as usize;
    let digits = (magnitude * BigInt::from(10).pow(decimals) / denominator).to_string();
    let digits = "0".repeat((decimals + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    push_signed(text, &format!("{sign}{whole}.{fraction}"));
}
