//! Finds the *holes* in a datum, where `,` or `,@` brings in Rust, and the repetitions with `...`.
//!
//! The reader has already turned `,x` into `(unquote x)` and `,@x` into `(unquote-splicing x)`.
//! This parser turns those into holes, and attaches each `...` to the element before it. What
//! differs between templates, which build a datum, and patterns, which match one, is behind the
//! trait [`Rules`].
//!
//! A *quote form* is `quasiquote`, `unquote` or `unquote-splicing` and its operand, at the end of a
//! list. It may be the whole list, or its tail: `(a . ,x)` is read as `(a unquote x)`.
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
    fn ellipsis_repeats(&self) -> bool {
        true
    }

    /// Whether a comma makes a hole. Otherwise it is data.
    fn has_holes(&self) -> bool {
        true
    }

    /// Checks the whole datum, before any part of it is parsed.
    fn check_root(&self, _source: &Source, _root: &Node) -> Result<()> {
        Ok(())
    }

    /// Parses what follows `,` or `,@`.
    fn parse_hole(
        &mut self,
        source: &Source,
        operand: &Node,
        repetition: Repetition,
    ) -> Result<Self::Hole>;

    /// Parses an atom. In a `List<T>`, one such as `1` becomes a hole for that Rust literal.
    fn parse_atom(&self, source: &Source, atom: &Node) -> Result<Notation<Self::Hole>>;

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
    parser.parse_part(&root, Nesting { level: 1, list_depth: 0, ellipses: 0 })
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
    list_depth: usize,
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
            return self
                .parse_container(node, Nesting { list_depth: nesting.list_depth + 1, ..nesting });
        }
        self.rules.parse_atom(self.source, node)
    }

    /// Parses a list or vector: first its elements, and then the tail of a list.
    ///
    /// ```text
    /// (a b)      elements: a b    tail: ()
    /// (a . b)    elements: a      tail: b
    /// (a . ,x)   elements: a      tail: the quote form `unquote x`
    /// ,x         elements: none   tail: the quote form `unquote x`
    /// ```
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
        } else if let Some(dotted_tail) = &node.tail {
            self.point_errors_at_tail(&mut elements, dotted_tail);
            self.parse_part(dotted_tail, nesting)?
        } else {
            Notation::NULL
        };
        Ok(prepend(elements, tail))
    }

    /// Makes a later error about the tail of `(a . b)` point at `b`, and not at `a`.
    fn point_errors_at_tail(&self, elements: &mut [Element<R::Hole>], tail: &Node) {
        if let Some(before_dot) = elements.last_mut() {
            before_dot.dot_span = Some(self.source.span_at(tail.start));
        }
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
        self.rules.ellipsis_repeats() && node.is_bare_symbol("...")
    }

    /// Parses a group of Rust tokens that is outside any hole.
    ///
    /// `text::glue` has kept every `{…}` as Rust tokens, and also each `(…)` that follows a comma, since
    /// it does not know the comma's level. So there are two cases:
    ///
    /// - In the template `(quasiquote ,(f x))`, the comma is at level 2, so `(f x)` is Scheme.
    /// - Braces never hold Scheme. In `(a { x })`, the user has forgotten the comma.
    fn parse_group_outside_hole(
        &mut self,
        node: &Node,
        group: &Group,
        nesting: Nesting,
    ) -> Result<Notation<R::Hole>> {
        if R::IS_TEMPLATE && group.delimiter() != Delimiter::Brace {
            self.reparse_group_as_scheme(group, nesting)
        } else {
            Err(self.missing_comma_error(node, nesting.level))
        }
    }

    /// Parses the `(f x)` of `(quasiquote ,(f x))` as a Scheme list. `text::glue` kept it as Rust tokens
    /// because it follows a comma, but that comma belongs to the inner `quasiquote` and is no hole.
    ///
    /// `self.source` has only a placeholder for the group, so the group gets its own text and parser.
    fn reparse_group_as_scheme(
        &mut self,
        group: &Group,
        nesting: Nesting,
    ) -> Result<Notation<R::Hole>> {
        let source = Source::new(self.call, &[group.clone().into()], Holes::Allowed)?;
        // The lists around the group have used up some of the nesting that a template may have.
        let remaining_depth = MAX_DEPTH.saturating_sub(nesting.list_depth);
        let datum = Node::parse(&source, remaining_depth)?;
        let mut parser =
            NotationParser { call: self.call, source: &source, rules: &mut *self.rules };
        parser.parse_part(&datum, nesting)
    }

    /// Returns the error for Rust code that is not in a hole, at this quasiquote level.
    fn missing_comma_error(&self, rust_code: &Node, level: usize) -> Error {
        let message = if !R::IS_TEMPLATE {
            "braces in a pattern need a comma before them, as in `,{n: i64}`"
        } else if level == 1 {
            "Rust code in a template needs a comma before it, as in `,{ x + 1 }`"
        } else {
            "Rust code in nested quasiquotes needs one comma for each of them, as in `,,{ x + 1 }`"
        };
        self.source.error(rust_code.start, message)
    }

    /// Parses a quote form. An unquote at level 1 becomes a hole, and any other form stays a list.
    fn parse_quote_form(
        &mut self,
        form: &QuoteForm<'_>,
        nesting: Nesting,
    ) -> Result<Notation<R::Hole>> {
        if form.keyword.is_bare_symbol("quasiquote") {
            self.parse_form_as_list(form, nesting, nesting.level + 1)
        } else if nesting.level > 1 {
            self.parse_form_as_list(form, nesting, nesting.level - 1)
        } else {
            self.parse_form_as_hole(form, nesting)
        }
    }

    /// Parses a quote form that is no hole, as the list `(keyword operand)`.
    ///
    /// The operand may still contain holes: in the template `(quasiquote ,,x)`, the inner `,x` is one.
    fn parse_form_as_list(
        &mut self,
        form: &QuoteForm<'_>,
        nesting: Nesting,
        operand_level: usize,
    ) -> Result<Notation<R::Hole>> {
        let no_ellipses = &[];
        let operand_nesting = Nesting { level: operand_level, ..nesting };
        let keyword = self.parse_element(form.keyword, no_ellipses, nesting)?;
        let operand = self.parse_element(form.operand, no_ellipses, operand_nesting)?;
        Ok(Notation::List(vec![keyword, operand], Box::new(Notation::NULL)))
    }

    /// Parses an unquote at level 1, `,x`, as a hole.
    ///
    /// [`Self::parse_element`] takes each valid `,@x`. A `,@x` that arrives here is misplaced: it is
    /// the whole datum, or a tail as in `(a . ,@x)`.
    fn parse_form_as_hole(
        &mut self,
        form: &QuoteForm<'_>,
        nesting: Nesting,
    ) -> Result<Notation<R::Hole>> {
        let QuoteForm { keyword, operand } = *form;
        if keyword.is_bare_symbol("unquote-splicing") {
            let message = "`,@` works only among the elements of a list or vector; here, write `,`";
            return Err(self.source.error(keyword.start, message));
        }
        if operand.has_attached_ellipsis() {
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

    /// Parses one element of a list or vector, such as `a` or `,@x`, with the `...` that follow it.
    fn parse_element(
        &mut self,
        item: &Node,
        own_ellipses: &[Node],
        outer: Nesting,
    ) -> Result<Element<R::Hole>> {
        // In `((,x ...) ...)`, `,x` is under two `...`: one outer, and one of its own.
        let nesting = Nesting { ellipses: outer.ellipses + own_ellipses.len(), ..outer };
        let spliced_operand = self.spliced_operand(item, nesting.level);
        let part = match spliced_operand {
            Some(operand) => {
                let repetition = Repetition { ellipses: nesting.ellipses, is_spliced: true };
                Notation::Hole(self.rules.parse_hole(self.source, operand, repetition)?)
            }
            None => self.parse_part(item, nesting)?,
        };
        let span = self.source.span_at(item.start);
        // The mark of a repetition is its first `...`, or else the `,@` with which the item starts.
        let repetition_mark = own_ellipses.first().unwrap_or(item);
        Ok(Element {
            part,
            is_spliced: spliced_operand.is_some(),
            ellipses: own_ellipses.len(),
            // `#[derive(Form)]` sets this later, for an element whose field is an `Option`.
            is_optional: false,
            span,
            repetition_mark_position: repetition_mark.start,
            // If a dot follows, as in `(item . tail)`, an error about the tail points at the item.
            dot_span: self.is_followed_by_dot(item).then_some(span),
        })
    }

    /// Returns `x`, if the item is `,@x` and is a hole at this quasiquote level.
    fn spliced_operand<'n>(&self, item: &'n Node, level: usize) -> Option<&'n Node> {
        let commas_are_holes = level == 1 && self.rules.has_holes();
        if commas_are_holes { item.operand_of("unquote-splicing") } else { None }
    }

    /// Whether the text after the item is the dot of a pair.
    fn is_followed_by_dot(&self, item: &Node) -> bool {
        let text_after = self.source.bytes[item.end.offset..].trim_ascii_start();
        let [b'.', after_dot, ..] = text_after else { return false };
        // Unless white space or a bracket follows, the dot starts an atom such as `...` or `.5`.
        *after_dot <= b' ' || matches!(after_dot, b'(' | b'[')
    }
}

/// Puts the elements in front of the tail. `a` and the tail `(b . c)` give the one list `(a b . c)`.
fn prepend<H>(mut elements: Vec<Element<H>>, tail: Notation<H>) -> Notation<H> {
    if elements.is_empty() {
        return tail;
    }
    let Notation::List(more_elements, last_tail) = tail else {
        return Notation::List(elements, Box::new(tail));
    };
    elements.extend(more_elements);
    Notation::List(elements, last_tail)
}
