//! Generates the code that converts the Rust value in a hole, its *operand*, to a datum or a list.
//!
//! An operand is `Borrowed` in `,name` and `Owned` in `,{expr}`. The field of a derived form is
//! `Verbatim`: its code gives a datum already.
//!
//! The right conversion depends on the operand's type, which a macro cannot see. So the code calls
//! a method on a *probe* of the value, and rustc picks the method by that type. For a list, the
//! method returns a *strategy*, which uses a datum as it is, or iterates over any other value:
//!
//! ```text
//! ,@{expr}   match (expr,) { (value,) => probe(&value).__elements_owned().splice(value, &mut list) }
//! ```

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::Mode;
use crate::expand::drop_temporaries;
use crate::expand::probe::{probe_for_mode, with_variable};
use crate::expand::spans::{generated_at, local, relocate};
use crate::syntax::template::Operand;
use crate::text::call::Call;

pub struct Converter {
    /// The path of `__private`.
    pub private: TokenStream,
    /// The type of the mode to convert to.
    pub mode: TokenStream,
    /// The function that makes a probe for this mode.
    pub probe: TokenStream,
}

/// The method to call on a strategy, which says what to do with the operand's elements.
enum StrategyCall {
    /// Push them on the builder, or else give the operand as a datum list that is still to be added.
    Splice,
    /// Give a datum list of them. Each is itself a list, or *row*, for this closure to convert.
    ConvertRows(TokenStream),
}

impl Converter {
    pub fn new(call: &Call, mode: &Mode) -> Self {
        Self {
            private: call.private(),
            mode: mode.to_type(&call.library),
            probe: probe_for_mode(call, mode),
        }
    }

    /// Returns an expression for the operand as one datum.
    pub fn to_datum(&self, operand: &Operand) -> TokenStream {
        let Self { private, mode, probe } = self;
        let conversion = match operand {
            Operand::Verbatim(code) => return code.clone(),
            Operand::Owned(code, _) => quote!(#private::Unquote::<#mode>::into_datum(#code)),
            Operand::Borrowed(code, span) => borrowed_to_datum(probe, code, *span),
        };
        drop_temporaries(&conversion)
    }

    /// Returns an expression that splices the operand into the builder `__list`.
    ///
    /// For a Rust iterable it pushes the items, and gives `()`. For a datum it pushes nothing, and
    /// gives that datum, so that the caller can copy or share it.
    pub fn splice(&self, operand: &Operand) -> TokenStream {
        self.call_strategy(operand, &StrategyCall::Splice)
    }

    /// Returns an expression for the operand as a datum that has `levels` levels of lists.
    ///
    /// With two levels, `[[1, 2], [3]]` becomes `((1 2) (3))`.
    pub fn to_nested_lists(&self, operand: &Operand, levels: usize) -> TokenStream {
        let span = match operand {
            Operand::Verbatim(code) => return code.clone(),
            Operand::Borrowed(_, span) | Operand::Owned(_, span) => *span,
        };
        match levels {
            0 => self.to_datum(operand),
            // The splice is the tail of an empty builder, so it gives the whole list.
            1 => self.with_builder(&[], &self.splice(operand)),
            _ => {
                let row = local("row");
                let converted_row =
                    self.to_nested_lists(&Operand::Owned(quote!(#row), span), levels - 1);
                let convert_row = quote!(|#row| #converted_row);
                self.call_strategy(operand, &StrategyCall::ConvertRows(convert_row))
            }
        }
    }

    /// Returns a block that makes the builder `__list`, runs the statements, and ends the list with
    /// `tail`.
    pub fn with_builder(&self, statements: &[TokenStream], tail: &TokenStream) -> TokenStream {
        let Self { private, mode, .. } = self;
        let list = builder_variable();
        let next = local("next");
        quote!({
            let mut #list = <#private::Builder<#mode> as ::core::default::Default>::default();
            #({ #statements })*
            let #next = #tail;
            #list.finish(#next)
        })
    }

    /// Returns an expression that takes the elements of the operand, in the way that suits its type:
    ///
    /// | `strategy_call` | For an iterable | For a datum |
    /// |---|---|---|
    /// | `Splice` | Pushes the items on the builder, and gives `()` | Gives the datum |
    /// | `ConvertRows` | Gives `((1 2) (3))` for `[[1, 2], [3]]` | Gives the datum |
    ///
    /// `ConvertRows` is for an operand under two `...`. Its closure converts each inner list, or *row*.
    /// Code for `Splice` must go inside a block from `with_builder`, which defines the builder.
    fn call_strategy(&self, operand: &Operand, strategy_call: &StrategyCall) -> TokenStream {
        let (expression, span) = match operand {
            Operand::Verbatim(datum_list) => return datum_list.clone(),
            Operand::Borrowed(code, span) => (reference_to(code, *span), *span),
            Operand::Owned(code, span) => (code.clone(), *span),
        };
        let value = Ident::new("__value", generated_at(span));
        let probe = &self.probe;
        let probe_method = probe_method_for(operand, strategy_call, span);
        let strategy = quote!(#probe(&#value).#probe_method());

        let result = match strategy_call {
            StrategyCall::Splice => {
                let builder = builder_variable();
                quote!(#strategy.splice(#value, &mut #builder))
            }
            StrategyCall::ConvertRows(convert_row) => quote!(#strategy.rows(#value, #convert_row)),
        };
        with_variable(&value, &expression, &result)
    }
}

/// Returns the variable that holds the builder of the innermost list, in the generated code.
pub(super) fn builder_variable() -> Ident {
    local("list")
}

/// Returns the name of the probe's method that chooses the strategy for this operand and call.
///
/// The method warns if the operand is a `Result`, and that warning points at `span`.
fn probe_method_for(operand: &Operand, strategy_call: &StrategyCall, span: Span) -> Ident {
    let name = match (operand, strategy_call) {
        (Operand::Borrowed(..), StrategyCall::Splice) => "__splice_borrowed",
        (Operand::Borrowed(..), StrategyCall::ConvertRows(_)) => "__rows_borrowed",
        // An owned operand has one method for both calls.
        _ => "__elements_owned",
    };
    Ident::new(name, span)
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
    let is_plain_name = syn::parse2::<Ident>(code.clone()).is_ok();
    if is_plain_name {
        return relocate(span, quote!(#probe(&#reference).__unquote(#reference)));
    }
    let value = Ident::new("__value", generated_at(span));
    let conversion = relocate(span, quote!(#probe(&#value).__unquote(#value)));
    with_variable(&value, &reference, &conversion)
}
