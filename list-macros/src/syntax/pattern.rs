//! The patterns of `scheme_match!`.

use list_core::Value;
use proc_macro2::{Delimiter, Ident, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Result, Token, Type};

use super::node::Node;
use crate::text::MAX_DEPTH;
use crate::text::call::Call;
use crate::text::glue::Holes;
use crate::text::source::Source;

pub enum Pattern {
    Any,
    Variable(Ident),
    /// With no name, it only tests.
    Typed(Option<Ident>, Box<Type>),
    Atom(Value),
    List(Sequence, Box<Pattern>),
    Vector(Sequence),
}

#[derive(Default)]
pub struct Sequence {
    pub before: Vec<Pattern>,
    /// What any number of elements must each match. `,@x` is `,x ...`.
    pub repeated: Option<Box<Pattern>>,
    pub after: Vec<Pattern>,
}

impl Pattern {
    /// The pattern, and the variables that it binds.
    pub fn parse(call: &Call, tokens: &[TokenTree]) -> Result<(Self, Vec<Ident>)> {
        match tokens {
            [TokenTree::Ident(word)] if word == "_" => Ok((Self::Any, Vec::new())),
            _ => {
                let source = Source::new(call, tokens, Holes::Allowed)?;
                let mut reader = PatternReader { source: &source, variables: Vec::new() };
                Ok((reader.pattern(&Node::parse(&source, MAX_DEPTH)?)?, reader.variables))
            }
        }
    }

    pub fn matches_anything(&self) -> bool {
        matches!(self, Self::Any | Self::Variable(_))
    }
}

struct PatternReader<'a> {
    source: &'a Source,
    variables: Vec<Ident>,
}

impl PatternReader<'_> {
    fn pattern(&mut self, node: &Node) -> Result<Pattern> {
        if node.hole(self.source).is_some() {
            return Err(self
                .source
                .error(node.start, "put a comma before this, as in `,{n: i64}`"));
        }
        if node.is_symbol("...") {
            return Err(self.source.error(
                node.start,
                "`...` must follow a pattern in a list or vector; the symbol is written `|...|`",
            ));
        }
        let (front, form) = node.split_form(&["unquote", "unquote-splicing"]);
        if node.datum.as_vector().is_some() {
            return self.sequence(front).map(Pattern::Vector);
        }
        if !node.datum.is_pair() {
            return Ok(Pattern::Atom(node.datum.clone()));
        }
        let sequence = self.sequence(front)?;
        let tail = match (form, &node.tail) {
            (Some((head, operand)), _) if head.is_symbol("unquote") => self.binding(operand)?,
            (Some((head, _)), _) => {
                return Err(self.source.error(
                    head.start,
                    "`,@` must stand among the elements of a list or vector; here, write `,`",
                ));
            }
            (None, Some(tail)) => self.pattern(tail)?,
            (None, None) => Pattern::Atom(Value::NIL),
        };
        Ok(if front.is_empty() { tail } else { Pattern::List(sequence, Box::new(tail)) })
    }

    fn sequence(&mut self, items: &[Node]) -> Result<Sequence> {
        let mut sequence = Sequence::default();
        let mut items = items.iter().peekable();
        while let Some(item) = items.next() {
            let (pattern, repetition) = match item.operand_of("unquote-splicing") {
                Some(rest) if rest.hole(self.source).is_some() => {
                    return Err(self.source.error(
                        rest.start,
                        "`,@` takes a name; to convert each element, write `,{n: i64} ...`",
                    ));
                }
                Some(rest) => (self.binding(rest)?, Some(item)),
                None => (self.pattern(item)?, items.next_if(|next| next.is_symbol("..."))),
            };
            match (repetition, &sequence.repeated) {
                (None, None) => sequence.before.push(pattern),
                (None, Some(_)) => sequence.after.push(pattern),
                (Some(_), None) => sequence.repeated = Some(Box::new(pattern)),
                (Some(second), Some(_)) => {
                    return Err(self.source.error(
                        second.start,
                        "a list can have only one `,@` or `...`, or it could match in several ways",
                    ));
                }
            }
        }
        Ok(sequence)
    }

    /// What follows a comma.
    fn binding(&mut self, node: &Node) -> Result<Pattern> {
        const USAGE: &str = "expected a Rust name, `_`, or a name and a type as in `{n: i64}`";
        if node.is_symbol("_") {
            return Ok(Pattern::Any);
        }
        let Some(group) =
            node.hole(self.source).filter(|group| group.delimiter() == Delimiter::Brace)
        else {
            let name =
                node.variable(self.source).ok_or_else(|| self.source.error(node.start, USAGE))?;
            return self.declare(name).map(Pattern::Variable);
        };
        let name_and_type = |input: ParseStream<'_>| {
            let name = if input.parse::<Option<Token![_]>>()?.is_some() {
                None
            } else {
                Some(input.parse()?)
            };
            input.parse::<Token![:]>()?;
            Ok((name, input.parse()?))
        };
        let (name, target) = name_and_type
            .parse2(group.stream())
            .map_err(|_| self.source.error(node.start, USAGE))?;
        Ok(Pattern::Typed(name.map(|name| self.declare(name)).transpose()?, target))
    }

    fn declare(&mut self, name: Ident) -> Result<Ident> {
        if self.variables.iter().any(|known| known.unraw() == name.unraw()) {
            let message = format!(
                "`{name}` is bound twice; use another name, and compare the two in an `if` guard"
            );
            return Err(Error::new(name.span(), message));
        }
        self.variables.push(name.clone());
        Ok(name)
    }
}
