//! Generates the code that converts the Rust value in a hole, its *operand*, to a datum or a list.
//!
//! The right conversion depends on the operand's type, which a macro cannot see. So the code calls
//! a method on a `Probe` of the value, and rustc chooses. `expansion/probe.rs` in `list-core`
//! explains that, and the methods are defined beside it.
//!
//! Code that fills a builder calls it `__list`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::Mode;
use crate::expand::drop_temporaries;
use crate::expand::spans::{generated_at, local, relocate};
use crate::syntax::template::Operand;
use crate::text::call::Call;

pub struct Converter {
    /// The path of `__private`.
    pub private: TokenStream,
    /// The type of the mode to convert to.
    pub mode: TokenStream,
}

impl Converter {
    pub fn new(call: &Call, mode: &Mode) -> Self {
        Self { private: call.private(), mode: mode.to_type(&call.library) }
    }

    /// Returns the function that makes a probe for this mode.
    pub fn probe(&self) -> TokenStream {
        let Self { private, mode } = self;
        quote!(#private::Probe::<#mode, _>::of)
    }

    /// Returns an expression for the operand as one datum.
    pub fn to_datum(&self, operand: &Operand) -> TokenStream {
        let Self { private, mode } = self;
        let conversion = match operand {
            Operand::Converted(code) => return code.clone(),
            Operand::Owned(code, _) => quote!(#private::Unquote::<#mode>::into_datum(#code)),
            Operand::Borrowed(code, span) => borrowed_to_datum(&self.probe(), code, *span),
        };
        drop_temporaries(&conversion)
    }

    /// Returns code that pushes Rust items on the builder, and gives the datum list still to be added.
    pub fn splice(&self, operand: &Operand) -> TokenStream {
        let list = local("list");
        self.apply_strategy(operand, "__splice_borrowed", &quote!(splice), &quote!(&mut #list))
    }

    /// Returns an expression for the operand as a datum with so many levels of lists.
    ///
    /// With two levels, `[[1, 2], [3]]` becomes `((1 2) (3))`.
    pub fn to_nested_lists(&self, operand: &Operand, levels: usize) -> TokenStream {
        let span = match operand {
            Operand::Converted(code) => return code.clone(),
            Operand::Borrowed(_, span) | Operand::Owned(_, span) => *span,
        };
        match levels {
            0 => self.to_datum(operand),
            1 => self.with_builder(&[], &self.splice(operand)),
            _ => {
                let row = local("row");
                let converted_row =
                    self.to_nested_lists(&Operand::Owned(quote!(#row), span), levels - 1);
                self.apply_strategy(
                    operand,
                    "__rows_borrowed",
                    &quote!(rows),
                    &quote!(|#row| #converted_row),
                )
            }
        }
    }

    /// Returns a block that makes a builder, runs the steps on it, and ends the list with `tail`.
    pub fn with_builder(&self, steps: &[TokenStream], tail: &TokenStream) -> TokenStream {
        let Self { private, mode } = self;
        let list = local("list");
        let next = local("next");
        quote!({
            let mut #list = <#private::Builder<#mode> as ::core::default::Default>::default();
            #({ #steps })*
            let #next = #tail;
            #list.finish(#next)
        })
    }

    /// Returns code that lets a probe choose a strategy for the operand's elements, and then calls
    /// `strategy.action(operand, argument)`. `chooser_if_borrowed` is the probe's method for `,name`.
    fn apply_strategy(
        &self,
        operand: &Operand,
        chooser_if_borrowed: &str,
        action: &TokenStream,
        argument: &TokenStream,
    ) -> TokenStream {
        let (expression, span, chooser) = match operand {
            Operand::Converted(code) => return code.clone(),
            Operand::Borrowed(code, span) => {
                (reference_to(code, *span), *span, chooser_if_borrowed)
            }
            Operand::Owned(code, span) => (code.clone(), *span, "__elements_owned"),
        };
        // With the operand's own span, the warning about a `Result` points at the operand.
        let chooser = Ident::new(chooser, span);
        let value = Ident::new("__value", generated_at(span));
        let probe = self.probe();
        // Unlike `let`, `match` keeps the expression's temporaries alive while the value is used.
        quote!(match (#expression,) {
            (#value,) => #probe(&#value).#chooser().#action(#value, #argument),
        })
    }
}

/// Returns `&code`, with parentheses unless the code is one token.
pub fn reference_to(code: &TokenStream, span: Span) -> TokenStream {
    if is_one_token(code) {
        quote_spanned!(generated_at(span)=> &#code)
    } else {
        quote_spanned!(generated_at(span)=> &(#code))
    }
}

fn is_one_token(code: &TokenStream) -> bool {
    code.clone().into_iter().nth(1).is_none()
}

/// Returns an expression that converts a borrowed value to a datum. `probe` makes the probe for it.
pub fn borrowed_to_datum(probe: &TokenStream, code: &TokenStream, span: Span) -> TokenStream {
    let reference = reference_to(code, span);
    // A plain name can be written twice, which compiles faster than binding it.
    if syn::parse2::<Ident>(code.clone()).is_ok() {
        return relocate(span, quote!(#probe(&#reference).__unquote(#reference)));
    }
    let value = Ident::new("__value", generated_at(span));
    let conversion = relocate(span, quote!(#probe(&#value).__unquote(#value)));
    quote!(match (#reference,) { (#value,) => #conversion })
}
