//! Parses the patterns of `scheme_match!`, and says what their holes can require.
//!
//! A *hole* is `,name` or `,_`; or in braces `,{name if test}`, `,{name: Type}`,
//! `,{name @ pattern}`, `,{a | b}` or `,{= value}`. Except for `,{= value}`, any hole in braces may
//! end in `if test`. An element is *repeated*, and matches any number of elements, if it is *spliced*
//! (`,@name`) or has `...` after it.
//!
//! A pattern matches a datum. After the prefix `typed` it matches a `List<T>` instead, and is
//! called a *typed* pattern.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Expr, Result, Token, Type};

use super::node::Node;
use super::notation::{Element, Notation};
use super::parser::{self, Repetition, Rules};
use super::rust_code::after_equals;
use super::{lints, typed};
use crate::text::call::Call;
use crate::text::source::Source;
use crate::text::spacing::{self, Gap};

pub type Pattern = Notation<PatternHole>;

/// What patterns are matched against.
#[derive(Clone, Copy, PartialEq)]
pub enum SubjectKind {
    Datum,
    /// A `List<T>` or `RaList<T>`, after the prefix `typed`.
    TypedList,
}

#[derive(Clone)]
pub struct PatternHole {
    /// The variable to bind. `,_` has none.
    pub name: Option<Ident>,
    pub requirement: Requirement,
    /// The Rust code after `if`.
    pub test: Option<TokenStream>,
}

/// What a part must be to match a hole.
#[derive(Clone)]
pub enum Requirement {
    Anything,
    /// `,{name: Type}`. The name is bound to the result of the conversion.
    ConvertsTo(Box<Type>),
    /// The part converts to the type of a field, in `#[derive(Form)]`.
    Field {
        target: Box<Type>,
        /// How an error at run time names the field: "`<name>` in `(define <name> <value>)`".
        description: String,
    },
    /// `,{= value}`
    EqualTo(TokenStream, Span),
    /// A Rust literal in a typed pattern.
    Literal(TokenStream, Span),
    /// `,{a | b}` or `,{name @ pattern}`. Each alternative binds the same variables.
    OneOf(Vec<Pattern>),
}

impl PatternHole {
    pub const fn unnamed(requirement: Requirement) -> Self {
        Self { name: None, requirement, test: None }
    }
}

impl Pattern {
    /// The pattern `_`.
    pub const WILDCARD: Self = Self::Hole(PatternHole::unnamed(Requirement::Anything));

    /// Whether this is `,name` or `,_`.
    pub fn matches_anything(&self) -> bool {
        matches!(
            self,
            Self::Hole(PatternHole { requirement: Requirement::Anything, test: None, .. })
        )
    }

    /// Returns the name, if this is `,name`.
    pub fn as_variable(&self) -> Option<&Ident> {
        match self {
            Self::Hole(hole) if self.matches_anything() => hole.name.as_ref(),
            _ => None,
        }
    }

    pub fn is_wildcard(&self) -> bool {
        self.matches_anything() && self.as_variable().is_none()
    }

    /// Returns the variables that the pattern binds, from left to right.
    pub fn variables(&self) -> Vec<Ident> {
        let mut variables = Vec::new();
        for hole in self.holes() {
            if let Some(name) = &hole.name {
                variables.push(name.clone());
            }
            // All alternatives bind the same variables.
            if let Requirement::OneOf(alternatives) = &hole.requirement {
                variables.extend(alternatives[0].variables());
            }
        }
        variables
    }

    /// Returns the Rust code of each `if …` and `= …` in the pattern. That code may use its variables.
    pub fn conditions(&self) -> TokenStream {
        let mut code = TokenStream::new();
        for hole in self.holes() {
            match &hole.requirement {
                Requirement::OneOf(alternatives) => {
                    code.extend(alternatives.iter().map(Self::conditions))
                }
                Requirement::EqualTo(value, _) => code.extend(value.clone()),
                _ => {}
            }
            if let Some(test) = &hole.test {
                code.extend(test.clone());
            }
        }
        code
    }
}

const HOLE_USAGE: &str = "in a pattern, a comma must be followed by a Rust name, by `_`, or by one \
                          of `{n: Type}`, `{n if test}`, `{n @ pattern}`, `{a | b}` and `{= value}`";

#[derive(Clone, Copy)]
pub struct PatternParser<'a> {
    pub call: &'a Call,
    pub subject_kind: SubjectKind,
}

impl PatternParser<'_> {
    /// Parses `pattern | pattern …`, as far as `if`, `=>` or the end of the input.
    pub fn parse_alternatives(self, input: ParseStream<'_>) -> Result<Vec<Pattern>> {
        let mut alternatives = vec![self.parse_pattern(input)?];
        while input.peek(Token![|]) {
            input.parse::<Token![|]>()?;
            let alternative = self.parse_pattern(input)?;
            check_same_variables(&alternatives[0], &alternative)?;
            alternatives.push(alternative);
        }
        Ok(alternatives)
    }

    fn parse_pattern(mut self, input: ParseStream<'_>) -> Result<Pattern> {
        let tokens = take_pattern_tokens(input)?;
        if matches!(&tokens[..], [TokenTree::Ident(word)] if word == "_") {
            return Ok(Pattern::WILDCARD);
        }
        let pattern = parser::parse(self.call, &tokens, &mut self)?;
        check_distinct_variables(&pattern)?;
        Ok(pattern)
    }

    /// Parses the content of `,{…}`: a name and what it requires, or `a | b`, and then any `if test`.
    fn parse_braced_hole(self, input: ParseStream<'_>, braces: Span) -> Result<PatternHole> {
        let mut hole = if starts_with_name(input) {
            let word = Ident::parse_any(input)?;
            let name = if word == "_" { None } else { Some(word) };
            PatternHole { name, requirement: self.parse_after_name(input, braces)?, test: None }
        } else {
            let alternatives = self.parse_alternatives_in_hole(input, braces)?;
            // `,{a}` is refused, because its `a` is a symbol that looks like a variable.
            if alternatives.len() == 1 {
                return Err(Error::new(braces, HOLE_USAGE));
            }
            PatternHole::unnamed(Requirement::OneOf(alternatives))
        };
        hole.test = parse_test(input)?;
        if !input.is_empty() {
            return Err(Error::new(braces, HOLE_USAGE));
        }
        Ok(hole)
    }

    /// Parses the `: Type` or `@ pattern` after the name in a hole, if either is there.
    fn parse_after_name(self, input: ParseStream<'_>, braces: Span) -> Result<Requirement> {
        if input.peek(Token![@]) {
            input.parse::<Token![@]>()?;
            return self.parse_alternatives_in_hole(input, braces).map(Requirement::OneOf);
        }
        if !input.peek(Token![:]) {
            return Ok(Requirement::Anything);
        }
        if self.subject_kind == SubjectKind::TypedList {
            let message = "a typed pattern cannot convert with `: Type`, because its elements have \
                           their type already; write `,name`, or `,{name if test}`";
            return Err(Error::new(braces, message));
        }
        input.parse::<Token![:]>()?;
        let target = input.parse().map_err(|_| Error::new(braces, HOLE_USAGE))?;
        Ok(Requirement::ConvertsTo(target))
    }

    /// Parses `pattern | pattern …` inside `,{…}`. If there is none, the error points at `braces`.
    fn parse_alternatives_in_hole(
        self,
        input: ParseStream<'_>,
        braces: Span,
    ) -> Result<Vec<Pattern>> {
        if input.is_empty() {
            return Err(Error::new(braces, HOLE_USAGE));
        }
        self.parse_alternatives(input)
    }
}

/// Parses the operand of `,name` or `,_`.
fn parse_unbraced_hole(source: &Source, operand: &Node) -> Result<PatternHole> {
    let name = operand.variable(source);
    if name.is_none() && !operand.is_bare_symbol("_") {
        return Err(source.error(operand.start, HOLE_USAGE));
    }
    Ok(PatternHole { name, requirement: Requirement::Anything, test: None })
}

/// Whether the content of `,{…}` starts with a name or `_`, and then `:`, `@` or `if`.
///
/// Before anything else a word is a Scheme symbol, as in `,{a | b}`.
fn starts_with_name(input: ParseStream<'_>) -> bool {
    let starts_with_word = input.peek(syn::Ident) || input.peek(Token![_]);
    starts_with_word
        && (input.peek2(Token![:]) || input.peek2(Token![@]) || input.peek2(Token![if]))
}

impl Rules for PatternParser<'_> {
    type Hole = PatternHole;
    const IS_TEMPLATE: bool = false;

    /// Parses `node`, which is what follows a `,` or `,@`: a name or `_`, or after `,` a group in braces.
    fn parse_hole(
        &mut self,
        source: &Source,
        node: &Node,
        repetition: Repetition,
    ) -> Result<PatternHole> {
        let Some(group) = node.rust_group(source) else {
            return parse_unbraced_hole(source, node);
        };
        if repetition.is_spliced {
            let message = "in a pattern, `,@` must be followed by a name or `_`; to convert or test \
                           each element, write `,{n: i64} ...`";
            return Err(source.error(node.start, message));
        }
        // A template allows `,(…)`, but a pattern does not.
        if group.delimiter() != Delimiter::Brace {
            return Err(source.error(node.start, HOLE_USAGE));
        }
        if let Some(value) = after_equals(group.stream()) {
            return Ok(PatternHole::unnamed(Requirement::EqualTo(value, group.span())));
        }
        let parse_content = |input: ParseStream<'_>| self.parse_braced_hole(input, group.span());
        parse_content.parse2(group.stream())
    }

    /// Parses an atom of a pattern.
    ///
    /// The elements of a typed list are Rust values, and not datums. So in a typed pattern, an atom
    /// such as `1` becomes a hole that compares the element with that Rust literal.
    fn parse_atom(&self, source: &Source, atom: &Node) -> Result<Pattern> {
        if self.subject_kind == SubjectKind::Datum {
            lints::warn_of_other_dialects(self.call, source, atom);
            return Ok(Notation::Atom(atom.datum.clone()));
        }
        // A bare `_` is an error only in a typed pattern. For a datum, `check_container` warns of it.
        if atom.is_bare_symbol("_") {
            let message = "inside a list, `_` is a symbol; to match anything, write `,_`; if you \
                           mean the symbol, write `|_|`";
            return Err(source.error(atom.start, message));
        }
        let Some(literal) = typed::rust_literal(source, atom)? else {
            // A symbol and `()` have no Rust literal, and stay atoms.
            return Ok(Notation::Atom(atom.datum.clone()));
        };
        let requirement = Requirement::Literal(literal, source.span_at(atom.start));
        Ok(Notation::Hole(PatternHole::unnamed(requirement)))
    }

    /// Refuses the repetitions that a pattern cannot have, such as `(,a ... ,b ...)`, and warns of likely
    /// mistakes.
    fn check_container(
        &self,
        source: &Source,
        container: &Node,
        elements: &[Element<PatternHole>],
    ) -> Result<()> {
        // rust-analyzer gives tokens no positions. The pattern is then only approximate, and even a
        // valid one may seem to break the rules for typed lists.
        if self.subject_kind == SubjectKind::TypedList && self.call.has_positions {
            check_typed_list(source, container, elements)?;
        }
        lints::warn_of_foreign_match_syntax(self.call, source, container);
        lints::warn_of_empty_splice(self.call, source, elements);
        refuse_double_repetition(source, elements)?;
        refuse_ambiguous_repetitions(source, elements)
    }
}

/// Takes the tokens of one pattern, and stops before the `=>`, `if` or `|` that ends it.
///
/// The first token never ends the pattern. There, `if` and `=>` are Scheme symbols, and `|` opens a symbol
/// such as `|a b|`.
fn take_pattern_tokens(input: ParseStream<'_>) -> Result<Vec<TokenTree>> {
    if input.is_empty() {
        return Err(input.error("expected a pattern"));
    }
    let opens_barred_symbol = input.peek(Token![|]);
    let mut tokens: Vec<TokenTree> = vec![input.parse()?];
    if opens_barred_symbol {
        take_rest_of_barred_symbol(input, &mut tokens)?;
    }
    while !input.is_empty() && !is_at_end_of_pattern(input, &tokens[tokens.len() - 1])? {
        tokens.push(input.parse()?);
    }
    Ok(tokens)
}

/// Takes the tokens of a symbol such as `|a => b|` after its opening bar, including the closing bar.
fn take_rest_of_barred_symbol(input: ParseStream<'_>, tokens: &mut Vec<TokenTree>) -> Result<()> {
    while !input.is_empty() {
        let is_closing_bar = input.peek(Token![|]);
        tokens.push(input.parse()?);
        if is_closing_bar {
            break;
        }
    }
    Ok(())
}

/// Whether the keyword `if`, a `=>` or a `|` comes next. `previous` is the pattern's last token so far.
fn is_at_end_of_pattern(input: ParseStream<'_>, previous: &TokenTree) -> Result<bool> {
    if input.peek(Token![if]) {
        // In `'if` and `count-if`, the `if` continues a symbol.
        let next: TokenTree = input.fork().parse()?;
        return Ok(spacing::between(previous, &next) != Gap::Touching);
    }
    Ok(input.peek(Token![=>]) || input.peek(Token![|]))
}

/// Parses `if condition`, if that is next, and returns the condition.
pub fn parse_test(input: ParseStream<'_>) -> Result<Option<TokenStream>> {
    if !input.peek(Token![if]) {
        return Ok(None);
    }
    input.parse::<Token![if]>()?;
    Ok(Some(input.parse::<Expr>()?.into_token_stream()))
}

/// Fails if one of two alternatives binds a variable that the other does not.
fn check_same_variables(first: &Pattern, second: &Pattern) -> Result<()> {
    let in_first = first.variables();
    let in_second = second.variables();
    for name in in_first.iter().chain(&in_second) {
        if !in_first.contains(name) || !in_second.contains(name) {
            let message = format!(
                "variable `{name}` is not bound in all alternatives; bind it in each of them, or \
                 write `,_`"
            );
            return Err(Error::new(name.span(), message));
        }
    }
    Ok(())
}

/// Fails if the pattern binds a variable twice. `x` and `r#x` are the same variable.
fn check_distinct_variables(pattern: &Pattern) -> Result<()> {
    let variables = pattern.variables();
    for (index, name) in variables.iter().enumerate() {
        if variables[..index].iter().any(|earlier| earlier.unraw() == name.unraw()) {
            let message = format!(
                "variable `{name}` is bound more than once in the pattern; to match an equal datum \
                 here, write `,{{= {name}}}`"
            );
            return Err(Error::new(name.span(), message));
        }
    }
    Ok(())
}

/// Refuses what a typed pattern does not support: a vector, a `...`, and a `,@` that is not last.
///
/// A last `,@rest` shares the rest of the list. Any other repetition would have to copy elements.
fn check_typed_list(source: &Source, list: &Node, elements: &[Element<PatternHole>]) -> Result<()> {
    typed::refuse_vector(source, list)?;
    for (index, element) in elements.iter().enumerate() {
        if element.ellipses > 0 {
            let message = "a typed pattern cannot use `...`; bind the rest of the list with \
                           `,@rest`, and iterate over that";
            return Err(source.error(element.repetition_mark_position, message));
        }
        let ends_list = index == elements.len() - 1 && !list.has_dotted_tail();
        if element.is_spliced && !ends_list {
            let message = "in a typed pattern, `,@` must come last; to get the end of a list, use \
                           its method `last` or `reversed`";
            return Err(source.error(element.repetition_mark_position, message));
        }
    }
    Ok(())
}

/// Refuses `,x ... ...` and `,@x ...`, which do not say how to divide the elements into groups.
pub fn refuse_double_repetition<H>(source: &Source, elements: &[Element<H>]) -> Result<()> {
    let Some(element) = elements.iter().find(|element| element.repetitions() > 1) else {
        return Ok(());
    };
    let message = "this element is repeated twice, by `,@` or `...`; to match a list of lists, \
                   write `(,x ...) ...`";
    Err(source.error(element.repetition_mark_position, message))
}

/// Refuses a list or vector that has a `...` and also another repeated element.
///
/// Several `,@` without a `...` are allowed, because they are defined to find the leftmost match.
fn refuse_ambiguous_repetitions(source: &Source, elements: &[Element<PatternHole>]) -> Result<()> {
    let repeated = Vec::from_iter(elements.iter().filter(|element| element.is_repeated()));
    if repeated.len() > 1 && repeated.iter().any(|element| element.ellipses > 0) {
        let message = "a list with `...` cannot have another `...` or `,@`, because it could then \
                       match in several ways; remove one of them";
        return Err(source.error(repeated[1].repetition_mark_position, message));
    }
    Ok(())
}
