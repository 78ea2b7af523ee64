//! Compiles one variant of a derived form as a template, to convert the variant to a datum.
//!
//! Each field has one *hole* in the pattern, such as `,args` in `(call ,args ...)`. Its type has
//! *wrappers* around a *leaf*: `Vec<Box<Expr>>` has the wrappers `Vec` and `Box`, and the leaf
//! `Expr`.
//!
//! Each field is first converted to a datum, with one level of lists for each sequence or `Option`.
//! So `Some(1)` becomes `(1)`, and `None` becomes `()`. The template then inserts that datum, and
//! each `...` repeats over one level of it.
//!
//! `mode` is the type parameter of the `Datum` that is built, which says whether it is mutable.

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
    /// Turns a field's hole into a template's hole, whose code converts the field to a datum.
    fn to_template_hole(&self, hole: &FieldHole) -> TemplateHole {
        // `compile` puts the code in an arm `Variant { field: __field0, .. } =>`, which binds this reference.
        let reference = field_variable(hole).into_token_stream();
        let datum = self.to_datum(&hole.field_type.wrappers, &hole.field_type.leaf, &reference);
        TemplateHole {
            // `Verbatim` tells the template that this code gives a datum already.
            operand: Operand::Verbatim(datum),
            ellipses: hole.repetition.ellipses,
            is_spliced: hole.repetition.is_spliced,
            name_in_panics: hole.member.to_token_stream().to_string(),
        }
    }

    /// Returns an expression for the datum of the value that `reference` refers to.
    ///
    /// The value's type is the `wrappers`, from the outside in, around the `leaf`. For `Vec<Box<Expr>>`,
    /// the result is `Datum::list(reference.iter().map(|item| <&**item as a datum>))`.
    fn to_datum(&self, wrappers: &[Wrapper], leaf: &Type, reference: &TokenStream) -> TokenStream {
        match wrappers {
            [] => self.leaf_to_datum(leaf, reference),
            // The datum shows neither a pointer nor a span. `&**` turns a `&Box<T>` or the like into a `&T`.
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

    /// Returns an expression for the datum of the value that `reference` refers to, whose type is `leaf`.
    fn leaf_to_datum(&self, leaf: &Type, reference: &TokenStream) -> TokenStream {
        let library = self.library;
        let Converter { private, mode, probe } = &self.converter;
        let leaf_name = leaf.to_token_stream().to_string();
        let is_type_parameter =
            self.generics.type_params().any(|parameter| parameter.ident == leaf_name);
        // A type parameter `T` has only the conversion that the impl's bound `T: ToPart` promises.
        if is_type_parameter {
            return quote!(#private::ToPart::<#mode>::to_part(#reference));
        }
        // A datum holds an `f64`. `widen_as_written` turns `0.1f32` into `0.1`, where `as f64` would
        // give `0.10000000149011612`.
        if leaf_name == "f32" {
            let widened = quote!(#private::widen_as_written(*#reference));
            return quote!(<#library::Datum<#mode> as ::core::convert::From<_>>::from(#widened));
        }
        // Any other leaf is converted by reference if its type allows that, and otherwise from a clone.
        // The code calls a method of `probe`, and rustc's method lookup chooses (autoderef specialization).
        // The span makes an error point at the leaf's type.
        let value = quote_spanned!(generated_at(leaf.span())=> *#reference);
        borrowed_to_datum(probe, &value, leaf.span())
    }
}
