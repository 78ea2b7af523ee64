//! Turns Rust's tokens back into Scheme text.
//!
//! Rust's lexer splits `set-car!` into four tokens. So tokens that touch in the source are glued
//! into one *word*, and each finished word or bracket becomes a *piece* of the text:
//!
//! ```text
//! (set-car! x ,{ 1 + 1 })   becomes   ( set-car! x , hole )
//! ```
//!
//! A *hole* is a group of Rust code. A *mark* is a prefix such as `,` or `#;`. A *forwarded*
//! fragment is one that `macro_rules!` has passed on, wrapped in an invisible group.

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
    /// A `|symbol|` that is still open. Its spaces count, so the latest token's span is kept.
    BetweenBars {
        latest: Span,
    },
    /// A `#| … |#` comment, within `depth` of them. The reader will skip it.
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

    /// Whether this is a whole mark, which the token spelled `next` does not continue.
    fn is_mark_before(&self, next: &str) -> bool {
        let is_label = self.spelling.starts_with('#') && self.spelling.ends_with('=');
        match &*self.spelling {
            "," => next != "@",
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

    /// Returns the Scheme text of the word, in which a Rust literal means what it means in Rust.
    fn scheme_text(&self) -> Result<String> {
        match &self.tokens[..] {
            [TokenTree::Literal(literal)] => rust_literal::scheme_text(literal),
            [sign, TokenTree::Literal(literal)] if matches!(punct(sign), Some('+' | '-')) => {
                rust_literal::signed_scheme_text(&sign.to_string(), literal)
            }
            // `#,` is the abbreviation of `unsyntax`, and the only word that may end in a comma.
            [_, .., comma] if punct(comma) == Some(',') && self.spelling != "#," => {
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
    let mut gluer =
        Gluer { output: PieceText::default(), word: Word::default(), state: State::Datum, holes };
    let arguments = TokenStream::from_iter(tokens.iter().cloned());
    let mut open_groups = vec![OpenGroup { remaining: arguments.into_iter(), closer: None }];
    while let Some(innermost) = open_groups.last_mut() {
        match innermost.remaining.next().map(unwrap_forwarded) {
            Some(TokenTree::Group(group)) => {
                if let Some(opened) = gluer.add_group(group)? {
                    open_groups.push(opened);
                }
            }
            Some(token) => gluer.add_token(token)?,
            None => {
                if let Some((bracket, span)) = innermost.closer {
                    gluer.add_bracket(bracket, span)?;
                }
                open_groups.pop();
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
    holes: Holes,
}

impl Gluer {
    /// Adds a hole or a forwarded fragment; or opens a list, and returns that for the caller to fill.
    fn add_group(&mut self, group: Group) -> Result<Option<OpenGroup>> {
        if self.word.starts_doc_comment(&group) {
            let message =
                "a doc comment is not allowed inside a datum; start the comment with `//`";
            return Err(Error::new(group.span(), message));
        }
        let is_unquoted = self.holes == Holes::Allowed && self.word.is_unquote();
        match group.delimiter() {
            Delimiter::Brace => self.add_hole(group)?,
            Delimiter::Parenthesis | Delimiter::None if is_unquoted => self.add_hole(group)?,
            Delimiter::None => self.add_forwarded(&group)?,
            Delimiter::Parenthesis => return self.open(&group, "(", ")").map(Some),
            Delimiter::Bracket => return self.open(&group, "[", "]").map(Some),
        }
        Ok(None)
    }

    fn open(&mut self, group: &Group, opener: &str, closer: &'static str) -> Result<OpenGroup> {
        self.add_bracket(opener, group.span_open())?;
        let closer = Some((closer, group.span_close()));
        Ok(OpenGroup { remaining: group.stream().into_iter(), closer })
    }

    /// Adds a token that is not a group, either to the current word or as the start of a new one.
    fn add_token(&mut self, token: TokenTree) -> Result<()> {
        let spelling = token.to_string();
        let is_string_or_char =
            matches!(token, TokenTree::Literal(_)) && !rust_literal::is_number(&spelling);
        if let State::BetweenBars { latest } = self.state {
            // Rust's lexer treats quotes specially, so the text around them cannot be rebuilt.
            if is_string_or_char || spelling == "'" {
                return Err(unclosed_bars(token.span()));
            }
            return self.add_between_bars(latest, &spelling, token.span());
        }
        if is_string_or_char || !self.continues_word(&token, &spelling)? {
            self.finish_word()?;
        }
        self.state = self.state_after(&spelling, token.span())?;
        self.word.spelling.push_str(&spelling);
        self.word.tokens.push(token);
        if is_string_or_char {
            self.finish_word()?;
        }
        Ok(())
    }

    /// Whether the token belongs to the current word. Fails if its position cannot decide that.
    fn continues_word(&self, token: &TokenTree, spelling: &str) -> Result<bool> {
        let Some(previous) = self.word.tokens.last() else { return Ok(false) };
        // What follows a mark is a word of its own, so that it can be a Rust literal or variable.
        if self.word.is_mark_before(spelling) {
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

    /// Returns the state after a token outside bars: `#|` opens a comment, `|#` closes one, and any
    /// other `|` opens a symbol. The token is not yet in the current word.
    fn state_after(&self, token: &str, span: Span) -> Result<State> {
        let opens_comment = token == "|" && self.word.spelling.ends_with('#');
        let closes_comment = token == "#" && self.word.spelling.ends_with('|');
        let opens_line_comment = token == ";" && self.word.spelling != "#";
        Ok(match self.state {
            State::BlockComment { depth } if opens_comment => {
                State::BlockComment { depth: depth + 1 }
            }
            State::BlockComment { depth: 1 } if closes_comment => State::Datum,
            State::BlockComment { depth } if closes_comment => {
                State::BlockComment { depth: depth - 1 }
            }
            State::Datum if opens_comment => State::BlockComment { depth: 1 },
            State::Datum if token == "|" => State::BetweenBars { latest: span },
            State::Datum if opens_line_comment => {
                let message = "`;` does not start a comment inside a macro; write `//`, or pass \
                               the datum as `text: \"…\"`";
                return Err(Error::new(span, message));
            }
            unchanged => unchanged,
        })
    }

    /// Adds a token to an open `|symbol|`, with a space if one separates it from the `latest` token.
    fn add_between_bars(&mut self, latest: Span, spelling: &str, span: Span) -> Result<()> {
        match spacing::columns_between(latest, span) {
            Some(0) => {}
            Some(1) => self.word.spelling.push(' '),
            // A wider gap could be spaces, a tab or a Rust comment.
            _ => return Err(unclosed_bars(span)),
        }
        self.word.spelling.push_str(spelling);
        self.state =
            if spelling == "|" { State::Datum } else { State::BetweenBars { latest: span } };
        Ok(())
    }

    fn add_bracket(&mut self, bracket: &str, span: Span) -> Result<()> {
        if let State::BetweenBars { latest } = self.state {
            return self.add_between_bars(latest, bracket, span);
        }
        let opens_vector = bracket == "(" && self.word.is_vector_prefix();
        self.finish_word()?;
        if opens_vector {
            // The reader needs `#(`, and not `# (`.
            self.output.remove_last_space();
        }
        self.output.push(bracket, span, Vec::new());
        Ok(())
    }

    fn add_hole(&mut self, code: Group) -> Result<()> {
        if self.holes == Holes::Refused {
            let message = "a `scheme!` literal cannot contain Rust code; use `quasiquote!`, and \
                           write `,{…}`";
            return Err(Error::new(code.span(), message));
        }
        if let State::BetweenBars { .. } = self.state {
            return Err(unclosed_bars(code.span()));
        }
        self.finish_word()?;
        self.output.push_hole(code.into());
        Ok(())
    }

    /// Adds a forwarded fragment of several tokens, which must be one datum: `-1` is, and `a + b` is not.
    fn add_forwarded(&mut self, fragment: &Group) -> Result<()> {
        self.finish_word()?;
        let tokens = Vec::from_iter(fragment.stream().into_iter().map(unwrap_forwarded));
        let is_datum = match &tokens[..] {
            [] => true,
            [sign_or_quote, TokenTree::Literal(_) | TokenTree::Ident(_)] => {
                matches!(punct(sign_or_quote), Some('-' | '\''))
            }
            _ => false,
        };
        if !is_datum {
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
        let is_comment = matches!(self.state, State::BlockComment { .. });
        let text = if is_comment { word.spelling } else { word.scheme_text()? };
        let piece = self.output.push(&text, span, word.tokens);
        piece.is_comment = is_comment;
        Ok(())
    }
}

fn unclosed_bars(span: Span) -> Error {
    let message = "a `|symbol|` is still open here; close it with `|`, or if the symbol contains \
                   quotes or several spaces in a row, pass the datum as `text: \"…\"`";
    Error::new(span, message)
}
