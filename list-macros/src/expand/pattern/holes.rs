//! Compiles the atoms of a pattern, and its *holes*, such as `,x` and `,{n: i64 if n > 0}`.
//!
//! The *subject* is the value that is matched. It is a datum, or in a *typed* pattern a `List<T>`.
//! Each `match_` method emits statements that test `part`, the generated variable for one part of
//! the subject, and that run `on_mismatch` if the test fails. `part.reference()` gives its datum.
//!
//! To *bind* one of the user's variables is to record an expression for its value. That is used
//! after the tests, so what it borrows is put in a *holder*, a variable declared before them.
//!
//! A macro cannot see types. Where the code depends on one, it calls a method on a *probe* of the
//! value, as in `probe(&x).method(x)`, and rustc picks the method by the type of `x`.

use list_core::Value;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Lifetime, Result, Type, parse_quote};

use super::{BindingKind, Block, PatternCompiler};
use crate::expand::literal::constant;
use crate::expand::probe::plain_probe;
use crate::expand::spans::{generated_at, local};
use crate::expand::template::operands::borrowed_to_datum;
use crate::expand::typed;
use crate::syntax::lints;
use crate::syntax::pattern::{Pattern, PatternHole, Requirement};
use crate::syntax::rust_code::mentions;

impl PatternCompiler<'_> {
    /// Emits the test that the part equals an atom. For the atom `if`, that is `part.is_symbol("if")`.
    pub(super) fn match_atom(&mut self, atom: &Value, part: &Ident, span: Span) -> Result<()> {
        // The elements of a `List<T>` are not datums, so a symbol is compared as a Rust `Symbol`. The
        // only other atom in a typed pattern is `()`, since the parser turns `1` or `"a"` into a hole.
        if self.is_typed() && atom.is_symbol() {
            let symbol = typed::symbol(self.call, atom, span)?;
            self.match_rust_value(&symbol, part, span);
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
            // Any other atom has no method of its own, and is compared with a datum in a static.
            let literal = constant(self.call, atom)?;
            quote!(is_atom(&#literal))
        };
        self.require_true(&quote!(#part.#test));
        Ok(())
    }

    /// Emits the test that an element of a typed list is `==` to a value.
    fn match_rust_value(&mut self, value: &TokenStream, part: &Ident, span: Span) {
        let element = typed_element(part, span);
        self.require_true(&quote_spanned!(generated_at(span)=> (*#element == #value)));
    }

    /// Emits the test of what the hole requires, binds its name, and then emits any `if` that it has.
    pub(super) fn match_hole(&mut self, hole: &PatternHole, part: &Ident) -> Result<()> {
        let name = hole.name.as_ref();
        match &hole.requirement {
            Requirement::Anything => self.bind_part(name, &quote!(#part)),
            Requirement::OneOf(alternatives) => {
                // In `,{name @ a | b}`, `name` is bound first, since an `if` in `a` or `b` may use
                // it. It gets a clone of the part, which the alternatives still need.
                self.bind_part(name, &quote!(::core::clone::Clone::clone(&#part)));
                self.match_alternatives(alternatives, part)?;
            }
            // Only a typed pattern has these holes, for literals such as `1`.
            Requirement::Literal(literal, span) => self.match_rust_value(literal, part, *span),
            Requirement::EqualTo(value, span) if self.is_typed() => {
                self.match_equal_element(value, part, *span);
            }
            Requirement::EqualTo(value, span) => self.match_equal_datum(value, part, *span),
            Requirement::ConvertsTo(target) => self.match_conversion(name, target, part),
            Requirement::Field { target, description } => {
                self.match_field(name, target, description, part);
            }
        }
        if let Some(condition) = &hole.test {
            self.require_user_condition(condition);
        }
        Ok(())
    }

    /// Emits the test for the `if condition` of a hole.
    fn require_user_condition(&mut self, condition: &TokenStream) {
        lints::warn_of_test_after_search(self.call, condition, &self.searched_variables);
        // The condition becomes the guard of a `match`, so that it may be anything that a guard may be.
        let on_mismatch = &self.on_mismatch;
        self.emit(quote!(match () { () if #condition => {} () => #on_mismatch }));
    }

    /// Binds the name, if there is one, to a reference to the part.
    fn bind_part(&mut self, name: Option<&Ident>, part: &TokenStream) {
        let Some(name) = name else { return };
        // In a typed pattern, the rest of a list is only an iterator. `holder()` makes a list of it.
        let owner = if self.is_typed() { quote!(#part.holder()) } else { part.clone() };
        let holder = self.store_in_holder(&owner);
        self.bind(name, quote!(#holder.reference()), BindingKind::Part);
    }

    /// Emits the test of `,{= value}` in a typed pattern. The value may be a `T` or a `&T`.
    fn match_equal_element(&mut self, value: &TokenStream, part: &Ident, span: Span) {
        let private = &self.private;
        let element = typed_element(part, span);
        let is_same = quote_spanned!(generated_at(span)=> #private::is_same(#element, &(#value)));
        self.require_true(&is_same);
    }

    /// Emits the test of `,{= value}` for a datum. The value is converted to a datum too.
    fn match_equal_datum(&mut self, value: &TokenStream, part: &Ident, span: Span) {
        lints::warn_of_test_after_search(self.call, value, &self.searched_variables);
        // The value must become a `Value` or a `MutValue`, whichever the subject is. The macro
        // cannot see which, so the part makes the probe.
        let datum = borrowed_to_datum(&quote!(#part.probe), value, span);
        self.require_true(&quote!(#part.is_equal(&#datum)));
    }

    /// Emits the code for `,{name: Target}`, which matches if the part converts to the target type.
    ///
    /// The name is bound to the result of the conversion.
    fn match_conversion(&mut self, name: Option<&Ident>, target: &Type, part: &Ident) {
        // The part goes in a holder, because a result such as a `&str` borrows from it.
        let holder = self.store_in_holder(&quote!(#part));
        let result = self.fresh_name();
        let Self { private, subject, .. } = self;
        let mut conversion = quote_spanned! {generated_at(target.span())=>
            #private::convert::<_, #target>(#holder.reference())
        };
        // A `Located<T>` is a `T` with its source span. If the part has no span of its own,
        // `inside_subject` lets the conversion use the span of the whole subject.
        let target_needs_span = mentions(&target.to_token_stream(), &parse_quote!(Located));
        if target_needs_span {
            conversion = quote!(#private::inside_subject(#subject, || #conversion));
        }
        self.require_some(&quote!(#result), &conversion);
        if let Some(name) = name {
            self.bind(name, quote!(#result), BindingKind::Converted);
        }
    }

    /// Emits the conversion of the part to a field of `#[derive(Form)]`, and binds the name to the
    /// result:
    ///
    /// ```text
    /// let result = convert_field(part.reference(), &[<path>], <description>, <error_text>)?;
    /// ```
    ///
    /// `convert_field` needs its last three arguments only for an error. `<path>` has the indices that lead
    /// from the subject to the part, `<description>` names the field, as in "`<name>` in
    /// `(define <name> <value>)`", and `<error_text>` is a closure that prints the field type's own error.
    fn match_field(
        &mut self,
        name: Option<&Ident>,
        target: &Type,
        description: &str,
        part: &Ident,
    ) {
        let result = self.fresh_name();
        let error_text = self.error_text_closure();
        let Self { private, path, .. } = self;
        // With this span, rustc reports a missing conversion at the field's type.
        let convert_field =
            quote_spanned!(generated_at(target.span())=> #private::convert_field::<_, #target, _>);
        let conversion =
            quote!(#convert_field(#part.reference(), &[#(#path),*], #description, #error_text));
        self.emit(quote!(let #result = #conversion?;));
        if let Some(name) = name {
            self.bind(name, quote!(#result), BindingKind::Field);
        }
    }

    /// Returns a closure that gives the text of an error, or `None` if its type lacks `Display`.
    fn error_text_closure(&self) -> TokenStream {
        let error = local("error");
        let probe = plain_probe(self.call);
        quote!(|#error| #probe(#error).__error_text(#error))
    }

    /// Emits code that tries each alternative of `,{a | b}` in turn, and binds the variables of the
    /// first that matches:
    ///
    /// ```text
    /// let (<variables>) = 'found: {
    ///     'missed: { <tests for a, which may break 'missed>; break 'found (<values>); }
    ///     'missed: { <tests for b, which may break 'missed>; break 'found (<values>); }
    ///     <on_mismatch>
    /// };
    /// ```
    fn match_alternatives(&mut self, alternatives: &[Pattern], part: &Ident) -> Result<()> {
        let found = self.fresh_label();
        let mut blocks = Vec::new();
        for alternative in alternatives {
            blocks.push(self.compile_alternative(alternative, part, &found)?);
        }
        let code = blocks.iter().map(|block| &block.code);
        let on_mismatch = &self.on_mismatch;
        let values = quote!(#found: { #(#code)* #on_mismatch });
        // All alternatives bind the same variables in the same order, so the first stands for all.
        self.bind_from_tuple(&blocks[0].bindings, &values);
        Ok(())
    }

    /// Returns a block that tries one alternative of `,{a | b}`. If that matches, the block breaks
    /// to the label `found` with a tuple of its variables' values.
    ///
    /// The tuple is sorted by the variables' names, so that all alternatives give the same order.
    fn compile_alternative(
        &mut self,
        alternative: &Pattern,
        part: &Ident,
        found: &Lifetime,
    ) -> Result<Block> {
        let missed = self.fresh_label();
        let on_mismatch = quote!(break #missed);
        // Each alternative tests its own clone of the part, because a test may move it into a holder.
        let part_clone = self.fresh_name();
        let mut block =
            self.compile_block(on_mismatch, |this| this.match_part(alternative, &part_clone))?;
        block.bindings.sort_by_key(|binding| binding.name.to_string());

        let tests = &block.code;
        let values = block.values();
        let code = quote!(#missed: {
            let #part_clone = ::core::clone::Clone::clone(&#part);
            #tests
            break #found #values;
        });
        Ok(Block { code, bindings: block.bindings })
    }
}

/// Returns an expression for a reference to the Rust value of a part in a typed pattern.
fn typed_element(part: &Ident, span: Span) -> TokenStream {
    quote_spanned!(generated_at(span)=> #part.holder().reference())
}
