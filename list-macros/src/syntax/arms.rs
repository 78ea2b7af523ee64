//! Splits a `scheme_match!` into its subjects and its arms, and checks that the arms cover everything.
//!
//! ```text
//! scheme_match! { &subject, (f ,x) | (g ,x) if guard => body, _ => body }
//! ```
//!
//! A *subject* is a value that is matched, and `(&a, &b)` gives two. After the prefix `typed`, the
//! subjects are `List<T>`s instead of datums. A *row* is one alternative of an arm, as a list with
//! one pattern for each subject.
//!
//! The spaces in a pattern matter, and are found from the tokens' *positions* in the source. In
//! rust-analyzer the tokens have none, so there the patterns are only approximate.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Error, Expr, Result, Token};

use super::alternatives::distribute_alternatives;
use super::coverage::{PartPath, Uncovered, check_coverage};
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

    /// Fails if an arm follows one that matches anything.
    fn check_reachable(&self) -> Result<()> {
        if let Some(catch_all) = self.arms.iter().position(Arm::matches_anything)
            && let Some(unreachable) = self.arms.get(catch_all + 1)
        {
            let message = "this arm is unreachable; move it above the arm that matches anything";
            return Err(Error::new(unreachable.span, message));
        }
        Ok(())
    }

    /// Checks that some arm matches every possible value, and returns the parts that must be Rust tuples
    /// for that to hold.
    ///
    /// `(,k . ,v)` matches every tuple, but a list only if it is not empty. So the typed arms `()` and
    /// `((,k . ,v) . ,rest)` cover a `List<(K, V)>`, but not a `List<List<T>>`. A macro cannot see types,
    /// so this returns the path to the first element, and the expansion makes rustc check its type.
    fn check_exhaustive(&self) -> Result<Vec<PartPath>> {
        if self.arms.iter().any(Arm::matches_anything) {
            return Ok(Vec::new());
        }
        // Only an arm that matches anything covers all datums.
        if self.subject_kind == SubjectKind::Datum {
            let message = "the arms do not cover every datum; add `_ => …` after the last arm, or \
                           if the subject is a `List<T>`, put `typed` before it";
            return Err(Error::new(self.last_arm_span(), message));
        }
        let rows = Vec::from_iter(self.arms.iter().flat_map(Arm::unguarded_rows));
        check_coverage(&rows, self.subjects.len()).map_err(|Uncovered| {
            let message = "the arms do not cover every list; add `_ => …` after the last arm, or \
                           cover each length with arms that have no tests, as `()` and \
                           `(,x . ,rest)` do";
            Error::new(self.last_arm_span(), message)
        })
    }
}

/// Parses the arguments of `scheme_match!`.
pub fn parse(call: &Call, mut tokens: &[TokenTree]) -> Result<Match> {
    let subject_kind = take_typed_prefix(call, &mut tokens);
    let parse_all = |input: ParseStream<'_>| {
        let subjects = parse_subjects(input)?;
        let mut arms = Vec::new();
        while !input.is_empty() {
            arms.push(parse_arm(call, subject_kind, &subjects, input)?);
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
        parsed.check_reachable()?;
        parsed.required_tuples = parsed.check_exhaustive()?;
    }
    Ok(parsed)
}

/// Parses the subject expression, and the comma after it.
fn parse_subjects(input: ParseStream<'_>) -> Result<Subjects> {
    let explain_usage = |error: Error| {
        let message = "`scheme_match!` takes a reference to a datum, a comma, and then the arms: \
                       `&datum, pattern => result, _ => result`";
        Error::new(error.span(), message)
    };
    let expression = input.parse().map_err(explain_usage)?;
    input.parse::<Token![,]>().map_err(explain_usage)?;
    Ok(Subjects::new(expression))
}

/// Parses `pattern | pattern if guard => body,`.
fn parse_arm(
    call: &Call,
    subject_kind: SubjectKind,
    subjects: &Subjects,
    input: ParseStream<'_>,
) -> Result<Arm> {
    let span = input.span();
    let patterns = parse_patterns(PatternParser { call, subject_kind }, subjects, input)?;
    let guard = parse_test(input)?;
    let rows = rows_of_arm(call, subjects, patterns, guard.as_ref(), span)?;
    if input.is_empty() {
        return Err(Error::new(span, "expected `=>` and a result after this pattern"));
    }
    input.parse::<Token![=>]>()?;
    let body = parse_body(call, input)?;
    Ok(Arm { span, rows, guard, body })
}

/// Parses the `pattern | pattern` of an arm.
///
/// If that fails, and the arm starts with a Rust tuple such as `(a, b)`, the error says to write a list.
fn parse_patterns(
    parser: PatternParser<'_>,
    subjects: &Subjects,
    input: ParseStream<'_>,
) -> Result<Vec<Pattern>> {
    let first_token: TokenTree = input.fork().parse()?;
    parser
        .parse_alternatives(input)
        .map_err(|general_error| subjects.rust_tuple_error(&first_token).unwrap_or(general_error))
}

/// Returns the rows to try in turn for the patterns of an arm.
///
/// A pattern usually gives one row. But when an `if` uses a variable from `,{a | b}`, each
/// alternative gets a row, so that a failed `if` goes on to the next alternative:
///
/// ```text
/// (f ,{(,x a) | (b ,x)}) if test(x)   gives the rows   (f (,x a))   and   (f (b ,x))
/// ```
fn rows_of_arm(
    call: &Call,
    subjects: &Subjects,
    patterns: Vec<Pattern>,
    guard: Option<&TokenStream>,
    arm_span: Span,
) -> Result<Vec<Vec<Pattern>>> {
    let mut patterns_to_try = Vec::new();
    for pattern in patterns {
        patterns_to_try.extend(distribute_alternatives(pattern, guard, arm_span)?);
    }
    patterns_to_try.into_iter().map(|pattern| subjects.row_for(call, pattern, arm_span)).collect()
}

/// Parses the Rust code of an arm, and the comma after it.
///
/// As in Rust's `match`, the comma is optional after a block and after the last arm.
fn parse_body(call: &Call, input: ParseStream<'_>) -> Result<Expr> {
    // This parser stops after a block. So `{ … } (a b)` is a body and the next pattern, not a call.
    let body = Expr::parse_with_earlier_boundary_rule(input)?;
    let must_take_comma = if is_block_like(&body) {
        // A comma here may instead belong to the next arm, as in `{ … } ,other => …`.
        input.peek(Token![,]) && !comma_starts_pattern(call, input)?
    } else {
        !input.is_empty()
    };
    if must_take_comma {
        input.parse::<Token![,]>()?;
    }
    Ok(body)
}

/// Whether the expression is a block, an `if` or the like, after which an arm needs no comma.
fn is_block_like(expression: &Expr) -> bool {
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
        // `,name` is a hole, but in `, name` the comma ends the arm and the pattern is a symbol.
        Some(name @ TokenTree::Ident(_)) if call.has_positions => {
            spacing::between(&comma, &name) == Gap::Touching
        }
        // Without positions, the best guess is that `, name =>` binds a variable.
        Some(TokenTree::Ident(name)) => is_variable_name(&name) && ahead.peek(Token![=>]),
        _ => false,
    })
}

/// Whether the word can name a variable. syn's parser for `Ident` refuses keywords and `_`.
fn is_variable_name(word: &Ident) -> bool {
    syn::parse_str::<Ident>(&word.to_string()).is_ok()
}
