//! Finds the holes and repetitions in a datum: the rules for `,`, `,@` and `...`.
//!
//! The reader has already turned `,x` into `(unquote x)` and `,@x` into `(unquote-splicing x)`. This
//! parser turns those into holes, and attaches each `...` to the element before it. What differs
//! between the macros is behind the trait [`Rules`].
//!
//! In a template, quasiquotes nest as in R7RS 4.2.8. The *level* starts at 1, rises with each inner
//! `quasiquote` and falls with each unquote. Only an unquote at level 1 is a hole.

use proc_macro2::{Delimiter, Group, TokenTree};
use syn::{Error, Result};

use super::lints;
use super::node::{Node, QuoteForm};
use super::notation::{Element, Notation};
use crate::text::MAX_DEPTH;
use crate::text::call::Call;
use crate::text::glue::Holes;
use crate::text::source::Source;

/// How a hole is repeated.
#[derive(Clone, Copy)]
pub struct Repetition {
    /// How many `...` the hole is under, at all levels of the lists around it.
    pub ellipses: usize,
    pub is_spliced: bool,
}

impl Repetition {
    /// Returns how many times the hole is marked as repeated. `,@` counts as one `...`.
    pub fn count(self) -> usize {
        if self.is_spliced { self.ellipses + 1 } else { self.ellipses }
    }
}

/// What differs between templates, patterns and derived forms.
pub trait Rules {
    type Hole;
    /// Whether the datum is built, as opposed to matched. Only then do quasiquotes nest.
    const IS_TEMPLATE: bool;

    /// Whether `...` repeats what is before it. Otherwise it is a symbol.
    fn has_ellipsis(&self) -> bool {
        true
    }

    /// Whether a comma makes a hole. Otherwise it is data.
    fn has_holes(&self) -> bool {
        true
    }

    /// Parses what follows `,` or `,@`.
    fn parse_hole(
        &mut self,
        source: &Source,
        operand: &Node,
        repetition: Repetition,
    ) -> Result<Self::Hole>;

    /// Checks an atom. Returns a hole if it does not stand for itself, as in a typed list.
    fn parse_atom(&self, source: &Source, atom: &Node) -> Result<Option<Self::Hole>>;

    /// Checks the whole datum, before any part of it is parsed.
    fn check_root(&self, _source: &Source, _root: &Node) -> Result<()> {
        Ok(())
    }

    /// Checks a list or vector, after its elements have been parsed.
    fn check_container(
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
    let holes = if rules.has_holes() { Holes::Allowed } else { Holes::Refused };
    let source = Source::new(call, tokens, holes)?;
    let root = Node::parse(&source, MAX_DEPTH)?;
    rules.check_root(&source, &root)?;
    let mut parser = NotationParser { call, source: &source, rules };
    parser.parse_part(&root, Nesting { level: 1, depth: 0, ellipses: 0 })
}

struct NotationParser<'a, R> {
    call: &'a Call,
    source: &'a Source,
    rules: &'a mut R,
}

/// What encloses the part that is being parsed.
#[derive(Clone, Copy)]
struct Nesting {
    /// The quasiquote level.
    level: usize,
    /// The number of lists and vectors.
    depth: usize,
    /// The number of `...` that repeat the part.
    ellipses: usize,
}

impl<R: Rules> NotationParser<'_, R> {
    fn parse_part(&mut self, node: &Node, nesting: Nesting) -> Result<Notation<R::Hole>> {
        if let Some(group) = node.rust_group(self.source) {
            return self.parse_group_outside_hole(node, group, nesting);
        }
        if self.is_ellipsis(node) {
            let message = "`...` must follow the element that it repeats, in a list or vector; for \
                           the symbol, write `|...|`";
            return Err(self.source.error(node.start, message));
        }
        if node.datum.is_pair() || node.datum.is_vector() {
            return self.parse_container(node, Nesting { depth: nesting.depth + 1, ..nesting });
        }
        Ok(match self.rules.parse_atom(self.source, node)? {
            Some(hole) => Notation::Hole(hole),
            None => Notation::Atom(node.datum.clone()),
        })
    }

    /// Parses a list or vector. `,x` is a list too: it has no elements before its quote form.
    fn parse_container(&mut self, node: &Node, nesting: Nesting) -> Result<Notation<R::Hole>> {
        let (items, quote_form) = node.split_quote_form(self.quote_keywords());
        let mut elements = self.parse_elements(items, nesting)?;
        lints::warn_of_bracketed_tail(self.call, self.source, node);
        self.rules.check_container(self.source, node, &elements)?;
        if node.datum.is_vector() {
            return Ok(Notation::Vector(elements));
        }

        let tail = if let Some(form) = quote_form {
            self.parse_quote_form(&form, nesting)?
        } else if let Some(tail) = &node.tail {
            if let Some(last) = elements.last_mut() {
                last.dot_span = Some(self.source.span_at(tail.start));
            }
            self.parse_part(tail, nesting)?
        } else {
            Notation::NULL
        };
        Ok(join(elements, tail))
    }

    /// Returns the symbols that make a hole or change the level.
    fn quote_keywords(&self) -> &'static [&'static str] {
        if !self.rules.has_holes() {
            &[]
        } else if R::IS_TEMPLATE {
            &["quasiquote", "unquote", "unquote-splicing"]
        } else {
            &["unquote", "unquote-splicing"]
        }
    }

    fn is_ellipsis(&self, node: &Node) -> bool {
        self.rules.has_ellipsis() && node.is_symbol("...")
    }

    /// Handles a group that was taken for Rust code, but turns out not to be in a hole.
    ///
    /// In `(quasiquote ,(f x))` the comma belongs to the inner quasiquote, so `(f x)` is Scheme
    /// after all, and is parsed as that. Any other such group lacks a comma.
    fn parse_group_outside_hole(
        &mut self,
        node: &Node,
        group: &Group,
        nesting: Nesting,
    ) -> Result<Notation<R::Hole>> {
        if !R::IS_TEMPLATE || group.delimiter() == Delimiter::Brace {
            return Err(self.missing_comma(node, nesting.level));
        }
        let source = Source::new(self.call, &[group.clone().into()], Holes::Allowed)?;
        let datum = Node::parse(&source, MAX_DEPTH.saturating_sub(nesting.depth))?;
        let mut parser =
            NotationParser { call: self.call, source: &source, rules: &mut *self.rules };
        parser.parse_part(&datum, nesting)
    }

    fn missing_comma(&self, rust_code: &Node, level: usize) -> Error {
        let message = if !R::IS_TEMPLATE {
            "braces in a pattern need a comma before them, as in `,{n: i64}`"
        } else if level == 1 {
            "Rust code in a template needs a comma before it, as in `,{ x + 1 }`"
        } else {
            "Rust code in nested quasiquotes needs one comma for each of them, as in `,,{ x + 1 }`"
        };
        self.source.error(rust_code.start, message)
    }

    /// Parses `(quasiquote x)`, `(unquote x)` or `(unquote-splicing x)`, as a whole or as a tail.
    fn parse_quote_form(
        &mut self,
        form: &QuoteForm<'_>,
        nesting: Nesting,
    ) -> Result<Notation<R::Hole>> {
        let QuoteForm { keyword, operand } = *form;
        let level =
            if keyword.is_symbol("quasiquote") { nesting.level + 1 } else { nesting.level - 1 };
        if level > 0 {
            // The form stays data, although its operand may have holes further in.
            let keyword = self.parse_element(keyword, &[], nesting)?;
            let operand = self.parse_element(operand, &[], Nesting { level, ..nesting })?;
            return Ok(join(vec![keyword, operand], Notation::NULL));
        }
        if keyword.is_symbol("unquote-splicing") {
            let message = "`,@` works only among the elements of a list or vector; here, write `,`";
            return Err(self.source.error(keyword.start, message));
        }
        if operand.runs_into_ellipsis() {
            let message = "this `...` is part of the name before it; put a space before `...`";
            return Err(self.source.error(operand.start, message));
        }
        let repetition = Repetition { ellipses: nesting.ellipses, is_spliced: false };
        self.rules.parse_hole(self.source, operand, repetition).map(Notation::Hole)
    }

    /// Parses the items of a container. Each `...` is not an element, but marks the one before it.
    fn parse_elements(
        &mut self,
        mut items: &[Node],
        nesting: Nesting,
    ) -> Result<Vec<Element<R::Hole>>> {
        let mut elements = Vec::new();
        while let [item, rest @ ..] = items {
            let ellipsis_count = rest.iter().take_while(|next| self.is_ellipsis(next)).count();
            let (ellipses, later_items) = rest.split_at(ellipsis_count);
            elements.push(self.parse_element(item, ellipses, nesting)?);
            items = later_items;
        }
        Ok(elements)
    }

    /// Parses one element, which `ellipses` follow.
    fn parse_element(
        &mut self,
        item: &Node,
        ellipses: &[Node],
        nesting: Nesting,
    ) -> Result<Element<R::Hole>> {
        let nesting = Nesting { ellipses: nesting.ellipses + ellipses.len(), ..nesting };
        let may_be_hole = nesting.level == 1 && self.rules.has_holes();
        let spliced_operand = if may_be_hole { item.operand_of("unquote-splicing") } else { None };
        let part = match spliced_operand {
            Some(operand) => {
                let repetition = Repetition { ellipses: nesting.ellipses, is_spliced: true };
                Notation::Hole(self.rules.parse_hole(self.source, operand, repetition)?)
            }
            None => self.parse_part(item, nesting)?,
        };
        let span = self.source.span_at(item.start);
        Ok(Element {
            part,
            is_spliced: spliced_operand.is_some(),
            ellipses: ellipses.len(),
            is_optional: false,
            span,
            repetition_position: ellipses.first().unwrap_or(item).start,
            dot_span: self.is_followed_by_dot(item).then_some(span),
        })
    }

    /// Whether the text after the item is the dot of a pair, and not a symbol such as `...`.
    fn is_followed_by_dot(&self, item: &Node) -> bool {
        let after = self.source.bytes[item.end.offset..].trim_ascii_start();
        matches!(after, [b'.', b'\0'..=b' ' | b'(' | b'[', ..])
    }
}

/// Returns the list of the elements and the tail. A tail that is itself a list is merged in.
fn join<H>(mut elements: Vec<Element<H>>, tail: Notation<H>) -> Notation<H> {
    if elements.is_empty() {
        return tail;
    }
    let Notation::List(more_elements, last_tail) = tail else {
        return Notation::List(elements, Box::new(tail));
    };
    elements.extend(more_elements);
    Notation::List(elements, last_tail)
}
