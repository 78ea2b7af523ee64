//! Works out the `where` clauses for the impls of a derived form that has type parameters.
//!
//! For `struct Quoted<T>(T)`, converting from a datum needs `T: FromPart`, and converting to one
//! needs `T: ToPart`. Those traits stand for `TryFrom<&Datum>` and `Into<Datum>`.
//!
//! A *skipped* field is not in the datum, and is made with `Default`. A *mode* parameter,
//! `M: Mode`, only says whether the datums in the fields are mutable. So neither needs those
//! bounds.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{DeriveInput, Generics, Type, TypeParam, parse_quote};

use crate::expand::template::Mode;
use crate::syntax::form::{all_fields, is_skipped};
use crate::syntax::rust_code::mentions;
use crate::text::spacing::punct;

/// Returns the type's generics, with the bounds for converting a datum of this mode to the type.
pub fn for_conversion_from_datum(
    input: &DeriveInput,
    library: &TokenStream,
    mode: &Mode,
) -> Generics {
    let mode = mode.to_type(library);
    // The error must be `'static`, because the library downcasts it to see whether it is an `Error`.
    let from_part =
        quote!(for<'__any> #library::__private::FromPart<'__any, #mode, Error: 'static>);
    let mut generics = with_bound(input, &from_part);

    // A skipped field needs the bound `Default` only if its type depends on a type parameter.
    for field in all_fields(input) {
        let ty = &field.ty;
        let mut parameters = input.generics.type_params();
        let is_generic = parameters.any(|each| uses_parameter(ty, &each.ident, &input.ident));
        if is_skipped(field) && is_generic {
            let predicate = parse_quote!(#ty: ::core::default::Default);
            generics.make_where_clause().predicates.push(predicate);
        }
    }
    generics
}

/// Returns the type's generics, with the bounds for converting the type to a datum of this mode.
pub fn for_conversion_to_datum(
    input: &DeriveInput,
    library: &TokenStream,
    mode: &Mode,
) -> Generics {
    let mode = mode.to_type(library);
    with_bound(input, &quote!(#library::__private::ToPart<#mode>))
}

/// Returns the type's generics, with `bound` on each type parameter whose values are converted.
///
/// For `struct Tagged<T, U>(T, U)` whose second field is skipped, it adds only `where T: bound`.
fn with_bound(input: &DeriveInput, bound: &TokenStream) -> Generics {
    let mut converted_fields = all_fields(input);
    converted_fields.retain(|field| !is_skipped(field));
    let mut generics = input.generics.clone();
    for parameter in input.generics.type_params() {
        let name = &parameter.ident;
        let is_converted =
            converted_fields.iter().any(|field| uses_parameter(&field.ty, name, &input.ident));
        if is_converted && !is_mode_parameter(parameter) {
            generics.make_where_clause().predicates.push(parse_quote!(#name: #bound));
        }
    }
    generics
}

/// Whether a field's type mentions the type parameter, other than in the derived type's own arguments.
///
/// In `enum Tree<T>`, a field `Vec<T>` uses `T`. A field `Box<Tree<T>>` does not: it is converted
/// by the very impl that is being derived, and so needs no further bound.
fn uses_parameter(field_type: &Type, parameter: &Ident, derived_type: &Ident) -> bool {
    let mut tokens = field_type.to_token_stream().into_iter().peekable();
    while let Some(token) = tokens.next() {
        if mentions(&token.to_token_stream(), parameter) {
            return true;
        }
        let is_derived_type = matches!(&token, TokenTree::Ident(name) if name == derived_type);
        let has_arguments = tokens.peek().and_then(punct) == Some('<');
        if is_derived_type && has_arguments {
            skip_generic_arguments(&mut tokens);
        }
    }
    false
}

/// Consumes the `<` that comes next, and all tokens up to and including the matching `>`.
fn skip_generic_arguments(tokens: &mut impl Iterator<Item = TokenTree>) {
    let mut open_brackets = 0;
    for token in tokens {
        match punct(&token) {
            Some('<') => open_brackets += 1,
            Some('>') => open_brackets -= 1,
            _ => {}
        }
        if open_brackets == 0 {
            return;
        }
    }
}

/// Whether the parameter is declared as `M: Mode`.
pub fn is_mode_parameter(parameter: &TypeParam) -> bool {
    mentions(&parameter.bounds.to_token_stream(), &parse_quote!(Mode))
}
