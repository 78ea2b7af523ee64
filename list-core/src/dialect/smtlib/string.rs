//! Text in SMT-LIB's theory of strings, whose literals have escapes of their own.
//!
//! An escape is `\u` and a code in hex: either exactly four digits, as in `\u00e9`, or up to five
//! between braces, as in `\u{e9}`. Any other backslash stands for itself.

use std::fmt::{self, Write};

use crate::data::{from_both, try_from_owned};
use crate::{Datum, Error, ErrorKind, Mode};

/// The highest character that the theory of strings has.
const MAX_CHARACTER: char = '\u{2FFFF}';

/// A string that reaches an SMT solver unchanged, whatever text it holds.
///
/// A solver reads `\u0041` in a string as `A`, and prints `é` as `\u{e9}`. The `smtlib` dialect
/// leaves such escapes as they are. This type adds the escapes when it is converted to a datum, and
/// replaces them by their characters when it is converted from one.
///
/// The text does not always come back unchanged, because z3 4.8 prints a backslash without an
/// escape. So text that looks like an escape, such as `C:\u0041` below, reaches z3 unchanged but
/// comes back as `C:A`.
///
/// # Examples
///
/// ```
/// # use scheme_lists::{SmtString, prelude::*};
/// let path = SmtString::new(r"C:\u0041")?;
/// let text = WriteOptions::new().dialect(Dialect::SmtLib).to_string(&quasiquote! { (= s ,path) })?;
/// assert_eq!(text, r#"(= s "C:\u{5c}u0041")"#);
///
/// let reply = ReadOptions::new().dialect(Dialect::SmtLib).read(r#""caf\u{e9}""#)?;
/// assert_eq!(SmtString::try_from(&reply)?.as_str(), "café");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SmtString(String);

fn missing_character_error(language: &str, code: u32) -> Error {
    Error::new(ErrorKind::OutOfRange, format_args!("{language} has no character U+{code:04X}"))
}

impl SmtString {
    /// Returns the string of exactly these characters.
    ///
    /// # Errors
    ///
    /// Fails on a character beyond U+2FFFF, which SMT-LIB lacks.
    pub fn new(text: impl Into<String>) -> Result<Self, Error> {
        let text = text.into();
        match text.chars().find(|&c| c > MAX_CHARACTER) {
            Some(c) => Err(missing_character_error("SMT-LIB", c.into())),
            None => Ok(Self(text)),
        }
    }

    /// The text, with no escapes.
    #[must_use]
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

/// Escapes each character that is not printable ASCII: `café` gives `caf\u{e9}`. Returns `None` if
/// the text has a character that SMT-LIB lacks.
pub(super) fn escape_unprintable(text: &str) -> Option<String> {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            ' '..='~' => escaped.push(c),
            ..=MAX_CHARACTER => _ = write!(escaped, "\\u{{{:x}}}", u32::from(c)),
            _ => return None,
        }
    }
    Some(escaped)
}

/// Parses the rest of an escape, given the text after its `\u`. Returns the code and the text after
/// the escape, or `None` if the escape is not valid.
fn parse_escape(text: &str) -> Option<(u32, &str)> {
    const MAX_BRACED_DIGITS: usize = 5;
    const UNBRACED_DIGITS: usize = 4;
    let (digits, rest) = match text.strip_prefix('{') {
        Some(braced) => {
            let len = braced.bytes().take(MAX_BRACED_DIGITS + 1).position(|byte| byte == b'}')?;
            (&braced[..len], &braced[len + 1..])
        }
        None => text.split_at_checked(UNBRACED_DIGITS)?,
    };
    let code = u32::from_str_radix(digits, 16).ok()?;
    // `from_str_radix` accepts a sign, which SMT-LIB does not.
    let is_valid = !digits.starts_with('+') && code <= u32::from(MAX_CHARACTER);
    is_valid.then_some((code, rest))
}

impl fmt::Display for SmtString {
    /// Writes the text, with no quotes or escapes.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

from_both! {
    SmtString => |text| {
        // Each backslash gets an escape too, so that it cannot start one by accident.
        let with_safe_backslashes = text.0.replace('\\', "\\u{5c}");
        escape_unprintable(&with_safe_backslashes).expect("`new` has checked the characters").into()
    };
}

impl<M: Mode> TryFrom<&Datum<M>> for SmtString {
    type Error = Error;

    /// Replaces the escapes in a string by their characters. Fails on any other datum, and on the
    /// escape of a surrogate, which a solver may choose but a Rust string cannot hold.
    fn try_from(datum: &Datum<M>) -> Result<Self, Error> {
        let escaped = datum.as_str().ok_or_else(|| Error::refusal(&"a string", datum))?;
        unescape(escaped).and_then(Self::new).map_err(|error| error.with_culprit(datum.identity()))
    }
}

/// Replaces each escape in `escaped` by its character. Fails on a surrogate, such as `\ud800`, which
/// SMT-LIB has but Rust's `char` lacks.
fn unescape(escaped: &str) -> Result<String, Error> {
    let mut text = String::with_capacity(escaped.len());
    let mut rest = escaped;
    while let Some((before, after_u)) = rest.split_once("\\u") {
        text.push_str(before);
        if let Some((code, after_escape)) = parse_escape(after_u) {
            let c = char::from_u32(code).ok_or_else(|| missing_character_error("Rust", code))?;
            text.push(c);
            rest = after_escape;
        } else {
            // This `\u` starts no escape, and so is ordinary text.
            text.push_str("\\u");
            rest = after_u;
        }
    }
    text.push_str(rest);
    Ok(text)
}

try_from_owned!(SmtString);
