//! Text in SMT-LIB's theory of strings, whose literals have escapes of their own.

use std::fmt::{self, Write};

use crate::data::{from_both, try_from_owned};
use crate::{Datum, Error, ErrorKind, Mode};

/// The last character that the theory has.
const LAST: char = '\u{2FFFF}';

/// Any text, as a string that reaches a solver and comes back unchanged.
///
/// A solver reads `\u0041` in a string as `A`, and prints `é` as `\u{e9}`. The `smtlib` dialect leaves
/// such escapes as they stand. This type writes them when it becomes a datum, and reads them when
/// it is made from one.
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

fn lacking(code: u32, owner: &str) -> Error {
    Error::new(ErrorKind::OutOfRange, format_args!("{owner} has no character U+{code:04X}"))
}

impl SmtString {
    /// The string of exactly these characters.
    ///
    /// # Errors
    ///
    /// Fails on a character beyond U+2FFFF, which SMT-LIB lacks.
    pub fn new(text: impl Into<String>) -> Result<Self, Error> {
        let text = text.into();
        match text.chars().find(|&c| c > LAST) {
            Some(c) => Err(lacking(c.into(), "SMT-LIB")),
            None => Ok(Self(text)),
        }
    }

    /// The text, with no escapes.
    #[must_use]
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

/// The text with an escape for all but printable ASCII, and for `also`.
pub(super) fn escaped(text: &str, also: Option<char>) -> Option<String> {
    let mut literal = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            ' '..='~' if Some(c) != also => literal.push(c),
            ..=LAST => _ = write!(literal, "\\u{{{:x}}}", u32::from(c)),
            _ => return None,
        }
    }
    Some(literal)
}

/// The code of the escape that starts with the `\u` before `text`, and what follows it.
fn escape(text: &str) -> Option<(u32, &str)> {
    let (digits, rest) = match text.strip_prefix('{') {
        Some(braced) => {
            let len = braced.bytes().take(6).position(|byte| byte == b'}')?;
            (&braced[..len], &braced[len + 1..])
        }
        None => text.split_at_checked(4)?,
    };
    let code = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
    (code <= LAST.into()).then_some((code, rest))
}

impl fmt::Display for SmtString {
    /// The text, with no quotes or escapes.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

from_both! {
    SmtString => |text| {
        escaped(&text.0, Some('\\')).expect("`new` has checked the characters").into()
    };
}

impl<M: Mode> TryFrom<&Datum<M>> for SmtString {
    type Error = Error;

    /// Also fails on the escape of a surrogate, which a solver may choose and Rust cannot hold.
    fn try_from(datum: &Datum<M>) -> Result<Self, Error> {
        let mut rest = datum.as_str().ok_or_else(|| Error::refusal(&"a string", datum))?;
        let mut text = String::with_capacity(rest.len());
        while let Some((before, after)) = rest.split_once("\\u") {
            text.push_str(before);
            rest = after;
            match escape(after) {
                Some((code, after)) => {
                    let refusal = || lacking(code, "Rust").with_culprit(datum.identity());
                    text.push(char::from_u32(code).ok_or_else(refusal)?);
                    rest = after;
                }
                None => text.push_str("\\u"),
            }
        }
        Self::new(text + rest).map_err(|error| error.with_culprit(datum.identity()))
    }
}

try_from_owned!(SmtString);
