//! Compiles a repeated element of a pattern, `,@xs` or `part ...`, to a loop.
//!
//! In the generated code, `run` has the subject's elements that are still to be matched. Each of
//! the user's variables gets a *collector*, and is in the end bound to the list of its values:
//!
//! ```text
//! (,k ,v) ...   let mut ks = <collector>; let mut vs = <collector>;
//!               while let Some(x) = run.pop_leaving(..) { <tests>; ks.push(<k>); vs.push(<v>); }
//! ```
//!
//! A *binding* is a user's variable and the expression for its value. A variable for a datum is a
//! reference into a *holder*: a generated variable that is declared early, so that it lives longer.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::Result;

use super::{Binding, BindingKind, Block, PatternCompiler};
use crate::syntax::pattern::Pattern;

impl PatternCompiler<'_> {
    /// Emits the loop that matches each element of the run against `pattern`, and binds its variables.
    ///
    /// `reserved` is an expression for the number of elements that the loop leaves in the run.
    pub(super) fn match_repetition(
        &mut self,
        pattern: &Pattern,
        run: &Ident,
        reserved: &TokenStream,
    ) -> Result<()> {
        let element = self.fresh_name();
        let Block { code: tests, bindings } = self.compile_loop_body(pattern, &element, run)?;
        let collectors = Vec::from_iter(bindings.iter().map(|each| self.new_collector(each.kind)));
        let values = bindings.iter().map(owned_value);
        self.emit(quote! {
            while let ::core::option::Option::Some(#element) = #run.pop_leaving(#reserved) {
                #tests
                #(#collectors.push(#values);)*
            }
        });
        for (binding, collector) in bindings.iter().zip(&collectors) {
            let list = self.finish_collector(collector, binding.kind);
            self.bind(&binding.name, list, binding.kind);
        }
        Ok(())
    }

    /// Returns the tests for the one element that a pass of the loop has popped.
    ///
    /// Their holders are declared inside the loop, and not before it, so that each pass has its own. No
    /// reference into them outlives the pass, because the collectors store clones.
    fn compile_loop_body(
        &mut self,
        pattern: &Pattern,
        element: &Ident,
        run: &Ident,
    ) -> Result<Block> {
        let outer_holder_count = self.holders.len();
        // If one element does not match, the whole repetition does not.
        let on_mismatch = self.on_mismatch.clone();
        let Block { code, bindings } =
            self.compile_block(on_mismatch, |this| this.match_popped(pattern, element, run))?;
        // `compile_block` has appended the tests' holders to `self.holders`, so they are taken off again.
        let body_holders = self.holders.split_off(outer_holder_count);
        let declarations = quote!(#(let mut #body_holders;)*);
        Ok(Block { code: quote!(#declarations #code), bindings })
    }

    /// Emits an empty collector for a variable of this kind, and returns the collector's name.
    fn new_collector(&mut self, kind: BindingKind) -> Ident {
        let collector = self.fresh_name();
        let private = &self.private;
        let collector_type = match kind {
            // `,x ...` gives a list that is itself a datum.
            BindingKind::Part => quote!(#private::Builder),
            // `,{x: T} ...` gives a `List<T>`.
            BindingKind::Converted => quote!(#private::TypedBuilder),
            // A field of a derived form gets a `Vec`, from which its own type is built later.
            BindingKind::Field => quote!(::std::vec::Vec),
        };
        self.emit(
            quote!(let mut #collector: #collector_type<_> = ::core::default::Default::default();),
        );
        collector
    }

    /// Returns an expression for the value of a user's variable, once the loop has filled its
    /// collector.
    fn finish_collector(&mut self, collector: &Ident, kind: BindingKind) -> TokenStream {
        let library = &self.call.library;
        let private = &self.private;
        match kind {
            // `,x ...` binds a reference to a datum, just as `,x` does. The list is new, so a
            // holder must own it.
            BindingKind::Part => {
                let list = quote!(#collector.finish(#library::Datum::NIL));
                let holder = self.store_in_holder(&list);
                quote!(&#holder)
            }
            // `,{x: T} ...` binds a `List<T>` by value.
            BindingKind::Converted => quote!(#private::finish_typed(#collector)),
            // The collector for a field of a derived form is a `Vec`, which needs no finishing.
            BindingKind::Field => quote!(#collector),
        }
    }
}

/// Returns an expression for the variable's value that a collector can own. A reference is cloned.
fn owned_value(binding: &Binding) -> TokenStream {
    let value = &binding.value;
    match binding.kind {
        BindingKind::Part => quote!(::core::clone::Clone::clone(#value)),
        BindingKind::Converted | BindingKind::Field => value.clone(),
    }
}
