//! What all the macros have in common: the library's path, prefixes such as `mut`, and warnings.

use std::cell::RefCell;
use std::fmt::Display;

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::{Error, LitStr, Result};

use super::spacing::{self, Gap, punct};

/// The context of one call of a macro.
pub struct Call {
    /// The path of the crate that the expansion calls.
    pub library: TokenStream,
    /// Whether the tokens have source positions. In rust-analyzer they have none, and the macros
    /// use the [`fallback`](super::fallback), which gets types right but not the datum.
    pub has_positions: bool,
    warnings: RefCell<Vec<Warning>>,
}

/// A report of something that is valid, and probably not what the user meant.
pub struct Warning {
    /// An identifier for the kind of mistake.
    pub name: &'static str,
    pub span: Span,
    pub message: String,
}

/// The word before a datum that chooses the type of the result.
#[derive(Clone, Copy, PartialEq)]
pub enum Prefix {
    None,
    Mut,
    Typed,
}

impl Call {
    /// `tokens` are the macro's arguments, after the library's path.
    pub fn new(library: TokenStream, tokens: &[TokenTree]) -> Self {
        let has_positions = tokens.first().is_none_or(|token| spacing::has_position(token.span()));
        Self { library, has_positions, warnings: RefCell::default() }
    }

    /// Returns the path of the module that holds what expansions call.
    pub fn private(&self) -> TokenStream {
        let library = &self.library;
        quote!(#library::__private)
    }

    pub fn warn(&self, name: &'static str, span: Span, message: impl Display) {
        self.warnings.borrow_mut().push(Warning { name, span, message: message.to_string() });
    }

    pub fn take_warnings(&self) -> Vec<Warning> {
        self.warnings.take()
    }

    /// Removes any prefix from the front of the tokens, and returns it.
    pub fn take_prefix(&self, tokens: &mut &[TokenTree]) -> Result<Prefix> {
        let starts_with_mut = self.take_word(tokens, "mut").is_some();
        let Some(typed_span) = self.take_word(tokens, "typed") else {
            return Ok(if starts_with_mut { Prefix::Mut } else { Prefix::None });
        };
        if starts_with_mut || self.take_word(tokens, "mut").is_some() {
            let message = "`typed` and `mut` cannot be combined, because a typed list is persistent; \
                           remove one of them";
            return Err(Error::new(typed_span, message));
        }
        Ok(Prefix::Typed)
    }

    /// Removes `word` from the front and returns its span, if a separate datum follows it.
    ///
    /// So `mut` is taken from `mut (a)`, but not from `mut` alone or from the symbol `mut-x`.
    pub fn take_word(&self, tokens: &mut &[TokenTree], word: &str) -> Option<Span> {
        let [TokenTree::Ident(first), _, ..] = tokens else { return None };
        if first != word || !self.starts_with_whole_word(tokens) {
            return None;
        }
        *tokens = &tokens[1..];
        Some(first.span())
    }

    /// Whether the first of at least two tokens is a whole symbol, which the second does not continue.
    fn starts_with_whole_word(&self, tokens: &[TokenTree]) -> bool {
        if self.has_positions {
            return spacing::between(&tokens[0], &tokens[1]) == Gap::Space;
        }
        // Without positions, the guess is yes if the second token looks like the start of a datum.
        match punct(&tokens[1]) {
            None | Some('#' | '\'' | ',') => true,
            // Other punctuation starts a datum as the sign of a number, as in `mut -1`.
            Some(_) => matches!(tokens.get(2), Some(TokenTree::Literal(_))),
        }
    }

    /// Returns the string, if the tokens are `word: "…"`.
    ///
    /// Anything else after `word: ` is an error, but `word:x` is a symbol and gives `None`.
    pub fn string_argument(&self, tokens: &[TokenTree], word: &str) -> Result<Option<LitStr>> {
        let [TokenTree::Ident(first), colon, next, ..] = tokens else { return Ok(None) };
        if first != word || punct(colon) != Some(':') {
            return Ok(None);
        }
        let argument = TokenStream::from_iter(tokens[2..].iter().cloned());
        if let Ok(string) = syn::parse2::<LitStr>(argument.clone())
            && string.suffix().is_empty()
        {
            return Ok(Some(string));
        }
        if self.has_positions && spacing::between(colon, next) == Gap::Space {
            let message = format!("`{word}:` takes one string literal, as in `{word}: \"…\"`");
            return Err(Error::new_spanned(argument, message));
        }
        Ok(None)
    }
}

/// Whether the datum is given by `text: "…"` or `file: "…"`, so that spacing does not matter.
pub fn ends_in_string_argument(tokens: &[TokenTree]) -> bool {
    let [prefixes @ .., TokenTree::Ident(word), colon, TokenTree::Literal(literal)] = tokens else {
        return false;
    };
    let has_prefixes_only = prefixes.iter().all(|token| matches!(token, TokenTree::Ident(_)));
    let is_string = literal.to_string().contains('"');
    has_prefixes_only
        && (word == "text" || word == "file")
        && punct(colon) == Some(':')
        && is_string
}
