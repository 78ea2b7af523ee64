//! Turning Rust's tokens back into Scheme text, for the one reader to read.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use syn::{Error, Result};

use super::call::Call;
use super::rust_literal;
use super::spacing::{self, Gap};

/// The tokens that became the text from `offset` on.
pub struct Piece {
    pub offset: usize,
    pub span: Span,
    /// Those of one atom or mark, or the one group of a hole. None for a bracket.
    pub tokens: Vec<TokenTree>,
}

/// Whether groups may hold Rust. Such a group is a hole, and stands in the text as a symbol.
#[derive(Clone, Copy, PartialEq)]
pub enum Holes {
    Refused,
    Allowed,
}

#[derive(Default)]
pub struct Glued {
    pub text: String,
    pub pieces: Vec<Piece>,
}

impl Glued {
    pub fn push(&mut self, text: &str, span: Span, tokens: Vec<TokenTree>) {
        self.pieces.push(Piece { offset: self.text.len(), span, tokens });
        self.text.extend([text, " "]);
    }
}

pub fn glue(call: &Call, tokens: &[TokenTree], holes: Holes) -> Result<Glued> {
    let mut gluer = Gluer {
        call,
        glued: Glued::default(),
        word: Vec::new(),
        spelling: String::new(),
        in_bars: None,
        comment_depth: 0,
    };
    let mut groups =
        vec![(TokenStream::from_iter(tokens.iter().cloned()).into_iter(), None::<Group>)];
    while let Some((rest, _)) = groups.last_mut() {
        let Some(token) = rest.next().map(unwrap_forwarded) else {
            if let Some((_, Some(group))) = groups.pop() {
                gluer.bracket(
                    if group.delimiter() == Delimiter::Bracket { "]" } else { ")" },
                    group.span_close(),
                )?;
            }
            continue;
        };
        let TokenTree::Group(group) = token else {
            gluer.token(token)?;
            continue;
        };
        let is_unquoted = holes == Holes::Allowed && matches!(&*gluer.spelling, "," | ",@");
        match group.delimiter() {
            Delimiter::Brace if holes == Holes::Refused => {
                return Err(Error::new(
                    group.span(),
                    "a literal cannot hold Rust code; use `quasiquote!`, with `,{…}`",
                ));
            }
            Delimiter::Brace => gluer.hole(group)?,
            Delimiter::Parenthesis | Delimiter::None if is_unquoted => gluer.hole(group)?,
            Delimiter::None => gluer.forwarded(&group)?,
            Delimiter::Bracket
                if gluer.spelling.ends_with(['#', '!'])
                    && group.stream().to_string().starts_with("doc =") =>
            {
                return Err(Error::new(
                    group.span(),
                    "a doc comment cannot stand in a datum; start it with `//` alone",
                ));
            }
            delimiter => {
                gluer.bracket(
                    if delimiter == Delimiter::Bracket { "[" } else { "(" },
                    group.span_open(),
                )?;
                groups.push((group.stream().into_iter(), Some(group)));
            }
        }
    }
    gluer.end_word()?;
    Ok(gluer.glued)
}

/// Takes one token out of the invisible groups that `macro_rules!` has put round it.
pub fn unwrap_forwarded(mut token: TokenTree) -> TokenTree {
    while let TokenTree::Group(group) = &token
        && group.delimiter() == Delimiter::None
        && let Ok([only]) = <[TokenTree; 1]>::try_from(Vec::from_iter(group.stream()))
    {
        token = only;
    }
    token
}

struct Gluer<'a> {
    call: &'a Call,
    glued: Glued,
    /// Tokens that touch, and are not yet in the text.
    word: Vec<TokenTree>,
    spelling: String,
    /// The latest token of a `|symbol|` that is still open.
    in_bars: Option<Span>,
    comment_depth: usize,
}

impl Gluer<'_> {
    fn token(&mut self, token: TokenTree) -> Result<()> {
        let spelling = token.to_string();
        let is_quoted =
            matches!(token, TokenTree::Literal(_)) && !rust_literal::is_number(&spelling);
        if self.in_bars.is_some() {
            return self.barred(&spelling, token.span(), is_quoted);
        }
        // What a mark stands before is a word of its own, so that it can be a Rust literal or a name.
        let ends_in_mark = matches!(&*self.spelling, ",@" | "#;")
            || self.spelling == "," && spelling != "@"
            || self.spelling.starts_with('#') && self.spelling.ends_with('=');
        let gap = match self.word.last() {
            Some(last) if !is_quoted && !ends_in_mark => spacing::between(last, &token),
            _ => Gap::Space,
        };
        match gap {
            Gap::None => {}
            Gap::Space => self.end_word()?,
            Gap::Unknown => {
                let message = format!(
                    "cannot tell `{0}{spelling}` from `{0} {spelling}` in \
                     generated tokens; pass the datum as `text: \"…\"`",
                    self.spelling
                );
                return Err(Error::new(token.span(), message));
            }
        }
        match &*spelling {
            "|" if self.spelling.ends_with('#') => self.comment_depth += 1,
            "#" if self.comment_depth > 0 && self.spelling.ends_with('|') => {
                self.comment_depth -= 1
            }
            _ if self.comment_depth > 0 => {}
            "|" => self.in_bars = Some(token.span()),
            ";" if self.spelling != "#" => {
                return Err(Error::new(
                    token.span(),
                    "`;` starts no comment among Rust tokens; use `//`, or `text:`",
                ));
            }
            _ => {}
        }
        self.spelling.push_str(&spelling);
        self.word.push(token);
        if is_quoted { self.end_word() } else { Ok(()) }
    }

    /// Adds to a `|symbol|`, in which every space counts.
    fn barred(&mut self, spelling: &str, span: Span, is_quoted: bool) -> Result<()> {
        let columns = self
            .in_bars
            .filter(|_| !is_quoted && spelling != "'")
            .and_then(|last| spacing::columns_between(last, span));
        match columns {
            Some(0) => {}
            Some(1) => self.spelling.push(' '),
            _ => {
                return Err(Error::new(
                    span,
                    "close the `|` before this; quotes or runs of space between bars need `text:`",
                ));
            }
        }
        self.spelling.push_str(spelling);
        self.in_bars = (spelling != "|").then_some(span);
        Ok(())
    }

    fn bracket(&mut self, bracket: &str, span: Span) -> Result<()> {
        if self.in_bars.is_some() {
            return self.barred(bracket, span, false);
        }
        let opens_vector =
            bracket == "(" && matches!(&*self.spelling.to_lowercase(), "#" | "#u8" | "#vu8");
        self.end_word()?;
        if matches!(bracket, "(" | "[") && self.ends_in_operand() {
            self.warn_if_touching(span);
        }
        if opens_vector {
            self.glued.text.pop();
        }
        self.glued.push(bracket, span, Vec::new());
        Ok(())
    }

    /// Whether the text ends in a name or a hole after a comma.
    fn ends_in_operand(&self) -> bool {
        let [.., mark, operand] = &self.glued.pieces[..] else { return false };
        matches!(&self.glued.text[mark.offset..operand.offset], ", " | ",@ ")
            && matches!(operand.tokens[..], [TokenTree::Ident(_) | TokenTree::Group(_)])
    }

    /// Warns of `,xs[0]` and `"a".len()`, each of which is several elements.
    fn warn_if_touching(&self, next: Span) {
        if self.glued.pieces.last().is_some_and(|last| spacing::touch(last.span, next)) {
            let note = "this starts another element; for a Rust expression, write `,{…}` round \
                        all of it in `quasiquote!`, or else add a space";
            self.call.warn("expression_without_braces", next, note);
        }
    }

    fn hole(&mut self, group: Group) -> Result<()> {
        if self.in_bars.is_some() {
            return self.barred("{", group.span(), true);
        }
        self.end_word()?;
        self.glued.push("hole", group.span(), vec![group.into()]);
        Ok(())
    }

    /// A fragment from another macro is one datum: a negative number is, and `a + b` is not.
    fn forwarded(&mut self, group: &Group) -> Result<()> {
        self.end_word()?;
        match &Vec::from_iter(group.stream().into_iter().map(unwrap_forwarded))[..] {
            [] => Ok(()),
            tokens @ [TokenTree::Punct(sign), TokenTree::Literal(_) | TokenTree::Ident(_)]
                if matches!(sign.as_char(), '-' | '\'') =>
            {
                self.spelling = tokens.iter().map(ToString::to_string).collect();
                self.word = tokens.to_vec();
                self.end_word()
            }
            _ => Err(Error::new(
                group.span(),
                "this Rust expression is not a datum; to \
                 use its value, unquote it in `quasiquote!`",
            )),
        }
    }

    fn end_word(&mut self) -> Result<()> {
        let (word, spelling) = (std::mem::take(&mut self.word), std::mem::take(&mut self.spelling));
        let (Some(first), Some(last)) = (word.first(), word.last()) else { return Ok(()) };
        let is_sign = |token: &TokenTree| matches!(token, TokenTree::Punct(sign) if matches!(sign.as_char(), '+' | '-'));
        let text = match &word[..] {
            _ if self.comment_depth > 0 => spelling,
            [TokenTree::Literal(literal)] => rust_literal::scheme_text(literal)?,
            [sign, TokenTree::Literal(literal)] if is_sign(sign) => {
                rust_literal::signed(&sign.to_string(), literal)?
            }
            [_, .., TokenTree::Punct(comma)] if comma.as_char() == ',' && spelling != "#," => {
                return Err(Error::new(
                    last.span(),
                    "Scheme separates elements by spaces alone; remove \
                     this comma, or put it before what it unquotes",
                ));
            }
            _ => spelling,
        };
        if let Some(note) = rust_literal::slip(&word, &text).filter(|_| self.comment_depth == 0) {
            self.call.warn("misread_number", first.span(), note);
        }
        let inner_comma = word[1..].iter().find(|token| spacing::punct(token) == Some(','));
        if let Some(comma) = inner_comma.filter(|_| self.comment_depth == 0)
            && list_core::read(&text).is_ok_and(|datum| datum.is_symbol())
        {
            let note = format!(
                "`{text}` is one symbol; put a space before the comma or in its place, or write \
                 `|{text}|` for the symbol"
            );
            self.call.warn("comma_in_symbol", comma.span(), note);
        }
        if text.starts_with('.')
            && matches!(word[..], [_, TokenTree::Ident(_), ..])
            && self.glued.text.ends_with("\" ")
        {
            self.warn_if_touching(first.span());
        }
        self.glued.push(&text, first.span(), word);
        Ok(())
    }
}
