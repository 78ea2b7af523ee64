//! Splitting `scheme_match!` into its subjects and its arms.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Error, Expr, Result, Token};

use super::alternatives::{MOST_WAYS, ways};
use super::coverage::{Path, tuples_for_full_cover};
use super::pattern::{self, Pattern};
use super::subjects::{self, Subjects};
use crate::text::call::Call;
use crate::text::spacing::{self, Gap};

pub struct Match {
    pub subjects: Vec<Expr>,
    /// Together they match anything, unless the expansion is a sketch.
    pub arms: Vec<Arm>,
    /// The parts of typed lists that must be tuples for that to hold.
    pub tuples: Vec<Path>,
    pub last_arm: Span,
}

pub struct Arm {
    span: Span,
    /// Each has a pattern for each subject.
    pub alternatives: Vec<Vec<Pattern>>,
    pub guard: Option<TokenStream>,
    pub body: Expr,
}

impl Arm {
    /// The alternatives that no guard can turn down.
    fn sure_rows(&self) -> impl Iterator<Item = &[Pattern]> {
        self.alternatives.iter().filter(|_| self.guard.is_none()).map(Vec::as_slice)
    }

    fn catches_all(&self) -> bool {
        self.sure_rows().any(|row| row.iter().all(|pattern| pattern.as_wildcard().is_some()))
    }
}

pub fn parse(call: &Call, mut tokens: &[TokenTree]) -> Result<Match> {
    call.is_typed.set(subjects::take_typed(call, &mut tokens));
    let parser = |input: ParseStream<'_>| {
        let usage = |span| {
            Error::new(
                span,
                "expected a reference to a datum, a comma, and \
                 arms: `&datum, pattern => result, _ => result`",
            )
        };
        let subjects = Subjects::of(input.parse().map_err(|error| usage(error.span()))?);
        input.parse::<Token![,]>().map_err(|error| usage(error.span()))?;
        let mut arms = Vec::new();
        while !input.is_empty() {
            arms.push(arm(call, &subjects, input)?);
        }
        Ok((subjects.expressions, arms))
    };
    let (subjects, arms) = parser.parse2(TokenStream::from_iter(tokens.iter().cloned()))?;
    let last_arm = arms.last().map_or_else(Span::call_site, |arm| arm.span);
    let tuples = match arms.iter().position(Arm::catches_all).map(|index| arms.get(index + 1)) {
        _ if !call.has_positions => Vec::new(),
        Some(None) => Vec::new(),
        Some(Some(unreachable)) => {
            let message = "this arm is never reached; move it above the one that matches anything";
            return Err(Error::new(unreachable.span, message));
        }
        None if call.is_typed.get() => {
            let rows = Vec::from_iter(arms.iter().flat_map(Arm::sure_rows));
            let message = "some lists match no arm; add `_ => …` after the last, or cover every \
                           length with arms that have no tests, as `()` and `(,x . ,rest)` do";
            tuples_for_full_cover(&rows, subjects.len())
                .ok_or_else(|| Error::new(last_arm, message))?
        }
        None => {
            let message = "some datums match no arm; add `_ => …` after the last; or for a \
                           `List<T>`, put `typed` before the subject";
            return Err(Error::new(last_arm, message));
        }
    };
    Ok(Match { subjects, arms, tuples, last_arm })
}

fn arm(call: &Call, subjects: &Subjects, input: ParseStream<'_>) -> Result<Arm> {
    let (span, first) = (input.span(), input.fork().parse().ok());
    let alternatives = pattern::alternatives(call, input)
        .map_err(|error| subjects.refuse_rust_tuple(first).unwrap_or(error))?;
    let guard = pattern::guard(input)?;
    let alternatives = retried(alternatives, guard.as_ref()).ok_or_else(|| {
        let message = format!(
            "the tests would have to try over {MOST_WAYS} combinations of alternatives; match some \
             of these parts after `=>`"
        );
        Error::new(span, message)
    })?;
    // A sketch has lost the shape, but any subject gives its variables their types.
    let split = |pattern| {
        if call.has_positions {
            subjects.split(pattern, span)
        } else {
            Ok(subjects.all_to_first(pattern))
        }
    };
    let alternatives = alternatives.into_iter().map(split).collect::<Result<_>>()?;
    if input.is_empty() {
        return Err(Error::new(span, "expected `=>` and a result after this pattern"));
    }
    input.parse::<Token![=>]>()?;
    let body = Expr::parse_with_earlier_boundary_rule(input)?;
    let is_block = matches!(
        body,
        Expr::Block(_)
            | Expr::If(_)
            | Expr::Match(_)
            | Expr::Loop(_)
            | Expr::While(_)
            | Expr::ForLoop(_)
            | Expr::Unsafe(_)
    );
    if !(input.is_empty()
        || is_block && (!input.peek(Token![,]) || starts_with_unquote(call, input)?))
    {
        input.parse::<Token![,]>()?;
    }
    Ok(Arm { span, alternatives, guard, body })
}

fn retried(alternatives: Vec<Pattern>, guard: Option<&TokenStream>) -> Option<Vec<Pattern>> {
    let mut all = Vec::new();
    for pattern in alternatives {
        let tests = TokenStream::from_iter(pattern.expressions().into_iter().chain(guard.cloned()));
        all.extend(if tests.is_empty() { vec![pattern] } else { ways(&pattern, &tests)? });
    }
    Some(all)
}

/// After a block the comma is optional, so one that touches what follows belongs to that.
fn starts_with_unquote(call: &Call, input: ParseStream<'_>) -> Result<bool> {
    let ahead = input.fork();
    let comma: TokenTree = ahead.parse()?;
    Ok(match ahead.parse::<Option<TokenTree>>()? {
        Some(TokenTree::Group(group)) => group.delimiter() == proc_macro2::Delimiter::Brace,
        Some(name @ TokenTree::Ident(_)) if call.has_positions => {
            spacing::between(&comma, &name) == Gap::None
        }
        Some(TokenTree::Ident(name)) => {
            ahead.peek(Token![=>]) && syn::parse_str::<Ident>(&name.to_string()).is_ok()
        }
        _ => false,
    })
}
