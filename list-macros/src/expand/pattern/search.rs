//! Compiles a *search*: `(,@skipped a b ,@_)` finds the first position where the *wanted* elements,
//! `a b`, match. In the generated code, `run` is a cursor over the elements still to be matched:
//!
//! ```text
//! start = run.clone();
//! let (<the variables of a and b>) = 'found: loop {
//!     'missed: { let candidate = run.clone(); <pop a and b from that, or break 'missed>;
//!                run = candidate; break 'found (<their values>); }
//!     <pop one element from run, or fail if too few would be left>
//! };
//! <bind skipped to the elements from start up to the match>
//! ```

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::Result;

use super::PatternCompiler;
use crate::syntax::notation::Element;
use crate::syntax::pattern::{Pattern, PatternHole};
use crate::syntax::rust_code::mentions_any;

/// The patterns of one search, and the variables that its generated code uses.
struct Search<'p> {
    skipped: &'p Pattern,
    wanted: &'p [Element<PatternHole>],
    /// The least number of elements that the wanted ones and the rest of the pattern need.
    min_remaining: usize,
    run: &'p Ident,
    /// A copy of the run as it was before the search.
    start: Ident,
    /// A copy of the run at the position that is being tried.
    candidate: Ident,
    /// How many elements the run had left where the wanted ones matched.
    remaining_at_match: Ident,
}

impl Search<'_> {
    /// Whether an `if` or `=` in the wanted elements uses the variable for the skipped ones.
    fn conditions_use_skipped(&self) -> bool {
        let conditions = self.wanted.iter().map(|element| element.part.conditions());
        mentions_any(&TokenStream::from_iter(conditions), &self.skipped.variables())
    }
}

impl PatternCompiler<'_> {
    /// Emits a whole search, which binds its variables and leaves the run just after the wanted
    /// elements.
    ///
    /// The wanted elements and the rest of the pattern need at least `min_remaining` elements.
    pub(super) fn match_search(
        &mut self,
        skipped: &Pattern,
        wanted: &[Element<PatternHole>],
        run: &Ident,
        min_remaining: usize,
    ) -> Result<()> {
        let search = Search {
            skipped,
            wanted,
            min_remaining,
            run,
            start: self.fresh_name(),
            candidate: self.fresh_name(),
            remaining_at_match: self.fresh_name(),
        };
        let Search { start, remaining_at_match, .. } = &search;
        self.emit(quote! {
            let (mut #start, #remaining_at_match);
            #start = ::core::clone::Clone::clone(&#run);
        });
        self.emit_search_loop(&search)?;

        // A later `if` on these variables cannot make the search go on, and so gets a warning.
        for element in wanted {
            self.searched_variables.extend(element.part.variables());
        }
        // If a condition uses the skipped elements, the loop has had to bind them already.
        if !skipped.variables().is_empty() && !search.conditions_use_skipped() {
            // This collects elements from `start`, until as many are left as were at the match.
            self.match_repetition(skipped, start, &quote!(#remaining_at_match))?;
        }
        Ok(())
    }

    /// Emits the loop that tries each position in turn, and binds the variables of the first that
    /// matches.
    fn emit_search_loop(&mut self, search: &Search<'_>) -> Result<()> {
        let Search { run, candidate, remaining_at_match, min_remaining, .. } = search;
        let found = self.fresh_label();
        let missed = self.fresh_label();
        let attempt =
            self.compile_block(quote!(break #missed), |this| this.match_candidate(search))?;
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
            let ::core::option::Option::Some(_) = #run.pop_leaving(#min_remaining) else { #on_mismatch };
        });
        self.bind_from_tuple(&attempt.bindings, &search_loop);
        Ok(())
    }

    /// Emits the tests for one position, which pop the wanted elements from `candidate`.
    fn match_candidate(&mut self, search: &Search<'_>) -> Result<()> {
        let Search { skipped, wanted, run, start, candidate, .. } = search;
        // In `,@before ,{x if f(before)} ,@_`, the `if` needs the elements before this position. So
        // they are collected anew for each position, from a copy of `start` as far as `run`.
        if search.conditions_use_skipped() {
            self.emit(quote!(let mut #start = ::core::clone::Clone::clone(&#start);));
            self.match_repetition(skipped, start, &quote!(#run.remaining()))?;
        }
        for element in *wanted {
            self.match_next(&element.part, candidate)?;
        }
        Ok(())
    }
}
