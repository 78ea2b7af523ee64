//! A datum as a tree of `Node`s, with the position of each part in the macro's text.
//!
//! The reader gives a datum, and apart from it a tree of `Span`s: `(a b . c)` has a span with three
//! children, for `a`, `b` and `c`. A `Node` joins the two, so that an error can point at any part.

use list_core::{End, Position, ReadOptions, Span, Value};
use proc_macro2::{Group, Ident, TokenTree};
use syn::Result;

use crate::text::source::Source;

pub struct Node {
    pub datum: Value,
    /// Whether this is a symbol between bars, which has no special meaning to the macros.
    pub is_between_bars: bool,
    pub start: Position,
    pub end: Position,
    /// The elements of a list or vector.
    pub items: Vec<Node>,
    /// The tail of a dotted list.
    pub tail: Option<Box<Node>>,
}

/// A keyword and its operand at the end of a list: `(a . ,x)` is read as `(a unquote x)`.
pub struct QuoteForm<'a> {
    /// The symbol `quasiquote`, `unquote` or `unquote-splicing`.
    pub keyword: &'a Node,
    pub operand: &'a Node,
}

const NO_LABELS: &str = "labels such as `#0=` work only in a `scheme!` literal without `typed`";

impl Node {
    pub fn parse(source: &Source, max_depth: usize) -> Result<Self> {
        // The first reading checks that there is exactly one datum, and reports any error.
        let datum = source.read_value(max_depth, NO_LABELS)?;
        // The second reading finds the positions.
        let mut reader = ReadOptions::new().reader(&source.bytes[..]);
        let Some(Ok((_, span))) = reader.next_with_span() else {
            unreachable!("the same text has just been read")
        };
        Self::new(source, &datum, &span)
    }

    /// Builds the node for a datum and its span, and the nodes for all its parts.
    fn new(source: &Source, datum: &Value, span: &Span) -> Result<Self> {
        // A reference such as `#0#` has no spans for the parts of its datum, so they could get no nodes.
        refuse_label_references(source, span)?;
        let child_spans = Vec::from_iter(span.children());
        let mut items = Vec::new();
        for (element, element_span) in elements_of(datum).into_iter().zip(&child_spans) {
            items.push(Self::new(source, element, element_span)?);
        }
        // `(a b . c)` has two items and three child spans. The extra span belongs to the tail.
        let extra_span = child_spans.get(items.len());
        let mut tail = None;
        if let Some(tail_span) = extra_span
            && let End::Dotted(tail_datum) = datum.iter().end()
        {
            tail = Some(Box::new(Self::new(source, &tail_datum, tail_span)?));
        }
        Ok(Self {
            datum: datum.clone(),
            is_between_bars: source.bytes[span.start().offset] == b'|',
            start: span.start(),
            end: span.end(),
            items,
            tail,
        })
    }

    /// Returns the name of a symbol that is written without bars.
    pub fn as_bare_symbol(&self) -> Option<&str> {
        if self.is_between_bars { None } else { self.datum.as_symbol() }
    }

    /// Whether this is the symbol `name`, written without bars.
    pub fn is_bare_symbol(&self, name: &str) -> bool {
        self.as_bare_symbol() == Some(name)
    }

    /// Whether this is a symbol such as `x...`, where a space was probably left out.
    pub fn has_attached_ellipsis(&self) -> bool {
        self.datum.as_symbol().is_some_and(|name| name.ends_with("...") && name != "...")
    }

    fn is_proper_list(&self) -> bool {
        self.datum.is_pair() && self.tail.is_none()
    }

    /// Returns the operand, if this is the list `(keyword operand)`.
    pub fn operand_of(&self, keyword: &str) -> Option<&Self> {
        let [first, operand] = &self.items[..] else { return None };
        if self.is_proper_list() && first.is_bare_symbol(keyword) { Some(operand) } else { None }
    }

    /// Whether this is a list with something after a dot, as `(a . b)` and `(a . ,b)` are.
    pub fn has_dotted_tail(&self) -> bool {
        let (_, unquoted_tail) = self.split_quote_form(&["unquote"]);
        self.tail.is_some() || unquoted_tail.is_some()
    }

    /// Splits off the last two items of a list, if they are one of the `keywords` and its operand.
    ///
    /// That finds the unquote in `(a . ,b)`, which is the same datum as `(a unquote b)`.
    pub fn split_quote_form(&self, keywords: &[&str]) -> (&[Self], Option<QuoteForm<'_>>) {
        if let [front @ .., keyword, operand] = &self.items[..]
            && self.is_proper_list()
            && keywords.iter().any(|name| keyword.is_bare_symbol(name))
        {
            return (front, Some(QuoteForm { keyword, operand }));
        }
        (&self.items, None)
    }

    /// Returns the group of Rust code, if this atom is the placeholder for one.
    pub fn rust_group<'a>(&self, source: &'a Source) -> Option<&'a Group> {
        match source.tokens_at(self.start) {
            [TokenTree::Group(group)] if self.items.is_empty() => Some(group),
            _ => None,
        }
    }

    /// Returns the Rust variable that this symbol names, if it is a valid name for one.
    pub fn variable(&self, source: &Source) -> Option<Ident> {
        let name = self.datum.as_symbol()?;
        let ident = match source.tokens_at(self.start) {
            // The user's own token keeps its hygiene.
            [TokenTree::Ident(ident)] if ident == name => ident.clone(),
            // A name in `text: "…"` is looked up where the string was written, as `format!` does.
            [] if is_plain_identifier(name) => Ident::new(name, source.span_at(self.start)),
            _ => return None,
        };
        let is_keyword = syn::parse2::<Ident>(TokenTree::Ident(ident.clone()).into()).is_err();
        // `self` is the only keyword that names a variable.
        if is_keyword && name != "self" { None } else { Some(ident) }
    }
}

/// Returns the elements of a vector or a list. An atom has none.
fn elements_of(datum: &Value) -> Vec<&Value> {
    match datum.as_vector() {
        Some(vector) => Vec::from_iter(vector.iter()),
        None => Vec::from_iter(datum),
    }
}

/// Whether the text is exactly one identifier or keyword, and not a raw identifier.
fn is_plain_identifier(text: &str) -> bool {
    let token = syn::parse_str::<TokenTree>(text);
    !text.starts_with("r#") && matches!(token, Ok(TokenTree::Ident(ident)) if ident == text)
}

/// Fails if the datum or one of its children is written as a reference such as `#0#`.
fn refuse_label_references(source: &Source, span: &Span) -> Result<()> {
    for part in std::iter::once(span.clone()).chain(span.children()) {
        if let [b'#', b'0'..=b'9', ..] = source.bytes[part.range()] {
            return Err(source.error(part.start(), NO_LABELS));
        }
    }
    Ok(())
}
