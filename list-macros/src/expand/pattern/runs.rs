//! Compiles the elements of a vector, and those of a list from its first `,@` or `...` on.
//!
//! In the generated code, the variable `run` holds the elements that have yet to be matched. They
//! have been counted, so nothing needs to backtrack:
//!
//! - A single element pops one of them.
//! - A *repetition* pops all but those that are *reserved* for the single elements after it.
//! - A *search*, `,@skipped a b ,@_`, pops elements until the *wanted* ones, `a b`, match.

use std::mem;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::Result;

use super::lists::{Child, count_singles};
use super::{BindingKind, Block, PatternCompiler};
use crate::syntax::notation::{Element, split_leading_singles};
use crate::syntax::pattern::{Pattern, PatternHole};
use crate::syntax::rust_code::first_mention;

impl PatternCompiler<'_> {
    /// Matches all the elements against the run that `make_run` gives, and returns the run's variable.
    pub(super) fn match_run(
        &mut self,
        elements: &[Element<PatternHole>],
        make_run: &TokenStream,
    ) -> Result<Ident> {
        let run = self.fresh_name();
        self.require_some(&quote!(mut #run), make_run);
        if elements.iter().all(Element::is_single) {
            let len = elements.len();
            self.require_true(&quote!((#run.remaining() == #len)));
        }
        let mut unmatched = elements;
        while let [element, later @ ..] = unmatched {
            if element.is_single() {
                self.match_next(&element.part, &run)?;
                unmatched = later;
            } else {
                unmatched = self.match_repeated_element(element, later, &run)?;
            }
        }
        Ok(run)
    }

    fn match_next(&mut self, pattern: &Pattern, run: &Ident) -> Result<()> {
        let element = self.fresh_name();
        self.require_some(&quote!(#element), &quote!(#run.pop()));
        self.match_popped(pattern, element, run)
    }

    /// Matches the element that has just been popped from the run.
    fn match_popped(&mut self, pattern: &Pattern, element: Ident, run: &Ident) -> Result<()> {
        let step = quote!(Element(#run.next_index() - 1));
        self.match_child(&Child { pattern, part: element, step })
    }

    /// Matches an element with `,@` or `...`. Returns those of the `later` elements that are still unmatched.
    fn match_repeated_element<'p>(
        &mut self,
        element: &Element<PatternHole>,
        later: &'p [Element<PatternHole>],
        run: &Ident,
    ) -> Result<&'p [Element<PatternHole>]> {
        let reserved = count_singles(later);
        if element.is_optional {
            self.require_true(&quote!((#run.remaining() <= #reserved + 1)));
        }
        let (singles, from_next_repetition) = split_leading_singles(later);
        if from_next_repetition.is_empty() {
            self.match_repetition(&element.part, run, &quote!(#reserved))?;
            Ok(later)
        } else if singles.is_empty() {
            // In `,@a ,@b`, the first takes the fewest elements, which is none.
            self.match_repetition(&element.part, run, &quote!(#run.remaining()))?;
            Ok(later)
        } else {
            self.match_search(&element.part, singles, run, reserved)?;
            Ok(from_next_repetition)
        }
    }

    /// Emits a loop that finds the first position where `wanted` matches, and moves the run past that.
    ///
    /// It gives up when only `reserved` elements are left. The elements before the match are bound
    /// to `skipped`, by a second pass from `start`, a copy of the run as it was before the search.
    fn match_search(
        &mut self,
        skipped: &Pattern,
        wanted: &[Element<PatternHole>],
        run: &Ident,
        reserved: usize,
    ) -> Result<()> {
        let search = Search {
            start: self.fresh_name(),
            candidate: self.fresh_name(),
            remaining_at_match: self.fresh_name(),
            run: run.clone(),
        };
        let Search { start, remaining_at_match, .. } = &search;
        self.emit(quote!(let (mut #start, #remaining_at_match); #start = ::core::clone::Clone::clone(&#run);));

        // A test that uses the skipped elements needs them bound anew at each position.
        let skipped_variables = skipped.variables();
        let tests = TokenStream::from_iter(wanted.iter().map(|element| element.part.conditions()));
        let is_skipped_tested = first_mention(&tests, &skipped_variables).is_some();
        self.emit_search_loop(&search, is_skipped_tested.then_some(skipped), wanted, reserved)?;
        self.searched_variables.extend(wanted.iter().flat_map(|element| element.part.variables()));

        if !is_skipped_tested && !skipped_variables.is_empty() {
            self.match_repetition(skipped, start, &quote!(#remaining_at_match))?;
        }
        Ok(())
    }

    /// Emits the loop of a search, and binds the variables of `wanted`.
    ///
    /// Each pass tries `wanted` on `candidate`, a copy of the run, and on a mismatch pops one element
    /// from the run itself. If `skipped` is given, each pass first binds it to all that has been popped.
    fn emit_search_loop(
        &mut self,
        search: &Search,
        skipped: Option<&Pattern>,
        wanted: &[Element<PatternHole>],
        reserved: usize,
    ) -> Result<()> {
        let Search { run, start, candidate, remaining_at_match } = search;
        let found = self.fresh_label();
        let missed = self.fresh_label();
        let attempt = self.compile_block(quote!(break #missed), |this| {
            if let Some(skipped) = skipped {
                this.emit(quote!(let mut #start = ::core::clone::Clone::clone(&#start);));
                this.match_repetition(skipped, start, &quote!(#run.remaining()))?;
            }
            wanted.iter().try_for_each(|element| this.match_next(&element.part, candidate))
        })?;
        let tests = &attempt.code;
        let values = attempt.values();
        let on_mismatch = &self.on_mismatch;
        let search_loop = quote!(#found: loop {
            #missed: {
                let mut #candidate = ::core::clone::Clone::clone(&#run);
                #tests
                #remaining_at_match = #run.remaining();
                #run = #candidate;
                break #found #values;
            }
            let ::core::option::Option::Some(_) = #run.pop_leaving(#reserved) else { #on_mismatch };
        });
        self.bind_from_tuple(&attempt.bindings, &search_loop);
        Ok(())
    }

    /// Emits a loop that matches all but the last `reserved` elements against one pattern.
    ///
    /// Each variable of the pattern gets a *collector*, and is then bound to the list of its values.
    fn match_repetition(
        &mut self,
        pattern: &Pattern,
        run: &Ident,
        reserved: &TokenStream,
    ) -> Result<()> {
        let element = self.fresh_name();
        // What one element's variables refer to is needed only until they are collected.
        let outer_holders = mem::take(&mut self.holders);
        let on_mismatch = self.on_mismatch.clone();
        let Block { code: tests, bindings } = self
            .compile_block(on_mismatch, |this| this.match_popped(pattern, element.clone(), run))?;
        let element_holders = mem::replace(&mut self.holders, outer_holders);

        let collectors = Vec::from_iter(bindings.iter().map(|each| self.new_collector(each.kind)));
        let items = bindings.iter().map(|binding| match (binding.kind, &binding.value) {
            (BindingKind::Datum, reference) => quote!(::core::clone::Clone::clone(#reference)),
            (_, value) => value.clone(),
        });
        self.emit(quote! {
            while let ::core::option::Option::Some(#element) = #run.pop_leaving(#reserved) {
                #(let mut #element_holders;)*
                #tests
                #(#collectors.push(#items);)*
            }
        });
        for (binding, collector) in bindings.iter().zip(&collectors) {
            let list = self.finish_collector(collector, binding.kind);
            self.bind(&binding.name, list, binding.kind);
        }
        Ok(())
    }

    /// Emits an empty collector for values of this kind, and returns its variable.
    fn new_collector(&mut self, kind: BindingKind) -> Ident {
        let collector = self.fresh_name();
        let private = &self.private;
        let collector_type = match kind {
            BindingKind::Datum => quote!(#private::Builder),
            BindingKind::Converted => quote!(#private::TypedBuilder),
            BindingKind::Field => quote!(::std::vec::Vec),
        };
        self.emit(
            quote!(let mut #collector: #collector_type<_> = ::core::default::Default::default();),
        );
        collector
    }

    /// Returns an expression for the collected list. A datum variable is a reference, so its list is held.
    fn finish_collector(&mut self, collector: &Ident, kind: BindingKind) -> TokenStream {
        let library = &self.call.library;
        let private = &self.private;
        match kind {
            BindingKind::Datum => {
                let holder = self.hold(&quote!(#collector.finish(#library::Datum::NIL)));
                quote!(&#holder)
            }
            BindingKind::Converted => quote!(#private::finish_typed(#collector)),
            BindingKind::Field => quote!(#collector),
        }
    }
}

/// The variables that the generated code of one search uses.
struct Search {
    run: Ident,
    /// A copy of the run as it was before the search.
    start: Ident,
    /// A copy of the run at the position that is being tried.
    candidate: Ident,
    /// How many elements the run had left where the wanted ones matched.
    remaining_at_match: Ident,
}
