//! Strings, `|symbols|` and characters.

use super::lexer::Lexer;
use super::{ReadError, ReadErrorKind, scan};
use crate::Dialect;
use crate::data::excerpt;
use crate::syntax::{CHARACTER_NAMES, MNEMONICS};

/// The names of R6RS, MIT Scheme and ASCII, which programs still use.
const OTHER_CHARACTER_NAMES: [(&str, char); 17] = [
    ("nul", '\0'),
    ("bs", '\x08'),
    ("ht", '\t'),
    ("linefeed", '\n'),
    ("lf", '\n'),
    ("nl", '\n'),
    ("vtab", '\x0B'),
    ("vt", '\x0B'),
    ("page", '\x0C'),
    ("ff", '\x0C'),
    ("np", '\x0C'),
    ("cr", '\r'),
    ("esc", '\x1B'),
    ("altmode", '\x1B'),
    ("sp", ' '),
    ("rubout", '\x7F'),
    ("del", '\x7F'),
];

fn lookup<K: PartialEq + Copy>(table: &[(K, char)], key: K) -> Option<char> {
    table.iter().find_map(|&(known, c)| (known == key).then_some(c))
}

fn from_code(digits: &str, radix: u32) -> Option<char> {
    u32::from_str_radix(digits, radix)
        .ok()
        .filter(|_| !digits.starts_with('+'))
        .and_then(char::from_u32)
}

fn from_hex(digits: &str) -> Option<char> {
    from_code(digits, 16)
}

/// A name in any case, as before R6RS, or a code in octal.
fn from_traditional_name(name: &str) -> Option<char> {
    let name = &*name.to_ascii_lowercase();
    lookup(&CHARACTER_NAMES, name)
        .or_else(|| lookup(&OTHER_CHARACTER_NAMES, name))
        .or_else(|| from_code(name, 8))
}

/// `U-2014` or `em-dash`.
fn from_dsssl_name(name: &str) -> Option<char> {
    let known =
        name.strip_prefix("U-").and_then(from_hex).or_else(|| lookup(&CHARACTER_NAMES, name));
    #[cfg(feature = "unicode-names")]
    let known = known.or_else(|| unicode_names2::character(&name.replace('-', " ")));
    known
}

const DSSSL_NAME_HINT: &str = if cfg!(feature = "unicode-names") {
    "give its Unicode name, or its code as in `U-2014`"
} else {
    "Unicode names need the feature `unicode-names`"
};

impl Lexer<'_, '_, '_> {
    /// Reads up to the `quote` that matches the one that is next.
    #[inline]
    pub fn quoted<T>(&mut self, quote: u8, make: impl FnOnce(&str) -> T) -> Result<T, ReadError> {
        self.input.at += 1;
        // Stays empty, and unallocated, if the text can be used as it stands.
        let mut rewritten = String::new();
        loop {
            let run = self.input.at;
            let Some(stop) = self.input.skip_run(
                false,
                |bytes| scan::quoted(bytes, quote),
                |byte| byte != quote && byte != b'\\' && byte != b'\r',
            ) else {
                let message = format!("this `{0}` is never closed; add `{0}`", char::from(quote));
                return Err(self.input.error(ReadErrorKind::Unfinished, self.start, message));
            };
            let text = &self.input.text[run..self.input.at];
            self.input.at += 1;
            if stop == quote && rewritten.is_empty() {
                return Ok(make(text));
            }
            rewritten.push_str(text);
            match stop {
                b'\r' => {
                    self.input.eat("\n");
                    rewritten.push('\n');
                }
                b'\\' => rewritten.extend(self.escape(quote)?),
                _ => return Ok(make(&rewritten)),
            }
        }
    }

    /// What follows a backslash. Nothing for a line continuation, or at the end of the input.
    fn escape(&mut self, quote: u8) -> Result<Option<char>, ReadError> {
        let start = self.input.at - 1;
        let Some(first) = self.input.next_char() else { return Ok(None) };
        let mut hint = "for a backslash, write `\\\\`";
        let escaped = match (first, self.dialect) {
            ('"' | '\\', _) => Some(first),
            (_, Dialect::Data) => lookup(&MNEMONICS, first),
            (_, Dialect::Dsssl) if quote == b'"' => {
                hint = DSSSL_NAME_HINT;
                if self
                    .input
                    .skip_while(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
                    .is_none()
                {
                    return Ok(None);
                }
                from_dsssl_name(&self.input.text[start + 1..self.input.at])
                    .inspect(|_| _ = self.input.eat(";"))
            }
            ('|', _) => Some(first),
            ('x' | 'X', _) => {
                hint = "write a code point in hex and a semicolon, \
                     as in `\\x41;` (only Guile leaves it out)";
                if self.input.skip_while(|byte| byte.is_ascii_hexdigit()).is_none() {
                    return Ok(None);
                }
                from_hex(&self.input.text[start + 2..self.input.at]).filter(|_| self.input.eat(";"))
            }
            (' ' | '\t' | '\n' | '\r', _) => {
                let is_blank = |byte| matches!(byte, b' ' | b'\t');
                self.input.at -= 1;
                if self.input.skip_while(is_blank).is_none() || self.input.eat_line_end() {
                    self.input.skip_while(is_blank);
                    return Ok(None);
                }
                None
            }
            ('f', Dialect::Scheme) => Some('\x0C'),
            ('v', Dialect::Scheme) => Some('\x0B'),
            ('0', Dialect::Scheme) => {
                Some('\0').filter(|_| !self.input.peek(0).is_some_and(|byte| byte.is_ascii_digit()))
            }
            _ => lookup(&MNEMONICS, first),
        };
        let spelling = || excerpt(&&self.input.text[start..self.input.at]);
        escaped.map(Some).ok_or_else(|| {
            self.input.wrong(start, format_args!("`{}` is not an escape; {hint}", spelling()))
        })
    }

    /// What follows `#\`.
    pub fn character(&mut self) -> Result<char, ReadError> {
        if self.input.eat_line_end() {
            return Ok('\n');
        }
        let is_delimiter = self.is_at_delimiter();
        let Some(first) = self.input.next_char() else {
            return Err(self.input.error(
                ReadErrorKind::Unfinished,
                self.start,
                "`#\\` needs a character after it",
            ));
        };
        if is_delimiter || self.is_at_delimiter() {
            return Ok(first);
        }
        self.scan_word()?;
        let name = &*self.folded(&self.lexeme()[2..]);
        let standard = lookup(&CHARACTER_NAMES, name)
            .or_else(|| name.strip_prefix(['x', 'X']).and_then(from_hex));
        let known = standard.or_else(|| match self.dialect {
            Dialect::Dsssl => from_dsssl_name(name),
            Dialect::Scheme => from_traditional_name(name),
            _ => None,
        });
        let hint = if self.dialect == Dialect::Dsssl {
            DSSSL_NAME_HINT
        } else {
            "give its code in hex, as in `#\\x41`"
        };
        known.ok_or_else(|| self.refuse(format_args!("is not a character; {hint}")))
    }
}
