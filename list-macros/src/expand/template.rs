//! `quasiquote!`, after R7RS 4.2.8.

use list_core::{Value, cons_star};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::Result;

use super::literal::constant;
use super::{blamed_on, local};
use crate::syntax::node::Node;
use crate::text::MAX_DEPTH;
use crate::text::call::Call;
use crate::text::glue::Holes;
use crate::text::source::Source;

pub fn expand(call: &Call, mut tokens: &[TokenTree]) -> Result<TokenStream> {
    let is_mutable = call.take_prefix(&mut tokens, "mut").is_some();
    let source = Source::new(call, tokens, Holes::Allowed)?;
    let template = Template { call, is_mutable, source: &source };
    let part = template.part(&Node::parse(&source, MAX_DEPTH)?, Nesting { level: 1, depth: 0 })?;
    template.code(part)
}

#[derive(Clone, Copy)]
struct Template<'a> {
    call: &'a Call,
    is_mutable: bool,
    source: &'a Source,
}

#[derive(Clone, Copy)]
struct Nesting {
    /// Quasiquotes less unquotes. At 1, an unquote takes a Rust value.
    level: usize,
    depth: usize,
}

enum Part {
    Constant(Value),
    Code(TokenStream),
}

enum Element {
    One(Part),
    /// Code that adds Rust items to the list being built, and gives a datum list still to be added.
    Splice(TokenStream),
}

/// What follows an unquote.
enum Operand {
    Borrowed(proc_macro2::Ident),
    Taken(TokenStream, Span),
}

impl Template<'_> {
    fn part(self, node: &Node, nesting: Nesting) -> Result<Part> {
        if let Some(group) = node.hole(self.source) {
            return self.hole_as_datum(node, group, nesting);
        }
        if node.items.is_empty() {
            return Ok(Part::Constant(node.datum.clone()));
        }
        let nesting = Nesting { depth: nesting.depth + 1, ..nesting };
        let (front, form) = node.split_form(&["quasiquote", "unquote", "unquote-splicing"]);
        let elements =
            front.iter().map(|item| self.element(item, nesting)).collect::<Result<Vec<_>>>()?;
        if !node.datum.is_pair() {
            return self.vector(elements);
        }
        let tail = match (form, &node.tail) {
            (Some((head, operand)), _) => self.form(head, operand, nesting)?,
            (None, Some(tail)) => self.part(tail, nesting)?,
            (None, None) => Part::Constant(Value::NIL),
        };
        self.list(elements, tail)
    }

    /// Within an inner quasiquote, the `(…)` after a comma turns out to be Scheme and not Rust.
    fn hole_as_datum(self, node: &Node, group: &Group, nesting: Nesting) -> Result<Part> {
        if group.delimiter() == Delimiter::Brace {
            let commas =
                if nesting.level == 1 { "a comma" } else { "a comma for each quasiquote round it" };
            return Err(self
                .source
                .error(node.start, format!("to use this Rust value, put {commas} before it")));
        }
        let source = Source::new(self.call, &[group.clone().into()], Holes::Allowed)?;
        Template { source: &source, ..self }
            .part(&Node::parse(&source, MAX_DEPTH.saturating_sub(nesting.depth))?, nesting)
    }

    fn form(self, head: &Node, operand: &Node, nesting: Nesting) -> Result<Part> {
        let level =
            if head.is_symbol("quasiquote") { nesting.level + 1 } else { nesting.level - 1 };
        if level > 0 {
            let elements = vec![
                Element::One(Part::Constant(head.datum.clone())),
                self.element(operand, Nesting { level, ..nesting })?,
            ];
            self.list(elements, Part::Constant(Value::NIL))
        } else if head.is_symbol("unquote") {
            Ok(Part::Code(self.unquote(self.operand(operand)?)))
        } else {
            Err(self.source.error(
                head.start,
                "`,@` must stand among the elements of a list or vector; here, write `,`",
            ))
        }
    }

    fn element(self, node: &Node, nesting: Nesting) -> Result<Element> {
        match node.operand_of("unquote-splicing") {
            Some(operand) if nesting.level == 1 => {
                Ok(Element::Splice(self.splice(self.operand(operand)?)))
            }
            _ => self.part(node, nesting).map(Element::One),
        }
    }

    fn operand(self, node: &Node) -> Result<Operand> {
        if let Some(group) = node.hole(self.source) {
            // Without its brackets, an expression's temporaries live long enough, and no lint calls them needless.
            let is_expression = syn::parse2::<syn::Expr>(group.stream()).is_ok();
            return Ok(Operand::Taken(
                if is_expression { group.stream() } else { group.to_token_stream() },
                group.span(),
            ));
        }
        match self.source.tokens(node.start) {
            // As `macro_rules!` forwards `$e:expr` for `e = 1`.
            [literal @ TokenTree::Literal(_)] => {
                Ok(Operand::Taken(literal.to_token_stream(), literal.span()))
            }
            [TokenTree::Ident(word)] if word == "true" || word == "false" => {
                Ok(Operand::Taken(word.to_token_stream(), word.span()))
            }
            _ => node.variable(self.source).map(Operand::Borrowed).ok_or_else(|| {
                self.source.error(
                    node.start,
                    "expected a Rust variable; for an expression, \
                     write `,{…}`, or in `text:` name it first",
                )
            }),
        }
    }

    fn mode(self) -> TokenStream {
        let library = &self.call.library;
        if self.is_mutable { quote!(#library::Mutable) } else { quote!(#library::Persistent) }
    }

    fn unquote(self, operand: Operand) -> TokenStream {
        let (library, mode) = (&self.call.library, self.mode());
        match operand {
            Operand::Taken(value, _) => {
                quote!(#library::__private::Unquote::<#mode>::into_datum(#value))
            }
            Operand::Borrowed(name) => {
                let borrowed = quote_spanned!(blamed_on(name.span())=> &#name);
                quote!({
                    use #library::__private::{UnquoteAnything as _, UnquoteReference as _};
                    (&&#library::__private::Probe::<#mode, _>::of(#borrowed)).__unquote_name().apply(#borrowed)
                })
            }
        }
    }

    fn splice(self, operand: Operand) -> TokenStream {
        let (library, mode, list) = (&self.call.library, self.mode(), local("list"));
        match operand {
            Operand::Borrowed(name) => {
                let borrowed = quote_spanned!(blamed_on(name.span())=> &#name);
                quote!({
                    use #library::__private::{SpliceAnyName as _, SpliceNamedDatum as _, SpliceReference as _};
                    (&&&#library::__private::Probe::<#mode, _>::of(#borrowed)).__splice_name().apply(#borrowed, &mut #list)
                })
            }
            Operand::Taken(expression, span) => {
                let mut value = local("value");
                value.set_span(blamed_on(span));
                quote!(match (#expression,) {
                    (#value,) => {
                        use #library::__private::{SpliceAnyValue as _, SpliceDatum as _};
                        (&&#library::__private::Probe::<#mode, _>::of(&#value)).__splice_value().apply(#value, &mut #list)
                    }
                })
            }
        }
    }

    fn list(self, mut elements: Vec<Element>, mut tail: Part) -> Result<Part> {
        if let Part::Constant(rest) = &mut tail {
            *rest = cons_star(take_constant_suffix(&mut elements), rest.clone());
        }
        if elements.is_empty() {
            return Ok(tail);
        }
        let library = &self.call.library;
        let is_proper = matches!(&tail, Part::Constant(rest) if rest.is_null());
        let tail = match elements.pop_if(|last| is_proper && matches!(last, Element::Splice(_))) {
            Some(Element::Splice(shared)) => return self.build(elements, &shared).map(Part::Code),
            _ => self.code(tail)?,
        };
        // Nested calls are the fastest code, but a long list of them would nest too deep.
        if elements.len() > 8
            || elements.iter().any(|element| matches!(element, Element::Splice(_)))
        {
            return self.build(elements, &tail).map(Part::Code);
        }
        let mut parts = elements.into_iter().filter_map(Element::into_part);
        parts
            .try_rfold(tail, |cdr, part| {
                self.code(part).map(|car| quote!(#library::__private::pair(#car, #cdr)))
            })
            .map(Part::Code)
    }

    fn vector(self, mut elements: Vec<Element>) -> Result<Part> {
        let constants = take_constant_suffix(&mut elements);
        if elements.is_empty() {
            return Ok(Part::Constant(Value::vector(constants)));
        }
        let (library, mode) = (&self.call.library, self.mode());
        let list = self.build(elements, &self.code(Part::Constant(constants.into()))?)?;
        Ok(Part::Code(quote!(#library::Datum::<#mode>::vector(&#list))))
    }

    /// Builds a list element by element, which splicing needs.
    fn build(self, elements: Vec<Element>, tail: &TokenStream) -> Result<TokenStream> {
        let (library, mode, list, next) =
            (&self.call.library, self.mode(), local("list"), local("next"));
        let steps = elements.into_iter().map(|element| match element {
            Element::One(part) => {
                self.code(part).map(|item| quote!(let #next = #item; #list.push(#next);))
            }
            Element::Splice(rest) => Ok(
                quote!(let #next = #rest; #library::__private::copy_spliced(&mut #list, &#next);),
            ),
        });
        let steps = steps.collect::<Result<Vec<_>>>()?;
        Ok(quote!({
            let mut #list = <#library::__private::Builder<#mode> as ::core::default::Default>::default();
            #({ #steps })*
            let #next = #tail;
            #list.finish(#next)
        }))
    }

    fn code(self, part: Part) -> Result<TokenStream> {
        match part {
            Part::Constant(value) => constant(self.call, &value, self.is_mutable),
            Part::Code(code) => Ok(code),
        }
    }
}

impl Element {
    fn into_part(self) -> Option<Part> {
        if let Self::One(part) = self { Some(part) } else { None }
    }
}

fn take_constant_suffix(elements: &mut Vec<Element>) -> Vec<Value> {
    let mut constants = Vec::new();
    while let Some(Element::One(Part::Constant(value))) =
        elements.pop_if(|last| matches!(last, Element::One(Part::Constant(_))))
    {
        constants.push(value);
    }
    constants.reverse();
    constants
}
