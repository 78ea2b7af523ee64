//! Reading the comments, punctuation and words of the Scheme family.

use std::borrow::Cow;

use super::{ABBREVIATIONS, CHARACTER_NAMES, Flavour};
use crate::lexer::lexical::{from_code, lookup};
use crate::lexer::{Lexer, Opener, Token};
use crate::{Marker, ReadError, Value};

pub fn skip_comment(
    lexer: &mut Lexer<'_, '_, '_>,
    is_between: bool,
    flavour: &Flavour,
) -> Result<bool, ReadError> {
    if lexer.input.eat(";") {
        lexer.skip_line_comment(is_between);
    } else if lexer.input.peek(1) == Some(b'|') {
        lexer.skip_block_comment(is_between)?;
    } else if lexer.input.peek(1) != Some(b'!') {
        return Ok(false);
    } else if lexer.eat_word("#!fold-case") {
        lexer.input.directives.folds_case = true;
    } else if lexer.eat_word("#!no-fold-case") {
        lexer.input.directives.folds_case = false;
    } else if !flavour.is_strict && (lexer.eat_word("#!r6rs") || lexer.eat_word("#!chezscheme")) {
        lexer.input.directives.is_r6rs = true;
    } else {
        return Ok(!flavour.is_strict && lexer.eat_word("#!r7rs"));
    }
    Ok(true)
}

pub fn punctuation(
    lexer: &mut Lexer<'_, '_, '_>,
    first: u8,
    flavour: &Flavour,
) -> Result<Token, ReadError> {
    Tokens { lexer, flavour }.punctuation(first)
}

/// A number or the dot, or what `name` makes of any other word.
pub fn word(
    lexer: &mut Lexer<'_, '_, '_>,
    flavour: &Flavour,
    name: fn(&Lexer<'_, '_, '_>, &str) -> Result<Value, ReadError>,
) -> Result<Token, ReadError> {
    let mut tokens = Tokens { lexer, flavour };
    tokens.scan_word()?;
    let (lexer, word) = (&*tokens.lexer, tokens.lexer.lexeme());
    if word == "." {
        return Ok(Token::Dot);
    }
    if word.starts_with("?\\") && !word.contains(';') {
        return Err(lexer.refuse("starts a character of Emacs Lisp; use the `elisp` dialect, or put a symbol between bars"));
    }
    if matches!(word.as_bytes(), [b'0'..=b'9' | b'+' | b'-' | b'.', ..])
        && let Some(number) = lexer.number(flavour.is_strict || lexer.input.directives.is_r6rs)?
    {
        return Ok(Token::Atom(number));
    }
    name(lexer, &tokens.name(word)?).map(Token::Atom)
}

struct Tokens<'a, 'i, 't, 'r> {
    lexer: &'a mut Lexer<'i, 't, 'r>,
    flavour: &'a Flavour,
}

/// What comes before an escape such as `\x20` at the end of a text, and its digits.
fn split_hex_escape(text: &str) -> Option<(&str, &str)> {
    let front = text.trim_end_matches(|c: char| c.is_ascii_hexdigit());
    Some((front.strip_suffix("\\x")?, &text[front.len()..]))
        .filter(|(_, digits)| !digits.is_empty())
}

impl Tokens<'_, '_, '_, '_> {
    fn scan_word(&mut self) -> Result<(), ReadError> {
        loop {
            match self.lexer.scan_word()? {
                Some(b';') if split_hex_escape(self.lexer.lexeme()).is_some() => {
                    self.lexer.input.at += 1
                }
                // Other Schemes read `a|b|` as one symbol, and R7RS as two: neither should be guessed.
                Some(b'|') if !self.flavour.is_strict => {
                    return Err(self
                        .lexer
                        .refuse("runs into a `|`; add a space, or put the bars round all of it"));
                }
                _ => return Ok(()),
            }
        }
    }

    /// The name that a word stands for, with R6RS's escapes read.
    fn name<'w>(&self, word: &'w str) -> Result<Cow<'w, str>, ReadError> {
        if !word.contains(';') {
            return Ok(self.folded(word));
        }
        self.extension()?;
        let (escaped, end) = word.rsplit_once(';').unwrap_or_default();
        let mut name = String::new();
        for (front, digits) in escaped.split(';').filter_map(split_hex_escape) {
            name += &self.folded(front);
            name.push(
                from_code(digits, 16)
                    .ok_or_else(|| self.lexer.refuse("has an escape that is no character"))?,
            );
        }
        Ok(Cow::Owned(name + &self.folded(end)))
    }

    fn folded<'w>(&self, name: &'w str) -> Cow<'w, str> {
        if self.lexer.input.directives.folds_case {
            Cow::Owned(fold_case(name))
        } else {
            Cow::Borrowed(name)
        }
    }

    /// Fails in the strict dialect.
    fn extension(&self) -> Result<(), ReadError> {
        if self.flavour.is_strict {
            Err(self.lexer.refuse("is not R7RS; the `scheme` dialect reads it"))
        } else {
            Ok(())
        }
    }

    fn punctuation(&mut self, first: u8) -> Result<Token, ReadError> {
        match first {
            b'"' => {
                return self
                    .lexer
                    .quoted(b'"', self.flavour.escapes, |text| Token::Atom(text.into()));
            }
            b'|' => return self.barred(|name| Value::symbol(name)),
            _ => {}
        }
        if let Some(abbreviation) = self.lexer.abbreviation(&ABBREVIATIONS, first) {
            return if first == b'#' {
                self.extension().map(|()| abbreviation)
            } else {
                Ok(abbreviation)
            };
        }
        self.lexer.input.at += 1;
        match first {
            b'#' => self.after_hash(),
            b'[' => self.extension().map(|()| Token::Open(Opener::BracketList)),
            b']' => self.extension().map(|()| Token::Close(b']')),
            _ => Err(self.lexer.refuse("is reserved; for a list, use parentheses")),
        }
    }

    fn barred(&mut self, make: fn(&str) -> Value) -> Result<Token, ReadError> {
        let atom = self.lexer.quoted(b'|', self.flavour.escapes, make)?;
        // As in `scan_word`.
        if !self.flavour.is_strict && !self.lexer.is_at_delimiter() {
            return Err(self.lexer.refuse(
                "runs into the text after it; add a space, or put the bars round all of it",
            ));
        }
        Ok(Token::Atom(atom))
    }

    fn after_hash(&mut self) -> Result<Token, ReadError> {
        let input = &mut *self.lexer.input;
        if input.eat("(") {
            Ok(Token::Open(Opener::Vector))
        } else if input.eat("u8(") {
            Ok(Token::Open(Opener::Bytevector))
        } else if input.eat("vu8(") {
            self.extension().map(|()| Token::Open(Opener::Bytevector))
        } else if input.eat(";") {
            Ok(Token::DatumComment)
        } else if input.eat("\\") {
            self.character().map(|c| Token::Atom(c.into()))
        } else if input.eat(":") {
            self.keyword()
        } else if input.eat("{") {
            self.braced(|name| Value::symbol(name))
        } else {
            match input.peek(0) {
                None => {
                    Err(self.lexer.unfinished("`#` needs something after it, as in `#t` or `#(`"))
                }
                Some(b'0'..=b'9') => self.label(),
                Some(_) => self.hash_word().map(Token::Atom),
            }
        }
    }

    /// The rest of Guile's `#{a b}#`.
    fn braced(&mut self, make: fn(&str) -> Value) -> Result<Token, ReadError> {
        self.extension()?;
        let mut name = String::new();
        while !self.lexer.input.eat("}#") {
            let is_escaped = self.lexer.input.eat("\\");
            name.push(match self.lexer.input.next_char() {
                None => return Err(self.lexer.unfinished("this `#{` is never closed; add `}#`")),
                Some('x') if is_escaped => {
                    let (code, count) = self.lexer.digits(16, usize::MAX);
                    let c = char::from_u32(code).filter(|_| count > 0 && self.lexer.input.eat(";"));
                    c.ok_or_else(|| self.lexer.refuse("ends in an escape that is no character"))?
                }
                Some(c) => c,
            });
        }
        Ok(Token::Atom(make(&name)))
    }

    fn keyword(&mut self) -> Result<Token, ReadError> {
        self.extension()?;
        if self.lexer.input.peek(0) == Some(b'|') {
            return self.barred(|name| Value::keyword(name));
        }
        if self.lexer.input.eat("#{") {
            return self.braced(|name| Value::keyword(name));
        }
        self.scan_word()?;
        match &self.lexer.lexeme()[2..] {
            "" => Err(self.lexer.refuse("needs a name after it")),
            word => Ok(Token::Atom(Value::keyword(self.name(word)?))),
        }
    }

    fn label(&mut self) -> Result<Token, ReadError> {
        let lexer = &mut *self.lexer;
        lexer.input.skip_while(|byte| byte.is_ascii_digit());
        let number =
            lexer.lexeme()[1..].parse().map_err(|_| lexer.refuse("is too large for a label"))?;
        if lexer.input.eat("=") {
            Ok(Token::Label(number))
        } else if lexer.input.eat("#") && lexer.is_at_delimiter() {
            Ok(Token::Reference(number))
        } else {
            self.scan_word()?;
            Err(self.lexer.refuse("is not a label, which is written `#0=` or `#0#`"))
        }
    }

    fn hash_word(&mut self) -> Result<Value, ReadError> {
        self.scan_word()?;
        let word = &self.lexer.lexeme()[1..];
        let is = |name: &str| word.eq_ignore_ascii_case(name);
        if is("t") || is("true") || is("f") || is("false") {
            return Ok(word.starts_with(['t', 'T']).into());
        }
        if let Some(marker) = Marker::from_spelling(self.lexer.lexeme()) {
            return self.extension().map(|()| marker.into());
        }
        let number = self.lexer.number(true)?.ok_or_else(|| {
            self.lexer.refuse(
                if word.to_ascii_lowercase().starts_with(['b', 'o', 'd', 'x', 'e', 'i']) {
                    "is not a well-formed number"
                } else {
                    "is not known syntax; for a symbol, put it between bars"
                },
            )
        })?;
        self.lexer.count_growth(&number)?;
        Ok(number)
    }

    /// What follows `#\`.
    fn character(&mut self) -> Result<char, ReadError> {
        if self.lexer.input.eat_line_end() {
            return Ok('\n');
        }
        let is_delimiter = self.lexer.is_at_delimiter();
        let first = self
            .lexer
            .input
            .next_char()
            .ok_or_else(|| self.lexer.unfinished("`#\\` needs a character after it"))?;
        if is_delimiter || self.lexer.is_at_delimiter() {
            return Ok(first);
        }
        // Not `self.scan_word`: in `#\x41;`, the semicolon starts a comment.
        if self.lexer.scan_word()? == Some(b'|') {
            self.scan_word()?;
        }
        let name = &*self.folded(&self.lexer.lexeme()[2..]);
        lookup(&CHARACTER_NAMES, name)
            .or_else(|| from_code(name.strip_prefix(['x', 'X'])?, 16))
            .map_or_else(|| (self.flavour.character)(name), Ok)
            .map_err(|hint| self.lexer.refuse(format_args!("is not a character; {hint}")))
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
