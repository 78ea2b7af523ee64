//! From text to tokens.

use std::io::Read;

use super::input::Input;
use super::{ReadError, ReadErrorKind};
use crate::data::excerpt;
use crate::data::number::Limits;
use crate::syntax::{ABBREVIATIONS, Class};
use crate::{Datum, Dialect, Marker, Mode};

/// What an opening token opens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Opener {
    List,
    BracketList,
    Vector,
    Bytevector,
}

pub(super) enum Token<M: Mode> {
    Atom(Datum<M>),
    Open(Opener),
    Close(u8),
    Dot,
    /// An index in [`ABBREVIATIONS`].
    Abbreviation(u8),
    DatumComment,
    Label(u64),
    Reference(u64),
    End,
}

pub(super) struct Lexer<'i, 't, 'r> {
    pub input: &'i mut Input<'t, dyn Read + 'r>,
    pub dialect: Dialect,
    pub classes: &'static [Class; 256],
    pub limits: Limits,
    /// The index at which the latest token starts.
    pub start: usize,
}

impl Lexer<'_, '_, '_> {
    #[inline(always)]
    pub fn next<M: Mode>(&mut self) -> Result<Token<M>, ReadError> {
        let first = self.skip_trivia(false)?;
        self.start = self.input.at;
        let Some(first) = first else { return Ok(Token::End) };
        if self.classes[usize::from(first)] == Class::Plain && first != b'#' {
            return self.bare_atom();
        }
        let token = match first {
            b'(' => Token::Open(Opener::List),
            b')' => Token::Close(b')'),
            _ => return self.less_common(first),
        };
        self.input.at += 1;
        Ok(token)
    }

    fn less_common<M: Mode>(&mut self, first: u8) -> Result<Token<M>, ReadError> {
        match first {
            b'"' => self.quoted(b'"', |text| Token::Atom(text.into())),
            b'[' | b']' | b'|' | b'#' | b'\'' | b'`' | b',' | b'{' | b'}'
                if self.dialect != Dialect::Data =>
            {
                self.punctuation(first)
            }
            _ => self.bare_atom(),
        }
    }

    /// The text of the token so far.
    #[inline]
    pub fn lexeme(&self) -> &str {
        &self.input.text[self.start..self.input.at]
    }

    pub fn is_at_delimiter(&mut self) -> bool {
        self.input.peek(0).is_none_or(|byte| {
            matches!(self.classes[usize::from(byte)], Class::Delimiter | Class::Space)
        })
    }

    /// An error about the token as a whole.
    #[cold]
    pub fn refuse(&self, cause: impl std::fmt::Display) -> ReadError {
        self.input.wrong(self.start, format_args!("`{}` {cause}", excerpt(&self.lexeme())))
    }

    /// Fails in the strict dialect.
    pub fn extension(&self) -> Result<(), ReadError> {
        if self.dialect == Dialect::R7rs {
            Err(self.refuse("is not R7RS; the `scheme` dialect reads it"))
        } else {
            Ok(())
        }
    }

    fn punctuation<M: Mode>(&mut self, first: u8) -> Result<Token<M>, ReadError> {
        // From the back, so that `,@` is tried before `,`.
        if let Some(index) = ABBREVIATIONS
            .iter()
            .rposition(|(mark, _)| mark.as_bytes()[0] == first && self.input.eat(mark))
        {
            if first == b'#' {
                self.extension()?;
            }
            return Ok(Token::Abbreviation(index as u8));
        }
        if first == b'|' {
            return self.barred(|name| Datum::symbol(name));
        }
        self.input.at += 1;
        match first {
            b'#' => self.after_hash(),
            b'[' => self.extension().map(|()| Token::Open(Opener::BracketList)),
            b']' => self.extension().map(|()| Token::Close(b']')),
            _ => Err(self.refuse("is reserved; for a list, use parentheses")),
        }
    }

    fn barred<M: Mode>(&mut self, make: fn(&str) -> Datum<M>) -> Result<Token<M>, ReadError> {
        let atom = self.quoted(b'|', make)?;
        // As in `scan_word`.
        if self.dialect != Dialect::R7rs && !self.is_at_delimiter() {
            return Err(self.refuse(
                "runs into the text after it; add a space, or put the bars round all of it",
            ));
        }
        Ok(Token::Atom(atom))
    }

    fn after_hash<M: Mode>(&mut self) -> Result<Token<M>, ReadError> {
        if self.input.eat("(") {
            Ok(Token::Open(Opener::Vector))
        } else if self.input.eat("u8(") {
            Ok(Token::Open(Opener::Bytevector))
        } else if self.input.eat("vu8(") {
            self.extension().map(|()| Token::Open(Opener::Bytevector))
        } else if self.input.eat(";") {
            Ok(Token::DatumComment)
        } else if self.input.eat("\\") {
            self.character().map(|c| Token::Atom(c.into()))
        } else if self.input.eat(":") {
            self.keyword()
        } else if self.input.eat("{") {
            Err(self.refuse("starts Guile's `#{…}#` syntax for symbols; write `|…|`"))
        } else {
            match self.input.peek(0) {
                None => Err(self.input.error(
                    ReadErrorKind::Unfinished,
                    self.start,
                    "`#` needs something after it, as in `#t` or `#(`",
                )),
                Some(b'0'..=b'9') => self.label(),
                Some(_) => self.hash_word().map(Token::Atom),
            }
        }
    }

    fn keyword<M: Mode>(&mut self) -> Result<Token<M>, ReadError> {
        self.extension()?;
        if self.input.peek(0) == Some(b'|') {
            return self.barred(|name| Datum::keyword(name));
        }
        self.scan_word()?;
        match &self.lexeme()[2..] {
            "" => Err(self.refuse("needs a name after it")),
            name => Ok(Token::Atom(Datum::keyword(self.folded(name)))),
        }
    }

    fn label<M: Mode>(&mut self) -> Result<Token<M>, ReadError> {
        self.input.skip_while(|byte| byte.is_ascii_digit());
        let number =
            self.lexeme()[1..].parse().map_err(|_| self.refuse("is too large for a label"))?;
        if self.input.eat("=") {
            Ok(Token::Label(number))
        } else if self.input.eat("#") && self.is_at_delimiter() {
            Ok(Token::Reference(number))
        } else {
            self.scan_word()?;
            Err(self.refuse("is not a label, which is written `#0=` or `#0#`"))
        }
    }

    fn hash_word<M: Mode>(&mut self) -> Result<Datum<M>, ReadError> {
        self.scan_word()?;
        let word = self.lexeme()[1..].to_ascii_lowercase();
        match word.as_str() {
            "t" | "true" => Ok(Datum::TRUE),
            "f" | "false" => Ok(Datum::FALSE),
            "nil" => Err(self.refuse("is Guile's own syntax; write `()` or `#f`")),
            _ => match word.strip_prefix('!').and_then(Marker::from_name) {
                Some(marker) => self.extension().map(|()| marker.into()),
                None => self.number()?.ok_or_else(|| {
                    let is_number = word.starts_with(['b', 'o', 'd', 'x', 'e', 'i']);
                    self.refuse(if is_number {
                        "is not a well-formed number"
                    } else {
                        "is not known syntax; for a symbol, put it between bars"
                    })
                }),
            },
        }
    }
}
