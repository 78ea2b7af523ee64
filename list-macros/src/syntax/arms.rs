//! Splitting `scheme_match!` into its subject and its arms.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Error, Expr, Result, Token};

use super::alternatives::{MOST_WAYS, ways};
use super::pattern::{self, Pattern};
use crate::text::call::Call;
use crate::text::spacing::{self, Gap};

pub struct Match {
    pub subject: Expr,
    /// The last one matches anything, unless the expansion is a sketch.
    pub arms: Vec<Arm>,
}

pub struct Arm {
    span: Span,
    pub alternatives: Vec<Pattern>,
    pub guard: Option<TokenStream>,
    pub body: Expr,
}

impl Arm {
    fn catches_all(&self) -> bool {
        self.guard.is_none()
            && self.alternatives.iter().any(|pattern| pattern.as_wildcard().is_some())
    }
}

pub fn parse(call: &Call, tokens: &[TokenTree]) -> Result<Match> {
    let parser = |input: ParseStream<'_>| {
        let usage = |span| {
            Error::new(
                span,
                "expected a reference to a datum, a comma, and \
                 arms: `&datum, pattern => result, _ => result`",
            )
        };
        let subject = input.parse().map_err(|error| usage(error.span()))?;
        input.parse::<Token![,]>().map_err(|error| usage(error.span()))?;
        let mut arms = Vec::new();
        while !input.is_empty() {
            arms.push(arm(call, input)?);
        }
        Ok(Match { subject, arms })
    };
    let parsed = parser.parse2(TokenStream::from_iter(tokens.iter().cloned()))?;
    match parsed.arms.iter().position(Arm::catches_all) {
        _ if !call.has_positions => Ok(parsed),
        None => {
            let span = parsed.arms.last().map_or_else(Span::call_site, |arm| arm.span);
            Err(Error::new(span, "some datums match no arm; add `_ => …` after the last"))
        }
        Some(index) => match parsed.arms.get(index + 1) {
            Some(unreachable) => Err(Error::new(
                unreachable.span,
                "this arm is never reached; move it above the one that matches anything",
            )),
            None => Ok(parsed),
        },
    }
}

fn arm(call: &Call, input: ParseStream<'_>) -> Result<Arm> {
    let span = input.span();
    let alternatives = pattern::alternatives(call, input)?;
    let guard = pattern::guard(input)?;
    let alternatives = retried(alternatives, guard.as_ref()).ok_or_else(|| {
        let message = format!(
            "the tests would have to try over {MOST_WAYS} combinations of alternatives; match some \
             of these parts after `=>`"
        );
        Error::new(span, message)
    })?;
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
