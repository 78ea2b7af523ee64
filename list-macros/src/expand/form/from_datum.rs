//! Compiles one variant of a derived form as a pattern, to convert a datum to the variant.
//!
//! A field's type has *wrappers* such as `Vec` and `Box` around a *leaf*. The pattern converts each
//! leaf, and collects the values in one `Vec` for each `...`. The wrappers are then built from those.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Result, parse_quote};

use super::describe::{describe, field_label};
use super::field_variable;
use crate::expand::pattern::{CompiledPattern, PatternCompiler};
use crate::expand::spans::{generated_at, local};
use crate::syntax::form::{FieldHole, FormPattern, Variant, Wrapper, is_skipped};
use crate::syntax::pattern::{Pattern, PatternHole, Requirement};
use crate::text::call::Call;

/// Returns statements that match `__subject`, and give `Ok` of the variant or return a `Mismatch`.
pub fn compile(
    call: &Call,
    variant: &Variant<'_>,
    form_pattern: &FormPattern,
) -> Result<TokenStream> {
    let whole = describe(form_pattern, &field_label);
    let pattern = form_pattern.map_holes(&|hole| to_pattern_hole(call, hole, &whole));
    let label_of_hole = |hole: &PatternHole| match &hole.name {
        Some(variable) => field_label(hole_of(form_pattern, variable)),
        None => String::new(),
    };
    let describe_part = |part: &Pattern| in_context(&describe(part, &label_of_hole), &whole);
    let CompiledPattern { holders, tests, variables, values, .. } =
        PatternCompiler::for_form(call, &describe_part).compile(&[local("subject")], &[pattern])?;

    let mut fields = Vec::new();
    for (variable, value) in variables.iter().zip(&values) {
        fields.push(field_initializer(hole_of(form_pattern, variable), value));
    }
    fields.extend(skipped_field_initializers(variant));
    let path = &variant.path;
    Ok(quote!(#holders #tests ::core::result::Result::Ok(#path { #(#fields),* })))
}

/// Returns the hole whose value the generated code keeps in this variable.
fn hole_of<'a>(pattern: &'a FormPattern, variable: &Ident) -> &'a FieldHole {
    let found = pattern.holes().into_iter().find(|hole| field_variable(hole) == *variable);
    found.expect("each variable of the pattern is made from a hole")
}

/// Words a part of a pattern for an error, as in "`<name>` in `(define <name> <value>)`".
fn in_context(part: &str, whole: &str) -> String {
    if part == whole { format!("`{whole}`") } else { format!("`{part}` in `{whole}`") }
}

/// Returns the hole that converts the leaf of a field. `whole` is the text of the variant's pattern.
fn to_pattern_hole(call: &Call, hole: &FieldHole, whole: &str) -> PatternHole {
    let name = Some(field_variable(hole));
    if hole.holds_datum_list {
        return PatternHole { name, requirement: Requirement::Anything, test: None };
    }
    // For `Located<Box<T>>`, the part is converted to a `Located<T>`, whose value is boxed later.
    let library = &call.library;
    let leaf = &hole.field_type.leaf;
    let is_located = hole.field_type.has_located_wrapper();
    let target = if is_located { parse_quote!(#library::Located<#leaf>) } else { leaf.clone() };
    let role = in_context(&field_label(hole), whole);
    PatternHole {
        name,
        requirement: Requirement::Field { target: Box::new(target), description: role },
        test: None,
    }
}

/// Returns `field: value`, given what the pattern has bound for the field.
fn field_initializer(hole: &FieldHole, bound: &TokenStream) -> TokenStream {
    // A datum list is bound by reference, and `From` clones it.
    let leaves = if hole.holds_datum_list {
        quote!(::core::convert::From::from(#bound))
    } else {
        bound.clone()
    };
    let value = wrap(&hole.field_type.wrappers, &leaves);
    let member = &hole.member;
    quote!(#member: #value)
}

fn skipped_field_initializers(variant: &Variant<'_>) -> Vec<TokenStream> {
    let mut initializers = Vec::new();
    for (member, field) in variant.fields.members().zip(variant.fields) {
        if is_skipped(field) {
            let span = generated_at(field.ty.span());
            initializers.push(quote_spanned!(span=> #member: ::core::default::Default::default()));
        }
    }
    initializers
}

/// Returns an expression that builds the wrappers, outermost first, from `value`.
///
/// For a sequence or an `Option`, `value` is a `Vec` of what goes inside it.
fn wrap(wrappers: &[Wrapper], value: &TokenStream) -> TokenStream {
    let [outermost, inner @ ..] = wrappers else { return value.clone() };
    let item = local("item");
    let wrapped_item = wrap(inner, &quote!(#item));
    let items = quote!(::core::iter::IntoIterator::into_iter(#value));
    match outermost {
        Wrapper::Pointer(pointer) => {
            let pointee = wrap(inner, value);
            quote!(<#pointer>::new(#pointee))
        }
        Wrapper::Located => quote!(#value.map(|#item| #wrapped_item)),
        // The pattern has checked that the `Vec` holds at most one item.
        Wrapper::Optional => {
            quote!(::core::iter::Iterator::next(&mut #items).map(|#item| #wrapped_item))
        }
        Wrapper::Sequence(sequence) if inner.is_empty() => {
            quote!(<#sequence as ::core::convert::From<_>>::from(#value))
        }
        Wrapper::Sequence(sequence) => {
            let wrapped_items = quote!(::core::iter::Iterator::map(#items, |#item| #wrapped_item));
            quote!(::core::iter::Iterator::collect::<#sequence>(#wrapped_items))
        }
    }
}
