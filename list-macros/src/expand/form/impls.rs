//! Writes the impls of a derived form, around the bodies that do the conversions:
//!
//! - `TryFrom<&Datum<M>>` for the type, and `TryFrom<Datum<M>>` unless the type borrows from the datum.
//! - `From<&Type>`, `From<Type>` and `From<&Box<Type>>` for `Datum<M>`.
//!
//! `M` is the datum's *mode*: a `Value` is `Datum<Persistent>`, and a `MutValue` is
//! `Datum<Mutable>`. The bodies are written for one mode. If that is `Persistent`, the impls serve
//! both modes all the same: they copy a `MutValue` to a `Value` before the body runs, or the
//! resulting `Value` to a `MutValue`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{DeriveInput, Generics, parse_quote};

use super::{bounds, form_argument, subject_argument};
use crate::expand::template::Mode;

pub struct ImplWriter<'a> {
    pub input: &'a DeriveInput,
    pub library: &'a TokenStream,
    /// The mode that the bodies work in.
    pub mode: &'a Mode,
}

/// What the impls for one direction have in common.
struct Conversion {
    generics: Generics,
    /// `Datum<…>`, with a fixed mode or with a parameter that is among the generics.
    datum_type: TokenStream,
    /// The code that converts a reference. The other impls call the one that has this body.
    body: TokenStream,
}

impl ImplWriter<'_> {
    /// Returns all the impls. `from_datum` converts the reference `__subject` to the type, and
    /// `to_datum` converts the reference `__form` to a datum.
    pub fn all_impls(&self, from_datum: &TokenStream, to_datum: &TokenStream) -> TokenStream {
        let mut impls = self.try_from_impls(&self.conversion_from_datum(from_datum));
        impls.extend(self.datum_from_impls(&self.conversion_to_datum(to_datum)));
        impls
    }

    /// Returns the derived type with its generic arguments.
    fn self_type(&self) -> TokenStream {
        let name = &self.input.ident;
        let (_, arguments, _) = self.input.generics.split_for_impl();
        quote!(#name #arguments)
    }

    /// Whether the derived type has a lifetime, and so may borrow from the datum.
    fn borrows(&self) -> bool {
        self.input.generics.lifetimes().next().is_some()
    }

    /// Whether `try_from` can accept a `MutValue` too, by running its body on a temporary copy that
    /// is a `Value`. The result outlives that copy, so it must own all its data.
    fn can_convert_from_copy(&self) -> bool {
        *self.mode == Mode::Persistent && !self.borrows()
    }

    /// Prepares the `TryFrom` impls. They accept both modes if `body` is written for a `Value` and the
    /// type borrows nothing from it. Otherwise they accept only the mode of `body`.
    fn conversion_from_datum(&self, body: &TokenStream) -> Conversion {
        let library = self.library;
        let generics = bounds::for_conversion_from_datum(self.input, library, self.mode);
        if self.can_convert_from_copy() {
            // `via_value` passes a `Value` to the body as it is, and a `MutValue` as a copy.
            let subject = subject_argument();
            let body = quote!(#library::__private::via_value(#subject, |#subject| { #body }));
            self.for_both_modes(generics, body)
        } else {
            self.for_own_mode(generics, body.clone())
        }
    }

    /// Prepares the `From` impls. If `body` builds a `Value`, they serve both modes, because `in_mode`
    /// can copy that to a `MutValue`.
    fn conversion_to_datum(&self, body: &TokenStream) -> Conversion {
        let library = self.library;
        let generics = bounds::for_conversion_to_datum(self.input, library, self.mode);
        if *self.mode == Mode::Persistent {
            self.for_both_modes(generics, quote!(#library::__private::in_mode(#body)))
        } else {
            self.for_own_mode(generics, body.clone())
        }
    }

    fn for_both_modes(&self, mut generics: Generics, body: TokenStream) -> Conversion {
        let library = self.library;
        generics.params.push(parse_quote!(__M: #library::Mode));
        Conversion { generics, datum_type: quote!(#library::Datum<__M>), body }
    }

    fn for_own_mode(&self, generics: Generics, body: TokenStream) -> Conversion {
        let library = self.library;
        let mode = self.mode.to_type(library);
        Conversion { generics, datum_type: quote!(#library::Datum<#mode>), body }
    }

    /// Returns the `TryFrom` impls for the derived type, whose functions are:
    ///
    /// ```text
    /// fn try_from(__subject: &Datum) -> … { <the conversion's body> }
    /// fn try_from(__subject: Datum) -> … { Self::try_from(&__subject) }
    /// ```
    fn try_from_impls(&self, conversion: &Conversion) -> TokenStream {
        let Conversion { generics, datum_type, body } = conversion;

        // The datum must outlive all that the type borrows: `impl<'__datum: 'a + 'b, 'a, 'b>`.
        let lifetimes = self.input.generics.lifetimes().map(|each| &each.lifetime);
        let mut with_lifetime = generics.clone();
        with_lifetime.params.insert(0, parse_quote!('__datum: #(#lifetimes)+*));
        let mut impls = self.try_from_impl(&with_lifetime, &quote!(&'__datum #datum_type), body);

        // `try_from` drops a datum that it owns, so the result could not borrow from that.
        if !self.borrows() {
            let subject = subject_argument();
            let call_with_reference =
                quote!(<Self as ::core::convert::TryFrom<&#datum_type>>::try_from(&#subject));
            impls.extend(self.try_from_impl(generics, datum_type, &call_with_reference));
        }
        impls
    }

    /// Returns `impl TryFrom<source>` for the derived type, with `fn try_from(__subject: source) { body }`.
    fn try_from_impl(
        &self,
        generics: &Generics,
        source: &TokenStream,
        body: &TokenStream,
    ) -> TokenStream {
        let library = self.library;
        let self_type = self.self_type();
        let subject = subject_argument();
        let (parameters, _, where_clause) = generics.split_for_impl();
        quote! {
            #[automatically_derived]
            impl #parameters ::core::convert::TryFrom<#source> for #self_type #where_clause {
                type Error = #library::Error;

                fn try_from(#subject: #source) -> ::core::result::Result<Self, #library::Error> { #body }
            }
        }
    }

    /// Returns the three `From` impls for the datum. `From<&Type>` has the conversion's body, which uses
    /// the argument `__form`. The other two call that impl.
    fn datum_from_impls(&self, conversion: &Conversion) -> TokenStream {
        let Conversion { generics, datum_type, body } = conversion;
        let (parameters, _, where_clause) = generics.split_for_impl();
        let form = form_argument();
        let impl_from = |source: TokenStream, body: &TokenStream| {
            quote! {
                #[automatically_derived]
                impl #parameters ::core::convert::From<#source> for #datum_type #where_clause {
                    fn from(#form: #source) -> Self { #body }
                }
            }
        };

        let self_type = self.self_type();
        let convert = quote!(<Self as ::core::convert::From<&#self_type>>::from);
        let from_reference = impl_from(quote!(&#self_type), body);
        let from_value = impl_from(quote!(#self_type), &quote!(#convert(&#form)));
        // `From<&Box<Type>>` lets the user write `,field` in a template, for a boxed field.
        let from_box =
            impl_from(quote!(&::std::boxed::Box<#self_type>), &quote!(#convert(&**#form)));
        quote!(#from_reference #from_value #from_box)
    }
}
