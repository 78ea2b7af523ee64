//! Facts about characters and numbers that several dialects share.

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

/// Whether an identifier of R7RS or DSSSL may start with this.
pub(crate) fn is_initial(c: char) -> bool {
    c.is_ascii_alphabetic() || !c.is_ascii() || "!$%&*/:<=>?^_~".contains(c)
}

/// A number as people write one: `-12` or `0.50`, with no plus sign, extra zero in
/// front, or exponent.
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

pub(crate) fn lookup<K: PartialEq + Copy>(table: &[(K, char)], key: K) -> Option<char> {
    table.iter().find_map(|&(known, c)| (known == key).then_some(c))
}

pub(crate) fn from_code(digits: &str, radix: u32) -> Option<char> {
    u32::from_str_radix(digits, radix)
        .ok()
        .filter(|_| !digits.starts_with('+'))
        .and_then(char::from_u32)
}

/// The character with this name in Unicode.
pub(crate) fn from_unicode_name(name: &str) -> Option<char> {
    #[cfg(feature = "unicode-names")]
    let lookup = unicode_names2::character;
    #[cfg(not(feature = "unicode-names"))]
    let lookup = |_| None;
    // The lookup overflows on a leading hyphen.
    Some(name).filter(|name| !name.starts_with('-')).and_then(lookup)
}
