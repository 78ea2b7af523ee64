//! The tables that say what each byte means in a dialect.
//!
//! The lexer and the printer use the same tables. So the printer leaves a symbol bare only if the
//! lexer would read it back as that symbol.

use super::lexical::misleading_character;

pub(crate) struct Alphabet {
    pub classes: [Class; 256],
    pub starts: [Start; 256],
}

/// What a byte means within a word, which is an atom without quotes or bars.
///
/// The numbers serve [`Alphabet::count_plain`]: `Plain` is 1, and the others are multiples of 16.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Class {
    /// The byte is part of the word.
    Plain = 1,
    /// The byte is read as part of the word, but other readers may differ. So the printer puts a
    /// symbol with such a byte between bars.
    Tolerated = 0,
    /// The byte needs a closer look, as a control character or a part of a non-ASCII character
    /// does.
    Unusual = 16,
    /// The byte ends the word, and starts another token.
    Delimiter = 32,
    /// The byte ends the word, and is white space.
    Space = 48,
}

/// What the first byte of a token says about the token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Start {
    /// The token is a word. If all its bytes are plain, it is the symbol of that name.
    Symbol,
    /// The token is a word, and may well be a [`PlainNumber`](super::lexical::PlainNumber).
    Number,
    /// The token is a word that only the dialect can interpret.
    DialectWord,
    /// The token is something else, such as a string or an abbreviation.
    Punctuation,
    /// A comment may start here. If none does, this is as `Punctuation`.
    Comment,
}

impl Alphabet {
    /// Returns an alphabet in which every byte is plain. A minus sign or a digit starts a number,
    /// and any other byte has `usual_start`.
    pub const fn all_bytes(usual_start: Start) -> Self {
        Self { classes: [Class::Plain; 256], starts: [usual_start; 256] }
            .with_start(b"-0123456789", Start::Number)
    }

    /// As `all_bytes`, but only visible ASCII is plain. ASCII white space is space, and all other
    /// bytes are unusual.
    pub const fn visible_ascii(usual_start: Start) -> Self {
        Self { classes: [Class::Unusual; 256], ..Self::all_bytes(usual_start) }
            .with_class_from_to(b'!', b'~', Class::Plain)
            .with_class(b" \t\n\r\x0B\x0C", Class::Space)
    }

    /// Gives `class` to the bytes from `first` to `last`, inclusive.
    pub const fn with_class_from_to(mut self, first: u8, last: u8, class: Class) -> Self {
        let mut byte = first as usize;
        while byte <= last as usize {
            self.classes[byte] = class;
            byte += 1;
        }
        self
    }

    pub const fn with_class(mut self, mut bytes: &[u8], class: Class) -> Self {
        while let [byte, rest @ ..] = bytes {
            self.classes[*byte as usize] = class;
            bytes = rest;
        }
        self
    }

    pub const fn with_start(mut self, mut bytes: &[u8], start: Start) -> Self {
        while let [byte, rest @ ..] = bytes {
            self.starts[*byte as usize] = start;
            bytes = rest;
        }
        self
    }

    #[inline(always)]
    pub fn class_of(&self, byte: u8) -> Class {
        self.classes[usize::from(byte)]
    }

    #[inline(always)]
    pub fn start_of(&self, byte: u8) -> Start {
        self.starts[usize::from(byte)]
    }

    /// Returns whether a character may appear in a symbol without bars or escapes.
    #[inline]
    pub fn is_plain(&self, c: char) -> bool {
        if c.is_ascii() {
            self.class_of(c as u8) == Class::Plain
        } else {
            misleading_character(c).is_none()
        }
    }

    /// Counts the plain bytes among at most 15 bytes.
    ///
    /// This adds up the numbers of the classes, which needs no branch. Each plain byte adds 1 and
    /// each other byte adds a multiple of 16, so the remainder modulo 16 is the count.
    #[inline(always)]
    pub fn count_plain(&self, bytes: &[u8]) -> usize {
        let mut sum = 0_u8;
        for &byte in bytes {
            sum = sum.wrapping_add(self.class_of(byte) as u8);
        }
        usize::from(sum % 16)
    }
}
