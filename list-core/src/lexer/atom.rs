//! The lexer's methods for words and numbers, which the dialects share.
//!
//! A *word* is an atom without quotes or bars, such as `car` or `1.5`.

use super::lexical::{ExponentMarks, PlainNumber, misleading_character, number_syntax};
use super::{Class, Lexer, ReadError, ReadErrorKind, SkippedText, scan};
use crate::Value;
use crate::data::number::NumberError;
use crate::repr::TextKind;

/// A run of digits that [`Lexer::read_digits`] has read.
pub(crate) struct DigitRun {
    /// Their value, or `u32::MAX` if it is greater.
    pub value: u32,
    pub count: usize,
}

impl Lexer<'_, '_> {
    /// Moves to the end of the current word. Returns the byte after it, or `None` at the end of the
    /// input.
    pub fn skip_word(&mut self) -> Result<Option<u8>, ReadError> {
        loop {
            match self.skip_ordinary_word_bytes() {
                Some(byte) if self.grammar.alphabet.class_of(byte) == Class::Unusual => {
                    self.skip_unusual_character()?;
                }
                byte_after => return Ok(byte_after),
            }
        }
    }

    /// Moves to the next byte that ends a word or needs a closer look, and returns it.
    #[inline(always)]
    pub(super) fn skip_ordinary_word_bytes(&mut self) -> Option<u8> {
        let alphabet = &self.grammar.alphabet;
        let is_ordinary = |byte| matches!(alphabet.class_of(byte), Class::Plain | Class::Tolerated);
        self.input.skip_run(SkippedText::Keep, scan::word_ends, is_ordinary)
    }

    /// Moves past a non-ASCII or control character in a word. Fails if it is one that would mislead
    /// a person, such as a no-break space.
    fn skip_unusual_character(&mut self) -> Result<(), ReadError> {
        let start = self.input.cursor;
        if let Some(c) = self.input.next_char()
            && let Some(description) = misleading_character(c)
        {
            let code = u32::from(c);
            let message = format!(
                "U+{code:04X} is {description}; outside a string, use plain ASCII spaces and quotes"
            );
            return Err(self.input.syntax_error(start, message));
        }
        Ok(())
    }

    /// Parses `text` as a plain number, unless it is longer than the limit on digits.
    #[inline(always)]
    pub(super) fn parse_plain_number(&self, text: &str) -> Option<PlainNumber> {
        PlainNumber::parse(text).filter(|_| text.len() <= self.limits.digits)
    }

    /// Parses `text`, which comes from the current token, as a Scheme number.
    ///
    /// Returns `None` if it does not have the syntax of a number. Fails if it has the syntax but no
    /// value, as `1/0` does, or is past a limit.
    pub fn parse_number(
        &self,
        text: &str,
        marks: ExponentMarks,
    ) -> Result<Option<Value>, ReadError> {
        // Plain numbers are the most common, and need no general parser.
        match self.parse_plain_number(text) {
            Some(PlainNumber::Integer(n)) => return Ok(Some(Value::new_integer(n))),
            Some(PlainNumber::Decimal { value, decimals }) if self.grammar.keeps_decimals => {
                return Ok(Some(Value::new_float(value, decimals)));
            }
            Some(PlainNumber::Decimal { .. } | PlainNumber::Long) | None => {}
        }
        let Some(syntax) = number_syntax(text, marks) else { return Ok(None) };
        match syntax.value(self.limits) {
            Ok(number) => Ok(Some(number.into())),
            Err(error) => Err(self.number_error(error)),
        }
    }

    /// Explains why the current token, which has the syntax of a number, cannot be read as one.
    pub fn number_error(&self, error: NumberError) -> ReadError {
        let limit_error = |excess: &str, limit: usize, option: &str| {
            let message = format!(
                "this number has {excess} than the limit of {limit}; see `ReadOptions::{option}`"
            );
            self.input.error(ReadErrorKind::Limit, self.token_start, message)
        };
        match error {
            NumberError::ZeroDenominator => {
                self.token_error("divides by zero; for an infinity, write `+inf.0`")
            }
            NumberError::NoExactValue => self.token_error("has no exact value; remove the `#e`"),
            NumberError::TooManyDigits => {
                limit_error("more digits", self.limits.digits, "max_digits")
            }
            NumberError::ExponentTooLarge => {
                limit_error("a larger exact exponent", self.limits.exponent, "max_exact_exponent")
            }
        }
    }

    /// Fails if exponents have added too many digits to the numbers so far, including `number`, which the
    /// current token spells. The running total is kept in `number_growth`.
    ///
    /// The 8 bytes of `#e1e9999` become 10,000 digits, so without this limit a small input could fill
    /// all memory.
    pub fn check_number_growth(&mut self, number: &Value) -> Result<(), ReadError> {
        let written = self.lexeme();
        // Only the prefix `#e` lets a few bytes stand for many digits.
        if !written.contains("#e") && !written.contains("#E") {
            return Ok(());
        }
        // A big number is stored as its printed text. Any other number is short, and counts as nothing.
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
        Err(self.input.error(ReadErrorKind::Limit, self.token_start, message))
    }

    /// Reads the digits at the cursor, but no more than `max_count` of them.
    pub fn read_digits(&mut self, radix: u32, max_count: usize) -> DigitRun {
        let mut run = DigitRun { value: 0, count: 0 };
        while run.count < max_count
            && let Some(byte) = self.input.peek(0)
            && let Some(digit) = char::from(byte).to_digit(radix)
        {
            run.value = run.value.saturating_mul(radix).saturating_add(digit);
            run.count += 1;
            self.input.cursor += 1;
        }
        run
    }

    /// Reads the rest of the decimal number in a token such as `#12=`, which starts with `#`.
    pub fn read_label_number(&mut self) -> Result<u64, ReadError> {
        self.input.skip_while(|byte| byte.is_ascii_digit());
        let digits = &self.lexeme()["#".len()..];
        digits.parse().map_err(|_| self.token_error("is too large for a label"))
    }
}
