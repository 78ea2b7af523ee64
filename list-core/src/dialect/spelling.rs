//! What the printer needs to know about a dialect, and the ways to write atoms that several
//! dialects share.

use super::Dialect;
use crate::Marker;
use crate::lexer::lexical::{MAX_DECIMAL_DIGITS, MNEMONICS, POWERS_OF_TEN};
use crate::lexer::{Abbreviation, Alphabet, scan};
use crate::repr::Content;

pub(crate) struct Spelling {
    pub dialect: Dialect,
    pub alphabet: Alphabet,
    /// Appends an atom to the text.
    pub write_atom: fn(&mut String, Content<'_>) -> Result<(), NoSpelling>,
    /// Returns whether a float of this value is written as the text that it was read from, such as
    /// KiCad's `1e-05`. This matters only for a float that has stored its text.
    pub writes_float_as_read: fn(f64) -> bool,
    /// What opens and closes a vector, if the dialect has vectors.
    pub vector: Option<[&'static str; 2]>,
    /// The vectors that have a syntax of their own, such as Emacs's record `#s(a b)`. Each entry has
    /// the marker that is the vector's first element, and the opener that is written for it.
    pub tagged: &'static [(Marker, &'static str)],
    /// Whether the dialect has dotted lists.
    pub has_dots: bool,
    /// Whether the dialect has labels, such as `#0=`.
    pub has_labels: bool,
    /// The abbreviations that the pretty-printer uses.
    pub abbreviations: &'static [Abbreviation],
    /// Whether the abbreviations are also used when writing on one line.
    pub always_abbreviates: bool,
    /// A line must have fewer bytes than this, or the dialect's own program cannot read it.
    pub line_limit: Option<usize>,
    /// A character that may start a symbol, but starts a comment if it is first on its line.
    pub line_comment: Option<char>,
    /// Given the first element of a top-level list, returns another spelling if the whole list needs
    /// one. In SMT-LIB, the string in `(echo "é")` is not written as it would be in a term.
    pub for_head: Option<fn(Content<'_>) -> Option<&'static Self>>,
    /// Makes a filter that lays text out as the dialect's own program does.
    pub native_layout: Option<fn() -> Relayout>,
}

impl Spelling {
    /// Returns whether an element with this text may be first on a line, and not become a comment.
    #[inline]
    pub fn may_start_line(&self, element: &str) -> bool {
        self.line_comment.is_none_or(|mark| !element.starts_with(mark))
    }
}

/// The error for a datum that is not an atom, or that the dialect has no way to write.
pub(crate) struct NoSpelling;

/// A filter that changes the layout of a text. Each call takes the next piece of the text, which
/// must end between tokens, and appends it to the output in the new layout.
pub(crate) type Relayout = Box<dyn FnMut(&str, &mut String)>;

/// Returns a finite float as the shortest text that has a point and no exponent: `0.0000001` for
/// 1e-7, and `2.0` for 2.
pub(super) fn shortest_decimal(x: f64) -> String {
    let text = x.to_string();
    if text.contains('.') { text } else { text + ".0" }
}

/// Appends a finite float with no exponent. `decimals` is how many digits followed its point when
/// it was read, or 0 if that is not known: 0.5 with 2 decimals gives `0.50`.
#[inline]
pub(super) fn push_decimal(text: &mut String, x: f64, decimals: u8) {
    if decimals == 0 {
        text.push_str(&shortest_decimal(x));
        return;
    }
    let decimals = usize::from(decimals);
    // Drop the point and round: 0.5 with 2 decimals gives 50. These are exactly the digits that
    // were read, because the lexer sets `decimals` only if a float can hold them all.
    let mut remaining_digits = (x.abs() * POWERS_OF_TEN[decimals] + 0.5) as u64;

    // Build the text in `buffer[start..]` from the right: the decimals, the point, and then the whole
    // part. This is much faster than `write!`, and a KiCad board is mostly such numbers.
    // The limit on digits counts the `0` of `0.50` too.
    let mut buffer = [b'0'; MAX_DECIMAL_DIGITS + ".".len()];
    let point_index = buffer.len() - decimals - 1;
    for digit in buffer[point_index + 1..].iter_mut().rev() {
        *digit += (remaining_digits % 10) as u8;
        remaining_digits /= 10;
    }
    buffer[point_index] = b'.';
    let mut start = point_index;
    // At least one digit comes before the point, even if it is 0.
    loop {
        start -= 1;
        buffer[start] += (remaining_digits % 10) as u8;
        remaining_digits /= 10;
        if remaining_digits == 0 {
            break;
        }
    }

    if x.is_sign_negative() {
        text.push('-');
    }
    for &byte in &buffer[start..] {
        // The mask changes nothing, but shows the compiler that the character is ASCII.
        text.push(char::from(byte & 0x7F));
    }
}

/// Appends `content` between two `quote`s. `push_escape` is called to append each quote, backslash
/// and ASCII control character in it.
#[inline]
pub(super) fn push_quoted(
    text: &mut String,
    content: &str,
    quote: char,
    push_escape: impl Fn(&mut String, char),
) {
    let is_ordinary = |byte: u8| byte != quote as u8 && byte != b'\\' && !byte.is_ascii_control();
    // `run_end` finds the first byte that is not ordinary. This filter lets it skip eight bytes at a time,
    // so it must flag every byte that `is_ordinary` rejects.
    let flag_special_bytes = |eight_bytes| scan::needing_escape(eight_bytes, quote as u8);
    text.push(quote);
    let mut rest = content;
    loop {
        let ordinary_len = scan::run_end(rest.as_bytes(), 0, flag_special_bytes, is_ordinary);
        text.push_str(&rest[..ordinary_len]);
        let Some(&special) = rest.as_bytes().get(ordinary_len) else { break };
        push_escape(text, char::from(special));
        rest = &rest[ordinary_len + 1..];
    }
    text.push(quote);
}

/// Appends a backslash and `c`.
pub(super) fn push_with_backslash(text: &mut String, c: char) {
    text.push('\\');
    text.push(c);
}

/// Returns the letter of R7RS's escape for a character, such as `n` for a line feed.
pub(super) fn escape_letter(c: char) -> Option<char> {
    let &(letter, _) = MNEMONICS.iter().find(|&&(_, known)| known == c)?;
    Some(letter)
}

/// Appends an escape such as `\n` or `\"`, but never a numeric code such as `\x1b;`. A control
/// character that has no letter of its own is written as it is.
pub(super) fn push_non_numeric_escape(text: &mut String, c: char) {
    match escape_letter(c) {
        Some(letter) => push_with_backslash(text, letter),
        None if c.is_control() => text.push(c),
        None => push_with_backslash(text, c),
    }
}

pub(super) fn push_integer(text: &mut String, n: i64) {
    text.push_str(itoa::Buffer::new().format(n));
}
