//! `scheme! { typed … }` and `quasiquote! { typed … }`, which build a `List<T>` that rustc checks.
//!
//! ```text
//! (1 ,x ,@xs 9)   typed_cons([1, x.__clone()], typed_append([<xs as a List>, typed_list([9])]))
//! ((a . 1))       typed_list([(typed_symbol(…), 1)])
//! ```
//!
//! The result is one expression of nested calls, with no `let`. That way the expected type reaches
//! each element, and rustc reports a wrong type at the element. In the outermost list a dot comes
//! before the tail, but within an element it makes a tuple.

use list_core::Value;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::Result;

use super::drop_temporaries;
use super::literal::constant;
use super::spans::{generated_at, relocate};
use super::template::Mode;
use super::template::operands::{Converter, reference_to};
use crate::syntax::borrows::is_visibly_a_borrow;
use crate::syntax::notation::{Element, Notation, split_leading_singles};
use crate::syntax::template::{self, Operand, Template, TemplateHole, TemplateKind};
use crate::text::call::Call;

pub fn expand(call: &Call, tokens: &[TokenTree], kind: TemplateKind) -> Result<TokenStream> {
    let template = template::parse(call, tokens, kind)?;
    let mut operands = template.holes().into_iter().map(|hole| &hole.operand);
    if !call.has_positions {
        // An editor gets no dots and no literals. So the operands are only mentioned, and the type
        // of the elements is left to inference.
        let library = &call.library;
        let operand_code = operands.filter_map(Operand::user_code);
        return Ok(quote!({ #(_ = &(#operand_code);)* #library::List::new() }));
    }
    let last_expression = operands.rfind(|operand| matches!(operand, Operand::Owned(..)));
    let compiler = TypedCompiler { call, last_expression };
    let span = tokens.first().map_or_else(Span::call_site, TokenTree::span);
    match &template {
        Notation::List(elements, tail) => compiler.compile_list(elements, tail, span),
        empty_list => compiler.compile_list(&[], empty_list, span),
    }
}

/// Returns an expression for the symbol as a `Symbol`.
pub fn symbol(call: &Call, symbol: &Value, span: Span) -> Result<TokenStream> {
    let datum = constant(call, symbol)?;
    Ok(call_at(call, span, &quote!(typed_symbol(&#datum))))
}

/// Returns a call of a function in `__private`, whose type errors point at `span`.
fn call_at(call: &Call, span: Span, function_call: &TokenStream) -> TokenStream {
    let private = call.private();
    relocate(span, quote!(#private::#function_call))
}

struct TypedCompiler<'a> {
    call: &'a Call,
    /// The last hole of the template that holds a Rust expression.
    last_expression: Option<&'a Operand>,
}

impl TypedCompiler<'_> {
    /// Returns an expression for a `List`: the leading single elements, consed onto all that follows.
    fn compile_list(
        &self,
        elements: &[Element<TemplateHole>],
        tail: &Template,
        span: Span,
    ) -> Result<TokenStream> {
        let (singles, rest) = split_leading_singles(elements);
        let front = self.compile_array(singles)?;
        let function_call = match &self.compile_segments(rest, tail, span)?[..] {
            [] => quote!(typed_list(#front)),
            [only] => quote!(typed_cons(#front, #only)),
            several => {
                let appended = call_at(self.call, span, &quote!(typed_append([#(#several),*])));
                quote!(typed_cons(#front, #appended))
            }
        };
        Ok(call_at(self.call, span, &function_call))
    }

    /// Returns a `List` expression for each splice, for each stretch of single elements, and for the tail.
    fn compile_segments(
        &self,
        elements: &[Element<TemplateHole>],
        tail: &Template,
        span: Span,
    ) -> Result<Vec<TokenStream>> {
        let mut segments = Vec::new();
        for segment in elements.chunk_by(|left, right| left.is_single() && right.is_single()) {
            if let [Element { part: Notation::Hole(hole), is_spliced: true, .. }] = segment {
                segments.push(self.compile_splice(&hole.operand));
            } else {
                let array = self.compile_array(segment)?;
                segments.push(call_at(self.call, span, &quote!(typed_list(#array))));
            }
        }
        if let Notation::Hole(hole) = tail {
            segments.push(self.compile_splice(&hole.operand));
        } else if !tail.is_null() {
            segments.push(self.compile_element(tail, span)?);
        }
        Ok(segments)
    }

    fn compile_array(&self, singles: &[Element<TemplateHole>]) -> Result<TokenStream> {
        let items = singles.iter().map(|element| self.compile_element(&element.part, element.span));
        let items = items.collect::<Result<Vec<_>>>()?;
        Ok(quote!([#(#items),*]))
    }

    /// Returns an expression for one element: a Rust value, a `Symbol`, a tuple or an inner list.
    fn compile_element(&self, element: &Template, span: Span) -> Result<TokenStream> {
        match element {
            Notation::Hole(hole) => Ok(self.compile_operand(&hole.operand)),
            Notation::Atom(atom) if atom.is_symbol() => symbol(self.call, atom, span),
            Notation::List(elements, tail) => self.compile_tuple_or_list(elements, tail, span),
            empty_list => self.compile_list(&[], empty_list, span),
        }
    }

    /// Compiles an element that is written in brackets. A dot makes it a tuple, and otherwise it is a list.
    fn compile_tuple_or_list(
        &self,
        elements: &[Element<TemplateHole>],
        tail: &Template,
        span: Span,
    ) -> Result<TokenStream> {
        let (singles, runs) = split_leading_singles(elements);
        // `(a b . c)` is `(a, (b, c))`.
        if runs.is_empty() && !tail.is_null() {
            let tail_span = singles.last().and_then(|last| last.dot_span).unwrap_or(span);
            return self.nested_tuples(singles, self.compile_element(tail, tail_span)?);
        }
        // `(a . (b c))` is read as the datum `(a b c)`, but its dot asks for a tuple that holds a list.
        if let Some(last_before_dot) = singles.iter().position(Element::is_before_dot) {
            let (before_dot, after_dot) = elements.split_at(last_before_dot + 1);
            return self.nested_tuples(before_dot, self.compile_list(after_dot, tail, span)?);
        }
        self.compile_list(elements, tail, span)
    }

    /// Returns `(a, (b, last))` for the elements `a` and `b`.
    fn nested_tuples(
        &self,
        elements: &[Element<TemplateHole>],
        last: TokenStream,
    ) -> Result<TokenStream> {
        let mut cdr = last;
        for element in elements.iter().rev() {
            let car = self.compile_element(&element.part, element.span)?;
            cdr = quote_spanned!(generated_at(element.span)=> (#car, #cdr));
        }
        Ok(cdr)
    }

    /// Returns an expression for what follows `,`: a clone of a variable, or the value of other code.
    fn compile_operand(&self, operand: &Operand) -> TokenStream {
        match operand {
            Operand::Borrowed(variable, span) => {
                let private = self.call.private();
                let clone = quote_spanned!(generated_at(*span)=> #variable.__clone());
                quote!({ use #private::CloneElement as _; #clone })
            }
            Operand::Owned(code, _) => self.scope_temporaries(operand, code.clone()),
            Operand::Converted(literal) => literal.clone(),
        }
    }

    /// Returns a `List` expression for what follows `,@` or the dot of a list.
    ///
    /// A probe of the value chooses a strategy: it shares a `List`, and collects any other iterable.
    /// A second probe, of each item, clones the item if it is a reference.
    fn compile_splice(&self, operand: &Operand) -> TokenStream {
        let (expression, span, choose_strategy) = match operand {
            Operand::Converted(code) => return code.clone(),
            Operand::Borrowed(code, span) => {
                (reference_to(code, *span), *span, quote!(__list_borrowed))
            }
            Operand::Owned(code, span) => (code.clone(), *span, quote!(__list_owned)),
        };
        let probe = Converter::new(self.call, &Mode::Persistent).probe();
        let value = Ident::new("__value", generated_at(span));
        let item = Ident::new("__item", generated_at(span));
        let to_element = relocate(span, quote!(|#item| #probe(&#item).__element(#item)));
        let list =
            relocate(span, quote!(#probe(&#value).#choose_strategy().list(#value, #to_element)));
        // Unlike `let`, `match` keeps the expression's temporaries alive while the value is used.
        let code = quote_spanned!(generated_at(span)=> match (#expression,) { (#value,) => #list });
        self.scope_temporaries(operand, code)
    }

    /// Makes the temporaries of `code`, which evaluates the operand, end before the next expression runs.
    ///
    /// Unlike a datum, a typed element can borrow from a temporary. So the temporaries stay until
    /// the end of the statement if the element looks like a borrow, or if no expression follows.
    fn scope_temporaries(&self, operand: &Operand, code: TokenStream) -> TokenStream {
        let Operand::Owned(expression, _) = operand else { return code };
        let is_last = self.last_expression.is_some_and(|last| std::ptr::eq(last, operand));
        if is_last || is_visibly_a_borrow(expression) { code } else { drop_temporaries(&code) }
    }
}
