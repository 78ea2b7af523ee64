//! The holes of `scheme_match!`.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Expr, Result, Token, Type};

use super::node::Node;
use super::notation::{self, Element, Notation, Place, Rules};
use super::slips;
use super::template::after_equals;
use super::typed;
use crate::text::call::Call;
use crate::text::source::Source;
use crate::text::spacing::{self, Gap};

pub type Pattern = Notation<Capture>;

/// What follows a comma.
#[derive(Clone)]
pub struct Capture {
    pub name: Option<Ident>,
    pub demand: Demand,
    pub test: Option<TokenStream>,
}

#[derive(Clone)]
pub enum Demand {
    Nothing,
    /// The name is bound to the result.
    Converts(Box<Type>),
    /// As `Converts`, for a derived form, which reports a failure in these words.
    Field(Box<Type>, String),
    Equals(TokenStream, Span),
    /// A Rust literal, in a typed pattern.
    Is(TokenStream, Span),
    /// Each binds the same variables.
    OneOf(Vec<Pattern>),
}

impl Pattern {
    /// `_`.
    pub const BLANK: Self = Self::Hole(Capture { name: None, demand: Demand::Nothing, test: None });

    /// The name, if any, of a pattern that matches anything.
    pub fn as_wildcard(&self) -> Option<&Option<Ident>> {
        match self {
            Self::Hole(Capture { name, demand: Demand::Nothing, test: None }) => Some(name),
            _ => None,
        }
    }

    pub fn variables(&self) -> Vec<Ident> {
        let of_hole = |hole: &Capture| {
            let inner =
                if let Demand::OneOf(all) = &hole.demand { all[0].variables() } else { Vec::new() };
            hole.name.clone().into_iter().chain(inner)
        };
        self.holes().into_iter().flat_map(of_hole).collect()
    }

    /// The Rust expressions in it, which may use its variables.
    pub fn expressions(&self) -> Vec<TokenStream> {
        let of_hole = |hole: &Capture| {
            let inner = match &hole.demand {
                Demand::OneOf(all) => all.iter().flat_map(Self::expressions).collect(),
                Demand::Equals(value, _) => vec![value.clone()],
                _ => Vec::new(),
            };
            inner.into_iter().chain(hole.test.clone())
        };
        self.holes().into_iter().flat_map(of_hole).collect()
    }
}

/// Reads `pattern | pattern …`, as far as `if`, `=>` or the end.
pub fn alternatives(call: &Call, input: ParseStream<'_>) -> Result<Vec<Pattern>> {
    let mut all = vec![parse(call, &pattern_tokens(input)?)?];
    while input.parse::<Option<Token![|]>>()?.is_some() {
        let pattern = parse(call, &pattern_tokens(input)?)?;
        let (these, those) = (all[0].variables(), pattern.variables());
        let only_in = |these: &[Ident], those: &[Ident]| {
            these.iter().find(|name| !those.contains(name)).cloned()
        };
        if let Some(name) = only_in(&these, &those).or_else(|| only_in(&those, &these)) {
            let message = format!("`{name}` must be bound in every alternative; or write `,_`");
            return Err(Error::new(name.span(), message));
        }
        all.push(pattern);
    }
    Ok(all)
}

/// The tokens up to `=>`, `if` or `|`. At the start, each of those is a symbol or begins one.
fn pattern_tokens(input: ParseStream<'_>) -> Result<Vec<TokenTree>> {
    let mut tokens: Vec<TokenTree> = Vec::new();
    let mut in_bars = input.peek(Token![|]);
    while !input.is_empty() {
        // As in `'if` and `count-if`.
        let continues_symbol = || {
            let next = input.fork().parse::<TokenTree>();
            matches!((tokens.last(), next), (Some(last), Ok(next)) if spacing::between(last, &next) == Gap::None)
        };
        let is_at_end = input.peek(Token![=>])
            || input.peek(Token![|])
            || input.peek(Token![if]) && !continues_symbol();
        if is_at_end && !tokens.is_empty() && !in_bars {
            break;
        }
        in_bars &= tokens.is_empty() || !input.peek(Token![|]);
        tokens.push(input.parse()?);
    }
    if tokens.is_empty() { Err(input.error("expected a pattern")) } else { Ok(tokens) }
}

fn parse(call: &Call, tokens: &[TokenTree]) -> Result<Pattern> {
    if matches!(tokens, [TokenTree::Ident(word)] if word == "_") {
        return Ok(Pattern::BLANK);
    }
    let pattern = notation::parse(call, tokens, &mut PatternRules { call })?;
    let variables = pattern.variables();
    for (index, name) in variables.iter().enumerate() {
        if variables[..index].iter().any(|known| known.unraw() == name.unraw()) {
            let message =
                format!("`{name}` is bound twice; for an equal datum, write `,{{= {name}}}`");
            return Err(Error::new(name.span(), message));
        }
    }
    Ok(pattern)
}

struct PatternRules<'a> {
    call: &'a Call,
}

const USAGE: &str = "expected a Rust name or `_`; or in braces `n: Type`, `n if test`, `n @ pattern`, `a | b` or `= value`";

impl Rules for PatternRules<'_> {
    type Hole = Capture;
    const HAS_LEVELS: bool = false;

    fn hole(&mut self, source: &Source, node: &Node, place: Place) -> Result<Capture> {
        let Some(group) = node.hole(source) else {
            let name = node.variable(source);
            if name.is_none() && !node.is_symbol("_") {
                return Err(source.error(node.start, USAGE));
            }
            return Ok(Capture { name, demand: Demand::Nothing, test: None });
        };
        if place.is_spliced {
            let message = "`,@` takes a name; to convert each element, write `,{n: i64} ...`";
            return Err(source.error(node.start, message));
        }
        if group.delimiter() != Delimiter::Brace {
            return Err(source.error(node.start, USAGE));
        }
        if let Some(value) = after_equals(group.stream()) {
            return Ok(Capture {
                name: None,
                demand: Demand::Equals(value, group.span()),
                test: None,
            });
        }
        let braced = |input: ParseStream<'_>| self.braced(input, group.span());
        braced.parse2(group.stream())
    }

    fn atom(&self, source: &Source, atom: &Node) -> Result<Option<Capture>> {
        if !self.call.is_typed.get() {
            slips::warn_of_other_dialects(self.call, source, atom);
            return Ok(None);
        }
        if atom.is_symbol("_") {
            return Err(source
                .error(atom.start, "to match anything, write `,_`; the symbol is written `|_|`"));
        }
        let demand = typed::rust_literal(source, atom)?
            .map(|value| Demand::Is(value, source.span(atom.start)));
        Ok(demand.map(|demand| Capture { name: None, demand, test: None }))
    }

    fn check(
        &self,
        source: &Source,
        container: &Node,
        elements: &[Element<Capture>],
    ) -> Result<()> {
        if self.call.is_typed.get() && self.call.has_positions {
            check_typed(source, container, elements)?;
        }
        slips::warn_of_other_matchers(self.call, source, container);
        slips::warn_of_idle_splice(self.call, source, elements);
        check_repetitions(source, elements, true)
    }
}

impl PatternRules<'_> {
    fn braced(&self, input: ParseStream<'_>, span: Span) -> Result<Capture> {
        let usage = || Error::new(span, USAGE);
        let is_named = (input.peek(syn::Ident) || input.peek(Token![_]))
            && (input.peek2(Token![:]) || input.peek2(Token![@]) || input.peek2(Token![if]));
        let name = match is_named && input.parse::<Option<Token![_]>>()?.is_none() {
            true => Some(input.parse()?),
            false => None,
        };
        let demand = if is_named && input.parse::<Option<Token![:]>>()?.is_some() {
            if self.call.is_typed.get() {
                let message = "a typed pattern converts nothing, since each element has its type; write `,name`, or `,{name if test}`";
                return Err(Error::new(span, message));
            }
            Demand::Converts(input.parse().map_err(|_| usage())?)
        } else if is_named && input.parse::<Option<Token![@]>>()?.is_none() {
            Demand::Nothing
        } else if input.is_empty() {
            return Err(usage());
        } else {
            match alternatives(self.call, input)? {
                one if one.len() == 1 && !is_named => return Err(usage()),
                all => Demand::OneOf(all),
            }
        };
        let test = guard(input)?;
        if input.is_empty() { Ok(Capture { name, demand, test }) } else { Err(usage()) }
    }
}

/// Refuses what would have to copy elements, or to look for the end of the list.
fn check_typed(source: &Source, container: &Node, elements: &[Element<Capture>]) -> Result<()> {
    typed::refuse_vector(source, container)?;
    let is_dotted = container.tail.is_some() || container.split_form(&["unquote"]).1.is_some();
    for (index, element) in elements.iter().enumerate() {
        let message = match element {
            Element { ellipses: 1.., .. } => {
                "a typed pattern has no `...`; bind the rest with `,@rest`, and use its `iter`"
            }
            Element { is_spliced: true, .. } if is_dotted || index + 1 < elements.len() => {
                "in a typed pattern `,@` must come last; for the end of a list, use `last` or `reversed`"
            }
            _ => continue,
        };
        return Err(source.error(element.mark, message));
    }
    Ok(())
}

/// The condition after an `if`, if that is next.
pub fn guard(input: ParseStream<'_>) -> Result<Option<TokenStream>> {
    let condition =
        input.parse::<Option<Token![if]>>()?.map(|_| input.parse::<Expr>()).transpose()?;
    Ok(condition.map(quote::ToTokens::into_token_stream))
}

/// Refuses a list that could match in several ways. With `may_search`, several `,@` have one way:
/// the leftmost.
pub fn check_repetitions<H>(
    source: &Source,
    elements: &[Element<H>],
    may_search: bool,
) -> Result<()> {
    if let Some(twice) =
        elements.iter().find(|element| element.ellipses + usize::from(element.is_spliced) > 1)
    {
        let message = "what is before this `...` repeats already; to match lists of lists, write `(,x ...) ...`";
        return Err(source.error(twice.mark, message));
    }
    let repeated = || elements.iter().filter(|element| !element.is_single());
    match repeated().nth(1) {
        None => Ok(()),
        Some(second) if !may_search => Err(source.error(
            second.mark,
            "a form can have only one `,@` or `...` in each list, or it would not read back the same",
        )),
        Some(_) if repeated().all(|element| element.is_spliced) => Ok(()),
        Some(second) => Err(source.error(
            second.mark,
            "a list with `...` can have no other `...` or `,@`, or it could match in several ways",
        )),
    }
}
