//! Turns Rust's tokens back into Scheme text, for the Scheme reader.
//!
//! Rust's lexer splits `set-car!` into four tokens. So tokens that touch in the source are glued
//! into one *word*. Each finished word or bracket is added to the text as a *piece*, with a space:
//!
//! ```text
//! (set-car! x ,{ 1 + 1 })   becomes   ( set-car! x , hole )
//! ```
//!
//! A *hole* is a group of Rust code. A *mark* is a prefix such as `,` or `#;`. A *forwarded*
//! fragment is one that `macro_rules!` has passed on, in a group with `Delimiter::None`. A symbol
//! *between bars*, such as `|a (b)|`, is one word, although it has spaces and brackets in it.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree, token_stream};
use syn::{Error, Result};

use super::pieces::PieceText;
use super::rust_literal;
use super::spacing::{self, Gap, punct};

/// Whether the datum may hold Rust code.
#[derive(Clone, Copy, PartialEq)]
pub enum Holes {
    Refused,
    Allowed,
}

/// What the next token is part of.
#[derive(Clone, Copy)]
enum State {
    Datum,
    /// A `|symbol|` that is still open. Its spaces count, so the span of its last token is kept.
    BetweenBars {
        previous_span: Span,
    },
    /// A `#| … |#` comment, which the reader will skip. Comments nest, and `depth` of them are open.
    BlockComment {
        depth: usize,
    },
}

/// Tokens that touch, and are not yet in the text.
#[derive(Default)]
struct Word {
    tokens: Vec<TokenTree>,
    spelling: String,
}

impl Word {
    fn is_unquote(&self) -> bool {
        matches!(&*self.spelling, "," | ",@")
    }

    /// Whether this is a complete `,`, `,@`, `#;` or label such as `#0=`. A `,` before `@` is not complete.
    fn is_mark_that_ends_before(&self, next_spelling: &str) -> bool {
        let is_label = self.spelling.starts_with('#') && self.spelling.ends_with('=');
        match &*self.spelling {
            "," => next_spelling != "@",
            ",@" | "#;" => true,
            _ => is_label,
        }
    }

    /// Whether a `(` after this word opens a vector or a bytevector.
    fn is_vector_prefix(&self) -> bool {
        matches!(&*self.spelling.to_lowercase(), "#" | "#u8" | "#vu8")
    }

    /// Whether this word and the group are `#[doc = …]` or `#![doc = …]`, as Rust passes on `///`.
    fn starts_doc_comment(&self, group: &Group) -> bool {
        group.delimiter() == Delimiter::Bracket
            && self.spelling.ends_with(['#', '!'])
            && group.stream().to_string().starts_with("doc =")
    }

    /// Returns the Scheme text of the word. That is its spelling, except that a Rust literal is
    /// translated, as from `0xFF` to `255`. Fails for a word that ends in a comma, as in `(a, b)`.
    fn scheme_text(&self) -> Result<String> {
        match &self.tokens[..] {
            [TokenTree::Literal(literal)] => rust_literal::scheme_text(literal),
            [sign, TokenTree::Literal(literal)] if matches!(punct(sign), Some('+' | '-')) => {
                rust_literal::signed_scheme_text(&sign.to_string(), literal)
            }
            // `#,` is the abbreviation of `unsyntax`, so its comma is no mistake.
            _ if self.spelling == "#," => Ok(self.spelling.clone()),
            [_first, .., comma] if punct(comma) == Some(',') => {
                let message = "Scheme separates elements with spaces, and not with commas; remove \
                               this comma, or move it next to the value that it unquotes";
                Err(Error::new(comma.span(), message))
            }
            _ => Ok(self.spelling.clone()),
        }
    }
}

/// A list or vector whose tokens are being glued.
struct OpenGroup {
    remaining: token_stream::IntoIter,
    /// The closing bracket and its span. The macro's own arguments have none.
    closer: Option<(&'static str, Span)>,
}

/// Returns the Scheme text for the tokens. It keeps its own stack, since a literal may be very deep.
pub fn glue(tokens: &[TokenTree], holes: Holes) -> Result<PieceText> {
    let arguments = TokenStream::from_iter(tokens.iter().cloned());
    let mut gluer = Gluer {
        output: PieceText::default(),
        word: Word::default(),
        state: State::Datum,
        open_groups: vec![OpenGroup { remaining: arguments.into_iter(), closer: None }],
        holes,
    };
    while let Some(innermost) = gluer.open_groups.last_mut() {
        match innermost.remaining.next().map(unwrap_forwarded) {
            Some(TokenTree::Group(group)) => gluer.add_group(group)?,
            Some(token) => gluer.add_token(token)?,
            None => {
                if let Some((bracket, span)) = innermost.closer {
                    gluer.add_bracket(bracket, span)?;
                }
                gluer.open_groups.pop();
            }
        }
    }
    gluer.finish_word()?;
    Ok(gluer.output)
}

/// Takes a single token out of the invisible groups that `macro_rules!` has put around it.
pub fn unwrap_forwarded(mut token: TokenTree) -> TokenTree {
    while let TokenTree::Group(group) = &token
        && group.delimiter() == Delimiter::None
        && let [only] = &Vec::from_iter(group.stream())[..]
    {
        token = only.clone();
    }
    token
}

struct Gluer {
    output: PieceText,
    word: Word,
    state: State,
    /// The groups around the next token, with the innermost last.
    open_groups: Vec<OpenGroup>,
    holes: Holes,
}

impl Gluer {
    /// Adds a group of Rust code or a forwarded fragment, or opens a list.
    fn add_group(&mut self, group: Group) -> Result<()> {
        if self.word.starts_doc_comment(&group) {
            let message =
                "a doc comment is not allowed inside a datum; start the comment with `//`";
            return Err(Error::new(group.span(), message));
        }
        let follows_unquote = self.holes == Holes::Allowed && self.word.is_unquote();
        match group.delimiter() {
            Delimiter::Brace => self.add_hole(group),
            // `,(a + b)` and `,$expression` are Rust code too.
            Delimiter::Parenthesis | Delimiter::None if follows_unquote => self.add_hole(group),
            Delimiter::None => self.add_forwarded(&group),
            Delimiter::Parenthesis => self.open_list(&group, "(", ")"),
            Delimiter::Bracket => self.open_list(&group, "[", "]"),
        }
    }

    /// Adds the opening bracket of a list, and makes its tokens the next to be glued.
    fn open_list(&mut self, group: &Group, opener: &str, closer: &'static str) -> Result<()> {
        self.add_bracket(opener, group.span_open())?;
        let closer = Some((closer, group.span_close()));
        self.open_groups.push(OpenGroup { remaining: group.stream().into_iter(), closer });
        Ok(())
    }

    /// Adds a name, a literal or a punctuation character.
    ///
    /// Between bars, the token joins the open symbol. Elsewhere, a string or character is a word by
    /// itself, and any other token continues the current word or starts a new one.
    fn add_token(&mut self, token: TokenTree) -> Result<()> {
        let spelling = token.to_string();
        let is_string_or_char =
            matches!(token, TokenTree::Literal(_)) && !rust_literal::is_number(&spelling);
        if let State::BetweenBars { previous_span } = self.state {
            // Rust's lexer gives quotes a meaning of its own, so `|a "b"|` and `|a 'b|` are refused.
            let has_quote = is_string_or_char || spelling == "'";
            if has_quote {
                return Err(error_between_bars(token.span()));
            }
            return self.add_between_bars(previous_span, &spelling, token.span());
        }
        if is_string_or_char {
            return self.add_whole_word(Word { tokens: vec![token], spelling });
        }
        if !self.continues_word(&token, &spelling)? {
            self.finish_word()?;
        }
        self.state = self.state_after(&spelling, token.span())?;
        self.word.spelling.push_str(&spelling);
        self.word.tokens.push(token);
        Ok(())
    }

    /// Adds a word that is separate from its neighbours even if it touches them, such as a string.
    fn add_whole_word(&mut self, word: Word) -> Result<()> {
        self.finish_word()?;
        self.word = word;
        self.finish_word()
    }

    /// Whether the token belongs to the current word. Fails if its position cannot decide that.
    fn continues_word(&self, token: &TokenTree, spelling: &str) -> Result<bool> {
        let Some(previous) = self.word.tokens.last() else { return Ok(false) };
        // What follows a mark is a word of its own, so that it can be a Rust literal or variable.
        if self.word.is_mark_that_ends_before(spelling) {
            return Ok(false);
        }
        match spacing::between(previous, token) {
            Gap::Touching => Ok(true),
            Gap::Space => Ok(false),
            Gap::Unknown => {
                let word = &self.word.spelling;
                let message = format!(
                    "cannot tell `{word}{spelling}` from `{word} {spelling}`, because another macro \
                     generated these tokens; pass the datum as `text: \"…\"`"
                );
                Err(Error::new(token.span(), message))
            }
        }
    }

    /// Returns the state after the token with this spelling, which is about to join the current word.
    /// The caller has already dealt with tokens between bars.
    ///
    /// `#|` opens a comment, and comments nest. `|#` closes one. Any other `|` opens a symbol.
    fn state_after(&self, spelling: &str, span: Span) -> Result<State> {
        let word_so_far = &self.word.spelling;
        let opens_comment = word_so_far.ends_with('#') && spelling == "|";
        let closes_comment = word_so_far.ends_with('|') && spelling == "#";
        // `;` starts a line comment, except in `#;`, which comments out one datum.
        let opens_line_comment = spelling == ";" && word_so_far != "#";
        Ok(match self.state {
            State::BlockComment { depth } if opens_comment => {
                State::BlockComment { depth: depth + 1 }
            }
            State::BlockComment { depth: 1 } if closes_comment => State::Datum,
            State::BlockComment { depth } if closes_comment => {
                State::BlockComment { depth: depth - 1 }
            }
            State::Datum if opens_comment => State::BlockComment { depth: 1 },
            State::Datum if spelling == "|" => State::BetweenBars { previous_span: span },
            // A line comment is refused, because the text gets no line break to end it.
            State::Datum if opens_line_comment => {
                let message = "`;` does not start a comment inside a macro; write `//`, or pass \
                               the datum as `text: \"…\"`";
                return Err(Error::new(span, message));
            }
            unchanged => unchanged,
        })
    }

    /// Adds a token to an open `|symbol|`, with a space if the source has one before the token.
    fn add_between_bars(&mut self, previous_span: Span, spelling: &str, span: Span) -> Result<()> {
        match spacing::columns_between(previous_span, span) {
            Some(0) => {}
            Some(1) => self.word.spelling.push(' '),
            // A wider gap could hold spaces, a tab or a Rust comment, so the symbol's name is unknown.
            _ => return Err(error_between_bars(span)),
        }
        self.word.spelling.push_str(spelling);
        let closes_symbol = spelling == "|";
        self.state =
            if closes_symbol { State::Datum } else { State::BetweenBars { previous_span: span } };
        Ok(())
    }

    /// Ends the current word and adds a bracket. Between bars, the bracket joins the symbol instead.
    fn add_bracket(&mut self, bracket: &str, span: Span) -> Result<()> {
        if let State::BetweenBars { previous_span } = self.state {
            return self.add_between_bars(previous_span, bracket, span);
        }
        let opens_vector = bracket == "(" && self.word.is_vector_prefix();
        self.finish_word()?;
        if opens_vector {
            // The reader needs `#(`, and not `# (`.
            self.output.remove_last_space();
        }
        self.output.push_text_only(bracket, span);
        Ok(())
    }

    /// Ends the current word and adds a group of Rust code. Fails where no Rust code can be.
    fn add_hole(&mut self, code: Group) -> Result<()> {
        if self.holes == Holes::Refused {
            let message = "a `scheme!` literal cannot contain Rust code; use `quasiquote!`, and \
                           write `,{…}`";
            return Err(Error::new(code.span(), message));
        }
        if let State::BetweenBars { .. } = self.state {
            return Err(error_between_bars(code.span()));
        }
        self.finish_word()?;
        self.output.push_hole(code.into());
        Ok(())
    }

    /// Adds what `macro_rules!` has substituted for a variable such as `$x`, where a datum is expected.
    ///
    /// `-1` and `'a` each become one word, an empty fragment adds nothing, and others such as `a + b` are
    /// errors. A fragment of one token never arrives here, because [`unwrap_forwarded`] has unwrapped it.
    fn add_forwarded(&mut self, fragment: &Group) -> Result<()> {
        self.finish_word()?;
        let tokens = Vec::from_iter(fragment.stream().into_iter().map(unwrap_forwarded));
        let is_allowed = tokens.is_empty() || is_negated_or_quoted_atom(&tokens);
        if !is_allowed {
            let message = "this Rust expression is not a datum; to insert its value, use \
                           `quasiquote!` and put a comma before it";
            return Err(Error::new(fragment.span(), message));
        }
        let spelling = tokens.iter().map(ToString::to_string).collect();
        self.word = Word { tokens, spelling };
        self.finish_word()
    }

    /// Moves the current word, if there is one, to the output.
    fn finish_word(&mut self) -> Result<()> {
        let word = std::mem::take(&mut self.word);
        let Some(first) = word.tokens.first() else { return Ok(()) };
        let span = first.span();
        // A comment may hold any text, so its words are neither translated nor checked.
        let is_comment = matches!(self.state, State::BlockComment { .. });
        let text = if is_comment { word.spelling } else { word.scheme_text()? };
        let piece = self.output.push(&text, span, word.tokens);
        piece.is_comment = is_comment;
        Ok(())
    }
}

/// Whether the tokens are `-` or `'` and then one literal or name, as `-1` and `'a` are.
fn is_negated_or_quoted_atom(tokens: &[TokenTree]) -> bool {
    let [prefix, TokenTree::Literal(_) | TokenTree::Ident(_)] = tokens else { return false };
    matches!(punct(prefix), Some('-' | '\''))
}

/// Returns the error for a token that a `|symbol|` cannot contain, or for too wide a gap before it.
fn error_between_bars(span: Span) -> Error {
    let message = "a `|symbol|` is still open here; close it with `|`, or if the symbol contains \
                   quotes or several spaces in a row, pass the datum as `text: \"…\"`";
    Error::new(span, message)
}
