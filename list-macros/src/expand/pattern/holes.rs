//! Compiles the atoms and holes of a pattern.
//!
//! Each `match_` method emits statements that test `part`, the variable that holds one part of the
//! subject, and that run `on_mismatch` if the test fails. A *holder* is a variable that outlives the
//! tests, so that the user's variables can refer to its content.

use list_core::Value;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Result, Type, parse_quote};

use super::{BindingKind, PatternCompiler};
use crate::expand::literal::constant;
use crate::expand::spans::{generated_at, local};
use crate::expand::template::Mode;
use crate::expand::template::operands::{Converter, borrowed_to_datum};
use crate::expand::typed;
use crate::syntax::lints;
use crate::syntax::pattern::{Pattern, PatternHole, Requirement};
use crate::syntax::rust_code::mentions;

impl PatternCompiler<'_> {
    /// Emits the test that the part equals an atom. Common atoms have a fast test that needs no static.
    pub(super) fn match_atom(&mut self, atom: &Value, part: &Ident, span: Span) -> Result<()> {
        if self.is_typed() && atom.is_symbol() {
            self.match_rust_value(&typed::symbol(self.call, atom, span)?, part, span);
            return Ok(());
        }
        let test = if atom.is_null() {
            quote!(is_null())
        } else if let Some(name) = atom.as_symbol() {
            quote!(is_symbol(#name))
        } else if let Some(text) = atom.as_str() {
            quote!(is_string(#text))
        } else if let Some(n) = atom.as_i64() {
            quote!(is_integer(#n))
        } else {
            let literal = constant(self.call, atom)?;
            quote!(is_atom(&#literal))
        };
        self.require_true(&quote!(#part.#test));
        Ok(())
    }

    /// Emits the test that an element of a typed list is `==` to a value.
    fn match_rust_value(&mut self, value: &TokenStream, part: &Ident, span: Span) {
        self.require_true(
            &quote_spanned!(generated_at(span)=> (*#part.holder().reference() == #value)),
        );
    }

    /// Emits the hole's requirement and binds its name, and then emits its `if` test.
    pub(super) fn match_hole(&mut self, hole: &PatternHole, part: &Ident) -> Result<()> {
        let name = hole.name.as_ref();
        match &hole.requirement {
            Requirement::Anything => self.bind_part(name, &quote!(#part)),
            Requirement::OneOf(alternatives) => {
                // The name of the whole is bound first, since the alternatives' tests may use it.
                self.bind_part(name, &quote!(::core::clone::Clone::clone(&#part)));
                self.match_alternatives(alternatives, part)?;
            }
            Requirement::Literal(literal, span) => self.match_rust_value(literal, part, *span),
            Requirement::EqualTo(value, span) => self.match_equal(value, part, *span),
            Requirement::ConvertsTo(target) => self.match_conversion(name, target, part),
            Requirement::Field { target, description: role } => {
                self.match_field(name, target, role, part)
            }
        }
        if let Some(test) = &hole.test {
            lints::warn_of_test_after_search(self.call, test, &self.searched_variables);
            // As the guard of a `match`, the test may be anything that a guard may be.
            let on_mismatch = &self.on_mismatch;
            self.emit(quote!(match () { () if #test => {} () => #on_mismatch }));
        }
        Ok(())
    }

    /// Binds the name, if there is one, to a reference to the part.
    fn bind_part(&mut self, name: Option<&Ident>, part: &TokenStream) {
        let Some(name) = name else { return };
        let held = if self.is_typed() { quote!(#part.holder()) } else { part.clone() };
        let holder = self.hold(&held);
        self.bind(name, quote!(#holder.reference()), BindingKind::Datum);
    }

    /// Emits the test of `,{= value}`.
    fn match_equal(&mut self, value: &TokenStream, part: &Ident, span: Span) {
        if self.is_typed() {
            let private = &self.private;
            let element = quote_spanned!(generated_at(span)=> #part.holder().reference());
            self.require_true(
                &quote_spanned!(generated_at(span)=> #private::is_same(#element, &(#value))),
            );
            return;
        }
        lints::warn_of_test_after_search(self.call, value, &self.searched_variables);
        // Only the part knows the mode to convert the value to, so the part makes the probe.
        let datum = borrowed_to_datum(&quote!(#part.probe), value, span);
        self.require_true(&quote!(#part.is_equal(&#datum)));
    }

    /// Emits the conversion of `,{name: Target}`, and binds the name to its result.
    fn match_conversion(&mut self, name: Option<&Ident>, target: &Type, part: &Ident) {
        // The result may borrow from the part, as a `&str` does.
        let holder = self.hold(&quote!(#part));
        let result = self.fresh_name();
        let Self { private, subject, .. } = self;
        let mut conversion = quote_spanned! {generated_at(target.span())=>
            #private::convert::<_, #target>(#holder.reference())
        };
        // A `Located` that has no span of its own falls back on that of the subject.
        if mentions(&target.to_token_stream(), &parse_quote!(Located)) {
            conversion = quote!(#private::inside_subject(#subject, || #conversion));
        }
        self.require_some(&quote!(#result), &conversion);
        if let Some(name) = name {
            self.bind(name, quote!(#result), BindingKind::Converted);
        }
    }

    /// Emits the conversion for a field of a derived form, which returns a `Mismatch` if it fails.
    ///
    /// For its message, the mismatch gets the steps that lead to the part, the field's `role`, and
    /// a function that prints the target type's own error.
    fn match_field(&mut self, name: Option<&Ident>, target: &Type, role: &str, part: &Ident) {
        let result = self.fresh_name();
        let Self { private, steps, .. } = self;
        let error = local("error");
        let probe = Converter::new(self.call, &Mode::Persistent).probe();
        let error_text = quote!(|#error| #probe(#error).__error_text(#error));
        let convert_field =
            quote_spanned!(generated_at(target.span())=> #private::convert_field::<_, #target, _>);
        let conversion =
            quote!(#convert_field(#part.reference(), &[#(#steps),*], #role, #error_text));
        self.emit(quote!(let #result = #conversion?;));
        if let Some(name) = name {
            self.bind(name, quote!(#result), BindingKind::Field);
        }
    }

    /// Emits code that tries each alternative in turn, and binds the variables of the first that matches:
    ///
    /// ```text
    /// let (<variables>) = 'found: {
    ///     'missed: { <tests, which `break 'missed`>; break 'found (<values>); }
    ///     …
    ///     <on_mismatch>
    /// };
    /// ```
    fn match_alternatives(&mut self, alternatives: &[Pattern], part: &Ident) -> Result<()> {
        let found = self.fresh_label();
        let mut attempts = Vec::new();
        let mut first_bindings = None;
        for alternative in alternatives {
            let missed = self.fresh_label();
            let copy = self.fresh_name();
            let mut block = self
                .compile_block(quote!(break #missed), |this| this.match_part(alternative, &copy))?;
            // All alternatives bind the same variables, and must give their values in the same order.
            block.bindings.sort_by_key(|binding| binding.name.to_string());
            let tests = &block.code;
            let values = block.values();
            attempts.push(quote!(#missed: {
                let #copy = ::core::clone::Clone::clone(&#part);
                #tests
                break #found #values;
            }));
            first_bindings.get_or_insert(block.bindings);
        }
        let on_mismatch = &self.on_mismatch;
        let values = quote!(#found: { #(#attempts)* #on_mismatch });
        self.bind_from_tuple(&first_bindings.unwrap_or_default(), &values);
        Ok(())
    }
}
