//! What the printer needs to know of a dialect, and the ways to write that several share.

use super::Dialect;
use crate::Marker;
use crate::lexer::lexical::{MNEMONICS, POWERS_OF_TEN};
use crate::lexer::{Abbreviation, Alphabet};
use crate::repr::Content;

pub(crate) struct Spelling {
    pub dialect: Dialect,
    pub alphabet: Alphabet,
    /// Appends an atom, unless the dialect has no way to write it.
    pub write_atom: fn(&mut String, Content<'_>) -> Option<()>,
    /// Whether a float that remembers its spelling has it from this dialect.
    pub keeps_spelling: fn(f64) -> bool,
    /// What opens and closes a vector.
    pub vector: Option<[&'static str; 2]>,
    /// Vectors that start with such a marker stand for a syntax of their own, which opens like this.
    pub tagged: &'static [(Marker, &'static str)],
    pub has_dots: bool,
    pub has_labels: bool,
    /// Those that the pretty-printer uses.
    pub abbreviations: &'static [Abbreviation],
    pub always_abbreviates: bool,
    /// The most bytes that a line may have.
    pub line_limit: Option<usize>,
    /// What must not come first on a line.
    pub line_comment: Option<char>,
    /// Another spelling, for the whole of a list that starts with this.
    pub for_head: Option<fn(Content<'_>) -> Option<&'static Self>>,
    /// The layout of the dialect's own program.
    pub native_layout: Option<fn() -> Relayout>,
}

/// Takes text in pieces that end between tokens, and appends it in another layout.
pub(crate) type Relayout = Box<dyn FnMut(&str, &mut String)>;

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

/// An escape for `push_quoted` that has no codes.
pub(super) fn push_mnemonic_or_itself(text: &mut String, c: char) {
    match mnemonic(c) {
        None if c.is_control() => text.push(c),
        letter => text.extend(['\\', letter.unwrap_or(c)]),
    }
}

pub(super) fn push_integer(text: &mut String, n: i64) {
    text.push_str(itoa::Buffer::new().format(n));
}
