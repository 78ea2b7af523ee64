//! The `elisp` dialect: Emacs Lisp, as Emacs 28 reads it.
//!
//! A *word* is an atom without quotes: a symbol, a keyword or a number.

mod escapes;
mod strings;
mod tokens;
mod write;

use super::Dialect;
use super::spelling::Spelling;
use crate::Marker;
use crate::lexer::{Abbreviation, Alphabet, Class, Grammar, Start};

/// For the last three, Emacs uses the mark itself as the symbol's name.
const ABBREVIATIONS: [Abbreviation; 5] = [
    Abbreviation { mark: "'", symbol: "quote" },
    Abbreviation { mark: "#'", symbol: "function" },
    Abbreviation { mark: "`", symbol: "`" },
    Abbreviation { mark: ",", symbol: "," },
    Abbreviation { mark: ",@", symbol: ",@" },
];

/// Emacs takes this character for white space. Other characters, such as `£`, have the same first
/// byte.
const NO_BREAK_SPACE: &str = "\u{A0}";
const NO_BREAK_SPACE_FIRST_BYTE: u8 = NO_BREAK_SPACE.as_bytes()[0];

const ALPHABET: Alphabet = Alphabet::all_bytes(Start::DialectWord)
    .with_class_from_to(0, b' ', Class::Space)
    .with_class(b"\"';()[]#`,", Class::Delimiter)
    .with_class(&[b'\\', NO_BREAK_SPACE_FIRST_BYTE], Class::Unusual)
    // Numbers have rules of their own, so they must not take the lexer's fast path.
    .with_start(b"-0123456789", Start::DialectWord)
    .with_start(b"\"'[]`,?", Start::Punctuation)
    .with_start(&[b';', b'#', NO_BREAK_SPACE_FIRST_BYTE], Start::Comment);

pub(super) static GRAMMAR: Grammar = Grammar {
    alphabet: ALPHABET,
    has_script_header: false,
    skip_comment: tokens::skip_comment,
    read_punctuation: tokens::read_punctuation,
    read_word: tokens::read_word,
    keeps_decimals: false,
    is_cookie: is_autoload_cookie,
};

pub(super) static SPELLING: Spelling = Spelling {
    dialect: Dialect::EmacsLisp,
    alphabet: ALPHABET,
    write_atom: write::write_atom,
    writes_float_as_read: f64::is_nan,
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

/// Returns whether a comment marks the next form for autoloading. Such a *cookie* is `;;;###autoload`,
/// or a package's variant such as `;;;###tramp-autoload`.
fn is_autoload_cookie(comment: &str) -> bool {
    let Some(name) = comment.trim_end().strip_prefix(";;;###") else { return false };
    name.ends_with("autoload") && !name.contains(' ')
}

/// The kinds of word that Emacs reads as a number.
enum NumberWord<'a> {
    /// Scheme reads `scheme_text` as the same number.
    Finite { scheme_text: &'a str },
    /// `1.0e+INF` or `-1.0e+INF`.
    Infinity(f64),
    /// `0.0e+NaN`
    NotANumber,
}

/// Returns the kind of number that Emacs reads `word` as, or `None` if it is not a number.
///
/// A number is an optional sign, digits with an optional point, and an optional exponent, as in
/// `-1.5e3`. Emacs writes an infinity as `1.0e+INF`, and a NaN as `0.0e+NaN`.
fn parse_number_word(word: &str) -> Option<NumberWord<'_>> {
    let has_only_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = word.strip_prefix(['+', '-']).unwrap_or(word);
    let (mantissa, exponent) = match unsigned.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, Some(exponent)),
        None => (unsigned, None),
    };
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let lacks_digits = whole.is_empty() && fraction.is_empty();
    if lacks_digits || !has_only_digits(whole) || !has_only_digits(fraction) {
        return None;
    }

    match exponent {
        // `1.` is an integer in Emacs but a float in Scheme, so the final point is dropped.
        None => Some(NumberWord::Finite { scheme_text: word.strip_suffix('.').unwrap_or(word) }),
        Some("+INF") if word.starts_with('-') => Some(NumberWord::Infinity(f64::NEG_INFINITY)),
        Some("+INF") => Some(NumberWord::Infinity(f64::INFINITY)),
        Some("+NaN") => Some(NumberWord::NotANumber),
        Some(exponent) => {
            let digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            let is_valid_exponent = !digits.is_empty() && has_only_digits(digits);
            is_valid_exponent.then_some(NumberWord::Finite { scheme_text: word })
        }
    }
}
