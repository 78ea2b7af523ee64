//! The settings in `#[scheme(…)]` on a type that derives `Form`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::{Data, DeriveInput, Error, Field, LitInt, LitStr, Path, Result, Token};

use super::field_type::{FieldType, is_named};
use super::{PATTERN_USAGE, all_fields, is_pattern, is_skipped, scheme_attributes};

syn::custom_keyword!(max_depth);

pub struct Settings {
    /// The path of the crate that the expansion calls, from `crate = path`.
    pub library: TokenStream,
    /// Whether the type converts from and to `MutValue` alone.
    pub is_mutable: bool,
    pub max_depth: Option<usize>,
}

impl Settings {
    /// Returns the settings that apply without any attribute.
    pub fn implied_by(input: &DeriveInput) -> Self {
        let holds_mut_value = |field: &Field| {
            !is_skipped(field) && is_named(&FieldType::of(&field.ty).leaf, &["MutValue"])
        };
        let is_mutable = all_fields(input).into_iter().any(holds_mut_value);
        Self { library: quote!(::scheme_lists), is_mutable, max_depth: None }
    }

    /// Applies the type's attributes, and fails with the last error among them.
    ///
    /// The loop goes on after an error, because impls are generated even then, and need any `crate = path`.
    pub fn apply_attributes(&mut self, input: &DeriveInput) -> Result<()> {
        let is_struct = matches!(input.data, Data::Struct(_));
        let mut result = Ok(());
        for attribute in scheme_attributes(&input.attrs) {
            // A struct has its pattern here too. An enum's patterns belong on its variants.
            if is_struct && is_pattern(attribute) {
                continue;
            }
            let apply = |input: ParseStream<'_>| self.apply_settings(input);
            if attribute.parse_args_with(apply).is_err() {
                let message = format!(
                    "expected the setting `crate = path`, `max_depth = number` or `mut`; {PATTERN_USAGE}"
                );
                result = Err(Error::new_spanned(attribute, message));
            }
        }
        result
    }

    /// Parses a list such as `mut, max_depth = 1000, crate = path`, and applies each setting.
    fn apply_settings(&mut self, input: ParseStream<'_>) -> Result<()> {
        while !input.is_empty() {
            if input.peek(Token![mut]) {
                input.parse::<Token![mut]>()?;
                self.is_mutable = true;
            } else if input.peek(max_depth) {
                input.parse::<max_depth>()?;
                input.parse::<Token![=]>()?;
                self.max_depth = Some(input.parse::<LitInt>()?.base10_parse()?);
            } else {
                // `crate` is the only other setting, so any other word fails here.
                input.parse::<Token![crate]>()?;
                input.parse::<Token![=]>()?;
                self.library = parse_path(input)?.into_token_stream();
            }
            input.parse::<Option<Token![,]>>()?;
        }
        Ok(())
    }
}

/// Parses a path, which may be in quotes as it is for serde.
fn parse_path(input: ParseStream<'_>) -> Result<Path> {
    if input.peek(LitStr) { input.parse::<LitStr>()?.parse() } else { input.parse() }
}
