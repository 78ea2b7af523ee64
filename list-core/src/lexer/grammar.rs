//! What the lexer needs to know about a dialect.

use super::{Alphabet, Lexer, ReadError, SkippedText, Token};

pub(crate) struct Grammar {
    pub alphabet: Alphabet,
    /// Whether a text may start with a script header, such as `#!/usr/bin/guile`.
    pub has_script_header: bool,
    /// Skips the comment or directive at the cursor, and returns whether there was one. It is
    /// called at a byte that is a [`Start::Comment`](super::Start::Comment).
    pub skip_comment: fn(&mut Lexer<'_, '_>, SkippedText) -> Result<bool, ReadError>,
    /// Reads a token that is no word. It is given the token's first byte, which is at the cursor.
    pub read_punctuation: fn(&mut Lexer<'_, '_>, u8) -> Result<Token, ReadError>,
    /// Reads a word. The cursor may already be past some or all of it.
    pub read_word: fn(&mut Lexer<'_, '_>) -> Result<Token, ReadError>,
    /// Whether a float such as `0.50` remembers its number of decimals.
    pub keeps_decimals: bool,
    /// Returns whether a comment tells a tool something about the next form, as Emacs's
    /// `;;;###autoload` cookie does.
    pub is_cookie: fn(&str) -> bool,
}

/// A short way to write a list of two elements. With the mark `'` and the symbol `quote`, `'a`
/// stands for `(quote a)`.
pub(crate) struct Abbreviation {
    pub mark: &'static str,
    pub symbol: &'static str,
}
