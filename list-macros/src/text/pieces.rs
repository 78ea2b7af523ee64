//! Scheme text that remembers which Rust tokens each piece of it came from.

use std::ops::Range;

use proc_macro2::{Span, TokenTree};

/// One atom, bracket or mark such as `,@`.
pub struct Piece {
    /// Where the piece is in the text.
    pub range: Range<usize>,
    pub span: Span,
    /// The tokens of an atom or mark, or the one group of a hole. A bracket has none, and nor has
    /// a piece that the fallback has made up.
    pub tokens: Vec<TokenTree>,
    /// Whether the piece is inside `#| … |#`.
    pub is_comment: bool,
}

#[derive(Default)]
pub struct PieceText {
    /// The pieces, each followed by a space.
    pub text: String,
    pub pieces: Vec<Piece>,
}

impl PieceText {
    /// Appends a piece, and returns it.
    pub fn push(&mut self, text: &str, span: Span, tokens: Vec<TokenTree>) -> &mut Piece {
        let range = self.text.len()..self.text.len() + text.len();
        self.text.push_str(text);
        self.text.push(' ');
        self.pieces.push(Piece { range, span, tokens, is_comment: false });
        self.pieces.last_mut().expect("a piece has just been pushed")
    }

    /// Appends a piece that cannot be a Rust variable, literal or expression, such as a bracket.
    ///
    /// No later stage needs the tokens of such a piece, so only its text and its span are kept.
    pub fn push_text_only(&mut self, text: &str, span: Span) {
        self.push(text, span, Vec::new());
    }

    /// Appends a group of Rust code. The reader sees the symbol `hole`, and the piece keeps the code.
    pub fn push_hole(&mut self, code: TokenTree) {
        self.push("hole", code.span(), vec![code]);
    }

    /// Removes the space after the last piece, so that the next piece touches it.
    pub fn remove_last_space(&mut self) {
        self.text.pop();
    }

    pub fn text_of(&self, piece: &Piece) -> &str {
        &self.text[piece.range.clone()]
    }
}
