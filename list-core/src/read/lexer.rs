//! From text to tokens. The most common are read here, and the rest by the dialect.

use std::fmt::Display;
use std::io::Read;

use super::input::Input;
use super::{ReadError, ReadErrorKind, scan};
use crate::data::excerpt;
use crate::data::number::Limits;
use crate::dialect::lexical::PlainNumber;
use crate::dialect::{Abbreviation, Class, Description, Start};
use crate::{Marker, Value};

/// What an opening token opens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Opener {
    List,
    BracketList,
    Vector,
    BracketVector,
    Bytevector,
    /// A vector that starts with this marker.
    Tagged(Marker),
}

pub(crate) enum Token {
    Atom(Value),
    Open(Opener),
    Close(u8),
    Dot,
    Abbreviation(&'static Abbreviation),
    DatumComment,
    Label(u64),
    Reference(u64),
    End,
}

pub(crate) struct Lexer<'i, 't, 'r> {
    pub input: &'i mut Input<'t, dyn Read + 'r>,
    pub dialect: &'static Description,
    pub limits: Limits,
    /// The index at which the latest token starts.
    pub start: usize,
}

impl Lexer<'_, '_, '_> {
    #[inline(always)]
    pub(super) fn next(&mut self) -> Result<Token, ReadError> {
        let first = self.skip_trivia(false)?;
        self.start = self.input.at;
        let token = match first {
            None => return Ok(Token::End),
            Some(b'(') => Token::Open(Opener::List),
            Some(b')') => Token::Close(b')'),
            Some(first) => {
                return match self.dialect.starts[usize::from(first)] {
                    start @ (Start::Symbol | Start::Number) => self.plain_word(start),
                    Start::Word => (self.dialect.word)(self),
                    Start::Punctuation | Start::Comment => (self.dialect.punctuation)(self, first),
                };
            }
        };
        self.input.at += 1;
        Ok(token)
    }

    #[inline(always)]
    fn plain_word(&mut self, start: Start) -> Result<Token, ReadError> {
        let classes = &self.dialect.classes;
        let stop = self.input.skip_run(false, scan::word, |byte| {
            matches!(classes[usize::from(byte)], Class::Plain | Class::Tolerated)
        });
        if stop.is_some_and(|byte| matches!(byte, b' ' | b')' | b'\n' | b'(')) {
            let word = self.lexeme();
            if start == Start::Symbol && !self.input.directives.folds_case {
                return Ok(Token::Atom(Value::symbol(word)));
            }
            match PlainNumber::of(word).filter(|_| word.len() <= self.limits.digits) {
                Some(PlainNumber::Integer(n)) => return Ok(Token::Atom(Value::new_integer(n))),
                Some(PlainNumber::Decimal(x, decimals)) => {
                    return Ok(Token::Atom(Value::new_float(
                        x,
                        decimals * u8::from(self.dialect.keeps_decimals),
                    )));
                }
                _ => {}
            }
        }
        (self.dialect.word)(self)
    }

    /// The text of the token so far.
    #[inline]
    pub fn lexeme(&self) -> &str {
        &self.input.text[self.start..self.input.at]
    }

    pub fn is_at_delimiter(&mut self) -> bool {
        self.input.peek(0).is_none_or(|byte| {
            matches!(self.dialect.classes[usize::from(byte)], Class::Delimiter | Class::Space)
        })
    }

    /// Reads one of `table`, if it is next. A mark must come after any that it starts with.
    pub fn abbreviation(&mut self, table: &'static [Abbreviation], first: u8) -> Option<Token> {
        table
            .iter()
            .rfind(|(mark, _)| mark.as_bytes()[0] == first && self.input.eat(mark))
            .map(Token::Abbreviation)
    }

    /// An error about the token as a whole.
    #[cold]
    pub fn refuse(&self, cause: impl Display) -> ReadError {
        self.input.wrong(self.start, format_args!("`{}` {cause}", excerpt(&self.lexeme())))
    }

    #[cold]
    pub fn unfinished(&self, message: &str) -> ReadError {
        self.input.error(ReadErrorKind::Unfinished, self.start, message)
    }
}
