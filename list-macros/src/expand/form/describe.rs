//! Describes the pattern of a variant for use at run time: its head, and its text for error messages.
//!
//! The text is as R7RS would show the form, with a label for each field: `(if <test> <then>)`.

use list_core::__private::Head;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Member, Type};

use crate::syntax::form::{FieldHole, FormPattern};
use crate::syntax::notation::{Element, Notation};
use crate::text::call::Call;

/// Returns an expression of the type `VariantInfo` for the pattern.
pub fn variant_info(call: &Call, pattern: &FormPattern) -> TokenStream {
    let private = call.private();
    let description = describe(pattern, &field_label);
    let head = match head_of(pattern) {
        Some(Head::Symbol(name)) => quote!(Some(#private::Head::Symbol(#name))),
        Some(Head::Keyword(name)) => quote!(Some(#private::Head::Keyword(#name))),
        None => quote!(None),
    };
    let is_transparent = matches!(pattern, Notation::Hole(_));
    quote!(#private::VariantInfo {
        description: #description,
        head: ::core::option::Option::#head,
        is_transparent: #is_transparent
    })
}

/// Returns the symbol or keyword that a list pattern starts with.
fn head_of(pattern: &FormPattern) -> Option<Head<'_>> {
    let Notation::List(elements, _) = pattern else { return None };
    let Notation::Atom(first) = &elements[0].part else { return None };
    Head::of(first)
}

/// Returns `<name>` for a named field, and `<Type>` for a field of a tuple.
pub fn field_label(hole: &FieldHole) -> String {
    match &hole.member {
        Member::Named(name) => format!("<{}>", name.unraw()),
        Member::Unnamed(_) => format!("<{}>", short_name(&hole.field_type.leaf)),
    }
}

/// Returns the name of a type without its path or arguments, looking inside any `Located`.
///
/// So both `ast::Expr<T>` and `Located<Expr>` give `Expr`.
fn short_name(ty: &Type) -> String {
    // Tokens print with spaces between them, as in `Located < ast :: Expr >`.
    let spaced = ty.to_token_stream().to_string();
    let paths = spaced.split(['<', '>']);
    let mut names = paths.filter_map(|path| path.split_whitespace().next_back());
    names.find(|&name| name != "Located").unwrap_or_default().to_owned()
}

/// Returns the text of a pattern, in which `label` gives the text of each hole.
pub fn describe<H>(pattern: &Notation<H>, label: &dyn Fn(&H) -> String) -> String {
    let elements = pattern.elements().iter().map(|element| describe_element(element, label));
    let elements = Vec::from_iter(elements).join(" ");
    match pattern {
        Notation::Atom(atom) => atom.to_string(),
        Notation::Hole(hole) => label(hole),
        Notation::List(_, tail) if tail.is_null() => format!("({elements})"),
        Notation::List(_, tail) => format!("({elements} . {})", describe(tail, label)),
        Notation::Vector(_) => format!("#({elements})"),
    }
}

/// Returns the text of an element: `<x>` if it occurs once, `[<x>]` if at most once, or else `<x> ...`.
fn describe_element<H>(element: &Element<H>, label: &dyn Fn(&H) -> String) -> String {
    let part = describe(&element.part, label);
    if element.is_single() {
        part
    } else if element.is_optional {
        format!("[{part}]")
    } else {
        format!("{part} ...")
    }
}
