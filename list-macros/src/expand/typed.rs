//! Compiles `scheme! { typed … }` and `quasiquote! { typed … }`, which build a Rust `List<T>`.
//!
//! ```text
//! (1 ,x ,@xs 9)   typed_cons([1, x.__clone()], typed_append([<xs as a List>, typed_list([9])]))
//! (1 . ,xs)       typed_cons([1], <xs as a List>)    In the outermost list, a dot marks the tail.
//! ((1 . ,x))      typed_list([(1, x.__clone())])     In an element, a dot makes a tuple.
//! ```
//!
//! A *splice* is `,@xs`, and any other element is *single*. A *hole* holds Rust code, which is its
//! *operand*: what follows a comma, or a literal such as `1`. The result is one expression with no
//! `let`, so that the expected type reaches each element. A `span` is where a type error points.

use list_core::Value;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::Result;

use super::drop_temporaries;
use super::literal::constant;
use super::probe::plain_probe;
use super::spans::{generated_at, relocate};
use super::template::operands::reference_to;
use crate::syntax::borrows::is_visibly_a_borrow;
use crate::syntax::notation::{Element, Notation, split_leading_singles};
use crate::syntax::template::{self, Operand, Template, TemplateHole, TemplateKind};
use crate::text::call::Call;

pub fn expand(call: &Call, tokens: &[TokenTree], kind: TemplateKind) -> Result<TokenStream> {
    let template = template::parse(call, tokens, kind)?;
    if !call.has_positions {
        return Ok(placeholder_list(call, &template));
    }
    let mut operands = template.holes().into_iter().map(|hole| &hole.operand);
    let last_owned_operand = operands.rfind(|operand| matches!(operand, Operand::Owned(..)));
    let compiler = TypedCompiler { call, last_owned_operand };
    let span = tokens.first().map_or_else(Span::call_site, TokenTree::span);
    match &template {
        Notation::List(elements, tail) => compiler.compile_list(elements, tail, span),
        // The parser accepts only a list as the whole template, so this is `()`.
        empty_list => compiler.compile_list(&[], empty_list, span),
    }
}

/// Returns code for rust-analyzer, where the template has lost its dots and literals. The code only
/// mentions the operands, and leaves the type of the elements to inference.
fn placeholder_list(call: &Call, template: &Template) -> TokenStream {
    let library = &call.library;
    let operands = template.holes().into_iter().filter_map(|hole| hole.operand.user_code());
    quote!({ #(_ = &(#operands);)* #library::List::new() })
}

/// Returns an expression for the symbol as a `Symbol`.
pub fn symbol(call: &Call, symbol: &Value, span: Span) -> Result<TokenStream> {
    let datum = constant(call, symbol)?;
    Ok(library_call(call, span, &quote!(typed_symbol(&#datum))))
}

/// Returns a call of a function in `__private`, whose type errors point at `span`.
fn library_call(call: &Call, span: Span, function_call: &TokenStream) -> TokenStream {
    let private = call.private();
    relocate(span, quote!(#private::#function_call))
}

struct TypedCompiler<'a> {
    call: &'a Call,
    /// The operand of the template's last `,{expr}` or `,@{expr}`.
    last_owned_operand: Option<&'a Operand>,
}

impl TypedCompiler<'_> {
    /// Returns an expression for the `List` of the elements, followed by the list `tail`.
    ///
    /// The single elements at the front become an array. What follows is cut into *segments*, which are
    /// each a `List`. So `(1 2 ,@xs 3)` has the front `[1, 2]`, and the segments `xs` and `(3)`.
    fn compile_list(
        &self,
        elements: &[Element<TemplateHole>],
        tail: &Template,
        span: Span,
    ) -> Result<TokenStream> {
        let (singles, rest) = split_leading_singles(elements);
        let front = self.compile_array(singles)?;
        let mut segments = self.compile_segments(rest, span)?;
        if !tail.is_null() {
            segments.push(self.compile_tail(tail, span)?);
        }
        let function_call = match &segments[..] {
            [] => quote!(typed_list(#front)),
            [only] => quote!(typed_cons(#front, #only)),
            several => {
                let appended =
                    library_call(self.call, span, &quote!(typed_append([#(#several),*])));
                quote!(typed_cons(#front, #appended))
            }
        };
        Ok(library_call(self.call, span, &function_call))
    }

    /// Returns a `List` expression for each splice, and one for each stretch of single elements.
    ///
    /// So `,@xs 1 2 ,@ys` gives three: `xs` as a list, `typed_list([1, 2])`, and `ys` as a list.
    fn compile_segments(
        &self,
        mut elements: &[Element<TemplateHole>],
        span: Span,
    ) -> Result<Vec<TokenStream>> {
        let mut segments = Vec::new();
        while let [first, after_first @ ..] = elements {
            if first.is_single() {
                let (singles, after_singles) = split_leading_singles(elements);
                let array = self.compile_array(singles)?;
                segments.push(library_call(self.call, span, &quote!(typed_list(#array))));
                elements = after_singles;
            } else {
                let Notation::Hole(hole) = &first.part else {
                    unreachable!("a typed template has no `...`, so this is a splice")
                };
                segments.push(self.compile_splice(&hole.operand));
                elements = after_first;
            }
        }
        Ok(segments)
    }

    /// Returns an expression for what follows the dot of a list, which should be a `List`.
    fn compile_tail(&self, tail: &Template, span: Span) -> Result<TokenStream> {
        match tail {
            Notation::Hole(hole) => Ok(self.compile_splice(&hole.operand)),
            // A symbol is no list. It is compiled all the same, and rustc reports its wrong type.
            symbol => self.compile_element(symbol, span),
        }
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
            // The only other atom is `()`, since a literal is a hole. A typed template has no vectors.
            empty_list => self.compile_list(&[], empty_list, span),
        }
    }

    /// Returns an expression for an element that is itself in brackets: a tuple or an inner list.
    fn compile_tuple_or_list(
        &self,
        elements: &[Element<TemplateHole>],
        tail: &Template,
        span: Span,
    ) -> Result<TokenStream> {
        match InnerShape::of(elements, tail) {
            InnerShape::List => self.compile_list(elements, tail, span),
            // `(a b . c)` becomes `(a, (b, c))`.
            InnerShape::Tuple { tail_span } => {
                let last_field = self.compile_element(tail, tail_span.unwrap_or(span))?;
                self.nested_tuples(elements, last_field)
            }
            // `(a . (b c))` becomes `(a, typed_list([b, c]))`.
            InnerShape::TupleEndingInList { before_dot, after_dot } => {
                let last_field = self.compile_list(after_dot, tail, span)?;
                self.nested_tuples(before_dot, last_field)
            }
        }
    }

    /// Returns one tuple for each element, nested as pairs are. The elements `a b` give `(a, (b, last))`.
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

    /// Returns an expression for the one element that a hole gives.
    fn compile_operand(&self, operand: &Operand) -> TokenStream {
        match operand {
            // `,name` clones its variable. `__clone` always calls `Clone::clone`, even for a type
            // that has an unrelated method called `clone`.
            Operand::Borrowed(variable, span) => {
                let private = self.call.private();
                let clone = quote_spanned!(generated_at(*span)=> #variable.__clone());
                quote!({ use #private::CloneElement as _; #clone })
            }
            // `,{expr}` moves its value into the list. A temporary, such as the `Ref` in
            // `,{cell.borrow().len()}`, is dropped before the next hole's code runs.
            Operand::Owned(code, _) => self.drop_temporaries_if_needed(operand, code.clone()),
            // A literal such as `1` is Rust code already.
            Operand::Verbatim(literal) => literal.clone(),
        }
    }

    /// Returns a `List` expression for the operand of `,@xs`, or of the tail `. ,xs`.
    fn compile_splice(&self, operand: &Operand) -> TokenStream {
        match operand {
            // `,@name` borrows its variable.
            Operand::Borrowed(variable, span) => {
                let reference = reference_to(variable, *span);
                let conversion_method = quote!(__list_borrowed);
                self.convert_to_list(&reference, &conversion_method, *span)
            }
            // `,@{expr}` consumes its value.
            Operand::Owned(expression, span) => {
                let conversion_method = quote!(__list_owned);
                let list = self.convert_to_list(expression, &conversion_method, *span);
                // In `,@{cell.borrow().clone()} ,{cell.take()}`, the first hole's temporary `Ref`
                // must be dropped before the second hole runs.
                self.drop_temporaries_if_needed(operand, list)
            }
            // A literal tail, as in `(1 . 2)`, is the user's mistake. rustc reports that `2` is
            // not a `List`.
            Operand::Verbatim(literal) => literal.clone(),
        }
    }

    /// Returns code that makes a `List` of the expression's value. A `List` is shared, and the items of
    /// any other iterable are collected.
    ///
    /// A macro cannot see which of those the value is. So the code makes a *probe*, which carries the
    /// value's type. By that type, rustc picks the impl of `conversion_method` that gives the right *strategy*:
    ///
    /// ```text
    /// probe(&value).__list_owned().list(value, |item| <the item, cloned if it is a reference>)
    /// ```
    fn convert_to_list(
        &self,
        expression: &TokenStream,
        conversion_method: &TokenStream,
        span: Span,
    ) -> TokenStream {
        let probe = plain_probe(self.call);
        let value = Ident::new("__value", generated_at(span));
        let strategy = quote!(#probe(&#value).#conversion_method());
        let item_to_element = self.item_to_element(span);
        let list = relocate(span, quote!(#strategy.list(#value, #item_to_element)));
        // The `match` defines `value`, and keeps the expression's temporaries alive while it is used.
        quote_spanned!(generated_at(span)=> match (#expression,) { (#value,) => #list })
    }

    /// Returns a closure that makes an element of an iterator's item. It clones through a
    /// reference, and moves any other item.
    fn item_to_element(&self, span: Span) -> TokenStream {
        let probe = plain_probe(self.call);
        let item = Ident::new("__item", generated_at(span));
        relocate(span, quote!(|#item| #probe(&#item).__element(#item)))
    }

    /// Wraps `code`, which evaluates the operand, so that its temporaries are dropped at once.
    ///
    /// The `Ref` in `,{ cell.borrow().len() }` is then released before the next hole's expression
    /// runs. But an element may borrow from a temporary, as in `,{ n.to_string().as_str() }`. So
    /// the code is left alone if it looks like such a borrow, or if no other expression follows.
    fn drop_temporaries_if_needed(&self, operand: &Operand, code: TokenStream) -> TokenStream {
        let Operand::Owned(expression, _) = operand else { return code };
        let is_last = self.last_owned_operand.is_some_and(|last| std::ptr::eq(last, operand));
        let keeps_temporaries = is_last || is_visibly_a_borrow(expression);
        if keeps_temporaries { code } else { drop_temporaries(&code) }
    }
}

/// The Rust value that an element in brackets becomes.
enum InnerShape<'t> {
    /// `(a b)`, or `(a ,@b . ,c)`, where a splice comes before the dot.
    List,
    /// `(a b . c)`. An error about `c` points at `tail_span`.
    Tuple { tail_span: Option<Span> },
    /// `(a . (b c))`
    TupleEndingInList {
        before_dot: &'t [Element<TemplateHole>],
        after_dot: &'t [Element<TemplateHole>],
    },
}

impl<'t> InnerShape<'t> {
    /// Classifies `(elements . tail)`. It is a tuple if it has a dot with no splice before it.
    ///
    /// `(a . (b c))` and `(a b c)` are the same datum. Only the `dot_span` of `a` distinguishes them.
    ///
    /// | Written | `elements` | `tail` | Shape |
    /// |---|---|---|---|
    /// | `(a b . c)` | `a b` | `c` | `Tuple` |
    /// | `(a . (b c))` | `a b c` | `()` | `TupleEndingInList` |
    /// | `(a b c)` | `a b c` | `()` | `List` |
    /// | `(,@a . ,b)` | `,@a` | `,b` | `List` |
    fn of(elements: &'t [Element<TemplateHole>], tail: &Template) -> Self {
        let has_no_splice = elements.iter().all(Element::is_single);
        if !tail.is_null() && has_no_splice {
            // The tail has no span of its own, so the last element keeps one for it.
            let tail_span = elements.last().and_then(|last| last.dot_span);
            return Self::Tuple { tail_span };
        }
        let (before_splices, _) = split_leading_singles(elements);
        if let Some(index) = before_splices.iter().position(Element::is_before_dot) {
            let (before_dot, after_dot) = elements.split_at(index + 1);
            return Self::TupleEndingInList { before_dot, after_dot };
        }
        Self::List
    }
}
