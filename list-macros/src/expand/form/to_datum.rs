//! Compiles one variant of a derived form as a template, to convert the variant to a datum.
//!
//! A field's type has *wrappers* such as `Vec` and `Box` around a *leaf*. Each field is first made a
//! datum, with one level of lists for each `Vec` or `Option`. The template's `...` take those apart.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Generics, Result, Type};

use super::field_variable;
use crate::expand::spans::{generated_at, local};
use crate::expand::template::operands::{Converter, borrowed_to_datum};
use crate::expand::template::{self, Mode};
use crate::syntax::form::{FieldHole, FormPattern, Variant, Wrapper};
use crate::syntax::template::{Operand, TemplateHole};
use crate::text::call::Call;

/// Returns the arm of a `match` that builds the datum for a reference to the variant.
pub fn compile(
    call: &Call,
    variant: &Variant<'_>,
    pattern: &FormPattern,
    mode: &Mode,
    generics: &Generics,
) -> Result<TokenStream> {
    let fields =
        FieldConverter { library: &call.library, converter: Converter::new(call, mode), generics };
    let template = pattern.map_holes(&|hole| fields.to_template_hole(hole));
    let datum = template::compile(call, &template, mode)?;

    let holes = pattern.holes();
    let members = holes.iter().map(|hole| &hole.member);
    let variables = holes.iter().map(|hole| field_variable(hole));
    let path = &variant.path;
    Ok(quote!(#path { #(#members: #variables,)* .. } => #datum,))
}

struct FieldConverter<'a> {
    library: &'a TokenStream,
    converter: Converter,
    generics: &'a Generics,
}

impl FieldConverter<'_> {
    fn to_template_hole(&self, hole: &FieldHole) -> TemplateHole {
        let reference = field_variable(hole).into_token_stream();
        let datum = self.to_datum(&hole.field_type.wrappers, &hole.field_type.leaf, &reference);
        TemplateHole {
            operand: Operand::Converted(datum),
            ellipses: hole.repetition.ellipses,
            is_spliced: hole.repetition.is_spliced,
            name_in_panics: hole.member.to_token_stream().to_string(),
        }
    }

    /// Returns an expression for the datum of `reference`, whose type is the wrappers around the leaf.
    fn to_datum(&self, wrappers: &[Wrapper], leaf: &Type, reference: &TokenStream) -> TokenStream {
        match wrappers {
            [] => self.leaf_to_datum(leaf, reference),
            [Wrapper::Pointer(_) | Wrapper::Located, inner @ ..] => {
                self.to_datum(inner, leaf, &quote!((&**#reference)))
            }
            [Wrapper::Sequence(_) | Wrapper::Optional, inner @ ..] => {
                let item = local("item");
                let item_datum = self.to_datum(inner, leaf, &quote!(#item));
                let datums =
                    quote!(::core::iter::Iterator::map(#reference.iter(), |#item| #item_datum));
                let library = self.library;
                let mode = &self.converter.mode;
                quote!(#library::Datum::<#mode>::list(#datums))
            }
        }
    }

    fn leaf_to_datum(&self, leaf: &Type, reference: &TokenStream) -> TokenStream {
        let library = self.library;
        let Converter { private, mode } = &self.converter;
        let leaf_name = leaf.to_token_stream().to_string();
        // All that is known of a type parameter is the bound that the impl puts on it.
        if self.generics.type_params().any(|parameter| parameter.ident == leaf_name) {
            return quote!(#private::ToPart::<#mode>::to_part(#reference));
        }
        // Plain widening would write an `f32` that was read from `0.1` as `0.10000000149011612`.
        if leaf_name == "f32" {
            let widened = quote!(#private::widen_as_written(*#reference));
            return quote!(<#library::Datum<#mode> as ::core::convert::From<_>>::from(#widened));
        }
        // Any other leaf is converted as `,name` is in a template.
        let value = quote_spanned!(generated_at(leaf.span())=> *#reference);
        borrowed_to_datum(&self.converter.probe(), &value, leaf.span())
    }
}
