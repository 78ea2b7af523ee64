//! What the lexer needs to know of a dialect.

use super::lexical::hazard;
use super::{Lexer, ReadError, Token};

/// A mark, and the symbol that heads the list of two that it stands for.
pub(crate) type Abbreviation = (&'static str, &'static str);

type Reading<A, T> = fn(&mut Lexer<'_, '_, '_>, A) -> Result<T, ReadError>;

pub(crate) struct Grammar {
    pub alphabet: Alphabet,
    /// Whether `#!/…` may come first.
    pub has_script_header: bool,
    /// At a [`Start::Comment`]: skips a comment or directive, if one is next. The flag is set
    /// between datums.
    pub skip_comment: Reading<bool, bool>,
    /// Reads a token that starts with this byte, which is next.
    pub punctuation: Reading<u8, Token>,
    /// Reads on in a word that may have been scanned in part.
    pub word: fn(&mut Lexer<'_, '_, '_>) -> Result<Token, ReadError>,
    /// Whether `0.50` remembers its number of decimals.
    pub keeps_decimals: bool,
    /// Whether a comment is a mark on the next form, which means something to a tool.
    pub is_cookie: fn(&str) -> bool,
}

/// What each byte does. Reading and writing go by the same.
pub(crate) struct Alphabet {
    pub classes: [Class; 256],
    pub starts: [Start; 256],
}

impl Alphabet {
    /// Whether a character may stand in a symbol without bars or escapes.
    #[inline]
    pub fn is_plain(&self, c: char) -> bool {
        if c.is_ascii() { self.classes[c as usize] == Class::Plain } else { hazard(c).is_none() }
    }
}

/// What a byte does in an atom without bars or quotes.
///
/// The numbers are such that a sum of up to 15 classes has the count of plain ones in its low bits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Class {
    Plain = 1,
    /// Read as part of the atom, but not portable: the printer puts such a symbol between bars.
    Tolerated = 0,
    /// Needs a closer look: a control character, or part of one beyond ASCII.
    Unusual = 16,
    Delimiter = 32,
    Space = 48,
}

/// What a token that starts with a byte can be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Start {
    /// If it is all plain bytes, only the symbol of that name.
    Symbol,
    /// If it is a [`PlainNumber`](super::lexical::PlainNumber), that; and otherwise a word.
    Number,
    Word,
    Punctuation,
    /// A comment, or else as `Punctuation`.
    Comment,
}

/// The table with `value` for each of `bytes`.
pub(crate) const fn assign<T: Copy>(mut table: [T; 256], mut bytes: &[u8], value: T) -> [T; 256] {
    while let [byte, rest @ ..] = bytes {
        (table[*byte as usize], bytes) = (value, rest);
    }
    table
}

pub(crate) const fn classes(delimiters: &[u8], tolerated: &[u8]) -> [Class; 256] {
    let (mut table, mut byte) = ([Class::Unusual; 256], b'!');
    while byte <= b'~' {
        (table[byte as usize], byte) = (Class::Plain, byte + 1);
    }
    let table = assign(table, b" \t\n\r\x0B\x0C", Class::Space);
    assign(assign(table, delimiters, Class::Delimiter), tolerated, Class::Tolerated)
}

/// The starts of a dialect in which the bytes that are not named here start `others`.
pub(crate) const fn starts(
    others: Start,
    words: &[u8],
    punctuation: &[u8],
    comments: &[u8],
) -> [Start; 256] {
    let table = assign(assign([others; 256], b"-0123456789", Start::Number), words, Start::Word);
    assign(assign(table, punctuation, Start::Punctuation), comments, Start::Comment)
}
