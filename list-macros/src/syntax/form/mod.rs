//! A type that derives `Form`: its variants, each with a pattern whose holes are its fields.
//!
//! A struct counts as one variant. `#[scheme { … }]` gives a pattern, and `#[scheme(…)]` gives
//! settings on the type, or `skip` on a field.

mod field_type;
mod holes;
mod settings;

pub use field_type::Wrapper;
pub use holes::{FieldHole, FormPattern, parse_pattern};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;
pub use settings::Settings;
use syn::{Attribute, Data, DeriveInput, Error, Field, Fields, MacroDelimiter, Meta, Result};

/// A struct, or a variant of an enum, before its pattern is parsed.
pub struct Variant<'a> {
    /// `Type` or `Type::Variant`.
    pub path: TokenStream,
    pub pattern_tokens: Vec<TokenTree>,
    pub fields: &'a Fields,
}

const PATTERN_USAGE: &str =
    "a pattern goes in braces, on a struct or a variant: `#[scheme { (head ,field) }]`";

pub fn variants(input: &DeriveInput) -> Result<Vec<Variant<'_>>> {
    let name = &input.ident;
    match &input.data {
        Data::Struct(data) => {
            Ok(vec![Variant::new(quote!(#name), name.span(), &input.attrs, &data.fields)?])
        }
        Data::Enum(data) if !data.variants.is_empty() => {
            let mut variants = Vec::new();
            for syn::Variant { ident, attrs, fields, .. } in &data.variants {
                refuse_settings_on_variant(attrs)?;
                variants.push(Variant::new(quote!(#name::#ident), ident.span(), attrs, fields)?);
            }
            Ok(variants)
        }
        _ => {
            let message =
                "`Form` can be derived only for a struct, or for an enum that has variants";
            Err(Error::new(name.span(), message))
        }
    }
}

impl<'a> Variant<'a> {
    /// Makes the variant `path`, such as `Expr::If`, whose attributes must have exactly one pattern.
    ///
    /// If the pattern is missing or empty, the error points at `name_span`.
    fn new(
        path: TokenStream,
        name_span: Span,
        attributes: &[Attribute],
        fields: &'a Fields,
    ) -> Result<Self> {
        check_field_attributes(fields)?;
        let mut patterns = scheme_attributes(attributes).filter(|attribute| is_pattern(attribute));
        let pattern_tokens = patterns.next().map(tokens_of_pattern).unwrap_or_default();
        // A variant is both read and written with its pattern, and could be written in only one way.
        if let Some(second) = patterns.next() {
            let message = "a struct or variant can have only one pattern, because it is also \
                           written with it; give this pattern a variant of its own";
            return Err(Error::new_spanned(second, message));
        }
        if pattern_tokens.is_empty() {
            let message = "each struct or variant that derives `Form` needs a pattern, as in \
                           `#[scheme { (head ,field) }]`";
            return Err(Error::new(name_span, message));
        }
        Ok(Self { path, pattern_tokens, fields })
    }
}

fn refuse_settings_on_variant(attributes: &[Attribute]) -> Result<()> {
    match scheme_attributes(attributes).find(|attribute| !is_pattern(attribute)) {
        Some(attribute) => Err(Error::new_spanned(attribute, PATTERN_USAGE)),
        None => Ok(()),
    }
}

fn check_field_attributes(fields: &Fields) -> Result<()> {
    let mut attributes = fields.iter().flat_map(|field| scheme_attributes(&field.attrs));
    let Some(misplaced) = attributes.find(|attribute| !is_skip(attribute)) else { return Ok(()) };
    let message = format!("the only attribute for a field is `#[scheme(skip)]`; {PATTERN_USAGE}");
    Err(Error::new_spanned(misplaced, message))
}

/// Returns the fields of all the variants.
pub fn all_fields(input: &DeriveInput) -> Vec<&Field> {
    match &input.data {
        Data::Enum(data) => data.variants.iter().flat_map(|variant| &variant.fields).collect(),
        Data::Struct(data) => data.fields.iter().collect(),
        Data::Union(_) => Vec::new(),
    }
}

pub fn is_skipped(field: &Field) -> bool {
    scheme_attributes(&field.attrs).any(is_skip)
}

fn scheme_attributes(attributes: &[Attribute]) -> impl Iterator<Item = &Attribute> {
    attributes.iter().filter(|attribute| attribute.path().is_ident("scheme"))
}

fn is_pattern(attribute: &Attribute) -> bool {
    matches!(&attribute.meta, Meta::List(list) if matches!(list.delimiter, MacroDelimiter::Brace(_)))
}

fn is_skip(attribute: &Attribute) -> bool {
    !is_pattern(attribute) && attribute.parse_args::<Ident>().is_ok_and(|word| word == "skip")
}

/// Returns the tokens in the braces of `#[scheme { … }]`.
fn tokens_of_pattern(attribute: &Attribute) -> Vec<TokenTree> {
    match &attribute.meta {
        Meta::List(list) => Vec::from_iter(list.tokens.clone()),
        _ => Vec::new(),
    }
}
