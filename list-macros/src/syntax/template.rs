//! The holes of `quasiquote!` and `scheme_template!`, and of typed literals.
//!
//! A hole's *operand* is the Rust code after its comma. Under `...` the operand is a list, which is
//! taken apart; `,{= expr}` marks one that is not, and is the same in each repetition.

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
    /// How a panic about a repetition names the operand. It is empty if nothing repeats.
    pub name: String,
}

pub enum Operand {
    /// `,name`, or `,{= expr}`.
    Borrowed(TokenStream, Span),
    /// `,{expr}` or `,(expr)`.
    Owned(TokenStream, Span),
    /// Code that needs no conversion: a form's field as a datum, or a typed list's Rust literal.
    Converted(TokenStream),
}

impl Operand {
    /// Returns the Rust code that the user wrote after the comma, if there is any.
    pub fn user_code(&self) -> Option<&TokenStream> {
        match self {
            Self::Borrowed(code, _) | Self::Owned(code, _) => Some(code),
            Self::Converted(_) => None,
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

    fn has_ellipsis(&self) -> bool {
        self.kind == TemplateKind::WithEllipsis
    }

    fn has_holes(&self) -> bool {
        self.kind != TemplateKind::TypedLiteral
    }

    /// In a typed list, an atom such as `1` is a Rust literal, and so becomes a hole with that code.
    fn parse_atom(&self, source: &Source, atom: &Node) -> Result<Option<TemplateHole>> {
        if !self.is_typed() {
            return Ok(None);
        }
        let Some(literal) = typed::rust_literal(source, atom)? else { return Ok(None) };
        let operand = Operand::Converted(literal);
        Ok(Some(TemplateHole { operand, ellipses: 0, is_spliced: false, name: String::new() }))
    }

    /// A typed template makes a `List`, so as a whole it must be written as a list.
    fn check_root(&self, source: &Source, root: &Node) -> Result<()> {
        let is_one_hole = self.has_holes() && root.operand_of("unquote").is_some();
        if self.is_typed() && (is_one_hole || !root.datum.is_list()) {
            let culprit = root.tail.as_deref().unwrap_or(root);
            let message = "`typed` must be followed by a proper list, as in `typed (1 2)` or `typed ((1 . 2))`";
            return Err(source.error(culprit.start, message));
        }
        Ok(())
    }

    fn parse_hole(
        &mut self,
        source: &Source,
        node: &Node,
        repetition: Repetition,
    ) -> Result<TemplateHole> {
        let Repetition { ellipses, is_spliced } = repetition;
        // No `...` takes the value of `,{= expr}` apart.
        if let Some(group) = node.rust_group(source)
            && let Some(expression) = after_equals(group.stream())
        {
            if !self.has_ellipsis() {
                let message = "`,{= …}` keeps a value the same under `...`, which only \
                               `scheme_template!` has; use that macro, or remove the `=`";
                return Err(source.error(node.start, message));
            }
            let operand = Operand::Borrowed(expression, group.span());
            return Ok(TemplateHole { operand, ellipses: 0, is_spliced, name: String::new() });
        }
        let operand = parse_operand(source, node)?;
        let name = match operand.user_code() {
            Some(code) if ellipses > 0 => code.to_string(),
            _ => String::new(),
        };
        Ok(TemplateHole { operand, ellipses, is_spliced, name })
    }

    fn check_container(
        &self,
        source: &Source,
        container: &Node,
        elements: &[Element<TemplateHole>],
    ) -> Result<()> {
        if self.is_typed() {
            typed::refuse_vector(source, container)?;
        }
        if self.has_ellipsis() {
            return refuse_repetition_of_nothing(source, elements);
        }
        self.warn_of_ellipsis_as_symbol(source, container, elements);
        Ok(())
    }
}

impl TemplateRules<'_> {
    fn is_typed(&self) -> bool {
        matches!(self.kind, TemplateKind::TypedLiteral | TemplateKind::TypedQuasiquote)
    }

    /// Warns of `,x ...` where `...` repeats nothing. There, each element is one item of the container.
    fn warn_of_ellipsis_as_symbol(
        &self,
        source: &Source,
        container: &Node,
        elements: &[Element<TemplateHole>],
    ) {
        let is_rust_value = |hole: &&TemplateHole| hole.operand.user_code().is_some();
        for (element, next_item) in elements.iter().zip(container.items.iter().skip(1)) {
            if next_item.is_symbol("...") && element.part.holes().iter().any(is_rust_value) {
                let message = "in `quasiquote!`, `...` is a plain symbol; to repeat the element \
                               before it, use `scheme_template!`; if you mean the symbol, write `|...|`";
                self.call.warn("ellipsis_is_a_symbol", source.span_at(next_item.start), message);
            }
        }
    }
}

/// Fails if a `...` follows an element that has no hole to take apart, so that no count is known.
fn refuse_repetition_of_nothing(source: &Source, elements: &[Element<TemplateHole>]) -> Result<()> {
    for element in elements.iter().filter(|element| element.ellipses > 0) {
        if element.part.holes().iter().all(|hole| hole.ellipses == 0) {
            let message = "the element before this `...` has no list to repeat over; put a `,name` \
                           in it, or for the symbol, write `|...|`";
            return Err(source.error(element.repetition_position, message));
        }
    }
    Ok(())
}

/// Parses what follows a comma: a group of Rust code, a Rust literal or a variable.
fn parse_operand(source: &Source, node: &Node) -> Result<Operand> {
    if let Some(group) = node.rust_group(source) {
        return Ok(Operand::Owned(expression_in(group), group.span()));
    }
    // A literal comes here when `macro_rules!` forwards `,$e` with `e = 1` or `e = true`.
    let is_bool = node.is_symbol("true") || node.is_symbol("false");
    if let [token] = source.tokens_at(node.start)
        && (is_bool || matches!(token, TokenTree::Literal(_)))
    {
        return Ok(Operand::Owned(token.to_token_stream(), token.span()));
    }
    let Some(variable) = node.variable(source) else {
        let message = "a comma must be followed by a Rust variable; for an expression, write \
                       `,{…}`, or in `text:` put it in a variable first";
        return Err(source.error(node.start, message));
    };
    Ok(Operand::Borrowed(variable.to_token_stream(), variable.span()))
}

/// Returns the code of a group, without the brackets if it is one expression without them.
///
/// Braces would drop the expression's temporaries before it is converted, and would raise the lint
/// `unused_braces`.
fn expression_in(group: &Group) -> TokenStream {
    let is_expression = syn::parse2::<syn::Expr>(group.stream()).is_ok();
    if is_expression { group.stream() } else { group.to_token_stream() }
}
