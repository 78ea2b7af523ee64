//! `quasiquote!`, after R7RS 4.2.8, and `scheme_template!`.

use list_core::{Value, cons_star};
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};
use syn::{Error, Result};

use super::literal::{cells, constant};
use super::{blamed_on, drop_temporaries, local, located_at, typed};
use crate::syntax::notation::{Element, Notation};
use crate::syntax::template::{self, Insertion, Operand, Syntax, Template};
use crate::text::call::Call;

pub fn quasiquote(call: &Call, tokens: &[TokenTree]) -> Result<TokenStream> {
    expand(call, tokens, Syntax::Quasiquote)
}

pub fn scheme_template(call: &Call, tokens: &[TokenTree]) -> Result<TokenStream> {
    expand(call, tokens, Syntax::Template)
}

fn expand(call: &Call, all: &[TokenTree], syntax: Syntax) -> Result<TokenStream> {
    let mut tokens = all;
    let (is_mutable, is_typed) = call.take_prefixes(&mut tokens)?;
    if is_typed && syntax == Syntax::Template {
        let message =
            "a typed template has no `...`; use `quasiquote!`, and splice an iterator with `,@`";
        return Err(Error::new(all[0].span(), message));
    } else if is_typed {
        return typed::expand(call, tokens, Syntax::TypedQuasiquote);
    }
    let (library, template) = (&call.library, template::parse(call, tokens, syntax)?);
    match as_constant(&template) {
        Some(value) => constant(call, &value, is_mutable),
        None if is_mutable => fill(call, &template, &Mode::Mutable(quote!(#library::Mutable))),
        None => fill(call, &template, &Mode::Persistent(quote!(#library::Persistent))),
    }
}

/// The mode of a result, with its type.
pub enum Mode {
    Persistent(TokenStream),
    Mutable(TokenStream),
    Generic(TokenStream),
}

impl quote::ToTokens for Mode {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let (Self::Persistent(mode) | Self::Mutable(mode) | Self::Generic(mode)) = self;
        mode.to_tokens(tokens);
    }
}

/// An expression that builds the template.
pub fn fill(call: &Call, template: &Template, mode: &Mode) -> Result<TokenStream> {
    let library = &call.library;
    let private = quote!(#library::__private);
    let mut filler =
        Filler { library, private, mode, constants: Vec::new(), variables: Vec::new() };
    let code = filler.part(template);
    if filler.constants.is_empty() {
        return Ok(code);
    }
    // One static for all the constants: each costs more to compile than the rest of a template.
    let cells = cells(call, &Value::vector(filler.constants.into_iter().rev()))?;
    Ok(quote!({ #cells #code }))
}

fn as_constant(template: &Template) -> Option<Value> {
    let values = |elements: &[Element<Insertion>]| -> Option<Vec<Value>> {
        elements.iter().map(|element| as_constant(&element.part)).collect()
    };
    match template {
        Notation::Atom(atom) => Some(atom.clone()),
        Notation::Hole(_) => None,
        Notation::List(elements, tail) => Some(cons_star(values(elements)?, as_constant(tail)?)),
        Notation::Vector(elements) => values(elements).map(Value::vector),
    }
}

struct Filler<'a> {
    library: &'a TokenStream,
    private: TokenStream,
    mode: &'a Mode,
    constants: Vec<Value>,
    /// Under `...`, the variable that holds each hole's datum.
    variables: Vec<(&'a Insertion, Ident)>,
}

impl<'a> Filler<'a> {
    fn part(&mut self, template: &'a Template) -> TokenStream {
        let (library, mode) = (self.library, self.mode);
        match (template, as_constant(template)) {
            (_, Some(value)) => self.constant(value),
            (Notation::Hole(hole), _) => {
                self.variable(hole).unwrap_or_else(|| self.unquote(&hole.operand))
            }
            (Notation::List(elements, tail), _) => self.list(elements, Some(tail)),
            (Notation::Vector(elements), _) => {
                let list = self.list(elements, None);
                quote!(#library::Datum::<#mode>::vector(&#list))
            }
            (Notation::Atom(atom), None) => self.constant(atom.clone()),
        }
    }

    fn constant(&mut self, value: Value) -> TokenStream {
        // The longest name that needs no cell on the targets that most code runs on.
        const SHORT_SYMBOL_BYTES: usize = 7;
        let Self { library, private, .. } = self;
        if value.is_null() {
            return quote!(#library::Datum::NIL);
        }
        if let Some(name) = value.as_symbol().filter(|name| name.len() <= SHORT_SYMBOL_BYTES) {
            return quote!(#private::symbol(#name));
        }
        if let Ok(n) = i32::try_from(&value) {
            return quote!(#private::integer(#n));
        }
        let index = Literal::usize_unsuffixed(self.constants.len());
        self.constants.push(value);
        match self.mode {
            Mode::Persistent(_) => quote!(__CELLS.element(#index)),
            Mode::Mutable(_) => quote!(__CELLS.element(#index).thaw()),
            Mode::Generic(_) => quote!(#private::in_mode(__CELLS.element(#index))),
        }
    }

    fn variable(&self, hole: &Insertion) -> Option<TokenStream> {
        let (_, name) = self.variables.iter().find(|(known, _)| std::ptr::eq(*known, hole))?;
        Some(if hole.depth == 0 {
            quote!(::core::clone::Clone::clone(&#name))
        } else {
            quote!(#name)
        })
    }

    fn unquote(&self, operand: &Operand) -> TokenStream {
        let Self { private, mode, .. } = self;
        drop_temporaries(&match operand {
            Operand::Ready(code) => return code.clone(),
            Operand::Taken(value, _) => quote!(#private::Unquote::<#mode>::into_datum(#value)),
            Operand::Borrowed(value, span) => {
                lend(&quote!(#private::lent::<#mode, _>), value, *span)
            }
        })
    }

    /// Code that adds Rust items to the list being built, and gives a datum list still to be added.
    fn splice(&self, operand: &Operand) -> TokenStream {
        let list = local("list");
        self.choose(operand, "splice", &quote!(&mut #list))
    }

    /// Applies the conversion that a `Probe` of the operand chooses.
    fn choose(&self, operand: &Operand, job: &str, argument: &TokenStream) -> TokenStream {
        let Self { private, mode, .. } = self;
        let (expression, span, is_borrowed) = match operand {
            Operand::Ready(code) => return code.clone(),
            Operand::Borrowed(value, span) => (borrow(value, *span), *span, true),
            Operand::Taken(value, span) => (value.clone(), *span, false),
        };
        let mut value = local("value");
        value.set_span(blamed_on(span));
        let (kind, probed) =
            if is_borrowed { ("name", quote!(#value)) } else { ("value", quote!(&#value)) };
        // With the operand's own span, the warning about a `Result` points at that.
        let method = format_ident!("__{job}_{kind}", span = span);
        quote!(match (#expression,) {
            (#value,) => #private::Probe::<#mode, _>::of(#probed).#method().apply(#value, #argument),
        })
    }

    /// The operand as a datum with `depth` levels of lists.
    fn nested(&self, operand: &Operand, depth: usize) -> TokenStream {
        let (Self { private, mode, .. }, list, row) = (self, local("list"), local("row"));
        match (depth, operand) {
            (0, _) | (_, Operand::Ready(_)) => self.unquote(operand),
            (1, _) => {
                let (splice, next) = (self.splice(operand), local("next"));
                quote!({
                    let mut #list = <#private::Builder<#mode> as ::core::default::Default>::default();
                    let #next = #splice;
                    #list.finish(#next)
                })
            }
            (_, Operand::Borrowed(_, span) | Operand::Taken(_, span)) => {
                let each = self.nested(&Operand::Taken(quote!(#row), *span), depth - 1);
                self.choose(operand, "rows_of", &quote!(|#row| #each))
            }
        }
    }

    /// With no tail, these are the elements of a vector.
    fn list(
        &mut self,
        mut elements: &'a [Element<Insertion>],
        tail: Option<&'a Template>,
    ) -> TokenStream {
        let mut end = tail.map_or(Some(Value::NIL), as_constant);
        while let (Some(rest), [front @ .., last]) = (&mut end, elements)
            && let Some(value) = as_constant(&last.part)
        {
            (*rest, elements) = (Value::cons(value, &*rest), front);
        }
        let mut shared = None;
        if let (Some(rest), [front @ .., last]) = (&end, elements)
            && rest.is_null()
            && matches!(last.part, Notation::Hole(_))
            && last.ellipses + usize::from(last.is_spliced) == 1
            && (last.is_spliced || matches!(self.mode, Mode::Persistent(_)))
        {
            (shared, elements) = (Some(last), front);
        }
        // Nested calls are the fastest code, but a long list of them would nest too deep.
        let is_nested =
            shared.is_none() && elements.len() <= 16 && elements.iter().all(Element::is_single);
        let code =
            Vec::from_iter(elements.iter().map(|element| {
                if is_nested { self.part(&element.part) } else { self.step(element) }
            }));
        let tail = match (shared, end, tail) {
            (Some(last), ..) => self.spliced(last),
            (None, None, Some(tail)) => self.part(tail),
            (None, end, _) => self.constant(end.unwrap_or_default()),
        };
        let (Self { private, mode, .. }, list, next) = (self, local("list"), local("next"));
        if is_nested {
            return code.chunks(4).rfold(tail, |rest, items| {
                let cons = format_ident!("cons_{}", items.len());
                quote!(#private::#cons(#(#items,)* #rest))
            });
        }
        quote!({
            let mut #list = <#private::Builder<#mode> as ::core::default::Default>::default();
            #({ #code })*
            let #next = #tail;
            #list.finish(#next)
        })
    }

    /// For `,@x`, or for a `,x ...` that is shared as the tail.
    fn spliced(&self, element: &Element<Insertion>) -> TokenStream {
        let hole = element.part.holes()[0];
        let list = self.variable(hole).unwrap_or_else(|| self.splice(&hole.operand));
        let (private, name) = (&self.private, &hole.name);
        if element.is_spliced { list } else { quote!(#private::repeated(#list, #name)) }
    }

    /// Statements that add an element to the list being built.
    fn step(&mut self, element: &'a Element<Insertion>) -> TokenStream {
        let (private, list, next) = (self.private.clone(), local("list"), local("next"));
        let (mut code, mut repeated) = (TokenStream::new(), Vec::new());
        if element.ellipses > 0 {
            // The outermost `...` evaluates all that is under it.
            for hole in element.part.holes() {
                if self.variable(hole).is_none() {
                    let name = local(&format!("each{}", self.variables.len()));
                    let value =
                        self.nested(&hole.operand, hole.depth + usize::from(hole.is_spliced));
                    code.extend(quote!(let #name = #value;));
                    self.variables.push((hole, name));
                }
                repeated.extend((hole.depth > 0).then(|| (self.variable(hole), &hole.name)));
            }
        }
        let once = if element.is_spliced {
            let rest = self.spliced(element);
            quote!(let #next = #rest; #private::copy_spliced(&mut #list, &#next);)
        } else {
            let item = self.part(&element.part);
            quote!(let #next = #item; #list.push(#next);)
        };
        let (variables, names): (Vec<_>, Vec<_>) = repeated.into_iter().unzip();
        code.extend((0..element.ellipses).fold(once, |body, _| {
            quote!(for [#(#variables),*] in #private::in_step([#(&#variables),*], &[#(#names),*]) { #body })
        }));
        code
    }
}

pub fn borrow(value: &TokenStream, span: Span) -> TokenStream {
    match value.clone().into_iter().nth(1) {
        None => quote_spanned!(blamed_on(span)=> &#value),
        Some(_) => quote_spanned!(blamed_on(span)=> &(#value)),
    }
}

/// The datum for a borrowed value, given a function that makes a `Lent` of it.
pub fn lend(lender: &TokenStream, value: &TokenStream, span: Span) -> TokenStream {
    let borrowed = borrow(value, span);
    located_at(span, quote!(#lender(#borrowed).__unquote()))
}
