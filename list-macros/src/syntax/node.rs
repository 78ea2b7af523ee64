//! A datum with the place of each part, for the macros that generate code part by part.

use list_core::{End, Position, ReadOptions, Span, Value};
use proc_macro2::{Group, Ident, TokenTree};
use syn::Result;

use crate::text::source::Source;

pub struct Node {
    pub datum: Value,
    /// Whether it is a symbol between bars, which has no special meaning to the macros.
    is_barred: bool,
    pub start: Position,
    pub end: Position,
    /// The elements of a list or vector.
    pub items: Vec<Node>,
    /// The tail of a dotted list.
    pub tail: Option<Box<Node>>,
}

const NO_LABELS: &str = "labels work only in a plain `scheme!` literal";

impl Node {
    pub fn parse(source: &Source, max_depth: usize) -> Result<Self> {
        // The first reading checks that there is exactly one datum, and words any error.
        let datum = source.value(max_depth, NO_LABELS)?;
        let mut reader = ReadOptions::new().reader(&source.bytes[..]);
        let (_, span) = reader
            .next_with_span()
            .and_then(|next| next.ok())
            .expect("the text has been read once");
        Self::new(source, &datum, &span)
    }

    fn new(source: &Source, datum: &Value, span: &Span) -> Result<Self> {
        let (mut parts, mut has_tail) = (Vec::new(), false);
        let end = datum.iter().end();
        if let Some(vector) = datum.as_vector() {
            parts.extend(vector.iter());
        } else if datum.is_pair() {
            parts.extend(datum);
            if let End::Dotted(tail) = &end {
                parts.push(tail);
                has_tail = true;
            }
        }
        let is_reference =
            |span: &Span| matches!(source.bytes[span.range()], [b'#', b'0'..=b'9', ..]);
        if let Some(reference) =
            std::iter::once(span.clone()).chain(span.children()).find(is_reference)
        {
            return Err(source.error(reference.start(), NO_LABELS));
        }
        let mut items = parts
            .iter()
            .zip(span.children())
            .map(|(part, span)| Self::new(source, part, &span))
            .collect::<Result<Vec<_>>>()?;
        let tail = items.pop_if(|_| has_tail).map(Box::new);
        let is_barred = source.bytes[span.start().offset] == b'|';
        Ok(Self {
            datum: datum.clone(),
            is_barred,
            start: span.start(),
            end: span.end(),
            items,
            tail,
        })
    }

    pub fn is_symbol(&self, name: &str) -> bool {
        !self.is_barred && self.datum.as_symbol() == Some(name)
    }

    /// Whether this is a symbol such as `x...`.
    pub fn runs_into_ellipsis(&self) -> bool {
        let stem = self.datum.as_symbol().and_then(|name| name.strip_suffix("..."));
        stem.is_some_and(|stem| !stem.is_empty())
    }

    /// The operand, if this is the list `(head operand)`.
    pub fn operand_of(&self, head: &str) -> Option<&Self> {
        match &self.items[..] {
            [first, operand]
                if self.datum.is_pair() && self.tail.is_none() && first.is_symbol(head) =>
            {
                Some(operand)
            }
            _ => None,
        }
    }

    /// Splits a list before its last two elements, if they are one of `heads` and its operand:
    /// `(a . ,b)` and `(a unquote b)` are one datum.
    pub fn split_form(&self, heads: &[&str]) -> (&[Self], Option<(&Self, &Self)>) {
        match &self.items[..] {
            [front @ .., head, operand]
                if self.datum.is_pair()
                    && self.tail.is_none()
                    && heads.iter().any(|name| head.is_symbol(name)) =>
            {
                (front, Some((head, operand)))
            }
            all => (all, None),
        }
    }

    /// The Rust code that this atom stands for.
    pub fn hole<'a>(&self, source: &'a Source) -> Option<&'a Group> {
        match source.tokens(self.start) {
            [TokenTree::Group(group)] if self.items.is_empty() => Some(group),
            _ => None,
        }
    }

    /// The variable that this atom names. From text, it is looked up where the string was written.
    pub fn variable(&self, source: &Source) -> Option<Ident> {
        let name = self.datum.as_symbol()?;
        let is_variable =
            |parsed: Result<Ident>| name == "self" || parsed.is_ok_and(|ident| ident == name);
        match source.tokens(self.start) {
            [token @ TokenTree::Ident(ident)] if is_variable(syn::parse2(token.clone().into())) => {
                Some(ident.clone())
            }
            [] if name.trim() == name
                && !name.starts_with("r#")
                && is_variable(syn::parse_str(name)) =>
            {
                Some(Ident::new(name, source.span(self.start)))
            }
            _ => None,
        }
    }
}
