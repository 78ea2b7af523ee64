//! `scheme! { typed … }` and `quasiquote! { typed … }`: a `List<T>` whose types rustc checks.
//!
//! All is an argument of a call, so that the expected type reaches each element, and an error is
//! blamed on that.

use list_core::Value;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};
use syn::Result;

use super::literal::constant;
use super::template::borrow;
use super::{blamed_on, drop_temporaries, local, located_at};
use crate::syntax::borrows::is_visibly_a_borrow;
use crate::syntax::notation::{Element, Notation};
use crate::syntax::template::{self, Insertion, Operand, Syntax, Template};
use crate::text::call::Call;

pub fn expand(call: &Call, tokens: &[TokenTree], syntax: Syntax) -> Result<TokenStream> {
    let (library, span) =
        (&call.library, tokens.first().map_or_else(Span::call_site, TokenTree::span));
    if !call.has_positions {
        // A sketch has no dots and no literals, so the element type is left to inference.
        let sketch = template::parse(call, tokens, syntax)?;
        let values = sketch.holes().into_iter().filter_map(|hole| match &hole.operand {
            Operand::Borrowed(value, _) | Operand::Taken(value, _) => Some(value),
            Operand::Ready(_) => None,
        });
        return Ok(quote!({ #(_ = &(#values);)* #library::List::new() }));
    }
    let template = template::parse(call, tokens, syntax)?;
    let mut operands = template.holes().into_iter().map(|hole| &hole.operand);
    let last_expression = operands.rfind(|operand| matches!(operand, Operand::Taken(..)));
    let typed = Typed { call, last_expression };
    match &template {
        Notation::List(elements, tail) => typed.list(elements, tail, span),
        empty => typed.list(&[], empty, span),
    }
}

pub fn symbol(call: &Call, name: &Value, span: Span) -> Result<TokenStream> {
    let name = constant(call, name, false)?;
    Ok(Typed { call, last_expression: None }.helper(span, quote!(typed_symbol(&#name))))
}

struct Typed<'a> {
    call: &'a Call,
    /// The last unquote of the template that holds a Rust expression.
    last_expression: Option<&'a Operand>,
}

impl Typed<'_> {
    /// Ends the temporaries of an operand's code before the next expression runs.
    ///
    /// Unlike a datum, a typed element can borrow from a temporary. So the temporaries stay until
    /// the end of the statement if the element looks like a borrow, or if no expression follows.
    fn scoped(&self, operand: &Operand, code: TokenStream) -> TokenStream {
        let Operand::Taken(expression, _) = operand else { return code };
        let is_last = self.last_expression.is_some_and(|last| std::ptr::eq(last, operand));
        if is_last || is_visibly_a_borrow(expression) { code } else { drop_temporaries(&code) }
    }

    fn element(&self, operand: &Operand) -> TokenStream {
        let library = &self.call.library;
        match operand {
            Operand::Borrowed(name, span) => {
                let clone = quote_spanned!(blamed_on(*span)=> #name.__clone());
                quote!({ use #library::__private::CloneElement as _; #clone })
            }
            Operand::Taken(code, _) | Operand::Ready(code) => self.scoped(operand, code.clone()),
        }
    }

    /// A call whose type errors point at `span`.
    fn helper(&self, span: Span, call: TokenStream) -> TokenStream {
        let library = &self.call.library;
        located_at(span, quote!(#library::__private::#call))
    }

    fn list(
        &self,
        elements: &[Element<Insertion>],
        tail: &Template,
        span: Span,
    ) -> Result<TokenStream> {
        let array = |run: &[Element<Insertion>]| {
            let items = run.iter().map(|element| self.part(&element.part, element.span));
            items.collect::<Result<Vec<_>>>().map(|items| quote!([#(#items),*]))
        };
        let (front, rest) =
            elements.split_at(elements.iter().take_while(|element| element.is_single()).count());
        let mut lists = Vec::new();
        for run in rest.chunk_by(|a, b| a.is_single() && b.is_single()) {
            lists.push(match &run[0].part {
                Notation::Hole(hole) if run[0].is_spliced => self.spliced(&hole.operand),
                _ => array(run).map(|items| self.helper(span, quote!(typed_list(#items))))?,
            });
        }
        match tail {
            Notation::Hole(hole) => lists.push(self.spliced(&hole.operand)),
            _ if tail.is_null() => {}
            other => lists.push(self.part(other, span)?),
        }
        let (front, rest) = (
            array(front)?,
            match &lists[..] {
                [] => None,
                [only] => Some(only.clone()),
                several => Some(self.helper(span, quote!(typed_join([#(#several),*])))),
            },
        );
        Ok(self.helper(
            span,
            match rest {
                None => quote!(typed_list(#front)),
                Some(rest) => quote!(typed_cons(#front, #rest)),
            },
        ))
    }

    fn part(&self, template: &Template, span: Span) -> Result<TokenStream> {
        let (elements, tail) = match template {
            Notation::Hole(hole) => return Ok(self.element(&hole.operand)),
            Notation::Atom(name) if name.is_symbol() => return symbol(self.call, name, span),
            Notation::List(elements, tail) => (elements, &**tail),
            _ => return self.list(&[], template, span),
        };
        // `("x" . (1 2))` is the datum `("x" 1 2)`, but its spelling asks for a tuple.
        let mut singles = elements.iter().take_while(|element| element.is_single());
        let (front, last) = match singles.position(|element| element.dot.is_some()) {
            _ if !tail.is_null() && elements.iter().all(Element::is_single) => {
                let own = elements.last().and_then(|last| last.dot);
                (&elements[..], self.part(tail, own.unwrap_or(span))?)
            }
            Some(index) => (&elements[..=index], self.list(&elements[index + 1..], tail, span)?),
            None => return self.list(elements, tail, span),
        };
        front.iter().try_rfold(last, |cdr, Element { part, span: own, .. }| {
            self.part(part, *own).map(|car| quote_spanned!(blamed_on(span)=> (#car, #cdr)))
        })
    }

    /// The `List` for what follows `,@`, or the dot of a list.
    fn spliced(&self, operand: &Operand) -> TokenStream {
        let (expression, span, method) = match operand {
            Operand::Borrowed(name, span) => (borrow(name, *span), *span, "name"),
            Operand::Taken(code, span) => (code.clone(), *span, "value"),
            Operand::Ready(code) => return code.clone(),
        };
        let (library, value, item) =
            (&self.call.library, local("value"), Ident::new("__item", blamed_on(span)));
        let probed = if method == "name" { quote!(#value) } else { quote!(&#value) };
        let method = format_ident!("__list_of_{method}");
        let probe = quote!(#library::__private::Probe::<(), _>);
        let element = located_at(span, quote!(#probe::of(&#item).__element().apply(#item)));
        let list = located_at(span, quote!(#probe::of(#probed).#method().apply));
        let arguments = located_at(span, quote!(#value, |#item|));
        let code = quote_spanned!(blamed_on(span)=> match (#expression,) { (#value,) => #list(#arguments #element) });
        self.scoped(operand, code)
    }
}
