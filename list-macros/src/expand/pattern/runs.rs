//! Compiles a vector pattern, or the elements of a list pattern from its first `,@` or `...` on.
//!
//! The `match_` methods emit code that counts the subject's elements, and then pops them one by one
//! from a `Run`, whose variable is `run`. Each element of the pattern gets its *share* of them:
//!
//! - A *single* element, which has no `,@` or `...`, pops one.
//! - A *repeated* element pops all but those that are *reserved*, one for each single element after
//!   it. So in `(,xs ... ,y ,z)`, `xs` gets all but the last two.
//! - Single elements between two `,@` are the target of a *search*. In `(,@skipped a b ,@_)`,
//!   `skipped` gets the elements before the first `a b`, which are the *wanted* elements.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::Result;

use super::PatternCompiler;
use super::children::Child;
use crate::syntax::notation::{Element, split_leading_singles};
use crate::syntax::pattern::{Pattern, PatternHole};

/// Which elements of the run an element of the pattern gets. The examples are for `a`.
#[derive(Clone, Copy)]
enum Share<'p> {
    /// `,a`
    One,
    /// `,@a x y`, where no repeated element follows.
    AllButReserved,
    /// `,@a ,@b`
    Nothing,
    /// `,@a x y ,@b`, where `x y` are wanted.
    UpTo { wanted: &'p [Element<PatternHole>] },
}

impl<'p> Share<'p> {
    /// Returns the share of `element`, which the `later` elements of the pattern follow.
    fn of(element: &Element<PatternHole>, later: &'p [Element<PatternHole>]) -> Self {
        if element.is_single() {
            return Self::One;
        }
        let (next_singles, from_next_repeated) = split_leading_singles(later);
        if from_next_repeated.is_empty() {
            // In `,@a x y`, `a` is the last repeated element.
            Self::AllButReserved
        } else if next_singles.is_empty() {
            // In `,@a ,@b`, `a` takes as few elements as it can, which is none.
            Self::Nothing
        } else {
            // In `,@a x y ,@b`, `a` ends at the first `x y`.
            Self::UpTo { wanted: next_singles }
        }
    }
}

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
            let share = Share::of(element, later);
            self.match_share(element, share, count_singles(later), &run)?;
            unmatched = match share {
                // A search matches its wanted elements as well.
                Share::UpTo { wanted } => &later[wanted.len()..],
                _ => later,
            };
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
        let popped_index = quote!(#run.next_index() - 1);
        self.match_child(&Child::element(pattern, element.clone(), &popped_index))
    }

    /// Emits the code that pops the element's share from the run, and matches it.
    ///
    /// `reserved` is the number of single elements that follow `element` in the pattern.
    fn match_share(
        &mut self,
        element: &Element<PatternHole>,
        share: Share<'_>,
        reserved: usize,
        run: &Ident,
    ) -> Result<()> {
        // The `...` for an `Option` field of a derived form may take one element at most.
        if element.is_repeated() && element.is_optional {
            let has_at_most_one_unreserved = quote!((#run.remaining() <= #reserved + 1));
            self.require_true(&has_at_most_one_unreserved);
        }
        let pattern = &element.part;
        match share {
            Share::One => self.match_next(pattern, run),
            Share::AllButReserved => self.match_repetition(pattern, run, &quote!(#reserved)),
            Share::Nothing => self.match_no_repetitions(pattern, run),
            Share::UpTo { wanted } => self.match_search(pattern, wanted, run, reserved),
        }
    }

    /// Binds each variable of the pattern to an empty list, by a loop that leaves the whole run.
    fn match_no_repetitions(&mut self, pattern: &Pattern, run: &Ident) -> Result<()> {
        self.match_repetition(pattern, run, &quote!(#run.remaining()))
    }
}

pub(super) fn count_singles(elements: &[Element<PatternHole>]) -> usize {
    elements.iter().filter(|element| element.is_single()).count()
}
