//! The dialects, and the lexical facts that the reader and the printer must agree on.

use std::fmt;

/// A preset of the syntax, for [`ReadOptions`](crate::ReadOptions) and
/// [`WriteOptions`](crate::WriteOptions).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// R7RS and what real programs add: `[ ]`, `#:keyword`, `#'` and its kin, `#vu8(`, `#!optional`
    /// and its kin, symbols such as `1+`, and a `#!/…` script header.
    #[default]
    Scheme,
    /// R7RS alone. Anything else is an error, when reading and when writing.
    R7rs,
    /// DSSSL: as `Scheme`, with `keyword:`, `#\U-000D`, and `"\em-dash;"`. Quantities such as
    /// `12pt` are symbols. Unicode character names need the feature `unicode-names`.
    Dsssl,
    /// For files that only borrow the parentheses, such as KiCad's: lists, strings, plain decimal
    /// numbers, and symbols for all else. Atoms are written back as they were spelled.
    Data,
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Scheme => "scheme",
            Self::R7rs => "r7rs",
            Self::Dsssl => "dsssl",
            Self::Data => "data",
        })
    }
}

/// What a byte does in an atom without bars or quotes.
///
/// The numbers are such that a sum of up to 15 classes has the count of plain ones in its low bits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Class {
    Plain = 1,
    /// Read as part of the atom, but not portable: the printer puts such a symbol between bars.
    Tolerated = 0,
    /// Needs a closer look: a control character, or part of one beyond ASCII.
    Unusual = 16,
    Delimiter = 32,
    Space = 48,
}

const fn classes(delimiters: &[u8], tolerated: &[u8]) -> [Class; 256] {
    const fn assign(mut table: [Class; 256], mut bytes: &[u8], class: Class) -> [Class; 256] {
        while let [byte, rest @ ..] = bytes {
            (table[*byte as usize], bytes) = (class, rest);
        }
        table
    }
    let (mut table, mut byte) = ([Class::Unusual; 256], b'!');
    while byte <= b'~' {
        (table[byte as usize], byte) = (Class::Plain, byte + 1);
    }
    let table = assign(table, b" \t\n\r\x0B\x0C", Class::Space);
    assign(assign(table, delimiters, Class::Delimiter), tolerated, Class::Tolerated)
}

impl Dialect {
    #[inline]
    pub(crate) fn classes(self) -> &'static [Class; 256] {
        static SCHEME: [Class; 256] = classes(b"()[]\";|", b"'`,{}\\");
        static DATA: [Class; 256] = classes(b"()\"", b"");
        if self == Self::Data { &DATA } else { &SCHEME }
    }
}

/// The marks that stand for a two-element list. R7RS has the first four.
pub(crate) const ABBREVIATIONS: [(&str, &str); 8] = [
    ("'", "quote"),
    ("`", "quasiquote"),
    (",", "unquote"),
    (",@", "unquote-splicing"),
    ("#'", "syntax"),
    ("#`", "quasisyntax"),
    ("#,", "unsyntax"),
    ("#,@", "unsyntax-splicing"),
];

/// The character names of R7RS.
pub(crate) const CHARACTER_NAMES: [(&str, char); 9] = [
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

/// The letters that follow a backslash in R7RS.
pub(crate) const MNEMONICS: [(char, char); 5] =
    [('n', '\n'), ('t', '\t'), ('r', '\r'), ('a', '\x07'), ('b', '\x08')];

/// For a character that would mislead a reader of the text if it stood bare, what it is.
pub(crate) fn hazard(c: char) -> Option<&'static str> {
    Some(match c {
        '\0' => "a NUL character, as in UTF-16 without a byte-order mark",
        '\u{A0}' | '\u{202F}' => "a no-break space",
        '\u{2018}'..='\u{201F}' => "a curly quote",
        '\u{FEFF}' => "a byte-order mark",
        '\u{FFFD}' => "a replacement character, left by an earlier change of encoding",
        '\u{AD}'
        | '\u{200B}'
        | '\u{200E}'
        | '\u{200F}'
        | '\u{202A}'..='\u{202E}'
        | '\u{2060}'..='\u{2069}' => "an invisible character",
        _ if c.is_whitespace() => "an unusual space",
        _ if c.is_control() => "a control character",
        _ => return None,
    })
}

/// Whether R7RS lets this name stand without bars, if it is not a number.
pub(crate) fn is_r7rs_identifier(name: &str) -> bool {
    let is_initial =
        |c: char| c.is_ascii_alphabetic() || !c.is_ascii() || "!$%&*/:<=>?^_~".contains(c);
    let is_after_sign = |c: char| is_initial(c) || "+-@".contains(c);
    let is_after_dot = |c: char| is_after_sign(c) || c == '.';
    let unsigned = name.strip_prefix(['+', '-']);
    let starts_well = match (unsigned, unsigned.unwrap_or(name).strip_prefix('.')) {
        (_, Some(rest)) => rest.starts_with(is_after_dot),
        (Some(rest), None) => rest.is_empty() || rest.starts_with(is_after_sign),
        (None, None) => name.starts_with(is_initial),
    };
    starts_well && name.chars().all(|c| is_after_dot(c) || c.is_ascii_digit())
}

/// A number as people write one: `-12` or `0.50`, with no plus sign, extra zero in front, or
/// exponent.
#[derive(Clone, Copy)]
pub(crate) enum PlainNumber {
    Integer(i64),
    /// With its number of decimals, from which its spelling can be restored.
    Decimal(f64, u8),
    /// With too many digits for the other two.
    Long,
}

/// Each is exact in an `f64`, as is any integer with no more digits than there are of them.
pub(crate) const POWERS_OF_TEN: [f64; 15] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];

impl PlainNumber {
    #[inline(always)]
    pub fn of(text: &str) -> Option<Self> {
        let is_negative = text.starts_with('-');
        let unsigned = &text.as_bytes()[usize::from(is_negative)..];
        match unsigned {
            [b'0'] if !is_negative => {}
            [b'0', b'.', ..] | [b'1'..=b'9', ..] => {}
            _ => return None,
        }
        let (mut digits, mut point) = (0_i64, None);
        for (index, &byte) in unsigned.iter().enumerate() {
            match byte {
                b'0'..=b'9' => {
                    digits = digits.wrapping_mul(10).wrapping_add(i64::from(byte - b'0'))
                }
                b'.' if point.is_none() => point = Some(index),
                _ => return None,
            }
        }
        Some(match point.map(|point| unsigned.len() - point - 1) {
            Some(0) => return None,
            None if unsigned.len() <= 18 => {
                Self::Integer(if is_negative { -digits } else { digits })
            }
            // Both operands are exact, so the one rounding gives the nearest float.
            Some(decimals) if unsigned.len() - 1 <= POWERS_OF_TEN.len() => {
                let magnitude = digits as f64 / POWERS_OF_TEN[decimals];
                Self::Decimal(if is_negative { -magnitude } else { magnitude }, decimals as u8)
            }
            _ => Self::Long,
        })
    }
}

/// The shortest text for a finite float that has no exponent, as the `data` dialect spells it.
pub(crate) fn positional(x: f64) -> String {
    let text = x.to_string();
    if text.contains('.') { text } else { text + ".0" }
}

/// Whether the `data` dialect reads this as a number: only if it would be written back the same.
#[inline]
pub(crate) fn is_data_number(text: &str) -> bool {
    match PlainNumber::of(text) {
        Some(PlainNumber::Long) if text.contains('.') => {
            text.parse().is_ok_and(|x| positional(x) == text)
        }
        number => number.is_some(),
    }
}

/// Whether DSSSL takes this for an identifier, or for a quantity such as `12pt`, which is a symbol
/// here.
pub(crate) fn is_dsssl_word(name: &str) -> bool {
    let is_initial =
        |c: char| c.is_ascii_alphabetic() || !c.is_ascii() || "!$%&*/:<=>?^_~".contains(c);
    let is_identifier = name.starts_with(is_initial)
        && name.chars().all(|c| is_initial(c) || c.is_ascii_digit() || "+-.".contains(c));
    let is_quantity =
        name.split_once(|c: char| c.is_ascii_alphabetic()).is_some_and(|(amount, unit)| {
            let power = unit.trim_start_matches(|c: char| c.is_ascii_alphabetic());
            amount.parse::<f64>().is_ok() && (power.is_empty() || power.parse::<i32>().is_ok())
        });
    is_identifier || is_quantity || matches!(name, "+" | "-" | "...")
}
