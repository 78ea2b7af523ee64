//! The holes of `quasiquote!` and `scheme_template!`.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Result;

use super::node::Node;
use super::notation::{self, Element, Notation, Place, Rules};
use super::typed;
use crate::text::call::Call;
use crate::text::source::Source;

pub type Template = Notation<Insertion>;

pub struct Insertion {
    pub operand: Operand,
    /// How many `...` take it apart.
    pub depth: usize,
    pub is_spliced: bool,
    /// What a panic calls it.
    pub name: String,
}

/// What follows an unquote.
pub enum Operand {
    /// A variable, or after `=` any expression.
    Borrowed(TokenStream, Span),
    Taken(TokenStream, Span),
    /// Code that gives the part as it is: a datum with a level of lists for each `...`, or in a
    /// typed list a Rust literal.
    Ready(TokenStream),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Syntax {
    Quasiquote,
    /// With `...`.
    Template,
    TypedLiteral,
    TypedQuasiquote,
}

pub fn parse(call: &Call, tokens: &[TokenTree], syntax: Syntax) -> Result<Template> {
    notation::parse(call, tokens, &mut TemplateRules { call, syntax })
}

struct TemplateRules<'a> {
    call: &'a Call,
    syntax: Syntax,
}

impl TemplateRules<'_> {
    fn is_typed(&self) -> bool {
        matches!(self.syntax, Syntax::TypedLiteral | Syntax::TypedQuasiquote)
    }
}

impl Rules for TemplateRules<'_> {
    type Hole = Insertion;
    const HAS_LEVELS: bool = true;

    fn has_ellipsis(&self) -> bool {
        self.syntax == Syntax::Template
    }

    fn has_holes(&self) -> bool {
        self.syntax != Syntax::TypedLiteral
    }

    fn atom(&self, source: &Source, atom: &Node) -> Result<Option<Insertion>> {
        let atom = if self.is_typed() { typed::rust_literal(source, atom)? } else { None };
        let operand = atom.map(Operand::Ready);
        Ok(operand.map(|operand| Insertion {
            operand,
            depth: 0,
            is_spliced: false,
            name: String::new(),
        }))
    }

    fn check_root(&self, source: &Source, root: &Node) -> Result<()> {
        let is_hole = self.has_holes() && root.operand_of("unquote").is_some();
        if self.is_typed() && (is_hole || !root.datum.is_list()) {
            let message =
                "a typed literal is a proper list, as in `typed (1 2)` or `typed ((1 . 2))`";
            return Err(source.error(root.tail.as_deref().unwrap_or(root).start, message));
        }
        Ok(())
    }

    fn hole(&mut self, source: &Source, node: &Node, place: Place) -> Result<Insertion> {
        if let Some(group) = node.hole(source)
            && let Some(value) = after_equals(group.stream())
        {
            if !self.has_ellipsis() {
                let message = "`=` marks a value that `...` does not take apart; use `scheme_template!`, or remove the `=`";
                return Err(source.error(node.start, message));
            }
            return Ok(Insertion {
                operand: Operand::Borrowed(value, group.span()),
                depth: 0,
                is_spliced: place.is_spliced,
                name: String::new(),
            });
        }
        let operand = operand(source, node)?;
        let name = match &operand {
            Operand::Borrowed(code, _) | Operand::Taken(code, _) if place.ellipses > 0 => {
                code.to_string()
            }
            _ => String::new(),
        };
        Ok(Insertion { operand, depth: place.ellipses, is_spliced: place.is_spliced, name })
    }

    fn check(
        &self,
        source: &Source,
        container: &Node,
        elements: &[Element<Insertion>],
    ) -> Result<()> {
        if self.is_typed() {
            typed::refuse_vector(source, container)?;
        }
        for (index, element) in elements.iter().enumerate() {
            if element.ellipses > 0 && element.part.holes().iter().all(|hole| hole.depth == 0) {
                return Err(source.error(
                    element.mark,
                    "there is nothing to repeat before this `...`; put a `,name` in that part, or write `|...|` for the symbol",
                ));
            }
            if !self.has_ellipsis()
                && let Some(next) =
                    container.items.get(index + 1).filter(|next| next.is_symbol("..."))
                && element
                    .part
                    .holes()
                    .iter()
                    .any(|hole| !matches!(hole.operand, Operand::Ready(_)))
            {
                self.call.warn(
                    "ellipsis_is_a_symbol",
                    source.span(next.start),
                    "in `quasiquote!`, `...` is a plain symbol; to repeat what is before it, use `scheme_template!`, or write `|...|` for the symbol",
                );
            }
        }
        Ok(())
    }
}

/// The expression of `= expr`.
pub fn after_equals(code: TokenStream) -> Option<TokenStream> {
    let mut tokens = code.into_iter().peekable();
    let is_mark = |token: &TokenTree, marks: &str| matches!(token, TokenTree::Punct(punct) if marks.contains(punct.as_char()));
    tokens.next().filter(|first| is_mark(first, "="))?;
    // Among alternatives, `=`, `==` and `=>` are symbols.
    tokens.peek().filter(|next| !is_mark(next, "|=>?"))?;
    Some(tokens.collect())
}

fn operand(source: &Source, node: &Node) -> Result<Operand> {
    if let Some(group) = node.hole(source) {
        // Without its brackets, an expression's temporaries live long enough, and no lint calls
        // them needless.
        let is_expression = syn::parse2::<syn::Expr>(group.stream()).is_ok();
        let code = if is_expression { group.stream() } else { group.to_token_stream() };
        return Ok(Operand::Taken(code, group.span()));
    }
    let borrowed = |name: Ident| Operand::Borrowed(name.to_token_stream(), name.span());
    match source.tokens(node.start) {
        // As `macro_rules!` forwards `$e:expr` for `e = 1`.
        [literal @ TokenTree::Literal(_)] => Ok(Operand::Taken(literal.to_token_stream(), literal.span())),
        [TokenTree::Ident(word)] if node.is_symbol("true") || node.is_symbol("false") => {
            Ok(Operand::Taken(word.to_token_stream(), word.span()))
        }
        _ => node.variable(source).map(borrowed).ok_or_else(|| {
            source.error(
                node.start,
                "expected a Rust variable; for an expression, write `,{…}`, or in `text:` name it first",
            )
        }),
    }
}
