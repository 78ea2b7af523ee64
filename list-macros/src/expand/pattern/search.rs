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
use quote::{ToTokens, quote};
use syn::Result;

use super::PatternCompiler;
use crate::syntax::notation::Element;
use crate::syntax::pattern::{Pattern, PatternHole};
use crate::syntax::rust_code::mentions_any;

/// The patterns of one search, and the variables that its generated code uses.
struct Search<'p> {
    skipped: &'p Pattern,
    wanted: &'p [Element<PatternHole>],
    collect_skipped: CollectSkipped,
    /// The least number of elements that the wanted ones and the rest of the pattern need.
    min_remaining: usize,
    run: &'p Ident,
    /// A copy of the run as it was before the search.
    start: Ident,
    /// A copy of the run at the position that is being tried.
    candidate: Ident,
    /// How many elements the run had left where the wanted ones matched.
    count_left_at_match: Ident,
}

/// When the skipped elements are collected in their variable.
#[derive(PartialEq)]
enum CollectSkipped {
    /// `,@_ ,x ,@_` has no such variable.
    Never,
    /// An `if` or `=` in the wanted elements uses the variable.
    AtEachPosition,
    /// `,@before ,x ,@_` needs the variable only after the search.
    AfterMatch,
}

impl CollectSkipped {
    /// Decides when to collect the skipped elements into the variable of the pattern `skipped`.
    ///
    /// Collecting copies them, so it is best done once, after the search. But in
    /// `,@before ,{x if f(before)} ,@_`, the test of each position needs them.
    fn choose(skipped: &Pattern, wanted: &[Element<PatternHole>]) -> Self {
        let variables = skipped.variables();
        let conditions = TokenStream::from_iter(wanted.iter().map(|each| each.part.conditions()));
        if variables.is_empty() {
            Self::Never
        } else if mentions_any(&conditions, &variables) {
            Self::AtEachPosition
        } else {
            Self::AfterMatch
        }
    }
}

impl Search<'_> {
    /// Returns the statements before the loop. They set `start`, and declare `count_left_at_match`
    /// for the loop to set.
    fn declarations(&self) -> TokenStream {
        let Self { run, start, count_left_at_match, .. } = self;
        quote! {
            let (mut #start, #count_left_at_match);
            #start = ::core::clone::Clone::clone(&#run);
        }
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
            collect_skipped: CollectSkipped::choose(skipped, wanted),
            min_remaining,
            run,
            start: self.fresh_name(),
            candidate: self.fresh_name(),
            count_left_at_match: self.fresh_name(),
        };
        self.emit(search.declarations());
        self.emit_search_loop(&search)?;
        self.record_variables_for_lint(wanted);
        match search.collect_skipped {
            CollectSkipped::AfterMatch => self.bind_skipped_after_loop(&search),
            // There is no variable to bind, or the loop has bound it.
            CollectSkipped::Never | CollectSkipped::AtEachPosition => Ok(()),
        }
    }

    /// Records the variables that the search binds, for a warning: a later `if` on one of them
    /// sees only the first match.
    fn record_variables_for_lint(&mut self, wanted: &[Element<PatternHole>]) {
        for element in wanted {
            self.searched_variables.extend(element.part.variables());
        }
    }

    /// Emits the loop that tries each position in turn, and binds the variables of the first that
    /// matches.
    ///
    /// The loop sets `count_left_at_match` to the number of elements from the match to the end. By
    /// that count, `bind_skipped_after_loop` knows where the skipped elements end.
    fn emit_search_loop(&mut self, search: &Search<'_>) -> Result<()> {
        let Search { run, candidate, count_left_at_match, min_remaining, .. } = search;
        let found = self.fresh_label();
        let missed = self.fresh_label();
        let block =
            self.compile_block(quote!(break #missed), |this| this.match_candidate(search))?;
        let tests = &block.code;
        let values = block.values();
        // A test that fails leaves this block, with `run` unchanged. A match ends the whole loop.
        let try_this_position = quote!(#missed: {
            let mut #candidate = ::core::clone::Clone::clone(&#run);
            #tests
            #count_left_at_match = #run.remaining();
            #run = #candidate;
            break #found #values;
        });
        // The whole search fails when skipping would leave fewer than `min_remaining` elements.
        let on_mismatch = &self.on_mismatch;
        let skip_one_element = quote! {
            let ::core::option::Option::Some(_) = #run.pop_leaving(#min_remaining) else { #on_mismatch };
        };
        let search_loop = quote!(#found: loop { #try_this_position #skip_one_element });
        self.bind_from_tuple(&block.bindings, &search_loop);
        Ok(())
    }

    /// Emits the tests for one position, which pop the wanted elements from `candidate`.
    fn match_candidate(&mut self, search: &Search<'_>) -> Result<()> {
        if search.collect_skipped == CollectSkipped::AtEachPosition {
            self.bind_skipped_in_loop(search)?;
        }
        for element in search.wanted {
            self.match_next(&element.part, &search.candidate)?;
        }
        Ok(())
    }

    /// Binds the elements that have been skipped so far, from `start` up to where `run` is now.
    fn bind_skipped_in_loop(&mut self, search: &Search<'_>) -> Result<()> {
        let Search { skipped, run, start, .. } = search;
        // The elements are popped from a copy, because the next position needs `start` again.
        self.emit(quote!(let mut #start = ::core::clone::Clone::clone(&#start);));
        let count_to_leave = quote!(#run.remaining());
        self.match_repetition(skipped, start, &count_to_leave)
    }

    /// Binds all the skipped elements, from `start` up to the match.
    fn bind_skipped_after_loop(&mut self, search: &Search<'_>) -> Result<()> {
        let count_to_leave = search.count_left_at_match.to_token_stream();
        self.match_repetition(search.skipped, &search.start, &count_to_leave)
    }
}
