//! The lexer, which turns bytes into tokens.
//!
//! `decode` turns bytes into text, and `input` holds that text with a cursor into it. This file
//! reads the tokens that make up most of any text: parentheses, plain symbols and plain numbers. It
//! leaves all other tokens to the functions in the dialect's [`Grammar`], which are built from the
//! methods in `atom`, `quoted` and `trivia`.
//!
//! A *word* is an atom without quotes or bars, such as `car`, `1.5` or `#t`.

mod alphabet;
mod atom;
mod decode;
mod error;
mod grammar;
mod input;
pub(crate) mod lexical;
mod position;
mod quoted;
pub(crate) mod scan;
mod trivia;

use std::fmt::Display;
use std::io::Read;

pub(crate) use alphabet::{Alphabet, Class, Start};
pub(crate) use decode::Encoding;
pub use error::{ReadError, ReadErrorKind};
pub(crate) use grammar::{Abbreviation, Grammar};
pub(crate) use input::{Input, SkippedText, UnfinishedSkip};
use lexical::PlainNumber;
pub use position::Position;
pub(crate) use position::PositionCounter;
pub(crate) use quoted::{BACKSLASH_HINT, EscapeReader, EscapeResult};

use crate::data::excerpt;
use crate::data::number::Limits;
use crate::{Marker, Value};

/// The kinds of token that open a list or vector.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Opener {
    /// `(`
    List,
    /// `[` in Scheme.
    BracketList,
    /// `#(`
    Vector,
    /// `[` in Emacs Lisp.
    BracketVector,
    /// `#u8(`
    Bytevector,
    /// An opener such as Emacs's `#s(`. The datum is a vector with this marker as its first
    /// element.
    Tagged(Marker),
    /// A list whose `(` is missing, as in some KiCad files. The token is the list's first element,
    /// which is a symbol.
    ImpliedByHead,
}

pub(crate) enum Token {
    Atom(Value),
    Open(Opener),
    /// The byte `)` or `]`.
    Close(u8),
    Dot,
    Abbreviation(&'static Abbreviation),
    /// `#;`
    DatumComment,
    /// `#0=`
    Label(u64),
    /// `#0#`
    Reference(u64),
    /// The end of the input.
    End,
}

pub(crate) struct Lexer<'input, 'text> {
    pub input: &'input mut Input<'text, dyn Read + 'input>,
    pub grammar: &'static Grammar,
    pub limits: Limits,
    /// The index in the input's text at which the current token starts.
    pub token_start: usize,
    /// The index in the input's text at which the current top-level datum starts.
    pub datum_start: usize,
    /// How many bytes the numbers so far gain when they are printed. `#e1e400` has 7 bytes and prints as
    /// 401 digits, so it adds 394.
    pub number_growth: usize,
}

impl Lexer<'_, '_> {
    /// Skips white space and comments, and reads the token after them. Parentheses are read here.
    /// For any other token, the first byte chooses the function that reads it.
    #[inline(always)]
    pub(crate) fn next(&mut self) -> Result<Token, ReadError> {
        let first_byte = self.skip_trivia(SkippedText::Keep)?;
        self.token_start = self.input.cursor;
        let parenthesis = match first_byte {
            None => return Ok(Token::End),
            Some(b'(') => Token::Open(Opener::List),
            Some(b')') => Token::Close(b')'),
            Some(byte) => {
                return match self.grammar.alphabet.start_of(byte) {
                    start @ (Start::Symbol | Start::Number) => self.read_symbol_or_number(start),
                    Start::DialectWord => (self.grammar.read_word)(self),
                    // A byte that may start a comment has not done so here, or it would have been skipped.
                    Start::Punctuation | Start::Comment => {
                        (self.grammar.read_punctuation)(self, byte)
                    }
                };
            }
        };
        self.input.cursor += 1;
        Ok(parenthesis)
    }

    /// Reads a word whose first byte suggests a symbol or a number. `start` says which of the two.
    ///
    /// This is the fast path for words such as `car` and `12`, which need none of the dialect's own
    /// rules. For any other word, the dialect's function continues from where the scan has stopped.
    #[inline(always)]
    fn read_symbol_or_number(&mut self, start: Start) -> Result<Token, ReadError> {
        let byte_after = self.skip_ordinary_word_bytes();
        // These bytes end a word in every dialect.
        let is_whole_word =
            byte_after.is_some_and(|byte| matches!(byte, b' ' | b')' | b'\n' | b'('));
        if is_whole_word {
            let word = self.lexeme();
            // After `#!fold-case`, the dialect's function must change the case of a symbol.
            if start == Start::Symbol && !self.input.conventions.folds_case {
                return Ok(Token::Atom(Value::symbol(word)));
            }
            match self.parse_plain_number(word) {
                Some(PlainNumber::Integer(n)) => return Ok(Token::Atom(Value::new_integer(n))),
                Some(PlainNumber::Decimal { value, decimals }) => {
                    // With its 2 decimals kept, `1.50` is printed as `1.50` again, and not `1.5`.
                    let kept_decimals = if self.grammar.keeps_decimals { decimals } else { 0 };
                    return Ok(Token::Atom(Value::new_float(value, kept_decimals)));
                }
                // The word has too many digits for the fast path, or is no plain number.
                Some(PlainNumber::Long) | None => {}
            }
        }
        (self.grammar.read_word)(self)
    }

    /// Returns the text of the current token, up to the cursor.
    #[inline]
    pub fn lexeme(&self) -> &str {
        self.input.text_from(self.token_start)
    }

    /// Returns the text from the start of the top-level datum up to the current token.
    pub fn text_before_token(&self) -> &str {
        &self.input.text[self.datum_start..self.token_start]
    }

    /// Returns whether a word would end at the cursor.
    pub fn is_at_delimiter(&mut self) -> bool {
        let Some(byte) = self.input.peek(0) else { return true };
        matches!(self.grammar.alphabet.class_of(byte), Class::Delimiter | Class::Space)
    }

    /// Reads the abbreviation whose mark is at the cursor, if `table` has one.
    ///
    /// The table is searched from its end, so a mark such as `,@` must come after its prefix `,`.
    pub fn eat_abbreviation(
        &mut self,
        table: &'static [Abbreviation],
        first_byte: u8,
    ) -> Option<Token> {
        for abbreviation in table.iter().rev() {
            let mark = abbreviation.mark;
            if mark.as_bytes()[0] == first_byte && self.input.eat(mark) {
                return Some(Token::Abbreviation(abbreviation));
            }
        }
        None
    }

    /// Returns a syntax error whose message is the current token followed by `complaint`.
    #[cold]
    pub fn token_error(&self, complaint: impl Display) -> ReadError {
        let token = excerpt(&self.lexeme());
        self.input.syntax_error(self.token_start, format_args!("`{token}` {complaint}"))
    }

    /// Returns the error for an input that ends in the middle of the current token.
    #[cold]
    pub fn unfinished_error(&self, message: &str) -> ReadError {
        self.input.error(ReadErrorKind::Unfinished, self.token_start, message)
    }
}
