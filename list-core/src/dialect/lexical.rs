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
pub(super) fn is_initial(c: char) -> bool {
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

/// The shortest text for a finite float that has no exponent, such as `0.0000001`.
pub(super) fn positional(x: f64) -> String {
    let text = x.to_string();
    if text.contains('.') { text } else { text + ".0" }
}

/// Appends a finite float with no exponent, and with so many decimals if that is not 0.
#[inline]
pub(super) fn push_positional(text: &mut String, x: f64, decimals: u8) {
    if decimals == 0 {
        return text.push_str(&positional(x));
    }
    // The reader kept this spelling only for a float that holds all its digits.
    let mut digits = (x.abs() * POWERS_OF_TEN[usize::from(decimals)] + 0.5) as i64;
    let (mut spelling, point) =
        ([b'.'; POWERS_OF_TEN.len() + 1], POWERS_OF_TEN.len() - usize::from(decimals));
    let mut start = spelling.len();
    while digits > 0 || start >= point {
        start -= 1 + usize::from(start == point + 1);
        (spelling[start], digits) = (b'0' + (digits % 10) as u8, digits / 10);
    }
    if x.is_sign_negative() {
        text.push('-');
    }
    spelling[start..].iter().for_each(|&byte| text.push(char::from(byte & 0x7F)));
}

/// Appends text between quotes. `escape` appends what stands for a quote, a backslash or an ASCII
/// control character.
#[inline]
pub(super) fn push_quoted(
    text: &mut String,
    mut rest: &str,
    quote: char,
    escape: impl Fn(&mut String, char),
) {
    text.push(quote);
    while let Some(index) = rest
        .bytes()
        .position(|byte| byte == quote as u8 || byte == b'\\' || byte.is_ascii_control())
    {
        text.push_str(&rest[..index]);
        escape(text, char::from(rest.as_bytes()[index]));
        rest = &rest[index + 1..];
    }
    text.push_str(rest);
    text.push(quote);
}

/// The letter that stands for a character after a backslash, in R7RS.
pub(super) fn mnemonic(c: char) -> Option<char> {
    MNEMONICS.iter().find_map(|&(letter, known)| (known == c).then_some(letter))
}

pub(super) fn lookup<K: PartialEq + Copy>(table: &[(K, char)], key: K) -> Option<char> {
    table.iter().find_map(|&(known, c)| (known == key).then_some(c))
}

pub(crate) fn from_code(digits: &str, radix: u32) -> Option<char> {
    u32::from_str_radix(digits, radix)
        .ok()
        .filter(|_| !digits.starts_with('+'))
        .and_then(char::from_u32)
}

/// The character with this name in Unicode.
pub(super) fn from_unicode_name(name: &str) -> Option<char> {
    #[cfg(feature = "unicode-names")]
    let lookup = unicode_names2::character;
    #[cfg(not(feature = "unicode-names"))]
    let lookup = |_| None;
    // The lookup overflows on a leading hyphen.
    Some(name).filter(|name| !name.starts_with('-')).and_then(lookup)
}

pub(super) fn push_integer(text: &mut String, n: i64) {
    text.push_str(itoa::Buffer::new().format(n));
}
