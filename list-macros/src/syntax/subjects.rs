//! The subjects of `scheme_match!`, and which part of a pattern is for which.

use proc_macro2::{Delimiter, Span, TokenTree};
use syn::{Error, Expr, Result};

use super::notation::Notation;
use super::pattern::Pattern;
use crate::text::call::Call;
use crate::text::spacing::{self, punct};

pub struct Subjects {
    pub expressions: Vec<Expr>,
    /// Whether they were given as a tuple, and so match as the list of them.
    pub are_listed: bool,
}

/// Takes `typed` off the front, unless it starts an expression, as in `typed(x)` and `typed.list`.
pub fn take_typed(call: &Call, tokens: &mut &[TokenTree]) -> bool {
    let [TokenTree::Ident(word), next, ..] = tokens else { return false };
    let is_prefix = word == "typed"
        && match next {
            TokenTree::Ident(next) => next != "as",
            TokenTree::Group(group) if group.delimiter() == Delimiter::Parenthesis => {
                match call.has_positions {
                    true => spacing::columns_between(word.span(), group.span()) != Some(0),
                    false => group.stream().into_iter().any(|token| punct(&token) == Some(',')),
                }
            }
            TokenTree::Group(group) => group.delimiter() == Delimiter::None,
            other => matches!(punct(other), Some('&' | '*')),
        };
    *tokens = &tokens[usize::from(is_prefix)..];
    is_prefix
}

impl Subjects {
    pub fn of(expression: Expr) -> Self {
        match expression {
            Expr::Tuple(tuple) if !tuple.elems.is_empty() => {
                Self { expressions: tuple.elems.into_iter().collect(), are_listed: true }
            }
            Expr::Group(group) if matches!(*group.expr, Expr::Tuple(_)) => Self::of(*group.expr),
            one => Self { expressions: vec![one], are_listed: false },
        }
    }

    fn example(&self) -> String {
        let names = (b'a'..=b'z').cycle().take(self.expressions.len());
        Vec::from_iter(names.map(|name| format!(",{}", char::from(name)))).join(" ")
    }

    /// The error for a pattern that has not been read, if it was written as a Rust tuple.
    pub fn refuse_rust_tuple(&self, pattern: Option<TokenTree>) -> Option<Error> {
        let TokenTree::Group(group) = pattern.filter(|_| self.are_listed)? else { return None };
        let tokens = Vec::from_iter(group.stream());
        let separates = |pair: &&[TokenTree]| {
            punct(&pair[1]) == Some(',')
                && spacing::columns_between(pair[0].span(), pair[1].span()) == Some(0)
        };
        let message = format!(
            "several subjects match as a list, with spaces between the patterns: `({})`",
            self.example()
        );
        tokens.windows(2).find(separates).map(|pair| Error::new(pair[1].span(), message))
    }

    pub fn all_to_first(&self, pattern: Pattern) -> Vec<Pattern> {
        self.padded([pattern])
    }

    fn padded(&self, patterns: impl IntoIterator<Item = Pattern>) -> Vec<Pattern> {
        patterns
            .into_iter()
            .chain(std::iter::repeat(Pattern::BLANK))
            .take(self.expressions.len())
            .collect()
    }

    /// A pattern for each subject. The list of them is never made, so no name can stand for it.
    pub fn split(&self, pattern: Pattern, span: Span) -> Result<Vec<Pattern>> {
        if !self.are_listed {
            return Ok(vec![pattern]);
        }
        let (count, is_blank) =
            (self.expressions.len(), |part: &Pattern| part.as_wildcard() == Some(&None));
        let (mut elements, tail) = match pattern {
            Notation::List(elements, tail) => (elements, *tail),
            other => (Vec::new(), other),
        };
        let is_open = is_blank(&tail)
            || tail.is_null()
                && elements.pop_if(|last| !last.is_single() && is_blank(&last.part)).is_some();
        let fits = if is_open {
            elements.len() <= count
        } else {
            tail.is_null() && elements.len() == count
        };
        if !fits || !elements.iter().all(|element| element.is_single()) {
            let message = format!(
                "expected a list with one pattern for each of the {count} subjects, as in `({})`; or `_`",
                self.example()
            );
            return Err(Error::new(span, message));
        }
        Ok(self.padded(elements.into_iter().map(|element| element.part)))
    }
}
