//! The one syntax tree: a datum with holes, and the rules for `,`, `,@` and `...`.
//!
//! Templates, patterns and derived forms differ only in what a hole holds.

use list_core::{Position, Value};
use proc_macro2::{Delimiter, Group, Span, TokenTree};
use syn::Result;

use super::node::Node;
use crate::text::MAX_DEPTH;
use crate::text::call::Call;
use crate::text::glue::Holes;
use crate::text::source::Source;

#[derive(Clone)]
pub enum Notation<H> {
    Atom(Value),
    Hole(H),
    /// At least one element, and the tail.
    List(Vec<Element<H>>, Box<Self>),
    Vector(Vec<Element<H>>),
}

#[derive(Clone)]
pub struct Element<H> {
    pub part: Notation<H>,
    /// Whether the part is a hole after `,@`.
    pub is_spliced: bool,
    /// How many `...` follow.
    pub ellipses: usize,
    /// The place of its first `...`, or else its own.
    pub mark: Position,
    pub span: Span,
    /// Where to blame the tail, if a dot is written next. A datum does not show that of `(a . (b))`.
    pub dot: Option<Span>,
    /// Whether it repeats once at most, since a form keeps it in an `Option`.
    pub is_optional: bool,
}

impl<H> Element<H> {
    /// The same element, with another part.
    pub fn with<G>(&self, part: Notation<G>) -> Element<G> {
        let Self { is_spliced, ellipses, mark, span, dot, is_optional, .. } = *self;
        Element { part, is_spliced, ellipses, mark, span, dot, is_optional }
    }

    pub fn is_single(&self) -> bool {
        !self.is_spliced && self.ellipses == 0
    }
}

impl<H> Notation<H> {
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Atom(atom) if atom.is_null())
    }

    /// From left to right.
    pub fn holes(&self) -> Vec<&H> {
        let (elements, tail) = match self {
            Self::Atom(_) => return Vec::new(),
            Self::Hole(hole) => return vec![hole],
            Self::List(elements, tail) => (elements, Some(&**tail)),
            Self::Vector(elements) => (elements, None),
        };
        elements.iter().map(|element| &element.part).chain(tail).flat_map(Self::holes).collect()
    }

    pub fn map<G>(&self, convert: &impl Fn(&H) -> G) -> Notation<G> {
        let each = |elements: &[Element<H>]| {
            elements.iter().map(|element| element.with(element.part.map(convert))).collect()
        };
        match self {
            Self::Atom(atom) => Notation::Atom(atom.clone()),
            Self::Hole(hole) => Notation::Hole(convert(hole)),
            Self::List(elements, tail) => {
                Notation::List(each(elements), Box::new(tail.map(convert)))
            }
            Self::Vector(elements) => Notation::Vector(each(elements)),
        }
    }
}

/// Where a hole stands.
#[derive(Clone, Copy)]
pub struct Place {
    /// How many `...` it is under.
    pub ellipses: usize,
    pub is_spliced: bool,
}

/// What differs between the macros.
pub trait Rules {
    type Hole;
    /// Whether an inner `quasiquote` hides unquotes, as it does in templates.
    const HAS_LEVELS: bool;

    /// Whether `...` repeats, and is no symbol.
    fn has_ellipsis(&self) -> bool {
        true
    }

    /// Whether a comma unquotes, and is not only data.
    fn has_holes(&self) -> bool {
        true
    }

    /// Reads what follows a comma.
    fn hole(&mut self, source: &Source, operand: &Node, place: Place) -> Result<Self::Hole>;

    /// Looks over an atom, and returns a hole if it does not stand for itself.
    fn atom(&self, source: &Source, atom: &Node) -> Result<Option<Self::Hole>>;

    /// Looks over the whole, before any part is read.
    fn check_root(&self, _source: &Source, _root: &Node) -> Result<()> {
        Ok(())
    }

    /// Looks over a list or vector that has been read.
    fn check(
        &self,
        source: &Source,
        container: &Node,
        elements: &[Element<Self::Hole>],
    ) -> Result<()>;
}

pub fn parse<R: Rules>(
    call: &Call,
    tokens: &[TokenTree],
    rules: &mut R,
) -> Result<Notation<R::Hole>> {
    let source =
        Source::new(call, tokens, if rules.has_holes() { Holes::Allowed } else { Holes::Refused })?;
    let root = Node::parse(&source, MAX_DEPTH)?;
    rules.check_root(&source, &root)?;
    Reader { call, source: &source, rules }.part(&root, Nesting { level: 1, depth: 0, ellipses: 0 })
}

struct Reader<'a, R> {
    call: &'a Call,
    source: &'a Source,
    rules: &'a mut R,
}

#[derive(Clone, Copy)]
struct Nesting {
    /// Quasiquotes less unquotes. At 1, an unquote is a hole.
    level: usize,
    depth: usize,
    ellipses: usize,
}

impl<R: Rules> Reader<'_, R> {
    fn part(&mut self, node: &Node, nesting: Nesting) -> Result<Notation<R::Hole>> {
        if let Some(group) = node.hole(self.source) {
            return self.group_as_datum(node, group, nesting);
        }
        if self.is_ellipsis(node) {
            let what = if R::HAS_LEVELS { "a part" } else { "a pattern" };
            return Err(self.source.error(
                node.start,
                format!(
                    "`...` must follow {what} in a list or vector; the symbol is written `|...|`"
                ),
            ));
        }
        if node.items.is_empty() && node.datum.as_vector().is_none() {
            let hole = self.rules.atom(self.source, node)?;
            return Ok(hole.map_or_else(|| Notation::Atom(node.datum.clone()), Notation::Hole));
        }
        let nesting = Nesting { depth: nesting.depth + 1, ..nesting };
        let heads = ["quasiquote", "unquote", "unquote-splicing"];
        let heads =
            if self.rules.has_holes() { &heads[usize::from(!R::HAS_LEVELS)..] } else { &[] };
        let (front, form) = node.split_form(heads);
        let mut elements = self.elements(front, nesting)?;
        warn_of_bracketed_tail(self.call, self.source, node);
        self.rules.check(self.source, node, &elements)?;
        if !node.datum.is_pair() {
            return Ok(Notation::Vector(elements));
        }
        if let Some((last, tail)) = elements.last_mut().zip(node.tail.as_ref()) {
            last.dot = Some(self.source.span(tail.start));
        }
        let tail = match (form, &node.tail) {
            (Some((head, operand)), _) => self.form(head, operand, nesting)?,
            (None, Some(tail)) => self.part(tail, nesting)?,
            (None, None) => Notation::Atom(Value::NIL),
        };
        Ok(match tail {
            _ if elements.is_empty() => tail,
            Notation::List(more, end) => {
                elements.extend(more);
                Notation::List(elements, end)
            }
            _ => Notation::List(elements, Box::new(tail)),
        })
    }

    fn is_ellipsis(&self, node: &Node) -> bool {
        self.rules.has_ellipsis() && node.is_symbol("...")
    }

    /// Within an inner quasiquote, the `(…)` after a comma turns out to be Scheme and not Rust.
    fn group_as_datum(
        &mut self,
        node: &Node,
        group: &Group,
        nesting: Nesting,
    ) -> Result<Notation<R::Hole>> {
        if group.delimiter() == Delimiter::Brace || !R::HAS_LEVELS {
            let message = match (R::HAS_LEVELS, nesting.level) {
                (false, _) => "put a comma before this, as in `,{n: i64}`",
                (true, 1) => "to use this Rust value, put a comma before it",
                _ => "to use this Rust value, put a comma for each quasiquote round it before it",
            };
            return Err(self.source.error(node.start, message));
        }
        let source = Source::new(self.call, &[group.clone().into()], Holes::Allowed)?;
        let node = Node::parse(&source, MAX_DEPTH.saturating_sub(nesting.depth))?;
        Reader { call: self.call, source: &source, rules: &mut *self.rules }.part(&node, nesting)
    }

    /// `(quasiquote x)`, `(unquote x)` or `(unquote-splicing x)`, as a whole or as a tail.
    fn form(&mut self, head: &Node, operand: &Node, nesting: Nesting) -> Result<Notation<R::Hole>> {
        let level =
            if head.is_symbol("quasiquote") { nesting.level + 1 } else { nesting.level - 1 };
        if level > 0 {
            let head = self.element(head, &[], nesting)?;
            let operand = self.element(operand, &[], Nesting { level, ..nesting })?;
            Ok(Notation::List(vec![head, operand], Box::new(Notation::Atom(Value::NIL))))
        } else if head.is_symbol("unquote") {
            if operand.runs_into_ellipsis() {
                return Err(self.source.error(operand.start, "put a space before `...`"));
            }
            let place = Place { ellipses: nesting.ellipses, is_spliced: false };
            self.rules.hole(self.source, operand, place).map(Notation::Hole)
        } else {
            Err(self.source.error(
                head.start,
                "`,@` must stand among the elements of a list or vector; here, write `,`",
            ))
        }
    }

    fn elements(&mut self, mut items: &[Node], nesting: Nesting) -> Result<Vec<Element<R::Hole>>> {
        let mut elements = Vec::new();
        while let Some((item, rest)) = items.split_first() {
            let ellipses;
            (ellipses, items) =
                rest.split_at(rest.iter().take_while(|next| self.is_ellipsis(next)).count());
            elements.push(self.element(item, ellipses, nesting)?);
        }
        Ok(elements)
    }

    fn element(
        &mut self,
        item: &Node,
        ellipses: &[Node],
        nesting: Nesting,
    ) -> Result<Element<R::Hole>> {
        let nesting = Nesting { ellipses: nesting.ellipses + ellipses.len(), ..nesting };
        let spliced = item
            .operand_of("unquote-splicing")
            .filter(|_| nesting.level == 1 && self.rules.has_holes());
        let part = match spliced {
            Some(operand) => {
                let place = Place { ellipses: nesting.ellipses, is_spliced: true };
                Notation::Hole(self.rules.hole(self.source, operand, place)?)
            }
            None => self.part(item, nesting)?,
        };
        let mark = ellipses.first().unwrap_or(item).start;
        let after = self.source.bytes[item.end.offset..].trim_ascii_start();
        let span = self.source.span(item.start);
        Ok(Element {
            part,
            is_spliced: spliced.is_some(),
            ellipses: ellipses.len(),
            mark,
            span,
            dot: matches!(after, [b'.', b'\0'..=b' ' | b'(' | b'[', ..]).then_some(span),
            is_optional: false,
        })
    }
}

/// Warns of `(a . [b])`. Elsewhere brackets are a habit of Scheme's, but here only of Emacs Lisp's.
fn warn_of_bracketed_tail(call: &Call, source: &Source, list: &Node) {
    for [before, first] in list.items.windows(2).flat_map(<&[Node; 2]>::try_from) {
        let between = source.bytes[before.end.offset..first.start.offset].trim_ascii();
        if between.starts_with(b".") && between.ends_with(b"[") {
            let note = "brackets make a list, as in Scheme; for a vector, write `#(…)`";
            call.warn("brackets_are_a_list", source.span(first.start), note);
        }
    }
}
