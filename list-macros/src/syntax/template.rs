//! The holes of `quasiquote!` and `scheme_template!`.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Result;

use super::node::Node;
use super::notation::{self, Element, Notation, Place, Rules};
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
    /// Code of this crate's that gives a datum, with a level of lists for each `...`.
    Datum(TokenStream),
}

pub fn parse(call: &Call, tokens: &[TokenTree], has_ellipsis: bool) -> Result<Template> {
    notation::parse(call, tokens, &mut TemplateRules { call, has_ellipsis })
}

struct TemplateRules<'a> {
    call: &'a Call,
    has_ellipsis: bool,
}

impl Rules for TemplateRules<'_> {
    type Hole = Insertion;
    const HAS_LEVELS: bool = true;

    fn has_ellipsis(&self) -> bool {
        self.has_ellipsis
    }

    fn hole(&mut self, source: &Source, node: &Node, place: Place) -> Result<Insertion> {
        if let Some(group) = node.hole(source)
            && let Some(value) = after_equals(group.stream())
        {
            if !self.has_ellipsis {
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
        for (index, element) in elements.iter().enumerate() {
            if element.ellipses > 0 && element.part.holes().iter().all(|hole| hole.depth == 0) {
                return Err(source.error(
                    element.mark,
                    "there is nothing to repeat before this `...`; put a `,name` in that part, or write `|...|` for the symbol",
                ));
            }
            if !self.has_ellipsis
                && let Some(next) =
                    container.items.get(index + 1).filter(|next| next.is_symbol("..."))
                && !element.part.holes().is_empty()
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
