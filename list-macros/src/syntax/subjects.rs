//! The subjects of `scheme_match!`, and which part of a pattern is for which subject.
//!
//! A tuple of subjects `(&a, &b)` is matched as if it were the list of them, by a pattern such as
//! `(,x ,y)`. That list is never built. The pattern is split into a *row*, with one pattern for each
//! subject.

use proc_macro2::{Delimiter, Ident, Span, TokenTree};
use syn::{Error, Expr, Result};

use super::notation::{Element, Notation};
use super::pattern::{Pattern, PatternHole, SubjectKind};
use crate::text::call::Call;
use crate::text::spacing::{self, punct};

pub struct Subjects {
    pub expressions: Vec<Expr>,
    is_tuple: bool,
}

/// Removes the prefix `typed`, unless that word starts the subject, as in `typed(x)` or `typed.list`.
pub fn take_typed_prefix(call: &Call, tokens: &mut &[TokenTree]) -> SubjectKind {
    if let [TokenTree::Ident(word), next, ..] = tokens
        && word == "typed"
        && starts_new_expression(call, word, next)
    {
        *tokens = &tokens[1..];
        return SubjectKind::TypedList;
    }
    SubjectKind::Datum
}

/// Whether `next` starts an expression of its own, instead of continuing one that starts with `word`.
fn starts_new_expression(call: &Call, word: &Ident, next: &TokenTree) -> bool {
    match next {
        TokenTree::Ident(next) => next != "as",
        TokenTree::Punct(punct) => matches!(punct.as_char(), '&' | '*'),
        TokenTree::Literal(_) => false,
        TokenTree::Group(group) => match group.delimiter() {
            // `typed (a, b)` is a tuple, and `typed(a, b)` is a call.
            Delimiter::Parenthesis if call.has_positions => {
                spacing::columns_between(word.span(), group.span()) != Some(0)
            }
            // Without positions, a comma is the only sign of a tuple.
            Delimiter::Parenthesis => {
                group.stream().into_iter().any(|token| punct(&token) == Some(','))
            }
            // This is an expression that `macro_rules!` has forwarded.
            Delimiter::None => true,
            Delimiter::Brace | Delimiter::Bracket => false,
        },
    }
}

impl Subjects {
    pub fn new(expression: Expr) -> Self {
        match expression {
            Expr::Tuple(tuple) if !tuple.elems.is_empty() => {
                Self { expressions: tuple.elems.into_iter().collect(), is_tuple: true }
            }
            // `macro_rules!` wraps a forwarded tuple in an invisible group.
            Expr::Group(group) if matches!(*group.expr, Expr::Tuple(_)) => Self::new(*group.expr),
            single => Self { expressions: vec![single], is_tuple: false },
        }
    }

    /// Returns a pattern such as `(,a ,b)` for these subjects, to show in an error.
    fn example_pattern(&self) -> String {
        let names = ('a'..='z').cycle().take(self.expressions.len());
        let holes = Vec::from_iter(names.map(|name| format!(",{name}")));
        format!("({})", holes.join(" "))
    }

    /// Returns an error if the pattern for several subjects is written as a Rust tuple, `(a, b)`.
    pub fn rust_tuple_error(&self, pattern: &TokenTree) -> Option<Error> {
        let TokenTree::Group(group) = pattern else { return None };
        if !self.is_tuple {
            return None;
        }
        let tokens = Vec::from_iter(group.stream());
        // A comma that touches the token before it is Rust's separator, and not an unquote.
        let (_, comma) = tokens.iter().zip(tokens.iter().skip(1)).find(|(before, token)| {
            punct(token) == Some(',')
                && spacing::columns_between(before.span(), token.span()) == Some(0)
        })?;
        let message = format!(
            "the patterns for several subjects are written as a Scheme list, with spaces and no \
             commas between them: `{}`",
            self.example_pattern()
        );
        Some(Error::new(comma.span(), message))
    }

    /// Splits the pattern of an arm into one pattern for each subject.
    pub fn row_for(&self, call: &Call, pattern: Pattern, arm_span: Span) -> Result<Vec<Pattern>> {
        let count = self.expressions.len();
        // Without positions the pattern's shape is lost, but any subject gives its variables types.
        let mut row = if self.is_tuple && call.has_positions {
            patterns_of_elements(pattern, count).ok_or_else(|| {
                let message = format!(
                    "there are {count} subjects, so the pattern must be a list with one pattern for \
                     each, as in `{}`, or else `_`",
                    self.example_pattern()
                );
                Error::new(arm_span, message)
            })?
        } else {
            vec![pattern]
        };
        row.resize(count, Pattern::WILDCARD);
        Ok(row)
    }
}

/// Returns the patterns for the elements of a list of `count` subjects, if the pattern can match one.
///
/// They may be fewer than `count` if the pattern ignores the rest, as `(a . ,_)`, `(a ,@_)` and `_` do.
fn patterns_of_elements(pattern: Pattern, count: usize) -> Option<Vec<Pattern>> {
    let (mut elements, tail) = match pattern {
        Notation::List(elements, tail) => (elements, *tail),
        other => (Vec::new(), other),
    };
    let is_wildcard_run =
        |element: &Element<PatternHole>| !element.is_single() && element.part.is_wildcard();
    let has_right_length = if tail.is_wildcard() {
        elements.len() <= count
    } else if tail.is_null() && elements.last().is_some_and(is_wildcard_run) {
        elements.pop();
        elements.len() <= count
    } else {
        tail.is_null() && elements.len() == count
    };
    if !has_right_length || !elements.iter().all(Element::is_single) {
        return None;
    }
    Some(elements.into_iter().map(|element| element.part).collect())
}
