//! The subjects of `scheme_match!`, and which part of a pattern is for which subject.
//!
//! A tuple of subjects `(&a, &b)` is matched as if it were the list of them, by a pattern such as
//! `(,x ,y)`. That list is never built. The pattern is split into a *row*, with one pattern for
//! each subject.
//!
//! The prefix `typed` before the subjects says that they are `List<T>`s, and not datums.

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

/// Removes any prefix `typed` from the front of the tokens, and returns the kind of the subjects.
pub fn take_typed_prefix(call: &Call, tokens: &mut &[TokenTree]) -> SubjectKind {
    if let [TokenTree::Ident(word), next, ..] = tokens
        && word == "typed"
        && is_typed_prefix(call, word, next)
    {
        *tokens = &tokens[1..];
        return SubjectKind::TypedList;
    }
    SubjectKind::Datum
}

/// Whether the word `typed` is the prefix, judging by the token after it.
///
/// The word could also be the user's own variable or function, as in `typed.list` or `typed(x)`. It
/// is the prefix if `next` starts a new expression.
fn is_typed_prefix(call: &Call, typed: &Ident, next: &TokenTree) -> bool {
    match next {
        // `typed list` has the prefix, but `typed as T` is a cast.
        TokenTree::Ident(next) => next != "as",
        // `typed &list` and `typed *list` have the prefix, but `typed.list` is a field.
        TokenTree::Punct(punct) => matches!(punct.as_char(), '&' | '*'),
        TokenTree::Literal(_) => false,
        TokenTree::Group(group) => match group.delimiter() {
            // `typed (a, b)` is a tuple, and `typed(a, b)` is a call.
            Delimiter::Parenthesis if call.has_positions => {
                spacing::columns_between(typed.span(), group.span()) != Some(0)
            }
            // In rust-analyzer the tokens have no positions, so a comma is the only sign of a tuple.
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
        let comma = first_separating_comma(&tokens)?;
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
        // In rust-analyzer the tokens have no positions, and the pattern is too approximate to
        // split. The first subject then gets all of it, which is enough to give its variables their
        // types.
        let mut row = if self.is_tuple && call.has_positions {
            split_among_subjects(pattern, count).ok_or_else(|| {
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

/// Finds a comma that touches the token before it: Rust's `(a, b)`, as opposed to Scheme's `(a ,b)`.
fn first_separating_comma(tokens: &[TokenTree]) -> Option<&TokenTree> {
    for (before, token) in tokens.iter().zip(tokens.iter().skip(1)) {
        if punct(token) == Some(',')
            && spacing::columns_between(before.span(), token.span()) == Some(0)
        {
            return Some(token);
        }
    }
    None
}

/// Splits a list pattern into the patterns for the first subjects. The caller adds `_` for the rest.
///
/// Returns `None` if the pattern does not fit the number of subjects, or has a repetition other than a
/// last `,@_` or `,_ ...`.
///
/// ```text
/// With two subjects:   (a b)                  gives   [a, b]
///                      (a . ,_) or (a ,@_)    gives   [a]
///                      _                      gives   []
///                      (a) or (a ,@rest)      gives   None
/// ```
fn split_among_subjects(pattern: Pattern, subject_count: usize) -> Option<Vec<Pattern>> {
    if pattern.is_wildcard() {
        return Some(Vec::new());
    }
    let Notation::List(mut elements, tail) = pattern else { return None };
    let ends_in_repeated_wildcard =
        tail.is_null() && elements.last().is_some_and(is_repeated_wildcard);
    if ends_in_repeated_wildcard {
        elements.pop();
    }
    let ignores_rest = ends_in_repeated_wildcard || tail.is_wildcard();
    let has_right_length = if ignores_rest {
        elements.len() <= subject_count
    } else {
        tail.is_null() && elements.len() == subject_count
    };
    if !has_right_length || elements.iter().any(Element::is_repeated) {
        return None;
    }
    Some(elements.into_iter().map(|element| element.part).collect())
}

/// Whether the element is `,@_` or `,_ ...`.
fn is_repeated_wildcard(element: &Element<PatternHole>) -> bool {
    element.is_repeated() && element.part.is_wildcard()
}
