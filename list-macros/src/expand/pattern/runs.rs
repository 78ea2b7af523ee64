//! Compiles a vector pattern, or the elements of a list pattern from its first `,@` or `...` on.
//!
//! The `match_` methods emit code that counts the subject's elements, and then pops them one by one
//! from a `Run`, whose variable is `run`. The count shows what each element of the pattern gets:
//!
//! - A *single* element, which has no `,@` or `...`, pops one.
//! - A *repeated* element pops all but those that are *reserved*, one for each single element after
//!   it. So in `(,xs ... ,y ,z)`, `xs` gets all but the last two.
//! - Single elements between two `,@` are the target of a *search*. In `(,@skipped a b ,@_)`,
//!   `skipped` gets the elements before the first `a b`.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::Result;

use super::PatternCompiler;
use super::children::Child;
use crate::syntax::notation::{Element, split_leading_singles};
use crate::syntax::pattern::{Pattern, PatternHole};

impl PatternCompiler<'_> {
    /// Emits code that makes a run and matches all the elements against it. Returns the run's variable.
    ///
    /// `make_run` is an expression for an `Option<Run>`, which is `None` if the subject is of the
    /// wrong kind or has too few elements.
    pub(super) fn match_run(
        &mut self,
        elements: &[Element<PatternHole>],
        make_run: &TokenStream,
    ) -> Result<Ident> {
        let run = self.fresh_name();
        self.require_some(&quote!(mut #run), make_run);
        // A repeated element takes any surplus elements. Without one, there must be no surplus.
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

    /// Emits code that pops one element from the run, and matches it.
    pub(super) fn match_next(&mut self, pattern: &Pattern, run: &Ident) -> Result<()> {
        let element = self.fresh_name();
        self.require_some(&quote!(#element), &quote!(#run.pop()));
        self.match_popped(pattern, &element, run)
    }

    /// Emits the tests for the element that has just been popped from the run.
    pub(super) fn match_popped(
        &mut self,
        pattern: &Pattern,
        element: &Ident,
        run: &Ident,
    ) -> Result<()> {
        let index = quote!(#run.next_index() - 1);
        self.match_child(&Child::element(pattern, element.clone(), &index))
    }

    /// Emits the code for a repeated element, which the `later` elements of the pattern follow.
    ///
    /// Returns those that still need code. That is all of them, except those that a search looks for.
    fn match_repeated_element<'p>(
        &mut self,
        element: &Element<PatternHole>,
        later: &'p [Element<PatternHole>],
        run: &Ident,
    ) -> Result<&'p [Element<PatternHole>]> {
        let reserved = count_singles(later);
        // The `...` for an `Option` field of a derived form may take one element at most.
        if element.is_optional {
            self.require_true(&quote!((#run.remaining() <= #reserved + 1)));
        }
        let (singles, from_next_repeated) = split_leading_singles(later);
        if from_next_repeated.is_empty() {
            // This is the last repeated element, as in `,@a x y`, so it takes all that it can.
            self.match_repetition(&element.part, run, &quote!(#reserved))?;
            Ok(later)
        } else if singles.is_empty() {
            // In `,@a ,@b` there is nothing to search for. The whole run is reserved, so `a` is empty.
            self.match_repetition(&element.part, run, &quote!(#run.remaining()))?;
            Ok(later)
        } else {
            // In `,@a x y ,@b`, the search matches `x y` as well.
            self.match_search(&element.part, singles, run, reserved)?;
            Ok(from_next_repeated)
        }
    }
}

pub(super) fn count_singles(elements: &[Element<PatternHole>]) -> usize {
    elements.iter().filter(|element| element.is_single()).count()
}
