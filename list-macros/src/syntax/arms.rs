//! Splits a `scheme_match!` into its subjects and its arms, and checks that the arms cover everything.
//!
//! A *row* is one alternative of an arm, as a list with one pattern for each subject.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Error, Expr, Result, Token};

use super::alternatives::{MAX_COMBINATIONS, distribute};
use super::coverage::{PartPath, check_coverage};
use super::pattern::{Pattern, PatternParser, SubjectKind, parse_test};
use super::subjects::{Subjects, take_typed_prefix};
use crate::text::call::Call;
use crate::text::spacing::{self, Gap};

pub struct Match {
    pub subject_kind: SubjectKind,
    pub subjects: Vec<Expr>,
    /// Together the arms match any subject, provided that `required_tuples` holds.
    pub arms: Vec<Arm>,
    /// The parts of typed subjects that must be tuples for the arms to cover everything.
    pub required_tuples: Vec<PartPath>,
}

pub struct Arm {
    span: Span,
    pub rows: Vec<Vec<Pattern>>,
    pub guard: Option<TokenStream>,
    pub body: Expr,
}

impl Arm {
    /// Returns the rows that count towards covering every subject. With a guard, none does.
    fn unguarded_rows(&self) -> &[Vec<Pattern>] {
        if self.guard.is_some() { &[] } else { &self.rows }
    }

    fn matches_anything(&self) -> bool {
        self.unguarded_rows().iter().any(|row| row.iter().all(Pattern::matches_anything))
    }
}

impl Match {
    /// Returns where to report a subject that no arm matches.
    pub fn last_arm_span(&self) -> Span {
        self.arms.last().map_or_else(Span::call_site, |arm| arm.span)
    }

    /// Checks that every subject matches some arm. Returns the parts that must be tuples for that.
    fn check_exhaustive(&self) -> Result<Vec<PartPath>> {
        if let Some(catch_all) = self.arms.iter().position(Arm::matches_anything) {
            let Some(unreachable) = self.arms.get(catch_all + 1) else { return Ok(Vec::new()) };
            let message = "this arm is unreachable; move it above the arm that matches anything";
            return Err(Error::new(unreachable.span, message));
        }
        if self.subject_kind == SubjectKind::Datum {
            let message = "the arms do not cover every datum; add `_ => …` after the last arm, or \
                           if the subject is a `List<T>`, put `typed` before it";
            return Err(Error::new(self.last_arm_span(), message));
        }
        let rows = Vec::from_iter(self.arms.iter().flat_map(Arm::unguarded_rows));
        check_coverage(&rows, self.subjects.len()).ok_or_else(|| {
            let message = "the arms do not cover every list; add `_ => …` after the last arm, or \
                           cover each length with arms that have no tests, as `()` and \
                           `(,x . ,rest)` do";
            Error::new(self.last_arm_span(), message)
        })
    }
}

pub fn parse(call: &Call, mut tokens: &[TokenTree]) -> Result<Match> {
    let subject_kind = take_typed_prefix(call, &mut tokens);
    let patterns = PatternParser { call, subject_kind };
    let parse_all = |input: ParseStream<'_>| {
        let subjects = parse_subjects(input)?;
        let mut arms = Vec::new();
        while !input.is_empty() {
            arms.push(parse_arm(patterns, &subjects, input)?);
        }
        Ok(Match {
            subject_kind,
            subjects: subjects.expressions,
            arms,
            required_tuples: Vec::new(),
        })
    };
    let mut parsed = parse_all.parse2(TokenStream::from_iter(tokens.iter().cloned()))?;
    // Without positions the patterns are only approximate, so their coverage cannot be judged.
    if call.has_positions {
        parsed.required_tuples = parsed.check_exhaustive()?;
    }
    Ok(parsed)
}

/// Parses the subject expression, and the comma after it.
fn parse_subjects(input: ParseStream<'_>) -> Result<Subjects> {
    let to_usage = |error: Error| {
        let message = "`scheme_match!` takes a reference to a datum, a comma, and then the arms: \
                       `&datum, pattern => result, _ => result`";
        Error::new(error.span(), message)
    };
    let expression = input.parse().map_err(to_usage)?;
    input.parse::<Token![,]>().map_err(to_usage)?;
    Ok(Subjects::new(expression))
}

/// Parses `pattern | pattern if guard => body,`.
fn parse_arm(
    patterns: PatternParser<'_>,
    subjects: &Subjects,
    input: ParseStream<'_>,
) -> Result<Arm> {
    let span = input.span();
    let first_token: TokenTree = input.fork().parse()?;
    // If the pattern was written as a Rust tuple, saying so helps more than the parser's own error.
    let alternatives = patterns
        .parse_alternatives(input)
        .map_err(|error| subjects.rust_tuple_error(&first_token).unwrap_or(error))?;
    let guard = parse_test(input)?;

    let mut rows = Vec::new();
    for pattern in distribute_over_tests(alternatives, guard.as_ref(), span)? {
        rows.push(subjects.row_for(patterns.call, pattern, span)?);
    }
    if input.is_empty() {
        return Err(Error::new(span, "expected `=>` and a result after this pattern"));
    }
    input.parse::<Token![=>]>()?;
    let body = parse_body(patterns.call, input)?;
    Ok(Arm { span, rows, guard, body })
}

/// Writes out the inner alternatives of each pattern, where a test or the guard uses their variables.
fn distribute_over_tests(
    alternatives: Vec<Pattern>,
    guard: Option<&TokenStream>,
    arm_span: Span,
) -> Result<Vec<Pattern>> {
    let mut distributed = Vec::new();
    for pattern in alternatives {
        let mut tests = pattern.rust_code();
        tests.extend(guard.cloned());
        if tests.is_empty() {
            distributed.push(pattern);
            continue;
        }
        let Some(combinations) = distribute(&pattern, &tests) else {
            let message = format!(
                "the tests in this arm would have to try more than {MAX_COMBINATIONS} combinations \
                 of alternatives; move some of the alternatives into a second match, after `=>`"
            );
            return Err(Error::new(arm_span, message));
        };
        distributed.extend(combinations);
    }
    Ok(distributed)
}

/// Parses the Rust code of an arm, and the comma after it, which is optional as in Rust's `match`.
fn parse_body(call: &Call, input: ParseStream<'_>) -> Result<Expr> {
    // This ends after a block, so that the next pattern `(a b)` is not taken for a call.
    let body = Expr::parse_with_earlier_boundary_rule(input)?;
    let has_comma = if ends_with_block(&body) {
        input.peek(Token![,]) && !comma_starts_pattern(call, input)?
    } else {
        !input.is_empty()
    };
    if has_comma {
        input.parse::<Token![,]>()?;
    }
    Ok(body)
}

fn ends_with_block(expression: &Expr) -> bool {
    matches!(
        expression,
        Expr::Block(_)
            | Expr::If(_)
            | Expr::Match(_)
            | Expr::Loop(_)
            | Expr::While(_)
            | Expr::ForLoop(_)
            | Expr::Unsafe(_)
    )
}

/// Whether the next token, a comma, starts the pattern `,name` or `,{…}` instead of ending an arm.
fn comma_starts_pattern(call: &Call, input: ParseStream<'_>) -> Result<bool> {
    let ahead = input.fork();
    let comma: TokenTree = ahead.parse()?;
    Ok(match ahead.parse::<Option<TokenTree>>()? {
        Some(TokenTree::Group(group)) => group.delimiter() == Delimiter::Brace,
        Some(name @ TokenTree::Ident(_)) if call.has_positions => {
            spacing::between(&comma, &name) == Gap::Touching
        }
        // Without positions, the best guess is that `, name =>` binds a variable.
        Some(TokenTree::Ident(name)) => {
            let is_keyword = syn::parse_str::<Ident>(&name.to_string()).is_err();
            !is_keyword && ahead.peek(Token![=>])
        }
        _ => false,
    })
}
