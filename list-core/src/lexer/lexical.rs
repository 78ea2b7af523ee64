//! Facts about characters and numbers that several dialects share.

use crate::data::number::Syntax;

/// R7RS's mnemonic escapes: each letter that may follow a backslash, and the character it stands
/// for.
pub(crate) const MNEMONICS: [(char, char); 5] =
    [('n', '\n'), ('t', '\t'), ('r', '\r'), ('a', '\x07'), ('b', '\x08')];

/// Describes a character that is invisible or looks like another, and so would mislead a person if
/// it appeared outside a string. Returns `None` for any other character.
pub(crate) fn misleading_character(c: char) -> Option<&'static str> {
    let description = match c {
        '\0' => "a NUL character, as in UTF-16 without a byte-order mark",
        '\u{A0}' | '\u{202F}' => "a no-break space",
        '\u{2018}'..='\u{201F}' => "a curly quote",
        '\u{FEFF}' => "a byte-order mark",
        '\u{FFFD}' => "a replacement character, left by an earlier change of encoding",
        // The soft hyphen, characters of zero width, and marks that set the direction of text.
        '\u{AD}'
        | '\u{200B}'
        | '\u{200E}'
        | '\u{200F}'
        | '\u{202A}'..='\u{202E}'
        | '\u{2060}'..='\u{2069}' => "an invisible character",
        _ if c.is_whitespace() => "an unusual space",
        _ if c.is_control() => "a control character",
        _ => return None,
    };
    Some(description)
}

/// Returns whether an identifier of R7RS or DSSSL may start with this character.
pub(crate) fn is_initial(c: char) -> bool {
    c.is_ascii_alphabetic() || !c.is_ascii() || "!$%&*/:<=>?^_~".contains(c)
}

/// The letters that may introduce the exponent of a Scheme number.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ExponentMarks {
    OnlyE,
    /// Also the letters that choose a precision, as in `1d2` and `1.5f0`.
    WithPrecisions,
}

/// Splits a Scheme number into its parts. Returns `None` if the text is no number.
#[inline]
pub(crate) fn number_syntax(text: &str, marks: ExponentMarks) -> Option<Syntax<'_>> {
    Syntax::of(text, marks == ExponentMarks::WithPrecisions)
}

/// A number as people usually write one, such as `-12` or `0.50`. It has no plus sign, no extra
/// zero in front, and no exponent.
#[derive(Clone, Copy)]
pub(crate) enum PlainNumber {
    Integer(i64),
    /// The number of decimals is enough to restore the spelling.
    Decimal {
        value: f64,
        decimals: u8,
    },
    /// A number with too many digits for the other two variants.
    Long,
}

/// Any integer with this many digits fits an `i64`.
const MAX_INTEGER_DIGITS: usize = 18;

/// Any integer with this many digits is exact in an `f64`.
pub(crate) const MAX_DECIMAL_DIGITS: usize = 15;

/// Each of these is exact in an `f64`.
pub(crate) const POWERS_OF_TEN: [f64; MAX_DECIMAL_DIGITS] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];

impl PlainNumber {
    /// Parses a plain number in one pass. Returns `None` for any other text, such as `007`, `1.`,
    /// `-0` or `1e3`.
    #[inline(always)]
    pub fn parse(text: &str) -> Option<Self> {
        let is_negative = text.starts_with('-');
        let unsigned = if is_negative { &text.as_bytes()[1..] } else { text.as_bytes() };
        // A plain number starts with a digit, and with a zero only as `0` or in `0.5` and `-0.5`.
        match unsigned {
            [b'0'] if !is_negative => {}
            [b'0', b'.', ..] | [b'1'..=b'9', ..] => {}
            _ => return None,
        }

        // Read all the digits as one integer: 1250 for `12.50`. Only a `Long` number overflows it,
        // and then it is not used.
        let mut digits = 0_i64;
        let mut point_index = None;
        for (index, &byte) in unsigned.iter().enumerate() {
            match byte {
                b'0'..=b'9' => {
                    digits = digits.wrapping_mul(10).wrapping_add(i64::from(byte - b'0'));
                }
                b'.' if point_index.is_none() => point_index = Some(index),
                _ => return None,
            }
        }

        let digits_after_point = point_index.map(|index| unsigned.len() - index - 1);
        match digits_after_point {
            // `1.` is no plain number.
            Some(0) => None,
            None if unsigned.len() <= MAX_INTEGER_DIGITS => {
                Some(Self::Integer(if is_negative { -digits } else { digits }))
            }
            Some(decimals) if unsigned.len() - ".".len() <= MAX_DECIMAL_DIGITS => {
                // Both operands are exact, so the division's one rounding gives the nearest float.
                let magnitude = digits as f64 / POWERS_OF_TEN[decimals];
                let value = if is_negative { -magnitude } else { magnitude };
                Some(Self::Decimal { value, decimals: decimals as u8 })
            }
            _ => Some(Self::Long),
        }
    }
}

/// Returns the character that `table` gives for a name or letter.
pub(crate) fn lookup<K: PartialEq + Copy>(table: &[(K, char)], key: K) -> Option<char> {
    let &(_, c) = table.iter().find(|&&(known, _)| known == key)?;
    Some(c)
}

/// Returns the character whose code point is written with these digits.
pub(crate) fn char_from_code(digits: &str, radix: u32) -> Option<char> {
    // `from_str_radix` would accept a sign.
    if digits.starts_with('+') {
        return None;
    }
    char::from_u32(u32::from_str_radix(digits, radix).ok()?)
}

/// Returns the character with this name in Unicode.
#[cfg(feature = "unicode-names")]
pub(crate) fn char_from_unicode_name(name: &str) -> Option<char> {
    // The lookup overflows on a leading hyphen.
    if name.starts_with('-') { None } else { unicode_names2::character(name) }
}

/// Without the feature `unicode-names`, no name is known.
#[cfg(not(feature = "unicode-names"))]
pub(crate) fn char_from_unicode_name(_name: &str) -> Option<char> {
    None
}
