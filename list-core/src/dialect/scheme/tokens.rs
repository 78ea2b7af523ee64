//! Reading the comments, punctuation and words of the dialects `scheme`, `r7rs` and `dsssl`.
//!
//! A *word* is an atom without quotes or bars: `car` or `1.5`, but not `"a"` or `|a b|`. The *lexeme*
//! is the text of the current token, up to the cursor. A *flavour* is one of the three dialects. The
//! *strict* one is `r7rs`, which refuses the extensions that the other two accept.

use std::borrow::Cow;

use super::{ABBREVIATIONS, CHARACTER_NAMES, Flavour};
use crate::lexer::lexical::{ExponentMarks, char_from_code, lookup};
use crate::lexer::{Lexer, Opener, SkippedText, Token};
use crate::{Marker, ReadError, Value};

/// Skips the comment or directive at the cursor, which is at `;` or `#`. Returns whether there was
/// one.
pub fn skip_comment(
    lexer: &mut Lexer<'_, '_>,
    skipped: SkippedText,
    flavour: &Flavour,
) -> Result<bool, ReadError> {
    if lexer.input.eat(";") {
        lexer.skip_line_comment(skipped);
        return Ok(true);
    }
    let byte_after_hash = lexer.input.peek(1);
    match byte_after_hash {
        Some(b'|') => {
            lexer.skip_block_comment(skipped)?;
            Ok(true)
        }
        Some(b'!') => Ok(eat_and_apply_directive(lexer, flavour)),
        _ => Ok(false),
    }
}

/// Returns whether the cursor was at a directive that the flavour knows, such as `#!fold-case`.
fn eat_and_apply_directive(lexer: &mut Lexer<'_, '_>, flavour: &Flavour) -> bool {
    if lexer.eat_directive("#!fold-case") {
        lexer.input.conventions.folds_case = true;
        true
    } else if lexer.eat_directive("#!no-fold-case") {
        lexer.input.conventions.folds_case = false;
        true
    } else if flavour.is_strict {
        // R7RS has only the two directives above.
        false
    } else if lexer.eat_directive("#!r6rs") || lexer.eat_directive("#!chezscheme") {
        lexer.input.conventions.is_r6rs = true;
        true
    } else {
        // `#!r7rs` is accepted, but changes nothing.
        lexer.eat_directive("#!r7rs")
    }
}

pub fn read_punctuation(
    lexer: &mut Lexer<'_, '_>,
    first_byte: u8,
    flavour: &Flavour,
) -> Result<Token, ReadError> {
    SchemeLexer { lexer, flavour }.read_punctuation(first_byte)
}

pub fn read_word(lexer: &mut Lexer<'_, '_>, flavour: &Flavour) -> Result<Token, ReadError> {
    SchemeLexer { lexer, flavour }.read_word()
}

/// The lexer together with the flavour that it is reading.
struct SchemeLexer<'a, 'input, 'text> {
    lexer: &'a mut Lexer<'input, 'text>,
    flavour: &'a Flavour,
}

impl SchemeLexer<'_, '_, '_> {
    /// Fails in the strict flavour. It is called when the current token is an extension to R7RS.
    fn refuse_if_strict(&self) -> Result<(), ReadError> {
        if self.flavour.is_strict {
            return Err(self.lexer.token_error("is not R7RS; the `scheme` dialect reads it"));
        }
        Ok(())
    }

    /// Fails if a bar directly follows a word, as in `a|b|`, unless the flavour is strict. R7RS reads
    /// that as two symbols and other Schemes as one, so only the strict flavour knows which is meant.
    fn refuse_ambiguous_bar(&self, byte_after_word: Option<u8>) -> Result<(), ReadError> {
        if byte_after_word == Some(b'|') && !self.flavour.is_strict {
            let complaint = "runs into a `|`; add a space, or put the bars round all of it";
            return Err(self.lexer.token_error(complaint));
        }
        Ok(())
    }

    /// Reads a word: the dot of a dotted list, a number, or a name.
    fn read_word(&mut self) -> Result<Token, ReadError> {
        self.skip_word_with_escapes()?;
        let word = self.lexer.lexeme();
        if word == "." {
            return Ok(Token::Dot);
        }
        // Emacs Lisp writes the character `(` as `?\(`. Scheme would misread that as a symbol and the
        // start of a list, so it is refused. But `?\x41;` is a Scheme symbol with a hex escape.
        let is_emacs_character = word.starts_with("?\\") && !word.contains(';');
        if is_emacs_character {
            return Err(self.lexer.token_error(
                "starts a character of Emacs Lisp; \
                 use the `elisp` dialect, or put a symbol between bars",
            ));
        }
        let may_be_number = matches!(word.as_bytes(), [b'0'..=b'9' | b'+' | b'-' | b'.', ..]);
        if may_be_number
            && let Some(number) = self.lexer.parse_number(word, self.exponent_marks())?
        {
            return Ok(Token::Atom(number));
        }
        let name = self.decode_name(word)?;
        // The name becomes a symbol, except that DSSSL makes a keyword of `size:`.
        (self.flavour.atom_from_name)(self.lexer, &name).map(Token::Atom)
    }

    /// Returns the letters that may start an exponent. `1d2` is a number in the strict flavour and
    /// after `#!r6rs` or `#!chezscheme`. Elsewhere it is a symbol.
    fn exponent_marks(&self) -> ExponentMarks {
        if self.flavour.is_strict || self.lexer.input.conventions.is_r6rs {
            ExponentMarks::WithPrecisions
        } else {
            ExponentMarks::OnlyE
        }
    }

    /// Moves to the end of the current word, which may contain R6RS's hex escapes, as `a\x20;b`
    /// does.
    fn skip_word_with_escapes(&mut self) -> Result<(), ReadError> {
        loop {
            let byte_after = self.lexer.skip_word()?;
            let is_at_end_of_escape = byte_after == Some(b';')
                && split_trailing_hex_escape(self.lexer.lexeme()).is_some();
            if !is_at_end_of_escape {
                return self.refuse_ambiguous_bar(byte_after);
            }
            // The word continues after the escape's semicolon.
            self.lexer.input.cursor += 1;
        }
    }

    /// Returns the name that a word spells: `a b` for `a\x20;b`. After `#!fold-case`, the name is in
    /// lower case, but an escaped character keeps its case. R7RS has no escapes in a word.
    fn decode_name<'word>(&self, word: &'word str) -> Result<Cow<'word, str>, ReadError> {
        // A word has a semicolon only at the end of each hex escape.
        let has_hex_escapes = word.contains(';');
        if !has_hex_escapes {
            return Ok(self.fold_case_if_enabled(word));
        }
        self.refuse_if_strict()?;
        let mut name = String::new();
        let mut rest = word;
        // Each round decodes one escape. It splits `a\x20;b` into `a`, the digits `20`, and `b`.
        while let Some((up_to_semicolon, after_escape)) = rest.split_once(';')
            && let Some((before_escape, digits)) = split_trailing_hex_escape(up_to_semicolon)
        {
            let Some(escaped) = char_from_code(digits, 16) else {
                return Err(self.lexer.token_error("has an escape that is no character"));
            };
            name.push_str(&self.fold_case_if_enabled(before_escape));
            name.push(escaped);
            rest = after_escape;
        }
        name.push_str(&self.fold_case_if_enabled(rest));
        Ok(Cow::Owned(name))
    }

    fn fold_case_if_enabled<'name>(&self, name: &'name str) -> Cow<'name, str> {
        if self.lexer.input.conventions.folds_case {
            Cow::Owned(fold_case(name))
        } else {
            Cow::Borrowed(name)
        }
    }

    /// Reads a string, a symbol between bars, an abbreviation such as `'`, a bracket, or a token that
    /// starts with `#`. `first_byte` is at the cursor.
    fn read_punctuation(&mut self, first_byte: u8) -> Result<Token, ReadError> {
        if first_byte == b'"' {
            let read_escape = self.flavour.read_string_escape;
            return self.lexer.read_quoted(b'"', read_escape, |text| Token::Atom(text.into()));
        }
        if first_byte == b'|' {
            return self.read_between_bars(|name| Value::symbol(name));
        }
        if let Some(abbreviation) = self.lexer.eat_abbreviation(&ABBREVIATIONS, first_byte) {
            // R7RS has no abbreviation that starts with `#`.
            if first_byte == b'#' {
                self.refuse_if_strict()?;
            }
            return Ok(abbreviation);
        }

        self.lexer.input.cursor += 1;
        match first_byte {
            b'#' => self.read_after_hash(),
            b'[' => self.refuse_if_strict().map(|()| Token::Open(Opener::BracketList)),
            b']' => self.refuse_if_strict().map(|()| Token::Close(b']')),
            // The lexer reads parentheses itself, so only `{` and `}` are left.
            _ => Err(self.lexer.token_error("is reserved; for a list, use parentheses")),
        }
    }

    /// Reads a name such as `|a b|`. `make_atom` turns it into a symbol or keyword.
    fn read_between_bars(&mut self, make_atom: fn(&str) -> Value) -> Result<Token, ReadError> {
        let atom = self.lexer.read_quoted(b'|', self.flavour.read_symbol_escape, make_atom)?;
        // R7RS reads `|a|b` as two symbols, and other Schemes as one. Only the strict flavour knows
        // which is meant.
        if !self.flavour.is_strict && !self.lexer.is_at_delimiter() {
            return Err(self.lexer.token_error(
                "runs into the text after it; add a space, or put the bars round all of it",
            ));
        }
        Ok(Token::Atom(atom))
    }

    /// Reads the rest of a token that starts with `#`, which the cursor has passed.
    fn read_after_hash(&mut self) -> Result<Token, ReadError> {
        let input = &mut *self.lexer.input;
        if input.eat("(") {
            Ok(Token::Open(Opener::Vector))
        } else if input.eat("u8(") {
            Ok(Token::Open(Opener::Bytevector))
        } else if input.eat("vu8(") {
            // R6RS writes a bytevector in this way.
            self.refuse_if_strict()?;
            Ok(Token::Open(Opener::Bytevector))
        } else if input.eat(";") {
            Ok(Token::DatumComment)
        } else if input.eat("\\") {
            Ok(Token::Atom(self.read_character()?.into()))
        } else if input.eat(":") {
            self.read_keyword()
        } else if input.eat("{") {
            self.read_between_braces(|name| Value::symbol(name))
        } else {
            match input.peek(0) {
                Some(b'0'..=b'9') => self.read_label_or_reference(),
                Some(_) => self.read_hash_word().map(Token::Atom),
                None => {
                    let message = "`#` needs something after it, as in `#t` or `#(`";
                    Err(self.lexer.unfinished_error(message))
                }
            }
        }
    }

    /// Reads what follows `#{` in Guile's syntax for a name, `#{a b}#`. `make_atom` turns the name into
    /// a symbol or keyword. A backslash starts a hex escape, or else makes the next character literal.
    fn read_between_braces(&mut self, make_atom: fn(&str) -> Value) -> Result<Token, ReadError> {
        self.refuse_if_strict()?;
        let mut name = String::new();
        while !self.lexer.input.eat("}#") {
            let is_after_backslash = self.lexer.input.eat("\\");
            let c = match self.lexer.input.next_char() {
                Some('x') if is_after_backslash => self.read_hex_escape_in_braces()?,
                Some(c) => c,
                None => {
                    return Err(self.lexer.unfinished_error("this `#{` is never closed; add `}#`"));
                }
            };
            name.push(c);
        }
        Ok(Token::Atom(make_atom(&name)))
    }

    /// Reads the `41;` of `#{\x41;}#`.
    fn read_hex_escape_in_braces(&mut self) -> Result<char, ReadError> {
        let digits = self.lexer.read_digits(16, usize::MAX);
        if let Some(c) = char::from_u32(digits.value)
            && digits.count > 0
            && self.lexer.input.eat(";")
        {
            return Ok(c);
        }
        Err(self.lexer.token_error("ends in an escape that is no character"))
    }

    /// Reads what follows `#:`. The name is written like a symbol: `#:a`, `#:|a b|` or `#:#{a b}#`.
    fn read_keyword(&mut self) -> Result<Token, ReadError> {
        self.refuse_if_strict()?;
        if self.lexer.input.peek(0) == Some(b'|') {
            return self.read_between_bars(|name| Value::keyword(name));
        }
        if self.lexer.input.eat("#{") {
            return self.read_between_braces(|name| Value::keyword(name));
        }
        self.skip_word_with_escapes()?;
        let word = &self.lexer.lexeme()["#:".len()..];
        if word.is_empty() {
            return Err(self.lexer.token_error("needs a name after it"));
        }
        Ok(Token::Atom(Value::keyword(self.decode_name(word)?)))
    }

    /// Reads the rest of a label such as `#0=`, or of a reference such as `#0#`.
    fn read_label_or_reference(&mut self) -> Result<Token, ReadError> {
        let number = self.lexer.read_label_number()?;
        if self.lexer.input.eat("=") {
            Ok(Token::Label(number))
        } else if self.lexer.input.eat("#") && self.lexer.is_at_delimiter() {
            Ok(Token::Reference(number))
        } else {
            // Read on, so that the error shows the whole word.
            self.skip_word_with_escapes()?;
            Err(self.lexer.token_error("is not a label, which is written `#0=` or `#0#`"))
        }
    }

    /// Reads the rest of a word that starts with `#`: a boolean, a marker such as `#!optional`, or
    /// a number with a prefix, such as `#xFF`.
    fn read_hash_word(&mut self) -> Result<Value, ReadError> {
        self.skip_word_with_escapes()?;
        let word = self.lexer.lexeme();
        if word.eq_ignore_ascii_case("#t") || word.eq_ignore_ascii_case("#true") {
            return Ok(Value::TRUE);
        }
        if word.eq_ignore_ascii_case("#f") || word.eq_ignore_ascii_case("#false") {
            return Ok(Value::FALSE);
        }
        if let Some(marker) = Marker::from_spelling(word) {
            self.refuse_if_strict()?;
            return Ok(marker.into());
        }
        // Some flavours read `1d2` as a symbol, and others as a number whose exponent letter is `d`.
        // With a prefix, as in `#i1d2`, it can only be a number, so every flavour accepts such letters.
        if let Some(number) = self.lexer.parse_number(word, ExponentMarks::WithPrecisions)? {
            // The short word `#e1e9999` grows to 10,000 digits, so the total of such growth is limited.
            self.lexer.check_number_growth(&number)?;
            return Ok(number);
        }

        let complaint = if has_number_prefix(word) {
            "is not a well-formed number"
        } else {
            "is not known syntax; for a symbol, put it between bars"
        };
        Err(self.lexer.token_error(complaint))
    }

    /// Reads what follows `#\`: one character, or a name such as `space` or `x41`.
    fn read_character(&mut self) -> Result<char, ReadError> {
        // `#\` at the end of a line is a line feed, even if the line ends in CRLF.
        if self.lexer.input.eat_line_end() {
            return Ok('\n');
        }
        // No name starts with a delimiter, so `#\(` is complete whatever follows it.
        let first_is_delimiter = self.lexer.is_at_delimiter();
        let Some(first) = self.lexer.input.next_char() else {
            return Err(self.lexer.unfinished_error("`#\\` needs a character after it"));
        };
        let is_single_character = first_is_delimiter || self.lexer.is_at_delimiter();
        if is_single_character { Ok(first) } else { self.read_named_character() }
    }

    /// Reads the rest of a character that is given by a name or code, such as `#\space` or `#\x41`.
    fn read_named_character(&mut self) -> Result<char, ReadError> {
        // A character's name has no escapes: in `#\x41;`, the semicolon starts a comment.
        let byte_after = self.lexer.skip_word()?;
        self.refuse_ambiguous_bar(byte_after)?;
        let name = self.fold_case_if_enabled(&self.lexer.lexeme()["#\\".len()..]);
        if let Some(c) = r7rs_character(&name) {
            return Ok(c);
        }
        (self.flavour.non_r7rs_character)(&name)
            .map_err(|hint| self.lexer.token_error(format_args!("is not a character; {hint}")))
    }
}

/// Returns whether a word that starts with `#` gives a radix, as `#x` does, or exactness, as `#e` does.
fn has_number_prefix(hash_word: &str) -> bool {
    let after_hash = hash_word["#".len()..].to_ascii_lowercase();
    after_hash.starts_with(['b', 'o', 'd', 'x', 'e', 'i'])
}

/// Returns the character for a name of R7RS, such as `space`, or for a code in hex, such as `x41`.
fn r7rs_character(name: &str) -> Option<char> {
    match name.strip_prefix(['x', 'X']) {
        Some(digits) => char_from_code(digits, 16),
        None => lookup(&CHARACTER_NAMES, name),
    }
}

/// If `text` ends in a hex escape without its semicolon, returns the text before the escape, and
/// the digits: `a` and `20` for `a\x20`.
fn split_trailing_hex_escape(text: &str) -> Option<(&str, &str)> {
    let before_digits = text.trim_end_matches(|c: char| c.is_ascii_hexdigit());
    let digits = &text[before_digits.len()..];
    let before_escape = before_digits.strip_suffix("\\x")?;
    if digits.is_empty() { None } else { Some((before_escape, digits)) }
}

/// Applies Unicode's case folding, which gives the same text for names that differ only in case.
/// Rust's standard library has no function for this.
///
/// Lower case alone would keep `ß` distinct from `ss`. So each character goes to lower case, then
/// upper, then lower again: `ẞ`, `ß`, `SS`, `ss`. The exception is the dotless `ı`, which must not
/// become `i`.
fn fold_case(name: &str) -> String {
    let mut folded = String::with_capacity(name.len());
    for c in name.chars() {
        if c == 'ı' {
            folded.push(c);
        } else {
            let upper_case = c.to_lowercase().flat_map(char::to_uppercase);
            folded.extend(upper_case.flat_map(char::to_lowercase));
        }
    }
    folded
}
