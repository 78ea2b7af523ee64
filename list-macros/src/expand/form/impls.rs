//! Writes the impls of a derived form, with their generics and bounds, around the given bodies:
//!
//! - `TryFrom<&Datum>` for the type, and `TryFrom<Datum>` unless the type borrows from the datum.
//! - `From<&Type>`, `From<Type>` and `From<&Box<Type>>` for the datum.
//!
//! A body works in one mode. If that is the persistent mode, the impls serve both modes, with an added
//! parameter `__M`: a `MutValue` is frozen before it is converted, and a result is thawed.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{DeriveInput, Generics, Type, TypeParam, parse_quote};

use crate::expand::spans::local;
use crate::expand::template::Mode;
use crate::syntax::form::{all_fields, is_skipped};
use crate::syntax::rust_code::mentions;
use crate::text::spacing::punct;

pub struct ImplWriter<'a> {
    pub input: &'a DeriveInput,
    pub library: &'a TokenStream,
    /// The mode that the bodies work in.
    pub mode: &'a Mode,
}

impl ImplWriter<'_> {
    /// `from_datum` converts the reference `__subject`, and `to_datum` the reference `__form`.
    pub fn all_impls(&self, from_datum: &TokenStream, to_datum: &TokenStream) -> TokenStream {
        let mut impls = self.try_from_impls(from_datum);
        impls.extend(self.datum_from_impls(to_datum));
        impls
    }

    /// Returns the derived type with its generic arguments.
    fn self_type(&self) -> TokenStream {
        let name = &self.input.ident;
        let (_, arguments, _) = self.input.generics.split_for_impl();
        quote!(#name #arguments)
    }

    fn try_from_impls(&self, body: &TokenStream) -> TokenStream {
        let library = self.library;
        let subject = local("subject");
        let lifetimes = Vec::from_iter(self.input.generics.lifetimes().map(|each| &each.lifetime));
        let mut generics = self.try_from_generics();
        let mut mode = self.mode.to_type(library);
        let mut body = body.clone();
        // A type that borrows could not keep the frozen copy of a `MutValue` alive.
        if *self.mode == Mode::Persistent && lifetimes.is_empty() {
            generics.params.push(parse_quote!(__M: #library::Mode));
            mode = quote!(__M);
            body = quote!(#library::__private::via_value(#subject, |#subject| { #body }));
        }
        let datum = quote!(#library::Datum<#mode>);

        let mut with_lifetime = generics.clone();
        with_lifetime.params.insert(0, parse_quote!('__datum: #(#lifetimes)+*));
        let mut impls = self.try_from_impl(&with_lifetime, &quote!(&'__datum #datum), &body);
        if lifetimes.is_empty() {
            let by_reference =
                quote!(<Self as ::core::convert::TryFrom<&#datum>>::try_from(&#subject));
            impls.extend(self.try_from_impl(&generics, &datum, &by_reference));
        }
        impls
    }

    /// Returns `impl TryFrom<source>` for the derived type.
    fn try_from_impl(
        &self,
        generics: &Generics,
        source: &TokenStream,
        body: &TokenStream,
    ) -> TokenStream {
        let library = self.library;
        let self_type = self.self_type();
        let subject = local("subject");
        let (parameters, _, where_clause) = generics.split_for_impl();
        quote! {
            #[automatically_derived]
            impl #parameters ::core::convert::TryFrom<#source> for #self_type #where_clause {
                type Error = #library::Error;

                fn try_from(#subject: #source) -> ::core::result::Result<Self, #library::Error> { #body }
            }
        }
    }

    /// Returns the type's generics, with the bounds that converting from a datum needs.
    fn try_from_generics(&self) -> Generics {
        let library = self.library;
        let mode = self.mode.to_type(library);
        let converts =
            quote!(for<'__any> #library::__private::FromPart<'__any, #mode, Error: 'static>);
        let mut generics = self.generics_with_bound(&converts);
        // A skipped field is made with `Default`, which needs a bound if its type is generic.
        for field in all_fields(self.input) {
            let ty = &field.ty;
            let is_generic =
                self.input.generics.type_params().any(|each| self.uses(ty, &each.ident));
            if is_skipped(field) && is_generic {
                generics
                    .make_where_clause()
                    .predicates
                    .push(parse_quote!(#ty: ::core::default::Default));
            }
        }
        generics
    }

    fn datum_from_impls(&self, body: &TokenStream) -> TokenStream {
        let library = self.library;
        let mut mode = self.mode.to_type(library);
        let mut generics = self.generics_with_bound(&quote!(#library::__private::ToPart<#mode>));
        let mut body = body.clone();
        if *self.mode == Mode::Persistent {
            generics.params.push(parse_quote!(__M: #library::Mode));
            mode = quote!(__M);
            body = quote!(#library::__private::in_mode(#body));
        }

        let self_type = self.self_type();
        let form = local("form");
        let from_reference = quote!(<Self as ::core::convert::From<&#self_type>>::from);
        let sources =
            [quote!(&#self_type), quote!(#self_type), quote!(&::std::boxed::Box<#self_type>)];
        // The impl for `&Box` lets a user put a boxed field in a template as it is.
        let bodies = [body, quote!(#from_reference(&#form)), quote!(#from_reference(&**#form))];
        let (parameters, _, where_clause) = generics.split_for_impl();
        quote! {#(
            #[automatically_derived]
            impl #parameters ::core::convert::From<#sources> for #library::Datum<#mode> #where_clause {
                fn from(#form: #sources) -> Self { #bodies }
            }
        )*}
    }

    /// Returns the type's generics, with `bound` on each type parameter that a converted field uses.
    fn generics_with_bound(&self, bound: &TokenStream) -> Generics {
        let mut converted_fields = all_fields(self.input);
        converted_fields.retain(|field| !is_skipped(field));
        let mut generics = self.input.generics.clone();
        for parameter in self.input.generics.type_params() {
            let name = &parameter.ident;
            if !is_mode(parameter)
                && converted_fields.iter().any(|field| self.uses(&field.ty, name))
            {
                generics.make_where_clause().predicates.push(parse_quote!(#name: #bound));
            }
        }
        generics
    }

    /// Whether a field's type uses a type parameter, other than as an argument of the derived type.
    ///
    /// In `enum Tree<T>`, `Vec<T>` uses `T`. `Box<Tree<T>>` does not, since it needs no bound of its own.
    fn uses(&self, ty: &Type, parameter: &Ident) -> bool {
        // This counts the `<` that are open, from the one after the derived type's name on.
        let mut open_angles = 0;
        let mut follows_own_name = false;
        for token in ty.to_token_stream() {
            match punct(&token) {
                Some('<') if follows_own_name || open_angles > 0 => open_angles += 1,
                Some('>') if open_angles > 0 => open_angles -= 1,
                _ => {}
            }
            follows_own_name =
                matches!(&token, TokenTree::Ident(name) if *name == self.input.ident);
            if open_angles == 0 && mentions(&token.into(), parameter) {
                return true;
            }
        }
        false
    }
}

/// Whether the parameter is declared as `M: Mode`.
pub fn is_mode(parameter: &TypeParam) -> bool {
    mentions(&parameter.bounds.to_token_stream(), &parse_quote!(Mode))
}
