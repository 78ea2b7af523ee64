//! What the three macros do alike: find the library, read prefixes, and report.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::{Error, LitStr, Result};

use crate::rustfmt;
use crate::spacing::{self, Gap};

/// The circumstances of one call.
pub struct Call {
    /// The path of the crate that the expansion calls.
    pub library: TokenStream,
    /// False in rust-analyzer. The expansion is then a sketch: it has the right types and
    /// variables, but not the right datum.
    pub has_positions: bool,
}

pub fn expand(
    name: &str,
    input: TokenStream,
    expander: fn(&Call, &[TokenTree]) -> Result<TokenStream>,
) -> TokenStream {
    let tokens = Vec::from_iter(input);
    let (library, tokens) = match &tokens[..] {
        [TokenTree::Ident(path), rest @ ..] if path == "$crate" => (quote!(#path), rest),
        all => (quote!(::list_core), all),
    };
    let call = Call {
        library,
        has_positions: tokens.first().is_none_or(|token| spacing::has_position(token.span())),
    };
    let expansion = match expander(&call, tokens) {
        Ok(expansion) => expansion,
        Err(error) => return error.into_compile_error(),
    };
    if !call.has_positions && !ends_in_string_argument(tokens) {
        // No compiler may take the sketch for the datum.
        return quote!({
            #[cfg(not(rust_analyzer))]
            ::core::compile_error!("these tokens have no positions, so their spacing is unknown; use `text:`");
            #expansion
        });
    }
    match rustfmt::warning(name, tokens) {
        Some(warning) => quote!({ #warning #expansion }),
        None => expansion,
    }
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

/// A name that user code can neither see nor shadow.
pub fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

/// Errors about generated code with this span point at `span`; lints still know it is generated.
pub fn blamed_on(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

impl Call {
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
