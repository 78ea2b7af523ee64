//! Compiles one variant of a derived form as a pattern, to convert a datum to the variant.
//!
//! Each field has one *hole* in the pattern, such as `,args` in `(call ,args ...)`. Its type has
//! *wrappers* around a *leaf*: `List<Box<Expr>>` has the wrappers `List` and `Box`, and the leaf
//! `Expr`. The pattern converts each matching part of the datum to the leaf, and collects the
//! results in one `Vec` for each `...`. The wrappers are then built from that: here, from a
//! `Vec<Expr>`.
//!
//! A field that is itself a datum may instead *hold a datum list*: in `(begin ,@body)`, a
//! `body: Value` gets the whole list, with no conversion. A *skipped* field has no hole.
//!
//! The wrapper `Located<T>` is a `T` with its source span.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Result, Type, parse_quote};

use super::describe::{describe, field_label};
use super::{field_variable, subject_argument};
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
    let pattern_text = describe(form_pattern, &field_label);
    let pattern = form_pattern.map_holes(&|hole| to_pattern_hole(call, hole, &pattern_text));
    // An error about an inner list shows that list's pattern, with the same labels for the fields.
    let label_of_hole = |hole: &PatternHole| match &hole.name {
        Some(variable) => field_label(hole_of(form_pattern, variable)),
        None => String::new(),
    };
    let describe_part = |part: &Pattern| in_context(&describe(part, &label_of_hole), &pattern_text);
    let CompiledPattern { holders, tests, variables, values, .. } =
        PatternCompiler::for_form(call, &describe_part)
            .compile(&[subject_argument()], &[pattern])?;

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
fn in_context(part: &str, pattern_text: &str) -> String {
    if part == pattern_text {
        format!("`{pattern_text}`")
    } else {
        format!("`{part}` in `{pattern_text}`")
    }
}

/// Turns a field's hole into a hole like those of `scheme_match!`, so that both share one compiler.
///
/// For a field `args: Vec<Expr>`, the new hole acts like `,{__field0: Expr}`. If that conversion fails,
/// its error shows `pattern_text`, such as `(call <args> ...)`.
fn to_pattern_hole(call: &Call, hole: &FieldHole, pattern_text: &str) -> PatternHole {
    let requirement = if hole.holds_datum_list {
        // The field gets the list as it is, with no conversion.
        Requirement::Anything
    } else {
        Requirement::Field {
            target: Box::new(conversion_target(call, hole)),
            description: in_context(&field_label(hole), pattern_text),
        }
    };
    PatternHole { name: Some(field_variable(hole)), requirement, test: None }
}

/// Returns the type that the hole's part is converted to: the leaf `T`, or else `Located<T>`.
///
/// `Located` is the one wrapper that is built during this conversion, because its span comes from
/// the datum.
fn conversion_target(call: &Call, hole: &FieldHole) -> Type {
    let library = &call.library;
    let leaf = &hole.field_type.leaf;
    let is_located = hole.field_type.has_located_wrapper();
    if is_located { parse_quote!(#library::Located<#leaf>) } else { leaf.clone() }
}

/// Returns `field: value`. `matched` is an expression for what the field's hole has matched.
fn field_initializer(hole: &FieldHole, matched: &TokenStream) -> TokenStream {
    let without_wrappers = if hole.holds_datum_list {
        // `matched` is a reference to the list, and `From` turns it into an owned datum.
        quote!(::core::convert::From::from(#matched))
    } else {
        matched.clone()
    };
    let value = wrap(&hole.field_type.wrappers, &without_wrappers);
    let member = &hole.member;
    quote!(#member: #value)
}

/// Returns `field: Default::default()` for each skipped field.
fn skipped_field_initializers(variant: &Variant<'_>) -> Vec<TokenStream> {
    let mut initializers = Vec::new();
    for (member, field) in variant.fields.members().zip(variant.fields) {
        if is_skipped(field) {
            // If the type has no `Default`, the error points at the type.
            let span = generated_at(field.ty.span());
            initializers.push(quote_spanned!(span=> #member: ::core::default::Default::default()));
        }
    }
    initializers
}

/// Returns an expression that builds the `wrappers`, outermost first, around the matched `value`.
///
/// | Field's type | Type of `value` | Result |
/// |---|---|---|
/// | `Box<T>` | `T` | `Box::new(value)` |
/// | `Located<Box<T>>` | `Located<T>` | `value.map(Box::new)` |
/// | `Option<Box<T>>` | `Vec<T>` of at most one item | `value.into_iter().next().map(Box::new)` |
/// | `List<T>` | `Vec<T>` | `List::from(value)` |
/// | `List<Box<T>>` | `Vec<T>` | `value.into_iter().map(Box::new).collect()` |
fn wrap(wrappers: &[Wrapper], value: &TokenStream) -> TokenStream {
    let [outermost, inner @ ..] = wrappers else { return value.clone() };
    let wrap_item = wrapping_closure(inner);
    // For an `Option` or a sequence, `value` is the `Vec` that a `...` has collected.
    let items = quote!(::core::iter::IntoIterator::into_iter(#value));
    match outermost {
        Wrapper::Pointer(pointer) => {
            let pointee = wrap(inner, value);
            quote!(<#pointer>::new(#pointee))
        }
        // The pattern has already made the `Located`, so only the wrappers inside it are left.
        Wrapper::Located => quote!(#value.map(#wrap_item)),
        Wrapper::Optional => quote!(::core::iter::Iterator::next(&mut #items).map(#wrap_item)),
        Wrapper::Sequence(sequence) if inner.is_empty() => {
            quote!(<#sequence as ::core::convert::From<_>>::from(#value))
        }
        Wrapper::Sequence(sequence) => {
            let wrapped_items = quote!(::core::iter::Iterator::map(#items, #wrap_item));
            quote!(::core::iter::Iterator::collect::<#sequence>(#wrapped_items))
        }
    }
}

/// Returns a closure that builds the wrappers around its argument, such as `|item| Box::new(item)`.
fn wrapping_closure(wrappers: &[Wrapper]) -> TokenStream {
    let item = local("item");
    let wrapped = wrap(wrappers, &quote!(#item));
    quote!(|#item| #wrapped)
}
