//! What all the macros have in common: the library's path, prefixes, and warnings.

use std::cell::{Cell, RefCell};
use std::fmt::Display;

use proc_macro2::{Span, TokenStream, TokenTree};
use syn::{Error, LitStr, Result};

use super::spacing::{self, Gap};

/// The circumstances of one call.
pub struct Call {
    /// The path of the crate that the expansion calls.
    pub library: TokenStream,
    /// False in rust-analyzer. The expansion is then a sketch: it has the right types and
    /// variables, but not the right datum.
    pub has_positions: bool,
    /// Whether its patterns are for typed lists.
    pub is_typed: Cell<bool>,
    pub warnings: RefCell<Vec<Warning>>,
}

/// Something that is valid, and probably not what was meant.
pub struct Warning {
    /// An identifier for the kind of mistake.
    pub name: &'static str,
    pub span: Span,
    pub note: String,
}

/// Whether the datum is given by `text:` or `file:`, so that spacing does not matter.
pub fn ends_in_string_argument(tokens: &[TokenTree]) -> bool {
    let [
        prefixes @ ..,
        TokenTree::Ident(word),
        TokenTree::Punct(colon),
        TokenTree::Literal(string),
    ] = tokens
    else {
        return false;
    };
    let has_prefixes_only = prefixes.iter().all(|token| matches!(token, TokenTree::Ident(_)));
    has_prefixes_only
        && (word == "text" || word == "file")
        && colon.as_char() == ':'
        && string.to_string().contains('"')
}

impl Call {
    /// `tokens` are the datum or what starts with it.
    pub fn new(library: TokenStream, tokens: &[TokenTree]) -> Self {
        let has_positions = tokens.first().is_none_or(|token| spacing::has_position(token.span()));
        Self { library, has_positions, is_typed: Cell::new(false), warnings: RefCell::default() }
    }

    pub fn warn(&self, name: &'static str, span: Span, note: impl Display) {
        self.warnings.borrow_mut().push(Warning { name, span, note: note.to_string() });
    }

    /// Takes `word` off the front, if more follows that is not part of the same symbol.
    pub fn take_prefix(&self, tokens: &mut &[TokenTree], word: &str) -> Option<Span> {
        let [first @ TokenTree::Ident(ident), next, ..] = tokens else { return None };
        let is_apart = if self.has_positions {
            spacing::between(first, next) == Gap::Space
        } else {
            !matches!(next, TokenTree::Punct(punct) if !"#',".contains(punct.as_char()))
                || matches!(tokens.get(2), Some(TokenTree::Literal(_)))
        };
        (ident == word && is_apart).then(|| {
            *tokens = &tokens[1..];
            ident.span()
        })
    }

    /// Whether `mut` is in front, and whether `typed` is.
    pub fn take_prefixes(&self, tokens: &mut &[TokenTree]) -> Result<(bool, bool)> {
        let is_mutable = self.take_prefix(tokens, "mut").is_some();
        match self.take_prefix(tokens, "typed") {
            Some(span) if is_mutable || self.take_prefix(tokens, "mut").is_some() => {
                Err(Error::new(span, "a typed list is persistent; remove `mut` or `typed`"))
            }
            typed => Ok((is_mutable, typed.is_some())),
        }
    }

    /// The string of `word: "…"`, if that is what the tokens are.
    pub fn string_argument(&self, tokens: &[TokenTree], word: &str) -> Result<Option<LitStr>> {
        let [TokenTree::Ident(ident), colon @ TokenTree::Punct(punct), rest @ ..] = tokens else {
            return Ok(None);
        };
        let Some(next) = rest.first().filter(|_| ident == word && punct.as_char() == ':') else {
            return Ok(None);
        };
        let rest = TokenStream::from_iter(rest.iter().cloned());
        match syn::parse2::<LitStr>(rest.clone()) {
            Ok(string) if string.suffix().is_empty() => Ok(Some(string)),
            _ if !self.has_positions || spacing::between(colon, next) != Gap::Space => Ok(None),
            _ => Err(Error::new_spanned(
                rest,
                format!("`{word}:` takes one string literal, as in `{word}: \"…\"`"),
            )),
        }
    }
}
