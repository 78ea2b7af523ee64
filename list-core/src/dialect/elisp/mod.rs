//! Emacs Lisp, as Emacs 28 reads it.

mod escapes;
mod tokens;
mod write;

use super::Dialect;
use super::spelling::Spelling;
use crate::Marker;
use crate::lexer::{Abbreviation, Alphabet, Class, Grammar, Start, assign, starts};

/// Emacs names the last three lists by the marks themselves.
const ABBREVIATIONS: [Abbreviation; 5] =
    [("'", "quote"), ("#'", "function"), ("`", "`"), (",", ","), (",@", ",@")];

const fn classes() -> [Class; 256] {
    let (mut table, mut byte) = ([Class::Plain; 256], 0);
    while byte <= b' ' {
        (table[byte as usize], byte) = (Class::Space, byte + 1);
    }
    // The last is the first byte of a no-break space.
    assign(assign(table, b"\"';()[]#`,", Class::Delimiter), b"\\\xC2", Class::Unusual)
}

const ALPHABET: Alphabet = Alphabet {
    classes: classes(),
    starts: starts(Start::Word, b"-0123456789", b"\"'[]`,?", b";#\xC2"),
};

pub(super) static GRAMMAR: Grammar = Grammar {
    alphabet: ALPHABET,
    has_script_header: false,
    skip_comment: tokens::skip_comment,
    punctuation: tokens::punctuation,
    word: tokens::word,
    keeps_decimals: false,
    is_cookie: |comment| {
        let word = comment.trim_end().strip_prefix(";;;###");
        word.is_some_and(|word| word.ends_with("autoload") && !word.contains(' '))
    },
};

pub(super) static SPELLING: Spelling = Spelling {
    dialect: Dialect::EmacsLisp,
    alphabet: ALPHABET,
    write_atom: write::atom,
    keeps_spelling: f64::is_nan,
    vector: Some(["[", "]"]),
    tagged: &[(Marker::Record, "#s("), (Marker::Propertized, "#(")],
    has_dots: true,
    has_labels: true,
    abbreviations: &ABBREVIATIONS,
    always_abbreviates: true,
    line_limit: None,
    line_comment: None,
    for_head: None,
    native_layout: None,
};

/// What a word stands for, if it has the form of a number.
enum Numeral<'a> {
    /// Text that Scheme reads as the same number.
    Finite(&'a str),
    Infinity(f64),
    NotANumber,
}

fn numeral(word: &str) -> Option<Numeral<'_>> {
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = word.strip_prefix(['+', '-']).unwrap_or(word);
    let (mantissa, exponent) =
        unsigned.split_once(['e', 'E']).map_or((unsigned, None), |(m, e)| (m, Some(e)));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    if !is_digits(whole) || !is_digits(fraction) || whole.len() + fraction.len() == 0 {
        return None;
    }
    match exponent {
        // `1.` is an integer.
        None => Some(Numeral::Finite(word.strip_suffix('.').unwrap_or(word))),
        Some("+INF") => Some(Numeral::Infinity(if word.starts_with('-') {
            f64::NEG_INFINITY
        } else {
            f64::INFINITY
        })),
        Some("+NaN") => Some(Numeral::NotANumber),
        Some(power) => {
            let digits = power.strip_prefix(['+', '-']).unwrap_or(power);
            (!digits.is_empty() && is_digits(digits)).then_some(Numeral::Finite(word))
        }
    }
}
