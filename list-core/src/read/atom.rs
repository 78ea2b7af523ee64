//! Atoms without quotes: numbers and symbols.

use std::borrow::Cow;

use super::lexer::{Lexer, Token};
use super::{ReadError, ReadErrorKind, scan};
use crate::data::number::{Fault, Syntax};
use crate::repr::Text;
use crate::syntax::{self, Class, PlainNumber};
use crate::{Datum, Dialect, Mode};

impl Lexer<'_, '_, '_> {
    /// Moves to the next delimiter.
    #[inline(always)]
    pub fn scan_word(&mut self) -> Result<(), ReadError> {
        let classes = self.classes;
        let class = |byte: u8| classes[usize::from(byte)];
        loop {
            match self.input.skip_run(false, scan::word, |byte| {
                matches!(class(byte), Class::Plain | Class::Tolerated)
            }) {
                Some(byte) if class(byte) == Class::Unusual => self.pass_unusual()?,
                // Other Schemes read `a|b|` as one symbol, and R7RS as two: neither should be guessed.
                Some(b'|') if self.dialect != Dialect::R7rs => {
                    return Err(self
                        .refuse("runs into a `|`; add a space, or put the bars round all of it"));
                }
                _ => return Ok(()),
            }
        }
    }

    fn pass_unusual(&mut self) -> Result<(), ReadError> {
        let index = self.input.at;
        let Some((c, what)) = self.input.next_char().and_then(|c| Some((c, syntax::hazard(c)?)))
        else {
            return Ok(());
        };
        let code = u32::from(c);
        Err(self.input.wrong(
            index,
            format_args!(
                "U+{code:04X} is {what}; outside a string, use plain ASCII spaces and quotes"
            ),
        ))
    }

    #[inline(always)]
    pub fn bare_atom<M: Mode>(&mut self) -> Result<Token<M>, ReadError> {
        self.scan_word()?;
        let word = self.lexeme();
        let is_data = self.dialect == Dialect::Data;
        // Most words start with a letter, and need no more thought.
        if word.as_bytes()[0] > b'9'
            && (is_data || self.dialect == Dialect::Scheme)
            && !self.input.folds_case
        {
            return Ok(Token::Atom(Datum::symbol(word)));
        }
        Ok(Token::Atom(match PlainNumber::of(word).filter(|_| word.len() <= self.limits.digits) {
            Some(PlainNumber::Integer(n)) => Datum::new_integer(n),
            Some(PlainNumber::Decimal(x, decimals)) => {
                Datum::new_float(x, if is_data { decimals } else { 0 })
            }
            _ if is_data && !syntax::is_data_number(word) => Datum::symbol(word),
            _ => return self.other_atom(),
        }))
    }

    #[inline]
    fn other_atom<M: Mode>(&mut self) -> Result<Token<M>, ReadError> {
        let word = self.lexeme();
        if word == "." {
            return Ok(Token::Dot);
        }
        if matches!(word.as_bytes(), [b'0'..=b'9' | b'+' | b'-' | b'.', ..])
            && let Some(number) = self.number()?
        {
            return Ok(Token::Atom(number));
        }
        Ok(Token::Atom(match self.dialect {
            Dialect::R7rs if !syntax::is_r7rs_identifier(word) => {
                return Err(self
                    .refuse("is neither a number nor an identifier in R7RS; put it between bars"));
            }
            Dialect::Dsssl if word.len() > 1 && word.ends_with(':') => {
                Datum::keyword(self.folded(&word[..word.len() - 1]))
            }
            _ => Datum::new_text(Text::Symbol, &self.folded(word)),
        }))
    }

    /// The token as a number, if it has the form of one.
    pub fn number<M: Mode>(&self) -> Result<Option<Datum<M>>, ReadError> {
        let past = |what: &str, limit: usize, option: &str| {
            let message = format_args!(
                "this number has {what} than the limit of {limit}; see `ReadOptions::{option}`"
            )
            .to_string();
            self.input.error(ReadErrorKind::Limit, self.start, message)
        };
        let number = Syntax::of(self.lexeme()).map(|syntax| syntax.value(self.limits)).transpose();
        number.map(|number| number.map(Datum::from)).map_err(|fault| match fault {
            Fault::ZeroDenominator => {
                self.refuse("divides by zero; for an infinity, write `+inf.0`")
            }
            Fault::NoExactValue => self.refuse("has no exact value; remove the `#e`"),
            Fault::TooManyDigits => past("more digits", self.limits.digits, "max_digits"),
            Fault::ExponentTooLarge => {
                past("a larger exact exponent", self.limits.exponent, "max_exact_exponent")
            }
        })
    }

    #[inline]
    pub fn folded<'a>(&self, name: &'a str) -> Cow<'a, str> {
        if self.input.folds_case { Cow::Owned(fold_case(name)) } else { Cow::Borrowed(name) }
    }
}

/// Going through upper case merges `ß` with `ss` and `ς` with `σ`, as Unicode's folding does. It
/// would also merge the dotless `ı` with `i`, which that does not.
fn fold_case(name: &str) -> String {
    let mut folded = String::with_capacity(name.len());
    for c in name.chars() {
        match c {
            'ı' => folded.push(c),
            _ => folded
                .extend(c.to_lowercase().flat_map(char::to_uppercase).flat_map(char::to_lowercase)),
        }
    }
    folded
}
