//! From bytes to text (`decode`, `input`), and from text to tokens. The most common tokens are read
//! here, and the rest by a dialect's [`Grammar`].

mod atom;
mod decode;
mod error;
mod grammar;
mod input;
pub(crate) mod lexical;
mod position;
mod scan;
mod trivia;

use std::fmt::Display;
use std::io::Read;

pub(crate) use atom::{Escape, Escapes};
pub(crate) use decode::Encoding;
pub use error::{ReadError, ReadErrorKind};
pub(crate) use grammar::{Abbreviation, Alphabet, Class, Grammar, Start, assign, classes, starts};
pub(crate) use input::{Input, Skipping};
use lexical::PlainNumber;
pub use position::Position;
pub(crate) use position::Tracker;

use crate::data::excerpt;
use crate::data::number::Limits;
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
    /// A list whose `(` is missing. The token is its first element, a symbol.
    Missing,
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
    pub grammar: &'static Grammar,
    pub limits: Limits,
    /// The index at which the latest token starts.
    pub start: usize,
    /// The index at which the latest top-level datum starts.
    pub datum_start: usize,
    /// By how many bytes the exact numbers so far, such as `#e1e400`, print longer than they are written.
    pub number_growth: usize,
}

impl Lexer<'_, '_, '_> {
    #[inline(always)]
    pub(crate) fn next(&mut self) -> Result<Token, ReadError> {
        let first = self.skip_trivia(false)?;
        self.start = self.input.at;
        let token = match first {
            None => return Ok(Token::End),
            Some(b'(') => Token::Open(Opener::List),
            Some(b')') => Token::Close(b')'),
            Some(first) => {
                return match self.grammar.alphabet.starts[usize::from(first)] {
                    start @ (Start::Symbol | Start::Number) => self.plain_word(start),
                    Start::Word => (self.grammar.word)(self),
                    Start::Punctuation | Start::Comment => (self.grammar.punctuation)(self, first),
                };
            }
        };
        self.input.at += 1;
        Ok(token)
    }

    #[inline(always)]
    fn plain_word(&mut self, start: Start) -> Result<Token, ReadError> {
        let classes = &self.grammar.alphabet.classes;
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
                        decimals * u8::from(self.grammar.keeps_decimals),
                    )));
                }
                _ => {}
            }
        }
        (self.grammar.word)(self)
    }

    /// The text of the token so far.
    #[inline]
    pub fn lexeme(&self) -> &str {
        &self.input.text[self.start..self.input.at]
    }

    /// The text of the top-level datum, as far as the token.
    pub fn before(&self) -> &str {
        &self.input.text[self.datum_start..self.start]
    }

    pub fn is_at_delimiter(&mut self) -> bool {
        self.input.peek(0).is_none_or(|byte| {
            matches!(
                self.grammar.alphabet.classes[usize::from(byte)],
                Class::Delimiter | Class::Space
            )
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
