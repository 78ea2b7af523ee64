//! Compiles `#[derive(Form)]`. Each variant has a pattern, such as `(if ,test ,then)`, which is
//! compiled twice: as a pattern, for `TryFrom` a datum, and as a template, for `From` the type.
//!
//! `from_datum` and `to_datum` make the code for one variant, and `impls` wraps it in the impls. At
//! run time, `convert_form` in `list-core` tries the variants in order, and takes the first that
//! matches. It gets a `VariantInfo` for each, with the pattern's first symbol, and its text for
//! error messages.
//!
//! The *mode* says whether the code works on immutable or on mutable datums.

mod bounds;
mod describe;
mod from_datum;
mod impls;
mod to_datum;

use impls::ImplWriter;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{DeriveInput, Result};

use super::spans::local;
use super::template::Mode;
use super::{error_outside_editor, warning_statements};
use crate::syntax::form::{self, FieldHole, Settings, Variant};
use crate::text::call::Call;

pub fn derive(input: TokenStream) -> TokenStream {
    let input: DeriveInput = match syn::parse2(input) {
        Ok(input) => input,
        Err(error) => return error.into_compile_error(),
    };
    let mut settings = Settings::implied_by(&input);
    let settings_result = settings.apply_attributes(&input);
    let mode = mode_of(&input, &settings);
    let writer = ImplWriter { input: &input, library: &settings.library, mode: &mode };

    let error = match settings_result.and_then(|()| compile_variants(&input, &settings, &mode)) {
        Ok(Some(code)) => {
            return writer.all_impls(&code.try_from_body(&settings), &code.to_datum_body());
        }
        Ok(None) => error_outside_editor(),
        Err(error) => error.into_compile_error(),
    };
    // The impls are generated beside an error too, so that their users raise no further errors.
    let library = &settings.library;
    let placeholder = quote!(#library::__private::placeholder());
    let impls = writer.all_impls(&placeholder, &placeholder);
    quote!(#error #impls)
}

/// Returns the mode that the fields are converted in.
fn mode_of(input: &DeriveInput, settings: &Settings) -> Mode {
    match input.generics.type_params().find(|parameter| bounds::is_mode_parameter(parameter)) {
        Some(parameter) => Mode::Generic(parameter.ident.clone()),
        None if settings.is_mutable => Mode::Mutable,
        None => Mode::Persistent,
    }
}

/// The generated code of all the variants. Each `Vec` has one item for each variant.
#[derive(Default)]
struct VariantCode {
    /// Expressions of the type `VariantInfo`.
    infos: Vec<TokenStream>,
    /// Statements that match `__subject`, and give the variant or a `Mismatch`.
    from_datum: Vec<TokenStream>,
    /// Arms of a `match` on the type, which build the variant's datum.
    to_datum: Vec<TokenStream>,
    /// Statements that make rustc show the warnings about the variant's pattern.
    warnings: Vec<TokenStream>,
}

/// Compiles the conversions from a datum and to a datum, for each variant.
///
/// Returns `None` if the tokens have no source positions, as in rust-analyzer, because the patterns
/// cannot be read exactly without them.
fn compile_variants(
    input: &DeriveInput,
    settings: &Settings,
    mode: &Mode,
) -> Result<Option<VariantCode>> {
    let mut code = VariantCode::default();
    for variant in &constants_first(form::variants(input)?) {
        let call = Call::new(settings.library.clone(), &variant.pattern_tokens);
        if !call.has_positions {
            return Ok(None);
        }
        let pattern = form::parse_pattern(&call, variant)?;
        code.infos.push(describe::variant_info(&call, &pattern));
        code.from_datum.push(from_datum::compile(&call, variant, &pattern)?);
        code.to_datum.push(to_datum::compile(&call, variant, &pattern, mode, &input.generics)?);
        code.warnings.push(warning_statements(&call));
    }
    Ok(Some(code))
}

/// Moves the constant variants to the front, and otherwise keeps the order.
///
/// A constant variant has no holes, and matches one datum only, such as `else`. It must be tried
/// before a general variant such as `,name`, which matches that datum too.
fn constants_first(variants: Vec<Variant<'_>>) -> Vec<Variant<'_>> {
    let is_constant = |variant: &Variant<'_>| variant.fields.iter().all(form::is_skipped);
    let (constant, general): (Vec<_>, Vec<_>) = variants.into_iter().partition(is_constant);
    constant.into_iter().chain(general).collect()
}

impl VariantCode {
    /// Returns the body of `try_from`, which converts its argument to the first variant that fits:
    ///
    /// ```text
    /// static __VARIANTS: [VariantInfo; 2] = [<one for each variant>];
    /// convert_form(__subject, &__VARIANTS, <the type's limit on depth>, <a closure that tries a variant>)
    /// ```
    fn try_from_body(&self, settings: &Settings) -> TokenStream {
        let Self { infos, warnings, .. } = self;
        let library = &settings.library;
        let private = quote!(#library::__private);
        let subject = subject_argument();
        let count = infos.len();
        let max_depth = match settings.max_depth {
            Some(depth) => quote!(::core::option::Option::Some(#depth)),
            None => quote!(::core::option::Option::None),
        };
        let try_variant = self.try_variant_closure(&private);
        quote! {
            static __VARIANTS: [#private::VariantInfo; #count] = [#(#infos),*];
            #(#warnings)*
            #private::convert_form(#subject, &__VARIANTS, #max_depth, #try_variant)
        }
    }

    /// Returns a closure that matches a datum against the variant with a given index:
    ///
    /// ```text
    /// |index, __subject| match index { 0 => in_own_frame(|| { <match variant 0> }), 1 => … }
    /// ```
    ///
    /// `in_own_frame` just calls its closure. That saves stack in a debug build, where one frame would
    /// otherwise hold the locals of all the variants.
    fn try_variant_closure(&self, private: &TokenStream) -> TokenStream {
        let subject = subject_argument();
        let index = local("index");
        let variant_bodies = &self.from_datum;
        let indices = 0..variant_bodies.len();
        // The last arm never runs. It only makes the `match` on a `usize` exhaustive.
        quote!(|#index, #subject| match #index {
            #(#indices => #private::in_own_frame(|| { #variant_bodies }),)*
            _ => ::core::result::Result::Err(#private::Mismatch::WRONG_SHAPE),
        })
    }

    /// Returns the body of `from`, which converts the reference `__form` to a datum.
    fn to_datum_body(&self) -> TokenStream {
        let form = form_argument();
        let arms = &self.to_datum;
        quote!(match #form { #(#arms)* })
    }
}

/// Returns the name of the datum in `fn try_from(__subject: …)`, which the signature and the body share.
fn subject_argument() -> Ident {
    local("subject")
}

/// Returns the name of the form in `fn from(__form: …)`, which the signature and the body share.
fn form_argument() -> Ident {
    local("form")
}

/// Returns the variable that holds a field's value in the generated code.
fn field_variable(hole: &FieldHole) -> Ident {
    local(&format!("field{}", hole.index))
}
