//! What the dialects read words, numbers and quoted text with.

use super::Class;
use super::Lexer;
use super::lexical::{self, PlainNumber};
use super::{ReadError, ReadErrorKind, scan};
use crate::Value;
use crate::data::excerpt;
use crate::data::number::{NumberError, Syntax};
use crate::repr::TextKind;

/// The character that an escape stands for; none for a line continuation, or at the end of the
/// input; or a hint at what to write.
pub(crate) type Escape = Result<Option<char>, &'static str>;

/// Reads the rest of an escape, given the quote and the character after the backslash.
pub(crate) type Escapes = fn(&mut Lexer<'_, '_, '_>, u8, char) -> Escape;

impl Lexer<'_, '_, '_> {
    pub const BACKSLASH_HINT: &'static str = "for a backslash, write `\\\\`";

    /// Moves to the next delimiter, and returns it.
    pub fn scan_word(&mut self) -> Result<Option<u8>, ReadError> {
        let classes = &self.grammar.alphabet.classes;
        let class = |byte: u8| classes[usize::from(byte)];
        loop {
            match self.input.skip_run(false, scan::word, |byte| {
                matches!(class(byte), Class::Plain | Class::Tolerated)
            }) {
                Some(byte) if class(byte) == Class::Unusual => self.pass_unusual()?,
                delimiter => return Ok(delimiter),
            }
        }
    }

    fn pass_unusual(&mut self) -> Result<(), ReadError> {
        let index = self.input.at;
        let Some((c, what)) = self.input.next_char().and_then(|c| Some((c, lexical::hazard(c)?)))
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

    /// The token as a number, if it has the form of one. With `has_precisions`, so has `1d2`.
    pub fn number(&self, has_precisions: bool) -> Result<Option<Value>, ReadError> {
        self.number_from(self.lexeme(), has_precisions)
    }

    /// Charges the digits that an exact exponent adds to the token's `number` to the input's budget.
    pub fn count_growth(&mut self, number: &Value) -> Result<(), ReadError> {
        let written = self.lexeme();
        // Only `#e` lets a few bytes stand for many digits.
        if !written.contains("#e") && !written.contains("#E") {
            return Ok(());
        }
        let printed_len = number.text(TextKind::Number).map_or(0, str::len);
        self.number_growth += printed_len.saturating_sub(written.len());
        let budget = self.limits.growth_budget();
        if self.number_growth <= budget {
            return Ok(());
        }
        let message = format!(
            "the exact exponents up to here add more digits than the limit of {budget}; \
             see `ReadOptions::max_exact_exponent`"
        );
        Err(self.input.error(ReadErrorKind::Limit, self.start, message))
    }

    pub fn number_from(
        &self,
        text: &str,
        has_precisions: bool,
    ) -> Result<Option<Value>, ReadError> {
        match PlainNumber::of(text).filter(|_| text.len() <= self.limits.digits) {
            Some(PlainNumber::Integer(n)) => return Ok(Some(Value::new_integer(n))),
            Some(PlainNumber::Decimal(x, decimals)) if self.grammar.keeps_decimals => {
                return Ok(Some(Value::new_float(x, decimals)));
            }
            _ => {}
        }
        let number =
            Syntax::of(text, has_precisions).map(|syntax| syntax.value(self.limits)).transpose();
        number.map(|number| number.map(Value::from)).map_err(|fault| match fault {
            NumberError::ZeroDenominator => {
                self.refuse("divides by zero; for an infinity, write `+inf.0`")
            }
            NumberError::NoExactValue => self.refuse("has no exact value; remove the `#e`"),
            NumberError::TooManyDigits => self.too_many_digits(),
            NumberError::ExponentTooLarge => {
                self.past("a larger exact exponent", self.limits.exponent, "max_exact_exponent")
            }
        })
    }

    pub fn too_many_digits(&self) -> ReadError {
        self.past("more digits", self.limits.digits, "max_digits")
    }

    fn past(&self, what: &str, limit: usize, option: &str) -> ReadError {
        let message = format!(
            "this number has {what} than the limit of {limit}; see `ReadOptions::{option}`"
        );
        self.input.error(ReadErrorKind::Limit, self.start, message)
    }

    /// Reads at most so many digits. Returns their value, which saturates, and their count.
    pub fn digits(&mut self, radix: u32, most: usize) -> (u32, usize) {
        let (mut value, mut count) = (0_u32, 0);
        while count < most
            && let Some(digit) =
                self.input.peek(0).and_then(|byte| char::from(byte).to_digit(radix))
        {
            (value, count) = (value.saturating_mul(radix).saturating_add(digit), count + 1);
            self.input.at += 1;
        }
        (value, count)
    }

    pub fn never_closed(&self, quote: char) -> ReadError {
        self.unfinished(&format!("this `{quote}` is never closed; add `{quote}`"))
    }

    /// Reads up to the `quote` that matches the one that is next.
    #[inline]
    pub fn quoted<T>(
        &mut self,
        quote: u8,
        escapes: Escapes,
        make: impl FnOnce(&str) -> T,
    ) -> Result<T, ReadError> {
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
                return Err(self.never_closed(quote.into()));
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
                b'\\' => rewritten.extend(self.escape(quote, escapes)?),
                _ => return Ok(make(&rewritten)),
            }
        }
    }

    fn escape(&mut self, quote: u8, escapes: Escapes) -> Result<Option<char>, ReadError> {
        let start = self.input.at - 1;
        match self.input.next_char() {
            plain @ (None | Some('"' | '\\')) => Ok(plain),
            Some(first) => escapes(self, quote, first).map_err(|hint| {
                let spelling = excerpt(&&self.input.text[start..self.input.at]);
                self.input.wrong(start, format_args!("`{spelling}` is not an escape; {hint}"))
            }),
        }
    }
}
