//! Parses the templates of `quasiquote!` and `scheme_template!`. A *typed* one builds a `List<T>`.
//!
//! A *hole* is a `,` or `,@` and the Rust code after it, which is its *operand*. `,name` borrows a
//! variable, and `,{expr}` owns the value of an expression.
//!
//! `...` repeats the element before it, but only in `scheme_template!`. Each operand in that
//! element is a list, which is *taken apart*: each repetition gets one of its elements. The
//! exception is `,{= expr}`, which is borrowed and is the same each time:
//!
//! ```text
//! ((,xs ,{= y}) ...)   builds   ((1 0) (2 0))   if xs = [1, 2] and y = 0
//! ```

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Result;

use super::node::Node;
use super::notation::{Element, Notation};
use super::parser::{self, Repetition, Rules};
use super::rust_code::after_equals;
use super::typed;
use crate::text::call::Call;
use crate::text::source::Source;

pub type Template = Notation<TemplateHole>;

pub struct TemplateHole {
    pub operand: Operand,
    /// How many `...` take the operand apart, each by one level of lists.
    pub ellipses: usize,
    pub is_spliced: bool,
    /// The operand as the user wrote it, for the panic if it cannot be taken apart. It is empty if
    /// no `...` takes it apart.
    pub name_in_panics: String,
}

impl TemplateHole {
    fn not_taken_apart(operand: Operand, is_spliced: bool) -> Self {
        Self { operand, ellipses: 0, is_spliced, name_in_panics: String::new() }
    }

    /// Makes a hole that each `...` around it takes apart.
    fn taken_apart(operand: Operand, repetition: Repetition) -> Self {
        let Repetition { ellipses, is_spliced } = repetition;
        let name_in_panics = operand.user_code().map(ToString::to_string).unwrap_or_default();
        Self { operand, ellipses, is_spliced, name_in_panics }
    }

    /// Returns how many levels of lists the operand has: one for each `...`, and one more for `,@`.
    pub fn list_levels(&self) -> usize {
        if self.is_spliced { self.ellipses + 1 } else { self.ellipses }
    }
}

impl Template {
    /// Returns the holes that a `...` takes apart. That leaves out any `,{= expr}`.
    pub fn holes_taken_apart(&self) -> Vec<&TemplateHole> {
        let mut holes = self.holes();
        holes.retain(|hole| hole.ellipses > 0);
        holes
    }

    /// Whether any hole has Rust code that the user wrote after a comma.
    fn has_user_code(&self) -> bool {
        self.holes().iter().any(|hole| hole.operand.user_code().is_some())
    }
}

pub enum Operand {
    /// `,name`, or `,{= expr}`.
    Borrowed(TokenStream, Span),
    /// `,{expr}` or `,(expr)`.
    Owned(TokenStream, Span),
    /// Code that needs no conversion: a form's field as a datum, or a typed list's Rust literal.
    Verbatim(TokenStream),
}

impl Operand {
    /// Returns the Rust code that the user wrote after the comma, if there is any.
    pub fn user_code(&self) -> Option<&TokenStream> {
        match self {
            Self::Borrowed(code, _) | Self::Owned(code, _) => Some(code),
            Self::Verbatim(_) => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum TemplateKind {
    /// `quasiquote!`
    Quasiquote,
    /// `scheme_template!`
    WithEllipsis,
    /// `scheme! { typed … }`
    TypedLiteral,
    /// `quasiquote! { typed … }`
    TypedQuasiquote,
}

pub fn parse(call: &Call, tokens: &[TokenTree], kind: TemplateKind) -> Result<Template> {
    parser::parse(call, tokens, &mut TemplateRules { call, kind })
}

struct TemplateRules<'a> {
    call: &'a Call,
    kind: TemplateKind,
}

impl Rules for TemplateRules<'_> {
    type Hole = TemplateHole;
    const IS_TEMPLATE: bool = true;

    fn ellipsis_repeats(&self) -> bool {
        self.kind == TemplateKind::WithEllipsis
    }

    fn has_holes(&self) -> bool {
        self.kind != TemplateKind::TypedLiteral
    }

    /// Parses an atom. A typed template holds Rust values, so there `#t` becomes a hole whose operand is
    /// the Rust literal `true`, which is copied verbatim into the generated code.
    fn parse_atom(&self, source: &Source, atom: &Node) -> Result<Template> {
        if self.is_typed()
            && let Some(literal) = typed::rust_literal(source, atom)?
        {
            let is_spliced = false;
            let hole = TemplateHole::not_taken_apart(Operand::Verbatim(literal), is_spliced);
            return Ok(Notation::Hole(hole));
        }
        Ok(Notation::Atom(atom.datum.clone()))
    }

    /// Refuses a typed template that is not written as a proper list, such as `typed 1` or `typed ,x`.
    fn check_root(&self, source: &Source, root: &Node) -> Result<()> {
        let is_one_hole = self.has_holes() && root.operand_of("unquote").is_some();
        if self.is_typed() && (is_one_hole || !root.datum.is_list()) {
            let culprit = root.tail.as_deref().unwrap_or(root);
            let message = "`typed` must be followed by a proper list, as in `typed (1 2)` or `typed ((1 . 2))`";
            return Err(source.error(culprit.start, message));
        }
        Ok(())
    }

    /// Parses `node`, which is what follows a `,` or `,@`.
    ///
    /// Under a `...`, as in `(,xs ...)`, the operand is taken apart, unless it is written `,{= expr}`.
    fn parse_hole(
        &mut self,
        source: &Source,
        node: &Node,
        repetition: Repetition,
    ) -> Result<TemplateHole> {
        let Repetition { ellipses, is_spliced } = repetition;
        if let Some(group) = node.rust_group(source)
            && let Some(expression) = after_equals(group.stream())
        {
            self.refuse_equals_outside_scheme_template(source, node)?;
            let operand = Operand::Borrowed(expression, group.span());
            return Ok(TemplateHole::not_taken_apart(operand, is_spliced));
        }
        let operand = parse_operand(source, node)?;
        if ellipses == 0 {
            Ok(TemplateHole::not_taken_apart(operand, is_spliced))
        } else {
            Ok(TemplateHole::taken_apart(operand, repetition))
        }
    }

    /// Refuses a vector in a typed template, and checks each `...` among the elements.
    ///
    /// In `scheme_template!`, a `...` needs a list to take apart. In `quasiquote!` it is a plain symbol,
    /// and gets a warning if the user seems to expect a repetition.
    fn check_container(
        &self,
        source: &Source,
        container: &Node,
        elements: &[Element<TemplateHole>],
    ) -> Result<()> {
        if self.is_typed() {
            typed::refuse_vector(source, container)?;
        }
        if self.ellipsis_repeats() {
            refuse_ellipsis_without_list(source, elements)?;
        } else {
            self.warn_of_ellipsis_as_symbol(source, container, elements);
        }
        Ok(())
    }
}

impl TemplateRules<'_> {
    fn is_typed(&self) -> bool {
        matches!(self.kind, TemplateKind::TypedLiteral | TemplateKind::TypedQuasiquote)
    }

    /// Fails for the operand of `,{= expr}`, unless the macro is `scheme_template!`.
    fn refuse_equals_outside_scheme_template(&self, source: &Source, operand: &Node) -> Result<()> {
        if self.ellipsis_repeats() {
            return Ok(());
        }
        let message = "`,{= …}` keeps a value the same under `...`, which only \
                       `scheme_template!` has; use that macro, or remove the `=`";
        Err(source.error(operand.start, message))
    }

    /// Warns of `,x ...` in `quasiquote!`, where `...` is a plain symbol and repeats nothing.
    ///
    /// `container.items` are the `elements` as they were written. Only they show whether the user wrote
    /// `...` or `|...|`, which gets no warning.
    fn warn_of_ellipsis_as_symbol(
        &self,
        source: &Source,
        container: &Node,
        elements: &[Element<TemplateHole>],
    ) {
        let next_items = container.items.iter().skip(1);
        for (element, next_item) in elements.iter().zip(next_items) {
            if next_item.is_bare_symbol("...") && element.part.has_user_code() {
                let message = "in `quasiquote!`, `...` is a plain symbol; to repeat the element \
                               before it, use `scheme_template!`; if you mean the symbol, write `|...|`";
                self.call.warn("ellipsis_is_a_symbol", source.span_at(next_item.start), message);
            }
        }
    }
}

/// Fails if a `...` follows an element that has no hole to take apart, as in `(a ...)`.
///
/// Nothing would then say how many times to repeat the element.
fn refuse_ellipsis_without_list(source: &Source, elements: &[Element<TemplateHole>]) -> Result<()> {
    for element in elements {
        if element.ellipses > 0 && element.part.holes_taken_apart().is_empty() {
            let message = "the element before this `...` has no list to repeat over; put a `,name` \
                           in it, or for the symbol, write `|...|`";
            return Err(source.error(element.repetition_mark_position, message));
        }
    }
    Ok(())
}

/// Parses what follows a comma: Rust code as in `,{a + b}`, a literal as in `,1`, or a variable.
///
/// In a datum that is given as a string, `text: "…"`, only a variable is possible.
fn parse_operand(source: &Source, node: &Node) -> Result<Operand> {
    if let Some(group) = node.rust_group(source) {
        return Ok(Operand::Owned(expression_in(group), group.span()));
    }
    if let Some(token) = literal_token(source, node) {
        return Ok(Operand::Owned(token.to_token_stream(), token.span()));
    }
    let Some(variable) = node.variable(source) else {
        let message = "a comma must be followed by a Rust variable; for an expression, write \
                       `,{…}`, or in `text:` put it in a variable first";
        return Err(source.error(node.start, message));
    };
    Ok(Operand::Borrowed(variable.to_token_stream(), variable.span()))
}

/// Returns the node's token, if it is a Rust literal such as `1` or `true`.
///
/// A literal follows a comma when a `macro_rules!` macro writes `,$e` and is given one for `$e`.
fn literal_token<'a>(source: &'a Source, node: &Node) -> Option<&'a TokenTree> {
    let [token] = source.tokens_at(node.start) else { return None };
    // To the Scheme reader, `true` and `false` are symbols.
    let is_bool = node.is_bare_symbol("true") || node.is_bare_symbol("false");
    if is_bool || matches!(token, TokenTree::Literal(_)) { Some(token) } else { None }
}

/// Returns the Rust expression of a hole: `a + b` for `{ a + b }`, but all of `{ let a = 1; a }`.
///
/// Without braces, the expression's temporaries live until it is converted, and the lint
/// `unused_braces` stays quiet.
fn expression_in(group: &Group) -> TokenStream {
    let is_expression = syn::parse2::<syn::Expr>(group.stream()).is_ok();
    if is_expression { group.stream() } else { group.to_token_stream() }
}
